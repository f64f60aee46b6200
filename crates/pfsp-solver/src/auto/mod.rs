//! The default strategy. Each thread is a [`Worker`] that takes turns at several searches, which all
//! feed one front.
//!
//! An iteration is a fixed count of each thread's operations. Under a limit on iterations, that count
//! is the only clock, and threads exchange their fronts only between rounds. So the same seed and
//! thread count give the same front. Under a time limit alone, they exchange fronts at every turn.
//!
//! Without being asked, a run tries a [`proof`] if its tables take at most an eighth of the limit. It
//! searches on once the levels' growth shows that the proof would not end in time.
//!
//! Beams and annealing run on the processor, whatever the backend. They round long times to fit 16
//! bits, and every order that they find is evaluated exactly afterwards.

mod anneal;
mod beam;
mod budget;
mod coarse;
mod component;
mod construct;
mod context;
mod greedy;
mod local;
mod proof;
mod score;
mod tabu;
mod vectors;
mod worker;

use std::ops::Range;
use std::time::Duration;

use pfsp_backend::Backend;
use pfsp_core::{Instance, Order};
use pfsp_search::{Front, MAX_THREADS, Observer, Outcome, Run, SearchError, Stop, in_parallel};
use rand::SeedableRng;

use anneal::Arcs;
pub(crate) use anneal::led_by;
use beam::Shop;
pub use component::Component;
use context::{Context, Random};
use proof::Proof;
use worker::{Shared, Worker};

/// A proof that nobody asked for begins after this share of the time at the latest.
const LATEST_PROOF: f64 = 0.25;

pub(crate) struct Auto<'a> {
    pub(crate) instance: &'a Instance,
    pub(crate) backend: &'a dyn Backend,
    pub(crate) seed: u64,
    pub(crate) threads: usize,
    pub(crate) left_out: &'a [Component],
    pub(crate) must_prove: bool,
    /// In bytes, for a proof.
    pub(crate) memory_limit: usize,
    /// Where jobs overtake, those that must begin first.
    pub(crate) first: &'a [usize],
}

/// What a run begins with.
pub(crate) enum Start<'a> {
    Orders(&'a [Order]),
    /// Their jobs may overtake. There is at least one.
    Plans(Front),
}

impl Auto<'_> {
    pub(crate) fn run(
        &self,
        stop: &Stop,
        start: Start<'_>,
        observer: &mut dyn Observer,
    ) -> Result<Outcome, SearchError> {
        SearchError::check_count("threads", self.threads, MAX_THREADS)?;
        let proof = Proof::new(self.instance, self.threads, self.memory_limit, self.must_prove);
        proof.check()?;
        let run = match start {
            Start::Orders(orders) => {
                Run::begin(self.instance, stop, self.threads, orders, observer)?
            }
            Start::Plans(plans) => Run::resume(self.instance, stop, self.threads, plans, observer),
        };
        let run = run.paced();
        let mut random = Random::seed_from_u64(self.seed);
        let shared = Shared {
            shop: Shop::new(self.instance),
            arcs: Arcs::default(),
            first: self.first,
            left_out: self.left_out,
        };
        let mut workers = Vec::new();
        for index in 0..self.threads {
            let context = Context::new(
                self.instance,
                self.backend,
                [index, self.threads],
                random.clone(),
                &run,
            )?;
            workers.push(Worker::new(context, &shared));
            random.jump();
        }

        let (limit, time) = (run.iteration_limit(), run.certain_time().unwrap_or(Duration::MAX));
        let (mut front, mut done) = (run.front(), 0);
        if !self.instance.allows_overtaking()
            && proof.is_worth(limit.map_or(time.as_secs_f64() * 1e3, |limit| limit as f64))
        {
            let before = proof.iterations_before().min(limit.unwrap_or(u64::MAX).div_ceil(2));
            let latest = if limit.is_some() { Duration::MAX } else { time.mul_f64(LATEST_PROOF) };
            done = search_in_rounds(&mut workers, &mut front, 0..before, latest, &run)?;
            // On a slow or busy machine, the tables would take the search's time in vain.
            let at_this_pace = done as f64 * time.as_secs_f64() / run.elapsed().as_secs_f64();
            if limit.is_some() || proof.is_worth(at_this_pace) {
                let left = limit.map_or(u64::MAX, |limit| limit - done);
                let taken = proof.complete(&mut front, left, &run)?;
                workers.iter_mut().for_each(|worker| worker.pass_over(taken));
                run.report(&front, taken * self.threads as u64);
                done += taken;
            }
        }
        if let Some(limit) = limit {
            search_in_rounds(&mut workers, &mut front, done..limit, Duration::MAX, &run)?;
        } else {
            in_parallel(&mut workers, &run, |worker| {
                worker.work_until(u64::MAX, true);
                Ok(())
            })?;
            run.update(&mut front);
        }
        drop(workers);
        Ok(run.finish(front))
    }
}

/// Workers see each other's results only between rounds, and in a fixed order, so that the front
/// does not depend on their timing. Rounds grow, as the beams do, to keep the waiting short.
///
/// No round begins after `latest`. Returns the iteration that was reached.
fn search_in_rounds(
    workers: &mut [Worker<'_, '_>],
    front: &mut Front,
    Range { start: mut done, end }: Range<u64>,
    latest: Duration,
    run: &Run<'_>,
) -> Result<u64, SearchError> {
    while done < end && !run.is_over() && run.elapsed() < latest {
        done = end.min(done.saturating_add(8 + done / 16));
        in_parallel(&mut *workers, run, |worker| {
            worker.front().merge(front);
            worker.work_until(done, false);
            Ok(())
        })?;
        workers.iter_mut().for_each(|worker| front.merge(worker.front()));
        run.end_if_met_by(front);
    }
    Ok(done)
}
