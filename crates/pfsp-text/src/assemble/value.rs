//! One value of a part of an instance.

use pfsp_core::internal::parts::Measure;
use pfsp_core::{MAX_WEIGHT, TimeUnit};
use pfsp_settings::{Cause, DecimalMark, Error};

use crate::names::quoted;
use crate::number::{self, Amount};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Value {
    /// No due date, no limit, or no visit.
    Blank,
    Whole(usize),
    Time(Amount),
    /// A due date that lies so long before the start.
    Overdue(Amount),
}

impl From<Amount> for Value {
    fn from(time: Amount) -> Self {
        Self::Time(time)
    }
}

impl From<usize> for Value {
    fn from(count: usize) -> Self {
        Self::Whole(count)
    }
}

impl<T: Into<Self>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Blank, Into::into)
    }
}

impl Value {
    pub fn signed(time: Amount, is_negative: bool) -> Self {
        if is_negative { Self::Overdue(time) } else { Self::Time(time) }
    }

    /// Of a number as an instance has it, whose times are ticks of `unit`.
    pub fn of(measure: Measure, number: Option<i64>, unit: TimeUnit) -> Self {
        match (number, measure.most_ticks()) {
            (None, _) => Self::Blank,
            (Some(count), None) => Self::Whole(count.try_into().unwrap_or(usize::MAX)),
            (Some(ticks), Some(_)) => {
                Self::signed(Amount { digits: ticks.unsigned_abs(), unit }, ticks < 0)
            }
        }
    }

    /// Reads one of this measure. `time` reads a time without its sign.
    pub fn parse(
        measure: Measure,
        text: &str,
        time: impl Fn(&str) -> Result<Amount, Error>,
    ) -> Result<Self, Error> {
        match (measure.most_ticks(), text.strip_prefix(['-', '\u{2212}'])) {
            (None, _) => Self::count(measure, text),
            (_, Some(length)) if measure == Measure::Deadline => time(length).map(Self::Overdue),
            _ => time(text).map(Self::Time),
        }
    }

    /// The same for one that is no time.
    pub fn count(measure: Measure, text: &str) -> Result<Self, Error> {
        Ok(Self::Whole(match measure {
            Measure::Weight => weight(text)? as usize,
            Measure::Count(things) => whole(text, things)?,
            Measure::Answer => answer(text)?.into(),
            _ => whole(text, "families")?,
        }))
    }

    /// `None` unless it is a count or an index.
    pub fn whole(self) -> Option<usize> {
        if let Self::Whole(count) = self { Some(count) } else { None }
    }

    /// 0 unless it is a time.
    pub fn time(self) -> Amount {
        if let Self::Time(time) = self { time } else { Amount::ZERO }
    }
}

/// Reads a set-up or a date.
pub fn amount(text: &str, mark: Option<DecimalMark>) -> Result<Amount, Error> {
    number::parse(text, mark).map_err(|error| match number::looks_numeric(text) {
        true => error,
        false => {
            Error::invalid(format_args!("{} is not a time.", quoted(text))).because(Cause::Value)
        }
    })
}

fn answer(text: &str) -> Result<bool, Error> {
    match &*text.to_lowercase() {
        "1" | "true" | "yes" | "x" => Ok(true),
        "0" | "false" | "no" => Ok(false),
        _ => Err(Error::invalid(format_args!("{} is neither yes nor no.", quoted(text)))
            .because(Cause::Value)),
    }
}

pub fn weight(text: &str) -> Result<u32, Error> {
    match whole(text, "").ok() {
        Some(weight) if weight <= MAX_WEIGHT as usize => Ok(weight as u32),
        Some(weight) => Err(Error::too_large(format_args!(
            "the weight {weight} is above the limit of {MAX_WEIGHT}."
        )).because(Cause::Value)),
        None => Err(Error::invalid(format_args!(
            "{} is not a weight. Weights are whole numbers from 0; if yours have decimals, multiply them all alike.",
            quoted(text)
        )).because(Cause::Value)),
    }
}

/// Reads a number of stations or places.
pub fn whole(text: &str, what: &str) -> Result<usize, Error> {
    let amount = number::parse(text, Some(DecimalMark::Point)).ok();
    let whole = amount.filter(|amount| amount.unit == TimeUnit::WHOLE);
    whole.and_then(|amount| amount.digits.try_into().ok()).ok_or_else(|| {
        Error::invalid(format_args!("{} is not a whole number of {what}.", quoted(text)))
            .because(Cause::Value)
    })
}
