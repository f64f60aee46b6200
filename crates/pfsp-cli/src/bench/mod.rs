//! A campaign: instances by runs, saved one by one.

mod measure;
mod records;
mod selection;
mod store;
mod summary;

use std::path::{Path, PathBuf};

use anyhow::Result;
use pfsp_core::{Instance, ObjectivePair};

use crate::console::{self, Format, count};
use crate::input::{ObjectiveArgs, ReadArgs};
use crate::interrupt::cancel_on_signal;
use crate::paths::Paths;
use crate::search::{self, Search, SearchArgs};
use crate::sheet;
use crate::watch::watch;
use store::Store;

/// Solve many instances several times, and summarise by size
#[derive(clap::Args)]
#[command(after_help = "The same command resumes a campaign, and prints its summary again.

Examples:
  pfsp bench 20x5 50x20 --runs 5 --output campaign
  pfsp bench ta001..ta090 --algorithm tabu --reference fronts --output tabu
  pfsp bench vrf --best-known best_vrf.csv --records below.csv --output vrf-runs
  pfsp bench ta001..ta090 --runs 10 --shard 3/20 --threads 4 --output campaign")]
pub(crate) struct Args {
    /// Names, ranges such as ta001..ta090, sizes such as 50x20, files (with all their instances), or folders of files
    #[arg(required = true)]
    instances: Vec<PathBuf>,
    /// A folder with a front to compare with for each instance: NAME.txt, NAME.csv or NAME.json
    #[arg(long, value_name = "DIR")]
    reference: Option<PathBuf>,
    /// A table of best-known values, with a column "instance" and one named for each objective; can be repeated
    #[arg(long, value_name = "FILE.csv")]
    best_known: Vec<PathBuf>,
    /// Write the orders that are below the best-known values
    #[arg(long, value_name = "FILE.csv")]
    records: Option<PathBuf>,
    /// Runs of each instance; run r has the seed --seed + r - 1
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..=100_000))]
    runs: u32,
    /// Print a row for each run, with its time, in place of the summary by size
    #[arg(long)]
    per_run: bool,
    /// Save how each front improved over time, as NAME.runR.trace.csv
    #[arg(long)]
    traces: bool,
    /// Make only the I-th of N shares of the runs, counted from 1
    #[arg(long, value_name = "I/N", value_parser = shard)]
    shard: Option<(usize, usize)>,
    /// The folder for the runs' result files
    #[arg(long, value_name = "DIR", default_value = "pfsp-bench")]
    output: PathBuf,
    #[command(flatten)]
    objectives: ObjectiveArgs,
    #[command(flatten)]
    search: SearchArgs,
    #[command(flatten)]
    read: ReadArgs,
}

fn shard(text: &str) -> Result<(usize, usize), String> {
    let parts = text
        .split_once('/')
        .and_then(|(index, count)| Some((index.parse().ok()?, count.parse().ok()?)));
    parts
        .filter(|&(index, count)| (1..=count).contains(&index))
        .ok_or_else(|| "expected I/N with I from 1 to N, such as 2/8".into())
}

pub(crate) fn run(args: &Args, format: Format) -> Result<()> {
    let mut search = args.search.prepare()?;
    let pair = args.objectives.pair();
    if pair != ObjectivePair::default() {
        search.settings += &format!(" --objectives {pair}");
    }
    let own_files: Vec<&Path> =
        args.best_known.iter().chain(&args.records).map(PathBuf::as_path).collect();
    let arguments = selection::open_folders(&args.instances, &own_files)?;
    let instances = selection::load(&arguments, &args.read, pair)?;
    let known = records::load(&args.best_known, &instances)?;
    let references = measure::load_references(args.reference.as_deref(), &instances)?;
    let store = Store::open(&args.output, &search.settings)?;
    let mut paths = Paths::new(arguments.iter().chain(&args.best_known).map(PathBuf::as_path));
    let records = paths.prepare(args.records.as_deref(), &["csv"]);
    paths.finish()?;

    let (shard, shards) = args.shard.unwrap_or((1, 1));
    let all = instances.iter().flat_map(|instance| (1..=args.runs).map(move |run| (instance, run)));
    let mut waiting = Vec::new();
    for (instance, run) in all.clone().skip(shard - 1).step_by(shards) {
        if store.load(instance, run)?.is_none() {
            waiting.push((instance, run));
        }
    }
    console::note(format_args!(
        "{} to make in {}",
        count(waiting.len(), "run"),
        args.output.display()
    ));
    search.solver = search.solver.cancel(cancel_on_signal()?);
    let ending = waiting.iter().zip(1..).try_for_each(|(&(instance, run), number)| {
        let points = make_run(instance, run, &search, &store, args.traces)?;
        console::note(format_args!(
            "[{number}/{}] {} run {run}: {}",
            waiting.len(),
            instance.name(),
            count(points, "point")
        ));
        Ok(())
    });

    let mut results = Vec::new();
    for ((instance, reference), known) in instances.iter().zip(&references).zip(known) {
        let runs = (1..=args.runs)
            .filter_map(|run| store.load(instance, run).transpose())
            .collect::<Result<Vec<_>>>()?;
        results.push(measure::measure(instance, runs, reference.as_deref(), known));
    }
    if let Some(file) = records {
        let rows: Vec<_> = results.iter().flat_map(measure::Measured::records).collect();
        file.write(if rows.is_empty() { records::NO_RECORDS.into() } else { sheet::csv(&rows) })?;
    }
    let (done, wanted) = (results.iter().map(measure::Measured::runs).sum::<usize>(), all.count());
    if done < wanted {
        console::note(format_args!(
            "the summary has {done} of {wanted} runs; the same command without --shard makes the rest"
        ));
    }
    if args.per_run {
        return ending.and(summary::print_runs(&results, &search.settings, format));
    }
    ending.and(summary::print(
        &results,
        pair,
        &search.settings,
        !args.best_known.is_empty(),
        format,
    ))
}

/// Returns the size of the front.
fn make_run(
    instance: &Instance,
    run: u32,
    search: &Search,
    store: &Store<'_>,
    saves_trace: bool,
) -> Result<usize> {
    let mut info = search.info.clone();
    info.seed = info.seed.wrapping_add(u64::from(run) - 1);
    let file = store.prepare(instance, run)?;
    let (outcome, trace) = watch(search, instance, &info, saves_trace, |front, so_far, _| {
        store.save(&file, instance, front, so_far.clone(), false)
    })?;
    let ending = search::check_ending(&outcome);
    store.save(
        &file,
        instance,
        outcome.front(),
        search::finished(info, &outcome),
        ending.is_ok(),
    )?;
    if saves_trace {
        Store::save_trace(&file, instance, &trace)?;
    }
    ending.map(|()| outcome.front().len())
}
