//! What one piece of evidence says about one line.

use pfsp_settings::{Doubt, DoubtKind, Error};

use super::line::TableLine;
use crate::role::Role;

/// How much a clue counts against another about the same line, or for the same role.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Weight {
    /// It holds only if nothing else is known.
    Fallback,
    /// A place, a size or a likeness.
    Hint,
    /// What a heading or a label says.
    Word,
    /// What leaves no other reading, such as a cell's format or a sum that comes out.
    Proof,
    /// The same, and no later clue may question it.
    Final,
}

#[derive(Clone)]
pub(crate) enum Voice {
    Silent,
    Warning(Doubt),
    /// The reading stops, because its plain course is likely to be wrong.
    Question(Error),
}

#[derive(Clone)]
pub(crate) struct Clue {
    pub(crate) is_row: bool,
    pub(crate) index: usize,
    pub(crate) role: Role,
    pub(crate) weight: Weight,
    pub(crate) voice: Voice,
}

impl Clue {
    pub(crate) fn sure(line: &TableLine, role: Role, weight: Weight) -> Self {
        Self { is_row: line.is_row, index: line.index, role, weight, voice: Voice::Silent }
    }

    /// The line keeps its role, with a warning.
    pub(crate) fn warning(line: &TableLine, doubt: Doubt) -> Self {
        Self { voice: Voice::Warning(doubt), ..Self::sure(line, line.role, Weight::Hint) }
    }

    /// The line gets the `role`, with a warning that says `why` it may have one of the `others`.
    pub(crate) fn likely(line: &TableLine, role: Role, why: &str, others: &[Role]) -> Self {
        let (kind, predicate) = match role {
            _ if role.plays_no_part() => (DoubtKind::LeftOut, format!("was left out: {why}.")),
            Role::Times => (DoubtKind::NotTimes, format!("was taken as times, but {why}.")),
            _ => (DoubtKind::Extra, format!("was taken as {}, but {why}.", role.noun())),
        };
        let doubt = line.offering(others, line.says(kind, &predicate));
        Self { role, ..Self::warning(line, doubt.offer("confirm it", line.to(role))) }
    }

    /// The line stays a job or a machine, with a warning that says `why` it may be none.
    pub(crate) fn odd(line: &TableLine, why: &str) -> Self {
        Self::likely(line, Role::Times, why, &[Role::IGNORED])
    }

    pub(crate) fn stop(line: &TableLine, error: impl Into<Error>) -> Self {
        let voice = Voice::Question(error.into());
        Self { voice, ..Self::sure(line, Role::Undecided, Weight::Word) }
    }

    /// Asks whether a line holds times, nothing, or one of the `extras`.
    pub(crate) fn ask(line: &TableLine, predicate: &str, extras: &[Role]) -> Self {
        let roles = [extras, &[Role::IGNORED, Role::Times]].concat();
        let doubt = line.says(DoubtKind::NotTimes, &format!("{predicate}."));
        Self::stop(line, line.offering(&roles, doubt))
    }

    pub(crate) fn weighing(self, weight: Weight) -> Self {
        Self { weight, ..self }
    }
}
