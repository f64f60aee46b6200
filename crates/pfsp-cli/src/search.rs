//! The flags of a search, which `solve` and `bench` share.

use std::time::Duration;

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;
use pfsp_backend::{Backend, Scalar, Simd};
use pfsp_io::RunInfo;
use pfsp_solver::{Algorithm, Outcome, Solver, StopReason};

use crate::interrupt::Interrupted;

#[derive(clap::Args)]
#[command(next_help_heading = "Search")]
pub(crate) struct SearchArgs {
    /// How to search
    #[arg(long, value_enum, default_value_t)]
    algorithm: AlgorithmName,
    /// What evaluates the moves
    #[arg(long, value_enum, default_value_t)]
    backend: BackendName,
    /// Stop after this long [default: 5 ms x jobs x machines, from 0.5 to 60]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    time_limit: Option<Duration>,
    /// Stop after this many iterations, which makes the run repeatable. For tabu, moves of each
    /// start; for auto, about a millisecond of each thread's work
    #[arg(long, value_name = "N")]
    iterations: Option<u64>,
    /// The number of starts of tabu [default: 10]
    #[arg(long, value_name = "N")]
    starts: Option<usize>,
    /// The seed of all random choices
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// The number of threads [default: all cores]
    #[arg(long, value_name = "N")]
    threads: Option<usize>,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
enum AlgorithmName {
    /// Beam search, iterated greedy and Pareto local search; exact up to 12 jobs
    #[default]
    Auto,
    /// Żelazny and Pempera's multi-start tabu search
    Tabu,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum BackendName {
    /// The same as simd
    #[default]
    Auto,
    /// The plain baseline
    Scalar,
    /// The processor's vector instructions
    Simd,
    /// An NVIDIA GPU; needs a build with the feature cuda
    Cuda,
}

fn seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.ok_or_else(|| "expected a number of seconds, 0 or more".into())
}

/// A search that is ready to run.
pub(crate) struct Search {
    pub(crate) solver: Solver,
    /// With what is known before the run.
    pub(crate) info: RunInfo,
    pub(crate) iteration_limit: Option<u64>,
    /// Everything that decides the result, but for the instance.
    pub(crate) settings: String,
}

impl SearchArgs {
    pub(crate) fn prepare(&self) -> Result<Search> {
        let algorithm =
            if self.algorithm == AlgorithmName::Tabu { Algorithm::Tabu } else { Algorithm::Auto };
        ensure!(
            self.starts.is_none() || algorithm == Algorithm::Tabu,
            "--starts is a setting of the tabu search. Add --algorithm tabu."
        );
        let backend: Box<dyn Backend> = match self.backend {
            BackendName::Auto | BackendName::Simd => Box::new(Simd::new()),
            BackendName::Scalar => Box::new(Scalar),
            BackendName::Cuda => cuda()?,
        };
        let mut info = RunInfo::default();
        (info.algorithm, info.backend, info.seed) =
            (algorithm.name().into(), backend.name().into(), self.seed);

        let mut solver = Solver::new().algorithm(algorithm).backend(backend).seed(self.seed);
        solver = self.time_limit.into_iter().fold(solver, Solver::time_limit);
        solver = self.iterations.into_iter().fold(solver, Solver::iterations);
        solver = self.starts.into_iter().fold(solver, Solver::starts);
        solver = self.threads.into_iter().fold(solver, Solver::threads);
        info.threads = solver.thread_count();

        let flags = [
            Some(format!(
                "--algorithm {} --backend {} --seed {} --threads {}",
                info.algorithm, info.backend, info.seed, info.threads
            )),
            self.time_limit.map(|limit| format!("--time-limit {}", limit.as_secs_f64())),
            self.iterations.map(|limit| format!("--iterations {limit}")),
            self.starts.map(|starts| format!("--starts {starts}")),
        ];
        let flags: Vec<String> = flags.into_iter().flatten().collect();
        let settings = format!("pfsp {} {}", env!("CARGO_PKG_VERSION"), flags.join(" "));
        Ok(Search { solver, info, iteration_limit: self.iterations, settings })
    }
}

#[cfg(feature = "cuda")]
fn cuda() -> Result<Box<dyn Backend>> {
    Ok(Box::new(pfsp_cuda::Cuda::new()?))
}

#[cfg(not(feature = "cuda"))]
fn cuda() -> Result<Box<dyn Backend>> {
    anyhow::bail!(
        "this pfsp was built without CUDA. On a machine with NVIDIA's driver, build it with `cargo run --release --features cuda`, or use --backend simd."
    )
}

/// `info`, completed with how the run went.
pub(crate) fn finished(mut info: RunInfo, outcome: &Outcome) -> RunInfo {
    (info.iterations, info.seconds) = (outcome.iterations(), outcome.elapsed().as_secs_f64());
    (info.stopped_by, info.proved) =
        (outcome.stopped_by().name().into(), outcome.stopped_by() == StopReason::Proved);
    info
}

/// An error if the search did not run its course.
pub(crate) fn check_ending(outcome: &Outcome) -> Result<()> {
    if let Some(failure) = outcome.failure() {
        return Err(failure.clone())
            .context("the backend failed, and the front is the one found until then");
    }
    ensure!(outcome.stopped_by() != StopReason::Cancelled, Interrupted);
    Ok(())
}
