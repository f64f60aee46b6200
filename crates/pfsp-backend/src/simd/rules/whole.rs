//! Whole orders in the lanes, on any shop: a population, or the exchanges of one order.
//!
//! In a population each lane has an order of its own, whose jobs' rows are loaded and transposed.
//! Exchanges need little of that: all lanes run the same job, except at the two positions.

use std::ops::Range;

use fearless_simd::prelude::*;
use pfsp_core::Instance;
use pfsp_pareto::Point;
use pfsp_step::internal::{Line, rule};

use super::jobs::{Jobs, Tick};
use super::moved::{ByLane, Moved, has_changeovers_in_rows};
use super::run::{Compiled, Run};
use crate::simd::lane::{Lane, Vector, lanes};
use crate::simd::shape::{AnyPair, Released};
use crate::simd::values::Offsets;
use crate::{Exchanges, Population};

/// A [`Whole`] of any lane width. Each method returns whether the lanes were wide enough.
pub(in crate::simd) trait AnyWhole: Send {
    fn points(&mut self, population: &Population<'_>, points: &mut [Point]) -> bool;
    fn ends(&mut self, population: &Population<'_>, ends: &mut [u64]) -> bool;
    fn exchanges(
        &mut self,
        order: &[usize],
        firsts: Range<usize>,
        table: &mut Exchanges<'_>,
    ) -> bool;
}

pub(in crate::simd) struct Whole<'a, S: Simd, L: Lane> {
    jobs: Jobs<'a, L>,
    moved: Moved<'a, S, L>,
    /// Whether lanes that have the same job before share their set-ups.
    shares_setups: bool,
    has_changeovers_in_rows: bool,
    offsets: Offsets,
    /// The line before any job; before the first job of an exchange; and the run in hand.
    first: Run<'a, S, L>,
    heads: Run<'a, S, L>,
    run: Run<'a, S, L>,
    /// By position: each lane's job, and when it ends.
    lineup: Vec<ByLane>,
    ends: Vec<Vector<S, L>>,
    ticks: Vec<Tick>,
}

impl<'a, S: Simd, L: Lane> Whole<'a, S, L> {
    #[inline(never)]
    pub(in crate::simd) fn boxed(simd: S, instance: &'a Instance) -> Box<dyn AnyWhole + 'a> {
        let jobs = Jobs::new(instance);
        let step = Compiled::for_orders(instance.line().rules());
        let first = Run::new(simd, step, instance.line(), jobs.axes);
        Box::new(Self {
            moved: Moved::new(simd, &jobs),
            jobs,
            shares_setups: step.rules == rule::SETUPS,
            has_changeovers_in_rows: has_changeovers_in_rows(instance),
            offsets: Offsets::of(instance, &(0..instance.jobs()).collect::<Vec<_>>()),
            heads: first.clone(),
            run: first.clone(),
            first,
            lineup: vec![ByLane::default(); instance.jobs()],
            ends: Vec::new(),
            ticks: Vec::new(),
        })
    }

    /// Runs up to a vector of `orders`, which stand one after another.
    fn run_orders(&mut self, orders: &[usize]) {
        self.run.restore(self.first.state(), &self.first.values);
        self.ends.clear();
        let count = orders.len() / self.lineup.len();
        for (lane, order) in (0..lanes::<S, L>()).zip(orders.chunks(self.lineup.len())) {
            self.lineup.iter_mut().zip(order).for_each(|(jobs, &job)| jobs[lane] = job as u16);
        }
        for (position, jobs) in self.lineup.iter().enumerate() {
            self.moved.load_lanes(jobs, count);
            if self.has_changeovers_in_rows && position > 0 {
                self.moved.follow(&self.lineup[position - 1]);
            }
            self.ends.push(self.run.insert(&self.moved));
        }
    }

    /// Gives `take` the point of each of the first `count` lanes, unless the lanes were too narrow.
    fn finish(&self, count: usize, mut take: impl FnMut(usize, Point)) -> bool {
        let (values, has_overflowed) = self.run.finish(self.jobs.too_long);
        for lane in (0..count).filter(|_| !has_overflowed) {
            take(lane, values.point::<Released<AnyPair>>(lane, self.offsets));
        }
        !has_overflowed
    }

    /// Each lane exchanges the job at `first` with that at its own one of the `seconds`. All lanes run
    /// the same jobs, but for these two. `all` has a tick for each position.
    fn run_exchanges(
        &mut self,
        order: &[usize],
        all: &[Tick],
        first: usize,
        seconds: Range<usize>,
    ) {
        self.run.restore(self.heads.state(), &self.heads.values);
        self.moved.load(&order[seconds.clone()]);
        self.run.insert(&self.moved);
        self.run.ticks(&self.jobs, &all[first + 1..seconds.start]);
        self.ticks.clear();
        for (lane, &job) in order[seconds.clone()].iter().enumerate() {
            let lanes = 1 << lane;
            // The lane that has another job before runs apart.
            let apart = if self.shares_setups { lanes >> 1 } else { 0 };
            self.ticks
                .extend([Tick { job, lanes: !(lanes | apart) }, Tick { job: order[first], lanes }]);
            self.ticks.extend((apart != 0).then_some(Tick { job, lanes: apart }));
        }
        self.run.ticks(&self.jobs, &self.ticks);
        self.run.ticks(&self.jobs, &all[seconds.end..]);
    }
}

impl<S: Simd, L: Lane> AnyWhole for Whole<'_, S, L> {
    fn points(&mut self, population: &Population<'_>, points: &mut [Point]) -> bool {
        let blocks = population.as_flat().chunks(lanes::<S, L>() * self.jobs.terms.len());
        blocks.zip(points.chunks_mut(lanes::<S, L>())).all(|(orders, points)| {
            self.run_orders(orders);
            self.finish(points.len(), |lane, point| points[lane] = point)
        })
    }

    fn ends(&mut self, population: &Population<'_>, ends: &mut [u64]) -> bool {
        let jobs = self.jobs.terms.len();
        let block = lanes::<S, L>() * jobs;
        population.as_flat().chunks(block).zip(ends.chunks_mut(block)).all(|(orders, ends)| {
            self.run_orders(orders);
            let rows = orders.chunks(jobs).zip(ends.chunks_mut(jobs));
            for (lane, (order, row)) in (0..lanes::<S, L>()).zip(rows) {
                for (&job, end) in order.iter().zip(&self.ends) {
                    row[job] = end[lane].into();
                }
            }
            self.finish(0, |_, _| ())
        })
    }

    fn exchanges(
        &mut self,
        order: &[usize],
        firsts: Range<usize>,
        table: &mut Exchanges<'_>,
    ) -> bool {
        let all: Vec<Tick> = order.iter().map(|&job| Tick { job, lanes: !0 }).collect();
        self.heads.restore(self.first.state(), &self.first.values);
        self.heads.ticks(&self.jobs, &all[..firsts.start]);
        for first in firsts {
            for start in (first + 1..order.len()).step_by(lanes::<S, L>()) {
                let seconds = start..order.len().min(start + lanes::<S, L>());
                self.run_exchanges(order, &all, first, seconds.clone());
                if !self.finish(seconds.len(), |lane, point| table.set(first, start + lane, point))
                {
                    return false;
                }
            }
            self.heads.ticks(&self.jobs, &all[first..=first]);
        }
        true
    }
}
