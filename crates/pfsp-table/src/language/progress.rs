//! The columns that say how far each job has come, and what their cells say.

use pfsp_text::internal::Unit;

use super::heading::Heading;
use super::words::{
    AROUND_A_STATUS, CANCELLED, CONDITION, DONE, FILLER, MACHINE, NOT, ON_HOLD, OPEN, PASSED,
    REMAINING, RUN, STATUS, Words, YES,
};

/// What such a column has.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Progress {
    /// A [`Status`], or a tick under the name of one.
    Status,
    /// The last machine that the job has finished.
    Passed,
    /// The time that it still needs on its machine, in this unit if the heading has one.
    Remaining(Option<Unit>),
}

/// Whether a job is to be made.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Status {
    /// It is.
    Open,
    /// It has been.
    Done,
    /// It will not be.
    Cancelled,
    /// Not for now.
    OnHold,
}

const CLOSED: [(Words, Status); 3] =
    [(DONE, Status::Done), (CANCELLED, Status::Cancelled), (ON_HOLD, Status::OnHold)];

impl Progress {
    /// That of a column with this heading.
    pub fn under(heading: &str) -> Option<Self> {
        let Heading { name, unit, .. } = Heading::new(heading);
        if STATUS.is_all_of(heading, &[FILLER]) || Status::closed(heading, FILLER).is_some() {
            Some(Self::Status)
        } else if PASSED.is_all_of(heading, &[FILLER, MACHINE, Words("last")]) {
            Some(Self::Passed)
        } else {
            REMAINING.is_all_of(&name, &[FILLER, RUN]).then_some(Self::Remaining(unit.unit()))
        }
    }
}

impl Status {
    /// What a cell says under its heading, if that is known. Under `Done`, a tick is enough.
    pub fn of(heading: &str, text: &str) -> Option<Self> {
        let is_tick = YES.is_all_of(text, &[]) || ["✓", "✔", "×", "1"].contains(&text);
        let is_open = ["", "-", "0"].contains(&text)
            || OPEN.is_all_of(text, &[AROUND_A_STATUS])
            || NOT.is_all_of(text, &[OPEN, DONE, Words("yet noch encore")]);
        let ticked = Self::closed(heading, FILLER).filter(|_| is_tick);
        ticked.or(Self::closed(text, AROUND_A_STATUS)).or(is_open.then_some(Self::Open))
    }

    /// Whether a heading may speak of something else, as `State` does in an address.
    pub fn may_be_other(heading: &str) -> bool {
        CONDITION.is_in(heading)
    }

    fn closed(text: &str, around: Words) -> Option<Self> {
        CLOSED.into_iter().find(|(words, _)| words.is_all_of(text, &[around])).map(|(_, own)| own)
    }
}
