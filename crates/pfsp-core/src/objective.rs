//! Which objectives there are, and which two of them a front trades.

use std::fmt;
use std::str::FromStr;

use crate::{Error, Objectives};

/// Something to minimise.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Objective {
    /// When the last job ends.
    Makespan,
    /// The sum of the times from each job's release to its end.
    Flowtime,
    /// The sum of the times by which jobs end after their due dates.
    Tardiness,
    /// The same, with each job's time multiplied by its weight.
    WeightedTardiness,
}

impl Objective {
    /// Every objective, in order.
    pub const ALL: &'static [Self] =
        &[Self::Makespan, Self::Flowtime, Self::Tardiness, Self::WeightedTardiness];

    /// The name in flags, such as `weighted-tardiness`.
    pub fn name(self) -> &'static str {
        self.spellings()[0]
    }

    /// The key in JSON and CSV, such as `weighted_tardiness`.
    pub fn key(self) -> &'static str {
        self.spellings()[1]
    }

    /// The words in a sentence, such as `flow time`.
    pub fn label(self) -> &'static str {
        self.spellings()[2]
    }

    /// Whether it measures how late jobs are.
    pub fn needs_due_dates(self) -> bool {
        matches!(self, Self::Tardiness | Self::WeightedTardiness)
    }

    fn spellings(self) -> [&'static str; 3] {
        match self {
            Self::Makespan => ["makespan"; 3],
            Self::Flowtime => ["flowtime", "flowtime", "flow time"],
            Self::Tardiness => ["tardiness"; 3],
            Self::WeightedTardiness => {
                ["weighted-tardiness", "weighted_tardiness", "weighted tardiness"]
            }
        }
    }
}

impl fmt::Display for Objective {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.name())
    }
}

/// Takes the name, the key or the label, in any case.
impl FromStr for Objective {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let is_meant = |objective: &Self| {
            objective.spellings().iter().any(|name| name.eq_ignore_ascii_case(text.trim()))
        };
        let unknown = || Error::UnknownObjective { name: text.to_owned() };
        Self::ALL.iter().copied().find(is_meant).ok_or_else(unknown)
    }
}

/// The two objectives of a front: makespan or flow time, against a later [`Objective`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct ObjectivePair([Objective; 2]);

impl ObjectivePair {
    /// The default.
    pub const MAKESPAN_FLOWTIME: Self = Self([Objective::Makespan, Objective::Flowtime]);
    /// Makespan against tardiness.
    pub const MAKESPAN_TARDINESS: Self = Self([Objective::Makespan, Objective::Tardiness]);
    /// Makespan against weighted tardiness.
    pub const MAKESPAN_WEIGHTED_TARDINESS: Self =
        Self([Objective::Makespan, Objective::WeightedTardiness]);
    /// Flow time against tardiness.
    pub const FLOWTIME_TARDINESS: Self = Self([Objective::Flowtime, Objective::Tardiness]);
    /// Flow time against weighted tardiness.
    pub const FLOWTIME_WEIGHTED_TARDINESS: Self =
        Self([Objective::Flowtime, Objective::WeightedTardiness]);
    /// Every pair.
    pub const ALL: &'static [Self] = &[
        Self::MAKESPAN_FLOWTIME,
        Self::MAKESPAN_TARDINESS,
        Self::MAKESPAN_WEIGHTED_TARDINESS,
        Self::FLOWTIME_TARDINESS,
        Self::FLOWTIME_WEIGHTED_TARDINESS,
    ];

    /// Checks that the two are one of [`ObjectivePair::ALL`].
    pub fn new(first: Objective, second: Objective) -> Result<Self, Error> {
        Some(Self([first, second]))
            .filter(|pair| Self::ALL.contains(pair))
            .ok_or_else(|| Error::UnknownPair { names: format!("{first},{second}") })
    }

    /// The objective by which a front is sorted.
    #[inline]
    pub const fn first(self) -> Objective {
        self.0[0]
    }

    /// The objective that falls along a front.
    #[inline]
    pub const fn second(self) -> Objective {
        self.0[1]
    }

    /// The first and the second.
    #[inline]
    pub const fn both(self) -> [Objective; 2] {
        self.0
    }

    /// Their values, as a point of a front.
    #[inline]
    pub fn point(self, values: Objectives) -> [u64; 2] {
        [values.get(self.first()), values.get(self.second())]
    }

    /// The values that a point stands for. Those of the other objectives are 0.
    #[inline]
    pub fn values(self, [first, second]: [u64; 2]) -> Objectives {
        Objectives::default().with(self.first(), first).with(self.second(), second)
    }
}

impl Default for ObjectivePair {
    fn default() -> Self {
        Self::MAKESPAN_FLOWTIME
    }
}

/// As in `makespan,tardiness`.
impl fmt::Display for ObjectivePair {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{},{}", self.first(), self.second())
    }
}

impl FromStr for ObjectivePair {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match text.split(',').collect::<Vec<_>>()[..] {
            [first, second] => Self::new(first.parse()?, second.parse()?),
            _ => Err(Error::UnknownPair { names: text.to_owned() }),
        }
    }
}
