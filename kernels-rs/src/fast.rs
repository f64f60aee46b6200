//! The fast path, for shops without rules.

use pfsp_step::internal::Finished;

use crate::Block;
use crate::evaluation::Evaluation;
use crate::job::Job;
use crate::request::{Head, Request};

/// When each machine is free, wherever a thread keeps that.
pub(crate) trait FreeTimes {
    fn at<B: Block>(head: &Head<'_, B>, thread: u32) -> Self;
    /// The paper's equation (10): the job passes all machines.
    fn pass<B: Block, const LINE: bool>(
        &mut self,
        request: &Request<'_, B>,
        job: &Job<'_, B, LINE>,
    ) -> Finished<u64>;
}

/// With `LINE`, it has set-ups, dates and any objectives.
pub(crate) struct Fast<F, const LINE: bool> {
    free: F,
    last_job: u32,
    values: [u64; 2],
}

impl<F: FreeTimes, const LINE: bool> Evaluation for Fast<F, LINE> {
    #[inline(always)]
    fn resume<B: Block>(head: &Head<'_, B>, thread: u32) -> Self {
        Self { free: F::at(head, thread), last_job: head.last_job(), values: head.values() }
    }

    #[inline(always)]
    fn run<B: Block>(&mut self, request: &Request<'_, B>, number: u32) -> u64 {
        let job = Job::<B, LINE>::after(request, self.last_job, number);
        let finished = self.free.pass(request, &job);
        self.last_job = number;
        self.values = job.add_to(self.values, request.tallies(), finished);
        finished.end
    }

    #[inline(always)]
    fn values(self) -> [u64; 2] {
        self.values
    }
}
