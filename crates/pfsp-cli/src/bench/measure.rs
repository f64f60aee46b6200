//! The figures of each run: the ends' gaps, and the comparison with a reference front.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Result, ensure};
use pfsp_compare::{Duel, points_in};
use pfsp_core::{Instance, Objective};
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

/// The figures of each run of one instance, by key. Those that need what is not at hand are absent.
pub(super) struct Measured<'a> {
    pub(super) instance: &'a Instance,
    pub(super) runs: Vec<(Run, BTreeMap<Key, f64>)>,
    pub(super) ends: [Option<End>; 2],
}

impl Measured<'_> {
    pub(super) fn runs(&self) -> usize {
        self.runs.len()
    }

    /// The orders that are below the best-known values.
    pub(super) fn records(&self) -> impl Iterator<Item = Row> {
        self.ends.iter().flatten().filter_map(|end| end.record_row(self.instance))
    }

    pub(super) fn values(&self, key: &str) -> Vec<f64> {
        self.runs.iter().filter_map(|(_, figures)| figures.get(key).copied()).collect()
    }
}

pub(super) fn load_references(
    folder: Option<&Path>,
    plans: &[Plan],
) -> Result<Vec<Option<Vec<Point>>>> {
    let Some(folder) = folder else { return Ok(vec![None; plans.len()]) };
    ensure!(folder.is_dir(), "--reference {}: there is no such folder", folder.display());
    let load = |plan: &Plan| {
        let instance = plan.instance();
        let mut paths = ["txt", "csv", "json"]
            .map(|extension| folder.join(format!("{}.{extension}", file_stem(instance))))
            .into_iter();
        let Some(path) = paths.find(|path| path.is_file()) else { return Ok(None) };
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
    };
    let references: Vec<_> = plans.iter().map(load).collect::<Result<_>>()?;
    let missing: Vec<_> =
        plans.iter().zip(&references).filter(|(_, front)| front.is_none()).collect();
    if let Some((first, _)) = missing.first() {
        let (folder, file) = (folder.display(), file_stem(first.instance()));
        console::note(format_args!(
            "{folder} has no front for {} (such as {file}.txt); the comparisons leave them out",
            console::count(missing.len(), "instance")
        ));
    }
    Ok(references)
}

pub(super) fn measure<'a>(
    instance: &'a Instance,
    runs: Vec<Run>,
    reference: Option<&[Point]>,
    known: Known,
) -> Measured<'a> {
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
    Measured { instance, runs, ends }
}
