//! Makes whole orders of an earlier plan's, which lack the jobs that have come since.

use pfsp_backend::{Backend, BackendError, Scan, Weights, open};
use pfsp_core::{Instance, Order};
use pfsp_search::{SearchError, insert_best};

use crate::head::jobs_not_in;

/// The operations that all insertions may take, at n²·m each. On the SIMD backend, that is well
/// under a second.
const MOST_WORK: u64 = 4_000_000_000;

/// Puts each missing job where it costs least: in the earlier sequences for the first objective, and
/// in the later ones for the second. If that is too much work, only some sequences are completed,
/// and at worst the last jobs are appended. So are all that are left once it `must_stop`.
pub(crate) fn complete(
    instance: &Instance,
    backend: &dyn Backend,
    sequences: &[Vec<usize>],
    must_stop: impl Fn() -> bool,
) -> Result<Vec<Order>, SearchError> {
    let missing: Result<Vec<_>, _> =
        sequences.iter().map(|jobs| jobs_not_in(instance, jobs)).collect();
    let missing = missing.map_err(SearchError::WarmStart)?;
    let insertions =
        (MOST_WORK / (instance.jobs() as u64 * instance.times().len() as u64)) as usize;
    let most_missing = missing.iter().map(Vec::len).max().unwrap_or(0);
    let count =
        insertions.checked_div(most_missing).unwrap_or(usize::MAX).max(1).min(sequences.len());
    let mut evaluator = (most_missing > 0).then(|| open(backend, instance)).transpose()?;
    let (pair, mut scan, mut orders) = (instance.objective_pair(), Scan::new(), Vec::new());
    for index in (0..count).map(|step| step * (sequences.len() - 1) / (count - 1).max(1)) {
        let weights = if 2 * index < sequences.len() {
            Weights::first_of(pair)
        } else {
            Weights::second_of(pair)
        };
        let mut sequence = sequences[index].clone();
        for (done, &job) in missing[index].iter().enumerate() {
            match evaluator.as_mut().filter(|_| done < insertions && !must_stop()) {
                Some(evaluator) => {
                    insert_best(&mut **evaluator, &mut sequence, job, weights, &mut scan)?
                }
                None => sequence.push(job),
            }
        }
        orders.push(Order::new(sequence).map_err(BackendError::from)?);
    }
    Ok(orders)
}
