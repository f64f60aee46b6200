//! The part that a row or column plays.

use pfsp_settings::{Change, Setting};
use serde::Serialize;

/// The part that a row or column plays.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Role {
    /// A job, a machine or an operation, with its times. A line is one unless a clue is against it.
    Times,
    /// The headings of the columns, or their groups or units.
    Header,
    /// The names of the rows.
    Names,
    /// In a list of operations, the machine of each.
    Machines,
    /// In a list of operations, the place of each in its job's route.
    Steps,
    /// The set-ups of the machine in the column or row with this number.
    Setup(usize),
    /// A set-up for each machine, which every job needs.
    Setups,
    /// The lags after a machine: the one that the settings or its heading name, or else the one before it.
    Lags,
    /// Due dates.
    Due,
    /// Release dates.
    Release,
    /// The weights of the jobs' tardiness.
    Weight,
    /// Priorities, of which 1 is the most urgent. They become weights.
    Priority,
    /// The families, between which there are changeovers.
    Family,
    /// The pieces in each job.
    Quantity,
    /// The unit of the times in each row.
    Units,
    /// Anything else about each job. It is shown beside the job, as text is.
    Note,
    /// Text that plays no part.
    Text,
    /// A question about it must be answered first.
    Undecided,
    /// It plays no part, for this reason.
    LeftOut(&'static str),
    /// What the times in each row are for: a piece, so many pieces, or the batch.
    Basis,
}

/// Each role that can be given: its word, what such a line holds, and any setting of its own.
const GIVEN: [(Role, &str, &str, Option<Setting>); 17] = [
    (Role::IGNORED, "ignored", "nothing", Some(Setting::Ignore)),
    (Role::Times, "times", "times", Some(Setting::Keep)),
    (Role::Names, "names", "names", Some(Setting::Names)),
    (Role::Due, "due", "due dates", Some(Setting::Due)),
    (Role::Release, "release", "release dates", Some(Setting::Release)),
    (Role::Weight, "weight", "weights", Some(Setting::Weight)),
    (Role::Priority, "priority", "priorities", Some(Setting::Priority)),
    (Role::Family, "family", "families", Some(Setting::Family)),
    (Role::Quantity, "quantity", "quantities", Some(Setting::Quantity)),
    (Role::Header, "header", "the header", None),
    (Role::Machines, "machines", "machines", None),
    (Role::Steps, "steps", "steps", None),
    (Role::Setups, "setups", "set-ups", None),
    (Role::Lags, "lags", "lags", None),
    (Role::Units, "units", "units", None),
    (Role::Basis, "basis", "what the times are for", None),
    (Role::Note, "note", "notes", None),
];
pub(crate) const SETUP_OF: &str = "setup of ";

impl Role {
    /// Left out because the settings say so.
    pub const IGNORED: Self = Self::LeftOut("as asked");
    pub(crate) const EMPTY: Self = Self::LeftOut("empty");
    pub(crate) const HIDDEN: Self = Self::LeftOut("hidden");
    pub(crate) const TOTAL: Self = Self::LeftOut("totals or statistics");
    pub(crate) const GROUP: Self = Self::LeftOut("headings of groups");

    pub(crate) fn named(word: &str) -> Option<Self> {
        GIVEN.iter().find(|own| own.1.eq_ignore_ascii_case(word.trim())).map(|own| own.0)
    }

    pub(crate) fn words() -> impl Iterator<Item = &'static str> {
        GIVEN.iter().map(|own| own.1)
    }

    /// The roles that have a setting of their own.
    pub(crate) fn with_settings() -> impl Iterator<Item = (Self, Setting)> {
        GIVEN.iter().filter_map(|own| Some((own.0, own.3?)))
    }

    fn entry(self) -> (Self, &'static str, &'static str, Option<Setting>) {
        *GIVEN.iter().find(|own| own.0 == self).unwrap_or(&GIVEN[0])
    }

    pub(crate) fn noun(self) -> &'static str {
        self.entry().2
    }

    /// Gives the line with this name the role, through the role's own setting if it has one.
    pub(crate) fn change(self, name: String) -> Change {
        let (_, word, _, setting) = self.entry();
        setting.map_or_else(
            || Setting::Role.to(format!("{name}={word}")),
            |setting| setting.to(name.clone()),
        )
    }

    /// The same through the setting for any role, which overrides all that was said before.
    pub(crate) fn assignment(self, name: &str, noun: &str) -> Change {
        Setting::Role.to(match self {
            Self::Setup(number) => format!("{name}={SETUP_OF}{noun} {number}"),
            _ => format!("{name}={}", self.entry().1),
        })
    }

    pub(crate) fn plays_no_part(self) -> bool {
        matches!(self, Self::Text | Self::Undecided | Self::LeftOut(_))
    }

    /// Whether only one line can have it.
    pub(crate) fn is_single(self) -> bool {
        !self.plays_no_part()
            && !matches!(self, Self::Times | Self::Header | Self::Units | Self::Lags | Self::Note)
    }
}
