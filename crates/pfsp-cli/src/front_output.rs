//! Everything that `solve` and `merge` make of a front.

use std::path::PathBuf;

use anyhow::Result;
use pfsp_io::{OutputFile, Reading, RunInfo, result_csv, result_json};
use pfsp_plot::{FrontChart, Report};
use pfsp_solver::Front;

use crate::choice::{Choice, ChoiceArgs};
use crate::console::{self, Format};
use crate::failures::Failures;
use crate::front_table::{summary, table};
use crate::paths::{Paths, has_ending};

#[derive(clap::Args)]
#[command(next_help_heading = "The front")]
pub(crate) struct OutputArgs {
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
    choice: ChoiceArgs,
}

pub(crate) struct FrontOutput<'a> {
    reading: &'a Reading,
    shows_all: bool,
    result: Option<OutputFile>,
    report: Option<OutputFile>,
    plot: Option<OutputFile>,
    choice: Choice,
}

impl OutputArgs {
    /// The result file may replace `continued`, the plan that it was made from.
    pub(crate) fn prepare<'a, 'p>(
        &self,
        reading: &'a Reading,
        mut paths: Paths<'p>,
        continued: Option<&'p PathBuf>,
    ) -> Result<FrontOutput<'a>> {
        let result = paths.prepare(self.output.as_deref(), &["json", "csv"]);
        paths.inputs.extend(continued.map(PathBuf::as_path));
        let outputs = FrontOutput {
            reading,
            shows_all: self.all,
            result,
            report: paths.prepare(self.report.as_deref(), &["html", "htm"]),
            plot: paths.prepare(self.plot.as_deref(), &["svg"]),
            choice: self.choice.prepare(reading.instance(), &mut paths)?,
        };
        paths.finish().map(|()| outputs)
    }
}

impl FrontOutput<'_> {
    /// Saves the front so far.
    pub(crate) fn refresh(&self, front: &Front, info: &RunInfo) -> Result<()> {
        if self.result.as_ref().is_some_and(OutputFile::is_stream) {
            Ok(())
        } else {
            self.save(front, info)
        }
    }

    /// Tries every output, so that one that fails does not cost the others.
    pub(crate) fn deliver(&self, front: &Front, info: &RunInfo, format: Format) -> Result<()> {
        let (instance, mut failures) = (self.reading.instance(), Failures::default());
        let chosen = self.choice.find(instance, front).ok();
        failures.keep(self.save(front, info));
        failures.keep(match format {
            Format::Table => console::print(&table(instance, front, info, chosen, self.shows_all)),
            Format::Json => console::print_json(&result_json(instance, front.items(), info)),
            Format::Csv => console::print(&result_csv(instance, front.items())),
        });
        if let Some(file) = &self.report {
            // If no point keeps to the limit, the first comes closest.
            let report = Report::new(instance, front.items())
                .caption(summary(instance, front, info))
                .reading(self.reading.summary(), self.reading.warnings())
                .open_on(front.items()[chosen.unwrap_or(0)].order());
            let page = failures.keep(report.html());
            failures.keep(page.map_or(Ok(()), |page| file.write(page)));
        }
        if let Some(file) = &self.plot {
            let chart = FrontChart::new(instance.name()).unit(instance.unit());
            let chart = chart.objectives(instance.objective_pair()).front("", front.points());
            failures.keep(file.write(chart.svg()));
        }
        if self.choice.is_wanted() {
            let picked = self.choice.pick(instance, front);
            failures
                .keep(picked.and_then(|solution| self.choice.write(instance, solution.order())));
        }
        failures.finish()
    }

    fn save(&self, front: &Front, info: &RunInfo) -> Result<()> {
        let Some(file) = &self.result else { return Ok(()) };
        Ok(file.write(match has_ending(file.path(), "csv") {
            true => result_csv(self.reading.instance(), front.items()),
            false => result_json(self.reading.instance(), front.items(), info),
        })?)
    }
}
