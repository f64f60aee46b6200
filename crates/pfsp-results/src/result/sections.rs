//! The sections of a plan in which jobs overtake. Machines and jobs count from 1.

use pfsp_core::{Section, Solution};
use pfsp_settings::{Cause, Error, Place};
use serde::Deserialize;

use super::lists::{join, numbers, order};

/// One entry of a point's `sections`.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct StoredSection {
    machine: usize,
    order: Vec<usize>,
}

impl StoredSection {
    /// Whether they fit the shop is seen when they are evaluated.
    pub fn read_all(stored: Vec<Self>) -> Result<Vec<Section>, Error> {
        let read = |Self { machine, order: jobs }| {
            let no_machine = || Error::invalid("machines count from 1.").because(Cause::Value);
            let machine = machine.checked_sub(1).ok_or_else(no_machine)?;
            Ok(Section { machine, jobs: order(jobs.into_iter().map(Some))?.to_vec() })
        };
        let all: Result<_, Error> = stored.into_iter().map(read).collect();
        all.map_err(|error| error.at(Place::of_key("sections")))
    }
}

/// Why stored sections are not those of a shop.
pub fn unfit_sections(error: pfsp_core::Error) -> Error {
    let pfsp_core::Error::Section { machine } = error else { return Error::model(error) };
    let problem = format!(
        "none can begin at machine {}. The first begins at 1, and each other at a later machine in front of which jobs can change their order.",
        machine + 1
    );
    Error::invalid(problem).because(Cause::Model).with_source(error).at(Place::of_key("sections"))
}

/// The value of a point's `sections`, if it has any.
pub fn sections_json(solution: &Solution) -> Option<String> {
    let entry = |Section { machine, jobs }: &Section| {
        format!("{{\"machine\": {}, \"order\": [{}]}}", machine + 1, numbers(jobs, ","))
    };
    let sections = solution.sections();
    (!sections.is_empty()).then(|| format!("[{}]", join(sections.iter().map(entry), ", ")))
}

/// The cell of a column `sections`, such as `1: 1 2 3 | 3: 2 1 3`.
pub fn sections_cell(solution: &Solution) -> String {
    let entry =
        |Section { machine, jobs }: &Section| format!("{}: {}", machine + 1, numbers(jobs, " "));
    join(solution.sections().iter().map(entry), " | ")
}

pub(super) fn from_cell(cell: &str) -> Result<Vec<Section>, Error> {
    let read = |text: &str| {
        let (machine, jobs) = text.split_once(':')?;
        let order = jobs.split_whitespace().map(|job| job.parse().ok()).collect::<Option<_>>()?;
        Some(StoredSection { machine: machine.trim().parse().ok()?, order })
    };
    let stored: Option<Vec<_>> =
        cell.split('|').filter(|text| !text.trim().is_empty()).map(read).collect();
    let misshapen =
        || Error::invalid("its sections are not written as in \"1: 1 2 3 | 3: 2 1 3\".");
    StoredSection::read_all(stored.ok_or_else(misshapen)?)
}
