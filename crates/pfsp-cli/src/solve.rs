use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::Result;
use pfsp_io::FrontFile;
use pfsp_solver::Progress;

use crate::choice::Paths;
use crate::console::Format;
use crate::front_output::OutputArgs;
use crate::input::{ObjectiveArgs, ReadArgs};
use crate::progress::Bar;
use crate::search::{self, SearchArgs};

const SAVE_INTERVAL: Duration = Duration::from_secs(2);
/// A slow save makes the pause after it this many times as long, so that the search keeps its time.
const PAUSE_TO_SAVE_RATIO: u32 = 50;

/// Find the Pareto front of an instance
#[derive(clap::Args)]
#[command(after_help = "Examples:
  pfsp solve ta041
  pfsp solve ta081 --algorithm tabu --iterations 1000 --seed 7 --format json
  pfsp solve plan.xlsx --output plan.json --report plan.html
  pfsp solve plan.csv --max-makespan 8:00 --schedule timetable.csv --gantt gantt.svg
  pfsp solve line.json --objectives makespan,tardiness --point tardiness --gantt gantt.svg
  pfsp solve ta111 --warm-start best.json --output best.json --time-limit 600")]
pub(crate) struct Args {
    /// ta001 to ta120, a file, or - for standard input
    instance: PathBuf,
    /// Begin with the orders of a result file
    #[arg(long, value_name = "RESULT")]
    warm_start: Option<PathBuf>,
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
    let instance = args.read.load(&args.instance, args.objectives.pair(), None)?.into_instance();
    let warm_start = args.warm_start.as_ref().map(FrontFile::read_file).transpose()?;
    let mut paths = Paths::new(args.read.files(&args.instance));
    // A front of other objectives is a good start, but the new one does not take its place.
    if warm_start
        .as_ref()
        .and_then(FrontFile::objectives)
        .is_some_and(|pair| pair != instance.objective_pair())
    {
        paths.inputs.extend(args.warm_start.as_deref());
    }
    let outputs = args.outputs.prepare(&instance, paths, args.warm_start.as_ref())?;
    if let Some(file) = &warm_start {
        let solutions = file.solutions(&instance)?;
        search.solver =
            search.solver.warm_start(solutions.iter().map(|solution| solution.order().clone()));
    }
    search.solver = search.solver.cancel(search::cancel_on_signal()?);

    let bar = Bar::new(&instance, &search);
    let (mut so_far, mut next_save) = (search.info.clone(), SAVE_INTERVAL);
    so_far.stopped_by = "running".into();
    let mut observer = |progress: &Progress<'_>| {
        bar.show(progress);
        if progress.elapsed >= next_save {
            let began = Instant::now();
            (so_far.iterations, so_far.seconds) =
                (progress.iterations, progress.elapsed.as_secs_f64());
            if let Err(error) = outputs.refresh(progress.front, &so_far) {
                bar.note(format_args!("warning: {error}; the search goes on"));
            }
            next_save = progress.elapsed + SAVE_INTERVAL.max(began.elapsed() * PAUSE_TO_SAVE_RATIO);
        }
    };
    let outcome = search.solver.solve_observed(&instance, &mut observer)?;
    drop(bar);

    outputs.deliver(outcome.front(), &search::finished(search.info, &outcome), format)?;
    search::check_ending(&outcome)
}
