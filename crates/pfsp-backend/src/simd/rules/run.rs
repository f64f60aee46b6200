//! A vector of sequences, evaluated up to some position by the shared step.

use fearless_simd::prelude::*;
use pfsp_core::internal::LineView;
use pfsp_step::compiled_for;
use pfsp_step::internal::{
    Finished, Job, Line, List, Near, Number, State, WithWindows, rule, step,
};

use super::jobs::{Jobs, TICKS_IN_A_PASS, Tick};
use super::moved::Moved;
use super::pauses;
use super::times::Times;
use crate::simd::axis::{Axes, Axis};
use crate::simd::lane::{Lane, Vector, mask, row, splat, zero};
use crate::simd::level::is_rare;
use crate::simd::shape::{AnyPair, Plain, Released, Shape};
use crate::simd::values::{Terms, Values};

const DEFAULT: Axes = [Axis::Makespan, Axis::Ends];

type Any = Released<AnyPair>;
type Insert<S, L> = fn(&mut Run<'_, S, L>, &Moved<'_, S, L>) -> Vector<S, L>;

/// The step, compiled for one set of rules. All around it is compiled once for all sets.
#[derive(Clone, Copy)]
pub(super) struct Compiled<S: Simd, L: Lane> {
    pub(super) rules: u16,
    ticks: fn(&mut Run<'_, S, L>, &Jobs<'_, L>, &[Tick]),
    insert: Insert<S, L>,
}

impl<S: Simd, L: Lane> Compiled<S, L> {
    /// For the moves of a line with these rules.
    pub(super) fn for_moves(rules: u16) -> Self {
        if const { is_rare::<S, L>() } {
            return Self::of::<{ rule::ALL }>();
        }
        compiled_for!(rules, RULES => Self::of::<RULES>())
    }

    /// Whole orders take the step on shops without rules too, so they get two more sets.
    pub(super) fn for_orders(rules: u16) -> Self {
        if const { !is_rare::<S, L>() } {
            match rules {
                0 => return Self::of::<0>(),
                rule::SETUPS => return Self::of::<{ rule::SETUPS }>(),
                _ => {}
            }
        }
        Self::for_moves(rules)
    }

    fn of<const RULES: u16>() -> Self {
        Self {
            rules: RULES,
            ticks: |run, jobs, ticks| run.ticks_under::<RULES>(jobs, ticks),
            insert: |run, moved| run.insert_under::<RULES>(moved),
        }
    }
}

#[derive(Clone)]
pub(super) struct Run<'a, S: Simd, L: Lane> {
    simd: S,
    step: Compiled<S, L>,
    line: LineView<'a>,
    axes: Axes,
    state: Vec<Times<S, L>>,
    windows: Vec<Near<Times<S, L>>>,
    /// Those of the jobs so far.
    pub(super) values: Values<S, L>,
}

impl<'a, S: Simd, L: Lane> Run<'a, S, L> {
    /// Before any job.
    pub(super) fn new(simd: S, step: Compiled<S, L>, line: LineView<'a>, axes: Axes) -> Self {
        let each = |time: u64| Times(splat(simd, L::saturating(time)));
        let mut state: Vec<_> = line.first_state().into_iter().map(each).collect();
        state.resize(line.layout().roomy(line.machines()).size(), each(0));
        let windows = vec![Near::none(each(0)); line.layout().windows()];
        Self { simd, step, line, axes, state, windows, values: Values::none(simd) }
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

    #[inline(always)]
    pub(super) fn ticks(&mut self, jobs: &Jobs<'_, L>, ticks: &[Tick]) {
        (self.step.ticks)(self, jobs, ticks);
    }

    /// Returns when each lane's job ends.
    #[inline(always)]
    pub(super) fn insert(&mut self, moved: &Moved<'_, S, L>) -> Vector<S, L> {
        (self.step.insert)(self, moved)
    }

    #[inline(never)]
    fn ticks_under<const RULES: u16>(&mut self, jobs: &Jobs<'_, L>, ticks: &[Tick]) {
        self.simd.vectorize(
            #[inline(always)]
            || {
                let (simd, line, axes) = (self.simd, self.line, self.axes);
                // Once this is known, the jobs' rows need no checks either.
                assert!(jobs.machines == line.machines());
                let mut values = self.values;
                let mut ticks = ticks;
                if const { RULES == 0 || RULES == rule::PAUSES } {
                    let passes;
                    (passes, ticks) = ticks.as_chunks();
                    for pass in passes {
                        let free = &mut self.state[..jobs.machines];
                        let ends = if const { RULES == rule::PAUSES } {
                            pauses::pass(simd, line, jobs, pass, free, &mut self.windows)
                        } else if pass.iter().all(|tick| tick.lanes == !0) {
                            Self::pass::<false>(simd, jobs, pass, free)
                        } else {
                            Self::pass::<true>(simd, jobs, pass, free)
                        };
                        // With constant axes, the default pair takes two additions and no branch.
                        match axes {
                            DEFAULT => {
                                Self::count_pass::<Plain>(simd, &mut values, axes, jobs, pass, ends)
                            }
                            _ => Self::count_pass::<Any>(simd, &mut values, axes, jobs, pass, ends),
                        }
                    }
                }
                let state =
                    line.layout().roomy(line.machines()).slices::<RULES, _>(&mut self.state);
                let mut state = WithWindows(state, &mut self.windows);
                for tick in ticks {
                    let mut job = jobs.shared(simd, tick.job, tick.lanes);
                    if const { RULES == rule::SETUPS } {
                        let last = state.get(List::Last, 0);
                        job.look_up_setups(jobs.instance.setups(), tick.job, last);
                    }
                    let done = Self::place::<RULES>(&line, &job, &mut state);
                    Self::count::<Any>(&mut values, axes, done, &jobs.terms[tick.job].splat(simd));
                }
                self.values = values;
            },
        );
    }

    #[inline(never)]
    fn insert_under<const RULES: u16>(&mut self, moved: &Moved<'_, S, L>) -> Vector<S, L> {
        self.simd.vectorize(
            #[inline(always)]
            || {
                let line = self.line;
                let state =
                    line.layout().roomy(line.machines()).slices::<RULES, _>(&mut self.state);
                let mut state = WithWindows(state, &mut self.windows);
                let done = Self::place::<RULES>(&line, moved, &mut state);
                Self::count::<Any>(&mut self.values, self.axes, done, &moved.terms);
                done.end
            },
        )
    }

    /// The fast path, with neither rules nor set-ups: several jobs in one pass over the machines. A blank is
    /// a job without times. It makes no machine free later than the one before it, so it delays nothing.
    #[inline(always)]
    fn pass<const HAS_BLANKS: bool>(
        simd: S,
        jobs: &Jobs<'_, L>,
        ticks: &[Tick; TICKS_IN_A_PASS],
        free: &mut [Times<S, L>],
    ) -> [Vector<S, L>; TICKS_IN_A_PASS] {
        let (none, machines) = (zero::<S, L>(simd), free.len());
        let mut times = [&[][..]; TICKS_IN_A_PASS];
        let mut runs = [mask::<S, L>(simd, 0); TICKS_IN_A_PASS];
        let mut ends = [none; TICKS_IN_A_PASS];
        for (index, tick) in ticks.iter().enumerate() {
            times[index] = row(&jobs.times, tick.job, machines);
            runs[index] = mask::<S, L>(simd, if HAS_BLANKS { tick.lanes } else { !0 });
            ends[index] = runs[index].select(splat(simd, jobs.terms[tick.job].release), none);
        }
        for machine in 0..machines {
            let mut ready = free[machine];
            for index in 0..TICKS_IN_A_PASS {
                let time = runs[index].select(L::spread(simd, times[index][machine]), none);
                ready = ready.later(Times(ends[index])) + Times(time);
                ends[index] = ready.0;
            }
            free[machine] = ready;
        }
        for (end, runs) in ends.iter_mut().zip(runs) {
            *end = runs.select(*end, none);
        }
        ends
    }

    #[inline(always)]
    fn count_pass<H: Shape>(
        simd: S,
        values: &mut Values<S, L>,
        axes: Axes,
        jobs: &Jobs<'_, L>,
        ticks: &[Tick; TICKS_IN_A_PASS],
        ends: [Vector<S, L>; TICKS_IN_A_PASS],
    ) {
        for (tick, end) in ticks.iter().zip(ends) {
            let done = Finished { end, setup: zero::<S, L>(simd) };
            Self::count::<H>(values, axes, done, &jobs.terms[tick.job].splat(simd));
        }
    }

    /// A blank ends at 0.
    #[inline(always)]
    fn place<const RULES: u16>(
        line: &LineView<'_>,
        job: &impl Job<Times<S, L>>,
        state: &mut impl State<Times<S, L>>,
    ) -> Finished<Vector<S, L>> {
        let Finished { end, setup } = step::<RULES, _>(line, job, state);
        let none = end.constant(0);
        Finished {
            end: Times::select(job.runs(), end, none).0,
            setup: Times::select(job.runs(), setup, none).0,
        }
    }

    #[inline(always)]
    fn count<H: Shape>(
        values: &mut Values<S, L>,
        axes: Axes,
        job: Finished<Vector<S, L>>,
        terms: &Terms<Vector<S, L>>,
    ) {
        values.makespan = values.makespan.max(job.end);
        values.totals.add::<H>(axes, job.end, &Terms { setup: job.setup, ..*terms });
    }
}
