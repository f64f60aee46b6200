//! A table's rows and columns with their roles so far: all that a clue may look at.
//!
//! A *record* is a line that may be a job, and a *field* one that says something about each job.
//! Records are rows and fields are columns, unless the table turns out to have a row for each machine.

use std::collections::HashSet;
use std::ops::Range;

use pfsp_core::calendar::{self, Calendar, Moment};
use pfsp_settings::{DecimalMark, PerMachine, Place, ReadSettings, Skip};
use pfsp_text::internal::{Grid, Unit, Worded, folded};

use super::cell::{Cell, Measure, shown_mark};
use super::line::TableLine;
use crate::language::{Basis, Stated, has_meaning, is_summary, may_not_be_times, station_of};
use crate::role::Role;

/// Sizes and sums are judged on this many records.
pub(crate) const SAMPLE: usize = 200;

/// What is known about a table beside its cells.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    /// What the user has said.
    pub settings: &'a ReadSettings,
    /// And about lags, whose columns it may name.
    pub lags: &'a [PerMachine],
    /// What the settings say about stations, which may have a field each.
    pub stations: &'a [PerMachine],
    /// The calendar in which dates count.
    pub calendar: Option<&'a Calendar>,
    /// The changeovers that belong to it.
    pub changeovers: &'a [ChangeoverSheet],
    /// Families that no job may have any more, but whose changeovers are needed if they are given.
    pub earlier_families: &'a [String],
    /// The machines of an earlier plan, which stay even if no job visits them.
    pub earlier_machines: &'a [String],
}

/// A sheet or a file with changeovers.
pub struct ChangeoverSheet {
    /// Where it is.
    pub place: Place,
    /// Empty unless it is a workbook's.
    pub name: String,
    /// Its cells.
    pub grid: Grid,
}

impl ChangeoverSheet {
    /// The texts that may be families, as names are compared.
    pub(crate) fn labels(&self) -> HashSet<String> {
        let cells = (0..self.grid.height()).flat_map(|row| self.grid.filled(row).take(4));
        cells.map(|(_, text)| folded(text)).collect()
    }
}

pub(crate) struct Table<'a> {
    pub(crate) grid: &'a Grid,
    /// The same with any tables that stand beside it.
    pub(crate) whole: &'a Grid,
    pub(crate) context: Context<'a>,
    pub(crate) records: Vec<TableLine<'a>>,
    pub(crate) fields: Vec<TableLine<'a>>,
    /// The rows between the header and any notes.
    pub(crate) body: Range<usize>,
    pub(crate) has_header: bool,
    /// The lines that the settings name as the machines, in the order of the line.
    pub(crate) stated_machines: Vec<usize>,
    /// The decimal mark that the typed numbers show.
    pub(crate) mark: Option<DecimalMark>,
    /// The unit that a title gives for the whole table.
    pub(crate) title_unit: Option<Unit>,
    pub(crate) title_basis: Option<Basis>,
    /// The columns that have a unit for each row.
    pub(crate) unit_columns: Vec<usize>,
}

/// How many of a field's cells are not blank, and how many of those are numbers.
pub(crate) struct Census {
    pub(crate) filled: usize,
    pub(crate) numbers: usize,
}

impl<'a> Table<'a> {
    /// Whether the settings say what a missing time means.
    pub(crate) fn takes_blanks(&self) -> bool {
        self.settings().empty_as_zero || self.settings().skip.contains(&Skip::Empty)
    }

    pub(crate) fn settings(&self) -> &'a ReadSettings {
        self.context.settings
    }

    pub(crate) fn lines(&self) -> impl Iterator<Item = &TableLine<'a>> + Clone {
        self.records.iter().chain(&self.fields)
    }

    pub(crate) fn lines_mut(&mut self) -> impl Iterator<Item = &mut TableLine<'a>> {
        self.records.iter_mut().chain(&mut self.fields)
    }

    pub(crate) fn line_mut(&mut self, is_row: bool, index: usize) -> &mut TableLine<'a> {
        let lines =
            if self.fields[0].is_row == is_row { &mut self.fields } else { &mut self.records };
        &mut lines[index]
    }

    /// The records that are jobs so far.
    pub(crate) fn jobs(&self) -> Vec<&TableLine<'a>> {
        self.records.iter().filter(|line| line.role == Role::Times).collect()
    }

    /// The first of them that are not labelled as totals or statistics.
    pub(crate) fn sample(&self) -> Vec<&TableLine<'a>> {
        let jobs = self.jobs().into_iter();
        jobs.filter(|job| !job.is_open() || !is_summary(job.name())).take(SAMPLE).collect()
    }

    /// The fields that are machines so far.
    pub(crate) fn machines(&self) -> Vec<&TableLine<'a>> {
        self.fields.iter().filter(|line| line.role == Role::Times).collect()
    }

    /// The machine's name, if a field's heading is that of a station.
    pub(crate) fn machine_of_station(&self, heading: &str) -> Option<String> {
        station_of(heading, self.context.stations).map(|(name, _)| name)
    }

    /// Those of them whose headings speak of nothing else.
    pub(crate) fn plain_machines(&self) -> Vec<&TableLine<'a>> {
        let is_plain = |line: &&TableLine| !line.is_open() || !may_not_be_times(&line.heading);
        self.machines().into_iter().filter(is_plain).collect()
    }

    /// In the order of the line, which the settings may give.
    pub(crate) fn machines_in_order(&self) -> Vec<&TableLine<'a>> {
        match &self.stated_machines[..] {
            [] => self.machines(),
            stated => stated.iter().map(|&field| &self.fields[field]).collect(),
        }
    }

    /// The titles and notes, of which the settings say nothing.
    pub(crate) fn rows_outside(&self) -> impl Iterator<Item = &TableLine<'a>> {
        let rows = self.lines().filter(|line| line.is_row && !self.body.contains(&line.index));
        rows.filter(|row| !row.is_settled && row.role != Role::Header)
    }

    pub(crate) fn field_with(&self, role: Role) -> Option<&TableLine<'a>> {
        self.fields.iter().find(|field| field.role == role)
    }

    /// A field's cells in the records that are jobs so far.
    pub(crate) fn cells(&self, field: &TableLine<'a>) -> impl Iterator<Item = Cell<'a>> + Clone {
        let jobs = self.records.iter().filter(|record| record.role == Role::Times);
        jobs.map(|record| field.cell(record.index))
    }

    pub(crate) fn census(&self, field: &TableLine<'a>) -> Census {
        let cells = self.cells(field).filter(|cell| !cell.is_blank());
        let numbers = cells.clone().filter(|cell| cell.is_numeric());
        let (filled, count) = (cells.clone().count(), numbers.clone().count());
        // Formulas that all failed are still times, and a note such as "2h late" is none.
        let has_failed = |text: &str| text.starts_with('#') && text.contains(char::is_alphabetic);
        let is_remark =
            2 * count < filled && numbers.clone().all(|cell| Worded::split(cell.text()).is_some());
        let count = if is_remark { 0 } else { count };
        let have_failed = cells.clone().all(|cell| has_failed(cell.text()));
        Census { filled, numbers: if have_failed { filled } else { count } }
    }

    /// Whether most of a field's cells are dates with a year or a month's name.
    pub(crate) fn holds_dates(&self, field: &TableLine<'a>) -> bool {
        let texts = self.cells(field).filter(|cell| !cell.is_blank()).map(Cell::text).take(SAMPLE);
        let near = has_meaning(field.name()).then_some(calendar::jiff::civil::Date::ZERO);
        let is_date = |text: &&str| {
            !text.bytes().all(|byte| byte.is_ascii_digit())
                && !matches!(Moment::parse(text, None, near), Err(calendar::Error::Date { .. }))
        };
        2 * texts.clone().filter(is_date).count() > texts.count()
    }

    /// Whether a column gives each row's unit, as exports have it.
    pub(crate) fn holds_units(&self, column: &TableLine<'a>) -> bool {
        let mut texts = self.cells(column).map(Cell::text).filter(|text| !text.is_empty());
        let is_unit = |text| Stated::read(text).is_some_and(|unit| unit.unit().is_some());
        column.index > 0 && texts.next().is_some_and(is_unit) && texts.all(is_unit)
    }

    /// The column with the unit of each of a field's cells. It serves the column before it; if it is
    /// the only one, all times.
    pub(crate) fn units_of(&self, field: &TableLine) -> Option<usize> {
        let is_date = matches!(field.role, Role::Due | Role::Release) && !field.is_row;
        match self.unit_columns[..] {
            [only] if !is_date => Some(only),
            ref all => all.iter().copied().find(|&column| column == field.index + 1),
        }
    }

    /// A cell's time as evidence: 0 if it is blank, and `None` if it is no time.
    pub(crate) fn measure(&self, record: &TableLine, field: &TableLine) -> Option<Measure> {
        let (cell, mark) = (field.cell(record.index), self.mark.or(Some(DecimalMark::Point)));
        let measure = || cell.measure(mark, cell.stated(self.units_of(field), &field.heading)).ok();
        if cell.is_blank() { Some(Measure::ZERO) } else { measure() }
    }

    /// The same in seconds, with plain numbers as minutes.
    pub(crate) fn size(&self, record: &TableLine, field: &TableLine) -> Option<f64> {
        Some(self.measure(record, field)?.seconds(Unit::Minutes))
    }

    /// Notes how its numbers are written, once it is known which columns have numbers.
    pub(crate) fn learn_notation(&mut self) {
        let has =
            |roles: &'static [Role]| self.fields.iter().filter(|field| roles.contains(&field.role));
        let amounts = has(&[Role::Times, Role::Due, Role::Release, Role::Quantity]);
        let numbers = amounts.flat_map(|field| self.cells(field)).filter(|cell| cell.is_numeric());
        let mark = self.settings().decimal.or_else(|| shown_mark(numbers));
        (self.mark, self.unit_columns) =
            (mark, has(&[Role::Units]).map(|field| field.index).collect());
    }
}
