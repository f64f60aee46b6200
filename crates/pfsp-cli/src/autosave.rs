//! Saving a search as it goes, so that a killed run loses little.

use std::time::{Duration, Instant};

use anyhow::Result;
use pfsp_io::RunInfo;
use pfsp_solver::Progress;

use crate::progress::Bar;

const INTERVAL: Duration = Duration::from_secs(2);
/// A slow save makes the pause after it this many times as long, so that the search keeps its time.
const PAUSE_TO_SAVE_RATIO: u32 = 50;

pub(crate) struct Autosave {
    so_far: RunInfo,
    next: Duration,
}

impl Autosave {
    pub(crate) fn new(mut info: RunInfo) -> Self {
        info.stopped_by = "running".into();
        Self { so_far: info, next: INTERVAL }
    }

    /// Calls `save` if it is time to.
    pub(crate) fn offer(
        &mut self,
        progress: &Progress<'_>,
        bar: &Bar<'_>,
        save: impl FnOnce(&RunInfo) -> Result<()>,
    ) {
        if progress.elapsed < self.next {
            return;
        }
        let began = Instant::now();
        (self.so_far.iterations, self.so_far.seconds) =
            (progress.iterations, progress.elapsed.as_secs_f64());
        if let Err(error) = save(&self.so_far) {
            bar.note(format_args!("warning: {error}; the search goes on"));
        }
        self.next = progress.elapsed + INTERVAL.max(began.elapsed() * PAUSE_TO_SAVE_RATIO);
    }
}
