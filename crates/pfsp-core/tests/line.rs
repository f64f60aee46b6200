//! Set-ups, dates and weights against values worked out by hand, and against brute force.

use pfsp_core::ndarray::{Array2, Array3, array};
use pfsp_core::taillard::{self, Benchmark};
use pfsp_core::{
    Error, Instance, MAX_DATE, MAX_JOBS, MAX_WEIGHT, Objective, ObjectivePair, Order, Schedule,
    Setups, Solution,
};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

fn shop() -> Instance {
    Instance::from_rows(&[[4, 3], [2, 5], [6, 1]]).unwrap()
}

#[test]
fn every_feature_at_once_has_the_values_of_the_definition() {
    let setups = Setups::new()
        .families([0, 1, 0])
        .changeovers(array![[[0, 7], [2, 0]], [[0, 1], [8, 0]]])
        .initial(array![[1, 2], [3, 0]])
        .by_job(array![[1, 0], [0, 0], [0, 2]]);
    let instance = shop()
        .with_setups(setups)
        .and_then(|shop| shop.with_release_dates([0, 15, 3]))
        .and_then(|shop| shop.with_machine_ready([1, 12]))
        .and_then(|shop| shop.with_due_dates([Some(-2), None, Some(30)]))
        .and_then(|shop| shop.with_weights([2, 9, 3]))
        .and_then(|shop| shop.with_objectives(ObjectivePair::FLOWTIME_WEIGHTED_TARDINESS))
        .unwrap();
    let schedule = Schedule::new(&instance, &Order::identity(3)).unwrap();
    let spans: Vec<_> =
        schedule.operations().iter().map(|one| (one.setup, one.start, one.end)).collect();
    // The second job's set-up is made before its release, and the last one's before it arrives.
    assert_eq!(
        spans,
        [(2, 3, 7), (3, 15, 18), (7, 15, 17), (1, 19, 24), (2, 19, 25), (10, 34, 35)]
    );
    let solution = Solution::new(&instance, Order::identity(3)).unwrap();
    let values: Vec<u64> =
        instance.objectives().map(|one| solution.objectives().get(one)).collect();
    assert_eq!(values, [35, 18 + 9 + 32, 20 + 5, 40 + 15]);
    assert_eq!(solution.point(), [59, 55]);
}

#[test]
fn lists_that_say_nothing_leave_the_shop_plain() {
    let instance = shop()
        .with_setups(Setups::new().changeovers(Array3::zeros((2, 3, 3))))
        .and_then(|shop| shop.with_release_dates([0; 3]))
        .and_then(|shop| shop.with_due_dates([None; 3]));
    assert_eq!(instance, Ok(shop()));
}

#[test]
fn taillards_times_with_set_ups_are_not_his_instance() {
    let plain = taillard::instance("ta001").unwrap();
    assert!(Benchmark::matching(&plain.clone().with_due_dates([9; 20]).unwrap()).is_some());
    let setups = Setups::new().by_job(Array2::ones((20, 5)));
    assert_eq!(Benchmark::matching(&plain.with_setups(setups).unwrap()), None);
}

#[test]
fn bad_input_is_named() {
    let families =
        |families: [usize; 3]| Setups::new().families(families).initial(Array2::ones((2, 2)));
    let cases = [
        (shop().with_release_dates([1, 2]), "2 release dates were given, but 3 are needed"),
        (shop().with_machine_ready([0, MAX_DATE + 1]), "entry 1 of the machine ready times"),
        (shop().with_due_dates([0, 0, i64::MIN]), "entry 2 of the due dates"),
        (shop().with_weights([1, MAX_WEIGHT + 1, 1]), "job 1, counted from 0, has the weight"),
        (shop().with_setups(families([0, 2, 1])), "job 1 is of family 2, but there are 2"),
        (shop().with_setups(Setups::new().families([0, 0, usize::MAX])), "job 2 is of family"),
        (shop().with_setups(families([0, 0, 1]).family_names(["a"])), "1 family names were given"),
        (
            shop().with_setups(Setups::new().changeovers(Array3::ones((2, 3, 2)))),
            "[2, 3, 2], but need [2, 3, 3]",
        ),
        (shop().with_objectives(ObjectivePair::MAKESPAN_TARDINESS), "tardiness needs due dates"),
    ];
    for (instance, message) in cases {
        let error = instance.unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
    assert_eq!(Setups::check_size(915, 20), Ok(()));
    assert!(matches!(Setups::check_size(916, 20), Err(Error::SetupCount { .. })));
    assert!(Setups::check_size(usize::MAX, 2).is_err());
}

#[test]
fn only_the_five_pairs_are_pairs() {
    let all = || Objective::ALL.iter();
    let names = all().flat_map(|first| all().map(move |second| format!("{first},{second}")));
    let pairs: Vec<ObjectivePair> = names.filter_map(|names| names.parse().ok()).collect();
    assert_eq!(pairs, ObjectivePair::ALL);
    assert_eq!(
        "Makespan, weighted_tardiness".parse(),
        Ok(ObjectivePair::MAKESPAN_WEIGHTED_TARDINESS)
    );
    assert!(matches!(
        "makespan,cost".parse::<ObjectivePair>(),
        Err(Error::UnknownObjective { .. })
    ));
}

#[test]
fn the_largest_values_do_not_wrap_or_are_refused() {
    let time = u64::from(u32::MAX);
    let instance = Instance::from_rows(&vec![[u32::MAX]; MAX_JOBS])
        .and_then(|shop| {
            shop.with_setups(Setups::new().by_job(Array2::from_elem((MAX_JOBS, 1), u32::MAX)))
        })
        .and_then(|shop| shop.with_machine_ready([MAX_DATE]))
        .and_then(|shop| shop.with_due_dates([-(MAX_DATE as i64); MAX_JOBS]))
        .unwrap();
    let tardiness: u64 = (1..=5000).map(|place| 2 * MAX_DATE + 2 * place * time).sum();
    let values =
        instance.clone().with_weights([11; MAX_JOBS]).unwrap().evaluate(&Order::identity(MAX_JOBS));
    assert_eq!(values.map(|values| values.weighted_tardiness), Ok(11 * tardiness));
    assert!(matches!(
        instance.with_weights([12; MAX_JOBS]),
        Err(Error::WeightedTardinessRange { .. })
    ));
}

/// Four jobs on two machines; each bit of `features` adds one.
fn line(numbers: &[u32], features: u8) -> Instance {
    let mut numbers = numbers.iter().copied();
    let mut next = |scale: u32| numbers.next().unwrap() * scale;
    let mut has = (0..).map(|bit| u32::from(features >> bit & 1));
    let mut scale = |full: u32| has.next().unwrap() * full;
    let [between, initial, own, release, ready] = [3, 2, 1, 4, 4].map(&mut scale);
    let setups = Setups::new()
        .changeovers(Array3::from_shape_simple_fn((2, 4, 4), || next(between)))
        .initial(Array2::from_shape_simple_fn((2, 4), || next(initial)))
        .by_job(Array2::from_shape_simple_fn((4, 2), || next(own)));
    let setups =
        if scale(1) == 1 { setups.families([0; 4].map(|_| next(1) as usize % 4)) } else { setups };
    Instance::new(Array2::from_shape_simple_fn((4, 2), || next(1)))
        .and_then(|shop| shop.with_setups(setups))
        .and_then(|shop| shop.with_release_dates([0; 4].map(|_| next(release).into())))
        .and_then(|shop| shop.with_machine_ready([0; 2].map(|_| next(ready).into())))
        .and_then(|shop| {
            shop.with_due_dates(
                [0; 4].map(|_| Some(i64::from(next(5)) - 10).filter(|&due| due != 0)),
            )
        })
        .and_then(|shop| shop.with_weights([0; 4].map(|_| next(1))))
        .unwrap()
}

proptest! {
    #![proptest_config(Config { cases: 2000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn every_order_lies_within_the_bounds(numbers in prop::collection::vec(0..9_u32, 80), features in 0..64_u8) {
        let instance = line(&numbers, features);
        let digits = |code: usize| (0..4).map(|place| code >> (2 * place) & 3).collect();
        for order in (0..256).filter_map(|code| Order::new(digits(code)).ok()) {
            let values = instance.evaluate(&order).unwrap();
            prop_assert!(values.makespan <= instance.makespan_ceiling());
            for &objective in Objective::ALL {
                prop_assert!(instance.lower_bounds().get(objective) <= values.get(objective), "{objective}");
            }
        }
    }
}
