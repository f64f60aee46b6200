//! Beam searches. This file runs the forward ones, and [`makespan`] the two-ended ones.

mod children;
mod forward;
mod goal;
mod guide;
mod history;
mod lanes;
mod makespan;
mod pace;
mod prices;
mod race;
mod series;
mod shop;
mod slots;
mod target;
mod tree;
mod two_ended;

use pfsp_backend::BackendError;
use pfsp_core::{Feature, Instance};
use pfsp_pareto::Archive;

use super::Aim;
use super::budget::Allowance;
use super::context::Context;
use forward::Forward;
use goal::Goal;
use guide::{Guide, Plan};
pub(super) use makespan::MakespanBeams;
use series::{Series, thread_memory, window_width};
pub(super) use shop::Shop;
use slots::Slots;
use tree::Tree;

/// A window's beam may take one part in so many of the effort that windows have had.
const WINDOW_PARTS: f64 = 30.0;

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
            Self::BetweenEnds => 11.0,
        }
    }
}

pub(super) struct ForwardBeams<'a> {
    shop: &'a Shop<'a>,
    memory: usize,
    /// By [`Kind`]: the series, and the goal of its heat.
    forward: [(Series<{ guide::COUNT }>, Option<Goal>); 4],
}

impl<'a> ForwardBeams<'a> {
    pub(super) fn new(shop: &'a Shop<'a>, threads: usize) -> Self {
        let memory = thread_memory(shop, threads);
        let forward = |_| (Series::new::<Forward<'_>>(guide::KNOBS, shop, memory), None);
        Self { shop, memory, forward: std::array::from_fn(forward) }
    }

    /// They have a recurrence of their own, without the rules of a line.
    pub(super) fn suit(instance: &Instance) -> bool {
        instance.requires_only(&[Feature::SETUPS_AND_DATES])
    }

    /// Runs the next beam of a series.
    pub(super) fn forward(
        &mut self,
        context: &mut Context<'_, '_>,
        kind: Kind,
        allowance: Allowance,
    ) -> Result<(), BackendError> {
        let (series, goal) = &mut self.forward[kind.index()];
        let goal = match (goal, kind) {
            (Some(goal), _) if !series.race.is_between_heats() => goal,
            (goal, Kind::Whole(aim)) => goal.insert(Goal::whole(context, aim)?),
            (goal, Kind::BetweenEnds) => goal.insert(Goal::between_ends(context)?),
        };
        let ((guide, is_racing), began) =
            (series.next(context, allowance, kind.parts()), context.clock());
        let (unplaced, cost) = fill(self.shop, context, goal, guide.into(), series.pace.width)?;
        if unplaced == 0 {
            series.pace.measure(context.clock() - began);
        }
        if is_racing {
            series.race.finish((unplaced, cost));
        }
        Ok(())
    }

    /// Orders a stretch of a point of the front afresh, with a guide that a series has found.
    pub(super) fn window(
        &mut self,
        context: &mut Context<'_, '_>,
        aim: Aim,
        allowance: Allowance,
    ) -> Result<(), BackendError> {
        let goal = Goal::window(context, aim)?;
        let kind = if goal.limit.is_some() { Kind::BetweenEnds } else { Kind::Whole(aim) };
        let guide = self.forward[kind.index()].0.race.favourite(1.0, &mut context.random);
        let width = window_width::<Forward<'_>>(
            self.shop,
            self.memory,
            goal.window.len(),
            allowance.spent / WINDOW_PARTS,
        );
        fill(self.shop, context, &goal, guide.into(), width).map(drop)
    }
}

/// Runs a forward beam, and offers its promising results. Returns how many jobs it could not place,
/// and the least cost.
fn fill(
    shop: &Shop<'_>,
    context: &mut Context<'_, '_>,
    goal: &Goal,
    guide: Guide,
    width: usize,
) -> Result<(usize, u128), BackendError> {
    let (order, window) = (goal.known.order(), goal.window.clone());
    let (before, after) = (&order[..window.start], &order[window.end..]);
    let plan = Plan::new(shop, goal, guide);
    context.effort += plan.effort();
    let slots = Slots::new(shop.instance, shop.scale, before.last().copied(), &order[window]);
    let mut beam = Forward::new(shop, goal, plan);
    let tree = Tree::grow(&mut beam, slots, width, context);
    let promising: Archive<usize> =
        tree.leaves().map(|state| beam.outlook(state)).zip(0..).collect();
    let mut least = u128::MAX;
    for &leaf in promising.items() {
        let found = context.offer([before, &tree.sequence(leaf), after].concat())?;
        least = least.min(goal.weights.cost(found.objectives()));
    }
    Ok((tree.unplaced, least))
}
