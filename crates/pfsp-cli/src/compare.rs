use std::path::PathBuf;

use anyhow::{Result, bail};
use pfsp_core::{Objective, ObjectivePair, TimeUnit};
use pfsp_io::{FrontFile, parse_time_limit};
use pfsp_pareto::{
    Archive, Frame, Point, additive_epsilon, coverage, hypervolume, igd_plus, shares,
};
use pfsp_plot::FrontChart;
use serde::Serialize;

use crate::console::{self, Format};
use crate::input::ObjectiveArgs;
use crate::paths::Paths;
use crate::sheet::{self, Cell, Row};

/// Compare fronts by hypervolume and other indicators
#[derive(clap::Args)]
#[command(after_help = "Examples:
  pfsp compare auto.json tabu.json
  pfsp compare ours.json theirs.txt --plot fronts.svg")]
pub(crate) struct Args {
    /// Result files, or text with the two objectives on each line
    #[arg(required = true, value_name = "FRONT")]
    fronts: Vec<PathBuf>,
    /// Also give the area dominated below this point
    #[arg(long, value_name = "FIRST,SECOND")]
    reference_point: Option<String>,
    /// Write a chart of the fronts
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    objectives: ObjectiveArgs,
}

#[derive(Serialize)]
struct Comparison {
    objectives: [&'static str; 2],
    reference_point: [f64; 2],
    min_max_reference_point: [f64; 2],
    #[serde(skip_serializing_if = "Option::is_none")]
    area_reference_point: Option<[f64; 2]>,
    fronts: Vec<Row>,
}

pub(crate) fn run(args: &Args, format: Format) -> Result<()> {
    let files: Vec<FrontFile> =
        args.fronts.iter().map(FrontFile::read_file).collect::<Result<_, _>>()?;
    let labels: Vec<String> = args.fronts.iter().map(|path| path.display().to_string()).collect();
    let mut paths = Paths::new(args.fronts.iter().map(PathBuf::as_path));
    let plot = paths.prepare(args.plot.as_deref(), &["svg"]);
    paths.finish()?;
    for (index, (file, label)) in files.iter().zip(&labels).enumerate() {
        if let Some(earlier) = files[..index].iter().position(|earlier| !earlier.agrees_with(file))
        {
            bail!("{label}: it belongs to another instance than {}", labels[earlier]);
        }
    }
    let pair = args.objectives.pair_for(&files, &args.fronts)?;

    let units = files
        .iter()
        .filter_map(FrontFile::instance)
        .map(|instance| instance.unit())
        .chain(files.iter().map(FrontFile::unit));
    let unit = units
        .reduce(|one, other| if other.places() > one.places() { other } else { one })
        .unwrap_or(TimeUnit::WHOLE);
    let mut fronts = Vec::new();
    for (file, label) in files.iter().zip(&labels) {
        let points = file.points_of(pair, unit)?;
        let front = non_dominated(&points);
        if front.len() < points.len() {
            console::note(format_args!(
                "{label}: {} left out as dominated or repeated",
                console::count(points.len() - front.len(), "point")
            ));
        }
        fronts.push(front);
    }
    if let Some(file) = plot {
        let chart = FrontChart::new("Pareto fronts").unit(unit).objectives(pair);
        file.write(
            labels
                .iter()
                .zip(&fronts)
                .fold(chart, |chart, (label, front)| chart.front(label, front))
                .svg(),
        )?;
    }

    let explicit = match args.reference_point.as_ref().map(|text| text.split_once(',')) {
        Some(Some((first, second))) => {
            Some([parse_time_limit(first, unit)? as f64, parse_time_limit(second, unit)? as f64])
        }
        Some(None) => {
            bail!(
                "--reference-point takes a {} and a {}, as in 4000,120000",
                pair.first().label(),
                pair.second().label()
            )
        }
        None => None,
    };
    print(compare(&labels, &fronts, (pair, unit), explicit), pair, format)
}

fn non_dominated(points: &[Point]) -> Vec<Point> {
    points.iter().map(|&point| (point, ())).collect::<Archive<()>>().points().to_vec()
}

fn compare(
    labels: &[String],
    fronts: &[Vec<Point>],
    (pair, unit): (ObjectivePair, TimeUnit),
    explicit: Option<[f64; 2]>,
) -> Comparison {
    let union = non_dominated(&fronts.concat());
    let fronts: Vec<&[Point]> = fronts.iter().map(Vec::as_slice).collect();
    let (paper, min_max) = (Frame::paper(&fronts), Frame::min_max(&fronts));
    let ticks = 10_f64.powi(unit.places() as i32);
    let distance =
        |value: Option<f64>| value.map_or(Cell::Missing, |value| Cell::Real(value / ticks, 2));
    let best = |front: &[Point], axis: usize| {
        front
            .iter()
            .map(|point| point[axis])
            .min()
            .map_or(Cell::Missing, |value| Cell::Time(value, unit))
    };
    let rows = labels.iter().zip(&fronts).zip(shares(&fronts)).map(|((label, &front), share)| {
        let mut row = vec![
            ("front", Cell::Text(label.clone())),
            ("points", Cell::Count(front.len())),
            (pair.first().key(), best(front, 0)),
            (pair.second().key(), best(front, 1)),
            ("hypervolume", Cell::Real(paper.hypervolume(front), 5)),
            (
                "ratio",
                Cell::Real(
                    paper.hypervolume(front) / paper.hypervolume(fronts[fronts.len() - 1]),
                    4,
                ),
            ),
            ("min_max", Cell::Real(min_max.hypervolume(front), 4)),
            ("share", Cell::Share(share.total, 1)),
            ("unique", Cell::Share(share.unique, 1)),
            ("coverage", Cell::Share(coverage(front, fronts[fronts.len() - 1]), 1)),
            ("epsilon", distance(additive_epsilon(front, &union))),
            ("igd_plus", distance(igd_plus(front, &union))),
            ("covers", Cell::List(fronts.iter().map(|other| coverage(front, other)).collect())),
        ];
        row.extend(
            explicit
                .map(|point| ("area", Cell::Real(hypervolume(front, point) / ticks / ticks, 2))),
        );
        Row::new(row)
    });
    // Twelve digits hide the binary error in 1.2 times a value.
    let in_unit = |point: [f64; 2]| {
        point.map(|value| format!("{:.11e}", value / ticks).parse().unwrap_or(value))
    };
    Comparison {
        objectives: pair.both().map(Objective::key),
        reference_point: in_unit(paper.reference()),
        min_max_reference_point: in_unit(min_max.reference()),
        area_reference_point: explicit.map(in_unit),
        fronts: rows.collect(),
    }
}

fn print(mut comparison: Comparison, pair: ObjectivePair, format: Format) -> Result<()> {
    let [first, second] = comparison.reference_point;
    match format {
        Format::Json => console::print_json(&serde_json::to_string_pretty(&comparison)?),
        Format::Csv => {
            for row in &mut comparison.fronts {
                for (objective, value) in pair.both().into_iter().zip([first, second]) {
                    row.push(format!("reference_{}", objective.key()), Cell::Real(value, 0));
                }
            }
            console::print(&sheet::csv(&comparison.fronts))
        }
        Format::Table => {
            let [across, up] = comparison.min_max_reference_point;
            console::print(&format!(
                "{}\nhypervolume: the share of the box from the origin to the reference point ({first}, {second}).\n\
                 min max: the hypervolume on a scale from best (0) to worst (1), with the reference point ({across}, {up}).\n\
                 ratio, coverage: against the last front. share, unique, epsilon, igd plus: against the union of all.\n",
                sheet::table(&comparison.fronts)
            ))
        }
    }
}
