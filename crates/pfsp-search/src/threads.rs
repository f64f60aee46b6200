//! The threads of a search.

use std::num::NonZeroUsize;

use crate::{Run, SearchError, StopReason};

/// The most threads in a search.
pub const MAX_THREADS: usize = 1_024;

/// The number of cores, within [`MAX_THREADS`].
pub fn default_threads() -> usize {
    std::thread::available_parallelism().map_or(1, NonZeroUsize::get).min(MAX_THREADS)
}

/// Calls `work` with each worker on a thread of its own, and waits for all.
pub fn in_parallel<W: Send>(
    workers: impl IntoIterator<Item = W>,
    run: &Run<'_, impl Clone + Send>,
    work: impl Fn(W) -> Result<(), SearchError> + Sync,
) -> Result<(), SearchError> {
    let give_up = |_: &SearchError| run.end(StopReason::Cancelled);
    let work = &|worker| work(worker).inspect_err(give_up);
    std::thread::scope(|scope| {
        let mut workers = workers.into_iter();
        let own = workers.next();
        let spawn = |worker| std::thread::Builder::new().spawn_scoped(scope, move || work(worker));
        let threads = workers.map(spawn).collect::<Result<Vec<_>, _>>();
        let threads =
            threads.map_err(|error| SearchError::Thread(error.to_string())).inspect_err(give_up)?;
        own.map_or(Ok(()), work)?;
        threads.into_iter().try_for_each(|thread| {
            thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })
    })
}
