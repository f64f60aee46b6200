//! What a beam charges for a late job, under any objective that has due dates.

use pfsp_core::Instance;
use pfsp_step::internal::Tally;

use super::goal::Goal;
use crate::auto::score::{Scorer, smooth};

/// A job is charged from this far below the greatest tardiness that is known, in units of [`Scorer::near`].
const MARGIN: f32 = 0.25;
/// The share of a job that counts as late once a delay has used up its slack, and [`Scorer::near`] too.
const RISK: f32 = 0.3;

/// One such objective, with its weight in a direction.
///
/// The greatest tardiness says nothing about all jobs but one. So a beam charges each job for its
/// tardiness beyond a little less than the greatest that is known.
pub(super) struct Lateness<'a> {
    scorer: &'a Scorer,
    axis: usize,
    weight: f32,
    /// How late a job may be for nothing.
    grace: f32,
}

impl<'a> Lateness<'a> {
    /// Those that count in a direction with these `weights`.
    pub(super) fn each(
        instance: &Instance,
        scorer: &'a Scorer,
        goal: &Goal,
        weights: [f32; 2],
    ) -> Vec<Self> {
        let objectives = instance.objective_pair().both();
        let of_axis = |axis: usize| {
            let grace = match scorer.tallies[axis] {
                Tally::Greatest => goal.known.point()[axis] as f32 - MARGIN * scorer.near,
                _ => 0.0,
            };
            Self { scorer, axis, weight: weights[axis], grace }
        };
        (0..2)
            .filter(|&axis| objectives[axis].needs_due_dates() && weights[axis] > 0.0)
            .map(of_axis)
            .collect()
    }

    /// How near to its due date a late job still counts less, if jobs are counted.
    #[inline(always)]
    pub(super) fn near(&self) -> Option<f32> {
        (self.scorer.tallies[self.axis] == Tally::Count).then_some(self.scorer.near)
    }

    /// From when a job costs, and its weight.
    #[inline(always)]
    pub(super) fn terms(&self, job: usize) -> [f32; 2] {
        let stake = &self.scorer.stakes[job][self.axis];
        [stake.from - stake.overdue + self.grace, stake.weight * self.weight]
    }

    #[inline(always)]
    pub(super) fn cost(&self, job: usize, end: f32) -> f32 {
        let [due, weight] = self.terms(job);
        let excess = (end - due).max(0.0);
        weight * self.near().map_or(excess, |near| smooth::<f32>(excess, near))
    }

    /// What a tick's delay adds for a job that ends at `end`.
    pub(super) fn slope(&self, job: usize, end: f32) -> f32 {
        let [due, weight] = self.terms(job);
        match self.near() {
            None if end > due => weight,
            None => 0.0,
            Some(_) if end > due => 0.0,
            Some(near) => weight * RISK / (due - end + near),
        }
    }

    /// The same for a job of weight 1 that is just due.
    pub(super) fn usual_slope(&self) -> f32 {
        self.weight / self.near().unwrap_or(1.0)
    }
}
