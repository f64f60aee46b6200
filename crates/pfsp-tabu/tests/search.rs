//! The search as its callers see it.

use std::ops::Range;
use std::time::Duration;

use pfsp_backend::{Backend, BackendError, Evaluator, Scalar, Simd, Supported, Table};
use pfsp_core::{Instance, Order, taillard};
use pfsp_tabu::{Cancel, Progress, SearchError, Stop, StopReason, TabuSearch};

fn iterations(count: u64) -> TabuSearch {
    TabuSearch::new(Stop::new().iterations(count))
}

#[test]
fn the_front_is_the_same_for_every_backend_and_thread_count() {
    let tied = Instance::from_rows(&(0..35).map(|job| [job % 3, job % 2, 1]).collect::<Vec<_>>());
    for instance in [taillard::generate(37, 6, 5).unwrap(), tied.unwrap()] {
        let search = iterations(40).starts(3).seed(9);
        let expected = search.clone().threads(1).run(&instance, &Scalar).unwrap();
        assert_eq!((expected.stopped_by(), expected.iterations()), (StopReason::Iterations, 40));
        for threads in [1, 2, 4, 9] {
            for simd in Simd::each_level() {
                let found = search.clone().threads(threads).run(&instance, &simd).unwrap();
                assert_eq!(found.front(), expected.front(), "{threads} threads, {simd:?}");
            }
        }
    }
}

#[test]
fn both_optima_of_ta001_are_reached() {
    let outcome =
        iterations(3000).run(&taillard::instance("ta001").unwrap(), &Simd::new()).unwrap();
    let points = outcome.front().points();
    assert_eq!((points[0][0], points[points.len() - 1][1]), (1278, 14033));
}

#[test]
fn a_search_with_no_time_or_no_moves_still_has_a_front() {
    let instance = taillard::instance("ta051").unwrap();
    let outcome =
        TabuSearch::new(Stop::new().time_limit(Duration::ZERO)).run(&instance, &Scalar).unwrap();
    assert_eq!(outcome.stopped_by(), StopReason::TimeLimit);
    assert!(!outcome.front().is_empty());
    let one_job = Instance::from_rows(&[[3, 4]]).unwrap();
    assert_eq!(iterations(5).run(&one_job, &Simd::new()).unwrap().front().points(), [[7, 7]]);
}

#[test]
fn an_observer_sees_the_front_and_can_cancel() {
    let cancel = Cancel::new();
    let search = TabuSearch::new(Stop::new().iterations(u64::MAX).cancel(cancel.clone()));
    let mut seen = Vec::new();
    let mut observer = |progress: &Progress<'_>| {
        seen = progress.front.points().to_vec();
        cancel.trigger();
    };
    let instance = taillard::instance("ta011").unwrap();
    let outcome = search.run_observed(&instance, &Simd::new(), &mut observer).unwrap();
    assert_eq!(outcome.stopped_by(), StopReason::Cancelled);
    assert!(!seen.is_empty() && seen.iter().all(|&point| outcome.front().covers(point)));
}

#[test]
fn bad_settings_are_refused() {
    let instance = taillard::instance("ta001").unwrap();
    for search in [iterations(1).starts(0), iterations(1).threads(0), iterations(1).weights([])] {
        assert!(matches!(search.run(&instance, &Scalar), Err(SearchError::Count { .. })));
    }
    let foreign = iterations(1).warm_start([Order::identity(3)]).run(&instance, &Scalar);
    assert!(matches!(foreign, Err(SearchError::WarmStart(_))));
}

/// Fails after a number of tables.
struct Failing<E>(u32, E);

impl Backend for Failing<()> {
    fn name(&self) -> &str {
        "failing"
    }

    fn evaluator<'a>(
        &self,
        instance: Supported<'a>,
    ) -> Result<Box<dyn Evaluator + 'a>, BackendError> {
        Ok(Box::new(Failing(self.0, Scalar.evaluator(instance)?)))
    }
}

impl Evaluator for Failing<Box<dyn Evaluator + '_>> {
    fn table(
        &mut self,
        jobs: &[usize],
        sources: Range<usize>,
        table: &mut Table,
    ) -> Result<(), BackendError> {
        self.0 = self.0.checked_sub(1).ok_or_else(|| BackendError::device("unplugged"))?;
        self.1.table(jobs, sources, table)
    }
}

#[test]
fn a_failure_in_mid_run_keeps_the_front() {
    let instance = taillard::instance("ta001").unwrap();
    // NEH takes 20 tables.
    let outcome = iterations(99).starts(1).threads(1).run(&instance, &Failing(30, ())).unwrap();
    assert_eq!(outcome.stopped_by(), StopReason::BackendFailed);
    assert_eq!(outcome.failure().unwrap().to_string(), "unplugged");
    assert_eq!(outcome.front(), iterations(10).starts(1).run(&instance, &Scalar).unwrap().front());
}
