//! The fast path, for shops without rules.

use crate::job::{Job, first_head, job_before};
use crate::moves::{Column, Neighbour, Time, Values};
use crate::request::Request;
use crate::{Block, Buffer};

/// With `LINE`, it has set-ups and dates.
pub(crate) struct Fast<T, const LINE: bool> {
    /// When each machine is free.
    free: Column,
    last_job: u32,
    makespan: T,
    flowtime: u64,
    tardiness: u64,
}

impl<T: Time, const LINE: bool> Neighbour for Fast<T, LINE> {
    const HAS_ANY_PAIR: bool = LINE;

    #[inline(always)]
    fn after_prefix<B: Block>(request: &Request<'_, B>, thread: u32, count: u32) -> Self {
        let free = Column::of::<B, T>(request.block, thread);
        for machine in 0..request.machines {
            T::narrow(head::<B, LINE>(request, count, machine))
                .store(request.block, free.offset(machine));
        }
        Self {
            free,
            makespan: T::from(0),
            flowtime: head::<B, LINE>(request, count, request.machines),
            tardiness: if LINE { head::<B, LINE>(request, count, request.machines + 1) } else { 0 },
            last_job: job_before(request, count),
        }
    }

    /// The paper's equation (10).
    #[inline(always)]
    fn run<B: Block>(&mut self, request: &Request<'_, B>, position: u32) {
        let (block, number) = (request.block, request.job_at(position));
        let job = Job::<B, LINE>::after(request, self.last_job, number);
        let release = job.release();
        let mut done = T::narrow(release);
        for machine in 0..request.machines {
            let offset = self.free.offset(machine);
            let ready = T::load(block, offset) + T::narrow(job.setup(machine));
            done = done.max(ready) + T::from(job.time(machine));
            done.store(block, offset);
        }
        self.last_job = number;
        self.makespan = done;
        self.flowtime += done.into() - release;
        self.tardiness += job.tardiness(done.into());
    }

    #[inline(always)]
    fn values(self) -> Values {
        Values {
            makespan: self.makespan.into(),
            flowtime: self.flowtime,
            tardiness: self.tardiness,
        }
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
