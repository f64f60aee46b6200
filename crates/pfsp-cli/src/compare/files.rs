//! Fronts of one instance.

use anyhow::Result;
use pfsp_compare::{Entry, Fronts, Options, Standing, Yardstick};
use pfsp_core::{Objective, TimeUnit};
use pfsp_io::OutputFile;
use pfsp_pareto::{Point, hypervolume};
use pfsp_plot::TraceChart;
use serde::Serialize;

use super::{Args, chart, point, tell};
use crate::console::{self, Format};
use crate::failures::Failures;
use crate::sheet::{self, Cell, Row};

const NORMALISED: [&str; 3] =
    ["normalised_epsilon", "multiplicative_epsilon", "normalised_igd_plus"];

#[derive(Serialize)]
struct Printed {
    objectives: Vec<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    unit: Option<String>,
    reference_point: [f64; 2],
    min_max_reference_point: [f64; 2],
    #[serde(skip_serializing_if = "Option::is_none")]
    area_reference_point: Option<[f64; 2]>,
    ideal: [f64; 2],
    nadir: [f64; 2],
    fixed_bounds: bool,
    fronts: Vec<Row>,
}

pub(super) fn run(
    args: &Args,
    options: &Options,
    plot: Option<OutputFile>,
    format: Format,
) -> Result<()> {
    let mut all =
        Fronts::read(&args.fronts.iter().chain(&args.reference).collect::<Vec<_>>(), options)?;
    let reference = all.entries.split_off(args.fronts.len()).pop();
    let (pair, unit) = (all.objectives, all.unit);
    let named = separate_runs(&mut all, args.pool);
    let fronts: Vec<&[Point]> = named.iter().map(|(_, front)| front.as_slice()).collect();
    let mut yardstick = Yardstick::new(&fronts);
    if let Some(reference) = &reference {
        yardstick = yardstick.against(&reference.pooled());
    }
    let yardstick = args.with_bounds(yardstick, pair, unit)?;
    let explicit =
        args.reference_point.as_ref().map(|text| point("--reference-point", text, pair, unit));
    let explicit = explicit.transpose()?.map(|point| point.map(|ticks| ticks as f64));

    let mut rows = Vec::new();
    for ((label, front), standing) in named.iter().zip(yardstick.compare(&fronts).standings) {
        let areas =
            [("area", explicit), ("min max hypervolume", Some(yardstick.frames()[1].reference()))];
        for (what, corner) in areas.into_iter().filter_map(|(what, corner)| Some((what, corner?))) {
            if hypervolume(front, corner) == 0.0 {
                all.notes.push(format!(
                    "{label}: its {what} is 0, because none of its points is below the reference point {} in both objectives",
                    shown(corner, pair.units(unit))
                ));
            }
        }
        rows.push(row(label, front, &standing, &all, explicit));
    }
    if !yardstick.has_fixed_bounds() {
        all.notes.push(
            "the reference points come from these fronts, so the values cannot be set beside those of another call. For that, fix them with --ideal and --nadir, or --reference.".into(),
        );
    }
    tell(&all.notes, &all.warnings);

    let mut failures = Failures::default();
    failures.keep(print(rows, &all, &yardstick, explicit, args.reference.is_some(), format));
    failures.keep(plot.map_or(Ok(()), |file| file.write(draw(&all, &yardstick))));
    failures.finish()
}

/// A label and a front for each row.
fn separate_runs(all: &mut Fronts, are_pooled: bool) -> Vec<(String, Vec<Point>)> {
    let mut named = Vec::new();
    for entry in &mut all.entries {
        if are_pooled {
            entry.runs = vec![entry.pooled()];
        }
        let Entry { label, runs, .. } = &*entry;
        if let [only] = &runs[..] {
            named.push((label.clone(), only.clone()));
            continue;
        }
        all.notes.push(format!(
            "{label}: it has {} runs, which are scored one by one. --pool takes their union.",
            runs.len()
        ));
        named.extend(
            runs.iter().zip(1..).map(|(front, run)| (format!("{label} run {run}"), front.clone())),
        );
    }
    named
}

fn draw(all: &Fronts, yardstick: &Yardstick) -> String {
    if all.entries.iter().any(|entry| entry.trace.is_empty()) {
        return chart("Pareto fronts", &all.entries, all.objectives, all.unit);
    }
    let [_, frame] = yardstick.frames();
    let add = |chart: TraceChart, entry: &Entry| {
        chart.run(&entry.label, &entry.over_time(|front| frame.hypervolume(front)))
    };
    all.entries.iter().fold(TraceChart::new("Hypervolume against time"), add).svg()
}

fn row(
    label: &str,
    front: &[Point],
    standing: &Standing,
    all: &Fronts,
    explicit: Option<[f64; 2]>,
) -> Row {
    let (scores, units) = (standing.scores, all.objectives.units(all.unit));
    let [first_ticks, second_ticks] = units.map(ticks_in_one);
    // A distance is in ticks on both axes, which means nothing if they stand for unlike numbers.
    let distance =
        |ticks: Option<f64>| Some(ticks? / first_ticks).filter(|_| first_ticks == second_ticks);
    let real = |value: Option<f64>, decimals| {
        value.map_or(Cell::Missing, |value| Cell::Real(value, decimals))
    };
    let best = |axis: usize| {
        front
            .iter()
            .map(|point| point[axis])
            .min()
            .map_or(Cell::Missing, |best| Cell::Time(best, units[axis]))
    };
    let mut row =
        Row::new([("front", Cell::Text(label.into())), ("points", Cell::Count(front.len()))]);
    row.extend(
        all.objectives.each().zip(0..).map(|(objective, axis)| (objective.key(), best(axis))),
    );
    row.extend([
        ("hypervolume", Cell::Real(scores.hypervolume, 5)),
        ("ratio", real(standing.ratio, 4)),
        ("min_max", Cell::Real(scores.min_max, 4)),
        ("share", Cell::Share(standing.share.total, 1)),
        ("unique", Cell::Share(standing.share.unique, 1)),
        ("coverage", Cell::Share(standing.covers[standing.covers.len() - 1], 1)),
        ("epsilon", real(distance(scores.epsilon), 2)),
        ("igd_plus", real(distance(scores.igd_plus), 2)),
        ("covers", Cell::List(standing.covers.clone().into())),
    ]);
    row.extend(explicit.map(|point| {
        ("area", Cell::Real(hypervolume(front, point) / first_ticks / second_ticks, 2))
    }));
    let normalised =
        [scores.normalised_epsilon, scores.multiplicative_epsilon, scores.normalised_igd_plus];
    row.extend(NORMALISED.into_iter().zip(normalised.map(|value| real(value, 4))));
    row
}

fn ticks_in_one(unit: TimeUnit) -> f64 {
    10_f64.powi(unit.places() as i32)
}

/// Twelve digits hide the binary error in 1.2 times a value.
fn in_unit(point: [f64; 2], units: [TimeUnit; 2]) -> [f64; 2] {
    let values = [0, 1].map(|axis| point[axis] / ticks_in_one(units[axis]));
    values.map(|value| format!("{value:.11e}").parse().unwrap_or(value))
}

fn shown(point: [f64; 2], units: [TimeUnit; 2]) -> String {
    let [first, second] = in_unit(point, units);
    let [of_first, of_second] = units.map(in_words);
    match of_first == of_second {
        true => format!("({first}, {second}){of_first}"),
        false => format!("({first}{of_first}, {second}{of_second})"),
    }
}

/// Such as ` minutes`, or nothing for plain numbers.
fn in_words(unit: TimeUnit) -> String {
    unit.clock_unit().map_or(String::new(), |unit| format!(" {unit}"))
}

fn print(
    mut rows: Vec<Row>,
    all: &Fronts,
    yardstick: &Yardstick,
    explicit: Option<[f64; 2]>,
    has_reference: bool,
    format: Format,
) -> Result<()> {
    let (pair, unit, units) = (all.objectives, all.unit, all.objectives.units(all.unit));
    let [paper, min_max] = yardstick.frames().map(|frame| frame.reference());
    let [ideal, nadir] = [yardstick.bounds().ideal(), yardstick.bounds().nadir()]
        .map(|point| point.map(|ticks| ticks as f64));
    match format {
        Format::Json => console::print_json(&serde_json::to_string_pretty(&Printed {
            objectives: pair.each().map(Objective::key).collect(),
            unit: unit.clock_unit().map(|unit| unit.to_string()),
            reference_point: in_unit(paper, units),
            min_max_reference_point: in_unit(min_max, units),
            area_reference_point: explicit.map(|point| in_unit(point, units)),
            ideal: in_unit(ideal, units),
            nadir: in_unit(nadir, units),
            fixed_bounds: yardstick.has_fixed_bounds(),
            fronts: rows,
        })?),
        Format::Csv => {
            for row in &mut rows {
                // The columns of the first release keep their places.
                let normalised = row.0.split_off(row.0.len() - NORMALISED.len());
                for (objective, value) in pair.each().zip(in_unit(paper, units)) {
                    row.push(format!("reference_{}", objective.key()), Cell::Real(value, 0));
                }
                row.0.extend(normalised);
                row.extend(unit.clock_unit().map(|unit| ("unit", Cell::Text(unit.to_string()))));
            }
            console::print(&sheet::csv(&rows))
        }
        Format::Table => {
            let normalised: Vec<Row> = rows
                .iter()
                .map(|row| row.select(&[&["front"], &NORMALISED[..]].concat()))
                .collect();
            rows.iter_mut().for_each(|row| row.0.truncate(row.0.len() - NORMALISED.len()));
            console::print(&format!(
                "{}\n{}\nhypervolume: the share of the box from the origin to the reference point {}.\n\
                 min max: the hypervolume on a scale from best (0) to worst (1), with the reference point {}.\n\
                 normalised: on that scale, from {} to {}; multiplicative: from 1 to 2.\n\
                 ratio, coverage: against the last front. share, unique: against the union of all.\n\
                 epsilon, igd plus{}: against the {}.\n",
                sheet::table(&rows),
                sheet::table(&normalised),
                shown(paper, units),
                shown(min_max, units),
                shown(ideal, units),
                shown(nadir, units),
                unit.clock_unit()
                    .filter(|_| units == [unit; 2])
                    .map_or(String::new(), |unit| format!(", in {unit}")),
                if has_reference { "reference front" } else { "union of all" },
            ))
        }
    }
}
