//! Any two objectives, and each alone, through the solver.

use pfsp_core::ndarray::Array3;
use pfsp_core::{Bounds, Instance, Objective, ObjectivePair, Prefix, Schedule, Setups, taillard};
use pfsp_solver::backend::Scalar;
use pfsp_solver::backend::conformance::Lines;
use pfsp_solver::pareto::{Archive, Point};
use pfsp_solver::{Algorithm, Solver, StopReason};

/// Every order that begins with the first `fixed` jobs.
fn each_order(jobs: &mut [usize], fixed: usize, visit: &mut impl FnMut(&[usize])) {
    if fixed == jobs.len() {
        visit(jobs);
    }
    for next in fixed..jobs.len() {
        jobs.swap(fixed, next);
        each_order(jobs, fixed + 1, visit);
        jobs.swap(fixed, next);
    }
}

fn enumerated(shop: &Instance, fixed: usize) -> Vec<Point> {
    let mut front = Archive::new();
    each_order(&mut (0..shop.jobs()).collect::<Vec<_>>(), fixed, &mut |order| {
        front.insert(shop.objective_pair().point(shop.evaluate_partial(order).unwrap()), ());
    });
    front.points().to_vec()
}

fn small_shops() -> impl Iterator<Item = Instance> {
    let scales = [Lines::new(6, 3), Lines::new(6, 2).longest(2, 9).heaviest(2), Lines::new(5, 1)];
    scales
        .into_iter()
        .zip(0..)
        .flat_map(|(lines, seed)| lines.each_objective(seed))
        .map(Result::unwrap)
}

fn alone(shop: Instance, objective: Objective) -> Instance {
    shop.with_objectives(ObjectivePair::alone(objective)).unwrap()
}

#[test]
fn proved_fronts_are_those_of_enumeration_also_behind_jobs_that_are_kept_first() {
    for (shop, fixed) in small_shops().zip([0, 0, 2].into_iter().cycle()) {
        let outcome = Solver::new().threads(1).first(0..fixed).prove().solve(&shop).unwrap();
        assert_eq!(outcome.stopped_by(), StopReason::Proved);
        assert_eq!(outcome.front().points(), enumerated(&shop, fixed), "{}", shop.name());
    }
}

#[test]
fn no_bound_is_above_an_optimum() {
    for (shop, fixed) in small_shops().flat_map(|shop| [(shop.clone(), 0), (shop, 2)]) {
        let (mut jobs, mut prefix) = ((0..shop.jobs()).collect::<Vec<_>>(), Prefix::new(&shop));
        prefix.run(&jobs[..fixed]).unwrap();
        let mut bounds = Bounds::new(&shop);
        let close = bounds.flowtime_after(&prefix, fixed..shop.jobs());
        let bounds = bounds.after(&prefix, fixed..shop.jobs()).with(Objective::Flowtime, close);
        each_order(&mut jobs, fixed, &mut |order| {
            let values = shop.evaluate_partial(order).unwrap();
            for &objective in Objective::ALL {
                assert!(bounds.get(objective) <= values.get(objective), "{objective}: {shop:?}");
            }
        });
    }
}

#[test]
fn both_searches_give_fronts_that_the_checker_confirms() {
    for shop in Lines::new(23, 3).each_objective(2).map(Result::unwrap) {
        for algorithm in [Algorithm::Auto, Algorithm::Tabu] {
            let solver = Solver::new().algorithm(algorithm).iterations(3).threads(1);
            let outcome = solver.solve(&shop).unwrap();
            assert!(outcome.failure().is_none(), "{}: {:?}", shop.name(), outcome.failure());
            for (point, solution) in outcome.front().iter() {
                let timetable = Schedule::new(&shop, solution.order()).unwrap();
                let checked = shop.check_timetable(timetable.operations()).unwrap();
                assert_eq!(point, shop.objective_pair().point(checked), "{}", shop.name());
            }
        }
    }
}

#[test]
fn a_seed_and_a_thread_count_give_one_front_on_every_backend() {
    for shop in Lines::new(22, 3).each_objective(3).step_by(13).map(Result::unwrap) {
        for algorithm in [Algorithm::Auto, Algorithm::Tabu] {
            let solver = Solver::new().algorithm(algorithm).iterations(6).threads(2).seed(4);
            let front = solver.solve(&shop).unwrap().into_front();
            assert_eq!(
                &front,
                solver.backend(Scalar).solve(&shop).unwrap().front(),
                "{}",
                shop.name()
            );
        }
    }
}

#[test]
fn the_order_of_two_objectives_only_turns_the_front_round() {
    let (shop, solver) = (taillard::generate(30, 5, 1).unwrap(), Solver::new().iterations(20));
    let usual = solver.solve(&shop).unwrap().into_front();
    let turned = shop.with_objectives("flowtime,makespan".parse().unwrap()).unwrap();
    let expected: Vec<Point> =
        usual.points().iter().rev().map(|&[one, other]| [other, one]).collect();
    assert!(expected.len() > 1);
    assert_eq!(solver.solve(&turned).unwrap().front().points(), expected);
}

#[test]
fn a_search_for_one_objective_ends_once_it_meets_the_bound() {
    let shop = taillard::generate(60, 5, 3).unwrap();
    let roomy = 3 * shop.lower_bounds().makespan as i64 / 2;
    let shop = shop.with_due_dates((0..60).map(|job| roomy - roomy * job / 70)).unwrap();
    for objective in [Objective::Tardiness, Objective::LateJobs, Objective::MaxTardiness] {
        for algorithm in [Algorithm::Auto, Algorithm::Tabu] {
            let solver = Solver::new().algorithm(algorithm).iterations(1_000_000_000);
            let outcome = solver.solve(&alone(shop.clone(), objective)).unwrap();
            assert_eq!(outcome.stopped_by(), StopReason::Proved);
            assert_eq!(outcome.front().points(), [[0, 0]]);
        }
    }
}

#[test]
fn the_least_set_up_time_runs_each_family_in_one_go() {
    // The families stand on a ring, and a changeover is quick only to the next one.
    let changeovers = Array3::from_shape_fn((4, 9, 9), |(_, before, after)| match after {
        _ if after == before => 0,
        _ if after == (before + 4) % 9 => 3,
        _ => 20,
    });
    let setups = Setups::new().families((0..45).map(|job| job % 9)).changeovers(changeovers);
    let shop = taillard::generate(45, 4, 1).unwrap().with_setups(setups).unwrap();
    let outcome = Solver::new().iterations(500).solve(&alone(shop, Objective::SetupTime)).unwrap();
    assert_eq!(outcome.front().points(), [[4 * 8 * 3; 2]]);
    assert_eq!(outcome.stopped_by(), StopReason::Proved);
}
