//! A thread's times in shared memory, which has room for any number of machines.

use core::marker::PhantomData;
use core::mem::size_of;

use pfsp_step::internal::{Finished, Number};

use crate::fast::FreeTimes;
use crate::job::Job;
use crate::request::{Head, Request};
use crate::{Block, select};

/// A completion time in shared memory.
pub(crate) trait Time: Number<Mask = bool> + Ord + From<u32> + Into<u64> {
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

/// One thread's part of shared memory. The paper's vectors C_k lie there one after another, with an
/// element for each thread. So a warp reads consecutive words, which lie in different banks.
#[derive(Clone, Copy)]
pub(crate) struct InShared<T> {
    first_offset: u32,
    stride: u32,
    time: PhantomData<T>,
}

impl<T: Time> InShared<T> {
    #[inline(always)]
    pub(crate) fn get<B: Block>(self, block: &B, index: u32) -> T {
        T::load(block, self.first_offset + index * self.stride)
    }

    #[inline(always)]
    pub(crate) fn set<B: Block>(self, block: &B, index: u32, value: T) {
        value.store(block, self.first_offset + index * self.stride);
    }
}

impl<T: Time> FreeTimes for InShared<T> {
    #[inline(always)]
    fn at<B: Block>(head: &Head<'_, B>, thread: u32) -> Self {
        let (block, bytes) = (head.block, size_of::<T>() as u32);
        let column = Self {
            first_offset: select::shared_bytes(block) + thread * bytes,
            stride: block.threads() * bytes,
            time: PhantomData,
        };
        for index in 0..head.state_words() {
            column.set(block, index, T::narrow(head.state(index)));
        }
        column
    }

    #[inline(always)]
    fn pass<B: Block, const LINE: bool>(
        &mut self,
        request: &Request<'_, B>,
        job: &Job<'_, B, LINE>,
    ) -> Finished<u64> {
        let (mut done, mut setups) = (T::narrow(job.release()), 0);
        for machine in 0..request.machines {
            let (free, setup) = (self.get(request.block, machine), job.setup(machine));
            done = done.max(free + T::narrow(setup)) + T::from(job.time(machine));
            self.set(request.block, machine, done);
            setups += setup;
        }
        Finished { end: done.into(), setup: setups }
    }
}
