//! `pfsp compare`: its flags. [`files`] and [`folders`] print what `pfsp-compare` works out.

mod files;
mod folders;

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use pfsp_compare::{Entry, Indicator, Options, Yardstick};
use pfsp_core::calendar::ClockUnit;
use pfsp_core::{ObjectivePair, TimeUnit};
use pfsp_io::parse_time_limit;
use pfsp_pareto::Point;
use pfsp_plan::Settings;
use pfsp_plot::FrontChart;

use crate::console::{self, Format};
use crate::flags::one_of;
use crate::paths::Paths;

/// Compare fronts, or whole campaigns, by hypervolume and other indicators
#[derive(clap::Args)]
#[command(after_help = "Examples:
  pfsp compare auto.json tabu.json
  pfsp compare ours.json theirs.txt --plot fronts.svg
  pfsp compare ours.json --reference best.txt --ideal 3000,87000 --nadir 3500,95000
  pfsp compare auto-runs tabu-runs their-fronts
  pfsp compare auto.trace.csv tabu.trace.csv --plot time.svg")]
pub(crate) struct Args {
    /// Result files, traces, or text with the two objectives on each line; or folders of such files
    #[arg(required = true, value_name = "FRONT|DIR")]
    fronts: Vec<PathBuf>,
    /// Measure against this front, not the union, and take its ends as the bounds. For folders, a folder of fronts
    #[arg(long, value_name = "FRONT|DIR")]
    reference: Option<PathBuf>,
    /// The best values, which normalised indicators take as 0
    #[arg(long, value_name = "FIRST,SECOND", requires = "nadir")]
    ideal: Option<String>,
    /// The worst values, which they take as 1
    #[arg(long, value_name = "FIRST,SECOND", requires = "ideal")]
    nadir: Option<String>,
    /// Also give the area dominated below this point
    #[arg(long, value_name = "FIRST,SECOND")]
    reference_point: Option<String>,
    /// Write a chart: of the fronts, of the median attainment curve where there are several runs, or
    /// of hypervolume against time if all are traces
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    /// Take the runs in one file together, as one front
    #[arg(long)]
    pool: bool,
    /// A file or folder whose bare columns have the second objective first; can be repeated
    #[arg(long, value_name = "FRONT|DIR")]
    swap: Vec<PathBuf>,
    /// What plain numbers count beside fronts of durations: seconds, minutes or hours
    #[arg(long)]
    unit: Option<ClockUnit>,
    /// For folders: what decides wins and is tested [default: hypervolume]
    #[arg(long, value_parser = one_of([("hypervolume", Indicator::Hypervolume), ("epsilon", Indicator::Epsilon), ("igd-plus", Indicator::IgdPlus)]))]
    indicator: Option<Indicator>,
    /// For folders: take only this instance; can be repeated
    #[arg(long, value_name = "NAME")]
    instance: Vec<String>,
}

pub(crate) fn run(args: &Args, settings: &Settings, format: Format) -> Result<()> {
    let inputs = || args.fronts.iter().chain(&args.reference);
    let mut paths = Paths::new(inputs().map(PathBuf::as_path));
    let plot = paths.prepare(args.plot.as_deref(), &["svg"]);
    paths.finish()?;
    if let Some(missing) = inputs().chain(&args.swap).find(|path| !path.exists()) {
        anyhow::bail!("{}: there is no such file or folder", missing.display());
    }
    let mut options = Options::default();
    (options.objectives, options.unit, options.swapped) =
        (settings.front.objectives, args.unit, args.swap.clone());
    if inputs().all(|path| path.is_dir()) {
        ensure!(
            args.reference_point.is_none() && !args.pool,
            "--reference-point and --pool are for files, not folders"
        );
        return folders::run(args, &options, plot, format);
    }
    ensure!(
        !inputs().any(|path| path.is_dir()),
        "give only files, which are fronts of one instance, or only folders, which are campaigns"
    );
    ensure!(
        args.indicator.is_none() && args.instance.is_empty(),
        "--indicator and --instance are for folders, not files"
    );
    files::run(args, &options, plot, format)
}

impl Args {
    fn with_bounds(
        &self,
        yardstick: Yardstick,
        pair: ObjectivePair,
        unit: TimeUnit,
    ) -> Result<Yardstick> {
        let Some((ideal, nadir)) = self.ideal.as_ref().zip(self.nadir.as_ref()) else {
            return Ok(yardstick);
        };
        Ok(yardstick
            .between(point("--ideal", ideal, pair, unit)?, point("--nadir", nadir, pair, unit)?)?)
    }
}

fn point(flag: &str, text: &str, pair: ObjectivePair, unit: TimeUnit) -> Result<Point> {
    let alone = pair.is_alone().then_some((text, text));
    let (first, second) = text.split_once(',').or(alone).with_context(|| {
        let (first, second) = (pair.first().noun(), pair.second().noun());
        format!("{flag} takes a {first} and a {second}, as in 4000,120000")
    })?;
    let read =
        |text, axis: usize| parse_time_limit(text, pair.units(unit)[axis]).context(flag.to_owned());
    Ok([read(first, 0)?, read(second, 1)?])
}

fn tell(notes: &[String], warnings: &[String]) {
    /// A campaign can have a note for each of thousands of files.
    const MOST_LINES: usize = 8;
    for (lines, prefix) in [(notes, ""), (warnings, "warning: ")] {
        lines
            .iter()
            .take(MOST_LINES)
            .for_each(|line| console::note(format_args!("{prefix}{line}")));
        if lines.len() > MOST_LINES {
            console::note(format_args!("{prefix}and {} more like these", lines.len() - MOST_LINES));
        }
    }
}

fn chart(title: &str, entries: &[Entry], pair: ObjectivePair, unit: TimeUnit) -> String {
    let add = |chart: FrontChart, entry: &Entry| match entry.runs.len() {
        1 => chart.front(&entry.label, &entry.runs[0]),
        runs => chart.front(format!("{}: median of {runs} runs", entry.label), &entry.median()),
    };
    let title = match entries.iter().any(|entry| entry.runs.len() > 1) {
        true => format!("{title}: median attainment"),
        false => title.into(),
    };
    entries.iter().fold(FrontChart::new(title).unit(unit).objectives(pair), add).svg()
}
