//! Many amounts as integers in one unit: the finest that any of them needs.

use pfsp_core::{MAX_DATE, TimeUnit};
use pfsp_settings::Error;

use crate::number::{Amount, common_unit};

/// An integer that holds ticks, up to a limit.
pub trait Tick: Copy + Into<i64> + TryFrom<i64> {
    const MOST: u64;
}

impl Tick for u32 {
    const MOST: u64 = u32::MAX as u64;
}

impl Tick for i64 {
    const MOST: u64 = MAX_DATE;
}

/// Only the integers are kept, so millions of set-ups take no more memory than they must.
pub struct Ticks<T> {
    /// `None` while all amounts are 0, which suits any unit.
    unit: Option<TimeUnit>,
    values: Vec<T>,
}

impl<T: Tick> Ticks<T> {
    pub fn new(unit: Option<TimeUnit>, capacity: usize) -> Self {
        Self { unit, values: Vec::with_capacity(capacity) }
    }

    pub fn unit(&self) -> Option<TimeUnit> {
        self.unit
    }

    pub fn push(&mut self, amount: Amount) -> Result<(), Error> {
        self.push_signed(amount, false)
    }

    pub fn push_signed(&mut self, amount: Amount, is_negative: bool) -> Result<(), Error> {
        if amount.digits != 0 && self.unit != Some(amount.unit) {
            self.refine(amount)?;
        }
        self.values.push(tick(amount, is_negative, self.unit.unwrap_or(amount.unit))?);
        Ok(())
    }

    /// The ticks of a unit that is no coarser than their own.
    pub fn into_unit(mut self, unit: TimeUnit) -> Result<Vec<T>, Error> {
        self.refine(Amount { digits: 1, unit })?;
        Ok(self.values)
    }

    /// Changes to a unit in which `amount` is whole too.
    fn refine(&mut self, amount: Amount) -> Result<(), Error> {
        let old = self.unit.unwrap_or(amount.unit);
        let new = common_unit(old, amount.unit).ok_or_else(|| {
            let time = amount.unit.format(amount.digits);
            Error::invalid(format_args!(
                "\"{time}\" mixes durations with plain numbers. Write all times one way."
            ))
        })?;
        self.unit = Some(new);
        for value in self.values.iter_mut().take(if new == old { 0 } else { usize::MAX }) {
            let signed: i64 = (*value).into();
            *value = tick(Amount { digits: signed.unsigned_abs(), unit: old }, signed < 0, new)?;
        }
        Ok(())
    }
}

fn tick<T: Tick>(amount: Amount, is_negative: bool, unit: TimeUnit) -> Result<T, Error> {
    let ticks = if amount.unit == unit { Some(amount.digits) } else { amount.ticks(unit) };
    let signed = ticks
        .filter(|&ticks| ticks <= T::MOST)
        .map(|ticks| ticks as i64 * if is_negative { -1 } else { 1 });
    signed.and_then(|ticks| T::try_from(ticks).ok()).ok_or_else(|| {
        let (time, most) = (amount.unit.format(amount.digits), unit.format(T::MOST));
        Error::too_large(format_args!(
            "\"{time}\" is above {most}, the longest time at this file's precision. Use a larger unit or fewer decimals."
        ))
    })
}
