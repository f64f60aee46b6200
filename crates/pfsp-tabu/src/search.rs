//! The multi-start search: its settings, and how the starts share the threads.
//!
//! Starts take turns of 5 ms on the threads, so all get on whenever the search ends. With more threads
//! than starts, a start's source positions are split among them. Each start keeps its own front, and
//! they are merged in order.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use pfsp_backend::{Backend, BackendError, Weights};
use pfsp_core::{Instance, Order};
use pfsp_search::{
    Front, MAX_THREADS, Observer, Outcome, Progress, Run, SearchError, Stop, default_threads,
    in_parallel,
};
use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus as Random;
use web_time::Instant;

use crate::start::Start;
use crate::team::Team;

/// The most starts in a search.
pub const MAX_STARTS: usize = 1_000;

const PAPER_STARTS: usize = 10;
const DEFAULT_TENURE: usize = 8;
/// Starts take turns of this length, so that all get on whenever the search ends.
const TURN: Duration = Duration::from_millis(5);

/// The paper's search: several tabu searches, each on its own weighted sum of the objectives, which
/// offer every neighbour that they see to the front.
#[derive(Debug, Clone)]
pub struct TabuSearch {
    stop: Stop,
    directions: Directions,
    tenure: usize,
    seed: u64,
    threads: usize,
    warm_start: Vec<Order>,
}

#[derive(Debug, Clone)]
enum Directions {
    Even(usize),
    Given(Vec<Weights>),
}

impl TabuSearch {
    /// Ten starts, a tenure of 8, seed 0, and all cores.
    pub fn new(stop: Stop) -> Self {
        Self {
            stop,
            directions: Directions::Even(PAPER_STARTS),
            tenure: DEFAULT_TENURE,
            seed: 0,
            threads: default_threads(),
            warm_start: Vec::new(),
        }
    }

    /// Makes `count` starts on α·(second objective) + (1 − α)·(first), with α spread evenly from
    /// 0 to 1. A single start has α = ½.
    #[must_use]
    pub fn starts(self, count: usize) -> Self {
        Self { directions: Directions::Even(count), ..self }
    }

    /// Makes one start for each of these weights instead. They must be for the instance's objectives.
    #[must_use]
    pub fn weights(self, weights: impl IntoIterator<Item = Weights>) -> Self {
        Self { directions: Directions::Given(weights.into_iter().collect()), ..self }
    }

    /// Keeps this many pairs on the tabu list.
    #[must_use]
    pub fn tenure(self, tenure: usize) -> Self {
        Self { tenure, ..self }
    }

    /// Varies the first orders.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Runs starts in parallel, and splits neighbourhoods if there are more threads than starts.
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Puts these orders on the front, and begins each start at the best of them.
    #[must_use]
    pub fn warm_start(self, orders: impl IntoIterator<Item = Order>) -> Self {
        Self { warm_start: orders.into_iter().collect(), ..self }
    }

    /// Searches until a stop rule applies.
    pub fn run(&self, instance: &Instance, backend: &dyn Backend) -> Result<Outcome, SearchError> {
        self.run_observed(instance, backend, &mut |_: &Progress<'_>| {})
    }

    /// Like [`TabuSearch::run`], with progress reports.
    pub fn run_observed(
        &self,
        instance: &Instance,
        backend: &dyn Backend,
        observer: &mut dyn Observer,
    ) -> Result<Outcome, SearchError> {
        let directions = self.directions(instance)?;
        let teams = self.teams(instance, backend, directions.len())?;
        let run =
            Run::begin(instance, &self.stop, directions.len(), &self.warm_start, observer)?.paced();
        let mut front = run.front();
        let warm_start = if self.warm_start.is_empty() { Front::new() } else { front.clone() };
        let mut random = Random::seed_from_u64(self.seed);
        let mut starts = Vec::new();
        for weights in directions {
            starts.push(Start::new(
                instance,
                weights,
                self.tenure,
                random.clone(),
                warm_start.clone(),
            ));
            random.jump();
        }

        let queue = Mutex::new(starts.iter_mut().collect());
        let limit = AtomicU64::new(run.iteration_limit().unwrap_or(u64::MAX));
        in_parallel(teams, &run, |mut team| {
            if team.size() == 1 {
                take_turns(&queue, &limit, &mut team, &run);
                return Ok(());
            }
            let pool = rayon_core::ThreadPoolBuilder::new().num_threads(team.size()).build();
            let pool = pool.map_err(|error| SearchError::Thread(error.to_string()))?;
            pool.install(|| take_turns(&queue, &limit, &mut team, &run));
            Ok(())
        })?;

        // Of the starts that have met a bound, only the earliest is the same in every run.
        starts.sort_by_key(
            |start| if run.is_met_by(&start.front) { start.iterations } else { u64::MAX },
        );
        for start in &starts {
            front.merge(&start.front);
        }
        run.end_if_met_by(&front);
        Ok(run.finish(front))
    }

    fn directions(&self, instance: &Instance) -> Result<Vec<Weights>, SearchError> {
        let pair = instance.objective_pair();
        let scale = scale_of_counts(instance);
        let weights =
            |first: u32, second: u32| Weights::of(pair, [first * scale[0], second * scale[1]]);
        match &self.directions {
            Directions::Given(weights) => {
                SearchError::check_count("starts", weights.len(), MAX_STARTS)?;
                weights.iter().try_for_each(|weights| weights.check(pair))?;
                Ok(weights.clone())
            }
            Directions::Even(1) => Ok(vec![weights(1, 1)?]),
            &Directions::Even(count) => {
                SearchError::check_count("starts", count, MAX_STARTS)?;
                let last = count as u32 - 1;
                let even = (0..=last).map(|second| weights(last - second, second));
                Ok(even.collect::<Result<_, BackendError>>()?)
            }
        }
    }

    fn teams<'a>(
        &self,
        instance: &'a Instance,
        backend: &dyn Backend,
        starts: usize,
    ) -> Result<Vec<Team<'a>>, SearchError> {
        SearchError::check_count("threads", self.threads, MAX_THREADS)?;
        let threads = if backend.is_offloaded() { starts } else { self.threads };
        let teams = threads.min(starts);
        (0..teams).map(|team| Ok(Team::new(backend, instance, (threads + team) / teams)?)).collect()
    }
}

/// By objective: a factor on its weights. Beside a time, a count would otherwise weigh next to nothing.
fn scale_of_counts(instance: &Instance) -> [u32; 2] {
    let [first, second] = instance.objective_pair().both();
    [(first, second), (second, first)].map(|(own, other)| {
        let ticks = (10.0 * instance.cost_of_delay(other) / instance.cost_of_delay(own)) as u32;
        let is_beside_a_time = own.is_count() && !other.is_count();
        if is_beside_a_time { ticks.clamp(1, u32::MAX / MAX_STARTS as u32) } else { 1 }
    })
}

/// Gives the waiting starts a turn each, again and again, until none is left or the run is over.
fn take_turns(
    queue: &Mutex<Vec<&mut Start<'_>>>,
    last_iteration: &AtomicU64,
    team: &mut Team<'_>,
    run: &Run<'_>,
) {
    let waiting = || queue.lock().unwrap_or_else(PoisonError::into_inner);
    loop {
        let limit = last_iteration.load(Ordering::Relaxed);
        let Some(start) = take_laggard(&mut waiting()) else { return };
        let (began, before) = (Instant::now(), start.iterations);
        let advanced = start.advance(team, run, |done| done < limit && began.elapsed() < TURN);
        run.report(&start.front, start.iterations - before);
        if let Err(error) = advanced {
            return run.fail(error);
        }
        if run.is_met_by(&start.front) {
            last_iteration.fetch_min(start.iterations, Ordering::Relaxed);
            if run.iteration_limit().is_none() {
                return run.end_if_met_by(&start.front);
            }
        } else if start.iterations < limit {
            if run.is_over() {
                return;
            }
            waiting().push(start);
        }
    }
}

/// Iterations cost more in some directions. Keeping the counts level keeps all threads busy to the end.
fn take_laggard<'a, 'b>(waiting: &mut Vec<&'a mut Start<'b>>) -> Option<&'a mut Start<'b>> {
    let laggard = (0..waiting.len()).min_by_key(|&index| waiting[index].iterations)?;
    Some(waiting.remove(laggard))
}
