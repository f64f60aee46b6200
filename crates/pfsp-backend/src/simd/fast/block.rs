//! One vector of source positions: in each lane, the sequence without that lane's job.

use std::ops::Range;

use fearless_simd::prelude::*;
use pfsp_core::Instance;
use pfsp_step::internal::Tally;

use super::changeovers::Changeovers;
use crate::simd::axis::{Axes, Axis};
use crate::simd::lane::{
    Lane, Vector, filled, mask, row, row_mut, rows, rows_mut, splat, words, zero,
};
use crate::simd::shape::{Operation, Shape};
use crate::simd::transpose::transpose;
use crate::simd::values::{Terms, Totals};

/// Several jobs in one pass over the machines keep the vector units busier than one.
const HEADS_IN_A_PASS: usize = 3;

pub(super) struct Block<'a, S: Simd, L: Lane, H: Shape> {
    pub(super) simd: S,
    pub(super) instance: &'a Instance,
    pub(super) machines: usize,
    axes: Axes,
    /// The instance's times and terms, by job. Those of jobs outside the sequence may be cut off.
    pub(super) job_times: Vec<L::Word>,
    pub(super) job_terms: Vec<Terms<L>>,
    pub(super) changeovers: Changeovers<'a, S, L>,
    /// Lanes past the last source hold nothing of use.
    pub(super) sources: Range<usize>,
    /// The jobs left in each lane: one fewer than the sequence has.
    pub(super) rest: usize,
    /// The times of each lane's removed job.
    pub(super) moved: Vec<Vector<S, L>>,
    pub(super) moved_terms: Terms<Vector<S, L>>,
    /// The jobs that are left, a row for each position.
    pub(super) operations: Vec<Operation<S, L, H>>,
    pub(super) terms: Vec<Terms<Vector<S, L>>>,
    /// Row t: when each machine is free after the first t jobs that are left.
    pub(super) heads: Vec<Vector<S, L>>,
    /// By position: when its job ends.
    pub(super) ends: Vec<Vector<S, L>>,
    /// Entry t: the totals of the first t jobs.
    pub(super) totals: Vec<Totals<S, L>>,
    /// The job in each row of `operations`, and the one before it, where all lanes have the same.
    /// Rows that are already right, and the heads before the first that is not, are kept.
    row_jobs: Vec<Option<[usize; 2]>>,
}

impl<'a, S: Simd, L: Lane, H: Shape> Block<'a, S, L, H> {
    pub(super) fn new(simd: S, instance: &'a Instance) -> Self {
        let (jobs, machines) = (instance.jobs(), instance.machines());
        let job_terms = Terms::<L>::all(instance);
        let (none, no_terms) = (zero::<S, L>(simd), job_terms[0].splat(simd));
        Self {
            simd,
            instance,
            machines,
            axes: Axis::both(instance.objective_pair()),
            job_times: words::<L>(instance.times()),
            job_terms,
            changeovers: Changeovers::new(simd, instance),
            sources: 0..0,
            rest: 0,
            moved: filled(none, machines),
            moved_terms: no_terms,
            // The large buffers are filled as sequences grow, since narrow lanes may serve only short ones.
            operations: Vec::with_capacity(jobs * machines),
            terms: filled(no_terms, jobs),
            heads: first_heads::<S, L>(simd, instance),
            ends: filled(none, jobs),
            totals: filled(Totals::none(simd), jobs),
            row_jobs: filled(None, jobs),
        }
    }

    /// Comes before the blocks of a sequence are loaded.
    pub(super) fn begin(&mut self, jobs: &[usize]) {
        let (cells, none) = (jobs.len() * self.machines, zero::<S, L>(self.simd));
        if self.operations.len() < cells {
            self.operations.resize(cells, Operation::new(none, none));
            self.heads.resize(cells, none);
        }
        if H::SETUPS {
            self.changeovers.begin(jobs);
        }
    }

    /// `sources` has from one position to a vector of them.
    #[inline(never)]
    pub(super) fn load(&mut self, jobs: &[usize], sources: Range<usize>) {
        let known_heads = self.rest;
        (self.sources, self.rest) = (sources, jobs.len() - 1);
        load_times::<S, L>(self.simd, self.instance, &jobs[self.sources.clone()], &mut self.moved);
        if const { H::RELEASES } {
            for (lane, &job) in jobs[self.sources.clone()].iter().enumerate() {
                self.moved_terms.set_lane::<S, L>(self.axes(), lane, &self.job_terms[job]);
            }
        }
        if H::SETUPS {
            self.changeovers.load(self.sources.clone());
        }
        self.simd.vectorize(
            #[inline(always)]
            || {
                let unchanged = self.load_rows(jobs);
                self.compute_heads(unchanged.min(known_heads));
            },
        );
    }

    #[inline(always)]
    pub(super) fn axes(&self) -> Axes {
        H::axes(self.axes)
    }

    /// Whether the set-up time is an objective.
    #[inline(always)]
    pub(super) fn counts_setups(&self) -> bool {
        self.axes().contains(&Axis::Tallied(Tally::Setups))
    }

    /// The terms of a job that has other `setups` than in its own row.
    #[inline(always)]
    pub(super) fn with_setups(
        &self,
        terms: &Terms<Vector<S, L>>,
        setups: &[Vector<S, L>],
    ) -> Terms<Vector<S, L>> {
        let mut setup = zero::<S, L>(self.simd);
        if H::MAY_COUNT_SETUPS && self.counts_setups() {
            for &on_machine in setups {
                setup += on_machine;
            }
        }
        Terms { setup, ..*terms }
    }

    /// When a job with these terms can start.
    #[inline(always)]
    pub(super) fn start(&self, terms: &Terms<Vector<S, L>>) -> Vector<S, L> {
        terms.start::<H>(zero::<S, L>(self.simd))
    }

    /// The same for the first `JOBS` of several. `array::from_fn` would be compiled anew for each kernel.
    #[inline(always)]
    pub(super) fn starts<const JOBS: usize>(
        simd: S,
        terms: &[Terms<Vector<S, L>>],
    ) -> [Vector<S, L>; JOBS] {
        let mut starts = [zero::<S, L>(simd); JOBS];
        for job in 0..JOBS {
            starts[job] = terms[job].start::<H>(starts[job]);
        }
        starts
    }

    /// Returns how many leading rows did not change.
    #[inline(always)]
    fn load_rows(&mut self, jobs: &[usize]) -> usize {
        let mut unchanged = self.rest;
        for position in 0..self.rest {
            // A lane keeps the job at this position if its source comes later, else takes the next.
            // The job after the last source has a set-up of its own there.
            let shared = if position < self.sources.start {
                Some(position)
            } else {
                (position + usize::from(!H::SETUPS) >= self.sources.end).then_some(position + 1)
            };
            let row_jobs = shared.map(|at| [jobs[at], jobs[at.saturating_sub(H::SETUPS.into())]]);
            if shared.is_some() && row_jobs == self.row_jobs[position] {
                continue;
            }
            self.row_jobs[position] = row_jobs;
            unchanged = unchanged.min(position);
            match shared {
                Some(at) => self.load_shared_row(jobs[at], at, position),
                None => self.load_mixed_row(jobs, position),
            }
            if H::MAY_COUNT_SETUPS && self.counts_setups() {
                let mut setup = zero::<S, L>(self.simd);
                for operation in row(&self.operations, position, self.machines) {
                    setup = operation.plus_setup(setup);
                }
                self.terms[position].setup = setup;
            }
        }
        unchanged
    }

    /// `job` is at position `at` of the whole sequence.
    #[inline(always)]
    fn load_shared_row(&mut self, job: usize, at: usize, position: usize) {
        let (simd, machines) = (self.simd, self.machines);
        let times = row(&self.job_times, job, machines);
        let setups = if H::SETUPS { &self.changeovers.in_sequence(at)[..machines] } else { &[] };
        let out = row_mut(&mut self.operations, position, machines);
        for machine in 0..machines {
            out[machine] = Operation::new(
                H::setup_at::<S, L>(simd, setups, machine),
                L::spread(simd, times[machine]),
            );
        }
        self.terms[position].set::<H>(self.job_terms[job].splat(simd));
    }

    #[inline(always)]
    fn load_mixed_row(&mut self, jobs: &[usize], position: usize) {
        let (simd, machines, lane) = (self.simd, self.machines, position - self.sources.start);
        let (keeps, closes_gap) = (mask::<S, L>(simd, !1 << lane), mask::<S, L>(simd, 1 << lane));
        let (own, next) = (jobs[position], jobs[position + 1]);
        let times = [row(&self.job_times, own, machines), row(&self.job_times, next, machines)];
        let setups = if H::SETUPS { self.changeovers.around(position) } else { [&[][..]; 3] };
        let out = row_mut(&mut self.operations, position, machines);
        for machine in 0..machines {
            let later = closes_gap.select(
                H::setup_at::<S, L>(simd, setups[1], machine),
                H::setup_at::<S, L>(simd, setups[2], machine),
            );
            out[machine] = Operation::new(
                keeps.select(H::setup_at::<S, L>(simd, setups[0], machine), later),
                keeps
                    .select(L::spread(simd, times[0][machine]), L::spread(simd, times[1][machine])),
            );
        }
        self.terms[position].set::<H>(self.job_terms[own].select(
            simd,
            keeps,
            &self.job_terms[next],
        ));
    }

    #[inline(always)]
    fn compute_heads(&mut self, first: usize) {
        let mut totals = self.totals[first];
        let mut position = first;
        while position + HEADS_IN_A_PASS <= self.rest {
            self.extend_heads::<HEADS_IN_A_PASS>(position, &mut totals);
            position += HEADS_IN_A_PASS;
        }
        for position in position..self.rest {
            self.extend_heads::<1>(position, &mut totals);
        }
    }

    #[inline(always)]
    fn extend_heads<const JOBS: usize>(&mut self, position: usize, totals: &mut Totals<S, L>) {
        let (machines, axes) = (self.machines, self.axes());
        let (before, after) = self.heads[position * machines..].split_at_mut(machines);
        let after = rows_mut::<_, JOBS>(after, machines);
        let operations = rows::<_, JOBS>(&self.operations, position, machines);
        let terms = &self.terms[position..][..JOBS];
        let mut done = Self::starts::<JOBS>(self.simd, terms);
        for machine in 0..machines {
            let mut free = before[machine];
            for job in 0..JOBS {
                free = operations[job][machine].end(free, done[job]);
                (done[job], after[job][machine]) = (free, free);
            }
        }
        for job in 0..JOBS {
            totals.add::<H>(axes, done[job], &terms[job]);
            self.ends[position + job] = done[job];
            self.totals[position + job + 1].set::<H>(*totals);
        }
    }
}

/// The first row of the heads, with room for all.
#[inline(never)]
fn first_heads<S: Simd, L: Lane>(simd: S, instance: &Instance) -> Vec<Vector<S, L>> {
    let ready = |machine| splat(simd, L::saturating(instance.ready_time(machine)));
    let mut heads = Vec::with_capacity(instance.times().len());
    heads.extend((0..instance.machines()).map(ready));
    heads
}

/// Gives each lane the times of one of the `jobs`.
#[inline(never)]
fn load_times<S: Simd, L: Lane>(
    simd: S,
    instance: &Instance,
    jobs: &[usize],
    out: &mut [Vector<S, L>],
) {
    let (all, machines) = (instance.times().to_slice().unwrap_or_default(), out.len());
    transpose::<S, L>(simd, &mut jobs.iter().map(|&job| row(all, job, machines)), out);
}
