//! The search for objectives of the user's own. Nothing is known of them, so no bound or beam helps.
//! Each thread makes one [`walk`] after another, and every order that it tries is offered to the front.

mod judge;
mod objective;
mod walk;

use pfsp_backend::{Backend, BackendError, Evaluator, Population, open};
use pfsp_core::{Instance, Objective, Order};
use pfsp_pareto::{Archive, Point};
use pfsp_search::{MAX_THREADS, Observer, Outcome, Run, SearchError, Stop, in_parallel};
use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use crate::head::Head;
use judge::Judge;
pub use objective::OwnObjective;
use walk::{Walk, pick_goal};

/// How much work a step and an iteration are.
struct Pace {
    /// The orders that a walk tries in one step.
    proposals: usize,
    /// The operations of one iteration, which takes about a millisecond.
    operations: usize,
}

/// Whole vectors of orders at every width.
const IN_LANES: Pace = Pace { proposals: 32, operations: 2_000_000 };
/// Where each order needs its timetable.
const ONE_BY_ONE: Pace = Pace { proposals: 4, operations: 50_000 };

pub(crate) struct OwnSearch<'a> {
    pub(crate) head: &'a Head<'a>,
    pub(crate) objectives: &'a [OwnObjective<'a>],
    pub(crate) backend: &'a dyn Backend,
    pub(crate) seed: u64,
    pub(crate) threads: usize,
}

pub(crate) fn check(
    instance: &Instance,
    objectives: &[OwnObjective<'_>],
) -> Result<(), SearchError> {
    SearchError::check_count("objectives", objectives.len(), 2)?;
    objectives.iter().try_for_each(|own| match own.built_in() {
        None if own.name().parse::<Objective>().is_ok() => {
            Err(SearchError::OwnName { name: own.name().into() })
        }
        Some(objective) if objective.needs_due_dates() && instance.due_dates().is_none() => {
            Err(BackendError::from(pfsp_core::Error::NoDueDates { objective }).into())
        }
        _ => Ok(()),
    })
}

impl OwnSearch<'_> {
    /// Threads see each other's results only between rounds, and in a fixed order, so that the front does
    /// not depend on their timing.
    pub(crate) fn run(
        &self,
        stop: &Stop,
        warm_start: &[Order],
        observer: &mut dyn Observer<Order>,
    ) -> Result<Outcome<Order>, SearchError> {
        SearchError::check_count("threads", self.threads, MAX_THREADS)?;
        let run =
            Run::begin_with(self.head.whole, stop, self.threads, Archive::new(), observer).paced();
        let (mut random, mut walkers) = (Random::seed_from_u64(self.seed), Vec::new());
        for _ in 0..self.threads {
            walkers.push(Walker::new(self, random.clone())?);
            random.jump();
        }
        let mut front = Archive::new();
        let starts =
            warm_start.iter().map(|order| order.to_vec()).chain(sorted_orders(&self.head.rest));
        for jobs in starts {
            walkers[0].judge.offer(&jobs, &mut front).map_err(SearchError::WarmStart)?;
        }
        run.report(&front, 0);

        let (mut done, limit) = (0_u64, run.iteration_limit().unwrap_or(u64::MAX));
        while done < limit && !run.is_over() {
            let iterations = (limit - done).min(4 + done / 16);
            in_parallel(&mut walkers, &run, |walker| {
                walker.front.merge(&front);
                walker.work(iterations, &run).unwrap_or_else(|error| run.fail(error));
                Ok(())
            })?;
            walkers.iter().for_each(|walker| front.merge(&walker.front));
            done += iterations;
        }
        Ok(run.finish(front))
    }
}

/// The jobs as listed, shortest first, by release date, and by due date.
fn sorted_orders(shop: &Instance) -> [Vec<usize>; 4] {
    let keys: [&dyn Fn(usize) -> i64; 4] =
        [&|_| 0, &|job| shop.job_total(job) as i64, &|job| shop.release_date(job) as i64, &|job| {
            shop.due_date(job).unwrap_or(i64::MAX)
        }];
    keys.map(|key| {
        let mut jobs: Vec<usize> = (0..shop.jobs()).collect();
        jobs.sort_by_cached_key(|&job| key(job));
        jobs
    })
}

/// One thread's part of the search.
struct Walker<'a> {
    judge: Judge<'a>,
    evaluator: Box<dyn Evaluator + 'a>,
    random: Random,
    front: Archive<Order>,
    walk: Option<Walk>,
    steps: u64,
    proposal: Vec<usize>,
    proposals: Population<'a>,
    points: Vec<Point>,
}

impl<'a> Walker<'a> {
    fn new(search: &OwnSearch<'a>, random: Random) -> Result<Self, BackendError> {
        Ok(Self {
            judge: Judge::new(search.head, search.objectives)?,
            evaluator: open(search.backend, &search.head.rest)?,
            random,
            front: Archive::new(),
            walk: None,
            steps: 0,
            proposal: Vec::new(),
            proposals: Population::new(&search.head.rest),
            points: Vec::new(),
        })
    }

    fn work(&mut self, iterations: u64, run: &Run<'_, Order>) -> Result<(), BackendError> {
        /// What making and judging an order takes beside its operations.
        const FOR_EACH_JOB: usize = 5;
        const FOR_EACH_ORDER: usize = 150;
        let Pace { proposals, operations } =
            if self.judge.needs_schedules() { ONE_BY_ONE } else { IN_LANES };
        let shop = &self.judge.head.rest;
        let of_an_order =
            shop.jobs() * (shop.machines() * shop.line().work() + FOR_EACH_JOB) + FOR_EACH_ORDER;
        for _ in 0..iterations {
            for _ in 0..operations.div_ceil(proposals * of_an_order) {
                if run.is_over() {
                    return Ok(());
                }
                self.step(proposals)?;
            }
            run.report(&self.front, 1);
        }
        Ok(())
    }

    fn step(&mut self, proposals: usize) -> Result<(), BackendError> {
        let walk = match &mut self.walk {
            Some(walk) if walk.steps_left > 0 => walk,
            over => {
                let (index, weights) = pick_goal(self.front.points(), &mut self.random);
                let order = self.judge.head.shorten(&self.front.items()[index])?;
                let start = (order, self.front.points()[index]);
                over.insert(Walk::new(start, weights, self.steps, &mut self.random))
            }
        };
        self.proposals.clear();
        for _ in 0..proposals {
            walk.propose(&mut self.proposal, &mut self.random);
            self.proposals.push(&self.proposal)?;
        }
        self.judge.points(&mut *self.evaluator, &self.proposals, &mut self.points)?;
        let tried = self.proposals.iter().zip(self.points.iter().copied());
        for (jobs, point) in tried.clone() {
            if !self.front.covers(point) {
                self.judge.offer(jobs, &mut self.front)?;
            }
        }
        walk.step(tried, &mut self.random);
        self.steps += 1;
        Ok(())
    }
}
