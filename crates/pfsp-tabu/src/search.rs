//! The multi-start search: its settings, and how the starts share the threads.

use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use pfsp_backend::{Backend, BackendError, Weights};
use pfsp_core::{Instance, ObjectivePair, Order};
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
        let directions = self.directions(instance.objective_pair())?;
        let teams = self.teams(instance, backend, directions.len())?;
        let run = Run::begin(instance, &self.stop, directions.len(), &self.warm_start, observer)?;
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
        in_parallel(teams, &run, |mut team| {
            if team.size() == 1 {
                take_turns(&queue, &mut team, &run);
                return Ok(());
            }
            let pool = rayon::ThreadPoolBuilder::new().num_threads(team.size()).build();
            let pool = pool.map_err(|error| SearchError::Thread(error.to_string()))?;
            pool.install(|| take_turns(&queue, &mut team, &run));
            Ok(())
        })?;

        for start in &starts {
            front.merge(&start.front);
        }
        Ok(run.finish(front))
    }

    fn directions(&self, pair: ObjectivePair) -> Result<Vec<Weights>, SearchError> {
        match &self.directions {
            Directions::Given(weights) => {
                SearchError::check_count("starts", weights.len(), MAX_STARTS)?;
                weights.iter().try_for_each(|weights| weights.check(pair))?;
                Ok(weights.clone())
            }
            Directions::Even(1) => Ok(vec![Weights::of(pair, [1, 1])?]),
            &Directions::Even(count) => {
                SearchError::check_count("starts", count, MAX_STARTS)?;
                let last = count as u32 - 1;
                let weights = (0..=last).map(|second| Weights::of(pair, [last - second, second]));
                Ok(weights.collect::<Result<_, BackendError>>()?)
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

/// Gives the waiting starts a turn each, again and again, until none is left or the run is over.
fn take_turns(queue: &Mutex<Vec<&mut Start<'_>>>, team: &mut Team<'_>, run: &Run<'_>) {
    let waiting = || queue.lock().unwrap_or_else(PoisonError::into_inner);
    let limit = run.iteration_limit().unwrap_or(u64::MAX);
    loop {
        let Some(start) = take_laggard(&mut waiting()) else { return };
        let (began, before) = (Instant::now(), start.iterations);
        let advanced = start.advance(team, run, |done| done < limit && began.elapsed() < TURN);
        run.report(&start.front, start.iterations - before);
        if let Err(error) = advanced {
            return run.fail(error);
        }
        if start.iterations < limit {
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
