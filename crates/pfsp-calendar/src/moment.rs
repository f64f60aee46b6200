use std::fmt;
use std::str::FromStr;

use jiff::SignedDuration;
use jiff::civil::{Date, DateTime, Time, date};

use crate::{DAY, DateOrder, Error, spelling};

/// A Monday, so that a day's number gives its weekday.
const DAY_ZERO: Date = date(2001, 1, 1);

/// A local date, with or without a time of day. It is shown as `2027-01-08 14:30`, with seconds
/// only if it has any.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Moment {
    date: Date,
    time: Option<Time>,
}

impl Moment {
    /// Reads the usual spellings, such as `2027-01-08 14:30`, `8.1.27`, `1/8/2027 2:30 PM` and
    /// `Fri 8 Jan`. `order` is needed only where the text can be read both ways. A date without a
    /// year takes the one that brings it closest to `near`, and is refused without that.
    pub fn parse(text: &str, order: Option<DateOrder>, near: Option<Date>) -> Result<Self, Error> {
        spelling::parse(text, order, near).map(|(date, time)| Self { date, time })
    }

    /// Its date.
    pub fn date(self) -> Date {
        self.date
    }

    /// Its time of day, if it has one.
    pub fn time(self) -> Option<Time> {
        self.time
    }

    /// With midnight as the time of a bare date.
    pub fn to_datetime(self) -> DateTime {
        self.date.to_datetime(self.time.unwrap_or(Time::midnight()))
    }

    /// The number of its day, and the seconds into it.
    pub(crate) fn day_and_second(self) -> (i64, i64) {
        let seconds = self.to_datetime().duration_since(DAY_ZERO.into()).as_secs();
        (seconds.div_euclid(DAY), seconds.rem_euclid(DAY))
    }

    /// `None` past the year 9999.
    pub(crate) fn from_day_and_second(day: i64, second: i64) -> Option<Self> {
        let since = SignedDuration::from_secs(day * DAY + second);
        DateTime::from(DAY_ZERO).checked_add(since).ok().map(Self::from)
    }
}

impl From<Date> for Moment {
    fn from(date: Date) -> Self {
        Self { date, time: None }
    }
}

/// Parts of a second are dropped.
impl From<DateTime> for Moment {
    fn from(moment: DateTime) -> Self {
        let time = Time::constant(moment.hour(), moment.minute(), moment.second(), 0);
        Self { date: moment.date(), time: Some(time) }
    }
}

impl FromStr for Moment {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::parse(text, None, None)
    }
}

impl fmt::Display for Moment {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}", self.date)?;
        match self.time {
            None => Ok(()),
            Some(time) if time.second() > 0 => write!(formatter, " {time}"),
            Some(time) => write!(formatter, " {}", time.strftime("%H:%M")),
        }
    }
}
