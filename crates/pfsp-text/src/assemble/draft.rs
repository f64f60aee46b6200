//! An instance in the making. The file, the settings and an earlier result all add to one draft. Its
//! times go in and come out as amounts, which carry their unit, and become ticks only at the end.

use std::collections::BTreeMap;
use std::iter::repeat_n;

use pfsp_core::calendar::{Calendar, Moment};
use pfsp_core::internal::parts::{Axis, Part, Size};
use pfsp_core::internal::{SetAside, Speeds};
use pfsp_core::{Instance, MAX_STATIONS, MAX_WINDOWS, ObjectivePair, TimeUnit};
use pfsp_settings::{Cause, Error, Place};

use super::series::{Series, mixed};
use super::value::Value;
use crate::machines::Subject;
use crate::names::{count, quoted};
use crate::number::{Amount, common_unit, is_duration};
use crate::units::{Unit, clock_unit};

#[derive(Default)]
pub struct Draft {
    pub name: String,
    pub size: Size,
    pub job_names: Option<Vec<String>>,
    pub machine_names: Option<Vec<String>>,
    pub family_names: Option<Vec<String>>,
    /// Each with its heading, and a text for each job.
    pub notes: Vec<(String, Vec<String>)>,
    pub due_moments: Option<Vec<Option<Moment>>>,
    pub calendar: Option<Calendar>,
    /// Those that the file names. Settings go before them, so they are not yet the instance's.
    pub objectives: Option<ObjectivePair>,
    pub overtaking: Option<bool>,
    /// Those from which its stations got their times.
    pub speeds_used: Speeds,
    pub set_aside: Vec<SetAside>,
    /// For a table, by machine: whether it has a column of lags.
    pub lags_listed: Option<Vec<bool>>,
    /// What a plain number counts, if that is known.
    pub unit: Option<Unit>,
    /// The coarsest in which all times so far are whole; `None` while all are 0.
    tick: Option<TimeUnit>,
    parts: [Option<Series>; Part::ALL.len()],
}

impl Draft {
    pub fn new(jobs: usize, machines: usize) -> Result<Self, Error> {
        Instance::check_size(jobs, machines).map_err(Error::model)?;
        Ok(Self { size: Size { jobs, machines, families: jobs }, ..Self::default() })
    }

    /// For an instance that was made elsewhere, and is to get more.
    pub fn of(shop: &Instance) -> Self {
        let shows_unit =
            shop.unit() != TimeUnit::WHOLE || shop.times().iter().any(|&time| time > 0);
        let series =
            |part: Part| Some(Series::new(part.form().fields, Some(shop.unit()), shop.part(part)?));
        let unit = if is_duration(shop.unit()) { shop.plain_unit() } else { shop.clock_unit() };
        Self {
            name: shop.name().into(),
            size: shop.size(),
            job_names: shop.job_names().map(Vec::from),
            machine_names: shop.machine_names().map(Vec::from),
            family_names: shop.setups().family_names().map(Vec::from),
            notes: shop
                .notes()
                .iter()
                .map(|note| (note.heading.clone(), note.texts.clone()))
                .collect(),
            due_moments: shop.due_moments().map(Vec::from),
            calendar: shop.clock().map(|clock| clock.calendar().clone()),
            objectives: None,
            overtaking: shop.overtaking(),
            speeds_used: shop.speeds_used(),
            set_aside: shop.set_aside().into(),
            lags_listed: None,
            unit: unit.and_then(Unit::of),
            tick: shows_unit.then_some(shop.unit()),
            parts: Part::ALL.map(series),
        }
    }

    pub fn job_label(&self, job: usize) -> String {
        label(&self.job_names, job, "")
    }

    pub fn machine_label(&self, machine: usize) -> String {
        label(&self.machine_names, machine, "M")
    }

    /// If its times are durations, the unit that they have so far.
    pub fn durations(&self) -> Option<Unit> {
        Unit::of(self.tick?.clock_unit()?)
    }

    /// Whether the part has a value that says anything.
    pub fn has(&self, part: Part) -> bool {
        let says = |series: &Series| series.numbers().any(|number| number != part.form().blank);
        self.parts[part as usize].as_ref().is_some_and(says)
    }

    /// Whether the part was given, whatever it says.
    pub fn lists(&self, part: Part) -> bool {
        self.parts[part as usize].is_some()
    }

    /// The value at an index, which has a place on each of the part's axes.
    pub fn get(&self, part: Part, index: &[usize]) -> Value {
        let form = part.form();
        match &self.parts[part as usize] {
            Some(series) => series.get(self.position(part, index)),
            None => Value::of(form.fields[0], form.blank, TimeUnit::WHOLE),
        }
    }

    pub fn set(
        &mut self,
        part: Part,
        index: &[usize],
        value: impl Into<Value>,
    ) -> Result<(), Error> {
        self.put(part, Some(self.position(part, index)), value.into())
    }

    /// Adds the next value of a part that is given in turn, with the last axis running fastest.
    pub fn push(&mut self, part: Part, value: impl Into<Value>) -> Result<(), Error> {
        self.put(part, None, value.into())
    }

    /// Gives the whole part anew, in that order.
    pub fn fill(
        &mut self,
        part: Part,
        values: impl IntoIterator<Item: Into<Value>>,
    ) -> Result<(), Error> {
        self.remove(part);
        values.into_iter().try_for_each(|value| self.push(part, value))
    }

    pub fn remove(&mut self, part: Part) {
        self.parts[part as usize] = None;
    }

    pub fn stations(&self, machine: usize) -> usize {
        self.get(Part::Stations, &[machine]).whole().unwrap_or(1)
    }

    /// The windows of downtime, each with what is down.
    pub fn windows(&self) -> Vec<(Subject, [Amount; 2])> {
        let window = |[machine, from, to, station]: [Value; 4]| {
            Some(((machine.whole()?, station.whole()), [from.time(), to.time()]))
        };
        self.records(Part::Downtime).filter_map(window).collect()
    }

    pub fn add_window(
        &mut self,
        (machine, station): Subject,
        [from, to]: [Amount; 2],
    ) -> Result<(), Error> {
        let record: [Value; 4] = [machine.into(), from.into(), to.into(), station.into()];
        record.into_iter().try_for_each(|value| self.push(Part::Downtime, value))
    }

    /// By job, machine and station, the times that are given for single stations. A blank is one that
    /// the job cannot use.
    pub fn station_times(&self) -> BTreeMap<[usize; 3], Value> {
        let entry = |[job, machine, station, time]: [Value; 4]| {
            Some(([job.whole()?, machine.whole()?, station.whole()?], time))
        };
        self.records(Part::StationTimes).filter_map(entry).collect()
    }

    pub fn set_station_time(
        &mut self,
        index: [usize; 3],
        time: impl Into<Value>,
    ) -> Result<(), Error> {
        index.into_iter().try_for_each(|place| self.push(Part::StationTimes, place))?;
        self.push(Part::StationTimes, time)
    }

    fn records<const FIELDS: usize>(&self, part: Part) -> impl Iterator<Item = [Value; FIELDS]> {
        self.parts[part as usize].iter().flat_map(|series| {
            let record = |first| std::array::from_fn(|field| series.get(first + field));
            (0..series.len()).step_by(FIELDS).map(record)
        })
    }

    /// Makes sure that this time will be a whole number of ticks.
    pub fn allow_for(&mut self, time: Amount) -> Result<(), Error> {
        if time.digits > 0 && self.tick != Some(time.unit) {
            let tick = common_unit(self.tick.unwrap_or(time.unit), time.unit);
            self.tick = Some(tick.ok_or_else(|| mixed(time))?);
        }
        Ok(())
    }

    fn position(&self, part: Part, index: &[usize]) -> usize {
        let inner = |position, (axis, at): (&Axis, &usize)| match axis {
            Axis::Machine => position * self.size.machines + at,
            Axis::Family => position * self.size.families + at,
            Axis::Job | Axis::Entry => position * self.size.jobs + at,
        };
        part.form().axes.iter().zip(index).fold(0, inner)
    }

    /// Without a position, at the end.
    fn put(&mut self, part: Part, position: Option<usize>, value: Value) -> Result<(), Error> {
        if let Value::Time(time) | Value::Overdue(time) = value {
            self.allow_for(time)?;
        }
        let series = self.parts[part as usize].get_or_insert_with(|| {
            let count = position.map_or(0, |_| self.size.shape(part).iter().product());
            Series::new(part.form().fields, self.tick, repeat_n(part.form().blank, count))
        });
        series.set(position.unwrap_or(series.len()), value)
    }

    /// The instance, with the coarsest tick in which all its times are whole.
    pub fn finish(mut self) -> Result<Instance, Error> {
        let tick = self.tick.unwrap_or(TimeUnit::WHOLE);
        for series in self.parts.iter_mut().flatten() {
            series.refine(Amount { digits: 1, unit: tick })?;
        }
        let take = |part: Part| self.parts[part as usize].take().map(Series::into_numbers);
        let shop = Instance::from_parts(self.size, self.family_names.take(), take);
        let mut shop = shop.map_err(|error| self.by_name(error, tick))?.with_unit(tick);

        if let Some(is_allowed) = self.overtaking {
            shop = shop.with_overtaking(is_allowed).map_err(Error::model)?;
        }
        if let Some(calendar) = self.calendar.take() {
            shop = shop.with_calendar(calendar, clock_unit(self.durations().or(self.unit))?);
        }
        if let Some(unit) = self.unit.and_then(Unit::on_the_clock) {
            shop = shop.with_clock_unit(unit).with_plain_unit(unit);
        }
        if let Some(names) = self.job_names {
            shop =
                shop.with_job_names(names).map_err(|error| Error::model(error).at("job names"))?;
        }
        if let Some(names) = self.machine_names {
            let named = shop.with_machine_names(names);
            shop = named.map_err(|error| Error::model(error).at("machine names"))?;
        }
        if let Some(moments) = self.due_moments {
            shop = shop.with_due_moments(moments).map_err(Error::model)?;
        }
        for (heading, texts) in self.notes {
            shop = shop.with_note(heading, texts).map_err(Error::model)?;
        }
        Ok(shop
            .with_name(self.name)
            .with_speeds_used(&self.speeds_used)
            .with_set_aside(self.set_aside))
    }

    /// The model counts jobs and machines from 0, and a file's user knows them by name.
    fn by_name(&self, error: pfsp_core::Error, tick: TimeUnit) -> Error {
        use pfsp_core::Error::{
            NoOperation, NoStation, StationCount, UnknownStation, Window, WindowCount,
        };
        let named = |machine| format!("machine {}", quoted(&self.machine_label(machine)));
        let (reworded, part) = match error {
            NoOperation { job } => {
                let problem = format!(
                    "job {} skips every machine, and needs at least one operation. Give it a time, or leave it out.",
                    quoted(&self.job_label(job))
                );
                (Error::invalid(problem), Part::Times)
            }
            StationCount { machine, stations } => {
                let problem = format!(
                    "{} needs 1 to {MAX_STATIONS} stations, not {stations}.",
                    named(machine)
                );
                (Error::invalid(problem), Part::Stations)
            }
            NoStation { job, machine } => {
                let (name, job) = (named(machine), quoted(&self.job_label(job)));
                let problem = format!(
                    "no station of {name} can take job {job}. Give it a time on one, or let it skip the machine."
                );
                (Error::invalid(problem), Part::Times)
            }
            UnknownStation { machine, station, stations } => {
                let (name, stations) = (named(machine), count(stations, "station"));
                let problem = format!(
                    "{name} has {stations}, so none with the number {station}. A window is a pair of times, and then perhaps a station, counted from 0."
                );
                (Error::invalid(problem), Part::Downtime)
            }
            Window { machine, from, to, .. } => {
                let [name, from, to] = [named(machine), tick.format(from), tick.format(to)];
                let problem =
                    format!("the downtime of {name} from {from} to {to} ends before it begins.");
                (Error::invalid(problem), Part::Downtime)
            }
            WindowCount { machine, windows } => {
                let name = named(machine);
                let problem = format!(
                    "{name} has {windows} windows of downtime, and the limit is {MAX_WINDOWS}."
                );
                (Error::too_large(problem), Part::Downtime)
            }
            _ => return Error::model(error),
        };
        reworded.because(Cause::Model).with_source(error).at(Place::of_key(part.key()).unspoken())
    }
}

fn label(names: &Option<Vec<String>>, index: usize, prefix: &str) -> String {
    let name = names.as_ref().and_then(|names| names.get(index));
    name.cloned().unwrap_or_else(|| format!("{prefix}{}", index + 1))
}
