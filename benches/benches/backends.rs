//! Evaluation, the table and the scan on each backend. With the feature `cuda`, on the GPU too.
#![allow(missing_docs, reason = "criterion's macro declares a function")]

use std::hint::black_box;

use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use pfsp_backend::{Backend, Query, Scalar, Scan, Simd, Table, Weights, open};
use pfsp_core::{Order, taillard};
use pfsp_tabu::{Stop, TabuSearch};

const SIZES: [(usize, usize); 5] = [(20, 5), (50, 20), (100, 10), (100, 20), (200, 20)];

fn backends() -> Vec<Box<dyn Backend>> {
    vec![
        Box::new(Scalar),
        Box::new(Simd::new()),
        #[cfg(feature = "cuda")]
        Box::new(pfsp_cuda::Cuda::new().expect("the feature cuda needs a GPU")),
    ]
}

fn moves(criterion: &mut Criterion) {
    for (jobs, machines) in SIZES {
        let instance = taillard::generate(jobs, machines, 12_345).unwrap();
        let size = format!("{jobs}x{machines}");
        // The scan's time depends on how good the order and the front are, so they come from a search.
        let front = TabuSearch::new(Stop::new().iterations(100))
            .run(&instance, &Simd::new())
            .unwrap()
            .into_front();
        let order: &Order = front.items()[front.len() / 2].order();
        let query = Query::new(Weights::new(4, 5).unwrap()).with_front(&front);
        criterion.bench_function(&format!("evaluate/{size}"), |bencher| {
            bencher.iter(|| instance.evaluate(black_box(order)))
        });

        for backend in backends() {
            let (mut evaluator, mut table, mut scan) =
                (open(&backend, &instance).unwrap(), Table::new(), Scan::new());
            let mut group = criterion.benchmark_group(&size);
            group.sample_size(20).throughput(Throughput::Elements((jobs * jobs) as u64));
            group.bench_function(BenchmarkId::new("table", backend.name()), |bencher| {
                bencher.iter(|| evaluator.table(order, 0..jobs, &mut table).unwrap());
            });
            group.bench_function(BenchmarkId::new("scan", backend.name()), |bencher| {
                bencher.iter(|| {
                    scan.clear();
                    evaluator.scan(order, 0..jobs, &query, &mut scan).unwrap();
                });
            });
        }
    }
}

criterion_group!(benches, moves);
criterion_main!(benches);
