use pfsp_core::{Instance, Order, Solution};
use pfsp_results::instance::parse;
use pfsp_results::{FrontFile, result_json};
use pfsp_solver::pareto::Archive;
use pfsp_solver::{Outcome, OwnObjective, Solver, StopReason};
use serde::{Deserialize, Serialize};

use crate::solution::order;
use crate::{Cause, Error, Json, Place, RunInfo};

/// What a result holds.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Solved {
    /// The instance, with the front's objectives.
    pub instance: Instance,
    /// The solutions, each evaluated afresh.
    pub front: Vec<Solution>,
    /// How they were found.
    pub run: RunInfo,
}

/// The same for objectives of your own.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct OwnResult {
    /// The instance.
    pub instance: Instance,
    /// The names of the one or two objectives.
    pub objectives: Vec<String>,
    /// The orders, with their values as they were stored. Only your functions can check those.
    pub front: Archive<Order>,
    /// How they were found.
    pub run: RunInfo,
}

#[derive(Deserialize)]
struct Entries {
    front: Vec<Json>,
}

/// It has no `format_version`, so that nothing takes it for a result with built-in objectives.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct OwnDocument {
    own_objectives: Vec<String>,
    run: RunInfo,
    front: Vec<OwnEntry>,
    instance: Json,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct OwnEntry {
    values: Vec<u64>,
    order: Vec<usize>,
}

impl Json {
    /// The result file of what `solver` has found, which the command and Python open too.
    pub fn of_outcome(instance: &Instance, solver: &Solver, outcome: &Outcome) -> Self {
        Self::written(result_json(instance, outcome.front().items(), &run_info(solver, outcome)))
    }

    /// Reads a result file. Every value must be that of its order.
    pub fn outcome(&self) -> Result<Solved, Error> {
        let file = FrontFile::parse("result", self.as_str().as_bytes())?;
        let missing = || {
            Error::invalid("it has no times.").because(Cause::Shape).at(Place::of_key("instance"))
        };
        let instance = file.instance().ok_or_else(missing)?.clone();
        let entries = parse::<Entries>(self.as_str())?.front.into_iter().enumerate();
        let front = entries.map(|(index, entry)| {
            entry.solution(&instance).map_err(|error| at_point(error, index))
        });
        let front = front.collect::<Result<_, _>>()?;
        Ok(Solved { instance, front, run: file.run().cloned().unwrap_or_default() })
    }

    /// What [`Solver::solve_own`] has found, with the values under the names of the `objectives`.
    pub fn of_own_outcome(
        instance: &Instance,
        solver: &Solver,
        objectives: &[OwnObjective<'_>],
        outcome: &Outcome<Order>,
    ) -> Self {
        let entry = |(point, order): ([u64; 2], &Order)| OwnEntry {
            values: point.into_iter().take(objectives.len()).collect(),
            order: order.iter().map(|job| job + 1).collect(),
        };
        let mut run = run_info(solver, outcome);
        run.algorithm = "annealing".into();
        let document = OwnDocument {
            own_objectives: objectives.iter().map(|own| own.name().into()).collect(),
            run,
            front: outcome.front().iter().map(entry).collect(),
            instance: Self::of_instance(instance),
        };
        Self::written(serde_json::to_string(&document).unwrap_or_default())
    }

    /// Reads that.
    pub fn own_outcome(&self) -> Result<OwnResult, Error> {
        let OwnDocument { own_objectives: objectives, run, front, instance } =
            parse(self.as_str())?;
        let instance = instance.instance().map_err(|error| error.at(Place::of_key("instance")))?;
        let point = |OwnEntry { values, order: jobs }: &OwnEntry| match values[..] {
            [first] if objectives.len() == 1 => Ok(([first; 2], order(&instance, jobs)?)),
            [first, second] if objectives.len() == 2 => {
                Ok(([first, second], order(&instance, jobs)?))
            }
            _ => Err(Error::invalid("it needs a value for each objective.").because(Cause::Shape)),
        };
        let points = front
            .iter()
            .enumerate()
            .map(|(index, entry)| point(entry).map_err(|error| at_point(error, index)));
        let front = points.collect::<Result<_, _>>()?;
        Ok(OwnResult { instance, objectives, front, run })
    }
}

fn at_point(error: Error, index: usize) -> Error {
    error.at(Place::in_table(Some(index + 1), None, format!("point {}", index + 1)))
}

fn run_info<T>(solver: &Solver, outcome: &Outcome<T>) -> RunInfo {
    let (mut run, (names, seed, first)) = (RunInfo::default(), solver.description());
    [run.algorithm, run.backend] = names.map(String::from);
    (run.seed, run.threads) = (seed, solver.thread_count());
    run.first = first.iter().map(|job| job.saturating_add(1)).collect();
    (run.iterations, run.seconds) = (outcome.iterations(), outcome.elapsed().as_secs_f64());
    run.stopped_by = outcome.stopped_by().name().into();
    run.proved = outcome.stopped_by() == StopReason::Proved;
    run.first_end_proved = outcome.is_first_end_proved() && !run.proved;
    run
}
