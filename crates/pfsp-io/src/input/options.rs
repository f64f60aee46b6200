use std::path::PathBuf;

use pfsp_core::ObjectivePair;
use pfsp_core::calendar::{Calendar, ClockUnit, DateOrder};

use crate::Error;

/// What the rows of a matrix are.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rows {
    /// A row for each job.
    Jobs,
    /// A row for each machine.
    Machines,
    /// A row for each operation, which names its job and its machine.
    Operations,
}

/// The mark between the whole part of a number and its fraction.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum DecimalMark {
    /// `1.25`; a comma then separates thousands.
    Point,
    /// `1,25`; a point then separates thousands.
    Comma,
}

/// Reads instances. Each option settles one way in which a file can be ambiguous; most files need none.
///
/// A column is named by its heading, or by its number from 1. In a table with a row for each machine,
/// the same options name rows, by their labels.
#[derive(Debug, Clone, Default)]
pub struct Reader {
    pub(super) pick: Option<String>,
    /// An instance by its place, whatever the names are.
    pub(super) picked: Option<usize>,
    pub(super) rows: Option<Rows>,
    pub(super) decimal: Option<DecimalMark>,
    pub(super) encoding: Option<String>,
    pub(super) header: Option<bool>,
    pub(super) ids: Option<bool>,
    pub(super) totals: Option<bool>,
    pub(super) empty_as_zero: bool,
    pub(super) ignore: Vec<String>,
    pub(super) keep: Vec<String>,
    pub(super) objectives: ObjectivePair,
    pub(super) machines: Vec<String>,
    pub(super) names: Option<String>,
    pub(super) due: Option<String>,
    pub(super) release: Option<String>,
    pub(super) weight: Option<String>,
    pub(super) family: Option<String>,
    pub(super) quantity: Option<String>,
    pub(super) setups: Option<PathBuf>,
    pub(super) hidden: Option<bool>,
    pub(super) unit: Option<ClockUnit>,
    pub(super) dates: Option<DateOrder>,
    pub(super) calendar: Option<Calendar>,
    pub(super) ready: Vec<(String, String)>,
    pub(super) strict: bool,
}

impl Reader {
    /// A reader with no options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Gives the instance this pair of objectives. Without it, that of every file is makespan and
    /// flow time.
    #[must_use]
    pub fn objectives(self, pair: ObjectivePair) -> Self {
        Self { objectives: pair, ..self }
    }

    /// Chooses one of several instances or sheets, by name or by number from 1.
    #[must_use]
    pub fn pick(self, name_or_number: impl Into<String>) -> Self {
        Self { pick: Some(name_or_number.into()), ..self }
    }

    /// Says what the rows are.
    #[must_use]
    pub fn rows(self, rows: Rows) -> Self {
        Self { rows: Some(rows), ..self }
    }

    /// Says which decimal mark the file uses.
    #[must_use]
    pub fn decimal(self, mark: DecimalMark) -> Self {
        Self { decimal: Some(mark), ..self }
    }

    /// Names the text's encoding by its web label, such as `windows-1250`.
    #[must_use]
    pub fn encoding(self, label: impl Into<String>) -> Self {
        Self { encoding: Some(label.into()), ..self }
    }

    /// Says whether the first row of numbers is a header (names, or the size) and not times.
    #[must_use]
    pub fn header(self, present: bool) -> Self {
        Self { header: Some(present), ..self }
    }

    /// Says whether the first column of numbers holds ids and not times.
    #[must_use]
    pub fn ids(self, present: bool) -> Self {
        Self { ids: Some(present), ..self }
    }

    /// Says whether a last row or column that holds the sums of the others is a total.
    #[must_use]
    pub fn totals(self, present: bool) -> Self {
        Self { totals: Some(present), ..self }
    }

    /// Says whether an empty cell, or a mark such as `-`, `x` or `n/a`, is a time of 0.
    #[must_use]
    pub fn empty_as_zero(self, yes: bool) -> Self {
        Self { empty_as_zero: yes, ..self }
    }

    /// Leaves out a column, a row by its label, or a sheet by its name. Can be repeated.
    #[must_use]
    pub fn ignore(mut self, column: impl Into<String>) -> Self {
        self.ignore.push(column.into());
        self
    }

    /// Takes a column or row as times, whatever it is called. Can be repeated.
    #[must_use]
    pub fn keep(mut self, column: impl Into<String>) -> Self {
        self.keep.push(column.into());
        self
    }

    /// Names the machines' columns in the order of the line, so that no other is one: a heading, a
    /// list such as `Cut,Weld`, or a range such as `Cut..Paint`. Can be repeated. In a table with a
    /// row for each operation, it names the column of machines, or the machines in their order.
    #[must_use]
    pub fn machines(mut self, columns: impl Into<String>) -> Self {
        self.machines.push(columns.into());
        self
    }

    /// Names the column of the jobs' names.
    #[must_use]
    pub fn names(self, column: impl Into<String>) -> Self {
        Self { names: Some(column.into()), ..self }
    }

    /// Names the column of due dates.
    #[must_use]
    pub fn due(self, column: impl Into<String>) -> Self {
        Self { due: Some(column.into()), ..self }
    }

    /// Names the column of release dates.
    #[must_use]
    pub fn release(self, column: impl Into<String>) -> Self {
        Self { release: Some(column.into()), ..self }
    }

    /// Names the column of the weights of the jobs' tardiness.
    #[must_use]
    pub fn weight(self, column: impl Into<String>) -> Self {
        Self { weight: Some(column.into()), ..self }
    }

    /// Names the column of the families, between which there are changeovers.
    #[must_use]
    pub fn family(self, column: impl Into<String>) -> Self {
        Self { family: Some(column.into()), ..self }
    }

    /// Names a column of quantities. Times are then for each piece, but set-ups are not.
    #[must_use]
    pub fn quantity(self, column: impl Into<String>) -> Self {
        Self { quantity: Some(column.into()), ..self }
    }

    /// Takes a table's changeovers from this file, and not from a sheet beside the table.
    #[must_use]
    pub fn setups(self, file: impl Into<PathBuf>) -> Self {
        Self { setups: Some(file.into()), ..self }
    }

    /// Says whether a workbook's hidden and filtered rows and columns are read.
    #[must_use]
    pub fn hidden(self, are_read: bool) -> Self {
        Self { hidden: Some(are_read), ..self }
    }

    /// Says what a time of 1 stands for, where the file does not.
    #[must_use]
    pub fn unit(self, unit: ClockUnit) -> Self {
        Self { unit: Some(unit), ..self }
    }

    /// Says whether the day or the month comes first in dates.
    #[must_use]
    pub fn dates(self, order: DateOrder) -> Self {
        Self { dates: Some(order), ..self }
    }

    /// Gives the instance this calendar, in which its dates become working time.
    #[must_use]
    pub fn calendar(self, calendar: Calendar) -> Self {
        Self { calendar: Some(calendar), ..self }
    }

    /// Says when a machine comes free: a time such as `90`, `1:30` or `1h 30m`, or with a calendar a
    /// date, or a time of the first day that is not before the start. Can be repeated.
    #[must_use]
    pub fn ready(mut self, machine: impl Into<String>, time: impl Into<String>) -> Self {
        self.ready.push((machine.into(), time.into()));
        self
    }

    /// Makes every [warning](crate::Reading::warnings) an error.
    #[must_use]
    pub fn strict(self, yes: bool) -> Self {
        Self { strict: yes, ..self }
    }

    /// For files that are not tables, where these options would otherwise be passed over.
    pub(super) fn refuse_columns(&self, kind_of_file: &str) -> Result<(), Error> {
        let options = [
            ("--machines", !self.machines.is_empty()),
            ("--names", self.names.is_some()),
            ("--due", self.due.is_some()),
            ("--release", self.release.is_some()),
            ("--weight", self.weight.is_some()),
            ("--family", self.family.is_some()),
            ("--quantity", self.quantity.is_some()),
            ("--setups", self.setups.is_some()),
        ];
        options.iter().find(|(_, is_given)| *is_given).map_or(Ok(()), |(flag, _)| {
            Err(Error::invalid(format_args!("{flag} is for tables, and this is {kind_of_file}.")))
        })
    }
}
