//! One thread's turns at the searches.

use pfsp_backend::BackendError;
use pfsp_core::{Feature, Instance, Objective, ObjectivePair, Objectives};
use pfsp_search::{Front, StopReason};

use super::anneal::{Annealer, Arcs, Overtaking};
use super::beam::{ForwardBeams, Kind, MakespanBeams, Shop};
use super::budget::{self, Budget};
use super::component::Component;
use super::context::{Aim, Context, ITERATION};
use super::greedy::Walker;
use super::local::LocalSearch;
use super::{construct, tabu};

/// What all threads read.
pub(super) struct Shared<'a> {
    pub(super) shop: Shop<'a>,
    pub(super) arcs: Arcs,
    /// Where jobs overtake, those that must begin first.
    pub(super) first: &'a [usize],
    pub(super) left_out: &'a [Component],
}

enum Task<'a> {
    ForwardBeam(Kind),
    SegmentBeam(Aim),
    TwoEndedBeam,
    TwoEndedSegment,
    Greedy(Walker),
    Annealing(Annealer<'a>),
    Overtaking(Box<Overtaking<'a>>),
    Tabu,
    LocalSearch(LocalSearch),
}

impl Task<'_> {
    /// All but these go through the backend or run the shared step, and so know every feature.
    fn suits(&self, instance: &Instance) -> bool {
        match self.component() {
            Component::ForwardBeam | Component::SegmentBeam => ForwardBeams::suit(instance),
            Component::TwoEndedBeam => MakespanBeams::suit(instance),
            _ => true,
        }
    }

    fn component(&self) -> Component {
        match self {
            Self::ForwardBeam(_) => Component::ForwardBeam,
            Self::SegmentBeam(_) => Component::SegmentBeam,
            Self::TwoEndedBeam | Self::TwoEndedSegment => Component::TwoEndedBeam,
            Self::Greedy(_) => Component::Greedy,
            Self::Annealing(_) | Self::Overtaking(_) => Component::Annealing,
            Self::Tabu => Component::Tabu,
            Self::LocalSearch(_) => Component::LocalSearch,
        }
    }
}

/// The shares of a thread's effort that the searches begin with. Their first turns come in this
/// order: the quickest way to a front first.
#[rustfmt::skip]
fn usual_shares<'a>(context: &Context<'a, '_>, shared: &'a Shared<'a>) -> Vec<(Task<'a>, f64)> {
    use Aim::{First, Middle, Second};
    use Task::{ForwardBeam, Greedy, Tabu, TwoEndedBeam, TwoEndedSegment, SegmentBeam};
    let (instance, Shared { shop, arcs, .. }) = (context.instance, shared);
    let pair = instance.objective_pair();
    if instance.allows_overtaking() {
        return vec![(Task::Overtaking(Overtaking::new(shop.coarse(), shared.first).into()), 1.0)];
    }
    if pair.is_alone() {
        return shares_alone(instance, shop, arcs);
    }
    let (has_two_ends, is_late) = (MakespanBeams::suit(instance), pair.second() > Objective::Flowtime);
    // The ends of a smallish plain shop come quickly, which leaves more for its middle.
    let has_hard_ends = !has_two_ends || is_late || instance.machines() > 20 || instance.jobs() > 200;
    let is_small = instance.jobs() <= tabu::MOST_JOBS;
    let column = match Annealer::suits(instance) {
        false => usize::from(has_hard_ends),
        // Scans are cheap then, and only iterated greedy changes an order enough to leave a valley.
        true if is_small => 4,
        // The beams' guide foresees little there.
        true if instance.has(Feature::Stations) && !is_late => 3,
        true => 2,
    };
    // One wide beam is better than two of half the width, so threads take turns to own an end.
    let [first, second] = [0, 1].map(|end| match context.threads {
        1 => 1.0,
        _ => 2.0 * f64::from(context.thread % 2 == end),
    });
    // Beams leave less to gain at the flow time's end than at a tardiness's.
    let late = f64::from(is_late);
    // Only annealing sees a slope in a count, so it serves one on any shop.
    let [flat_first, flat_second] = pair.both().map(|objective| 12.0 * f64::from(objective.is_count()));
    let flat = flat_first.max(flat_second) / 3.0;
    let anneal = |aim| Task::Annealing(Annealer::new(aim, shop, arcs));
    let shares = [
        // With easy ends, with hard ends, with rules, with stations, and small with rules; then a factor.
        (ForwardBeam(Kind::Whole(Second)),          [2.5, 3.0, 2.5, 1.3, 1.0], second),
        (TwoEndedBeam,                              [2.8, 3.2, 0.0, 0.0, 0.0], first),
        (ForwardBeam(Kind::Whole(First)),           [0.0, 3.5, 5.0, 5.0, 2.0], first * f64::from(!has_two_ends)),
        (ForwardBeam(Kind::Whole(Middle)),          [0.3, 0.9, 0.5, 0.3, 0.2], 1.0),
        (ForwardBeam(Kind::BetweenEnds),            [8.0, 3.0, 2.5, 1.3, 1.0], 1.0),
        (Task::LocalSearch(LocalSearch::default()), [1.6, 0.6, 2.0, 2.0, 2.0], 1.0),
        (SegmentBeam(Middle),                       [0.8, 1.5, 1.0, 0.5, 0.4], 1.0),
        (TwoEndedSegment,                           [3.0, 3.2, 0.0, 0.0, 0.0], 1.0),
        (SegmentBeam(First),                        [0.8, 1.0, 3.0, 3.0, 1.2], first),
        (SegmentBeam(Second),                       [0.0, 0.3, 0.3, 0.0, 0.1], second * late),
        (Greedy(Walker::new(Middle)),               [1.1, 0.7, 0.5, 1.0, 11.0], 1.0),
        (Greedy(Walker::new(First)),                [1.3, 2.2, 0.0, 0.0, 3.0], 1.0),
        (Greedy(Walker::new(Second)),               [0.6, 0.7, 0.3, 0.3, 1.0], 1.0 + 3.3 * late),
        (Greedy(Walker::fresh(Middle)),             [0.0, 0.0, 0.0, 0.0, 13.0], 1.0),
        (Greedy(Walker::fresh(Second)),             [0.0, 0.0, 0.0, 0.0, 6.0], 1.0),
        (anneal(First),                             [0.0, flat_first, 12.0, 14.0, 4.0 + flat], 1.0),
        (anneal(Middle),                            [0.0, flat, 4.0, 13.0, 8.0], 1.0),
        (anneal(Second),                            [0.0, 0.0, 2.0, 3.0, 2.0].map(|share| share + flat_second / 2.0), 1.0 + late),
        (Tabu,                                      [12.0, 12.0, 0.0, 0.0, 0.0], f64::from(is_small)),
    ];
    shares.into_iter().map(|(task, shares, factor)| (task, shares[column] * factor)).collect()
}

/// The same for one objective alone.
#[rustfmt::skip]
fn shares_alone<'a>(instance: &Instance, shop: &'a Shop<'a>, arcs: &'a Arcs) -> Vec<(Task<'a>, f64)> {
    use Aim::First;
    let objective = instance.objective_pair().first();
    let column = match objective {
        _ if objective.is_count() => 4,
        _ if Annealer::suits(instance) => 3,
        _ if MakespanBeams::suit(instance) => 0,
        Objective::Flowtime => 1,
        _ => 2,
    };
    let shares = [
        // With two ends, for the flow time, for the other times, with rules, and for a count.
        (Task::TwoEndedBeam,                                 [4.0, 0.0, 0.0, 0.0, 0.0]),
        (Task::ForwardBeam(Kind::Whole(First)),              [0.0, 8.0, 6.0, 4.0, 4.0]),
        (Task::TwoEndedSegment,                              [6.0, 0.0, 0.0, 0.0, 0.0]),
        (Task::SegmentBeam(First),                           [0.0, 2.5, 1.0, 2.0, 2.0]),
        (Task::Greedy(Walker::new(First)),                   [0.8, 1.5, 3.0, 0.5, 2.0]),
        (Task::Annealing(Annealer::new(First, shop, arcs)),  [0.0, 0.0, 0.0, 12.0, 12.0]),
    ];
    shares.into_iter().map(|(task, shares)| (task, shares[column])).collect()
}

/// For the flow time alone, the next wider beam soon overtakes what the other searches gain. So the first
/// search, which is those beams, has the start of the run to itself.
fn is_opening(context: &Context<'_, '_>) -> bool {
    const SHARE: f64 = 0.05;
    /// For each operation, about those of a default run. A run may have no limit.
    const USUAL_ITERATIONS: u64 = 5;
    let instance = context.instance;
    let usual_end = USUAL_ITERATIONS * ITERATION * instance.times().len() as u64;
    instance.objective_pair() == ObjectivePair::alone(Objective::Flowtime)
        && !instance.has_rules()
        && context.clock() < SHARE * context.end_of_clock().min(usual_end as f64)
}

pub(super) struct Worker<'a, 'r> {
    context: Context<'a, 'r>,
    is_constructed: bool,
    lower_bounds: Objectives,
    tasks: Vec<Task<'a>>,
    budget: Budget,
    forward_beams: ForwardBeams<'a>,
    makespan_beams: MakespanBeams<'a>,
    iterations: u64,
}

impl<'a, 'r> Worker<'a, 'r> {
    pub(super) fn new(context: Context<'a, 'r>, shared: &'a Shared<'a>) -> Self {
        let Shared { shop, left_out, .. } = shared;
        let kept = usual_shares(&context, shared)
            .into_iter()
            .filter(|(task, share)| !left_out.contains(&task.component()) && *share > 0.0)
            .filter(|(task, _)| task.suits(context.instance));
        let (tasks, shares): (Vec<Task<'a>>, Vec<f64>) = kept.unzip();
        Self {
            is_constructed: left_out.contains(&Component::Construction)
                || context.instance.allows_overtaking(),
            lower_bounds: shop.lower_bounds,
            tasks,
            budget: Budget::new(shares.into_iter()),
            forward_beams: ForwardBeams::new(shop, context.threads, left_out),
            makespan_beams: MakespanBeams::new(shop, context.threads),
            iterations: 0,
            context,
        }
    }

    pub(super) fn front(&mut self) -> &mut Front {
        &mut self.context.front
    }

    /// Counts iterations that its thread has spent on something else.
    pub(super) fn pass_over(&mut self, iterations: u64) {
        self.iterations += iterations;
        self.context.effort += iterations * ITERATION;
    }

    /// Works until it has made `limit` iterations in all, or the run is over. If `listening`, it
    /// takes up the other threads' results as they come.
    pub(super) fn work_until(&mut self, limit: u64, listening: bool) {
        let run = self.context.run;
        while self.iterations < limit && !run.is_over() && !run.is_met_by(&self.context.front) {
            if self.context.effort / ITERATION < limit
                && let Err(error) = self.take_turn()
            {
                run.fail(error);
            }
            let iterations = limit.min(self.context.effort / ITERATION);
            run.report(&self.context.front, iterations - self.iterations);
            self.iterations = iterations;
            if listening {
                run.update(&mut self.context.front);
            }
        }
        if listening {
            run.end_if_met_by(&self.context.front);
        }
    }

    fn take_turn(&mut self) -> Result<(), BackendError> {
        let context = &mut self.context;
        if !std::mem::replace(&mut self.is_constructed, true) {
            if construct::sorted_orders(context, self.lower_bounds)? {
                context.run.end(StopReason::Proved);
            }
            return Ok(());
        }
        let Some(index) = self.budget.next() else { return Ok(()) };
        let index = if is_opening(context) { 0 } else { index };
        let (began, effort, before) =
            (context.clock(), context.effort, context.front.points().to_vec());
        let (allowance, until) =
            (self.budget.allowance(index, began, context.end_of_clock()), effort + ITERATION);
        match &mut self.tasks[index] {
            Task::Greedy(_) | Task::Tabu | Task::LocalSearch(_) if !context.has_time_to_scan() => {}
            Task::ForwardBeam(kind) => self.forward_beams.forward(context, *kind, allowance)?,
            Task::SegmentBeam(aim) => self.forward_beams.segment(context, *aim, allowance)?,
            Task::TwoEndedBeam => self.makespan_beams.whole(context, allowance)?,
            Task::TwoEndedSegment => self.makespan_beams.segment(context, allowance)?,
            Task::Greedy(walker) => walker.walk(context, until)?,
            Task::Annealing(annealer) => annealer.anneal(context, allowance, until)?,
            Task::Overtaking(search) => search.anneal(context, until)?,
            Task::Tabu => tabu::search(context)?,
            Task::LocalSearch(search) => search.explore(context, until)?,
        }
        // A task with nothing to do passes its turn, and cannot save it up.
        let least = if context.effort == effort { ITERATION / 16 } else { 1 };
        self.budget.book(
            index,
            (context.clock() - began).max(least as f64),
            budget::gain(&before, context.front.points()),
        );
        Ok(())
    }
}
