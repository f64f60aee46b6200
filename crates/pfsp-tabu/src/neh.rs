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
    let queue = queue(instance, weights, random);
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

/// The order in which jobs are inserted: the one that suits the objective with the most weight.
fn queue(instance: &Instance, weights: Weights, random: &mut impl Rng) -> Vec<usize> {
    // A sum over the jobs is about n/2 times as large as the makespan.
    let (all, makespan) = (weights.both().map(u64::from), u64::from(weights.makespan()));
    let on_due_dates = weights.pair().each().filter(|objective| objective.needs_due_dates());
    let on_due_dates: u64 = on_due_dates.map(|objective| u64::from(weights.get(objective))).sum();
    let sums = (all[0] + all[1]).saturating_sub(makespan);
    let longest_first = makespan * 2 > sums * instance.jobs() as u64;
    let by_due_date = !longest_first && on_due_dates > weights.flowtime().into();
    let key = |job| {
        let total = instance.job_total(job) as f64;
        let noise = 1.0 + SORTING_NOISE * random.random::<f64>();
        match instance.due_date(job) {
            _ if longest_first => total * noise,
            due if by_due_date => due.map_or(f64::MAX, |due| due as f64 + total * (noise - 1.0)),
            _ => instance.release_date(job) as f64 + total * noise,
        }
    };
    let keys: Vec<f64> = (0..instance.jobs()).map(key).collect();
    let mut queue: Vec<usize> = (0..instance.jobs()).collect();
    queue.sort_by(|&one, &other| keys[one].total_cmp(&keys[other]));
    if longest_first {
        queue.reverse();
    }
    queue
}
