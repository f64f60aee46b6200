//! One thread's turns at the searches.

use pfsp_backend::BackendError;
use pfsp_search::{Front, StopReason};

use super::beam::Beams;
use super::context::Context;
use super::greedy::{Aim, Walker};
use super::local::LocalSearch;
use super::{Part, construct, tabu};

/// The effort of one iteration: about a millisecond.
const ITERATION: u64 = 3_000_000;

enum Task {
    SortedOrders,
    ForwardBeam,
    WindowBeam,
    TwoEndedBeam,
    Greedy(Walker),
    Tabu,
    LocalSearch(LocalSearch),
}

/// A task with the part of the effort that it is due, and what it has had.
struct Account {
    task: Task,
    share: f64,
    spent: u64,
}

pub(super) struct Worker<'a, 'r> {
    context: Context<'a, 'r>,
    accounts: Vec<Account>,
    beams: Beams,
    iterations: u64,
}

impl<'a, 'r> Worker<'a, 'r> {
    pub(super) fn new(context: Context<'a, 'r>, left_out: Option<Part>) -> Self {
        let jobs = context.instance.jobs();
        // Beams gain most with many jobs, and the walks with few.
        let beams = (jobs as f64 / 100.0).min(2.0);
        // Their first turns come in this order: the quickest way to a front first.
        let shares = [
            (Task::SortedOrders, Part::Construction, 1.0),
            (Task::ForwardBeam, Part::ForwardBeam, 2.5 * beams),
            (Task::TwoEndedBeam, Part::TwoEndedBeam, 1.5 * beams),
            (Task::LocalSearch(LocalSearch::default()), Part::LocalSearch, 2.0),
            (Task::WindowBeam, Part::WindowBeam, 1.5 * beams),
            (Task::Greedy(Walker::new(Aim::Middle)), Part::Greedy, 4.0),
            (Task::Greedy(Walker::new(Aim::Makespan)), Part::Greedy, 1.0),
            (Task::Greedy(Walker::new(Aim::Flowtime)), Part::Greedy, 0.3),
            (Task::Tabu, Part::Tabu, if jobs <= tabu::MOST_JOBS { 4.0 } else { 0.0 }),
        ];
        let kept =
            shares.into_iter().filter(|&(_, part, share)| Some(part) != left_out && share > 0.0);
        let accounts = kept.map(|(task, _, share)| Account { task, share, spent: 0 }).collect();
        Self { accounts, beams: Beams::new(&context), iterations: 0, context }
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

    /// Gives a turn to the task that is furthest behind its share.
    fn take_turn(&mut self) -> Result<(), BackendError> {
        let context = &mut self.context;
        let behind = |account: &Account| account.spent as f64 / account.share;
        let accounts = self.accounts.iter_mut();
        let Some(account) = accounts.min_by(|one, other| behind(one).total_cmp(&behind(other)))
        else {
            return Ok(());
        };
        let (before, until) = (context.effort, context.effort + ITERATION);
        match &mut account.task {
            Task::SortedOrders => {
                if construct::sorted_orders(context)? {
                    context.run.end(StopReason::Proved);
                }
            }

            Task::ForwardBeam => self.beams.forward(context, account.spent)?,
            Task::WindowBeam => self.beams.window(context, account.spent)?,
            Task::TwoEndedBeam => self.beams.two_ended(context, account.spent)?,
            Task::Greedy(walker) => walker.walk(context, until)?,
            Task::Tabu => tabu::search(context)?,
            Task::LocalSearch(search) => search.explore(context, until)?,
        }
        account.spent = match account.task {
            // Once is enough.
            Task::SortedOrders => u64::MAX,
            // A task with nothing to do passes its turn, and cannot save it up.
            _ => account.spent + (context.effort - before).max(ITERATION / 16),
        };
        Ok(())
    }
}
