//! Lists of jobs, which files count from 1.

use pfsp_core::Order;
use pfsp_settings::Error;

pub(super) fn order(numbers: impl Iterator<Item = Option<usize>>) -> Result<Order, Error> {
    let jobs: Option<Vec<usize>> = numbers.map(|number| number?.checked_sub(1)).collect();
    jobs.and_then(|jobs| Order::new(jobs).ok())
        .ok_or_else(|| Error::invalid("the order does not have each job from 1 to n once."))
}

pub(super) fn numbers(jobs: &[usize], separator: &str) -> String {
    join(jobs.iter().map(|job| (job + 1).to_string()), separator)
}

pub(super) fn join(parts: impl Iterator<Item = String>, separator: &str) -> String {
    parts.collect::<Vec<_>>().join(separator)
}
