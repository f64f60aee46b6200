//! The decimal places of a file's times: all that they have, unless they were computed and do not fit.

use pfsp_core::{MAX_DATE, TimeUnit};
use pfsp_settings::{DecimalMark, Error};

use crate::account::Account;
use crate::number::{self, Amount};

/// Nobody types more places than this.
pub const TYPED_PLACES: u32 = 6;
const MOST_PLACES: u32 = 9;
/// The shortest time keeps four digits. More would only need wider, slower vector lanes.
const LEAST_TICKS: f64 = 1_000.0;

/// The fewest places that hold `value`, up to the error of a spreadsheet's 15 digits. Ticks stay
/// below 2^44, so a float holds each exactly.
pub fn places_of(value: f64) -> u32 {
    let is_whole = |ticks: f64| (ticks - ticks.round()).abs() <= 2e-14 * ticks.abs();
    (0..=MOST_PLACES).find(|&places| is_whole(value * scale(places))).unwrap_or(MOST_PLACES + 1)
}

fn scale(places: u32) -> f64 {
    10_u64.pow(places) as f64
}

#[derive(Clone, Copy)]
pub struct Precision {
    pub unit: TimeUnit,
    is_rounded: bool,
}

impl Precision {
    pub fn exact(unit: TimeUnit) -> Self {
        Self { unit, is_rounded: false }
    }

    pub fn of(times: impl Iterator<Item = f64>, dates: impl Iterator<Item = f64>) -> Self {
        let times = times.map(|time| (time, f64::from(u32::MAX)));
        let (mut needed, mut typed, mut room, mut least) = (0, 0, f64::MAX, f64::MAX);
        for (value, limit) in times.chain(dates.map(|date| (date.abs(), MAX_DATE as f64))) {
            let places = places_of(value);
            needed = needed.max(places);
            typed = typed.max(if places <= TYPED_PLACES { places } else { 0 });
            // What is left of 0.3 - 0.1 - 0.2 is no time.
            if value * scale(MOST_PLACES) >= 1.0 {
                (room, least) = (room.min(limit / value), least.min(value));
            }
        }
        let fitting = (0..=MOST_PLACES).rfind(|&places| scale(places) <= room).unwrap_or(0);
        let is_rounded = needed > TYPED_PLACES.max(fitting);
        let enough = (typed..fitting).find(|&places| least * scale(places) >= LEAST_TICKS);
        let places = if is_rounded { enough.unwrap_or(fitting) } else { needed };
        Self { unit: TimeUnit::decimal(places).unwrap_or(TimeUnit::WHOLE), is_rounded }
    }

    /// For readers that take times exactly as they come: the precision to round to, if they must.
    pub fn if_computed<'a>(
        texts: impl Iterator<Item = &'a str> + Clone,
        mark: Option<DecimalMark>,
    ) -> Option<Self> {
        texts.clone().find(|text| text.len() > TYPED_PLACES as usize + 1)?;
        let mut times = texts.filter_map(|text| number::value(text, mark).ok());
        let precision = Self::of(times.clone(), std::iter::empty());
        // 0.30000000000000004 needs only one place, but cannot be taken as it comes.
        let has_noise = |time: f64| (time * scale(precision.unit.places())).fract() != 0.0;
        (precision.is_rounded || times.any(has_noise)).then_some(precision)
    }

    /// Of a value's size, without its sign.
    pub fn amount(self, value: f64) -> Amount {
        Amount { digits: (value.abs() * scale(self.unit.places())).round() as u64, unit: self.unit }
    }

    pub fn note(self, account: &mut Account) {
        if self.is_rounded {
            let places = self.unit.places();
            account.conversions.push(format!("computed times rounded to {places} decimal places"));
        }
    }
}

/// Reads a time exactly, or to the precision of [`Precision::if_computed`].
pub fn parse(
    text: &str,
    mark: Option<DecimalMark>,
    precision: Option<Precision>,
) -> Result<Amount, Error> {
    match precision.filter(|_| !text.contains(':')) {
        Some(precision) => Ok(precision.amount(number::value(text, mark)?)),
        None => number::parse(text, mark),
    }
}

/// Reads a value that may have passed through a binary float, such as `4.099999999999999645e+00`.
pub fn float_amount(text: &str, mark: Option<DecimalMark>) -> Result<Amount, Error> {
    number::parse(text, mark).or_else(|error| {
        let value = number::value(text, mark).map_err(|_| error)?;
        let places =
            Some(places_of(value)).filter(|&places| places <= MOST_PLACES).unwrap_or(TYPED_PLACES);
        Ok(Precision::exact(TimeUnit::decimal(places).map_err(Error::model)?).amount(value))
    })
}
