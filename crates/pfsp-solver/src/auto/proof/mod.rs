//! The exact method: dynamic programming over the sets of jobs that are still waiting.
//!
//! ```text
//! level = the empty order
//! while jobs are waiting:
//!     let each waiting job follow each label of the level
//!     drop a label if the front equals or beats its lower bounds
//!     drop a label if another with the same waiting jobs is as good everywhere
//! what is left are the points that the front lacked
//! ```
//!
//! A first pass proves the first objective's optimum. It drops far more, since it ignores the
//! second objective, and it spares the second pass every label that hopes for less. One objective
//! alone needs no second pass.
//!
//! A *label* is all that matters about a partial order: the line's state, and the objectives so far.
//!
//! - **Bounds** come from two [`tables`]. With changeovers they have a row for each family before the
//!   set, if there is room. Dates add a recursion over [`subsets`] of the last 7 to 12 jobs. Skips and
//!   stations have no tables, so they and downtime use the queues' bounds, which are dearer and weaker.
//! - **Dominance** is tested against the best 128 labels with the same waiting jobs and last family.
//!   Before that, a machine that no job can reach in time counts as free only then. With stations, only
//!   equal states are compared, since one that is free earlier can be taken in place of a better one.
//! - **Vectors** need no gathers, since a group's labels meet the same job and table rows. Threads make
//!   whole groups, which count in a fixed order.
//! - **Memory**: the tables may take three quarters of the limit. A level that would take over 40% of
//!   what is free is made in parts, each of which is followed to its end first.

mod edges;
mod grow;
mod labels;
mod ledger;
mod pass;
mod rules;
mod shape;
mod sieve;
mod staircase;
mod subsets;
mod tables;
mod terms;
#[cfg(test)]
mod tests;
mod width;

use pfsp_core::Instance;
use pfsp_search::{Front, Run, SearchError, StopReason};

use super::context::ITERATION;
use grow::Grower;
use ledger::{Goal, Ledger};
use pass::Pass;
use shape::Shape;
use tables::Tables;
use terms::Terms;
use width::Width;

/// A proof that nobody asked for is tried if its tables take at most this share of the run.
const MOST_FOR_TABLES: f64 = 0.12;

pub(super) struct Proof<'a> {
    instance: &'a Instance,
    shape: Shape,
    threads: usize,
    /// The limit, in bytes.
    memory: usize,
    /// Whether to go on even if it cannot end within the run's limits.
    insists: bool,
}

impl<'a> Proof<'a> {
    pub(super) fn new(
        instance: &'a Instance,
        threads: usize,
        memory: usize,
        insists: bool,
    ) -> Self {
        Self { instance, shape: Shape::of(instance), threads, memory, insists }
    }

    /// It is an error if it insists, and the shop is too large.
    pub(super) fn check(&self) -> Result<(), SearchError> {
        let (jobs, most) = (self.instance.jobs(), self.shape.most_jobs(self.memory));
        let memory = (jobs <= self.shape.most_jobs(usize::MAX)).then_some(self.memory as u64);
        match self.insists && jobs > most {
            true => Err(SearchError::TooLargeToProve { jobs, most, memory }),
            false => Ok(()),
        }
    }

    /// Whether to try it in a run of about so many iterations.
    pub(super) fn is_worth(&self, iterations: f64) -> bool {
        let is_quick = || self.table_iterations() <= (MOST_FOR_TABLES * iterations).max(0.5);
        self.instance.jobs() <= self.shape.most_jobs(self.memory) && (self.insists || is_quick())
    }

    /// The search that pays, before it. The labels grow in number as the tables do in size.
    pub(super) fn iterations_before(&self) -> u64 {
        10 + (((self.instance.machines() as u64) << self.instance.jobs()) / 40_000).min(3_000)
    }

    /// Each thread's effort for the tables.
    fn table_iterations(&self) -> f64 {
        self.shape.table_effort(self.shape.rows(self.memory))
            / (self.threads as u64 * ITERATION) as f64
    }

    /// Adds to `front` every Pareto-optimal point that it lacks, and then ends the run as proved;
    /// unless the run ends first, or the proof gives up. It takes at most `iterations` of each
    /// thread, and returns how many it took.
    pub(super) fn complete(
        &self,
        front: &mut Front,
        iterations: u64,
        run: &Run<'_>,
    ) -> Result<u64, SearchError> {
        let mut ledger = Ledger::new(run, iterations, self.threads, self.insists);
        ledger.has_one_pass = self.instance.objective_pair().is_alone();
        ledger.effort = self.shape.table_effort(self.shape.rows(self.memory)) as u64;
        if ledger.may_go_on() {
            match self.shape.width {
                2 => self.in_width::<u16>(front, &mut ledger),
                4 => self.in_width::<u32>(front, &mut ledger),
                _ => self.in_width::<u64>(front, &mut ledger),
            }?;
        }
        Ok(ledger.iterations())
    }

    fn in_width<W: Width>(
        &self,
        front: &mut Front,
        ledger: &mut Ledger<'_, '_>,
    ) -> Result<(), SearchError> {
        let (shape, rows) = (&self.shape, self.shape.rows(self.memory));
        let tables = || Tables::<W>::new(self.instance, shape, rows, self.threads, ledger.run);
        let tables = shape.has_tables.then(tables).transpose()?;
        self.passes(tables.as_ref(), front, ledger)
    }

    fn passes<W: Width>(
        &self,
        tables: Option<&Tables<W>>,
        front: &mut Front,
        ledger: &mut Ledger<'_, '_>,
    ) -> Result<(), SearchError> {
        let (terms, run) = (Terms::new(self.instance, &self.shape), ledger.run);
        let mut growers: Vec<_> = (0..self.threads).map(|_| Grower::new(&terms, tables)).collect();
        let memory = self.memory
            - self.shape.table_bytes(self.instance.jobs(), self.shape.rows(self.memory)) as usize;
        let objectives = self.instance.objective_pair().each().count();
        for goal in [Goal::FirstEnd, Goal::Front].into_iter().take(objectives) {
            ledger.begin(goal);
            if run.is_over()
                || !Pass::new(&terms, &mut growers, goal, front, ledger, memory).run()?
            {
                return Ok(());
            }
            run.prove_first_end();
        }
        run.end(StopReason::Proved);
        Ok(())
    }
}
