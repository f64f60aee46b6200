//! The paper's Tables I and II, on its nine sizes.
//!
//! Usage: `paper_tables [FOLDER] [--quick]`. With a folder of fronts (`ta001.txt` and so on), both
//! algorithms are compared with those. Without, tabu is compared with auto on one instance a size.

use anyhow::Result;
use pfsp_core::taillard::Benchmark;
use pfsp_examples::{reference_folder, reference_front, solve};
use pfsp_pareto::{Frame, Point, shares};
use pfsp_solver::Algorithm;

fn main() -> Result<()> {
    let folder = reference_folder();
    let algorithms =
        if folder.is_some() { &[Algorithm::Tabu, Algorithm::Auto][..] } else { &[Algorithm::Tabu] };
    println!(
        "| Size | Algorithm | Share % | Reference's | Unique % | Reference's | Hypervolume | Reference's | Ratio |"
    );
    println!("|---|---|--:|--:|--:|--:|--:|--:|--:|");
    for group in Benchmark::all().take(90).collect::<Vec<_>>().chunks(10) {
        let mut references = Vec::new();
        for instance in group.iter().map(|benchmark| benchmark.instance()) {
            let front = match &folder {
                Some(folder) => reference_front(folder, &instance)?,
                None => {
                    references.is_empty().then(|| solve(&instance, Algorithm::Auto)).transpose()?
                }
            };
            references.extend(front.map(|front| (instance, front)));
        }
        for &algorithm in algorithms.iter().filter(|_| !references.is_empty()) {
            let mut means = [0.0; 6];
            for (instance, reference) in &references {
                for (mean, figure) in
                    means.iter_mut().zip(figures(&solve(instance, algorithm)?, reference))
                {
                    *mean += figure / references.len() as f64;
                }
            }
            let ((jobs, machines), [a, b, c, d, ours, theirs]) = (group[0].size(), means);
            let (name, ratio) = (algorithm.name(), ours / theirs);
            println!(
                "| {jobs}x{machines} | {name} | {a:.1} | {b:.1} | {c:.1} | {d:.1} | {ours:.4} | {theirs:.4} | {ratio:.4} |"
            );
        }
    }
    Ok(())
}

fn figures(front: &[Point], reference: &[Point]) -> [f64; 6] {
    let (frame, shares) = (Frame::paper(&[front, reference]), shares(&[front, reference]));
    let [a, b, c, d] = [shares[0].total, shares[1].total, shares[0].unique, shares[1].unique]
        .map(|share| 100.0 * share);
    [a, b, c, d, frame.hypervolume(front), frame.hypervolume(reference)]
}
