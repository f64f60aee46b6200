//! Fronts in CSV or in columns of text, ours or another tool's.

use std::collections::BTreeMap;

use pfsp_core::{Objective, ObjectivePair, TimeUnit};
use pfsp_settings::{DecimalMark, Error, ErrorKind};
use pfsp_text::internal::assemble::rounding::float_amount;
use pfsp_text::internal::delimited::{Delimiter, for_each_row};
use pfsp_text::internal::names::quoted;
use pfsp_text::internal::number::{self, implied_mark, looks_numeric, usual_mark};

use super::front_file::{FORMAT_VERSION, FrontFile, RULES_VERSION, slot, stated_pair};
use super::lists::order;
use super::sections;
use crate::instance::StoredCalendar;

/// What columns are called apart from their objectives' names, in lower case and without spaces.
const OTHER_HEADINGS: [(Objective, &[&str]); 7] = [
    (Objective::Makespan, &["cmax"]),
    (Objective::Flowtime, &["totalflowtime", "tft", "csum"]),
    (Objective::Tardiness, &["totaltardiness", "tt"]),
    (Objective::WeightedTardiness, &["totalweightedtardiness", "twt"]),
    (Objective::LateJobs, &["tardyjobs"]),
    (Objective::MaxTardiness, &["tmax"]),
    (Objective::SetupTime, &["totalsetuptime"]),
];

const RUN_HEADINGS: &[&str] = &["run", "set", "seed"];

/// Spreadsheets and pandas may save 2 as `2.0`.
fn whole_number(text: &str) -> Option<u64> {
    let amount = number::parse(text, usual_mark(text)).ok()?;
    (amount.unit == TimeUnit::WHOLE).then_some(amount.digits)
}

/// NumPy writes its header as a comment.
fn commented_headings(text: &str, delimiter: Delimiter) -> Vec<String> {
    let comments = text.lines().map_while(|line| line.strip_prefix('#'));
    let mut headings = comments.map(|line| delimiter.tokens(line).map(heading).collect::<Vec<_>>());
    let names_objectives = |all: &Vec<String>| {
        all.len() == 2 && all.iter().all(|heading| objective_headed(heading).is_some())
    };
    headings.find(names_objectives).unwrap_or_default()
}

/// A cell as headings are compared.
pub(crate) fn heading(cell: &str) -> String {
    cell.to_lowercase().replace([' ', '_'], "")
}

pub(crate) fn objective_headed(heading: &str) -> Option<Objective> {
    let other = OTHER_HEADINGS.iter().find(|(_, headings)| headings.contains(&heading));
    other.map(|&(objective, _)| objective).or_else(|| heading.parse().ok())
}

impl FrontFile {
    pub(super) fn parse_table(&mut self, text: &str) -> Result<(), Error> {
        let delimiter = Delimiter::detect(text);
        let mut headings = commented_headings(text, delimiter);
        let (mut announced, mut last_line, mut last_run) = (None, 0, None);
        for_each_row(text, delimiter, |line, cells| {
            let mut filled: Vec<&str> = cells.collect();
            if filled.iter().all(|cell| cell.is_empty()) {
                return Ok(());
            }
            let is_value = |(heading, cell): (&String, &&str)| {
                objective_headed(heading).is_some() && looks_numeric(cell)
            };
            // pandas heads its index with nothing, and unnamed columns with their numbers.
            if self.values.is_empty()
                && !headings.iter().zip(&filled).any(is_value)
                && (!filled.iter().take(2).any(|cell| looks_numeric(cell))
                    || filled == ["", "0", "1"])
            {
                headings = filled.iter().map(|cell| heading(cell)).collect();
                return Ok(());
            }
            if headings.len() == 3 && headings[0].is_empty() && filled.len() == 3 {
                filled[0] = "";
            }
            let row =
                Row { headings: &headings, cells: &filled, usual_mark: delimiter.usual_mark() };
            announced = row.get(&["points"]).and_then(whole_number).map(|count| count as usize);
            let run = row.get(RUN_HEADINGS).map(String::from);
            if !self.values.is_empty()
                && (run != last_run || (run.is_none() && line > last_line + 1))
            {
                self.run_starts.push(self.values.len());
            }
            (last_line, last_run) = (line, run);
            self.take_row(&row).map_err(|error| error.at_line(line))
        })?;
        // A file with an empty line after every line is one run, and so is any of ours.
        let is_double_spaced = self.run_starts.len() > 1
            && self.run_starts.len() + 1 == self.values.len()
            && last_run.is_none();
        if is_double_spaced || self.fingerprint.is_some() {
            self.run_starts.clear();
        }
        match announced {
            Some(count) if count > self.values.len() => Err(Error::invalid(format_args!(
                "it is cut short: it has {} of its {count} points. If rows were removed on purpose, remove the column \"points\" too.",
                self.values.len()
            ))),
            _ => Ok(()),
        }
    }

    /// Adds each instance's rows to a copy of this file.
    pub(super) fn parse_many(&self, text: &str) -> Result<BTreeMap<String, Self>, Error> {
        let (delimiter, mut headings, mut fronts) =
            (Delimiter::detect(text), Vec::new(), BTreeMap::new());
        for_each_row(text, delimiter, |line, cells| {
            let cells: Vec<&str> = cells.collect();
            let row =
                Row { headings: &headings, cells: &cells, usual_mark: delimiter.usual_mark() };
            match row.get(&["instance"]) {
                _ if cells.iter().all(|cell| cell.is_empty()) => {}
                None => headings = cells.iter().map(|cell| heading(cell)).collect(),
                Some("") => return Err(Error::invalid("the row names no instance.").at_line(line)),
                Some(name) => {
                    let front = fronts.entry(name.to_owned()).or_insert_with(|| self.clone());
                    front.take_row(&row).map_err(|error| error.at_line(line))?;
                }
            }
            Ok(())
        })?;
        let problem =
            "it has no rows under a column \"instance\", which a table of many fronts needs.";
        Some(fronts).filter(|fronts| !fronts.is_empty()).ok_or_else(|| Error::invalid(problem))
    }

    fn take_row(&mut self, row: &Row<'_>) -> Result<(), Error> {
        let version = row.get(&["formatversion"]).map(whole_number);
        // Traces and tables of many fronts have no version, and name objectives that their columns do not tell.
        let is_named = row.get(&["fingerprint"]).and(row.get(&["objectives"])).is_some();
        if let Some(version) = version.or(is_named.then_some(Some(FORMAT_VERSION.into()))) {
            let version = version.ok_or_else(|| Error::invalid("the row is cut short."))?;
            self.has_rules = version == RULES_VERSION;
            let pair = stated_pair(
                version,
                row.get(&["objectives"]).map(|names| names.split([' ', ',']).collect()),
            )?;
            if *self.objectives.get_or_insert(pair) != pair {
                return Err(Error::new(
                    ErrorKind::Mismatch,
                    "it has other objectives than the rows above.",
                ));
            }
        }
        self.take_values(row)?;
        if let (Some(seconds), None) = (row.get(&["seconds"]), row.get(&["order"])) {
            self.seconds.push(number::value(seconds, usual_mark(seconds))?);
        }
        if let Some(jobs) = row.get(&["order"]) {
            self.orders.push(order(
                jobs.split([' ', ','])
                    .filter(|job| !job.is_empty())
                    .map(|job| Some(whole_number(job)? as usize)),
            )?);
            self.sections.push(sections::from_cell(row.get(&["sections"]).unwrap_or_default())?);
        }
        if let ([order], Some(names)) = (&self.orders[..], row.get(&["jobnames"])) {
            let mut named: Vec<(usize, &str)> =
                order.iter().copied().zip(names.split(" > ")).collect();
            named.sort_unstable();
            let is_whole = !names.is_empty() && names.split(" > ").count() == order.len();
            self.job_names =
                is_whole.then(|| named.into_iter().map(|(_, name)| name.into()).collect());
        }
        if let Some(own) = row.get(&["fingerprint"]) {
            let differs = |known: &mut Option<String>, own: &str| {
                known.get_or_insert_with(|| own.to_owned()) != own
            };
            let due = row.get(&["duefingerprint"]);
            if differs(&mut self.fingerprint, own)
                || due.is_some_and(|own| differs(&mut self.due_fingerprint, own))
            {
                return Err(Error::new(
                    ErrorKind::Mismatch,
                    "it belongs to another instance than the rows above.",
                ));
            }
            row.get(&["instance"]).unwrap_or_default().clone_into(&mut self.instance_name);
            self.calendar = row.calendar().map(|stored| stored.parse(None)).transpose()?;
        }
        Ok(())
    }

    fn take_values(&mut self, row: &Row<'_>) -> Result<(), Error> {
        let mut headed = [None; Objective::ALL.len()];
        for (column, heading) in row.headings.iter().enumerate().rev() {
            if let Some(objective) = objective_headed(heading) {
                headed[slot(objective)] = Some(row.cells.get(column).copied().unwrap_or_default());
            }
        }
        let has = |pair: &ObjectivePair| {
            pair.both().iter().all(|&objective| headed[slot(objective)].is_some())
        };
        let own_pair = self.objectives.or_else(|| ObjectivePair::ALL.iter().copied().find(has));
        let is_run = |column: usize| {
            row.headings.get(column).is_some_and(|heading| RUN_HEADINGS.contains(&heading.as_str()))
        };
        let cells = row
            .cells
            .iter()
            .enumerate()
            .filter(|&(column, cell)| !cell.is_empty() && !is_run(column));
        let filled: Vec<&str> = cells.map(|(_, cell)| *cell).collect();
        let texts = match (own_pair.filter(has), &filled[..]) {
            (Some(_), _) => headed,
            (None, &[first, second]) if own_pair.is_none() => {
                std::array::from_fn(|slot| [first, second].get(slot).copied())
            }
            _ => {
                return Err(Error::invalid(format_args!(
                    "it has {} values. A front has two on each line, or columns headed makespan and flowtime, or with its other objectives.",
                    filled.len()
                )));
            }
        };
        self.objectives = own_pair;
        let value = |text: &str| {
            if !looks_numeric(text) {
                return Err(Error::invalid(format_args!(
                    "{} is not the value of an objective.",
                    quoted(text)
                )));
            }
            let mark = [text].into_iter().chain(texts.into_iter().flatten()).find_map(implied_mark);
            float_amount(text, mark.or(row.usual_mark.filter(|_| !text.contains(','))))
        };
        let mut values = texts.map(|text| value(text?).ok());
        // Other columns may hold anything, but those of the pair must be right.
        for index in own_pair.unwrap_or_default().both().map(slot) {
            values[index] = texts[index].map(value).transpose()?;
        }
        self.values.push(values);
        Ok(())
    }
}

struct Row<'a> {
    headings: &'a [String],
    cells: &'a [&'a str],
    usual_mark: Option<DecimalMark>,
}

impl<'a> Row<'a> {
    fn calendar(&self) -> Option<StoredCalendar> {
        let all = |name| {
            let parts = self.get(&[name]).unwrap_or_default().split('|').map(str::trim);
            parts.filter(|part| !part.is_empty()).map(String::from).collect()
        };
        Some(StoredCalendar {
            earlier: Vec::new(),
            start: self.get(&["start"])?.into(),
            hours: all("hours"),
            closed: all("closed"),
            unit: self.get(&["unit"])?.into(),
            timing: self.get(&["timing"]).map(String::from),
            due: None,
            unknown: BTreeMap::new(),
        })
    }

    /// The cell under one of these headings, if the table has such a column.
    fn get(&self, names: &[&str]) -> Option<&'a str> {
        let column = self.headings.iter().position(|heading| names.contains(&heading.as_str()))?;
        Some(self.cells.get(column).copied().unwrap_or_default())
    }
}
