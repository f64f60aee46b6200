//! An instance as a JSON object with pfsp's own keys, as result files hold it.

mod calendar;
mod lists;
mod parts;
mod record;
mod stations;
mod text;

use pfsp_core::calendar::{ClockUnit, DateOrder};
use pfsp_core::internal::SetAside;
use pfsp_core::internal::parts::Part;
use pfsp_core::{Instance, Objective, ObjectivePair, TimeUnit};
use pfsp_settings::{Cause, DecimalMark, Doubt, DoubtKind, Error, Place, Rows};
use pfsp_text::internal::assemble::matrix::draft_of;
use pfsp_text::internal::assemble::rounding::{self, Precision};
use pfsp_text::internal::assemble::value;
use pfsp_text::internal::{Account, Amount, Draft, Unit};
use serde::Deserialize;
use serde_json::value::RawValue;

use crate::{due_fingerprint, fingerprint};
pub(crate) use calendar::StoredCalendar;
use parts::Lists;
pub use record::{Record, check_count};
use stations::ByStation;
pub use text::{find, parse};
use text::{in_times, is_null};

/// Every key of the object.
pub fn keys() -> impl Iterator<Item = &'static str> + Clone {
    const OWN: &str = "name fingerprint due_fingerprint jobs machines job_names machine_names family_names unit decimals processing_times calendar clock_unit plain_unit job_notes objectives overtaking speeds_used set_aside";
    OWN.split(' ')
        .chain(Part::ALL.into_iter().filter(|&part| part != Part::StationTimes).map(Part::key))
}

/// Its keys, with the numbers still as text.
#[derive(Deserialize)]
pub struct InstanceObject<'a> {
    pub(crate) name: Option<String>,
    pub(crate) fingerprint: Option<String>,
    pub(crate) due_fingerprint: Option<String>,
    jobs: Option<CountOrNames>,
    machines: Option<CountOrNames>,
    job_names: Option<Vec<String>>,
    machine_names: Option<Vec<String>>,
    family_names: Option<Vec<String>>,
    unit: Option<String>,
    decimals: Option<u32>,
    calendar: Option<StoredCalendar>,
    clock_unit: Option<String>,
    plain_unit: Option<String>,
    #[serde(default)]
    job_notes: Vec<(String, Vec<String>)>,
    #[serde(borrow, alias = "processing_times")]
    times: Option<Vec<Vec<&'a RawValue>>>,
    #[serde(borrow)]
    objectives: Option<&'a RawValue>,
    overtaking: Option<bool>,
    #[serde(default)]
    speeds_used: Vec<((usize, usize), f64)>,
    #[serde(default)]
    set_aside: Vec<(String, usize, Vec<String>)>,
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
    /// Finds the keys, and reads no numbers yet.
    pub fn parse(text: &'a str) -> Result<Self, Error> {
        Ok(Self { text, ..parse(text)? })
    }

    /// The instance, once it is found to match the fingerprints; `None` if the object has no times.
    pub fn into_instance(self, account: &mut Account) -> Result<Option<Instance>, Error> {
        let (stated, stated_due) = (self.fingerprint.clone(), self.due_fingerprint.clone());
        let Some(draft) = self.into_draft(None, None, account)? else { return Ok(None) };
        let pair = draft.objectives.unwrap_or_default();
        let instance = draft.finish()?;
        let changed = |what, key| {
            let problem =
                format!("its {what} do not match its fingerprint: one of them was changed.");
            Err(Error::invalid(problem).because(Cause::Value).at(Place::of_key(key).unspoken()))
        };
        if stated.is_some_and(|own| own != fingerprint(&instance)) {
            return changed("times", "fingerprint");
        }
        if stated_due.is_some() && stated_due != due_fingerprint(&instance) {
            return changed("due dates and weights", "due_fingerprint");
        }
        let instance = instance.with_objectives(pair);
        instance.map(Some).map_err(|error| Error::model(error).at(Place::of_key("objectives")))
    }

    /// `None` if the object has no times.
    pub fn into_draft(
        self,
        given: Option<Rows>,
        order: Option<DateOrder>,
        account: &mut Account,
    ) -> Result<Option<Draft>, Error> {
        let Some(mut times) = self.times else { return Ok(None) };
        let shape = (times.len(), times.first().map_or(0, Vec::len));
        if let Some(row) = times.iter().position(|row| row.len() != shape.1) {
            let message =
                format!("it has {} times, but the first row has {}.", times[row].len(), shape.1);
            return Err(Error::invalid(message).because(Cause::Shape).at(in_times(row, None)));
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
                ))
                .because(Cause::Shape)
                .at(Place::of_key("times").unspoken()));
            }
        };
        let stated = match (self.unit.as_deref(), self.decimals) {
            (Some("minutes"), None) => Some(TimeUnit::MINUTES),
            (Some("seconds"), None) => Some(TimeUnit::SECONDS),
            (_, places) => places.map(TimeUnit::decimal).transpose().map_err(Error::model)?,
        };
        let (lists, by_station) = (Lists::find(self.text)?, ByStation::take_from(&mut times)?);
        let all = || times.iter().flatten().copied().chain(by_station.times());
        let is_digits = |time: &RawValue| time.get().bytes().all(|byte| byte.is_ascii_digit());
        let is_whole = lists.are_whole() && all().all(|time| is_null(time) || is_digits(time));
        let stated = stated.filter(|unit| is_whole || self.decimals.is_some() && unit.places() > 0);
        let restate = |amount: Amount| {
            let finer = stated.filter(|unit| unit.places() >= amount.unit.places());
            finer
                .and_then(|unit| Some(Amount { digits: amount.ticks(unit)?, unit }))
                .unwrap_or(amount)
        };
        let (texts, mark) = (all().map(text_of), Some(DecimalMark::Point));
        let precision = Precision::if_computed(texts, mark);
        precision.inspect(|precision| precision.note(account));
        let read = |time: &RawValue| {
            let read = || rounding::parse(text_of(time), mark, precision).map(restate);
            (!is_null(time)).then(read).transpose()
        };
        let time = |row: usize, column: usize| read(times[row][column]);
        let mut draft = draft_of(shape, rows, time, |row, column| in_times(row, Some(column)))?;
        if let Some(unit) =
            stated.filter(|&unit| unit != TimeUnit::WHOLE && draft.durations().is_none())
        {
            draft.allow_for(Amount { digits: 1, unit })?;
        }
        draft.name = self.name.unwrap_or_default();
        draft.job_names = self.job_names.or(self.jobs.and_then(CountOrNames::names));
        draft.machine_names = self.machine_names.or(self.machines.and_then(CountOrNames::names));
        // Other programs use that key too, for names and numbers of their own.
        match self.objectives.map(objectives).transpose() {
            Ok(pair) => draft.objectives = pair,
            Err(_) => {
                let problem = format!(
                    "it was left out, since it does not name one or two of {}.",
                    Objective::all_names()
                );
                account
                    .warn(Doubt::new(DoubtKind::LeftOut, problem).at(Place::of_key("objectives")));
            }
        }
        (draft.family_names, draft.notes) = (self.family_names, self.job_notes);
        lists.add_to(&mut draft, &|text| value::amount(text, mark).map(restate))?;
        by_station.add_to(&mut draft, rows, read)?;
        draft.overtaking = self.overtaking;
        draft.speeds_used = self.speeds_used.into_iter().collect();
        let set_aside = self.set_aside.into_iter();
        draft.set_aside =
            set_aside.map(|(name, passed, times)| SetAside { name, times, passed }).collect();

        let word = if draft.durations().is_some() { self.plain_unit } else { self.clock_unit };
        let unit: Option<ClockUnit> =
            word.map(|word| word.parse()).transpose().map_err(Error::refused)?;
        let named =
            self.unit.as_deref().and_then(Unit::named).filter(|_| draft.durations().is_none());
        draft.unit = named.or(unit.and_then(Unit::of));
        if let Some(calendar) = &self.calendar {
            calendar.add_to(&mut draft, order, account)?;
        }
        Ok(Some(draft))
    }
}

/// From a list of names, or from one text as `--objectives` takes it.
pub fn objectives(value: &RawValue) -> Result<ObjectivePair, Error> {
    let text = parse::<Vec<String>>(value.get()).map(|names| names.join(","));
    text.or_else(|_| parse(value.get()))?.parse().map_err(Error::model)
}

/// A skipped operation takes no time.
fn text_of(value: &RawValue) -> &str {
    if is_null(value) { "0" } else { value.get().trim_matches('"') }
}
