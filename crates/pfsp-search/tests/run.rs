//! A search of one's own.

use std::time::Duration;

use pfsp_core::{Instance, Objective, ObjectivePair, Order};
use pfsp_search::{Front, Progress, Run, Stop, StopReason, offer_order};

fn shop() -> Instance {
    Instance::from_rows(&[[3, 2], [1, 4]]).unwrap()
}

fn best(shop: &Instance) -> Front {
    let mut front = Front::new();
    offer_order(shop, Order::new(vec![1, 0]).unwrap(), &mut front).unwrap();
    front
}

#[test]
fn it_is_over_once_the_iterations_are_reported() {
    let (shop, mut observer) = (shop(), |_: &Progress<'_>| {});
    let run = Run::begin(&shop, &Stop::new().iterations(10), 1, &[], &mut observer).unwrap();
    let turns = (0..100).take_while(|_| !run.is_over()).inspect(|_| run.report(&best(&shop), 1));
    assert_eq!(turns.count(), 10);
    let outcome = run.finish(Front::new());
    assert_eq!((outcome.stopped_by(), outcome.iterations()), (StopReason::Iterations, 10));
    assert_eq!(outcome.front().points(), [[7, 12]]);
}

#[test]
fn one_that_ends_by_itself_has_finished() {
    for stop in [Stop::new().time_limit(Duration::MAX), Stop::new().iterations(10)] {
        let mut observer = |_: &Progress<'_>| {};
        let run = Run::begin(&shop(), &stop, 1, &[], &mut observer).unwrap();
        assert_eq!(run.finish(Front::new()).stopped_by(), StopReason::Finished);
    }
}

#[test]
fn one_objective_alone_is_over_at_its_bound() {
    let shop = shop().with_objectives(ObjectivePair::alone(Objective::Makespan)).unwrap();
    let mut observer = |_: &Progress<'_>| {};
    let run = Run::begin(&shop, &Stop::new().iterations(10), 1, &[], &mut observer).unwrap();
    run.report(&best(&shop), 1);
    assert!(run.is_over());
    assert_eq!(run.finish(Front::new()).stopped_by(), StopReason::Proved);
}
