//! Several jobs in one pass over the machines, on a line with no rules but [`rule::PAUSES`]. One job's
//! machines wait for each other, so only several keep the processor busy.

use fearless_simd::prelude::*;
use pfsp_core::internal::LineView;
use pfsp_step::internal::{Downtime, Job, Line, List, Near, Number, State, rule, step_through};

use super::jobs::{Jobs, Shared, TICKS_IN_A_PASS, Tick};
use super::times::Times;
use crate::simd::lane::{Lane, Vector, zero};

/// Returns when the jobs end. A blank does so at 0.
#[inline(always)]
pub(super) fn pass<S: Simd, L: Lane>(
    simd: S,
    line: LineView<'_>,
    jobs: &Jobs<'_, L>,
    ticks: &[Tick; TICKS_IN_A_PASS],
    free: &mut [Times<S, L>],
    windows: &mut [Near<Times<S, L>>],
) -> [Vector<S, L>; TICKS_IN_A_PASS] {
    let line = line.known_to_have::<{ rule::PAUSES }>();
    let mut all = [jobs.shared(simd, ticks[0].job, 0); TICKS_IN_A_PASS];
    for (job, tick) in all.iter_mut().zip(ticks) {
        *job = jobs.shared(simd, tick.job, tick.lanes);
    }
    for (machine, (free, near)) in (0..jobs.machines).zip(free.iter_mut().zip(windows)) {
        if jobs.has_few_windows {
            let (mut unpaused, mut station) = (all, OneStation { free: *free, near });
            advance::<S, L, { rule::LAGS }>(&line, machine, &mut unpaused, &mut station);
            if station.near.is_clear(*free, station.free) {
                (all, *free) = (unpaused, station.free);
                continue;
            }
        }
        let mut station = OneStation { free: *free, near };
        advance::<S, L, { rule::PAUSES }>(&line, machine, &mut all, &mut station);
        *free = station.free;
    }
    let mut ends = [zero::<S, L>(simd); TICKS_IN_A_PASS];
    for (end, job) in ends.iter_mut().zip(all) {
        *end = job.runs().0.select(job.arrival.0, *end);
    }
    ends
}

/// Takes the jobs through one machine. It is written out, so that they stay in registers.
#[inline(always)]
fn advance<S: Simd, L: Lane, const RULES: u16>(
    line: &LineView<'_>,
    machine: usize,
    [first, second, third, fourth]: &mut [Shared<'_, S, L>; TICKS_IN_A_PASS],
    station: &mut OneStation<'_, Times<S, L>>,
) {
    first.arrival = step_through::<RULES, _>(line, machine..machine + 1, first, station).end;
    second.arrival = step_through::<RULES, _>(line, machine..machine + 1, second, station).end;
    third.arrival = step_through::<RULES, _>(line, machine..machine + 1, third, station).end;
    fourth.arrival = step_through::<RULES, _>(line, machine..machine + 1, fourth, station).end;
}

/// All that the step asks of a machine here, in a register while several jobs pass it.
struct OneStation<'a, T> {
    free: T,
    near: &'a mut Near<T>,
}

impl<T: Copy> State<T> for OneStation<'_, T> {
    #[inline(always)]
    fn get(&self, _: List, _: usize) -> T {
        self.free
    }

    #[inline(always)]
    fn set(&mut self, _: List, _: usize, value: T) {
        self.free = value;
    }

    #[inline(always)]
    fn work(
        &mut self,
        downtime: &Downtime<'_, impl Line>,
        ready: T,
        length: T,
        is_unbroken: bool,
    ) -> (T, T)
    where
        T: Number,
    {
        self.near.work(downtime, ready, length, is_unbroken)
    }
}
