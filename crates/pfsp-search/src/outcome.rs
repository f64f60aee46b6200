use std::time::Duration;

use pfsp_backend::BackendError;
use pfsp_core::Solution;
use pfsp_pareto::Archive;

use crate::StopReason;

const USUAL_PAUSE: Duration = Duration::from_millis(100);

/// Non-dominated solutions. The points have the instance's pair of objectives, and rise in the first.
pub type Front = Archive<Solution>;

/// How far a search has come. `T` is what the points of its front hold.
#[derive(Debug)]
#[non_exhaustive]
pub struct Progress<'a, T = Solution> {
    /// The front so far.
    pub front: &'a Archive<T>,
    /// The iterations so far, as [`Outcome::iterations`] counts them.
    pub iterations: u64,
    /// The time so far.
    pub elapsed: Duration,
    /// While a proof is under way: an estimate of how far it is, from 0 to 1.
    pub proof: Option<f64>,
}

impl<T> Clone for Progress<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Progress<'_, T> {}

/// Watches a search. Any `FnMut(&Progress)` that is `Send` is one.
pub trait Observer<T = Solution>: Send {
    /// Called from the search's threads, which wait for it.
    fn progress(&mut self, progress: &Progress<'_, T>);

    /// The least time until the next call, after a search has run for `elapsed`. By default it is a
    /// tenth of a second.
    fn pause(&self, elapsed: Duration) -> Duration {
        _ = elapsed;
        USUAL_PAUSE
    }
}

/// Has an observer called more often while a search is young, which is when its front changes most.
#[derive(Debug, Clone)]
pub struct Attentive<O>(pub O);

impl<T, O: Observer<T>> Observer<T> for Attentive<O> {
    fn progress(&mut self, progress: &Progress<'_, T>) {
        self.0.progress(progress);
    }

    fn pause(&self, elapsed: Duration) -> Duration {
        (elapsed / 10).min(self.0.pause(elapsed))
    }
}

impl<T, F: FnMut(&Progress<'_, T>) + Send> Observer<T> for F {
    fn progress(&mut self, progress: &Progress<'_, T>) {
        self(progress);
    }
}

/// What a search found, and how it ended.
#[derive(Debug, Clone)]
pub struct Outcome<T = Solution> {
    pub(crate) front: Archive<T>,
    pub(crate) stopped_by: StopReason,
    pub(crate) failure: Option<BackendError>,
    pub(crate) iterations: u64,
    pub(crate) elapsed: Duration,
    pub(crate) is_first_end_proved: bool,
    pub(crate) unused: Vec<&'static str>,
}

impl<T> Outcome<T> {
    /// The front. That of pfsp's searches is never empty, however early they ended.
    pub fn front(&self) -> &Archive<T> {
        &self.front
    }

    /// Takes the front.
    pub fn into_front(self) -> Archive<T> {
        self.front
    }

    /// The same outcome in other terms, for a search that solved a part of an instance.
    #[doc(hidden)]
    #[must_use]
    pub fn with_front(self, front: Archive<T>) -> Self {
        Self { front, ..self }
    }

    /// For a search that had the objectives the other way round, and so proved the other end first.
    #[doc(hidden)]
    #[must_use]
    pub fn turned_round(self) -> Self {
        Self { is_first_end_proved: false, ..self }
    }

    /// For a search that kept to single orders, though the instance allows overtaking.
    #[doc(hidden)]
    #[must_use]
    pub fn among_orders(mut self) -> Self {
        if self.stopped_by == StopReason::Proved {
            self.stopped_by = StopReason::ProvedAmongOrders;
        }
        Self { is_first_end_proved: false, ..self }
    }

    /// For a search that went on from an `earlier` one.
    #[doc(hidden)]
    #[must_use]
    pub fn after(self, earlier: &Self) -> Self {
        let iterations = self.iterations.saturating_add(earlier.iterations);
        Self { iterations, unused: earlier.unused.clone(), ..self }
    }

    /// With more settings that played no part.
    #[doc(hidden)]
    #[must_use]
    pub fn with_unused(mut self, settings: impl IntoIterator<Item = &'static str>) -> Self {
        self.unused.extend(settings);
        self
    }

    /// The builder's methods that were called in vain, because the algorithm has no such setting. It has
    /// `overtaking` if the instance allows that, and the search has kept to single orders.
    pub fn unused_settings(&self) -> &[&'static str] {
        &self.unused
    }

    /// Why the search ended.
    pub fn stopped_by(&self) -> StopReason {
        self.stopped_by
    }

    /// Whether no order is better in the first objective than the front's first point. A proof
    /// settles that first, so it may hold although the proof was stopped.
    pub fn is_first_end_proved(&self) -> bool {
        self.is_first_end_proved || self.stopped_by == StopReason::Proved
    }

    /// The error that ended the search early, if one did.
    pub fn failure(&self) -> Option<&BackendError> {
        self.failure.as_ref()
    }

    /// The iterations that were done, in the unit of [`Stop::iterations`](crate::Stop::iterations):
    /// the mean over starts or threads, rounded down.
    pub fn iterations(&self) -> u64 {
        self.iterations
    }

    /// The wall time.
    pub fn elapsed(&self) -> Duration {
        self.elapsed
    }
}
