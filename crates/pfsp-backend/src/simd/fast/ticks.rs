//! Which lanes run which job in the [lock step](super::lockstep).
//!
//! All lanes walk the current sequence together. A lane has a blank where its own job was, and
//! where another lane's job is put in. A job whose set-up a move changes is run apart in the same way.

use std::ops::Range;

use pfsp_core::{Instance, Move};

use super::changeovers::write_setups;
use crate::simd::lane::{Lane, bits};

pub(super) const TICKS_IN_A_PASS: usize = 4;

/// A job that some lanes run, while the others have a blank.
#[derive(Clone, Copy)]
pub(super) struct Tick {
    pub(super) job: u32,
    pub(super) lanes: u32,
    pub(super) setups: SetupRow,
}

impl Tick {
    #[inline(always)]
    fn new(job: usize, lanes: u64, setups: SetupRow) -> Self {
        Self { job: job as u32, lanes: lanes as u32, setups }
    }
}

#[derive(Clone, Copy)]
pub(super) enum SetupRow {
    /// Those at this position of the sequence.
    Usual(u32),
    /// Those from this index of [`Ticks::changed_setups`] on.
    Changed(u32),
}

pub(super) struct Ticks<L> {
    ticks: Vec<Tick>,
    /// By position: the lanes whose job is taken from there, and those whose job is put before it.
    edits: Vec<(u64, u64)>,
    /// A bit for each position that has an edit, or with set-ups follows a gap.
    edited: Vec<u64>,
    pub(super) changed_setups: Vec<L>,
}

impl<L: Lane> Ticks<L> {
    pub(super) fn new(jobs: usize) -> Self {
        Self {
            ticks: Vec::new(),
            edits: vec![(0, 0); jobs + 1],
            edited: vec![0; jobs / 64 + 1],
            changed_setups: Vec::new(),
        }
    }

    #[inline(always)]
    pub(super) fn passes(&self) -> &[[Tick; TICKS_IN_A_PASS]] {
        self.ticks.as_chunks().0
    }

    /// From the position `start` on, before which no move changes anything.
    #[inline(never)]
    pub(super) fn plan<const SETUPS: bool>(
        &mut self,
        instance: &Instance,
        jobs: &[usize],
        moves: &[Move],
        start: usize,
    ) {
        self.edited.fill(0);
        for (lane, step) in moves.iter().enumerate().filter(|(_, step)| step.from != step.to) {
            let put = step.to + usize::from(step.from < step.to);
            self.edits[step.from].0 |= 1 << lane;
            self.edits[put].1 |= 1 << lane;
            for position in [step.from, step.from + usize::from(SETUPS), put] {
                self.edited[position / 64] |= 1 << (position % 64);
            }
        }
        self.ticks.clear();
        self.changed_setups.clear();
        let (mut planned, mut after_gap) = (start, 0);
        for word in 0..=jobs.len() / 64 {
            for position in bits(self.edited[word]).map(|bit| 64 * word + bit) {
                self.add_unedited(jobs, planned..position);
                after_gap = self.add_edited::<SETUPS>(instance, jobs, moves, position, after_gap);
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
    fn add_edited<const SETUPS: bool>(
        &mut self,
        instance: &Instance,
        jobs: &[usize],
        moves: &[Move],
        position: usize,
        after_gap: u64,
    ) -> u64 {
        let (taken, put) = std::mem::take(&mut self.edits[position]);
        let job = jobs.get(position).copied();
        // Without changeovers, only the first job's set-ups are different.
        let order_matters = SETUPS && (position < 2 || instance.setups().depends_on_sequence());
        for lane in bits(put) {
            let moved = jobs[moves[lane].from];
            self.add_changed::<SETUPS>(
                instance,
                jobs[..position].last().copied(),
                moved,
                1 << lane,
            );
            if let (true, Some(job)) = (order_matters, job) {
                self.add_changed::<SETUPS>(instance, Some(moved), job, 1 << lane);
            }
        }
        if let Some(job) = job {
            let apart = if order_matters { put | after_gap } else { 0 };
            if apart & after_gap != 0 {
                self.add_changed::<SETUPS>(
                    instance,
                    jobs[..position - 1].last().copied(),
                    job,
                    after_gap,
                );
            }
            self.ticks.push(Tick::new(job, !(taken | apart), SetupRow::Usual(position as u32)));
        }
        taken
    }

    #[inline(always)]
    fn add_changed<const SETUPS: bool>(
        &mut self,
        instance: &Instance,
        before: Option<usize>,
        job: usize,
        lanes: u64,
    ) {
        let start = self.changed_setups.len();
        self.ticks.push(Tick::new(job, lanes, SetupRow::Changed(start as u32)));
        if SETUPS {
            self.changed_setups.resize(start + instance.machines(), L::default());
            write_setups(instance.setups(), before, job, &mut self.changed_setups[start..]);
        }
    }
}
