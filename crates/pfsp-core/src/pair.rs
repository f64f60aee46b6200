//! Which objectives a front trades.

use std::fmt;
use std::str::FromStr;

use crate::{Error, Objective, Objectives, TimeUnit};

/// The two objectives of a front: any two, in either order.
///
/// One objective [alone](ObjectivePair::alone) is both the first and the second, so its front is one point.
///
/// ```
/// use pfsp_core::{Objective, ObjectivePair};
///
/// let pair = ObjectivePair::new(Objective::LateJobs, Objective::Makespan)?;
/// assert_eq!("late-jobs,makespan".parse(), Ok(pair));
/// assert_eq!("makespan".parse(), Ok(ObjectivePair::alone(Objective::Makespan)));
/// # Ok::<(), pfsp_core::Error>(())
/// ```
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
    /// The pairs that every backend knows. All others need [`Feature::ExtendedObjectives`](crate::Feature).
    pub const BASIC: &'static [Self] = &[
        Self::MAKESPAN_FLOWTIME,
        Self::MAKESPAN_TARDINESS,
        Self::MAKESPAN_WEIGHTED_TARDINESS,
        Self::FLOWTIME_TARDINESS,
        Self::FLOWTIME_WEIGHTED_TARDINESS,
    ];
    /// Every pair of two different objectives, in both orders.
    pub const ALL: &'static [Self] = &{
        const OTHERS: usize = Objective::ALL.len() - 1;
        let (mut all, mut index) = ([Self::MAKESPAN_FLOWTIME; (OTHERS + 1) * OTHERS], 0);
        while index < all.len() {
            let (first, other) = (index / OTHERS, index % OTHERS);
            let second = if other < first { other } else { other + 1 };
            all[index] = Self([Objective::ALL[first], Objective::ALL[second]]);
            index += 1;
        }
        all
    };

    /// Checks that the two differ.
    pub fn new(first: Objective, second: Objective) -> Result<Self, Error> {
        if first == second {
            return Err(Error::UnknownPair { names: format!("{first},{second}") });
        }
        Ok(Self([first, second]))
    }

    /// One objective, with nothing to trade it for.
    pub const fn alone(objective: Objective) -> Self {
        Self([objective; 2])
    }

    /// Whether it is one objective alone.
    #[inline]
    pub fn is_alone(self) -> bool {
        self.first() == self.second()
    }

    /// Its two objectives, or its one.
    pub fn each(self) -> impl Iterator<Item = Objective> + Clone {
        self.0.into_iter().take(if self.is_alone() { 1 } else { 2 })
    }

    /// Whether it has this objective.
    #[inline]
    pub fn has(self, objective: Objective) -> bool {
        self.0.contains(&objective)
    }

    /// Whether it is one of [`ObjectivePair::BASIC`].
    pub fn is_basic(self) -> bool {
        Self::BASIC.contains(&self)
    }

    /// The same two in the order of [`Objective::ALL`].
    #[must_use]
    pub fn sorted(self) -> Self {
        Self([self.first().min(self.second()), self.first().max(self.second())])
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

    /// The unit of each, on a shop whose times have this one.
    pub fn units(self, of_times: TimeUnit) -> [TimeUnit; 2] {
        self.0.map(|objective| objective.unit(of_times))
    }

    /// Their values, as a point of a front.
    #[inline]
    pub fn point(self, values: Objectives) -> [u64; 2] {
        [values.get(self.first()), values.get(self.second())]
    }

    /// The values that a point stands for. Those of the other objectives are 0.
    #[inline]
    pub fn values(self, [first, second]: [u64; 2]) -> Objectives {
        Objectives::default().with(self.second(), second).with(self.first(), first)
    }
}

impl Default for ObjectivePair {
    fn default() -> Self {
        Self::MAKESPAN_FLOWTIME
    }
}

/// As in `makespan,tardiness`, or `makespan` alone.
impl fmt::Display for ObjectivePair {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.each().map(Objective::name).collect::<Vec<_>>().join(","))
    }
}

impl FromStr for ObjectivePair {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match text.split(',').collect::<Vec<_>>()[..] {
            [only] => only.parse().map(Self::alone),
            [first, second] => Self::new(first.parse()?, second.parse()?),
            _ => Err(Error::UnknownPair { names: text.to_owned() }),
        }
    }
}
