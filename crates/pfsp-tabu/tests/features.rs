//! The search on shops with set-ups and dates.

use pfsp_backend::conformance::Lines;
use pfsp_backend::{BackendError, Scalar, Simd, Weights};
use pfsp_core::{Instance, ObjectivePair, taillard};
use pfsp_tabu::{SearchError, Stop, TabuSearch};

#[test]
fn the_front_is_the_same_for_every_combination_backend_and_thread_count() {
    for (instance, index) in Lines::new(18, 3).each(5).map(Result::unwrap).zip(0..) {
        let search = TabuSearch::new(Stop::new().iterations(8)).starts(2).seed(9);
        let expected = search.clone().threads(1).run(&instance, &Scalar).unwrap();
        assert!(expected.failure().is_none());
        for (point, solution) in expected.front().iter() {
            assert_eq!(
                point,
                instance.objective_pair().point(instance.evaluate(solution.order()).unwrap())
            );
        }
        for (simd, level) in Simd::each_level().iter().zip(0..) {
            let threads = [1, 2, 4][(index + level) % 3];
            let found = search.clone().threads(threads).run(&instance, simd).unwrap();
            assert_eq!(
                found.front(),
                expected.front(),
                "{}, {threads} threads, {simd:?}",
                instance.name()
            );
        }
    }
}

/// The values are those of release 0.1.0.
#[test]
fn the_plain_shops_path_for_a_seed_has_not_changed() {
    let search = TabuSearch::new(Stop::new().iterations(30)).seed(7);
    let outcome = search.run(&taillard::instance("ta031").unwrap(), &Simd::new()).unwrap();
    assert_eq!(
        outcome.front().points(),
        [
            [2724, 71991],
            [2725, 71815],
            [2743, 67218],
            [2744, 67111],
            [2746, 66821],
            [2752, 66373],
            [2755, 66078],
            [2765, 66010],
            [2770, 65872],
            [2774, 65857],
            [2790, 65824],
            [2794, 65800],
            [2802, 65781],
            [2807, 65771]
        ]
    );
}

#[test]
fn weights_for_another_pair_are_refused_before_the_search() {
    let instance = Instance::from_rows(&[[1], [2]]).unwrap().with_due_dates([1, 1]).unwrap();
    let instance = instance.with_objectives(ObjectivePair::FLOWTIME_TARDINESS).unwrap();
    let refused = TabuSearch::new(Stop::new()).weights([Weights::MAKESPAN]).run(&instance, &Scalar);
    assert!(matches!(refused, Err(SearchError::Backend(BackendError::Objectives { .. }))));
}
