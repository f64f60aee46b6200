//! The table and the scan for one lane width, block by block.

use std::ops::Range;

use fearless_simd::prelude::*;
use pfsp_core::{Instance, Move};

use super::block::Block;
use super::bounds::Bounds;
use super::exact::Exact;
use super::lane::{Lane, MAX_LANES, bits, lanes};
use super::lockstep::Lockstep;
use super::shape::{Shape, Values};
use super::sieve::Sieve;
use crate::{Query, Scan, Table};

/// How far the moves reach that give a scan its first threshold. Short moves are rarely bad.
const PILOT_REACH: usize = 2;
/// The second objective's weight among pilots, as a share of the first's, so that it breaks ties.
const TIE_WEIGHT: f64 = 1e-6;
/// Enough for 5,000 targets of 32 lanes.
const MOVE_BITS: u32 = 18;

/// A [`Kernel`] of any lane width and shape. The arguments have been checked.
pub(super) trait AnyKernel: Send {
    fn table(&mut self, jobs: &[usize], sources: Range<usize>, table: &mut Table);
    fn scan(&mut self, jobs: &[usize], sources: Range<usize>, query: &Query<'_>, scan: &mut Scan);
}

pub(super) struct Kernel<'a, S: Simd, L: Lane, H: Shape> {
    block: Block<'a, S, L, H>,
    bounds: Bounds<S, L>,
    sieve: Sieve<S, L>,
    lockstep: Lockstep<S, L>,
    /// By target, a bit for each lane whose move has not been dealt with.
    open: Vec<u64>,
    /// The targets that have open moves.
    targets: Vec<usize>,
    /// How often the sieve has been fitted.
    fits: u64,
    /// A rough cost in the high bits, and the target and the lane in the low ones.
    pilots: Vec<u64>,
    exact: Exact<S, L>,
}

impl<S: Simd, L: Lane, H: Shape> AnyKernel for Kernel<'_, S, L, H> {
    fn table(&mut self, jobs: &[usize], sources: Range<usize>, table: &mut Table) {
        self.block.begin(jobs);
        for sources in blocks(sources, lanes::<S, L>()) {
            self.block.load(jobs, sources);
            self.exact.fill(&self.block, table);
        }
    }

    fn scan(&mut self, jobs: &[usize], sources: Range<usize>, query: &Query<'_>, scan: &mut Scan) {
        self.block.begin(jobs);
        let first_source = sources.start;
        for sources in blocks(sources, lanes::<S, L>()) {
            let is_first = sources.start == first_source;
            self.block.load(jobs, sources);
            if H::MAKESPAN && query.weights().both()[1] == 0 && query.front().is_none() {
                self.bounds.compute_makespans(&self.block, &mut self.exact);
            } else {
                self.bounds.compute(&self.block, &mut self.exact);
            }
            self.open_moves(query);
            if is_first {
                self.fit_sieve(query, scan);
            }
            if scan.bar(query).is_none() {
                self.find_threshold(jobs, query, scan);
            }
            self.block.simd.vectorize(
                #[inline(always)]
                || self.sift(jobs, query, scan),
            );
        }
        self.flush(jobs, query, scan);
    }
}

impl<'a, S: Simd, L: Lane, H: Shape> Kernel<'a, S, L, H> {
    pub(super) fn new(simd: S, instance: &'a Instance) -> Self {
        let (jobs, machines) = (instance.jobs(), instance.machines());
        Self {
            block: Block::new(simd, instance),
            bounds: Bounds::new(simd, instance),
            sieve: Sieve::new(simd, instance),
            lockstep: Lockstep::new(simd, jobs, machines),
            open: Vec::with_capacity(jobs),
            targets: vec![0; jobs],
            fits: 0,
            pilots: Vec::with_capacity(jobs.max((2 * PILOT_REACH + 1) * lanes::<S, L>())),
            exact: Exact::new(simd, machines),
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
        // A rough order is enough, and a float's bits sort faster than a rank.
        let [first_weight, second_weight] = query.weights().both().map(f64::from);
        let second_weight = second_weight + first_weight * TIE_WEIGHT;
        self.pilots.clear();
        for (lane, from) in sources.clone().enumerate() {
            let allowed = query.targets(from);
            let near = from.saturating_sub(reach)..jobs.len().min(from + reach + 1);
            for to in near.start.max(allowed.start)..near.end.min(allowed.end) {
                // One step back is the same order as the job before going one step on.
                if self.open[to] >> lane & 1 == 1 && (to + 1 != from || sources.len() == 1) {
                    let [first, second] =
                        self.bounds.get(&self.block, lane, to).map(|value| value as i64 as f64);
                    let cost = first * first_weight + second * second_weight;
                    self.pilots.push(
                        cost.to_bits() >> MOVE_BITS << MOVE_BITS | (to * MAX_LANES + lane) as u64,
                    );
                }
            }
        }
        if self.pilots.len() > lanes::<S, L>() {
            self.pilots.select_nth_unstable(lanes::<S, L>());
            self.pilots.truncate(lanes::<S, L>());
        }
        for index in 0..self.pilots.len() {
            let place = self.pilots[index] as usize % (1 << MOVE_BITS);
            let step = Move::new(sources.start + place % MAX_LANES, place / MAX_LANES);
            self.open[step.to] &= !(1 << (step.from - sources.start));
            if self.lockstep.push(step) {
                self.flush(jobs, query, scan);
            }
        }
        self.flush(jobs, query, scan);
    }

    /// Evaluates the moves that might matter: in lock step with others, or all of a target's at
    /// once if it has many.
    #[inline(always)]
    fn sift(&mut self, jobs: &[usize], query: &Query<'_>, scan: &mut Scan) {
        let first_source = self.block.sources.start;
        let moves_per_row = self.lockstep.moves_per_row::<H>(jobs.len());
        // Which targets have such moves is unpredictable, so they are listed without a branch.
        let mut listed = 0;
        for (to, (bounds, open)) in self.bounds.by_target.iter().zip(&mut self.open).enumerate() {
            *open &= self.sieve.passes::<H>(bounds);
            self.targets[listed] = to;
            listed += usize::from(*open != 0);
        }
        let fits = self.fits;
        for index in 0..listed {
            let to = self.targets[index];
            let mut passed = self.open[to];
            if self.fits != fits {
                passed &= self.sieve.passes::<H>(&self.bounds.by_target[to]);
            }
            let crowd = 1 + ((jobs.len() - to) as f32 * moves_per_row) as usize;
            let (mut survivors, mut count) = (0, 0);
            for lane in bits(passed) {
                let bound = self.bounds.get(&self.block, lane, to);
                if scan.might_matter(query, Move::new(first_source + lane, to), bound) {
                    (survivors, count) = (survivors | 1 << lane, count + 1);
                    if count > crowd {
                        break;
                    }
                }
            }
            if count > crowd {
                let exact = self.exact.at_target(&self.block, to);
                self.offer(
                    &exact,
                    passed,
                    |_, lane| Move::new(first_source + lane, to),
                    query,
                    scan,
                );
                continue;
            }
            for lane in bits(survivors) {
                if self.lockstep.push(Move::new(first_source + lane, to)) {
                    self.flush(jobs, query, scan);
                }
            }
        }
    }

    /// Evaluates and offers the moves that wait for the lock step.
    #[inline(never)]
    fn flush(&mut self, jobs: &[usize], query: &Query<'_>, scan: &mut Scan) {
        let Some(exact) = self.lockstep.evaluate(&self.block, jobs) else { return };
        let lanes = (1 << self.lockstep.waiting().len()) - 1;
        self.block.simd.vectorize(
            #[inline(always)]
            || {
                self.offer(
                    &exact,
                    lanes,
                    |kernel, lane| kernel.lockstep.waiting()[lane],
                    query,
                    scan,
                )
            },
        );
        self.lockstep.clear();
    }

    /// Offers those of `lanes` whose exact objectives pass the sieve, and tightens it if one mattered.
    #[inline(always)]
    fn offer(
        &mut self,
        exact: &Values<S, L>,
        lanes: u64,
        step: impl Fn(&Self, usize) -> Move,
        query: &Query<'_>,
        scan: &mut Scan,
    ) {
        let passed = self.sieve.passes::<H>(exact) & lanes;
        scan.count_unoffered((lanes ^ passed).count_ones());
        let mut mattered = false;
        for lane in bits(passed) {
            mattered |= scan.offer_point(
                query,
                step(self, lane),
                exact.point::<H>(lane, self.block.offsets),
            );
        }
        if mattered {
            self.fit_sieve(query, scan);
        }
    }

    #[inline(never)]
    fn fit_sieve(&mut self, query: &Query<'_>, scan: &Scan) {
        self.fits += 1;
        let staying = self.bounds.get(&self.block, 0, self.block.sources.start);
        let pivot = scan.bar(query).filter(|&bar| bar != [0, 0]).unwrap_or(staying);
        self.block.simd.vectorize(
            #[inline(always)]
            || self.sieve.fit::<H>(pivot, self.block.offsets, query, scan),
        );
    }
}

fn blocks(sources: Range<usize>, lanes: usize) -> impl Iterator<Item = Range<usize>> {
    let end = sources.end;
    sources.step_by(lanes).map(move |start| start..end.min(start + lanes))
}
