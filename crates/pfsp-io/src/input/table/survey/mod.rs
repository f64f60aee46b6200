//! The first step: a role for every row and column.
//!
//! A *record* is a line that may be a job, and a *field* one that says something about each job.
//! Records are rows and fields are columns, until the table turns out to have a row for each machine.

mod beside;
mod fields;
mod frame;
mod header;
mod names;
mod operations;
mod orientation;
mod outcome;
mod patterns;
mod records;
mod routes;
mod setups;
mod sizes;
mod stated;
mod sums;

use super::cell::{Cell, Measure, shown_mark};
use super::changeovers::ChangeoverSheet;
use super::layout::Layout;
use super::line::{Line, Role};
use crate::input::account::Account;
use crate::input::grid::{Grid, MOST_LINES, too_large};
use crate::input::units::Unit;
use crate::{DecimalMark, Error, Reader};
pub(super) use beside::without_side_tables;
pub(in crate::input) use operations::may_list_operations;

/// Sizes and sums are judged on this many records.
const SAMPLE: usize = 200;

struct Survey<'a, 'b> {
    grid: &'a Grid,
    options: &'b Reader,
    account: &'b mut Account,
    records: Vec<Line>,
    fields: Vec<Line>,
    has_header: bool,
    /// The fields that `--machines` names, in its order.
    stated_machines: Vec<usize>,
    unit_columns: Vec<usize>,
    mark: Option<DecimalMark>,
    title_unit: Option<Unit>,
}

/// `whole` is `grid` with any tables beside it.
pub(super) fn survey<'a>(
    grid: &'a Grid,
    whole: &Grid,
    changeovers: &[ChangeoverSheet],
    options: &Reader,
    account: &mut Account,
) -> Result<Layout<'a>, Error> {
    let frame::Frame { rows, columns, title_unit } = frame::find(grid, options, account)?;
    let mut survey = Survey {
        grid,
        options,
        account,
        has_header: columns.iter().any(|column| !column.heading.text.is_empty()),
        records: rows,
        fields: columns,
        stated_machines: Vec::new(),
        unit_columns: Vec::new(),
        mark: options.decimal,
        title_unit,
    };
    let elsewhere = changeovers.iter().map(|sheet| &sheet.grid).chain([whole]);
    survey.take_stated_roles(&elsewhere.collect::<Vec<_>>())?;
    survey.leave_out_hidden();
    survey.find_unit_columns();
    if let Some(keys) = survey.find_operation_keys()? {
        return survey.list_of_operations(keys, changeovers);
    }
    if survey.records.len() > MOST_LINES {
        return Err(too_large().at(grid.place(survey.records[MOST_LINES].index)));
    }
    survey.take_stated_machines()?;
    survey.find_names()?;
    survey.find_mark();
    survey.orient()?;
    survey.find_machine_labels()?;
    survey.sort_fields_by_heading()?;
    survey.find_family(changeovers);
    survey.pair_setups();
    survey.sort_records()?;
    survey.find_total_fields()?;
    survey.find_patterned_fields();
    survey.question_what_is_left()?;
    survey.question_written_routes();
    survey.matrix()
}

impl<'a> Survey<'a, '_> {
    /// The places of the records that are jobs so far.
    fn jobs(&self) -> Vec<usize> {
        having(&self.records, Role::Times)
    }

    /// The places of the fields that are machines so far.
    fn machines(&self) -> Vec<usize> {
        having(&self.fields, Role::Times)
    }

    /// In the order of the line, which `--machines` may give.
    fn machines_in_order(&self) -> Vec<usize> {
        if self.stated_machines.is_empty() { self.machines() } else { self.stated_machines.clone() }
    }

    fn field_with(&self, role: Role) -> Option<usize> {
        self.fields.iter().position(|field| field.role == role)
    }

    fn cell(&self, record: usize, field: usize) -> Cell<'a> {
        self.fields[field].cell(self.grid, self.records[record].index)
    }

    /// A field's cells in the records that are jobs so far.
    fn cells(&self, field: usize) -> impl Iterator<Item = Cell<'a>> + Clone {
        let jobs = self.records.iter().filter(|record| record.role == Role::Times);
        jobs.map(move |record| self.fields[field].cell(self.grid, record.index))
    }

    /// The column with the unit of each of a field's cells. It serves the column before it; if it is
    /// the only one, all times.
    fn units_of(&self, field: usize) -> Option<usize> {
        let line = &self.fields[field];
        let is_date = matches!(line.role, Role::Due | Role::Release) && !line.is_row;
        match self.unit_columns[..] {
            [only] if !is_date => Some(only),
            ref all => all.iter().copied().find(|&column| column == line.index + 1),
        }
    }

    /// A cell's time as evidence: 0 if it is blank, and `None` if it is no time.
    fn measure(&self, record: usize, field: usize) -> Option<Measure> {
        let (cell, mark) = (self.cell(record, field), self.mark.or(Some(DecimalMark::Point)));
        let measure = || {
            cell.measure(mark, cell.stated(self.units_of(field), &self.fields[field].heading)).ok()
        };
        if cell.is_blank() { Some(Measure::ZERO) } else { measure() }
    }

    /// The same in seconds, with plain numbers as minutes.
    fn size(&self, record: usize, field: usize) -> Option<f64> {
        Some(self.measure(record, field)?.seconds(Unit::Minutes))
    }

    fn find_mark(&mut self) {
        let holds_amounts = |&field: &usize| {
            matches!(
                self.fields[field].role,
                Role::Times | Role::Due | Role::Release | Role::Quantity
            )
        };
        let cells =
            (0..self.fields.len()).filter(holds_amounts).flat_map(|field| self.cells(field));
        self.mark = self.mark.or_else(|| shown_mark(cells.filter(|cell| cell.is_numeric())));
        if self.mark == Some(DecimalMark::Comma) {
            self.account.conversions.push("decimal commas".into());
        }
    }

    /// A question about a line that may not hold times.
    fn ask(&self, line: &Line, why: &str) -> Error {
        let (title, name) = (line.title(self.grid), line.argument(self.grid));
        Error::ambiguous(format_args!(
            "{title} {why}. Leave it out with --ignore {name}, or take it as times with --keep {name}."
        ))
    }

    /// The same as a warning, which says what was done.
    fn doubt(&self, line: &Line, why: &str) -> String {
        let (title, name) = (line.title(self.grid), line.argument(self.grid));
        match line.role {
            Role::Times => format!(
                "{title} was taken as times, but {why}. Leave it out with --ignore {name}, or confirm it with --keep {name}."
            ),
            _ => format!(
                "{title} was left out, because it {why}. Take it as times with --keep {name}, or confirm it with --ignore {name}."
            ),
        }
    }
}

fn having(lines: &[Line], role: Role) -> Vec<usize> {
    (0..lines.len()).filter(|&place| lines[place].role == role).collect()
}
