use std::path::Path;

use pfsp_core::taillard::Benchmark;
use pfsp_core::{Instance, Order, Solution, TimeUnit};
use pfsp_pareto::Point;
use serde::Deserialize;
use serde_json::value::RawValue;

use super::{FORMAT_VERSION, RunInfo, fingerprint};
use crate::input::json::{self, InstanceObject};
use crate::input::{Delimiter, for_each_row};
use crate::number::{self, Amount, implied_mark, looks_numeric};
use crate::text::quoted;
use crate::{DecimalMark, Error, ErrorKind, source};

/// Above the limit for instances, because a result holds its instance and many orders.
const MAX_RESULT_BYTES: u64 = 1 << 30;

/// A stored front: a result file in JSON or CSV, or two columns of makespan and flow time from
/// another tool.
#[derive(Debug, Clone, Default)]
pub struct FrontFile {
    source: String,
    values: Vec<[Amount; 2]>,
    /// One for each point, or none at all.
    orders: Vec<Order>,
    instance_name: String,
    fingerprint: Option<String>,
    instance: Option<Instance>,
    run: Option<RunInfo>,
}

#[derive(Deserialize)]
struct Version {
    format_version: u32,
}

#[derive(Deserialize)]
struct Document<'a> {
    #[serde(borrow)]
    instance: InstanceObject<'a>,
    #[serde(borrow)]
    front: Vec<Entry<'a>>,
    run: Option<RunInfo>,
}

#[derive(Deserialize)]
struct Entry<'a> {
    #[serde(borrow)]
    makespan: &'a RawValue,
    #[serde(borrow)]
    flowtime: &'a RawValue,
    order: Vec<usize>,
}

impl FrontFile {
    /// Reads a file.
    pub fn read_file(path: impl AsRef<Path>) -> Result<Self, Error> {
        let name = path.as_ref().display().to_string();
        Self::parse(
            &name,
            &source::read_file(path.as_ref(), MAX_RESULT_BYTES).map_err(|error| error.at(&name))?,
        )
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
            .map_err(|error| error.at(name))?;
        // A CSV file has no times, but those of a benchmark can be generated.
        if let (None, Ok(benchmark)) = (&file.instance, Benchmark::named(&file.instance_name)) {
            let agrees = |instance: &Instance| {
                file.fingerprint.as_ref().is_none_or(|own| *own == fingerprint(instance))
            };
            file.instance = Some(benchmark.instance()).filter(agrees);
        }
        Ok(file)
    }

    /// The [`fingerprint`] of the file's instance, if it has one.
    pub fn fingerprint(&self) -> Option<&str> {
        self.fingerprint.as_deref()
    }

    /// The instance, if the file holds it or names one of Taillard's.
    pub fn instance(&self) -> Option<&Instance> {
        self.instance.as_ref()
    }

    /// How the front was found, if the file says.
    pub fn run(&self) -> Option<&RunInfo> {
        self.run.as_ref()
    }

    /// The coarsest decimal unit in which all values are whole. Durations count as plain numbers.
    pub fn unit(&self) -> TimeUnit {
        let units = self.values.iter().flatten().map(|amount| amount.plain().unit);
        units.max_by_key(|unit| unit.places()).unwrap_or(TimeUnit::WHOLE)
    }

    /// The `[makespan, flowtime]` values as stored, in ticks of `unit`, which should be no coarser
    /// than [`FrontFile::unit`].
    pub fn points(&self, unit: TimeUnit) -> Result<Vec<Point>, Error> {
        let point = |[makespan, flowtime]: &[Amount; 2]| {
            Some([makespan.plain().ticks(unit)?, flowtime.plain().ticks(unit)?])
        };
        let too_large = || Error::too_large("its values have too many digits").at(&self.source);
        self.values.iter().map(point).collect::<Option<_>>().ok_or_else(too_large)
    }

    /// The stored orders, evaluated afresh. Another instance's file is refused: by its fingerprint
    /// or, if it has none, by its values.
    pub fn solutions(&self, instance: &Instance) -> Result<Vec<Solution>, Error> {
        if self.orders.is_empty() {
            return Err(Error::invalid(
                "it has values but no orders. Use a result file of pfsp's.",
            )
            .at(&self.source));
        }
        let mismatch = || {
            let message = format!(
                "it belongs to another instance ({}), with other times than {}.",
                quoted(&self.instance_name),
                quoted(instance.name())
            );
            Error::new(ErrorKind::Mismatch, message).at(&self.source)
        };
        let evaluate =
            |order: &Order| Solution::new(instance, order.clone()).map_err(|_| mismatch());
        let solutions: Vec<Solution> =
            self.orders.iter().map(evaluate).collect::<Result<_, _>>()?;
        let belongs = match &self.fingerprint {
            Some(own) => *own == fingerprint(instance),
            None => solutions
                .iter()
                .map(|solution| solution.objectives().point())
                .eq(self.points(instance.unit())?),
        };
        if belongs { Ok(solutions) } else { Err(mismatch()) }
    }

    fn parse_json(&mut self, text: &str) -> Result<(), Error> {
        check_version(json::parse::<Version>(text)?.format_version.into())?;
        let Document { instance, front, run } = json::parse(text)?;
        for (entry, number) in front.into_iter().zip(1..) {
            let value = |raw: &RawValue| number::parse(raw.get(), Some(DecimalMark::Point));
            let here = |error: Error| error.at(format_args!("point {number}"));
            self.values
                .push([value(entry.makespan).map_err(here)?, value(entry.flowtime).map_err(here)?]);
            self.orders.push(order(entry.order.into_iter().map(Some)).map_err(here)?);
        }
        (self.instance_name, self.fingerprint) =
            (instance.name.clone().unwrap_or_default(), instance.fingerprint.clone());
        (self.instance, self.run) = (instance.into_instance(None)?, run);
        match (&self.instance, &self.fingerprint) {
            (Some(instance), Some(own)) if *own != fingerprint(instance) => Err(Error::invalid(
                "its times do not match its fingerprint: one of them was changed.",
            )),
            _ => Ok(()),
        }
    }

    fn parse_table(&mut self, text: &str) -> Result<(), Error> {
        let delimiter = Delimiter::detect(text);
        let mut headings: Vec<String> = Vec::new();
        let mut announced = None;
        for_each_row(text, delimiter, |line, cells| {
            let filled: Vec<&str> = cells.collect();
            if filled.iter().all(|cell| cell.is_empty()) {
                return Ok(());
            }
            if self.values.is_empty() && !filled.iter().take(2).any(|cell| looks_numeric(cell)) {
                headings =
                    filled.iter().map(|cell| cell.to_lowercase().replace([' ', '_'], "")).collect();
                return Ok(());
            }
            let row =
                Row { headings: &headings, cells: &filled, usual_mark: delimiter.usual_mark() };
            announced = row.get(&["points"]).and_then(|count| count.parse::<usize>().ok());
            self.take_row(&row).map_err(|error| error.at_line(line))
        })?;
        match announced {
            Some(count) if count > self.values.len() => Err(Error::invalid(format_args!(
                "it is cut short: it has {} of its {count} points. If rows were removed on purpose, remove the column \"points\" too.",
                self.values.len()
            ))),
            _ => Ok(()),
        }
    }

    fn take_row(&mut self, row: &Row<'_>) -> Result<(), Error> {
        if let Some(version) = row.get(&["formatversion"]) {
            check_version(version.parse().map_err(|_| Error::invalid("the row is cut short."))?)?;
        }
        let named = row.get(&["makespan", "cmax"]).zip(row.get(&[
            "flowtime",
            "totalflowtime",
            "tft",
            "csum",
        ]));
        let filled: Vec<&str> = row.cells.iter().copied().filter(|cell| !cell.is_empty()).collect();
        let (makespan, flowtime) = match (named, &filled[..]) {
            (Some(pair), _) => pair,
            (None, &[makespan, flowtime]) => (makespan, flowtime),
            _ => {
                return Err(Error::invalid(format_args!(
                    "it has {} values. A front has two on each line, or columns headed makespan and flowtime.",
                    filled.len()
                )));
            }
        };
        let value = |text: &str| {
            if !looks_numeric(text) {
                return Err(Error::invalid(format_args!(
                    "{} is not a makespan or a flow time.",
                    quoted(text)
                )));
            }
            let mark = [text, makespan, flowtime].into_iter().find_map(implied_mark);
            number::parse(text, mark.or(row.usual_mark.filter(|_| !text.contains(','))))
        };
        self.values.push([value(makespan)?, value(flowtime)?]);
        if let Some(jobs) = row.get(&["order"]) {
            self.orders.push(order(
                jobs.split([' ', ',']).filter(|job| !job.is_empty()).map(|job| job.parse().ok()),
            )?);
        }
        if let Some(own) = row.get(&["fingerprint"]) {
            if self.fingerprint.get_or_insert_with(|| own.to_owned()) != own {
                return Err(Error::new(
                    ErrorKind::Mismatch,
                    "it belongs to another instance than the rows above.",
                ));
            }
            row.get(&["instance"]).unwrap_or_default().clone_into(&mut self.instance_name);
        }
        Ok(())
    }
}

struct Row<'a> {
    headings: &'a [String],
    cells: &'a [&'a str],
    usual_mark: Option<DecimalMark>,
}

impl<'a> Row<'a> {
    /// The cell under one of these headings, if the table has such a column.
    fn get(&self, names: &[&str]) -> Option<&'a str> {
        let column = self.headings.iter().position(|heading| names.contains(&heading.as_str()))?;
        Some(self.cells.get(column).copied().unwrap_or_default())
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

fn order(numbers: impl Iterator<Item = Option<usize>>) -> Result<Order, Error> {
    let jobs: Option<Vec<usize>> = numbers.map(|number| number?.checked_sub(1)).collect();
    jobs.and_then(|jobs| Order::new(jobs).ok())
        .ok_or_else(|| Error::invalid("the order does not have each job from 1 to n once."))
}
