//! The checks with which an evaluator begins.

use std::ops::Range;

use pfsp_core::Instance;

use crate::{BackendError, Query};

/// Checks that `jobs` belongs to `instance`, and that `sources` lies within it.
pub fn check_request(
    instance: &Instance,
    jobs: &[usize],
    sources: &Range<usize>,
) -> Result<(), BackendError> {
    instance.check_sequence(jobs)?;
    if sources.start > sources.end || sources.end > jobs.len() {
        return Err(BackendError::Sources { sources: sources.clone(), jobs: jobs.len() });
    }
    Ok(())
}

/// [`check_request`], and that `query` fits the sequence and the instance's objectives.
pub fn check_scan(
    instance: &Instance,
    jobs: &[usize],
    sources: &Range<usize>,
    query: &Query<'_>,
) -> Result<(), BackendError> {
    check_request(instance, jobs, sources)?;
    query.check(jobs)?;
    query.weights().check(instance.objective_pair())
}
