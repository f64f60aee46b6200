use std::ops::Range;

use pfsp_core::{Move, Objective, ObjectivePair, Objectives};
use pfsp_pareto::{Archive, Point};

use crate::{BackendError, Weights};

/// What a scan looks for. Its weights must be for the instance's pair of objectives.
///
/// The best move has the lowest [rank](Weights::rank) among those that may be chosen. Of equal
/// ones, it is the one with the lowest source position, and then the lowest target.
#[derive(Debug, Clone, Copy)]
pub struct Query<'a> {
    weights: Weights,
    targets: Option<&'a [Range<usize>]>,
    aspiration: u128,
    cutoff: Option<Point>,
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
        Self { cutoff: Some(self.weights.pair().point(objectives)), ..self }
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
    #[inline]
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
        self.cutoff.map(|point| self.weights.pair().values(point))
    }

    #[inline]
    pub(crate) fn cutoff_point(&self) -> Option<Point> {
        self.cutoff
    }

    /// The front, by its first objective, if entrants are wanted.
    #[inline]
    pub fn front(&self) -> Option<&'a [Point]> {
        self.front
    }

    /// Whether leaving a job in place counts as a move.
    pub fn counts_staying(&self) -> bool {
        self.staying
    }

    /// Whether the makespan decides nearly all of the answer, and any other objective only breaks ties.
    #[doc(hidden)]
    pub fn is_about_makespan(&self) -> bool {
        self.weights.pair() == ObjectivePair::alone(Objective::Makespan)
            || self.weights.both() == [self.weights.makespan(), 0] && self.front.is_none()
    }

    #[inline]
    pub(crate) fn counts(&self, step: Move) -> bool {
        self.staying || step.from != step.to
    }

    #[inline]
    pub(crate) fn may_choose(&self, step: Move, point: Point) -> bool {
        let rank = self.weights.rank_at(point);
        self.cutoff.is_none_or(|cutoff| rank < self.weights.rank_at(cutoff))
            && (rank.0 < self.aspiration || self.targets(step.from).contains(&step.to))
    }
}
