//! Tails and critical paths with lags and blocking, which give the same bounds as the fast path's:
//! the exact makespan, and for each sum what the jobs' critical paths say that it grows at least.
//!
//! A machine is free when its job's work ends, or with blocking when that job starts on the next.
//! So a path leaves a job's start on machine k through its work, or to the machine before.

use fearless_simd::prelude::*;
use pfsp_core::{Instance, Objective, ObjectivePair};
use pfsp_step::{Line, Number};

use super::jobs::Jobs;
use super::run::{Run, Tick};
use super::times::Times;
use crate::simd::lane::{Lane, Sums, Vector, mask, row, rows, splat, zero};
use crate::simd::shape::Values;

pub(super) struct Paths<'a, S: Simd, L: Lane> {
    simd: S,
    pair: ObjectivePair,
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
    /// The weighted sum of end less due date, over those of the jobs that count as late.
    lateness: Sums<S, L>,
    /// A job counts as late if this delay makes it so. Any choice gives a bound.
    usual_delay: Times<S, L>,
}

/// What hangs on the moment at which one machine is free.
#[derive(Clone, Copy)]
struct Later<S: Simd, L: Lane> {
    /// The longest path from there to the end.
    tail: Times<S, L>,
    /// How many jobs have a critical path through there, and the weight of those that count as late.
    paths: [Vector<S, L>; 2],
}

impl<'a, S: Simd, L: Lane> Paths<'a, S, L> {
    pub(super) fn new(simd: S, instance: &'a Instance) -> Self {
        let (line, none) = (instance.line(), zero::<S, L>(simd));
        let blocks = |machine| machine > 0 && line.machine(machine).places.is_some();
        Self {
            simd,
            pair: instance.objective_pair(),
            instance,
            blocks: (0..instance.machines()).map(blocks).collect(),
            heads: Vec::new(),
            values: Vec::new(),
            position: 0,
            later: vec![Later { tail: Times(none), paths: [none; 2] }; instance.machines()],
            released: Times(none),
            lateness: Sums::of(none),
            usual_delay: Times(splat(simd, L::saturating(instance.mean_time() as u64))),
        }
    }

    /// Takes `run` from before any job through the `rest`, and begins the tails at their end.
    pub(super) fn find_heads<const RULES: u8>(
        &mut self,
        run: &mut Run<'_, S, L, RULES>,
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
        self.later.fill(Later { tail: Times(none), paths: [none; 2] });
        (self.position, self.released, self.lateness) = (rest.len(), Times(none), Sums::of(none));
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
                || match self.sums(sums) {
                    [false, false] => self.prepend::<false, false>(jobs, rest[position]),
                    [true, false] => self.prepend::<true, false>(jobs, rest[position]),
                    _ => self.prepend::<true, true>(jobs, rest[position]),
                },
            );
        }
    }

    /// Whether the flow time is wanted, and whether a tardiness is.
    #[inline(always)]
    fn sums(&self, needs_sums: bool) -> [bool; 2] {
        let has_flowtime = self.pair.both().contains(&Objective::Flowtime);
        [needs_sums && has_flowtime, needs_sums && self.pair.second().needs_due_dates()]
    }

    /// ```text
    /// for each machine k, from the back:
    ///     from the start on k = time + max(lag + from the start on k + 1, the later jobs' tail of k)
    ///     if k blocks: or the later jobs' tail of k - 1
    ///     the paths that reach that start go on to the job before if it waited, else to k - 1
    /// ```
    #[inline(always)]
    fn prepend<const PATHS: bool, const LATE: bool>(&mut self, jobs: &Jobs<'_, L>, tick: Tick) {
        let (simd, machines) = (self.simd, self.instance.machines());
        let (runs, none) = (mask::<S, L>(simd, tick.lanes), zero::<S, L>(simd));
        let [before, after] = rows(&self.heads, self.position, machines);
        let ([times, lags], terms) = (jobs.rows(tick.job), jobs.terms[tick.job].splat(simd));
        let (later, blocks) = (&mut self.later[..machines], &self.blocks[..machines]);
        let (times, lags) = (&times[..machines], &lags[..machines]);

        let end = after[machines - 1] + Times(splat(simd, lags[machines - 1]));
        let is_late = (end + self.usual_delay).0.simd_gt(terms.due) & runs;
        let mut along = [splat(simd, L::from(true)), is_late.select(terms.weight, none)];
        if LATE {
            self.lateness = self.lateness + (Sums::of(end.0) - Sums::of(terms.due)).times(along[1]);
        }
        let (mut tail, mut is_blocked) = (Times(none), false);
        for machine in (0..machines).rev() {
            let own = later[machine];
            let lagged = tail + Times(splat(simd, lags[machine]));
            tail = lagged.later(own.tail) + Times(splat(simd, times[machine]));
            let mut through = along;
            if !is_blocked {
                through = [through[0] + own.paths[0], through[1] + own.paths[1]];
            }
            is_blocked = blocks[machine];
            let arrival = if machine == 0 {
                Times(terms.release)
            } else if is_blocked {
                let blocked = later[machine - 1];
                tail = tail.later(blocked.tail);
                through = [through[0] + blocked.paths[0], through[1] + blocked.paths[1]];
                after[machine - 1]
            } else {
                after[machine - 1] + Times(splat(simd, lags[machine - 1]))
            };
            later[machine].tail = Times(runs.select(tail.0, own.tail.0));
            let waited = before[machine].0.simd_ge(arrival.0);
            for sum in 0..usize::from(PATHS) + usize::from(LATE) {
                let back = waited.select(through[sum], none);
                (later[machine].paths[sum], along[sum]) =
                    (runs.select(back, own.paths[sum]), through[sum] - back);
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
                let ((heads, undisturbed), [flowtime, tardiness]) =
                    (self.heads(self.position), self.sums(sums));
                let (mut makespan, none) =
                    (self.released.later(Times(so_far.makespan)), Values::none(self.simd));
                let mut growth = none.totals;
                for ((&free, &head), later) in free.iter().zip(heads).zip(&self.later) {
                    makespan = makespan.later(free + later.tail);
                    let delay = Sums::of(free.minus(head).0);
                    if flowtime {
                        growth.ends = growth.ends + delay.times(later.paths[0]);
                    }
                    if tardiness {
                        growth.tardiness = growth.tardiness + delay.times(later.paths[1]);
                    }
                }
                let (all, mut totals) =
                    (self.values[self.values.len() - 1].totals.ends, so_far.totals);
                totals.ends = totals.ends + all - undisturbed.totals.ends + growth.ends;
                totals.tardiness =
                    totals.tardiness + (self.lateness + growth.tardiness).at_least_zero();
                Values { makespan: makespan.0, totals }.of_pair(self.pair)
            },
        )
    }
}
