//! What a proof has spent, how far it is, and whether to go on.

use pfsp_search::{Front, Run};

use crate::auto::context::ITERATION;

/// The first pass's share of the progress that is shown.
const FIRST_PASS: f64 = 0.05;
/// A pass is judged only once it has had this share of what was left of the run. The first levels
/// say little about the later ones.
const FAIR_TRIAL: f64 = 0.04;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Goal {
    /// An order with the least first objective.
    FirstEnd,
    /// All points, once the front has such an order.
    Front,
}

pub(super) struct Ledger<'a, 'r> {
    pub(super) run: &'a Run<'r>,
    /// Of all threads, in estimated processor cycles.
    pub(super) effort: u64,
    /// The share of the pass that is done, by estimate.
    pub(super) share: f64,
    pub(super) has_one_pass: bool,
    goal: Goal,
    /// The share of the run that was used when the pass began.
    began: f64,
    most_effort: u64,
    threads: u64,
    insists: bool,
}

impl<'a, 'r> Ledger<'a, 'r> {
    pub(super) fn new(run: &'a Run<'r>, iterations: u64, threads: usize, insists: bool) -> Self {
        let threads = threads as u64;
        // Iterations are counted rounded down.
        let most_effort = iterations.saturating_add(1).saturating_mul(threads * ITERATION) - 1;
        Self {
            run,
            effort: 0,
            share: 0.0,
            has_one_pass: false,
            goal: Goal::FirstEnd,
            began: 0.0,
            most_effort,
            threads,
            insists,
        }
    }

    pub(super) fn begin(&mut self, goal: Goal) {
        (self.goal, self.share, self.began) = (goal, 0.0, self.used());
    }

    /// Those of each thread.
    pub(super) fn iterations(&self) -> u64 {
        self.effort.min(self.most_effort) / (self.threads * ITERATION)
    }

    pub(super) fn allows(&self, more_effort: u64) -> bool {
        self.effort.saturating_add(more_effort) <= self.most_effort
    }

    /// Not if a limit is reached; nor, unless it insists, if the pass would not end before one is.
    pub(super) fn may_go_on(&self) -> bool {
        let (spent, left) = (self.used() - self.began, 1.0 - self.began);
        let is_hopeless = self.share > 0.0 && spent > left * self.share.max(FAIR_TRIAL);
        self.allows(0) && !self.run.is_over() && (self.insists || !is_hopeless)
    }

    /// The share of the run's limit that is used. Under an iteration limit the real clock decides
    /// nothing, so that the run can be repeated.
    fn used(&self) -> f64 {
        match (self.run.iteration_limit(), self.run.time_limit()) {
            (None, Some(limit)) => self.run.elapsed().as_secs_f64() / limit.as_secs_f64(),
            _ => self.effort as f64 / self.most_effort as f64,
        }
    }

    /// Shows the progress, with so much `more` of the pass done.
    pub(super) fn report(&self, front: &Front, more: f64) {
        let share = (self.share + more).min(1.0);
        let whole = match self.goal {
            _ if self.has_one_pass => share,
            Goal::FirstEnd => FIRST_PASS * share,
            Goal::Front => FIRST_PASS + (1.0 - FIRST_PASS) * share,
        };
        self.run.report_proof(front, whole);
    }
}
