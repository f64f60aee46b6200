//! Users' names: comparing them, listing them, and keeping them from being taken for anything else.

use std::borrow::Cow;
use std::collections::HashMap;

pub use pfsp_settings::internal::{misspelt, nearest, quoted, shortened};
use pfsp_settings::terminal_text;
use unicode_normalization::UnicodeNormalization;

/// `text` as one CSV field that a spreadsheet will not run as a formula, nor a terminal obey.
pub fn csv_text(text: &str) -> String {
    let mut field = terminal_text(text).into_owned();
    if field.trim_start().starts_with(['=', '+', '-', '@']) {
        field.insert(0, '\'');
    }
    // Spreadsheets in many countries split at semicolons.
    if field.contains([',', ';', '"']) {
        format!("\"{}\"", field.replace('"', "\"\""))
    } else {
        field
    }
}

/// `text` in Unicode's form NFC. Files from macOS often spell an accent as a sign of its own.
pub fn composed(text: &str) -> Cow<'_, str> {
    if text.is_ascii() { text.into() } else { text.nfc().collect() }
}

/// A name as names are compared: without regard to case, spacing and the spelling of accents.
pub fn folded(name: &str) -> String {
    composed(name).split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase()
}

/// How often each name comes, as names are compared.
pub fn count_each<'a>(names: impl Iterator<Item = &'a str>) -> HashMap<String, usize> {
    let mut counts = HashMap::new();
    names.for_each(|name| *counts.entry(folded(name)).or_default() += 1);
    counts
}

/// The different names in the order in which they first come, and each one's place among those.
pub fn numbered<'a>(names: impl Iterator<Item = &'a str>) -> (Vec<&'a str>, Vec<u32>) {
    let (mut different, mut known) = (Vec::new(), HashMap::new());
    let place = |name: &'a str| {
        *known.entry(folded(name)).or_insert_with(|| {
            different.push(name);
            different.len() as u32 - 1
        })
    };
    let places = names.map(place).collect();
    (different, places)
}

pub fn same_name(one: &str, other: &str) -> bool {
    folded(one) == folded(other)
}

/// The places of names. The exact spelling wins over one that is only [the same](same_name).
pub struct NameIndex {
    exact: HashMap<String, usize>,
    folded: HashMap<String, usize>,
}

impl NameIndex {
    pub fn new(names: impl Iterator<Item = String> + Clone) -> Self {
        let folded = names.clone().map(|name| folded(&name)).zip(0..).collect();
        Self { exact: names.zip(0..).collect(), folded }
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        self.find_exact(name).or_else(|| self.folded.get(&folded(name)).copied())
    }

    pub fn find_exact(&self, name: &str) -> Option<usize> {
        self.exact.get(name).copied()
    }
}

/// "1 point", or "2 points".
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// Splits a list such as `Axle, "Frame, red"` at its commas. Within quotation marks, `""` is one.
pub fn split_names(list: &str) -> Vec<String> {
    let (mut names, mut rest) = (Vec::new(), list);
    loop {
        let (name, after) = quoted_name(rest.trim_start()).unwrap_or_else(|| {
            let (name, after) = rest.split_at(rest.find(',').unwrap_or(rest.len()));
            (name.trim().to_owned(), after)
        });
        names.push(name);
        match after.strip_prefix(',') {
            Some(after) => rest = after,
            None => return names,
        }
    }
}

/// A name in quotation marks of either kind, and what follows it from the comma on.
fn quoted_name(text: &str) -> Option<(String, &str)> {
    let mark = text.chars().next().filter(|&c| c == '"' || c == '\'')?;
    let (mut name, mut rest) = (String::new(), &text[1..]);
    loop {
        let (part, after) = rest.split_once(mark)?;
        name += part;
        let Some(after) = after.strip_prefix(mark) else {
            let after = after.trim_start();
            return (after.is_empty() || after.starts_with(',')).then_some((name, after));
        };
        name.push(mark);
        rest = after;
    }
}

/// A name as [`split_names`] takes it back.
pub fn quote_name(name: &str) -> Cow<'_, str> {
    match name.contains(',') || name.starts_with(['"', '\'']) {
        true => format!("\"{}\"", name.replace('"', "\"\"")).into(),
        false => name.into(),
    }
}
