//! A row or a column.

use pfsp_settings::{Change, Doubt, DoubtKind, Phrase, Place};
use pfsp_text::internal::{Grid, quoted};

use super::cell::Cell;
use crate::language::Heading;
use crate::role::Role;

#[derive(Clone)]
pub(crate) struct TableLine<'a> {
    pub(crate) grid: &'a Grid,
    pub(crate) is_row: bool,
    /// Its place in the grid, and among the table's rows or columns.
    pub(crate) index: usize,
    pub(crate) heading: Heading,
    pub(crate) role: Role,
    /// Whether its role is beyond doubt, as one that the settings give is.
    pub(crate) is_settled: bool,
    /// Whether the settings vouch for its numbers as times.
    pub(crate) is_kept: bool,
    /// Whether its heading names it, and no other line.
    pub(crate) is_unique: bool,
    /// Whether other headings are numbers, which a setting would take before its own.
    pub(crate) among_numbers: bool,
}

impl<'a> TableLine<'a> {
    pub(crate) fn new(grid: &'a Grid, is_row: bool, index: usize, role: Role) -> Self {
        let (heading, [is_settled, is_kept, is_unique, among_numbers]) = Default::default();
        Self { grid, is_row, index, heading, role, is_settled, is_kept, is_unique, among_numbers }
    }

    /// Whether it holds times so far, and a clue may still change that.
    pub(crate) fn is_open(&self) -> bool {
        self.role == Role::Times && !self.is_settled
    }

    pub(crate) fn name(&self) -> &str {
        &self.heading.name
    }

    /// As the file counts it.
    pub(crate) fn number(&self) -> usize {
        if self.is_row { self.grid.number(self.index) } else { self.index + 1 }
    }

    /// The cell where it crosses the row or column with this index.
    pub(crate) fn cell(&self, across: usize) -> Cell<'a> {
        let (row, column) = if self.is_row { (self.index, across) } else { (across, self.index) };
        Cell { grid: self.grid, row, column }
    }

    /// Its cells that are not empty, all across the grid.
    pub(crate) fn filled(&self) -> impl Iterator<Item = Cell<'a>> + Clone {
        let length = if self.is_row { self.grid.length(self.index) } else { self.grid.height() };
        (0..length).map(|across| self.cell(across)).filter(|cell| !cell.text().is_empty())
    }

    /// How a message refers to it, such as `column "Paint"` or `row 7`.
    pub(crate) fn title(&self) -> String {
        match (self.is_row, self.heading.text.as_str()) {
            (true, "") => self.grid.place(self.index).to_string(),
            (true, label) => format!("row {}", quoted(label)),
            (false, "") => format!("column {}", self.number()),
            (false, heading) => format!("column {}", quoted(heading)),
        }
    }

    /// How a setting names it, in a form that any shell passes on.
    pub(crate) fn argument(&self) -> String {
        let text = &self.heading.text;
        let is_plain = self.is_unique
            && text.starts_with(|c: char| c != '-')
            && !text.contains(|c: char| c.is_control() || "\"$`\\!".contains(c))
            && quoted(text).len() == text.len() + 2;
        match (is_plain, self.is_row) {
            (true, _) => text.clone(),
            (false, true) => self.grid.place(self.index).to_string(),
            (false, false) if self.among_numbers => format!("column {}", self.number()),
            (false, false) => self.number().to_string(),
        }
    }

    /// The change to the settings that gives it this role.
    pub(crate) fn to(&self, role: Role) -> Change {
        role.change(self.argument())
    }

    pub(crate) fn doubt(&self, kind: DoubtKind, problem: impl Into<Phrase>) -> Doubt {
        let [row, column] =
            [true, false].map(|for_row| (for_row == self.is_row).then(|| self.number()));
        Doubt::new(kind, problem).about(Place::in_table(row, column, String::new()))
    }

    /// A doubt whose sentence begins with its title.
    pub(crate) fn says(&self, kind: DoubtKind, predicate: &str) -> Doubt {
        self.doubt(kind, format!("{} {predicate}", self.title()))
    }

    /// Offers to give it each of these roles.
    pub(crate) fn offering(&self, roles: &[Role], doubt: Doubt) -> Doubt {
        roles.iter().fold(doubt, |doubt, &role| {
            let label = match role {
                Role::Quantity => "if the times are for each piece".into(),
                Role::Weight => "if a higher number makes lateness count more".into(),
                Role::Priority => "if 1 is the most urgent".into(),
                Role::Lags => "for a time that passes after the machine before it".into(),
                Role::Note => "only show it beside the jobs".into(),
                _ if role.plays_no_part() => "leave it out".into(),
                _ => format!("take it as {}", role.noun()),
            };
            doubt.offer(&label, self.to(role))
        })
    }
}
