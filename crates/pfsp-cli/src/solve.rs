use std::path::PathBuf;

use anyhow::Result;
use pfsp_plan::settings::Group;
use pfsp_plan::{FrontFile, Output, Search, Setting, Settings, WarmStart};

use crate::console::{self, Format};
use crate::failures::Failures;
use crate::input::ReadArgs;
use crate::interrupt::cancel_on_signal;
use crate::outputs::{self, FrontArgs, is_saved_on_the_way};
use crate::search;

/// Find the Pareto front of an instance
#[derive(clap::Args)]
#[command(after_help = "Examples:
  pfsp solve ta041
  pfsp solve ta011 --prove
  pfsp solve ta081 --algorithm tabu --iterations 1000 --seed 7 --format json
  pfsp solve plan.xlsx --output plan.json --report plan.html
  pfsp solve plan.csv --max-makespan 8:00 --schedule timetable.csv --gantt gantt.svg
  pfsp solve line.json --objectives makespan,tardiness --point tardiness --gantt gantt.svg
  pfsp solve plan.xlsx --start \"2027-01-08 09:00\" --hours \"Mon-Fri 08:00-16:00\" --schedule floor.xlsx
  pfsp solve today.xlsx --replan friday.json --at \"2027-01-11 10:30\" --down Weld=10:30..14:00
  pfsp solve ta111 --warm-start best.json --output best.json --time-limit 600")]
pub(crate) struct Args {
    /// ta001 to ta120, a file, or - for standard input
    instance: PathBuf,
    #[arg(long, value_name = "RESULT.json", help = Setting::Replan.help(), help_heading = Group::Replanning.title())]
    replan: Option<PathBuf>,
    /// Begin with an earlier plan: a result file, or a list of the jobs' names. Its jobs are matched
    /// by name, so rows may have been sorted, added, removed or edited since
    #[arg(long, value_name = "FILE", help_heading = Group::Replanning.title())]
    warm_start: Option<PathBuf>,
    /// Record each point that joins the front, with its time, for `pfsp compare --plot`
    #[arg(long, value_name = "FILE.csv")]
    trace: Option<PathBuf>,
    #[command(flatten)]
    outputs: FrontArgs,
    #[command(flatten)]
    read: ReadArgs,
}

pub(crate) fn run(args: &Args, settings: &Settings, format: Format) -> Result<()> {
    let earlier = args.replan.as_ref().map(FrontFile::read_file).transpose()?;
    let plan = args.read.load(&args.instance, settings, |inputs| {
        if let Some(earlier) = earlier { inputs.replan(earlier) } else { inputs }
    })?;
    let mut search = Search::new(&plan.settings().search)?.traced(args.trace.is_some());
    let warm_start = args.warm_start.as_ref().map(WarmStart::read_file).transpose()?;
    let inputs = [&args.instance].into_iter().chain(&args.replan).chain(&args.warm_start);
    let mut paths = args.read.begin_outputs(inputs, plan.settings())?;
    paths.add(args.trace.as_deref(), &[Output::Trace]);
    // A list, or a front of other objectives, is a good start, but the new front does not take its place.
    let pair = warm_start.as_ref().and_then(WarmStart::result).and_then(FrontFile::objectives);
    if pair == Some(plan.instance().objective_pair()) {
        paths.inputs.pop();
    }
    let targets = args.outputs.prepare(paths, plan.instance(), args.warm_start.as_deref())?;
    if let Some((earlier, path)) = warm_start.zip(args.warm_start.as_ref()) {
        let changes = search.carry_over(&earlier, &plan)?;
        if !changes.is_empty() {
            console::note(format_args!("{}: {}", path.display(), changes.join("; ")));
        }
        if let Some(doubt) =
            earlier.left_behind(plan.instance(), plan.settings().front.objectives.is_some())
        {
            console::note(format_args!("warning: {doubt}"));
        }
    }
    let planned = search::watch(&search.cancel(cancel_on_signal()?), &plan, |so_far| {
        outputs::write(so_far, targets.iter().filter(|target| is_saved_on_the_way(target)))
    })?;

    let mut failures = Failures::default();
    failures.keep(args.outputs.deliver(&planned, &targets, format));
    failures.keep(search::check_ending(&planned));
    failures.finish()
}
