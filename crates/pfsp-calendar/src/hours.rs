use std::fmt;
use std::ops::Range;
use std::str::FromStr;

use jiff::civil::Date;

use crate::spelling::time_of_day;
use crate::{DAY, Error, Moment};

const WEEKDAYS: [&str; 7] =
    ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];
/// Periods that follow one across midnight are the same night's work, if all fit in this time.
const LONGEST_NIGHT: i64 = DAY / 2;

/// The shifts of some weekdays, such as `Mon-Fri 08:00-12:00,12:30-16:00` or `Sat,Sun 22:00-06:00`.
///
/// Without weekdays, they hold for every day. A shift belongs to the day on which it begins, and so
/// does what follows a break after midnight, as in `Mon 22:00-02:00,02:30-06:00`.
///
/// With a date, as in `2027-01-09 08:00-12:00`, they take the place of that day's usual ones. With a
/// machine, as in `Paint=Mon-Fri 08:00-12:00`, they are not the line's but that machine's own.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Hours {
    text: String,
    machine: Option<String>,
    /// The number of its one day. It then has no weekdays.
    day: Option<i64>,
    weekdays: [bool; 7],
    /// From the day's midnight. They end within the next day.
    shifts: Vec<Range<i64>>,
}

impl Hours {
    /// The machine, if they are one machine's own.
    pub fn machine(&self) -> Option<&str> {
        self.machine.as_deref()
    }

    /// The date, if they hold for just one.
    pub fn date(&self) -> Option<Date> {
        Some(Moment::from_day_and_second(self.day?, 0)?.date())
    }

    /// Whether a shift runs through the night although it looks like an office day, as `9:00-5:00` does.
    pub fn may_lack_pm(&self) -> bool {
        let is_suspect = |shift: &Range<i64>| {
            (DAY + 3_600..DAY + shift.start).contains(&shift.end)
                && shift.start <= DAY / 2
                && shift.end - shift.start >= 19 * 3_600
        };
        self.shifts.iter().any(is_suspect) && !self.text.to_lowercase().ends_with('m')
    }

    /// Whether they hold for every day just because they name none.
    #[doc(hidden)]
    pub fn leaves_days_unsaid(&self) -> bool {
        let own = self.text.rsplit('=').next().unwrap_or_default().trim_start();
        self.day.is_none() && own.starts_with(|c: char| c.is_ascii_digit())
    }

    /// Whether they hold on a weekday, counted from Monday.
    #[doc(hidden)]
    pub fn holds_on(&self, weekday: usize) -> bool {
        self.weekdays[weekday]
    }

    /// Whether one of their shifts lies within another, as a break that is listed among them does.
    #[doc(hidden)]
    pub fn has_shift_within_another(&self) -> bool {
        self.shifts.iter().any(|shift| self.shifts.iter().any(|other| is_within(shift, other)))
    }

    /// Whether they seem meant to take the place of `other` on a day that both have, since a shift
    /// lies within one of those, or since they overlap those on just some of their days.
    #[doc(hidden)]
    pub fn is_swallowed_by(&self, other: &Self) -> bool {
        let days = || self.weekdays.iter().zip(other.weekdays);
        let shares_day = days().any(|(&own, theirs)| own && theirs);
        let is_exception = shares_day && days().all(|(&own, theirs)| theirs || !own);
        let is_exception = is_exception && self.weekdays != other.weekdays;
        let is_lost = |shift: &Range<i64>, theirs: &Range<i64>| {
            let leaves_out = shift.start > theirs.start || shift.end < theirs.end;
            let overlaps = shift.start < theirs.end && theirs.start < shift.end;
            is_within(shift, theirs) || is_exception && overlaps && leaves_out
        };
        (shares_day || self.day.is_some() && self.day == other.day)
            && self.shifts.iter().any(|own| other.shifts.iter().any(|theirs| is_lost(own, theirs)))
    }

    pub(crate) fn shift_ends(&self) -> impl Iterator<Item = i64> {
        self.shifts.iter().flat_map(|shift| [shift.start, shift.end])
    }

    /// The same hours as a line's.
    pub(crate) fn for_the_line(&self) -> Self {
        Self { machine: None, ..self.clone() }
    }

    /// The number of its one day, with the shifts.
    pub(crate) fn dated(&self) -> Option<(i64, &[Range<i64>])> {
        Some((self.day?, &self.shifts))
    }

    /// The shifts of a weekday, counted from Monday.
    pub(crate) fn shifts(&self, weekday: usize) -> &[Range<i64>] {
        if self.weekdays[weekday] { &self.shifts } else { &[] }
    }
}

fn is_within(shift: &Range<i64>, other: &Range<i64>) -> bool {
    shift != other && other.start <= shift.start && shift.end <= other.end
}

impl FromStr for Hours {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let refuse = |why| Error::Hours { text: text.into(), why };
        let (machine, own) = text
            .rsplit_once('=')
            .map_or((None, text), |(machine, own)| (Some(machine.trim().into()), own));
        let lower = own.to_lowercase().replace(['\u{2013}', '\u{2014}'], "-").replace(" to ", "-");
        let first_digit = lower.find(|c: char| c.is_ascii_digit());
        let (days, times) = lower.split_at(first_digit.ok_or_else(|| refuse("it has no times"))?);
        let weekly =
            || Ok((None, weekdays(days).ok_or("the weekdays are Mon to Sun")?, shifts(times)?));
        let (day, weekdays, shifts) =
            weekly().or_else(|why| on_a_date(&lower).unwrap_or(Err(why))).map_err(refuse)?;
        Ok(Self { text: text.trim().into(), machine, day, weekdays, shifts })
    }
}

type Parts = (Option<i64>, [bool; 7], Vec<Range<i64>>);

/// `None` unless the text begins with a date.
fn on_a_date(text: &str) -> Option<Result<Parts, &'static str>> {
    text.match_indices(' ').find_map(|(at, _)| {
        match text[..at].trim_end_matches([':', ',']).parse::<Moment>() {
            Ok(date) if date.time().is_none() => Some(
                shifts(&text[at..])
                    .map(|shifts| (Some(date.day_and_second().0), [false; 7], shifts)),
            ),
            Err(Error::AmbiguousDate { .. }) => Some(Err("write its date as 2027-01-09")),
            _ => None,
        }
    })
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
