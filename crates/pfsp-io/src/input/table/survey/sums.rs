//! Records and fields that are the sum of others.

use std::collections::BTreeSet;

use super::{SAMPLE, Survey};
use crate::Error;
use crate::input::rounding::{TYPED_PLACES, places_of};
use crate::input::table::cell::{Form, Measure};
use crate::input::table::line::{Line, Role};
use crate::input::table::words::{self, JOB, MACHINE, TOTAL};
use crate::input::units::Unit;

/// With this many different sums all right, an unlabelled total is no coincidence.
const CONVINCING_SUMS: usize = 3;
/// A record's sums are checked on this many machines.
pub(super) const CHECKED_MACHINES: usize = 12;
/// A total may be in hours where the times are in minutes, and so on.
const OTHER_UNITS: [f64; 4] = [60.0, 1.0 / 60.0, 3600.0, 1.0 / 3600.0];

/// How many different sums there are; `None` if one is off by more than `slack`.
fn matching(pairs: impl Iterator<Item = (Option<f64>, Option<f64>)>, slack: f64) -> Option<usize> {
    let check = |(sum, total): (Option<f64>, Option<f64>)| {
        let (sum, total) = (sum?, total?);
        ((sum - total).abs() <= slack + 1e-9 * total).then_some(total.to_bits())
    };
    pairs.map(check).collect::<Option<BTreeSet<u64>>>().map(|sums| sums.len())
}

fn form_of(measures: &[Measure]) -> Form {
    measures.iter().find(|it| it.value > 0.0).map_or(Form::Plain, |it| it.form)
}

/// By how many seconds computed values may be off, if they were rounded to the decimals that they
/// show. Whole numbers may be off by `of_whole` of their unit.
pub(super) fn rounding_slack(computed: &[Measure], of_whole: f64) -> f64 {
    let places = computed.iter().map(|it| places_of(it.value)).max().filter(|&places| places > 0);
    let value =
        places.map_or(of_whole, |places| 0.5 / 10_f64.powi(places.min(TYPED_PLACES) as i32));
    Measure { value, form: form_of(computed) }.seconds(Unit::Minutes)
}

impl Survey<'_, '_> {
    pub(super) fn find_total_records(&mut self) -> Result<(), Error> {
        let fields: Vec<usize> = self.machines().into_iter().take(CHECKED_MACHINES).collect();
        let row = |record| fields.iter().map(|&field| self.size(record, field)).collect::<Vec<_>>();
        let sizes: Vec<Vec<Option<f64>>> = (0..self.records.len()).map(row).collect();
        let (all, has_names) = (self.jobs(), self.records.iter().any(|it| !it.name().is_empty()));
        let (mut jobs, mut group_start, mut unsure) = (Vec::new(), 0, Vec::new());
        for record in 0..self.records.len() {
            let line = &self.records[record];
            if line.role == Role::GroupHeading {
                group_start = jobs.len();
            }
            if !line.is_open() {
                jobs.extend((line.role == Role::Times).then_some(record));
                continue;
            }
            let sums = |parts: &[usize]| {
                let given =
                    (0..fields.len()).filter(|&at| !self.cell(record, fields[at]).is_blank());
                let pair = |at: usize| {
                    (parts.iter().map(|&part| sizes[part][at]).sum(), sizes[record][at])
                };
                matching(given.clone().map(pair), 0.0).filter(|_| 2 * given.count() >= fields.len())
            };
            let label = line.name();
            let is_total = if words::is_total(label) {
                // A group's total stands below it or above it, and may count hidden rows.
                let above: Vec<usize> = (0..record)
                    .filter(|&at| {
                        jobs.contains(&at) || self.records[at].role == Role::Unused("hidden")
                    })
                    .collect();
                let below = all.iter().copied().filter(|&at| at > record);
                let below: Vec<usize> =
                    below.take_while(|&at| !words::is_total(self.records[at].name())).collect();
                let ends_in_sum = |run: &[usize]| {
                    (0..run.len())
                        .rev()
                        .take(SAMPLE)
                        .chain([0])
                        .any(|from| sums(&run[from..]).is_some())
                };
                (words::sums_up(label, TOTAL) && all.len() > 1)
                    || ends_in_sum(&jobs)
                    || ends_in_sum(&above)
                    || sums(&below).is_some()
            } else {
                let runs = [&jobs[group_start..], &jobs[..]];
                let different = runs.iter().filter(|run| run.len() > 1).find_map(|run| sums(run));
                match (different, all.last() == Some(&record)) {
                    (None, _) => false,
                    _ if has_names && label.is_empty() => true,
                    _ if JOB.begins(label) => false,
                    (Some(different), true) if group_start == 0 => {
                        self.judge_sums(different, line)?
                    }
                    (Some(different), _) => {
                        let is_total = has_names
                            && different >= CONVINCING_SUMS - usize::from(group_start > 0);
                        unsure.extend(is_total.then_some(record));
                        is_total
                    }
                }
            };
            if is_total {
                (self.records[record].role, group_start) = (Role::Total, jobs.len());
            } else {
                jobs.push(record);
            }
        }
        // One such row may be a double order. Several, or groups, are a pattern.
        let in_groups = self
            .records
            .iter()
            .filter(|it| matches!(it.role, Role::Total | Role::GroupHeading))
            .count()
            > 1;
        if let (&[lone], false, None) = (&unsure[..], in_groups, self.options.totals) {
            self.records[lone].role = Role::Times;
            let doubt = self.doubt(&self.records[lone], "is the sum of the rows above it");
            self.account.warn(doubt);
        }
        for record in self.jobs() {
            if self.records[record].is_open()
                && TOTAL.ends(self.records[record].name())
                && words::is_total(self.records[record].name())
            {
                let doubt = self.doubt(
                    &self.records[record],
                    "is called a total, though it is not the sum of others",
                );
                self.account.warn(doubt);
            }
        }
        Ok(())
    }

    pub(super) fn find_total_fields(&mut self) -> Result<(), Error> {
        if self.options.totals == Some(false) {
            return Ok(());
        }
        let is_labelled = |line: &Line| line.is_open() && words::is_total(line.name());
        let (labelled, others): (Vec<usize>, Vec<usize>) =
            self.machines().into_iter().partition(|&field| is_labelled(&self.fields[field]));
        for total in labelled.into_iter().filter(|_| !others.is_empty()) {
            let (before, after) = others.split_at(others.partition_point(|&field| field < total));
            let mut runs = (0..before.len()).map(|from| &before[from..]).chain([after, &others]);
            let line = &self.fields[total];
            if !words::sums_up(line.name(), TOTAL)
                && self.options.totals.is_none()
                && !runs.any(|run| self.field_sums(run, total).is_some())
            {
                return Err(self.ask(line, "is called a total, but is not the sum of the others"));
            }
            self.fields[total].role = Role::Total;
        }
        let machines = self.machines();
        let ends = machines.split_last().into_iter().chain(machines.split_first());
        for ((&total, parts), is_last) in
            ends.zip([true, false]).filter(|((_, parts), _)| parts.len() > 1)
        {
            let line = &self.fields[total];
            let is_total = match self.field_sums(parts, total) {
                _ if !line.is_open() || MACHINE.begins(line.name()) => false,
                Some((different, is_converted))
                    if is_converted || line.heading.says_only_time() =>
                {
                    different >= CONVINCING_SUMS - usize::from(line.heading.says_only_time())
                }
                Some((different, _)) if is_last || different >= CONVINCING_SUMS => {
                    self.judge_sums(different, line)?
                }
                _ => false,
            };
            if is_total {
                self.fields[total].role = Role::Total;
                break;
            }
        }
        Ok(())
    }

    /// If a field is the sum of `parts`, with or without their set-ups: how many different sums it
    /// has, and whether it is in another unit.
    fn field_sums(&self, parts: &[usize], total: usize) -> Option<(usize, bool)> {
        let jobs: Vec<usize> = self.jobs().into_iter().take(SAMPLE).collect();
        let totals: Vec<Measure> =
            jobs.iter().map(|&job| self.measure(job, total)).collect::<Option<_>>()?;
        let (slack, form) = (rounding_slack(&totals, 0.0), form_of(&totals));
        let is_own = |role: Role| matches!(role, Role::Setup(owner) if parts.contains(&owner));
        let setups = (0..self.fields.len()).filter(|&field| is_own(self.fields[field].role));
        let with_setups: Vec<usize> = parts.iter().copied().chain(setups).collect();
        let try_unit = |parts: &[usize], factor: f64| {
            let pair = |(&job, total): (&usize, &Measure)| {
                let sum: Option<f64> = parts.iter().map(|&field| self.size(job, field)).sum();
                (sum.map(|sum| sum * factor), Some(total.seconds(Unit::Minutes)))
            };
            let is_converted = factor != 1.0 || form != Form::Plain;
            let sums = matching(
                jobs.iter().zip(&totals).map(pair),
                if is_converted { slack } else { 0.0 },
            );
            Some((sums?, factor != 1.0))
        };
        let mut factors = [1.0].into_iter().chain(OTHER_UNITS);
        factors
            .find_map(|factor| try_unit(parts, factor).or_else(|| try_unit(&with_setups, factor)))
    }

    /// Whether a line that equals the sum of the others, but is not called a total, is one.
    fn judge_sums(&self, different_sums: usize, line: &Line) -> Result<bool, Error> {
        let is_unnamed = line.name().is_empty()
            && (different_sums >= CONVINCING_SUMS || (self.has_header && !line.is_row));
        if self.options.totals.is_some() || is_unnamed {
            return Ok(true);
        }
        if different_sums < 2 {
            return Ok(false);
        }
        let message = "it is the sum of the others, so it may hold totals. Say whether it does with --totals yes or --totals no.";
        Err(Error::ambiguous(message).at(line.title(self.grid)))
    }
}
