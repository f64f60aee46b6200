//! A table with its roles, for a front end to show.

use pfsp_settings::{Change, Rows};
use pfsp_text::internal::{Account, Grid};
use serde::Serialize;

use crate::model::{Context, Role, Table, TableLine};
use crate::{frame, survey};

/// The table of a file, with the role that each row and column was given.
#[derive(Debug, Clone)]
pub struct RoleTable {
    grid: Grid,
    rows: Vec<LineRole>,
    columns: Vec<LineRole>,
    rows_are: Option<Rows>,
}

/// A row or a column, and its role.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct LineRole {
    /// Whether it is a row.
    pub is_row: bool,
    /// Its number in the file, from 1.
    pub number: usize,
    /// Its heading or label, which may be empty.
    pub heading: String,
    /// The part that it plays.
    pub role: Role,
}

impl LineRole {
    /// The change to the settings that gives it another role, whatever they said of it before.
    pub fn change_to(&self, role: Role) -> Change {
        let noun = if self.is_row { "row" } else { "column" };
        role.assignment(&format!("{noun} {}", self.number), noun)
    }
}

impl RoleTable {
    /// The rows that are not empty.
    pub fn rows(&self) -> &[LineRole] {
        &self.rows
    }

    /// The columns, up to the last that is not empty.
    pub fn columns(&self) -> &[LineRole] {
        &self.columns
    }

    /// The text of a cell, by its places in [`RoleTable::rows`] and [`RoleTable::columns`].
    pub fn cell(&self, row: usize, column: usize) -> &str {
        self.grid.text(row, column)
    }

    /// What the rows are, unless an error came before that was known.
    pub fn rows_are(&self) -> Option<Rows> {
        self.rows_are
    }
}

/// The roles as far as they can be found. What stops the reading leaves the others undecided.
pub fn roles(whole: Grid, context: Context) -> RoleTable {
    let mut account = Account::default();
    let main = frame::without_side_tables(&whole, context.settings, &mut account).ok().flatten();
    let mut table = frame::find([main.as_ref().unwrap_or(&whole), &whole], context).ok();
    let rows_are = table.as_mut().and_then(|table| {
        Some(match survey::survey(table, &mut account).ok()? {
            Some(_) => Rows::Operations,
            None if table.fields[0].is_row => Rows::Machines,
            None => Rows::Jobs,
        })
    });
    let mut found: Vec<_> = table.iter().flat_map(Table::lines).collect();
    found.sort_by_key(|line| (line.is_row, line.number()));
    let line = |is_row: bool, number: usize| {
        let own =
            found.binary_search_by_key(&(is_row, number), |line| (line.is_row, line.number()));
        let is_beside = || (0..whole.height()).any(|row| !whole.text(row, number - 1).is_empty());
        let is_own = |own: &TableLine| is_row || own.filled().next().is_some() || !is_beside();
        let (heading, role) = match own.map(|at| found[at]) {
            Ok(own) if is_own(own) => (own.heading.text.clone(), own.role),
            _ if table.is_some() => (String::new(), Role::LeftOut(frame::ANOTHER_TABLE)),
            _ => (String::new(), Role::Undecided),
        };
        LineRole { is_row, number, heading, role }
    };
    let rows = (0..whole.height()).map(|row| line(true, whole.number(row))).collect();
    let columns = (1..=whole.width()).map(|number| line(false, number)).collect();
    RoleTable { grid: whole, rows, columns, rows_are }
}
