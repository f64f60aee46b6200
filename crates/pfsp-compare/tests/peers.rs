//! Against the values of moocore, SciPy and statsmodels. `benches/peers/comparisons.py` writes the cases.

use pfsp_compare::Yardstick;
use pfsp_compare::statistics::{holm, rank_sum, wilcoxon};
use pfsp_pareto::{Point, attainment};
use serde_json::{Value, from_value};

fn cases(kind: &str) -> Vec<Value> {
    let all: Value = serde_json::from_str(include_str!("fixtures/peers.json")).unwrap();
    let cases = all[kind].as_array().unwrap().clone();
    assert!(cases.len() > 2);
    cases
}

fn assert_close(found: &[f64], expected: &Value) {
    let expected: Vec<f64> = from_value(expected.clone()).unwrap();
    assert_eq!(found.len(), expected.len());
    for (found, expected) in found.iter().zip(expected) {
        assert!((found - expected).abs() <= 1e-9 * expected.abs(), "{found} is not {expected}");
    }
}

#[test]
fn normalised_indicators_agree_with_moocore() {
    for case in cases("indicators") {
        let [front, reference, bounds]: [Vec<Point>; 3] =
            ["front", "reference", "bounds"].map(|key| from_value(case[key].clone()).unwrap());
        let yardstick =
            Yardstick::new(&[]).against(&reference).between(bounds[0], bounds[1]).unwrap();
        let scores = yardstick.score(&front);
        let distances =
            [scores.normalised_epsilon, scores.multiplicative_epsilon, scores.normalised_igd_plus];
        assert_close(
            &[&[scores.min_max][..], &distances.map(Option::unwrap)].concat(),
            &case["values"],
        );
    }
}

#[test]
fn attainment_curves_agree_with_moocore() {
    for case in cases("attainment") {
        let [runs, levels]: [Vec<Vec<Point>>; 2] =
            ["runs", "levels"].map(|key| from_value(case[key].clone()).unwrap());
        assert_eq!(
            (1..=runs.len()).map(|level| attainment(&runs, level)).collect::<Vec<_>>(),
            levels
        );
        assert_eq!(
            levels[runs.len().div_ceil(2) - 1],
            from_value::<Vec<Point>>(case["median"].clone()).unwrap()
        );
        assert_eq!(attainment(&runs, runs.len() + 1), Vec::<Point>::new());
    }
}

#[test]
fn wilcoxons_test_agrees_with_scipy_and_holms_correction_with_statsmodels() {
    let numbers = |value: &Value| from_value::<Vec<f64>>(value.clone()).unwrap();
    for case in cases("wilcoxon") {
        let test = wilcoxon(&numbers(&case["differences"]));
        assert_close(&[test.statistic, test.p_value], &case["values"]);
    }
    for case in cases("holm") {
        assert_close(&holm(&numbers(&case["p"])), &case["values"]);
    }
    for nothing in [&[][..], &[0.0; 20]] {
        assert_eq!(wilcoxon(nothing).p_value, 1.0);
    }
}

#[test]
fn the_rank_sum_test_agrees_with_scipy() {
    for case in cases("rank_sum") {
        let [one, other]: [Vec<f64>; 2] =
            ["one", "other"].map(|key| from_value(case[key].clone()).unwrap());
        let test = rank_sum(&one, &other);
        assert_close(&[test.statistic, test.p_value, test.effect_size], &case["values"]);
    }
    for nothing in [rank_sum(&[], &[1.0]), rank_sum(&[2.0; 9], &[2.0; 3])] {
        assert_eq!([nothing.p_value, nothing.effect_size], [1.0, 0.5]);
    }
}
