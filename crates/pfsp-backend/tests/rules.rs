//! Skips, stations, lags, buffers, longest waits and downtime: the CPU backends against brute force.

use pfsp_backend::conformance::{Lines, check_instance};
use pfsp_backend::{
    Backend, BackendError, Evaluator, Query, Scalar, Scan, Simd, Supported, Weights, open,
};
use pfsp_core::ndarray::array;
use pfsp_core::{Feature, Instance, Order};
use pfsp_pareto::Archive;

fn check(instance: &Instance, seed: u64) {
    check_instance(&Scalar, instance, seed).unwrap();
    for simd in Simd::each_level() {
        check_instance(&simd, instance, seed)
            .unwrap_or_else(|failure| panic!("{simd:?}: {failure}"));
    }
}

fn shops(lines: Lines, seed: u64) -> impl Iterator<Item = Instance> {
    lines.each_with_rules(seed).map(Result::unwrap)
}

/// Those with lags and blocking alone, which the SIMD backend bounds.
fn linear(lines: Lines, seeds: u64) -> impl Iterator<Item = Instance> {
    (0..seeds).flat_map(move |seed| shops(lines, seed)).filter(|shop| shop.line().is_linear())
}

#[test]
fn every_combination_equals_brute_force() {
    for lines in [Lines::new(11, 4), Lines::new(9, 3).longest(2, 2), Lines::new(3, 1)] {
        shops(lines, 1).zip(0..).for_each(|(shop, seed)| check(&shop, seed));
    }
    shops(Lines::new(37, 3), 2).step_by(7).for_each(|shop| check(&shop, 0));
}

#[test]
fn so_it_does_around_the_limits_of_each_lane_width() {
    for longest in [1 << 12, 1 << 13, 1 << 14, 1 << 27, 1 << 29, u32::MAX] {
        let lines = Lines::new(8, 2).longest(longest, longest / 2).heaviest(5_000);
        shops(lines, 3).step_by(4).chain(linear(lines, 1)).for_each(|shop| check(&shop, 0));
    }
}

#[test]
fn bounds_drop_no_move_that_matters() {
    for lines in [Lines::new(19, 5), Lines::new(35, 3).longest(3, 0), Lines::new(9, 1)] {
        linear(lines, 4).zip(0..).for_each(|(shop, seed)| check(&shop, seed));
    }
}

/// The order itself fits into 16 bits with room to spare, but most moves run into the long window.
#[test]
fn a_move_that_outgrows_the_lanes_is_evaluated_again() {
    let shop = Instance::from_rows(&[[1, 5], [3, 3], [5, 1]]).unwrap();
    let shop = shop.with_downtime([vec![], vec![10..100_000]]).unwrap();
    assert_eq!(shop.evaluate(&Order::identity(3)).unwrap().makespan, 10);
    let (query, order) = (Query::new(Weights::MAKESPAN), Order::identity(3));
    for simd in Simd::each_level() {
        let mut scan = Scan::new();
        open(&simd, &shop).unwrap().scan(&order, 0..3, &query, &mut scan).unwrap();
        assert_eq!(scan.best().unwrap().1.makespan, 100_002);
    }
    (0..20).for_each(|seed| check(&shop, seed));
}

#[test]
fn jobs_in_progress_are_taken_into_account() {
    for shop in shops(Lines::new(9, 3), 5) {
        check(&shop.after(&[8, 0, 4], &[1, 2, 3, 5, 6, 7]).unwrap(), 0);
    }
}

/// Bounds are tightest, and the sieve drops most, near good orders.
#[test]
fn simd_equals_scalar_all_the_way_down_to_a_local_optimum() {
    let lines = Lines::new(34, 3);
    for shop in linear(lines, 3).chain(shops(lines, 9).step_by(17)) {
        let mut scalar = open(&Scalar, &shop).unwrap();
        let mut levels: Vec<_> =
            Simd::each_level().iter().map(|it| open(it, &shop).unwrap()).collect();
        let (mut order, mut front) = (Order::identity(34), Archive::new());
        for weights in [[0, 1], [9, 1], [1, 0]].into_iter().flat_map(|weights| [weights; 8]) {
            let query = Query::new(Weights::of(shop.objective_pair(), weights).unwrap());
            let query = if weights == [1, 0] { query } else { query.with_front(&front) };
            let answer = |evaluator: &mut Box<dyn Evaluator + '_>| {
                let mut scan = Scan::new();
                evaluator.scan(&order, 0..34, &query, &mut scan).unwrap();
                (scan.best(), scan.entrants().clone())
            };
            let (best, entrants) = answer(&mut scalar);
            levels.iter_mut().for_each(|simd| assert_eq!(answer(simd), (best, entrants.clone())));
            front.merge(&entrants);
            order.apply(best.unwrap().0).unwrap();
        }
    }
}

/// Says what a backend written before the rules says.
struct BeforeTheRules;

impl Backend for BeforeTheRules {
    fn name(&self) -> &str {
        "earlier"
    }

    fn supports(&self, feature: Feature) -> bool {
        Feature::SETUPS_AND_DATES.contains(&feature)
    }

    fn evaluator<'a>(&self, shop: Supported<'a>) -> Result<Box<dyn Evaluator + 'a>, BackendError> {
        Scalar.evaluator(shop)
    }
}

#[test]
fn a_backend_that_does_not_know_a_rule_refuses_it() {
    let plain = || Instance::from_rows(&[[1, 2], [3, 4]]).unwrap();
    let shops = [
        plain().with_skips(array![[true, false], [false, false]]),
        plain().with_stations([1, 2]),
        plain().with_lags(array![[0, 1], [0, 0]]),
        plain().with_buffers([None, Some(0)]),
        plain().with_max_waits([None, Some(0)]),
        plain().with_downtime([vec![], vec![1..2]]),
    ];
    for (shop, &rule) in shops.into_iter().zip(Feature::RULES) {
        let error = open(&BeforeTheRules, &shop.unwrap()).err().unwrap();
        assert!(matches!(error, BackendError::Unsupported { feature, .. } if feature == rule));
    }
}
