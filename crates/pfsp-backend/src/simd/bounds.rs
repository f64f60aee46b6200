//! The exact makespan, and a lower bound on the flow time, of every move of a block, in O(m) each.
//!
//! After the inserted job and a few more, machine k is free d[k] later than without it. A later
//! job whose critical path passes from there on machine k then ends at least d[k] later. So with
//! w[k] such jobs, the flow time grows by at least Σ w[k]·d[k]. `docs/algorithm.md` has the proof.

use fearless_simd::prelude::*;
use pfsp_core::Objectives;

use super::block::Block;
use super::lane::{Lane, MAX_LANES, Vector, row, rows, run_jobs, splat, zero};

pub(super) struct Bounds<S: Simd, L: Lane> {
    /// By target.
    pub(super) makespans: Vec<Vector<S, L>>,
    /// By target: at least what the insertion adds to `base_flowtimes`. It saturates.
    pub(super) increases: Vec<Vector<S, L>>,
    /// Each lane's flow time without its job.
    pub(super) base_flowtimes: [u64; MAX_LANES],
    /// Taillard's tails of the jobs from the current position on.
    tails: Vec<Vector<S, L>>,
    /// w: how many of those jobs have a critical path that reaches them on each machine.
    paths: Vec<Vector<S, L>>,
}

impl<S: Simd, L: Lane> Bounds<S, L> {
    pub(super) fn new(simd: S, jobs: usize, machines: usize) -> Self {
        let vectors = |count| vec![zero::<S, L>(simd); count];
        Self {
            makespans: vectors(jobs),
            increases: vectors(jobs),
            base_flowtimes: [0; MAX_LANES],
            tails: vectors(machines),
            paths: vectors(machines),
        }
    }

    #[inline(always)]
    pub(super) fn get(&self, lane: usize, to: usize) -> Objectives {
        let flowtime = self.base_flowtimes[lane].saturating_add(self.increases[to][lane].into());
        Objectives::new(self.makespans[to][lane].into(), flowtime)
    }

    /// A longer look-ahead tightens the bound, and pays where a survivor costs more to finish.
    pub(super) fn compute(&mut self, block: &Block<S, L>) {
        match block.rest {
            0..70 => self.compute_with::<4>(block),
            70..300 => self.compute_with::<6>(block),
            _ => self.compute_with::<8>(block),
        }
    }

    fn compute_with<const LOOK_AHEAD: usize>(&mut self, block: &Block<S, L>) {
        block.simd.vectorize(
            #[inline(always)]
            || {
                self.base_flowtimes = block.flowtime_after(block.rest);
                let near_end = (block.rest + 1).saturating_sub(LOOK_AHEAD);
                for to in near_end..=block.rest {
                    self.run_to_the_end(block, to);
                }
                self.tails.fill(zero::<S, L>(block.simd));
                self.paths.fill(zero::<S, L>(block.simd));
                for to in (0..near_end).rev() {
                    if to + LOOK_AHEAD < block.rest {
                        self.prepend(block, to + LOOK_AHEAD);
                    }
                    self.bound::<LOOK_AHEAD>(block, to);
                }
            },
        );
    }

    /// For a target with fewer jobs after it than the look-ahead.
    #[inline(always)]
    fn run_to_the_end(&mut self, block: &Block<S, L>, to: usize) {
        let machines = block.machines;
        let free = &mut self.tails[..machines];
        free.copy_from_slice(row(&block.heads, to, machines));
        let [mut done] = run_jobs::<S, L, 1>(block.simd, free, [&block.moved[..machines]]);
        let mut increase = done;
        for position in to..block.rest {
            [done] = run_jobs::<S, L, 1>(block.simd, free, [row(&block.times, position, machines)]);
            increase = increase.saturating_add(done - last_head(block, position + 1));
        }
        (self.makespans[to], self.increases[to]) = (done, increase);
    }

    /// Extends the tails and the path counts backwards over the job at `position`.
    #[inline(always)]
    fn prepend(&mut self, block: &Block<S, L>, position: usize) {
        let machines = block.machines;
        let [before, after] = rows(&block.heads, position, machines);
        let times = row(&block.times, position, machines);
        let (tails, paths) = (&mut self.tails[..machines], &mut self.paths[..machines]);
        let none = zero::<S, L>(block.simd);
        let mut tail = none;
        // The paths that run along this job, from the last machine towards the first.
        let mut along = splat(block.simd, L::from(true));
        for machine in (0..machines).rev() {
            tail = tail.max(tails[machine]) + times[machine];
            tails[machine] = tail;
            let through = along + paths[machine];
            let waited_for_machine = (before[machine] + times[machine]).simd_eq(after[machine]);
            paths[machine] = waited_for_machine.select(through, none);
            along = waited_for_machine.select(none, through);
        }
    }

    #[inline(always)]
    fn bound<const LOOK_AHEAD: usize>(&mut self, block: &Block<S, L>, to: usize) {
        let (simd, machines) = (block.simd, block.machines);
        let heads = row(&block.heads, to, machines);
        let undisturbed = row(&block.heads, to + LOOK_AHEAD, machines);
        let times = rows::<_, LOOK_AHEAD>(&block.times, to, machines);
        let moved = &block.moved[..machines];
        let (tails, paths) = (&self.tails[..machines], &self.paths[..machines]);
        // The path counts add up to the later jobs, so delays up to this cannot overflow the sum.
        let later_jobs = (block.rest - to - LOOK_AHEAD).max(1);
        let longest_delay = splat(simd, L::MAX / L::saturating(later_jobs as u64));

        let none = zero::<S, L>(simd);
        let (mut inserted, mut makespan, mut increase) = (none, none, none);
        let mut done = [none; LOOK_AHEAD];
        for machine in 0..machines {
            inserted = inserted.max(heads[machine]) + moved[machine];
            let mut free = inserted;
            for job in 0..LOOK_AHEAD {
                free = free.max(done[job]) + times[job][machine];
                done[job] = free;
            }
            makespan = makespan.max(free + tails[machine]);
            increase += (free - undisturbed[machine]).min(longest_delay) * paths[machine];
        }
        increase = increase.saturating_add(inserted);
        for (job, done) in done.into_iter().enumerate() {
            increase = increase.saturating_add(done - last_head(block, to + job + 1));
        }
        (self.makespans[to], self.increases[to]) = (makespan, increase);
    }
}

/// When the first `count` jobs that are left have passed the last machine.
#[inline(always)]
fn last_head<S: Simd, L: Lane>(block: &Block<S, L>, count: usize) -> Vector<S, L> {
    block.heads[(count + 1) * block.machines - 1]
}

#[cfg(test)]
mod tests {
    use pfsp_core::{Instance, Move};
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    use super::super::lane::lanes;
    use super::*;

    fn check<S: Simd, L: Lane>(simd: S, instance: &Instance) {
        let jobs: Vec<usize> = (0..instance.jobs()).collect();
        let mut block = Block::<S, L>::new(simd, instance);
        let mut bounds = Bounds::new(simd, jobs.len(), instance.machines());
        let look_aheads: [fn(&mut _, &_); 2] = [Bounds::compute, Bounds::compute_with::<8>];
        for sources in jobs.chunks(lanes::<S, L>()) {
            block.load(&jobs, sources[0]..sources[0] + sources.len());
            for compute in look_aheads {
                compute(&mut bounds, &block);
                for (lane, &from) in sources.iter().enumerate() {
                    for to in 0..jobs.len() {
                        let mut neighbour = jobs.clone();
                        Move::new(from, to).apply_to(&mut neighbour).unwrap();
                        let exact = instance.evaluate_partial(&neighbour).unwrap();
                        assert_eq!(bounds.get(lane, to).makespan, exact.makespan);
                        assert!(bounds.get(lane, to).flowtime <= exact.flowtime);
                    }
                }
            }
        }
    }

    proptest! {
        #![proptest_config(Config { cases: 48, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

        /// Times near 1,500 fill 16-bit lanes, so that delays are capped and sums saturate.
        #[test]
        fn makespans_are_exact_and_flow_times_never_overstated(
            rows in (1..7_usize, prop::sample::select(vec![2_u32, 100, 1500])).prop_flat_map(
                |(machines, top)| prop::collection::vec(prop::collection::vec(0..top, machines), 1..36)),
        ) {
            let instance = Instance::from_rows(&rows).unwrap();
            for backend in crate::Simd::each_level() {
                fearless_simd::dispatch!(backend.level, simd => {
                    check::<_, u16>(simd, &instance);
                    check::<_, u32>(simd, &instance);
                    check::<_, u64>(simd, &instance);
                });
            }
        }
    }
}
