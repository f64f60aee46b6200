//! A vector of sequences, evaluated up to some position by the shared step.

use fearless_simd::prelude::*;
use pfsp_core::LineView;
use pfsp_step::{Finished, Job, Line, Number, Part, Slices, State, rule, step};

use super::jobs::Jobs;
use super::moved::Moved;
use super::times::Times;
use crate::simd::axis::Axes;
use crate::simd::lane::{Lane, Vector, mask, splat, zero};
use crate::simd::values::{Terms, Values};

const TICKS_IN_A_PASS: usize = 4;

/// A job that some lanes run, while the others have a blank.
#[derive(Clone, Copy)]
pub(super) struct Tick {
    pub(super) job: usize,
    pub(super) lanes: u64,
}

/// It is compiled for the step's `RULES`.
#[derive(Clone)]
pub(super) struct Run<'a, S: Simd, L: Lane, const RULES: u8> {
    simd: S,
    line: LineView<'a>,
    axes: Axes,
    state: Vec<Times<S, L>>,
    /// Those of the jobs so far.
    pub(super) values: Values<S, L>,
}

impl<'a, S: Simd, L: Lane, const RULES: u8> Run<'a, S, L, RULES> {
    /// Before any job.
    pub(super) fn new(simd: S, line: LineView<'a>, axes: Axes) -> Self {
        let each = |time: u64| Times(splat(simd, L::saturating(time)));
        let mut state: Vec<_> = line.first_state().into_iter().map(each).collect();
        state.resize(line.layout().roomy(line.machines()).size(), each(0));
        Self { simd, line, axes, state, values: Values::none(simd) }
    }

    /// The part of the state that bears on later jobs.
    #[inline(always)]
    pub(super) fn state(&self) -> &[Times<S, L>] {
        &self.state[..self.line.layout().lasting()]
    }

    #[inline(always)]
    pub(super) fn restore(&mut self, state: &[Times<S, L>], values: &Values<S, L>) {
        self.state[..state.len()].copy_from_slice(state);
        self.values = *values;
    }

    /// The values of whole sequences, and whether a makespan has reached what is `too_long` for the lanes.
    #[inline(always)]
    pub(super) fn finish(&self, too_long: L) -> (Values<S, L>, bool) {
        self.simd.vectorize(
            #[inline(always)]
            || {
                let Values { makespan, totals } = self.values;
                (Values::whole(self.axes, makespan, totals), makespan.simd_ge(too_long).any_true())
            },
        )
    }

    #[inline(never)]
    pub(super) fn ticks(&mut self, jobs: &Jobs<'_, L>, ticks: &[Tick]) {
        self.simd.vectorize(
            #[inline(always)]
            || {
                let (simd, line, axes) = (self.simd, self.line, self.axes);
                // Once this is known, the jobs' rows need no checks either.
                assert!(jobs.machines == line.machines());
                let mut values = self.values;
                let (passes, ticks) = if RULES == 0 { ticks.as_chunks() } else { (&[][..], ticks) };
                for pass in passes {
                    let ends = Self::pass(simd, jobs, pass, &mut self.state[..jobs.machines]);
                    for (tick, end) in pass.iter().zip(ends) {
                        let done = Finished { end, setup: zero::<S, L>(simd) };
                        Self::count(&mut values, axes, done, &jobs.terms[tick.job].splat(simd));
                    }
                }
                let mut state =
                    line.layout().roomy(line.machines()).slices::<RULES, _>(&mut self.state);
                for tick in ticks {
                    let mut job = jobs.shared(simd, tick.job, tick.lanes);
                    if RULES == rule::SETUPS {
                        let last = state.get(Part::Last, 0);
                        job.look_up_setups(jobs.instance.setups(), tick.job, last);
                    }
                    let done = Self::place(&line, &job, &mut state);
                    Self::count(&mut values, axes, done, &jobs.terms[tick.job].splat(simd));
                }
                self.values = values;
            },
        );
    }

    /// Returns when each lane's job ends.
    #[inline(never)]
    pub(super) fn insert(&mut self, moved: &Moved<'_, S, L>) -> Vector<S, L> {
        self.simd.vectorize(
            #[inline(always)]
            || {
                let line = self.line;
                let mut state =
                    line.layout().roomy(line.machines()).slices::<RULES, _>(&mut self.state);
                let done = Self::place(&line, moved, &mut state);
                Self::count(&mut self.values, self.axes, done, &moved.terms);
                done.end
            },
        )
    }

    /// The fast path, with neither rules nor set-ups: several jobs in one pass over the machines. A blank is
    /// a job without times. It makes no machine free later than the one before it, so it delays nothing.
    #[inline(always)]
    fn pass(
        simd: S,
        jobs: &Jobs<'_, L>,
        ticks: &[Tick; TICKS_IN_A_PASS],
        free: &mut [Times<S, L>],
    ) -> [Vector<S, L>; TICKS_IN_A_PASS] {
        let none = zero::<S, L>(simd);
        let mut times = [&[][..]; TICKS_IN_A_PASS];
        let mut runs = [mask::<S, L>(simd, 0); TICKS_IN_A_PASS];
        let mut ends = [none; TICKS_IN_A_PASS];
        for (index, tick) in ticks.iter().enumerate() {
            times[index] = &jobs.rows(tick.job)[0][..free.len()];
            runs[index] = mask::<S, L>(simd, tick.lanes);
            ends[index] = runs[index].select(splat(simd, jobs.terms[tick.job].release), none);
        }
        for (machine, free) in free.iter_mut().enumerate() {
            for index in 0..TICKS_IN_A_PASS {
                let time = runs[index].select(L::spread(simd, times[index][machine]), none);
                *free = free.later(Times(ends[index])) + Times(time);
                ends[index] = free.0;
            }
        }
        for (end, runs) in ends.iter_mut().zip(runs) {
            *end = runs.select(*end, none);
        }
        ends
    }

    /// A blank ends at 0.
    #[inline(always)]
    fn place(
        line: &LineView<'_>,
        job: &impl Job<Times<S, L>>,
        state: &mut Slices<'_, Times<S, L>>,
    ) -> Finished<Vector<S, L>> {
        let Finished { end, setup } = step::<RULES, _>(line, job, state);
        let none = end.constant(0);
        Finished {
            end: Times::select(job.runs(), end, none).0,
            setup: Times::select(job.runs(), setup, none).0,
        }
    }

    #[inline(always)]
    fn count(
        values: &mut Values<S, L>,
        axes: Axes,
        job: Finished<Vector<S, L>>,
        terms: &Terms<Vector<S, L>>,
    ) {
        values.makespan = values.makespan.max(job.end);
        values.totals.add(axes, job.end, &Terms { setup: job.setup, ..*terms });
    }
}
