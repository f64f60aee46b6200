use pfsp_core::{Move, Objectives};
use pfsp_pareto::{Archive, Point};

use crate::{Query, Table};

/// The answer to a [`Query`]. It does not depend on the order in which moves are offered.
#[derive(Debug, Clone, Default)]
pub struct Scan {
    best: Option<(Move, Objectives)>,
    entrants: Archive<Move>,
    evaluated: u64,
    /// The table of the default scan, kept here so that it is allocated once.
    pub(crate) scratch: Table,
}

impl Scan {
    /// An empty scan.
    pub fn new() -> Self {
        Self::default()
    }

    /// Forgets the answer, ready for another sequence or query.
    pub fn clear(&mut self) {
        self.best = None;
        self.entrants.clear();
        self.evaluated = 0;
    }

    /// The best move that may be chosen, with the objectives after it.
    pub fn best(&self) -> Option<(Move, Objectives)> {
        self.best
    }

    /// The `[makespan, flowtime]` points that neither the query's front covers nor another move
    /// dominates, each with the lowest move that reaches it.
    pub fn entrants(&self) -> &Archive<Move> {
        &self.entrants
    }

    /// How many moves were offered. On a CPU backend, all others were skipped.
    pub fn evaluated(&self) -> u64 {
        self.evaluated
    }

    /// Takes one move into account. This is the definition of a scan.
    #[inline]
    pub fn offer(&mut self, query: &Query<'_>, step: Move, objectives: Objectives) {
        self.evaluated += 1;
        if !query.counts(step) {
            return;
        }
        if self.is_best(query, step, objectives) {
            self.best = Some((step, objectives));
        }
        if self.is_entrant(query, step, objectives) {
            match self.entrants.get_mut(objectives.point()) {
                Some(later) => *later = step,
                None => _ = self.entrants.insert(objectives.point(), step),
            }
        }
    }

    /// Adds the answer to the same query for other source positions.
    pub fn merge(&mut self, query: &Query<'_>, other: &Self) {
        let evaluated = self.evaluated + other.evaluated;
        let entrants = other.entrants.iter().map(|([m, f], &step)| (step, Objectives::new(m, f)));
        for (step, objectives) in other.best.into_iter().chain(entrants) {
            self.offer(query, step, objectives);
        }
        self.evaluated = evaluated;
    }

    pub(crate) fn offer_table(&mut self, query: &Query<'_>, table: &Table) {
        table.iter().for_each(|(step, objectives)| self.offer(query, step, objectives));
    }

    /// Whether a move that is no better than `bound` might change the answer.
    #[inline]
    pub(crate) fn might_matter(&self, query: &Query<'_>, step: Move, bound: Objectives) -> bool {
        self.is_best(query, step, bound) || self.is_entrant(query, step, bound)
    }

    /// The objectives that a move has to match to be chosen.
    #[inline]
    pub(crate) fn bar(&self, query: &Query<'_>) -> Option<Objectives> {
        self.best.map(|(_, objectives)| objectives).or(query.cutoff())
    }

    /// A flow time above which no move with this makespan, or a longer one, matters.
    pub(crate) fn flowtime_limit(&self, query: &Query<'_>, makespan: u64) -> u64 {
        let to_be_best = self.bar(query).map_or(u64::MAX, |bar| {
            let weights = query.weights();
            let spare =
                weights.cost(bar).saturating_sub(weights.cost(Objectives::new(makespan, 0)));
            match spare.checked_div(u128::from(weights.flowtime())) {
                Some(limit) => u64::try_from(limit).unwrap_or(u64::MAX),
                None if makespan < bar.makespan => u64::MAX,
                None if makespan == bar.makespan => bar.flowtime,
                None => 0,
            }
        });
        let to_enter = query.front().map_or(0, |front| {
            staircase(front, makespan).min(staircase(self.entrants.points(), makespan))
        });
        to_be_best.max(to_enter)
    }

    #[inline]
    fn is_best(&self, query: &Query<'_>, step: Move, objectives: Objectives) -> bool {
        let weights = query.weights();
        self.best
            .is_none_or(|(best, its)| (weights.rank(objectives), step) < (weights.rank(its), best))
            && query.may_choose(step, objectives)
    }

    #[inline]
    fn is_entrant(&self, query: &Query<'_>, step: Move, objectives: Objectives) -> bool {
        let Objectives { makespan, flowtime, .. } = objectives;
        query.front().is_some_and(|front| flowtime < staircase(front, makespan))
            && self.entrants.best_within(makespan).is_none_or(|index| {
                let rival = self.entrants.points()[index];
                flowtime < rival[1]
                    || (rival == objectives.point() && step < self.entrants.items()[index])
            })
    }
}

/// The lowest flow time of the points whose makespan is at most `makespan`.
#[inline]
fn staircase(front: &[Point], makespan: u64) -> u64 {
    front[..front.partition_point(|point| point[0] <= makespan)]
        .last()
        .map_or(u64::MAX, |point| point[1])
}
