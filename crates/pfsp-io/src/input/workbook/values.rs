//! A stored value as a person would type it, and what its number format says about it.

use pfsp_core::TimeUnit;
use pfsp_core::calendar::Moment;
use pfsp_core::calendar::jiff::civil::DateTime;
use pfsp_settings::DecimalMark;
use pfsp_table::internal::is_measure_unit;
use pfsp_text::internal::grid::{DAY_ZERO, Kind, day_number};
use pfsp_text::internal::units::{Unit, Worded};

const SECONDS_IN_A_DAY: f64 = 86_400.0;
/// A time of day on a date this late is a date. Earlier ones are durations of more than a day.
pub(super) const FIRST_DATE: f64 = 1_000.0;

/// A spreadsheet shows 15 digits, which hides the binary error in 0.1 + 0.2.
pub(super) fn number(value: f64) -> String {
    format!("{value:.14e}").parse().unwrap_or(value).to_string()
}

/// By its number of days. A whole one is a bare date. Any other was given or computed with a time,
/// and is rounded to the second, since sums of hours fall just short of what they show.
pub(super) fn date(days: f64) -> String {
    match day_number(days) {
        Some(moment) if days.fract() == 0.0 => moment.date().to_string(),
        Some(moment) => Moment::from(moment).to_string(),
        None => format!("day {days}"),
    }
}

pub(super) fn duration(days: f64) -> String {
    let milliseconds = (days.abs() * SECONDS_IN_A_DAY * 1e3).round() as u64;
    let (sign, whole) =
        (if days < 0.0 && milliseconds > 0 { "-" } else { "" }, milliseconds / 1000);
    match (whole % 60, milliseconds % 1000) {
        (0, 0) => format!("{sign}{}", TimeUnit::MINUTES.format(whole / 60)),
        (_, 0) => format!("{sign}{}", TimeUnit::SECONDS.format(whole)),
        // Four places cannot be taken for a group of thousands.
        (_, part) => format!("{sign}{whole}.{part:03}0 s"),
    }
}

/// A date, a time or a duration in ISO 8601, such as `00:24:59.9999` or `-PT01H30M`. Anything else stays as it is.
pub(super) fn iso(text: &str) -> String {
    let (sign, size) = text.strip_prefix('-').map_or((1.0, text), |size| (-1.0, size));
    let length = || {
        let size = if size.contains('T') { size.into() } else { format!("{size}T") };
        Worded::split(&size)?.seconds(Some(DecimalMark::Point)).ok()
    };
    let since_day_zero = || {
        let (whole, fraction) =
            text.trim_end_matches('Z').split_once('.').unwrap_or((text.trim_end_matches('Z'), "0"));
        let moment = whole
            .parse::<DateTime>()
            .or_else(|_| whole.parse().map(|time| DAY_ZERO.date().to_datetime(time)));
        Some(
            moment.ok()?.duration_since(DAY_ZERO).as_secs_f64()
                + format!("0.{fraction}").parse::<f64>().ok()?,
        )
    };
    match (length(), since_day_zero().map(|seconds| seconds / SECONDS_IN_A_DAY)) {
        (Some(seconds), _) => duration(sign * seconds / SECONDS_IN_A_DAY),
        (_, Some(days)) if days < FIRST_DATE => duration(days),
        (_, Some(days)) => date(days),
        _ => text.into(),
    }
}

/// What the signs and words that a format shows beside a number say about it.
pub(super) fn shown_as(shown: &str) -> Option<Kind> {
    let words = || shown.split(|c: char| !c.is_alphabetic());
    match shown {
        _ if shown.contains('%') => Some(Kind::Percent),
        _ if shown.contains(['$', '€', '£', '¥', '₹', '₽', '₩', '¤']) => {
            Some(Kind::Money)
        }
        _ if words().any(is_measure_unit) => Some(Kind::Measure),
        _ => words().filter(|&word| word != "m").find_map(Unit::named).map(Kind::In),
    }
}

/// An xlsx format code without what it does not show: `_€` is a space as wide as that sign, and `*x`
/// fills the cell. `[$-409]` names a language, where `[$€-407]` names a currency.
pub(super) fn without_padding(code: &str) -> String {
    let (code, mut shown, mut is_quoted) = (code.replace("[$-", "["), String::new(), false);
    let mut chars = code.chars();
    while let Some(c) = chars.next() {
        is_quoted ^= c == '"';
        match c {
            '_' | '*' if !is_quoted => shown.extend(chars.next().map(|_| ' ')),
            '\\' if !is_quoted => shown.extend(chars.next()),
            _ => shown.push(c),
        }
    }
    shown
}
