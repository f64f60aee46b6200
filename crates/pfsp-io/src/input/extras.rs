//! What a file has beside its times: set-ups, dates and weights. Every reader gathers them here.

use pfsp_core::ndarray::{Array, Dimension, IntoDimension};
use pfsp_core::{Instance, MAX_WEIGHT, Setups, TimeUnit};

use super::matrix::with_names;
use super::ticks::{Tick, Ticks};
use crate::number::{self, Amount, common_unit};
use crate::text::quoted;
use crate::{DecimalMark, Error};

#[derive(Default)]
pub(super) struct Extras {
    pub(super) release_dates: Option<Ticks<i64>>,
    pub(super) machine_ready: Option<Ticks<i64>>,
    pub(super) due_dates: Option<DueDates>,
    pub(super) weights: Option<Vec<u32>>,
    pub(super) families: Option<Vec<usize>>,
    pub(super) family_names: Option<Vec<String>>,
    pub(super) family_count: usize,
    /// By machine, family before and family after.
    pub(super) changeovers: Option<Ticks<u32>>,
    /// By machine and family.
    pub(super) initial_setups: Option<Ticks<u32>>,
    /// By job and machine.
    pub(super) job_setups: Option<Ticks<u32>>,
}

/// Room for `count` more amounts of `instance`'s file.
pub(super) fn ticks_for<T: Tick>(instance: &Instance, count: usize) -> Ticks<T> {
    Ticks::new(own_unit(instance), count)
}

/// `None` if no time shows a unit, and none was stated.
fn own_unit(instance: &Instance) -> Option<TimeUnit> {
    Some(instance.unit())
        .filter(|&unit| unit != TimeUnit::WHOLE || instance.times().iter().any(|&time| time > 0))
}

pub(super) struct DueDates {
    dates: Ticks<i64>,
    given: Vec<bool>,
}

impl DueDates {
    pub(super) fn new(instance: &Instance) -> Self {
        Self { dates: ticks_for(instance, instance.jobs()), given: Vec::new() }
    }

    /// Adds the next job's date, which may have a minus sign, or none.
    pub(super) fn push(
        &mut self,
        text: Option<&str>,
        read: impl Fn(&str) -> Result<Amount, Error>,
    ) -> Result<(), Error> {
        self.given.push(text.is_some());
        let Some(text) = text else { return self.dates.push(Amount::ZERO) };
        let overdue = text.strip_prefix(['-', '\u{2212}']);
        self.dates.push_signed(read(overdue.unwrap_or(text))?, overdue.is_some())
    }
}

/// Reads a set-up or a date, which `noun` names in the error if it is no number.
pub(super) fn amount(text: &str, mark: Option<DecimalMark>, noun: &str) -> Result<Amount, Error> {
    number::parse(text, mark).map_err(|error| match number::looks_numeric(text) {
        true => error,
        false => Error::invalid(format_args!("{} is not {noun}.", quoted(text))),
    })
}

pub(super) fn weight(text: &str) -> Result<u32, Error> {
    let whole = number::parse(text, Some(DecimalMark::Point))
        .ok()
        .filter(|amount| amount.unit == TimeUnit::WHOLE);
    match whole.map(|amount| amount.digits) {
        Some(weight) if weight <= MAX_WEIGHT.into() => Ok(weight as u32),
        Some(weight) => Err(Error::too_large(format_args!(
            "the weight {weight} is above the limit of {MAX_WEIGHT}."
        ))),
        None => Err(Error::invalid(format_args!(
            "{} is not a weight. Weights are whole numbers from 0; if yours have decimals, multiply them all alike.",
            quoted(text)
        ))),
    }
}

impl Extras {
    /// Brings all to the finest unit that any part needs, the instance's times included.
    pub(super) fn add_to(self, instance: Instance) -> Result<Instance, Error> {
        let dates = [&self.release_dates, &self.machine_ready].map(|dates| dates.as_ref()?.unit());
        let setups = [&self.changeovers, &self.initial_setups, &self.job_setups]
            .map(|times| times.as_ref()?.unit());
        let others =
            [own_unit(&instance), self.due_dates.as_ref().and_then(|due| due.dates.unit())];
        let mut units = dates.into_iter().chain(setups).chain(others).flatten();
        let first = units.next().unwrap_or(instance.unit());
        let unit = units.try_fold(first, common_unit).ok_or_else(|| {
            Error::invalid("it mixes durations with plain numbers. Write all times one way.")
        })?;
        let (jobs, machines, families) = (instance.jobs(), instance.machines(), self.family_count);

        let mut setups = Setups::new();
        setups = self.families.into_iter().fold(setups, Setups::families);
        setups = self.family_names.into_iter().fold(setups, Setups::family_names);
        setups = array(self.changeovers, (machines, families, families), unit)?
            .into_iter()
            .fold(setups, Setups::changeovers);
        setups = array(self.initial_setups, (machines, families), unit)?
            .into_iter()
            .fold(setups, Setups::initial);
        setups = array(self.job_setups, (jobs, machines), unit)?
            .into_iter()
            .fold(setups, Setups::by_job);
        let mut instance = in_unit(instance, unit)?.with_setups(setups).map_err(Error::model)?;

        let starts = |dates: Ticks<i64>| {
            Ok::<_, Error>(dates.into_unit(unit)?.into_iter().map(i64::unsigned_abs))
        };
        if let Some(dates) = self.release_dates {
            instance = instance.with_release_dates(starts(dates)?).map_err(Error::model)?;
        }
        if let Some(times) = self.machine_ready {
            instance = instance.with_machine_ready(starts(times)?).map_err(Error::model)?;
        }
        if let Some(DueDates { dates, given }) = self.due_dates {
            let dates = dates
                .into_unit(unit)?
                .into_iter()
                .zip(given)
                .map(|(date, given)| given.then_some(date));
            instance = instance.with_due_dates(dates).map_err(Error::model)?;
        }
        self.weights.into_iter().try_fold(instance, Instance::with_weights).map_err(Error::model)
    }
}

fn array<D: Dimension>(
    ticks: Option<Ticks<u32>>,
    shape: impl IntoDimension<Dim = D>,
    unit: TimeUnit,
) -> Result<Option<Array<u32, D>>, Error> {
    let shaped = |ticks: Ticks<u32>| {
        Array::from_shape_vec(shape.into_dimension(), ticks.into_unit(unit)?)
            .map_err(Error::invalid)
    };
    ticks.map(shaped).transpose()
}

/// For an instance that has only times and names yet.
fn in_unit(instance: Instance, unit: TimeUnit) -> Result<Instance, Error> {
    if unit == instance.unit() {
        return Ok(instance);
    }
    let mut ticks = Ticks::new(Some(unit), instance.times().len());
    for &time in instance.times() {
        ticks.push(Amount { digits: time.into(), unit: instance.unit() })?;
    }
    let times = Array::from_shape_vec(instance.times().dim(), ticks.into_unit(unit)?)
        .map_err(Error::invalid)?;
    let finer =
        Instance::new(times).map_err(Error::model)?.with_name(instance.name()).with_unit(unit);
    with_names(finer, instance.job_names().map(Vec::from), instance.machine_names().map(Vec::from))
}

/// What the instance has beside its times, for the notes.
pub(super) fn describe(instance: &Instance, notes: &mut Vec<String>) {
    let setups = instance.setups();
    let changeovers = match setups.families() {
        Some(_) => format!("set-ups between {} families", setups.family_count()),
        None => "set-ups between jobs".into(),
    };
    let parts = [
        (setups.depends_on_sequence(), changeovers.as_str()),
        (setups.initial().is_some(), "initial set-ups"),
        (setups.by_job().is_some(), "set-ups of each job"),
        (instance.release_dates().is_some(), "release dates"),
        (instance.machine_ready().is_some(), "machine ready times"),
        (instance.due_dates().is_some(), "due dates"),
        (instance.weights().is_some(), "weights"),
    ];
    let parts: Vec<&str> =
        parts.into_iter().filter_map(|(present, part)| present.then_some(part)).collect();
    if !parts.is_empty() {
        notes.push(format!("with {}", parts.join(", ")));
    }
}
