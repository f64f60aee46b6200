//! Any two objectives, and each alone: the CPU backends against brute force, and a backend that knows
//! only the basic pairs.

use pfsp_backend::conformance::{Lines, check_instance};
use pfsp_backend::{Backend, BackendError, Evaluator, Scalar, Simd, Supported, open};
use pfsp_core::{Feature, Instance, ObjectivePair, taillard};

fn check_each(lines: Lines, step: usize) {
    for (shop, seed) in lines.each_objective(7).map(Result::unwrap).zip(0..).step_by(step) {
        check_instance(&Scalar, &shop, seed).unwrap();
        for simd in Simd::each_level() {
            check_instance(&simd, &shop, seed)
                .unwrap_or_else(|failure| panic!("{simd:?}: {failure}"));
        }
    }
}

#[test]
fn every_pair_and_each_objective_alone_equal_brute_force() {
    check_each(Lines::new(14, 3), 1);
    check_each(Lines::new(2, 2), 3);
    check_each(Lines::new(37, 2), 7);
}

#[test]
fn so_they_do_with_ties_and_where_an_insertion_saves_time() {
    check_each(Lines::new(12, 3).longest(2, 2).heaviest(2), 1);
    check_each(Lines::new(13, 2).longest(1, 900), 1);
}

#[test]
fn so_they_do_around_the_limits_of_each_lane_width() {
    for longest in [1 << 11, 1 << 12, 1 << 13, 1 << 28, u32::MAX] {
        check_each(Lines::new(9, 2).longest(longest, longest / 2).heaviest(7_000), 3);
    }
    // A job's set-ups on all machines together outgrow the lanes, though no time does.
    check_each(Lines::new(3, 40).longest(1, 4_000), 3);
}

#[test]
fn a_job_that_is_long_overdue_widens_the_lanes() {
    let plain = taillard::generate(12, 3, 1).unwrap();
    for overdue in [64_000, 64_800, 65_535, 1 << 32] {
        let dates = (0..12).map(|job| if job == 5 { -overdue } else { 60 * job });
        let shop = plain.clone().with_due_dates(dates).unwrap();
        let shop = shop.with_objectives("max-tardiness,late-jobs".parse().unwrap()).unwrap();
        for shop in [shop.clone(), shop.with_buffers([1, 1, 1]).unwrap()] {
            Simd::each_level().iter().for_each(|simd| check_instance(simd, &shop, 0).unwrap());
        }
    }
}

/// It lists all that there was to know before there were more than the basic pairs.
struct Earlier;

impl Backend for Earlier {
    fn name(&self) -> &str {
        "earlier"
    }

    fn supports(&self, feature: Feature) -> bool {
        Feature::SETUPS_AND_DATES.contains(&feature) || Feature::RULES.contains(&feature)
    }

    fn evaluator<'a>(&self, shop: Supported<'a>) -> Result<Box<dyn Evaluator + 'a>, BackendError> {
        Scalar.evaluator(shop)
    }
}

#[test]
fn a_backend_that_knows_the_basic_pairs_refuses_all_others() {
    let shops: Vec<Instance> = Lines::new(3, 2).each_objective(1).map(Result::unwrap).collect();
    assert_eq!(shops.len(), 5 * (56 + 8));
    for shop in shops {
        let is_refused = matches!(open(&Earlier, &shop), Err(BackendError::Unsupported { .. }));
        assert_eq!(is_refused, !ObjectivePair::BASIC.contains(&shop.objective_pair()));
    }
}
