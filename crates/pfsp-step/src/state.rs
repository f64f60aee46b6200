//! What the step changes.

use crate::downtime::{Near, Windows, unbroken_work, work};
use crate::line::{Line, rule};
use crate::number::Number;

/// The lists that make up a state.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum List {
    /// By station: when it is free.
    Free,
    /// By place of a buffer: when it is free. Those of one buffer are in rising order.
    Places,
    /// By station: the trace of its last job. It is empty without set-ups.
    Last,
    /// By machine: when the job in hand starts there. This and the next two last for one step.
    Starts,
    /// By machine: when its work ends.
    Ends,
    /// By machine: which of its stations it took.
    Stations,
}

/// The line after some jobs.
pub trait State<T> {
    /// Reads one entry.
    fn get(&self, list: List, index: usize) -> T;
    /// Writes one entry.
    fn set(&mut self, list: List, index: usize, value: T);

    /// When work of this `length` starts and ends, if it is `ready` then. By default, all work searches
    /// for its own windows.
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
        let Downtime { line, machine, station, .. } = *downtime;
        match is_unbroken {
            true => unbroken_work(line.downtime(machine, station), ready, length),
            false => work(line.downtime(machine, station), ready, length),
        }
    }
}

/// The windows of a machine, or of one of its unlike stations. They are looked up only if they are needed.
#[derive(Debug)]
pub struct Downtime<'a, L> {
    pub(crate) line: &'a L,
    pub(crate) machine: usize,
    pub(crate) station: Option<usize>,
    /// Which of the line's stations keeps the window in hand.
    pub(crate) near: usize,
}

impl<L: Line> Windows for &Downtime<'_, L> {
    #[inline(always)]
    fn count(self) -> usize {
        self.line.downtime(self.machine, self.station).count()
    }

    #[inline(always)]
    fn at(self, index: usize) -> [u64; 2] {
        self.line.downtime(self.machine, self.station).at(index)
    }
}

/// A state that keeps a window for each station.
#[derive(Debug)]
pub struct WithWindows<'a, S, T>(pub S, pub &'a mut [Near<T>]);

impl<T, S: State<T>> State<T> for WithWindows<'_, S, T> {
    #[inline(always)]
    fn get(&self, list: List, index: usize) -> T {
        self.0.get(list, index)
    }

    #[inline(always)]
    fn set(&mut self, list: List, index: usize, value: T) {
        self.0.set(list, index, value);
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
        self.1[downtime.near].work(downtime, ready, length, is_unbroken)
    }
}

/// Where the [`List`]s lie in one run of numbers, one after another.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Layout {
    machines: usize,
    stations: usize,
    places: usize,
    lasts: usize,
    in_hand: usize,
    windows: usize,
}

impl Layout {
    /// For a line with these [`rule`]s, and so many stations and places in all.
    #[inline(always)]
    pub const fn new(rules: u16, machines: usize, stations: usize, places: usize) -> Self {
        let lasts = if rules & rule::SETUPS != 0 { stations } else { 0 };
        let looks_back = rules & (rule::BUFFERS | rule::MAX_WAITS) != 0;
        let windows = if rules & rule::DOWNTIME != 0 { stations } else { 0 };
        let in_hand = if looks_back { machines } else { 0 };
        Self { machines, stations, places, lasts, in_hand, windows }
    }

    /// With room for a job in hand under any rules. If these are the `machines` that the step counts, the
    /// compiler sees that their indices need no check.
    #[inline(always)]
    #[must_use]
    pub const fn roomy(self, machines: usize) -> Self {
        Self { machines, in_hand: machines, ..self }
    }

    /// The index of a list's first entry.
    #[inline(always)]
    pub const fn start(&self, list: List) -> usize {
        match list {
            List::Free => 0,
            List::Places => self.stations,
            List::Last => self.stations + self.places,
            List::Starts => self.lasting(),
            List::Ends => self.lasting() + self.in_hand,
            List::Stations => self.lasting() + 2 * self.in_hand,
        }
    }

    /// How many entries last from one step to the next. They come first.
    #[inline(always)]
    pub const fn lasting(&self) -> usize {
        self.stations + self.places + self.lasts
    }

    /// The number of all entries.
    #[inline(always)]
    pub const fn size(&self) -> usize {
        self.lasting() + 3 * self.in_hand
    }

    /// How many windows a state [`WithWindows`] keeps beside those.
    #[inline(always)]
    pub const fn windows(&self) -> usize {
        self.windows
    }

    /// Takes [`Layout::size`] numbers apart, for a step that is compiled for `RULES`.
    #[inline(always)]
    pub fn slices<'a, const RULES: u16, T>(&self, all: &'a mut [T]) -> Slices<'a, T> {
        // A length that the compiler can see spares a check of each index.
        let stations = if RULES & rule::STATIONS == 0 { self.machines } else { self.stations };
        let (free, rest) = all.split_at_mut(stations);
        let (places, rest) = rest.split_at_mut(self.places);
        let (last, rest) = rest.split_at_mut(self.lasts);
        let (starts, rest) = rest.split_at_mut(self.in_hand);
        let (ends, stations) = rest.split_at_mut(self.in_hand);
        Slices([free, places, last, starts, ends, stations])
    }
}

/// A state in ordinary memory.
#[derive(Debug)]
pub struct Slices<'a, T>([&'a mut [T]; 6]);

impl<T: Copy> State<T> for Slices<'_, T> {
    #[inline(always)]
    fn get(&self, list: List, index: usize) -> T {
        self.0[list as usize][index]
    }

    #[inline(always)]
    fn set(&mut self, list: List, index: usize, value: T) {
        self.0[list as usize][index] = value;
    }
}
