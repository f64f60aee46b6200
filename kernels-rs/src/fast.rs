//! The fast path, for shops without rules.

use core::marker::PhantomData;

use pfsp_step::Finished;

use crate::job::{Job, first_head, job_before};
use crate::moves::{Column, Neighbour, Time};
use crate::request::Request;
use crate::{Block, Buffer};

/// With `LINE`, it has set-ups and dates.
pub(crate) struct Fast<T, const LINE: bool> {
    /// When each machine is free.
    free: Column,
    last_job: u32,
    values: [u64; 2],
    time: PhantomData<T>,
}

impl<T: Time, const LINE: bool> Neighbour for Fast<T, LINE> {
    #[inline(always)]
    fn after_prefix<B: Block>(request: &Request<'_, B>, thread: u32, count: u32) -> Self {
        let free = Column::of::<B, T>(request.block, thread);
        for machine in 0..request.machines {
            T::narrow(head::<B, LINE>(request, count, machine))
                .store(request.block, free.offset(machine));
        }
        Self {
            free,
            values: [
                head::<B, LINE>(request, count, request.machines),
                head::<B, LINE>(request, count, request.machines + 1),
            ],
            time: PhantomData,
            last_job: job_before(request, count),
        }
    }

    /// The paper's equation (10).
    #[inline(always)]
    fn run<B: Block>(&mut self, request: &Request<'_, B>, position: u32) {
        let (block, number) = (request.block, request.job_at(position));
        let job = Job::<B, LINE>::after(request, self.last_job, number);
        let (mut done, mut setups) = (T::narrow(job.release()), 0);
        for machine in 0..request.machines {
            let (offset, setup) = (self.free.offset(machine), job.setup(machine));
            done = done.max(T::load(block, offset) + T::narrow(setup)) + T::from(job.time(machine));
            done.store(block, offset);
            setups += setup;
        }
        self.last_job = number;
        let finished = Finished { end: done.into(), setup: setups };
        self.values = job.add_to(self.values, request.tallies(), finished);
    }

    #[inline(always)]
    fn values(self) -> [u64; 2] {
        self.values
    }
}

#[inline(always)]
fn head<B: Block, const LINE: bool>(request: &Request<'_, B>, count: u32, column: u32) -> u64 {
    if count == 0 {
        first_head::<B, LINE>(request, column)
    } else {
        request.block.load(Buffer::Work, request.heads_row(count) + column)
    }
}
