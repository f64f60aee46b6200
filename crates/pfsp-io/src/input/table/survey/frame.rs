//! Which rows are titles, the header, the body and notes.

use std::ops::Range;

use super::header::Header;
use crate::input::account::Account;
use crate::input::grid::Grid;
use crate::input::table::cell::Cell;
use crate::input::table::heading::unit_in_title;
use crate::input::table::line::{Line, Role};
use crate::input::units::Unit;
use crate::text::quoted;
use crate::{Error, Reader};

pub(super) struct Frame {
    /// Those of the body. They have no headings yet.
    pub(super) rows: Vec<Line>,
    pub(super) columns: Vec<Line>,
    pub(super) title_unit: Option<Unit>,
}

/// Where a grid has its numbers.
pub(super) struct Numbers<'a> {
    pub(super) grid: &'a Grid,
    /// The rows that have about as many numbers as most.
    pub(super) full: Vec<usize>,
    /// The columns in which most full rows have a number.
    pub(super) columns: Vec<usize>,
}

pub(super) fn find(grid: &Grid, options: &Reader, account: &mut Account) -> Result<Frame, Error> {
    let numbers = Numbers::of(grid).ok_or_else(|| no_times(grid))?;
    let header = Header::find(&numbers, options)?;
    let body = numbers.body(header.as_ref()).ok_or_else(|| no_times(grid))?;
    let top = header.as_ref().map_or(body.start..body.start, Header::rows);
    let skipped = [
        ("above the table", 0..top.start),
        ("under the header", top.end..body.start),
        ("below the table", body.end..grid.height()),
    ];
    for (place, rows) in skipped {
        for row in rows {
            let numbers = if grid.numeric_cells(row) > 0 { ", with numbers" } else { "" };
            account.leave_out(grid.place(row), &format!("{place}{numbers}"));
        }
    }
    let mut is_apart = false;
    let line = |row: usize| {
        is_apart |= row > body.start && !grid.follows_directly(row);
        let repeats = header.as_ref().is_some_and(|header| header.is_repeated_by(row));
        let role = if repeats { Role::Unused("the header again") } else { Role::Times };
        Line { role, is_apart, ..Line::new(true, row, Default::default()) }
    };
    let around = (0..top.start).chain(body.end..grid.height());
    let corner = top.clone().flat_map(|row| grid.filled(row).take(1));
    let mut titles = around.flat_map(|row| grid.filled(row).take(3)).chain(corner);
    Ok(Frame {
        rows: body.clone().map(line).collect(),
        columns: Header::columns(header.as_ref(), grid, body.start),
        title_unit: titles.find_map(|(_, title)| unit_in_title(title)),
    })
}

fn no_times(grid: &Grid) -> Error {
    let Some(last) = grid.height().checked_sub(1) else { return Error::invalid("it is empty.") };
    let value = quoted(grid.text(last, grid.length(last) - 1));
    let message = format!(
        "found no times, only text such as {value}. Write times as plain numbers or as 1:30."
    );
    Error::invalid(message).at(grid.place(last))
}

impl<'a> Numbers<'a> {
    fn of(grid: &'a Grid) -> Option<Self> {
        let counts = (0..grid.height()).map(|row| grid.numeric_cells(row));
        let mut counts: Vec<usize> = counts.filter(|&count| count > 0).collect();
        counts.sort_unstable();
        let typical = *counts.get(counts.len() / 2)?;
        let is_full = |&row: &usize| 2 * grid.numeric_cells(row) > typical && !is_prose(grid, row);
        let full: Vec<usize> = (0..grid.height()).filter(is_full).collect();
        let is_numeric = |&column: &usize| {
            2 * full.iter().filter(|&&row| grid.is_numeric(row, column)).count() >= full.len()
        };
        let columns = (0..grid.width()).filter(is_numeric).collect();
        (!full.is_empty()).then_some(Self { grid, full, columns })
    }

    fn has_times(&self, row: usize) -> bool {
        self.columns.iter().any(|&column| self.grid.is_numeric(row, column))
            && !is_prose(self.grid, row)
    }

    /// A row with "n/a" for every time is still a job, and must lead to an error.
    fn is_filled(&self, row: usize) -> bool {
        let grid = self.grid;
        !grid.spaced
            && grid.length(row) > 1
            && self.columns.iter().all(|&column| !grid.text(row, column).is_empty())
            && grid.text(row, 0).contains(char::is_alphanumeric)
    }

    fn body(&self, header: Option<&Header<'_>>) -> Option<Range<usize>> {
        let grid = self.grid;
        let is_job = |row: usize| self.has_times(row) || self.is_filled(row);
        let start = match header {
            Some(header) => {
                let first = (header.rows().end..grid.height()).find(|&row| is_job(row))?;
                // The first group's heading is part of the body, as the others are.
                let above = first - 1;
                let is_label = grid.filled(above).count() == 1 && !grid.spaced;
                if above >= header.rows().end && is_label { above } else { first }
            }
            None => (0..grid.height()).find(|&row| {
                self.has_times(row) && (grid.numeric_cells(row) > 1 || row >= self.full[0])
            })?,
        };
        // After a gap, other headings begin another table.
        let begins_table = |&row: &usize| {
            header.is_some_and(|header| !header.is_repeated_by(row))
                && !grid.follows_directly(row)
                && (row..grid.height().min(row + 2)).any(|row| self.heads_numbers(row, header))
        };
        let limit = (start + 1..grid.height()).find(begins_table).unwrap_or(grid.height());
        let last = self.full.iter().copied().rfind(|&row| row < limit).unwrap_or(start).max(start);
        // Past the last full row, a gap or a line of prose ends the table, and notes follow.
        let goes_on = |row: usize| grid.follows_directly(row) && is_job(row);
        Some(start..(last + 1..limit).find(|&row| !goes_on(row)).unwrap_or(limit))
    }

    /// Whether a row has only words, and some of them above the next row's numbers.
    fn heads_numbers(&self, row: usize, header: Option<&Header<'_>>) -> bool {
        let grid = self.grid;
        let is_heading = |&(column, _): &(usize, &str)| {
            let cell = Cell { grid, row, column };
            !cell.is_blank() && !cell.text().starts_with('#') && grid.is_numeric(row + 1, column)
        };
        !grid.spaced
            && grid.numeric_cells(row) == 0
            && !header.is_some_and(|header| header.is_repeated_by(row))
            && grid.filled(row).count() > 1
            && grid.filled(row).skip(1).any(|cell| is_heading(&cell))
    }
}

/// Split at spaces, a title such as "Plan for week 12" has a number in it too.
fn is_prose(grid: &Grid, row: usize) -> bool {
    grid.spaced && 2 * grid.numeric_cells(row) < grid.length(row)
}
