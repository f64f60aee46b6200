//! What a heading or a label speaks of.

use pfsp_settings::Rows;

use super::basis::Basis;
use super::heading::{Heading, Stated};
use super::words::{
    self, DELIVERY, DUE, FAMILY, FILLER, NOT_A_TIME, PER, PRIORITY, QUANTITY, READY, RELEASE, RUN,
    SETUP, STATISTIC, WEIGHT, WHEN, Words, has_digit,
};
use crate::role::Role;

/// The role that a heading states, by saying little else.
pub fn role_in(heading: &str) -> Option<Role> {
    let says = |kind: Words| {
        !has_digit(heading) && kind.is_all_of(heading, &[FILLER, WHEN, DELIVERY, READY, SETUP])
    };
    let has_when = |also: &'static str| WHEN.is_in(heading) || Words(also).ends(heading);
    let (letter, index) = heading.split_at_checked(1).unwrap_or_default();
    let subscript = index.trim_matches(['_', ' ', '{', '}', '[', ']', '(', ')']);
    // "DI" may be a station, but "D_I" is not.
    let textbook =
        ["j", "i"].contains(&subscript) || (["J", "I"].contains(&subscript) && index.len() > 1);
    match () {
        () if textbook => textbook_role(&letter.to_lowercase()),
        () if says(DUE) || (says(DELIVERY) && has_when("at")) => Some(Role::Due),
        () if says(RELEASE) || (says(READY) && has_when("time")) => Some(Role::Release),
        () if says(WEIGHT) => Some(Role::Weight),
        () => says(FAMILY).then_some(Role::Family),
    }
}

pub(crate) fn textbook_role(letter: &str) -> Option<Role> {
    let roles = [("d", Role::Due), ("r", Role::Release), ("w", Role::Weight)];
    roles.into_iter().find_map(|(own, role)| (own == letter).then_some(role))
}

/// Whether a heading speaks of something else than a machine or a name.
pub(crate) fn has_meaning(heading: &str) -> bool {
    role_in(heading).is_some() || speaks_of_quantity(heading) || PRIORITY.is_in(heading)
}

/// `Mix per 100 pcs` does not.
pub(crate) fn speaks_of_quantity(heading: &str) -> bool {
    let per = PER.position(heading).filter(|_| Basis::stated_in(heading).is_some());
    QUANTITY.position(heading).is_some_and(|at| per.is_none_or(|per| at < per))
}

pub(crate) fn may_not_be_times(Heading { name, unit, .. }: &Heading) -> bool {
    [DUE, RELEASE, WEIGHT, NOT_A_TIME].iter().any(|kind| kind.is_in(name))
        || has_meaning(name)
        || STATISTIC.is_all_of(name, &[])
        || matches!(unit, Stated::Pieces | Stated::Rate | Stated::Measure)
}

/// Whether a heading says that its cells are an operation's times.
pub(crate) fn heads_times(Heading { name, unit, .. }: &Heading) -> bool {
    (unit.unit().is_some() || RUN.is_in(name)) && !SETUP.is_in(name) && !has_digit(name)
}

/// Whether a label may be that of a total or a statistic.
pub(crate) fn is_summary(label: &str) -> bool {
    words::is_total(label) || words::sums_up(label, STATISTIC)
}

/// Whether a word beside a number says that it counts the jobs, or the machines.
pub fn counted_in(word: &str) -> Option<Rows> {
    let jobs = Words("jobs njobs orders aufträge commandes pedidos zlecenia");
    let machines = Words("machines nmachines stages nstages maschinen máquinas maszyny");
    jobs.is_in(word).then_some(Rows::Jobs).or(machines.is_in(word).then_some(Rows::Machines))
}

/// Whether a row of texts is the header of a plan.
pub fn heads_plan<'a>(mut texts: impl Iterator<Item = &'a str>) -> bool {
    texts.next().is_some_and(words::heads_ids) && texts.nth(1).is_some()
}

/// Whether a sheet's name says that it has set-ups.
pub fn speaks_of_setups(name: &str) -> bool {
    SETUP.is_in(name)
}
