//! A beam for the makespan that adds jobs at both ends of the order, after Libralesso et al. (2022).
//!
//! A node's bound is the longest of each machine's work and its idle time at both ends. It branches
//! at the end where fewer children stay under a limit. With a the share of jobs placed, the guide
//! is bound·(a + (1 − a)·w·(mean idle share of the machines at both ends)).

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, mask16x32, u16x32};

use super::children::Children;
use super::end::{Added, End};
use super::history::Side;
use super::race::{Knob, guide};
use super::shop::Shop;
use super::slots::Slots;
use super::sweep::{CHUNK, Profile, Sweep, chunk};
use super::tree::{Expansion, Node, NodeCost, placing};
use crate::auto::vectors::{GROUP, floats};

guide! {
    /// The weight w of the idle shares.
    idle: Knob::new(0.5, 12.0),
    /// The power of 1 − a by which it fades.
    fade: Knob::new(1.0, 1.5),
    /// How much a long job dilutes idle shares.
    dilution: Knob::new(1.0, 1.3),
}

/// A node's times are the rows of its front, and then those of its back.
#[inline(always)]
fn end<const BACK: bool>(times: &[f32]) -> End<'_, BACK> {
    let (front, back) = times.split_at(times.len() / 2);
    End::of(if BACK { back } else { front })
}

pub(super) struct TwoEnded<'a> {
    shop: &'a Shop<'a>,
    guide: Guide,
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
    pub(super) fn new(shop: &'a Shop<'a>, limit: u64, guide: Guide) -> Self {
        let (jobs, machines) = (shop.instance.jobs(), shop.instance.machines());
        let mean_time = (shop.sizes.iter().sum::<f32>() / jobs as f32).max(1e-3);
        let ramp = |before: usize| mean_time * before as f32 / 2.0;
        // A machine that is ready late has that time as work before the first job, and holds up those after it.
        let (mut loads, mut root) = (shop.loads(0..jobs), vec![0.0; 4 * shop.row]);
        let mut ready = 0.0_f32;
        for (machine, load) in loads.iter_mut().enumerate() {
            ready = ready.max(shop.instance.ready_time(machine) as f32);
            (root[machine], *load) = (ready, *load + ready);
        }
        Self {
            shop,
            guide,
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

    pub(super) fn cost(shop: &Shop<'_>) -> NodeCost {
        let machines = shop.instance.machines();
        NodeCost {
            bytes: 16 * shop.row,
            group_effort: 9 * machines + 30,
            own_effort: 10 * machines + 350,
        }
    }

    /// Fixes the beginning and the end of the order.
    pub(super) fn between(mut self, before: &[usize], after: &[usize]) -> Self {
        let root = self.root();
        let root = placing(&mut self, root, before.iter().copied(), Side::Front);
        self.root = placing(&mut self, root, after.iter().rev().copied(), Side::Back).0;
        self.fixed = before.len() + after.len();
        self.empty_ends.retain(|&side| if side == Side::Front { before } else { after }.is_empty());
        self
    }

    /// Fills both profiles but for their weights. Returns the bound and the sum of the idle shares.
    ///
    /// ```text
    /// for each machine:
    ///     own bound = its load + its idle time at both ends;  slack = bound - own bound
    ///     idle share at an end = idle time / when it is free
    /// ```
    #[inline(always)]
    fn measure<S: Simd>(&mut self, simd: S, times: &[f32]) -> (f32, f32) {
        let (row, front, back) = (self.shop.row, end::<false>(times), end::<true>(times));
        let (mut bound, mut shares) = (f32x8::splat(simd, 0.0), f32x8::splat(simd, 0.0));
        for at in (0..row).step_by(CHUNK) {
            let idle = [chunk(simd, front.idle, at), chunk(simd, back.idle, at)];
            self.profiles[0].set_gaps(at, front.gaps(simd, at));
            self.profiles[1].set_gaps(at, back.gaps(simd, at));
            let own = chunk(simd, &self.loads, at) + idle[0] + idle[1];
            own.store_slice(&mut self.weights[at..at + CHUNK]);
            bound = bound.max(own);
            shares += idle[0] / chunk(simd, front.free, at).max(1e-3)
                + idle[1] / chunk(simd, back.free, at).max(1e-3);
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
    ///
    /// ```text
    /// for each group of waiting jobs: sweep it through the machines from the front, and from the back
    /// take the side at which fewer stay within the limit; of equals, where the bound grows more
    /// ```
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
    fn weigh<S: Simd, const BACK: bool>(&mut self, simd: S, end: End<'_, BACK>) {
        let (row, side) = (self.shop.row, usize::from(BACK));
        let (idle_weights, work_weights) = self.weights.split_at_mut(row);
        for at in (0..row).step_by(CHUNK) {
            let (taken, idle) = (chunk(simd, end.free, at), chunk(simd, end.idle, at));
            let longer = taken.max(chunk(simd, &self.ramps[side], at)) + self.mean_time;
            let inverse_square = f32x8::splat(simd, 1.0) / (longer * longer);
            ((taken - idle + self.mean_time) * inverse_square)
                .store_slice(&mut idle_weights[at..at + CHUNK]);
            (idle * inverse_square).store_slice(&mut work_weights[at..at + CHUNK]);
        }
        self.profiles[side].idle.set(simd, idle_weights, self.opening.is_some());
        self.profiles[side].work.set(simd, work_weights, false);
    }

    /// ```text
    /// for each group of jobs within the limit: sweep it through the machines
    ///     guide = (bound + growth) * (a + w * (shares + weighted idle time - weighted work))
    /// ```
    #[inline(always)]
    fn guide_side<S: Simd, const BACK: bool>(
        &mut self,
        simd: S,
        times: &[f32],
        (bound, shares): (f32, f32),
        slots: &Slots,
        children: &mut Children,
    ) {
        let (machines, side) = (self.shop.instance.machines(), usize::from(BACK));
        self.weigh(simd, end::<BACK>(times));
        let (profile, view) = (&self.profiles[side], self.profiles[side].view(machines));
        let idle_weight = profile.idle.unit * self.share_weight;
        let dilution = profile.work.unit * self.share_weight * self.guide.dilution;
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

    #[inline(always)]
    fn add<S: Simd, const BACK: bool>(
        &self,
        simd: S,
        parent: &[f32],
        job: usize,
        child: &mut [f32],
    ) {
        let (shop, own, half) = (self.shop, end::<BACK>(parent), parent.len() / 2);
        let (front, back) = child.split_at_mut(half);
        let (changed, kept, other) =
            if BACK { (back, front, &parent[..half]) } else { (front, back, &parent[half..]) };
        let job = Added {
            times: shop.times(job),
            release: 0.0,
            ready: own.free,
            is_machine: &shop.is_machine,
        };
        own.add(simd, &job, changed);
        kept.copy_from_slice(other);
    }
}

impl Expansion for TwoEnded<'_> {
    type Time = f32;
    type Summary = ();
    const MERGES: bool = false;

    fn root(&self) -> (Vec<f32>, ()) {
        (self.root.clone(), ())
    }

    fn enter(&mut self, placed: usize, _: &Slots) {
        self.opening = self.empty_ends.get(placed).copied();
        let (Guide { idle, fade, .. }, instance) = (self.guide, self.shop.instance);
        self.progress = (self.fixed + placed + 1) as f32 / instance.jobs() as f32;
        self.share_weight =
            libm::powf(1.0 - self.progress, fade) * idle / instance.machines() as f32;
    }

    #[inline(always)]
    fn expand<S: Simd>(
        &mut self,
        simd: S,
        node: Node<'_, Self>,
        slots: &Slots,
        children: &mut Children,
    ) {
        let measures @ (bound, _) = self.measure(simd, node.times);
        if bound > self.limit {
            return;
        }
        let room = ((self.limit - bound) / self.shop.scale.unit) as u16;
        match self.choose_side(simd, room, slots, node.waiting) {
            Side::Front => self.guide_side::<S, false>(simd, node.times, measures, slots, children),
            Side::Back => self.guide_side::<S, true>(simd, node.times, measures, slots, children),
        }
    }

    #[inline(always)]
    fn place<S: Simd>(
        &mut self,
        simd: S,
        parent: Node<'_, Self>,
        job: usize,
        side: Side,
        times: &mut [f32],
    ) {
        match side {
            Side::Front => self.add::<S, false>(simd, parent.times, job, times),
            Side::Back => self.add::<S, true>(simd, parent.times, job, times),
        }
    }
}
