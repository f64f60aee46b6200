//! The CPU backends against brute force, and the suite against faulty backends.

use std::ops::Range;

use pfsp_backend::conformance::{Failure, check, check_instance};
use pfsp_backend::{
    Backend, BackendError, Evaluator, Query, Scalar, Scan, Simd, Supported, Table, Weights, open,
};
use pfsp_core::{Instance, Objectives, Order, taillard};
use pfsp_pareto::Archive;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

#[test]
fn the_cpu_backends_conform() {
    check(&Scalar).unwrap();
    for simd in Simd::each_level() {
        check(&simd).unwrap_or_else(|failure| panic!("{simd:?}: {failure}"));
    }
}

/// Times reach from ties and zeros to a makespan around one of the lane limits.
fn instances() -> impl Strategy<Value = Instance> {
    let sizes = prop_oneof![(1..80_usize, 1..8_usize), (1..20_usize, 1..70_usize)];
    let makespans =
        prop::sample::select(vec![0_u64, 2000, 1 << 15, 1 << 16, 1 << 31, 1 << 32, 1 << 40]);
    (sizes, makespans, 100..200_u64).prop_flat_map(|((jobs, machines), makespan, percent)| {
        let top = (makespan * percent / 100 / (jobs + machines) as u64).clamp(2, u32::MAX.into());
        prop::collection::vec(prop::collection::vec(0..=top as u32, machines), jobs)
            .prop_map(|rows| Instance::from_rows(&rows).unwrap())
    })
}

proptest! {
    #![proptest_config(Config { cases: 120, max_shrink_iters: 50, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn simd_equals_brute_force_at_each_level(instance in instances(), seed: u64) {
        for simd in Simd::each_level() {
            check_instance(&simd, &instance, seed).unwrap();
        }
    }
}

/// Bounds are tightest, and most moves skipped, near good orders and with many jobs.
#[test]
fn simd_equals_scalar_all_the_way_down_to_a_local_optimum() {
    for (jobs, machines, steps) in [(40, 10, 60), (120, 4, 30), (300, 2, 3)] {
        let instance = taillard::generate(jobs, machines, 7).unwrap();
        let mut scalar = open(&Scalar, &instance).unwrap();
        let mut levels: Vec<_> =
            Simd::each_level().iter().map(|simd| open(simd, &instance).unwrap()).collect();
        let (mut order, mut front) = (Order::identity(jobs), Archive::new());
        for step in 0..steps {
            let query = Query::new(Weights::new(step % 3 * 20, 1).unwrap()).with_front(&front);
            let mut expected = Scan::new();
            scalar.scan(&order, 0..jobs, &query, &mut expected).unwrap();
            for simd in &mut levels {
                let mut found = Scan::new();
                simd.scan(&order, 0..jobs, &query, &mut found).unwrap();
                assert_eq!(
                    (found.best(), found.entrants()),
                    (expected.best(), expected.entrants())
                );
                assert!(found.evaluated() < expected.evaluated() / 2, "the bounds skip too little");
            }
            front.merge(expected.entrants());
            order.apply(expected.best().unwrap().0).unwrap();
        }
    }
}

/// Cuts makespans off at 16 bits.
struct Wrapping;
struct WrappingEvaluator<'a>(Box<dyn Evaluator + 'a>);

impl Backend for Wrapping {
    fn name(&self) -> &str {
        "wrapping"
    }

    fn evaluator<'a>(
        &self,
        instance: Supported<'a>,
    ) -> Result<Box<dyn Evaluator + 'a>, BackendError> {
        Ok(Box::new(WrappingEvaluator(Scalar.evaluator(instance)?)))
    }
}

impl Evaluator for WrappingEvaluator<'_> {
    fn table(
        &mut self,
        jobs: &[usize],
        sources: Range<usize>,
        table: &mut Table,
    ) -> Result<(), BackendError> {
        self.0.table(jobs, sources, table)?;
        for (step, right) in table.clone().iter() {
            table.set(step, Objectives::new(right.makespan % (1 << 16), right.flowtime));
        }
        Ok(())
    }
}

#[test]
fn the_suite_catches_a_backend_that_wraps_around() {
    assert!(matches!(check(&Wrapping), Err(Failure::Wrong(what)) if what.contains("the table's")));
}
