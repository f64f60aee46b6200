//! Short tabu searches from points of the front. With few jobs a scan is so cheap that they see
//! far more good orders than iterated greedy does, and among them the points in the front's hollows.

use pfsp_backend::{BackendError, Query};
use pfsp_tabu::TabuList;
use rand::RngExt;

use super::context::Context;

/// With more jobs, the same time is better spent on the other searches.
pub(super) const MOST_JOBS: usize = 32;
const MOVES: usize = 300;
const TENURES: std::ops::RangeInclusive<usize> = 5..=12;

pub(super) fn search(context: &mut Context<'_, '_>) -> Result<(), BackendError> {
    let (index, weights) = context.pick_direction()?;
    let mut order = context.front.items()[index].order().clone();
    let mut tabu = TabuList::new(order.len(), context.random.random_range(TENURES));
    for _ in 0..MOVES {
        if context.run.is_over() {
            break;
        }
        let query = Query::new(weights).with_targets(tabu.targets(&order));
        match context.scan(&order, 0..order.len(), query)? {
            Some((step, _)) => {
                tabu.forbid_undoing(step, &order);
                order.apply(step)?;
            }
            None => tabu.release_oldest(),
        }
    }
    Ok(())
}
