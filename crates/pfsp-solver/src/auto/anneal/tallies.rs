//! The objectives of 32 plans at once, and their costs.

use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use pfsp_core::Objective;
use pfsp_step::internal::{Finished, Number, Stake, Tally, Total};

use crate::auto::coarse::Coarse;
use crate::auto::score::{Score, Totals, smooth};
use crate::auto::vectors::{GROUP, Times, Which, below, each, floats};

/// The objectives of each lane.
pub(super) struct Scores {
    by_objective: [[f32; GROUP]; 2],
    pub(super) cost: [f32; GROUP],
}

impl Scores {
    pub(super) fn of(&self, lane: usize) -> Score {
        [self.by_objective[0][lane], self.by_objective[1][lane]]
    }
}

/// The same while jobs are added.
pub(super) struct Tallies<'a, S: Simd> {
    simd: S,
    coarse: &'a Coarse<'a>,
    /// The makespan is quicker in whole units, and an objective that stands alone is counted once.
    is_tallied: [bool; 2],
    last_end: Times<S>,
    /// By objective and half; and those of them that are counts, made smooth.
    totals: [[Totals<S>; 2]; 2],
    smoothed: [[f32x16<S>; 2]; 2],
}

#[allow(clippy::needless_range_loop, reason = "they index each objective's lists")]
impl<'a, S: Simd> Tallies<'a, S> {
    /// All lanes begin with the same values.
    #[inline(always)]
    pub(super) fn new(simd: S, coarse: &'a Coarse<'a>, so_far: Score, smoothed: Score) -> Self {
        let (pair, none) = (coarse.instance.objective_pair(), f32x16::splat(simd, 0.0));
        Self {
            simd,
            coarse,
            is_tallied: [pair.first() != Objective::Makespan, !pair.is_alone()],
            last_end: each(simd, 0),
            totals: [[Totals(none + so_far[0]); 2], [Totals(none + so_far[1]); 2]],
            smoothed: [[none + smoothed[0]; 2], [none + smoothed[1]; 2]],
        }
    }

    /// Counts a job in the lanes that it `runs` in.
    #[inline(always)]
    pub(super) fn add(&mut self, job: usize, runs: Which<S>, done: Finished<Times<S>>) {
        let (simd, scorer, unit) = (self.simd, &self.coarse.scorer, self.coarse.unit);
        let (zero, none) = (each(simd, 0), f32x16::splat(simd, 0.0));
        let end = Times::select(runs, done.end, zero);
        self.last_end = self.last_end.later(end);
        let ends = floats(end.0);
        for axis in 0..2 {
            if !self.is_tallied[axis] {
                continue;
            }
            let (tally, own) = (scorer.tallies[axis], scorer.stakes[job][axis]);
            let mut weights = [none + own.weight; 2];
            if own.overdue > 0.0 {
                let counts = floats(Times::select(runs, each(simd, 1), zero).0);
                weights = [counts[0] * own.weight, counts[1] * own.weight];
            }
            let setups = if tally == Tally::Setups { floats(done.setup.0) } else { [none; 2] };
            for half in 0..2 {
                let (end, setup) = (ends[half] * unit, setups[half] * unit);
                let (from, overdue) =
                    (f32x16::splat(simd, own.from), f32x16::splat(simd, own.overdue));
                let stake = Stake { from, overdue, weight: weights[half] };
                self.totals[axis][half] =
                    tally.add(self.totals[axis][half], Finished { end, setup }, &stake);
                if tally == Tally::Count {
                    let excess = Totals::<S>::excess(end, &stake);
                    self.smoothed[axis][half] +=
                        smooth::<Totals<S>>(excess, scorer.near) * stake.weight;
                }
            }
        }
    }

    /// Returns the lanes whose cost is below `threshold`, and all objectives.
    #[inline(always)]
    pub(super) fn finish(self, weights: [f32; 2], threshold: f32) -> (u32, Scores) {
        let Self { simd, coarse, is_tallied, last_end, mut totals, mut smoothed } = self;
        let (makespans, mut cost) = (floats(last_end.0), [f32x16::splat(simd, 0.0); 2]);
        for half in 0..2 {
            if !is_tallied[0] {
                totals[0][half] = totals[0][half].at_least(makespans[half] * coarse.unit);
            }
            if !is_tallied[1] {
                (totals[1][half], smoothed[1][half]) = (totals[0][half], smoothed[0][half]);
            }
            for axis in 0..2 {
                let is_count = coarse.scorer.tallies[axis] == Tally::Count;
                let value = if is_count { smoothed[axis][half] } else { totals[axis][half].0 };
                cost[half] += value * weights[axis];
            }
        }
        let by_objective =
            [array([totals[0][0].0, totals[0][1].0]), array([totals[1][0].0, totals[1][1].0])];
        (below(cost, threshold), Scores { by_objective, cost: array(cost) })
    }
}

#[inline(always)]
fn array<S: Simd>([low, high]: [f32x16<S>; 2]) -> [f32; GROUP] {
    let mut all = [0.0; GROUP];
    low.store_slice(&mut all[..GROUP / 2]);
    high.store_slice(&mut all[GROUP / 2..]);
    all
}
