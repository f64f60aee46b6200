use pfsp_backend::{BackendError, Evaluator, Query, Scan, Weights};

/// Adds `job` to `sequence` where it costs least. `scan` then holds the objectives.
pub fn insert_best(
    evaluator: &mut dyn Evaluator,
    sequence: &mut Vec<usize>,
    job: usize,
    weights: Weights,
    scan: &mut Scan,
) -> Result<(), BackendError> {
    let last = sequence.len();
    sequence.push(job);
    scan.clear();
    evaluator.scan(sequence, last..last + 1, &Query::new(weights).with_staying(), scan)?;
    Ok(scan.best().map_or(Ok(()), |(step, _)| step.apply_to(sequence))?)
}
