//! Lines whose values follow a rule, as times do not: counters, flags, and what is computed from
//! other lines. [`sums`](super::sums) has the plain totals.

use std::collections::HashSet;
use std::ops::Add;

use super::sums::{CHECKED_MACHINES, rounding_slack};
use super::{SAMPLE, Survey};
use crate::input::table::cell::{Form, Measure, median};
use crate::input::table::line::{Line, Role};
use crate::input::table::words::{self, ACTUAL, ID, JOB, MACHINE, STEP};
use crate::input::units::Unit;
use crate::text::same_name;

/// Fewer values than this follow any rule by chance.
const CONVINCING: usize = 3;
/// The same for counting, which round times do more easily.
const CONVINCING_COUNT: usize = 5;
/// Flags and ranks are at least this much smaller than times.
const SMALLER: f64 = 5.0;
/// A table ends in at most a mean, a least and a greatest value.
const MOST_STATISTICS: usize = 3;

/// The values of a field, or of a record.
struct Values {
    place: usize,
    measures: Vec<Measure>,
    /// In seconds, with plain numbers as minutes.
    sizes: Vec<f64>,
}

impl Values {
    /// `None` if a cell is no time.
    fn new(place: usize, measures: impl Iterator<Item = Option<Measure>>) -> Option<Self> {
        let measures: Vec<Measure> = measures.collect::<Option<_>>()?;
        let sizes = measures.iter().map(|measure| measure.seconds(Unit::Minutes)).collect();
        Some(Self { place, measures, sizes })
    }

    fn plain_numbers(&self) -> Option<Vec<f64>> {
        self.measures.iter().map(|it| (it.form == Form::Plain).then_some(it.value)).collect()
    }

    fn varies(&self) -> bool {
        self.sizes.iter().map(|size| size.to_bits()).collect::<HashSet<_>>().len() >= CONVINCING
    }

    /// Whether they are the `computed` ones. Whole numbers may be off by `of_whole`.
    fn equal(&self, computed: impl Iterator<Item = f64>, of_whole: f64) -> bool {
        let slack = rounding_slack(&self.measures, of_whole);
        self.sizes.iter().zip(computed).all(|(own, it)| (own - it).abs() <= slack + 1e-9 * own)
    }

    /// Which statistic of the `others` they are, if any.
    fn statistic_of(&self, others: &[Self]) -> Option<&'static str> {
        // A line that repeats another is an order placed twice, or a twin machine.
        if !self.varies() || others.iter().any(|other| other.sizes == self.sizes) {
            return None;
        }
        let mean = across(others, f64::add).map(|sum| sum / others.len() as f64);
        match () {
            () if self.equal(across(others, f64::max), 0.0) => Some("greatest"),
            () if self.equal(across(others, f64::min), 0.0) => Some("least"),
            () => self.equal(mean, 0.5).then_some("mean"),
        }
    }
}

/// The lines' first sizes folded into one, then their second ones, and so on.
fn across(lines: &[Values], fold: fn(f64, f64) -> f64) -> impl Iterator<Item = f64> {
    (0..).map_while(move |at| lines.iter().filter_map(|it| it.sizes.get(at).copied()).reduce(fold))
}

/// The step of 1, 2, 3… or 10, 20, 30…, which may begin at 0.
pub(super) fn counting_step(values: &[f64]) -> Option<f64> {
    let step = values.get(1)? - values[0];
    let is_even = values.windows(2).all(|pair| pair[1] - pair[0] == step);
    (step > 0.0 && is_even && [0.0, step].contains(&values[0])).then_some(step)
}

/// Whether it has a name, and not one of a series such as `M3` or `C`.
fn stands_alone(line: &Line) -> bool {
    let name = line.name();
    line.is_open() && !words::has_digit(name) && name.len() > 1
}

/// Why plain numbers look like marks or places, beside the `others`.
fn marks_or_counts(own: &Values, others: &[Values]) -> Option<&'static str> {
    let numbers = own.plain_numbers()?;
    let is_small = |number: f64| {
        let usual = median(others.iter().filter_map(|it| median(it.sizes.iter().copied())));
        usual.is_some_and(|usual| SMALLER * number * Unit::Minutes.seconds() <= usual)
    };
    let mut sorted = numbers.clone();
    sorted.sort_by(f64::total_cmp);
    let is_rank = counting_step(&sorted) == Some(1.0) && is_small(numbers.len() as f64 / 2.0);
    let counts = counting_step(&numbers).is_some()
        && !others.iter().any(|other| counting_step(&other.sizes).is_some());
    sorted.dedup();
    if sorted == [0.0, 1.0] && is_small(1.0) {
        return Some("it has only 0 and 1, as a mark for yes or no does");
    }
    (numbers.len() >= CONVINCING_COUNT && (is_rank || counts))
        .then_some("its numbers count the jobs")
}

impl Survey<'_, '_> {
    pub(super) fn find_patterned_fields(&mut self) {
        let jobs: Vec<usize> = self.jobs().into_iter().take(SAMPLE).collect();
        if jobs.len() < CONVINCING || !self.fields.iter().any(stands_alone) {
            return;
        }
        let values = |field| Values::new(field, jobs.iter().map(|&job| self.measure(job, field)));
        let mut all: Vec<Values> = self.machines().into_iter().filter_map(values).collect();
        // From the right, since what is computed follows what it is computed from.
        for at in (0..all.len()).rev() {
            let own = all.remove(at);
            let line = &self.fields[own.place];
            if stands_alone(line) && !all.is_empty() {
                if let Some(role) = self.evident_role(&own, &all) {
                    self.fields[own.place].role = role;
                    continue;
                }
                let doubt = self.suspect_pattern(&own, &all).map(|why| self.doubt(line, &why));
                self.account.warnings.extend(doubt);
            }
            all.insert(at, own);
        }
    }

    fn evident_role(&self, own: &Values, others: &[Values]) -> Option<Role> {
        let line = &self.fields[own.place];
        let counts = || own.plain_numbers().is_some_and(|it| counting_step(&it).is_some());
        let is_converted = |other: &Values| {
            let twin = &self.fields[other.place];
            twin.heading.unit != line.heading.unit
                && same_name(twin.name(), line.name())
                && own.equal(other.sizes.iter().copied(), 0.0)
        };
        let work_so_far = across(others, f64::add).scan(0.0, |sum, work| {
            *sum += work;
            Some(*sum)
        });
        if STEP.is_all_of(line.name(), &[ID]) && counts() {
            Some(Role::Unused("it counts the jobs"))
        } else if others.iter().any(is_converted) {
            Some(Role::Unused("the same times in another unit"))
        } else {
            (self.options.totals != Some(false) && own.varies() && own.equal(work_so_far, 0.0))
                .then_some(Role::Total)
        }
    }

    fn suspect_pattern(&self, own: &Values, others: &[Values]) -> Option<String> {
        let name = self.fields[own.place].name();
        if MACHINE.begins(name) {
            return None;
        }
        let is_planned = |other: &Values| {
            let other = self.fields[other.place].name();
            !ACTUAL.is_in(other)
                && words::words(other).starts_with(&words::without(name, &[ACTUAL]))
        };
        if ACTUAL.is_in(name) && others.iter().any(is_planned) {
            return Some("it seems to have actual times, beside the planned ones".into());
        }
        let may_be_statistic = others.iter().all(|other| other.place < own.place)
            && others.len() > 1
            && own.sizes.len() > CONVINCING
            && self.options.totals != Some(false);
        marks_or_counts(own, others).map(String::from).or_else(|| {
            let kind = own.statistic_of(others).filter(|_| may_be_statistic)?;
            Some(format!("it has the {kind} of each job's other times"))
        })
    }

    /// The last records may be statistics under labels that no list knows.
    pub(super) fn question_last_records(&mut self) {
        let (jobs, fields) = (self.jobs(), self.machines());
        let is_candidate = |&&job: &&usize| {
            stands_alone(&self.records[job]) && !JOB.begins(self.records[job].name())
        };
        let most = jobs.iter().rev().take(MOST_STATISTICS).take_while(is_candidate).count();
        if most == 0 {
            return;
        }
        let values = |&job: &usize| {
            Values::new(job, fields.iter().take(CHECKED_MACHINES).map(|&it| self.measure(job, it)))
        };
        let Some(all) = jobs.iter().map(values).collect::<Option<Vec<Values>>>() else { return };
        let doubts_from = |first: usize| {
            let doubt = |own: &Values| {
                let kind = own.statistic_of(&all[..first])?;
                let why = format!("it has the {kind} of the other jobs' times");
                Some(self.doubt(&self.records[own.place], &why))
            };
            all[first..].iter().map(doubt).collect::<Option<Vec<String>>>()
        };
        let doubts = ((all.len() - most).max(CONVINCING)..all.len()).find_map(doubts_from);
        self.account.warnings.extend(doubts.into_iter().flatten());
    }
}
