//! The files and the printing that a command makes of a front.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use pfsp_core::Instance;
use pfsp_plan::settings::{ChoiceSettings, Group};
use pfsp_plan::{Output, Planned};

use crate::console::{self, Format};
use crate::failures::Failures;
use crate::front_table::table;
use crate::paths::{Paths, Target};

#[derive(clap::Args)]
#[command(next_help_heading = "The front")]
pub(crate) struct FrontArgs {
    /// Save the front: as CSV if the name ends in .csv, else as JSON
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write a page on which each point shows its plan. It opens on the chosen point
    #[arg(long, value_name = "FILE.html")]
    report: Option<PathBuf>,
    /// Write a chart of the front
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    /// Print every point, also on a terminal that they do not fit
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    point: PointArgs,
}

#[derive(clap::Args)]
#[command(next_help_heading = Group::Choice.title())]
pub(crate) struct PointArgs {
    /// Write its timetable: the start and end of each job on each machine. As .xlsx, it has a sheet of
    /// the jobs and one for each machine
    #[arg(long, value_name = "FILE.csv|xlsx|json", visible_alias = "timetable")]
    schedule: Option<PathBuf>,
    /// Write its Gantt chart
    #[arg(long, value_name = "FILE.svg")]
    gantt: Option<PathBuf>,
}

impl PointArgs {
    /// These come last of the outputs.
    pub(crate) fn prepare(&self, mut paths: Paths<'_>, instance: &Instance) -> Result<Vec<Target>> {
        paths.add(
            self.schedule.as_deref(),
            &[Output::TimetableCsv, Output::TimetableXlsx, Output::TimetableJson],
        );
        paths.add(self.gantt.as_deref(), &[Output::Gantt]);
        let targets = paths.finish()?;
        for Target { output, file } in &targets {
            output.check_memory(instance).with_context(|| file.path().display().to_string())?;
        }
        Ok(targets)
    }
}

impl FrontArgs {
    /// The result file may replace `continued`, the plan that it was made from.
    pub(crate) fn prepare<'p>(
        &self,
        mut paths: Paths<'p>,
        instance: &Instance,
        continued: Option<&'p Path>,
    ) -> Result<Vec<Target>> {
        paths.add(self.output.as_deref(), &[Output::ResultJson, Output::ResultCsv]);
        paths.inputs.extend(continued);
        paths.add(self.report.as_deref(), &[Output::Report]);
        paths.add(self.plot.as_deref(), &[Output::FrontChart]);
        self.point.prepare(paths, instance)
    }

    /// Tries every output, so that one that fails does not cost the others. The result comes first.
    pub(crate) fn deliver(
        &self,
        planned: &Planned,
        targets: &[Target],
        format: Format,
    ) -> Result<()> {
        let (mut failures, text) =
            (Failures::default(), |output| anyhow::Ok(String::from_utf8(planned.output(output)?)?));
        let (of_point, others): (Vec<_>, Vec<_>) =
            targets.iter().partition(|target| target.output.is_of_one_point());
        let (lasting, others): (Vec<_>, Vec<_>) =
            others.into_iter().partition(|target| is_saved_on_the_way(target));
        failures.keep(write(planned, lasting));
        failures.keep(match format {
            Format::Table => console::print(&table(planned, self.all)),
            Format::Json => text(Output::ResultJson).and_then(|json| console::print_json(&json)),
            Format::Csv => text(Output::ResultCsv).and_then(|csv| console::print(&csv)),
        });
        failures.keep(write(planned, others));
        let is_chosen = planned.plan.settings().choice != ChoiceSettings::default();
        if !of_point.is_empty() || is_chosen || planned.plan.earlier().is_some() {
            failures.keep(announce_point(planned).and_then(|()| write(planned, of_point)));
        }
        failures.finish()
    }
}

/// A stream would get each version after the other, so it gets only the last.
pub(crate) fn is_saved_on_the_way(target: &Target) -> bool {
    matches!(target.output, Output::ResultJson | Output::ResultCsv | Output::Trace)
        && !target.file.is_stream()
}

pub(crate) fn announce_point(planned: &Planned) -> Result<()> {
    let values = console::values_text(planned.plan.instance(), planned.solution()?.point());
    console::note(format_args!(
        "chose point {} of {}: {values}",
        planned.chosen()? + 1,
        planned.front.len()
    ));
    let instance = planned.plan.instance();
    if instance.clock().is_some() || instance.due_dates().is_some() || !instance.setups().is_empty()
    {
        let schedule = planned.solution()?.schedule(instance)?;
        console::note(format_args!("  {}", schedule.summary(instance)));
    }
    planned.changes()?.iter().for_each(|line| console::note(format_args!("  {line}")));
    Ok(())
}

/// Tries them all.
pub(crate) fn write<'a>(
    planned: &Planned,
    targets: impl IntoIterator<Item = &'a Target>,
) -> Result<()> {
    let mut failures = Failures::default();
    for Target { output, file } in targets {
        failures.keep(planned.output(*output).and_then(|content| Ok(file.write(content)?)));
    }
    failures.finish()
}
