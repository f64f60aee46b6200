//! The exact makespan, and lower bounds on the other objectives, of every move of a block, in O(m)
//! each. The makespan comes from Taillard's tails, and the bounds from each [`Axis`].

use fearless_simd::prelude::*;
use pfsp_core::Instance;

use super::block::Block;
use super::changeovers::Scratch;
use super::exact::Exact;
use crate::simd::axis::{Axis, Rest};
use crate::simd::lane::{Lane, MAX_LANES, Sums, Vector, lanes, row, rows, splat, zero};
use crate::simd::level::is_rare;
use crate::simd::shape::{Operation, Shape};
use crate::simd::values::{Totals, Values};

pub(super) struct Bounds<S: Simd, L: Lane> {
    /// By target: the objectives, or less.
    pub(super) by_target: Vec<Values<S, L>>,
    /// By machine, for the jobs from the current position on.
    later: Vec<Later<S, L>>,
    /// The longest path that begins at one of those jobs' release dates.
    released: Vector<S, L>,
    /// By axis.
    rest: [Rest<S, L>; 2],
    usual_delay: Vector<S, L>,
    scratch: Scratch<S, L>,
}

#[derive(Clone, Copy)]
struct Later<S: Simd, L: Lane> {
    /// Taillard's tail: the longest path from when the machine is free to the end.
    tail: Vector<S, L>,
    /// By axis: the loads of the jobs whose critical path reaches them on this machine.
    loads: [Vector<S, L>; 2],
}

impl<S: Simd, L: Lane> Bounds<S, L> {
    #[inline(never)]
    pub(super) fn new(simd: S, instance: &Instance) -> Self {
        let (jobs, machines) = (instance.jobs(), instance.machines());
        let none = zero::<S, L>(simd);
        Self {
            by_target: vec![Values::none(simd); jobs],
            later: vec![Later { tail: none, loads: [none; 2] }; machines],
            released: none,
            rest: [Rest::none(none); 2],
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
        // Two targets can share the loop's loads, but only AVX-512 has registers for both.
        if const {
            !H::SETUPS && matches!(H::AXES, Some([_, Axis::Ends])) && lanes::<S, L>() == MAX_LANES
        } {
            match block.rest {
                0..70 => return self.sweep::<H, 2, 5, true>(block, exact),
                70..300 => return self.sweep::<H, 2, 7, true>(block, exact),
                _ => return self.sweep::<H, 1, 8, true>(block, exact),
            }
        }
        if const { is_rare::<S, L>() } {
            return self.sweep::<H, 1, 4, true>(block, exact);
        }
        if const { H::AXES.is_none() } {
            return self.sweep::<H, 1, 6, true>(block, exact);
        }
        match block.rest {
            0..70 => self.sweep::<H, 1, 4, true>(block, exact),
            70..300 => self.sweep::<H, 1, 6, true>(block, exact),
            _ => self.sweep::<H, 1, 8, true>(block, exact),
        }
    }

    /// For a query in which the second objective only breaks ties: its bound is left at 0.
    pub(super) fn compute_makespans<H: Shape>(
        &mut self,
        block: &Block<'_, S, L, H>,
        exact: &mut Exact<S, L>,
    ) {
        self.sweep::<H, 1, 1, false>(block, exact);
    }

    /// ```text
    /// for each TARGETS targets, from the back:
    ///     extend the tails and the paths back to LOOK_AHEAD jobs after the first of them
    ///     at each, run the inserted job and those up to there, and bound the rest
    /// ```
    #[inline(never)]
    fn sweep<H: Shape, const TARGETS: usize, const LOOK_AHEAD: usize, const SUMS: bool>(
        &mut self,
        block: &Block<'_, S, L, H>,
        exact: &mut Exact<S, L>,
    ) {
        // The last first target has just so many jobs after it.
        let (last, none) = (block.rest.checked_sub(LOOK_AHEAD), zero::<S, L>(block.simd));
        for to in last.map_or(0, |last| last + TARGETS)..=block.rest {
            self.by_target[to].set::<H>(exact.at_target(block, to));
        }
        let Some(mut first) = last else { return };
        block.simd.vectorize(
            #[inline(always)]
            || {
                self.later.fill(Later { tail: none, loads: [none; 2] });
                (self.released, self.rest) = (none, [Rest::none(self.usual_delay); 2]);
                loop {
                    self.bound::<H, TARGETS, LOOK_AHEAD, SUMS>(block, first);
                    match first {
                        0 => break,
                        _ if const { TARGETS > 1 } && first < TARGETS => {
                            first -= 1;
                            self.prepend::<H, 1, SUMS>(block, first + LOOK_AHEAD);
                        }
                        _ => {
                            first -= TARGETS;
                            self.prepend::<H, TARGETS, SUMS>(block, first + LOOK_AHEAD);
                        }
                    }
                }
            },
        );
    }

    /// Extends the tails and the loads backwards over the `JOBS` jobs from `position` on.
    #[inline(always)]
    #[allow(clippy::needless_range_loop, reason = "it indexes each job's row and each axis")]
    fn prepend<H: Shape, const JOBS: usize, const SUMS: bool>(
        &mut self,
        block: &Block<'_, S, L, H>,
        position: usize,
    ) {
        let machines = block.machines;
        let (before, after) = (
            rows::<_, JOBS>(&block.heads, position, machines),
            rows::<_, JOBS>(&block.heads, position + 1, machines),
        );
        let (operations, terms) = (
            rows::<_, JOBS>(&block.operations, position, machines),
            &block.terms[position..][..JOBS],
        );
        let (later, none) = (&mut self.later[..machines], zero::<S, L>(block.simd));
        // The paths that run along each job, from the last machine towards the first. Those that
        // reach its release date end there, and no insertion delays them.
        let mut along = [Later::<S, L> { tail: none, loads: [none; 2] }; JOBS];
        let axes = block.axes();
        let has_loads = [axes[0].has_loads(H::SETUPS), axes[1].has_loads(H::SETUPS)];
        for job in 0..JOBS {
            for index in 0..2 {
                if SUMS && has_loads[index] {
                    let (end, stake) = (after[job][machines - 1], &terms[job].stakes[index]);
                    along[job].loads[index] = self.rest[index].prepend(axes[index], end, stake);
                }
            }
        }
        for machine in (0..machines).rev() {
            let later = &mut later[machine];
            for job in (0..JOBS).rev() {
                let (operation, along) = (operations[job][machine], &mut along[job]);
                let waited = (operation.plus_setup(before[job][machine]) + operation.time)
                    .simd_eq(after[job][machine]);
                if H::MAKESPAN || H::AXES.is_none() {
                    along.tail = along.tail.max(later.tail) + operation.time;
                    later.tail = operation.plus_setup(along.tail);
                }
                for index in 0..2 {
                    if SUMS && has_loads[index] {
                        let through = axes[index].join(along.loads[index], later.loads[index]);
                        (later.loads[index], along.loads[index]) =
                            (waited.select(through, none), waited.select(none, through));
                    }
                }
            }
        }
        if H::RELEASES {
            for job in 0..JOBS {
                self.released = self.released.max(terms[job].release + along[job].tail);
            }
        }
    }

    /// Bounds the moves to `first` and the targets after it. With set-ups there is only one.
    #[inline(always)]
    #[allow(clippy::needless_range_loop, reason = "it indexes each job's row")]
    fn bound<H: Shape, const TARGETS: usize, const LOOK_AHEAD: usize, const SUMS: bool>(
        &mut self,
        block: &Block<'_, S, L, H>,
        first: usize,
    ) {
        let (machines, horizon, none) =
            (block.machines, first + LOOK_AHEAD, zero::<S, L>(block.simd));
        let (heads, undisturbed) = (
            rows::<_, TARGETS>(&block.heads, first, machines),
            row(&block.heads, horizon, machines),
        );
        let (operations, terms) = (
            rows::<_, LOOK_AHEAD>(&block.operations, first, machines),
            &block.terms[first..horizon],
        );
        let (moved, later) = (&block.moved[..machines], &self.later[..machines]);
        let [into, out_of] = if H::SETUPS {
            block.changeovers.at_target(first, &mut self.scratch)
        } else {
            [heads[0]; 2]
        };

        // Without set-ups no delay is negative, so a sum that wraps around is still a bound. With few
        // later jobs that is so rare that the flow time's sum can stay in its lanes, which is quicker.
        let (axes, may_be_narrow) =
            (block.axes(), !H::SETUPS && (LOOK_AHEAD < 8 || size_of::<L>() > 2));
        let is_narrow =
            [may_be_narrow && axes[0] == Axis::Ends, may_be_narrow && axes[1] == Axis::Ends];
        // Repeated as `[run; TARGETS]`, they would be copied through memory.
        let mut runs: [_; TARGETS] = std::array::from_fn(
            #[inline(always)]
            |_| Neighbours::<S, L, LOOK_AHEAD> {
                inserted: block.start(&block.moved_terms),
                done: Block::<S, L, H>::starts(block.simd, terms),
                makespan: self.released,
                growth: Totals::none(block.simd),
                narrow_growth: none,
            },
        );
        for machine in 0..machines {
            for (target, run) in runs.iter_mut().enumerate() {
                run.inserted = Operation::<S, L, H>::after(into, machine, moved[machine])
                    .end(heads[target][machine], run.inserted);
                let mut free = operations[target][machine]
                    .with_setup(out_of, machine)
                    .end(run.inserted, run.done[target]);
                run.done[target] = free;
                for job in target + 1..LOOK_AHEAD {
                    free = operations[job][machine].end(free, run.done[job]);
                    run.done[job] = free;
                }
                run.makespan = run.makespan.max(free + later[machine].tail);
                if !SUMS {
                    continue;
                }
                let (later, delay) = (&later[machine], free - undisturbed[machine]);
                // A job between two others can save a long set-up, and so make later jobs earlier.
                let wide = if H::SETUPS { Sums::of_signed(delay) } else { Sums::of(delay) };
                for index in 0..2 {
                    let (load, growth) = (later.loads[index], &mut run.growth.0[index]);
                    if is_narrow[index] {
                        run.narrow_growth += delay * load;
                    } else if axes[index].has_loads(H::SETUPS) {
                        *growth = axes[index].grow(*growth, load, wide);
                    }
                }
            }
        }

        let (there, at_end) = (&block.totals[horizon].0, &block.totals[block.rest].0);
        let ends = &block.ends[first..horizon];
        for (target, run) in runs.iter_mut().enumerate() {
            if !SUMS {
                let values = Values::whole(axes, run.makespan, Totals::none(block.simd));
                self.by_target[first + target].set::<H>(values);
                continue;
            }
            let mut totals = block.totals[first + target];
            totals.add::<H>(axes, run.inserted, &block.with_setups(&block.moved_terms, into));
            totals.add::<H>(axes, run.done[target], &block.with_setups(&terms[target], out_of));
            for job in target + 1..LOOK_AHEAD {
                totals.add::<H>(axes, run.done[job], &terms[job]);
            }
            for job in target..LOOK_AHEAD {
                run.narrow_growth = run.narrow_growth.saturating_add(run.done[job] - ends[job]);
            }
            for index in 0..2 {
                let (so_far, growth) = (totals.0[index], run.growth.0[index]);
                totals.0[index] = if is_narrow[index] {
                    at_end[index] + Sums::of(run.inserted) + Sums::of(run.narrow_growth)
                } else {
                    let undisturbed = [there[index], at_end[index]];
                    self.rest[index].bound(axes[index], so_far, growth, undisturbed, H::SETUPS)
                };
            }
            self.by_target[first + target].set::<H>(Values::whole(axes, run.makespan, totals));
        }
    }
}

/// Those of one target, as far as they have passed the machines.
#[derive(Clone, Copy)]
struct Neighbours<S: Simd, L: Lane, const LOOK_AHEAD: usize> {
    /// When the inserted job is done, and each that is run after it.
    inserted: Vector<S, L>,
    done: [Vector<S, L>; LOOK_AHEAD],
    makespan: Vector<S, L>,
    /// What the delays add to the later jobs' sums: in full, or as wide as a lane.
    growth: Totals<S, L>,
    narrow_growth: Vector<S, L>,
}

#[cfg(test)]
mod tests {
    use pfsp_core::Move;
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    use super::*;
    use crate::simd::shape::Plain;

    fn check<S: Simd, L: Lane>(simd: S, instance: &Instance) {
        let jobs: Vec<usize> = (0..instance.jobs()).collect();
        let mut block = Block::<S, L, Plain>::new(simd, instance);
        let mut bounds = Bounds::new(simd, instance);
        let mut exact = Exact::new(simd, instance.machines());
        block.begin(&jobs);
        for sources in jobs.chunks(lanes::<S, L>()) {
            block.load(&jobs, sources[0]..sources[0] + sources.len());
            for compute in
                [Bounds::compute, Bounds::sweep::<_, 1, 8, true>, Bounds::sweep::<_, 2, 5, true>]
            {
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
