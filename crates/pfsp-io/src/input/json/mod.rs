//! Instances in JSON: an object with `times`, a result file, or a bare list of rows or records.

mod extras;

use std::fmt;

use pfsp_core::{Instance, TimeUnit};
use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;

use super::grid::{Addressing, Grid, MOST_CELLS, STORED_NUMBER, too_large};
use super::matrix::{Matrix, with_names};
use super::table;
use crate::number;
use crate::{DecimalMark, Error, Reader, Rows};
use extras::ExtraKeys;

/// The JSON in `text`, without comment lines before it or a Markdown fence around it.
pub(crate) fn find(text: &str) -> Option<&str> {
    let is_preamble = |line: &&str| {
        line.trim().is_empty() || ["//", "#", "```"].iter().any(|mark| line.starts_with(mark))
    };
    let preamble: usize = text.split_inclusive('\n').take_while(is_preamble).map(str::len).sum();
    Some(text[preamble..].trim_end().trim_end_matches("```")).filter(|json| is_json(json))
}

/// A title such as `[draft]` is not the start of JSON.
fn is_json(text: &str) -> bool {
    let mut marks = text.chars().filter(|c| !c.is_whitespace());
    matches!(
        (marks.next(), marks.next()),
        (Some('{'), Some('"' | '}') | None) | (Some('['), Some('[' | '{' | ']') | None)
    )
}

pub(crate) fn parse<'a, T: Deserialize<'a>>(text: &'a str) -> Result<T, Error> {
    serde_json::from_str(text).map_err(|error| {
        let what =
            if error.is_eof() { "the JSON is cut short" } else { "the JSON is not as expected" };
        Error::invalid(format_args!("{what}: {error}"))
    })
}

/// The `instance` of a result file has the same keys.
#[derive(Deserialize)]
pub(crate) struct InstanceObject<'a> {
    pub(crate) name: Option<String>,
    pub(crate) fingerprint: Option<String>,
    pub(crate) due_fingerprint: Option<String>,
    jobs: Option<CountOrNames>,
    machines: Option<CountOrNames>,
    job_names: Option<Vec<String>>,
    machine_names: Option<Vec<String>>,
    unit: Option<String>,
    decimals: Option<u32>,
    #[serde(borrow, alias = "processing_times")]
    times: Option<Vec<Vec<&'a RawValue>>>,
    #[serde(skip)]
    text: &'a str,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "expected a count or a list of names")]
enum CountOrNames {
    Count(usize),
    Names(Vec<String>),
}

impl CountOrNames {
    fn count(&self) -> usize {
        match self {
            Self::Count(count) => *count,
            Self::Names(names) => names.len(),
        }
    }

    fn names(self) -> Option<Vec<String>> {
        if let Self::Names(names) = self { Some(names) } else { None }
    }
}

impl<'a> InstanceObject<'a> {
    pub(crate) fn parse(text: &'a str) -> Result<Self, Error> {
        Ok(Self { text, ..parse(text)? })
    }

    /// The instance, if the object has its times.
    pub(crate) fn into_instance(self, given: Option<Rows>) -> Result<Option<Instance>, Error> {
        let Some(times) = self.times else { return Ok(None) };
        let shape = (times.len(), times.first().map_or(0, Vec::len));
        if let Some(row) = times.iter().position(|row| row.len() != shape.1) {
            let message =
                format!("it has {} times, but the first row has {}.", times[row].len(), shape.1);
            return Err(Error::invalid(message).at(format_args!("row {} of \"times\"", row + 1)));
        }
        let fits = |jobs, machines| {
            self.jobs.as_ref().is_none_or(|given| given.count() == jobs)
                && self.machines.as_ref().is_none_or(|given| given.count() == machines)
        };
        let rows = match (given, fits(shape.0, shape.1), fits(shape.1, shape.0)) {
            (None | Some(Rows::Jobs), true, _) => Rows::Jobs,
            (None | Some(Rows::Machines), _, true) => Rows::Machines,
            _ => {
                return Err(Error::invalid(format_args!(
                    "\"times\" is {} x {}, which does not fit \"jobs\" and \"machines\".",
                    shape.0, shape.1
                )));
            }
        };
        let stated = match (self.unit.as_deref(), self.decimals) {
            (Some("minutes"), None) => Some(TimeUnit::MINUTES),
            (Some("seconds"), None) => Some(TimeUnit::SECONDS),
            (_, places) => places.map(TimeUnit::decimal).transpose().map_err(Error::model)?,
        };
        let extras: ExtraKeys<'_> = parse(self.text)?;
        let is_whole = extras.are_whole()
            && times
                .iter()
                .flatten()
                .all(|time| time.get().bytes().all(|byte| byte.is_ascii_digit()));
        let stated = stated.filter(|unit| is_whole || self.decimals.is_some() && unit.places() > 0);
        let restate = |amount: number::Amount| {
            let finer = stated.filter(|unit| unit.places() >= amount.unit.places());
            finer
                .and_then(|unit| Some(number::Amount { digits: amount.ticks(unit)?, unit }))
                .unwrap_or(amount)
        };
        let amount = |row: usize, column: usize| {
            number::parse(times[row][column].get().trim_matches('"'), Some(DecimalMark::Point))
                .map(restate)
        };
        let place = |row, column| format!("row {} of \"times\", value {}", row + 1, column + 1);
        let mut instance = Matrix::unnamed(shape, rows)
            .build(amount, place)?
            .with_name(self.name.unwrap_or_default());
        if let Some(unit) = stated.filter(|_| instance.times().iter().all(|&time| time == 0)) {
            instance = instance.with_unit(unit);
        }
        let jobs = self.job_names.or(self.jobs.and_then(CountOrNames::names));
        let machines = self.machine_names.or(self.machines.and_then(CountOrNames::names));
        let instance = with_names(instance, jobs, machines)?;
        extras.read(&instance, &restate)?.add_to(instance).map(Some)
    }
}

pub(super) fn read(
    text: &str,
    options: &Reader,
    notes: &mut Vec<String>,
) -> Result<Instance, Error> {
    let check_count = |text: &str, mark: u8| match text.bytes().filter(|&byte| byte == mark).count()
    {
        ..=MOST_CELLS => Ok(()),
        _ => Err(too_large()),
    };
    if text.trim_start().starts_with('[') {
        check_count(text, b',')?;
        return table::read(&list_grid(parse(text)?)?, options, notes);
    }
    check_count(text, b':')?;
    let Record(fields) = parse(text)?;
    let inner =
        fields.iter().find(|(key, value)| key == "instance" && value.get().starts_with('{'));
    let object = inner.map_or(text, |(_, value)| value.get());
    let Record(fields) = parse(object)?;
    // The changeovers have a limit of their own.
    for (_, value) in fields.iter().filter(|(key, _)| key != "setup_times") {
        check_count(value.get(), b',')?;
    }
    const KNOWN: &str = "name fingerprint due_fingerprint jobs machines job_names machine_names unit decimals times processing_times";
    let unused = fields.iter().filter(|(key, _)| {
        !KNOWN.split(' ').chain(extras::KEYS.split(' ')).any(|known| known == key)
    });
    notes.extend(
        unused.take(20).map(|(key, _)| format!("{} is not used", crate::text::quoted(key))),
    );
    let missing =
        || Error::invalid("the JSON has no \"times\": a list with a list of times for each job.");
    InstanceObject::parse(object)?.into_instance(options.rows)?.ok_or_else(missing)
}

/// A list of lists is a table, and a list of objects is one with their keys as its header.
fn list_grid(items: Vec<&RawValue>) -> Result<Grid, Error> {
    let mut grid = Grid::new(Addressing::Items);
    let mut keys: Vec<String> = Vec::new();
    for (item, number) in items.into_iter().zip(1..) {
        let here = |error: Error| error.at(format_args!("item {number}"));
        if item.get().starts_with('[') {
            grid.push(
                number,
                parse::<Vec<&RawValue>>(item.get()).map_err(here)?.into_iter().map(cell),
            )?;
            continue;
        }
        let Record(fields) = parse(item.get()).map_err(here)?;
        if keys.is_empty() {
            keys = fields.iter().map(|(key, _)| key.clone()).collect();
            grid.push(0, &keys)?;
        }
        let mut fields: std::collections::BTreeMap<_, _> = fields.into_iter().collect();
        let cells: Vec<String> =
            keys.iter().map(|key| fields.remove(key).map(cell).unwrap_or_default()).collect();
        if let Some(key) = fields.keys().next() {
            return Err(here(Error::invalid(format_args!(
                "it has the key {}, which the first item lacks.",
                crate::text::quoted(key)
            ))));
        }
        grid.push(number, cells)?;
    }
    Ok(grid)
}

fn cell(value: &RawValue) -> String {
    match serde_json::from_str::<Option<String>>(value.get()) {
        Ok(text) => text.unwrap_or_default().replace(STORED_NUMBER, ""),
        Err(_) => format!("{STORED_NUMBER}{}", value.get()),
    }
}

/// An object's fields in the order written, which for a record is the order of the machines.
struct Record<'a>(Vec<(String, &'a RawValue)>);

impl<'de> Deserialize<'de> for Record<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Record(Vec::new()))
    }
}

impl<'de> Visitor<'de> for Record<'de> {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(field) = map.next_entry()? {
            self.0.push(field);
        }
        Ok(self)
    }
}
