use std::ops::Range;

use pfsp_core::{Move, Objectives};
use pfsp_pareto::{Archive, Point};

use crate::BackendError;

/// The weights of the two objectives in one cost. They are integers, so that every backend
/// computes the same cost.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Weights {
    makespan: u32,
    flowtime: u32,
}

impl Weights {
    /// Makespan alone.
    pub const MAKESPAN: Self = Self { makespan: 1, flowtime: 0 };
    /// Flow time alone.
    pub const FLOWTIME: Self = Self { makespan: 0, flowtime: 1 };

    /// The cost `makespan` × makespan + `flowtime` × flow time. One weight may be zero.
    pub fn new(makespan: u32, flowtime: u32) -> Result<Self, BackendError> {
        if makespan == 0 && flowtime == 0 {
            return Err(BackendError::ZeroWeights);
        }
        Ok(Self { makespan, flowtime })
    }

    /// The weight of the makespan.
    pub fn makespan(self) -> u32 {
        self.makespan
    }

    /// The weight of the flow time.
    pub fn flowtime(self) -> u32 {
        self.flowtime
    }

    /// The weighted sum.
    #[inline]
    pub fn cost(self, objectives: Objectives) -> u128 {
        u128::from(self.makespan) * u128::from(objectives.makespan)
            + u128::from(self.flowtime) * u128::from(objectives.flowtime)
    }

    /// The key by which orders are compared, lowest first: cost, then flow time, then makespan.
    #[inline]
    pub fn rank(self, objectives: Objectives) -> (u128, u64, u64) {
        (self.cost(objectives), objectives.flowtime, objectives.makespan)
    }
}

/// What a scan looks for.
///
/// The best move has the lowest [rank](Weights::rank) among those that may be chosen. Of equal
/// ones, it is the one with the lowest source position, and then the lowest target.
#[derive(Debug, Clone, Copy)]
pub struct Query<'a> {
    weights: Weights,
    targets: Option<&'a [Range<usize>]>,
    aspiration: u128,
    cutoff: Option<Objectives>,
    front: Option<&'a [Point]>,
    staying: bool,
}

impl<'a> Query<'a> {
    /// Looks for the best of all moves, and for no entrants.
    pub fn new(weights: Weights) -> Self {
        Self { weights, targets: None, aspiration: 0, cutoff: None, front: None, staying: false }
    }

    /// Lets the job at each position go only to that position's range of targets.
    #[must_use]
    pub fn with_targets(self, targets: &'a [Range<usize>]) -> Self {
        Self { targets: Some(targets), ..self }
    }

    /// Lets a move outside the targets be chosen all the same, if it costs less than `cost`.
    #[must_use]
    pub fn with_aspiration(self, cost: u128) -> Self {
        Self { aspiration: cost, ..self }
    }

    /// Chooses a move only if it ranks strictly before `objectives`.
    #[must_use]
    pub fn with_cutoff(self, objectives: Objectives) -> Self {
        Self { cutoff: Some(objectives), ..self }
    }

    /// Also looks for the moves, allowed or not, that would enter `front`.
    #[must_use]
    pub fn with_front<T>(self, front: &'a Archive<T>) -> Self {
        Self { front: Some(front.points()), ..self }
    }

    /// Counts leaving a job where it is as a move, as is needed to place a new job.
    #[must_use]
    pub fn with_staying(self) -> Self {
        Self { staying: true, ..self }
    }

    /// Checks that the query fits a sequence.
    pub fn check(&self, jobs: &[usize]) -> Result<(), BackendError> {
        match self.targets {
            Some(targets) if targets.len() != jobs.len() => {
                Err(BackendError::Targets { expected: jobs.len(), found: targets.len() })
            }
            _ => Ok(()),
        }
    }

    /// The weights.
    pub fn weights(&self) -> Weights {
        self.weights
    }

    /// The allowed targets of the job at `from`.
    #[inline]
    pub fn targets(&self, from: usize) -> Range<usize> {
        self.targets.and_then(|targets| targets.get(from)).map_or(0..usize::MAX, Range::clone)
    }

    /// The aspiration level; 0 if there is none.
    pub fn aspiration(&self) -> u128 {
        self.aspiration
    }

    /// The objectives that a chosen move must beat.
    pub fn cutoff(&self) -> Option<Objectives> {
        self.cutoff
    }

    /// The front, by rising makespan, if entrants are wanted.
    pub fn front(&self) -> Option<&'a [Point]> {
        self.front
    }

    /// Whether leaving a job in place counts as a move.
    pub fn counts_staying(&self) -> bool {
        self.staying
    }

    #[inline]
    pub(crate) fn counts(&self, step: Move) -> bool {
        self.staying || step.from != step.to
    }

    #[inline]
    pub(crate) fn may_choose(&self, step: Move, objectives: Objectives) -> bool {
        let rank = self.weights.rank(objectives);
        self.cutoff.is_none_or(|cutoff| rank < self.weights.rank(cutoff))
            && (rank.0 < self.aspiration || self.targets(step.from).contains(&step.to))
    }
}
