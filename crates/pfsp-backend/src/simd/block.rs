//! One vector of source positions: in each lane, the sequence without that lane's job.

use std::ops::Range;

use fearless_simd::prelude::*;
use pfsp_core::Instance;

use super::lane::{Lane, MAX_LANES, Vector, lanes, row, splat, zero};

pub(super) struct Block<S: Simd, L: Lane> {
    pub(super) simd: S,
    pub(super) machines: usize,
    /// The instance's times, by job. Those of jobs that are not in the sequence may be cut off.
    pub(super) job_times: Vec<L>,
    /// Lanes past the last source repeat it.
    pub(super) sources: Range<usize>,
    /// The jobs left in each lane: one fewer than the sequence has.
    pub(super) rest: usize,
    /// The times of each lane's removed job.
    pub(super) moved: Vec<Vector<S, L>>,
    /// The times of the jobs that are left, a row for each position.
    pub(super) times: Vec<Vector<S, L>>,
    /// Row t: when each machine is free after the first t jobs that are left.
    pub(super) heads: Vec<Vector<S, L>>,
    /// Entry t: the flow time of those t jobs.
    pub(super) flowtimes: Vec<L::Sums<S>>,
    /// The job in each row of `times` where all lanes have the same. Rows that are already right,
    /// and the heads before the first that is not, are kept from the last block.
    row_jobs: Vec<Option<usize>>,
}

impl<S: Simd, L: Lane> Block<S, L> {
    pub(super) fn new(simd: S, instance: &Instance) -> Self {
        let (jobs, machines) = (instance.jobs(), instance.machines());
        let zero = zero::<S, L>(simd);
        Self {
            simd,
            machines,
            job_times: instance.times().iter().map(|&time| L::saturating(time.into())).collect(),
            sources: 0..0,
            rest: 0,
            moved: vec![zero; machines],
            times: vec![zero; jobs * machines],
            heads: vec![zero; jobs * machines],
            flowtimes: vec![L::no_sums(simd); jobs],
            row_jobs: vec![None; jobs],
        }
    }

    /// `sources` has from one position to a vector of them.
    pub(super) fn load(&mut self, jobs: &[usize], sources: Range<usize>) {
        let known_heads = self.rest;
        (self.sources, self.rest) = (sources, jobs.len() - 1);
        for lane in 0..lanes::<S, L>() {
            let job = jobs[(self.sources.start + lane).min(self.sources.end - 1)];
            for (moved, &time) in
                self.moved.iter_mut().zip(row(&self.job_times, job, self.machines))
            {
                moved[lane] = time;
            }
        }
        self.simd.vectorize(
            #[inline(always)]
            || {
                let unchanged = self.load_times(jobs);
                self.compute_heads(unchanged.min(known_heads));
            },
        );
    }

    /// Each lane's flow time after its first `count` jobs.
    #[inline(always)]
    pub(super) fn flowtime_after(&self, count: usize) -> [u64; MAX_LANES] {
        let mut flowtimes = [0; MAX_LANES];
        L::store_sums::<S>(self.flowtimes[count], &mut flowtimes);
        flowtimes
    }

    /// Returns how many leading rows did not change.
    #[inline(always)]
    fn load_times(&mut self, jobs: &[usize]) -> usize {
        let (simd, machines) = (self.simd, self.machines);
        let mut unchanged = self.rest;
        for (position, out) in self.times.chunks_exact_mut(machines).take(self.rest).enumerate() {
            // A lane keeps the job at this position if its source comes later, else takes the next.
            let (own, next) = (jobs[position], jobs[position + 1]);
            let shared = if position < self.sources.start {
                Some(own)
            } else {
                (position + 1 >= self.sources.end).then_some(next)
            };
            if shared.is_some() && shared == self.row_jobs[position] {
                continue;
            }
            self.row_jobs[position] = shared;
            unchanged = unchanged.min(position);
            if let Some(job) = shared {
                for (out, &time) in out.iter_mut().zip(row(&self.job_times, job, machines)) {
                    *out = splat(simd, time);
                }
            } else {
                let later_lanes = u64::MAX << (position - self.sources.start + 1);
                let keeps = <Vector<S, L> as SimdBase<S>>::Mask::from_bitmask(simd, later_lanes);
                let own = row(&self.job_times, own, machines);
                let next = row(&self.job_times, next, machines);
                for ((out, &own), &next) in out.iter_mut().zip(own).zip(next) {
                    *out = keeps.select(splat(simd, own), splat(simd, next));
                }
            }
        }
        unchanged
    }

    #[inline(always)]
    fn compute_heads(&mut self, first: usize) {
        let machines = self.machines;
        let mut flowtime = self.flowtimes[first];
        for position in first..self.rest {
            let (before, after) = self.heads[position * machines..].split_at_mut(machines);
            let times = row(&self.times, position, machines);
            let mut done = zero::<S, L>(self.simd);
            for ((after, &before), &time) in after[..machines].iter_mut().zip(&*before).zip(times) {
                done = done.max(before) + time;
                *after = done;
            }
            L::accumulate::<S>(&mut flowtime, done);
            self.flowtimes[position + 1] = flowtime;
        }
    }
}
