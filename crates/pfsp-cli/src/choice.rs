//! Choosing one point of a front, and writing its timetable and Gantt chart.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use pfsp_core::{Instance, Objective, Order, Schedule, Solution};
use pfsp_io::{OutputFile, parse_time_limit, timetable_csv, timetable_xlsx};
use pfsp_pareto::knee;
use pfsp_plot::GanttChart;
use pfsp_solver::Front;

use crate::console;
use crate::failures::Failures;
use crate::paths::{Paths, has_ending};

#[derive(clap::Args)]
#[command(next_help_heading = "One schedule")]
pub(crate) struct ChoiceArgs {
    /// The point of the front: an objective for its best, knee, or its number [default: knee]
    #[arg(long, value_name = "WHICH", value_parser = which)]
    point: Option<Which>,
    /// Choose instead the best second objective among the points whose makespan is at most this
    #[arg(long, value_name = "TIME", conflicts_with = "point")]
    max_makespan: Option<String>,
    /// Write its timetable: the start and end of each job on each machine. As .xlsx, it has a sheet of
    /// the jobs and one for each machine
    #[arg(long, value_name = "FILE.csv|xlsx", visible_alias = "timetable")]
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
            schedule: paths.prepare(self.schedule.as_deref(), &["csv", "xlsx"]),
            gantt: paths.prepare(self.gantt.as_deref(), &["svg"]),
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

    /// The place of the point in the front.
    pub(crate) fn find(&self, instance: &Instance, front: &Front) -> Result<usize> {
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
        let points = console::count(size, "point");
        ensure!(index < size, "there is no point {}: the front has {points}", index + 1);
        Ok(index)
    }

    /// Picks the point, and says which it is.
    pub(crate) fn pick<'a>(&self, instance: &Instance, front: &'a Front) -> Result<&'a Solution> {
        let index = self.find(instance, front)?;
        let solution = &front.items()[index];
        let values = console::values_text(instance, solution.point());
        console::note(format_args!("chose point {} of {}: {values}", index + 1, front.len()));
        Ok(solution)
    }

    /// Tries both files.
    pub(crate) fn write(&self, instance: &Instance, order: &Order) -> Result<()> {
        let mut failures = Failures::default();
        if let Some(file) = &self.schedule {
            let schedule = Schedule::new(instance, order)?;
            let content = match has_ending(file.path(), "xlsx") {
                true => timetable_xlsx(instance, &schedule),
                false => Ok(timetable_csv(instance, &schedule).into_bytes()),
            };
            failures.keep(content.and_then(|content| file.write(content)));
        }
        if let Some(file) = &self.gantt {
            failures.keep(file.write(GanttChart::new(instance, order).svg()?));
        }
        failures.finish()
    }
}
