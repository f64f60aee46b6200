//! The exact makespan, and lower bounds on the flow time and the tardiness, of every move of a
//! block, in O(m) each.
//!
//! After the inserted job and a few more, machine k is free d[k] later than without it. A later
//! job whose critical path passes from there on machine k then ends at least d[k] later. So with
//! w[k] such jobs, the flow time grows by at least Σ w[k]·d[k]. For tardiness, w[k] is the weight
//! of those that a usual delay makes late. `docs/algorithm.md` has the proof.

use fearless_simd::prelude::*;
use pfsp_core::Instance;

use super::block::Block;
use super::changeovers::Scratch;
use super::exact::Exact;
use crate::simd::lane::{Lane, Sums, Vector, row, rows, splat, zero};
use crate::simd::shape::{Shape, Totals, Values};

pub(super) struct Bounds<S: Simd, L: Lane> {
    /// By target: the objectives, or less.
    pub(super) by_target: Vec<Values<S, L>>,
    /// By machine, for the jobs from the current position on.
    later: Vec<Later<S, L>>,
    /// The longest path that begins at one of those jobs' release dates.
    released: Vector<S, L>,
    /// The weighted sum of end less due date, over those of the jobs that count as late.
    lateness: Sums<S, L>,
    /// A job counts as late if this delay makes it so. Any choice gives a bound, and it is
    /// tightest for the jobs that an insertion does make late.
    usual_delay: Vector<S, L>,
    scratch: Scratch<S, L>,
}

#[derive(Clone, Copy)]
struct Later<S: Simd, L: Lane> {
    /// Taillard's tail: the longest path from when the machine is free to the end.
    tail: Vector<S, L>,
    /// w: how many of the jobs have a critical path that reaches them on this machine.
    paths: Vector<S, L>,
    /// The weight of those that count as late.
    late_paths: Vector<S, L>,
}

impl<S: Simd, L: Lane> Bounds<S, L> {
    pub(super) fn new(simd: S, instance: &Instance) -> Self {
        let (jobs, machines) = (instance.jobs(), instance.machines());
        let none = zero::<S, L>(simd);
        Self {
            by_target: vec![Values::none(simd); jobs],
            later: vec![Later { tail: none, paths: none, late_paths: none }; machines],
            released: none,
            lateness: Sums::of(none),
            usual_delay: splat(simd, L::saturating(instance.mean_time() as u64)),
            scratch: Scratch::new(simd, machines),
        }
    }

    /// A longer look-ahead tightens the bound, and pays where a survivor costs more to finish.
    pub(super) fn compute<H: Shape>(
        &mut self,
        block: &Block<'_, S, L, H>,
        exact: &mut Exact<S, L>,
    ) {
        match block.rest {
            // Such times are rare, and not worth the time that it takes to compile three kernels.
            _ if const { size_of::<L>() == 8 } => self.compute_with::<H, 4>(block, exact),
            0..70 => self.compute_with::<H, 4>(block, exact),
            70..300 => self.compute_with::<H, 6>(block, exact),
            _ => self.compute_with::<H, 8>(block, exact),
        }
    }

    /// For a query in which the second objective only breaks ties: its bound is left at 0.
    pub(super) fn compute_makespans<H: Shape>(
        &mut self,
        block: &Block<'_, S, L, H>,
        exact: &mut Exact<S, L>,
    ) {
        self.sweep::<H, 1, false>(block, exact);
    }

    fn compute_with<H: Shape, const LOOK_AHEAD: usize>(
        &mut self,
        block: &Block<'_, S, L, H>,
        exact: &mut Exact<S, L>,
    ) {
        self.sweep::<H, LOOK_AHEAD, true>(block, exact);
    }

    fn sweep<H: Shape, const LOOK_AHEAD: usize, const SUMS: bool>(
        &mut self,
        block: &Block<'_, S, L, H>,
        exact: &mut Exact<S, L>,
    ) {
        let near_end = (block.rest + 1).saturating_sub(LOOK_AHEAD);
        for to in near_end..=block.rest {
            self.by_target[to].set::<H>(exact.at_target(block, to));
        }
        block.simd.vectorize(
            #[inline(always)]
            || {
                let none = zero::<S, L>(block.simd);
                self.later.fill(Later { tail: none, paths: none, late_paths: none });
                (self.released, self.lateness) = (none, Sums::of(none));
                for to in (0..near_end).rev() {
                    if to + LOOK_AHEAD < block.rest {
                        self.prepend::<H, SUMS>(block, to + LOOK_AHEAD);
                    }
                    let mut bounds = self.bound::<H, LOOK_AHEAD>(block, to);
                    if !SUMS {
                        bounds.totals = Totals::none(block.simd);
                    }
                    self.by_target[to].set::<H>(bounds);
                }
            },
        );
    }

    /// Extends the tails and the path counts backwards over the job at `position`.
    #[inline(always)]
    fn prepend<H: Shape, const SUMS: bool>(&mut self, block: &Block<'_, S, L, H>, position: usize) {
        let machines = block.machines;
        let [before, after] = rows(&block.heads, position, machines);
        let (operations, terms) =
            (row(&block.operations, position, machines), &block.terms[position]);
        let (later, none) = (&mut self.later[..machines], zero::<S, L>(block.simd));
        let mut tail = none;
        // The paths that run along this job, from the last machine towards the first. Those that
        // reach its release date end there, and no insertion delays them.
        let mut along = splat(block.simd, L::from(true));
        let end = after[machines - 1];
        let mut late_along =
            end.saturating_add(self.usual_delay).simd_gt(terms.due).select(terms.weight, none);
        if SUMS && H::TARDINESS {
            self.lateness = self.lateness + (Sums::of(end) - Sums::of(terms.due)).times(late_along);
        }
        for machine in (0..machines).rev() {
            let (operation, later) = (operations[machine], &mut later[machine]);
            let waited =
                (operation.plus_setup(before[machine]) + operation.time).simd_eq(after[machine]);
            if H::MAKESPAN {
                tail = tail.max(later.tail) + operation.time;
                later.tail = operation.plus_setup(tail);
            }
            if SUMS && H::FLOWTIME {
                let through = along + later.paths;
                (later.paths, along) = (waited.select(through, none), waited.select(none, through));
            }
            if SUMS && H::TARDINESS {
                let through = late_along + later.late_paths;
                (later.late_paths, late_along) =
                    (waited.select(through, none), waited.select(none, through));
            }
        }
        if H::RELEASES {
            self.released = self.released.max(terms.release + tail);
        }
    }

    #[inline(always)]
    fn bound<H: Shape, const LOOK_AHEAD: usize>(
        &mut self,
        block: &Block<'_, S, L, H>,
        to: usize,
    ) -> Values<S, L> {
        let machines = block.machines;
        let heads = row(&block.heads, to, machines);
        let undisturbed = row(&block.heads, to + LOOK_AHEAD, machines);
        let operations = rows::<_, LOOK_AHEAD>(&block.operations, to, machines);
        let terms = &block.terms[to..][..LOOK_AHEAD];
        let (moved, later) = (&block.moved[..machines], &self.later[..machines]);
        let [into, out_of] =
            if H::SETUPS { block.changeovers.at_target(to, &mut self.scratch) } else { [heads; 2] };

        let (mut inserted, mut makespan) = (block.start(&block.moved_terms), self.released);
        let mut done: [_; LOOK_AHEAD] = std::array::from_fn(|job| block.start(&terms[job]));
        let mut growth = Totals::none(block.simd);
        // Without set-ups no delay is negative, so capping one leaves a bound. With few later jobs
        // the cap is so high that the flow time's sum can stay in its lanes, which is quicker.
        let capped = !H::SETUPS && (LOOK_AHEAD < 8 || size_of::<L>() > 2);
        let later_jobs = L::saturating((block.rest - to - LOOK_AHEAD).max(1) as u64);
        let (cap, mut capped_growth) =
            (splat(block.simd, L::MAX / later_jobs), zero::<S, L>(block.simd));
        for machine in 0..machines {
            inserted = moved[machine].with_setup(into, machine).end(heads[machine], inserted);
            done[0] = operations[0][machine].with_setup(out_of, machine).end(inserted, done[0]);
            for job in 1..LOOK_AHEAD {
                done[job] = operations[job][machine].end(done[job - 1], done[job]);
            }
            let (free, later) = (done[LOOK_AHEAD - 1], &later[machine]);
            makespan = makespan.max(free + later.tail);
            // A job between two others can save a long set-up, and so make later jobs earlier.
            let delay = free - undisturbed[machine];
            capped_growth += delay.min(cap) * later.paths;
            let delay = if H::SETUPS { Sums::of_signed(delay) } else { Sums::of(delay) };
            growth.ends = growth.ends + delay.times(later.paths);
            growth.tardiness = growth.tardiness + delay.times(later.late_paths);
        }

        let mut totals = block.totals[to];
        totals.add::<H>(inserted, &block.moved_terms);
        for (job, &undisturbed) in block.ends[to..][..LOOK_AHEAD].iter().enumerate() {
            totals.add::<H>(done[job], &terms[job]);
            capped_growth = capped_growth.saturating_add(done[job] - undisturbed);
        }
        let all = block.totals[block.rest].ends;
        totals.ends = match capped {
            true => all + Sums::of(inserted) + Sums::of(capped_growth),
            false => totals.ends + all - block.totals[to + LOOK_AHEAD].ends + growth.ends,
        };
        totals.tardiness = totals.tardiness + (self.lateness + growth.tardiness).at_least_zero();
        Values { makespan, totals }
    }
}

#[cfg(test)]
mod tests {
    use pfsp_core::Move;
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    use super::*;
    use crate::simd::lane::lanes;
    use crate::simd::shape::Plain;

    fn check<S: Simd, L: Lane>(simd: S, instance: &Instance) {
        let jobs: Vec<usize> = (0..instance.jobs()).collect();
        let mut block = Block::<S, L, Plain>::new(simd, instance);
        let mut bounds = Bounds::new(simd, instance);
        let mut exact = Exact::new(simd, instance.machines());
        block.begin(&jobs);
        for sources in jobs.chunks(lanes::<S, L>()) {
            block.load(&jobs, sources[0]..sources[0] + sources.len());
            for compute in [Bounds::compute, Bounds::compute_with::<_, 8>] {
                compute(&mut bounds, &block, &mut exact);
                for (lane, &from) in sources.iter().enumerate() {
                    for to in 0..jobs.len() {
                        let mut neighbour = jobs.clone();
                        Move::new(from, to).apply_to(&mut neighbour).unwrap();
                        let exact = instance.evaluate_partial(&neighbour).unwrap();
                        let bound = bounds.by_target[to].point::<Plain>(lane, Default::default());
                        assert_eq!(bound[0], exact.makespan);
                        assert!(bound[1] <= exact.flowtime);
                    }
                }
            }
        }
    }

    proptest! {
        #![proptest_config(Config { cases: 48, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

        /// Times near 1,500 fill 16-bit lanes.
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
