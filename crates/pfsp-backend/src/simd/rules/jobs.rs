//! The jobs that all lanes run together.

use fearless_simd::prelude::*;
use pfsp_core::{Instance, LineView, Route};
use pfsp_step::Job;

use super::times::{Times, Which};
use crate::simd::axis::{Axes, Axis};
use crate::simd::lane::{Lane, mask, row, splat};
use crate::simd::values::Terms;
use crate::simd::width::most_overdue;

/// The instance's jobs, in the width of a lane.
pub(super) struct Jobs<'a, L> {
    pub(super) instance: &'a Instance,
    line: LineView<'a>,
    pub(super) machines: usize,
    times: Vec<L>,
    /// One row of zeros if there are no lags.
    lags: Vec<L>,
    pub(super) terms: Vec<Terms<L>>,
    pub(super) axes: Axes,
    /// A makespan of this or more may have made some value too large for the lanes.
    pub(super) too_long: L,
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
            too_long: L::wrapping(L::MAX.into().saturating_sub(most_overdue(instance))),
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
