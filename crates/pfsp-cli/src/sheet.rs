//! Rows of values that print as an aligned table, as CSV or as JSON.

use std::borrow::Cow;

use pfsp_core::TimeUnit;
use pfsp_io::{csv_text, terminal_text};
use serde::ser::{Serialize, Serializer};
use serde_json::value::RawValue;
use unicode_width::UnicodeWidthStr;

#[derive(Clone)]
pub(crate) enum Cell {
    Text(String),
    Count(usize),
    Whole(u64),
    Time(u64, TimeUnit),
    /// With the decimals that a table shows. CSV and JSON have them all.
    Real(f64, usize),
    /// A share, which a table shows in per cent with this many decimals.
    Share(f64, usize),
    /// A probability, which a table shows with an exponent if it is small.
    Chance(f64),
    /// JSON alone shows it.
    List(serde_json::Value),
    Missing,
}

impl Cell {
    /// The jobs' numbers, counted from 1, as result files have them.
    pub(crate) fn order(jobs: &[usize]) -> Self {
        Self::Text(jobs.iter().map(|job| (job + 1).to_string()).collect::<Vec<_>>().join(" "))
    }

    fn for_table(&self) -> String {
        match self {
            Self::Text(text) => terminal_text(text).into_owned(),
            Self::Real(value, decimals) => format!("{value:.decimals$}"),
            Self::Share(share, decimals) => format!("{:.decimals$}%", 100.0 * share),
            Self::Chance(chance) if *chance < 0.001 => format!("{chance:.2e}"),
            Self::Chance(chance) => format!("{chance:.4}"),
            Self::Missing => "-".into(),
            _ => self.for_csv(),
        }
    }

    fn for_csv(&self) -> String {
        match self {
            Self::Text(text) => csv_text(text),
            Self::Count(count) => count.to_string(),
            Self::Whole(number) => number.to_string(),
            Self::Time(ticks, unit) => unit.format(*ticks),
            Self::Real(value, _) | Self::Share(value, _) | Self::Chance(value) => value.to_string(),
            Self::List(_) | Self::Missing => String::new(),
        }
    }
}

impl Serialize for Cell {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Text(text) => text.serialize(serializer),
            Self::Count(count) => count.serialize(serializer),
            Self::Whole(number) => number.serialize(serializer),
            // As text, because a float could not hold every decimal exactly.
            Self::Time(ticks, unit) => {
                RawValue::from_string(unit.number(*ticks)).ok().serialize(serializer)
            }
            Self::Real(value, _) | Self::Share(value, _) | Self::Chance(value) => {
                value.serialize(serializer)
            }
            Self::List(list) => list.serialize(serializer),
            Self::Missing => serializer.serialize_none(),
        }
    }
}

pub(crate) type Key = Cow<'static, str>;

/// Cells under their keys. All rows of a sheet have the same keys.
#[derive(Clone)]
pub(crate) struct Row(pub(crate) Vec<(Key, Cell)>);

impl Row {
    pub(crate) fn new(cells: impl IntoIterator<Item = (&'static str, Cell)>) -> Self {
        Self(cells.into_iter().map(|(key, cell)| (key.into(), cell)).collect())
    }

    pub(crate) fn push(&mut self, key: impl Into<Key>, cell: Cell) {
        self.0.push((key.into(), cell));
    }

    pub(crate) fn extend(&mut self, cells: impl IntoIterator<Item = (&'static str, Cell)>) {
        self.0.extend(Self::new(cells).0);
    }

    fn flat(&self) -> impl Iterator<Item = &(Key, Cell)> {
        self.0.iter().filter(|(_, cell)| !matches!(cell, Cell::List(_)))
    }

    /// Just the cells with these keys.
    pub(crate) fn select(&self, keys: &[&str]) -> Self {
        Self(self.0.iter().filter(|(key, _)| keys.contains(&&**key)).cloned().collect())
    }

    /// A line for each cell.
    pub(crate) fn listing(&self) -> String {
        let width = self.flat().map(|(key, _)| key.len()).max().unwrap_or(0);
        self.flat()
            .map(|(key, cell)| format!("{:width$}  {}\n", key.replace('_', " "), cell.for_table()))
            .collect()
    }
}

impl Serialize for Row {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(key, cell)| (key, cell)))
    }
}

fn lines(
    rows: &[Row],
    heading: fn(&str) -> String,
    value: fn(&Cell) -> String,
) -> Vec<Vec<String>> {
    // Some rows may have more cells than others, and so add columns.
    let mut keys: Vec<&Key> = Vec::new();
    for row in rows {
        let new: Vec<&Key> =
            row.flat().map(|(key, _)| key).filter(|key| !keys.contains(key)).collect();
        keys.extend(new);
    }
    let line = |row: &Row| {
        let cell = |&key: &&Key| row.flat().find(|own| own.0 == *key).map(|(_, cell)| value(cell));
        keys.iter().map(|key| cell(key).unwrap_or_default()).collect()
    };
    let headings = rows.first().map(|_| keys.iter().map(|key| heading(key)).collect());
    headings.into_iter().chain(rows.iter().map(line)).collect()
}

pub(crate) fn csv(rows: &[Row]) -> String {
    lines(rows, str::to_owned, Cell::for_csv).iter().map(|line| line.join(",") + "\n").collect()
}

/// Text is set to the left, and numbers to the right.
pub(crate) fn table(rows: &[Row]) -> String {
    let Some(first) = rows.first() else { return String::new() };
    let mut lines = lines(rows, |key| key.replace('_', " "), Cell::for_table);
    for (column, (_, cell)) in first.flat().enumerate() {
        let width = lines.iter().map(|line| line[column].width()).max().unwrap_or(0);
        for text in lines.iter_mut().map(|line| &mut line[column]) {
            let padding = " ".repeat(width - text.width());
            text.insert_str(if matches!(cell, Cell::Text(_)) { text.len() } else { 0 }, &padding);
        }
    }
    lines.iter().map(|line| line.join("  ").trim_end().to_owned() + "\n").collect()
}
