//! Simulated annealing with moves of whole blocks, which lines with rules need: there a job often
//! fits only beside its neighbours.
//!
//! ```text
//! for each walk, from a point of the front, as the temperature falls:
//!     threshold = cost + temperature * an exponential random number
//!     evaluate many moves at once, and make any one that stays below the threshold
//! ```
//!
//! A *block* is a run of neighbouring jobs. There are three ways to evaluate its moves:
//!
//! | Shop | Moves | How |
//! |---|---|---|
//! | Any | 32 exchanges, or a short block to 32 targets; [`nearby`] ones for a sum | [`lockstep`] |
//! | Blocking, for the makespan | 32 short blocks to every target; and [`long_blocks`] | [`blocking`] |
//! | No-wait | Blocks of any length | [`tour`] |

mod blocking;
mod lockstep;
mod long_blocks;
mod nearby;
mod neighbourhood;
mod overtaking;
mod tallies;
mod tour;

use std::ops::Range;

use pfsp_backend::BackendError;
use pfsp_core::{Instance, Objective};
use pfsp_step::internal::{Line, rule};
use rand::RngExt;

use super::beam::Shop;
use super::budget::Allowance;
use super::context::{Aim, Context, ITERATION};
use super::score::{Score, point};
use blocking::Blocking;
use lockstep::Lockstep;
use neighbourhood::{Neighbourhood, in_delays};
pub(super) use overtaking::Overtaking;
pub(crate) use overtaking::led_by;
pub(super) use tour::Arcs;
use tour::Tour;

pub(super) struct Annealer<'a> {
    aim: Aim,
    shop: &'a Shop<'a>,
    arcs: &'a Arcs,
    moves: Option<Box<dyn Neighbourhood + 'a>>,
    walk: Option<Walk>,
}

struct Walk {
    order: Vec<usize>,
    cost: f32,
    temperatures: Range<f32>,
    /// The effort that it has had, and that at which it ends.
    age: f64,
    life: f64,
}

impl<'a> Annealer<'a> {
    pub(super) fn new(aim: Aim, shop: &'a Shop<'a>, arcs: &'a Arcs) -> Self {
        Self { aim, shop, arcs, moves: None, walk: None }
    }

    /// Without rules, or with lags alone, jobs fit almost anywhere. Iterated greedy then serves, and
    /// the backend's bounds spare it most moves.
    pub(super) fn suits(instance: &Instance) -> bool {
        instance.line().rules() & !(rule::LAGS | rule::SETUPS) != 0 || Tour::suits(instance)
    }

    pub(super) fn anneal(
        &mut self,
        context: &mut Context<'_, '_>,
        allowance: Allowance,
        until: u64,
    ) -> Result<(), BackendError> {
        let began = context.clock();
        let moves = match self.moves.take() {
            Some(moves) => moves,
            None => self.quickest_moves(context),
        };
        let moves = self.moves.insert(moves);
        let walk = match &mut self.walk {
            Some(walk) if walk.age < walk.life => walk,
            over => over.insert(Walk::begin(self.aim, &mut **moves, context, allowance)?),
        };
        let Range { start: hot, end: cold } = walk.temperatures;
        let temperature = hot * libm::powf(cold / hot, (walk.age / walk.life) as f32);
        let mut next_look = 0;
        while context.effort < until {
            if context.effort >= next_look {
                next_look = context.effort + ITERATION / 16;
                if context.run.is_over() {
                    break;
                }
            }
            let threshold =
                walk.cost - temperature * libm::logf(context.random.random::<f32>().max(1e-9));
            let draw = moves.draw(
                &mut walk.order,
                threshold.max(walk.cost.next_up()),
                &mut context.random,
            );
            context.effort += draw.effort;
            let is_new = |score: Score| !context.front.covers(point(score));
            let mut found = moves.others(&walk.order, &is_new);
            if let Some((cost, score)) = draw.after {
                found.extend(is_new(score).then(|| walk.order.clone()));
                walk.cost = cost;
            }
            found.into_iter().try_for_each(|order| context.offer(order).map(drop))?;
        }
        walk.age += context.clock() - began;
        Ok(())
    }

    fn quickest_moves(&self, context: &mut Context<'_, '_>) -> Box<dyn Neighbourhood + 'a> {
        let (instance, pair) = (context.instance, context.instance.objective_pair());
        let is_for_makespan = self.aim == Aim::First && pair.first() == Objective::Makespan;
        if Tour::suits(instance) && (is_for_makespan || pair.each().all(Tour::knows)) {
            context.effort += 100 * instance.jobs().pow(2) as u64;
            return Box::new(Tour::new(instance, self.arcs, || context.run.is_over()));
        }
        match is_for_makespan && Blocking::suits(instance) {
            true => Box::new(Blocking::new(self.shop.coarse())),
            false => Box::new(Lockstep::new(self.shop.coarse())),
        }
    }
}

impl Walk {
    fn begin(
        aim: Aim,
        moves: &mut dyn Neighbourhood,
        context: &mut Context<'_, '_>,
        Allowance { spent, left }: Allowance,
    ) -> Result<Self, BackendError> {
        let (index, weights) = context.pick_goal(aim)?;
        let order = context.front.items()[index].order().to_vec();
        let cost = moves.begin(&order, in_delays(weights, context.instance));
        // The ends are single hard problems, and get ever longer walks. The middle is many, and its
        // walks are hotter, so that they see more of it.
        let (parts, warmth) = match aim {
            Aim::Middle if is_rough(context.instance) => (50.0, 3.0),
            Aim::Middle => (50.0, context.log_uniform(0.8..3.0) as f32),
            Aim::First | Aim::Second => (1.0, 1.0),
        };
        let Range { start: hot, end: cold } = moves.temperatures();
        let usual = (spent / parts).max(2.0 * ITERATION as f64);
        let life = if left < 1.8 * usual { left.max(usual / 8.0) } else { usual };
        Ok(Self { order, cost, temperatures: warmth * hot..warmth * cold, age: 0.0, life })
    }
}

/// Whether due dates or changeovers make even the least change costly.
fn is_rough(instance: &Instance) -> bool {
    instance.objective_pair().second() > Objective::Flowtime
        || instance.setups().depends_on_sequence()
}

#[cfg(test)]
mod tests {
    use pfsp_backend::conformance::Lines;
    use pfsp_core::taillard;
    use rand::SeedableRng;

    use super::*;
    use crate::auto::coarse::Coarse;
    use crate::auto::context::Random;
    use crate::no_wait::as_one_machine;

    /// Walks at random, and compares what each change is said to give with the plain evaluation.
    fn check(instance: &Instance, moves: &mut dyn Neighbourhood, draws: usize) {
        check_with([1.0, 0.0], instance, moves, draws);
    }

    fn check_with(
        weights: [f32; 2],
        instance: &Instance,
        moves: &mut dyn Neighbourhood,
        draws: usize,
    ) {
        let (mut order, mut random): (Vec<usize>, _) =
            ((0..instance.jobs()).collect(), Random::seed_from_u64(1));
        let (pair, mut changes) = (instance.objective_pair(), 0);
        let exact = |order: &[usize]| {
            pair.point(instance.evaluate_partial(order).unwrap()).map(|value| value as f32)
        };
        let mut cost = moves.begin(&order, weights);
        for _ in 0..draws {
            let (before, threshold) = (order.clone(), cost * 1.1 + 40.0);
            let draw = moves.draw(&mut order, threshold, &mut random);
            let first = exact(&before)[0];
            for other in moves.others(&order, &|score| score[0] == first) {
                assert!(other != before && exact(&other)[0] == first);
            }
            let Some((after, score)) = draw.after else { continue };
            assert!(order != before && after <= threshold);
            assert_eq!(score[0], exact(&order)[0], "{}", instance.name());
            assert!([f32::INFINITY, exact(&order)[1]].contains(&score[1]), "{}", instance.name());
            assert!(pair.first().is_count() || (after - score[0]).abs() < 1e-9);
            (cost, changes) = (after, changes + 1);
        }
        assert!(changes > draws / 20, "{changes}");
    }

    #[test]
    fn the_lock_step_has_the_plain_values_under_every_rule() {
        let with_any_objectives = Lines::new(41, 3).each_objective(1).step_by(3);
        for shop in
            Lines::new(41, 3).each_with_rules(1).chain(with_any_objectives).map(Result::unwrap)
        {
            check(&shop, &mut Lockstep::new(&Coarse::new(&shop)), 50);
            // Any weight on a sum brings the nearby changes in.
            check_with([1.0, 1e-30], &shop, &mut Lockstep::new(&Coarse::new(&shop)), 50);
        }
    }

    #[test]
    fn so_have_short_and_long_blocks_in_a_blocking_shop() {
        for (jobs, machines) in [(2, 1), (13, 2), (70, 5), (45, 11)] {
            let shop = taillard::generate(jobs, machines, 3)
                .unwrap()
                .with_buffers(vec![0; machines])
                .unwrap();
            let shop = shop
                .with_machine_ready((0..machines as u64).map(|machine| machine * 37 % 90))
                .unwrap();
            check(&shop, &mut Blocking::new(&Coarse::new(&shop)), 400);
        }
    }

    #[test]
    fn and_so_have_those_of_a_tour() {
        let shop = taillard::generate(30, 4, 3).unwrap().with_max_waits([0; 4]).unwrap();
        let (one, arcs) = (as_one_machine(&shop).unwrap(), Arcs::default());
        check(&one, &mut Tour::new(&one, &arcs, || false), 400);
    }
}
