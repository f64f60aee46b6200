//! Evaluates a vector of unrelated moves exactly, with the paper's blank elements.
//!
//! All lanes walk the current sequence together. A lane has a blank where its own job was, and
//! where another lane's job is put in. A blank has zero times, so it changes nothing.

use fearless_simd::prelude::*;
use pfsp_core::{Move, Objectives};

use super::block::Block;
use super::lane::{Lane, MAX_LANES, Vector, lanes, row, splat, zero};
use crate::{Query, Scan};

const TICKS_IN_A_PASS: usize = 4;

/// A job that some lanes run, while the others have a blank.
#[derive(Clone, Copy)]
struct Tick {
    job: usize,
    lanes: u64,
}

pub(super) struct Lockstep<S: Simd, L: Lane> {
    waiting: Vec<Move>,
    ticks: Vec<Tick>,
    /// By position: the lanes whose job is taken from there, and those whose job is put before it.
    edits: Vec<(u64, u64)>,
    free: Vec<Vector<S, L>>,
}

impl<S: Simd, L: Lane> Lockstep<S, L> {
    pub(super) fn new(simd: S, jobs: usize, machines: usize) -> Self {
        Self {
            waiting: Vec::with_capacity(MAX_LANES),
            ticks: Vec::with_capacity(jobs + MAX_LANES + TICKS_IN_A_PASS),
            edits: vec![(0, 0); jobs + 1],
            free: vec![zero::<S, L>(simd); machines],
        }
    }

    /// Returns whether the vector is now full.
    #[inline(always)]
    pub(super) fn push(&mut self, step: Move) -> bool {
        self.waiting.push(step);
        self.waiting.len() == lanes::<S, L>()
    }

    /// Evaluates the waiting moves, and offers them. `block` is any block of `jobs`.
    #[inline(never)]
    pub(super) fn flush(
        &mut self,
        block: &Block<S, L>,
        jobs: &[usize],
        query: &Query<'_>,
        scan: &mut Scan,
    ) {
        let Some(first_change) = self.waiting.iter().map(|step| step.from.min(step.to)).min()
        else {
            return;
        };
        // Before its first source, a block's heads are those of the sequence itself.
        let start = first_change.min(block.sources.start);
        self.plan(jobs, start);
        let (makespans, flowtimes) = block.simd.vectorize(
            #[inline(always)]
            || self.run(block, start),
        );
        for (lane, step) in self.waiting.drain(..).enumerate() {
            scan.offer(query, step, Objectives::new(makespans[lane].into(), flowtimes[lane]));
        }
    }

    fn plan(&mut self, jobs: &[usize], start: usize) {
        for (lane, step) in self.waiting.iter().enumerate() {
            self.edits[step.from].0 |= 1 << lane;
            self.edits[step.to + usize::from(step.from < step.to)].1 |= 1 << lane;
        }
        self.ticks.clear();
        for position in start..=jobs.len() {
            let (taken, mut put) = std::mem::take(&mut self.edits[position]);
            while put != 0 {
                let lane = put.trailing_zeros() as usize;
                self.ticks.push(Tick { job: jobs[self.waiting[lane].from], lanes: 1 << lane });
                put &= put - 1;
            }
            if let Some(&job) = jobs.get(position) {
                self.ticks.push(Tick { job, lanes: !taken });
            }
        }
        let whole_passes = self.ticks.len().next_multiple_of(TICKS_IN_A_PASS);
        self.ticks.resize(whole_passes, Tick { job: 0, lanes: 0 });
    }

    #[inline(always)]
    fn run(&mut self, block: &Block<S, L>, start: usize) -> (Vector<S, L>, [u64; MAX_LANES]) {
        let (simd, machines) = (block.simd, block.machines);
        let free = &mut self.free[..machines];
        free.copy_from_slice(row(&block.heads, start, machines));
        let mut flowtime = block.flowtimes[start];
        let none = zero::<S, L>(simd);
        for pass in self.ticks.as_chunks::<TICKS_IN_A_PASS>().0 {
            let mut times = [&block.job_times[..machines]; TICKS_IN_A_PASS];
            let mut running = [none; TICKS_IN_A_PASS];
            for (index, tick) in pass.iter().enumerate() {
                times[index] = row(&block.job_times, tick.job, machines);
                let lanes = <Vector<S, L> as SimdBase<S>>::Mask::from_bitmask(simd, tick.lanes);
                running[index] = lanes.select(!none, none);
            }
            let mut done = [none; TICKS_IN_A_PASS];
            for machine in 0..machines {
                let mut ready = free[machine];
                for tick in 0..TICKS_IN_A_PASS {
                    ready =
                        ready.max(done[tick]) + (splat(simd, times[tick][machine]) & running[tick]);
                    done[tick] = ready;
                }
                free[machine] = ready;
            }
            for tick in 0..TICKS_IN_A_PASS {
                L::accumulate::<S>(&mut flowtime, done[tick] & running[tick]);
            }
        }
        let mut flowtimes = [0; MAX_LANES];
        L::store_sums::<S>(flowtime, &mut flowtimes);
        (free[machines - 1], flowtimes)
    }
}
