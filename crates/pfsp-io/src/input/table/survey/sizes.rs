//! The last look at the fields that still count as machines: their place, and their size beside
//! the others. This is what catches headings that no list knows.

use super::{SAMPLE, Survey};
use crate::Error;
use crate::input::grid::Kind;
use crate::input::matrix::bare_rows;
use crate::input::rounding::places_of;
use crate::input::table::cell::{Form, Measure, median};
use crate::input::table::heading::Stated;
use crate::input::table::line::Role;
use crate::input::table::words::{self, DELIVERY, MACHINE, READY};
use crate::input::units::Unit;

/// A field this many times the size of the others is hardly a machine. An oven may be a fifth of that.
const FAR_LARGER: f64 = 100.0;
const MUCH_LARGER: f64 = 25.0;
/// A last field this many times the others, and longer than each job's work, looks like due dates.
const LIKE_DUE_DATES: f64 = 5.0;
/// Hours among minutes are at least this much smaller.
const LIKE_HOURS: f64 = 12.0;

/// A field's times in the sampled jobs, but those of 0.
struct Sample {
    measures: Vec<Measure>,
    /// Its median as a number, with durations in minutes; and in seconds, with plain numbers as minutes.
    medians: [f64; 2],
}

impl Survey<'_, '_> {
    pub(super) fn question_what_is_left(&mut self) -> Result<(), Error> {
        self.question_places()?;
        let (jobs, machines) = (self.jobs(), self.machines());
        if machines.is_empty() || jobs.is_empty() {
            let advice = if machines.is_empty() {
                "If one was taken as ids, use --ids no"
            } else {
                "All are hidden, ignored or totals"
            };
            let noun = if machines.is_empty() == self.fields[0].is_row { "row" } else { "column" };
            return Err(Error::invalid(format_args!("no {noun} holds times. {advice}.")));
        }
        if self.is_bare() && self.options.rows.is_none() && self.stated_machines.is_empty() {
            bare_rows((jobs.len(), machines.len()))?;
        }
        self.question_lone_machine(&machines)?;
        let jobs = &jobs[..jobs.len().min(SAMPLE)];
        let samples: Vec<(usize, Sample)> =
            machines.iter().filter_map(|&field| Some((field, self.sample(jobs, field)?))).collect();
        for (field, sample) in &samples {
            let line = &self.fields[*field];
            if line.is_open() && !MACHINE.begins(line.name()) {
                let why = self.weigh_size(*field, sample, &samples, jobs)?;
                self.account.warnings.extend(why);
            }
        }
        machines.into_iter().try_for_each(|field| self.question_zeros(field))
    }

    /// Numbers under no heading, or past an empty column.
    fn question_places(&self) -> Result<(), Error> {
        let columns =
            self.records.iter().chain(&self.fields).filter(|line| !line.is_row && line.is_open());
        for column in columns {
            let why = match (self.has_header && column.heading.text.is_empty(), column.is_apart) {
                (true, _) => "has numbers but no heading",
                (_, true) => "has numbers, but stands apart from the table",
                _ => continue,
            };
            let row = (0..self.grid.height()).rfind(|&row| self.grid.is_numeric(row, column.index));
            return Err(self.ask(column, why).at(self.grid.place(row.unwrap_or(0))));
        }
        Ok(())
    }

    /// A heading is too little evidence where it leaves no line, in a table that is not laid out as plans are.
    fn question_lone_machine(&self, machines: &[usize]) -> Result<(), Error> {
        let dates = [(Role::Due, "--due"), (Role::Release, "--release")];
        let dates = dates
            .into_iter()
            .filter_map(|(role, flag)| Some((&self.fields[self.field_with(role)?], flag)));
        let Some((line, flag)) = dates.into_iter().find(|(line, _)| !line.is_stated) else {
            return Ok(());
        };
        if machines.len() > 1
            || self.field_with(Role::Names).is_some()
            || line.name().len() <= "d_j".len() && !line.is_row
        {
            return Ok(());
        }
        let (title, name) = (line.title(self.grid), line.argument(self.grid));
        Err(Error::ambiguous(format_args!(
            "without {title}, only one machine is left. Take it as dates with {flag} {name}, leave it out with --ignore {name}, or take it as times with --keep {name}."
        )))
    }

    fn sample(&self, jobs: &[usize], field: usize) -> Option<Sample> {
        let measures = jobs.iter().filter_map(|&job| self.measure(job, field));
        let measures: Vec<Measure> = measures.filter(|measure| measure.value > 0.0).collect();
        let as_number = |measure: &Measure| match measure.form {
            Form::Plain | Form::In(_) => measure.value,
            _ => measure.value / Unit::Minutes.seconds(),
        };
        let seconds = measures.iter().map(|measure| measure.seconds(Unit::Minutes));
        Some(Sample {
            medians: [median(measures.iter().map(as_number))?, median(seconds)?],
            measures,
        })
    }

    /// Returns a warning, if there is a doubt.
    fn weigh_size(
        &self,
        field: usize,
        own: &Sample,
        all: &[(usize, Sample)],
        jobs: &[usize],
    ) -> Result<Option<String>, Error> {
        let line = &self.fields[field];
        let others = || all.iter().filter(|(other, _)| *other != field);
        // The lower middle, so that a second stray field does not hide this one.
        let usual =
            |axis: usize| median(others().map(|(_, other)| -other.medians[axis])).map(f64::abs);
        let Some((number, seconds)) = usual(0).zip(usual(1)) else { return Ok(None) };
        let ratio = (own.medians[0] / number).min(own.medians[1] / seconds);
        let is_whole =
            |sample: &Sample| sample.measures.iter().all(|measure| places_of(measure.value) == 0);
        let are = |form: fn(Form) -> bool| own.measures.iter().all(|measure| form(measure.form));
        let has_unit = are(|form| matches!(form, Form::In(_) | Form::Worded(_)));
        let is_plain = are(|form| form == Form::Plain);
        let with_units = others()
            .filter(|(other, _)| self.fields[*other].heading.unit != Stated::Nothing)
            .count();

        if line.heading.says_only_time()
            && !others().any(|(other, _)| self.fields[*other].heading.says_only_time())
        {
            return Ok(Some(self.doubt(line, "its heading names no machine")));
        }
        if line.heading.unit_letter() == Some('m')
            && others().all(|(other, _)| self.fields[*other].heading.unit_letter().is_none())
        {
            return Ok(Some(self.doubt(line, "its \"m\" may be metres")));
        }
        if has_unit {
            return Ok(None);
        }
        if ratio >= FAR_LARGER
            && jobs.len() > 2
            && is_plain
            && is_whole(own)
            && own.measures.iter().all(|it| it.value >= 1000.0)
            && self.has_header
        {
            return Err(
                self.ask(line, "has numbers far larger than the times, such as those of articles")
            );
        }
        let is_hinted = (DELIVERY.is_in(line.name()) || READY.is_in(line.name()))
            && ratio >= LIKE_DUE_DATES / 2.0;
        let outlasts_work = || {
            let work =
                |job: usize| others().filter_map(|(other, _)| self.size(job, *other)).sum::<f64>();
            let later = jobs
                .iter()
                .filter(|&&job| self.size(job, field).is_some_and(|size| size > work(job)));
            5 * later.count() >= 4 * jobs.len()
        };
        let values = || own.measures.iter().map(|measure| measure.value);
        let varies = values().fold(0.0, f64::max) >= 1.3 * values().fold(f64::MAX, f64::min);
        let is_outermost = [all.first(), all.last()].iter().flatten().any(|(end, _)| *end == field);
        // Beside two machines, a third outlasts them more easily.
        let far = LIKE_DUE_DATES * if all.len() > 3 { 1.0 } else { 1.5 };
        let like_dates = is_hinted
            || (ratio >= far && is_outermost && varies && all.len() > 2 && jobs.len() > 2);
        if like_dates && outlasts_work() {
            let name = line.argument(self.grid);
            let why = format!(
                "each value is longer than its job's other work, as due dates are (--due {name})"
            );
            return Ok(Some(self.doubt(line, &why)));
        }
        let why = if ratio >= MUCH_LARGER && words::stem(line.name()).is_none() {
            "its numbers are much larger than the others"
        } else if is_plain && with_units > 1 && 2 * with_units > all.len() {
            "it has no unit, unlike the others"
        } else if is_plain
            && 1.0 / ratio >= LIKE_HOURS
            && !is_whole(own)
            && others().all(|(_, other)| is_whole(other) && other.measures[0].form == Form::Plain)
        {
            "its numbers are small and have decimals, as hours among minutes would. A unit in the heading, as in \"Dry (h)\", is converted"
        } else {
            return Ok(None);
        };
        Ok(Some(self.doubt(line, why)))
    }

    /// Programs that write workbooks often save 0 for every formula, and leave the rest to the spreadsheet.
    pub(super) fn question_zeros(&mut self, field: usize) -> Result<(), Error> {
        let line = &self.fields[field];
        let is_suspect = |kind| matches!(kind, Kind::Placeholder | Kind::SuspectZero);
        let Some(cell) = self.cells(field).find(|cell| is_suspect(cell.kind())) else {
            return Ok(());
        };
        let message = format!(
            "the formulas in {} are all saved as 0, which may be a placeholder. Recalculate the file in a spreadsheet program (Ctrl+Shift+F9) and save it; if 0 is right, use --keep {}.",
            line.title(self.grid),
            line.argument(self.grid)
        );
        match cell.kind() {
            _ if self
                .options
                .keep
                .iter()
                .any(|name| line.is_called(name) || name.parse() == Ok(line.index + 1)) => {}
            Kind::Placeholder => return Err(Error::ambiguous(message)),
            _ => self.account.warn(message),
        }
        Ok(())
    }
}
