//! Where a grid has its numbers, and so its body.

use std::ops::Range;

use pfsp_text::internal::Grid;

use crate::model::Cell;

pub(super) struct Numbers<'a> {
    pub(super) grid: &'a Grid,
    /// The rows that have about as many numbers as most.
    pub(super) full: Vec<usize>,
    /// The columns in which most full rows have a number.
    pub(super) columns: Vec<usize>,
}

impl<'a> Numbers<'a> {
    pub(super) fn of(grid: &'a Grid) -> Option<Self> {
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

    /// A job may have its only time on a machine that most jobs skip.
    fn has_rare_time(&self, row: usize) -> bool {
        let grid = self.grid;
        !grid.spaced
            && grid.text(row, 0).contains(char::is_alphanumeric)
            && grid.filled(row).any(|(column, _)| column > 0 && grid.is_numeric(row, column))
    }

    /// A row with "n/a" for every time is still a job, and must lead to an error.
    fn is_filled(&self, row: usize) -> bool {
        let grid = self.grid;
        let has_label = grid.length(row) > 1 && grid.text(row, 0).contains(char::is_alphanumeric);
        !grid.spaced
            && has_label
            && self.columns.iter().all(|&column| !grid.text(row, column).is_empty())
    }

    /// Whether a row is one of the `header`'s, once more.
    pub(super) fn repeats(&self, row: usize, mut header: Range<usize>) -> bool {
        header.any(|own| self.grid.filled(own).eq(self.grid.filled(row)))
    }

    pub(super) fn body(
        &self,
        header: Option<Range<usize>>,
        may_skip: bool,
    ) -> Option<Range<usize>> {
        let grid = self.grid;
        let is_job = |row: usize| {
            self.has_times(row) || self.is_filled(row) || may_skip && self.has_rare_time(row)
        };
        let start = match &header {
            Some(header) => {
                let first = (header.end..grid.height()).find(|&row| is_job(row))?;
                // The first group's heading is part of the body, as the others are.
                let above = first - 1;
                let is_label = grid.filled(above).count() == 1 && !grid.spaced;
                if above >= header.end && is_label { above } else { first }
            }
            None => (0..grid.height()).find(|&row| {
                self.has_times(row) && (grid.numeric_cells(row) > 1 || row >= self.full[0])
            })?,
        };
        // After a gap, other headings begin another table.
        let is_new = |row: usize| header.clone().is_some_and(|header| !self.repeats(row, header));
        let begins_table = |&row: &usize| {
            let mut first_rows = row..grid.height().min(row + 2);
            !grid.follows_directly(row)
                && is_new(row)
                && first_rows.any(|first_row| is_new(first_row) && self.heads_numbers(first_row))
        };
        let limit = (start + 1..grid.height()).find(begins_table).unwrap_or(grid.height());
        let last = self.full.iter().copied().rfind(|&row| row < limit).unwrap_or(start).max(start);
        // Past the last full row, a gap or a line of prose ends the table, and notes follow.
        let goes_on = |row: usize| grid.follows_directly(row) && is_job(row);
        Some(start..(last + 1..limit).find(|&row| !goes_on(row)).unwrap_or(limit))
    }

    /// Whether a row has only words, and some of them above the next row's numbers.
    fn heads_numbers(&self, row: usize) -> bool {
        let grid = self.grid;
        let mut cells = grid.filled(row).skip(1).map(|(column, _)| Cell { grid, row, column });
        let is_heading = |cell: Cell| {
            !cell.is_blank()
                && !cell.text().starts_with('#')
                && grid.is_numeric(row + 1, cell.column)
        };
        !grid.spaced && grid.numeric_cells(row) == 0 && cells.any(is_heading)
    }
}

/// Split at spaces, a title such as "Plan for week 12" has a number in it too.
fn is_prose(grid: &Grid, row: usize) -> bool {
    grid.spaced && 2 * grid.numeric_cells(row) < grid.length(row)
}
