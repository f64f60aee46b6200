//! A search with its progress bar and its trace, saved as it goes so that a killed run loses little.

use std::time::{Duration, Instant};

use anyhow::Result;
use pfsp_core::Instance;
use pfsp_io::{RunInfo, Trace};
use pfsp_solver::{Attentive, Front, Outcome, Progress};

use crate::progress::Bar;
use crate::search::Search;

const SAVE_INTERVAL: Duration = Duration::from_secs(2);
/// A slow save makes the pause after it this many times as long, so that the search keeps its time.
const PAUSE_TO_SAVE_RATIO: u32 = 50;

/// Solves with the seed of `info`, and now and then calls `save` with what there is so far. The
/// trace is empty unless the search `is_traced`.
pub(crate) fn watch(
    search: &Search,
    instance: &Instance,
    info: &RunInfo,
    is_traced: bool,
    mut save: impl FnMut(&Front, &RunInfo, &Trace) -> Result<()> + Send,
) -> Result<(Outcome, Trace)> {
    let (bar, mut trace) = (Bar::new(instance, search), Trace::new());
    let (mut so_far, mut next_save) = (info.clone(), SAVE_INTERVAL);
    so_far.stopped_by = "running".into();
    let mut observer = |progress: &Progress<'_>| {
        bar.show(progress);
        (so_far.iterations, so_far.seconds) = (progress.iterations, progress.elapsed.as_secs_f64());
        if is_traced {
            trace.record(so_far.seconds, so_far.iterations, progress.front.points());
        }
        if progress.elapsed >= next_save {
            let began = Instant::now();
            if let Err(error) = save(progress.front, &so_far, &trace) {
                bar.note(format_args!("warning: {error}; the search goes on"));
            }
            next_save = progress.elapsed + SAVE_INTERVAL.max(began.elapsed() * PAUSE_TO_SAVE_RATIO);
        }
    };
    let solver = search.solver.clone().seed(info.seed);
    if !is_traced {
        return Ok((solver.solve_observed(instance, &mut observer)?, trace));
    }
    // A trace needs to see the front more often than a progress bar does.
    let outcome = solver.solve_observed(instance, &mut Attentive(observer))?;
    trace.record(outcome.elapsed().as_secs_f64(), outcome.iterations(), outcome.front().points());
    Ok((outcome, trace))
}
