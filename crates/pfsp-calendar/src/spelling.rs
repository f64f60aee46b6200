//! Dates as people type them.

use jiff::civil::{Date, Time};

use crate::{DAY, Error};

/// The names of each month in English, German, French, Spanish, Italian, Dutch and Polish. Three
/// letters or more stand for a name.
const MONTHS: [&str; 12] = [
    "january januar jänner janvier enero gennaio januari stycznia",
    "february februar février fevrier febrero febbraio februari lutego",
    "march märz mrz mars marzo maart mrt marca",
    "april avril abril aprile kwietnia",
    "may mai mayo maggio mei maja",
    "june juni juin junio giugno czerwca",
    "july juli juillet julio luglio lipca",
    "august août aout agosto augustus sierpnia",
    "september septembre septiembre settembre września",
    "october oktober octobre octubre ottobre października",
    "november novembre noviembre listopada",
    "december dezember décembre diciembre dicembre grudnia",
];
const FILLERS: &str = "st nd rd th er of at de um à t uhr h r 年 月 日";
const WEEKDAYS: &str = "monday tuesday wednesday thursday friday saturday sunday \
    montag dienstag mittwoch donnerstag freitag samstag sonntag \
    lundi mardi mercredi jeudi vendredi samedi dimanche \
    lunes martes miércoles jueves viernes sábado domingo";
const LONGEST_DATE: usize = 80;

/// Which comes first in a date such as `01/02/2027`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum DateOrder {
    /// That is the first of February.
    DayFirst,
    /// That is the second of January.
    MonthFirst,
}

impl DateOrder {
    /// The order in which alone `text` is a date, as with `25/01/2027`.
    pub fn implied_by(text: &str) -> Option<Self> {
        let reads = |order| parse(text, Some(order), Some(Date::ZERO)).is_ok();
        match (reads(Self::DayFirst), reads(Self::MonthFirst)) {
            (true, false) => Some(Self::DayFirst),
            (false, true) => Some(Self::MonthFirst),
            _ => None,
        }
    }
}

pub(crate) fn parse(
    text: &str,
    order: Option<DateOrder>,
    near: Option<Date>,
) -> Result<(Date, Option<Time>), Error> {
    let shown = || text.chars().take(LONGEST_DATE).collect();
    let no_date = || Error::Date { text: shown() };
    let lower = (text.len() <= LONGEST_DATE).then(|| text.to_lowercase()).ok_or_else(no_date)?;
    let is_date = |(text, _): &(&str, _)| {
        let orders = [DateOrder::DayFirst, DateOrder::MonthFirst];
        let reads = |fields: Fields| orders.iter().any(|&own| fields.date(own, near).is_some());
        Fields::of(text).is_some_and(reads)
    };
    // In "8. 1.27" the last word is no time, so one with a dot is tried last.
    let mut splits =
        [split_time, split_dotted_time].into_iter().filter_map(|split| split(lower.trim()));
    let (date_text, second) = splits.find(is_date).ok_or_else(no_date)?;
    let fields = Fields::of(date_text).ok_or_else(no_date)?;
    let read = |order| fields.date(order, near);
    let date = match (order, read(DateOrder::DayFirst), read(DateOrder::MonthFirst)) {
        (Some(order), ..) => read(order),
        // No country that writes points puts the month first.
        (None, Some(one), Some(other)) if one != other && !date_text.contains('.') => {
            return Err(Error::AmbiguousDate { text: shown() });
        }
        (None, one, other) => one.or(other),
    };
    let date = date.ok_or_else(no_date)?;
    let Some(second) = second else { return Ok((date, None)) };
    let since_midnight = jiff::SignedDuration::from_secs(second);
    let moment = date.to_datetime(Time::midnight()).checked_add(since_midnight);
    moment.map(|moment| (moment.date(), Some(moment.time()))).map_err(|_| no_date())
}

/// Splits off a time at the end. `None` if that is no time of day.
fn split_time(text: &str) -> Option<(&str, Option<i64>)> {
    let has_half = ["am", "pm", "a.m.", "p.m."].iter().any(|half| text.ends_with(half));
    let anchor = text.find(':').or_else(|| text.rfind(char::is_numeric).filter(|_| has_half));
    let Some(anchor) = anchor else { return Some((text, None)) };
    let start = text[..anchor].trim_end_matches(|c: char| c.is_ascii_digit()).len();
    Some((&text[..start], Some(time_of_day(&text[start..])?)))
}

/// The same for a time such as `8.30` or `2.30 pm`, which follows a space.
fn split_dotted_time(text: &str) -> Option<(&str, Option<i64>)> {
    let start = text[..text.rfind(char::is_numeric)?].rfind(' ')?;
    let time = Some(&text[start..]).filter(|time| time.contains('.'))?;
    Some((&text[..start], Some(time_of_day(time)?)))
}

/// Reads `8`, `08:30`, `8.30`, `14:30:15`, `2:30 pm` or `24:00` as seconds after midnight.
pub fn time_of_day(text: &str) -> Option<i64> {
    let clock = text.trim_end_matches(|c: char| !c.is_ascii_digit());
    let suffix = text[clock.len()..].replace(['.', ' '], "");
    let clock = clock.trim_start();
    // A fraction of a second plays no part in a plan.
    let clock = clock
        .split_once('.')
        .filter(|(whole, _)| whole.len() > 6)
        .map_or(clock, |(whole, _)| whole);
    let mut fields = clock.split([':', '.', 'h']);
    let hour = i64::from(fields.next()?.parse::<u8>().ok()?);
    let mut seconds = 3600
        * match suffix.as_str() {
            "am" | "pm" if (1..=12).contains(&hour) => hour % 12 + 12 * i64::from(suffix == "pm"),
            "" | "h" | "uhr" => hour,
            _ => return None,
        };
    for (length, field) in [60, 1].into_iter().zip(fields.by_ref()) {
        let sixtieths = field.parse::<u8>().ok().filter(|&count| count < 60 && field.len() == 2)?;
        seconds += length * i64::from(sixtieths);
    }
    (fields.next().is_none() && seconds <= DAY && !text.contains(['+', '-'])).then_some(seconds)
}

/// The numbers of a date in the order written, and its month if that has a name.
struct Fields<'a> {
    numbers: Vec<&'a str>,
    month: Option<i8>,
}

impl<'a> Fields<'a> {
    fn of(text: &'a str) -> Option<Self> {
        let numbers = text.split(|c: char| !c.is_ascii_digit()).filter(|part| !part.is_empty());
        let mut month = None;
        for word in text.split(|c: char| !c.is_alphabetic()).filter(|part| !part.is_empty()) {
            let begins = |names: &str| names.split_whitespace().any(|name| name.starts_with(word));
            let named = MONTHS.iter().position(|names| word.len() >= 3 && begins(names));
            let is_filler = FILLERS.split(' ').any(|filler| filler == word)
                || (word.len() >= 2 && begins(WEEKDAYS));
            match named {
                // "mar" is a weekday too, and then comes before the month.
                Some(index) => month = Some(index as i8 + 1),
                None if is_filler => {}
                None => return None,
            }
        }
        Some(Self { numbers: numbers.collect(), month })
    }

    fn date(&self, order: DateOrder, near: Option<Date>) -> Option<Date> {
        let small = |text: &str| text.parse::<i8>().ok().filter(|_| text.len() <= 2);
        let ordered = |one, other| match order {
            DateOrder::DayFirst => (small(other), small(one)),
            DateOrder::MonthFirst => (small(one), small(other)),
        };
        let (year, (month, day)) = match (&self.numbers[..], self.month) {
            (&[all], None) if all.len() == 8 => {
                (Some(&all[..4]), (small(&all[4..6]), small(&all[6..])))
            }
            (&[year, month, day], None) if year.len() == 4 => {
                (Some(year), (small(month), small(day)))
            }
            (&[one, other, year], None) => (Some(year), ordered(one, other)),
            (&[one, other], None) => (None, ordered(one, other)),
            (&[year, day], month @ Some(_)) if year.len() == 4 => (Some(year), (month, small(day))),
            (&[day, year], month @ Some(_)) => (Some(year), (month, small(day))),
            (&[day], month @ Some(_)) => (None, (month, small(day))),
            _ => return None,
        };
        let in_year = |year: i16| Date::new(year, month?, day?).ok();
        match year.map(|year| (year.len(), year.parse::<i16>())) {
            Some((4, Ok(year))) => in_year(year),
            Some((2, Ok(year))) => in_year(2000 + year),
            Some(_) => None,
            None => {
                let near = near?;
                let around = (near.year() - 1..=near.year() + 1).filter_map(in_year);
                around.min_by_key(|date| date.duration_since(near).abs())
            }
        }
    }
}
