//! Jobs that must come first, and warm starts that lack jobs.

use pfsp_backend::conformance::Lines;
use pfsp_core::{Instance, ObjectivePair, Order, taillard};
use pfsp_pareto::Archive;
use pfsp_solver::{Algorithm, Progress, SearchError, Solver, StopReason};

fn enumerate(instance: &Instance, order: &mut Vec<usize>, front: &mut Archive<()>) {
    if order.len() == instance.jobs() {
        let values = instance.evaluate(&Order::new(order.clone()).unwrap()).unwrap();
        front.insert(instance.objective_pair().point(values), ());
    }
    for job in 0..instance.jobs() {
        if !order.contains(&job) {
            order.push(job);
            enumerate(instance, order, front);
            order.pop();
        }
    }
}

#[test]
fn the_front_behind_fixed_jobs_is_that_of_enumeration() {
    let heads: [&[usize]; 4] = [&[4], &[5, 0], &[2, 3, 1], &[3, 1, 5, 0, 2, 4]];
    for (instance, first) in
        Lines::new(6, 3).each(1).zip(heads.into_iter().cycle().take(3).chain(heads).cycle())
    {
        let instance = instance.unwrap();
        let outcome =
            Solver::new().threads(1).first(first.iter().copied()).solve(&instance).unwrap();
        let mut expected = Archive::default();
        enumerate(&instance, &mut first.to_vec(), &mut expected);
        assert_eq!(
            (outcome.front().points(), outcome.stopped_by()),
            (expected.points(), StopReason::Proved)
        );
        assert!(outcome.front().items().iter().all(|solution| solution.order().starts_with(first)));
    }
}

#[test]
fn every_search_and_every_report_keeps_the_fixed_jobs() {
    let instance = taillard::instance("ta041").unwrap();
    for algorithm in [Algorithm::Auto, Algorithm::Tabu] {
        let solver = Solver::new().algorithm(algorithm).iterations(20).first([7, 3]);
        let mut check = |progress: &Progress<'_>| {
            assert!(
                progress
                    .front
                    .items()
                    .iter()
                    .all(|it| it.order().len() == 50 && it.order().starts_with(&[7, 3]))
            );
        };
        let outcome =
            solver.warm_start([Order::identity(50)]).solve_observed(&instance, &mut check).unwrap();
        assert!(
            outcome.front().items().iter().all(|solution| solution.order().starts_with(&[7, 3]))
        );
    }
    for first in [[3, 3], [3, 50]] {
        assert!(matches!(Solver::new().first(first).solve(&instance), Err(SearchError::First(_))));
    }
}

#[test]
fn tardiness_may_be_that_of_the_fixed_jobs_alone() {
    let instance = Instance::from_rows(&[[5, 7], [2, 9], [8, 4]]).unwrap().with_due_dates([
        Some(10),
        None,
        None,
    ]);
    let instance = instance.unwrap().with_objectives(ObjectivePair::MAKESPAN_TARDINESS).unwrap();
    assert_eq!(Solver::new().first([0]).solve(&instance).unwrap().front().points(), [[25, 2]]);
}

#[test]
fn a_new_job_is_put_where_it_costs_least() {
    let instance = taillard::instance("ta041").unwrap();
    let best = Solver::new().iterations(300).threads(1).solve(&instance).unwrap().into_front();
    let mut yesterday = best.items()[0].order().to_vec();
    yesterday.remove(20);
    let today =
        Solver::new().iterations(0).warm_start_partly([yesterday]).solve(&instance).unwrap();
    assert!(today.front().points()[0][0] <= best.points()[0][0]);
    assert!(matches!(
        Solver::new().warm_start_partly([vec![50]]).solve(&instance),
        Err(SearchError::WarmStart(_))
    ));
}
