//! One thread's turns at the searches.

use pfsp_backend::BackendError;
use pfsp_tabu::{Front, StopReason};

use super::beam::Beams;
use super::context::Context;
use super::greedy::{Aim, Walker};
use super::local::LocalSearch;
use super::{Part, construct};
use crate::knob;

/// The effort of one iteration: about a millisecond.
const ITERATION: u64 = 3_000_000;

#[derive(Clone, Copy, Debug)]
enum Task {
    LocalSearch,
    ForwardBeam,
    TwoEndedBeam,
    Neh,
    WindowBeam,
    GreedyMiddle,
    GreedyMakespan,
    GreedyFlowtime,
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
    construct: bool,
    iterations: u64,
    beams: Beams,
    local: LocalSearch,
    middle: Walker,
    makespan_end: Walker,
    flowtime_end: Walker,
    gains: [f64; 8],
}

impl Drop for Worker<'_, '_> {
    fn drop(&mut self) {
        if knob!("V", 0.0) > 0.0 && self.context.thread == 0 {
            eprint!("it {} ", self.iterations);
            for a in &self.accounts {
                eprint!(
                    "{:?} {:.0}% g{:.2} ",
                    a.task,
                    100.0 * a.spent as f64 / self.context.effort as f64,
                    self.gains[a.task as usize]
                );
            }
            eprintln!();
        }
    }
}

impl<'a, 'r> Worker<'a, 'r> {
    pub(super) fn new(context: Context<'a, 'r>, left_out: Option<Part>) -> Self {
        // Beams gain most with many jobs, and iterated greedy with few.
        let beams = (context.instance.jobs() as f64 / 100.0).min(knob!("BMAX", 2.0));
        let shares = [
            (Task::ForwardBeam, Part::ForwardBeam, knob!("SF", 3.0) * beams),
            (Task::TwoEndedBeam, Part::TwoEndedBeam, knob!("ST", 1.0) * beams),
            (Task::LocalSearch, Part::LocalSearch, knob!("SL", 2.0)),
            (Task::Neh, Part::Construction, knob!("SN", 0.5)),
            (Task::WindowBeam, Part::WindowBeam, knob!("SW", 2.0) * beams),
            (Task::GreedyMiddle, Part::Greedy, knob!("SG", 4.0)),
            (Task::GreedyMakespan, Part::Greedy, knob!("SM", 1.0)),
            (Task::GreedyFlowtime, Part::Greedy, knob!("SE", 0.3)),
        ];
        let kept =
            shares.into_iter().filter(|&(_, part, share)| Some(part) != left_out && share > 0.0);
        Self {
            accounts: kept.map(|(task, _, share)| Account { task, share, spent: 0 }).collect(),
            construct: left_out != Some(Part::Construction),
            iterations: 0,
            beams: Beams::new(&context),
            local: LocalSearch::default(),
            middle: Walker::new(Aim::Middle),
            makespan_end: Walker::new(Aim::Makespan),
            flowtime_end: Walker::new(Aim::Flowtime),
            context,
            gains: [0.0; 8],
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

    /// Gives a turn to the task that is furthest behind its share.
    fn take_turn(&mut self) -> Result<(), BackendError> {
        let context = &mut self.context;
        if std::mem::take(&mut self.construct) && construct::sorted_orders(context)? {
            context.run.end(StopReason::Proved);
        }
        let behind = |account: &Account| account.spent as f64 / account.share;
        let accounts = self.accounts.iter_mut();
        let Some(account) = accounts.min_by(|one, other| behind(one).total_cmp(&behind(other)))
        else {
            return Ok(());
        };
        let old = context.front.points().to_vec();
        let (before, until) = (context.effort, context.effort + ITERATION);
        match account.task {
            Task::LocalSearch => self.local.explore(context, until)?,
            Task::ForwardBeam => self.beams.forward(context, account.spent)?,
            Task::TwoEndedBeam => self.beams.two_ended(context, account.spent)?,
            Task::WindowBeam => self.beams.window(context, account.spent)?,
            Task::Neh => {
                construct::neh_order(context)?;
                account.share = 0.0;
            }
            Task::GreedyMiddle => self.middle.walk(context, until)?,
            Task::GreedyMakespan => self.makespan_end.walk(context, until)?,
            Task::GreedyFlowtime => self.flowtime_end.walk(context, until)?,
        }
        if knob!("V", 0.0) > 0.0
            && context.run.time_left().unwrap().as_secs_f64()
                < 0.75 * 0.005 * context.instance.times().len() as f64
        {
            let f = pfsp_pareto::Frame::paper(&[&old]);
            self.gains[account.task as usize] +=
                1e3 * (f.hypervolume(context.front.points()) / f.hypervolume(&old) - 1.0);
        }
        // A task with nothing to do passes its turn, and cannot save it up.
        account.spent += (context.effort - before).max(ITERATION / 16);
        Ok(())
    }
}
