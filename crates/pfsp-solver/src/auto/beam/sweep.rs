//! The vector kernel of the beams for shops without rules: what appending each of 32 jobs does to a node.
//!
//! It works on the gaps between the machines' free times, not on those times. Gaps and idle times
//! are a few operations long however long the order is, so 16-bit lanes hold them. Long times are
//! rounded to fit. That can only misguide one choice, since nodes keep their true times.

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, i32x8, u16x32, u32x16};
use pfsp_core::Instance;

use crate::auto::vectors::Lanes;

/// Machines in one vector. A node's rows are padded to a multiple of it.
pub(super) const CHUNK: usize = 8;

const LANE_MAX: f32 = u16::MAX as f32;

/// How a shop's times fit the lanes.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    /// The ticks in one unit of a lane.
    pub(super) unit: f32,
    /// The longest operation with its set-up, and the longest job, in units.
    operation: f32,
    job: f32,
}

impl Scale {
    pub(super) fn new(instance: &Instance) -> Self {
        /// The machines' weights must be able to average this much, or they are too coarse.
        const LEAST_MEAN_WEIGHT: f32 = 4.0;
        let (jobs, machines) = (|| 0..instance.jobs(), instance.machines());
        let longest_setup =
            |job| (0..machines).map(move |machine| instance.setups().range(machine, job).1);
        // A huge set-up forbids a changeover, and would leave no precision for the rest.
        let usual_setup = 8.0 * instance.mean_time() as f32;
        let setup = (jobs().flat_map(longest_setup).max().unwrap_or(0) as f32).min(usual_setup);
        let operation = instance.times().iter().copied().max().unwrap_or(0) as f32 + setup;
        let job = jobs().map(|job| instance.job_total(job)).max().unwrap_or(0) as f32 + setup;
        let unit = (2.0 * operation * LEAST_MEAN_WEIGHT * machines as f32 / LANE_MAX).max(1.0);
        Self { unit, operation: (operation / unit).max(1.0), job: (job / unit).max(1.0) }
    }

    pub(super) fn units(self, ticks: u64) -> u16 {
        (ticks as f32 / self.unit + 0.5).min(self.job + 1.0) as u16
    }

    /// The most, in ticks, that a child may begin late in the lanes.
    pub(super) fn longest_wait(self) -> f32 {
        self.job.min(LANE_MAX / 4.0) * self.unit
    }
}

/// A node at one of its ends, in units. Each value fills both halves of its word, because a
/// processor spreads a word over a vector as it loads it, but not half of one.
pub(super) struct Profile {
    units_a_tick: f32,
    /// How much later each machine is free than the one before it.
    gaps: Vec<u32>,
    /// How long each machine can idle before the bound on the makespan grows.
    slacks: Vec<u32>,
    /// Of each machine's idle time, and of its work.
    pub(super) idle: LaneWeights,
    pub(super) work: LaneWeights,
}

/// A weight for each machine, rounded to whole steps.
#[derive(Clone)]
pub(super) struct LaneWeights {
    scale: Scale,
    steps: Vec<u32>,
    /// What 1 in a weighted sum stands for.
    pub(super) unit: f32,
}

impl Profile {
    pub(super) fn new(scale: Scale, machines: usize) -> Self {
        let words = vec![0; machines.next_multiple_of(CHUNK)];
        let weights = LaneWeights { scale, steps: words.clone(), unit: 0.0 };
        Self {
            units_a_tick: 1.0 / scale.unit,
            gaps: words.clone(),
            slacks: words,
            idle: weights.clone(),
            work: weights,
        }
    }

    #[inline(always)]
    pub(super) fn set_gaps<S: Simd>(&mut self, at: usize, gaps: f32x8<S>) {
        store(gaps * self.units_a_tick, &mut self.gaps[at..]);
    }

    /// No machine is before the first, so a job that waits for its release delays it in full.
    #[inline(always)]
    pub(super) fn clear_first_gap(&mut self) {
        self.gaps[0] = 0;
    }

    #[inline(always)]
    pub(super) fn set_slacks<S: Simd>(&mut self, at: usize, slacks: f32x8<S>) {
        store(slacks * self.units_a_tick, &mut self.slacks[at..]);
    }
}

impl LaneWeights {
    /// Uses as many steps as leave room for the sum of a good child. The
    /// `first` job at an end leaves later machines idle for all of its length.
    #[inline(always)]
    pub(super) fn set<S: Simd>(&mut self, simd: S, weights: &[f32], first: bool) {
        let (mut total, mut most) = (f32x8::splat(simd, 0.0), f32x8::splat(simd, 1e-20));
        for at in (0..self.steps.len()).step_by(CHUNK) {
            (total, most) = (total + chunk(simd, weights, at), most.max(chunk(simd, weights, at)));
        }
        let usual_idle = if first { self.scale.job } else { 2.0 * self.scale.operation };
        let step =
            (total.reduce_sum() * usual_idle).max(most.reduce_max() * self.scale.job) / LANE_MAX;
        for at in (0..self.steps.len()).step_by(CHUNK) {
            store(chunk(simd, weights, at) * (1.0 / step), &mut self.steps[at..]);
        }
        self.unit = step * self.scale.unit;
    }
}

#[inline(always)]
pub(super) fn chunk<S: Simd>(simd: S, values: &[f32], at: usize) -> f32x8<S> {
    f32x8::from_slice(simd, &values[at..at + CHUNK])
}

#[inline(always)]
fn store<S: Simd>(values: f32x8<S>, out: &mut [u32]) {
    let units = (values + 0.5).max(0.0).min(LANE_MAX).to_int::<i32x8<S>>().cast_unsigned();
    (units | units << 16).store_slice(&mut out[..CHUNK]);
}

/// The children of a group, as far as they have passed the machines. A result that is not read
/// costs nothing.
#[derive(Clone, Copy)]
pub(super) struct Sweep<S: Simd> {
    simd: S,
    /// How long after the node's last job each child leaves the last machine so far.
    pub(super) delay: u16x32<S>,
    /// How much the bound on the makespan grows.
    pub(super) growth: u16x32<S>,
    /// The weighted time that machines spend idle or being set up. It saturates.
    pub(super) idle: u16x32<S>,
    /// The weighted work.
    pub(super) work: u16x32<S>,
}

impl<S: Simd> Sweep<S> {
    /// `waits` says how long the first machine waits for each job's release.
    #[inline(always)]
    pub(super) fn new(simd: S, waits: u16x32<S>) -> Self {
        let none = u16x32::splat(simd, 0);
        Self { simd, delay: waits, growth: none, idle: none, work: none }
    }

    /// Takes the children past one machine.
    ///
    /// ```text
    /// idle   = max(delay on the machine before - gap between the two, set-up)
    /// growth = max(growth, idle - the machine's slack)
    /// delay  = idle + time
    /// ```
    #[inline(always)]
    pub(super) fn pass(
        &mut self,
        profile: &View<'_>,
        machine: usize,
        times: &Lanes,
        setups: Option<&Lanes>,
    ) {
        let spread = |word: u32| -> u16x32<S> { u32x16::splat(self.simd, word).bitcast() };
        let mut idle = self.delay.saturating_sub(spread(profile.gaps[machine]));
        if let Some(setups) = setups {
            idle = idle.max(setups.load(self.simd));
        }
        self.growth = self.growth.max(idle.saturating_sub(spread(profile.slacks[machine])));
        self.idle = self.idle.saturating_add(idle * spread(profile.idle[machine]));
        let times = times.load(self.simd);
        self.work += times * spread(profile.work[machine]);
        self.delay = idle.saturating_add(times);
    }
}

/// A [`Profile`] whose lengths the compiler knows.
pub(super) struct View<'a> {
    gaps: &'a [u32],
    slacks: &'a [u32],
    idle: &'a [u32],
    work: &'a [u32],
}

impl Profile {
    #[inline(always)]
    pub(super) fn view(&self, machines: usize) -> View<'_> {
        View {
            gaps: &self.gaps[..machines],
            slacks: &self.slacks[..machines],
            idle: &self.idle.steps[..machines],
            work: &self.work.steps[..machines],
        }
    }
}

#[cfg(test)]
mod tests {
    use fearless_simd::{Level, dispatch};
    use rand::{RngExt, SeedableRng};

    use super::*;
    use crate::auto::context::Random;

    #[test]
    fn a_sweep_equals_the_plain_recurrence_in_every_lane() {
        const MACHINES: usize = 7;
        let mut random = Random::seed_from_u64(1);
        let mut row = |most: u16| [(); MACHINES].map(|()| random.random_range(0..=most));
        let (mut gaps, slacks, idle_weights, work_weights) = (row(120), row(60), row(5), row(5));
        gaps[0] = 0;
        let jobs = [(); 32].map(|()| (row(99), row(20), row(50)[0]));
        let words = [gaps, slacks, idle_weights, work_weights]
            .map(|row| row.map(|value| u32::from(value) * 0x1_0001));
        let view = View { gaps: &words[0], slacks: &words[1], idle: &words[2], work: &words[3] };
        let found = dispatch!(Level::new(), simd => {
            let mut sweep = Sweep::new(simd, Lanes(jobs.map(|job| job.2)).load(simd));
            for machine in 0..MACHINES {
                let [times, setups] = [jobs.map(|job| job.0[machine]), jobs.map(|job| job.1[machine])].map(Lanes);
                sweep.pass(&view, machine, &times, Some(&setups));
            }
            [sweep.delay, sweep.growth, sweep.idle, sweep.work].map(|lanes| lanes.to_array())
        });
        for (lane, (times, setups, release)) in jobs.into_iter().enumerate() {
            let (mut free, mut done, mut growth, mut idle, mut work) = (0, release, 0, 0, 0);
            for machine in 0..MACHINES {
                free += gaps[machine];
                let start = done.max(free + setups[machine]);
                done = start + times[machine];
                growth = (start - free).saturating_sub(slacks[machine]).max(growth);
                idle += (start - free) * idle_weights[machine];
                work += times[machine] * work_weights[machine];
            }
            assert_eq!(found.map(|all| all[lane]), [done - free, growth, idle, work]);
        }
    }
}
