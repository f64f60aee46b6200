//! The paper's speed-up test: the same tabu search on each backend, on one thread.
//!
//! Usage: `paper_speedup [--quick]`

use anyhow::{Result, ensure};
use pfsp_core::taillard::Benchmark;
use pfsp_examples::{available_backends, work_share};
use pfsp_solver::{Algorithm, Solver};

/// The scalar backend's cell updates on each size: a few seconds.
const CELLS: f64 = 4e9;

fn main() -> Result<()> {
    for benchmark in Benchmark::all().take(90).step_by(10) {
        let (instance, (jobs, machines)) = (benchmark.instance(), benchmark.size());
        let iterations =
            (CELLS * work_share() / (10 * jobs.pow(3) * machines) as f64).ceil() as u64;
        let solver = Solver::new().algorithm(Algorithm::Tabu).iterations(iterations).threads(1);
        print!("{:>6}, {iterations:>5} iterations:", format!("{jobs}x{machines}"));
        let mut baseline = None;
        for backend in available_backends() {
            let name = backend.name().to_owned();
            let outcome = solver.clone().backend(backend).solve(&instance)?;
            let baseline = baseline.get_or_insert_with(|| outcome.clone());
            ensure!(outcome.front() == baseline.front(), "{name} found another front");
            print!(
                "  {name} {:.3} s ({:.0}x)",
                outcome.elapsed().as_secs_f64(),
                baseline.elapsed().div_duration_f64(outcome.elapsed())
            );
        }
        println!();
    }
    Ok(())
}
