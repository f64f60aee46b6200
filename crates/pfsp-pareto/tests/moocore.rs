//! The indicators against the values of the moocore package, version 0.3.2.
//! `benches/peers/indicators.py` prints the cases.

use pfsp_pareto::{Point, additive_epsilon, hypervolume, igd_plus};

/// The size, step and lift of a front.
type Shape = (u64, u64, u64);

/// A front, a reference front, and the hypervolume, additive epsilon and IGD+.
const CASES: [(Shape, Shape, [f64; 3]); 4] = [
    ((12, 9, 90000), (20, 5, 89500), [458195.0, 497.0, 133.7692082034354]),
    ((40, 4, 85000), (7, 31, 91000), [417139.0, 41.0, 7.714285714285714]),
    ((1, 1, 88000), (25, 6, 86000), [699300.0, 1996.0, 864.24]),
    ((30, 3, 80000), (30, 8, 87000), [1296815.0, 0.0, 0.0]),
];

fn front((size, step, lift): Shape) -> Vec<Point> {
    (0..size).map(|i| [3000 + step * i + i * i % 3, lift + 7 * (size - i).pow(2) + i % 5]).collect()
}

#[test]
fn the_indicators_agree_with_moocore() {
    for (own, other, expected) in CASES {
        let (points, reference) = (front(own), front(other));
        let found = [
            hypervolume(&points, [3100.0, 95_000.0]),
            additive_epsilon(&points, &reference).unwrap(),
            igd_plus(&points, &reference).unwrap(),
        ];
        for (found, expected) in found.into_iter().zip(expected) {
            assert!((found - expected).abs() < 1e-9, "{own:?}: {found} is not {expected}");
        }
    }
}
