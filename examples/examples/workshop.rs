//! A workshop with an old and a new laser, and paint that dries: what does it gain if jobs may overtake?

use anyhow::{Context, Result};
use pfsp_core::Instance;
use pfsp_core::ndarray::{Array2, array};
use pfsp_solver::Solver;

fn main() -> Result<()> {
    let times = [[40, 20, 30], [60, 30, 45], [20, 10, 25], [80, 25, 40], [30, 15, 35]];
    // The new laser is twice as quick, but too small for the gate.
    let lasers = Array2::from_shape_fn((5, 2), |(job, station)| match station {
        0 => Some(times[job][0]),
        _ => (job != 3).then_some(times[job][0] / 2),
    });
    let drying = array![[0, 120, 0], [0, 0, 0], [0, 0, 0], [0, 90, 0], [0, 0, 0]];
    let shop = Instance::from_rows(&times)?
        .with_job_names(["Bench", "Rack", "Hook", "Gate", "Shelf"])?
        .with_machine_names(["Laser", "Paint", "Pack"])?
        .with_stations([2, 1, 1])?
        .with_station_times(0, lasers)?
        .with_lags(drying)?;

    for may_overtake in [false, true] {
        let shop = shop.clone().with_overtaking(may_overtake)?;
        let front = Solver::new().iterations(50).solve(&shop)?.into_front();
        let shortest = front.items().first().context("a front is never empty")?;
        println!(
            "overtaking {may_overtake}: makespan {}, flow time {}",
            shortest.makespan(),
            shortest.flowtime()
        );
        let schedule = shortest.schedule(&shop)?;
        for machine in 0..shop.machines() {
            let jobs: Vec<String> =
                schedule.on_machine(machine).iter().map(|own| shop.job_label(own.job)).collect();
            println!("  {}: {}", shop.machine_label(machine), jobs.join(", "));
        }
    }
    Ok(())
}
