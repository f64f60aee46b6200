//! Which columns are text or ids, and which of them names the rows.

use std::collections::HashSet;

use super::Survey;
use super::fields::{has_meaning, may_not_be_times};
use crate::Error;
use crate::input::benchmark::counts_up;
use crate::input::table::heading::Heading;
use crate::input::table::line::Role;
use crate::input::table::words::{self, ARTICLE, ID, MACHINE, REMARK, heads_ids, surely_heads_ids};
use crate::input::units::Worded;
use crate::text::folded;

/// From this many rows on, times do not count 1, 2, 3… by chance.
const SURELY_COUNTING: usize = 5;
/// From this many rows on, times that only ever rise are suspect.
const SUSPECT_RISING: usize = 7;

/// What a field's cells are.
pub(super) struct Census {
    pub(super) filled: usize,
    pub(super) numbers: usize,
}

impl Survey<'_, '_> {
    pub(super) fn census(&self, field: usize) -> Census {
        let cells = self.cells(field).filter(|cell| !cell.is_blank());
        let (filled, numbers) =
            (cells.clone().count(), cells.clone().filter(|cell| cell.is_numeric()));
        // Formulas that all failed are still times, and a note such as "2h late" is none.
        let all_failed = cells
            .clone()
            .all(|cell| cell.text().starts_with('#') && cell.text().contains(char::is_alphabetic));
        let is_remark = 2 * numbers.clone().count() < filled
            && numbers.clone().all(|cell| Worded::split(cell.text()).is_some());
        Census {
            filled,
            numbers: if all_failed {
                filled
            } else if is_remark {
                0
            } else {
                numbers.count()
            },
        }
    }

    pub(super) fn find_names(&mut self) -> Result<(), Error> {
        let (mut candidates, mut is_leading, mut is_past_gap) = (Vec::new(), true, false);
        let rows = self.jobs().len();
        for field in 0..self.fields.len() {
            if !self.fields[field].is_open() {
                is_leading &= self.fields[field].role != Role::Times;
                continue;
            }
            let Census { filled, numbers } = self.census(field);
            let (heading, has_names) =
                (self.fields[field].name(), !candidates.is_empty() || self.options.names.is_some());
            let is_text =
                2 * numbers < filled || (!has_names && 2 * numbers == filled && !self.has_header);
            let role = if filled == 0 {
                is_past_gap |= !is_leading && heading.is_empty();
                Role::Unused("empty")
            } else if REMARK.is_in(heading) {
                Role::Text
            } else if (is_leading && (is_text || self.holds_ids(field, has_names)?))
                || (!is_leading && surely_heads_ids(heading))
            {
                candidates.extend((2 * filled > rows || heads_ids(heading)).then_some(field));
                Role::Text
            } else if numbers == 0
                || self.is_jotting(field, numbers, is_past_gap)?
                || (ARTICLE.is_all_of(heading, &[ID])
                    && !self.fields[field].heading.says_only_time()
                    && self.has_long_numbers(field))
            {
                Role::Text
            } else {
                is_leading &= has_meaning(heading);
                Role::Times
            };
            (self.fields[field].role, self.fields[field].is_apart) = (role, is_past_gap);
        }
        self.choose_names(&candidates);
        Ok(())
    }

    /// Prefers a column that tells all rows apart, and of those one that is headed as ids are.
    fn choose_names(&mut self, candidates: &[usize]) {
        let is_unique = |field: usize| {
            let texts = self.cells(field).map(|cell| cell.text());
            let mut seen = HashSet::new();
            texts
                .filter(|text| !text.is_empty() && !words::is_total(text))
                .all(|text| seen.insert(text))
        };
        let rank = |&&field: &&usize| {
            let heading = self.fields[field].name();
            (
                !has_meaning(heading) && !self.holds_dates(field),
                is_unique(field),
                heads_ids(heading),
            )
        };
        let best = candidates.iter().rev().max_by_key(rank).copied();
        let is_date =
            |field: usize| has_meaning(self.fields[field].name()) && self.holds_dates(field);
        let Some(names) = self.field_with(Role::Names).or(best.filter(|&field| !is_date(field)))
        else {
            return;
        };
        self.fields[names].role = Role::Names;

        let grid = self.grid;
        let mut seen = HashSet::new();
        let mut repeated = HashSet::new();
        for record in &mut self.records {
            // A total or a group's heading may have its label in another column.
            let own = Some(grid.text(record.index, names)).filter(|text| !text.is_empty());
            let other = grid.filled(record.index).next().filter(|&(column, text)| {
                !grid.is_numeric(record.index, column)
                    && (words::is_total(text) || grid.filled(record.index).count() == 1)
            });
            let label = own.or(other.map(|(_, text)| text)).unwrap_or_default();
            record.heading = Heading::new(label);
            if !seen.insert(folded(label)) {
                repeated.insert(folded(label));
            }
        }
        for record in &mut self.records {
            record.is_unique = !repeated.contains(&folded(&record.heading.text));
        }
    }

    fn has_long_numbers(&self, field: usize) -> bool {
        self.cells(field).all(|cell| cell.is_blank() || cell.text().len() >= 4)
    }

    /// Whether a few numbers stand beside the table, under no heading.
    fn is_jotting(&self, field: usize, numbers: usize, is_past_gap: bool) -> Result<bool, Error> {
        let is_unnamed = self.fields[field].heading.text.is_empty();
        if let Some(long) = self.cells(field).find(|cell| !cell.text().is_empty())
            && is_unnamed
            && self.has_header
            && self.grid.spaced
        {
            let message = "the line has more values than the header has names.";
            return Err(Error::invalid(message).at(self.grid.place(long.row)));
        }
        Ok(is_past_gap && is_unnamed && 2 * numbers <= self.jobs().len())
    }

    /// Whether a column of numbers before all times holds ids.
    fn holds_ids(&self, field: usize, has_names: bool) -> Result<bool, Error> {
        let heading = self.fields[field].name();
        if let (Some(given), false) = (self.options.ids, has_names) {
            return Ok(given);
        }
        let has_numbers = |field: usize| self.cells(field).any(|cell| cell.is_numeric());
        let has_units =
            |field: usize| self.cells(field).any(|cell| Worded::split(cell.text()).is_some());
        if !(field + 1..self.fields.len()).any(has_numbers) {
            return Ok(false);
        }
        let is_stage = has_names && MACHINE.is_all_of(heading, &[]) && !words::STEP.is_in(heading);
        if (heads_ids(heading) && !is_stage)
            || (self.has_header && heading.is_empty())
            // Names such as "3m" and "5h".
            || (field == 0 && has_units(0) && !(1..self.fields.len()).any(has_units) && !self.has_header)
        {
            return Ok(true);
        }
        let stem = |offset: usize| words::stem(self.fields.get(field + offset)?.name());
        if has_names
            || has_meaning(heading)
            || MACHINE.begins(heading)
            || (stem(0).is_some() && stem(0) == stem(1))
        {
            return Ok(false);
        }
        // A totals row has no id, or a word for one.
        let cells = self.cells(field).filter(|cell| cell.is_numeric()).map(|cell| cell.text());
        let (count, counting) = (cells.clone().count(), counts_up(cells.clone()));
        let odd_one_out = stem(0).is_none() && stem(1).is_some() && stem(1) == stem(2);
        if counting && (count >= SURELY_COUNTING || odd_one_out) {
            return Ok(true);
        }
        let values: Vec<u64> = cells.filter_map(|cell| cell.parse().ok()).collect();
        let mut sorted = values.clone();
        sorted.sort_unstable();
        let consecutive = sorted.windows(2).all(|pair| pair[1] - pair[0] == 1);
        let rises = |values: &[u64]| values.is_sorted_by(|one, other| one < other);
        let suspect = values.len() == count
            && ((consecutive && count >= if counting { 3 } else { SURELY_COUNTING })
                || (count >= SUSPECT_RISING && !self.has_header && rises(&values))
                || (odd_one_out && !may_not_be_times(heading) && rises(&sorted)));
        if suspect && self.stated_machines.is_empty() {
            let title = self.fields[field].title(self.grid);
            return Err(Error::ambiguous(format_args!(
                "{title} may hold ids or times. Say which with --ids yes or --ids no."
            )));
        }
        Ok(suspect)
    }
}
