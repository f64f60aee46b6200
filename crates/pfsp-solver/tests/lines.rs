//! The default strategy on shops with set-ups and dates.

use std::time::Duration;

use pfsp_core::Schedule;
use pfsp_solver::backend::Scalar;
use pfsp_solver::backend::conformance::Lines;
use pfsp_solver::pareto::coverage;
use pfsp_solver::{Algorithm, Solver, StopReason};

#[test]
fn twelve_jobs_are_proved_and_no_search_finds_more() {
    for instance in Lines::new(12, 3).each(1).step_by(29).map(Result::unwrap) {
        let proved =
            Solver::new().time_limit(Duration::from_secs(99_999)).solve(&instance).unwrap();
        assert_eq!(proved.stopped_by(), StopReason::Proved);
        let searched =
            Solver::new().algorithm(Algorithm::Tabu).iterations(300).solve(&instance).unwrap();
        assert_eq!(
            coverage(proved.front().points(), searched.front().points()),
            1.0,
            "{}",
            instance.name()
        );
    }
}

#[test]
fn every_combination_and_pair_gets_a_valid_front() {
    for instance in Lines::new(19, 3).each(2).map(Result::unwrap) {
        let outcome = Solver::new().iterations(3).threads(1).solve(&instance).unwrap();
        assert!(outcome.failure().is_none(), "{}: {:?}", instance.name(), outcome.failure());
        for (point, solution) in outcome.front().iter() {
            let timetable = Schedule::new(&instance, solution.order()).unwrap();
            let checked = instance.check_timetable(timetable.operations()).unwrap();
            assert_eq!(point, instance.objective_pair().point(checked));
        }
    }
}

#[test]
fn a_seed_and_a_thread_count_give_one_front_on_every_backend() {
    for instance in Lines::new(20, 3).each(3).step_by(61).map(Result::unwrap) {
        let solver = Solver::new().iterations(10).threads(2).seed(4);
        let front = solver.solve(&instance).unwrap().into_front();
        assert_eq!(
            &front,
            solver.backend(Scalar).solve(&instance).unwrap().front(),
            "{}",
            instance.name()
        );
    }
}
