//! Set-up fields, and the machine that each belongs to.

use crate::language::words::{self, FILLER, MACHINE, RUN, SETUP, Words, number_in};
use crate::model::{Clue, Role, Table, TableLine, Weight};

/// What is left of `Cut setup time` and of `Cut`, or of `Setup M2` and `M2`.
fn core(heading: &str) -> (Vec<String>, Option<u64>) {
    const LINKS: Words = Words("for of on at de");
    let number = number_in(heading);
    let lists = [LINKS, SETUP, RUN, FILLER, MACHINE];
    (words::without(heading, &lists[..if number.is_some() { 5 } else { 3 }]), number)
}

pub(super) fn beside_machines(table: &Table) -> Vec<Clue> {
    let all = table.plain_machines();
    // In textbooks, s1 is the set-up of p1.
    let is_lettered = |field: &TableLine, letter: &str| {
        words::stem(field.name()).is_some_and(|stem| stem == [letter])
    };
    let has_textbook_names = all.iter().any(|field| is_lettered(field, "p"));
    let (setups, machines): (Vec<&TableLine>, Vec<_>) = all.into_iter().partition(|field| {
        field.is_open()
            && !words::is_total(field.name())
            && (SETUP.is_in(field.name()) || (has_textbook_names && is_lettered(field, "s")))
    });
    let cores: Vec<_> = machines.iter().map(|machine| core(machine.name())).collect();
    let by_name = |setup: &TableLine| {
        let (words, number) = core(setup.name());
        let own = (if is_lettered(setup, "s") { Vec::new() } else { words }, number);
        let is_station = |field: &&TableLine| {
            table.machine_of_station(field.name()).is_some_and(|machine| core(&machine) == own)
        };
        let by_core = cores.iter().position(|other| own != Default::default() && *other == own);
        by_core.or_else(|| machines.iter().position(is_station))
    };
    // Without names, each machine has one beside it, and all on the same side.
    let are_bare = setups.len() > 1 && setups.iter().all(|setup| core(setup.name()).0.is_empty());
    let beside = |offset: isize| -> Option<Vec<usize>> {
        let neighbour = |setup: &&TableLine| {
            machines
                .iter()
                .position(|machine| Some(machine.index) == setup.index.checked_add_signed(offset))
        };
        setups.iter().map(neighbour).collect::<Option<_>>().filter(|_| are_bare)
    };
    let by_place = beside(1).xor(beside(-1));
    let mut taken: Vec<Role> = table.fields.iter().map(|field| field.role).collect();
    let mut clues = Vec::new();
    for (place, setup) in setups.iter().enumerate() {
        let owner = by_name(setup).or(by_place.as_ref().map(|owners| owners[place]));
        let role = owner.map(|owner| Role::Setup(machines[owner].number()));
        if let Some(role) = role.filter(|role| !taken.contains(role)) {
            taken.push(role);
            clues.push(Clue::sure(setup, role, Weight::Hint));
        } else if table.stated_machines.is_empty() {
            let name = machines.first().map_or("Cut", |machine| machine.name());
            let why = "may be a set-up, which needs its machine's name";
            clues.push(Clue::odd(setup, &format!("{why}, as in \"{name} setup\"")));
        }
    }
    clues
}
