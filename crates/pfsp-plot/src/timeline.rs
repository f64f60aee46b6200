//! The clock axis of a Gantt chart. In working time, breaks and nights take no room, and in clock time little.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use pfsp_core::Instance;
use pfsp_core::calendar::jiff::SignedDuration;
use pfsp_core::calendar::{Calendar, Moment};

use crate::axis::Narrowed;

/// A plan with more working periods than this, which is decades, gets a plain axis.
const MOST_OPENINGS: usize = 20_000;
const MOST_MARKS: u64 = 4_000;
/// In seconds. Each divides the one before.
const STEPS: [u64; 10] = [43_200, 21_600, 10_800, 3_600, 1_800, 900, 300, 60, 15, 5];

pub(crate) struct Timeline {
    /// The working seconds and the moment at which each working period begins.
    pub(crate) openings: Vec<(u64, Moment)>,
    /// In order of time.
    pub(crate) marks: Vec<Mark>,
    /// When the line is closed in clock time.
    pub(crate) narrowed: Narrowed,
}

pub(crate) struct Mark {
    /// As they are [shown](Narrowed::shown).
    pub(crate) ticks: f64,
    /// The ticks to the nearest mark that matters more. It is shown if they leave room for a label.
    pub(crate) room: f64,
    pub(crate) moment: Moment,
    /// How the line has been closed just before, if it has.
    pub(crate) follows: Option<Closure>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Closure {
    Break,
    Night,
    DaysOff,
}

impl Closure {
    pub(crate) const ALL: [Self; 3] = [Self::Break, Self::Night, Self::DaysOff];

    fn between(closes: Moment, opens: Moment) -> Option<Self> {
        match opens.to_datetime().duration_since(closes.to_datetime()).as_secs() {
            ..=0 => None,
            seconds if seconds < 4 * 3_600 => Some(Self::Break),
            seconds if seconds < 24 * 3_600 => Some(Self::Night),
            _ => Some(Self::DaysOff),
        }
    }

    /// Its class in a style sheet, and its words in a legend.
    pub(crate) fn names(self) -> [&'static str; 2] {
        match self {
            Self::Break => ["break", "break"],
            Self::Night => ["night", "night"],
            Self::DaysOff => ["days-off", "days off"],
        }
    }
}

impl Mark {
    pub(crate) fn time(&self) -> String {
        self.moment.to_string().split_off("2027-01-08 ".len())
    }

    pub(crate) fn day(&self) -> String {
        self.moment.date().strftime("%a %-d %b").to_string()
    }
}

impl Timeline {
    /// Up to `horizon` ticks; `None` without a calendar.
    pub(crate) fn new(instance: &Instance, horizon: u64) -> Option<Self> {
        let clock = instance.clock()?;
        let (end, calendar) = (clock.seconds(horizon), clock.calendar());
        let within = calendar.openings().take_while(|&(seconds, _)| seconds <= end);
        let openings: Vec<_> = within.take(MOST_OPENINGS).collect();
        if openings.len() == MOST_OPENINGS || calendar.start_at(end).is_none() {
            return None;
        }
        let tick_seconds =
            f64::from(clock.unit().seconds()) / 10_f64.powi(instance.unit().places() as i32);

        let closed = calendar.standstills(|_| false, end);
        let in_ticks = |seconds: u64| seconds as f64 / tick_seconds;
        let narrowed = Narrowed::new(closed.iter().filter(|own| own.start < end).map(|own| {
            (in_ticks(own.start)..in_ticks(own.end), in_ticks(narrow(own.end - own.start)))
        }));
        let periods = open_periods(calendar, &openings, &closed, end);
        let shown = |seconds: u64| narrowed.shown(in_ticks(seconds));

        // First days, every 2^k-th before the others; then breaks; then ever smaller round times.
        let opens: Vec<(u64, Moment)> =
            periods.iter().map(|(own, moment)| (own.start, *moment)).collect();
        let days = opens.chunk_by(|one, other| one.1.date() == other.1.date()).map(|day| day[0]);
        let mut days: Vec<(usize, (u64, Moment))> = days.enumerate().collect();
        days.sort_by_key(|&(index, _)| std::cmp::Reverse(index.trailing_zeros()));
        let mut candidates: Vec<(u64, Moment)> =
            days.into_iter().map(|(_, day)| day).chain(opens.iter().copied()).collect();
        for step in STEPS.into_iter().filter(|step| end / step <= MOST_MARKS) {
            for &(Range { start, end }, moment) in &periods {
                let moment = moment.to_datetime();
                let of_day = moment.duration_since(moment.date().into()).as_secs() as u64;
                let offsets =
                    (of_day.next_multiple_of(step) - of_day..end - start).step_by(step as usize);
                let later = |offset: u64| {
                    Some((
                        start + offset,
                        moment.checked_add(SignedDuration::from_secs(offset as i64)).ok()?.into(),
                    ))
                };
                candidates.extend(offsets.filter_map(later));
            }
        }

        let (mut placed, mut marks) = (BTreeSet::<u64>::new(), Vec::new());
        for (seconds, moment) in candidates {
            let neighbours = placed
                .range(..=seconds)
                .next_back()
                .into_iter()
                .chain(placed.range(seconds..).next());
            let room = neighbours
                .map(|&other| (shown(other) - shown(seconds)).abs())
                .fold(in_ticks(u64::MAX), f64::min);
            if placed.insert(seconds) {
                let follows =
                    calendar.end_at(seconds).and_then(|end| Closure::between(end, moment));
                marks.push(Mark { ticks: shown(seconds), room, moment, follows });
            }
        }
        marks.sort_by(|one, other| one.ticks.total_cmp(&other.ticks));
        Some(Self { openings, marks, narrowed })
    }

    /// The kinds that it has.
    pub(crate) fn closures(&self) -> impl Iterator<Item = Closure> {
        Closure::ALL
            .into_iter()
            .filter(|&closure| self.marks.iter().any(|mark| mark.follows == Some(closure)))
    }
}

/// The seconds of room for a closure of so many. A break keeps its length, and days off are wider than a night.
fn narrow(seconds: u64) -> u64 {
    const HOUR: u64 = 3_600;
    seconds.min(HOUR) + seconds.saturating_sub(HOUR) / 48
}

/// The parts of the time from each opening to the next in which the line is not `closed`, up to the `end`.
fn open_periods(
    calendar: &Calendar,
    openings: &[(u64, Moment)],
    closed: &[Range<u64>],
    end: u64,
) -> Vec<(Range<u64>, Moment)> {
    let reopenings = closed.iter().filter_map(|own| Some((own.end, calendar.start_at(own.end)?)));
    let all: BTreeMap<u64, Moment> = openings.iter().copied().chain(reopenings).collect();
    let ends = all.keys().skip(1).copied().chain([u64::MAX]);
    let period = |((&start, &moment), next): ((&u64, &Moment), u64)| {
        let closure = closed.get(closed.partition_point(|own| own.end <= start));
        let end = closure.map_or(u64::MAX, |own| own.start).min(next).min(end + 1);
        (start < end).then_some((start..end, moment))
    };
    all.iter().zip(ends).filter_map(period).collect()
}
