use pfsp_core::{Instance, Order, Solution};
use pfsp_results::internal::instance::parse;
use pfsp_results::{FrontFile, result_json};
use pfsp_solver::pareto::{Archive, Point};
use pfsp_solver::{Outcome, OwnObjective, Solver, StopReason};
use serde::{Deserialize, Serialize};

use crate::solution::order;
use crate::{Cause, Error, ErrorKind, Json, Place, RunInfo};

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
pub struct SolvedOwn {
    /// The instance.
    pub instance: Instance,
    /// The names of the one or two objectives.
    pub objectives: Vec<String>,
    /// The orders, with their values in ticks or in your own units. Only your functions can check the latter.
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
        Self::of_front(instance, outcome.front().items(), &run_info(solver, outcome))
    }

    /// The same for a search of your own, which `run` describes.
    pub fn of_front(instance: &Instance, front: &[Solution], run: &RunInfo) -> Self {
        Self::written(result_json(instance, front, run))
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
        let mut run = run_info(solver, outcome);
        run.algorithm = "annealing".into();
        let names: Vec<&str> = objectives.iter().map(OwnObjective::name).collect();
        Self::of_own_front(instance, &names, outcome.front(), &run)
    }

    /// The same for a search of your own, which `run` describes.
    pub fn of_own_front(
        instance: &Instance,
        names: &[impl AsRef<str>],
        front: &Archive<Order>,
        run: &RunInfo,
    ) -> Self {
        let entry = |(point, order): (Point, &Order)| OwnEntry {
            values: point.into_iter().take(names.len()).collect(),
            order: order.iter().map(|job| job + 1).collect(),
        };
        let document = OwnDocument {
            own_objectives: names.iter().map(|name| name.as_ref().into()).collect(),
            run: run.clone(),
            front: front.iter().map(entry).collect(),
            instance: Self::of_instance(instance),
        };
        Self::written(serde_json::to_string(&document).unwrap_or_default())
    }

    /// Reads that. A value under a built-in name must be that of its order.
    pub fn own_outcome(&self) -> Result<SolvedOwn, Error> {
        let OwnDocument { own_objectives: objectives, run, front: entries, instance } =
            parse(self.as_str())?;
        let instance = instance.instance().map_err(|error| error.at(Place::of_key("instance")))?;
        let misshapen =
            |key, problem| Error::invalid(problem).because(Cause::Shape).at(Place::of_key(key));
        if !(1..=2).contains(&objectives.len()) {
            return Err(misshapen("own_objectives", "it needs one or two names."));
        }
        let points = entries.iter().enumerate().map(|(index, entry)| {
            entry.checked(&instance, &objectives).map_err(|error| at_point(error, index))
        });
        let front: Archive<Order> = points.collect::<Result<_, _>>()?;
        if front.is_empty() || front.len() < entries.len() {
            return Err(misshapen(
                "front",
                "it needs points of which none equals or beats another.",
            ));
        }
        Ok(SolvedOwn { instance, objectives, front, run })
    }
}

impl OwnEntry {
    /// There are one or two `names`.
    fn checked(&self, instance: &Instance, names: &[String]) -> Result<(Point, Order), Error> {
        if self.values.len() != names.len() {
            return Err(
                Error::invalid("it needs a value for each objective.").because(Cause::Shape)
            );
        }
        let order = order(instance, &self.order)?;
        let built_in = instance.evaluate(&order).map_err(Error::model)?;
        for (name, &stated) in names.iter().zip(&self.values) {
            let value = name.parse().map_or(stated, |objective| built_in.get(objective));
            if value != stated {
                let problem = format!("its {name} is {stated}, but that of the order is {value}.");
                return Err(Error::new(ErrorKind::Mismatch, problem));
            }
        }
        Ok(([self.values[0], self.values[names.len() - 1]], order))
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
    run.single_orders = outcome.unused_settings().contains(&"overtaking");
    run
}
