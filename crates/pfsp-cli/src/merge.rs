use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use pfsp_core::Instance;
use pfsp_io::{FrontFile, RunInfo};
use pfsp_solver::Front;

use crate::console::{self, Format};
use crate::front_output::OutputArgs;
use crate::input::{ObjectiveArgs, ReadArgs};
use crate::paths::Paths;

/// Join result files of one instance into their non-dominated union
#[derive(clap::Args)]
#[command(after_help = "Examples:
  pfsp merge seed1.json seed2.json --output best.json
  pfsp merge plan.json --point 3 --schedule timetable.csv")]
pub(crate) struct Args {
    /// Result files, in JSON or CSV
    #[arg(required = true, value_name = "RESULT")]
    results: Vec<PathBuf>,
    /// The instance, if no result holds it (CSV results do not)
    #[arg(long)]
    instance: Option<PathBuf>,
    #[command(flatten)]
    objectives: ObjectiveArgs,
    #[command(flatten)]
    outputs: OutputArgs,
    #[command(flatten)]
    read: ReadArgs,
}

pub(crate) fn run(args: &Args, format: Format) -> Result<()> {
    let files: Vec<FrontFile> =
        args.results.iter().map(FrontFile::read_file).collect::<Result<_, _>>()?;
    let pair = args.objectives.pair_for(&files)?;
    // A result may lack due dates that its shop has, so one with them comes first.
    let held =
        files.iter().filter_map(FrontFile::instance).min_by_key(|held| held.due_dates().is_none());
    let reading = match (&args.instance, held) {
        (Some(instance), _) => args.read.load(instance, pair, files.first())?,
        (None, Some(held)) => {
            args.read.apply(held.clone(), pair).context("the results' instance")?
        }
        (None, None) => bail!(
            "no file holds the instance's times, which are needed to evaluate the orders. Name it with --instance."
        ),
    };
    let inputs = args
        .results
        .iter()
        .map(PathBuf::as_path)
        .chain(args.instance.iter().flat_map(|it| args.read.files(it)));
    let outputs = args.outputs.prepare(&reading, Paths::new(inputs), None)?;

    let (mut front, mut proofs) = (Front::new(), Vec::new());
    for (file, path) in files.iter().zip(&args.results) {
        let own = evaluated_front(file, path, reading.instance())?;
        front.merge(&own);
        let run = file.run().filter(|run| run.proved && file.objectives() == Some(pair));
        proofs.extend(run.map(|run| (run.first.as_slice(), own)));
    }
    let runs = || files.iter().filter_map(FrontFile::run);
    let mut info = RunInfo::default();
    (info.algorithm, info.backend, info.stopped_by) =
        ("merge".into(), "none".into(), "merged".into());
    info.seconds = runs().fold(0.0, |sum, run| (sum + run.seconds).min(f64::MAX));
    info.iterations = runs().map(|run| run.iterations).fold(0, u64::saturating_add);
    // A proof among the orders with certain jobs first holds only while all orders have them.
    let heads = || files.iter().map(|file| file.run().map_or(&[][..], |run| &run.first));
    let shared =
        heads().next().filter(|&first| heads().all(|other| other == first)).unwrap_or_default();
    info.proved =
        proofs.iter().any(|(first, own)| *first == shared && own.points() == front.points());
    info.first = shared.into();
    outputs.deliver(&front, &info, format)
}

/// The front of a file's orders, with a note if the values stored beside them were wrong.
pub(crate) fn evaluated_front(file: &FrontFile, path: &Path, instance: &Instance) -> Result<Front> {
    let solutions = file.solutions(instance)?;
    if !file.has_values_of(&solutions, instance.unit())? {
        console::note(format_args!(
            "{}: some stored values are not those of their orders; the true ones are used",
            path.display()
        ));
    }
    Ok(solutions.into_iter().map(|solution| (solution.point(), solution)).collect())
}
