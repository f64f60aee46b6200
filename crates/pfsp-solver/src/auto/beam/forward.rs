//! A beam that appends jobs, between a fixed beginning and a fixed end of the order. It knows
//! set-ups, release dates and due dates. [`super::guide`] has its guide.

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, f32x16, i32x16, mask32x16, u16x32};
use pfsp_core::Objective;
use pfsp_pareto::Point;

use super::children::Children;
use super::goal::Goal;
use super::guide::{Depth, Plan};
use super::history::Side;
use super::lanes::{CHUNK, GROUP, Profile, Sweep, chunk, floats, halves};
use super::shop::{Shop, later};
use super::slots::Slots;
use super::tree::Expansion;

/// A state has two rows: how long each machine has been idle or being set up, and when it is free.
/// Then come these.
const FLOWTIME: usize = 0;
const TARDINESS: usize = 1;
/// The last job, or -1.
const LAST: usize = 2;
const SCALARS: usize = 4;

pub(super) struct Forward<'a> {
    shop: &'a Shop<'a>,
    plan: Plan<'a>,
    root: Vec<f32>,
    window_jobs: usize,
    /// Children whose bound exceeds this are dropped.
    limit: f32,
    /// For each machine, its work up to the window's end and the least time from there to the end.
    floors: Vec<f32>,
    /// The fixed end's own tails, and what its delay adds to the flow time and the tardiness.
    end_tails: Vec<f32>,
    end_weights: [f32; 2],
    machine_shares: Vec<f32>,
    // The rest is for the current depth.
    placed: usize,
    depth: Depth,
    /// `floors`, with the set-ups that the waiting jobs are expected to need.
    bounds: Vec<f32>,
    profile: Profile,
    by_slot: BySlot,
}

/// Those that the shop or the direction does not have are empty.
struct BySlot {
    prices: Vec<f32>,
    releases: Vec<f32>,
    due_dates: Vec<f32>,
    weights: Vec<f32>,
}

impl<'a> Forward<'a> {
    pub(super) fn new(shop: &'a Shop<'a>, goal: &Goal, plan: Plan<'a>) -> Self {
        let (order, window) = (goal.known.order(), goal.window.clone());
        let (instance, machines) = (shop.instance, shop.instance.machines());
        let mut end_tails = vec![0.0; machines];
        for position in (window.end..order.len()).rev() {
            prepend(&mut end_tails, shop.times(order[position]));
            // The set-up after the window is not known yet.
            for (machine, tail) in
                end_tails.iter_mut().enumerate().filter(|_| position > window.end)
            {
                *tail += instance.setups().time(machine, Some(order[position - 1]), order[position])
                    as f32;
            }
        }
        let (loads, tails) = (
            shop.loads(order[..window.end].iter().copied()),
            least_tails(shop, &order[window.clone()], &end_tails),
        );
        let list = |is_needed: bool| {
            vec![0.0; if is_needed { window.len().next_multiple_of(GROUP) } else { 0 }]
        };
        let mut forward = Self {
            shop,
            root: Vec::new(),
            window_jobs: window.len(),
            limit: goal.limit.map_or(f32::INFINITY, |limit| limit as f32),
            floors: loads.iter().zip(tails).map(|(load, tail)| load + tail).collect(),
            end_tails,
            end_weights: plan.delay_after(order),
            machine_shares: plan.machine_shares(),
            placed: 0,
            depth: Depth::default(),
            bounds: vec![0.0; shop.row],
            profile: Profile::new(shop.scale, machines),
            by_slot: BySlot {
                prices: list(plan.has_prices()),
                releases: list(instance.release_dates().is_some()),
                due_dates: list(plan.tardiness > 0.0),
                weights: list(plan.tardiness > 0.0),
            },
            plan,
        };
        let ready =
            shop.padded((0..machines).map(|machine| instance.ready_time(machine) as f32), 0.0);
        let mut root = [&ready[..], &ready, &[0.0, 0.0, -1.0, 0.0]].concat();
        order[..window.start].iter().for_each(|&job| forward.place(&mut root, job, Side::Front));
        // Only differences count, and small numbers round less.
        root[2 * shop.row..][..=TARDINESS].fill(0.0);
        forward.root = root;
        forward
    }

    /// The point of a finished node's order, but for a constant in a sum. With a fixed end it is an
    /// estimate: that end's jobs are as late as the machines are on average.
    pub(super) fn outlook(&self, state: &[f32]) -> Point {
        let (free, scalars) =
            (&state[self.shop.row..][..self.end_tails.len()], &state[2 * self.shop.row..]);
        let mean_free = free.iter().sum::<f32>() / free.len() as f32;
        self.shop.instance.objective_pair().both().map(|objective| match objective {
            Objective::Makespan => {
                free.iter().zip(&self.end_tails).map(|(free, tail)| free + tail).fold(0.0, f32::max)
                    as u64
            }
            Objective::Flowtime => (scalars[FLOWTIME] + self.end_weights[0] * mean_free) as u64,
            _ => (scalars[TARDINESS] + self.end_weights[1] * mean_free) as u64,
        })
    }

    /// Fills the profile. Returns the bound, and the part of the guide that all the node's children share.
    #[inline(always)]
    fn measure<S: Simd>(&mut self, simd: S, state: &[f32], waiting: &[u32]) -> (f32, f32) {
        let (row, depth) = (self.shop.row, self.depth);
        let (mut bound, mut idle) = (f32x8::splat(simd, 0.0), f32x8::splat(simd, 0.0));
        for at in (0..row).step_by(CHUNK) {
            self.profile
                .set_gaps(at, chunk(simd, state, row + at) - chunk(simd, state, row + at - 1));
            bound = bound.max(chunk(simd, state, at) + chunk(simd, &self.bounds, at));
            idle += chunk(simd, state, at) * chunk(simd, &self.machine_shares, at);
        }
        self.profile.clear_first_gap();
        let bound = bound.reduce_max();
        for at in (0..row).step_by(CHUNK) {
            self.profile.set_slacks(
                at,
                f32x8::splat(simd, bound) - chunk(simd, state, at) - chunk(simd, &self.bounds, at),
            );
        }
        let none = f32x16::splat(simd, 0.0);
        let mut prices = none;
        if !self.by_slot.prices.is_empty() {
            for (group, &lanes) in waiting.iter().enumerate() {
                let [low, high] = halves(simd, &self.by_slot.prices, group);
                prices += mask32x16::from_bitmask(simd, lanes.into()).select(low, none)
                    + mask32x16::from_bitmask(simd, (lanes >> 16).into()).select(high, none);
            }
        }
        let scalars = &state[2 * row..];
        let cost =
            self.plan.flowtime * scalars[FLOWTIME] + self.plan.tardiness * scalars[TARDINESS];
        let guide = depth.cost * cost + depth.idle * idle.reduce_sum() + depth.bound * bound;
        (bound, guide + prices.reduce_sum())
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
        if self.by_slot.releases.is_empty() {
            return (u16x32::splat(simd, 0), [none; 2]);
        }
        let (mut rest, mut units) =
            (halves(simd, &self.by_slot.releases, group), [i32x16::splat(simd, 0); 2]);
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
    const EFFORT: usize = 5;
    const MERGES: bool = true;

    fn state_len(shop: &Shop<'_>) -> usize {
        2 * shop.row + SCALARS
    }

    fn root(&self) -> Vec<f32> {
        self.root.clone()
    }

    fn enter(&mut self, placed: usize, slots: &Slots) {
        let (instance, jobs) = (self.shop.instance, slots.jobs());
        (self.placed, self.depth) = (placed, self.plan.depth(placed));
        let later_jobs = (self.window_jobs - placed - 1) as f32;
        for ((bound, floor), setup) in
            self.bounds.iter_mut().zip(&self.floors).zip(&self.shop.usual_setups)
        {
            *bound = floor + later_jobs * setup;
        }
        if placed < 2 {
            let is_first = placed == 0 && self.root[2 * self.shop.row + LAST] < 0.0;
            fearless_simd::dispatch!(fearless_simd::Level::new(), simd => self.profile.idle.set(simd, &self.machine_shares, is_first));
        }
        let BySlot { prices, releases, due_dates, weights } = &mut self.by_slot;
        if !prices.is_empty() {
            self.plan.prices(placed, jobs, prices);
        }
        let weight = self.depth.cost * self.plan.tardiness;
        releases
            .iter_mut()
            .zip(jobs)
            .for_each(|(out, &job)| *out = instance.release_date(job) as f32);
        due_dates
            .iter_mut()
            .zip(jobs)
            .for_each(|(out, &job)| *out = instance.due_date(job).unwrap_or(0) as f32);
        weights
            .iter_mut()
            .zip(jobs)
            .for_each(|(out, &job)| *out = weight * instance.tardiness_weight(job) as f32);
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
        let (bound, base) = self.measure(simd, state, waiting);
        if bound > self.limit {
            return;
        }
        let room = ((self.limit - bound) / self.shop.scale.unit) as u16;
        let (machines, row, unit, depth) =
            (self.end_tails.len(), self.shop.row, self.shop.scale.unit, self.depth);
        let (first_free, last_free) = (state[row], state[row + machines - 1]);
        let last = (self.placed > 0).then_some(state[2 * row + LAST] as usize);
        let (view, by_slot) = (self.profile.view(machines), &self.by_slot);
        for (group, &lanes) in waiting.iter().enumerate() {
            if lanes == 0 {
                continue;
            }
            let (times, (waits, long_waits)) =
                (&slots.times(group)[..machines], self.waits(simd, group, first_free));
            let mut sweep = Sweep::new(simd, waits);
            if self.shop.instance.setups().is_empty() {
                for (machine, times) in times.iter().enumerate() {
                    sweep.pass(&view, machine, times, None);
                }
            } else {
                let setups = &slots.setups(last, group)[..machines];
                for machine in 0..machines {
                    sweep.pass(&view, machine, &times[machine], Some(&setups[machine]));
                }
            }
            let lanes = lanes & sweep.growth.simd_le(room).to_bitmask() as u32;
            let (delay, growth, mut guides) =
                (floats(sweep.delay), floats(sweep.growth), floats(sweep.idle));
            for half in 0..2 {
                let end = delay[half] * unit + long_waits[half] + last_free;
                guides[half] = guides[half] * (depth.idle * self.profile.idle.unit)
                    + growth[half] * (depth.bound * unit)
                    + long_waits[half] * (depth.idle + depth.bound)
                    + end * (depth.cost * self.plan.flowtime)
                    + base;
                if !by_slot.weights.is_empty() {
                    let lateness = end - halves(simd, &by_slot.due_dates, group)[half];
                    guides[half] += lateness.max(0.0) * halves(simd, &by_slot.weights, group)[half];
                }
                if !by_slot.prices.is_empty() {
                    guides[half] -= halves(simd, &by_slot.prices, group)[half];
                }
            }
            children.offer(guides, group, lanes, Side::Front);
        }
    }

    #[inline]
    fn place(&self, state: &mut [f32], job: usize, _: Side) {
        let (instance, times) = (self.shop.instance, self.shop.times(job));
        let (rows, scalars) = state.split_at_mut(2 * self.shop.row);
        let (idle, free) = rows.split_at_mut(self.shop.row);
        if !instance.setups().is_empty() {
            for part in instance
                .setups()
                .parts((scalars[LAST] >= 0.0).then_some(scalars[LAST] as usize), job)
            {
                for ((free, idle), &setup) in free.iter_mut().zip(&mut *idle).zip(part) {
                    (*free, *idle) = (*free + setup as f32, *idle + setup as f32);
                }
            }
        }
        let mut done = instance.release_date(job) as f32;
        for ((free, idle), time) in free.iter_mut().zip(idle).zip(times) {
            let start = later(done, *free);
            *idle += start - *free;
            done = start + time;
            *free = done;
        }
        scalars[FLOWTIME] += done;
        if let Some(due) = instance.due_date(job) {
            scalars[TARDINESS] +=
                later(done - due as f32, 0.0) * instance.tardiness_weight(job) as f32;
        }
        scalars[LAST] = job as f32;
    }
}

/// Extends tails backwards over one job.
fn prepend(tails: &mut [f32], times: &[f32]) {
    let mut tail = 0.0;
    for (own, time) in tails.iter_mut().zip(times).rev() {
        tail = later(tail, *own) + time;
        *own = tail;
    }
}

/// For each machine, the least time after it has done the window, over the window's possible last jobs.
fn least_tails(shop: &Shop<'_>, window: &[usize], end_tails: &[f32]) -> Vec<f32> {
    let mut least = vec![f32::INFINITY; end_tails.len()];
    let mut tails = end_tails.to_vec();
    for &last in window {
        tails.copy_from_slice(end_tails);
        prepend(&mut tails, shop.times(last));
        for ((least, tail), time) in least.iter_mut().zip(&tails).zip(shop.times(last)) {
            *least = least.min(tail - time);
        }
    }
    least
}
