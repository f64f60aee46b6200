//! Instances in JSON: an object with the times, a result file, a list of rows or records, or a
//! collection of those.

mod calendar;
mod extras;
mod keys;
mod list;

use std::fmt;

use pfsp_core::{Instance, TimeUnit};
use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;

use super::account::Account;
use super::grid::{MOST_CELLS, too_large};
use super::matrix::{Matrix, with_names};
use super::rounding::{self, Precision};
use super::units::Unit;
use super::{pick, table};
use crate::number;
use crate::{DecimalMark, Error, Reader, Rows};
pub(crate) use calendar::StoredCalendar;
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
    calendar: Option<StoredCalendar>,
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
    pub(crate) fn into_instance(
        self,
        given: Option<Rows>,
        account: &mut Account,
    ) -> Result<Option<Instance>, Error> {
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
        let (texts, mark) =
            (times.iter().flatten().map(|&time| text_of(time)), Some(DecimalMark::Point));
        let precision = Precision::if_computed(texts, mark);
        precision.inspect(|precision| precision.note(account));
        account.unit = self.unit.as_deref().and_then(Unit::named);
        let amount = |row: usize, column: usize| {
            rounding::parse(text_of(times[row][column]), mark, precision).map(restate)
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
        let instance = extras.read(&instance, &restate)?.add_to(instance)?;
        self.calendar
            .iter()
            .try_fold(instance, |instance, stored| stored.add_to(instance))
            .map(Some)
    }
}

fn text_of(value: &RawValue) -> &str {
    value.get().trim_matches('"')
}

fn check_count(text: &str, mark: u8) -> Result<(), Error> {
    match text.bytes().filter(|&byte| byte == mark).count() {
        ..=MOST_CELLS => Ok(()),
        _ => Err(too_large()),
    }
}

pub(super) fn read(text: &str, options: &Reader, account: &mut Account) -> Result<Instance, Error> {
    check_count(text, b':')?;
    let members = members(text.trim_start())?;
    let Some((_, only)) = members.first() else { return read_one(text, options, account) };
    if members.len() == 1 && !text.trim_start().starts_with('[') {
        return read_one(only.get(), options, account);
    }
    let names: Vec<_> = members.iter().map(|(name, _)| name.as_deref()).collect();
    account.instances = members.len();
    let index = pick(&names, options, "instance")?;
    account.layout.push(format!("instance {} of {}", index + 1, members.len()));
    let instance = read_one(members[index].1.get(), options, account)
        .map_err(|error| error.at(format_args!("instance {}", index + 1)))?;
    Ok(instance.with_name(names[index].map_or(format!("#{}", index + 1), String::from)))
}

/// The instances within a list or an object, with their names; none if it is an instance itself.
fn members(text: &str) -> Result<Vec<(Option<String>, &RawValue)>, Error> {
    let holds_times = |object: &RawValue| {
        let fields = parse(object.get()).map_or(Vec::new(), |Record(fields)| fields);
        fields.iter().any(|(_, value)| keys::is_matrix(value))
    };
    if text.starts_with('[') {
        check_count(text, b',')?;
        let items: Vec<&RawValue> = parse(text)?;
        let is_collection = items.first().is_some_and(|&it| keys::is_matrix(it) || holds_times(it));
        let name = |item: &RawValue| {
            let Record(fields) = parse(item.get()).ok()?;
            parse(fields.iter().find(|(key, _)| key == "name")?.1.get()).ok()
        };
        return Ok(items.into_iter().filter(|_| is_collection).map(|it| (name(it), it)).collect());
    }
    let Record(fields) = parse(text)?;
    if fields.iter().any(|(_, value)| keys::is_matrix(value)) {
        return Ok(Vec::new());
    }
    let lists_objects = |value: &RawValue| {
        value.get().strip_prefix('[').is_some_and(|rest| rest.trim_start().starts_with('{'))
    };
    let objects = fields.iter().filter(|(key, value)| {
        value.get().starts_with('{') && (key == "instance" || holds_times(value))
    });
    let objects: Vec<_> = objects.map(|(key, value)| (Some(key.clone()), *value)).collect();
    match fields.iter().filter(|(_, value)| lists_objects(value)).collect::<Vec<_>>()[..] {
        [(_, list)] if objects.is_empty() && !fields.iter().any(|(key, _)| key == "times") => {
            let listed = members(list.get())?;
            Ok(if listed.is_empty() { vec![(None, *list)] } else { listed })
        }
        _ => Ok(objects),
    }
}

fn read_one(text: &str, options: &Reader, account: &mut Account) -> Result<Instance, Error> {
    if text.trim_start().starts_with('[') {
        if account.instances == 0 {
            pick(&[None], options, "instance")?;
        }
        return table::read(&list::grid(text)?, Vec::new(), options, account);
    }
    options.refuse_columns("data with keys")?;
    let record: Record<'_> = parse(text)?;
    // The changeovers have a limit of their own.
    for (_, value) in record.0.iter().filter(|(key, _)| key != "setup_times") {
        check_count(value.get(), b',')?;
    }
    let (translated, rows) = keys::translate(&record, options, account)?;
    let missing =
        || Error::invalid("it has no \"times\": a list with a list of times for each job.");
    let object = InstanceObject::parse(translated.as_deref().unwrap_or(text))?;
    object.into_instance(rows, account)?.ok_or_else(missing)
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
