use pfsp_backend::BackendError;

/// Why a search could not start. A failure in mid-run ends in an [`Outcome`](crate::Outcome)
/// instead, so that the front is kept.
#[derive(Debug, Clone, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message explains its fields")]
pub enum SearchError {
    #[error("the number of {setting} must be from 1 to {most}, not {found}")]
    Count { setting: &'static str, found: usize, most: usize },
    #[error("a warm start does not fit the instance: {0}")]
    WarmStart(#[source] pfsp_core::Error),
    #[error("the jobs that are to come first do not fit the instance: {0}")]
    First(#[source] pfsp_core::Error),
    /// `memory` is the limit in bytes, if more of it would allow more jobs.
    #[error("a proof of such a shop can order at most {most} jobs{}, and this one has {jobs}", within(*.memory))]
    TooLargeToProve { jobs: usize, most: usize, memory: Option<u64> },
    #[error("the tabu search cannot prove a front; the default algorithm can")]
    CannotProve,
    #[error("a front of your own objectives cannot be proved, since nothing bounds them")]
    CannotProveOwn,
    #[error("an objective of your own cannot be called {name:?}, which names a built-in one")]
    OwnName { name: String },
    #[error("could not start a thread: {0}")]
    Thread(String),
    #[error(transparent)]
    Backend(#[from] BackendError),
}

fn within(memory: Option<u64>) -> String {
    memory.map_or(String::new(), |bytes| {
        format!(" within the memory limit of {} MB", bytes as f64 / 1e6)
    })
}

impl SearchError {
    /// Checks that the number of `setting`, such as "threads", is from 1 to `most`.
    #[doc(hidden)]
    pub fn check_count(setting: &'static str, found: usize, most: usize) -> Result<(), Self> {
        if (1..=most).contains(&found) { Ok(()) } else { Err(Self::Count { setting, found, most }) }
    }
}
