//! Records whose labels say that they are no jobs.

use pfsp_settings::{DoubtKind, Setting};

use crate::language::words::{self, FILLER, ID, MACHINE, RESOURCES, RUN, SETUP};
use crate::model::{Clue, Role, Table, TableLine, Weight};

/// A label without times heads a group, or is a job whose times were forgotten. Zeros without a
/// label are formulas that were filled down past the last job.
pub(super) fn groups_and_blanks(table: &Table) -> Vec<Clue> {
    let (jobs, machines) = (table.jobs(), table.plain_machines());
    let is_label = |job: &&TableLine| {
        let is_lone = job.is_row && !table.grid.spaced && job.filled().nth(1).is_none();
        is_lone && machines.iter().all(|field| job.cell(field.index).text().is_empty())
    };
    let (labels, others): (Vec<&TableLine>, Vec<_>) =
        jobs.iter().copied().filter(|job| job.is_open()).partition(is_label);
    let has_names = table.records.iter().any(|record| !record.name().is_empty());
    let has_no_work = |job| machines.iter().all(|machine| table.size(job, machine) == Some(0.0));
    let blanks =
        others.into_iter().filter(|job| has_names && job.name().is_empty() && has_no_work(job));
    let names = table.records.iter().map(TableLine::name);
    let totals: Vec<&str> =
        names.filter(|name| !labels.is_empty() && words::is_total(name)).collect();
    let is_summed_up = |label: &&TableLine| {
        !label.name().is_empty() && totals.iter().any(|total| total.contains(label.name()))
    };
    let are_headings = labels.first().is_some_and(|first| first.index == jobs[0].index)
        || labels.iter().any(is_summed_up);
    let label = |label: &TableLine| {
        let doubt = label.says(DoubtKind::Empty, "has no times.").at(table.grid.place(label.index));
        let doubt = doubt.offer("if it is a heading or a note", label.to(Role::IGNORED));
        let doubt = doubt.offer("if it is a job with no work", Setting::EmptyAsZero);
        match are_headings {
            true => Some(Clue::sure(label, Role::GROUP, Weight::Proof)),
            false if table.settings().empty_as_zero => None,
            false => Some(Clue::stop(label, doubt).weighing(Weight::Proof)),
        }
    };
    let blank = |job| Clue::sure(job, Role::LeftOut("no name and no work"), Weight::Proof);
    labels.iter().copied().filter_map(label).chain(blanks.map(blank)).collect()
}

/// Such as a set-up for each machine, the number of operators, or the minutes available.
pub(super) fn rows_about_machines(table: &Table) -> Vec<Clue> {
    let jobs = table.jobs();
    let describes = |job: &TableLine| RESOURCES.is_all_of(job.name(), &[RUN, FILLER, MACHINE, ID]);
    let has_others = jobs.iter().any(|job| !describes(job));
    let clue = |job: &TableLine| {
        if SETUP.is_all_of(job.name(), &[RUN, FILLER, MACHINE]) && !words::has_digit(job.name()) {
            return Some(Clue::sure(job, Role::Setups, Weight::Hint));
        }
        let (role, why) = (Role::LeftOut("not a job"), "it seems to describe the machines");
        (describes(job) && has_others).then(|| Clue::likely(job, role, why, &[Role::Times]))
    };
    jobs.iter().copied().filter(|job| job.is_open()).filter_map(clue).collect()
}
