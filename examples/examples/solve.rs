//! Solves a small shop, and prints the timetable of the best compromise.

use anyhow::{Context, Result};
use pfsp_core::{Instance, Schedule};
use pfsp_pareto::knee;
use pfsp_solver::Solver;

fn main() -> Result<()> {
    let instance = Instance::from_rows(&[[5, 9, 8], [9, 3, 10], [9, 4, 5], [4, 8, 8], [1, 6, 1]])?
        .with_job_names(["Frame", "Axle", "Lever", "Wheel", "Pin"])?
        .with_machine_names(["Saw", "Weld", "Paint"])?;

    let outcome = Solver::new().solve(&instance)?;
    println!("stopped by: {}", outcome.stopped_by().name());
    let front = outcome.front();
    for solution in front.items() {
        println!(
            "makespan {}, flow time {}: {:?}",
            solution.makespan(),
            solution.flowtime(),
            solution.order()
        );
    }

    let chosen = &front.items()[knee(front.points()).context("a front is never empty")?];
    print!("{}", pfsp_io::timetable_csv(&instance, &Schedule::new(&instance, chosen.order())?));
    Ok(())
}
