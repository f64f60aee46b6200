use std::path::PathBuf;

use anyhow::{Context, Result};
use pfsp_io::{FrontFile, OutputFile, RunInfo, Trace, WarmStart};
use pfsp_solver::Front;

use crate::console::{self, Format};
use crate::failures::Failures;
use crate::front_output::OutputArgs;
use crate::input::{ObjectiveArgs, ReadArgs};
use crate::interrupt::cancel_on_signal;
use crate::jobs::{OrderBy, parse_jobs};
use crate::paths::Paths;
use crate::search::{self, SearchArgs};
use crate::watch::watch;

/// Find the Pareto front of an instance
#[derive(clap::Args)]
#[command(after_help = "Examples:
  pfsp solve ta041
  pfsp solve ta081 --algorithm tabu --iterations 1000 --seed 7 --format json
  pfsp solve plan.xlsx --output plan.json --report plan.html
  pfsp solve plan.csv --max-makespan 8:00 --schedule timetable.csv --gantt gantt.svg
  pfsp solve line.json --objectives makespan,tardiness --point tardiness --gantt gantt.svg
  pfsp solve plan.xlsx --start \"2027-01-08 09:00\" --hours \"Mon-Fri 08:00-16:00\" --schedule floor.xlsx
  pfsp solve today.xlsx --warm-start yesterday.json --first Cargo --ready Paint=1:30
  pfsp solve ta111 --warm-start best.json --output best.json --time-limit 600")]
pub(crate) struct Args {
    /// ta001 to ta120, a file, or - for standard input
    instance: PathBuf,
    /// Begin with an earlier plan: a result file, or a list of the jobs' names. Its jobs are matched
    /// by name, so rows may have been sorted, added, removed or edited since
    #[arg(long, value_name = "FILE")]
    warm_start: Option<PathBuf>,
    /// Keep these jobs at the head, in this order, such as those that have started
    #[arg(long, value_name = "A,B,C", allow_hyphen_values = true)]
    first: Option<String>,
    /// What --first gives, where the jobs' names are numbers too
    #[arg(long, value_enum, value_name = "WHAT", requires = "first")]
    order_by: Option<OrderBy>,
    /// Record each point that joins the front, with its time, for `pfsp compare --plot`
    #[arg(long, value_name = "FILE.csv")]
    trace: Option<PathBuf>,
    #[command(flatten)]
    objectives: ObjectiveArgs,
    #[command(flatten)]
    search: SearchArgs,
    #[command(flatten)]
    outputs: OutputArgs,
    #[command(flatten)]
    read: ReadArgs,
}

pub(crate) fn run(args: &Args, format: Format) -> Result<()> {
    let mut search = args.search.prepare()?;
    let reading = args.read.load(&args.instance, args.objectives.pair(), None)?;
    let instance = reading.instance();
    let warm_start = args.warm_start.as_ref().map(WarmStart::read_file).transpose()?;
    let mut paths = Paths::new(args.read.files(&args.instance));
    paths.inputs.extend(args.warm_start.as_deref());
    let trace_file = paths.prepare(args.trace.as_deref(), &["csv"]);
    // A list, or a front of other objectives, is a good start, but the new front does not take its place.
    let pair = warm_start.as_ref().and_then(WarmStart::result).and_then(FrontFile::objectives);
    if pair == Some(instance.objective_pair()) {
        paths.inputs.pop();
    }
    let outputs = args.outputs.prepare(&reading, paths, args.warm_start.as_ref())?;
    if let Some((earlier, path)) = warm_start.zip(args.warm_start.as_ref()) {
        let carried = earlier.carry_over(instance)?;
        if !carried.changes.is_empty() {
            console::note(format_args!("{}: {}", path.display(), carried.changes.join("; ")));
        }
        search.solver = search.solver.warm_start_partly(carried.sequences);
    }
    if let Some(text) = &args.first {
        let first = parse_jobs(text, args.order_by, instance).context("--first")?;
        search.info.first = first.iter().map(|job| job + 1).collect();
        search.solver = search.solver.first(first);
    }
    search.solver = search.solver.cancel(cancel_on_signal()?);

    let save_trace =
        |trace: &Trace| trace_file.as_ref().map_or(Ok(()), |file| file.write(trace.csv(instance)));
    let save = |front: &Front, so_far: &RunInfo, trace: &Trace| {
        outputs.refresh(front, so_far)?;
        if !trace_file.as_ref().is_some_and(OutputFile::is_stream) {
            save_trace(trace)?;
        }
        Ok(())
    };
    let (outcome, trace) = watch(&search, instance, &search.info, trace_file.is_some(), save)?;

    let mut failures = Failures::default();
    failures.keep(outputs.deliver(
        outcome.front(),
        &search::finished(search.info, &outcome),
        format,
    ));
    failures.keep(save_trace(&trace));
    failures.keep(search::check_ending(&outcome));
    failures.finish()
}
