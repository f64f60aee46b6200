//! A line as the shared step reads it, in a unit so coarse that a good schedule fits in 16 bits.
//! Rounding can only misguide a search, since its orders are evaluated exactly afterwards.

use std::ops::Range;

use fearless_simd::prelude::*;
use pfsp_core::internal::{LineView, Route};
use pfsp_core::{Instance, Order};
use pfsp_step::compiled_for;
use pfsp_step::internal::{Finished, Job, Layout, Line, List, Machine, Number, Windows, step};

use super::score::Scorer;
use super::vectors::{Times, Which};

/// The listed order's makespan is at most this many units, which leaves room for worse ones.
const HORIZON: u64 = 56_000;

pub(super) struct Coarse<'a> {
    pub(super) instance: &'a Instance,
    pub(super) scorer: Scorer,
    /// The ticks in a unit.
    pub(super) unit: f32,
    line: LineView<'a>,
    machines: Vec<Machine>,
    /// By machine: when all of it is down, and then when each of any unlike stations is.
    downtime: Vec<Vec<Vec<Range<u64>>>>,
    /// By job and machine. Without lags, those are one row of zeros.
    times: Vec<u16>,
    lags: Vec<u16>,
    /// The state before any job.
    pub(super) first_state: Vec<u32>,
}

impl<'a> Coarse<'a> {
    pub(super) fn new(instance: &'a Instance) -> Self {
        let (line, machines) = (instance.line(), 0..instance.machines());
        let listed = instance.evaluate(&Order::identity(instance.jobs())).unwrap_or_default();
        let unit = listed.makespan.div_ceil(HORIZON).max(1) as f32;
        let units = |ticks: u64| in_units(ticks, unit);
        let machine = |machine| {
            let own = line.machine(machine);
            Machine { max_wait: units(own.max_wait).into(), ..own }
        };
        let window = |own: &Range<u64>| units(own.start).into()..units(own.end).into();
        let downtime = |machine| {
            let unlike =
                if line.machine(machine).is_unlike { instance.stations(machine) } else { 0 };
            let own = (0..unlike).map(|station| instance.downtime_on(machine, station));
            let lists = [instance.downtime(machine)].into_iter().chain(own);
            lists.map(|all| all.iter().map(window).collect()).collect()
        };
        let lags = instance.lags().map(|all| all.iter().map(|&lag| units(lag.into())).collect());
        // The stations' last jobs are no times.
        let lasts = line.layout().start(List::Last);
        let entry = |(value, index)| if index < lasts { units(value).into() } else { value as u32 };
        Self {
            instance,
            scorer: Scorer::new(instance),
            unit,
            line,
            machines: machines.clone().map(machine).collect(),
            downtime: machines.map(downtime).collect(),
            times: instance.times().iter().map(|&time| units(time.into())).collect(),
            lags: lags.unwrap_or_else(|| vec![0; instance.machines()]),
            first_state: line.first_state().into_iter().zip(0..).map(entry).collect(),
        }
    }

    #[inline(always)]
    pub(super) fn units(&self, ticks: u64) -> u16 {
        in_units(ticks, self.unit)
    }

    #[inline(always)]
    pub(super) fn layout(&self) -> Layout {
        self.line.layout()
    }

    #[inline(always)]
    pub(super) fn times(&self, job: usize) -> &[u16] {
        &self.times[job * self.machines.len()..][..self.machines.len()]
    }

    /// The job in the lanes that it `runs` in. `like` is any number of their type.
    #[inline(always)]
    pub(super) fn job<T: Number>(&self, job: usize, like: T, runs: T::Mask) -> CoarseJob<'_, T> {
        let machines = self.machines.len();
        let lags = &self.lags[if self.lags.len() == machines { 0 } else { job * machines }..];
        let (route, times) = (self.line.route(job), self.times(job));
        CoarseJob { unit: self.unit, route, times, lags: &lags[..machines], like, runs }
    }

    /// Lets `job` follow those of a whole `state`. The result is in ticks.
    pub(super) fn place(&self, state: &mut [u32], job: usize) -> Finished<f32> {
        let own = self.job(job, 0, true);
        let Finished { end, setup } = compiled_for!(self.rules(), RULES => {
            step::<RULES, u32>(self, &own, &mut self.layout().slices::<RULES, _>(state))
        });
        Finished { end: end as f32 * self.unit, setup: setup as f32 * self.unit }
    }
}

#[inline(always)]
fn in_units(ticks: u64, unit: f32) -> u16 {
    if unit == 1.0 { ticks.min(u16::MAX.into()) as u16 } else { (ticks as f32 / unit + 0.5) as u16 }
}

impl Line for Coarse<'_> {
    #[inline(always)]
    fn rules(&self) -> u16 {
        self.line.rules()
    }

    #[inline(always)]
    fn machines(&self) -> usize {
        self.machines.len()
    }

    #[inline(always)]
    fn machine(&self, machine: usize) -> Machine {
        self.machines[machine]
    }

    #[inline(always)]
    fn downtime(&self, machine: usize, station: Option<usize>) -> impl Windows {
        &self.downtime[machine][station.map_or(0, |station| station + 1)][..]
    }
}

/// One job, alone or in some lanes.
pub(super) struct CoarseJob<'a, T: Number> {
    unit: f32,
    route: Route<'a>,
    times: &'a [u16],
    lags: &'a [u16],
    like: T,
    runs: T::Mask,
}

/// A number whose lanes can be looked up in a table.
pub(super) trait Key: Number {
    fn look_up(self, lanes: Self::Mask, table: impl Fn(u64) -> u16) -> Self;
}

impl Key for u32 {
    #[inline(always)]
    fn look_up(self, _: bool, table: impl Fn(u64) -> u16) -> Self {
        table(self.into()).into()
    }
}

impl<S: Simd> Key for Times<S> {
    #[inline(always)]
    fn look_up(self, lanes: Which<S>, table: impl Fn(u64) -> u16) -> Self {
        self.map_alike(lanes, |key| table(key).into())
    }
}

impl<T: Key> Job<T> for CoarseJob<'_, T> {
    #[inline(always)]
    fn runs(&self) -> T::Mask {
        self.runs
    }

    #[inline(always)]
    fn may_visit(&self, machine: usize) -> bool {
        self.route.may_visit(machine)
    }

    #[inline(always)]
    fn visits(&self, _: usize) -> T::Mask {
        self.runs
    }

    #[inline(always)]
    fn first_machine(&self) -> T {
        self.like.constant(self.route.first_machine())
    }

    #[inline(always)]
    fn release(&self) -> T {
        self.like.constant(in_units(self.route.release(), self.unit).into())
    }

    #[inline(always)]
    fn time(&self, machine: usize) -> T {
        self.like.constant(self.times[machine].into())
    }

    #[inline(always)]
    fn time_on(&self, machine: usize, station: usize) -> T {
        self.like.constant(match in_units(self.route.time_on(machine, station), self.unit) {
            u16::MAX => u64::MAX,
            time => time.into(),
        })
    }

    #[inline(always)]
    fn lag(&self, machine: usize) -> T {
        self.like.constant(self.lags[machine].into())
    }

    #[inline(always)]
    fn trace(&self) -> T {
        self.like.constant(self.route.trace())
    }

    #[inline(always)]
    fn setup(&self, machine: usize, last: T) -> T {
        last.look_up(self.runs, |last| in_units(self.route.setup(machine, last), self.unit))
    }
}
