//! What the searches of one thread share.

use std::ops::Range;

use pfsp_backend::{BackendError, Evaluator, Query, Scan, Weights, open};
use pfsp_core::{Instance, Move, Objectives, Order, Solution};
use pfsp_search::{Front, Run, insert_best, offer_entrants, offer_order};
use rand::RngExt;

use super::Auto;

pub(super) type Random = rand_xoshiro::Xoshiro256PlusPlus;

/// Sources in one scan: a vector of them. It is fixed, so that all backends take the same path.
pub(super) const BLOCK: usize = 16;

pub(super) struct Context<'a, 'r> {
    pub(super) instance: &'a Instance,
    pub(super) run: &'a Run<'r>,
    evaluator: Box<dyn Evaluator + 'a>,
    pub(super) random: Random,
    /// This thread's copy of the front.
    pub(super) front: Front,
    pub(super) thread: usize,
    pub(super) threads: usize,
    pub(super) mean_time: f64,
    /// The work so far, in estimated processor cycles. It stands in for the clock wherever a
    /// choice depends on time spent, so that runs can be repeated.
    pub(super) effort: u64,
    scan: Scan,
}

impl<'a, 'r> Context<'a, 'r> {
    pub(super) fn new(
        auto: &Auto<'a>,
        thread: usize,
        random: Random,
        run: &'a Run<'r>,
    ) -> Result<Self, BackendError> {
        let instance = auto.instance;
        Ok(Self {
            instance,
            run,
            evaluator: open(auto.backend, instance)?,
            random,
            front: run.front(),
            thread,
            threads: auto.threads,
            mean_time: instance.mean_time(),
            effort: 0,
            scan: Scan::new(),
        })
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
        self.effort += self.scan_effort() * sources.len().div_ceil(BLOCK) as u64;
        let query = query.with_front(&self.front);
        self.run.scan(&mut *self.evaluator, order, sources, &query, &mut self.scan)?;
        offer_entrants(self.instance, order, &self.scan, &mut self.front)?;
        Ok(self.scan.best())
    }

    /// Adds `job` to a part of an order where it costs least.
    pub(super) fn insert(
        &mut self,
        sequence: &mut Vec<usize>,
        job: usize,
        weights: Weights,
    ) -> Result<(), BackendError> {
        self.effort += self.scan_effort();
        insert_best(&mut *self.evaluator, sequence, job, weights, &mut self.scan)
    }

    fn scan_effort(&self) -> u64 {
        (self.instance.jobs() * (17 * self.instance.machines() + 70) + 1500) as u64
    }

    /// A number between the ends of `range`, as likely in one octave as in the next.
    pub(super) fn log_uniform(&mut self, range: Range<f64>) -> f64 {
        range.start * (range.end / range.start).powf(self.random.random())
    }

    /// The index of a point of the front. Half the time it is drawn by the makespan that the point
    /// covers, so that the ends of wide gaps are chosen as often as crowded stretches.
    pub(super) fn pick_point(&mut self) -> usize {
        let points = self.front.points();
        if self.random.random_bool(0.5) {
            return self.random.random_range(0..points.len());
        }
        let makespan = self.random.random_range(points[0][0]..=points[points.len() - 1][0]);
        let below = self.front.best_within(makespan).unwrap_or(0);
        (below + self.random.random_range(0..2)).min(points.len() - 1)
    }

    /// A point of the front, and weights that point roughly square to the front there.
    pub(super) fn pick_direction(&mut self) -> Result<(usize, Weights), BackendError> {
        /// The flow time's weight, so that slopes down to its inverse can be told apart.
        const SCALE: u32 = 16;
        let index = self.pick_point();
        let slope = self.slope_at(index) * self.log_uniform(1.0 / 3.0..3.0);
        Ok((
            index,
            Weights::of(
                self.instance.objective_pair(),
                [(slope * f64::from(SCALE)) as u32, SCALE],
            )?,
        ))
    }

    /// The flow time that one unit of makespan is worth around a point of the front.
    pub(super) fn slope_at(&mut self, index: usize) -> f64 {
        let points = self.front.points();
        let reach = self.random.random_range(1..=1 + points.len() / 4);
        let (left, right) =
            (points[index.saturating_sub(reach)], points[(index + reach).min(points.len() - 1)]);
        if left == right {
            return self.instance.jobs() as f64 / 2.0;
        }
        (left[1] - right[1]) as f64 / (right[0] - left[0]) as f64
    }
}
