//! Times as people write them, read exactly.

use std::fmt;

use pfsp_core::TimeUnit;
use pfsp_settings::{Cause, DecimalMark, Doubt, DoubtKind, Error, Setting, phrase};

use crate::names::quoted;

const MOST_PLACES: u32 = 9;

/// `digits` ticks of `unit`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Amount {
    pub digits: u64,
    pub unit: TimeUnit,
}

impl Amount {
    pub const ZERO: Self = Self { digits: 0, unit: TimeUnit::WHOLE };

    pub fn is_duration(self) -> bool {
        is_duration(self.unit)
    }

    /// The amount in ticks of `unit`, rounded down. A plain number counts a duration's ticks.
    pub fn ticks(self, unit: TimeUnit) -> Option<u64> {
        let seconds = |unit| if unit == TimeUnit::MINUTES { 60 } else { 1 };
        let (from, to) =
            if self.is_duration() { (seconds(self.unit), seconds(unit)) } else { (1, 1) };
        let scaled = u128::from(self.digits) * from * 10_u128.pow(unit.places());
        u64::try_from(scaled / to / 10_u128.pow(self.unit.places())).ok()
    }

    /// A number by which amounts of one file can be compared.
    pub fn size(self) -> f64 {
        let tick = if self.unit == TimeUnit::MINUTES { 60.0 } else { 1.0 };
        self.digits as f64 * tick / 10_f64.powi(self.unit.places() as i32)
    }

    /// The amount as a plain number: a duration counts its minutes or seconds.
    pub fn plain(self) -> Self {
        if self.is_duration() { Self { unit: TimeUnit::WHOLE, ..self } } else { self }
    }
}

impl fmt::Display for Amount {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.unit.format(self.digits))
    }
}

pub fn is_duration(unit: TimeUnit) -> bool {
    [TimeUnit::MINUTES, TimeUnit::SECONDS].contains(&unit)
}

/// The coarsest unit in which times of both units are whole. `None` for a duration and a number.
pub fn common_unit(one: TimeUnit, other: TimeUnit) -> Option<TimeUnit> {
    if is_duration(one) != is_duration(other) {
        return None;
    }
    Some(if other == TimeUnit::SECONDS || other.places() > one.places() { other } else { one })
}

/// Whether `text` is meant as a number or a duration, valid or not.
pub fn looks_numeric(text: &str) -> bool {
    let body = text.strip_prefix(['-', '+', '\u{2212}']).unwrap_or(text);
    let (body, _) = split_exponent(body);
    if body.contains(':') {
        return body.split(':').all(|field| field.starts_with(|c: char| c.is_ascii_digit()))
            && body.chars().all(|c| c.is_ascii_digit() || ":.,".contains(c));
    }
    [DecimalMark::Point, DecimalMark::Comma].iter().any(|&mark| split_decimal(body, mark).is_some())
}

/// The decimal mark that `text` can only have been written with.
pub fn implied_mark(text: &str) -> Option<DecimalMark> {
    let (body, _) = split_exponent(text.strip_prefix('+').unwrap_or(text));
    match (split_decimal(body, DecimalMark::Point), split_decimal(body, DecimalMark::Comma)) {
        (Some(_), None) => Some(DecimalMark::Point),
        (None, Some(_)) => Some(DecimalMark::Comma),
        _ => None,
    }
}

/// The mark that `text` shows; else the point, unless it has a comma.
pub fn usual_mark(text: &str) -> Option<DecimalMark> {
    implied_mark(text).or((!text.contains(',')).then_some(DecimalMark::Point))
}

/// Reads a time. Without a `mark`, one whose value depends on it is an error.
pub fn parse(text: &str, mark: Option<DecimalMark>) -> Result<Amount, Error> {
    if let Ok(digits) = text.parse() {
        return Ok(Amount { digits, unit: TimeUnit::WHOLE });
    }
    check_is_time(text)?;
    if text.contains(':') {
        let no_duration = || invalid(text, "is not a duration such as 1:30 or 1:30:15.");
        return duration(text).ok_or_else(no_duration);
    }
    let (significant, power) = scientific(text, mark)?;
    let too_fine =
        || invalid(text, &format!("has more than {MOST_PLACES} decimal places. Round it."));
    let unit = TimeUnit::decimal((-power).clamp(0, 99) as u32).map_err(|_| too_fine())?;
    let scale = 10_u64.checked_pow(power.clamp(0, 99) as u32);
    let digits = significant
        .parse::<u64>()
        .ok()
        .zip(scale)
        .and_then(|(digits, scale)| digits.checked_mul(scale));
    Ok(Amount { digits: digits.ok_or_else(|| invalid(text, "is too large."))?, unit })
}

/// Reads a plain number with any number of places.
pub fn value(text: &str, mark: Option<DecimalMark>) -> Result<f64, Error> {
    if let Ok(whole) = text.parse::<u32>() {
        return Ok(whole.into());
    }
    check_is_time(text)?;
    let (significant, power) = scientific(text, mark)?;
    let value = format!("{significant}e{power}").parse::<f64>().ok();
    value.filter(|&value| value < u64::MAX as f64).ok_or_else(|| invalid(text, "is too large."))
}

/// Reads `1:30` or `1:30:15`.
pub fn clock_seconds(text: &str) -> Result<f64, Error> {
    Ok(parse(text, None)?.ticks(TimeUnit::SECONDS).unwrap_or(u64::MAX) as f64)
}

fn invalid(text: &str, why: &str) -> Error {
    Error::invalid(format_args!("{} {why}", quoted(text))).because(Cause::Value)
}

fn check_is_time(text: &str) -> Result<(), Error> {
    if !looks_numeric(text) {
        return Err(invalid(text, "is not a time. Write 0 if the job needs no work there."));
    }
    if text.starts_with(['-', '\u{2212}']) {
        return Err(invalid(text, "is negative, which a time cannot be."));
    }
    Ok(())
}

/// A number's digits without trailing zeros, and the power of ten that they count.
fn scientific(text: &str, mark: Option<DecimalMark>) -> Result<(String, i64), Error> {
    let (body, exponent) = split_exponent(text.strip_prefix('+').unwrap_or(text));
    let mark = match mark.or_else(|| implied_mark(text)) {
        Some(mark) => mark,
        None if !body.contains(['.', ',']) => DecimalMark::Point,
        None => {
            let problem =
                format!("{} may have a decimal mark or a thousands separator.", quoted(text));
            let doubt = Doubt::new(DoubtKind::Decimal, problem);
            return Err(doubt
                .offer_each("say which mark the file uses", Setting::Decimal, ["point", "comma"])
                .into());
        }
    };
    let wrong_mark = || {
        let other = " has another decimal mark than the other times, or than ";
        Error::invalid(phrase![quoted(text), other, Setting::Decimal, " names."])
    };
    let (whole, fraction) = split_decimal(body, mark).ok_or_else(wrong_mark)?;
    let all: String = whole.chars().chain(fraction.chars()).filter(char::is_ascii_digit).collect();
    let significant = all.trim_end_matches('0');
    if significant.is_empty() {
        return Ok(("0".into(), 0));
    }
    let power =
        i64::from(exponent) + (all.len() - significant.len()) as i64 - fraction.len() as i64;
    Ok((significant.into(), power))
}

fn split_exponent(text: &str) -> (&str, i16) {
    let split = text
        .split_once(['e', 'E'])
        .and_then(|(body, exponent)| Some((body, exponent.parse().ok()?)));
    split.unwrap_or((text, 0))
}

/// The whole part, with any thousands separators, and the fraction.
fn split_decimal(text: &str, mark: DecimalMark) -> Option<(&str, &str)> {
    let (mark, other) = if mark == DecimalMark::Point { ('.', ',') } else { (',', '.') };
    let (whole, fraction) = text.split_once(mark).unwrap_or((text, ""));
    let digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let mut groups = whole.split([other, ' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '\u{2019}']);
    let first = groups.next()?;
    let grouped = (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && digits(first)
        && groups.all(|group| group.len() == 3 && digits(group));
    ((digits(whole) || grouped) && digits(fraction) && whole.len() + fraction.len() > 0)
        .then_some((whole, fraction))
}

fn duration(text: &str) -> Option<Amount> {
    let mut fields = text.split(':');
    let mut digits: u64 = fields.next()?.parse().ok()?;
    let mut units = [TimeUnit::MINUTES, TimeUnit::SECONDS].into_iter();
    let mut unit = None;
    for field in fields {
        let sixtieths =
            field.parse::<u64>().ok().filter(|&value| value < 60 && field.len() == 2)?;
        digits = digits.checked_mul(60)?.checked_add(sixtieths)?;
        unit = Some(units.next()?);
    }
    Some(Amount { digits, unit: unit? })
}

/// Whether the tokens are 0, 1, 2… or 1, 2, 3…
pub fn counts_up<'a>(tokens: impl Iterator<Item = &'a str>) -> bool {
    let mut numbers = tokens.map(|token| token.parse::<usize>().ok());
    let Some(Some(first @ 0..=1)) = numbers.next() else { return false };
    numbers.zip(first + 1..).all(|(number, expected)| number == Some(expected))
}

/// The step of 1, 2, 3… or 10, 20, 30…, which may begin at 0.
pub fn counting_step(values: &[f64]) -> Option<f64> {
    let step = values.get(1)? - values[0];
    let is_even = values.windows(2).all(|pair| pair[1] - pair[0] == step);
    (step > 0.0 && is_even && [0.0, step].contains(&values[0])).then_some(step)
}

/// Reads an upper limit such as `12.5` or `8:00` as ticks of `unit`, rounded down.
pub fn parse_time_limit(text: &str, unit: TimeUnit) -> Result<u64, Error> {
    let amount = parse(text.trim(), usual_mark(text))?;
    if amount.is_duration() && common_unit(amount.unit, unit).is_none() {
        return Err(Error::invalid(format_args!(
            "{} is a duration, but the times are plain numbers.",
            quoted(text)
        )));
    }
    Ok(amount.ticks(unit).unwrap_or(u64::MAX))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_have_exact_values() {
        let cases = [
            ("+7", "7"),
            ("1,5", "1.5"),
            ("0,250", "0.25"),
            (".5", "0.5"),
            ("3035.000000", "3035"),
            ("1.234,5", "1234.5"),
            ("1,234.5", "1234.5"),
            ("1 250", "1250"),
            ("1'250.5", "1250.5"),
            ("1.5E+02", "150"),
            ("25e-3", "0.025"),
            ("0.0", "0"),
            ("1:30", "1:30"),
            ("25:00:09", "25:00:09"),
        ];
        for (text, expected) in cases {
            let amount = parse(text, None).unwrap();
            assert_eq!(amount.unit.format(amount.digits), expected);
        }
        for text in [
            "1,250", "1.250", "-1", "1:75", "1:2:3:4", "1e99", "1e-10", "NaN", "1,2,3", "5 min",
            "", ".",
        ] {
            assert!(parse(text, None).is_err(), "{text}");
        }
    }

    #[test]
    fn limits_round_down() {
        assert_eq!(parse_time_limit("12.59", TimeUnit::decimal(1).unwrap()), Ok(125));
        assert_eq!(parse_time_limit("8:00", TimeUnit::SECONDS), Ok(28_800));
        assert!(parse_time_limit("8:00", TimeUnit::WHOLE).is_err());
    }
}
