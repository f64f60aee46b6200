//! The progress bar. It is drawn only on a terminal, and has no colours.

use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use pfsp_core::Instance;
use pfsp_io::terminal_text;
use pfsp_plan::SoFar;

use crate::console::{count, values_text};

const STEPS: f64 = 1000.0;

pub(crate) struct Bar<'a> {
    bar: ProgressBar,
    instance: &'a Instance,
}

impl<'a> Bar<'a> {
    pub(crate) fn new(instance: &'a Instance) -> Self {
        let style = ProgressStyle::with_template("{prefix} [{bar:24}] {elapsed:>3}  {wide_msg}");
        let style = style.unwrap_or_else(|_| ProgressStyle::default_bar()).progress_chars("=> ");
        let bar = ProgressBar::new(STEPS as u64)
            .with_style(style)
            .with_prefix(terminal_text(instance.name()).into_owned());
        if !bar.is_hidden() {
            bar.enable_steady_tick(Duration::from_millis(250));
        }
        Self { bar, instance }
    }

    pub(crate) fn show(&self, progress: &SoFar<'_>) {
        self.bar.set_position((progress.share * STEPS) as u64);
        let points = progress.front.points();
        if let (Some(first), Some(last)) = (points.first(), points.last()) {
            let best = values_text(self.instance, [first[0], last[1]]);
            let proof = progress
                .proof
                .map_or(String::new(), |share| format!("proof {:.0}%, ", (100.0 * share).floor()));
            self.bar.set_message(format!("{proof}{}, {best}", count(points.len(), "point")));
        }
    }

    pub(crate) fn note(&self, message: impl std::fmt::Display) {
        self.bar.suspend(|| crate::console::note(message));
    }
}

impl Drop for Bar<'_> {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
