use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

use jiff::civil::Date;

use crate::{DateOrder, Error, Moment};

/// Each closed day is stored, and a longer time is a slip in the year.
const MOST_DAYS: i64 = 3_660;

/// A day on which no shift begins, such as `2027-01-11`, or several: `2026-12-24..2027-01-01`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct ClosedDays {
    first: Date,
    last: Date,
}

impl ClosedDays {
    pub(crate) fn parse(
        text: &str,
        order: Option<DateOrder>,
        near: Option<Date>,
    ) -> Result<Self, Error> {
        let (first, last) = text.split_once("..").unwrap_or((text, text));
        let (first, last) = (Moment::parse(first, order, near)?, Moment::parse(last, order, near)?);
        let days = Self { first: first.date(), last: last.date() };
        let length = days.day_numbers().end() - days.day_numbers().start();
        if first.time().or(last.time()).is_some() || !(0..MOST_DAYS).contains(&length) {
            return Err(Error::ClosedDays { text: text.into() });
        }
        Ok(days)
    }

    /// The last of them.
    #[doc(hidden)]
    pub fn last(self) -> Date {
        self.last
    }

    pub(crate) fn day_numbers(self) -> RangeInclusive<i64> {
        let number = |date: Date| Moment::from(date).day_and_second().0;
        number(self.first)..=number(self.last)
    }
}

impl From<Date> for ClosedDays {
    fn from(date: Date) -> Self {
        Self { first: date, last: date }
    }
}

impl FromStr for ClosedDays {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::parse(text, None, None)
    }
}

impl fmt::Display for ClosedDays {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.first == self.last {
            write!(formatter, "{}", self.first)
        } else {
            write!(formatter, "{}..{}", self.first, self.last)
        }
    }
}
