//! The default strategy. Each thread is a [`Worker`] that takes turns at several searches, which
//! all feed one front. `docs/algorithm.md` describes them.

mod anneal;
mod beam;
mod budget;
mod coarse;
mod construct;
mod context;
mod exact;
mod greedy;
mod local;
mod tabu;
mod vectors;
mod worker;

use pfsp_backend::{Backend, BackendError};
use pfsp_core::{Instance, Order};
use pfsp_search::{
    Front, MAX_THREADS, Observer, Outcome, Run, SearchError, Stop, StopReason, in_parallel,
};
use rand::SeedableRng;

use anneal::Arcs;
use beam::Shop;
use context::{Context, Random};
use worker::Worker;

/// Iterations of search that give the exact method a front to prune with.
const ITERATIONS_BEFORE_PROOF: u64 = 10;

/// A part of the default strategy.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[allow(missing_docs, reason = "hidden, and named as in the docs")]
pub enum Part {
    Construction,
    ForwardBeam,
    WindowBeam,
    TwoEndedBeam,
    Greedy,
    Annealing,
    Tabu,
    LocalSearch,
}

/// The part of the front that a search works on: the best first objective, the middle, or the best second.
#[derive(Clone, Copy, PartialEq)]
enum Aim {
    First,
    Middle,
    Second,
}

pub(crate) struct Auto<'a> {
    pub(crate) instance: &'a Instance,
    pub(crate) backend: &'a dyn Backend,
    pub(crate) seed: u64,
    pub(crate) threads: usize,
    pub(crate) left_out: &'a [Part],
}

impl Auto<'_> {
    pub(crate) fn run(
        &self,
        stop: &Stop,
        warm_start: &[Order],
        observer: &mut dyn Observer,
    ) -> Result<Outcome, SearchError> {
        SearchError::check_count("threads", self.threads, MAX_THREADS)?;
        let run = Run::begin(self.instance, stop, self.threads, warm_start, observer)?;
        let mut random = Random::seed_from_u64(self.seed);
        let (shop, arcs) = (Shop::new(self.instance), Arcs::default());
        let mut workers = Vec::new();
        for index in 0..self.threads {
            let context = Context::new(self, index, random.clone(), &run)?;
            workers.push(Worker::new(context, &shop, &arcs, self.left_out));
            random.jump();
        }

        let front = if exact::suits(self.instance) {
            let limit = ITERATIONS_BEFORE_PROOF.min(run.iteration_limit().unwrap_or(u64::MAX));
            let mut front = search_in_rounds(&mut workers, limit, &run)?;
            if exact::complete(self.instance, &mut front, &run).map_err(BackendError::from)? {
                run.end(StopReason::Proved);
            }
            front
        } else if let Some(limit) = run.iteration_limit() {
            search_in_rounds(&mut workers, limit, &run)?
        } else {
            in_parallel(&mut workers, &run, |worker| {
                worker.work_until(u64::MAX, true);
                Ok(())
            })?;
            run.front()
        };
        drop(workers);
        Ok(run.finish(front))
    }
}

/// Workers see each other's results only between rounds, and in a fixed order, so that the front
/// does not depend on their timing. Rounds grow, as the beams do, to keep the waiting short.
fn search_in_rounds(
    workers: &mut [Worker<'_, '_>],
    limit: u64,
    run: &Run<'_>,
) -> Result<Front, SearchError> {
    let mut front = run.front();
    let mut done = 0;
    while done < limit && !run.is_over() {
        done = limit.min(done.saturating_add(8 + done / 16));
        in_parallel(&mut *workers, run, |worker| {
            worker.front().merge(&front);
            worker.work_until(done, false);
            Ok(())
        })?;
        workers.iter_mut().for_each(|worker| front.merge(worker.front()));
    }
    Ok(front)
}
