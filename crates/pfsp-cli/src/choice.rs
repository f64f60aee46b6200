//! Choosing one point of a front, and writing its timetable and Gantt chart.

use std::fs::canonicalize;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use pfsp_core::{Instance, Objective, Order, Schedule, Solution};
use pfsp_io::{OutputFile, parse_time_limit, timetable_csv};
use pfsp_pareto::knee;
use pfsp_plot::GanttChart;
use pfsp_solver::Front;

use crate::console;

#[derive(clap::Args)]
#[command(next_help_heading = "One schedule")]
pub(crate) struct ChoiceArgs {
    /// The point of the front: an objective for its best, knee, or its number [default: knee]
    #[arg(long, value_name = "WHICH", value_parser = which)]
    point: Option<Which>,
    /// Choose instead the best second objective among the points whose makespan is at most this
    #[arg(long, value_name = "TIME", conflicts_with = "point")]
    max_makespan: Option<String>,
    /// Write its timetable: the start and end of each job on each machine
    #[arg(long, value_name = "FILE.csv", visible_alias = "timetable")]
    schedule: Option<PathBuf>,
    /// Write its Gantt chart
    #[arg(long, value_name = "FILE.svg")]
    gantt: Option<PathBuf>,
}

#[derive(Clone, Copy)]
enum Which {
    Best(Objective),
    Knee,
    Number(usize),
    Within(u64),
}

fn which(text: &str) -> Result<Which, String> {
    match (text, text.parse(), text.parse()) {
        ("knee", ..) => Ok(Which::Knee),
        (_, Ok(objective), _) => Ok(Which::Best(objective)),
        (.., Ok(number @ 1..)) => Ok(Which::Number(number)),
        _ => Err(
            "expected makespan, flowtime, tardiness, weighted-tardiness, knee, or a number from 1"
                .into(),
        ),
    }
}

/// Checks output paths before the work: against the inputs, and against each other.
pub(crate) struct Paths<'a> {
    pub(crate) inputs: Vec<&'a Path>,
    taken: Vec<OutputFile>,
}

impl<'a> Paths<'a> {
    pub(crate) fn new(inputs: impl IntoIterator<Item = &'a Path>) -> Self {
        Self { inputs: inputs.into_iter().collect(), taken: Vec::new() }
    }

    pub(crate) fn prepare(&mut self, path: Option<&Path>) -> Result<Option<OutputFile>> {
        let Some(path) = path else { return Ok(None) };
        ensure!(
            path != Path::new("-"),
            "an output needs a file name. For standard output, use --format."
        );
        let file = OutputFile::prepare(path, &self.inputs)?;
        // Replacing the file that the shell has redirected to would lose what is printed.
        let is_printed_to = canonicalize("/dev/stdout")
            .is_ok_and(|out| canonicalize(path).is_ok_and(|own| own == out));
        ensure!(
            file.is_stream() || !is_printed_to,
            "{}: standard output goes there too",
            path.display()
        );
        ensure!(
            !self.taken.iter().any(|other| other.collides_with(&file)),
            "{}: it is named for two outputs",
            path.display()
        );
        self.taken.push(file.clone());
        Ok(Some(file))
    }
}

pub(crate) struct Choice {
    which: Option<Which>,
    schedule: Option<OutputFile>,
    gantt: Option<OutputFile>,
}

impl ChoiceArgs {
    pub(crate) fn prepare(&self, instance: &Instance, paths: &mut Paths<'_>) -> Result<Choice> {
        if let Some(Which::Best(objective)) = self.point {
            ensure!(
                !objective.needs_due_dates() || instance.due_dates().is_some(),
                "--point {objective}: the instance has no due dates"
            );
        }
        let limit = self.max_makespan.as_ref().map(|text| parse_time_limit(text, instance.unit()));
        Ok(Choice {
            which: limit.transpose().context("--max-makespan")?.map(Which::Within).or(self.point),
            schedule: paths.prepare(self.schedule.as_deref())?,
            gantt: paths.prepare(self.gantt.as_deref())?,
        })
    }
}

impl Choice {
    pub(crate) fn names_a_point(&self) -> bool {
        self.which.is_some()
    }

    pub(crate) fn is_wanted(&self) -> bool {
        self.names_a_point() || self.schedule.is_some() || self.gantt.is_some()
    }

    /// Picks the point, and says which it is.
    pub(crate) fn pick<'a>(&self, instance: &Instance, front: &'a Front) -> Result<&'a Solution> {
        let (unit, size) = (instance.unit(), front.len());
        let solutions = || front.items().iter().enumerate();
        let index = match self.which.unwrap_or(Which::Knee) {
            Which::Best(objective) => solutions()
                .min_by_key(|(_, one)| one.objectives().get(objective))
                .map_or(0, |(index, _)| index),
            Which::Knee => knee(front.points()).unwrap_or(0),
            Which::Number(number) => number - 1,
            Which::Within(limit) => {
                front.items().iter().rposition(|one| one.makespan() <= limit).with_context(
                    || {
                        let best = front.items().iter().map(Solution::makespan).min().unwrap_or(0);
                        format!(
                            "no point has a makespan of at most {}: the shortest found is {}",
                            unit.format(limit),
                            unit.format(best)
                        )
                    },
                )?
            }
        };
        let missing = || {
            format!(
                "there is no point {}: the front has {}",
                index + 1,
                console::count(size, "point")
            )
        };
        let solution = front.items().get(index).with_context(missing)?;
        let values = console::values_text(instance, solution.point());
        console::note(format_args!("chose point {} of {size}: {values}", index + 1));
        Ok(solution)
    }

    pub(crate) fn write(&self, instance: &Instance, order: &Order) -> Result<()> {
        if let Some(file) = &self.schedule {
            file.write(timetable_csv(instance, &Schedule::new(instance, order)?))?;
        }
        if let Some(file) = &self.gantt {
            file.write(GanttChart::new(instance, order).svg()?)?;
        }
        Ok(())
    }
}
