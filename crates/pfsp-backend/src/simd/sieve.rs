//! A vector test that drops nearly all moves that cannot matter, and never one that can.
//!
//! Whether a move can be chosen and whether it can enter the front both come to "is its second
//! objective under a limit that falls as its first grows?". The sieve rounds that limit up to a few
//! steps, and looks at both objectives within a range as wide as a lane.

use fearless_simd::prelude::*;
use pfsp_core::Instance;
use pfsp_pareto::Point;
use pfsp_step::internal::Tally;

use super::lane::{Lane, Vector, splat, zero};
use super::shape::Shape;
use super::values::{Offsets, Values};
use crate::{Query, Scan};

const STEPS: usize = 8;
/// Few moves make more jobs late, or on time.
const LATE_JOBS_IN_A_MOVE: u64 = 3;

type Signed<S, L> = <Vector<S, L> as SimdInt<S>>::Signed;

/// Keeps the order of the values. Before AVX-512, only signed lanes compare in one instruction.
#[inline(always)]
fn signed<S: Simd, L: Lane>(values: Vector<S, L>) -> Signed<S, L> {
    (values ^ !(L::MAX >> 1)).cast_signed()
}

pub(super) struct Sieve<S: Simd, L: Lane> {
    simd: S,
    /// What a delay of one operation adds to the first objective.
    scale: u64,
    /// Where each objective's range begins.
    floors: [L::Wide; 2],
    /// The first objective at which each step begins.
    edges: [Signed<S, L>; STEPS],
    /// On each step, the limit of the second objective.
    limits: [Signed<S, L>; STEPS],
}

impl<S: Simd, L: Lane> Sieve<S, L> {
    #[inline(never)]
    pub(super) fn new(simd: S, instance: &Instance) -> Self {
        let first = instance.objective_pair().first();
        let scale = match first.tally() {
            Tally::Sum => instance.mean_time() as u64 * instance.jobs().div_ceil(8) as u64,
            Tally::Count => LATE_JOBS_IN_A_MOVE * instance.stake(first, 0).weight.max(1),
            Tally::Greatest | Tally::Setups => instance.mean_time() as u64,
        };
        let steps = [zero::<S, L>(simd).cast_signed(); STEPS];
        Self { simd, scale, floors: [L::Wide::default(); 2], edges: steps, limits: steps }
    }

    /// Fits the steps to what `scan` has found so far, around a point that is typical of good moves.
    #[inline(always)]
    pub(super) fn fit<H: Shape>(
        &mut self,
        pivot: Point,
        offsets: Offsets,
        query: &Query<'_>,
        scan: &Scan,
    ) {
        let in_lanes =
            |axis: usize, value: u64| value.saturating_add_signed(offsets.0[axis].wrapping_neg());
        let floor = |axis: usize| {
            in_lanes(axis, pivot[axis])
                .saturating_sub(L::MAX.into() / 2)
                .min(L::wide(u64::MAX).into() as u64)
        };
        let floors = [if H::MAKESPAN { 0 } else { floor(0) }, floor(1)];
        self.floors = floors.map(L::wide);
        // Most moves change the first objective by less than `scale`, so the steps crowd there.
        let below = |divisor: u64| pivot[0].saturating_sub(self.scale / divisor);
        let above = |divisor: u64| pivot[0].saturating_add(1 + self.scale / divisor);
        let edges =
            [0, below(1), below(3), below(10), pivot[0], above(u64::MAX), above(10), above(3)];
        for (step, edge) in edges.into_iter().enumerate() {
            // Values outside a range stand at its ends. So no move is on a step before its edge,
            // and none is dropped by a limit outside the range, unless that is 0.
            let (edge, limit) = match in_lanes(0, edge).saturating_sub(floors[0]) {
                0 => (0, scan.limit(query, 0)),
                within => (within, scan.limit(query, edge)),
            };
            let limit =
                if limit == 0 { 0 } else { in_lanes(1, limit).saturating_sub(floors[1]).max(1) };
            self.edges[step] = signed::<S, L>(splat(self.simd, L::saturating(edge)));
            self.limits[step] = signed::<S, L>(splat(self.simd, L::saturating(limit)));
        }
    }

    /// A bit for each lane whose move may matter.
    #[inline(always)]
    pub(super) fn passes<H: Shape>(&self, values: &Values<S, L>) -> u64 {
        let most = L::wide(L::MAX.into() - 1);
        let first = if H::MAKESPAN {
            values.makespan
        } else {
            values.totals.0[0].above(self.floors[0], most)
        };
        let (first, mut limit) = (signed::<S, L>(first), self.limits[0]);
        for step in 1..STEPS {
            limit = self.edges[step].simd_gt(first).select(limit, self.limits[step]);
        }
        signed::<S, L>(values.second().above(self.floors[1], most)).simd_lt(limit).to_bitmask()
    }
}
