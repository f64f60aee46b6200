//! Runs one search on each backend. The speed changes, and the front does not.

use anyhow::{Result, ensure};
use pfsp_core::taillard;
use pfsp_solver::{Algorithm, Solver};

fn main() -> Result<()> {
    let instance = taillard::instance("ta041")?;
    let solver = Solver::new().algorithm(Algorithm::Tabu).iterations(30);
    let mut fronts = Vec::new();
    for backend in pfsp_examples::available_backends() {
        let name = backend.name().to_owned();
        let outcome = solver.clone().backend(backend).solve(&instance)?;
        println!("{name:>6}: {} points in {:.1?}", outcome.front().len(), outcome.elapsed());
        fronts.push(outcome.into_front());
    }
    ensure!(fronts.iter().all(|front| *front == fronts[0]), "the backends disagree");
    Ok(())
}
