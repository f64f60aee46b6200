//! The values of one part. Its times share a unit: the finest that any of them needs.

use pfsp_core::TimeUnit;
use pfsp_core::internal::parts::{Measure, Values};
use pfsp_settings::{Cause, Error};

use super::value::Value;
use crate::number::{Amount, common_unit};

const BLANK: i64 = i64::MIN;

/// Only integers are kept, since set-ups can be millions.
pub(super) struct Series {
    fields: &'static [Measure],
    /// `None` while all times are 0, which suits any unit.
    pub(super) unit: Option<TimeUnit>,
    numbers: Vec<i64>,
}

impl Series {
    /// Its times are ticks of `unit`.
    pub(super) fn new(
        fields: &'static [Measure],
        unit: Option<TimeUnit>,
        numbers: impl Iterator<Item = Option<i64>>,
    ) -> Self {
        Self { fields, unit, numbers: numbers.map(|number| number.unwrap_or(BLANK)).collect() }
    }

    pub(super) fn len(&self) -> usize {
        self.numbers.len()
    }

    pub(super) fn numbers(&self) -> impl Iterator<Item = Option<i64>> {
        self.numbers.iter().copied().map(given)
    }

    pub(super) fn get(&self, index: usize) -> Value {
        Value::of(
            self.measure(index),
            given(self.numbers[index]),
            self.unit.unwrap_or(TimeUnit::WHOLE),
        )
    }

    /// An index past the end adds a value.
    pub(super) fn set(&mut self, index: usize, value: Value) -> Result<(), Error> {
        if let Value::Time(time) | Value::Overdue(time) = value
            && time.digits > 0
            && self.unit != Some(time.unit)
        {
            self.refine(time)?;
        }
        let number = self.number(index, value, self.unit)?;
        match self.numbers.get_mut(index) {
            Some(own) => *own = number,
            None => self.numbers.push(number),
        }
        Ok(())
    }

    /// Changes to a unit in which `time` is whole too.
    pub(super) fn refine(&mut self, time: Amount) -> Result<(), Error> {
        let old = self.unit.unwrap_or(time.unit);
        let new = common_unit(old, time.unit).ok_or_else(|| mixed(time))?;
        if new != old {
            for index in 0..self.len() {
                self.numbers[index] = self.number(index, self.get(index), Some(new))?;
            }
        }
        self.unit = Some(new);
        Ok(())
    }

    pub(super) fn into_numbers(self) -> Values<'static> {
        Box::new(self.numbers.into_iter().map(given))
    }

    fn measure(&self, index: usize) -> Measure {
        if let [only] = self.fields { *only } else { self.fields[index % self.fields.len()] }
    }

    fn number(&self, index: usize, value: Value, unit: Option<TimeUnit>) -> Result<i64, Error> {
        let (time, sign) = match value {
            Value::Blank => return Ok(BLANK),
            Value::Whole(count) => return Ok(count.try_into().unwrap_or(i64::MAX)),
            Value::Time(time) => (time, 1),
            Value::Overdue(time) => (time, -1),
        };
        let (unit, most) =
            (unit.unwrap_or(time.unit), self.measure(index).most_ticks().unwrap_or(0));
        match if time.unit == unit { Some(time.digits) } else { time.ticks(unit) } {
            Some(ticks) if ticks <= most => Ok(sign * ticks as i64),
            _ => Err(Error::too_large(format_args!(
                "\"{time}\" is above {}, the longest time at this file's precision. Use a larger unit or fewer decimals.",
                unit.format(most)
            )).because(Cause::Value)),
        }
    }
}

fn given(number: i64) -> Option<i64> {
    (number != BLANK).then_some(number)
}

pub(super) fn mixed(time: Amount) -> Error {
    Error::invalid(format_args!(
        "\"{time}\" mixes durations with plain numbers. Write all times one way."
    ))
}
