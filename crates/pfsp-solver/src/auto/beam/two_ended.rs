//! A beam for the makespan that adds jobs at both ends of the order, after Libralesso et al. (2022).
//!
//! A node's bound is the longest of each machine's front, work left and back. It branches at the
//! end where fewer children stay under the best makespan. With a the share of jobs placed, the
//! guide is bound·(a + (1 − a)·w·Σ idle share), summed over the machines and both ends.

use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use pfsp_core::Instance;

use super::slots::{GROUP, Slots};
use super::tree::{Children, Expansion, Side};

/// A state has, for each end, how long each machine is taken and how much of that is work. The
/// work left and each end's sum of idle shares follow.
pub(super) struct TwoEnded {
    loads: Vec<f32>,
    jobs: usize,
    /// Children whose bound exceeds this are dropped.
    limit: f32,
    idle_weight: f32,
    placed: usize,
    progress: f32,
    /// For each side, each group's bounds and the lanes within the limit.
    bounds: [Vec<([f32; GROUP], u16)>; 2],
}

impl TwoEnded {
    pub(super) fn new(instance: &Instance, limit: u64, idle_weight: f32) -> Self {
        let loads = super::loads(instance, 0..instance.jobs());
        let bounds = vec![([0.0; GROUP], 0); instance.jobs().div_ceil(GROUP)];
        Self {
            loads,
            jobs: instance.jobs(),
            limit: limit as f32,
            idle_weight,
            placed: 0,
            progress: 0.0,
            bounds: [bounds.clone(), bounds],
        }
    }

    /// Works out the children's bounds at one side. Returns how many are within the limit, and the
    /// sum of their bounds.
    #[inline(always)]
    fn bound_side<S: Simd, const BACK: bool>(
        &mut self,
        simd: S,
        state: &[f32],
        slots: &Slots,
        waiting: &[u16],
    ) -> (u32, f32) {
        let machines = self.loads.len();
        let (own, other) = (
            part(state, machines, TAKEN[usize::from(BACK)]),
            part(state, machines, TAKEN[usize::from(!BACK)]),
        );
        let work_left = part(state, machines, WORK_LEFT);
        let none = f32x16::splat(simd, 0.0);
        let (mut count, mut sum) = (0, none);
        for ((group, &lanes), out) in
            waiting.iter().enumerate().zip(&mut self.bounds[usize::from(BACK)])
        {
            let times = &slots.times(group)[..machines];
            let (mut done, mut bound) = (none, none);
            for step in 0..if lanes == 0 { 0 } else { machines } {
                let machine = if BACK { machines - 1 - step } else { step };
                let start = done.max(own[machine]);
                bound = bound.max(start + (work_left[machine] + other[machine]));
                done = start + f32x16::load_array_ref(simd, &times[machine]);
            }
            let alive = bound.simd_le(self.limit).to_bitmask() as u16 & lanes;
            count += alive.count_ones();
            sum += fearless_simd::mask32x16::from_bitmask(simd, alive.into()).select(bound, none);
            *out = (bound.to_array(), alive);
        }
        (count, sum.as_slice().iter().sum())
    }

    #[inline(always)]
    fn guide_side<S: Simd, const BACK: bool>(
        &self,
        simd: S,
        state: &[f32],
        slots: &Slots,
        children: &mut Children,
    ) {
        let (machines, side) = (self.loads.len(), usize::from(BACK));
        let (taken, worked) =
            (part(state, machines, TAKEN[side]), part(state, machines, WORKED[side]));
        let other_shares = state[5 * machines + 1 - side];
        for (group, (bounds, alive)) in self.bounds[side][..slots.groups()].iter().enumerate() {
            if *alive == 0 {
                continue;
            }
            let times = &slots.times(group)[..machines];

            let (mut done, mut shares) =
                (f32x16::splat(simd, 0.0), f32x16::splat(simd, other_shares));
            for step in 0..machines {
                let machine = if BACK { machines - 1 - step } else { step };
                let start = done.max(taken[machine]);
                done = start + f32x16::load_array_ref(simd, &times[machine]);
                shares += (start - worked[machine]) / done.max(1.0);
            }
            let factor = shares * ((1.0 - self.progress) * self.idle_weight) + self.progress;
            let guides = f32x16::load_array_ref(simd, bounds) * factor;
            children.offer(guides, group, *alive, if BACK { Side::Back } else { Side::Front });
        }
    }
}

const TAKEN: [usize; 2] = [0, 2];
const WORKED: [usize; 2] = [1, 3];
const WORK_LEFT: usize = 4;

#[inline(always)]
fn part(state: &[f32], machines: usize, index: usize) -> &[f32] {
    &state[index * machines..][..machines]
}

impl Expansion for TwoEnded {
    const EFFORT: usize = 14;
    const MERGES: bool = false;

    fn state_len(machines: usize) -> usize {
        5 * machines + 2
    }

    fn root(&self) -> Vec<f32> {
        [&vec![0.0; 4 * self.loads.len()][..], &self.loads, &[0.0; 2]].concat()
    }

    fn enter(&mut self, placed: usize) {
        (self.placed, self.progress) = (placed, (placed + 1) as f32 / self.jobs as f32);
    }

    #[inline(always)]
    fn expand<S: Simd>(
        &mut self,
        simd: S,
        state: &[f32],
        slots: &Slots,
        waiting: &[u16],
        children: &mut Children,
    ) {
        let (front_count, front_sum) = self.bound_side::<S, false>(simd, state, slots, waiting);
        let (back_count, back_sum) = self.bound_side::<S, true>(simd, state, slots, waiting);
        let at_front = match self.placed {
            // An empty end has no idle time, so a node that never began one would always look best.
            0 | 1 => self.placed == 0,
            _ => front_count < back_count || (front_count == back_count && front_sum >= back_sum),
        };
        if at_front {
            self.guide_side::<S, false>(simd, state, slots, children);
        } else {
            self.guide_side::<S, true>(simd, state, slots, children);
        }
    }

    #[inline]
    fn place(&self, state: &mut [f32], times: &[u32], side: Side) {
        let (machines, index) = (times.len(), usize::from(side == Side::Back));
        let (mut done, mut shares) = (0.0, 0.0);
        for step in 0..machines {
            let machine = if side == Side::Back { machines - 1 - step } else { step };
            let (taken, worked) =
                (TAKEN[index] * machines + machine, WORKED[index] * machines + machine);
            let time = times[machine] as f32;
            done = super::later(done, state[taken]) + time;
            state[taken] = done;
            state[worked] += time;
            state[WORK_LEFT * machines + machine] -= time;
            shares += (done - state[worked]) / super::later(done, 1.0);
        }
        state[5 * machines + index] = shares;
    }
}
