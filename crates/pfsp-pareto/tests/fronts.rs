//! The archive and the indicators against brute force and worked cases.

use pfsp_pareto::{
    Archive, Frame, Point, additive_epsilon, coverage, dominates, hypervolume, igd_plus, knee,
    shares,
};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

fn points() -> impl Strategy<Value = Vec<Point>> {
    prop::collection::vec([0..12_u64, 0..12], 0..30)
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn the_archive_keeps_the_first_of_each_non_dominated_point(points in points()) {
        let mut expected: Vec<_> = points.iter().copied().zip(0..).filter(|&(point, index)| {
            !points[..index].contains(&point) && !points.iter().any(|&other| dominates(other, point))
        }).collect();
        expected.sort();
        let mut archive = Archive::new();
        archive.extend(points.iter().copied().zip(0..));
        prop_assert_eq!(archive.iter().map(|(point, &index)| (point, index)).collect::<Vec<_>>(), expected);
        prop_assert_eq!(archive, points.iter().copied().zip(0..).collect());
    }

    #[test]
    fn hypervolume_counts_the_dominated_cells(points in points(), width in 0..14_u64, height in 0..14_u64) {
        let cells = (0..width).flat_map(|x| (0..height).map(move |y| [x, y]));
        let count = cells.filter(|cell| points.iter().any(|p| p[0] <= cell[0] && p[1] <= cell[1])).count();
        prop_assert_eq!(hypervolume(&points, [width as f64, height as f64]), count as f64);
    }
}

#[test]
fn a_worked_case() {
    let ours = [[1, 9], [3, 4], [8, 2]];
    let theirs = [[1, 9], [4, 5], [7, 1]];
    let found = shares(&[&ours, &theirs]);
    assert_eq!((found[0].total, found[0].unique), (2.0 / 3.0, 1.0 / 3.0));
    assert_eq!(coverage(&ours, &theirs), 2.0 / 3.0);
    assert_eq!(additive_epsilon(&ours, &theirs), Some(1.0));
    assert_eq!(igd_plus(&ours, &theirs), Some(2_f64.sqrt() / 3.0));
    assert_eq!(knee(&ours), Some(1));
    assert_eq!(Frame::paper(&[&ours, &theirs]).reference(), [1.2 * 8.0, 1.2 * 9.0]);
}

#[test]
fn degenerate_fronts_have_defined_results() {
    let (empty, one): (&[Point], &[Point]) = (&[], &[[5, 5], [5, 5]]);
    assert_eq!(Frame::paper(&[empty]).hypervolume(empty), 0.0);
    assert_eq!(Frame::min_max(&[]).hypervolume(empty), 0.0);
    assert!((Frame::min_max(&[one]).hypervolume(one) - 1.21).abs() < 1e-9);
    assert!((Frame::paper(&[one]).hypervolume(one) - 1.0 / 36.0).abs() < 1e-12);
    assert_eq!(Frame::paper(&[&[[0, 0]]]).hypervolume(&[[0, 0]]), 1.0);
    assert_eq!((coverage(empty, one), coverage(one, empty)), (0.0, 1.0));
    assert_eq!((igd_plus(empty, one), additive_epsilon(one, empty)), (None, None));
    assert_eq!((knee(empty), knee(one)), (None, Some(0)));
    assert_eq!(shares(&[empty])[0].total, 0.0);
    assert_eq!((shares(&[one, one])[1].total, shares(&[one, one])[1].unique), (1.0, 0.0));
}
