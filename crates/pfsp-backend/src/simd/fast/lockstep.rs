//! Evaluates a vector of unrelated moves exactly, with the paper's blank elements.
//!
//! All lanes walk the current sequence together. A lane has a blank where its own job was, and
//! where another lane's job is put in. A job whose set-up a move changes is run apart in the same way.

use std::ops::Range;

use fearless_simd::prelude::*;
use pfsp_core::Move;

use super::block::Block;
use super::changeovers::Changeovers;
use crate::simd::lane::{Lane, Vector, bits, mask, row, splat, zero};
use crate::simd::shape::{Operation, Shape};
use crate::simd::values::Values;

const TICKS_IN_A_PASS: usize = 4;

/// A job that some lanes run, while the others have a blank.
#[derive(Clone, Copy)]
struct Tick {
    job: u32,
    lanes: u32,
    setups: SetupRow,
}

impl Tick {
    #[inline(always)]
    fn new(job: usize, lanes: u64, setups: SetupRow) -> Self {
        Self { job: job as u32, lanes: lanes as u32, setups }
    }
}

#[derive(Clone, Copy)]
enum SetupRow {
    /// Those at this position of the sequence.
    Usual(u32),
    /// Those from this index of [`Lockstep::changed_setups`] on.
    Changed(u32),
}

pub(super) struct Lockstep<S: Simd, L: Lane> {
    ticks: Vec<Tick>,
    /// By position: the lanes whose job is taken from there, and those whose job is put before it.
    edits: Vec<(u64, u64)>,
    /// A bit for each position that has an edit, or with set-ups follows a gap.
    edited: Vec<u64>,
    changed_setups: Vec<L>,
    free: Vec<Vector<S, L>>,
}

impl<S: Simd, L: Lane> Lockstep<S, L> {
    #[inline(never)]
    pub(super) fn new(simd: S, jobs: usize, machines: usize) -> Self {
        Self {
            ticks: Vec::new(),
            edits: vec![(0, 0); jobs + 1],
            edited: vec![0; jobs / 64 + 1],
            changed_setups: Vec::new(),
            free: vec![zero::<S, L>(simd); machines],
        }
    }

    /// The objectives of up to a vector of `moves`. `block` is any block of `jobs`.
    #[inline(never)]
    pub(super) fn evaluate<H: Shape>(
        &mut self,
        block: &Block<'_, S, L, H>,
        jobs: &[usize],
        moves: &[Move],
    ) -> Values<S, L> {
        // Before its first source, a block's heads are those of the sequence itself.
        let start =
            moves.iter().map(|step| step.from.min(step.to)).fold(block.sources.start, usize::min);
        self.plan(block, jobs, moves, start);
        block.simd.vectorize(
            #[inline(always)]
            || self.run(block, start),
        )
    }

    fn plan<H: Shape>(
        &mut self,
        block: &Block<'_, S, L, H>,
        jobs: &[usize],
        moves: &[Move],
        start: usize,
    ) {
        self.edited.fill(0);
        for (lane, step) in moves.iter().enumerate().filter(|(_, step)| step.from != step.to) {
            let put = step.to + usize::from(step.from < step.to);
            self.edits[step.from].0 |= 1 << lane;
            self.edits[put].1 |= 1 << lane;
            for position in [step.from, step.from + usize::from(H::SETUPS), put] {
                self.edited[position / 64] |= 1 << (position % 64);
            }
        }
        self.ticks.clear();
        self.changed_setups.clear();
        let (mut planned, mut after_gap) = (start, 0);
        for word in 0..=jobs.len() / 64 {
            for position in bits(self.edited[word]).map(|bit| 64 * word + bit) {
                self.add_unedited(jobs, planned..position);
                after_gap = self.add_edited(block, jobs, moves, position, after_gap);
                planned = position + 1;
            }
        }
        self.add_unedited(jobs, planned.min(jobs.len())..jobs.len());
        let whole_passes = self.ticks.len().next_multiple_of(TICKS_IN_A_PASS);
        self.ticks.resize(whole_passes, Tick::new(jobs[0], 0, SetupRow::Usual(0)));
    }

    #[inline(always)]
    fn add_unedited(&mut self, jobs: &[usize], positions: Range<usize>) {
        let tick = |(position, &job): (usize, &usize)| {
            Tick::new(job, !0, SetupRow::Usual(position as u32))
        };
        self.ticks.extend(positions.clone().zip(&jobs[positions]).map(tick));
    }

    /// `after_gap` has the lanes whose job was taken from the position before. Returns those whose
    /// job is taken from this one.
    #[inline(always)]
    fn add_edited<H: Shape>(
        &mut self,
        block: &Block<'_, S, L, H>,
        jobs: &[usize],
        moves: &[Move],
        position: usize,
        after_gap: u64,
    ) -> u64 {
        let (taken, put) = std::mem::take(&mut self.edits[position]);
        let job = jobs.get(position).copied();
        // Without changeovers, only the first job's set-ups are different.
        let order_matters =
            H::SETUPS && (position < 2 || block.instance.setups().depends_on_sequence());
        for lane in bits(put) {
            let moved = jobs[moves[lane].from];
            self.add_changed(block, jobs[..position].last().copied(), moved, 1 << lane);
            if let (true, Some(job)) = (order_matters, job) {
                self.add_changed(block, Some(moved), job, 1 << lane);
            }
        }
        if let Some(job) = job {
            let apart = if order_matters { put | after_gap } else { 0 };
            if apart & after_gap != 0 {
                self.add_changed(block, jobs[..position - 1].last().copied(), job, after_gap);
            }
            self.ticks.push(Tick::new(job, !(taken | apart), SetupRow::Usual(position as u32)));
        }
        taken
    }

    #[inline(always)]
    fn add_changed<H: Shape>(
        &mut self,
        block: &Block<'_, S, L, H>,
        before: Option<usize>,
        job: usize,
        lanes: u64,
    ) {
        let start = self.changed_setups.len();
        self.ticks.push(Tick::new(job, lanes, SetupRow::Changed(start as u32)));
        if H::SETUPS {
            self.changed_setups.resize(start + block.machines, L::default());
            Changeovers::<S, L>::write(
                block.instance.setups(),
                before,
                job,
                &mut self.changed_setups[start..],
            );
        }
    }

    #[inline(always)]
    fn run<H: Shape>(&mut self, block: &Block<'_, S, L, H>, start: usize) -> Values<S, L> {
        let (simd, machines) = (block.simd, block.machines);
        let free = &mut self.free[..machines];
        free.copy_from_slice(row(&block.heads, start, machines));
        let mut totals = block.totals[start];
        let none = zero::<S, L>(simd);
        for pass in self.ticks.as_chunks::<TICKS_IN_A_PASS>().0 {
            let mut times = [&block.job_times[..machines]; TICKS_IN_A_PASS];
            let mut setups = [&[][..]; TICKS_IN_A_PASS];
            let mut running = [mask::<S, L>(simd, 0); TICKS_IN_A_PASS];
            let mut done = [none; TICKS_IN_A_PASS];
            for (index, tick) in pass.iter().enumerate() {
                times[index] = row(&block.job_times, tick.job as usize, machines);
                setups[index] = match tick.setups {
                    _ if !H::SETUPS => &[],
                    SetupRow::Usual(position) => block.changeovers.in_sequence(position as usize),
                    SetupRow::Changed(start) => &self.changed_setups[start as usize..][..machines],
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
                if block.counts_setups() {
                    let setup = L::wrapping(setups[index].iter().map(|&time| time.into()).sum());
                    terms.setup = running[index].select(splat(simd, setup), none);
                }
                totals.add::<H>(block.axes(), running[index].select(done[index], none), &terms);
            }
        }
        Values::whole(block.axes(), free[machines - 1], totals)
    }
}
