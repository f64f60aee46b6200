//! The table and the scan for one lane width, block by block.

use std::ops::Range;

use fearless_simd::prelude::*;
use pfsp_core::{Instance, Move};

use super::block::Block;
use super::bounds::Bounds;
use super::exact;
use super::lane::{Lane, Vector, lanes, zero};
use super::lockstep::Lockstep;
use super::sieve::Sieve;
use crate::{Query, Scan, Table};

/// A survivor costs about four entries of the table, so past this share of a block the table is
/// the quicker way.
const SURVIVOR_SHARE: usize = 4;
/// How far the moves reach that give a scan its first threshold. Short moves are rarely bad.
const PILOT_REACH: usize = 2;

/// A [`Kernel`] of any lane width. The arguments have been checked.
pub(super) trait AnyKernel: Send {
    fn table(&mut self, jobs: &[usize], sources: Range<usize>, table: &mut Table);
    fn scan(&mut self, jobs: &[usize], sources: Range<usize>, query: &Query<'_>, scan: &mut Scan);
}

pub(super) struct Kernel<S: Simd, L: Lane> {
    block: Block<S, L>,
    bounds: Bounds<S, L>,
    sieve: Sieve<S, L>,
    lockstep: Lockstep<S, L>,
    /// By target, a bit for each lane whose move has not been dealt with.
    open: Vec<u64>,
    pilots: Vec<(u128, Move)>,
    free: Vec<Vector<S, L>>,
}

impl<S: Simd, L: Lane> AnyKernel for Kernel<S, L> {
    fn table(&mut self, jobs: &[usize], sources: Range<usize>, table: &mut Table) {
        for sources in blocks(sources, lanes::<S, L>()) {
            self.block.load(jobs, sources);
            exact::fill(&self.block, &mut self.free, table);
        }
    }

    fn scan(&mut self, jobs: &[usize], sources: Range<usize>, query: &Query<'_>, scan: &mut Scan) {
        for sources in blocks(sources, lanes::<S, L>()) {
            self.block.load(jobs, sources);
            self.bounds.compute(&self.block);
            self.open_moves(query);
            if scan.bar(query).is_none() {
                self.find_threshold(jobs, query, scan);
            }
            let sifted = self.block.simd.vectorize(
                #[inline(always)]
                || self.sift(jobs, query, scan),
            );
            if !sifted {
                self.offer_whole_block(query, scan);
            }
        }
        self.lockstep.flush(&self.block, jobs, query, scan);
    }
}

impl<S: Simd, L: Lane> Kernel<S, L> {
    pub(super) fn new(simd: S, instance: &Instance) -> Self {
        let (jobs, machines) = (instance.jobs(), instance.machines());
        Self {
            block: Block::new(simd, instance),
            bounds: Bounds::new(simd, jobs, machines),
            sieve: Sieve::new(simd, instance),
            lockstep: Lockstep::new(simd, jobs, machines),
            open: Vec::with_capacity(jobs),
            pilots: Vec::with_capacity(jobs.max((2 * PILOT_REACH + 1) * lanes::<S, L>())),
            free: vec![zero::<S, L>(simd); machines],
        }
    }

    fn open_moves(&mut self, query: &Query<'_>) {
        self.open.clear();
        self.open.resize(self.block.rest + 1, (1 << self.block.sources.len()) - 1);
        if !query.counts_staying() {
            for (lane, from) in self.block.sources.clone().enumerate() {
                self.open[from] &= !(1 << lane);
            }
        }
    }

    /// Evaluates the vector of nearby moves with the best bounds.
    fn find_threshold(&mut self, jobs: &[usize], query: &Query<'_>, scan: &mut Scan) {
        let sources = self.block.sources.clone();
        let reach = if sources.len() == 1 { jobs.len() } else { PILOT_REACH };
        self.pilots.clear();
        for (lane, from) in sources.clone().enumerate() {
            for to in from.saturating_sub(reach)..jobs.len().min(from + reach + 1) {
                let (step, bound) = (Move::new(from, to), self.bounds.get(lane, to));
                if query.counts(step) && query.may_choose(step, bound) {
                    let (cost, flowtime, _) = query.weights().rank(bound);
                    // One number sorts faster than a rank, and a rough order is enough here.
                    self.pilots.push((cost << 32 | u128::from(flowtime as u32), step));
                }
            }
        }
        if self.pilots.len() > lanes::<S, L>() {
            self.pilots.select_nth_unstable_by_key(lanes::<S, L>(), |&(key, _)| key);
            self.pilots.truncate(lanes::<S, L>());
        }
        for &(_, step) in &self.pilots {
            self.open[step.to] &= !(1 << (step.from - sources.start));
            if self.lockstep.push(step) {
                self.lockstep.flush(&self.block, jobs, query, scan);
            }
        }
        self.lockstep.flush(&self.block, jobs, query, scan);
    }

    /// Sends the moves that might matter to be evaluated. Gives up if there are too many.
    #[inline(always)]
    fn sift(&mut self, jobs: &[usize], query: &Query<'_>, scan: &mut Scan) -> bool {
        let mut vectors_left = jobs.len() / SURVIVOR_SHARE + 1;
        self.sieve.fit(&self.bounds, query, scan);
        for to in 0..jobs.len() {
            let mut passed = self.sieve.passes(&self.bounds, to) & self.open[to];
            while passed != 0 {
                let lane = passed.trailing_zeros() as usize;
                passed &= passed - 1;
                let step = Move::new(self.block.sources.start + lane, to);
                if scan.might_matter(query, step, self.bounds.get(lane, to))
                    && self.lockstep.push(step)
                {
                    let before = (scan.best(), scan.entrants().len());
                    self.lockstep.flush(&self.block, jobs, query, scan);
                    if before != (scan.best(), scan.entrants().len()) {
                        self.sieve.fit(&self.bounds, query, scan);
                    }
                    vectors_left -= 1;
                    if vectors_left == 0 {
                        return false;
                    }
                }
            }
        }
        true
    }

    fn offer_whole_block(&mut self, query: &Query<'_>, scan: &mut Scan) {
        let mut table = std::mem::take(&mut scan.scratch);
        table.resize(self.block.rest + 1, self.block.sources.clone());
        exact::fill(&self.block, &mut self.free, &mut table);
        scan.offer_table(query, &table);
        scan.scratch = table;
    }
}

fn blocks(sources: Range<usize>, lanes: usize) -> impl Iterator<Item = Range<usize>> {
    let end = sources.end;
    sources.step_by(lanes).map(move |start| start..end.min(start + lanes))
}
