//! A heading, taken apart into a name and a unit.

use pfsp_text::internal::{Unit, same_name};

use super::basis::Basis;
use super::words::{self, MACHINE, PER, QUANTITY, is_measure_unit};

/// What a heading says about the unit of its cells.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) enum Stated {
    #[default]
    Nothing,
    Time(Unit),
    /// `1:30` is a minute and a half.
    MinutesAndSeconds,
    Pieces,
    /// Pieces in a unit of time.
    Rate,
    /// Millimetres, money and the like.
    Measure,
}

impl Stated {
    /// Reads a text that is only a unit: `min`, `[h]`, `in hours`, `min/pc` or `hh:mm`.
    pub(crate) fn read(text: &str) -> Option<Self> {
        let text = text.trim_matches(['(', ')', '[', ']', '（', '）', ' ']);
        let text = text.strip_prefix("in ").unwrap_or(text);
        if PER.begins(text) && Basis::named(text).is_some() {
            return Some(Self::Nothing);
        }
        let (word, per) = split_ratio(text).unwrap_or((text, ""));
        let (word, is_per_time) = (word.trim(), Unit::named(per.trim()).is_some());
        match word.to_lowercase().replace(']', "").as_str() {
            "mm:ss" | "m:ss" | "min:sec" => Some(Self::MinutesAndSeconds),
            "hh:mm" | "h:mm" | "hh:mm:ss" | "h:mm:ss" => Some(Self::Nothing),
            // A speed, in metres.
            "m" if is_per_time => Some(Self::Measure),
            _ if is_measure_unit(word) => Some(Self::Measure),
            _ if is_per_time && QUANTITY.is_all_of(word, &[]) => Some(Self::Rate),
            _ if QUANTITY.is_all_of(word, &[]) => Some(Self::Pieces),
            _ => Unit::named(word).map(Self::Time),
        }
    }

    pub(crate) fn or(self, other: Self) -> Self {
        if self == Self::Nothing { other } else { self }
    }

    pub(crate) fn unit(self) -> Option<Unit> {
        if let Self::Time(unit) = self { Some(unit) } else { None }
    }
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Heading {
    pub(crate) text: String,
    /// The text without its unit, unless that is all of it.
    pub(crate) name: String,
    pub(crate) unit: Stated,
    pub(crate) basis: Option<Basis>,
}

impl Heading {
    pub(crate) fn new(text: &str) -> Self {
        let text = text.trim_end_matches(':');
        let whole = || bare_unit(text).filter(|_| text.len() > 1).map(|unit| (text, unit));
        let (name, unit) = split_unit(text).or_else(whole).unwrap_or((text, Stated::Nothing));
        Self { text: text.into(), name: name.into(), unit, basis: Basis::stated_in(text) }
    }

    /// With its unit or without.
    pub(crate) fn is(&self, name: &str) -> bool {
        same_name(&self.text, name) || same_name(&self.name, name)
    }

    /// Whether its unit is one letter in brackets, and which.
    pub(crate) fn unit_letter(&self) -> Option<char> {
        let mut end = self.text.strip_suffix([')', ']'])?.chars().rev();
        end.next().filter(|_| self.unit != Stated::Nothing && matches!(end.next(), Some('(' | '[')))
    }

    /// Whether it says no more than that its cells are times, as `Run time (h)` and `Minutes` do.
    pub(crate) fn says_only_time(&self) -> bool {
        let is_unit =
            self.name.len() > 1 && bare_unit(&self.name).is_some_and(|unit| unit.unit().is_some());
        is_unit
            || words::RUN.is_all_of(&self.name, &[words::FILLER]) && !words::has_digit(&self.name)
    }
}

/// A heading without its unit.
pub fn heading_name(text: &str) -> String {
    Heading::new(text).name
}

/// The unit of time that a heading states.
pub fn heading_unit(text: &str) -> Option<Unit> {
    Heading::new(text).unit.unit()
}

/// A unit without brackets, where `HR` may be a station and `tag` a word.
fn bare_unit(word: &str) -> Option<Stated> {
    let is_code = word.len() <= 3 && word != "MIN" && word.chars().all(char::is_uppercase);
    Stated::read(word)
        .filter(|&unit| !is_code && (unit != Stated::Time(Unit::Days) || word.len() > 3))
}

fn split_ratio(text: &str) -> Option<(&str, &str)> {
    ["/", " per ", " pro ", " je ", " par ", " por ", " na "]
        .iter()
        .find_map(|per| text.split_once(per))
}

/// Splits off a unit such as `m/min`, `units_per_hour` or `min/100 pcs`, whose last word alone would mislead.
fn split_off_ratio(text: &str) -> Option<(&str, Stated)> {
    let mut starts =
        text.match_indices([' ', '_', '\n']).map(|(at, _)| at + 1).rev().take(4).chain([0]);
    starts.find_map(|at| {
        let ratio = text[at..].replace('_', " ");
        let unit = split_ratio(&ratio).and(Stated::read(&ratio)).filter(|unit| match unit {
            Stated::Time(_) => Basis::stated_in(&ratio).is_some(),
            _ => matches!(unit, Stated::Rate | Stated::Measure),
        })?;
        Some((if at == 0 { text } else { &text[..at - 1] }, unit))
    })
}

fn split_unit(text: &str) -> Option<(&str, Stated)> {
    let (name, unit) = if text.ends_with([')', ']', '）']) {
        let (name, unit) = text.split_at(text.rfind(['(', '[', '（'])?);
        (name, Stated::read(unit)?)
    } else if let Some(split) = split_off_ratio(text) {
        split
    } else {
        let (name, word) = text.rsplit_once([' ', '_', '/', '\n'])?;
        // In `machine_d` and `Drill 8 mm`, the last word is part of the name.
        let is_letter = word.len() == 1 && word.starts_with(char::is_alphabetic);
        if is_letter && (!["h", "s"].contains(&word) || MACHINE.begins(name))
            || name.ends_with(char::is_numeric) && is_measure_unit(word)
        {
            return None;
        }
        let unit = bare_unit(word).filter(|&unit| unit != Stated::Pieces)?;
        (name.strip_suffix(" in").unwrap_or(name), unit)
    };
    let name = name.trim_end_matches([' ', ',', '/', '\n']);
    (!name.is_empty()).then_some((name, unit))
}

/// The unit in a title such as `Paint line, minutes per order` or `Times in hours`. That of
/// `Shift: 8 hours` is not the table's.
pub(crate) fn unit_in_title(title: &str) -> Option<Unit> {
    let title = title.replace(['(', '['], " ( ").replace([')', ']', ',', '.'], " ");
    let words: Vec<&str> = title.split_whitespace().take(100).collect();
    let word = |index: Option<usize>| index.and_then(|index| words.get(index)).unwrap_or(&"");
    (0..words.len()).find_map(|index| {
        let (before, after) = (word(index.checked_sub(1)), word(Some(index + 1)));
        let is_said = ["in", "en", "(", "unit:", "units:"].contains(&&*before.to_lowercase())
            || (*after == "per" && !words::has_digit(before));
        Unit::named(words[index])
            .filter(|&unit| is_said && unit != Unit::Days && words[index] != "m")
    })
}
