//! Evaluates a vector of unrelated moves exactly, with the paper's blank elements.

use fearless_simd::prelude::*;
use pfsp_core::Move;

use super::block::Block;
use super::ticks::{SetupRow, TICKS_IN_A_PASS, Ticks};
use crate::simd::lane::{Lane, Vector, mask, row, splat, total, zero};
use crate::simd::moves::first_change;
use crate::simd::shape::{Operation, Shape};
use crate::simd::values::Values;

pub(super) struct Lockstep<S: Simd, L: Lane> {
    ticks: Ticks<L>,
    free: Vec<Vector<S, L>>,
}

impl<S: Simd, L: Lane> Lockstep<S, L> {
    #[inline(never)]
    pub(super) fn new(simd: S, jobs: usize, machines: usize) -> Self {
        Self { ticks: Ticks::new(jobs), free: vec![zero::<S, L>(simd); machines] }
    }

    /// The objectives of up to a vector of `moves`. `block` is any block of `jobs`.
    #[inline(never)]
    pub(super) fn evaluate<H: Shape>(
        &mut self,
        block: &Block<'_, S, L, H>,
        jobs: &[usize],
        moves: &[Move],
    ) -> Values<S, L> {
        let start = first_change(moves, &block.sources);
        if const { H::SETUPS } {
            self.ticks.plan::<true>(block.instance, jobs, moves, start);
        } else {
            self.ticks.plan::<false>(block.instance, jobs, moves, start);
        }
        block.simd.vectorize(
            #[inline(always)]
            || self.run(block, start),
        )
    }

    #[inline(always)]
    fn run<H: Shape>(&mut self, block: &Block<'_, S, L, H>, start: usize) -> Values<S, L> {
        let (simd, machines) = (block.simd, block.machines);
        let free = &mut self.free[..machines];
        free.copy_from_slice(row(&block.heads, start, machines));
        let mut totals = block.totals[start];
        let none = zero::<S, L>(simd);
        for pass in self.ticks.passes() {
            let mut times = [&block.job_times[..machines]; TICKS_IN_A_PASS];
            let mut setups = [&[][..]; TICKS_IN_A_PASS];
            let mut running = [mask::<S, L>(simd, 0); TICKS_IN_A_PASS];
            let mut done = [none; TICKS_IN_A_PASS];
            for (index, tick) in pass.iter().enumerate() {
                times[index] = row(&block.job_times, tick.job as usize, machines);
                setups[index] = match tick.setups {
                    _ if !H::SETUPS => &[],
                    SetupRow::Usual(position) => block.changeovers.in_sequence(position as usize),
                    SetupRow::Changed(start) => {
                        &self.ticks.changed_setups[start as usize..][..machines]
                    }
                };
                running[index] = mask::<S, L>(simd, tick.lanes.into());
                if H::RELEASES {
                    let release = splat(simd, block.job_terms[tick.job as usize].release);
                    done[index] = running[index].select(release, none);
                }
            }
            for machine in 0..machines {
                let mut ready = free[machine];
                for tick in 0..TICKS_IN_A_PASS {
                    let (setup, time) = (
                        H::setup_at::<S, L>(simd, setups[tick], machine),
                        L::spread(simd, times[tick][machine]),
                    );
                    if H::SETUPS {
                        // Even a job with no times would hold up a machine that is ready early.
                        done[tick] = Operation::<S, L, H>::new(setup, time).end(ready, done[tick]);
                        ready = running[tick].select(done[tick], ready);
                    } else {
                        ready = Operation::<S, L, H>::new(none, running[tick].select(time, none))
                            .end(ready, done[tick]);
                        done[tick] = ready;
                    }
                }
                free[machine] = ready;
            }
            for (index, tick) in pass.iter().enumerate() {
                let mut terms = block.job_terms[tick.job as usize].splat(simd);
                if H::MAY_COUNT_SETUPS && block.counts_setups() {
                    terms.setup = running[index].select(splat(simd, total(setups[index])), none);
                }
                totals.add::<H>(block.axes(), running[index].select(done[index], none), &terms);
            }
        }
        Values::whole(block.axes(), free[machines - 1], totals)
    }
}
