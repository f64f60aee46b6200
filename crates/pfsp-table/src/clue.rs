//! What one piece of evidence says about one line.

use pfsp_settings::{Doubt, DoubtKind, Error};

use crate::line::Line;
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
    pub(crate) fn sure(line: &Line<'_>, role: Role, weight: Weight) -> Self {
        Self { is_row: line.is_row, index: line.index, role, weight, voice: Voice::Silent }
    }

    /// The line keeps its role, with a warning.
    pub(crate) fn warning(line: &Line<'_>, doubt: Doubt) -> Self {
        Self { voice: Voice::Warning(doubt), ..Self::sure(line, line.role, Weight::Hint) }
    }

    /// The line gets the `role`, with a warning that says `why` it may have one of the `others`.
    pub(crate) fn likely(
        line: &Line<'_>,
        role: Role,
        kind: DoubtKind,
        why: &str,
        others: &[Role],
    ) -> Self {
        let problem = match role.plays_no_part() {
            true => format!("{} was left out: {why}.", line.title()),
            false => format!("{} was taken as {}, but {why}.", line.title(), role.noun()),
        };
        let doubt =
            line.doubt(kind, problem, others).offer("confirm it", role.change(line.argument()));
        Self { role, ..Self::warning(line, doubt) }
    }

    /// The line stays a job or a machine, with a warning that says `why` it may be none.
    pub(crate) fn odd(line: &Line<'_>, why: &str) -> Self {
        Self::likely(line, Role::Times, DoubtKind::NotTimes, why, &[Role::IGNORED])
    }

    pub(crate) fn stop(line: &Line<'_>, error: impl Into<Error>) -> Self {
        Self {
            voice: Voice::Question(error.into()),
            ..Self::sure(line, Role::Undecided, Weight::Word)
        }
    }

    /// Asks whether a line holds times, nothing, or one of the `extras`.
    pub(crate) fn ask(line: &Line<'_>, predicate: &str, extras: &[Role]) -> Self {
        let roles = [extras, &[Role::IGNORED, Role::Times]].concat();
        let problem = format!("{} {predicate}.", line.title());
        Self::stop(line, line.doubt(DoubtKind::NotTimes, problem, &roles))
    }

    pub(crate) fn weighing(self, weight: Weight) -> Self {
        Self { weight, ..self }
    }
}
