//! Pareto local search: every insert neighbour of every point of the front is offered to it.

use std::collections::HashSet;

use pfsp_backend::{BackendError, Query, Weights};
use pfsp_core::{Objectives, Solution};
use pfsp_pareto::Point;
use rand::seq::IteratorRandom;

use super::context::{BLOCK, Context};

#[derive(Default)]
pub(super) struct LocalSearch {
    explored: HashSet<Point>,
    /// The solution in hand, and the next source position.
    unfinished: Option<(Solution, usize)>,
}

impl LocalSearch {
    /// Explores until the effort reaches `until`, or this thread's points are all explored.
    pub(super) fn explore(
        &mut self,
        context: &mut Context<'_, '_>,
        until: u64,
    ) -> Result<(), BackendError> {
        let jobs = context.instance.jobs();
        while context.effort < until && !context.run.is_over() {
            let Some((solution, source)) = self.unfinished.take().or_else(|| self.next(context))
            else {
                break;
            };
            let end = jobs.min(source + BLOCK);
            // No move beats this cutoff, so the scan looks for entrants alone.
            let query = Query::new(Weights::second_of(context.instance.objective_pair()))
                .with_cutoff(Objectives::default());
            context.scan(solution.order(), source..end, query)?;
            self.unfinished = (end < jobs).then_some((solution, end));
        }
        Ok(())
    }

    fn next(&mut self, context: &mut Context<'_, '_>) -> Option<(Solution, usize)> {
        if self.explored.len() > 4 * context.front.len() {
            self.explored.retain(|point| context.front.points().binary_search(point).is_ok());
        }
        let is_ours =
            |point: &Point| (point[0] + point[1]) as usize % context.threads == context.thread;
        let waiting = context
            .front
            .iter()
            .filter(|(point, _)| is_ours(point) && !self.explored.contains(point));
        let (point, solution) = waiting.choose(&mut context.random)?;
        self.explored.insert(point);
        Some((solution.clone(), 0))
    }
}
