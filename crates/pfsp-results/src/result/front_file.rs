use std::collections::BTreeMap;
use std::ops::Range;
use std::path::Path;

use pfsp_core::calendar::{Calendar, ClockUnit};
use pfsp_core::taillard::Benchmark;
use pfsp_core::{Instance, Objective, ObjectivePair, Order, Section, Solution, TimeUnit};
use pfsp_pareto::Point;
use pfsp_settings::{DecimalMark, Error, ErrorKind, Place};
use pfsp_text::internal::names::quoted;
use pfsp_text::internal::number::{self, Amount};
use pfsp_text::internal::{Account, source};
use serde::Deserialize;
use serde_json::value::RawValue;

use super::fingerprint::{due_fingerprint, fingerprint};
use super::lists::order;
use super::proof::Claims;
use super::run::RunInfo;
use super::sections::{StoredSection, unfit_sections};
use crate::instance::{self as json, InstanceObject};

/// The newest `format_version`. This release reads it and all before it, and writes the oldest that
/// can hold a result: 1 for a plain shop, 2 for one with set-ups, dates or weights, 3 for one
/// with the rules of a line, and 4 for unlike stations, plans in which jobs overtake, a past that the rules
/// do not explain, or objectives that are no [basic pair](ObjectivePair::BASIC).
pub const FORMAT_VERSION: u32 = 4;
pub(super) const RULES_VERSION: u64 = 3;
/// Above the limit for instances, because a result holds its instance and many orders.
pub const MAX_RESULT_BYTES: u64 = 1 << 30;

pub(super) type Values = [Option<Amount>; Objective::ALL.len()];

/// A stored front: a result file in JSON or CSV, or two columns of objectives from another tool.
#[derive(Debug, Clone, Default)]
pub struct FrontFile {
    source: String,
    /// For each point, the value in each objective's [`slot`]. Two bare columns are in the first two.
    pub(super) values: Vec<Values>,
    pub(super) objectives: Option<ObjectivePair>,
    /// These two have one for each point, or none at all.
    pub(super) orders: Vec<Order>,
    pub(super) sections: Vec<Vec<Section>>,
    /// The first point of each run but the first.
    pub(super) run_starts: Vec<usize>,
    /// For a trace, one for each point.
    pub(super) seconds: Vec<f64>,
    pub(super) instance_name: String,
    pub(super) fingerprint: Option<String>,
    pub(super) due_fingerprint: Option<String>,
    /// These two are those of a CSV file, which holds no instance.
    pub(super) job_names: Option<Vec<String>>,
    pub(super) calendar: Option<(Calendar, ClockUnit)>,
    /// Whether its format version says so.
    pub(super) has_rules: bool,
    instance: Option<Instance>,
    run: Option<RunInfo>,
    contradiction: Option<&'static str>,
}

#[derive(Deserialize)]
struct Version {
    format_version: u32,
}

#[derive(Deserialize)]
struct Document<'a> {
    objectives: Option<Vec<String>>,
    #[serde(borrow)]
    instance: &'a RawValue,
    front: Vec<Entry<'a>>,
    run: Option<RunInfo>,
    ends: Option<&'a RawValue>,
    points: Option<&'a RawValue>,
}

#[derive(Deserialize)]
struct Entry<'a> {
    #[serde(borrow)]
    makespan: &'a RawValue,
    flowtime: &'a RawValue,
    tardiness: Option<&'a RawValue>,
    weighted_tardiness: Option<&'a RawValue>,
    late_jobs: Option<&'a RawValue>,
    weighted_late_jobs: Option<&'a RawValue>,
    max_tardiness: Option<&'a RawValue>,
    setup_time: Option<&'a RawValue>,
    order: Vec<usize>,
    #[serde(default)]
    sections: Vec<StoredSection>,
}

impl FrontFile {
    /// Reads a file.
    pub fn read_file(path: impl AsRef<Path>) -> Result<Self, Error> {
        let (name, bytes) = source::read_file(path.as_ref(), MAX_RESULT_BYTES)?;
        Self::parse(&name, &bytes)
    }

    /// Reads a table of many instances' fronts, by the names in its column `instance`.
    pub fn read_many(path: impl AsRef<Path>) -> Result<BTreeMap<String, Self>, Error> {
        let (name, bytes) = source::read_file(path.as_ref(), MAX_RESULT_BYTES)?;
        let blank = Self { source: name.clone(), ..Self::default() };
        let text = source::decode(&bytes, None, &mut Vec::new());
        text.and_then(|text| blank.parse_many(&source::tidy(text)))
            .map_err(|error| error.in_file(&name))
    }

    /// Reads a file's content. `name` is for messages.
    pub fn parse(name: &str, bytes: &[u8]) -> Result<Self, Error> {
        let mut file = Self { source: name.to_owned(), ..Self::default() };
        source::decode(bytes, None, &mut Vec::new())
            .and_then(|text| match json::find(&text) {
                Some(json) => file.parse_json(json),
                None => file.parse_table(&source::tidy(text)),
            })
            .and_then(|()| {
                if file.values.is_empty() {
                    Err(Error::invalid("it has no points."))
                } else {
                    Ok(())
                }
            })
            .map_err(|error| error.in_file(name))?;
        // A CSV file has no times, but those of a benchmark can be generated.
        if let (None, Ok(benchmark)) = (&file.instance, Benchmark::named(&file.instance_name)) {
            let agrees = |instance: &Instance| {
                file.due_fingerprint.is_none()
                    && file.fingerprint.as_ref().is_none_or(|own| *own == fingerprint(instance))
            };
            let on_the_clock = |instance: Instance| match file.calendar.clone() {
                Some((calendar, unit)) => instance.with_calendar(calendar, unit),
                None => instance,
            };
            file.instance = Some(benchmark.instance()).filter(agrees).map(on_the_clock);
        }
        Ok(file)
    }

    /// The name that it was read under.
    pub fn name(&self) -> &str {
        &self.source
    }

    /// Which of its points belong to each run. Another tool's file may have several, with empty
    /// lines or comments between them, or with a column `run`, `set` or `seed`.
    pub fn run_ranges(&self) -> impl Iterator<Item = Range<usize>> {
        let starts = || self.run_starts.iter().copied();
        [0].into_iter()
            .chain(starts())
            .zip(starts().chain([self.values.len()]))
            .map(|(start, end)| start..end)
    }

    /// For a [`Trace`](super::Trace), the time at which each point was found; else empty.
    pub fn trace_seconds(&self) -> &[f64] {
        &self.seconds
    }

    /// If its values are durations, whether they were written in minutes or in seconds.
    pub fn duration_unit(&self) -> Option<TimeUnit> {
        let has = |unit: &TimeUnit| {
            self.values.iter().flatten().flatten().any(|value| value.unit == *unit)
        };
        [TimeUnit::SECONDS, TimeUnit::MINUTES].into_iter().find(has)
    }

    /// The [`fingerprint`] of the file's instance, if it has one.
    pub fn fingerprint(&self) -> Option<&str> {
        self.fingerprint.as_deref()
    }

    /// The instance, if the file holds it or names one of Taillard's.
    pub fn instance(&self) -> Option<&Instance> {
        self.instance.as_ref()
    }

    /// The calendar of its plans, and what a time of 1 stands for.
    pub fn calendar(&self) -> Option<(&Calendar, ClockUnit)> {
        let held = self.instance.as_ref().and_then(Instance::clock);
        let own = self.calendar.as_ref().map(|(calendar, unit)| (calendar, *unit));
        held.map(|clock| (clock.calendar(), clock.unit())).or(own)
    }

    /// Whether it has its points' orders. Another tool's front has only values.
    pub fn has_orders(&self) -> bool {
        !self.orders.is_empty()
    }

    #[doc(hidden)]
    pub fn orders(&self) -> &[Order] {
        &self.orders
    }

    /// For each of its orders.
    #[doc(hidden)]
    pub fn sections(&self) -> &[Vec<Section>] {
        &self.sections
    }

    /// Whether jobs overtake in one of its plans, or were allowed to.
    pub fn allows_overtaking(&self) -> bool {
        self.instance.as_ref().is_some_and(Instance::allows_overtaking)
            || self.sections.iter().any(|own| !own.is_empty())
    }

    #[doc(hidden)]
    pub fn job_names(&self) -> Option<&[String]> {
        self.instance.as_ref().and_then(Instance::job_names).or(self.job_names.as_deref())
    }

    /// How the front was found, if the file says.
    pub fn run(&self) -> Option<&RunInfo> {
        self.run.as_ref()
    }

    /// Why the proof that the file claims cannot be one of these points. Its [`run`](Self::run) then claims none.
    pub fn contradiction(&self) -> Option<&str> {
        self.contradiction
    }

    /// The objectives of the front. Two bare columns do not say.
    pub fn objectives(&self) -> Option<ObjectivePair> {
        self.objectives
    }

    /// Whether nothing shows that the two files are of different instances. Due dates count only if
    /// both have them, since they do not change a makespan or a flow time.
    pub fn agrees_with(&self, other: &Self) -> bool {
        let agree = |one: &Option<String>, other: &Option<String>| {
            one.is_none() || other.is_none() || one == other
        };
        agree(&self.fingerprint, &other.fingerprint)
            && agree(&self.due_fingerprint, &other.due_fingerprint)
    }

    /// The coarsest decimal unit in which all values are whole. Durations count as plain numbers.
    pub fn unit(&self) -> TimeUnit {
        let units = self.values.iter().flatten().flatten().map(|amount| amount.plain().unit);
        units.max_by_key(|unit| unit.places()).unwrap_or(TimeUnit::WHOLE)
    }

    /// The values of its [objectives](FrontFile::objectives) as stored, in ticks of `unit`, which
    /// should be no coarser than [`FrontFile::unit`]. A count of jobs is that count in any unit.
    pub fn points(&self, unit: TimeUnit) -> Result<Vec<Point>, Error> {
        self.points_of(self.objectives.unwrap_or_default(), unit)
    }

    /// The same for any pair of which it has the values. Two bare columns are taken to be that pair.
    pub fn points_of(&self, pair: ObjectivePair, unit: TimeUnit) -> Result<Vec<Point>, Error> {
        if self.objectives.is_none() && pair.is_alone() {
            let problem = format!("it has two bare columns, but {pair} is one objective.");
            return Err(Error::new(ErrorKind::Mismatch, problem).in_file(&self.source));
        }
        let slots = self.objectives.map_or([0, 1], |_| pair.both().map(slot));
        let ticks = |values: &Values, axis: usize| {
            let objective = pair.both()[axis];
            let unit = objective.unit(unit);
            let missing = || {
                Error::new(
                    ErrorKind::Mismatch,
                    format_args!("it has no values of the {}.", objective.label()),
                )
            };
            let amount = values[slots[axis]].ok_or_else(missing)?;
            if objective.is_count() && amount.digits % 10_u64.pow(amount.unit.places()) != 0 {
                return Err(Error::invalid(format_args!("{amount} is no {}.", objective.noun())));
            }
            // Durations are converted to durations; as plain numbers, they count their own ticks.
            let amount = if unit.clock_unit().is_some() { amount } else { amount.plain() };
            amount.ticks(unit).ok_or_else(|| Error::too_large("its values have too many digits"))
        };
        let points = self.values.iter().map(|values| Ok([ticks(values, 0)?, ticks(values, 1)?]));
        points.collect::<Result<_, Error>>().map_err(|error| error.in_file(&self.source))
    }

    /// The stored plans, evaluated afresh. Another instance's file is refused: by its fingerprint
    /// or, if it has none, by its values. A file without due dates suits its shop with any.
    pub fn solutions(&self, instance: &Instance) -> Result<Vec<Solution>, Error> {
        if self.orders.is_empty() {
            return Err(Error::invalid(
                "it has values but no orders. Use a result file of pfsp's.",
            )
            .in_file(&self.source));
        }
        let mismatch = |what: &str| {
            let (own, other) = (quoted(&self.instance_name), quoted(instance.name()));
            let message =
                format!("it belongs to another instance ({own}), with other {what} than {other}.");
            Error::new(ErrorKind::Mismatch, message).in_file(&self.source)
        };
        let evaluate = |((order, sections), number): ((&Order, &Vec<Section>), usize)| {
            Solution::restore(instance, order.clone(), sections).map_err(|error| match error {
                pfsp_core::Error::Section { .. } => {
                    unfit_sections(error).at(format_args!("point {number}")).in_file(&self.source)
                }
                _ => mismatch("times"),
            })
        };
        let is_marked_as_other =
            self.fingerprint.as_ref().is_some_and(|own| *own != fingerprint(instance));
        let plans = self.orders.iter().zip(&self.sections).zip(1..);
        // Another line may not have the same sections, but that is not what is wrong then.
        let plans = plans.filter(|((_, sections), _)| sections.is_empty() || !is_marked_as_other);
        let solutions: Vec<Solution> = plans.map(evaluate).collect::<Result<_, _>>()?;
        let belongs = match &self.fingerprint {
            Some(_) => !is_marked_as_other,
            None => self.has_values_of(&solutions, instance.unit())?,
        };
        if !belongs {
            let mut both = self.instance.iter().chain([instance]);
            return Err(mismatch(match () {
                () if self.has_rules || both.clone().any(Instance::has_rules) => {
                    "times or rules of the line"
                }
                () if both.all(Instance::has_plain_timing) => "times",
                () => "times, set-ups or release dates",
            }));
        }
        if self.due_fingerprint.is_some() && self.due_fingerprint != due_fingerprint(instance) {
            return Err(mismatch("due dates or weights"));
        }
        Ok(solutions)
    }

    /// Whether the stored values are those of `solutions`, whose ticks are of `unit`.
    pub fn has_values_of(&self, solutions: &[Solution], unit: TimeUnit) -> Result<bool, Error> {
        let point =
            |solution: &Solution| self.objectives.unwrap_or_default().point(solution.objectives());
        Ok(solutions.iter().map(point).eq(self.points(unit)?))
    }

    fn parse_json(&mut self, text: &str) -> Result<(), Error> {
        let version = json::parse::<Version>(text)?.format_version.into();
        check_version(version)?;
        let Document { objectives, instance, front, mut run, ends, points } = json::parse(text)?;
        let pair = stated_pair(
            version,
            objectives.as_ref().map(|names| names.iter().map(String::as_str).collect()),
        )?;
        for (entry, number) in front.into_iter().zip(1..) {
            let here = |error: Error| error.at(format_args!("point {number}"));
            let mut values = Values::default();
            let texts = [
                Some(entry.makespan),
                Some(entry.flowtime),
                entry.tardiness,
                entry.weighted_tardiness,
                entry.late_jobs,
                entry.weighted_late_jobs,
                entry.max_tardiness,
                entry.setup_time,
            ];
            for (value, text) in values.iter_mut().zip(texts) {
                *value = text
                    .map(|raw| number::parse(raw.get(), Some(DecimalMark::Point)))
                    .transpose()
                    .map_err(here)?;
            }
            self.values.push(values);
            self.orders.push(order(entry.order.into_iter().map(Some)).map_err(here)?);
            self.sections.push(StoredSection::read_all(entry.sections).map_err(here)?);
        }
        let object = InstanceObject::parse(instance.get())?;
        self.instance_name = object.name.clone().unwrap_or_default();
        (self.fingerprint, self.due_fingerprint) =
            (object.fingerprint.clone(), object.due_fingerprint.clone());
        (self.objectives, self.has_rules) = (Some(pair), version == RULES_VERSION);
        if let Some(run) = run.as_mut().filter(|run| run.proved || run.first_end_proved) {
            let claims = Claims { run, pair, unit: self.unit(), ends, points };
            let found = self.points(self.unit()).ok();
            self.contradiction = found.and_then(|found| claims.contradiction(found, &self.orders));
            if self.contradiction.is_some() {
                (run.proved, run.first_end_proved) = (false, false);
            }
        }
        self.run = run;
        let Some(instance) = object.into_instance(&mut Account::default())? else { return Ok(()) };
        if self.has_rules && !instance.has_rules() {
            return Err(Error::invalid(format_args!(
                "it has format version {version}, but no rule of a line that this pfsp knows. Update pfsp."
            )));
        }
        if instance.unit().clock_unit().is_some() {
            let all =
                self.values.iter_mut().flat_map(|values| values.iter_mut().zip(Objective::ALL));
            let times = all
                .filter_map(|(value, objective)| value.as_mut().filter(|_| !objective.is_count()));
            for amount in times.filter(|amount| amount.unit == TimeUnit::WHOLE) {
                amount.unit = instance.unit();
            }
        }
        self.instance = Some(instance.with_objectives(pair).map_err(Error::model)?);
        Ok(())
    }
}

/// Where an objective's value is kept.
pub(super) fn slot(objective: Objective) -> usize {
    Objective::ALL.iter().position(|&known| known == objective).unwrap_or(0)
}

/// The objectives of a file of ours. Version 1 has no choice, and every later one names them.
pub(super) fn stated_pair(version: u64, names: Option<Vec<&str>>) -> Result<ObjectivePair, Error> {
    check_version(version)?;
    match names {
        _ if version == 1 => Ok(ObjectivePair::default()),
        Some(names) => names
            .join(",")
            .parse()
            .map_err(|error| Error::model(error).at(Place::of_key("objectives"))),
        None => Err(Error::invalid(format_args!(
            "it has format version {version}, but not the \"objectives\" that belong to it."
        ))),
    }
}

fn check_version(version: u64) -> Result<(), Error> {
    if (1..=FORMAT_VERSION.into()).contains(&version) {
        return Ok(());
    }
    Err(Error::invalid(format_args!(
        "it has format version {version}, and this pfsp reads up to {FORMAT_VERSION}. Update pfsp."
    )))
}
