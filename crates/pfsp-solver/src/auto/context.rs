//! What the searches of one thread share.

use std::ops::Range;

use pfsp_backend::{Backend, BackendError, Evaluator, Query, Scan, Weights, open};
use pfsp_core::{Instance, Move, Objectives, Order, Solution};
use pfsp_search::{Front, Run, insert_best, offer_entrants, offer_order};
use rand::RngExt;

pub(super) type Random = rand_xoshiro::Xoshiro256PlusPlus;

/// Sources in one scan: whole vectors of them at every width. It is fixed, so that all backends
/// take the same path.
pub(super) const BLOCK: usize = 32;
/// The effort of one iteration: about a millisecond.
pub(super) const ITERATION: u64 = 3_000_000;

/// The part of the front that a search works on: the best first objective, the middle, or the best second.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Aim {
    First,
    Middle,
    Second,
}

pub(super) struct Context<'a, 'r> {
    pub(super) instance: &'a Instance,
    pub(super) run: &'a Run<'r>,
    evaluator: Box<dyn Evaluator + 'a>,
    pub(super) random: Random,
    /// This thread's copy of the front.
    pub(super) front: Front,
    pub(super) thread: usize,
    pub(super) threads: usize,
    /// The work so far, in estimated processor cycles.
    pub(super) effort: u64,
    /// Whether this thread has seen that no shorter makespan is to be found.
    pub(super) is_makespan_settled: bool,
    scan: Scan,
}

impl<'a, 'r> Context<'a, 'r> {
    pub(super) fn new(
        instance: &'a Instance,
        backend: &dyn Backend,
        [thread, threads]: [usize; 2],
        random: Random,
        run: &'a Run<'r>,
    ) -> Result<Self, BackendError> {
        Ok(Self {
            instance,
            run,
            evaluator: open(backend, instance)?,
            random,
            front: run.front(),
            thread,
            threads,
            effort: 0,
            is_makespan_settled: false,
            scan: Scan::new(),
        })
    }

    /// The time so far, in units of effort. Under an iteration limit it is the effort itself, so
    /// that no choice depends on the real clock, and the run can be repeated.
    pub(super) fn clock(&self) -> f64 {
        match self.run.iteration_limit() {
            Some(_) => self.effort as f64,
            None => self.run.elapsed().as_secs_f64() * 1e3 * ITERATION as f64,
        }
    }

    /// What [`Context::clock`] will say at the run's limit.
    pub(super) fn end_of_clock(&self) -> f64 {
        let milliseconds =
            self.run.time_limit().map_or(f64::MAX, |limit| limit.as_secs_f64() * 1e3);
        self.run.iteration_limit().map_or(milliseconds, |limit| limit as f64).min(1e15)
            * ITERATION as f64
    }

    /// A scan cannot be interrupted, and on a huge shop the first one spends a second on its memory.
    pub(super) fn has_time_to_scan(&self) -> bool {
        const EFFORT_OF_A_CELL: f64 = 800.0;
        self.run.iteration_limit().is_some()
            || self.end_of_clock() - self.clock()
                > EFFORT_OF_A_CELL * self.instance.times().len() as f64
    }

    /// Evaluates a full order, and offers it to the front.
    pub(super) fn offer(&mut self, jobs: Vec<usize>) -> Result<Solution, BackendError> {
        self.effort += 2 * self.instance.times().len() as u64;
        Ok(offer_order(self.instance, Order::new(jobs)?, &mut self.front)?)
    }

    /// The best move from `sources`. All of their moves are offered to the front.
    pub(super) fn scan(
        &mut self,
        order: &Order,
        sources: Range<usize>,
        query: Query<'_>,
    ) -> Result<Option<(Move, Objectives)>, BackendError> {
        let query = query.with_front(&self.front);
        self.effort += self.scan_effort(&query, sources.len());
        self.run.scan(&mut *self.evaluator, order, sources, &query, &mut self.scan)?;
        offer_entrants(self.instance, order, &self.scan, &mut self.front)?;
        Ok(self.scan.best())
    }

    /// The same with no thought for the front.
    pub(super) fn best_move(
        &mut self,
        order: &[usize],
        sources: Range<usize>,
        query: Query<'_>,
    ) -> Result<Option<(Move, Objectives)>, BackendError> {
        self.effort += self.scan_effort(&query, sources.len());
        self.run.scan(&mut *self.evaluator, order, sources, &query, &mut self.scan)?;
        Ok(self.scan.best())
    }

    /// Adds `job` to a part of an order where it costs least.
    pub(super) fn insert(
        &mut self,
        sequence: &mut Vec<usize>,
        job: usize,
        weights: Weights,
    ) -> Result<(), BackendError> {
        self.effort += self.scan_effort(&Query::new(weights), 1);
        insert_best(&mut *self.evaluator, sequence, job, weights, &mut self.scan)
    }

    fn scan_effort(&self, query: &Query<'_>, sources: usize) -> u64 {
        let (instance, line) = (self.instance, self.instance.line());
        let (jobs, machines) = (instance.jobs(), instance.machines());
        if instance.has_rules() && !line.is_linear() {
            // Every move is evaluated: half of the order for each, or all of it for a few sources.
            let ticks = jobs as u64 * (jobs + BLOCK) as u64 * sources.div_ceil(BLOCK) as u64 / 2;
            let ticks = ticks * sources.min(BLOCK / 2) as u64 / (BLOCK / 2) as u64;
            return ticks * (4 * line.work() * machines) as u64 + 1500;
        }
        let slower =
            if instance.has_rules() { 3 } else { 1 + usize::from(!instance.setups().is_empty()) };
        let cell = if query.is_about_makespan() { 10 } else { 22 } * slower;
        (jobs * (cell * machines + 70) + 1500) as u64 * sources.div_ceil(BLOCK) as u64
    }

    /// A number between the ends of `range`, as likely in one octave as in the next.
    pub(super) fn log_uniform(&mut self, range: Range<f64>) -> f64 {
        range.start * libm::pow(range.end / range.start, self.random.random())
    }

    /// The index of a point of the front. Half the time it is drawn by the interval of the first objective
    /// that the point covers, so that the ends of wide gaps are chosen as often as crowded regions.
    fn pick_point(&mut self) -> usize {
        let points = self.front.points();
        if self.random.random_bool(0.5) {
            return self.random.random_range(0..points.len());
        }
        let first = self.random.random_range(points[0][0]..=points[points.len() - 1][0]);
        let below = self.front.best_within(first).unwrap_or(0);
        (below + self.random.random_range(0..2)).min(points.len() - 1)
    }

    /// A point of the front to work on, and the weights to judge by.
    pub(super) fn pick_goal(&mut self, aim: Aim) -> Result<(usize, Weights), BackendError> {
        let pair = self.instance.objective_pair();
        match aim {
            Aim::First => Ok((0, Weights::first_of(pair))),
            Aim::Middle => self.pick_direction(),
            Aim::Second => Ok((self.front.len() - 1, Weights::second_of(pair))),
        }
    }

    /// A point of the front, and weights that point roughly square to the front there.
    pub(super) fn pick_direction(&mut self) -> Result<(usize, Weights), BackendError> {
        /// The lighter weight, so that slopes can be told apart to about its inverse.
        const SCALE: f64 = 16.0;
        let index = self.pick_point();
        let slope = self.slope_at(index) * self.log_uniform(1.0 / 3.0..3.0);
        let weights = if slope < 1.0 { [SCALE, SCALE / slope] } else { [SCALE * slope, SCALE] };
        Ok((
            index,
            Weights::of(self.instance.objective_pair(), weights.map(|weight| weight as u32))?,
        ))
    }

    /// How much of the second objective one unit of the first is worth around a point of the front.
    fn slope_at(&mut self, index: usize) -> f64 {
        let points = self.front.points();
        let reach = self.random.random_range(1..=1 + points.len() / 4);
        let (left, right) =
            (points[index.saturating_sub(reach)], points[(index + reach).min(points.len() - 1)]);
        if left == right {
            let objectives = self.instance.objective_pair().both();
            let [first, second] = objectives.map(|one| self.instance.cost_of_delay(one));
            return second / first;
        }
        (left[1] - right[1]) as f64 / (right[0] - left[0]) as f64
    }
}
