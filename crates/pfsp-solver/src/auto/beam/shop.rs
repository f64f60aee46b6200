//! What the beams work out once about an instance.

use std::iter::repeat;
use std::sync::OnceLock;

use pfsp_core::{Instance, Objectives};

use super::sweep::{CHUNK, Scale};
use crate::auto::coarse::Coarse;
use crate::auto::score::Scorer;

/// A job's set-ups are judged by this many of its cheapest neighbours on each side.
const CHEAPEST: usize = 3;

pub(in crate::auto) struct Shop<'a> {
    pub(super) instance: &'a Instance,
    pub(super) scorer: Scorer,
    pub(super) scale: Scale,
    /// The machines, padded to whole vectors.
    pub(super) row: usize,
    /// By job, then machine, in such rows.
    times: Vec<f32>,
    /// A row with 1 for each machine.
    pub(super) is_machine: Vec<f32>,
    coarse: OnceLock<Coarse<'a>>,
    pub(in crate::auto) lower_bounds: Objectives,
    /// By job: its mean time on a machine.
    pub(super) sizes: Vec<f32>,
    /// By job: the mean set-up that it needs even beside neighbours that suit it.
    pub(super) least_setups: Vec<f32>,
    /// By machine: the set-up that a job is expected to need in a good order.
    pub(super) usual_setups: Vec<f32>,
}

impl<'a> Shop<'a> {
    pub(in crate::auto) fn new(instance: &'a Instance) -> Self {
        let (jobs, machines, setups) = (instance.jobs(), instance.machines(), instance.setups());
        let usual_setup = |machine| {
            let usual = |job| {
                let (least, most) = setups.range_after_another(machine, job);
                least as f32 + ((most - least) as f32 / 4.0).min(instance.job_total(job) as f32)
            };
            (0..jobs).filter(|_| !setups.is_empty()).map(usual).sum::<f32>() / jobs as f32
        };
        let row = machines.next_multiple_of(CHUNK);
        let padded = |job| {
            instance.job_times(job).iter().map(|&time| time as f32).chain(repeat(0.0)).take(row)
        };
        Self {
            instance,
            scorer: Scorer::new(instance),
            scale: Scale::new(instance),
            row,
            is_machine: (0..row).map(|machine| f32::from(machine < machines)).collect(),
            coarse: OnceLock::new(),
            lower_bounds: instance.lower_bounds(),
            times: (0..jobs).flat_map(padded).collect(),
            sizes: (0..jobs).map(|job| instance.job_total(job) as f32 / machines as f32).collect(),
            least_setups: least_setups(instance),
            usual_setups: (0..machines).map(usual_setup).collect(),
        }
    }

    /// For the searches that run the shared step.
    pub(in crate::auto) fn coarse(&self) -> &Coarse<'a> {
        self.coarse.get_or_init(|| Coarse::new(self.instance))
    }

    #[inline(always)]
    pub(super) fn times(&self, job: usize) -> &[f32] {
        &self.times[job * self.row..][..self.row]
    }

    /// Each machine's work on `jobs`, for each of its stations.
    pub(super) fn loads(&self, jobs: impl IntoIterator<Item = usize>) -> Vec<f32> {
        let mut loads = vec![0.0; self.instance.machines()];
        for job in jobs {
            loads.iter_mut().zip(self.times(job)).for_each(|(load, time)| *load += time);
        }
        loads
            .iter_mut()
            .enumerate()
            .for_each(|(machine, load)| *load /= self.instance.stations(machine) as f32);
        loads
    }

    /// A value for each machine as a row of a node, with `filler` after them.
    pub(super) fn padded(&self, values: impl IntoIterator<Item = f32>, filler: f32) -> Vec<f32> {
        values.into_iter().chain(repeat(filler)).take(self.row).collect()
    }
}

fn least_setups(instance: &Instance) -> Vec<f32> {
    let (setups, machines) = (instance.setups(), instance.machines());
    let mean =
        |times: &[u32]| times.iter().copied().map(u64::from).sum::<u64>() as f32 / machines as f32;
    let mut members = vec![0; setups.family_count()];
    (0..instance.jobs()).for_each(|job| members[setups.family(job)] += 1);
    // By family: the cheapest changeovers into it and out of it, in order.
    let mut cheapest = vec![[[f32::INFINITY; CHEAPEST]; 2]; members.len()];
    for before in (0..members.len()).filter(|&family| members[family] > 0) {
        for (after, times) in setups.changeovers_from(before).chunks(machines).enumerate() {
            if members[after] > usize::from(before == after) {
                for (family, side) in [(after, 0), (before, 1)] {
                    let mut time = mean(times);
                    for kept in &mut cheapest[family][side] {
                        (*kept, time) = (kept.min(time), kept.max(time));
                    }
                }
            }
        }
    }
    let of_job = |job| {
        let known =
            || cheapest[setups.family(job)].as_flattened().iter().filter(|time| time.is_finite());
        known().sum::<f32>() / known().count().max(1) as f32 + mean(setups.parts(None, job)[1])
    };
    (0..instance.jobs()).map(of_job).collect()
}
