use std::ops::Range;

use pfsp_core::{Instance, Move, Objectives};

use crate::{BackendError, check_request};

/// The objectives of every move from some source positions. The entry of a move that stays in
/// place holds those of the sequence itself.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Table {
    sources: Range<usize>,
    jobs: usize,
    // By target and then by source, so that a vector of sources is stored in one piece.
    makespans: Vec<u64>,
    flowtimes: Vec<u64>,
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
        self.resize(jobs.len(), sources);
        Ok(())
    }

    pub(crate) fn resize(&mut self, jobs: usize, sources: Range<usize>) {
        self.makespans.resize(sources.len() * jobs, 0);
        self.flowtimes.resize(sources.len() * jobs, 0);
        (self.sources, self.jobs) = (sources, jobs);
    }

    /// The objectives after a move; `None` if it is not in the table.
    #[inline]
    pub fn get(&self, step: Move) -> Option<Objectives> {
        self.index(step).map(|at| Objectives::new(self.makespans[at], self.flowtimes[at]))
    }

    /// Records the objectives after a move. A move that is not in the table is ignored.
    #[inline]
    pub fn set(&mut self, step: Move, objectives: Objectives) {
        if let Some(at) = self.index(step) {
            (self.makespans[at], self.flowtimes[at]) = (objectives.makespan, objectives.flowtime);
        }
    }

    /// Every move with its objectives, in no promised order.
    pub fn iter(&self) -> impl Iterator<Item = (Move, Objectives)> {
        let moves =
            (0..self.jobs).flat_map(|to| self.sources.clone().map(move |from| Move::new(from, to)));
        let values = self.makespans.iter().zip(&self.flowtimes);
        moves.zip(values.map(|(&makespan, &flowtime)| Objectives::new(makespan, flowtime)))
    }

    /// The makespans and flow times of the moves from `sources` to one target.
    #[inline]
    pub(crate) fn strip(&mut self, sources: &Range<usize>, to: usize) -> (&mut [u64], &mut [u64]) {
        let start = to * self.sources.len() + sources.start - self.sources.start;
        let strip = start..start + sources.len();
        (&mut self.makespans[strip.clone()], &mut self.flowtimes[strip])
    }

    #[inline]
    fn index(&self, step: Move) -> Option<usize> {
        (self.sources.contains(&step.from) && step.to < self.jobs)
            .then(|| step.to * self.sources.len() + step.from - self.sources.start)
    }
}
