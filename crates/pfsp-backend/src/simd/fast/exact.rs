//! Both objectives of a block's moves, exactly.

use fearless_simd::prelude::*;

use super::block::Block;
use super::changeovers::Scratch;
use crate::simd::lane::{Lane, Vector, row, rows, zero};
use crate::simd::shape::{Operation, Shape};
use crate::simd::values::{Totals, Values};

/// Jobs in one pass over the machines. Sixteen vector registers hold no more.
const JOBS_IN_A_PASS: usize = 8;

pub(super) struct Exact<S: Simd, L: Lane> {
    free: Vec<Vector<S, L>>,
    scratch: Scratch<S, L>,
}

impl<S: Simd, L: Lane> Exact<S, L> {
    #[inline(never)]
    pub(super) fn new(simd: S, machines: usize) -> Self {
        Self { free: vec![zero::<S, L>(simd); machines], scratch: Scratch::new(simd, machines) }
    }

    /// The objectives of each lane's move to `to`.
    #[inline(never)]
    pub(super) fn at_target<H: Shape>(
        &mut self,
        block: &Block<'_, S, L, H>,
        to: usize,
    ) -> Values<S, L> {
        block.simd.vectorize(
            #[inline(always)]
            || {
                let mut run = Run::after_insertion(block, &mut self.free, &mut self.scratch, to);
                while run.take::<JOBS_IN_A_PASS>() {}
                run.take::<4>();
                while run.take::<1>() {}
                Values::whole(block.axes(), run.free[block.machines - 1], run.totals)
            },
        )
    }
}

/// The neighbours of one target, evaluated up to some position.
struct Run<'a, S: Simd, L: Lane, H: Shape> {
    block: &'a Block<'a, S, L, H>,
    free: &'a mut [Vector<S, L>],
    position: usize,
    totals: Totals<S, L>,
}

impl<'a, S: Simd, L: Lane, H: Shape> Run<'a, S, L, H> {
    /// Runs the inserted job and the one after it, whose set-ups are new. The jobs before the
    /// target are not run again, which halves the work.
    #[inline(always)]
    fn after_insertion(
        block: &'a Block<'a, S, L, H>,
        free: &'a mut [Vector<S, L>],
        scratch: &mut Scratch<S, L>,
        to: usize,
    ) -> Self {
        let machines = block.machines;
        let (free, heads, moved) =
            (&mut free[..machines], row(&block.heads, to, machines), &block.moved[..machines]);
        let [into, out_of] =
            if H::SETUPS { block.changeovers.at_target(to, scratch) } else { [heads; 2] };
        // At the last target there is no such job, and its row holds nothing of use.
        let (has_next, next) = (to < block.rest, row(&block.operations, to, machines));
        let (mut inserted, mut done) =
            (block.start(&block.moved_terms), block.start(&block.terms[to]));
        for machine in 0..machines {
            inserted = Operation::<S, L, H>::after(into, machine, moved[machine])
                .end(heads[machine], inserted);
            done = next[machine].with_setup(out_of, machine).end(inserted, done);
            free[machine] = done;
        }
        let mut totals = block.totals[to];
        totals.add::<H>(block.axes(), inserted, &block.with_setups(&block.moved_terms, into));
        if has_next {
            totals.add::<H>(block.axes(), done, &block.with_setups(&block.terms[to], out_of));
        } else {
            free[machines - 1] = inserted;
        }
        Self { block, free, position: to + 1, totals }
    }

    /// Runs the next `JOBS` jobs, if there are that many.
    ///
    /// Each job's chain of additions is independent of the next machine's, so several jobs keep the
    /// vector units busy, and share one load and store of `free`.
    #[inline(always)]
    #[allow(clippy::needless_range_loop, reason = "it indexes each job's row")]
    fn take<const JOBS: usize>(&mut self) -> bool {
        if self.position + JOBS > self.block.rest {
            return false;
        }
        let operations = rows::<_, JOBS>(&self.block.operations, self.position, self.free.len());
        let terms = &self.block.terms[self.position..][..JOBS];
        let mut done = Block::<S, L, H>::starts::<JOBS>(self.block.simd, terms);
        for machine in 0..self.free.len() {
            let mut free = self.free[machine];
            for job in 0..JOBS {
                free = operations[job][machine].end(free, done[job]);
                done[job] = free;
            }
            self.free[machine] = free;
        }
        for job in 0..JOBS {
            self.totals.add::<H>(self.block.axes(), done[job], &terms[job]);
        }
        self.position += JOBS;
        true
    }
}
