//! The forward beam for shops without rules. It knows set-ups, release dates and due dates.
//!
//! A node's times are `f32`, which serves every magnitude. Rounding can only misguide a beam: the
//! orders that it finds are evaluated exactly afterwards.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x8, f32x16, i32x16, u16x32};
use pfsp_core::Objective;
use pfsp_step::internal::Finished;

use super::appending::Appending;
use super::children::Children;
use super::end::{Added, End};
use super::goal::Goal;
use super::guide::{Placed, Plan};
use super::history::Side;
use super::shop::Shop;
use super::slots::{Slots, trace};
use super::sweep::{CHUNK, Profile, Sweep, chunk};
use super::tree::{Expansion, Node, NodeCost, placing};
use super::waiting::{Waiting, halves};
use crate::auto::score::Score;
use crate::auto::vectors::{GROUP, floats};

/// A node's times are the rows of its [`End`].
#[derive(Clone, Copy, Default)]
pub(super) struct Summary {
    placed: Placed,
    /// The [`trace`] of its last job.
    last: u32,
}

pub(super) struct Forward<'a> {
    shop: &'a Shop<'a>,
    waiting: Waiting<'a>,
    root: (Vec<f32>, Summary),
    segment_jobs: usize,
    /// Children whose bound exceeds this are dropped.
    limit: f32,
    /// For each machine, its work up to the segment's end and the least time from there to the end.
    floors: Vec<f32>,
    /// The fixed end's own tails, and what its delay adds to each objective.
    end_tails: Vec<f32>,
    end_weights: [f32; 2],
    // The rest is for the current depth.
    /// `floors`, with the set-ups that the waiting jobs are expected to need.
    bounds: Vec<f32>,
    /// By slot, if there are any.
    releases: Vec<f32>,
    profile: Profile,
    set_up: Vec<f32>,
}

impl<'a> Appending<'a> for Forward<'a> {
    fn cost(shop: &Shop<'_>) -> NodeCost {
        let machines = shop.instance.machines();
        NodeCost {
            bytes: 8 * shop.row + size_of::<Summary>(),
            group_effort: 5 * machines + 30,
            own_effort: 10 * machines + 350,
        }
    }

    fn new(shop: &'a Shop<'a>, goal: &Goal, plan: Plan<'a>) -> (Self, Slots) {
        let (order, segment) = (goal.known.order(), goal.segment.clone());
        let (instance, machines) = (shop.instance, shop.instance.machines());
        let mut end_tails = vec![0.0; machines];
        for position in (segment.end..order.len()).rev() {
            prepend(&mut end_tails, shop.times(order[position]));
            // The set-up after the segment is not known yet.
            for (machine, tail) in
                end_tails.iter_mut().enumerate().filter(|_| position > segment.end)
            {
                *tail += instance.setups().time(machine, Some(order[position - 1]), order[position])
                    as f32;
            }
        }
        let loads = shop.loads(order[..segment.end].iter().copied());
        let tails = least_tails(shop, &order[segment.clone()], &end_tails);
        let mut forward = Self {
            shop,
            root: Default::default(),
            segment_jobs: segment.len(),
            limit: goal.limit.map_or(f32::INFINITY, |limit| limit as f32),
            floors: loads.iter().zip(tails).map(|(load, tail)| load + tail).collect(),
            end_tails,
            end_weights: plan.delay_from(order, segment.end),
            bounds: vec![0.0; shop.row],
            releases: vec![
                0.0;
                instance
                    .release_dates()
                    .map_or(0, |_| segment.len().next_multiple_of(GROUP))
            ],
            profile: Profile::new(shop.scale, machines),
            set_up: vec![0.0; shop.row],
            waiting: Waiting::new(plan, segment.len()),
        };
        let ready =
            shop.padded((0..machines).map(|machine| instance.ready_time(machine) as f32), 0.0);
        let (empty, before) =
            ((ready.repeat(2), Summary::default()), order[..segment.start].iter().copied());
        forward.root = placing(&mut forward, empty, before, Side::Front);
        // Only differences count, and small numbers round less.
        forward.root.1.placed = Placed::default();
        let earlier = [forward.root.1.last as usize];
        (forward, Slots::new(instance, &order[segment], &earlier, |ticks| shop.scale.units(ticks)))
    }

    /// With a fixed end, that end's jobs are taken to be as late as the machines are on average.
    fn outlook(&mut self, leaf: Node<'_, Self>) -> Score {
        let free = &End::<false>::of(leaf.times).free[..self.end_tails.len()];
        let mean_free = free.iter().sum::<f32>() / free.len() as f32;
        let paths = free.iter().zip(&self.end_tails).map(|(free, tail)| free + tail);
        let (score, makespan) = (leaf.summary.placed.score, paths.fold(0.0, f32::max));
        self.waiting.plan.outlook(score, makespan, self.end_weights, mean_free)
    }
}

impl Forward<'_> {
    /// Fills the profile. Returns the bound, and the part of the guide that all the node's children share.
    ///
    /// ```text
    /// for each machine:  own bound = idle time so far + floor;  slack = bound - own bound
    /// ```
    #[inline(always)]
    fn measure<S: Simd>(&mut self, simd: S, node: &Node<'_, Self>) -> (f32, f32) {
        let (row, depth, end) = (self.shop.row, self.waiting.depth, End::<false>::of(node.times));
        let (mut bound, mut idle) = (f32x8::splat(simd, 0.0), f32x8::splat(simd, 0.0));
        for at in (0..row).step_by(CHUNK) {
            self.profile.set_gaps(at, end.gaps(simd, at));
            bound = bound.max(chunk(simd, end.idle, at) + chunk(simd, &self.bounds, at));
            idle += chunk(simd, end.idle, at) * chunk(simd, &self.waiting.plan.machine_shares, at);
        }
        self.profile.clear_first_gap();
        let bound = bound.reduce_max();
        for at in (0..row).step_by(CHUNK) {
            let own = chunk(simd, end.idle, at) + chunk(simd, &self.bounds, at);
            self.profile.set_slacks(at, f32x8::splat(simd, bound) - own);
        }
        let jobs = self.waiting.of_node(simd, node.summary.placed.cost, node.waiting);
        (bound, jobs + depth.idle * idle.reduce_sum() + depth.bound * bound)
    }

    /// How long the first machine waits for each job: as much as the lanes hold, and the rest.
    #[inline(always)]
    fn waits<S: Simd>(
        &self,
        simd: S,
        group: usize,
        first_free: f32,
    ) -> (u16x32<S>, [f32x16<S>; 2]) {
        let none = f32x16::splat(simd, 0.0);
        if self.releases.is_empty() {
            return (u16x32::splat(simd, 0), [none; 2]);
        }
        let (mut rest, mut units) =
            (halves(simd, &self.releases, group), [i32x16::splat(simd, 0); 2]);
        for half in 0..2 {
            let wait = (rest[half] - first_free).max(none);
            let held = wait.min(self.shop.scale.longest_wait() / 2.0);
            (rest[half], units[half]) =
                (wait - held, (held * (1.0 / self.shop.scale.unit)).to_int());
        }
        (units[0].cast_unsigned().narrow(units[1].cast_unsigned()), rest)
    }
}

impl Expansion for Forward<'_> {
    type Time = f32;
    type Summary = Summary;
    const MERGES: bool = true;

    fn root(&self) -> (Vec<f32>, Summary) {
        self.root.clone()
    }

    fn enter(&mut self, placed: usize, slots: &Slots) {
        let (instance, jobs) = (self.shop.instance, slots.jobs());
        self.waiting.enter(placed, jobs);
        let later_jobs = (self.segment_jobs - placed - 1) as f32;
        for ((bound, floor), setup) in
            self.bounds.iter_mut().zip(&self.floors).zip(&self.shop.usual_setups)
        {
            *bound = floor + later_jobs * setup;
        }
        if placed < 2 {
            let (shares, is_first) =
                (&self.waiting.plan.machine_shares, placed == 0 && self.root.1.last == 0);
            dispatch!(Level::new(), simd => self.profile.idle.set(simd, shares, is_first));
        }
        self.releases
            .iter_mut()
            .zip(jobs)
            .for_each(|(out, &job)| *out = instance.release_date(job) as f32);
    }

    /// ```text
    /// for each group of waiting jobs: sweep it through the machines
    ///     guide = the node's + weighted idle time + growth of the bound + the job's cost - its price
    /// ```
    #[inline(always)]
    fn expand<S: Simd>(
        &mut self,
        simd: S,
        node: Node<'_, Self>,
        slots: &Slots,
        children: &mut Children,
    ) {
        let (bound, base) = self.measure(simd, &node);
        if bound > self.limit {
            return;
        }
        let (machines, unit, depth) =
            (self.end_tails.len(), self.shop.scale.unit, self.waiting.depth);
        let (free, room) =
            (End::<false>::of(node.times).free, ((self.limit - bound) / unit) as u16);
        let view = self.profile.view(machines);
        for (group, &lanes) in node.waiting.iter().enumerate() {
            if lanes == 0 {
                continue;
            }
            let (times, (waits, long_waits)) =
                (&slots.times(group)[..machines], self.waits(simd, group, free[0]));
            let (mut sweep, mut base) = (Sweep::new(simd, waits), [f32x16::splat(simd, base); 2]);
            if self.shop.instance.setups().is_empty() {
                for (machine, times) in times.iter().enumerate() {
                    sweep.pass(&view, machine, times, None);
                }
            } else {
                let setups = &slots.setups(node.summary.last as usize, group)[..machines];
                for machine in 0..machines {
                    sweep.pass(&view, machine, &times[machine], Some(&setups[machine]));
                }
                if self.waiting.plan.setups > 0.0 {
                    let weight = depth.cost * self.waiting.plan.setups * unit;
                    for setups in setups {
                        let own = floats(setups.load(simd));
                        base = [base[0] + own[0] * weight, base[1] + own[1] * weight];
                    }
                }
            }
            let lanes = lanes & sweep.growth.simd_le(room).to_bitmask() as u32;
            let (delay, growth, mut guides) =
                (floats(sweep.delay), floats(sweep.growth), floats(sweep.idle));
            for half in 0..2 {
                let end = delay[half] * unit + long_waits[half] + free[machines - 1];
                guides[half] = guides[half] * (depth.idle * self.profile.idle.unit)
                    + growth[half] * (depth.bound * unit)
                    + long_waits[half] * (depth.idle + depth.bound)
                    + self.waiting.of_children(simd, group, half, end)
                    + base[half];
            }
            children.offer(guides, group, lanes, Side::Front);
        }
    }

    #[inline(always)]
    fn place<S: Simd>(
        &mut self,
        simd: S,
        parent: Node<'_, Self>,
        job: usize,
        _: Side,
        times: &mut [f32],
    ) -> Summary {
        let (shop, instance, end) = (self.shop, self.shop.instance, End::<false>::of(parent.times));
        let Summary { placed, last } = parent.summary;
        let (mut ready, mut setup) = (end.free, 0.0);
        if !instance.setups().is_empty() {
            let before = (last as usize).checked_sub(1);
            if instance.objective_pair().has(Objective::SetupTime) {
                setup = instance.setups().total_after_family(before, job) as f32;
            }
            self.set_up.copy_from_slice(end.free);
            for part in instance.setups().parts_after_family(before, job) {
                self.set_up.iter_mut().zip(part).for_each(|(free, &setup)| *free += setup as f32);
            }
            ready = &self.set_up;
        }
        let release = instance.release_date(job) as f32;
        let added = Added { times: shop.times(job), release, ready, is_machine: &shop.is_machine };
        let finished = Finished { end: end.add(simd, &added, times), setup };
        Summary {
            placed: self.waiting.plan.add(placed, job, finished),
            last: trace(instance, job) as u32,
        }
    }
}

/// Extends tails backwards over one job.
fn prepend(tails: &mut [f32], times: &[f32]) {
    let mut tail = 0.0_f32;
    for (own, time) in tails.iter_mut().zip(times).rev() {
        tail = tail.max(*own) + time;
        *own = tail;
    }
}

/// For each machine, the least time after it has done the segment, over the segment's possible last jobs.
fn least_tails(shop: &Shop<'_>, segment: &[usize], end_tails: &[f32]) -> Vec<f32> {
    let mut least = vec![f32::INFINITY; end_tails.len()];
    let mut tails = end_tails.to_vec();
    for &last in segment {
        tails.copy_from_slice(end_tails);
        prepend(&mut tails, shop.times(last));
        for ((least, tail), time) in least.iter_mut().zip(&tails).zip(shop.times(last)) {
            *least = least.min(tail - time);
        }
    }
    least
}
