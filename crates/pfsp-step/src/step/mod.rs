//! The step, which `docs/model.md` states in the same order.
//!
//! All of it is inlined, and has no closures, so that it takes on its caller's vector level.

use core::ops::Range;

use crate::downtime::seldom;
use crate::line::rule::{
    BUFFERS, DOWNTIME, LAGS, MAX_WAITS, PLACES, QUEUES, SETUPS, SKIPS, STATIONS, UNBROKEN, UNLIKE,
};
use crate::line::{Job, Line, Span};
use crate::number::Number;
use crate::state::{Downtime, List, State};
use crate::tally::Finished;

/// Whether the line has any of these rules. The constant lets the compiler drop a branch before it
/// inlines what is in there, which saves time in a build.
macro_rules! has {
    ($step:expr, $rules:expr) => {
        (const { RULES & $rules != 0 } && RULES & $rules & $step.rules != 0)
    };
}

mod waits;

/// Places `job` after those of `state`. The line has no rule but `RULES`.
///
/// ```text
/// arrival = release
/// for each machine that the job visits:
///     take the station on which it ends first
///     arrival = the end of its work there + lag
/// for each of those machines, from the back:
///     put its work off, if it would wait too long for the next (with downtime, until all fits)
///     keep the station until there is room in front of the next
/// ```
#[inline(always)]
pub fn step<const RULES: u16, T: Number>(
    line: &impl Line,
    job: &impl Job<T>,
    state: &mut impl State<T>,
) -> Finished<T> {
    step_through::<RULES, T>(line, 0..line.machines(), job, state)
}

/// The same on one section of the line, to which the job comes at its release. No job may go on from
/// these `machines` to a later one that has a limited buffer or a longest wait.
#[inline(always)]
pub fn step_through<const RULES: u16, T: Number>(
    line: &impl Line,
    machines: Range<usize>,
    job: &impl Job<T>,
    state: &mut impl State<T>,
) -> Finished<T> {
    let step = Step::<RULES, _, _> { rules: line.rules(), line, job };
    let mut finished = step.forward(machines.clone(), state);
    if has!(step, MAX_WAITS) && has!(step, DOWNTIME) {
        seldom();
        while step.put_off(machines.clone(), state) {
            finished.end = step.follow_up(machines.clone(), state);
        }
    }
    if has!(step, BUFFERS | MAX_WAITS) {
        step.backward(machines, state);
    }
    finished
}

struct Step<'a, const RULES: u16, L, J> {
    rules: u16,
    line: &'a L,
    job: &'a J,
}

/// What one station of a machine can do for the job.
#[derive(Clone, Copy)]
struct Offer<T> {
    station: T,
    start: T,
    /// When the work ends. Like stations end in the order of their starts, so for them it is the start.
    end: T,
    setup: T,
    free: T,
}

impl<T: Number> Offer<T> {
    /// The earlier end; of equals the shorter set-up, then the later free, and then this one.
    #[inline(always)]
    fn or<const IS_UNLIKE: bool>(self, other: Self, has_setups: bool) -> Self {
        let mut wins_tie = self.free.is_before(other.free);
        if has_setups {
            wins_tie = other.setup.is_before(self.setup) | (other.setup.is(self.setup) & wins_tie);
        }
        let wins = other.end.is_before(self.end) | (other.end.is(self.end) & wins_tie);
        let end = self.end.earlier(other.end);
        Self {
            station: T::select(wins, other.station, self.station),
            start: if IS_UNLIKE { T::select(wins, other.start, self.start) } else { end },
            end,
            setup: if has_setups { T::select(wins, other.setup, self.setup) } else { self.setup },
            free: T::select(wins, other.free, self.free),
        }
    }
}

impl<const RULES: u16, L: Line, J> Step<'_, RULES, L, J> {
    #[inline(always)]
    fn stations(&self, machine: usize) -> Span {
        let only = Span { first: machine, count: 1 };
        if has!(self, STATIONS) { self.line.machine(machine).stations } else { only }
    }

    /// The lanes in which the job visits the machine, if there are any.
    #[inline(always)]
    fn visitors<T: Number>(&self, machine: usize) -> Option<T::Mask>
    where
        J: Job<T>,
    {
        match has!(self, SKIPS) {
            false => Some(self.job.runs()),
            true if self.job.may_visit(machine) => Some(self.job.visits(machine)),
            true => None,
        }
    }

    /// What the job carries from one machine to the next stays as it is where it skips this one.
    #[inline(always)]
    fn carry<T: Number>(&self, visits: T::Mask, new: T, old: T) -> T {
        if has!(self, SKIPS) { T::select(visits, new, old) } else { new }
    }

    /// Starts each operation as early as it can.
    #[inline(always)]
    fn forward<T: Number>(&self, machines: Range<usize>, state: &mut impl State<T>) -> Finished<T>
    where
        J: Job<T>,
    {
        let mut arrival = self.job.release();
        let mut setup = arrival.constant(0);
        for machine in machines {
            let Some(visits) = self.visitors(machine) else { continue };
            let end = if const { RULES == QUEUES } {
                take_sorted(state, self.stations(machine), visits, arrival, self.job.time(machine))
            } else if has!(self, UNLIKE) && self.line.machine(machine).is_unlike {
                seldom();
                self.take_best::<true, T>(state, machine, visits, arrival, &mut setup)
            } else {
                self.take_best::<false, T>(state, machine, visits, arrival, &mut setup)
            };
            let gone = if has!(self, LAGS) { end + self.job.lag(machine) } else { end };
            arrival = self.carry(visits, gone, arrival);
        }
        Finished { end: arrival, setup }
    }

    /// Returns when the work ends, and adds its set-up to `setups`.
    #[inline(always)]
    fn take_best<const IS_UNLIKE: bool, T: Number>(
        &self,
        state: &mut impl State<T>,
        machine: usize,
        visits: T::Mask,
        arrival: T,
        setups: &mut T,
    ) -> T
    where
        J: Job<T>,
    {
        let stations = self.stations(machine);
        let mut best = self.offer::<IS_UNLIKE, T>(state, machine, stations, 0, arrival);
        if const { RULES & STATIONS != 0 } {
            for station in 1..stations.count {
                let other = self.offer::<IS_UNLIKE, T>(state, machine, stations, station, arrival);
                best = best.or::<IS_UNLIKE>(other, has!(self, SETUPS));
            }
        }
        if has!(self, SETUPS) {
            *setups = T::select(visits, *setups + best.setup, *setups);
        }
        let (start, end) = match IS_UNLIKE {
            true => (best.start, best.end),
            false => self.work(state, machine, None, best.start, self.job.time(machine)),
        };
        if has!(self, BUFFERS | MAX_WAITS) {
            state.set(List::Starts, machine, start);
            state.set(List::Ends, machine, end);
            if has!(self, STATIONS) {
                state.set(List::Stations, machine, best.station);
            }
        } else {
            self.occupy(state, stations, best.station, visits, end);
        }
        end
    }

    #[inline(always)]
    fn offer<const IS_UNLIKE: bool, T: Number>(
        &self,
        state: &mut impl State<T>,
        machine: usize,
        stations: Span,
        station: usize,
        arrival: T,
    ) -> Offer<T>
    where
        J: Job<T>,
    {
        let free = state.get(List::Free, stations.first + station);
        let (zero, own) = (free.constant(0), if IS_UNLIKE { Some(station) } else { None });
        let (mut setup, mut set_up) = (zero, free);
        if has!(self, SETUPS) {
            setup = self.job.setup(machine, state.get(List::Last, stations.first + station));
            let downtime =
                Downtime { line: self.line, machine, station: own, near: stations.first + station };
            set_up = self.pass(state, downtime, free, setup, false).1;
        }
        let mut start = arrival.later(set_up);
        let end = if IS_UNLIKE {
            let (time, never) = (self.job.time_on(machine, station), free.constant(u64::MAX));
            let cannot = time.is(never);
            let work = self.work(state, machine, own, start, T::select(cannot, zero, time));
            start = work.0;
            T::select(cannot, never, work.1)
        } else {
            // Stations that are ready within one window can all start at its end.
            if const { RULES & STATIONS != 0 } && stations.count > 1 && has!(self, DOWNTIME) {
                let downtime = Downtime {
                    line: self.line,
                    machine,
                    station: None,
                    near: stations.first + station,
                };
                let is_unbroken = self.is_unbroken(machine);
                let length = if is_unbroken { self.job.time(machine) } else { zero };
                start = self.pass(state, downtime, start, length, is_unbroken).0;
            }
            start
        };
        Offer { station: free.constant(station as u64), start, end, setup, free }
    }

    #[inline(always)]
    fn is_unbroken(&self, machine: usize) -> bool {
        has!(self, UNBROKEN) && self.line.machine(machine).is_unbroken
    }

    /// When the job's work starts and ends. A `station` is named on an unlike machine.
    #[inline(always)]
    fn work<T: Number>(
        &self,
        state: &mut impl State<T>,
        machine: usize,
        station: Option<usize>,
        ready: T,
        length: T,
    ) -> (T, T) {
        let near = self.stations(machine).first + station.unwrap_or(0);
        let downtime = Downtime { line: self.line, machine, station, near };
        self.pass(state, downtime, ready, length, self.is_unbroken(machine))
    }

    /// The same for any time that a station must be up.
    #[inline(always)]
    fn pass<T: Number>(
        &self,
        state: &mut impl State<T>,
        downtime: Downtime<'_, L>,
        ready: T,
        length: T,
        is_unbroken: bool,
    ) -> (T, T) {
        if !has!(self, DOWNTIME) {
            return (ready, ready + length);
        }
        state.work(&downtime, ready, length, is_unbroken)
    }

    /// Lets each machine's buffer and longest wait act on the operation before.
    #[inline(always)]
    fn backward<T: Number>(&self, machines: Range<usize>, state: &mut impl State<T>)
    where
        J: Job<T>,
    {
        let zero = self.job.release().constant(0);
        // What the next machine asks: when the job may arrive there, and when there is room for it.
        let (mut may_arrive, mut has_room) = (zero, zero);
        for machine in machines.rev() {
            let Some(visits) = self.visitors(machine) else { continue };
            let own = self.line.machine(machine);
            let mut start = state.get(List::Starts, machine);
            let mut end = state.get(List::Ends, machine);
            if has!(self, MAX_WAITS) {
                let lag = if has!(self, LAGS) { self.job.lag(machine) } else { zero };
                let time = end.minus(start);
                end = end.later(may_arrive.minus(lag));
                start = end.minus(time);
                state.set(List::Starts, machine, start);
                state.set(List::Ends, machine, end);
                let waits_from = start.minus(zero.constant(own.max_wait));
                may_arrive = self.carry(visits, waits_from, may_arrive);
            }
            let station =
                if has!(self, STATIONS) { state.get(List::Stations, machine) } else { zero };
            self.occupy(state, self.stations(machine), station, visits, end.later(has_room));
            let room = match own.places {
                Some(places) if has!(self, PLACES) && places.count > 0 => {
                    let has_begun =
                        self.job.first_machine().is_before(zero.constant(machine as u64));
                    take_place(state, places, T::select(visits & has_begun, start, zero))
                        .earlier(start)
                }
                Some(_) => start,
                None => zero,
            };
            has_room = self.carry(visits, room, has_room);
        }
    }

    /// The job is the last on its `station`, and keeps it until it `leaves`.
    #[inline(always)]
    fn occupy<T: Number>(
        &self,
        state: &mut impl State<T>,
        stations: Span,
        station: T,
        visits: T::Mask,
        leaves: T,
    ) where
        J: Job<T>,
    {
        for number in 0..stations.count {
            let index = stations.first + number;
            let is_taken = match stations.count {
                1 => visits,
                _ => visits & station.is(station.constant(number as u64)),
            };
            state.set(List::Free, index, T::select(is_taken, leaves, state.get(List::Free, index)));
            if has!(self, SETUPS) {
                let last = T::select(is_taken, self.job.trace(), state.get(List::Last, index));
                state.set(List::Last, index, last);
            }
        }
    }
}

/// Of stations that are sorted by when they are free, takes the last that is free by the job's start,
/// and keeps them sorted. Returns when the work ends.
#[inline(always)]
fn take_sorted<T: Number>(
    state: &mut impl State<T>,
    stations: Span,
    visits: T::Mask,
    arrival: T,
    time: T,
) -> T {
    let (mut own, last) =
        (state.get(List::Free, stations.first), stations.first + stations.count - 1);
    let start = arrival.later(own);
    // Work that ends at 0 changes nothing.
    let end = T::select(visits, start + time, start.constant(0));
    for station in stations.first..last {
        let next = state.get(List::Free, station + 1);
        state.set(
            List::Free,
            station,
            T::select(start.is_before(next), next.earlier(own.later(end)), own),
        );
        own = next;
    }
    state.set(List::Free, last, own.later(end));
    end
}

/// Takes the place that is free first `until` then, and returns when it was free.
#[inline(always)]
fn take_place<T: Number>(state: &mut impl State<T>, places: Span, until: T) -> T {
    let (first, last) = (state.get(List::Places, places.first), places.first + places.count - 1);
    let mut rising = first.later(until);
    for place in places.first..last {
        let next = state.get(List::Places, place + 1);
        state.set(List::Places, place, rising.earlier(next));
        rising = rising.later(next);
    }
    state.set(List::Places, last, rising);
    first
}
