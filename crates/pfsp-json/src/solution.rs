use pfsp_core::{Instance, Objective, Order, Solution, TimeUnit};
use pfsp_results::internal::instance::{Record, parse};
use pfsp_results::internal::{StoredSection, solution_json, unfit_sections};
use pfsp_settings::DecimalMark;
use pfsp_text::internal::number;
use serde::Deserialize;
use serde_json::value::RawValue;

use crate::{Cause, Error, ErrorKind, Json, Place};

#[derive(Deserialize)]
struct Sections {
    #[serde(default)]
    sections: Vec<StoredSection>,
}

impl Json {
    /// A solution, as a result's `front` has it: its objectives, its order with jobs counted from 1, and
    /// any sections.
    pub fn of_solution(instance: &Instance, solution: &Solution) -> Self {
        Self::written(solution_json(instance, solution))
    }

    /// Reads a solution of `instance`. Only the order and any sections are needed, and any value beside
    /// them must be that plan's.
    pub fn solution(&self, instance: &Instance) -> Result<Solution, Error> {
        let objectives = Objective::ALL.iter().map(|objective| objective.key());
        self.refuse_other_keys(objectives.chain(["order", "sections"]))?;
        let Record(fields) = parse(self.as_str())?;
        let listed = fields.iter().find(|(key, _)| key == "order");
        let listed = listed.ok_or_else(|| Error::invalid("it is missing.").because(Cause::Shape));
        let order = listed
            .and_then(|(_, list)| order(instance, &parse::<Vec<usize>>(list.get())?))
            .map_err(|error| error.at(Place::of_key("order")))?;
        let Sections { sections } = parse(self.as_str())?;
        let sections = StoredSection::read_all(sections)?;
        let solution = Solution::restore(instance, order, &sections).map_err(unfit_sections)?;
        for (key, stated) in &fields {
            let Ok(objective) = key.parse::<Objective>() else { continue };
            let (unit, value) =
                (objective.unit(instance.unit()), solution.objectives().get(objective));
            let here = |error: Error| error.at(Place::of_key(key));
            if ticks(stated, unit).map_err(here)? != value {
                let problem =
                    format!("it is {stated}, but that of the order is {}.", unit.number(value));
                return Err(here(Error::new(ErrorKind::Mismatch, problem)));
            }
        }
        Ok(solution)
    }
}

/// From jobs that count from 1.
pub(crate) fn order(instance: &Instance, numbers: &[usize]) -> Result<Order, Error> {
    let jobs: Vec<usize> = numbers.iter().map(|number| number.wrapping_sub(1)).collect();
    instance.check_permutation(&jobs).and_then(|()| Order::new(jobs)).map_err(|error| {
        let problem = format!("it does not have each job from 1 to {} once.", instance.jobs());
        Error::invalid(problem).because(Cause::Model).with_source(error)
    })
}

/// A number as [`TimeUnit::number`] writes it.
pub(crate) fn ticks(number: &RawValue, unit: TimeUnit) -> Result<u64, Error> {
    let amount = number::parse(number.get(), Some(DecimalMark::Point))?;
    let decimal = TimeUnit::decimal(unit.places()).map_err(Error::model)?;
    let ticks = amount.ticks(decimal).filter(|_| amount.unit.places() <= unit.places());
    ticks.ok_or_else(|| {
        let problem = format!("{number} is too large, or finer than the instance's times.");
        Error::invalid(problem).because(Cause::Value)
    })
}
