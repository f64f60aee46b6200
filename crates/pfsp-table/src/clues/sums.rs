//! Records and fields that are the sum of others, or are labelled as statistics of them.

use std::collections::BTreeSet;
use std::ops::Add;

use pfsp_settings::{DoubtKind, Setting};

use super::values::{CHECKED_MACHINES, CONVINCING, Values, across};
use crate::language::words::{JOB, MACHINE, STATISTIC, TOTAL, is_total, sums_up};
use crate::model::{Clue, Form, Role, SAMPLE, Table, TableLine, Weight};

/// A total may be in hours where the times are in minutes, and so on.
const FACTORS: [f64; 5] = [1.0, 60.0, 1.0 / 60.0, 3600.0, 1.0 / 3600.0];

fn total(line: &TableLine) -> Clue {
    Clue::sure(line, Role::TOTAL, Weight::Proof)
}

/// Whether a line that equals the sum of the others, but is not called a total, is one.
fn judge(table: &Table, line: &TableLine, different_sums: usize) -> Option<Clue> {
    let is_unnamed = line.name().is_empty()
        && (different_sums >= CONVINCING || (table.has_header && !line.is_row));
    if table.settings().totals.is_some() || is_unnamed {
        return Some(total(line));
    }
    let doubt = line.says(DoubtKind::Totals, "is the sum of the others, so it may hold totals.");
    let doubt = doubt.yes_or_no("say whether it does", Setting::Totals);
    (different_sums > 1).then(|| Clue::stop(line, doubt))
}

/// `Max` is a statistic if its values bear that out, and otherwise somebody's name.
fn statistics<'t>(table: &'t Table) -> Vec<&'t TableLine<'t>> {
    let is_labelled = |job: &&TableLine| {
        job.is_open() && (sums_up(job.name(), STATISTIC) || sums_up(job.name(), TOTAL))
    };
    let (mut labelled, others): (Vec<_>, Vec<_>) = table.jobs().into_iter().partition(is_labelled);
    let is_extreme = |job: &TableLine, pick: fn(f64, f64) -> f64| {
        let mut fields =
            table.machines().into_iter().filter(|field| !field.cell(job.index).is_blank());
        fields.all(|field| {
            let given = others.iter().filter(|other| !field.cell(other.index).is_blank());
            given.filter_map(|other| table.size(other, field)).reduce(pick)
                == table.size(job, field)
        })
    };
    labelled.retain(|job| match job.name().to_lowercase().as_str() {
        "max" => others.len() > 1 && is_extreme(job, f64::max),
        "min" => others.len() > 1 && is_extreme(job, f64::min),
        _ => !others.is_empty() && !sums_up(job.name(), TOTAL),
    });
    labelled
}

pub(super) fn records(table: &Table) -> Vec<Clue> {
    if table.settings().totals == Some(false) {
        return Vec::new();
    }
    let (statistics, mut fields) = (statistics(table), table.machines());
    fields.truncate(CHECKED_MACHINES);
    let row = |record| fields.iter().map(|field| table.size(record, field)).collect::<Vec<_>>();
    let sizes: Vec<Vec<Option<f64>>> = table.records.iter().map(row).collect();
    let is_statistic = |index: usize| statistics.iter().any(|statistic| statistic.index == index);
    let all: Vec<usize> =
        table.jobs().iter().map(|job| job.index).filter(|&index| !is_statistic(index)).collect();
    let has_names = table.records.iter().any(|record| !record.name().is_empty());
    let mut clues: Vec<Clue> = statistics.iter().copied().map(total).collect();
    let (mut jobs, mut with_hidden, mut group_start, mut unsure) =
        (Vec::new(), Vec::new(), 0, Vec::new());
    for line in table.records.iter().filter(|line| !is_statistic(line.index)) {
        let (record, label) = (line.index, line.name());
        // How many different sums of the `parts` it has, if all are right.
        let sums = |parts: &[usize]| {
            let given = (0..fields.len()).filter(|&at| !fields[at].cell(record).is_blank());
            let check = |at: usize| {
                let sum = parts.iter().map(|&part| sizes[part][at]).sum::<Option<f64>>()?;
                let own = sizes[record][at]?;
                ((sum - own).abs() <= 1e-9 * own).then_some(own.to_bits())
            };
            let sums: BTreeSet<u64> = given.clone().map(check).collect::<Option<_>>()?;
            (2 * given.count() >= fields.len()).then_some(sums.len())
        };
        let clue = if !line.is_open() {
            None
        } else if is_total(label) {
            // A group's total stands below it or above it, and may count hidden rows.
            let below = all.iter().copied().filter(|&at| at > record);
            let below: Vec<usize> =
                below.take_while(|&at| !is_total(table.records[at].name())).collect();
            let ends_in_sum = |run: &[usize]| {
                let mut starts = (0..run.len()).rev().take(SAMPLE).chain([0]);
                starts.any(|from| sums(&run[from..]).is_some())
            };
            let is_sum =
                || ends_in_sum(&jobs) || ends_in_sum(&with_hidden) || sums(&below).is_some();
            let is_sum = (sums_up(label, TOTAL) && all.len() > 1) || is_sum();
            let odd = || Clue::odd(line, "is called a total, though it is not the sum of others");
            if is_sum { Some(total(line)) } else { TOTAL.ends(label).then(odd) }
        } else {
            let runs = [&jobs[group_start..], &jobs[..]];
            match runs.iter().filter(|run| run.len() > 1).find_map(|run| sums(run)) {
                None => None,
                Some(_) if has_names && label.is_empty() => Some(total(line)),
                Some(_) if JOB.begins(label) => None,
                Some(different) if all.last() == Some(&record) && group_start == 0 => {
                    judge(table, line, different)
                }
                Some(count) if has_names && count + usize::from(group_start > 0) >= CONVINCING => {
                    unsure.push(line);
                    Some(total(line))
                }
                Some(_) => None,
            }
        };
        let role = clue.as_ref().map_or(line.role, |clue| clue.role);
        jobs.extend((role == Role::Times).then_some(record));
        with_hidden.extend([Role::Times, Role::HIDDEN].contains(&role).then_some(record));
        if [Role::TOTAL, Role::GROUP].contains(&role) {
            group_start = jobs.len();
        }
        clues.extend(clue);
    }
    // One such row may be a double order. Several, or groups, are a pattern.
    let roles =
        clues.iter().map(|clue| clue.role).chain(table.records.iter().map(|record| record.role));
    let in_groups = roles.filter(|role| [Role::TOTAL, Role::GROUP].contains(role)).count() > 1;
    if let (&[lone], false, None) = (&unsure[..], in_groups, table.settings().totals) {
        clues.retain(|clue| clue.index != lone.index);
        clues.push(Clue::odd(lone, "is the sum of the rows above it"));
    }
    clues
}

pub(super) fn fields(table: &Table) -> Vec<Clue> {
    let (jobs, totals) = (table.sample(), table.settings().totals);
    let (labelled, others): (Vec<&TableLine>, Vec<_>) =
        table.machines().into_iter().partition(|field| field.is_open() && is_total(field.name()));
    if totals == Some(false) || others.is_empty() {
        return Vec::new();
    }
    let labelled = labelled.into_iter().map(|field| {
        let (before, after) =
            others.split_at(others.partition_point(|other| other.index < field.index));
        let mut runs = (0..before.len()).map(|from| &before[from..]).chain([after, &others]);
        let is_sum = |run| field_sums(table, &jobs, run, field).is_some();
        match sums_up(field.name(), TOTAL) || totals.is_some() || runs.any(is_sum) {
            true => total(field),
            false => Clue::ask(field, "is called a total, but is not the sum of the others", &[]),
        }
    });
    let mut ends = others.split_last().into_iter().chain(others.split_first()).zip([true, false]);
    let unlabelled = ends.find_map(|((&field, parts), is_last)| {
        let says_time = field.heading.says_only_time();
        let may_be = parts.len() > 1 && field.is_open() && !MACHINE.begins(field.name());
        match may_be.then(|| field_sums(table, &jobs, parts, field))?? {
            (different, is_converted) if is_converted || says_time => {
                (different + usize::from(says_time) >= CONVINCING).then(|| total(field))
            }
            (different, _) if is_last || different >= CONVINCING => judge(table, field, different),
            _ => None,
        }
    });
    labelled.chain(unlabelled).collect()
}

/// If a field is the sum of `parts`, with or without their set-ups: how many different sums it has,
/// and whether it is in another unit.
fn field_sums(
    table: &Table,
    jobs: &[&TableLine],
    parts: &[&TableLine],
    sum: &TableLine,
) -> Option<(usize, bool)> {
    let (own, values) = (Values::of(table, sum, jobs)?, |field| Values::of(table, field, jobs));
    let setups = parts.iter().filter_map(|part| table.field_with(Role::Setup(part.number())));
    let setups: Vec<Values> = setups.filter_map(values).collect();
    let parts: Vec<Values> = parts.iter().copied().map(values).collect::<Option<_>>()?;
    let is_sum = |&factor: &f64| {
        let slack = if factor != 1.0 || own.form() != Form::Plain { own.slack(0.0) } else { 0.0 };
        [&[][..], &setups].iter().any(|more| {
            let sums = across(parts.iter().chain(*more), f64::add).chain(std::iter::repeat(0.0));
            own.equal(sums.map(|sum| sum * factor), slack)
        })
    };
    FACTORS.into_iter().find(is_sum).map(|factor| (own.different(), factor != 1.0))
}
