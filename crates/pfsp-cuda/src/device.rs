//! What an evaluator needs of a GPU. The tests supply the host in its place.

use std::ops::Range;

use crate::CudaError;
use crate::abi::Kernel;

/// The most that one block may have.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Limits {
    pub(crate) threads: usize,
    pub(crate) shared_bytes: usize,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Launch {
    pub(crate) kernel: Kernel,
    pub(crate) blocks: usize,
    pub(crate) threads: usize,
    pub(crate) shared_bytes: usize,
}

/// One stream, with the shop and three buffers.
pub(crate) trait Device: Send {
    fn limits(&self) -> Limits;

    /// Whether it may be reset if a launch takes seconds, as a GPU that drives a display is.
    fn has_watchdog(&self) -> bool {
        true
    }

    /// Makes the buffers hold at least this many words. Those that grow lose their content.
    fn reserve(&mut self, request: usize, work: usize, answer: usize) -> Result<(), CudaError>;

    /// Uploads a request and queues the launches, which must fit it and the buffers.
    fn submit(
        &mut self,
        request: &[u64],
        launches: &mut dyn Iterator<Item = Launch>,
    ) -> Result<(), CudaError>;

    /// Waits for the launches, and downloads a part of the answer.
    fn answer(&mut self, words: Range<usize>) -> Result<&[u64], CudaError>;
}
