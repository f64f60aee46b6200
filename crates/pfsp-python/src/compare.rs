//! Fronts and campaigns. Rows come back as JSON, with the keys that the command prints.

use std::path::PathBuf;

use pfsp_compare::{Campaigns, Indicator, Means, Options, Yardstick, statistics};
use pfsp_io::FrontFile;
use pfsp_pareto::{Point, attainment, hypervolume, knee};
use pyo3::prelude::*;
use serde_json::{Value, json};

use crate::error::{plan_error, value_error, worded};

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct ReadOptions {
    objectives: Option<String>,
    unit: Option<String>,
    swap: Vec<PathBuf>,
}

impl ReadOptions {
    fn options(self) -> PyResult<Options> {
        let mut options = Options::default();
        options.objectives =
            self.objectives.map(|text| text.parse()).transpose().map_err(value_error)?;
        options.unit = self.unit.map(|text| text.parse()).transpose().map_err(value_error)?;
        options.swapped = self.swap;
        Ok(options)
    }
}

/// Fronts of one instance, in one unit. Methods name a file by its place.
#[pyclass(frozen, module = "pfsp._native")]
pub(crate) struct Fronts(pfsp_compare::Fronts);

impl Fronts {
    fn pooled(&self, file: usize) -> PyResult<Vec<Point>> {
        Ok(self.0.entries.get(file).ok_or_else(|| value_error("there is no such front"))?.pooled())
    }

    /// Durations count seconds, whatever their ticks are.
    fn value(&self, ticks: f64) -> f64 {
        let seconds = self.0.unit.clock_unit().map_or(1, |unit| unit.seconds());
        ticks * f64::from(seconds) / 10_f64.powi(self.0.unit.places() as i32)
    }

    fn in_unit(&self, points: &[Point]) -> Vec<[f64; 2]> {
        points.iter().map(|point| point.map(|ticks| self.value(ticks as f64))).collect()
    }
}

#[pymethods]
impl Fronts {
    /// From each file's name and content.
    #[new]
    fn new(files: Vec<(String, Vec<u8>)>, options: ReadOptions) -> PyResult<Self> {
        let files: Result<Vec<_>, _> =
            files.iter().map(|(name, bytes)| FrontFile::parse(name, bytes)).collect();
        Ok(Self(
            pfsp_compare::Fronts::new(&files.map_err(plan_error)?, &options.options()?)
                .map_err(plan_error)?,
        ))
    }

    #[getter]
    fn warnings(&self) -> Vec<String> {
        worded(&self.0.doubts)
    }

    /// Scores the first `count` files. The others may be the reference front, and the ideal and nadir points.
    fn compare(
        &self,
        count: usize,
        reference: Option<usize>,
        bounds: Option<[usize; 2]>,
    ) -> PyResult<String> {
        let (all, mut named) = (&self.0, Vec::new());
        for entry in all.entries.iter().take(count) {
            let label = |run: usize| {
                if entry.runs.len() == 1 {
                    entry.label.clone()
                } else {
                    format!("{} run {run}", entry.label)
                }
            };
            named.extend((1..).map(label).zip(entry.runs.iter().map(Vec::as_slice)));
        }
        let fronts: Vec<&[Point]> = named.iter().map(|&(_, front)| front).collect();
        let mut yardstick = Yardstick::new(&fronts);
        if let Some(reference) = reference {
            yardstick = yardstick.against(&self.pooled(reference)?);
        }
        if let Some([ideal, nadir]) = bounds {
            yardstick = yardstick
                .between(self.pooled(ideal)?[0], self.pooled(nadir)?[0])
                .map_err(value_error)?;
        }
        let row = |((label, front), standing): (&(String, &[Point]), pfsp_compare::Standing)| {
            let (scores, in_unit) =
                (standing.scores, |ticks: Option<f64>| Some(self.value(ticks?)));
            json!({
                "front": label, "points": front.len(), "hypervolume": scores.hypervolume, "ratio": standing.ratio,
                "min_max": scores.min_max, "share": standing.share.total, "unique": standing.share.unique,
                "coverage": standing.covers.last(), "covers": standing.covers,
                "epsilon": in_unit(scores.epsilon), "igd_plus": in_unit(scores.igd_plus),
                "normalised_epsilon": scores.normalised_epsilon, "multiplicative_epsilon": scores.multiplicative_epsilon,
                "normalised_igd_plus": scores.normalised_igd_plus,
            })
        };
        let rows: Vec<Value> =
            named.iter().zip(yardstick.compare(&fronts).standings).map(row).collect();
        let bounds = self.in_unit(&[yardstick.bounds().ideal(), yardstick.bounds().nadir()]);
        let unit = all.unit.clock_unit().map(|_| "seconds");
        Ok(json!({"rows": rows, "bounds": bounds, "unit": unit, "notes": all.notes}).to_string())
    }

    /// The area that one file dominates below the point in another.
    fn area(&self, file: usize, corner: usize) -> PyResult<f64> {
        let corner = self.pooled(corner)?[0].map(|ticks| ticks as f64);
        Ok(self.value(self.value(hypervolume(&self.pooled(file)?, corner))))
    }

    /// Of all files' runs; by default the median.
    fn attainment(&self, level: Option<usize>) -> PyResult<Vec<[f64; 2]>> {
        let runs: Vec<&Vec<Point>> = self.0.entries.iter().flat_map(|entry| &entry.runs).collect();
        match level.unwrap_or(runs.len().div_ceil(2)) {
            level if (1..=runs.len()).contains(&level) => {
                Ok(self.in_unit(&attainment(&runs, level)))
            }
            _ => Err(value_error(format_args!(
                "level must be from 1 to the number of runs, {}",
                runs.len()
            ))),
        }
    }

    fn knee(&self, file: usize) -> PyResult<[f64; 2]> {
        let front = self.pooled(file)?;
        Ok(self.in_unit(&front)[knee(&front).unwrap_or(0)])
    }
}

#[pyfunction]
pub(crate) fn study(
    py: Python<'_>,
    folders: Vec<PathBuf>,
    references: Option<PathBuf>,
    indicator: &str,
    options: ReadOptions,
) -> PyResult<String> {
    let indicator = match indicator {
        "hypervolume" => Indicator::Hypervolume,
        "epsilon" => Indicator::Epsilon,
        "igd_plus" | "igd-plus" => Indicator::IgdPlus,
        other => {
            return Err(value_error(format_args!(
                "indicator must be hypervolume, epsilon or igd_plus, not {other:?}"
            )));
        }
    };
    let options = options.options()?;
    let campaigns = py
        .detach(|| Campaigns::read(&folders, references.as_deref(), &options))
        .map_err(plan_error)?;
    let (study, labels) = (py.detach(|| campaigns.study(indicator)), &campaigns.labels);
    let rows = |key: &str, name: &str, instances: usize, all: &[Means]| -> Vec<Value> {
        let row = |(label, means): (&String, &Means)| {
            json!({
                key: name, "campaign": label, "instances": instances, "runs": means.runs, "points": means.points,
                "hypervolume": means.hypervolume, "min_max": means.min_max, "normalised_epsilon": means.normalised_epsilon,
                "multiplicative_epsilon": means.multiplicative_epsilon, "normalised_igd_plus": means.normalised_igd_plus,
            })
        };
        labels.iter().zip(all).map(row).collect()
    };
    let (mut sizes, mut tests) = (Vec::new(), Vec::new());
    for group in &study.groups {
        sizes.extend(rows("size", &group.size, group.instances, &group.means));
        tests.extend(group.contests.iter().map(|contest| {
            json!({
                "size": group.size, "campaign": labels[contest.campaigns[0]],
                "against": labels[contest.campaigns[1]],
                "wins": contest.wins, "ties": contest.ties, "losses": contest.losses,
                "statistic": contest.test.statistic, "p": contest.test.p_value,
                "p_holm": contest.p_holm,
            })
        }));
    }
    let trials = campaigns.trials.iter().zip(&study.instances);
    let instances: Vec<Value> =
        trials.flat_map(|(trial, means)| rows("instance", &trial.name, 1, means)).collect();
    let warnings = worded(&campaigns.doubts);
    Ok(json!({"sizes": sizes, "tests": tests, "instances": instances, "notes": campaigns.notes, "warnings": warnings}).to_string())
}

#[pyfunction]
pub(crate) fn wilcoxon(differences: Vec<f64>) -> (f64, f64) {
    let test = statistics::wilcoxon(&differences);
    (test.statistic, test.p_value)
}

#[pyfunction]
pub(crate) fn rank_sum(one: Vec<f64>, other: Vec<f64>) -> (f64, f64, f64) {
    let test = statistics::rank_sum(&one, &other);
    (test.statistic, test.p_value, test.effect_size)
}

#[pyfunction]
pub(crate) fn holm(p_values: Vec<f64>) -> Vec<f64> {
    statistics::holm(&p_values)
}
