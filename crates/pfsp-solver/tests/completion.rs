//! Putting new jobs into an earlier plan is a part of the search, and stops when that must.

use std::time::Duration;

use pfsp_core::{Order, Solution, taillard};
use pfsp_solver::{Cancel, Solver};

#[test]
fn a_search_that_must_stop_at_once_appends_the_new_jobs() {
    let instance = taillard::instance("ta051").unwrap();
    let (earlier, cancel) = ((25..50).rev(), Cancel::new());
    let appended = Order::new(earlier.clone().chain(0..25).collect()).unwrap();
    let known =
        [appended, Order::identity(50)].map(|order| Solution::new(&instance, order).unwrap());
    cancel.trigger();
    let solver = Solver::new().warm_start_partly([earlier.collect()]);
    for stopped in [solver.clone().cancel(cancel), solver.time_limit(Duration::ZERO)] {
        let front = stopped.solve(&instance).unwrap().into_front();
        assert!(front.items().iter().all(|solution| known.contains(solution)));
    }
}
