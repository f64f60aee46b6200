//! Units of time, in headings and in cells such as `1h 30m`.

use pfsp_core::calendar::{Calendar, ClockUnit};
use pfsp_settings::{DecimalMark, Doubt, DoubtKind, Error, Phrase, Setting};

use crate::names::folded;
use crate::number::{self, implied_mark, looks_numeric};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Unit {
    Seconds,
    Minutes,
    Hours,
    Days,
}

const NAMES: [(Unit, &str); 4] = [
    (Unit::Seconds, "s sec secs seconds sek sekunden secondes seg segundos secondi сек 秒"),
    (Unit::Minutes, "m min mins mn minute minutes minuten minutos minuti minut minuty мин 分 分钟"),
    (
        Unit::Hours,
        "h hr hrs hour hours std stunde stunden heure heures hora horas ore uur godz godziny ч 小时",
    ),
    (Unit::Days, "d day days tag tage jour jours día días dias giorni dagen dni 天"),
];

impl Unit {
    /// Capital letters on their own are more often sizes or codes, as in `3D` or `Cut (M)`.
    pub fn named(word: &str) -> Option<Self> {
        let lower = folded(word.trim_end_matches('.'));
        let is_code = ["S", "M", "D"].contains(&word);
        let has = |names: &str| names.split(' ').any(|name| name == lower);
        NAMES.iter().find(|(_, names)| !is_code && has(names)).map(|&(unit, _)| unit)
    }

    pub fn seconds(self) -> f64 {
        self.on_the_clock().map_or(86_400, ClockUnit::seconds).into()
    }

    pub fn name(self) -> &'static str {
        ["seconds", "minutes", "hours", "days"][self as usize]
    }

    pub fn on_the_clock(self) -> Option<ClockUnit> {
        [ClockUnit::Seconds, ClockUnit::Minutes, ClockUnit::Hours].get(self as usize).copied()
    }

    pub fn of(unit: ClockUnit) -> Option<Self> {
        NAMES.iter().map(|&(own, _)| own).find(|own| own.on_the_clock() == Some(unit))
    }

    fn smaller(self) -> Option<Self> {
        Some(NAMES[(self as usize).checked_sub(1)?].0)
    }
}

/// Offers to say what a plain number counts.
pub fn ask_unit(problem: impl Into<Phrase>) -> Doubt {
    let label = "say what the plain numbers are";
    Doubt::new(DoubtKind::Unit, problem).offer_each(
        label,
        Setting::Unit,
        ["minutes", "hours", "seconds"],
    )
}

/// Beside shifts, a day is more likely one of those than 24 hours of them.
pub fn doubt_days(what: impl Into<Phrase>, calendar: Option<&Calendar>) -> Option<Doubt> {
    let rest = " has days, which were taken as 24 working hours each, though the line is not open day and night. Write hours.";
    let has_shifts = calendar.is_some_and(|calendar| !calendar.is_always_open());
    has_shifts.then(|| Doubt::new(DoubtKind::Unit, what.into().and(rest)))
}

/// The unit in which times go on a clock.
pub fn clock_unit(unit: Option<Unit>) -> Result<ClockUnit, Error> {
    let unknown = || ask_unit("its times have no unit, so they cannot be put on a clock.");
    unit.ok_or_else(unknown)?.on_the_clock().ok_or_else(|| {
        Error::invalid("its times are in days, but a working day has no one length. Write hours.")
    })
}

/// Whether `text` is meant as a time, with or without units.
pub fn looks_like_time(text: &str) -> bool {
    looks_numeric(text) || Worded::split(text.trim_start_matches('-')).is_some()
}

/// A duration with its units, such as `25 min`, `1h 30m`, `1h30` or `PT1H30M`.
pub struct Worded<'a>(Vec<(&'a str, Unit)>);

impl<'a> Worded<'a> {
    pub fn split(text: &'a str) -> Option<Self> {
        if let Some((days, time)) = text.strip_prefix('P').and_then(|rest| rest.split_once('T')) {
            return Self::iso(days, time);
        }
        let (mut parts, mut rest) = (Vec::<(&str, Unit)>::new(), text);
        while !rest.is_empty() {
            let after = rest.trim_start_matches(|c: char| c.is_ascii_digit() || ".,:".contains(c));
            let number =
                Some(&rest[..rest.len() - after.len()]).filter(|number| looks_numeric(number))?;
            let after = after.trim_start();
            rest = after.trim_start_matches(char::is_alphabetic);
            let larger = parts.last().map(|&(_, unit)| unit);
            let unit = match &after[..after.len() - rest.len()] {
                "" if rest.is_empty() => larger?.smaller()?,
                word => {
                    Unit::named(word).filter(|&unit| larger.is_none_or(|larger| unit < larger))?
                }
            };
            parts.push((number, unit));
            rest = rest.trim_start_matches(['.', ',', ' ']).trim_start_matches("and ");
        }
        (!parts.is_empty()).then_some(Self(parts))
    }

    /// The two parts of a duration in ISO 8601.
    fn iso(days: &'a str, time: &'a str) -> Option<Self> {
        let (mut parts, mut rest) = (Vec::new(), time);
        if !days.is_empty() {
            parts.push((days.strip_suffix('D')?, Unit::Days));
        }
        for (letter, unit) in [('H', Unit::Hours), ('M', Unit::Minutes), ('S', Unit::Seconds)] {
            if let Some((count, after)) = rest.split_once(letter) {
                parts.push((count, unit));
                rest = after;
            }
        }
        let is_count =
            |count: &str| count.starts_with(|c: char| c.is_ascii_digit()) && looks_numeric(count);
        (rest.is_empty() && !parts.is_empty() && parts.iter().all(|&(count, _)| is_count(count)))
            .then_some(Self(parts))
    }

    pub fn largest_unit(&self) -> Unit {
        self.0[0].1
    }

    pub fn seconds(&self, mark: Option<DecimalMark>) -> Result<f64, Error> {
        let part = |&(text, unit): &(&str, Unit)| {
            let count = match text.contains(':') {
                true => number::clock_seconds(text)? / Unit::Hours.seconds(),
                false => number::value(text, implied_mark(text).or(mark))?,
            };
            Ok(count * unit.seconds())
        };
        self.0.iter().map(part).sum()
    }
}

/// Whether it is written as a length of time, such as `45`, `1:30` or `1h 30m`.
pub fn is_length(text: &str) -> bool {
    looks_numeric(text) || Worded::split(text).is_some()
}
