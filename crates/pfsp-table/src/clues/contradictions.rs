//! What a table says about itself that does not fit its reading.

use pfsp_core::MAX_JOBS;
use pfsp_settings::{DoubtKind, Rows};
use pfsp_text::internal::assemble::matrix::ask_order;

use crate::language::counted_in;
use crate::language::words::{number_in, stem};
use crate::model::{Clue, Role, Table, TableLine, Weight};

/// A title or a note such as `20 jobs` or `Machines: 5`.
pub(super) fn stated_sizes(table: &Table) -> Vec<Clue> {
    let (jobs, machines) = (table.jobs().len(), table.machines().len());
    let set_aside = table
        .records
        .iter()
        .filter(|record| [Role::IGNORED, Role::HIDDEN].contains(&record.role))
        .count();
    let clue = |row: &TableLine| {
        let texts =
            row.filled().take(8).flat_map(|cell| cell.text().split([' ', ':', '=', ',', ';']));
        let words: Vec<&str> = texts.filter(|word| !word.is_empty()).collect();
        // A year counts nothing.
        let count = |at: usize| {
            words
                .get(at)?
                .parse()
                .ok()
                .filter(|number| *number <= MAX_JOBS && !(1990..2100).contains(number))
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
        let found = format!("the {jobs} jobs and {machines} machines that were found");
        let why = format!("was left out: it states another size than {found}.");
        let doubt = row.says(DoubtKind::Contradiction, &why).offer("confirm it", row.to(row.role));
        let clue = || Clue::warning(row, doubt);
        words.iter().enumerate().any(contradicts).then(|| clue().weighing(Weight::Word))
    };
    table.rows_outside().filter_map(clue).collect()
}

/// `M1, M10, M2` is how a program sorts names, and hardly how a line is laid out.
pub(super) fn machines_sorted_as_text(table: &Table) -> Vec<Clue> {
    let (listed, mut numbered) = (table.machines(), table.machines());
    numbered.sort_by_key(|machine| number_in(machine.name()));
    let is_in_series = |name: &str| stem(name).is_some() && stem(name) == stem(listed[0].name());
    let is_sorted_as_text = table.stated_machines.is_empty()
        && listed.iter().all(|machine| is_in_series(machine.name()))
        && listed.is_sorted_by_key(|machine| machine.name())
        && !listed.is_sorted_by_key(|machine| number_in(machine.name()));
    let clue = || {
        let problem = "the machines were taken as they are listed, which is the order of the alphabet and not that of their numbers.";
        let orders =
            [&numbered, &listed].map(|all| all.iter().map(|machine| machine.argument()).collect());
        let doubt = ask_order(listed[0].doubt(DoubtKind::MachineOrder, problem), &orders);
        Clue::warning(listed[0], doubt).weighing(Weight::Word)
    };
    is_sorted_as_text.then(clue).into_iter().collect()
}
