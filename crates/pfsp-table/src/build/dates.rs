//! Due dates and release dates: lengths of time from the start, times of day, or dates.

use pfsp_core::calendar::internal::time_of_day;
use pfsp_core::calendar::{Calendar, DateOrder, Moment, Timing};
use pfsp_settings::{Doubt, DoubtKind, Error, Phrase, Result, Setting, phrase};
use pfsp_text::internal::grid::day_number;
use pfsp_text::internal::number::looks_numeric;
use pfsp_text::internal::{Account, Unit, quoted};

use crate::language::Stated;
use crate::layout::{Layout, Series};
use crate::model::{Amounts, Cell, Form, Measure, Role, Table, TableLine, median};
use crate::scale::Scale;

const DAY: f64 = 86_400.0;
/// Nothing is due at a time of day before this.
const EARLY_MORNING: f64 = 6.0 * 3600.0;
/// Due dates that are all this many times the whole plan's work are something else, such as date serials.
const FAR_AWAY: f64 = 20.0;
/// Without a start, numbers of days in these years may be dates.
const DAY_NUMBER_YEARS: std::ops::RangeInclusive<i16> = 2020..=2040;

pub(super) struct Dates<'s> {
    line: &'s TableLine<'s>,
    /// 0 for a job that has none.
    pub(super) amounts: Amounts,
    pub(super) given: Vec<bool>,
    /// As they were stated, where they were dates or times of day.
    pub(super) moments: Vec<Option<Moment>>,
}

impl<'s> Dates<'s> {
    pub(super) fn read(series: &'s Series, layout: &Layout, account: &mut Account) -> Result<Self> {
        let (line, calendar) = (&series.line, series.table.context.calendar);
        let moments = read_moments(series, are_day_numbers(series, account))?;
        let is_due = line.role == Role::Due;
        let amounts = series.amounts(|job, cell| {
            if moments[job].is_some() || cell.is_blank() {
                return Ok(Measure::ZERO);
            }
            let overdue = cell.text().strip_prefix(['-', '\u{2212}']).filter(|_| is_due);
            let measure = series.measure(cell, overdue.unwrap_or(cell.text()))?;
            Ok(if overdue.is_some() { measure.times(-1.0) } else { measure })
        })?;
        let given = series.cells().map(|cell| !cell.is_blank()).collect();
        let mut dates = Self { line, amounts, given, moments };
        let first = layout.machines[0].times.line.heading.unit.unit();
        let are_hours =
            first.or(series.table.settings().unit.and_then(Unit::of)) == Some(Unit::Hours);
        if calendar.is_some() && !line.is_settled && !are_hours && has_dotted_clocks(series) {
            let taken = "was taken as working time from the start of the plan, but may have times of day. Write those with a colon.";
            account
                .warn(line.says(DoubtKind::Dates, taken).offer("confirm it", line.to(line.role)));
        }
        let reading = dates.read_clocks(calendar, account);
        account.source(format!("{} from {}{reading}", line.role.noun(), line.title()));

        for (job, moment) in dates.moments.iter().enumerate() {
            if let Some((calendar, moment)) = calendar.zip(*moment) {
                let seconds = match is_due {
                    true => calendar.seconds_by(moment),
                    false => calendar.seconds_to(moment).max(0),
                };
                dates.amounts.set(job, Measure { value: seconds as f64, form: Form::Dated });
            }
        }
        let is_in_days = |measure: Measure| {
            matches!(measure.form, Form::In(Unit::Days) | Form::Worded(Unit::Days))
        };
        let counts_the_clock = calendar.is_some_and(|own| own.timing() == Timing::Clock);
        let times_are_days = layout
            .machines
            .iter()
            .all(|machine| machine.times.line.heading.unit.unit() == Some(Unit::Days));
        if dates.amounts.all().any(is_in_days)
            && !times_are_days
            && !counts_the_clock
            && !line.is_settled
        {
            let rest = " is in days, and a working day has no one length. Dates would be exact.";
            let problem = line.title() + rest;
            return Err(dates.doubt(problem, "for days of 24 working hours").into());
        }
        Ok(dates)
    }

    /// Offers to take them as they are, or to leave them out.
    fn doubt(&self, problem: impl Into<Phrase>, as_they_are: &str) -> Doubt {
        let (line, doubt) = (self.line, self.line.doubt(DoubtKind::Dates, problem));
        line.offering(&[Role::IGNORED], doubt).offer(as_they_are, line.to(line.role))
    }

    /// `14:00` is a time of the first day if the plan has a start, and all such cells lie after it
    /// or in that night's shift.
    /// Returns what to say about it.
    fn read_clocks(&mut self, calendar: Option<&Calendar>, account: &mut Account) -> &'static str {
        let is_clock = |(_, measure): &(usize, Measure)| {
            matches!(measure.form, Form::Clock { .. }) && measure.value != 0.0
        };
        let clocks = || {
            self.amounts
                .all()
                .enumerate()
                .filter(is_clock)
                .map(|(job, measure)| (job, measure.value))
        };
        if clocks().next().is_none() || !clocks().all(|(_, seconds)| (0.0..=DAY).contains(&seconds))
        {
            return "";
        }
        let moments: Option<Vec<_>> = clocks()
            .map(|(job, seconds)| Some((job, calendar?.first_day_at(seconds as u32)?)))
            .collect();
        if let Some(moments) = moments {
            moments.into_iter().for_each(|(job, moment)| self.moments[job] = Some(moment));
            return ", as times of the first day";
        }
        if clocks().all(|(_, seconds)| seconds >= EARLY_MORNING) && !self.line.is_settled {
            let taken =
                "was taken as working time from the start of the plan, but may have times of day.";
            let doubt = |more| self.line.says(DoubtKind::Dates, &format!("{taken}{more}"));
            let doubt = match calendar {
                Some(_) => doubt(" Some lie before the start, so write their dates too."),
                None => doubt("").offer("say when the plan begins", Setting::Start),
            };
            account.warn(doubt.offer("confirm it", self.line.to(self.line.role)));
        }
        ", as working time from the start"
    }

    /// Stops at due dates that cannot be in the unit of the times, such as days or week numbers.
    pub(super) fn check_size(&self, times: &[Amounts], scale: &Scale) -> Result<()> {
        let jobs = (0..self.given.len()).filter(|&job| self.given[job]);
        let work =
            |job: usize| times.iter().map(|machine| scale.value(machine.get(job))).sum::<f64>();
        let dates = || jobs.clone().map(|job| scale.value(self.amounts.get(job)));
        let all_work: f64 = (0..self.given.len()).map(work).sum();
        let usual_work = median(jobs.clone().map(work)).unwrap_or(0.0);
        let is_short = dates().all(|date| (0.0..usual_work / 3.0).contains(&date));
        let is_long = dates().all(|date| date > FAR_AWAY * all_work && date > 10_000.0);
        if self.line.is_settled || self.amounts.examples[0].is_none() || !(is_short || is_long) {
            return Ok(());
        }
        let why = if is_short { "shorter than the jobs' work" } else { "longer than all the work" };
        let title = self.line.title();
        let problem =
            format!("the due dates in {title} are far {why}, so they may be in another unit. ");
        let advice = "Put it in the heading, as in \"Due (h)\", or write dates and give ";
        let problem = phrase![problem, advice, Setting::Start, "."];
        Err(self.doubt(problem, "if they are in the unit of the times").into())
    }
}

/// Whether a column without a unit has only numbers such as `8.30` and `14`, and some with a dot.
fn has_dotted_clocks(series: &Series) -> bool {
    let texts = || series.cells().filter(|cell| !cell.is_blank()).map(Cell::text);
    // A spreadsheet makes 8.3 of 8.30.
    let seconds = |text: &str| {
        time_of_day(&format!("{text}0")).filter(|_| text.contains('.')).or(time_of_day(text))
    };
    let is_clock = |text: &str| {
        !text.contains(':') && looks_numeric(text) && seconds(text) >= Some(EARLY_MORNING as i64)
    };
    series.line.heading.unit == Stated::Nothing
        && texts().all(is_clock)
        && texts().any(|text| text.contains('.'))
}

fn as_day_number(cell: Cell, table: &Table) -> Option<Moment> {
    let measure = cell
        .measure(table.mark, Stated::Nothing)
        .ok()
        .filter(|measure| measure.form == Form::Plain)?;
    day_number(measure.value).map(Moment::from)
}

/// A column of dates that has lost its format shows numbers such as 46399.
fn are_day_numbers(series: &Series, account: &mut Account) -> bool {
    let table = series.table;
    let (line, start) = (&series.line, table.context.calendar.map(Calendar::start));
    let near =
        start.map_or(DAY_NUMBER_YEARS, |start| start.date().year() - 2..=start.date().year() + 3);
    let days =
        series.cells().filter(|cell| cell.is_numeric()).map(|cell| as_day_number(cell, table));
    let days: Option<Vec<Moment>> =
        days.map(|day| day.filter(|moment| near.contains(&moment.date().year()))).collect();
    let (None, Some([first, ..]), Stated::Nothing) =
        (table.settings().day_numbers, days.as_deref(), line.heading.unit)
    else {
        return table.settings().day_numbers == Some(true);
    };
    let are_taken = start.is_some() && !line.is_settled;
    let taken = if are_taken { "them" } else { "lengths of time" };
    let dates = format!("has numbers that spreadsheets use for dates such as {}", first.date());
    let doubt = line.says(DoubtKind::Dates, &format!("{dates}, and was taken as {taken}."));
    account.warn(doubt.yes_or_no("say whether they are dates", Setting::DayNumbers));
    are_taken
}

/// The cells that are dates. One that can be read only one way settles the others.
fn read_moments(series: &Series, are_days: bool) -> Result<Vec<Option<Moment>>> {
    let table = series.table;
    let near = table.context.calendar.map(|calendar| calendar.start().date());
    let is_compact = |cell: &Cell| {
        let moment = cell.text().parse::<Moment>().ok().zip(near);
        moment.is_some_and(|(moment, near)| moment.date().year().abs_diff(near.year()) < 10)
    };
    let is_date = |cell: &Cell| !cell.is_blank() && (!cell.is_numeric() || is_compact(cell));
    let order = table.settings().dates.or_else(|| {
        series.cells().filter(is_date).find_map(|cell| DateOrder::implied_by(cell.text()))
    });
    let mut moments = series.read(|cell| {
        let (text, day) = (cell.text(), as_day_number(cell, table).filter(|_| are_days));
        let doubt = || Doubt::new(DoubtKind::Dates, format!("{} is not a time.", quoted(text)));
        match (day.map_or_else(|| Moment::parse(text, order, near), Ok), near) {
            _ if day.is_none() && !is_date(&cell) => Ok(None),
            (moment, Some(_)) => moment.map(Some).map_err(Error::date),
            (Ok(_), None) => {
                let problem =
                    format!("{} is a date, and the plan has no start to count from.", quoted(text));
                Err(Doubt::new(DoubtKind::Dates, problem)
                    .offer("say when it begins", Setting::Start)
                    .into())
            }
            _ => Err(doubt().offer("for dates", Setting::Start).into()),
        }
    })?;
    // Exports write bare dates with the time 00:00.
    let has_time = |moment: &Moment| moment.time().is_some_and(|time| time != Default::default());
    let has_midnight = series.cells().any(|cell| cell.text().contains("24:00"));
    if !moments.iter().flatten().any(has_time) && !has_midnight {
        moments.iter_mut().flatten().for_each(|moment| *moment = moment.date().into());
    }
    Ok(moments)
}
