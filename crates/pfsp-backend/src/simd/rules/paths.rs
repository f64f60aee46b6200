//! Tails and critical paths with lags and blocking, which give the same bounds as the fast path's:
//! the exact makespan, and for each [`Axis`] what the jobs' critical paths say that it grows at least.
//!
//! A machine is free when its job's work ends, or with blocking when that job starts on the next.
//! So a path leaves a job's start on machine k through its work, or to the machine before.

use fearless_simd::prelude::*;
use pfsp_core::Instance;
use pfsp_step::internal::{Line, Number, Stake};

use super::jobs::{Jobs, Tick};
use super::run::Run;
use super::times::Times;
use crate::simd::axis::{Axes, Axis, Rest};
use crate::simd::lane::{Lane, Sums, Vector, mask, row, rows, splat, zero};
use crate::simd::values::{Totals, Values};

pub(super) struct Paths<'a, S: Simd, L: Lane> {
    simd: S,
    axes: Axes,
    instance: &'a Instance,
    /// By machine: whether there is no room in front of it, so that the one before is blocked.
    blocks: Vec<bool>,
    /// Row t: when each machine is free before position t, and entry t: the objectives so far.
    heads: Vec<Times<S, L>>,
    values: Vec<Values<S, L>>,
    /// All that follows is about the jobs from this position on.
    position: usize,
    later: Vec<Later<S, L>>,
    /// The longest path that begins at one of those jobs' release dates.
    released: Times<S, L>,
    /// By axis.
    rest: [Rest<S, L>; 2],
    usual_delay: Vector<S, L>,
}

/// What hangs on the moment at which one machine is free.
#[derive(Clone, Copy)]
struct Later<S: Simd, L: Lane> {
    /// The longest path from there to the end.
    tail: Times<S, L>,
    /// By axis: the loads of the jobs whose critical path goes through there.
    loads: [Vector<S, L>; 2],
}

impl<'a, S: Simd, L: Lane> Paths<'a, S, L> {
    #[inline(never)]
    pub(super) fn new(simd: S, instance: &'a Instance) -> Self {
        let (line, none) = (instance.line(), zero::<S, L>(simd));
        let blocks = |machine| machine > 0 && line.machine(machine).places.is_some();
        Self {
            simd,
            axes: Axis::both(instance.objective_pair()),
            instance,
            blocks: (0..instance.machines()).map(blocks).collect(),
            heads: Vec::new(),
            values: Vec::new(),
            position: 0,
            later: vec![Later { tail: Times(none), loads: [none; 2] }; instance.machines()],
            released: Times(none),
            rest: [Rest::none(none); 2],
            usual_delay: splat(simd, L::saturating(instance.mean_time() as u64)),
        }
    }

    /// Takes `run` from before any job through the `rest`, and begins the tails at their end.
    pub(super) fn find_heads(
        &mut self,
        run: &mut Run<'_, S, L>,
        jobs: &Jobs<'_, L>,
        rest: &[Tick],
    ) {
        self.heads.clear();
        self.values.clear();
        for position in 0..=rest.len() {
            self.heads.extend_from_slice(run.state());
            self.values.push(run.values);
            run.ticks(jobs, &rest[position..rest.len().min(position + 1)]);
        }
        let none = zero::<S, L>(self.simd);
        self.later.fill(Later { tail: Times(none), loads: [none; 2] });
        (self.position, self.released) = (rest.len(), Times(none));
        self.rest = [Rest::none(self.usual_delay); 2];
    }

    #[inline(always)]
    pub(super) fn heads(&self, position: usize) -> (&[Times<S, L>], &Values<S, L>) {
        (row(&self.heads, position, self.instance.machines()), &self.values[position])
    }

    /// Extends the tails and the paths back to `position`, which is at most one job further.
    #[inline(never)]
    pub(super) fn reach_back(
        &mut self,
        position: usize,
        jobs: &Jobs<'_, L>,
        rest: &[Tick],
        sums: bool,
    ) {
        if position < self.position {
            self.position = position;
            self.simd.vectorize(
                #[inline(always)]
                || match self.has_loads(sums) {
                    [false, false] => self.prepend::<false, false>(jobs, rest[position]),
                    [false, true] => self.prepend::<false, true>(jobs, rest[position]),
                    _ => self.prepend::<true, true>(jobs, rest[position]),
                },
            );
        }
    }

    /// By axis. There are no set-ups, so no delay is negative.
    #[inline(always)]
    fn has_loads(&self, needs_sums: bool) -> [bool; 2] {
        self.axes.map(|axis| needs_sums && axis.has_loads(false))
    }

    /// ```text
    /// for each machine k, from the back:
    ///     from the start on k = time + max(lag + from the start on k + 1, the later jobs' tail of k)
    ///     if k blocks: or the later jobs' tail of k - 1
    ///     the paths that reach that start go on to the job before if it waited, else to k - 1
    /// ```
    #[inline(always)]
    #[allow(clippy::needless_range_loop, reason = "it indexes each axis")]
    fn prepend<const FIRST: bool, const SECOND: bool>(&mut self, jobs: &Jobs<'_, L>, tick: Tick) {
        let (simd, machines) = (self.simd, self.instance.machines());
        let (runs, none) = (mask::<S, L>(simd, tick.lanes), zero::<S, L>(simd));
        let [before, after] = rows(&self.heads, self.position, machines);
        let ([times, lags], terms) = (jobs.rows(tick.job), jobs.terms[tick.job].splat(simd));
        let (later, blocks) = (&mut self.later[..machines], &self.blocks[..machines]);
        let (times, lags) = (&times[..machines], &lags[..machines]);

        let end = after[machines - 1] + Times(L::spread(simd, lags[machines - 1]));
        let (axes, loaded) = (self.axes, usize::from(!FIRST)..1 + usize::from(SECOND));
        let mut along = [none; 2];
        for index in loaded.clone() {
            let stake = terms.stakes[index];
            let stake = Stake { weight: runs.select(stake.weight, none), ..stake };
            along[index] = self.rest[index].prepend(axes[index], end.0, &stake);
        }
        let (mut tail, mut is_blocked) = (Times(none), false);
        for machine in (0..machines).rev() {
            let own = later[machine];
            let lagged = tail + Times(L::spread(simd, lags[machine]));
            tail = lagged.later(own.tail) + Times(L::spread(simd, times[machine]));
            let mut through = along;
            if !is_blocked {
                for index in loaded.clone() {
                    through[index] = axes[index].join(through[index], own.loads[index]);
                }
            }
            is_blocked = blocks[machine];
            let arrival = if machine == 0 {
                Times(terms.release)
            } else if is_blocked {
                let blocked = later[machine - 1];
                tail = tail.later(blocked.tail);
                for index in loaded.clone() {
                    through[index] = axes[index].join(through[index], blocked.loads[index]);
                }
                after[machine - 1]
            } else {
                after[machine - 1] + Times(L::spread(simd, lags[machine - 1]))
            };
            later[machine].tail = Times(runs.select(tail.0, own.tail.0));
            let waited = before[machine].0.simd_ge(arrival.0);
            for index in loaded.clone() {
                let back = waited.select(through[index], none);
                (later[machine].loads[index], along[index]) =
                    (runs.select(back, own.loads[index]), through[index] - back);
            }
        }
        let released = runs.select((Times::<S, L>(terms.release) + tail).0, none);
        self.released = self.released.later(Times(released));
    }

    /// For sequences that have reached the position with the moved job too, and so have their
    /// machines `free` later than the heads say.
    #[inline(never)]
    pub(super) fn bound(
        &self,
        free: &[Times<S, L>],
        so_far: &Values<S, L>,
        sums: bool,
    ) -> Values<S, L> {
        self.simd.vectorize(
            #[inline(always)]
            || {
                let ((heads, there), has_loads) = (self.heads(self.position), self.has_loads(sums));
                let mut makespan = self.released.later(Times(so_far.makespan));
                for (&free, later) in free.iter().zip(&self.later) {
                    makespan = makespan.later(free + later.tail);
                }
                let (at_end, mut totals) = (&self.values[self.values.len() - 1], so_far.totals);
                for (index, (axis, rest)) in self.axes.into_iter().zip(&self.rest).enumerate() {
                    let mut growth = Totals::none(self.simd).0[index];
                    if has_loads[index] {
                        for ((&free, &head), later) in free.iter().zip(heads).zip(&self.later) {
                            let delay = Sums::of(free.minus(head).0);
                            growth = axis.grow(growth, later.loads[index], delay);
                        }
                    }
                    let undisturbed = [there.totals.0[index], at_end.totals.0[index]];
                    totals.0[index] = rest.bound(axis, totals.0[index], growth, undisturbed, false);
                }
                Values::whole(self.axes, makespan.0, totals)
            },
        )
    }
}
