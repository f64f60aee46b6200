//! Rows and columns that sum up the others.

use super::super::same_name;
use super::{Table, words};
use crate::Error;
use crate::number::Amount;

/// With this many different sums all right, an unlabelled total is no coincidence.
const CONVINCING_SUMS: usize = 3;

impl Table<'_> {
    pub(super) fn drop_totals(&mut self) -> Result<(), Error> {
        if self.options.totals == Some(false) {
            return Ok(());
        }
        let is_kept = |label: &str| self.options.keep.iter().any(|name| same_name(name, label));
        let (summaries, body): (Vec<usize>, Vec<usize>) = self
            .body
            .iter()
            .partition(|&&row| words::is_summary(self.label(row)) && !is_kept(self.label(row)));
        if !body.is_empty() {
            self.body = body;
            for row in summaries {
                self.notes.push(format!("{} left out as a summary", self.grid.place(row)));
            }
        }
        self.drop_total_column()?;
        self.drop_total_row()
    }

    pub(super) fn is_sum_of(&self, parts: &[usize], total: usize) -> bool {
        self.column_sums(parts, total).is_some()
    }

    fn column_sums(&self, parts: &[usize], total: usize) -> Option<usize> {
        let line = |&row: &usize| {
            self.matching_sum(parts.iter().map(|&column| (row, column)), (row, total))
        };
        count_different(self.body.iter().map(line))
    }

    fn drop_total_column(&mut self) -> Result<(), Error> {
        let labelled = self
            .times
            .iter()
            .position(|&column| words::is_total(self.headings[column]) && !self.is_kept(column));
        let index = labelled.unwrap_or(self.times.len() - 1);
        let mut parts = self.times.clone();
        let total = parts.remove(index);
        if parts.is_empty() || self.is_kept(total) {
            return Ok(());
        }
        let heading = self.headings[total];
        let place = format!("column {}", self.column_name(total));
        let is_total = match self.column_sums(&parts, total) {
            _ if labelled.is_some()
                && (words::is_summary(heading) || self.options.totals.is_some()) =>
            {
                true
            }
            Some(_) if labelled.is_some() => true,
            None if labelled.is_some() => {
                return Err(self.ask_about_column(
                    total,
                    "is called a total, but is not the sum of the others",
                ));
            }
            Some(sums) if parts.len() > 1 && !words::names_machine(heading) => {
                self.judge_sums(sums, heading, &place)?
            }
            _ => false,
        };
        if is_total {
            self.notes.push(format!("{place} left out as totals"));
            self.times = parts;
        }
        Ok(())
    }

    fn drop_total_row(&mut self) -> Result<(), Error> {
        let Some((&total, parts @ [_, _, ..])) = self.body.split_last() else { return Ok(()) };
        let line = |&column: &usize| {
            self.matching_sum(parts.iter().map(|&row| (row, column)), (total, column))
        };
        let Some(sums) = count_different(self.times.iter().map(line)) else { return Ok(()) };
        let (label, place) = (self.label(total), self.grid.place(total));
        let is_labelled_apart = self.ids.is_some() && (label.is_empty() || words::is_total(label));
        if is_labelled_apart
            || (!words::names_job(label) && self.judge_sums(sums, label, &place)?)
        {
            self.notes.push(format!("{place} left out as totals"));
            self.body.pop();
        }
        Ok(())
    }

    /// Whether a line that equals the sum of the others, but is not called a total, is one.
    fn judge_sums(&self, different_sums: usize, label: &str, place: &str) -> Result<bool, Error> {
        if self.options.totals.is_some() || (label.is_empty() && different_sums >= CONVINCING_SUMS)
        {
            return Ok(true);
        }
        if different_sums < 2 {
            return Ok(false);
        }
        let message = "it is the sum of the others, so it may hold totals. Say whether it does with --totals yes or --totals no.";
        Err(Error::ambiguous(message).at(place))
    }

    /// The value of `total`, in billionths, if it is the sum of `parts`.
    fn matching_sum(
        &self,
        parts: impl Iterator<Item = (usize, usize)>,
        total: (usize, usize),
    ) -> Option<u128> {
        let value = |(row, column)| {
            let amount = if self.grid.text(row, column).is_empty() {
                Amount::ZERO
            } else {
                self.amount(row, column).ok()?
            };
            let seconds =
                amount.ticks(pfsp_core::TimeUnit::SECONDS).filter(|_| amount.is_duration());
            Some(
                u128::from(seconds.unwrap_or(amount.digits))
                    * 10_u128.pow(9 - amount.unit.places()),
            )
        };
        let total = value(total)?;
        (parts.map(value).sum::<Option<u128>>()? == total).then_some(total)
    }
}

/// How many different sums there are; `None` if one does not match.
fn count_different(sums: impl Iterator<Item = Option<u128>>) -> Option<usize> {
    sums.collect::<Option<std::collections::BTreeSet<_>>>().map(|sums| sums.len())
}
