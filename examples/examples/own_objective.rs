//! Two objectives that pfsp does not know: deliver just in time, and keep an oven from idling.

use pfsp::prelude::*;

const OVEN: usize = 3;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let shop = taillard::instance("ta001")?;
    let due: Vec<u64> = (0..20).map(|job| 300 + 50 * job).collect();

    // This needs only the jobs' ends, which the backend works out for many orders at once.
    let off_time = OwnObjective::of_ends("earliness and tardiness", |ends| {
        ends.iter().zip(&due).map(|(end, &due)| end.abs_diff(due)).sum()
    });
    // This needs the timetable: the oven burns 3 units for each tick between two jobs.
    let energy = OwnObjective::of_schedule("idle energy", |schedule| {
        let in_oven = || schedule.operations().iter().filter(|operation| operation.machine == OVEN);
        in_oven().zip(in_oven().skip(1)).map(|(before, next)| 3 * (next.start - before.end)).sum()
    });

    let outcome = Solver::new().solve_own(&shop, &[off_time, energy])?;
    for ([off_time, energy], order) in outcome.front().iter() {
        println!("{off_time:5} early or late, {energy:4} of energy: {:?}", &order[..]);
    }
    Ok(())
}
