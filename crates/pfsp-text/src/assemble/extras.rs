//! What a file has beside its times: set-ups, dates and weights. Every reader gathers them here.

use pfsp_core::calendar::Moment;
use pfsp_core::ndarray::{Array, Dimension, IntoDimension};
use pfsp_core::{Instance, MAX_WEIGHT, Setups, TimeUnit};
use pfsp_settings::{DecimalMark, Error};

use super::matrix::with_names;
use super::ticks::{Tick, Ticks};
use crate::names::quoted;
use crate::number::{self, Amount, common_unit};

#[derive(Default)]
pub struct Extras {
    pub release_dates: Option<Ticks<i64>>,
    pub machine_ready: Option<Ticks<i64>>,
    pub due_dates: Option<DueDates>,
    pub due_moments: Option<Vec<Option<Moment>>>,
    pub weights: Option<Vec<u32>>,
    pub families: Option<Vec<usize>>,
    pub family_names: Option<Vec<String>>,
    pub family_count: usize,
    /// By machine, family before and family after.
    pub changeovers: Option<Ticks<u32>>,
    /// By machine and family.
    pub initial_setups: Option<Ticks<u32>>,
    /// By job and machine.
    pub job_setups: Option<Ticks<u32>>,
}

/// Room for `count` more amounts of `instance`'s file.
pub fn ticks_for<T: Tick>(instance: &Instance, count: usize) -> Ticks<T> {
    Ticks::new(own_unit(instance), count)
}

/// An error says that it is about `what`.
pub fn ticks_of<T: Tick>(
    instance: &Instance,
    what: &str,
    mut amounts: impl Iterator<Item = Amount>,
) -> Result<Ticks<T>, Error> {
    let mut ticks = ticks_for(instance, amounts.size_hint().0);
    amounts.try_for_each(|amount| ticks.push(amount)).map_err(|error| error.at(what))?;
    Ok(ticks)
}

/// `None` if no time shows a unit, and none was stated.
fn own_unit(instance: &Instance) -> Option<TimeUnit> {
    Some(instance.unit())
        .filter(|&unit| unit != TimeUnit::WHOLE || instance.times().iter().any(|&time| time > 0))
}

pub struct DueDates {
    dates: Ticks<i64>,
    given: Vec<bool>,
}

impl DueDates {
    pub fn new(instance: &Instance) -> Self {
        Self { dates: ticks_for(instance, instance.jobs()), given: Vec::new() }
    }

    /// Adds the next job's date, which may have a minus sign, or none.
    pub fn push(
        &mut self,
        text: Option<&str>,
        read: impl Fn(&str) -> Result<Amount, Error>,
    ) -> Result<(), Error> {
        let Some(text) = text else { return self.push_signed(None) };
        let overdue = text.strip_prefix(['-', '\u{2212}']);
        self.push_signed(Some((read(overdue.unwrap_or(text))?, overdue.is_some())))
    }

    /// The same for an amount, and whether it is negative.
    pub fn push_signed(&mut self, date: Option<(Amount, bool)>) -> Result<(), Error> {
        self.given.push(date.is_some());
        let (amount, is_negative) = date.unwrap_or((Amount::ZERO, false));
        self.dates.push_signed(amount, is_negative)
    }
}

/// Reads a set-up or a date, which `noun` names in the error if it is no number.
pub fn amount(text: &str, mark: Option<DecimalMark>, noun: &str) -> Result<Amount, Error> {
    number::parse(text, mark).map_err(|error| match number::looks_numeric(text) {
        true => error,
        false => Error::invalid(format_args!("{} is not {noun}.", quoted(text))),
    })
}

pub fn weight(text: &str) -> Result<u32, Error> {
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
    /// Those that an instance has, but for its ready times, so that a part can be added in a finer unit.
    pub fn of(instance: &Instance) -> Result<Self, Error> {
        fn ticks<'a, T: Tick, Value: Copy + Into<u64> + 'a>(
            instance: &Instance,
            values: Option<impl IntoIterator<Item = &'a Value>>,
        ) -> Result<Option<Ticks<T>>, Error> {
            let Some(values) = values else { return Ok(None) };
            let mut ticks = ticks_for(instance, 0);
            for &value in values {
                ticks.push(Amount { digits: value.into(), unit: instance.unit() })?;
            }
            Ok(Some(ticks))
        }
        let (setups, unit) = (instance.setups(), instance.unit());
        let mut due_dates = DueDates::new(instance);
        for due in (0..instance.jobs()).map(|job| instance.due_date(job)) {
            due_dates.push_signed(
                due.map(|due| (Amount { digits: due.unsigned_abs(), unit }, due < 0)),
            )?;
        }
        Ok(Self {
            release_dates: ticks(instance, instance.release_dates())?,
            machine_ready: None,
            due_dates: Some(due_dates),
            due_moments: instance.due_moments().map(Vec::from),
            weights: instance.weights().map(Vec::from),
            families: setups.families().map(Vec::from),
            family_names: setups.family_names().map(Vec::from),
            family_count: setups.family_count(),
            changeovers: ticks(instance, setups.changeovers())?,
            initial_setups: ticks(instance, setups.initial())?,
            job_setups: ticks(instance, setups.by_job())?,
        })
    }

    /// Brings all to the finest unit that any part needs, the instance's times included.
    pub fn add_to(self, instance: Instance) -> Result<Instance, Error> {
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
        if let Some(moments) = self.due_moments {
            instance = instance.with_due_moments(moments).map_err(Error::model)?;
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
            .map_err(Error::refused)
    };
    ticks.map(shaped).transpose()
}

/// Keeps only the times, the names and the calendar.
fn in_unit(instance: Instance, unit: TimeUnit) -> Result<Instance, Error> {
    if unit == instance.unit() {
        return Ok(instance);
    }
    let mut ticks = Ticks::new(Some(unit), instance.times().len());
    for &time in instance.times() {
        ticks.push(Amount { digits: time.into(), unit: instance.unit() })?;
    }
    let times = Array::from_shape_vec(instance.times().dim(), ticks.into_unit(unit)?)
        .map_err(Error::refused)?;
    let mut finer =
        Instance::new(times).map_err(Error::model)?.with_name(instance.name()).with_unit(unit);
    if let Some(clock) = instance.clock() {
        finer = finer.with_calendar(clock.calendar().clone(), clock.unit());
    }
    with_names(finer, instance.job_names().map(Vec::from), instance.machine_names().map(Vec::from))
}
