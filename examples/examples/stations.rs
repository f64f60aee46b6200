//! A line with parallel stations and little room: what would a second welder or a larger buffer gain?

use anyhow::{Context, Result};
use pfsp_core::Instance;
use pfsp_solver::Solver;

fn main() -> Result<()> {
    let times =
        [[25, 70, 40], [50, 95, 20], [15, 60, 55], [30, 120, 70], [20, 35, 65], [10, 80, 15]];
    let shop = Instance::from_rows(&times)?
        .with_job_names(["Tourer", "Racer", "Cargo", "Tandem", "Child", "Folding"])?
        .with_machine_names(["Cut", "Weld", "Paint"])?;

    let mut timetable = String::new();
    for (welders, places) in [(1, 0), (2, 0), (2, 1)] {
        // Only the room in front of the paint booth is limited.
        let line = shop.clone().with_stations([1, welders, 1])?.with_buffers([
            None,
            None,
            Some(places),
        ])?;
        let front = Solver::new().solve(&line)?.into_front();
        let shortest = front.items().first().context("a front is never empty")?;
        let schedule = shortest.schedule(&line)?;
        let values = line.check_timetable(schedule.operations())?;
        let blocked: u64 =
            schedule.operations().iter().map(|operation| operation.leave - operation.end).sum();
        println!(
            "welders {welders}, places {places}: makespan {}, flow time {}, blocked for {blocked}",
            values.makespan, values.flowtime
        );
        timetable = pfsp_io::timetable_csv(&line, &schedule);
    }
    print!("{timetable}");
    Ok(())
}
