//! Objectives of one's own.

use std::time::Duration;

use pfsp_core::internal::Record;
use pfsp_core::{Feature, Instance, Objective, Order, Schedule, taillard};
use pfsp_solver::backend::conformance::Lines;
use pfsp_solver::backend::{Backend, BackendError, Evaluator, Scalar, Supported};
use pfsp_solver::pareto::Archive;
use pfsp_solver::{Algorithm, Cancel, OwnObjective, Progress, SearchError, Solver, StopReason};

fn makespan_and_flowtime() -> [OwnObjective<'static>; 2] {
    [
        OwnObjective::of_ends("last end", |ends| ends.iter().copied().max().unwrap()),
        OwnObjective::of_ends("all ends", |ends| ends.iter().sum()),
    ]
}

fn shop() -> Instance {
    taillard::generate(25, 4, 1).unwrap()
}

#[test]
fn built_in_objectives_give_the_proved_front_on_any_line_and_behind_a_head() {
    for (shop, head) in
        Lines::new(6, 3).each_objective(5).step_by(7).zip([0, 2].into_iter().cycle())
    {
        let (shop, solver) = (shop.unwrap(), Solver::new().threads(1).first(0..head));
        let objectives: Vec<OwnObjective<'_>> =
            shop.objective_pair().each().map(Into::into).collect();
        let found = solver.clone().iterations(15).solve_own(&shop, &objectives).unwrap();
        let proved = solver.prove().solve(&shop).unwrap();
        assert_eq!(found.front().points(), proved.front().points(), "{}", shop.name());
    }
}

#[test]
fn each_point_has_the_values_of_its_order() {
    let (shop, starts) =
        (shop(), |schedule: &Schedule| schedule.operations().iter().map(|own| own.start).sum());
    let objectives = [
        OwnObjective::of_ends("job 3", |ends| ends[3]),
        OwnObjective::of_schedule("starts", starts),
    ];
    let outcome = Solver::new().iterations(20).first([7]).solve_own(&shop, &objectives).unwrap();
    assert!(outcome.front().len() > 1);
    for (point, order) in outcome.front().iter() {
        let schedule = Schedule::new(&shop, order).unwrap();
        let end = schedule.operations().iter().rfind(|operation| operation.job == 3).unwrap().end;
        assert_eq!((point, order[0]), ([end, starts(&schedule)], 7));
    }
}

#[test]
fn a_seed_gives_one_front_on_every_backend() {
    let front = |solver: Solver| {
        let outcome =
            solver.iterations(9).threads(2).solve_own(&shop(), &makespan_and_flowtime()).unwrap();
        assert_eq!((outcome.stopped_by(), outcome.iterations()), (StopReason::Iterations, 9));
        outcome.into_front()
    };
    assert_eq!(front(Solver::new()), front(Solver::new().backend(Scalar)));
    assert_ne!(front(Solver::new()), front(Solver::new().seed(1)));
}

#[test]
fn a_warm_start_is_never_lost() {
    let earlier = Solver::new().iterations(20).solve(&shop()).unwrap().into_front();
    let solver = Solver::new().warm_start(earlier.items().iter().map(|one| one.order().clone()));
    let outcome = solver.iterations(0).solve_own(&shop(), &makespan_and_flowtime()).unwrap();
    assert_eq!(outcome.front().points(), earlier.points());
}

#[test]
fn every_stop_rule_ends_it() {
    let (objectives, moment) = (makespan_and_flowtime(), Duration::from_millis(10));
    let reason = |solver: Solver| solver.solve_own(&shop(), &objectives).unwrap().stopped_by();
    assert_eq!(reason(Solver::new().time_limit(moment)), StopReason::TimeLimit);
    assert_eq!(reason(Solver::new().stall_limit(moment)), StopReason::StallLimit);

    let (cancel, mut seen) = (Cancel::new(), Archive::new());
    let solver = Solver::new().iterations(u64::MAX).cancel(cancel.clone());
    let mut observer = |progress: &Progress<'_, Order>| {
        seen.merge(progress.front);
        cancel.trigger();
    };
    let outcome = solver.solve_own_observed(&shop(), &objectives, &mut observer).unwrap();
    assert_eq!((outcome.stopped_by(), outcome.front()), (StopReason::Cancelled, &seen));
}

#[test]
fn values_of_any_size_and_shops_of_one_job_do_no_harm() {
    let huge = [OwnObjective::of_ends("huge", |ends| u64::MAX - ends[0])];
    for shop in [shop(), Instance::from_rows(&[[3, 4]]).unwrap()] {
        let outcome = Solver::new().iterations(5).solve_own(&shop, &huge).unwrap();
        assert_eq!(outcome.front().items()[0].last(), Some(&0));
    }
}

#[test]
fn what_cannot_apply_is_refused_or_named() {
    let (shop, solver) = (shop(), Solver::new().iterations(1));
    let posing = [OwnObjective::of_ends("Flow time", |ends| ends[0])];
    assert!(matches!(solver.solve_own(&shop, &posing), Err(SearchError::OwnName { .. })));
    assert!(matches!(solver.solve_own(&shop, &[]), Err(SearchError::Count { .. })));
    assert!(solver.solve_own(&shop, &[Objective::LateJobs.into()]).is_err());
    let objectives = makespan_and_flowtime();
    assert!(matches!(
        solver.clone().prove().solve_own(&shop, &objectives),
        Err(SearchError::CannotProveOwn)
    ));
    let outcome =
        solver.algorithm(Algorithm::Tabu).starts(3).solve_own(&shop, &objectives).unwrap();
    assert_eq!(outcome.unused_settings(), ["algorithm", "starts"]);
}

/// It knows the rules, but neither jobs in progress nor dates.
struct OnlyRules;

impl Backend for OnlyRules {
    fn name(&self) -> &str {
        "only-rules"
    }

    fn supports(&self, feature: Feature) -> bool {
        Feature::RULES.contains(&feature)
    }

    fn evaluator<'a>(&self, shop: Supported<'a>) -> Result<Box<dyn Evaluator + 'a>, BackendError> {
        Scalar.evaluator(shop)
    }
}

#[test]
fn the_backend_needs_to_know_only_the_line() {
    let shop = shop().with_stations([1, 2, 1, 3]).unwrap().with_due_dates([100; 25]).unwrap();
    let shop = shop.with_objectives("late-jobs".parse().unwrap()).unwrap();
    let solver = Solver::new().iterations(2).warm_start_partly([vec![4, 2]]);
    let front =
        |solver: Solver| solver.solve_own(&shop, &makespan_and_flowtime()).unwrap().into_front();
    assert_eq!(front(solver.clone().backend(OnlyRules)), front(solver));
}

#[test]
fn fixed_jobs_stay_first_and_count_with_their_own_ends() {
    let schedule = Schedule::new(&shop(), &Order::identity(25)).unwrap();
    let operations = schedule.by_job().take(3).flatten().copied().collect();
    let shop = shop()
        .with_past(Record { last_families: vec![None; 4], operations, ..Record::default() })
        .unwrap();
    let outcome = Solver::new().iterations(3).solve_own(&shop, &makespan_and_flowtime()).unwrap();
    for (point, order) in outcome.front().iter() {
        let values = shop.evaluate(order).unwrap();
        assert_eq!((point, &order[..3]), ([values.makespan, values.flowtime], &[0, 1, 2][..]));
    }
}
