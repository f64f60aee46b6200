//! One start of the search: one direction, one path.

use pfsp_backend::{BackendError, Query, Weights};
use pfsp_core::{Instance, Order};
use pfsp_search::{Front, Run, offer_entrants, offer_order};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use crate::list::TabuList;
use crate::neh::neh;
use crate::team::Team;

pub(crate) struct Start<'a> {
    instance: &'a Instance,
    weights: Weights,
    random: Random,
    tabu: TabuList,
    /// `None` until it is built.
    order: Option<Order>,
    best_cost: u128,
    /// This start's own. With a shared one, which of two equal points is kept would depend on
    /// the threads' timing.
    pub(crate) front: Front,
    pub(crate) iterations: u64,
}

impl<'a> Start<'a> {
    /// Begins at the best order of `warm_start`, or at one built by NEH if that is empty.
    pub(crate) fn new(
        instance: &'a Instance,
        weights: Weights,
        tenure: usize,
        random: Random,
        warm_start: Front,
    ) -> Self {
        let best = warm_start.items().iter().min_by_key(|given| weights.rank(given.objectives()));
        Self {
            instance,
            weights,
            random,
            tabu: TabuList::new(instance.jobs(), tenure),
            order: best.map(|best| best.order().clone()),
            best_cost: best.map_or(u128::MAX, |best| weights.cost(best.objectives())),
            front: warm_start,
            iterations: 0,
        }
    }

    /// Makes iterations for as long as `goes_on`, given the count so far, allows.
    pub(crate) fn advance(
        &mut self,
        team: &mut Team<'_>,
        run: &Run<'_>,
        mut goes_on: impl FnMut(u64) -> bool,
    ) -> Result<(), BackendError> {
        let order = match &mut self.order {
            Some(order) => order,
            None => {
                let order = neh(self.instance, team.leader(), self.weights, &mut self.random, run)?;
                let first = offer_order(self.instance, order.clone(), &mut self.front)?;
                self.best_cost = self.weights.cost(first.objectives());
                self.order.insert(order)
            }
        };
        while goes_on(self.iterations) && !run.is_met_by(&self.front) {
            let query = Query::new(self.weights)
                .with_targets(self.tabu.targets(order))
                .with_aspiration(self.best_cost)
                .with_front(&self.front);
            let (scan, whole) = team.scan(order, &query, run)?;
            offer_entrants(self.instance, order, scan, &mut self.front)?;
            if !whole {
                break;
            }
            match scan.best() {
                Some((step, objectives)) => {
                    self.tabu.forbid_undoing(step, order);
                    order.apply(step)?;
                    self.best_cost = self.best_cost.min(self.weights.cost(objectives));
                }
                None => self.tabu.release_oldest(),
            }
            self.iterations += 1;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use pfsp_backend::Scalar;
    use pfsp_core::Move;
    use rand::SeedableRng;

    use super::*;
    use crate::{Progress, Stop};

    /// On one machine with times 1, 2 and 4, the flow times are
    /// 012: 11, 102: 12, 021: 13, 120: 15, 201: 16 and 210: 17.
    fn path(first: [usize; 3], prepare: impl Fn(&mut Start<'_>), steps: u64) -> Vec<Vec<usize>> {
        let instance = Instance::from_rows(&[[1], [2], [4]]).unwrap();
        let mut front = Front::new();
        offer_order(&instance, Order::new(first.to_vec()).unwrap(), &mut front).unwrap();
        let mut start =
            Start::new(&instance, Weights::FLOWTIME, 8, Random::seed_from_u64(0), front);
        prepare(&mut start);
        let mut observer = |_: &Progress<'_>| {};
        let run =
            Run::begin(&instance, &Stop::new().iterations(steps), 1, &[], &mut observer).unwrap();
        let mut team = Team::new(&Scalar, &instance, 1).unwrap();
        let step = |step| {
            start.advance(&mut team, &run, |done| done <= step).unwrap();
            start.order.as_ref().unwrap().to_vec()
        };
        (0..steps).map(step).collect()
    }

    #[test]
    fn the_search_climbs_rather_than_undo_a_move_and_releases_a_pair_when_stuck() {
        let expected = [[1, 0, 2], [1, 2, 0], [2, 1, 0], [2, 1, 0], [2, 0, 1]];
        assert_eq!(path([0, 1, 2], |_| {}, 5), expected);
    }

    #[test]
    fn a_tabu_move_is_made_only_for_a_new_best_cost() {
        let forbid = |start: &mut Start<'_>| start.tabu.forbid_undoing(Move::new(0, 1), &[0, 1, 2]);
        assert_eq!(path([1, 0, 2], forbid, 1), [[0, 1, 2]]);
        let seen_before = |start: &mut Start<'_>| {
            forbid(start);
            start.best_cost = 11;
        };
        assert_eq!(path([1, 0, 2], seen_before, 1), [[1, 2, 0]]);
    }
}
