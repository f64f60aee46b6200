//! The jobs that the lanes run: one for all, or each its own.

use fearless_simd::prelude::*;
use pfsp_core::{Instance, LineView, Route};
use pfsp_step::{Job, Number};

use super::times::{Times, Which};
use crate::simd::axis::{Axes, Axis};
use crate::simd::lane::{Lane, Vector, mask, row, splat, zero};
use crate::simd::values::Terms;

/// The instance's jobs, in the width of a lane.
pub(super) struct Jobs<'a, L> {
    instance: &'a Instance,
    line: LineView<'a>,
    pub(super) machines: usize,
    times: Vec<L>,
    /// One row of zeros if there are no lags.
    lags: Vec<L>,
    pub(super) terms: Vec<Terms<L>>,
    pub(super) axes: Axes,
}

impl<'a, L: Lane> Jobs<'a, L> {
    pub(super) fn new(instance: &'a Instance) -> Self {
        let narrow = |&time: &u32| L::saturating(time.into());
        let lags = instance.lags().map(|lags| lags.iter().map(narrow).collect());
        Self {
            instance,
            line: instance.line(),
            machines: instance.machines(),
            times: instance.times().iter().map(narrow).collect(),
            lags: lags.unwrap_or_else(|| vec![L::default(); instance.machines()]),
            terms: (0..instance.jobs()).map(|job| Terms::of(instance, job)).collect(),
            axes: Axis::both(instance.objective_pair()),
        }
    }

    /// A job's times and lags.
    #[inline(always)]
    pub(super) fn rows(&self, job: usize) -> [&[L]; 2] {
        let with_lags = if self.lags.len() == self.machines { 0 } else { job };
        [row(&self.times, job, self.machines), row(&self.lags, with_lags, self.machines)]
    }

    #[inline(always)]
    pub(super) fn shared<S: Simd>(&self, simd: S, job: usize, lanes: u64) -> Shared<'_, S, L> {
        let [times, lags] = self.rows(job);
        let (runs, route) = (Which(mask::<S, L>(simd, lanes)), self.line.route(job));
        Shared { simd, runs, route, times, lags }
    }
}

/// The paper's lock step: the same job in some lanes, and a blank in the others.
pub(super) struct Shared<'a, S: Simd, L: Lane> {
    simd: S,
    runs: Which<S, L>,
    route: Route<'a>,
    times: &'a [L],
    lags: &'a [L],
}

impl<S: Simd, L: Lane> Shared<'_, S, L> {
    #[inline(always)]
    fn each(&self, value: u64) -> Times<S, L> {
        Times(splat(self.simd, L::saturating(value)))
    }
}

impl<S: Simd, L: Lane> Job<Times<S, L>> for Shared<'_, S, L> {
    #[inline(always)]
    fn runs(&self) -> Which<S, L> {
        self.runs
    }

    #[inline(always)]
    fn may_visit(&self, machine: usize) -> bool {
        self.route.may_visit(machine)
    }

    #[inline(always)]
    fn visits(&self, _: usize) -> Which<S, L> {
        self.runs
    }

    #[inline(always)]
    fn first_machine(&self) -> Times<S, L> {
        self.each(self.route.first_machine())
    }

    #[inline(always)]
    fn release(&self) -> Times<S, L> {
        self.each(self.route.release())
    }

    #[inline(always)]
    fn time(&self, machine: usize) -> Times<S, L> {
        Times(splat(self.simd, self.times[machine]))
    }

    #[inline(always)]
    fn lag(&self, machine: usize) -> Times<S, L> {
        Times(splat(self.simd, self.lags[machine]))
    }

    #[inline(always)]
    fn trace(&self) -> Times<S, L> {
        self.each(self.route.trace())
    }

    #[inline(always)]
    fn setup(&self, machine: usize, last: Times<S, L>) -> Times<S, L> {
        last.map_alike(self.runs, |trace| self.route.setup(machine, trace))
    }
}

/// In each lane, the job that it moves.
pub(super) struct Moved<'a, S: Simd, L: Lane> {
    routes: Vec<Route<'a>>,
    runs: Which<S, L>,
    /// By machine.
    operations: Vec<Operation<S, L>>,
    first_machine: Times<S, L>,
    trace: Times<S, L>,
    pub(super) terms: Terms<Vector<S, L>>,
}

#[derive(Clone, Copy)]
struct Operation<S: Simd, L: Lane> {
    visits: Which<S, L>,
    time: Times<S, L>,
    lag: Times<S, L>,
}

impl<'a, S: Simd, L: Lane> Moved<'a, S, L> {
    pub(super) fn new(simd: S, all: &Jobs<'a, L>) -> Self {
        let (none, nowhere) = (Times(zero::<S, L>(simd)), Which(mask::<S, L>(simd, 0)));
        Self {
            routes: Vec::new(),
            runs: nowhere,
            operations: vec![Operation { visits: nowhere, time: none, lag: none }; all.machines],
            first_machine: none,
            trace: none,
            terms: all.terms[0].splat(simd),
        }
    }

    /// Lanes past the last of the `jobs` have a blank.
    pub(super) fn load(&mut self, simd: S, all: &Jobs<'a, L>, jobs: &[usize]) {
        self.routes.clear();
        for (lane, &job) in jobs.iter().enumerate() {
            let (route, [times, lags]) = (all.line.route(job), all.rows(job));
            for (operation, (&time, &lag)) in self.operations.iter_mut().zip(times.iter().zip(lags))
            {
                (operation.time.0[lane], operation.lag.0[lane]) = (time, lag);
            }
            self.first_machine.0[lane] = L::saturating(route.first_machine());
            self.trace.0[lane] = L::saturating(route.trace());
            self.terms.set_lane::<S, L>(all.axes, lane, &all.terms[job]);
            self.routes.push(route);
        }
        self.runs = Which(mask::<S, L>(simd, (1 << jobs.len()) - 1));
        if all.instance.skips().is_some() {
            for (machine, operation) in self.operations.iter_mut().enumerate() {
                let visits = self.routes.iter().map(|route| u64::from(route.may_visit(machine)));
                operation.visits =
                    Which(mask::<S, L>(simd, visits.rfold(0, |all, it| all << 1 | it)));
            }
        }
    }
}

impl<S: Simd, L: Lane> Job<Times<S, L>> for Moved<'_, S, L> {
    #[inline(always)]
    fn runs(&self) -> Which<S, L> {
        self.runs
    }

    #[inline(always)]
    fn may_visit(&self, _: usize) -> bool {
        true
    }

    #[inline(always)]
    fn visits(&self, machine: usize) -> Which<S, L> {
        self.operations[machine].visits
    }

    #[inline(always)]
    fn first_machine(&self) -> Times<S, L> {
        self.first_machine
    }

    #[inline(always)]
    fn release(&self) -> Times<S, L> {
        Times(self.terms.release)
    }

    #[inline(always)]
    fn time(&self, machine: usize) -> Times<S, L> {
        self.operations[machine].time
    }

    #[inline(always)]
    fn lag(&self, machine: usize) -> Times<S, L> {
        self.operations[machine].lag
    }

    #[inline(always)]
    fn trace(&self) -> Times<S, L> {
        self.trace
    }

    #[inline(always)]
    fn setup(&self, machine: usize, last: Times<S, L>) -> Times<S, L> {
        let mut setups = last.constant(0);
        for (lane, route) in self.routes.iter().enumerate() {
            setups.0[lane] = L::saturating(route.setup(machine, last.0[lane].into()));
        }
        setups
    }
}
