use std::fmt;
use std::ops::Range;
use std::str::FromStr;

use crate::spelling::time_of_day;
use crate::{DAY, Error};

const WEEKDAYS: [&str; 7] =
    ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];
/// Periods that follow one across midnight are the same night's work, if all fit in this time.
const LONGEST_NIGHT: i64 = DAY / 2;

/// The shifts of some weekdays, such as `Mon-Fri 08:00-12:00,12:30-16:00` or `Sat,Sun 22:00-06:00`.
///
/// Without weekdays, they hold for every day. A shift belongs to the day on which it begins, and so
/// does what follows a break after midnight, as in `Mon 22:00-02:00,02:30-06:00`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Hours {
    text: String,
    weekdays: [bool; 7],
    /// From the day's midnight. They end within the next day.
    shifts: Vec<Range<i64>>,
}

impl Hours {
    /// The shifts of a weekday, counted from Monday.
    pub(crate) fn shifts(&self, weekday: usize) -> &[Range<i64>] {
        if self.weekdays[weekday] { &self.shifts } else { &[] }
    }
}

impl FromStr for Hours {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let refuse = |why| Error::Hours { text: text.into(), why };
        let lower = text.to_lowercase().replace(['\u{2013}', '\u{2014}'], "-").replace(" to ", "-");
        let first_digit = lower.find(|c: char| c.is_ascii_digit());
        let (days, times) = lower.split_at(first_digit.ok_or_else(|| refuse("it has no times"))?);
        Ok(Self {
            text: text.trim().into(),
            weekdays: weekdays(days).ok_or_else(|| refuse("the weekdays are Mon to Sun"))?,
            shifts: shifts(times).map_err(refuse)?,
        })
    }
}

impl fmt::Display for Hours {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.text)
    }
}

fn weekdays(text: &str) -> Option<[bool; 7]> {
    let text = text.trim().trim_end_matches([':', ',']);
    if ["", "daily", "every day"].contains(&text) {
        return Some([true; 7]);
    }
    let index = |name: &str| {
        let name = name.trim().trim_end_matches('.');
        WEEKDAYS.iter().position(|day| name.len() >= 2 && day.starts_with(name))
    };
    let mut chosen = [false; 7];
    for span in text.split(',') {
        let (first, last) = span.split_once('-').unwrap_or((span, span));
        let (first, last) = (index(first)?, index(last)?);
        (0..=(last + 7 - first) % 7).for_each(|offset| chosen[(first + offset) % 7] = true);
    }
    Some(chosen)
}

fn shifts(text: &str) -> Result<Vec<Range<i64>>, &'static str> {
    let mut shifts: Vec<Range<i64>> = Vec::new();
    let mut night_began = 0;
    for span in text.split(',') {
        let times = span.split_once('-').and_then(|(start, end)| {
            Some((time_of_day(start).filter(|&start| start < DAY)?, time_of_day(end)?))
        });
        let (start, end) = times
            .ok_or("each shift has two times of day, and other weekdays need hours of their own")?;
        // "9-5" is rarely meant as twenty hours.
        if end < start && start <= DAY / 2 && span.chars().all(|c| "0123456789- ".contains(c)) {
            return Err("write the times from 00:00 to 24:00");
        }
        let end = if end <= start { end + DAY } else { end };
        let goes_on = shifts.last().is_some_and(|last| (DAY..=start + DAY).contains(&last.end))
            && end + DAY - night_began <= LONGEST_NIGHT;
        if goes_on {
            shifts.push(start + DAY..end + DAY);
        } else {
            night_began = start;
            shifts.push(start..end);
        }
    }
    Ok(shifts)
}
