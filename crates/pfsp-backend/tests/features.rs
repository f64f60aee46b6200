//! Set-ups, dates and the other objectives: the CPU backends against brute force, and a backend
//! that knows none of them.

use std::ops::Range;

use pfsp_backend::conformance::{Failure, Lines, check, check_instance};
use pfsp_backend::{
    Backend, BackendError, Evaluator, Query, Scalar, Scan, Simd, Supported, Table, Weights, open,
};
use pfsp_core::ndarray::Array3;
use pfsp_core::{Feature, Instance, Move, ObjectivePair, Order, Setups, taillard};
use pfsp_pareto::Archive;

fn check_each(lines: Lines, step: usize) {
    for (instance, seed) in lines.each(7).zip(0..).step_by(step) {
        let instance = instance.unwrap();
        check_instance(&Scalar, &instance, seed).unwrap();
        for simd in Simd::each_level() {
            check_instance(&simd, &instance, seed)
                .unwrap_or_else(|failure| panic!("{simd:?}: {failure}"));
        }
    }
}

#[test]
fn every_combination_and_pair_equals_brute_force() {
    check_each(Lines::new(14, 4), 1);
}

#[test]
fn so_it_does_where_set_ups_dwarf_the_times() {
    check_each(Lines::new(13, 3).longest(1, 900), 1);
}

#[test]
fn so_it_does_over_several_vectors_and_look_aheads() {
    check_each(Lines::new(37, 5), 11);
    check_each(Lines::new(72, 2).longest(9, 200), 53);
}

#[test]
fn so_it_does_around_the_limits_of_each_lane_width() {
    for longest in [1 << 11, 1 << 12, 1 << 13, 1 << 27, 1 << 28, 1 << 29, u32::MAX] {
        check_each(Lines::new(10, 2).longest(longest, longest), 7);
        check_each(Lines::new(10, 2).longest(3, longest).heaviest(7_000), 7);
    }
}

/// Bounds are tightest, and the sieve drops most, near good orders.
#[test]
fn simd_equals_scalar_all_the_way_down_to_a_local_optimum() {
    for instance in Lines::new(34, 3).each(3).step_by(7) {
        let instance = instance.unwrap();
        let mut scalar = open(&Scalar, &instance).unwrap();
        let mut levels: Vec<_> =
            Simd::each_level().iter().map(|simd| open(simd, &instance).unwrap()).collect();
        let (mut order, mut front) = (Order::identity(34), Archive::new());
        for step in 0..24 {
            let weights =
                Weights::of(instance.objective_pair(), [[0, 1], [9, 1], [1, 0]][step / 8]);
            let query = Query::new(weights.unwrap()).with_front(&front);
            let answer = |evaluator: &mut Box<dyn Evaluator + '_>| {
                let mut scan = Scan::new();
                evaluator.scan(&order, 0..34, &query, &mut scan).unwrap();
                (scan.best(), scan.entrants().clone())
            };
            let (best, entrants) = answer(&mut scalar);
            for simd in &mut levels {
                assert_eq!(answer(simd), (best, entrants.clone()), "{}", instance.name());
            }
            front.merge(&entrants);
            order.apply(best.unwrap().0).unwrap();
        }
    }
}

/// Files often mark a job after itself with a huge time, which no order has.
#[test]
fn a_placeholder_on_the_diagonal_does_no_harm() {
    let time = |(machine, before, after): (usize, usize, usize)| match before == after {
        true => u32::MAX,
        false => ((machine + 3 * before + 7 * after) % 50) as u32,
    };
    let setups = Setups::new().changeovers(Array3::from_shape_fn((3, 20, 20), time));
    let instance = taillard::generate(20, 3, 1).unwrap().with_setups(setups).unwrap();
    assert!(instance.makespan_ceiling() < 4_000);
    for simd in Simd::each_level() {
        check_instance(&simd, &instance, 0).unwrap();
    }
}

/// Evaluates the times alone, as a backend of the first release does, and claims these features.
struct TimesOnly(&'static [Feature]);
struct TimesOnlyEvaluator<'a>(&'a Instance, Instance);

impl Backend for TimesOnly {
    fn name(&self) -> &str {
        "times-only"
    }

    fn evaluator<'a>(
        &self,
        instance: Supported<'a>,
    ) -> Result<Box<dyn Evaluator + 'a>, BackendError> {
        Ok(Box::new(TimesOnlyEvaluator(
            instance.get(),
            Instance::new(instance.get().times().to_owned())?,
        )))
    }

    fn supports(&self, feature: Feature) -> bool {
        self.0.contains(&feature)
    }
}

impl Evaluator for TimesOnlyEvaluator<'_> {
    fn table(
        &mut self,
        jobs: &[usize],
        sources: Range<usize>,
        table: &mut Table,
    ) -> Result<(), BackendError> {
        table.reset(self.0, jobs, sources.clone())?;
        for step in sources.flat_map(|from| (0..jobs.len()).map(move |to| Move::new(from, to))) {
            let mut neighbour = jobs.to_vec();
            step.apply_to(&mut neighbour)?;
            table.set(step, self.1.evaluate_partial(&neighbour)?);
        }
        Ok(())
    }
}

#[test]
fn an_unaware_backend_is_right_or_refuses() {
    check(&TimesOnly(&[])).unwrap();
    for instance in Lines::new(6, 2).each(0).map(Result::unwrap) {
        let checked = check_instance(&TimesOnly(&[]), &instance, 0);
        // Due dates that no objective looks at were skipped by the first release's readers.
        if instance.has_plain_timing() && instance.objective_pair() == ObjectivePair::default() {
            checked.unwrap();
        } else {
            assert!(matches!(checked, Err(Failure::Backend(BackendError::Unsupported { .. }))));
        }
    }
}

#[test]
fn the_suite_catches_each_false_claim() {
    use Feature::{DueDates, MachineReadyTimes, ReleaseDates, SetupTimes};
    for claim in [&[SetupTimes], &[ReleaseDates], &[MachineReadyTimes], &[DueDates]] {
        assert!(matches!(check(&TimesOnly(claim)), Err(Failure::Wrong(_))), "{claim:?}");
    }
}

#[test]
fn weights_for_another_pair_are_refused() {
    let instance = Instance::from_rows(&[[1], [2]]).unwrap().with_due_dates([1, 1]).unwrap();
    let instance = instance.with_objectives(ObjectivePair::MAKESPAN_TARDINESS).unwrap();
    for backend in [&Scalar as &dyn Backend, &Simd::new()] {
        let query = Query::new(Weights::FLOWTIME);
        let answer =
            open(backend, &instance).unwrap().scan(&[0, 1], 0..2, &query, &mut Scan::new());
        assert!(matches!(answer, Err(BackendError::Objectives { .. })));
    }
}
