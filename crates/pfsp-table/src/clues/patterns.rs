//! Lines whose values follow a rule, as times do not: counters, flags, and what is computed from
//! other lines. [`sums`](super::sums) has the plain totals.

use std::ops::Add;

use pfsp_text::internal::{Unit, counting_step, same_name};

use super::values::{CHECKED_MACHINES, CONVINCING, Values, across};
use crate::language::words::{self, ACTUAL, ID, JOB, MACHINE, STEP};
use crate::model::{Clue, Role, Table, TableLine, Weight, median};

/// Round times count more easily than they follow other rules.
const CONVINCING_COUNT: usize = 5;
/// Flags and ranks are at least this much smaller than times.
const SMALLER: f64 = 5.0;
/// A table ends in at most a mean, a least and a greatest value.
const MOST_STATISTICS: usize = 3;

/// Whether it has a name, and not one of a series such as `M3` or `C`.
fn stands_alone(line: &TableLine) -> bool {
    line.is_open() && !words::has_digit(line.name()) && line.name().len() > 1
}

/// Sets each field that stands alone beside the others. It goes from the right, since what is
/// computed follows what it is computed from.
fn each_field(table: &Table, judge: impl Fn(&Values, &[Values]) -> Option<Clue>) -> Vec<Clue> {
    let (jobs, mut fields, mut clues) = (table.sample(), table.machines(), Vec::new());
    fields.retain(|field| !field.is_open() || !words::is_total(field.name()));
    if jobs.len() < CONVINCING || fields.len() < 2 || !fields.iter().copied().any(stands_alone) {
        return clues;
    }
    let mut all: Vec<Values> =
        fields.into_iter().filter_map(|field| Values::of(table, field, &jobs)).collect();
    for at in (0..all.len()).rev() {
        let own = all.remove(at);
        let clue = (stands_alone(own.line) && !all.is_empty()).then(|| judge(&own, &all)).flatten();
        if clue.as_ref().is_none_or(|clue| clue.role == Role::Times) {
            all.insert(at, own);
        }
        clues.extend(clue);
    }
    clues
}

pub(super) fn computed_fields(table: &Table) -> Vec<Clue> {
    each_field(table, |own, others| {
        let (line, slack) = (own.line, own.slack(0.0));
        let counts =
            || own.plain_numbers().is_some_and(|numbers| counting_step(&numbers).is_some());
        let is_converted = |other: &Values| {
            other.line.heading.unit != line.heading.unit
                && same_name(other.line.name(), line.name())
                && own.equal(other.sizes.iter().copied(), slack)
        };
        let work_so_far = across(others, f64::add).scan(0.0, |sum, work| {
            *sum += work;
            Some(*sum)
        });
        let may_be_total = table.settings().totals != Some(false) && own.different() >= CONVINCING;
        let why = match () {
            () if STEP.is_all_of(line.name(), &[ID]) && counts() => "it counts the jobs",
            () if others.iter().any(is_converted) => "the same times in another unit",
            () if may_be_total && own.equal(work_so_far, slack) => "totals or statistics",
            () => return None,
        };
        Some(Clue::sure(line, Role::LeftOut(why), Weight::Proof))
    })
}

pub(super) fn marks_and_statistics(table: &Table) -> Vec<Clue> {
    each_field(table, |own, others| {
        let name = Some(own.line.name()).filter(|name| !MACHINE.begins(name))?;
        let is_planned = |other: &Values| {
            !ACTUAL.is_in(other.line.name())
                && words::words(other.line.name()).starts_with(&words::without(name, &[ACTUAL]))
        };
        let may_be_statistic = others.iter().all(|other| other.line.index < own.line.index)
            && others.len() > 1
            && own.sizes.len() > CONVINCING
            && table.settings().totals != Some(false);
        let why = match marks_or_counts(own, others) {
            _ if ACTUAL.is_in(name) && others.iter().any(is_planned) => {
                "it seems to have actual times, beside the planned ones".into()
            }
            Some(why) => why.into(),
            None if may_be_statistic => {
                format!("it has the {} of each job's other times", own.statistic_of(others)?)
            }
            None => return None,
        };
        Some(Clue::odd(own.line, &why).weighing(Weight::Word))
    })
}

/// Why plain numbers look like marks or places, beside the `others`.
fn marks_or_counts(own: &Values, others: &[Values]) -> Option<&'static str> {
    let numbers = own.plain_numbers()?;
    let is_small = |number: f64| {
        let usual = median(others.iter().filter_map(|other| median(other.sizes.iter().copied())));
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

/// The last records may be statistics under labels that no list knows.
pub(super) fn last_records(table: &Table) -> Vec<Clue> {
    let (jobs, mut fields) = (table.jobs(), table.machines());
    fields.truncate(CHECKED_MACHINES);
    let is_candidate = |job: &&&TableLine| stands_alone(job) && !JOB.begins(job.name());
    let most = jobs.iter().rev().take(MOST_STATISTICS).take_while(is_candidate).count();
    if most == 0 || table.settings().totals == Some(false) {
        return Vec::new();
    }
    let all: Option<Vec<Values>> = jobs.iter().map(|job| Values::of(table, job, &fields)).collect();
    let all = all.unwrap_or_default();
    let clues_from = |first: usize| {
        let clue = |own: &Values| {
            let why =
                format!("it has the {} of the other jobs' times", own.statistic_of(&all[..first])?);
            Some(Clue::odd(own.line, &why))
        };
        all[first..].iter().map(clue).collect::<Option<Vec<Clue>>>()
    };
    let first = all.len().saturating_sub(most).max(CONVINCING);
    (first..all.len()).find_map(clues_from).unwrap_or_default()
}
