//! A line with changeovers and due dates: what does it cost in makespan to be on time?

use anyhow::{Context, Result};
use pfsp_core::ndarray::array;
use pfsp_core::{Instance, ObjectivePair, Schedule, Setups, TimeUnit};
use pfsp_solver::Solver;

fn main() -> Result<()> {
    // By machine, colour before and colour after. Cleaning the booth for white takes longest.
    let changeovers = array![[[0, 5], [5, 0]], [[0, 15], [60, 0]]];
    let colours = Setups::new().family_names(["white", "black"]).families([0, 1, 1, 0, 1, 0]);
    let instance =
        Instance::from_rows(&[[30, 40], [35, 45], [40, 50], [55, 70], [30, 20], [20, 15]])?
            .with_job_names(["Tourer", "Racer", "Cargo", "Tandem", "Child", "Folding"])?
            .with_machine_names(["Prime", "Paint"])?
            .with_unit(TimeUnit::MINUTES)
            .with_setups(colours.changeovers(changeovers))?
            .with_release_dates([0, 0, 60, 0, 0, 30])?
            .with_due_dates([Some(240), Some(90), Some(330), None, Some(150), Some(270)])?
            .with_objectives(ObjectivePair::MAKESPAN_TARDINESS)?;

    let front = Solver::new().solve(&instance)?.into_front();
    for solution in front.items() {
        let [makespan, tardiness] = solution.point().map(|value| instance.unit().format(value));
        let jobs: Vec<String> =
            solution.order().iter().map(|&job| instance.job_label(job)).collect();
        println!("makespan {makespan}, tardiness {tardiness}: {}", jobs.join(", "));
    }

    let most_punctual = front.items().last().context("a front is never empty")?;
    print!(
        "{}",
        pfsp_io::timetable_csv(&instance, &Schedule::new(&instance, most_punctual.order())?)
    );
    Ok(())
}
