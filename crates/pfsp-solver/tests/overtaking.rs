//! Plans in which jobs overtake.

use pfsp_core::internal::Record;
use pfsp_core::ndarray::array;
use pfsp_core::{Error, Schedule, taillard};
use pfsp_solver::backend::Scalar;
use pfsp_solver::backend::conformance::Lines;
use pfsp_solver::pareto::coverage;
use pfsp_solver::{
    Algorithm, Front, Instance, Objective, ObjectivePair, Order, Section, Solution, Solver,
    StopReason,
};

/// Every mix of rules, with like and unlike stations, and every objective.
fn shops(lines: Lines) -> impl Iterator<Item = Instance> {
    let all = lines
        .each_with_rules(1)
        .chain(lines.each_with_unlike_stations(2))
        .chain(lines.each_with_work_to_fit(4).step_by(2))
        .chain(lines.each_objective(3));
    all.map(|shop| shop.unwrap().with_overtaking(true).unwrap())
}

fn solver(iterations: u64) -> Solver {
    Solver::new().iterations(iterations).threads(1)
}

#[track_caller]
fn checked(shop: &Instance, solution: &Solution) -> Schedule {
    let schedule = solution.schedule(shop).unwrap();
    assert_eq!(shop.check_timetable(schedule.operations()), Ok(solution.objectives()), "{shop:?}");
    schedule
}

/// Each order of three jobs on each section.
fn enumerate(shop: &Instance) -> Vec<Solution> {
    const ORDERS: [[usize; 3]; 6] =
        [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];
    let starts = shop.section_starts();
    let plan = |code: usize| {
        let section = |(&machine, digit)| Section {
            machine,
            jobs: ORDERS[code / 6_usize.pow(digit) % 6].into(),
        };
        Solution::overtaking(shop, starts.iter().zip(0..).map(section).collect()).unwrap()
    };
    (0..6_usize.pow(starts.len() as u32)).map(plan).collect()
}

#[test]
fn every_enumerated_timetable_passes_the_checker_and_beats_no_bound() {
    for shop in shops(Lines::new(3, 3)).chain(shops(Lines::new(3, 3).longest(1, 2))) {
        let mut bounds = shop.lower_bounds();
        bounds.flowtime =
            pfsp_core::Bounds::new(&shop).flowtime_after(&pfsp_core::Prefix::new(&shop), 0..3);
        for solution in enumerate(&shop) {
            checked(&shop, &solution);
            let holds = |&objective: &Objective| {
                bounds.get(objective) <= solution.objectives().get(objective)
            };
            assert!(Objective::ALL.iter().all(holds), "{bounds:?} {solution:?} {shop:?}");
            assert!(solution.makespan() <= shop.makespan_ceiling());
        }
    }
}

#[test]
fn the_search_finds_the_ends_that_enumeration_does() {
    for shop in shops(Lines::new(3, 3)).step_by(17) {
        let exact: Front = enumerate(&shop).into_iter().map(|plan| (plan.point(), plan)).collect();
        let ends = |front: &Front| [front.points()[0][0], front.points()[front.len() - 1][1]];
        assert_eq!(ends(solver(20).solve(&shop).unwrap().front()), ends(&exact), "{shop:?}");
    }
}

#[test]
fn a_search_keeps_every_rule_and_is_never_worse_than_single_orders() {
    let mut gains = 0;
    for shop in shops(Lines::new(12, 4)).step_by(7) {
        let single = solver(4).solve(&shop.clone().with_overtaking(false).unwrap()).unwrap();
        let front = solver(4).solve(&shop).unwrap().into_front();
        assert_eq!(coverage(front.points(), single.front().points()), 1.0, "{shop:?}");
        gains += usize::from(front.points() != single.front().points());
        for solution in front.items() {
            let schedule = checked(&shop, solution);
            let beginnings = schedule.by_job().map(|route| route[0].start);
            assert!(solution.sections().is_empty() || beginnings.is_sorted());
        }
    }
    assert!(gains > 20, "{gains}");
}

/// The first job's paint dries for long.
fn drying() -> Instance {
    let shop = Instance::from_rows(&[[10, 10], [10, 10], [10, 10]]).unwrap();
    shop.with_lags(array![[100, 0], [0, 0], [0, 0]]).unwrap().with_overtaking(true).unwrap()
}

#[test]
fn jobs_that_are_first_begin_first_and_may_be_passed_later() {
    let front = solver(5).first([0, 2]).solve(&drying()).unwrap().into_front();
    assert_eq!(front.points(), [[120, 190]]);
    assert_eq!(front.items()[0].order()[..], [0, 2, 1]);
    for shop in shops(Lines::new(8, 4)).step_by(19) {
        for solution in solver(3).first([5, 2]).solve(&shop).unwrap().front().items() {
            let schedule = checked(&shop, solution);
            assert!(solution.order().starts_with(&[5, 2]));
            for beginning in schedule.by_job().take(2).map(|route| route[0]) {
                let mut ahead = schedule.on_machine(beginning.machine);
                ahead.retain(|own| {
                    own.station == beginning.station && own.sequence < beginning.sequence
                });
                assert!(ahead.iter().all(|own| own.position < beginning.position), "{shop:?}");
            }
        }
    }
}

#[test]
fn the_jobs_behind_a_past_overtake_each_other() {
    for shop in shops(Lines::new(9, 3)).step_by(13) {
        let listed = Schedule::new(&shop, &Order::identity(9)).unwrap();
        let operations = listed.by_job().take(3).flatten().copied().collect();
        let stations = (0..3).map(|machine| shop.stations(machine)).sum();
        let shop = shop
            .with_past(Record {
                last_families: vec![None; stations],
                operations,
                ..Record::default()
            })
            .unwrap();
        for solution in solver(3).first([7]).solve(&shop).unwrap().front().items() {
            checked(&shop, solution);
            assert!(solution.order().starts_with(&[0, 1, 2, 7]));
        }
    }
}

#[test]
fn tabu_and_proofs_say_that_they_keep_to_single_orders() {
    let proof = Solver::new().prove().solve(&drying()).unwrap();
    assert_eq!(proof.stopped_by(), StopReason::ProvedAmongOrders);
    assert!(!proof.is_first_end_proved());
    for outcome in [proof, solver(9).algorithm(Algorithm::Tabu).solve(&drying()).unwrap()] {
        assert_eq!(outcome.unused_settings(), ["overtaking"]);
        assert_eq!(outcome.front().points(), [[140, 190]]);
    }
}

#[test]
fn one_objective_alone_ends_at_a_bound_that_holds_for_every_timetable() {
    let shop = drying().with_objectives(ObjectivePair::alone(Objective::Makespan)).unwrap();
    let outcome = solver(50).solve(&shop).unwrap();
    assert_eq!(
        (outcome.stopped_by(), outcome.front().points()),
        (StopReason::Proved, &[[120; 2]][..])
    );
}

#[test]
fn a_seed_gives_one_front_on_any_backend() {
    let shop = taillard::generate(20, 4, 1).unwrap().with_stations([2, 1, 3, 2]).unwrap();
    let (shop, solver) = (shop.with_overtaking(true).unwrap(), solver(60).threads(2));
    let front = solver.solve(&shop).unwrap().into_front();
    assert!(front.items().iter().any(|solution| !solution.sections().is_empty()));
    assert_eq!(solver.backend(Scalar).solve(&shop).unwrap().front(), &front);
}

#[test]
fn jobs_keep_their_order_on_the_way_to_a_limited_buffer_or_wait() {
    let shop = Instance::from_rows(&[[1; 5]; 3])
        .unwrap()
        .with_buffers([None, None, None, Some(1), None])
        .unwrap();
    assert_eq!(shop.section_starts(), [0, 1, 2, 4]);
    let mut skips = pfsp_core::ndarray::Array2::from_elem((3, 5), false);
    skips[(1, 2)] = true;
    let shop =
        shop.with_skips(skips).unwrap().with_max_waits([None, None, None, None, Some(9)]).unwrap();
    assert_eq!(shop.section_starts(), [0, 1]);
    let sections = [0, 2].map(|machine| Section { machine, jobs: vec![machine, 1, 2 - machine] });
    assert_eq!(Solution::overtaking(&shop, sections.into()), Err(Error::Section { machine: 2 }));
}

#[test]
fn a_search_among_single_orders_keeps_the_plans_of_its_warm_start() {
    let earlier = solver(5).solve(&drying()).unwrap().into_front();
    let plans = || earlier.items().iter().map(|solution| solution.sections().to_vec());
    for solver in [solver(9).algorithm(Algorithm::Tabu), Solver::new().prove()] {
        let outcome = solver.warm_start_overtaking(plans()).solve(&drying()).unwrap();
        assert_eq!(outcome.front().points(), [[120, 190]]);
    }
}

#[test]
fn iterations_that_the_time_does_not_allow_leave_time_for_overtaking() {
    let shop = taillard::generate(30, 2, 1).unwrap().with_overtaking(true).unwrap();
    let lags =
        pfsp_core::ndarray::Array2::from_shape_fn((30, 2), |(job, _)| 900 * (job as u32 % 2));
    let solver = solver(u64::MAX / 2).time_limit(std::time::Duration::from_secs(2));
    let front = solver.solve(&shop.with_lags(lags).unwrap()).unwrap().into_front();
    assert!(front.items().iter().any(|solution| !solution.sections().is_empty()));
}

#[test]
fn a_shop_with_jobs_in_progress_counts_the_changeovers_from_those() {
    for shop in shops(Lines::new(6, 3)).filter(|shop| !shop.setups().is_empty()) {
        let rest = shop.after(&[0, 1], &[2, 3, 4, 5]).unwrap();
        let order = pfsp_core::Order::identity(4);
        let schedule = Schedule::new(&rest, &order).unwrap();
        assert_eq!(schedule.objectives(&rest), rest.evaluate(&order).unwrap(), "{shop:?}");
    }
}
