use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use pfsp_core::Instance;

/// When a search ends: at the first rule that applies.
///
/// Without a limit, [`Stop::default_time_limit`] applies.
#[derive(Debug, Clone, Default)]
pub struct Stop {
    pub(crate) time_limit: Option<Duration>,
    pub(crate) iterations: Option<u64>,
    pub(crate) stall_limit: Option<Duration>,
    pub(crate) cancel: Cancel,
    pub(crate) spent: Duration,
    pub(crate) bound: u64,
    is_open_ended: bool,
}

impl Stop {
    /// No rules yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Ends after this much wall time.
    #[must_use]
    pub fn time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    /// Ends after this many iterations; in a tabu search, of each start.
    #[must_use]
    pub fn iterations(self, limit: u64) -> Self {
        Self { iterations: Some(limit), ..self }
    }

    /// Ends once the front has gained no point for this long.
    #[must_use]
    pub fn stall_limit(self, limit: Duration) -> Self {
        Self { stall_limit: Some(limit), is_open_ended: true, ..self }
    }

    /// Ends when `cancel` is triggered.
    #[must_use]
    pub fn cancel(self, cancel: Cancel) -> Self {
        Self { cancel, ..self }
    }

    /// Lifts the default time limit, for a search that ends by itself.
    #[doc(hidden)]
    #[must_use]
    pub fn open_ended(self) -> Self {
        Self { is_open_ended: true, ..self }
    }

    /// Counts this time, which went into preparing the search, as a part of it.
    #[doc(hidden)]
    #[must_use]
    pub fn after(self, spent: Duration) -> Self {
        Self { spent, ..self }
    }

    /// For one objective alone: a value that is good enough, though the shop's lower bound may be less.
    #[doc(hidden)]
    #[must_use]
    pub fn with_bound(self, bound: u64) -> Self {
        Self { bound, ..self }
    }

    /// That of [`Stop::iterations`], if one was given.
    pub fn iteration_limit(&self) -> Option<u64> {
        self.iterations
    }

    /// Whether its [`Cancel`] was triggered.
    pub fn is_cancelled(&self) -> bool {
        self.cancel.is_triggered()
    }

    /// 5 ms for each job on each machine, kept between 0.5 and 60 s.
    pub fn default_time_limit(instance: &Instance) -> Duration {
        Duration::from_millis((5 * instance.times().len() as u64).clamp(500, 60_000))
    }

    /// The time limit that a search of `instance` would have.
    pub fn time_limit_for(&self, instance: &Instance) -> Option<Duration> {
        let needs_default = self.iterations.is_none() && !self.is_open_ended;
        self.time_limit.or_else(|| needs_default.then(|| Self::default_time_limit(instance)))
    }
}

/// A switch that ends a search from another thread, a signal handler or an observer. Clones share it.
#[derive(Debug, Clone, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// A switch that has not been triggered.
    pub fn new() -> Self {
        Self::default()
    }

    /// Asks the search to end.
    pub fn trigger(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether it was asked to.
    pub fn is_triggered(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// Setting the flag triggers the switch. Signal-handling crates take such a flag.
impl From<Arc<AtomicBool>> for Cancel {
    fn from(flag: Arc<AtomicBool>) -> Self {
        Self(flag)
    }
}

/// Why a search ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum StopReason {
    /// The time was up.
    TimeLimit,
    /// The iterations were done.
    Iterations,
    /// It was cancelled.
    Cancelled,
    /// The front is proved to be the exact one. So is that of one objective alone, once it meets its lower bound.
    Proved,
    /// The backend failed: see [`Outcome::failure`](crate::Outcome::failure).
    BackendFailed,
    /// The front had gained no point for as long as the limit allows.
    StallLimit,
    /// A search of your own ended by itself, within its limits.
    Finished,
    /// No single order beats the front. The instance allows overtaking, of which that says nothing.
    ProvedAmongOrders,
}

impl StopReason {
    /// The name in result files, such as `time_limit`.
    pub fn name(self) -> &'static str {
        match self {
            Self::TimeLimit => "time_limit",
            Self::Iterations => "iterations",
            Self::Cancelled => "cancelled",
            Self::Proved => "proved",
            Self::BackendFailed => "backend_failed",
            Self::StallLimit => "stall_limit",
            Self::Finished => "finished",
            Self::ProvedAmongOrders => "proved_among_orders",
        }
    }
}
