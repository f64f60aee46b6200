//! The figures of each run: the ends' gaps, and the comparison with a reference front.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::Result;
use pfsp_compare::{Duel, points_in};
use pfsp_core::{Instance, Objective, ObjectivePair, TimeUnit};
use pfsp_io::FrontFile;
use pfsp_pareto::Point;
use pfsp_plan::Plan;

use super::records::{End, Known};
use super::store::{Run, file_stem};
use crate::console;
use crate::sheet::{Key, Row};

pub(super) fn gap_key(objective: Objective) -> Key {
    format!("{}_gap", objective.key()).into()
}

/// What the summary says of an instance, which is no longer open then.
pub(super) struct Outline {
    pub(super) name: String,
    /// Its jobs and machines.
    pub(super) size: (usize, usize),
    pub(super) unit: TimeUnit,
    pub(super) pair: ObjectivePair,
}

/// The figures of each run of one instance, by key. Those that need what is not at hand are absent.
pub(super) struct Measured {
    pub(super) instance: Outline,
    /// The orders that are below the best-known values.
    pub(super) records: Vec<Row>,
    pub(super) runs: Vec<(Run, BTreeMap<Key, f64>)>,
    pub(super) ends: [Option<End>; 2],
}

impl Measured {
    pub(super) fn runs(&self) -> usize {
        self.runs.len()
    }

    pub(super) fn values(&self, key: &str) -> Vec<f64> {
        self.runs.iter().filter_map(|(_, figures)| figures.get(key).copied()).collect()
    }
}

/// The instance's front in that folder, if it has one.
pub(super) fn load_reference(folder: &Path, plan: &Plan) -> Result<Option<Vec<Point>>> {
    let instance = plan.instance();
    let paths = ["txt", "csv", "json"]
        .map(|extension| folder.join(format!("{}.{extension}", file_stem(instance))));
    let Some(path) = paths.into_iter().find(|path| path.is_file()) else { return Ok(None) };
    let file = FrontFile::read_file(&path)?;
    if file.fingerprint().is_some() {
        let opened = plan.open(&file)?;
        opened.notes.iter().for_each(console::note);
        return Ok(Some(opened.front.points().to_vec()));
    }
    if file.run_ranges().count() > 1 {
        console::note(format_args!(
            "{}: the reference is the union of its {} runs",
            path.display(),
            file.run_ranges().count()
        ));
    }
    Ok(Some(points_in(instance, &file)?))
}

pub(super) fn measure(
    instance: &Instance,
    runs: Vec<Run>,
    reference: Option<&[Point]>,
    known: Known,
) -> Measured {
    let with_figures = |run: Run| {
        let mut figures = BTreeMap::from([("points".into(), run.front.len() as f64)]);
        if let Some(duel) = reference.map(|reference| Duel::new(run.front.points(), reference)) {
            let compared = [
                ("share", duel.shares[0].total),
                ("reference_share", duel.shares[1].total),
                ("unique", duel.shares[0].unique),
                ("reference_unique", duel.shares[1].unique),
                ("coverage", duel.coverage),
                ("hypervolume", duel.hypervolumes[0]),
                ("reference_hypervolume", duel.hypervolumes[1]),
                ("ratio", duel.ratio()),
            ];
            figures.extend(compared.map(|(key, value)| (key.into(), value)));
        }
        (run, figures)
    };
    let (ends, mut runs) =
        (End::both(known, &runs), runs.into_iter().map(with_figures).collect::<Vec<_>>());
    for (objective, end) in instance.objective_pair().both().into_iter().zip(&ends) {
        for ((_, figures), gap) in runs.iter_mut().zip(end.iter().flat_map(End::gaps)) {
            figures.insert(gap_key(objective), gap);
        }
    }
    let records = ends.iter().flatten().filter_map(|end| end.record_row(instance)).collect();
    let (name, size) = (instance.name().into(), instance.times().dim());
    let instance = Outline { name, size, unit: instance.unit(), pair: instance.objective_pair() };
    Measured { instance, records, runs, ends }
}
