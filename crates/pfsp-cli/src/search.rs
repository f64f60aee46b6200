//! A search with its progress bar, saved as it goes so that a killed run loses little.

use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use pfsp_plan::{Plan, Planned, Search};
use pfsp_solver::StopReason;

use crate::interrupt::Interrupted;
use crate::progress::Bar;

const SAVE_INTERVAL: Duration = Duration::from_secs(2);
/// A slow save makes the pause after it this many times as long, so that the search keeps its time.
const PAUSE_TO_SAVE_RATIO: u32 = 50;

/// Now and then it calls `save` with what there is so far.
pub(crate) fn watch(
    search: &Search,
    plan: &Plan,
    save: impl Fn(&Planned) -> Result<()> + Sync,
) -> Result<Planned> {
    let (bar, mut next_save) = (Bar::new(plan.instance()), SAVE_INTERVAL);
    Ok(search.run(plan, |so_far| {
        bar.show(so_far);
        if so_far.elapsed >= next_save {
            let began = Instant::now();
            if let Err(error) = save(&so_far.to_planned()) {
                bar.note(format_args!("warning: {error}; the search goes on"));
            }
            next_save = so_far.elapsed + SAVE_INTERVAL.max(began.elapsed() * PAUSE_TO_SAVE_RATIO);
        }
    })?)
}

/// An error if the search did not run its course.
pub(crate) fn check_ending(planned: &Planned) -> Result<()> {
    if let Some(failure) = planned.failure.clone() {
        return Err(failure)
            .context("the backend failed, and the front is the one found until then");
    }
    ensure!(planned.run.stopped_by != StopReason::Cancelled.name(), Interrupted);
    Ok(())
}
