//! A column as a way to group the rows.

use std::collections::HashSet;

use pfsp_core::{MAX_JOBS, MAX_MACHINES};
use pfsp_text::internal::grid::MOST_LIST_ROWS;
use pfsp_text::internal::units::looks_like_time;
use pfsp_text::internal::{Grid, counting_step, numbered};

use crate::language::words::stem;
use crate::model::TableLine;

/// Only so many columns from the left are tried.
pub(super) const MOST_KEYS: usize = 24;

#[derive(Clone)]
pub(super) struct Key<'a> {
    pub(super) field: usize,
    /// Its different values, in the order of their first rows.
    pub(super) names: Vec<&'a str>,
    /// By row, the place of its value among them.
    pub(super) ids: Vec<u32>,
    pub(super) is_text: bool,
}

/// What makes a table a list of operations.
pub(crate) struct List<'a> {
    /// The rows that are operations.
    pub(super) rows: Vec<usize>,
    pub(super) job: Key<'a>,
    pub(super) machine: Key<'a>,
    /// The column that numbers each job's operations.
    pub(super) step: Option<usize>,
}

impl List<'_> {
    pub(super) fn is_key(&self, field: &TableLine) -> bool {
        [Some(self.job.field), Some(self.machine.field), self.step].contains(&Some(field.index))
    }

    /// The row, the job and the machine of each operation.
    pub(super) fn operations(&self) -> impl Iterator<Item = (usize, usize, usize)> {
        (0..self.rows.len())
            .map(|at| (self.rows[at], self.job.ids[at] as usize, self.machine.ids[at] as usize))
    }
}

impl<'a> Key<'a> {
    pub(super) fn new(field: usize, texts: impl Iterator<Item = &'a str>) -> Self {
        let (names, ids) = numbered(texts);
        let is_text = names.iter().any(|name| !looks_like_time(name));
        Self { field, names, ids, is_text }
    }

    pub(super) fn repeats(&self) -> bool {
        self.names.len() < self.ids.len()
    }

    pub(super) fn different_pairs(&self, other: &Self) -> usize {
        self.ids.iter().zip(&other.ids).collect::<HashSet<_>>().len()
    }

    /// Whether the two together tell all rows apart.
    pub(super) fn tells_apart(&self, other: &Self) -> bool {
        self.different_pairs(other) == self.ids.len()
    }

    /// Whether each value of `other` always has the same value here.
    pub(super) fn follows(&self, other: &Self) -> bool {
        self.different_pairs(other) == other.names.len()
    }

    /// Whether the rows are all pairs of the two, once each. Among names, some may be missing.
    pub(super) fn crosses(&self, other: &Self) -> bool {
        let (rows, all) = (self.ids.len(), self.names.len() * other.names.len());
        let is_dense =
            all == rows || (self.is_text && other.is_text && all > rows && 3 * rows >= 2 * all);
        self.repeats() && other.repeats() && is_dense && self.tells_apart(other)
    }

    /// Whether its values are long numbers of one length, as those of work centres are.
    pub(super) fn has_codes(&self) -> bool {
        let length = self.names.first().map_or(0, |name| name.len());
        let are_alike = length > 3 && self.names.iter().all(|name| name.len() == length);
        !self.is_text && are_alike && !self.counts()
    }

    /// Whether its values are numbers, or names such as `S1` and `S2`.
    pub(super) fn is_numbered(&self) -> bool {
        self.names.iter().all(|name| stem(name).is_some() && stem(name) == stem(self.names[0]))
    }

    /// Whether its values are 1, 2, 3… or 10, 20, 30…, in any order.
    pub(super) fn counts(&self) -> bool {
        let values: Option<Vec<f64>> =
            self.names.iter().map(|name| Some(name.parse::<u64>().ok()? as f64)).collect();
        let mut values = values.unwrap_or_default();
        values.sort_by(f64::total_cmp);
        counting_step(&values).is_some()
    }
}

/// Whether the first rows of a long text show the pattern, so that it is worth reading on.
pub fn may_list_operations(grid: &Grid) -> bool {
    let key = |column| {
        Key::new(column, filled_down((0..grid.height()).map(|row| grid.text(row, column))))
    };
    let keys: Vec<Key> = (0..grid.width().min(MOST_KEYS)).map(key).collect();
    let has_text = (0..grid.height()).any(|row| grid.numeric_cells(row) < grid.filled(row).count());
    let is_pair = |job: &Key, machine: &Key| {
        // A title and a header add values of their own.
        let (jobs, machines) = (job.names.len().saturating_sub(10), machine.names.len());
        let fits =
            jobs <= MAX_JOBS && machines <= MAX_MACHINES && jobs * machines <= MOST_LIST_ROWS;
        fits && 100 * job.different_pairs(machine) >= 99 * grid.height()
    };
    (has_text || keys.len() == 3)
        && keys.iter().any(|job| keys.iter().any(|machine| is_pair(job, machine)))
}

/// An empty cell means "as above", as in a pivot table.
pub(super) fn filled_down<'a>(
    texts: impl Iterator<Item = &'a str>,
) -> impl Iterator<Item = &'a str> {
    texts.scan("", |above, text| {
        *above = if text.is_empty() { above } else { text };
        Some(*above)
    })
}
