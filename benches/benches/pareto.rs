//! The archive and the hypervolume.
#![allow(missing_docs, reason = "criterion's macro declares a function")]

use std::hint::black_box;

use criterion::{Criterion, criterion_group, criterion_main};
use pfsp_pareto::{Archive, Frame, Point};

/// Points in a band along a falling line, so that many of them are non-dominated.
fn cloud(count: u64) -> Vec<Point> {
    (0..count).map(|index| index * 7_919 % count).map(|x| [x, count - x + x * x % 50]).collect()
}

fn pareto(criterion: &mut Criterion) {
    for count in [100, 10_000] {
        let points = cloud(count);
        criterion.bench_function(&format!("archive/{count}"), |bencher| {
            bencher.iter(|| {
                let mut archive = Archive::new();
                archive.extend(black_box(&points).iter().map(|&point| (point, ())));
                archive
            });
        });
        let frame = Frame::paper(&[&points]);
        criterion.bench_function(&format!("hypervolume/{count}"), |bencher| {
            bencher.iter(|| frame.hypervolume(black_box(&points)))
        });
    }
}

criterion_group!(benches, pareto);
criterion_main!(benches);
