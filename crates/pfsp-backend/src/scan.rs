use pfsp_core::{Move, ObjectivePair, Objectives};
use pfsp_pareto::{Archive, Point};

use crate::{Query, Table};

/// The answer to a [`Query`]. It does not depend on the order in which moves are offered.
#[derive(Debug, Clone, Default)]
pub struct Scan {
    best: Option<(Move, Point)>,
    /// The objectives of `best`.
    pair: ObjectivePair,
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

    /// The best move that may be chosen, with the query's pair of objectives after it. The others
    /// read as 0.
    pub fn best(&self) -> Option<(Move, Objectives)> {
        self.best.map(|(step, point)| (step, self.pair.values(point)))
    }

    /// The points that neither the query's front covers nor another move
    /// dominates, each with the lowest move that reaches it.
    pub fn entrants(&self) -> &Archive<Move> {
        &self.entrants
    }

    /// How many moves were evaluated. On a CPU backend, all others were skipped.
    pub fn evaluated(&self) -> u64 {
        self.evaluated
    }

    /// Takes one move into account. This is the definition of a scan.
    #[inline]
    pub fn offer(&mut self, query: &Query<'_>, step: Move, objectives: Objectives) {
        self.offer_point(query, step, query.weights().pair().point(objectives));
    }

    /// Returns whether the answer changed.
    #[inline]
    pub(crate) fn offer_point(&mut self, query: &Query<'_>, step: Move, point: Point) -> bool {
        self.evaluated += 1;
        if !query.counts(step) {
            return false;
        }
        let (is_best, is_entrant) =
            (self.is_best(query, step, point), self.is_entrant(query, step, point));
        if is_best {
            (self.best, self.pair) = (Some((step, point)), query.weights().pair());
        }
        if is_entrant {
            match self.entrants.get_mut(point) {
                Some(later) => *later = step,
                None => _ = self.entrants.insert(point, step),
            }
        }
        is_best || is_entrant
    }

    /// Counts moves that were evaluated, and then seen not to matter.
    #[inline]
    pub(crate) fn count_unoffered(&mut self, moves: u32) {
        self.evaluated += u64::from(moves);
    }

    /// Adds the answer to the same query for other source positions.
    pub fn merge(&mut self, query: &Query<'_>, other: &Self) {
        let evaluated = self.evaluated + other.evaluated;
        let entrants = other.entrants.iter().map(|(point, &step)| (step, point));
        for (step, point) in other.best.into_iter().chain(entrants) {
            self.offer_point(query, step, point);
        }
        self.evaluated = evaluated;
    }

    pub(crate) fn offer_table(&mut self, query: &Query<'_>, table: &Table) {
        table.points().for_each(|(step, point)| _ = self.offer_point(query, step, point));
    }

    /// Whether a move that is no better than `bound` might change the answer.
    #[inline]
    pub(crate) fn might_matter(&self, query: &Query<'_>, step: Move, bound: Point) -> bool {
        self.is_best(query, step, bound) || self.is_entrant(query, step, bound)
    }

    /// The point that a move has to match to be chosen.
    #[inline]
    pub(crate) fn bar(&self, query: &Query<'_>) -> Option<Point> {
        self.best.map(|(_, point)| point).or(query.cutoff_point())
    }

    /// A move whose first objective is `first` or more matters only if its second is below this.
    pub(crate) fn limit(&self, query: &Query<'_>, first: u64) -> u64 {
        let to_be_best = self.bar(query).map_or(u64::MAX, |bar| {
            let weights = query.weights();
            let Some(spare) = weights.cost_at(bar).checked_sub(weights.cost_at([first, 0])) else {
                return 0;
            };
            match weights.both() {
                [0, _] => bar[1].saturating_add((first <= bar[0]).into()),
                [_, 0] if spare > 0 => u64::MAX,
                [_, 0] => bar[1].saturating_add(1),
                // Nearly all costs fit in 64 bits, where a division is several times as quick.
                [_, weight] => match u64::try_from(spare) {
                    Ok(spare) => (spare / u64::from(weight)).saturating_add(1),
                    Err(_) => u64::try_from(spare / u128::from(weight) + 1).unwrap_or(u64::MAX),
                },
            }
        });
        // A move may tie with an entrant, and be the lower of the two.
        let to_enter = query.front().map_or(0, |front| {
            staircase(front, first).min(staircase(self.entrants.points(), first).saturating_add(1))
        });
        to_be_best.max(to_enter)
    }

    #[inline]
    fn is_best(&self, query: &Query<'_>, step: Move, point: Point) -> bool {
        let weights = query.weights();
        self.best
            .is_none_or(|(best, its)| (weights.rank_at(point), step) < (weights.rank_at(its), best))
            && query.may_choose(step, point)
    }

    #[inline]
    fn is_entrant(&self, query: &Query<'_>, step: Move, point: Point) -> bool {
        query.front().is_some_and(|front| point[1] < staircase(front, point[0]))
            && self.entrants.best_within(point[0]).is_none_or(|index| {
                let rival = self.entrants.points()[index];
                point[1] < rival[1] || (rival == point && step < self.entrants.items()[index])
            })
    }
}

/// The lowest second objective of the points whose first is at most `first`.
#[inline]
fn staircase(front: &[Point], first: u64) -> u64 {
    front[..front.partition_point(|point| point[0] <= first)]
        .last()
        .map_or(u64::MAX, |point| point[1])
}
