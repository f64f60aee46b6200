use pfsp_core::ObjectivePair;

/// What the rows of a matrix are.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rows {
    /// A row for each job.
    Jobs,
    /// A row for each machine.
    Machines,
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
#[derive(Debug, Clone, Default)]
pub struct Reader {
    pub(super) pick: Option<String>,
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

    /// Says whether an empty cell is a time of 0.
    #[must_use]
    pub fn empty_as_zero(self, yes: bool) -> Self {
        Self { empty_as_zero: yes, ..self }
    }

    /// Leaves out a column, by heading or by number from 1, or a row, by its label. Can be repeated.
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
}
