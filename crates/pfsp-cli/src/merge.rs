use std::path::PathBuf;

use anyhow::{Result, anyhow};
use pfsp_plan::{FrontFile, Inputs, Plan, Settings};

use crate::console::{self, Format};
use crate::input::ReadArgs;
use crate::outputs::FrontArgs;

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
    outputs: FrontArgs,
    #[command(flatten)]
    read: ReadArgs,
}

pub(crate) fn run(args: &Args, settings: &Settings, format: Format) -> Result<()> {
    let files: Vec<FrontFile> =
        args.results.iter().map(FrontFile::read_file).collect::<Result<_, _>>()?;
    let plan = match &args.instance {
        Some(instance) => {
            args.read.load(instance, settings, |inputs| inputs.for_results(&files))?
        }
        None => {
            let held = Inputs::held_by(&files)
                .map_err(|error| anyhow!("{error}. Name it with --instance."))?;
            Plan::read(held, settings)?
        }
    };
    let paths =
        args.read.begin_outputs(args.results.iter().chain(&args.instance), plan.settings())?;
    let targets = args.outputs.prepare(paths, plan.instance(), None)?;
    let merged = plan.merge(&files)?;
    merged.notes.iter().for_each(console::note);
    args.outputs.deliver(&merged, &targets, format)
}
