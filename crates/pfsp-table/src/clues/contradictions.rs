//! What a table says about itself that does not fit its reading.

use pfsp_core::MAX_JOBS;
use pfsp_settings::{DoubtKind, Rows, Setting};
use pfsp_text::names::quote_name;

use crate::clue::{Clue, Weight};
use crate::line::Line;
use crate::meaning::counted_in;
use crate::role::Role;
use crate::table::Table;
use crate::words::{number_in, stem};

/// A title or a note such as `20 jobs` or `Machines: 5`.
pub(super) fn stated_sizes(table: &Table<'_>) -> Vec<Clue> {
    let (jobs, machines) = (table.jobs().len(), table.machines().len());
    let set_aside =
        table.records.iter().filter(|it| [Role::IGNORED, Role::HIDDEN].contains(&it.role)).count();
    let clue = |row: &Line<'_>| {
        let texts =
            row.filled().take(8).flat_map(|cell| cell.text().split([' ', ':', '=', ',', ';']));
        let words: Vec<&str> = texts.filter(|word| !word.is_empty()).collect();
        // A year counts nothing.
        let count = |at: usize| {
            words.get(at)?.parse().ok().filter(|it| *it <= MAX_JOBS && !(1990..2100).contains(it))
        };
        let contradicts = |(at, word): (usize, &&str)| {
            let fitting = match counted_in(word) {
                Some(Rows::Jobs) => [jobs, jobs + set_aside],
                Some(_) if table.stated_machines.is_empty() => [machines; 2],
                _ => return false,
            };
            let mut beside = [at.wrapping_sub(1), at + 1].into_iter().filter_map(count);
            beside.clone().next().is_some() && !beside.any(|count| fitting.contains(&count))
        };
        let why = format!(
            "it states another size than the {jobs} jobs and {machines} machines that were found"
        );
        let clue = || Clue::likely(row, row.role, DoubtKind::Contradiction, &why, &[]);
        words.iter().enumerate().any(contradicts).then(|| clue().weighing(Weight::Word))
    };
    table.rows_outside().filter_map(clue).collect()
}

/// `M1, M10, M2` is how a program sorts names, and hardly how a line is laid out.
pub(super) fn machines_sorted_as_text(table: &Table<'_>) -> Vec<Clue> {
    let (listed, mut numbered) = (table.machines(), table.machines());
    numbered.sort_by_key(|machine| number_in(machine.name()));
    let is_sorted_as_text = table.stated_machines.is_empty()
        && listed
            .iter()
            .all(|it| stem(it.name()).is_some() && stem(it.name()) == stem(listed[0].name()))
        && listed.is_sorted_by_key(|machine| machine.name())
        && !listed.is_sorted_by_key(|machine| number_in(machine.name()));
    let clue = || {
        let names = |all: &[&Line<'_>]| {
            all.iter()
                .map(|it| quote_name(&it.argument()).into_owned())
                .collect::<Vec<_>>()
                .join(",")
        };
        let problem = "the machines were taken as they are listed, which is the order of the alphabet and not that of their numbers.";
        let doubt = listed[0].doubt(DoubtKind::MachineOrder, problem, &[]);
        let orders = [names(&numbered), names(&listed)];
        Clue::warning(
            listed[0],
            doubt.offer_each("give the order of the line", Setting::Machines, orders),
        )
        .weighing(Weight::Word)
    };
    is_sorted_as_text.then(clue).into_iter().collect()
}
