//! Beam searches. A beam builds many partial orders a job at a time, and keeps the most promising at
//! each step. Their number is its *width*, and the formula that ranks them is its *guide*.
//!
//! This file runs the forward beams, which append jobs, and [`makespan`] the two-ended ones. There is a
//! [`series`] of ever wider forward beams for the middle of the front, and one for each end. Another
//! keeps both ends of a known order, and fills the rest under a limit on the makespan. A *segment* is
//! a run of jobs in one of the front's orders, which a beam orders afresh.

mod appending;
mod balance;
mod children;
mod end;
mod forward;
mod goal;
mod guide;
mod history;
mod lateness;
mod makespan;
mod pace;
mod prices;
mod race;
mod series;
mod shop;
mod slots;
mod stepped;
mod sweep;
mod target;
mod tree;
mod two_ended;
mod waiting;

use pfsp_backend::BackendError;
use pfsp_core::{Feature, Instance};
use pfsp_pareto::Archive;

use super::budget::Allowance;
use super::component::Component;
use super::context::{Aim, Context};
use super::score::point;
use appending::Appending;
use balance::Balance;
use forward::Forward;
use goal::Goal;
use guide::Plan;
pub(super) use makespan::MakespanBeams;
use series::{Series, segment_width, thread_memory};
pub(super) use shop::Shop;
use stepped::Stepped;
use tree::{NodeCost, Tree};

/// A segment's beam may take one part in so many of the effort that segments have had. Its guide lies this
/// share of a race's spread from the best.
const SEGMENTS: (f64, f32) = (30.0, 1.0);
/// One point needs fewer and better segments than a front.
const SEGMENTS_ALONE: (f64, f32) = (4.0, 0.35);

/// The series of forward beams.
#[derive(Clone, Copy)]
pub(super) enum Kind {
    Whole(Aim),
    BetweenEnds,
}

impl Kind {
    fn index(self) -> usize {
        match self {
            Self::Whole(aim) => aim as usize,
            Self::BetweenEnds => 3,
        }
    }

    /// An end of the front is best served by a few wide beams, and the middle by many.
    fn parts(self) -> f64 {
        match self {
            Self::Whole(Aim::First | Aim::Second) => 1.5,
            Self::Whole(Aim::Middle) => 5.0,
            Self::BetweenEnds => 30.0,
        }
    }
}

pub(super) struct ForwardBeams<'a> {
    shop: &'a Shop<'a>,
    memory: usize,
    cost: NodeCost,
    balance: Balance,
    /// By [`Kind`]: the series, and the goal of its generation.
    forward: [(Series<{ guide::COUNT }>, Option<Goal>); 4],
}

impl<'a> ForwardBeams<'a> {
    pub(super) fn new(shop: &'a Shop<'a>, threads: usize, left_out: &[Component]) -> Self {
        let memory = thread_memory(shop, threads);
        let cost =
            if shop.instance.has_rules() { Stepped::cost(shop) } else { Forward::cost(shop) };
        let jobs = shop.instance.jobs();
        let knobs = guide::first_knobs(shop.instance.objective_pair(), left_out);
        let forward = |_| (Series::new(knobs, cost, shop, memory), None);
        Self {
            shop,
            memory,
            cost,
            balance: Balance::new(jobs),
            forward: std::array::from_fn(forward),
        }
    }

    pub(super) fn suit(instance: &Instance) -> bool {
        instance.requires_only(&Feature::OF_THE_STEP)
    }

    /// Runs the next beam of a series.
    pub(super) fn forward(
        &mut self,
        context: &mut Context<'_, '_>,
        kind: Kind,
        allowance: Allowance,
    ) -> Result<(), BackendError> {
        let for_makespan = self.forward[Kind::Whole(Aim::First).index()].0.race.mean();
        self.balance.learn(self.shop, for_makespan.into(), context)?;
        let (series, goal) = &mut self.forward[kind.index()];
        let goal = match (goal, kind) {
            (Some(goal), _) if !series.race.is_between_generations() => goal,
            (goal, Kind::Whole(aim)) => goal.insert(Goal::whole(context, aim)?),
            (goal, Kind::BetweenEnds) => goal.insert(Goal::between_ends(context)?),
        };
        let ((guide, is_racing), began) =
            (series.next(context, allowance, kind.parts()), context.clock());
        let plan = Plan::new(self.shop, goal, guide.into(), &self.balance.prices);
        let (unplaced, cost) = fill(self.shop, context, goal, plan, series.pace.width)?;
        if unplaced == 0 {
            series.pace.measure(context.clock() - began);
        }
        if is_racing {
            series.race.finish((unplaced, cost));
        }
        Ok(())
    }

    /// Orders a segment of a point of the front afresh, with a guide that a series has found.
    pub(super) fn segment(
        &mut self,
        context: &mut Context<'_, '_>,
        aim: Aim,
        allowance: Allowance,
    ) -> Result<(), BackendError> {
        let goal = Goal::segment(context, aim)?;
        let kind = if goal.limit.is_some() { Kind::BetweenEnds } else { Kind::Whole(aim) };
        let (parts, spread) =
            if goal.weights.pair().is_alone() { SEGMENTS_ALONE } else { SEGMENTS };
        let guide = self.forward[kind.index()].0.race.favourite(spread, &mut context.random);
        let lengths = [goal.segment.len(), self.shop.instance.jobs()];
        let width = segment_width(self.cost, self.memory, lengths, allowance.spent / parts);
        let plan = Plan::new(self.shop, &goal, guide.into(), &self.balance.prices);
        fill(self.shop, context, &goal, plan, width).map(drop)
    }
}

/// Runs a forward beam, and offers its promising results. Returns how many jobs it could not place,
/// and the least cost.
fn fill<'a>(
    shop: &'a Shop<'a>,
    context: &mut Context<'_, '_>,
    goal: &Goal,
    plan: Plan<'a>,
    width: usize,
) -> Result<(usize, u128), BackendError> {
    match shop.instance.has_rules() {
        true => fill_with::<Stepped<'a>>(shop, context, goal, plan, width),
        false => fill_with::<Forward<'a>>(shop, context, goal, plan, width),
    }
}

fn fill_with<'a, B: Appending<'a>>(
    shop: &'a Shop<'a>,
    context: &mut Context<'_, '_>,
    goal: &Goal,
    plan: Plan<'a>,
    width: usize,
) -> Result<(usize, u128), BackendError> {
    let order = goal.known.order();
    let (before, after) = (&order[..goal.segment.start], &order[goal.segment.end..]);
    context.effort += plan.effort();
    let (mut beam, slots) = B::new(shop, goal, plan);
    let tree = Tree::grow(&mut beam, slots, (width, B::cost(shop)), context);
    let promising: Archive<usize> =
        tree.leaves().map(|leaf| point(beam.outlook(leaf))).zip(0..).collect();
    let mut least = u128::MAX;
    for &leaf in promising.items() {
        let found = context.offer([before, &tree.sequence(leaf), after].concat())?;
        least = least.min(goal.weights.cost(found.objectives()));
    }
    Ok((tree.unplaced, least))
}

#[cfg(test)]
mod tests {
    use fearless_simd::{Level, dispatch};
    use pfsp_backend::Weights;
    use pfsp_backend::conformance::Lines;
    use pfsp_core::{Order, Solution};

    use super::children::Children;
    use super::tree::Node;
    use super::*;

    /// With all knobs at 0, the guide for the flow time is when the child's job ends.
    fn check<'a, B: Appending<'a>>(shop: &'a Shop<'a>) {
        let (instance, jobs) = (shop.instance, shop.instance.jobs());
        let known = Solution::new(instance, Order::identity(jobs)).unwrap();
        let goal = Goal { known, segment: 4..jobs, weights: Weights::FLOWTIME, limit: None };
        let plan = Plan::new(shop, &goal, [0.0; guide::COUNT].into(), &vec![0.0; jobs]);
        let (mut beam, slots) = B::new(shop, &goal, plan);
        let ((times, summary), waiting, mut children) =
            (beam.root(), slots.all_waiting(), Children::default());
        beam.enter(0, &slots);
        drop(children.begin(jobs, 1));
        let root = Node::<B> { times: &times, summary, waiting: &waiting };
        dispatch!(Level::new(), simd => beam.expand(simd, root, &slots, &mut children));
        let end = |job| {
            let mut prefix = pfsp_core::Prefix::new(instance);
            prefix.run(&[0, 1, 2, 3]).and_then(|_| prefix.push(job)).unwrap()
        };
        let found: Vec<usize> =
            children.best_first().map(|link| slots.jobs()[link.item()]).collect();
        let mut expected: Vec<usize> = (4..jobs).collect();
        expected.sort_by_key(|&job| end(job));
        assert_eq!(found, expected, "{}", instance.name());
    }

    #[test]
    fn each_forward_beam_ranks_its_children_as_the_plain_step_does() {
        let for_flowtime =
            |shop: Result<Instance, _>| shop.unwrap().with_objectives(Default::default()).unwrap();
        for instance in Lines::new(45, 4).each_with_rules(1).map(for_flowtime) {
            check::<Stepped<'_>>(&Shop::new(&instance));
        }
        // A long wait for a release date is beyond the lanes, and only estimated.
        for instance in Lines::new(45, 4)
            .each(1)
            .map(for_flowtime)
            .filter(|shop| shop.release_dates().is_none())
        {
            check::<Forward<'_>>(&Shop::new(&instance));
        }
    }
}
