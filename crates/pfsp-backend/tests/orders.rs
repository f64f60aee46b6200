//! Populations, exchanges, and a suite that covers every feature.

use std::ops::Range;
use std::sync::Arc;

use pfsp_backend::conformance::{Failure, check_instance, report};
use pfsp_backend::{
    Backend, BackendError, Evaluator, Exchanges, Population, Scalar, Simd, Supported, Table, open,
};
use pfsp_core::ndarray::{Array2, Array3};
use pfsp_core::{Error, Feature, Instance, Setups, taillard};
use pfsp_pareto::Point;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Answer {
    Table,
    Points,
    Ends,
    Exchanges,
}

/// The scalar backend, but 7 off in one kind of answer: on shops with this feature, or on all.
struct Faulty(Option<Feature>, Answer);

struct FaultyEvaluator<'a> {
    right: Box<dyn Evaluator + 'a>,
    instance: &'a Instance,
    wrong: Option<Answer>,
}

impl Backend for Faulty {
    fn name(&self) -> &str {
        "faulty"
    }

    fn supports(&self, _: Feature) -> bool {
        true
    }

    fn evaluator<'a>(&self, shop: Supported<'a>) -> Result<Box<dyn Evaluator + 'a>, BackendError> {
        let instance = shop.get();
        let has = |feature| instance.required_features().any(|own| own == feature);
        let wrong = self.0.is_none_or(has).then_some(self.1);
        Ok(Box::new(FaultyEvaluator { right: Scalar.evaluator(shop)?, instance, wrong }))
    }
}

impl FaultyEvaluator<'_> {
    fn error(&self, answer: Answer) -> u64 {
        7 * u64::from(self.wrong == Some(answer))
    }
}

impl Evaluator for FaultyEvaluator<'_> {
    fn table(
        &mut self,
        jobs: &[usize],
        sources: Range<usize>,
        table: &mut Table,
    ) -> Result<(), BackendError> {
        self.right.table(jobs, sources, table)?;
        let first = self.instance.objective_pair().first();
        for (step, right) in table.clone().iter() {
            table.set(step, right.with(first, right.get(first) + self.error(Answer::Table)));
        }
        Ok(())
    }

    fn points(&mut self, population: &Population<'_>) -> Result<Vec<Point>, BackendError> {
        let points = self.right.points(population)?.into_iter();
        Ok(points.map(|[first, second]| [first, second + self.error(Answer::Points)]).collect())
    }

    fn ends(&mut self, population: &Population<'_>) -> Result<Array2<u64>, BackendError> {
        Ok(self.right.ends(population)? + self.error(Answer::Ends))
    }

    fn exchanges(
        &mut self,
        order: &[usize],
        firsts: Range<usize>,
        table: &mut Exchanges<'_>,
    ) -> Result<(), BackendError> {
        self.right.exchanges(order, firsts, table)?;
        for ([one, other], [first, second]) in table.clone().iter() {
            table.set(one, other, [first + self.error(Answer::Exchanges), second]);
        }
        Ok(())
    }
}

/// A new feature fails here until the suite has shops with it.
#[test]
fn a_backend_that_is_wrong_under_any_one_feature_is_caught() {
    for &feature in Feature::ALL {
        let checked = report(&Faulty(Some(feature), Answer::Table));
        assert!(matches!(checked, Err(Failure::Wrong(_))), "{feature:?}: {checked:?}");
    }
}

#[test]
fn so_is_one_that_is_wrong_about_populations_or_exchanges() {
    for answer in [Answer::Points, Answer::Ends, Answer::Exchanges] {
        assert!(matches!(report(&Faulty(None, answer)), Err(Failure::Wrong(_))), "{answer:?}");
    }
}

/// The scalar backend, which claims only these features.
struct Modest(&'static [Feature]);

impl Backend for Modest {
    fn name(&self) -> &str {
        "modest"
    }

    fn supports(&self, feature: Feature) -> bool {
        self.0.contains(&feature)
    }

    fn evaluator<'a>(&self, shop: Supported<'a>) -> Result<Box<dyn Evaluator + 'a>, BackendError> {
        Scalar.evaluator(shop)
    }
}

#[test]
fn the_suite_says_what_it_skipped_and_why() {
    let report = report(&Arc::new(Modest(&[Feature::Lags, Feature::JobWeights]))).unwrap();
    assert!(report.shops_with(Feature::Lags) > 0);
    assert_eq!(report.skipped().len(), Feature::ALL.len() - 1);
    let text = report.to_string();
    assert!(
        text.contains("as unsupported: SetupTimes, ") && text.ends_with("ones: JobWeights."),
        "{text}"
    );
}

#[test]
fn a_bad_order_is_named_by_its_row() {
    let shop = taillard::generate(3, 2, 1).unwrap();
    let faults = [
        (&[0, 1, 1][..], Error::RepeatedJob { job: 1 }),
        (&[0, 1, 3], Error::UnknownJob { job: 3, jobs: 3 }),
        (&[0, 1], Error::OrderLength { expected: 3, found: 2 }),
    ];
    for (order, expected) in faults {
        let refusal = Population::of(&shop, [&[2, 1, 0], order]).unwrap_err();
        assert!(matches!(refusal, BackendError::Order { row: 1, fault } if fault == expected));
    }
    assert_eq!(shop.evaluate_partial(&[2, 2]), Err(Error::RepeatedJob { job: 2 }));
}

#[test]
fn orders_are_evaluated_on_their_own_instance() {
    let [shop, other] = [1, 2].map(|seed| taillard::generate(3, 2, seed).unwrap());
    let population = Population::of(&other, [[0, 1, 2]]).unwrap();
    let answer = open(&Simd::new(), &shop).unwrap().points(&population).unwrap();
    let expected = other.evaluate_partial(&[0, 1, 2]).unwrap();
    assert_eq!(answer, [[expected.makespan, expected.flowtime]]);
}

#[test]
fn an_order_that_outgrows_the_lanes_of_the_first_is_still_right() {
    // In the order listed, no job needs a changeover.
    let time = |(_, before, after)| if after == before + 1 { 0 } else { 9_000 };
    let setups = Setups::new().changeovers(Array3::from_shape_fn((17, 20, 20), time));
    let shop = taillard::generate(20, 17, 1).unwrap().with_setups(setups).unwrap();
    let orders: [Vec<usize>; 2] = [(0..20).collect(), (0..20).rev().collect()];
    let population = Population::of(&shop, orders).unwrap();
    let expected = open(&Scalar, &shop).unwrap().points(&population).unwrap();
    assert!(expected[0][0] < 5_000 && expected[1][0] > 1 << 16);
    for simd in Simd::each_level() {
        assert_eq!(open(&simd, &shop).unwrap().points(&population).unwrap(), expected);
        check_instance(&simd, &shop, 0).unwrap();
    }
}
