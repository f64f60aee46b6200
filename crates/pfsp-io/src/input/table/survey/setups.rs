//! Set-up fields, and the machine that each belongs to.

use super::Survey;
use crate::input::table::line::Role;
use crate::input::table::words::{self, FILLER, MACHINE, RUN, SETUP, number_in};

/// What is left of `Cut setup time` and of `Cut`, or of `Setup M2` and `M2`.
fn core(heading: &str) -> (Vec<String>, Option<u64>) {
    let number = number_in(heading);
    let lists = if number.is_some() { &[SETUP, RUN, FILLER, MACHINE][..] } else { &[SETUP, RUN] };
    let words = words::without(heading, lists);
    (
        words
            .into_iter()
            .filter(|word| !["for", "of", "on", "at", "de"].contains(&word.as_str()))
            .collect(),
        number,
    )
}

impl Survey<'_, '_> {
    pub(super) fn pair_setups(&mut self) {
        let all = self.machines();
        let name = |field: usize| self.fields[field].name();
        // In textbooks, s1 is the set-up of p1.
        let lettered = |field: usize, letter: &str| {
            words::stem(name(field)).is_some_and(|stem| stem == [letter])
        };
        let has_textbook_names = all.iter().any(|&field| lettered(field, "p"));
        let (setups, machines): (Vec<usize>, Vec<usize>) = all.iter().partition(|&&field| {
            self.fields[field].is_open()
                && !words::is_total(name(field))
                && (SETUP.is_in(name(field)) || (has_textbook_names && lettered(field, "s")))
        });
        let cores: Vec<_> = machines.iter().map(|&machine| core(name(machine))).collect();
        let by_name = |setup: usize| {
            let own = if lettered(setup, "s") {
                (Vec::new(), number_in(name(setup)))
            } else {
                core(name(setup))
            };
            let is_said = own != Default::default();
            cores.iter().position(|other| is_said && *other == own).map(|index| machines[index])
        };
        // Without names, each machine has one beside it, and all on the same side.
        let beside = |offset: isize| -> Option<Vec<usize>> {
            let neighbour =
                |setup: &usize| setup.checked_add_signed(offset).filter(|it| machines.contains(it));
            let are_bare = setups.iter().all(|&setup| core(name(setup)).0.is_empty());
            setups
                .iter()
                .map(neighbour)
                .collect::<Option<_>>()
                .filter(|_| are_bare && setups.len() > 1)
        };
        let by_place = match (beside(1), beside(-1)) {
            (Some(one), None) | (None, Some(one)) => Some(one),
            _ => None,
        };
        let owners: Vec<Option<usize>> = (setups.iter().enumerate())
            .map(|(index, &setup)| by_name(setup).or(by_place.as_ref().map(|owners| owners[index])))
            .collect();
        let first_machine = machines.first().map_or("Cut", |&machine| name(machine)).to_owned();
        for (setup, owner) in setups.into_iter().zip(owners) {
            match owner.filter(|&owner| self.field_with(Role::Setup(owner)).is_none()) {
                Some(owner) => self.fields[setup].role = Role::Setup(owner),
                None if self.stated_machines.is_empty() => {
                    let why = format!(
                        "may be a set-up, which needs its machine's name, as in \"{first_machine} setup\""
                    );
                    let doubt = self.doubt(&self.fields[setup], &why);
                    self.account.warn(doubt);
                }
                None => {}
            }
        }
        if !self.stated_machines.is_empty() {
            for line in self.fields.iter_mut().filter(|line| line.is_open()) {
                line.role = Role::Unused("not in --machines");
            }
        }
    }
}
