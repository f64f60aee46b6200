//! The figures of each run: the ends' gaps, and the comparison with a reference front.

use std::collections::BTreeMap;

use pfsp_compare::Duel;
use pfsp_core::{Instance, Objective, ObjectivePair, TimeUnit};
use pfsp_pareto::Point;

use super::records::{End, Known};
use super::store::Run;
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
    let each_end = instance.objective_pair().each().zip(&ends).filter_map(|(_, end)| end.as_ref());
    let records = each_end.filter_map(|end| end.record_row(instance)).collect();
    let (name, size) = (instance.name().into(), instance.times().dim());
    let instance = Outline { name, size, unit: instance.unit(), pair: instance.objective_pair() };
    Measured { instance, records, runs, ends }
}
