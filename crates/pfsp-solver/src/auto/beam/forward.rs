//! A beam that appends jobs, between a fixed beginning and a fixed end of the order.
//!
//! With a the share of all jobs that is placed, a node's guide is
//! a·(flow time so far) + (1 − a)·(weighted idle time) + w·(lower bound on the makespan).
//! Flow time says little early on, when idle time says most (Libralesso et al., 2022).

use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use pfsp_core::Instance;

use super::slots::Slots;
use super::tree::{Children, Expansion, Side};

/// The weights of a guide.
#[derive(Debug, Clone, Copy)]
pub(super) struct Guide {
    /// Of a unit of idle time on every machine, in units of n/2 of flow time.
    pub(super) idle: f32,
    /// How many times more idle time counts on the first machine than on the last, less one.
    pub(super) tilt: f32,
    /// How strongly idle time is counted on the machines with the most work.
    pub(super) bottleneck: f32,
    /// Of the makespan's bound, in units of n/2 of flow time.
    pub(super) makespan: f32,
    /// The power of 1 − a by which idle time loses its weight.
    pub(super) fade: f32,
}

/// A state is: when each machine is free, the work that each has left, and the flow time.
pub(super) struct Forward {
    guide: Guide,
    root: Vec<f32>,
    jobs: usize,
    placed_before: usize,
    /// For each machine, the least time from its last job in the window to the end.
    tails: Vec<f32>,
    /// The fixed end's own tails, and the number of its jobs.
    end_tails: Vec<f32>,
    end_jobs: usize,
    /// The share of the idle weight that each machine has.
    machine_shares: Vec<f32>,
    idle_weights: Vec<f32>,
    flowtime_weight: f32,
    loads: Vec<f32>,
}

impl Forward {
    pub(super) fn new(
        instance: &Instance,
        [before, window, after]: [&[usize]; 3],
        guide: Guide,
    ) -> Self {
        let machines = instance.machines();
        let loads = super::loads(instance, before.iter().chain(window).copied());
        let mut end_tails = vec![0.0; machines];
        after.iter().rev().for_each(|&job| prepend(&mut end_tails, instance.job_times(job)));
        let mut forward = Self {
            guide,
            root: Vec::new(),
            jobs: instance.jobs(),
            placed_before: before.len(),
            tails: least_tails(instance, window, &end_tails),
            end_tails,
            end_jobs: after.len(),
            machine_shares: machine_shares(instance, guide),
            idle_weights: vec![0.0; machines],
            flowtime_weight: 0.0,
            loads,
        };
        let mut root = [&vec![0.0; machines][..], &forward.loads, &[0.0]].concat();
        before
            .iter()
            .for_each(|&job| forward.place(&mut root, instance.job_times(job), Side::Front));
        forward.root = root;
        forward
    }

    /// The makespan of a finished node's order, and its flow time but for a constant. With a fixed
    /// end the flow time is an estimate: that end's jobs are as late as the machines are on average.
    pub(super) fn outlook(&self, state: &[f32]) -> [u64; 2] {
        let free = &state[..self.tails.len()];
        let makespan =
            free.iter().zip(&self.end_tails).map(|(free, tail)| free + tail).fold(0.0, f32::max);
        let lateness = free.iter().sum::<f32>() / free.len() as f32;
        [makespan as u64, (state[state.len() - 1] + self.end_jobs as f32 * lateness) as u64]
    }
}

impl Expansion for Forward {
    const EFFORT: usize = 5;
    const MERGES: bool = true;

    fn state_len(machines: usize) -> usize {
        2 * machines + 1
    }

    fn root(&self) -> Vec<f32> {
        self.root.clone()
    }

    fn enter(&mut self, placed: usize) {
        let progress = (self.placed_before + placed + 1) as f32 / self.jobs as f32;
        self.flowtime_weight = progress;
        let weight =
            (1.0 - progress).powf(self.guide.fade) * self.guide.idle * self.jobs as f32 / 2.0;
        for (idle_weight, share) in self.idle_weights.iter_mut().zip(&self.machine_shares) {
            *idle_weight = weight * share;
        }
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
        let machines = self.tails.len();
        let (free, work_left) = (&state[..machines], &state[machines..][..machines]);
        let (tails, idle_weights) = (&self.tails[..machines], &self.idle_weights[..machines]);
        // A machine's idle time is when it starts the new job, less the work that it has done.
        let work_done = weighted_difference(idle_weights, &self.loads, work_left);
        let base = self.flowtime_weight * state[2 * machines] - work_done;
        let makespan_weight = self.guide.makespan * self.jobs as f32 / 2.0;
        for (group, &lanes) in waiting.iter().enumerate() {
            if lanes == 0 {
                continue;
            }
            let times = &slots.times(group)[..machines];
            let none = f32x16::splat(simd, 0.0);
            let (mut done, mut idle, mut bound) = (none, none, none);
            for machine in 0..machines {
                let start = done.max(free[machine]);
                idle += start * idle_weights[machine];
                bound = bound.max(start + (work_left[machine] + tails[machine]));
                done = start + f32x16::load_array_ref(simd, &times[machine]);
            }
            let guides = idle + base + done * self.flowtime_weight + bound * makespan_weight;
            children.offer(guides, group, lanes, Side::Front);
        }
    }

    #[inline]
    fn place(&self, state: &mut [f32], times: &[u32], _: Side) {
        let (free, rest) = state.split_at_mut(times.len());
        let (work_left, flowtime) = rest.split_at_mut(times.len());
        let mut done = 0.0;
        for ((free, work_left), &time) in free.iter_mut().zip(work_left).zip(times) {
            done = super::later(done, *free) + time as f32;
            *free = done;
            *work_left -= time as f32;
        }
        flowtime[0] += done;
    }
}

/// Σ weights·(whole − part).
#[inline(always)]
fn weighted_difference(weights: &[f32], whole: &[f32], part: &[f32]) -> f32 {
    weights.iter().zip(whole).zip(part).map(|((weight, whole), part)| weight * (whole - part)).sum()
}

/// Extends tails backwards over one job.
fn prepend(tails: &mut [f32], times: &[u32]) {
    let mut tail = 0.0;
    for (own, &time) in tails.iter_mut().zip(times).rev() {
        tail = super::later(tail, *own) + time as f32;
        *own = tail;
    }
}

/// For each machine, the least time after it has done the window, over the window's possible last jobs.
fn least_tails(instance: &Instance, window: &[usize], end_tails: &[f32]) -> Vec<f32> {
    let mut least = vec![f32::INFINITY; end_tails.len()];
    let mut tails = end_tails.to_vec();
    for &last in window {
        tails.copy_from_slice(end_tails);
        prepend(&mut tails, instance.job_times(last));
        for ((least, tail), &time) in least.iter_mut().zip(&tails).zip(instance.job_times(last)) {
            *least = least.min(tail - time as f32);
        }
    }
    least
}

fn machine_shares(instance: &Instance, guide: Guide) -> Vec<f32> {
    let loads = super::loads(instance, 0..instance.jobs());
    let heaviest = loads.iter().copied().fold(1.0, f32::max);
    let last = (loads.len() - 1).max(1) as f32;
    let share = |(machine, load): (usize, &f32)| {
        (1.0 + guide.tilt * (1.0 - machine as f32 / last))
            * (guide.bottleneck * (load / heaviest - 1.0)).exp()
    };
    let shares: Vec<f32> = loads.iter().enumerate().map(share).collect();
    let total: f32 = shares.iter().sum();
    shares.iter().map(|share| share / total).collect()
}
