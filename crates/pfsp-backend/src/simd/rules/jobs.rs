//! The jobs that all lanes run together.

use fearless_simd::prelude::*;
use pfsp_core::internal::Route;
use pfsp_core::{Instance, Order, SetupTable};
use pfsp_step::internal::{Job, Number};

use super::times::{Times, Which};
use crate::simd::axis::{Axes, Axis};
use crate::simd::lane::{Lane, lanes, mask, row, splat, words};
use crate::simd::values::Terms;
use crate::simd::width::most_overdue;

pub(super) const TICKS_IN_A_PASS: usize = 4;

/// A job that some lanes run, while the others have a blank.
#[derive(Clone, Copy)]
pub(super) struct Tick {
    pub(super) job: usize,
    pub(super) lanes: u64,
}

/// The instance's jobs, in the width of a lane.
pub(super) struct Jobs<'a, L: Lane> {
    pub(super) instance: &'a Instance,
    routes: Vec<Route<'a>>,
    pub(super) machines: usize,
    pub(super) times: Vec<L::Word>,
    /// One row of zeros if there are no lags.
    lags: Vec<L::Word>,
    pub(super) terms: Vec<Terms<L>>,
    pub(super) axes: Axes,
    /// A makespan of this or more may have made some value too large for the lanes.
    pub(super) too_long: L,
    pub(super) has_few_windows: bool,
}

impl<'a, L: Lane> Jobs<'a, L> {
    #[inline(never)]
    pub(super) fn new(instance: &'a Instance) -> Self {
        let line = instance.line();
        Self {
            instance,
            routes: (0..instance.jobs()).map(|job| line.route(job)).collect(),
            machines: instance.machines(),
            times: words::<L>(instance.times()),
            lags: instance
                .lags()
                .map_or_else(|| vec![L::default().word(); instance.machines()], words::<L>),
            terms: Terms::all(instance),
            has_few_windows: has_few_windows(instance),
            axes: Axis::both(instance.objective_pair()),
            too_long: L::wrapping(L::MAX.into().saturating_sub(most_overdue(instance))),
        }
    }

    /// A job's times and lags.
    #[inline(always)]
    pub(super) fn rows(&self, job: usize) -> [&[L::Word]; 2] {
        let with_lags = if self.lags.len() == self.machines { 0 } else { job };
        [row(&self.times, job, self.machines), row(&self.lags, with_lags, self.machines)]
    }

    #[inline(always)]
    pub(super) fn shared<S: Simd>(&self, simd: S, job: usize, lanes: u64) -> Shared<'_, S, L> {
        let [times, lags] = self.rows(job);
        let (runs, route) = (Which(mask::<S, L>(simd, lanes)), &self.routes[job]);
        let arrival = Times(splat(simd, self.terms[job].release));
        Shared { simd, runs, route, times, lags, setups: None, arrival }
    }
}

/// The paper's lock step: the same job in some lanes, and a blank in the others.
#[derive(Clone, Copy)]
pub(super) struct Shared<'a, S: Simd, L: Lane> {
    simd: S,
    runs: Which<S, L>,
    route: &'a Route<'a>,
    times: &'a [L::Word],
    lags: &'a [L::Word],
    /// The two parts of its set-ups, if all lanes have the same.
    setups: Option<[&'a [u32]; 2]>,
    /// When it comes to the machines that the step takes it through next.
    pub(super) arrival: Times<S, L>,
}

impl<'a, S: Simd, L: Lane> Shared<'a, S, L> {
    /// For a line on which every machine has had this `last` job.
    #[inline(always)]
    pub(super) fn look_up_setups(&mut self, table: &'a SetupTable, job: usize, last: Times<S, L>) {
        let running = self.runs.0.to_bitmask();
        let trace: u64 = last.0[running.trailing_zeros() as usize % lanes::<S, L>()].into();
        if running & !last.is(self.each(trace)).0.to_bitmask() == 0 {
            self.setups = Some(table.parts_after_family((trace as usize).checked_sub(1), job));
        }
    }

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
        self.arrival
    }

    #[inline(always)]
    fn time(&self, machine: usize) -> Times<S, L> {
        Times(L::spread(self.simd, self.times[machine]))
    }

    #[inline(always)]
    fn time_on(&self, machine: usize, station: usize) -> Times<S, L> {
        self.each(self.route.time_on(machine, station))
    }

    #[inline(always)]
    fn lag(&self, machine: usize) -> Times<S, L> {
        Times(L::spread(self.simd, self.lags[machine]))
    }

    #[inline(always)]
    fn trace(&self) -> Times<S, L> {
        self.each(self.route.trace())
    }

    #[inline(always)]
    fn setup(&self, machine: usize, last: Times<S, L>) -> Times<S, L> {
        let at = |part: &[u32]| part.get(machine).map_or(0, |&time| u64::from(time));
        match self.setups {
            Some([of_family, own]) => self.each(at(of_family) + at(own)),
            None => last.map_alike(self.runs, |trace| self.route.setup(machine, trace)),
        }
    }
}

/// Whether most passes meet no window on a machine.
fn has_few_windows(instance: &Instance) -> bool {
    const OPERATIONS_TO_A_WINDOW: usize = 16;
    if instance.first_window().is_none() {
        return true;
    }
    let end = instance.evaluate(&Order::identity(instance.jobs())).unwrap_or_default().makespan;
    let reached = |machine| instance.downtime(machine).partition_point(|own| own.start < end);
    let windows: usize = (0..instance.machines()).map(reached).sum();
    windows * OPERATIONS_TO_A_WINDOW < instance.times().len()
}
