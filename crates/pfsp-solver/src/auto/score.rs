//! The two objectives in floats, for the searches that round. A count of late jobs is flat almost
//! everywhere, so they also get a [`smooth`] one.
//!
//! In that, a late job counts a little at once, and the rest as its tardiness grows. So a job that is
//! nearly on time is drawn forward, and a hopeless one costs little more at the end.

use std::ops::{Add, Div, Mul};

use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use pfsp_core::Instance;
use pfsp_pareto::Point;
use pfsp_step::internal::{Finished, Stake, Tally, Total};

/// [`Scorer::near`], in mean operations.
const NEAR: f32 = 8.0;
/// The share of a job that counts as soon as it is late.
const JUMP: f32 = 0.15;

/// By objective, in ticks or jobs.
pub(super) type Score = [f32; 2];

pub(super) fn point(score: Score) -> Point {
    score.map(|value| value as u64)
}

pub(super) struct Scorer {
    pub(super) tallies: [Tally; 2],
    /// By job.
    pub(super) stakes: Vec<[Stake<f32>; 2]>,
    /// A job that is this late is half way to hopeless.
    pub(super) near: f32,
}

impl Scorer {
    pub(super) fn new(instance: &Instance) -> Self {
        let objectives = instance.objective_pair().both();
        let stakes = |job| objectives.map(|one| instance.stake(one, job).map(|value| value as f32));
        Self {
            tallies: objectives.map(|objective| objective.tally()),
            stakes: (0..instance.jobs()).map(stakes).collect(),
            near: (NEAR * instance.mean_time() as f32).max(1.0),
        }
    }

    /// `score` with one more job.
    #[inline(always)]
    pub(super) fn add(&self, score: Score, job: usize, finished: Finished<f32>) -> Score {
        let stakes = &self.stakes[job];
        [
            self.tallies[0].add(score[0], finished, &stakes[0]),
            self.tallies[1].add(score[1], finished, &stakes[1]),
        ]
    }
}

/// How much a job counts as late: a part at once, and the rest as its `excess` grows. So a job that is
/// nearly on time is drawn forward, and a hopeless one costs no more at the end.
#[inline(always)]
pub(super) fn smooth<T>(excess: T::Time, near: f32) -> T::Time
where
    T: Total,
    T::Time: Add<Output = T::Time> + Div<Output = T::Time>,
    T::Time: Add<f32, Output = T::Time> + Mul<f32, Output = T::Time>,
{
    T::at_most_one(excess) * JUMP + excess / (excess + near) * (1.0 - JUMP)
}

/// An objective in each of 16 lanes.
#[derive(Clone, Copy)]
pub(super) struct Totals<S: Simd>(pub(super) f32x16<S>);

impl<S: Simd> Total for Totals<S> {
    type Time = f32x16<S>;

    #[inline(always)]
    fn excess(end: f32x16<S>, stake: &Stake<f32x16<S>>) -> f32x16<S> {
        (end + (stake.overdue - stake.from)).max(0.0)
    }

    #[inline(always)]
    fn at_most_one(time: f32x16<S>) -> f32x16<S> {
        time.min(1.0)
    }

    #[inline(always)]
    fn plus(self, term: f32x16<S>, weight: f32x16<S>) -> Self {
        Self(self.0 + term * weight)
    }

    #[inline(always)]
    fn at_least(self, term: f32x16<S>) -> Self {
        Self(self.0.max(term))
    }
}
