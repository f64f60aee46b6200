//! Gives both algorithms the same time, and compares their fronts.

use std::time::Duration;

use anyhow::Result;
use pfsp_core::taillard;
use pfsp_pareto::{Frame, coverage};
use pfsp_solver::{Algorithm, Solver};

fn main() -> Result<()> {
    let instance = taillard::instance("ta051")?;
    let solver = Solver::new().time_limit(Duration::from_millis(300));
    let auto = solver.solve(&instance)?;
    let tabu = solver.algorithm(Algorithm::Tabu).solve(&instance)?;
    let (auto, tabu) = (auto.front().points(), tabu.front().points());

    let frame = Frame::paper(&[auto, tabu]);
    println!("reference point: {:.1?}", frame.reference());
    for (name, front, other) in [("auto", auto, tabu), ("tabu", tabu, auto)] {
        let (hypervolume, covered) = (frame.hypervolume(front), 100.0 * coverage(front, other));
        println!(
            "{name}: hypervolume {hypervolume:.4}; equals or beats {covered:.0}% of the other's points"
        );
    }
    Ok(())
}
