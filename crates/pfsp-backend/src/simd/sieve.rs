//! A vector test that drops nearly all moves that cannot matter, and never one that can.
//!
//! Whether a move can be chosen and whether it can enter the front both come to "is its flow time
//! under a limit that falls as its makespan grows?". The sieve rounds that limit up to a few steps.

use fearless_simd::prelude::*;
use pfsp_core::Instance;

use super::bounds::Bounds;
use super::lane::{Lane, Vector, splat, zero};
use crate::{Query, Scan};

const STEPS: usize = 8;

pub(super) struct Sieve<S: Simd, L: Lane> {
    simd: S,
    mean_time: u64,
    /// The makespan at which each step begins.
    edges: [Vector<S, L>; STEPS],
    /// On each step, the most that a move may add to its lane's flow time.
    rooms: [Vector<S, L>; STEPS],
}

impl<S: Simd, L: Lane> Sieve<S, L> {
    pub(super) fn new(simd: S, instance: &Instance) -> Self {
        let total: u64 = (0..instance.jobs()).map(|job| instance.job_total(job)).sum();
        let steps = [zero::<S, L>(simd); STEPS];
        Self { simd, mean_time: total / instance.times().len() as u64, edges: steps, rooms: steps }
    }

    /// Fits the steps to what `scan` has found so far.
    #[inline(always)]
    pub(super) fn fit(&mut self, bounds: &Bounds<S, L>, query: &Query<'_>, scan: &Scan) {
        // Most moves change the makespan by less than one operation, so the steps crowd there.
        let pivot = scan.bar(query).unwrap_or(bounds.get(0, 0)).makespan;
        let below = |divisor: u64| pivot.saturating_sub(self.mean_time / divisor);
        let above = |divisor: u64| pivot.saturating_add(1 + self.mean_time / divisor);
        let edges = [0, below(1), below(3), below(10), pivot, above(u64::MAX), above(10), above(3)];
        for (step, edge) in edges.into_iter().enumerate() {
            let edge = L::saturating(edge);
            let limit = scan.flowtime_limit(query, edge.into());
            self.edges[step] = splat(self.simd, edge);
            for (room, base) in
                self.rooms[step].as_mut_slice().iter_mut().zip(&bounds.base_flowtimes)
            {
                *room = L::saturating(limit.saturating_sub(*base));
            }
        }
    }

    /// A bit for each lane whose move to `to` may matter.
    #[inline(always)]
    pub(super) fn passes(&self, bounds: &Bounds<S, L>, to: usize) -> u64 {
        let makespan = bounds.makespans[to];
        let mut room = self.rooms[0];
        for step in 1..STEPS {
            room = makespan.simd_ge(self.edges[step]).select(self.rooms[step], room);
        }
        bounds.increases[to].simd_le(room).to_bitmask()
    }
}
