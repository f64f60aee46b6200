//! What several of the examples share. The programs are in `examples/`.

pub mod speedup;

use std::path::Path;
use std::time::Duration;

use anyhow::Result;
use pfsp_backend::{Backend, Scalar, Simd};
use pfsp_core::Instance;
use pfsp_io::FrontFile;
use pfsp_pareto::Point;
use pfsp_solver::{Algorithm, Solver};

/// Every backend that can run here, the baseline first.
pub fn available_backends() -> Vec<Box<dyn Backend>> {
    let processor: [Box<dyn Backend>; 2] = [Box::new(Scalar), Box::new(Simd::new())];
    processor.into_iter().chain(gpu()).collect()
}

#[cfg(feature = "cuda")]
fn gpu() -> Option<Box<dyn Backend>> {
    let cuda = pfsp_cuda::Cuda::new().inspect_err(|error| eprintln!("without cuda: {error}"));
    Some(Box::new(cuda.ok()?))
}

#[cfg(not(feature = "cuda"))]
fn gpu() -> Option<Box<dyn Backend>> {
    None
}

/// The share of its usual work that a long example does: a fiftieth with `--quick`.
pub fn work_share() -> f64 {
    if std::env::args().any(|argument| argument == "--quick") { 0.02 } else { 1.0 }
}

/// The front of one run for the default time, scaled by [`work_share`].
pub fn solve(instance: &Instance, algorithm: Algorithm) -> Result<Vec<Point>> {
    let solver = Solver::new().algorithm(algorithm);
    let limit = solver.time_limit_for(instance).unwrap_or(Duration::ZERO).mul_f64(work_share());
    Ok(solver.time_limit(limit).solve(instance)?.front().points().to_vec())
}

/// The folder of reference fronts, if the command line names one.
pub fn reference_folder() -> Option<String> {
    std::env::args().skip(1).find(|argument| !argument.starts_with("--"))
}

/// The front in `NAME.txt` of that folder, if it has one.
pub fn reference_front(folder: &str, instance: &Instance) -> Result<Option<Vec<Point>>> {
    anyhow::ensure!(Path::new(folder).is_dir(), "{folder} is not a folder");
    let path = Path::new(folder).join(format!("{}.txt", instance.name()));
    Ok(path.exists().then(|| FrontFile::read_file(&path)?.points(instance.unit())).transpose()?)
}
