//! How the lanes keep each of the two objectives, and how they bound it.
//!
//! After an inserted job and a few more, machine k is free d[k] later than without it. A later job
//! whose critical path passes from there on machine k then ends at least d[k] later. So each such job
//! puts a *load* on its path, and the loads that reach a machine say what its delay costs at least.
//!
//! # The bound on flow time
//!
//! Take the sequence without the moved job, and a position u in it. Before u, machine k is free at
//! `C[k]`. A job j from u on ends at the greatest `C[k] + L(k, j)`, where L is the longest path from
//! operation (u, k) to j's last one. Let `w[k]` count the jobs for which machine k attains that maximum.
//! One backward pass gives w for every u in O(nm).
//!
//! Now insert the job before u. The machines are free at `F[k] ≥ C[k]`, and the paths are unchanged. So
//! the flow time of the later jobs grows by at least `Σ w[k]·(F[k] − C[k])`. The jobs before u are
//! evaluated exactly. No term is negative, so a sum that wraps or saturates is still a bound.
//!
//! Without rules every step is linear in (max, +), so the argument carries over:
//!
//! - **Set-ups** are part of the paths. A job between two others can save a long one, so a delay can be
//!   negative. The sum is then signed and wide.
//! - **Release dates** can begin a critical path. Such a job adds to no load.
//! - **Tardiness** is at least 0, and at least end − due date. So any set of the later jobs may count
//!   as late, each with its weight as its load, and their sum is floored at 0.
//! - **Late jobs** stay late, unless their paths pass a machine that gains.
//! - **Maximum tardiness** keeps the greatest lateness of the paths through a machine as its load.
//! - **Set-up time** changes only around the moved job, so its bound is exact.

use fearless_simd::prelude::*;
use pfsp_core::{Objective, ObjectivePair};
use pfsp_step::internal::{Stake, Tally, Total};

use super::lane::{Lane, Sums, Vector, zero};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Axis {
    /// It is kept in any case, and Taillard's tails give it exactly.
    Makespan,
    /// The flow time, as the plain sum of the jobs' ends.
    Ends,
    Tallied(Tally),
    /// The second axis of an objective that stands alone.
    Repeated,
}

pub(super) type Axes = [Axis; 2];

impl Axis {
    pub(super) fn both(pair: ObjectivePair) -> Axes {
        let [first, second] = pair.both().map(|objective| match objective {
            Objective::Makespan => Self::Makespan,
            Objective::Flowtime => Self::Ends,
            _ => Self::Tallied(objective.tally()),
        });
        [first, if pair.is_alone() { Self::Repeated } else { second }]
    }

    /// Whether its bound needs loads. A job that is late stays so, unless a delay can be negative.
    #[inline(always)]
    pub(super) fn has_loads(self, can_gain: bool) -> bool {
        match self {
            Self::Ends | Self::Tallied(Tally::Sum | Tally::Greatest) => true,
            Self::Tallied(Tally::Count) => can_gain,
            Self::Makespan | Self::Tallied(Tally::Setups) | Self::Repeated => false,
        }
    }

    /// Of two paths that meet.
    #[inline(always)]
    pub(super) fn join<S: Simd, V: SimdInt<S>>(self, load: V, other: V) -> V {
        if self == Self::Tallied(Tally::Greatest) { load.max(other) } else { load + other }
    }

    /// `growth` with one more machine's delay, which bears on this `load`.
    #[inline(always)]
    pub(super) fn grow<S: Simd, L: Lane>(
        self,
        growth: Sums<S, L>,
        load: Vector<S, L>,
        delay: Sums<S, L>,
    ) -> Sums<S, L> {
        match self {
            Self::Tallied(Tally::Count) => growth + delay.minus_one_if_negative().times(load),
            Self::Tallied(Tally::Greatest) => {
                growth.max(Sums::of(load) + delay.times(Sums::<S, L>::at_most_one(load)))
            }
            _ => growth + delay.times(load),
        }
    }
}

/// What the jobs from some position on add to one axis, apart from their loads.
#[derive(Clone, Copy)]
pub(super) struct Rest<S: Simd, L: Lane> {
    /// The weighted sum of end less due date, over those of the jobs that count as late.
    lateness: Sums<S, L>,
    /// A job counts as late if this delay makes it so. Any choice gives a bound, and it is
    /// tightest for the jobs that an insertion does make late.
    usual_delay: Vector<S, L>,
}

impl<S: Simd, L: Lane> Rest<S, L> {
    /// Of no jobs.
    #[inline(always)]
    pub(super) fn none(usual_delay: Vector<S, L>) -> Self {
        Self { lateness: Sums::of(zero::<S, L>(usual_delay.token())), usual_delay }
    }

    /// Takes in a job that ends at `end` if nothing is inserted, and returns its load.
    #[inline(always)]
    pub(super) fn prepend(
        &mut self,
        axis: Axis,
        end: Vector<S, L>,
        stake: &Stake<Vector<S, L>>,
    ) -> Vector<S, L> {
        let (delayed, none) = (end.saturating_add(self.usual_delay), zero::<S, L>(end.token()));
        match axis {
            Axis::Tallied(Tally::Sum) => {
                let load = delayed.simd_gt(stake.from).select(stake.weight, none);
                self.lateness = self.lateness + (Sums::of(end) - Sums::of(stake.from)).times(load);
                load
            }
            Axis::Tallied(Tally::Count) => end.simd_gt(stake.from).select(stake.weight, none),
            Axis::Tallied(Tally::Greatest) => {
                delayed.saturating_add(stake.overdue).saturating_sub(stake.from)
            }
            _ => none + L::from(true),
        }
    }

    /// The bound of a sequence that has reached the position with a total of `so_far`. Without the
    /// insertion, it has the totals `undisturbed` there and at its end.
    #[inline(always)]
    pub(super) fn bound(
        &self,
        axis: Axis,
        so_far: Sums<S, L>,
        growth: Sums<S, L>,
        undisturbed: [Sums<S, L>; 2],
        can_gain: bool,
    ) -> Sums<S, L> {
        let [there, at_end] = undisturbed;
        match axis {
            Axis::Tallied(Tally::Sum) => so_far + (self.lateness + growth).at_least_zero(),
            Axis::Tallied(Tally::Greatest) => {
                let greatest = so_far.max(growth - Sums::of(self.usual_delay));
                if can_gain { greatest } else { greatest.max(at_end) }
            }
            _ => so_far + at_end - there + growth,
        }
    }
}
