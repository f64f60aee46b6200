use std::ops::Range;

use pfsp_core::{Instance, Move, ObjectivePair, Objectives};
use pfsp_pareto::Point;

use crate::{BackendError, check_request};

/// The objectives of every move from some source positions. The entry of a move that stays in
/// place holds those of the sequence itself.
///
/// It keeps the instance's pair of objectives. The others read as 0.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Table {
    sources: Range<usize>,
    jobs: usize,
    pair: ObjectivePair,
    // By target and then by source, so that a vector of sources is stored in one piece.
    firsts: Vec<u64>,
    seconds: Vec<u64>,
}

impl Table {
    /// An empty table.
    pub fn new() -> Self {
        Self::default()
    }

    /// Checks a request, and sizes the table for it. Every entry must then be [set](Table::set).
    pub fn reset(
        &mut self,
        instance: &Instance,
        jobs: &[usize],
        sources: Range<usize>,
    ) -> Result<(), BackendError> {
        check_request(instance, jobs, &sources)?;
        let (jobs, pair) = (jobs.len(), instance.objective_pair());
        self.firsts.resize(sources.len() * jobs, 0);
        self.seconds.resize(sources.len() * jobs, 0);
        (self.sources, self.jobs, self.pair) = (sources, jobs, pair);
        Ok(())
    }

    pub(crate) fn pair(&self) -> ObjectivePair {
        self.pair
    }

    /// The objectives after a move; `None` if it is not in the table.
    #[inline]
    pub fn get(&self, step: Move) -> Option<Objectives> {
        self.index(step).map(|at| self.pair.values([self.firsts[at], self.seconds[at]]))
    }

    /// Records the objectives after a move. A move that is not in the table is ignored.
    #[inline]
    pub fn set(&mut self, step: Move, objectives: Objectives) {
        if let Some(at) = self.index(step) {
            [self.firsts[at], self.seconds[at]] = self.pair.point(objectives);
        }
    }

    /// Every move with its objectives, in no promised order.
    pub fn iter(&self) -> impl Iterator<Item = (Move, Objectives)> {
        self.points().map(|(step, point)| (step, self.pair.values(point)))
    }

    pub(crate) fn points(&self) -> impl Iterator<Item = (Move, Point)> {
        let moves =
            (0..self.jobs).flat_map(|to| self.sources.clone().map(move |from| Move::new(from, to)));
        let values = self.firsts.iter().zip(&self.seconds);
        moves.zip(values.map(|(&first, &second)| [first, second]))
    }

    /// The first and second objectives of the moves from `sources` to one target.
    #[inline]
    pub(crate) fn strip(&mut self, sources: &Range<usize>, to: usize) -> [&mut [u64]; 2] {
        let start = to * self.sources.len() + sources.start - self.sources.start;
        let strip = start..start + sources.len();
        [&mut self.firsts[strip.clone()], &mut self.seconds[strip]]
    }

    #[inline]
    fn index(&self, step: Move) -> Option<usize> {
        (self.sources.contains(&step.from) && step.to < self.jobs)
            .then(|| step.to * self.sources.len() + step.from - self.sources.start)
    }
}
