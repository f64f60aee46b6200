//! A beam for the makespan that adds jobs at both ends of the order, after Libralesso et al. (2022).
//!
//! A node's bound is the longest of each machine's work and its idle time at both ends. It branches
//! at the end where fewer children stay under a limit. With a the share of jobs placed, the guide
//! is bound·(a + (1 − a)·w·(mean idle share of the machines at both ends)).

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, mask16x32, u16x32};

use super::children::Children;
use super::history::Side;
use super::lanes::{CHUNK, GROUP, Profile, Sweep, chunk, floats};
use super::race::Knob;
use super::shop::{Shop, later};
use super::slots::Slots;
use super::tree::Expansion;

/// The weight w; the power of 1 − a by which it fades; and how much a long job dilutes idle shares.
pub(super) const KNOBS: [Knob; 3] =
    [Knob::new(0.5, 12.0), Knob::new(1.0, 1.5), Knob::new(1.0, 1.3)];

/// A state has four rows: at each end, how long each machine is taken, and how much of that it is
/// idle. Their order lets a row of the first kind be read one machine to its side.
const TAKEN: [usize; 2] = [3, 0];
const IDLE: [usize; 2] = [2, 1];

pub(super) struct TwoEnded<'a> {
    shop: &'a Shop<'a>,
    knobs: [f32; 3],
    loads: Vec<f32>,
    /// For each side, how long each machine is taken at least once it has one more job.
    ramps: [Vec<f32>; 2],
    mean_time: f32,
    /// Children whose bound exceeds this are dropped.
    limit: f32,
    /// The state of the jobs whose places are fixed, and their number.
    root: Vec<f32>,
    fixed: usize,
    /// The ends that have no job yet get the first ones. An empty end has no idle time, so a node
    /// that never began one would always look best.
    empty_ends: Vec<Side>,
    opening: Option<Side>,
    /// a, and the weight of one machine's idle share.
    progress: f32,
    share_weight: f32,
    profiles: [Profile; 2],
    weights: Vec<f32>,
    /// For each side and group, the growth of the bound and the lanes within the limit.
    growths: [Vec<([u16; GROUP], u32)>; 2],
}

impl<'a> TwoEnded<'a> {
    pub(super) fn new(shop: &'a Shop<'a>, limit: u64, knobs: [f32; 3]) -> Self {
        let (jobs, machines) = (shop.instance.jobs(), shop.instance.machines());
        let mean_time = (shop.sizes.iter().sum::<f32>() / jobs as f32).max(1e-3);
        let ramp = |before: usize| mean_time * before as f32 / 2.0;
        // A machine that is ready late has that time as work before the first job, and holds up those after it.
        let (mut loads, mut root) = (shop.loads(0..jobs), vec![0.0; Self::state_len(shop)]);
        let mut ready = 0.0;
        for (machine, load) in loads.iter_mut().enumerate() {
            ready = later(ready, shop.instance.ready_time(machine) as f32);
            (root[TAKEN[0] * shop.row + machine], *load) = (ready, *load + ready);
        }
        Self {
            shop,
            knobs,
            loads: shop.padded(loads, 0.0),
            // The padding is so long that it gets no weight.
            ramps: [
                shop.padded((0..machines).map(ramp), 1e18),
                shop.padded((0..machines).rev().map(ramp), 1e18),
            ],
            mean_time,
            limit: limit as f32,
            root,
            fixed: 0,
            empty_ends: vec![Side::Front, Side::Back],
            opening: None,
            progress: 0.0,
            share_weight: 0.0,
            profiles: [(); 2].map(|()| Profile::new(shop.scale, machines)),
            weights: vec![0.0; 2 * shop.row],
            growths: [(); 2].map(|()| vec![([0; GROUP], 0); jobs.div_ceil(GROUP)]),
        }
    }

    /// Fixes the beginning and the end of the order.
    pub(super) fn between(mut self, before: &[usize], after: &[usize]) -> Self {
        let mut root = self.root();
        before.iter().for_each(|&job| self.place(&mut root, job, Side::Front));
        after.iter().rev().for_each(|&job| self.place(&mut root, job, Side::Back));
        (self.root, self.fixed) = (root, before.len() + after.len());
        self.empty_ends.retain(|&side| if side == Side::Front { before } else { after }.is_empty());
        self
    }

    /// Fills both profiles but for their weights. Returns the bound and the sum of the idle shares.
    #[inline(always)]
    fn measure<S: Simd>(&mut self, simd: S, state: &[f32]) -> (f32, f32) {
        let row = self.shop.row;
        let (mut bound, mut shares) = (f32x8::splat(simd, 0.0), f32x8::splat(simd, 0.0));
        for at in (0..row).step_by(CHUNK) {
            let (front, back) =
                (chunk(simd, state, TAKEN[0] * row + at), chunk(simd, state, TAKEN[1] * row + at));
            let idle =
                [chunk(simd, state, IDLE[0] * row + at), chunk(simd, state, IDLE[1] * row + at)];
            self.profiles[0].set_gaps(at, front - chunk(simd, state, TAKEN[0] * row + at - 1));
            self.profiles[1].set_gaps(at, back - chunk(simd, state, TAKEN[1] * row + at + 1));
            let own = chunk(simd, &self.loads, at) + idle[0] + idle[1];
            own.store_slice(&mut self.weights[at..at + CHUNK]);
            bound = bound.max(own);
            shares += idle[0] / front.max(1e-3) + idle[1] / back.max(1e-3);
        }
        let bound = bound.reduce_max();
        for at in (0..row).step_by(CHUNK) {
            let slacks = f32x8::splat(simd, bound) - chunk(simd, &self.weights, at);
            self.profiles[0].set_slacks(at, slacks);
            self.profiles[1].set_slacks(at, slacks);
        }
        (bound, shares.reduce_sum())
    }

    /// Works out the children's bounds at both sides, and returns the side to branch at.
    #[inline(always)]
    fn choose_side<S: Simd>(&mut self, simd: S, room: u16, slots: &Slots, waiting: &[u32]) -> Side {
        let (machines, none) = (self.shop.instance.machines(), u16x32::splat(simd, 0));
        let views = [self.profiles[0].view(machines), self.profiles[1].view(machines)];
        let (mut counts, mut sums) = ([0; 2], [none.widen().0; 2]);
        for (group, &lanes) in waiting.iter().enumerate() {
            let times = &slots.times(group)[..machines];
            let mut sweeps = [Sweep::new(simd, none); 2];
            for machine in 0..if lanes == 0 { 0 } else { machines } {
                let mirrored = machines - 1 - machine;
                sweeps[0].pass(&views[0], machine, &times[machine], None);
                sweeps[1].pass(&views[1], mirrored, &times[mirrored], None);
            }
            for side in 0..2 {
                let alive = sweeps[side].growth.simd_le(room).to_bitmask() as u32 & lanes;
                let (low, high) = mask16x32::from_bitmask(simd, alive.into())
                    .select(sweeps[side].growth, none)
                    .widen();
                counts[side] += alive.count_ones();
                sums[side] += low + high;
                self.growths[side][group] = (sweeps[side].growth.to_array(), alive);
            }
        }
        let at_front = if counts[0] == counts[1] {
            sums[0].reduce_sum() >= sums[1].reduce_sum()
        } else {
            counts[0] < counts[1]
        };
        self.opening.unwrap_or(if at_front { Side::Front } else { Side::Back })
    }

    /// Weighs idle time by what it adds to each machine's idle share at one side, and work by what
    /// it takes off.
    #[inline(always)]
    fn weigh<S: Simd>(&mut self, simd: S, state: &[f32], side: usize) {
        let row = self.shop.row;
        let (idle_weights, work_weights) = self.weights.split_at_mut(row);
        for at in (0..row).step_by(CHUNK) {
            let (taken, idle) = (
                chunk(simd, state, TAKEN[side] * row + at),
                chunk(simd, state, IDLE[side] * row + at),
            );
            let longer = taken.max(chunk(simd, &self.ramps[side], at)) + self.mean_time;
            let inverse_square = f32x8::splat(simd, 1.0) / (longer * longer);
            ((taken - idle + self.mean_time) * inverse_square)
                .store_slice(&mut idle_weights[at..at + CHUNK]);
            (idle * inverse_square).store_slice(&mut work_weights[at..at + CHUNK]);
        }
        self.profiles[side].idle.set(simd, idle_weights, self.opening.is_some());
        self.profiles[side].work.set(simd, work_weights, false);
    }

    #[inline(always)]
    fn guide_side<S: Simd, const BACK: bool>(
        &mut self,
        simd: S,
        state: &[f32],
        (bound, shares): (f32, f32),
        slots: &Slots,
        children: &mut Children,
    ) {
        let (machines, side) = (self.shop.instance.machines(), usize::from(BACK));
        self.weigh(simd, state, side);
        let (profile, view) = (&self.profiles[side], self.profiles[side].view(machines));
        let idle_weight = profile.idle.unit * self.share_weight;
        let dilution = profile.work.unit * self.share_weight * self.knobs[2];
        let base = self.progress + shares * self.share_weight;
        for (group, (growth, alive)) in self.growths[side][..slots.groups()].iter().enumerate() {
            if *alive == 0 {
                continue;
            }
            let (times, mut sweep) =
                (&slots.times(group)[..machines], Sweep::new(simd, u16x32::splat(simd, 0)));
            for step in 0..machines {
                let machine = if BACK { machines - 1 - step } else { step };
                sweep.pass(&view, machine, &times[machine], None);
            }
            let (growth, idle) = (floats(u16x32::load_array_ref(simd, growth)), floats(sweep.idle));
            let mut guides = floats(sweep.work);
            for half in 0..2 {
                let factor = idle[half] * idle_weight - guides[half] * dilution + base;
                guides[half] = (growth[half] * self.shop.scale.unit + bound) * factor;
            }
            children.offer(guides, group, *alive, if BACK { Side::Back } else { Side::Front });
        }
    }
}

impl Expansion for TwoEnded<'_> {
    const EFFORT: usize = 9;
    const MERGES: bool = false;

    fn state_len(shop: &Shop<'_>) -> usize {
        4 * shop.row
    }

    fn root(&self) -> Vec<f32> {
        self.root.clone()
    }

    fn enter(&mut self, placed: usize, _: &Slots) {
        self.opening = self.empty_ends.get(placed).copied();
        let ([weight, fade, _], instance) = (self.knobs, self.shop.instance);
        self.progress = (self.fixed + placed + 1) as f32 / instance.jobs() as f32;
        self.share_weight = (1.0 - self.progress).powf(fade) * weight / instance.machines() as f32;
    }

    #[inline(always)]
    fn expand<S: Simd>(
        &mut self,
        simd: S,
        state: &[f32],
        slots: &Slots,
        waiting: &[u32],
        children: &mut Children,
    ) {
        let (bound, shares) = self.measure(simd, state);
        if bound > self.limit {
            return;
        }
        match self.choose_side(
            simd,
            ((self.limit - bound) / self.shop.scale.unit) as u16,
            slots,
            waiting,
        ) {
            Side::Front => {
                self.guide_side::<S, false>(simd, state, (bound, shares), slots, children)
            }
            Side::Back => self.guide_side::<S, true>(simd, state, (bound, shares), slots, children),
        }
    }

    #[inline]
    fn place(&self, state: &mut [f32], job: usize, side: Side) {
        let (times, row) = (self.shop.times(job), self.shop.row);
        let (back, front) = state.split_at_mut(2 * row);
        let mut done = 0.0;
        let pass = |((taken, idle), time): ((&mut f32, &mut f32), &f32)| {
            let start = later(done, *taken);
            *idle += start - *taken;
            done = start + time;
            *taken = done;
        };
        if side == Side::Front {
            let (idle, taken) = front.split_at_mut(row);
            taken.iter_mut().zip(idle).zip(times).for_each(pass);
        } else {
            let (taken, idle) = back.split_at_mut(row);
            taken[..times.len()]
                .iter_mut()
                .zip(&mut idle[..times.len()])
                .zip(times)
                .rev()
                .for_each(pass);
        }
    }
}
