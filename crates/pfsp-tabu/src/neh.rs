//! The construction of Nawaz, Enscore and Ham (1983), on a weighted cost.

use pfsp_backend::{BackendError, Evaluator, Scan, Weights};
use pfsp_core::{Instance, Order};
use pfsp_search::{Run, insert_best};
use rand::{Rng, RngExt};

/// Up to this share is added to each job's total before sorting, so that seeds give other orders.
const SORTING_NOISE: f64 = 0.1;

/// Inserts the jobs one by one, each at its best place. If the run ends, the rest go at the end.
pub(crate) fn neh(
    instance: &Instance,
    evaluator: &mut dyn Evaluator,
    weights: Weights,
    random: &mut impl Rng,
    run: &Run<'_>,
) -> Result<Order, BackendError> {
    let noisy_total =
        |job| instance.job_total(job) as f64 * (1.0 + SORTING_NOISE * random.random::<f64>());
    let totals: Vec<f64> = (0..instance.jobs()).map(noisy_total).collect();
    let mut queue: Vec<usize> = (0..instance.jobs()).collect();
    queue.sort_by(|&one, &other| totals[one].total_cmp(&totals[other]));
    // Long jobs first is best for makespan, and short ones first for flow time, which is about
    // n/2 times as large.
    if u64::from(weights.makespan()) * 2 > u64::from(weights.flowtime()) * instance.jobs() as u64 {
        queue.reverse();
    }
    let mut sequence = Vec::with_capacity(queue.len());
    let mut scan = Scan::new();
    for job in queue {
        if run.is_over() {
            sequence.push(job);
        } else {
            insert_best(evaluator, &mut sequence, job, weights, &mut scan)?;
        }
    }
    Ok(Order::new(sequence)?)
}
