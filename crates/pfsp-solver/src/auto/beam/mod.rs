//! Beam searches: which one to run next, how wide, and with which guide.

mod children;
mod forward;
mod goal;
mod guide;
mod history;
mod lanes;
mod pace;
mod prices;
mod race;
mod shop;
mod slots;
mod target;
mod tree;
mod two_ended;

use pfsp_backend::BackendError;
use pfsp_core::{Instance, Objective};
use pfsp_pareto::Archive;

use super::Aim;
use super::budget::Allowance;
use super::context::Context;
use forward::Forward;
use goal::Goal;
use guide::{Guide, Plan};
use lanes::GROUP;
use pace::Pace;
use race::{Knob, Race};
pub(super) use shop::Shop;
use slots::Slots;
use target::Target;
use tree::{Expansion, Tree};
use two_ended::TwoEnded;

/// The memory of all threads' beams together, less what a large instance takes itself.
const MEMORY: usize = 96 << 20;
/// But neither that nor more threads must make each one's beams narrow.
const LEAST_THREAD_MEMORY: usize = 8 << 20;

/// A window's beam may take one part in so many of the effort that windows have had.
const WINDOW_PARTS: f64 = 30.0;
/// The same for the last two-ended beams, which need a few tries to find the right limit.
const TWO_ENDED_PARTS: f64 = 3.0;
/// The finished nodes of a two-ended beam that are evaluated. They differ in the second objective.
const TWO_ENDED_LEAVES: usize = 8;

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

/// Ever wider beams with one goal.
struct Series<const KNOBS: usize> {
    race: Race<KNOBS>,
    pace: Pace,
}

impl<const KNOBS: usize> Series<KNOBS> {
    fn new<E: Expansion>(
        knobs: [Knob; KNOBS],
        shop: &Shop<'_>,
        memory: usize,
        state_len: usize,
    ) -> Self {
        let jobs = shop.instance.jobs();
        let pace = Pace::new(Tree::widest(memory, jobs, state_len), cost_of_width::<E>(jobs, shop));
        Self { race: Race::new(knobs), pace }
    }

    /// The next beam's guide, and whether it is part of a heat. After the heats, a beam takes one in
    /// so many `parts` of the effort that the series has had.
    fn next(
        &mut self,
        context: &mut Context<'_, '_>,
        allowance: Allowance,
        parts: f64,
    ) -> ([f32; KNOBS], bool) {
        if self.race.is_between_heats() {
            if self.pace.begin_final(allowance, parts) {
                return (self.race.favourite(0.3, &mut context.random), false);
            }
            self.pace.begin_heat(allowance);
        }
        (self.race.entrant(&mut context.random), true)
    }
}

pub(super) struct Beams<'a> {
    shop: &'a Shop<'a>,
    memory: usize,
    /// By [`Kind`]: the series, and the goal of its heat.
    forward: [(Series<{ guide::COUNT }>, Option<Goal>); 4],
    two_ended: Series<3>,
    target: Target,
}

impl<'a> Beams<'a> {
    pub(super) fn new(shop: &'a Shop<'a>, threads: usize) -> Self {
        let instance = shop.instance;
        let taken = 1000 * instance.times().len()
            + 16 * instance.setups().changeovers().map_or(0, |times| times.len());
        let memory = (MEMORY.saturating_sub(taken) / threads).max(LEAST_THREAD_MEMORY);
        let forward = |_| {
            (Series::new::<Forward<'_>>(guide::KNOBS, shop, memory, Forward::state_len(shop)), None)
        };
        Self {
            shop,
            memory,
            forward: std::array::from_fn(forward),
            two_ended: Series::new::<TwoEnded<'_>>(
                two_ended::KNOBS,
                shop,
                memory,
                TwoEnded::state_len(shop),
            ),
            target: Target::new(instance.lower_bounds().makespan),
        }
    }

    /// Whether the beam for the first objective is the two-ended one.
    pub(super) fn is_two_ended(instance: &Instance) -> bool {
        instance.objective_pair().first() == Objective::Makespan && instance.has_plain_timing()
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
        let (length, jobs) = (goal.window.len(), context.instance.jobs());
        let effort = allowance.spent / WINDOW_PARTS * length as f64 / jobs as f64;
        let widest = Tree::widest(self.memory, length, Forward::state_len(self.shop));
        let width = (effort / cost_of_width::<Forward<'_>>(length, self.shop) as f64) as usize;
        fill(self.shop, context, &goal, guide.into(), width.clamp(1, widest)).map(drop)
    }

    /// Looks for a shorter makespan. The beams of a heat share a limit, and the last ones must beat
    /// the front.
    pub(super) fn two_ended(
        &mut self,
        context: &mut Context<'_, '_>,
        allowance: Allowance,
    ) -> Result<(), BackendError> {
        let (series, shortest) = (&mut self.two_ended, context.front.points()[0][0]);
        context.is_makespan_settled = self.target.is_settled_at(shortest);
        if context.is_makespan_settled {
            return Ok(());
        }
        let is_new_heat = series.race.is_between_heats();
        let (knobs, is_racing) = series.next(context, allowance, TWO_ENDED_PARTS);
        if is_new_heat {
            self.target.advance(if is_racing { shortest + shortest / 10 } else { shortest });
        }
        let limit = self.target.limit;
        let (jobs, began): (Vec<usize>, _) =
            ((0..context.instance.jobs()).collect(), context.clock());
        let slots = Slots::new(context.instance, self.shop.scale, None, &jobs);
        let tree = Tree::grow(
            &mut TwoEnded::new(self.shop, limit, knobs),
            slots,
            series.pace.width,
            context,
        );
        let mut best = None;
        for leaf in 0..tree.leaves().count().min(TWO_ENDED_LEAVES) {
            let makespan = context.offer(tree.sequence(leaf))?.makespan();
            best = Some(makespan.min(best.unwrap_or(makespan)));
        }
        match best {
            Some(makespan) => self.target.record(makespan),
            None if tree.is_complete => self.target.rule_out(),
            None => {}
        }
        if 4 * tree.unplaced < jobs.len() {
            series.pace.measure(context.clock() - began);
        }
        if is_racing {
            series.race.finish((tree.unplaced, best.unwrap_or(0).into()));
        }
        Ok(())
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

/// The estimated effort of a beam over `jobs` jobs, for each node of its width.
fn cost_of_width<E: Expansion>(jobs: usize, shop: &Shop<'_>) -> u64 {
    // On average, about two thirds of the jobs are waiting in some node.
    jobs as u64 * Tree::node_effort::<E>((jobs * 2 / 3).div_ceil(GROUP), shop.instance.machines())
}
