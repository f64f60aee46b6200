//! The calendar against a simulation that looks at every minute.

use pfsp_calendar::jiff::ToSpan;
use pfsp_calendar::jiff::civil::{DateTime, date};
use pfsp_calendar::{Calendar, Moment};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

const MONDAY: DateTime = date(2028, 2, 14).at(0, 0, 0, 0);
const NAMES: [&str; 7] = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];
const DAY: usize = 1440;
const DAYS: usize = 28;

#[derive(Debug, Clone)]
struct Shift {
    first_weekday: usize,
    weekdays: usize,
    start: usize,
    length: usize,
}

impl Shift {
    fn text(&self) -> String {
        let clock = |minute: usize| format!("{:02}:{:02}", minute / 60 % 24, minute % 60);
        let [first, last] = [0, self.weekdays - 1].map(|n| NAMES[(self.first_weekday + n) % 7]);
        format!("{first}-{last} {}-{}", clock(self.start), clock(self.start + self.length))
    }

    fn begins_on(&self, day: usize) -> bool {
        (day + 7 - self.first_weekday) % 7 < self.weekdays
    }
}

fn shift() -> impl Strategy<Value = Shift> {
    // Whole hours make shifts touch each other, and midnight.
    let step = prop_oneof![Just(1_usize), Just(120)];
    (0..7_usize, 1..=7_usize, 0..DAY, 0..DAY, step).prop_map(
        |(first_weekday, weekdays, start, length, step)| Shift {
            first_weekday,
            weekdays,
            start: start / step * step,
            length: length / step * step + step,
        },
    )
}

fn at(minute: usize) -> Moment {
    (MONDAY + (minute as i64).minutes()).into()
}

fn day_of(day: usize) -> Moment {
    at(day * DAY).date().into()
}

proptest! {
    #![proptest_config(Config { cases: 60, rng_seed: RngSeed::Fixed(13), failure_persistence: None, ..Config::default() })]

    #[test]
    fn every_minute_agrees(
        shifts in vec(shift(), 0..4),
        closed in vec(2..DAYS, 0..6),
        start in 7 * DAY..14 * DAY,
    ) {
        let hours = shifts.iter().map(|shift| shift.text().parse().unwrap());
        let calendar = Calendar::new(at(start), hours, closed.iter().map(|&day| day_of(day).date().into()));
        let always = [Shift { first_weekday: 0, weekdays: 7, start: 0, length: DAY }];
        let shifts = if shifts.is_empty() { &always[..] } else { &shifts };

        let (mut is_open, mut closes) = (vec![false; (DAYS + 2) * DAY], Vec::new());
        for day in 0..DAYS {
            closes.push((day + 1) * DAY);
            for shift in shifts.iter().filter(|shift| shift.begins_on(day) && !closed.contains(&day)) {
                let begin = day * DAY + shift.start;
                is_open[begin..begin + shift.length].fill(true);
                closes[day] = closes[day].max(begin + shift.length);
            }
        }
        let worked = |minute: usize| 60 * is_open[..minute].iter().filter(|&&open| open).count() as i64;

        let (mut seconds, mut openings) = (worked(2 * DAY) - worked(start), Vec::new());
        for minute in 2 * DAY..DAYS * DAY {
            prop_assert_eq!(calendar.seconds_to(at(minute)), seconds);
            if is_open[minute] {
                prop_assert_eq!(calendar.deadline(seconds + 60), Some(at(minute + 1)));
                if minute >= start {
                    prop_assert_eq!(calendar.start_at(seconds as u64), Some(at(minute)));
                    prop_assert_eq!(calendar.end_at(seconds as u64 + 60), Some(at(minute + 1)));
                    if minute == start || minute % DAY == 0 || !is_open[minute - 1] {
                        openings.push((seconds as u64, at(minute)));
                    }
                }
                seconds += 60;
            }
        }
        prop_assert_eq!(calendar.openings().take(openings.len()).collect::<Vec<_>>(), openings);
        for (day, &close) in closes.iter().enumerate().take(DAYS - 1).skip(2) {
            prop_assert_eq!(calendar.seconds_by(day_of(day)), worked(close) - worked(start));
            prop_assert_eq!(calendar.seconds_to(day_of(day)), worked(day * DAY) - worked(start));
        }
    }
}

#[test]
fn a_break_after_midnight_is_part_of_the_same_night() {
    let hours = ["Fri 22:00-02:00,02:30-06:00".parse().unwrap()];
    let calendar = Calendar::new("2027-01-08".parse().unwrap(), hours, []);
    assert_eq!(calendar.start_at(0).unwrap().to_string(), "2027-01-08 22:00");
    assert_eq!(calendar.start_at(4 * 3600).unwrap().to_string(), "2027-01-09 02:30");
    assert_eq!(calendar.seconds_by("2027-01-08".parse().unwrap()), 27_000);
}

#[test]
fn times_beyond_the_calendar_are_none() {
    let calendar = Calendar::new("9999-12-30".parse().unwrap(), [], []);
    assert_eq!(calendar.end_at(3600).unwrap().to_string(), "9999-12-30 01:00");
    for seconds in [3 * 86_400, i64::MAX as u64, u64::MAX] {
        assert_eq!((calendar.start_at(seconds), calendar.end_at(seconds)), (None, None));
    }
    assert_eq!((calendar.deadline(i64::MIN), calendar.deadline(i64::MIN + 1)), (None, None));
}

proptest! {
    #![proptest_config(Config { cases: 30, rng_seed: RngSeed::Fixed(14), failure_persistence: None, ..Config::default() })]

    #[test]
    fn each_minute_has_the_hours_that_held_then(
        eras in vec((shift(), shift(), 0..4 * DAY), 1..4),
    ) {
        let of = |line: &Shift, own: &Shift| {
            Calendar::new(at(0), [line.text(), format!("Saw={}", own.text())].map(|text| text.parse().unwrap()), [])
        };
        let (mut calendar, mut plain) = (of(&eras[0].0, &eras[0].1), vec![(0, of(&eras[0].0, &eras[0].1))]);
        for (line, own, from) in &eras[1..] {
            calendar = of(line, own).after(calendar, at(*from));
            plain.push((*from, of(line, own)));
        }
        let plain: Vec<_> = plain.iter().map(|(from, own)| (from, own, own.standstills(|_| true, 600_000))).collect();
        let (stops, mut seconds) = (calendar.standstills(|_| true, 600_000), 0);
        for minute in 0..6 * DAY {
            let (_, then, its_stops) = plain.iter().rfind(|(from, ..)| **from <= minute).unwrap();
            prop_assert_eq!(calendar.seconds_to(at(minute)), seconds as i64);
            let its_seconds = then.seconds_to(at(minute));
            if then.seconds_to(at(minute + 1)) > its_seconds {
                prop_assert_eq!(calendar.start_at(seconds), Some(at(minute)));
                prop_assert_eq!(calendar.end_at(seconds + 60), Some(at(minute + 1)));
                let is_stopped = its_stops.iter().any(|stop| stop.contains(&(its_seconds as u64)));
                prop_assert_eq!(stops.iter().any(|stop| stop.contains(&seconds)), is_stopped);
                seconds += 60;
            }
        }
        for (seconds, moment) in calendar.openings().take(12) {
            prop_assert_eq!(calendar.start_at(seconds), Some(moment));
        }
    }
}
