//! A row or a column, and the part that it plays.

use super::cell::Cell;
use super::heading::Heading;
use crate::input::grid::Grid;
use crate::text::{quoted, same_name};

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// A job or a machine. Every line begins as one, and stays one if no evidence is against it.
    Times,
    /// Text that no role has been found for. It is left out in the end.
    Text,
    /// The names of the jobs, or of the machines.
    Names,
    /// The set-ups of the machine whose line has this place among the fields.
    Setup(usize),
    /// A set-up for each machine, which every job needs.
    Setups,
    Due,
    Release,
    Weight,
    Family,
    Quantity,
    /// The unit of the times in each row.
    Units,
    /// A line above a group of jobs.
    GroupHeading,
    Total,
    /// With the reason.
    Unused(&'static str),
}

#[derive(Clone)]
pub(super) struct Line {
    pub(super) is_row: bool,
    pub(super) index: usize,
    pub(super) heading: Heading,
    pub(super) role: Role,
    /// Whether an option gave it its role, so that no evidence counts.
    pub(super) is_stated: bool,
    /// Whether an empty line lies between it and the first times.
    pub(super) is_apart: bool,
    /// Whether an option can name it by its heading.
    pub(super) is_unique: bool,
}

impl Line {
    pub(super) fn new(is_row: bool, index: usize, heading: Heading) -> Self {
        let role = Role::Times;
        Self { is_row, index, heading, role, is_stated: false, is_apart: false, is_unique: true }
    }

    /// Whether it holds times so far, and evidence may still change that.
    pub(super) fn is_open(&self) -> bool {
        self.role == Role::Times && !self.is_stated
    }

    pub(super) fn name(&self) -> &str {
        &self.heading.name
    }

    pub(super) fn is_called(&self, name: &str) -> bool {
        same_name(&self.heading.text, name) || same_name(&self.heading.name, name)
    }

    /// The cell where it crosses the row or column with this index.
    pub(super) fn cell<'a>(&self, grid: &'a Grid, across: usize) -> Cell<'a> {
        let (row, column) = if self.is_row { (self.index, across) } else { (across, self.index) };
        Cell { grid, row, column }
    }

    /// How a message refers to it, such as `column "Paint"` or `row 7`.
    pub(super) fn title(&self, grid: &Grid) -> String {
        match (self.is_row, self.heading.text.as_str()) {
            (true, "") => grid.place(self.index),
            (true, label) => format!("row {}", quoted(label)),
            (false, "") => format!("column {}", self.index + 1),
            (false, heading) => format!("column {}", quoted(heading)),
        }
    }

    /// How an option names it, in a form that any shell passes on.
    pub(super) fn argument(&self, grid: &Grid) -> String {
        let text = &self.heading.text;
        let is_plain = self.is_unique
            && text.starts_with(|c: char| c != '-')
            && !text.contains(|c: char| c.is_control() || "\"$`\\!".contains(c))
            && quoted(text).len() == text.len() + 2;
        match (is_plain, self.is_row) {
            (true, _) => quoted(text),
            (false, true) => quoted(&grid.place(self.index)),
            (false, false) => (self.index + 1).to_string(),
        }
    }
}
