use pfsp_core::{Instance, Operation, Schedule};
use pfsp_results::internal::instance::parse;
use pfsp_results::{fingerprint, timetable_json};
use serde::Deserialize;
use serde_json::value::RawValue;

use crate::solution::ticks;
use crate::{Cause, Error, ErrorKind, Json, Place};

const KEYS: [&str; 4] = ["fingerprint", "unit", "order", "operations"];
/// The last four say the same again, for people.
const OPERATION_KEYS: &str = "position job machine station sequence start end setup leave done job_name machine_name start_at end_at";

#[derive(Deserialize)]
struct Timetable {
    fingerprint: Option<String>,
    unit: Option<String>,
    order: Option<Vec<usize>>,
    operations: Vec<Json>,
}

/// All indices count from 1.
#[derive(Deserialize)]
struct Entry<'a> {
    position: usize,
    job: usize,
    machine: usize,
    station: Option<usize>,
    sequence: Option<usize>,
    #[serde(borrow)]
    start: &'a RawValue,
    end: Option<&'a RawValue>,
    setup: Option<&'a RawValue>,
    leave: Option<&'a RawValue>,
    done: Option<&'a RawValue>,
}

impl Json {
    /// A timetable, as `--schedule` writes it.
    pub fn of_schedule(instance: &Instance, schedule: &Schedule) -> Self {
        Self::written(timetable_json(instance, schedule))
    }

    /// Reads a timetable of `instance`, from pfsp or from elsewhere. It must keep every rule of the shop.
    /// An operation needs only its `position`, `job`, `machine` and `start`, and any `station` and `setup`.
    pub fn schedule(&self, instance: &Instance) -> Result<Schedule, Error> {
        self.refuse_other_keys(KEYS.into_iter())?;
        let timetable: Timetable = parse(self.as_str())?;
        let differs = |key, what: &str| {
            Err(Error::new(ErrorKind::Mismatch, format!("it is not that of {what}."))
                .at(Place::of_key(key)))
        };
        if timetable.fingerprint.is_some_and(|own| own != fingerprint(instance)) {
            return differs("fingerprint", "the instance");
        }
        let unit = instance.clock_unit().map(|unit| unit.to_string());
        if timetable.unit.is_some() && timetable.unit != unit {
            return differs("unit", "the instance");
        }
        let at_item = |error: Error, index: usize| {
            let item = Place::in_table(Some(index + 1), None, format!("item {}", index + 1));
            error.at(item).at(Place::of_key("operations"))
        };
        let entries = timetable.operations.iter().enumerate();
        let operations = entries.map(|(index, entry)| {
            operation(instance, entry).map_err(|error| at_item(error, index))
        });
        let operations: Vec<Operation> = operations.collect::<Result<_, _>>()?;
        let schedule =
            Schedule::from_operations(instance, operations.clone()).map_err(|violation| {
                let (job, machine) = (violation.job, violation.machine);
                let problem =
                    format!("job {} on machine {} {}.", job + 1, machine + 1, violation.fault);
                let error = Error::invalid(problem).because(Cause::Rule).with_source(violation);
                match operations.iter().position(|own| (own.job, own.machine) == (job, machine)) {
                    Some(index) => at_item(error, index),
                    None => error.at(Place::of_key("operations")),
                }
            })?;
        let jobs = schedule.by_job().map(|route| route[0].job + 1);
        if timetable.order.is_some_and(|order| !jobs.eq(order)) {
            return differs("order", "the operations");
        }
        Ok(schedule)
    }
}

fn operation(instance: &Instance, entry: &Json) -> Result<Operation, Error> {
    entry.refuse_other_keys(OPERATION_KEYS.split(' '))?;
    // A line and a column within one entry would only mislead.
    let entry: Entry<'_> = serde_json::from_str(entry.as_str())
        .map_err(|error| Error::refused(error).because(Cause::Shape))?;
    let index = |key, number: usize, most: usize| match (1..=most).contains(&number) {
        true => Ok(number - 1),
        false => {
            let error = Error::invalid(format!("it is {number}, and must be from 1 to {most}."));
            Err(error.because(Cause::Value).at(Place::of_key(key)))
        }
    };
    let time = |key, number: &RawValue| {
        ticks(number, instance.unit()).map_err(|error| error.at(Place::of_key(key)))
    };
    let or = |key, number: Option<&RawValue>, usual| {
        number.map_or(Ok(usual), |number| time(key, number))
    };

    let (position, job) = (
        index("position", entry.position, instance.jobs())?,
        index("job", entry.job, instance.jobs())?,
    );
    let machine = index("machine", entry.machine, instance.machines())?;
    let made = Operation::new(instance, position, job, machine, time("start", entry.start)?);
    let made = made.map_err(Error::model)?;
    // Only the record can say when a set-up began whose job was then held up.
    let route = instance.past().map_or(&[][..], |past| past.route(job));
    let fixed = route.iter().find(|own| own.machine == machine);
    let stations = instance.stations(machine).max(fixed.map_or(0, |own| own.station + 1));
    let made = made.on_station(instance, index("station", entry.station.unwrap_or(1), stations)?);
    let mut operation = made.with_setup(instance, or("setup", entry.setup, 0)?);
    operation.setup_start = fixed.map_or(operation.setup_start, |own| own.setup_start);
    operation.sequence =
        index("sequence", entry.sequence.unwrap_or(entry.position), instance.jobs())?;
    operation.end = or("end", entry.end, operation.end)?;
    operation.leave = or("leave", entry.leave, operation.leave)?;
    operation.done = or("done", entry.done, operation.done)?;
    Ok(operation)
}
