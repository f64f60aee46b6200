//! A campaign: instances by runs, saved one by one.

mod measure;
mod records;
mod reference;
mod selection;
mod store;
mod summary;

use std::path::{Path, PathBuf};

use anyhow::Result;
use pfsp_core::{Objective, ObjectivePair};
use pfsp_io::BestKnown;
use pfsp_pareto::Point;
use pfsp_plan::settings::{Flags, Wording};
use pfsp_plan::{Plan, Search, Setting, Settings};

use crate::console::{self, Format, count};
use crate::input::ReadArgs;
use crate::interrupt::cancel_on_signal;
use crate::search;
use crate::sheet;
use reference::References;
use selection::Selection;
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
    /// A folder with a front to compare with for each instance: NAME.txt, NAME.csv or NAME.json. Or
    /// one table of many fronts, as --fronts writes it
    #[arg(long, value_name = "DIR|FILE.csv")]
    reference: Option<PathBuf>,
    /// A table of best-known values, with a column "instance" and one named for each objective; can be repeated
    #[arg(long, value_name = "FILE.csv")]
    best_known: Vec<PathBuf>,
    /// Write the orders that are below the best-known values
    #[arg(long, value_name = "FILE.csv")]
    records: Option<PathBuf>,
    /// Write one table with each instance's front, as the union of its runs, and an order for each point
    #[arg(long, value_name = "FILE.csv")]
    fronts: Option<PathBuf>,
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

/// Everything that decides a run's result, but for the instance. Saved runs have this text.
fn campaign(settings: &Settings, search: &Search) -> String {
    let run = search.info();
    let always = [
        Setting::Algorithm.to(&run.algorithm),
        Setting::Backend.to(&run.backend),
        Setting::Seed.to(run.seed.to_string()),
        Setting::Threads.to(run.threads.to_string()),
    ];
    let limits = [
        Setting::TimeLimit,
        Setting::Iterations,
        Setting::Starts,
        Setting::Prove,
        Setting::MemoryLimit,
        Setting::StallLimit,
    ];
    let limits = limits.into_iter().filter_map(|limit| Some(limit.to(settings.get(limit).pop()?)));
    let pair = settings.front.objectives.filter(|&pair| pair != ObjectivePair::default());
    let all = always
        .into_iter()
        .chain(limits)
        .chain(pair.map(|pair| Setting::Objectives.to(pair.to_string())));
    all.fold(format!("pfsp {}", env!("CARGO_PKG_VERSION")), |text, assignment| {
        format!("{text} {}", Flags.spell(&assignment))
    })
}

/// What is kept of an instance while it is not open.
struct Entry {
    name: String,
    stem: String,
    pair: ObjectivePair,
    known: records::Known,
    reference: Option<Vec<Point>>,
}

pub(crate) fn run(args: &Args, settings: &Settings, format: Format) -> Result<()> {
    let search = Search::new(&settings.search)?.traced(args.traces);
    let campaign = campaign(settings, &search);
    let own_files: Vec<&Path> = args
        .best_known
        .iter()
        .chain(&args.records)
        .chain(&args.fronts)
        .chain(&args.reference)
        .map(PathBuf::as_path)
        .collect();
    let arguments = selection::open_folders(&args.instances, &own_files)?;
    let tables: Vec<BestKnown> =
        args.best_known.iter().map(BestKnown::read_file).collect::<Result<_, _>>()?;
    let references = args.reference.as_deref().map(References::open).transpose()?;
    let mut entries = Vec::new();
    let selection = Selection::new(&arguments, &args.read, settings, |plan| {
        let instance = plan.instance();
        let reference = references.as_ref().map_or(Ok(None), |references| references.of(plan))?;
        let (name, stem) = (instance.name().into(), store::file_stem(instance));
        entries.push(Entry {
            name,
            stem,
            pair: instance.objective_pair(),
            known: records::known(&tables, instance),
            reference,
        });
        Ok(())
    })?;
    let pair = common_pair(&entries)?;
    say_what_is_missing(args, &entries, pair);
    let store = Store::open(&args.output, &campaign)?;
    let inputs = arguments.iter().chain(&args.best_known).chain(&args.reference);
    let mut paths = args.read.begin_outputs(inputs, settings)?;
    let records = paths.prepare(args.records.as_deref(), &["csv"]);
    let mut fronts = paths.prepare(args.fronts.as_deref(), &["csv"]).map(|file| (file, Vec::new()));
    paths.finish()?;

    let (shard, shards) = args.shard.unwrap_or((1, 1));
    let all = (0..entries.len()).flat_map(|index| (1..=args.runs).map(move |run| (index, run)));
    let own = all.clone().skip(shard - 1).step_by(shards);
    let waiting: Vec<_> =
        own.filter(|&(index, run)| !store.has(&entries[index].stem, run)).collect();
    console::note(format_args!(
        "{} to make in {}",
        count(waiting.len(), "run"),
        args.output.display()
    ));
    let search = search.cancel(cancel_on_signal()?);
    let (mut ending, mut results) = (Ok(()), Vec::new());
    selection.for_each(|index, plan| {
        let load = |run| store.load(plan, run).transpose();
        // A saved run of another instance stops the campaign before more are made beside it.
        let mut runs: Vec<_> = (1..=args.runs).filter_map(load).collect::<Result<_>>()?;
        let mut own = waiting.iter().zip(1..).filter(|((own, _), _)| *own == index);
        if ending.is_ok() {
            ending = own.try_for_each(|(&(_, run), number)| {
                let points = count(make_run(plan, run, &search, &store, args.traces)?, "point");
                console::note(format_args!(
                    "[{number}/{}] {} run {run}: {points}",
                    waiting.len(),
                    entries[index].name
                ));
                runs.extend(load(run).transpose()?);
                Ok(())
            });
        }
        runs.sort_by_key(|run| run.number);
        runs.dedup_by_key(|run| run.number);
        fronts
            .iter_mut()
            .for_each(|(_, rows)| rows.extend(reference::rows(plan.instance(), &runs)));
        let Entry { known, reference, .. } = &entries[index];
        results.push(measure::measure(plan.instance(), runs, reference.as_deref(), *known));
        Ok(())
    })?;
    if let Some(file) = records {
        let rows: Vec<_> =
            results.iter_mut().flat_map(|measured| std::mem::take(&mut measured.records)).collect();
        file.write(if rows.is_empty() { records::NO_RECORDS.into() } else { sheet::csv(&rows) })?;
    }
    fronts.map_or(Ok(()), |(file, rows)| file.write(sheet::csv(&rows)))?;
    let (done, wanted) = (results.iter().map(measure::Measured::runs).sum::<usize>(), all.count());
    if done < wanted {
        console::note(format_args!(
            "the summary has {done} of {wanted} runs; the same command without --shard makes the rest"
        ));
    }
    if args.per_run {
        return ending.and(summary::print_runs(&results, &campaign, format));
    }
    ending.and(summary::print(&results, pair, &campaign, !args.best_known.is_empty(), format))
}

/// A file can name its own objectives, and the summary has columns for only one pair.
fn common_pair(entries: &[Entry]) -> Result<ObjectivePair> {
    let Some(first) = entries.first() else { return Ok(ObjectivePair::default()) };
    match entries.iter().find(|entry| entry.pair != first.pair) {
        None => Ok(first.pair),
        Some(other) => anyhow::bail!(
            "{} has the objectives {}, but {} has {}. Choose for all with --objectives.",
            first.name,
            first.pair,
            other.name,
            other.pair
        ),
    }
}

fn say_what_is_missing(args: &Args, entries: &[Entry], pair: ObjectivePair) {
    let lacking = |lacks: fn(&&Entry) -> bool| {
        let all = entries.iter().filter(lacks);
        Some((count(all.clone().count(), "instance"), all.into_iter().next()?))
    };
    if let Some((instances, first)) =
        lacking(|entry| entry.known == [None; 2]).filter(|_| !args.best_known.is_empty())
    {
        let names = pair.each().map(Objective::name).collect::<Vec<_>>().join(" or ");
        console::note(format_args!(
            "--best-known has no {names} for {instances} (such as {}); the gaps leave them out. --objectives chooses others.",
            first.name
        ));
    }
    if let Some(((instances, first), folder)) =
        lacking(|entry| entry.reference.is_none()).zip(args.reference.as_ref())
    {
        console::note(format_args!(
            "{} has no front for {instances} (such as {}); the comparisons leave them out",
            folder.display(),
            if folder.is_dir() { format!("{}.txt", first.stem) } else { first.name.clone() }
        ));
    }
}

/// Returns the size of the front.
fn make_run(
    plan: &Plan,
    run: u32,
    search: &Search,
    store: &Store<'_>,
    saves_trace: bool,
) -> Result<usize> {
    let search = search.clone().seed(search.info().seed.wrapping_add(u64::from(run) - 1));
    let file = store.prepare(plan, run)?;
    let planned = search::watch(&search, plan, |so_far| store.save(&file, so_far, false))?;
    let ending = search::check_ending(&planned);
    store.save(&file, &planned, ending.is_ok())?;
    if saves_trace {
        Store::save_trace(&file, &planned)?;
    }
    ending.map(|()| planned.front.len())
}
