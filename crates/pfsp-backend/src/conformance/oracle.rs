//! The right answers, by brute force and without [`crate::Scan`].

use pfsp_core::{Error, Instance, Move, Objectives};
use pfsp_pareto::Archive;

use crate::Query;

pub(super) struct Oracle {
    /// Sorted by move.
    moves: Vec<(Move, Objectives)>,
}

impl Oracle {
    pub(super) fn new(instance: &Instance, jobs: &[usize]) -> Result<Self, Error> {
        let (mut moves, pair) = (Vec::new(), instance.objective_pair());
        for from in 0..jobs.len() {
            for to in 0..jobs.len() {
                let mut neighbour = jobs.to_vec();
                let job = neighbour.remove(from);
                neighbour.insert(to, job);
                let point = pair.point(instance.evaluate_partial(&neighbour)?);
                moves.push((Move::new(from, to), pair.values(point)));
            }
        }
        Ok(Self { moves })
    }

    pub(super) fn moves(&self) -> &[(Move, Objectives)] {
        &self.moves
    }

    pub(super) fn best(&self, query: &Query<'_>) -> Option<(Move, Objectives)> {
        let weights = query.weights();
        self.counted(query)
            .filter(|&(step, after)| {
                query.targets(step.from).contains(&step.to)
                    || weights.cost(after) < query.aspiration()
            })
            .filter(|&(_, after)| {
                query.cutoff().is_none_or(|bar| weights.rank(after) < weights.rank(bar))
            })
            .min_by_key(|&(step, after)| (weights.rank(after), step))
    }

    pub(super) fn entrants(&self, query: &Query<'_>) -> Archive<Move> {
        let Some(front) = query.front() else { return Archive::new() };
        self.counted(query)
            .map(|(step, after)| (query.weights().pair().point(after), step))
            .filter(|(point, _)| !front.iter().any(|old| old[0] <= point[0] && old[1] <= point[1]))
            .collect()
    }

    fn counted(&self, query: &Query<'_>) -> impl Iterator<Item = (Move, Objectives)> {
        let staying = query.counts_staying();
        self.moves.iter().copied().filter(move |(step, _)| staying || step.from != step.to)
    }
}
