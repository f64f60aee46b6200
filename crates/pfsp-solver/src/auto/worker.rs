//! One thread's turns at the searches.

use pfsp_backend::BackendError;
use pfsp_core::Instance;
use pfsp_search::{Front, StopReason};

use super::beam::{ForwardBeams, Kind, MakespanBeams, Shop};
use super::budget::{self, Budget};
use super::context::{Context, ITERATION};
use super::greedy::Walker;
use super::local::LocalSearch;
use super::{Aim, Part, construct, tabu};

enum Task {
    ForwardBeam(Kind),
    WindowBeam(Aim),
    TwoEndedBeam,
    TwoEndedWindow,
    Greedy(Walker),
    Tabu,
    LocalSearch(LocalSearch),
}

impl Task {
    /// All but the beams go through the backend, and so know what it knows.
    fn suits(&self, instance: &Instance) -> bool {
        match self.part() {
            Part::ForwardBeam | Part::WindowBeam => ForwardBeams::suit(instance),
            Part::TwoEndedBeam => MakespanBeams::suit(instance),
            _ => true,
        }
    }

    fn part(&self) -> Part {
        match self {
            Self::ForwardBeam(_) => Part::ForwardBeam,
            Self::WindowBeam(_) => Part::WindowBeam,
            Self::TwoEndedBeam | Self::TwoEndedWindow => Part::TwoEndedBeam,
            Self::Greedy(_) => Part::Greedy,
            Self::Tabu => Part::Tabu,
            Self::LocalSearch(_) => Part::LocalSearch,
        }
    }
}

/// The shares of a thread's effort that the searches begin with. Their first turns come in this
/// order: the quickest way to a front first.
fn usual_shares(context: &Context<'_, '_>) -> [(Task, f64); 14] {
    // One wide beam is better than two of half the width, so threads take turns to own an end.
    let owns = |end: usize| match context.threads {
        1 => 1.0,
        _ => 2.0 * f64::from(context.thread % 2 == end),
    };
    let (instance, first, second) = (context.instance, owns(0), owns(1));
    let (two_ended, forward) = (3.2, if MakespanBeams::suit(instance) { 0.0 } else { 3.5 });
    // Beams leave less to gain at the flow time's end than at a tardiness's.
    let (last_window, last_walk) =
        if instance.objective_pair().second().needs_due_dates() { (0.3, 3.0) } else { (0.0, 0.7) };
    [
        (Task::ForwardBeam(Kind::Whole(Aim::Second)), 3.0 * second),
        (Task::TwoEndedBeam, two_ended * first),
        (Task::ForwardBeam(Kind::Whole(Aim::First)), forward * first),
        (Task::ForwardBeam(Kind::Whole(Aim::Middle)), 0.9),
        (Task::ForwardBeam(Kind::BetweenEnds), 2.4),
        (Task::LocalSearch(LocalSearch::default()), 0.6),
        (Task::WindowBeam(Aim::Middle), 1.5),
        (Task::TwoEndedWindow, two_ended),
        (Task::WindowBeam(Aim::First), first),
        (Task::WindowBeam(Aim::Second), last_window * second),
        (Task::Greedy(Walker::new(Aim::Middle)), 0.7),
        (Task::Greedy(Walker::new(Aim::First)), 2.2),
        (Task::Greedy(Walker::new(Aim::Second)), last_walk),
        (Task::Tabu, if instance.jobs() <= tabu::MOST_JOBS { 12.0 } else { 0.0 }),
    ]
}

pub(super) struct Worker<'a, 'r> {
    context: Context<'a, 'r>,
    is_constructed: bool,
    tasks: Vec<Task>,
    budget: Budget,
    forward_beams: ForwardBeams<'a>,
    makespan_beams: MakespanBeams<'a>,
    iterations: u64,
}

impl<'a, 'r> Worker<'a, 'r> {
    pub(super) fn new(
        context: Context<'a, 'r>,
        shop: &'a Shop<'a>,
        left_out: Option<Part>,
    ) -> Self {
        let kept = usual_shares(&context)
            .into_iter()
            .filter(|(task, share)| Some(task.part()) != left_out && *share > 0.0)
            .filter(|(task, _)| task.suits(context.instance));
        let (tasks, shares): (Vec<Task>, Vec<f64>) = kept.unzip();
        Self {
            is_constructed: left_out == Some(Part::Construction),
            tasks,
            budget: Budget::new(shares.into_iter()),
            forward_beams: ForwardBeams::new(shop, context.threads),
            makespan_beams: MakespanBeams::new(shop, context.threads),
            iterations: 0,
            context,
        }
    }

    pub(super) fn front(&mut self) -> &mut Front {
        &mut self.context.front
    }

    /// Works until it has made `limit` iterations in all, or the run is over. If `listening`, it
    /// takes up the other threads' results as they come.
    pub(super) fn work_until(&mut self, limit: u64, listening: bool) {
        let run = self.context.run;
        while self.iterations < limit && !run.is_over() {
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
    }

    fn take_turn(&mut self) -> Result<(), BackendError> {
        let context = &mut self.context;
        if !std::mem::replace(&mut self.is_constructed, true) {
            if construct::sorted_orders(context)? {
                context.run.end(StopReason::Proved);
            }
            return Ok(());
        }
        let Some(index) = self.budget.next() else { return Ok(()) };
        let (began, effort, before) =
            (context.clock(), context.effort, context.front.points().to_vec());
        let (allowance, until) =
            (self.budget.allowance(index, began, context.end_of_clock()), effort + ITERATION);
        match &mut self.tasks[index] {
            Task::ForwardBeam(kind) => self.forward_beams.forward(context, *kind, allowance)?,
            Task::WindowBeam(aim) => self.forward_beams.window(context, *aim, allowance)?,
            Task::TwoEndedBeam => self.makespan_beams.whole(context, allowance)?,
            Task::TwoEndedWindow => self.makespan_beams.window(context, allowance)?,
            Task::Greedy(walker) => walker.walk(context, until)?,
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
