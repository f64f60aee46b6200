//! Which columns are ids, times and notes.

use super::super::benchmark::counts_up;
use super::super::same_name;
use super::{Table, words};
use crate::Error;
use crate::text::quoted;

/// From this many rows on, times do not count 1, 2, 3… by chance.
const SURELY_COUNTING: usize = 5;
/// From this many rows on, times that only ever rise are suspect.
const SUSPECT_RISING: usize = 7;

impl Table<'_> {
    pub(super) fn find_columns(&mut self) -> Result<(), Error> {
        self.check_option_names()?;
        let mut past_gap = false;
        let mut left_out = Vec::new();
        for column in 0..self.grid.width() {
            let heading = self.headings[column];
            let filled = self.cells(column).filter(|cell| !cell.is_empty()).count();
            let numbers =
                self.body.iter().filter(|&&row| self.grid.is_numeric(row, column)).count();
            let leading = self.times.is_empty();
            let is_times = if self.options.ignore.iter().any(|name| self.is_column(name, column)) {
                false
            } else if self.is_kept(column) {
                true
            } else if filled == 0 {
                past_gap = !leading && heading.is_empty();
                if heading.is_empty() {
                    continue;
                }
                false
            } else if words::is_remark(heading) {
                false
            } else if !leading && words::surely_heads_ids(heading) {
                if *self.ids.get_or_insert(column) == column {
                    continue;
                }
                false
            } else if leading
                && (2 * numbers < filled
                    || numbers == 0
                    || (self.ids.is_none() && 2 * numbers == filled && !self.has_header())
                    || self.is_ids(column)?)
            {
                self.check_not_long_form(column)?;
                // Of an order number and a product name, the number identifies the job.
                if self.ids.is_none() && (2 * filled > self.body.len() || words::heads_ids(heading))
                {
                    self.ids = Some(column);
                    continue;
                }
                false
            } else if numbers == 0 {
                self.check_not_long_form(column)?;
                self.has_units(column)
            } else {
                self.holds_times(column, numbers, past_gap)?
            };
            if is_times { self.times.push(column) } else { left_out.push(self.column_name(column)) }
        }
        if !left_out.is_empty() {
            left_out.truncate(20);
            self.notes.push(format!("column {} left out", left_out.join(", ")));
        }
        if self.times.is_empty() {
            return Err(Error::invalid(
                "no column holds times. If one was taken as ids, use --ids no.",
            ));
        }
        Ok(())
    }

    fn check_option_names(&self) -> Result<(), Error> {
        let grid = self.grid;
        let exists = |name: &&String| {
            (0..grid.width()).any(|column| self.is_column(name, column))
                || (0..grid.height())
                    .any(|row| same_name(grid.text(row, 0).trim_end_matches(':'), name))
        };
        let unknown =
            self.options.ignore.iter().chain(&self.options.keep).find(|name| !exists(name));
        unknown.map_or(Ok(()), |name| {
            Err(Error::invalid(format_args!(
                "it has no column {} to ignore or keep.",
                quoted(name)
            )))
        })
    }

    /// A list of operations would otherwise be read as many jobs on one machine.
    fn check_not_long_form(&self, column: usize) -> Result<(), Error> {
        let heading = self.headings[column];
        let follows_jobs = self.ids.is_some_and(|ids| !words::names_machine(self.headings[ids]));
        if follows_jobs && words::names_machine(heading) && words::heads_ids(heading) {
            return Err(Error::invalid(format_args!(
                "column {} suggests a row for each operation. Make it a row for each job and a column for each machine (a pivot table does that), or use --ignore.",
                quoted(heading)
            )));
        }
        Ok(())
    }

    /// Whether a column of text is times such as `5 min`, which must not be dropped as notes.
    fn has_units(&self, column: usize) -> bool {
        self.cells(column).all(|cell| {
            let unit = cell.trim_start_matches(|c: char| c.is_ascii_digit() || ".,".contains(c));
            cell.starts_with('#') || (unit.len() < cell.len() && words::is_unit(unit))
        })
    }

    /// Whether a column with numbers in it belongs to the table, and is not a jotting beside it.
    fn holds_times(&self, column: usize, numbers: usize, past_gap: bool) -> Result<bool, Error> {
        let unnamed = self.has_header() && self.headings[column].is_empty();
        let sparse = 2 * numbers <= self.body.len();
        if past_gap && sparse && (unnamed || !self.has_header()) {
            return Ok(false);
        }
        if unnamed && self.grid.spaced {
            let long =
                self.body.iter().find(|&&row| self.grid.length(row) > column).copied().unwrap_or(0);
            return Err(Error::invalid("the line has more values than the header has names.")
                .at(self.grid.place(long)));
        }
        if (unnamed || past_gap)
            && !self.is_sum_of(&self.times, column)
            && !words::is_total(self.headings[column])
        {
            let row = self
                .body
                .iter()
                .find(|&&row| self.grid.is_numeric(row, column))
                .copied()
                .unwrap_or(0);
            let why = if unnamed {
                "has numbers but no heading"
            } else {
                "has numbers, but stands apart from the table"
            };
            return Err(self.ask_about_column(column, why).at(self.grid.place(row)));
        }
        Ok(true)
    }

    /// Whether a column of numbers before all times holds ids.
    fn is_ids(&self, column: usize) -> Result<bool, Error> {
        let heading = self.headings[column];
        if let (Some(given), None) = (self.options.ids, self.ids) {
            return Ok(given);
        }
        let is_last = (column + 1..self.grid.width())
            .all(|later| !self.body.iter().any(|&row| self.grid.is_numeric(row, later)));
        if is_last {
            return Ok(false);
        }
        if words::heads_ids(heading) || (self.has_header() && heading.is_empty()) {
            return Ok(true);
        }
        let stem = |offset: usize| {
            self.headings.get(column + offset).and_then(|heading| words::stem(heading))
        };
        if self.ids.is_some()
            || words::names_machine(heading)
            || (stem(0).is_some() && stem(0) == stem(1))
        {
            return Ok(false);
        }
        // A totals row has no id, or a word for one.
        let cells = self
            .body
            .iter()
            .filter(|&&row| self.grid.is_numeric(row, column))
            .map(|&row| self.grid.text(row, column));
        let (count, counting) = (cells.clone().count(), counts_up(cells.clone()));
        let odd_one_out = stem(0).is_none() && stem(1).is_some() && stem(1) == stem(2);
        if counting && (count >= SURELY_COUNTING || odd_one_out) {
            return Ok(true);
        }
        let values: Vec<u64> = cells.filter_map(|cell| cell.parse().ok()).collect();
        let mut sorted = values.clone();
        sorted.sort_unstable();
        let consecutive = sorted.windows(2).all(|pair| pair[1] - pair[0] == 1);
        let suspect = values.len() == count
            && ((consecutive && count >= if counting { 3 } else { SURELY_COUNTING })
                || (count >= SUSPECT_RISING
                    && !self.has_header()
                    && values.is_sorted_by(|one, other| one < other))
                || (odd_one_out
                    && !words::may_not_be_a_time(heading)
                    && sorted.is_sorted_by(|one, other| one < other)));
        if suspect {
            let name = self.column_name(column);
            return Err(Error::ambiguous(format_args!(
                "column {name} may hold ids or times. Say which with --ids yes or --ids no."
            )));
        }
        Ok(false)
    }
}
