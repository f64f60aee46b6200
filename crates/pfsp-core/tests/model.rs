//! The model against published values and brute force.

use pfsp_core::taillard::{self, Benchmark};
use pfsp_core::{Error, Instance, MAX_JOBS, Move, Objectives, Order, Schedule, TimeUnit};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

/// The orders come with the best-known values: see `Benchmark::best_known` for their sources.
#[test]
fn published_orders_have_their_published_values() {
    let cases = [
        ("ta001", "3 17 9 15 14 8 19 13 16 6 7 1 2 4 5 18 20 12 11 10", 1339, 14033),
        ("ta001", "3 17 8 9 6 16 15 14 5 18 2 7 11 13 4 19 1 10 20 12", 1278, 14765),
        ("ta003", "3 4 16 11 1 20 19 14 18 13 12 5 10 7 17 9 6 8 15 2", 1081, 14076),
        ("ta008", "12 6 17 14 1 2 3 9 11 10 5 20 4 15 16 18 19 7 13 8", 1329, 13948),
    ];
    for (name, jobs, makespan, flowtime) in cases {
        let jobs = jobs.split(' ').map(|job| job.parse::<usize>().unwrap() - 1).collect();
        let found = taillard::instance(name).unwrap().evaluate(&Order::new(jobs).unwrap());
        assert_eq!(found, Ok(Objectives::new(makespan, flowtime)));
    }
}

#[test]
fn lower_bounds_lie_below_every_best_known_value() {
    assert_eq!(Benchmark::all().count(), 120);
    for benchmark in Benchmark::all() {
        let (bounds, best) = (benchmark.instance().lower_bounds(), benchmark.best_known());
        assert!(bounds.makespan <= best.makespan && bounds.flowtime <= best.flowtime);
    }
    assert_eq!(taillard::instance("ta001").unwrap().lower_bounds().makespan, 1232);
}

#[test]
fn benchmarks_are_found_by_name_and_by_times() {
    let benchmark = Benchmark::named("TA41").unwrap();
    assert_eq!(benchmark.name(), "ta041");
    assert_eq!(Benchmark::matching(&benchmark.instance().with_name("x")), Some(benchmark));
    assert_eq!(Benchmark::matching(&taillard::generate(50, 10, 1).unwrap()), None);
    for name in ["ta000", "ta121", "ta", "ta+1", "car1"] {
        assert!(Benchmark::named(name).is_err(), "{name}");
    }
}

#[test]
fn bad_input_is_named() {
    assert_eq!(Instance::from_rows::<[u32; 1]>(&[]), Err(Error::JobCount { jobs: 0 }));
    assert_eq!(Instance::from_rows(&[[0; 1001]]), Err(Error::MachineCount { machines: 1001 }));
    let ragged = Instance::from_rows(&[vec![1, 2], vec![3]]);
    assert_eq!(ragged, Err(Error::RaggedRow { row: 1, expected: 2, found: 1 }));
    assert_eq!(Order::new(vec![0, 0]), Err(Error::RepeatedJob { job: 0 }));
    assert_eq!(Order::new(vec![0, 2]), Err(Error::UnknownJob { job: 2, jobs: 2 }));
    assert!(Order::identity(2).apply(Move::new(0, 2)).is_err());
    assert_eq!(taillard::generate(2, 2, 0), Err(Error::Seed { seed: 0 }));
    let instance = Instance::from_rows(&[[1], [2]]).unwrap();
    assert!(instance.evaluate(&Order::identity(1)).is_err());
    assert!(instance.with_job_names(["only one"]).is_err());
}

#[test]
fn a_moved_job_lands_on_its_target() {
    let mut order = Order::identity(5);
    order.apply(Move::new(1, 3)).unwrap();
    assert_eq!(*order, [0, 2, 3, 1, 4]);
    order.apply(Move::new(4, 0)).unwrap();
    assert_eq!(*order, [4, 0, 2, 3, 1]);
}

#[test]
fn the_largest_instance_does_not_wrap() {
    let instance = Instance::from_rows(&vec![[u32::MAX; 1000]; MAX_JOBS]).unwrap();
    let time = u64::from(u32::MAX);
    let expected = Objectives::new(5999 * time, (1000..6000).sum::<u64>() * time);
    assert_eq!(instance.evaluate(&Order::identity(MAX_JOBS)), Ok(expected));
}

#[test]
fn units_print_exactly() {
    let hundredths = TimeUnit::decimal(2).unwrap();
    assert_eq!([875, 1000, 50, 5].map(|t| hundredths.format(t)), ["8.75", "10", "0.5", "0.05"]);
    assert_eq!(TimeUnit::MINUTES.format(1505), "25:05");
    assert_eq!(TimeUnit::SECONDS.format(3661), "1:01:01");
    assert!(TimeUnit::decimal(10).is_err());
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn schedules_are_feasible_and_within_the_bounds(
        rows in prop::collection::vec([0..9_u32, 0..9, 0..9], 1..6),
    ) {
        let instance = Instance::from_rows(&rows).unwrap();
        let order = Order::identity(rows.len());
        let schedule = Schedule::new(&instance, &order).unwrap();
        let operations = schedule.operations();
        for (index, operation) in operations.iter().enumerate() {
            let job_ready = if operation.machine > 0 { operations[index - 1].end } else { 0 };
            let machine_ready = if operation.position > 0 { operations[index - 3].end } else { 0 };
            prop_assert_eq!(operation.start, job_ready.max(machine_ready));
        }
        let flowtime = operations.iter().filter(|op| op.machine == 2).map(|op| op.end).sum();
        prop_assert_eq!(instance.evaluate(&order), Ok(Objectives::new(schedule.makespan(), flowtime)));
        let bounds = instance.lower_bounds();
        prop_assert!(bounds.flowtime <= flowtime);
        prop_assert!((bounds.makespan..=instance.makespan_ceiling()).contains(&schedule.makespan()));
    }
}
