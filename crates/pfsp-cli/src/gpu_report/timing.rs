//! Times the same work on scalar code, on SIMD with all cores, and on the GPU.

use std::sync::Arc;
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Result, anyhow, ensure};
use pfsp_core::{Instance, Order};
use pfsp_solver::backend::{Backend, Evaluator, Population, Scalar, Simd, Table, open};
use pfsp_solver::{Algorithm, Outcome, Solver};
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_xoshiro::Xoshiro256PlusPlus as Random;

const PAPER_STARTS: usize = 10;
pub(super) const ORDERS: usize = 4096;

/// The seconds for one piece of work.
pub(super) struct Row {
    pub(super) scalar: f64,
    pub(super) simd: f64,
    pub(super) gpu: f64,
}

pub(super) struct Bench {
    pub(super) threads: usize,
    /// At least one for each thread, since SIMD is at its best if no neighbourhood is split.
    pub(super) starts: usize,
    least_run: Duration,
}

impl Bench {
    pub(super) fn new(least_run: Duration) -> Self {
        let threads = Solver::new().thread_count();
        Self { threads, starts: PAPER_STARTS.next_multiple_of(threads), least_run }
    }

    pub(super) fn tabu(
        &self,
        backend: &Arc<dyn Backend>,
        shop: &Instance,
        warm_start: &[Order],
        iterations: u64,
    ) -> Result<Outcome> {
        let solver =
            Solver::new().algorithm(Algorithm::Tabu).starts(self.starts).iterations(iterations);
        let outcome =
            solver.backend(Arc::clone(backend)).warm_start(warm_start.to_vec()).solve(shop)?;
        match outcome.failure() {
            Some(failure) => Err(failure.clone().into()),
            None => Ok(outcome),
        }
    }

    /// One iteration of one start. From a warm start, the construction takes no part of the time.
    pub(super) fn iteration(&self, gpu: &Arc<dyn Backend>, shop: &Instance) -> Result<Row> {
        let front = Solver::new().time_limit(self.least_run / 2).solve(shop)?.into_front();
        let warm_start: Vec<Order> =
            front.items().iter().map(|found| found.order().clone()).collect();
        let on = |backend: &Arc<dyn Backend>| {
            let seconds = self.seconds_for_one(|iterations| {
                let made = self.tabu(backend, shop, &warm_start, iterations)?.iterations();
                ensure!(made == iterations, "tabu has ended early on {}", shop.name());
                Ok(())
            });
            seconds.map(|seconds| seconds / self.starts as f64)
        };
        // A whole iteration would take it minutes on the largest shop.
        let (jobs, order) = (shop.jobs(), Order::identity(shop.jobs()));
        let (mut scalar, mut table) = (open(&Scalar, shop)?, Table::new());
        let source = self.seconds_for_one(|sources| {
            let mut sources = (0..jobs).cycle().take(sources as usize);
            Ok(sources
                .try_for_each(|source| scalar.table(&order, source..source + 1, &mut table))?)
        })?;
        Ok(Row {
            scalar: source * jobs as f64,
            simd: on(&(Arc::new(Simd::new()) as _))?,
            gpu: on(gpu)?,
        })
    }

    /// One order of a population of random ones.
    pub(super) fn order(&self, gpu: &Arc<dyn Backend>, shop: &Instance) -> Result<Row> {
        let (mut population, mut random) = (Population::new(shop), Random::seed_from_u64(0));
        let mut order = Order::identity(shop.jobs()).to_vec();
        for _ in 0..ORDERS {
            order.shuffle(&mut random);
            population.push(&order)?;
        }
        let on = |backend: &dyn Backend, threads: usize| -> Result<f64> {
            let mut evaluators =
                (0..threads).map(|_| open(backend, shop)).collect::<Result<Vec<_>, _>>()?;
            let seconds = self
                .seconds_for_one(|calls| evaluate_on_each(&mut evaluators, &population, calls))?;
            Ok(seconds / (threads * ORDERS) as f64)
        };
        Ok(Row {
            scalar: on(&Scalar, 1)?,
            simd: on(&Simd::new(), self.threads)?,
            gpu: on(gpu, self.threads)?,
        })
    }

    /// Asks `work` for more and more, until a run is long enough. The shorter ones warm the machine up.
    fn seconds_for_one(&self, mut work: impl FnMut(u64) -> Result<()>) -> Result<f64> {
        let mut count = 1;
        loop {
            let began = Instant::now();
            work(count)?;
            let elapsed = began.elapsed();
            if elapsed >= self.least_run {
                return Ok(elapsed.as_secs_f64() / count as f64);
            }
            let growth = (1.2 * self.least_run.div_duration_f64(elapsed)).min(10.0);
            count = (count as f64 * growth).ceil() as u64;
        }
    }
}

/// Each evaluator has a thread of its own.
fn evaluate_on_each(
    evaluators: &mut [Box<dyn Evaluator + '_>],
    population: &Population<'_>,
    calls: u64,
) -> Result<()> {
    thread::scope(|scope| {
        let mut threads = Vec::new();
        for evaluator in evaluators {
            let work = move || (0..calls).try_for_each(|_| evaluator.points(population).map(drop));
            threads.push(thread::Builder::new().spawn_scoped(scope, work)?);
        }
        threads.into_iter().try_for_each(|thread| {
            Ok(thread.join().map_err(|_| anyhow!("a thread has failed"))??)
        })
    })
}
