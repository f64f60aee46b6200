//! Every search under every mix of the line's rules. The checker of timetables gives the values.

use std::time::Duration;

use pfsp_core::{Feature, Instance, Order, Schedule};
use pfsp_solver::backend::Scalar;
use pfsp_solver::backend::conformance::Lines;
use pfsp_solver::pareto::{Archive, Point, coverage};
use pfsp_solver::{Algorithm, Front, Solver, StopReason};

fn shops(jobs: usize, machines: usize, seed: u64) -> impl Iterator<Item = Instance> {
    Lines::new(jobs, machines).each_with_rules(seed).map(Result::unwrap)
}

fn checked_point(shop: &Instance, order: &Order) -> Point {
    let schedule = Schedule::new(shop, order).unwrap();
    shop.objective_pair().point(shop.check_timetable(schedule.operations()).unwrap())
}

fn assert_checked(shop: &Instance, front: &Front) {
    assert!(!front.is_empty());
    for (point, solution) in front.iter() {
        assert_eq!(point, checked_point(shop, solution.order()), "{}", shop.name());
    }
}

/// The front of all orders that begin with `head`.
fn enumerated(shop: &Instance, head: &[usize]) -> Vec<Point> {
    fn extend(shop: &Instance, jobs: &mut Vec<usize>, front: &mut Archive<()>) {
        if jobs.len() == shop.jobs() {
            front.insert(checked_point(shop, &Order::new(jobs.clone()).unwrap()), ());
        }
        for job in 0..shop.jobs() {
            if !jobs.contains(&job) {
                jobs.push(job);
                extend(shop, jobs, front);
                jobs.pop();
            }
        }
    }
    let mut front = Archive::new();
    extend(shop, &mut head.to_vec(), &mut front);
    front.points().to_vec()
}

fn patient() -> Solver {
    Solver::new().time_limit(Duration::from_secs(99_999)).threads(1)
}

#[test]
fn proved_fronts_equal_enumeration_with_and_without_pinned_jobs() {
    let ties = Lines::new(6, 2).longest(3, 2).each_with_rules(2).map(Result::unwrap);
    for shop in shops(6, 3, 1).chain(ties) {
        for head in [&[][..], &[4, 1]] {
            let outcome = patient().first(head.iter().copied()).solve(&shop).unwrap();
            assert_eq!(outcome.stopped_by(), StopReason::Proved, "{}", shop.name());
            assert_eq!(outcome.front().points(), enumerated(&shop, head), "{}", shop.name());
            assert!(outcome.front().items().iter().all(|it| it.order().starts_with(head)));
        }
    }
}

#[test]
fn twelve_jobs_are_proved_and_tabu_finds_no_more() {
    // With stations, that takes too long for a test.
    for shop in shops(12, 3, 3).filter(|shop| !shop.has(Feature::Stations)).step_by(23) {
        let proved = patient().solve(&shop).unwrap();
        assert_eq!(proved.stopped_by(), StopReason::Proved, "{}", shop.name());
        let tabu = Solver::new().algorithm(Algorithm::Tabu).iterations(200).solve(&shop).unwrap();
        assert_eq!(coverage(proved.front().points(), tabu.front().points()), 1.0);
    }
}

#[test]
fn the_tabu_front_is_the_same_on_every_backend_and_thread_count() {
    for shop in shops(14, 3, 4) {
        let solver = Solver::new().algorithm(Algorithm::Tabu).starts(2).iterations(12).seed(5);
        let front = solver.clone().threads(1).solve(&shop).unwrap().into_front();
        assert_checked(&shop, &front);
        for other in [solver.clone().threads(3), solver.threads(2).backend(Scalar)] {
            assert_eq!(&front, other.solve(&shop).unwrap().front(), "{}", shop.name());
        }
    }
}

#[test]
fn the_default_strategy_keeps_pinned_jobs_and_never_loses_a_warm_start() {
    for shop in shops(19, 3, 6) {
        let solver = Solver::new().iterations(2).threads(1).first([7, 2, 11]);
        let first = solver.solve(&shop).unwrap();
        assert!(first.failure().is_none(), "{}: {:?}", shop.name(), first.failure());
        let orders = first.front().items().iter().map(|it| it.order().clone());
        let second = solver.seed(9).warm_start(orders).solve(&shop).unwrap().into_front();
        assert_checked(&shop, &second);
        assert!(second.items().iter().all(|it| it.order().starts_with(&[7, 2, 11])));
        assert_eq!(coverage(second.points(), first.front().points()), 1.0, "{}", shop.name());
    }
}

#[test]
fn a_seed_gives_one_default_front_on_every_backend() {
    for shop in shops(20, 3, 7).step_by(11) {
        let solver = Solver::new().iterations(25).threads(2).seed(4);
        let front = solver.solve(&shop).unwrap().into_front();
        assert_eq!(&front, solver.backend(Scalar).solve(&shop).unwrap().front(), "{}", shop.name());
    }
}

/// The values are the published optimum and the best-known one.
#[test]
fn the_default_strategy_comes_close_to_the_no_wait_and_blocking_records() {
    let shop = pfsp_core::taillard::instance("ta031").unwrap();
    for (line, record) in
        [(shop.clone().with_max_waits([0; 5]), 3160), (shop.with_buffers([0; 5]), 2974)]
    {
        let line = line.unwrap();
        let front = Solver::new().iterations(300).threads(2).solve(&line).unwrap().into_front();
        assert_checked(&line, &front);
        assert!(front.points()[0][0] * 100 <= record * 101, "{:?}", front.points()[0]);
    }
}

#[test]
fn times_beyond_16_bits_and_zeros_get_checked_fronts() {
    for lines in [Lines::new(15, 2).longest(u32::MAX, u32::MAX), Lines::new(34, 2).longest(1, 0)] {
        for shop in lines.each_with_rules(8).step_by(7).map(Result::unwrap) {
            let outcome = Solver::new().iterations(14).threads(1).solve(&shop).unwrap();
            assert!(outcome.failure().is_none(), "{}: {:?}", shop.name(), outcome.failure());
            assert_checked(&shop, outcome.front());
        }
    }
}
