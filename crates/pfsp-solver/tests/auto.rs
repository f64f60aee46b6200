//! The default strategy, on iteration limits so that the results do not depend on the clock.

use std::time::Duration;

use pfsp_core::{Instance, Order, taillard};
use pfsp_solver::backend::Scalar;
use pfsp_solver::pareto::{Archive, Frame, coverage};
use pfsp_solver::{Algorithm, Solver, StopReason};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

fn solver(iterations: u64) -> Solver {
    Solver::new().iterations(iterations).threads(2)
}

fn random_instance(jobs: usize, machines: usize, longest: u32, seed: u64) -> Instance {
    let mut random = Random::seed_from_u64(seed);
    let rows: Vec<Vec<u32>> = (0..jobs)
        .map(|_| (0..machines).map(|_| random.random_range(0..=longest)).collect())
        .collect();
    Instance::from_rows(&rows).unwrap()
}

#[test]
fn twelve_jobs_are_proved_without_waiting_for_the_limit() {
    let solver = Solver::new().time_limit(Duration::from_secs(99_999));
    assert_eq!(
        solver.solve(&taillard::generate(12, 20, 1).unwrap()).unwrap().stopped_by(),
        StopReason::Proved
    );
}

#[test]
fn a_seed_and_a_thread_count_give_one_front_on_every_backend() {
    let instance = taillard::generate(30, 4, 2).unwrap();
    let solver = solver(20).threads(3).seed(4);
    let outcome = solver.solve(&instance).unwrap();
    assert_eq!((outcome.stopped_by(), outcome.iterations()), (StopReason::Iterations, 20));
    assert_eq!(outcome.front(), solver.solve(&instance).unwrap().front());
    assert_eq!(outcome.front(), solver.backend(Scalar).solve(&instance).unwrap().front());
}

#[test]
fn a_warm_start_never_ends_worse() {
    let instance = taillard::instance("ta051").unwrap();
    let good = solver(60).solve(&instance).unwrap().into_front();
    let orders = || good.items().iter().map(|solution| solution.order().clone());
    for algorithm in [Algorithm::Auto, Algorithm::Tabu] {
        let again =
            solver(1).seed(9).algorithm(algorithm).warm_start(orders()).solve(&instance).unwrap();
        assert_eq!(coverage(again.front().points(), good.points()), 1.0);
    }
    assert!(solver(1).warm_start([Order::identity(3)]).solve(&instance).is_err());
}

#[test]
fn one_machine_gets_shortest_first_and_two_get_johnsons_makespan() {
    let one = random_instance(200, 1, 99, 1);
    let outcome = solver(1_000_000).solve(&one).unwrap();
    assert_eq!(outcome.stopped_by(), StopReason::Proved);
    assert!(outcome.front().items()[0].order().is_sorted_by_key(|&job| one.job_total(job)));

    let two = random_instance(200, 2, 99, 2);
    let (mut early, mut late): (Vec<usize>, Vec<usize>) =
        (0..200).partition(|&job| two.job_times(job)[0] <= two.job_times(job)[1]);
    early.sort_by_key(|&job| two.job_times(job)[0]);
    late.sort_by_key(|&job| std::cmp::Reverse(two.job_times(job)[1]));
    let johnson = two.evaluate_partial(&[early, late].concat()).unwrap();
    assert_eq!(solver(1).solve(&two).unwrap().front().points()[0][0], johnson.makespan);
}

#[test]
fn it_beats_tabu_and_improves_with_time() {
    let instance = taillard::generate(100, 10, 3).unwrap();
    let outcomes = [solver(300).algorithm(Algorithm::Tabu), solver(30), solver(300)]
        .map(|solver| solver.solve(&instance).unwrap());
    let fronts = outcomes.each_ref().map(|outcome| outcome.front().points());
    let [tabu, short, long] = fronts.map(|front| Frame::paper(&fronts).hypervolume(front));
    assert!(tabu < short && short < long, "{tabu} {short} {long}");
}

#[test]
fn odd_instances_get_valid_fronts() {
    for (jobs, machines, longest) in
        [(13, 1, 0), (14, 3, 0), (17, 70, 1), (33, 2, u32::MAX), (40, 5, u32::MAX), (1, 1, 5)]
    {
        let instance = random_instance(jobs, machines, longest, 5);
        let outcome = solver(25).solve(&instance).unwrap();
        assert!(
            outcome.failure().is_none()
                && outcome
                    .front()
                    .covers(instance.evaluate(&Order::identity(jobs)).unwrap().point())
        );
        let evaluated: Archive<()> = outcome
            .front()
            .items()
            .iter()
            .map(|one| (instance.evaluate(one.order()).unwrap().point(), ()))
            .collect();
        assert_eq!(evaluated.points(), outcome.front().points());
    }
}

#[test]
fn on_odd_instances_the_search_does_as_well_as_tabu() {
    for (jobs, machines, longest) in [(17, 70, 1), (33, 2, u32::MAX), (40, 5, u32::MAX)] {
        let instance = random_instance(jobs, machines, longest, 5);
        let ends = |solver: Solver| {
            let front = solver.solve(&instance).unwrap().into_front();
            [front.points()[0][0], front.points()[front.len() - 1][1]]
        };
        let (auto, tabu) = (ends(solver(25)), ends(solver(25).algorithm(Algorithm::Tabu)));
        let is_good =
            |ends: [u64; 2]| (0..2).all(|axis| ends[axis] <= tabu[axis] + tabu[axis] / 200);
        assert!(is_good(auto), "{jobs}x{machines}: {auto:?} against {tabu:?}");
        let mut shortest_first = Vec::from_iter(0..jobs);
        shortest_first.sort_by_key(|&job| instance.job_total(job));
        let constructed = instance.evaluate_partial(&shortest_first).unwrap().flowtime;
        assert!(!is_good([0, constructed]), "{jobs}x{machines} needs no search");
    }
}
