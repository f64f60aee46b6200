//! The paper's Tables I and II, coverage and the ends' gaps, by size.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Result, ensure};
use pfsp_core::{Instance, Objective, ObjectivePair};
use pfsp_io::FrontFile;
use pfsp_pareto::{Frame, Point, coverage, shares};
use pfsp_solver::Front;
use serde::Serialize;

use super::records::{self, End, Known};
use super::store::file_stem;
use crate::console::{self, Format};
use crate::merge::evaluated_front;
use crate::sheet::{self, Cell, Key, Row};

/// A figure's key, whether its spread is shown too, and how it is shown.
type Column = (Key, bool, fn(f64) -> Cell);

fn columns(pair: ObjectivePair) -> Vec<Column> {
    let share: fn(f64) -> Cell = |value| Cell::Share(value, 1);
    let area: fn(f64) -> Cell = |value| Cell::Real(value, 4);
    let mut columns: Vec<Column> = vec![("points".into(), false, |value| Cell::Real(value, 1))];
    for objective in pair.both() {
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

fn gap_key(objective: Objective) -> Key {
    format!("{}_gap", objective.key()).into()
}

/// The figures of each run of one instance, by key. Those that need what is not at hand are absent.
pub(super) struct Measured<'a> {
    instance: &'a Instance,
    runs: Vec<BTreeMap<Key, f64>>,
    ends: [Option<End>; 2],
}

impl Measured<'_> {
    pub(super) fn runs(&self) -> usize {
        self.runs.len()
    }

    /// The orders that are below the best-known values.
    pub(super) fn records(&self) -> impl Iterator<Item = Row> {
        self.ends.iter().flatten().filter_map(|end| end.record_row(self.instance))
    }

    fn values(&self, key: &str) -> Vec<f64> {
        self.runs.iter().filter_map(|figures| figures.get(key).copied()).collect()
    }
}

pub(super) fn load_references(
    folder: Option<&Path>,
    instances: &[Instance],
) -> Result<Vec<Option<Vec<Point>>>> {
    let Some(folder) = folder else { return Ok(vec![None; instances.len()]) };
    ensure!(folder.is_dir(), "--reference {}: there is no such folder", folder.display());
    let load = |instance: &Instance| {
        let mut paths = ["txt", "csv", "json"]
            .map(|extension| folder.join(format!("{}.{extension}", file_stem(instance))))
            .into_iter();
        let Some(path) = paths.find(|path| path.is_file()) else { return Ok(None) };
        let file = FrontFile::read_file(&path)?;
        if file.fingerprint().is_some() {
            return Ok(Some(evaluated_front(&file, &path, instance)?.points().to_vec()));
        }
        ensure!(
            file.unit().places() <= instance.unit().places(),
            "{}: its values have more decimals than the instance's times",
            path.display()
        );
        Ok(Some(file.points_of(instance.objective_pair(), instance.unit())?))
    };
    let references: Vec<_> = instances.iter().map(load).collect::<Result<_>>()?;
    let missing: Vec<_> =
        instances.iter().zip(&references).filter(|(_, front)| front.is_none()).collect();
    if let Some((first, _)) = missing.first() {
        let (folder, file) = (folder.display(), file_stem(first));
        console::note(format_args!(
            "{folder} has no front for {} (such as {file}.txt); the comparisons leave them out",
            console::count(missing.len(), "instance")
        ));
    }
    Ok(references)
}

pub(super) fn measure<'a>(
    instance: &'a Instance,
    runs: &[Front],
    reference: Option<&[Point]>,
    known: Known,
) -> Measured<'a> {
    let figures = |front: &Front| {
        let front = front.points();
        let mut figures = BTreeMap::from([("points".into(), front.len() as f64)]);
        if let Some(reference) = reference {
            let (frame, shares) = (Frame::paper(&[front, reference]), shares(&[front, reference]));
            figures.extend(
                [
                    ("share", shares[0].total),
                    ("reference_share", shares[1].total),
                    ("unique", shares[0].unique),
                    ("reference_unique", shares[1].unique),
                    ("coverage", coverage(front, reference)),
                    ("hypervolume", frame.hypervolume(front)),
                    ("reference_hypervolume", frame.hypervolume(reference)),
                    ("ratio", frame.hypervolume(front) / frame.hypervolume(reference)),
                ]
                .map(|(key, value)| (key.into(), value)),
            );
        }
        figures
    };
    let (ends, mut runs) = (End::both(known, runs), runs.iter().map(figures).collect::<Vec<_>>());
    for (objective, end) in instance.objective_pair().both().into_iter().zip(&ends) {
        for (figures, gap) in runs.iter_mut().zip(end.iter().flat_map(End::gaps)) {
            figures.insert(gap_key(objective), gap);
        }
    }
    Measured { instance, runs, ends }
}

fn mean(values: &[f64]) -> Option<f64> {
    (!values.is_empty()).then(|| values.iter().sum::<f64>() / values.len() as f64)
}

fn standard_deviation(values: &[f64]) -> Option<f64> {
    let mean = mean(values).filter(|_| values.len() > 1)?;
    Some(
        (values.iter().map(|value| (value - mean).powi(2)).sum::<f64>()
            / (values.len() - 1) as f64)
            .sqrt(),
    )
}

/// Each figure is the mean over the instances of their mean, or their standard deviation, over runs.
fn row(label: (&'static str, String), group: &[&Measured<'_>], pair: ObjectivePair) -> Row {
    let over_instances = |key: &str, over_runs: fn(&[f64]) -> Option<f64>| {
        mean(
            &group
                .iter()
                .filter_map(|measured| over_runs(&measured.values(key)))
                .collect::<Vec<_>>(),
        )
    };
    let ratios = || group.iter().map(|measured| measured.values("ratio"));
    let mut row = Row::new([
        (label.0, Cell::Text(label.1)),
        ("instances", Cell::Count(group.len())),
        ("runs", Cell::Count(group.iter().map(|measured| measured.runs()).sum())),
        ("compared", Cell::Count(ratios().filter(|ratios| !ratios.is_empty()).count())),
    ]);
    for (key, has_spread, cell) in columns(pair) {
        row.push(key.clone(), over_instances(&key, mean).map_or(Cell::Missing, cell));
        if has_spread {
            row.push(
                format!("{key}_sd"),
                over_instances(&key, standard_deviation).map_or(Cell::Missing, cell),
            );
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
    results: &[Measured<'_>],
    pair: ObjectivePair,
    settings: &str,
    has_tables: bool,
    format: Format,
) -> Result<()> {
    let row = |label, group: &[&Measured<'_>]| {
        let mut row = row(label, group, pair);
        for (axis, objective) in pair.both().into_iter().enumerate().filter(|_| has_tables) {
            let ends: Vec<&End> = group.iter().filter_map(|one| one.ends[axis].as_ref()).collect();
            row.0.extend(records::details(objective, &ends).0);
        }
        row
    };
    let results = || results.iter().filter(|measured| measured.runs() > 0);
    let mut groups: BTreeMap<(usize, usize), Vec<&Measured<'_>>> = BTreeMap::new();
    results().for_each(|measured| {
        groups.entry(measured.instance.times().dim()).or_default().push(measured)
    });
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
                .map(|measured| row(("instance", measured.instance.name().into()), &[measured]))
                .collect();
            console::print_json(&serde_json::to_string_pretty(&Summary {
                settings,
                sizes,
                all,
                instances,
            })?)
        }
        Format::Table => {
            let [first, second] = pair.both().map(gap_key);
            let ends =
                &format!("size instances runs points {first} {first}_sd {second} {second}_sd");
            let mut text = format!(
                "{settings}\n{}",
                table(
                    "The ends against the best-known values (sd: standard deviation over runs)",
                    ends
                )
            );
            for (axis, key) in pair.both().map(Objective::key).into_iter().enumerate() {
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
