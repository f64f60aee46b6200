//! Where a table has each part of an instance: the outcome of the survey, and what the builder reads.

use std::rc::Rc;

use pfsp_settings::{DecimalMark, DoubtKind, Error, Place, Result, Setting, phrase};
use pfsp_text::internal::Account;

use crate::language::Progress;
use crate::language::words::{self, RUN};
use crate::model::{Amounts, Cell, Measure, Role, Table, TableLine};

/// In [`Series::along`], for an operation that the table does not list. Its cell is empty.
pub(crate) const ABSENT: usize = usize::MAX;

pub(crate) struct Layout<'t> {
    pub(crate) table: &'t Table<'t>,
    pub(crate) jobs: usize,
    pub(crate) job_names: Option<Vec<String>>,
    /// In the order of the line.
    pub(crate) machines: Vec<Machine<'t>>,
    pub(crate) has_machine_names: bool,
    /// The fields with dates, weights, families and quantities.
    pub(crate) extras: Vec<Series<'t>>,
    /// The fields that are shown beside each job.
    pub(crate) notes: Vec<Series<'t>>,
}

impl<'t> Layout<'t> {
    pub(crate) fn extra(&self, role: Role) -> Option<&Series<'t>> {
        self.extras.iter().find(|series| series.line.role == role)
    }
}

pub(crate) fn is_extra(field: &&TableLine) -> bool {
    matches!(
        field.role,
        Role::Due | Role::Release | Role::Weight | Role::Priority | Role::Family | Role::Quantity
    )
}

pub(crate) fn is_note(field: &&TableLine) -> bool {
    matches!(field.role, Role::Text | Role::Note | Role::Priority | Role::Quantity)
        && !field.heading.text.is_empty()
}

pub(crate) struct Machine<'t> {
    /// With the unit, if the heading has one.
    pub(crate) name: String,
    pub(crate) times: Series<'t>,
    pub(crate) setups: Option<Series<'t>>,
    /// Where each station has its own times, those of the second on.
    pub(crate) other_stations: Vec<Series<'t>>,
}

impl<'t> Machine<'t> {
    pub(crate) fn stations(&self) -> impl Iterator<Item = &Series<'t>> + Clone {
        [&self.times].into_iter().chain(&self.other_stations)
    }
}

/// A cell for each job, all in one row or column.
#[derive(Clone)]
pub(crate) struct Series<'t> {
    pub(crate) table: &'t Table<'t>,
    pub(crate) line: TableLine<'t>,
    /// By job: the column or the row at which its cell lies.
    along: Rc<[usize]>,
}

impl<'t> Series<'t> {
    pub(crate) fn new(table: &'t Table<'t>, field: &TableLine<'t>, along: &Rc<[usize]>) -> Self {
        Self { table, line: field.clone(), along: Rc::clone(along) }
    }

    /// The same jobs' cells in another field.
    pub(crate) fn beside(&self, field: &TableLine<'t>) -> Self {
        Self::new(self.table, field, &self.along)
    }

    pub(crate) fn cell(&self, job: usize) -> Cell<'t> {
        self.line.cell(self.along[job])
    }

    pub(crate) fn cells(&self) -> impl Iterator<Item = Cell<'t>> + Clone {
        self.along.iter().map(|&across| self.line.cell(across))
    }

    /// The time in `text`, which is that of one of its cells or a part of it.
    pub(crate) fn measure(&self, cell: Cell, text: &str) -> Result<Measure> {
        let stated = cell.stated(self.table.units_of(&self.line), &self.line.heading);
        cell.read(text, self.table.mark, stated)
    }

    pub(crate) fn place(&self, cell: Cell) -> Place {
        let columns = if self.line.is_row { &self.table.records } else { &self.table.fields };
        match cell.row {
            ABSENT => self.line.title().into(),
            row => cell.grid.cell_place(row, cell.column, &columns[cell.column].heading.text),
        }
    }

    /// Reads each job's time.
    pub(crate) fn amounts(&self, read: impl Fn(usize, Cell) -> Result<Measure>) -> Result<Amounts> {
        let mut amounts = Amounts::new(self.line.title(), self.along.len());
        for (job, cell) in self.cells().enumerate() {
            let measure = read(job, cell).map_err(|error| error.at(self.place(cell)))?;
            amounts.push(measure, cell, || self.place(cell));
        }
        Ok(amounts)
    }

    /// Reads each cell. An error gets the cell's place.
    pub(crate) fn read<T>(&self, mut read: impl FnMut(Cell<'t>) -> Result<T>) -> Result<Vec<T>> {
        self.cells().map(|cell| read(cell).map_err(|error| error.at(self.place(cell)))).collect()
    }
}

/// The layout of a table with a record for each job.
pub(crate) fn of_matrix<'t>(table: &'t Table<'t>) -> Result<Layout<'t>> {
    let (jobs, order) = (table.jobs(), table.machines_in_order());
    let along: Rc<[usize]> = jobs.iter().map(|job| job.index).collect();
    let series = |field| Series::new(table, field, &along);
    if let Some(extra) =
        table.machines().iter().find(|machine| order.iter().all(|own| own.index != machine.index))
    {
        let rest = phrase![Setting::Keep, ", but ", Setting::Machines, " does not give its place."];
        return Err(Error::invalid(phrase![extra.title(), " is named by ", rest]));
    }
    let common = table.records.iter().find(|record| record.role == Role::Setups);
    let machine = |(field, number): (&'t TableLine<'t>, usize)| {
        let (name, setups) = match (table.field_with(Role::Setup(field.number())), common) {
            (Some(own), Some(record)) => {
                let predicate = format!("has set-ups, and so has {}.", own.title());
                let doubt = record.says(DoubtKind::NotTimes, &predicate);
                return Err(record.offering(&[Role::IGNORED, Role::Times], doubt).into());
            }
            (Some(own), None) => (without_run(field), Some(series(own))),
            (None, Some(record)) => {
                let mut setups = Series::new(table, field, &vec![record.index; jobs.len()].into());
                setups.line.heading.unit = record.heading.unit.or(field.heading.unit);
                (or_number(field, number), Some(setups))
            }
            (None, None) => (or_number(field, number), None),
        };
        Ok(Machine { name, times: series(field), setups, other_stations: Vec::new() })
    };
    let has_names = |lines: &[&TableLine]| lines.iter().any(|line| !line.heading.text.is_empty());
    let job_names = || jobs.iter().zip(1..).map(|(job, at)| or_number(job, at)).collect();
    let (job_names, has_machine_names) = (has_names(&jobs).then(job_names), has_names(&order));
    let machines = order.into_iter().zip(1..).map(machine).collect::<Result<_>>()?;
    let extras = table.fields.iter().filter(is_extra).map(series).collect();
    let notes = table.fields.iter().filter(is_note).map(series).collect();
    Ok(Layout { table, jobs: jobs.len(), job_names, has_machine_names, machines, extras, notes })
}

/// Names every line that plays no part, and says which of them have numbers.
pub(crate) fn account_for_the_rest(table: &Table, account: &mut Account) {
    if table.mark == Some(DecimalMark::Comma) {
        account.conversions.push("decimal commas".into());
    }
    let (rows, columns): (Vec<_>, Vec<_>) = table.lines().partition(|line| line.is_row);
    for line in rows.into_iter().chain(columns) {
        let has_numbers =
            || line.filled().any(|cell| cell.is_numeric() && table.body.contains(&cell.row));
        let why = match line.role {
            Role::EMPTY if line.heading.text.is_empty() => continue,
            Role::LeftOut(why) => why,
            Role::Text | Role::Note if Progress::under(&line.heading.text).is_some() => continue,
            Role::Text if has_numbers() => "numbers, but not times",
            Role::Text | Role::Note => "",
            _ => continue,
        };
        account.leave_out(line.title(), why);
    }
}

/// A formula without a saved value is no name either.
fn or_number(line: &TableLine, number: usize) -> String {
    let text = &line.heading.text;
    if ["", "="].contains(&&**text) { number.to_string() } else { text.clone() }
}

/// Beside `Cut setup`, the machine of `Cut run` is called `Cut`.
fn without_run(line: &TableLine) -> String {
    let parts = line.name().split([' ', '_']);
    let parts = parts.filter(|part| !RUN.is_all_of(part, &[]) || words::has_digit(part));
    match parts.collect::<Vec<_>>().join(" ") {
        name if name.contains(char::is_alphabetic) && name.len() < line.name().len() => name,
        _ => line.heading.text.clone(),
    }
}
