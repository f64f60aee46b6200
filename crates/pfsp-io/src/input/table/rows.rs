//! Which rows are titles, the header, times and notes.

use std::ops::Range;

use super::super::benchmark::counts_up;
use super::super::grid::Addressing;
use super::super::same_name;
use super::{Table, words};
use crate::Error;
use crate::text::quoted;

impl Table<'_> {
    pub(super) fn find_rows(&mut self) -> Result<(), Error> {
        let grid = self.grid;
        let counts: Vec<usize> = (0..grid.height()).map(|row| grid.numeric_cells(row)).collect();
        let mut sorted: Vec<usize> = counts.iter().copied().filter(|&count| count > 0).collect();
        sorted.sort_unstable();
        let typical = *sorted.get(sorted.len() / 2).ok_or_else(|| self.no_times())?;
        let is_full =
            |row: &usize| 2 * counts[*row] > typical && !self.is_prose(*row, counts[*row]);
        let full: Vec<usize> = (0..grid.height()).filter(is_full).collect();
        let (Some(&first), Some(&last)) = (full.first(), full.last()) else {
            return Err(self.no_times());
        };
        // The columns in which most full rows have a number.
        let is_numeric = |&column: &usize| {
            2 * full.iter().filter(|&&row| grid.is_numeric(row, column)).count() >= full.len()
        };
        let numeric: Vec<usize> = (0..grid.width()).filter(is_numeric).collect();
        let has_times = |row: &usize| {
            numeric.iter().any(|&column| grid.is_numeric(*row, column))
                && !self.is_prose(*row, counts[*row])
        };

        let header = match self.text_header(first, &numeric) {
            None if self.is_numeric_header(first, &numeric)? => Some(first),
            header => header,
        };
        // A row with "n/a" for every time is still a job, and must lead to an error.
        let is_filled = |row: &usize| {
            let filled = numeric.iter().filter(|&&column| !grid.text(*row, column).is_empty());
            !grid.spaced
                && grid.length(*row) > 1
                && filled.count() == numeric.len()
                && !self.is_units(*row, &numeric)
                && grid.text(*row, 0).contains(char::is_alphanumeric)
        };
        let start = match header {
            Some(header) => {
                (header + 1..grid.height()).find(|row| has_times(row) || is_filled(row))
            }
            None => {
                (0..grid.height()).find(|row| has_times(row) && (counts[*row] > 1 || *row >= first))
            }
        };
        let start = start.ok_or_else(|| self.no_times())?;
        // Past the last full row, a gap or a line of prose ends the table, and notes follow.
        let goes_on =
            |row: &usize| grid.follows_directly(*row) && (has_times(row) || is_filled(row));
        let end = (last + 1..grid.height()).find(|row| !goes_on(row)).unwrap_or(grid.height());

        if let Some(header) = header {
            self.take_headings(header, start);
        }
        self.note_skipped("above the table", 0..header.unwrap_or(start));
        self.note_skipped("under the header", header.map_or(start, |header| header + 1)..start);
        self.note_skipped("below the table", end..grid.height());
        for row in start..end.max(start + 1) {
            let repeats_header = header.is_some_and(|header| {
                (0..grid.width()).all(|column| grid.text(row, column) == grid.text(header, column))
            });
            let label = grid.text(row, 0).trim_end_matches(':');
            if repeats_header
                || (!grid.is_numeric(row, 0)
                    && self.options.ignore.iter().any(|name| same_name(name, label)))
            {
                self.note_skipped("within the table", row..row + 1);
            } else {
                self.body.push(row);
            }
        }
        if self.body.is_empty() { Err(self.no_times()) } else { Ok(()) }
    }

    fn no_times(&self) -> Error {
        let grid = self.grid;
        match grid.height().checked_sub(1) {
            None => Error::invalid("it is empty."),
            Some(last) => {
                let value = quoted(grid.text(last, grid.length(last) - 1));
                Error::invalid(format_args!("found no times, only text such as {value}. Write times as plain numbers or as 1:30.")).at(grid.place(last))
            }
        }
    }

    /// Split at spaces, a title such as "Plan for week 12" has a number in it too.
    fn is_prose(&self, row: usize, numbers: usize) -> bool {
        self.grid.spaced && 2 * numbers < self.grid.length(row)
    }

    fn is_units(&self, row: usize, numeric: &[usize]) -> bool {
        numeric
            .iter()
            .skip(usize::from(numeric.len() > 1))
            .all(|&column| words::is_unit(self.grid.text(row, column)))
    }

    /// Of the rows above the times that name most of their columns: the nearest with a word such as
    /// "Job" first, or else the nearest that is not units.
    fn text_header(&self, first: usize, numeric: &[usize]) -> Option<usize> {
        let grid = self.grid;
        let names_columns = |&row: &usize| {
            let named = numeric.iter().filter(|&&column| {
                !grid.text(row, column).is_empty() && !grid.is_numeric(row, column)
            });
            if grid.spaced
                || grid.length(row) + 1 == grid.length(first)
                    && numeric.len() <= 2
                    && !grid.is_numeric(first, 0)
            {
                [grid.length(first), numeric.len()].contains(&grid.length(row))
                    && grid.numeric_cells(row) == 0
            } else {
                let named = named.count();
                2 * named >= numeric.len()
                    && (named > 1 || numeric.len() == 1 || grid.length(row) > 1)
            }
        };
        let candidates = || (0..first).rev().filter(names_columns);
        let with_corner = candidates()
            .find(|&row| words::heads_ids(grid.text(row, 0)) && grid.length(row) >= numeric.len());
        with_corner
            .or_else(|| candidates().find(|&row| !self.is_units(row, numeric)))
            .or_else(|| candidates().next())
    }

    /// Whether the first row of numbers names the columns, as `Job,1,2,3` does.
    fn is_numeric_header(&self, first: usize, numeric: &[usize]) -> Result<bool, Error> {
        let grid = self.grid;
        if let Some(given) = self.options.header {
            return Ok(given);
        }
        if first + 1 == grid.height() || grid.addressing == Addressing::Items {
            return Ok(false);
        }
        let corner_column =
            (0..grid.width()).find(|&column| !grid.text(first + 1, column).is_empty()).unwrap_or(0);
        let corner = grid.text(first, corner_column);
        let numbers = numeric
            .iter()
            .filter(|&&column| grid.is_numeric(first, column))
            .map(|&column| grid.text(first, column));
        let counts = counts_up(numbers.clone());
        let lacks_corner = grid.spaced && grid.length(first) + 1 == grid.length(first + 1);
        let is_corner = words::heads_ids(corner)
            && corner.chars().count() > 1
            && !words::heads_ids(grid.text(first + 1, corner_column));
        if is_corner || (counts && (corner.is_empty() || corner == "#" || lacks_corner)) {
            return Ok(true);
        }
        let needed = if numbers.clone().next() == Some("0") { 3 } else { 4 };
        if (counts && numbers.count() >= needed)
            || (corner.is_empty() && !grid.is_numeric(first + 1, corner_column))
        {
            let message = "this may be a header of numbers, or the first row of times. Say which with --header yes or --header no.";
            return Err(Error::ambiguous(message).at(grid.place(first)));
        }
        Ok(false)
    }

    fn take_headings(&mut self, header: usize, first: usize) {
        let grid = self.grid;
        // Some programs write no heading above the ids, and no delimiter for it either.
        let has_ids = !grid.is_numeric(first, 0)
            || counts_up((first..grid.height()).map(|row| grid.text(row, 0)));
        let lacks_corner = grid.addressing == Addressing::Lines
            && grid.length(header) + 1 == grid.length(first)
            && !grid.text(header, 0).is_empty()
            && !words::heads_ids(grid.text(header, 0))
            && has_ids
            && grid.is_numeric(first, grid.length(header))
            && (grid.spaced || words::stem(grid.text(header, 0)).is_some());
        for (column, heading) in
            self.headings.iter_mut().skip(usize::from(lacks_corner)).enumerate()
        {
            *heading = grid.text(header, column);
        }
    }

    fn note_skipped(&mut self, place: &str, rows: Range<usize>) {
        if !rows.is_empty() {
            let more = if rows.len() > 1 {
                format!(" and {} more", rows.len() - 1)
            } else {
                String::new()
            };
            self.notes.push(format!("{}{more}, {place}, left out", self.grid.place(rows.start)));
        }
    }
}
