//! A thread's times in registers. A cell then takes a maximum, a sum and a quarter of a load.

use pfsp_step::internal::Finished;

use crate::Block;
use crate::fast::FreeTimes;
use crate::job::Job;
use crate::request::{Head, Request};

/// Repeats `$body` for the machines below `$machines`, in fours, with the first of each as a constant.
///
/// Only constant indices keep an array in registers. A loop that the compiler does not unroll
/// puts it into slow local memory, and ptxas does not count that as a spill.
macro_rules! in_fours {
    ($first:ident < $machines:ident => $body:block) => {
        in_fours!($first, $machines, $body, 0 4 8 12 16 20 24 28 32 36 40 44 48 52 56 60)
    };
    ($first:ident, $machines:ident, $body:block, $($each:literal)+) => {{$(
        if const { $each < $machines } {
            const $first: usize = $each;
            $body
        }
    )+}};
}

/// When each of `MACHINES` is free, in 32 bits. A shop with fewer is padded with machines that take no time.
pub(crate) struct InRegisters<const MACHINES: usize>([u32; 64]);

impl<const MACHINES: usize> InRegisters<MACHINES> {
    #[inline(always)]
    fn cell(&mut self, machine: usize, arrival: u32, time: u32) -> u32 {
        self.0[machine] = arrival.max(self.0[machine]) + time;
        self.0[machine]
    }
}

impl<const MACHINES: usize> FreeTimes for InRegisters<MACHINES> {
    #[inline(always)]
    fn at<B: Block>(head: &Head<'_, B>, _: u32) -> Self {
        let mut free = [0; 64];
        in_fours!(FIRST < MACHINES => {
            free[FIRST] = head.state(FIRST as u32) as u32;
            free[FIRST + 1] = head.state(FIRST as u32 + 1) as u32;
            free[FIRST + 2] = head.state(FIRST as u32 + 2) as u32;
            free[FIRST + 3] = head.state(FIRST as u32 + 3) as u32;
        });
        Self(free)
    }

    #[inline(always)]
    fn pass<B: Block, const LINE: bool>(
        &mut self,
        _: &Request<'_, B>,
        job: &Job<'_, B, LINE>,
    ) -> Finished<u64> {
        let mut done = job.release() as u32;
        in_fours!(FIRST < MACHINES => {
            let times = job.four_times(FIRST);
            done = self.cell(FIRST, done, times[0]);
            done = self.cell(FIRST + 1, done, times[1]);
            done = self.cell(FIRST + 2, done, times[2]);
            done = self.cell(FIRST + 3, done, times[3]);
        });
        Finished { end: done.into(), setup: 0 }
    }
}
