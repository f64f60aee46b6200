//! What a file has beside its times: set-ups, dates, weights and rules. Every reader gathers them here.

use pfsp_core::calendar::Moment;
use pfsp_core::ndarray::{Array, Dimension, IntoDimension};
use pfsp_core::{Fixed, Instance, MAX_STATIONS, MAX_WEIGHT, MAX_WINDOWS, Past, Setups, TimeUnit};
use pfsp_settings::{DecimalMark, Error};

use super::matrix::with_names;
use super::ticks::{Tick, Ticks};
use crate::names::quoted;
use crate::number::{self, Amount, common_unit};

#[derive(Default)]
pub struct Extras {
    pub release_dates: Option<Ticks<i64>>,
    pub machine_ready: Option<Ticks<i64>>,
    pub due_dates: Option<OptionalTicks>,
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
    /// By job and machine, like the lags.
    pub skips: Option<Vec<bool>>,
    pub lags: Option<Ticks<u32>>,
    pub stations: Option<Vec<usize>>,
    pub buffers: Option<Vec<Option<usize>>>,
    pub max_waits: Option<OptionalTicks>,
    /// By machine: the beginning and the end of each window, in turn.
    pub downtime: Option<Vec<Ticks<i64>>>,
    pub past: Option<PastTicks>,
    /// A unit that the shop must be able to count in, whatever its parts need.
    pub finest: Option<TimeUnit>,
}

/// The parts of a [`Past`](pfsp_core::Past).
pub struct PastTicks {
    pub last_families: Vec<Option<usize>>,
    /// By operation: its job, machine and station.
    pub places: Vec<[usize; 3]>,
    /// Its moment, and then each operation's set-up, start and time of leaving.
    pub times: Ticks<i64>,
}

impl PastTicks {
    fn of(instance: &Instance, past: &Past) -> Result<Self, Error> {
        let times = past.operations().iter().flat_map(|it| [it.setup, it.start, it.leave]);
        let amounts = [past.now()]
            .into_iter()
            .chain(times)
            .map(|digits| Amount { digits, unit: instance.unit() });
        Ok(Self {
            last_families: past.last_families().into(),
            places: past.operations().iter().map(|it| [it.job, it.machine, it.station]).collect(),
            times: ticks_of(instance, "", amounts)?,
        })
    }

    fn add_to(self, instance: Instance) -> Result<Instance, Error> {
        let mut times = self.times.into_unit(instance.unit())?.into_iter().map(i64::unsigned_abs);
        let mut next = || times.next().unwrap_or(0);
        let now = next();
        let operation = |[job, machine, station]: [usize; 3]| Fixed {
            job,
            machine,
            station,
            setup: next(),
            start: next(),
            leave: next(),
        };
        let fixed: Vec<Fixed> = self.places.into_iter().map(operation).collect();
        instance.with_past(now, self.last_families, &fixed).map_err(Error::model)
    }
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

/// A time for some of the jobs or machines, such as due dates.
pub struct OptionalTicks {
    ticks: Ticks<i64>,
    given: Vec<bool>,
}

impl OptionalTicks {
    pub fn new(instance: &Instance) -> Self {
        Self { ticks: ticks_for(instance, 0), given: Vec::new() }
    }

    /// Adds the next date, which may have a minus sign, or none.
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
        self.ticks.push_signed(amount, is_negative)
    }

    /// The same for a length of time.
    pub fn push_length(&mut self, length: Option<Amount>) -> Result<(), Error> {
        self.push_signed(length.map(|length| (length, false)))
    }

    fn into_unit(self, unit: TimeUnit) -> Result<impl Iterator<Item = Option<i64>>, Error> {
        let all = self.ticks.into_unit(unit)?.into_iter().zip(self.given);
        Ok(all.map(|(ticks, is_given)| is_given.then_some(ticks)))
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
    match whole(text, "").ok() {
        Some(weight) if weight <= MAX_WEIGHT as usize => Ok(weight as u32),
        Some(weight) => Err(Error::too_large(format_args!(
            "the weight {weight} is above the limit of {MAX_WEIGHT}."
        ))),
        None => Err(Error::invalid(format_args!(
            "{} is not a weight. Weights are whole numbers from 0; if yours have decimals, multiply them all alike.",
            quoted(text)
        ))),
    }
}

/// Reads a number of stations or places.
pub fn whole(text: &str, what: &str) -> Result<usize, Error> {
    let amount = number::parse(text, Some(DecimalMark::Point)).ok();
    let whole = amount.filter(|amount| amount.unit == TimeUnit::WHOLE);
    whole.and_then(|amount| amount.digits.try_into().ok()).ok_or_else(|| {
        Error::invalid(format_args!("{} is not a whole number of {what}.", quoted(text)))
    })
}

impl Extras {
    /// Those that an instance has, so that a part can be added or replaced in a finer unit.
    pub fn of(instance: &Instance) -> Result<Self, Error> {
        fn ticks<'a, T: Tick, Value: Copy + Into<u64> + 'a>(
            instance: &Instance,
            values: Option<impl IntoIterator<Item = &'a Value>>,
        ) -> Result<Option<Ticks<T>>, Error> {
            let amount = |&value: &Value| Amount { digits: value.into(), unit: instance.unit() };
            values.map(|all| ticks_of(instance, "", all.into_iter().map(amount))).transpose()
        }
        let (setups, machines) = (instance.setups(), 0..instance.machines());
        let amount = |digits| Amount { digits, unit: instance.unit() };
        let [mut due_dates, mut max_waits] = [(); 2].map(|()| OptionalTicks::new(instance));
        for due in (0..instance.jobs()).map(|job| instance.due_date(job)) {
            due_dates.push_signed(due.map(|due| (amount(due.unsigned_abs()), due < 0)))?;
        }
        for machine in machines.clone() {
            max_waits.push_length(instance.max_wait(machine).map(amount))?;
        }
        let windows = |machine| {
            let ends = instance.downtime(machine).iter().flat_map(|it| [it.start, it.end]);
            ticks_of(instance, "", ends.map(amount))
        };
        Ok(Self {
            release_dates: ticks(instance, instance.release_dates())?,
            machine_ready: ticks(instance, instance.machine_ready())?,
            due_dates: Some(due_dates),
            due_moments: instance.due_moments().map(Vec::from),
            weights: instance.weights().map(Vec::from),
            families: setups.families().map(Vec::from),
            family_names: setups.family_names().map(Vec::from),
            family_count: setups.family_count(),
            changeovers: ticks(instance, setups.changeovers())?,
            initial_setups: ticks(instance, setups.initial())?,
            job_setups: ticks(instance, setups.by_job())?,
            skips: instance.skips().map(|all| all.iter().copied().collect()),
            lags: ticks(instance, instance.lags())?,
            stations: Some(machines.clone().map(|it| instance.stations(it)).collect()),
            buffers: Some(machines.clone().map(|it| instance.buffer(it)).collect()),
            max_waits: Some(max_waits),
            downtime: Some(machines.map(windows).collect::<Result<_, _>>()?),
            past: instance.past().map(|past| PastTicks::of(instance, past)).transpose()?,
            finest: None,
        })
    }

    /// The finest that any part needs, the instance's times included.
    fn unit(&self, instance: &Instance) -> Result<TimeUnit, Error> {
        let optional = [&self.due_dates, &self.max_waits].into_iter().flatten().map(|it| &it.ticks);
        let dates = self.release_dates.iter().chain(&self.machine_ready).chain(optional);
        let dates = dates.chain(self.past.iter().map(|past| &past.times));
        let dates = dates.chain(self.downtime.iter().flatten()).map(Ticks::unit);
        let lengths = [&self.changeovers, &self.initial_setups, &self.job_setups, &self.lags];
        let lengths = lengths.into_iter().flatten().map(Ticks::unit);
        let mut units = dates.chain(lengths).chain([own_unit(instance), self.finest]).flatten();
        let first = units.next().unwrap_or(instance.unit());
        units.try_fold(first, common_unit).ok_or_else(|| {
            Error::invalid("it mixes durations with plain numbers. Write all times one way.")
        })
    }

    /// Gives them to the instance's times, all in one unit. Those that it had before are dropped.
    pub fn add_to(self, instance: &Instance) -> Result<Instance, Error> {
        let unit = self.unit(instance)?;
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
        let refused = |error| by_name(error, instance, unit);
        let mut line = in_unit(instance, unit)?.with_setups(setups).map_err(refused)?;

        let starts = |dates: Ticks<i64>| {
            Ok::<Vec<u64>, Error>(
                dates.into_unit(unit)?.into_iter().map(i64::unsigned_abs).collect(),
            )
        };
        if let Some(dates) = self.release_dates {
            line = line.with_release_dates(starts(dates)?).map_err(refused)?;
        }
        if let Some(times) = self.machine_ready {
            line = line.with_machine_ready(starts(times)?).map_err(refused)?;
        }
        if let Some(dates) = self.due_dates {
            line = line.with_due_dates(dates.into_unit(unit)?).map_err(refused)?;
        }
        if let Some(skips) = self.skips {
            let skips = Array::from_shape_vec((jobs, machines), skips).map_err(Error::refused)?;
            line = line.with_skips(skips).map_err(refused)?;
        }
        if let Some(lags) = array(self.lags, (jobs, machines), unit)? {
            line = line.with_lags(lags).map_err(refused)?;
        }
        if let Some(waits) = self.max_waits {
            let waits = waits.into_unit(unit)?.map(|wait| wait.map(i64::unsigned_abs));
            line = line.with_max_waits(waits).map_err(refused)?;
        }
        if let Some(downtime) = self.downtime {
            let ends: Vec<Vec<u64>> = downtime.into_iter().map(starts).collect::<Result<_, _>>()?;
            let windows = ends.iter().map(|own| own.chunks_exact(2).map(|it| it[0]..it[1]));
            line = line.with_downtime(windows).map_err(refused)?;
        }
        let line = (self.stations.into_iter().try_fold(line, Instance::with_stations))
            .and_then(|line| self.buffers.into_iter().try_fold(line, Instance::with_buffers))
            .and_then(|line| {
                self.due_moments.into_iter().try_fold(line, Instance::with_due_moments)
            })
            .and_then(|line| self.weights.into_iter().try_fold(line, Instance::with_weights))
            .map_err(refused)?;
        self.past.into_iter().try_fold(line, |line, past| past.add_to(line))
    }
}

/// The model counts jobs and machines from 0, and a file's user knows them by name.
fn by_name(error: pfsp_core::Error, instance: &Instance, unit: TimeUnit) -> Error {
    use pfsp_core::Error::{NoOperation, StationCount, Window, WindowCount};
    let named = |machine| format!("machine {}", quoted(&instance.machine_label(machine)));
    match error {
        NoOperation { job } => Error::invalid(format_args!(
            "job {} skips every machine, and needs at least one operation. Give it a time, or leave it out.",
            quoted(&instance.job_label(job))
        )),
        StationCount { machine, stations } => Error::invalid(format_args!(
            "{} needs 1 to {MAX_STATIONS} stations, not {stations}.",
            named(machine)
        )),
        Window { machine, from, to, .. } => Error::invalid(format_args!(
            "the downtime of {} from {} to {} ends before it begins.",
            named(machine),
            unit.format(from),
            unit.format(to)
        )),
        WindowCount { machine, windows } => Error::too_large(format_args!(
            "{} has {windows} windows of downtime, and the limit is {MAX_WINDOWS}.",
            named(machine)
        )),
        _ => Error::model(error),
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

/// Keeps only the times, and what shows them: names, notes, the unit and the calendar.
fn in_unit(instance: &Instance, unit: TimeUnit) -> Result<Instance, Error> {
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
    finer = instance.clock_unit().into_iter().fold(finer, Instance::with_clock_unit);
    for note in instance.notes() {
        finer = finer.with_note(&note.heading, &note.texts).map_err(Error::model)?;
    }
    with_names(finer, instance.job_names().map(Vec::from), instance.machine_names().map(Vec::from))
}
