//! Longest waits on a line with downtime. Work that is put off can run into a window and hold up the
//! next, which then asks for more. Starts only rise, so this ends at the earliest timetable that fits.
//! The job stays on the stations that it has taken.

use core::ops::Range;

use super::Step;
use crate::downtime::latest_start;
use crate::line::rule::{LAGS, STATIONS, UNLIKE};
use crate::line::{Job, Line};
use crate::number::{Mask, Number};
use crate::state::{List, State};

impl<const RULES: u16, L: Line, J> Step<'_, RULES, L, J> {
    /// From the back, puts off all work after which the job would wait too long. Returns whether there was any.
    #[inline(always)]
    pub(super) fn put_off<T: Number>(
        &self,
        machines: Range<usize>,
        state: &mut impl State<T>,
    ) -> bool
    where
        J: Job<T>,
    {
        let zero = self.job.release().constant(0);
        let (mut may_arrive, mut has_moved) = (zero, false);
        for machine in machines.rev() {
            let Some(visits) = self.visitors(machine) else { continue };
            let least_end = may_arrive.minus(self.lag(machine));
            let is_early = visits & state.get(List::Ends, machine).is_before(least_end);
            if is_early.any() {
                let start = self.start_for(state, machine, least_end);
                self.start_at(state, machine, is_early, start);
                has_moved = true;
            }
            let wait = zero.constant(self.line.machine(machine).max_wait);
            may_arrive =
                self.carry(visits, state.get(List::Starts, machine).minus(wait), may_arrive);
        }
        has_moved
    }

    /// From the front, lets no work start before the job has come. Returns when the job ends.
    #[inline(always)]
    pub(super) fn follow_up<T: Number>(
        &self,
        machines: Range<usize>,
        state: &mut impl State<T>,
    ) -> T
    where
        J: Job<T>,
    {
        let mut arrival = self.job.release();
        for machine in machines {
            let Some(visits) = self.visitors(machine) else { continue };
            let is_early = visits & state.get(List::Starts, machine).is_before(arrival);
            if is_early.any() {
                self.start_at(state, machine, is_early, arrival);
            }
            arrival =
                self.carry(visits, state.get(List::Ends, machine) + self.lag(machine), arrival);
        }
        arrival
    }

    #[inline(always)]
    fn lag<T: Number>(&self, machine: usize) -> T
    where
        J: Job<T>,
    {
        if has!(self, LAGS) { self.job.lag(machine) } else { self.job.release().constant(0) }
    }

    /// How many of a machine's stations have to be told apart.
    #[inline(always)]
    fn kinds(&self, machine: usize) -> usize {
        let own = self.line.machine(machine);
        if has!(self, UNLIKE) && own.is_unlike { own.stations.count } else { 1 }
    }

    /// For one of those: its number on an unlike machine, the lanes that are on it, and their time there.
    #[inline(always)]
    fn on_kind<T: Number>(
        &self,
        state: &impl State<T>,
        machine: usize,
        kind: usize,
    ) -> (Option<usize>, T::Mask, T)
    where
        J: Job<T>,
    {
        if !has!(self, UNLIKE) || !self.line.machine(machine).is_unlike {
            return (None, self.job.runs(), self.job.time(machine));
        }
        let (time, mut is_there) = (self.job.time_on(machine, kind), self.job.runs());
        if has!(self, STATIONS) {
            is_there = is_there & state.get(List::Stations, machine).is(time.constant(kind as u64));
        }
        let is_there = is_there & !time.is(time.constant(u64::MAX));
        (Some(kind), is_there, T::select(is_there, time, time.constant(0)))
    }

    /// The earliest start from which the work ends no sooner than `least_end`.
    #[inline(always)]
    fn start_for<T: Number>(&self, state: &impl State<T>, machine: usize, least_end: T) -> T
    where
        J: Job<T>,
    {
        let (mut start, tick) = (least_end, least_end.constant(1));
        for kind in 0..self.kinds(machine) {
            let (station, is_there, time) = self.on_kind(state, machine, kind);
            let own = match self.is_unbroken(machine) {
                true => least_end.minus(time),
                false => {
                    let downtime = self.line.downtime(machine, station);
                    latest_start(downtime, least_end.minus(tick), time) + tick
                }
            };
            start = T::select(is_there, own, start);
        }
        start
    }

    /// Places the work again in these `lanes`, where it is now `ready` later.
    #[inline(always)]
    fn start_at<T: Number>(
        &self,
        state: &mut impl State<T>,
        machine: usize,
        lanes: T::Mask,
        ready: T,
    ) where
        J: Job<T>,
    {
        // A lane that has grown too narrow for its times must still move on.
        let ready = ready.later(state.get(List::Starts, machine) + ready.constant(1));
        let (mut start, mut end) = (ready, ready.later(state.get(List::Ends, machine)));
        for kind in 0..self.kinds(machine) {
            let (station, is_there, time) = self.on_kind(state, machine, kind);
            let work = self.work(state, machine, station, ready, time);
            (start, end) = (T::select(is_there, work.0, start), T::select(is_there, work.1, end));
        }
        state.set(List::Starts, machine, T::select(lanes, start, state.get(List::Starts, machine)));
        state.set(List::Ends, machine, T::select(lanes, end, state.get(List::Ends, machine)));
    }
}
