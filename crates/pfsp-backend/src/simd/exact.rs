//! The table: both objectives of every move of a block.

use fearless_simd::prelude::*;

use super::block::Block;
use super::lane::{Lane, MAX_LANES, Vector, row, rows, run_jobs, store};
use crate::Table;

/// Jobs in one pass over the machines. Sixteen vector registers hold no more.
const JOBS_IN_A_PASS: usize = 8;

/// `free` has room for one vector on each machine.
pub(super) fn fill<S: Simd, L: Lane>(
    block: &Block<S, L>,
    free: &mut [Vector<S, L>],
    table: &mut Table,
) {
    block.simd.vectorize(
        #[inline(always)]
        || {
            let mut flowtimes = [0; MAX_LANES];
            for to in 0..=block.rest {
                let mut run = Run::after_insertion(block, free, to);
                while run.take::<JOBS_IN_A_PASS>() {}
                run.take::<4>();
                run.take::<2>();
                run.take::<1>();
                L::store_sums::<S>(run.flowtime, &mut flowtimes);
                let strip = table.strip(&block.sources, to);
                store(run.last_done.as_slice(), strip.0);
                store(&flowtimes, strip.1);
            }
        },
    );
}

/// The neighbours of one target, evaluated up to some position.
struct Run<'a, S: Simd, L: Lane> {
    block: &'a Block<S, L>,
    free: &'a mut [Vector<S, L>],
    position: usize,
    last_done: Vector<S, L>,
    flowtime: L::Sums<S>,
}

impl<'a, S: Simd, L: Lane> Run<'a, S, L> {
    /// The jobs before the target are not run again, which halves the work.
    #[inline(always)]
    fn after_insertion(block: &'a Block<S, L>, free: &'a mut [Vector<S, L>], to: usize) -> Self {
        let free = &mut free[..block.machines];
        let heads = row(&block.heads, to, block.machines);
        let mut last_done = heads[0];
        for ((free, &head), &time) in free.iter_mut().zip(heads).zip(&block.moved) {
            last_done = last_done.max(head) + time;
            *free = last_done;
        }
        let mut flowtime = block.flowtimes[to];
        L::accumulate::<S>(&mut flowtime, last_done);
        Self { block, free, position: to, last_done, flowtime }
    }

    /// Runs the next `JOBS` jobs, if there are that many.
    #[inline(always)]
    fn take<const JOBS: usize>(&mut self) -> bool {
        if self.position + JOBS > self.block.rest {
            return false;
        }
        let times = rows::<_, JOBS>(&self.block.times, self.position, self.free.len());
        for done in run_jobs::<S, L, JOBS>(self.block.simd, self.free, times) {
            L::accumulate::<S>(&mut self.flowtime, done);
            self.last_done = done;
        }
        self.position += JOBS;
        true
    }
}
