//! Fronts in CSV or in columns of text, ours or another tool's.

use pfsp_core::{Objective, ObjectivePair};

use super::read::{FrontFile, order, slot, stated_pair};
use crate::input::json::StoredCalendar;
use crate::input::{Delimiter, for_each_row};
use crate::number::{self, implied_mark, looks_numeric};
use crate::text::quoted;
use crate::{DecimalMark, Error, ErrorKind};

/// What each objective's column may be called, in lower case and without spaces.
const HEADINGS: [&[&str]; 4] = [
    &["makespan", "cmax"],
    &["flowtime", "totalflowtime", "tft", "csum"],
    &["tardiness", "totaltardiness", "tt"],
    &["weightedtardiness", "weighted-tardiness", "totalweightedtardiness", "twt"],
];

/// A cell as headings are compared.
pub(crate) fn heading(cell: &str) -> String {
    cell.to_lowercase().replace([' ', '_'], "")
}

pub(crate) fn objective_headed(heading: &str) -> Option<Objective> {
    Objective::ALL.iter().copied().find(|&objective| HEADINGS[slot(objective)].contains(&heading))
}

impl FrontFile {
    pub(super) fn parse_table(&mut self, text: &str) -> Result<(), Error> {
        let delimiter = Delimiter::detect(text);
        let mut headings: Vec<String> = Vec::new();
        let mut announced = None;
        for_each_row(text, delimiter, |line, cells| {
            let filled: Vec<&str> = cells.collect();
            if filled.iter().all(|cell| cell.is_empty()) {
                return Ok(());
            }
            if self.values.is_empty() && !filled.iter().take(2).any(|cell| looks_numeric(cell)) {
                headings = filled.iter().map(|cell| heading(cell)).collect();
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
            let version = version.parse().map_err(|_| Error::invalid("the row is cut short."))?;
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
        if let Some(jobs) = row.get(&["order"]) {
            self.orders.push(order(
                jobs.split([' ', ',']).filter(|job| !job.is_empty()).map(|job| job.parse().ok()),
            )?);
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
            self.calendar = row.calendar().map(|stored| stored.parse()).transpose()?;
        }
        Ok(())
    }

    fn take_values(&mut self, row: &Row<'_>) -> Result<(), Error> {
        let headed = HEADINGS.map(|names| row.get(names));
        let has = |pair: &ObjectivePair| {
            pair.both().iter().all(|&objective| headed[slot(objective)].is_some())
        };
        let own_pair = self.objectives.or_else(|| ObjectivePair::ALL.iter().copied().find(has));
        let filled: Vec<&str> = row.cells.iter().copied().filter(|cell| !cell.is_empty()).collect();
        let texts = match (own_pair.filter(has), &filled[..]) {
            (Some(_), _) => headed,
            (None, &[first, second]) if own_pair.is_none() => {
                [Some(first), Some(second), None, None]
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
            number::parse(text, mark.or(row.usual_mark.filter(|_| !text.contains(','))))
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
            start: self.get(&["start"])?.into(),
            hours: all("hours"),
            closed: all("closed"),
            unit: self.get(&["unit"])?.into(),
            due: None,
        })
    }

    /// The cell under one of these headings, if the table has such a column.
    fn get(&self, names: &[&str]) -> Option<&'a str> {
        let column = self.headings.iter().position(|heading| names.contains(&heading.as_str()))?;
        Some(self.cells.get(column).copied().unwrap_or_default())
    }
}
