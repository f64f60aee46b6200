//! A campaign's tables: the paper's Tables I and II, coverage and the ends' gaps by size, or a row for each run.

use std::collections::BTreeMap;

use anyhow::Result;
use pfsp_compare::OverRuns;
use pfsp_core::{Objective, ObjectivePair};
use serde::Serialize;

use super::measure::{Measured, gap_key};
use super::records::{self, End};
use crate::console::{self, Format};
use crate::sheet::{self, Cell, Key, Row};

/// A figure's key, whether its spread is shown too, and how it is shown.
type Column = (Key, bool, fn(f64) -> Cell);

fn columns(pair: ObjectivePair) -> Vec<Column> {
    let share: fn(f64) -> Cell = |value| Cell::Share(value, 1);
    let area: fn(f64) -> Cell = |value| Cell::Real(value, 4);
    let mut columns: Vec<Column> = vec![("points".into(), false, |value| Cell::Real(value, 1))];
    for objective in pair.each() {
        columns.push((gap_key(objective), true, |value| Cell::Share(value, 2)));
    }
    let comparisons = [
        ("share", true, share),
        ("reference_share", false, share),
        ("unique", false, share),
        ("reference_unique", false, share),
        ("coverage", true, share),
        ("hypervolume", false, area),
        ("reference_hypervolume", false, area),
        ("ratio", true, area),
    ];
    columns.extend(comparisons.map(|(key, has_spread, cell)| (key.into(), has_spread, cell)));
    columns
}

/// Each figure is the mean over the instances of their mean, or their standard deviation, over runs.
fn row(label: (&'static str, String), group: &[&Measured], pair: ObjectivePair) -> Row {
    let ratios = || group.iter().map(|measured| measured.values("ratio"));
    let mut row = Row::new([
        (label.0, Cell::Text(label.1)),
        ("instances", Cell::Count(group.len())),
        ("runs", Cell::Count(group.iter().map(|measured| measured.runs()).sum())),
        ("compared", Cell::Count(ratios().filter(|ratios| !ratios.is_empty()).count())),
    ]);
    for (key, has_spread, cell) in columns(pair) {
        let over =
            OverRuns::new(&group.iter().map(|measured| measured.values(&key)).collect::<Vec<_>>());
        row.push(key.clone(), over.mean.map_or(Cell::Missing, cell));
        if has_spread {
            row.push(format!("{key}_sd"), over.deviation.map_or(Cell::Missing, cell));
        }
    }
    row.push(
        "lowest_ratio",
        ratios().flatten().reduce(f64::min).map_or(Cell::Missing, |ratio| Cell::Real(ratio, 4)),
    );
    row
}

#[derive(Serialize)]
struct Summary<'a> {
    settings: &'a str,
    sizes: Vec<Row>,
    #[serde(skip_serializing_if = "Option::is_none")]
    all: Option<Row>,
    instances: Vec<Row>,
}

pub(super) fn print(
    results: &[Measured],
    pair: ObjectivePair,
    settings: &str,
    has_tables: bool,
    format: Format,
) -> Result<()> {
    let row = |label, group: &[&Measured]| {
        let mut row = row(label, group, pair);
        for (axis, objective) in pair.each().enumerate().filter(|_| has_tables) {
            let ends: Vec<&End> = group.iter().filter_map(|one| one.ends[axis].as_ref()).collect();
            row.0.extend(records::details(objective, &ends).0);
        }
        row
    };
    let results = || results.iter().filter(|measured| measured.runs() > 0);
    let mut groups: BTreeMap<(usize, usize), Vec<&Measured>> = BTreeMap::new();
    results().for_each(|measured| groups.entry(measured.instance.size).or_default().push(measured));
    let sizes: Vec<Row> = groups
        .iter()
        .map(|((jobs, machines), group)| row(("size", format!("{jobs}x{machines}")), group))
        .collect();
    let all = has_tables.then(|| row(("size", "all".into()), &results().collect::<Vec<_>>()));
    let table = |title: &str, keys: &str| {
        let keys: Vec<&str> = keys.split(' ').collect();
        format!(
            "\n{title}\n{}",
            sheet::table(
                &sizes.iter().chain(&all).map(|row| row.select(&keys)).collect::<Vec<_>>()
            )
        )
    };
    match format {
        Format::Csv => console::print(&sheet::csv(&sizes)),
        Format::Json => {
            let instances = results()
                .map(|measured| row(("instance", measured.instance.name.clone()), &[measured]))
                .collect();
            console::print_json(&serde_json::to_string_pretty(&Summary {
                settings,
                sizes,
                all,
                instances,
            })?)
        }
        Format::Table => {
            let gaps = pair.each().map(gap_key).map(|gap| format!(" {gap} {gap}_sd"));
            let ends = &format!("size instances runs points{}", gaps.collect::<String>());
            let mut text = format!(
                "{settings}\n{}",
                table(
                    "The ends against the best-known values (sd: standard deviation over runs)",
                    ends
                )
            );
            for (axis, key) in pair.each().map(Objective::key).enumerate() {
                if has_tables && results().any(|measured| measured.ends[axis].is_some()) {
                    text += &table(
                        "Instances with a known value, and below it; runs where it is 0, and that reach 0",
                        &format!(
                            "size {key}_known {key}_worst_gap {key}_below {key}_zero_runs {key}_zero_reached"
                        ),
                    );
                }
            }
            if results().any(|measured| !measured.values("ratio").is_empty()) {
                text += &table(
                    "Table I: shares of the joint front",
                    "size compared share share_sd reference_share unique reference_unique coverage coverage_sd",
                );
                text += &table(
                    "Table II: hypervolume",
                    "size compared hypervolume reference_hypervolume ratio ratio_sd lowest_ratio",
                );
            }
            console::print(&text)
        }
    }
}

#[derive(Serialize)]
struct Runs<'a> {
    settings: &'a str,
    runs: Vec<Row>,
}

/// A table has only the figures that some run has. CSV and JSON always have the same keys.
pub(super) fn print_runs(results: &[Measured], settings: &str, format: Format) -> Result<()> {
    let is_shown = |key: &Key| {
        format != Format::Table || results.iter().any(|measured| !measured.values(key).is_empty())
    };
    let mut runs = Vec::new();
    for Measured { instance, runs: own, .. } in results {
        let pair = instance.pair;
        let shown: Vec<Column> =
            columns(pair).into_iter().skip(1).filter(|(key, ..)| is_shown(key)).collect();
        for (run, figures) in own {
            let mut row = Row::new([
                ("instance", Cell::Text(instance.name.clone())),
                ("size", Cell::Text(format!("{}x{}", instance.size.0, instance.size.1))),
                ("run", Cell::Count(run.number as usize)),
                ("seed", Cell::Whole(run.info.seed)),
                ("seconds", Cell::Real(run.info.seconds, 3)),
                ("iterations", Cell::Whole(run.info.iterations)),
                ("stopped_by", Cell::Text(run.info.stopped_by.clone())),
                ("points", Cell::Count(run.front.len())),
            ]);
            for (axis, objective) in pair.each().enumerate() {
                let best = run.front.points().iter().map(|point| point[axis]).min();
                row.push(
                    objective.key(),
                    best.map_or(Cell::Missing, |best| {
                        Cell::Time(best, objective.unit(instance.unit))
                    }),
                );
            }
            for (key, _, cell) in &shown {
                row.push(key.clone(), figures.get(key).map_or(Cell::Missing, |&value| cell(value)));
            }
            runs.push(row);
        }
    }
    match format {
        Format::Csv => console::print(&sheet::csv(&runs)),
        Format::Json => {
            console::print_json(&serde_json::to_string_pretty(&Runs { settings, runs })?)
        }
        Format::Table => console::print(&format!("{settings}\n\n{}", sheet::table(&runs))),
    }
}
