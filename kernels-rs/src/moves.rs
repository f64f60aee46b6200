//! Section V and Figure 2 of the paper: a block for each target, a thread for each source.

use core::mem::size_of;
use core::ops::Add;

use crate::abi::flag;
use crate::abi::request::{FIRST_SOURCE, FIRST_TARGET, SOURCES, TARGETS};
use crate::job::{first_head, job_before, Job};
use crate::request::Request;
use crate::select::{self, Record};
use crate::{Block, Buffer};

const WARP: u32 = 32;

/// A completion time in shared memory.
pub(crate) trait Time: Copy + Ord + Add<Output = Self> + From<u32> + Into<u64> {
    fn narrow(value: u64) -> Self;
    fn load<B: Block>(block: &B, offset: u32) -> Self;
    fn store<B: Block>(self, block: &B, offset: u32);
}

macro_rules! time {
    ($type:ty, $load:ident, $store:ident) => {
        impl Time for $type {
            #[inline(always)]
            fn narrow(value: u64) -> Self {
                value as Self
            }

            #[inline(always)]
            fn load<B: Block>(block: &B, offset: u32) -> Self {
                block.$load(offset)
            }

            #[inline(always)]
            fn store<B: Block>(self, block: &B, offset: u32) {
                block.$store(offset, self)
            }
        }
    };
}

time!(u32, load_shared_32, store_shared_32);
time!(u64, load_shared_64, store_shared_64);

#[inline(always)]
pub(crate) fn evaluate<B: Block, T: Time, const LINE: bool>(block: &B) {
    let request = Request::new(block);
    let targets = (request.word(TARGETS) as u32).max(1);
    let (tile, row) = (block.index() / targets, block.index() % targets);
    let target = request.word(FIRST_TARGET) as u32 + row;
    let (first_source, sources) = (request.word(FIRST_SOURCE) as u32, request.word(SOURCES) as u32);
    block.each_thread(
        #[inline(always)]
        |thread| {
            let slot = tile * block.threads() + thread;
            let mut record = Record::NONE;
            if slot < sources {
                let source = first_source + slot;
                // A warp moves in lock step, so it begins where the first of its neighbours changes.
                let shared_prefix =
                    if request.has(flag::HEADS) { target.min(source - thread % WARP) } else { 0 };
                let mut lane = Lane::<B, T, LINE>::after_prefix(&request, thread, shared_prefix);
                lane.run_neighbour(shared_prefix, source, target);
                let (first, second) = lane.objectives();
                if request.has(flag::TABLE) {
                    block.store(Buffer::Answer, 2 * (row * sources + slot), first);
                    block.store(Buffer::Answer, 2 * (row * sources + slot) + 1, second);
                } else {
                    record = select::offer(&request, source, target, first, second);
                }
            }
            record.share(block, thread);
        },
    );
    if !request.has(flag::TABLE) {
        select::keep_block_best(&request);
    }
}

/// One thread's neighbour, evaluated up to some position.
struct Lane<'a, B, T, const LINE: bool> {
    request: &'a Request<'a, B>,
    /// The paper's vectors C_k lie in shared memory one after another, with an element for each
    /// thread. So a warp reads consecutive words, which lie in different banks.
    first_offset: u32,
    stride: u32,
    last_job: u32,
    makespan: T,
    flowtime: u64,
    tardiness: u64,
}

impl<'a, B: Block, T: Time, const LINE: bool> Lane<'a, B, T, LINE> {
    #[inline(always)]
    fn after_prefix(request: &'a Request<'a, B>, thread: u32, count: u32) -> Self {
        let (block, bytes) = (request.block, size_of::<T>() as u32);
        let (first_offset, stride) =
            (select::shared_bytes(block) + thread * bytes, block.threads() * bytes);
        for machine in 0..request.machines {
            T::narrow(head::<B, LINE>(request, count, machine))
                .store(block, first_offset + machine * stride);
        }
        Self {
            request,
            first_offset,
            stride,
            makespan: T::from(0),
            flowtime: head::<B, LINE>(request, count, request.machines),
            tardiness: if LINE { head::<B, LINE>(request, count, request.machines + 1) } else { 0 },
            last_job: job_before(request, count),
        }
    }

    #[inline(always)]
    fn objectives(&self) -> (u64, u64) {
        let wants = |flag| LINE && self.request.has(flag);
        (
            if wants(flag::FLOWTIME_FIRST) { self.flowtime } else { self.makespan.into() },
            if wants(flag::TARDINESS_SECOND) { self.tardiness } else { self.flowtime },
        )
    }

    /// The five phases of Figure 2. In all but the third, every thread runs the same job or waits.
    #[inline(always)]
    fn run_neighbour(&mut self, start: u32, source: u32, target: u32) {
        self.run_all_but(start, target, source);
        if source < target {
            self.run(target);
        }
        self.run(source);
        if source > target {
            self.run(target);
        }
        self.run_all_but(target + 1, self.request.jobs, source);
    }

    #[inline(always)]
    fn run_all_but(&mut self, start: u32, end: u32, source: u32) {
        for position in start..end {
            if position != source {
                self.run(position);
            }
        }
    }

    /// Equation (10) for the job at `position`.
    #[inline(always)]
    fn run(&mut self, position: u32) {
        let (block, number) = (self.request.block, self.request.job_at(position));
        let job = Job::<B, LINE>::after(self.request, self.last_job, number);
        let release = job.release();
        let mut done = T::narrow(release);
        for machine in 0..self.request.machines {
            let offset = self.first_offset + machine * self.stride;
            let ready = T::load(block, offset) + T::narrow(job.setup(machine));
            done = done.max(ready) + T::from(job.time(machine));
            done.store(block, offset);
        }
        self.last_job = number;
        self.makespan = done;
        self.flowtime += done.into() - release;
        self.tardiness += job.tardiness(done.into());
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
