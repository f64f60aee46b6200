//! Proofs through the solver, on shops that are too large to enumerate.

use pfsp_core::taillard;
use pfsp_solver::backend::conformance::Lines;
use pfsp_solver::pareto::coverage;
use pfsp_solver::{Algorithm, Attentive, Cancel, Progress, SearchError, Solver, StopReason};

#[test]
fn fifteen_jobs_with_set_ups_and_dates_are_proved_and_no_search_does_better() {
    for shop in Lines::new(15, 3).each(1).skip(5).step_by(61).map(Result::unwrap) {
        let proved = Solver::new().prove().solve(&shop).unwrap();
        assert_eq!(proved.stopped_by(), StopReason::Proved);
        let searched =
            Solver::new().algorithm(Algorithm::Tabu).iterations(300).solve(&shop).unwrap();
        assert_eq!(
            coverage(proved.front().points(), searched.front().points()),
            1.0,
            "{}",
            shop.name()
        );
    }
}

#[test]
fn the_front_is_the_same_in_little_memory_and_on_any_number_of_threads() {
    let shop = taillard::generate(14, 10, 7).unwrap();
    let front = |solver: Solver| solver.prove().solve(&shop).unwrap().front().points().to_vec();
    assert_eq!(
        front(Solver::new().threads(1)),
        front(Solver::new().threads(3).memory_limit(1_000_000))
    );
}

#[test]
fn iterations_bound_a_proof_and_the_run_can_be_repeated() {
    let shop = taillard::generate(17, 20, 3).unwrap();
    let run = || Solver::new().prove().iterations(40).threads(2).solve(&shop).unwrap();
    let (one, other) = (run(), run());
    assert_eq!((one.stopped_by(), one.iterations()), (StopReason::Iterations, 40));
    assert_eq!(one.front(), other.front());
}

#[test]
fn progress_shows_how_far_it_is_and_it_can_be_cancelled() {
    let (shop, cancel, mut shares) =
        (taillard::generate(18, 20, 3).unwrap(), Cancel::new(), Vec::new());
    let mut observer = Attentive(|progress: &Progress<'_>| {
        shares.extend(progress.proof);
        progress.proof.filter(|&share| share > 0.05).inspect(|_| cancel.trigger());
    });
    let solver = Solver::new().prove().cancel(cancel.clone());
    assert_eq!(solver.time_limit_for(&shop), None);
    let outcome = solver.solve_observed(&shop, &mut observer).unwrap();
    assert_eq!(
        (outcome.stopped_by(), outcome.is_first_end_proved()),
        (StopReason::Cancelled, true)
    );
    assert!(shares.iter().all(|share| (0.0..=1.0).contains(share)));
}

#[test]
fn jobs_that_are_kept_first_do_not_count_towards_the_limit() {
    let (shop, solver) = (taillard::instance("ta031").unwrap(), Solver::new().prove());
    assert!(matches!(solver.solve(&shop), Err(SearchError::TooLargeToProve { jobs: 50, .. })));
    assert_eq!(solver.first(0..38).solve(&shop).unwrap().stopped_by(), StopReason::Proved);
}
