//! Records whose labels say that they are no jobs.

use pfsp_settings::{DoubtKind, Setting};

use crate::clue::{Clue, Weight};
use crate::line::Line;
use crate::role::Role;
use crate::table::Table;
use crate::words::{self, FILLER, ID, MACHINE, RESOURCES, RUN, SETUP};

/// A label without times heads a group, or is a job whose times were forgotten. Zeros without a
/// label are formulas that were filled down past the last job.
pub(super) fn groups_and_blanks(table: &Table<'_>) -> Vec<Clue> {
    let (jobs, machines) = (table.jobs(), table.plain_machines());
    let is_label = |job: &&Line<'_>| {
        job.is_row
            && !table.grid.spaced
            && job.filled().nth(1).is_none()
            && machines.iter().all(|field| job.cell(field.index).text().is_empty())
    };
    let (labels, others): (Vec<&Line<'_>>, Vec<_>) =
        jobs.iter().copied().filter(|job| job.is_open()).partition(is_label);
    let has_names = table.records.iter().any(|record| !record.name().is_empty());
    let is_blank = |job: &&Line<'_>| {
        has_names
            && job.name().is_empty()
            && machines.iter().all(|it| table.size(job, it) == Some(0.0))
    };
    let totals: Vec<&str> = table
        .records
        .iter()
        .map(Line::name)
        .filter(|it| !labels.is_empty() && words::is_total(it))
        .collect();
    let is_summed_up = |label: &&Line<'_>| {
        !label.name().is_empty() && totals.iter().any(|it| it.contains(label.name()))
    };
    let are_headings = labels.first().is_some_and(|first| first.index == jobs[0].index)
        || labels.iter().any(is_summed_up);
    let label = |label: &Line<'_>| {
        let doubt = label.doubt(DoubtKind::Empty, format!("{} has no times.", label.title()), &[]);
        let doubt =
            doubt.offer("if it is a heading or a note", Role::IGNORED.change(label.argument()));
        let doubt = doubt.offer("if it is a job with no work", Setting::EmptyAsZero);
        match are_headings {
            true => Some(Clue::sure(label, Role::GROUP, Weight::Proof)),
            false if table.settings().empty_as_zero => None,
            false => Some(
                Clue::stop(label, doubt.at(table.grid.place(label.index))).weighing(Weight::Proof),
            ),
        }
    };
    let blank = |job| Clue::sure(job, Role::LeftOut("no name and no work"), Weight::Proof);
    labels
        .iter()
        .copied()
        .filter_map(label)
        .chain(others.into_iter().filter(is_blank).map(blank))
        .collect()
}

/// Such as a set-up for each machine, the number of operators, or the minutes available.
pub(super) fn rows_about_machines(table: &Table<'_>) -> Vec<Clue> {
    let jobs = table.jobs();
    let describes = |job: &Line<'_>| RESOURCES.is_all_of(job.name(), &[RUN, FILLER, MACHINE, ID]);
    let has_others = jobs.iter().any(|job| !describes(job));
    let clue = |job: &Line<'_>| {
        if SETUP.is_all_of(job.name(), &[RUN, FILLER, MACHINE]) && !words::has_digit(job.name()) {
            return Some(Clue::sure(job, Role::Setups, Weight::Hint));
        }
        let (role, why) = (Role::LeftOut("not a job"), "it seems to describe the machines");
        (describes(job) && has_others)
            .then(|| Clue::likely(job, role, DoubtKind::NotTimes, why, &[Role::Times]))
    };
    jobs.iter().copied().filter(|job| job.is_open()).filter_map(clue).collect()
}
