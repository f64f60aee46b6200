//! Set-ups in the two forms that a block needs: along the sequence, and to and from each lane's job.

use std::ops::Range;

use fearless_simd::prelude::*;
use pfsp_core::{Instance, SetupTable};

use crate::simd::lane::{Lane, Vector, mask, row, row_mut, splat, zero};
use crate::simd::transpose::transpose;

pub(super) struct Changeovers<'a, S: Simd, L: Lane> {
    simd: S,
    table: &'a SetupTable,
    machines: usize,
    jobs: Vec<usize>,
    /// By position: the set-ups of the sequence itself.
    in_sequence: Vec<L>,
    sources: Range<usize>,
    /// By lane: the set-ups of the job after its source, once its own job is gone.
    over_gaps: Vec<L>,
    /// By the other job's family: the changeovers into each lane's job, and out of it.
    into: Vec<Vector<S, L>>,
    out_of: Vec<Vector<S, L>>,
    /// The initial set-ups of each lane's job, and those that it has whatever ran before.
    initial: Vec<Vector<S, L>>,
    own: Vec<Vector<S, L>>,
    has_own: bool,
}

/// Room for the set-ups of one insertion.
pub(super) struct Scratch<S: Simd, L: Lane>([Vec<Vector<S, L>>; 2]);

impl<S: Simd, L: Lane> Scratch<S, L> {
    pub(super) fn new(simd: S, machines: usize) -> Self {
        Self([(); 2].map(|()| vec![zero::<S, L>(simd); machines]))
    }
}

impl<'a, S: Simd, L: Lane> Changeovers<'a, S, L> {
    #[inline(never)]
    pub(super) fn new(simd: S, instance: &'a Instance) -> Self {
        let (table, machines) = (instance.setups(), instance.machines());
        let vectors = |rows: usize| vec![zero::<S, L>(simd); rows * machines];
        let families = if table.depends_on_sequence() { table.family_count() } else { 1 };
        Self {
            simd,
            table,
            machines,
            jobs: Vec::new(),
            in_sequence: Vec::new(),
            sources: 0..0,
            over_gaps: Vec::new(),
            into: vectors(families),
            out_of: vectors(families),
            initial: vectors(1),
            own: vectors(1),
            has_own: table.by_job().is_some(),
        }
    }

    pub(super) fn begin(&mut self, jobs: &[usize]) {
        self.in_sequence.resize(jobs.len() * self.machines, L::default());
        for (position, out) in self.in_sequence.chunks_exact_mut(self.machines).enumerate() {
            let link = position.saturating_sub(1)..=position;
            if self.jobs.get(link.clone()) != Some(&jobs[link]) {
                write_setups(self.table, jobs[..position].last().copied(), jobs[position], out);
            }
        }
        jobs.clone_into(&mut self.jobs);
    }

    pub(super) fn load(&mut self, sources: Range<usize>) {
        let (table, jobs) = (self.table, &self.jobs);
        self.over_gaps.resize(sources.len() * self.machines, L::default());
        for (lane, source) in sources.clone().enumerate() {
            if let Some(&next) = jobs.get(source + 1) {
                let out = row_mut(&mut self.over_gaps, lane, self.machines);
                write_setups(table, jobs[..source].last().copied(), next, out);
            }
            let [initial, own] = table.parts(None, jobs[source]);
            for (out, &time) in self.own.iter_mut().zip(own) {
                out[lane] = L::wrapping(time.into());
            }
            for (out, &time) in self.initial.iter_mut().zip(initial) {
                out[lane] = L::wrapping(time.into());
            }
        }
        if table.depends_on_sequence() {
            let families = || jobs[sources.clone()].iter().map(|&job| table.family(job));
            transpose::<S, L>(
                self.simd,
                &mut families().map(|family| table.changeovers_into(family)),
                &mut self.into,
            );
            transpose::<S, L>(
                self.simd,
                &mut families().map(|family| table.changeovers_from(family)),
                &mut self.out_of,
            );
        }
        self.sources = sources;
    }

    #[inline(always)]
    pub(super) fn in_sequence(&self, position: usize) -> &[L] {
        row(&self.in_sequence, position, self.machines)
    }

    /// The set-ups in the row at a source's `position`: for the lanes whose source is later, for
    /// that source's own lane, and for those whose source is earlier.
    #[inline(always)]
    pub(super) fn around(&self, position: usize) -> [&[L]; 3] {
        let over_gap = row(&self.over_gaps, position - self.sources.start, self.machines);
        [self.in_sequence(position), over_gap, self.in_sequence(position + 1)]
    }

    /// The set-ups of each lane's job at the target `to`, and of the job after it if there is one.
    #[inline(always)]
    pub(super) fn at_target<'s>(
        &'s self,
        to: usize,
        scratch: &'s mut Scratch<S, L>,
    ) -> [&'s [Vector<S, L>]; 2] {
        let [into, out_of] = &mut scratch.0;
        let machines = self.machines;
        let before = match to.checked_sub(1).map(|position| self.left_at(position)) {
            Some((jobs, _)) if jobs[0] == jobs[1] && !self.has_own => self.of(&self.into, jobs[0]),
            Some((jobs, keeps)) => {
                self.mix(&self.into, jobs, keeps, into);
                into.iter_mut().zip(&self.own).for_each(|(out, &own)| *out += own);
                into
            }
            None => {
                for ((out, &initial), &own) in into.iter_mut().zip(&self.initial).zip(&self.own) {
                    *out = initial + own;
                }
                into
            }
        };
        let after = match self.left_at(to) {
            (jobs, _) if jobs[0] == jobs[1] && !self.has_own => self.of(&self.out_of, jobs[0]),
            (jobs, keeps) => {
                self.mix(&self.out_of, jobs, keeps, out_of);
                let (own, next) =
                    (self.table.parts(None, jobs[0])[1], self.table.parts(None, jobs[1])[1]);
                let keeps = mask::<S, L>(self.simd, keeps);
                for ((out, &own), &next) in out_of.iter_mut().zip(own).zip(next) {
                    let (own, next) = (L::wrapping(own.into()), L::wrapping(next.into()));
                    *out += keeps.select(splat(self.simd, own), splat(self.simd, next));
                }
                out_of
            }
        };
        [&before[..machines], &after[..machines]]
    }

    /// The two jobs that lanes have at `position` without their own, and the lanes with the first.
    #[inline(always)]
    fn left_at(&self, position: usize) -> ([usize; 2], u64) {
        let (own, next) = (self.jobs[position], self.jobs[(position + 1).min(self.jobs.len() - 1)]);
        match position.checked_sub(self.sources.start) {
            None => ([own; 2], 0),
            Some(lane) if lane + 1 < self.sources.len() => ([own, next], !1 << lane),
            Some(_) => ([next; 2], 0),
        }
    }

    #[inline(always)]
    fn of<'s>(&self, changeovers: &'s [Vector<S, L>], job: usize) -> &'s [Vector<S, L>] {
        let family = if self.table.depends_on_sequence() { self.table.family(job) } else { 0 };
        row(changeovers, family, self.machines)
    }

    #[inline(always)]
    fn mix(
        &self,
        changeovers: &[Vector<S, L>],
        jobs: [usize; 2],
        keeps: u64,
        out: &mut [Vector<S, L>],
    ) {
        let keeps = mask::<S, L>(self.simd, keeps);
        let (own, next) = (self.of(changeovers, jobs[0]), self.of(changeovers, jobs[1]));
        for ((out, &own), &next) in out.iter_mut().zip(own).zip(next) {
            *out = keeps.select(own, next);
        }
    }
}

/// Writes the set-ups of `job` after `before`, one for each machine.
#[inline(always)]
pub(super) fn write_setups<L: Lane>(
    table: &SetupTable,
    before: Option<usize>,
    job: usize,
    out: &mut [L],
) {
    match table.parts(before, job) {
        [[], []] => out.fill(L::default()),
        [part, []] | [[], part] => {
            out.iter_mut().zip(part).for_each(|(out, &time)| *out = L::wrapping(time.into()))
        }
        [one, other] => {
            for ((out, &one), &other) in out.iter_mut().zip(one).zip(other) {
                *out = L::wrapping(u64::from(one) + u64::from(other));
            }
        }
    }
}
