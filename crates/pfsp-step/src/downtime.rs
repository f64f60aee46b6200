//! Work on a station that is down at times.

use core::ops::Range;

use crate::number::{Mask, Number};

/// Windows of downtime. They are in order, and apart.
pub trait Windows: Copy {
    /// How many there are.
    fn count(self) -> usize;
    /// When one begins and ends.
    fn at(self, index: usize) -> [u64; 2];
}

impl Windows for &[Range<u64>] {
    #[inline(always)]
    fn count(self) -> usize {
        self.len()
    }

    #[inline(always)]
    fn at(self, index: usize) -> [u64; 2] {
        [self[index].start, self[index].end]
    }
}

/// When work of this `length` starts and ends, if it is `ready` then. It pauses in the `downtime`.
#[inline(always)]
pub fn work<T: Number>(downtime: impl Windows, ready: T, length: T) -> (T, T) {
    work_from(downtime, first_ahead(downtime, ready), ready, length, false)
}

/// The same for work that cannot pause, and so waits until it fits between two windows.
#[inline(always)]
pub fn unbroken_work<T: Number>(downtime: impl Windows, ready: T, length: T) -> (T, T) {
    work_from(downtime, first_ahead(downtime, ready), ready, length, true)
}

/// When work of this `length` must start at the latest, to be done at `end`. It pauses in the `downtime`.
#[inline(always)]
pub fn latest_start<T: Number>(downtime: impl Windows, end: T, length: T) -> T {
    let (mut start, mut beyond) = (end.minus(length), first_ahead(downtime, end));
    while beyond < downtime.count() && end.constant(downtime.at(beyond)[0]).is_before(end).any() {
        beyond += 1;
    }
    while beyond > 0 {
        beyond -= 1;
        let [from, to] = ends_of(downtime, beyond, end);
        let reaches = start.is_before(to);
        if !reaches.any() {
            break;
        }
        start = T::select(reaches, start.minus(to.earlier(end).minus(from)), start);
    }
    start
}

/// The window that a station's work met last or meets next, so that most work needs no search. It is
/// asked only while it holds, so it need not be restored with a state.
#[derive(Debug, Clone, Copy)]
pub struct Near<T> {
    index: usize,
    window: [T; 2],
    /// No other window lies between these.
    since: T,
    until: T,
}

impl<T: Number> Near<T> {
    /// One that holds for no work. `like` is any number of its type.
    #[inline(always)]
    pub fn none(like: T) -> Self {
        let zero = like.constant(0);
        Self { index: 0, window: [zero; 2], since: zero, until: zero }
    }

    /// Whether it is sure that no lane meets any window from `start` to `end`.
    #[inline(always)]
    pub fn is_clear(&self, start: T, end: T) -> bool {
        let meets = start.is_before(self.window[1]) & !end.is_before(self.window[0]);
        !(meets | self.is_outside(start, end)).any()
    }

    #[inline(always)]
    fn is_outside(&self, start: T, end: T) -> T::Mask {
        start.is_before(self.since) | !end.is_before(self.until)
    }

    /// As [`work`] or [`unbroken_work`], always in the same `downtime`.
    #[inline(always)]
    pub fn work(
        &mut self,
        downtime: impl Windows,
        ready: T,
        length: T,
        is_unbroken: bool,
    ) -> (T, T) {
        // A branch on whether the window is met would often be mispredicted.
        let (start, end) = meet(self.window, (ready, ready + length), length, is_unbroken);
        if !self.is_outside(ready, end).any() {
            return (start, end);
        }
        seldom();
        self.move_to(downtime, ready);
        work_from(downtime, self.index, ready, length, is_unbroken)
    }

    #[inline(always)]
    fn move_to(&mut self, downtime: impl Windows, moment: T) {
        let (mut index, count) = (self.index, downtime.count());
        while index > 0 && is_ahead(downtime, index - 1, moment) {
            index -= 1;
        }
        while index < count && !is_ahead(downtime, index, moment) {
            index += 1;
        }
        let never = moment.constant(u64::MAX);
        *self = Self {
            index,
            window: if index < count { ends_of(downtime, index, moment) } else { [never; 2] },
            since: moment.constant(if index > 0 { downtime.at(index - 1)[1] } else { 0 }),
            until: if index + 1 < count {
                moment.constant(downtime.at(index + 1)[0])
            } else {
                never
            },
        };
    }
}

/// Keeps the registers for the other branches.
#[cold]
#[inline(always)]
pub(crate) fn seldom() {}

#[inline(always)]
fn ends_of<T: Number>(downtime: impl Windows, index: usize, like: T) -> [T; 2] {
    let [from, to] = downtime.at(index);
    [like.constant(from), like.constant(to)]
}

/// Whether a window is not over yet in some lane.
#[inline(always)]
fn is_ahead<T: Number>(downtime: impl Windows, index: usize, moment: T) -> bool {
    moment.is_before(moment.constant(downtime.at(index)[1])).any()
}

/// All lanes stand near one time, so only the few windows from this one on matter.
#[inline(always)]
fn first_ahead<T: Number>(downtime: impl Windows, moment: T) -> usize {
    let (mut first, mut beyond) = (0, downtime.count());
    while first < beyond {
        let middle = (first + beyond) / 2;
        if is_ahead(downtime, middle, moment) {
            beyond = middle;
        } else {
            first = middle + 1;
        }
    }
    first
}

#[inline(always)]
fn work_from<T: Number>(
    downtime: impl Windows,
    mut index: usize,
    ready: T,
    length: T,
    is_unbroken: bool,
) -> (T, T) {
    let mut work = (ready, ready + length);
    while index < downtime.count() {
        let window = ends_of(downtime, index, ready);
        if !(!work.1.is_before(window[0])).any() {
            break;
        }
        work = meet(window, work, length, is_unbroken);
        index += 1;
    }
    work
}

/// What one window makes of the start and the end of work that has met all earlier ones.
#[inline(always)]
fn meet<T: Number>(
    [from, to]: [T; 2],
    (start, end): (T, T),
    length: T,
    is_unbroken: bool,
) -> (T, T) {
    let is_past_from = !start.is_before(from);
    let reaches = is_past_from | from.is_before(end);
    if is_unbroken {
        let start = T::select(reaches, start.later(to), start);
        return (start, start + length);
    }
    let pause = to.minus(from.later(start));
    (T::select(is_past_from, start.later(to), start), T::select(reaches, end + pause, end))
}
