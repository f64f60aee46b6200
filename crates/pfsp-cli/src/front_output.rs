//! Everything that `solve` and `merge` make of a front.

use std::io::IsTerminal;
use std::path::PathBuf;

use anyhow::Result;
use pfsp_core::taillard::Benchmark;
use pfsp_core::{Instance, Objective, Solution};
use pfsp_io::{OutputFile, RunInfo, result_csv, result_json, terminal_text};
use pfsp_pareto::knee;
use pfsp_plot::{FrontChart, Report};
use pfsp_solver::Front;
use unicode_width::UnicodeWidthChar;

use crate::choice::{Choice, ChoiceArgs, Paths};
use crate::console::{self, Format, count};
use crate::jobs::order_text;
use crate::sheet::{self, Cell, Row};

#[derive(clap::Args)]
#[command(next_help_heading = "The front")]
pub(crate) struct OutputArgs {
    /// Save the front: as CSV if the name ends in .csv, else as JSON
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write a page on which each point shows its Gantt chart
    #[arg(long, value_name = "FILE.html")]
    report: Option<PathBuf>,
    /// Write a chart of the front
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    choice: ChoiceArgs,
}

pub(crate) struct FrontOutput<'a> {
    instance: &'a Instance,
    result: Option<OutputFile>,
    report: Option<OutputFile>,
    plot: Option<OutputFile>,
    choice: Choice,
}

impl OutputArgs {
    /// The result file may replace `continued`, whose every point it equals or beats.
    pub(crate) fn prepare<'a, 'p>(
        &self,
        instance: &'a Instance,
        mut paths: Paths<'p>,
        continued: Option<&'p PathBuf>,
    ) -> Result<FrontOutput<'a>> {
        let result = paths.prepare(self.output.as_deref())?;
        paths.inputs.extend(continued.map(PathBuf::as_path));
        Ok(FrontOutput {
            instance,
            result,
            report: paths.prepare(self.report.as_deref())?,
            plot: paths.prepare(self.plot.as_deref())?,
            choice: self.choice.prepare(instance, &mut paths)?,
        })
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
        let instance = self.instance;
        let saved = self.save(front, info);
        let printed = match format {
            Format::Table => console::print(&table(instance, front, info)),
            Format::Json => console::print_json(&result_json(instance, front.items(), info)),
            Format::Csv => console::print(&result_csv(instance, front.items())),
        };
        let reported = self.report.as_ref().map_or(Ok(()), |file| {
            Ok(file.write(
                Report::new(instance, front.items()).caption(summary(front, info)).html()?,
            )?)
        });
        let plotted = self.plot.as_ref().map_or(Ok(()), |file| {
            Ok(file.write(
                FrontChart::new(instance.name())
                    .unit(instance.unit())
                    .objectives(instance.objective_pair())
                    .front("", front.points())
                    .svg(),
            )?)
        });
        let chosen = self
            .choice
            .is_wanted()
            .then(|| self.choice.write(instance, self.choice.pick(instance, front)?.order()));
        saved.and(printed).and(reported).and(plotted).and(chosen.unwrap_or(Ok(())))
    }

    fn save(&self, front: &Front, info: &RunInfo) -> Result<()> {
        let Some(file) = &self.result else { return Ok(()) };
        let is_csv =
            file.path().extension().is_some_and(|extension| extension.eq_ignore_ascii_case("csv"));
        Ok(file.write(if is_csv {
            result_csv(self.instance, front.items())
        } else {
            result_json(self.instance, front.items(), info)
        })?)
    }
}

fn summary(front: &Front, info: &RunInfo) -> String {
    let points = count(front.len(), "point");
    if info.algorithm == "merge" {
        return format!("{points}, merged.");
    }
    let ending = if info.proved {
        "the front is proved exact".into()
    } else {
        format!("stopped by: {}", info.stopped_by.replace('_', " "))
    };
    let threads = count(info.threads, "thread");
    format!(
        "{points} in {:.2} s ({} on {}, {threads}, seed {}); {ending}.",
        info.seconds, info.algorithm, info.backend, info.seed
    )
}

fn table(instance: &Instance, front: &Front, info: &RunInfo) -> String {
    let (unit, knee) = (instance.unit(), knee(front.points()).filter(|_| front.len() > 2));
    let pair = instance.objective_pair();
    let best = pair.both().map(|objective| format!("best {}", objective.label()));
    let others = instance.objectives().filter(|objective| !pair.both().contains(objective));
    let columns: Vec<Objective> = pair.both().into_iter().chain(others).collect();
    let row = |(index, solution): (usize, &Solution)| {
        let marks = [
            (index == 0, &*best[0]),
            (Some(index) == knee, "knee"),
            (index + 1 == front.len(), &*best[1]),
        ];
        let marks: Vec<&str> =
            marks.into_iter().filter_map(|(applies, mark)| applies.then_some(mark)).collect();
        let mut row = Row::new([("point", Cell::Count(index + 1))]);
        row.extend(
            columns
                .iter()
                .map(|&one| (one.label(), Cell::Time(solution.objectives().get(one), unit))),
        );
        row.push("", Cell::Text(marks.join(", ")));
        row.push("order", Cell::Text(order_text(instance, solution.order())));
        row
    };
    let rows = sheet::table(&front.items().iter().enumerate().map(row).collect::<Vec<_>>());
    let width = terminal_size::terminal_size()
        .filter(|_| std::io::stdout().is_terminal())
        .map(|(width, _)| usize::from(width.0));
    let shown: String = rows
        .lines()
        .map(|line| cut(line, width.map_or(usize::MAX, |width| width.max(60))) + "\n")
        .collect();

    let size =
        format!("{} x {}", count(instance.jobs(), "job"), count(instance.machines(), "machine"));
    let mut text =
        format!("{}: {size}\n{}\n\n{shown}", terminal_text(instance.name()), summary(front, info));
    if let Some(best) = Benchmark::matching(instance).map(Benchmark::best_known) {
        text += &format!(
            "\nBest known, each on its own: makespan {}, flow time {}.\n",
            best.makespan, best.flowtime
        );
    }
    if shown != rows {
        text +=
            "Orders are cut to fit the terminal. A pipe, --format and --output have them whole.\n";
    }
    text
}

fn cut(line: &str, width: usize) -> String {
    let mut used = 0;
    let overflow = line.char_indices().find(|(_, c)| {
        used += c.width().unwrap_or(0);
        used >= width
    });
    overflow.map_or(line.to_owned(), |(end, _)| format!("{}…", &line[..end]))
}
