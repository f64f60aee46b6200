//! What a thread does with its own order, whichever kernel gives it the jobs.

use crate::Block;
use crate::request::{Head, Request};

/// One thread's order, evaluated up to some position.
pub(crate) trait Evaluation {
    /// The line as the first jobs of the sequence have left it.
    fn resume<B: Block>(head: &Head<'_, B>, thread: u32) -> Self;
    /// Lets `job` follow, and returns when it ends.
    fn run<B: Block>(&mut self, request: &Request<'_, B>, job: u32) -> u64;
    /// The two objectives of the jobs so far.
    fn values(self) -> [u64; 2];
}
