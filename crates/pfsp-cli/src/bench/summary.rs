//! The paper's Tables I and II, coverage and the ends' gaps, by size.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Result, ensure};
use pfsp_core::Instance;
use pfsp_core::taillard::Benchmark;
use pfsp_io::FrontFile;
use pfsp_pareto::{Frame, Point, coverage, shares};
use pfsp_solver::Front;
use serde::Serialize;

use super::store::file_stem;
use crate::console::{self, Format};
use crate::merge::evaluated_front;
use crate::sheet::{self, Cell, Row};

/// A figure's key, the key of its spread if that is shown, and how it is shown.
type Column = (&'static str, Option<&'static str>, fn(f64) -> Cell);

const COLUMNS: [Column; 11] = [
    ("points", None, |value| Cell::Real(value, 1)),
    ("makespan_gap", Some("makespan_gap_sd"), |value| Cell::Share(value, 2)),
    ("flowtime_gap", Some("flowtime_gap_sd"), |value| Cell::Share(value, 2)),
    ("share", Some("share_sd"), |value| Cell::Share(value, 1)),
    ("reference_share", None, |value| Cell::Share(value, 1)),
    ("unique", None, |value| Cell::Share(value, 1)),
    ("reference_unique", None, |value| Cell::Share(value, 1)),
    ("coverage", Some("coverage_sd"), |value| Cell::Share(value, 1)),
    ("hypervolume", None, |value| Cell::Real(value, 4)),
    ("reference_hypervolume", None, |value| Cell::Real(value, 4)),
    ("ratio", Some("ratio_sd"), |value| Cell::Real(value, 4)),
];

/// The figures of each run of one instance, by key. Those that need what is not at hand are absent.
pub(super) struct Measured<'a> {
    instance: &'a Instance,
    runs: Vec<BTreeMap<&'static str, f64>>,
}

impl Measured<'_> {
    pub(super) fn runs(&self) -> usize {
        self.runs.len()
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
        Ok(Some(file.points(instance.unit())?))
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
) -> Measured<'a> {
    let best_known = Benchmark::matching(instance).map(Benchmark::best_known);
    let figures = |front: &Front| {
        let front = front.points();
        let mut figures = BTreeMap::from([("points", front.len() as f64)]);
        if let (Some(best), Some(first), Some(last)) = (best_known, front.first(), front.last()) {
            let gap = |found: u64, best: u64| found as f64 / best as f64 - 1.0;
            figures.extend([
                ("makespan_gap", gap(first[0], best.makespan)),
                ("flowtime_gap", gap(last[1], best.flowtime)),
            ]);
        }
        if let Some(reference) = reference {
            let (frame, shares) = (Frame::paper(&[front, reference]), shares(&[front, reference]));
            figures.extend([
                ("share", shares[0].total),
                ("reference_share", shares[1].total),
                ("unique", shares[0].unique),
                ("reference_unique", shares[1].unique),
                ("coverage", coverage(front, reference)),
                ("hypervolume", frame.hypervolume(front)),
                ("reference_hypervolume", frame.hypervolume(reference)),
                ("ratio", frame.hypervolume(front) / frame.hypervolume(reference)),
            ]);
        }
        figures
    };
    Measured { instance, runs: runs.iter().map(figures).collect() }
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
fn row(label: (&'static str, String), group: &[&Measured<'_>]) -> Row {
    let over_instances = |key: &str, over_runs: fn(&[f64]) -> Option<f64>| {
        mean(
            &group
                .iter()
                .filter_map(|measured| over_runs(&measured.values(key)))
                .collect::<Vec<_>>(),
        )
    };
    let ratios = || group.iter().map(|measured| measured.values("ratio"));
    let mut cells = vec![
        (label.0, Cell::Text(label.1)),
        ("instances", Cell::Count(group.len())),
        ("runs", Cell::Count(group.iter().map(|measured| measured.runs()).sum())),
        ("compared", Cell::Count(ratios().filter(|ratios| !ratios.is_empty()).count())),
    ];
    for (key, spread, cell) in COLUMNS {
        cells.push((key, over_instances(key, mean).map_or(Cell::Missing, cell)));
        cells.extend(spread.map(|spread| {
            (spread, over_instances(key, standard_deviation).map_or(Cell::Missing, cell))
        }));
    }
    cells.push((
        "lowest_ratio",
        ratios().flatten().reduce(f64::min).map_or(Cell::Missing, |ratio| Cell::Real(ratio, 4)),
    ));
    Row(cells)
}

#[derive(Serialize)]
struct Summary<'a> {
    settings: &'a str,
    sizes: Vec<Row>,
    instances: Vec<Row>,
}

pub(super) fn print(results: &[Measured<'_>], settings: &str, format: Format) -> Result<()> {
    let results = || results.iter().filter(|measured| measured.runs() > 0);
    let mut groups: BTreeMap<(usize, usize), Vec<&Measured<'_>>> = BTreeMap::new();
    results().for_each(|measured| {
        groups.entry(measured.instance.times().dim()).or_default().push(measured)
    });
    let sizes: Vec<Row> = groups
        .iter()
        .map(|((jobs, machines), group)| row(("size", format!("{jobs}x{machines}")), group))
        .collect();
    let table = |title: &str, keys: &str| {
        let keys: Vec<&str> = keys.split(' ').collect();
        format!(
            "\n{title}\n{}",
            sheet::table(&sizes.iter().map(|row| row.select(&keys)).collect::<Vec<_>>())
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
                instances,
            })?)
        }
        Format::Table => {
            let ends = "size instances runs points makespan_gap makespan_gap_sd flowtime_gap flowtime_gap_sd";
            let mut text = format!(
                "{settings}\n{}",
                table(
                    "The ends against the best-known values (sd: standard deviation over runs)",
                    ends
                )
            );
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
