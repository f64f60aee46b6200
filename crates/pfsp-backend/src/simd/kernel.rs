//! The table and the scan for one lane width, block by block.

use std::ops::Range;

use fearless_simd::prelude::*;
use pfsp_core::{Instance, Move};
use pfsp_pareto::Point;

use super::lane::{Lane, MAX_LANES, bits, filled, lanes};
use super::moves::Moves;
use super::shape::Shape;
use super::sieve::Sieve;
use super::values::{Offsets, Values};
use crate::{Query, Scan, Table};

/// How far the moves reach that give a scan its first threshold. Short moves are rarely bad.
const PILOT_REACH: usize = 2;
/// A few are enough, since bounds are tight.
const JOBS_FOR_A_PILOT: usize = 10;
/// About so many jobs leave the lock step nearly empty.
const FEW_JOBS: f32 = 28.0;
/// The second objective's weight among pilots, as a share of the first's, so that it breaks ties.
const TIE_WEIGHT: f64 = 1e-6;
/// Enough for 5,000 targets of 32 lanes.
const MOVE_BITS: u32 = 18;

/// A [`Kernel`] of any lane width and shape. The arguments have been checked.
pub(super) trait AnyKernel: Send {
    fn table(&mut self, jobs: &[usize], sources: Range<usize>, table: &mut Table);
    fn scan(&mut self, jobs: &[usize], sources: Range<usize>, query: &Query<'_>, scan: &mut Scan);
    /// Whether the last call met a value that is too large for the lanes, and so is void.
    fn has_overflowed(&self) -> bool;
}

/// Its moves do much work in each call, so one kernel can serve all whose values read alike.
pub(super) struct Kernel<'a, S: Simd, L: Lane, H> {
    simd: S,
    instance: &'a Instance,
    moves: Box<dyn Moves<S, L, Shape = H> + 'a>,
    offsets: Offsets,
    /// Those of the block in hand.
    sources: Range<usize>,
    sieve: Sieve<S, L>,
    /// The moves that wait for the lock step.
    waiting: Vec<Move>,
    /// By target, a bit for each lane whose move has not been dealt with.
    open: Vec<u64>,
    /// The targets that have open moves.
    targets: Vec<usize>,
    /// How often the sieve has been fitted, and whether the scan has found something since.
    fits: u64,
    is_stale: bool,
}

impl<S: Simd, L: Lane, H: Shape> AnyKernel for Kernel<'_, S, L, H> {
    fn table(&mut self, jobs: &[usize], sources: Range<usize>, table: &mut Table) {
        self.begin(jobs);
        for sources in blocks(sources, lanes::<S, L>()) {
            self.moves.load(jobs, sources.clone());
            self.simd.vectorize(
                #[inline(always)]
                || {
                    for to in 0..jobs.len() {
                        let values = self.moves.at_target(to);
                        let [firsts, seconds] = table.strip(&sources, to);
                        values.first::<H>().store(self.offsets.0[0], firsts);
                        values.second().store(self.offsets.0[1], seconds);
                    }
                },
            );
        }
    }

    fn scan(&mut self, jobs: &[usize], sources: Range<usize>, query: &Query<'_>, scan: &mut Scan) {
        self.begin(jobs);
        for sources in blocks(sources, lanes::<S, L>()) {
            self.sources = sources.clone();
            self.moves.load(jobs, sources);
            self.moves.bound(jobs, !query.is_about_makespan());
            self.open_moves(jobs.len(), query);
            if scan.bar(query).is_none() {
                self.find_threshold(jobs, query, scan);
            }
            self.refit(query, scan);
            self.simd.vectorize(
                #[inline(always)]
                || self.sift(jobs, query, scan),
            );
            self.take_few(jobs, query, scan);
        }
        self.flush(jobs, query, scan);
    }

    fn has_overflowed(&self) -> bool {
        self.moves.has_overflowed()
    }
}

impl<'a, S: Simd, L: Lane, H: Shape> Kernel<'a, S, L, H> {
    #[inline(never)]
    pub(super) fn new(
        simd: S,
        instance: &'a Instance,
        moves: Box<dyn Moves<S, L, Shape = H> + 'a>,
    ) -> Self {
        let jobs = instance.jobs();
        Self {
            simd,
            instance,
            moves,
            offsets: Offsets::default(),
            sources: 0..0,
            sieve: Sieve::new(simd, instance),
            waiting: Vec::with_capacity(MAX_LANES),
            open: Vec::with_capacity(jobs),
            targets: filled(0, jobs),
            fits: 0,
            is_stale: true,
        }
    }

    fn begin(&mut self, jobs: &[usize]) {
        self.offsets = Offsets::of(self.instance, jobs);
        self.is_stale = true;
        self.moves.begin(jobs);
    }

    #[inline(always)]
    fn bound(&self, lane: usize, to: usize) -> Point {
        self.moves.bounds()[to].point::<H>(lane, self.offsets)
    }

    /// Lets a move wait for the lock step, which runs when its vector is full.
    #[inline(always)]
    fn queue(&mut self, step: Move, jobs: &[usize], query: &Query<'_>, scan: &mut Scan) {
        self.waiting.push(step);
        if self.waiting.len() == lanes::<S, L>() {
            self.flush(jobs, query, scan);
        }
    }

    fn open_moves(&mut self, jobs: usize, query: &Query<'_>) {
        self.open.clear();
        self.open.resize(jobs, (1 << self.sources.len()) - 1);
        if !query.counts_staying() {
            for (lane, from) in self.sources.clone().enumerate() {
                self.open[from] &= !(1 << lane);
            }
        }
    }

    /// Evaluates a few nearby moves with good bounds. The best of each share of the sources is nearly as
    /// good a choice as the best of all, and far quicker. A single source has shares of its targets.
    fn find_threshold(&mut self, jobs: &[usize], query: &Query<'_>, scan: &mut Scan) {
        let (sources, is_single) = (self.sources.clone(), self.sources.len() == 1);
        let shared = if is_single { 0..jobs.len() } else { sources.clone() };
        let pilots = lanes::<S, L>().min(jobs.len().div_ceil(JOBS_FOR_A_PILOT));
        let pilots = pilots.min(shared.len());
        let edge = |index: usize| shared.start + index * shared.len() / pilots;
        for share in (0..pilots).map(|index| edge(index)..edge(index + 1)) {
            let pilot = match is_single {
                true => self.pilot(sources.clone(), share, query),
                false => self.pilot(share, 0..jobs.len(), query),
            };
            if let Some(step) = pilot {
                self.open[step.to] &= !(1 << (step.from - sources.start));
                self.queue(step, jobs, query, scan);
            }
        }
        self.take_few(jobs, query, scan);
        self.flush(jobs, query, scan);
    }

    /// The nearby move between these that has about the best bound.
    #[inline(never)]
    fn pilot(
        &self,
        sources: Range<usize>,
        targets: Range<usize>,
        query: &Query<'_>,
    ) -> Option<Move> {
        let (bounds, open) = (&self.moves.bounds()[..targets.end], &self.open[..targets.end]);
        let is_single = self.sources.len() == 1;
        let reach = if is_single { self.open.len() } else { PILOT_REACH };
        let [first_weight, second_weight] = query.weights().both().map(f64::from);
        let second_weight = second_weight + first_weight * TIE_WEIGHT;
        // A rough cost in the high bits, and the target and the lane in the low ones.
        let mut best = u64::MAX;
        for from in sources {
            let (lane, allowed) = (from - self.sources.start, query.targets(from));
            let start = from.saturating_sub(reach).max(allowed.start).max(targets.start);
            for to in start..(from + reach + 1).min(allowed.end).min(targets.end) {
                // One step back is the same order as the job before going one step on.
                if open[to] >> lane & 1 == 1 && (to + 1 != from || is_single) {
                    let [first, second] = bounds[to].point::<H>(lane, self.offsets);
                    let cost =
                        first as i64 as f64 * first_weight + second as i64 as f64 * second_weight;
                    best = best.min(
                        cost.to_bits() >> MOVE_BITS << MOVE_BITS | (to * MAX_LANES + lane) as u64,
                    );
                }
            }
        }
        let place = best as usize % (1 << MOVE_BITS);
        (best < u64::MAX)
            .then(|| Move::new(self.sources.start + place % MAX_LANES, place / MAX_LANES))
    }

    /// Evaluates the moves that might matter: in lock step with others, or all of a target's at
    /// once if it has many.
    #[inline(always)]
    fn sift(&mut self, jobs: &[usize], query: &Query<'_>, scan: &mut Scan) {
        let first_source = self.sources.start;
        let moves_per_row = self.moves.moves_per_row(jobs.len());
        // Which targets have such moves is unpredictable, so they are listed without a branch.
        let mut listed = 0;
        for (to, (bounds, open)) in self.moves.bounds().iter().zip(&mut self.open).enumerate() {
            *open &= self.sieve.passes::<H>(bounds);
            self.targets[listed] = to;
            listed += usize::from(*open != 0);
        }
        let fits = self.fits;
        for index in 0..listed {
            let to = self.targets[index];
            let mut passed = self.open[to];
            self.refit(query, scan);
            let bounds = &self.moves.bounds()[to];
            if self.fits != fits {
                passed &= self.sieve.passes::<H>(bounds);
            }
            let crowd = 1 + ((jobs.len() - to) as f32 * moves_per_row) as usize;
            let (mut survivors, mut count) = (0, 0);
            for lane in bits(passed) {
                let bound = bounds.point::<H>(lane, self.offsets);
                if scan.might_matter(query, Move::new(first_source + lane, to), bound) {
                    (survivors, count) = (survivors | 1 << lane, count + 1);
                    if count > crowd {
                        break;
                    }
                }
            }
            if count > crowd {
                let exact = self.moves.at_target(to);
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
                self.queue(Move::new(first_source + lane, to), jobs, query, scan);
            }
        }
    }

    /// Evaluates the moves that wait target by target, if they are of this block and that is quicker
    /// than the lock step.
    fn take_few(&mut self, jobs: &[usize], query: &Query<'_>, scan: &mut Scan) {
        let rows: usize = self.waiting.iter().map(|step| jobs.len() - step.to).sum();
        let lock_step = lanes::<S, L>() as f32 / self.moves.moves_per_row(jobs.len());
        // With more jobs, later blocks will fill the lock step's other lanes.
        let share = (FEW_JOBS / jobs.len() as f32).powi(2).min(2.0);
        if rows as f32 > lock_step * share
            || self.waiting.iter().any(|step| !self.sources.contains(&step.from))
        {
            return;
        }
        for index in 0..self.waiting.len() {
            let (step, lane) = (self.waiting[index], self.waiting[index].from - self.sources.start);
            if scan.might_matter(query, step, self.bound(lane, step.to)) {
                let exact = self.moves.at_target(step.to).point::<H>(lane, self.offsets);
                self.is_stale |= scan.offer_point(query, step, exact);
            }
        }
        self.waiting.clear();
    }

    /// Evaluates and offers the moves that wait for the lock step.
    #[inline(never)]
    fn flush(&mut self, jobs: &[usize], query: &Query<'_>, scan: &mut Scan) {
        if self.waiting.is_empty() {
            return;
        }
        let (exact, lanes) =
            (self.moves.evaluate(jobs, &self.waiting), (1 << self.waiting.len()) - 1);
        self.simd.vectorize(
            #[inline(always)]
            || self.offer(&exact, lanes, |kernel, lane| kernel.waiting[lane], query, scan),
        );
        self.waiting.clear();
    }

    /// Offers those of `lanes` whose exact objectives pass the sieve.
    #[inline(always)]
    fn offer(
        &mut self,
        exact: &Values<S, L>,
        lanes: u64,
        step: impl Fn(&Self, usize) -> Move,
        query: &Query<'_>,
        scan: &mut Scan,
    ) {
        self.refit(query, scan);
        let passed = self.sieve.passes::<H>(exact) & lanes;
        scan.count_unoffered((lanes ^ passed).count_ones());
        for lane in bits(passed) {
            self.is_stale |=
                scan.offer_point(query, step(self, lane), exact.point::<H>(lane, self.offsets));
        }
    }

    #[inline(always)]
    fn refit(&mut self, query: &Query<'_>, scan: &Scan) {
        if self.is_stale {
            self.fit_sieve(query, scan);
        }
    }

    #[inline(never)]
    fn fit_sieve(&mut self, query: &Query<'_>, scan: &Scan) {
        (self.fits, self.is_stale) = (self.fits + 1, false);
        let staying = self.bound(0, self.sources.start);
        let pivot = scan.bar(query).filter(|&bar| bar != [0, 0]).unwrap_or(staying);
        self.simd.vectorize(
            #[inline(always)]
            || self.sieve.fit::<H>(pivot, self.offsets, query, scan),
        );
    }
}

fn blocks(sources: Range<usize>, lanes: usize) -> impl Iterator<Item = Range<usize>> {
    let end = sources.end;
    sources.step_by(lanes).map(move |start| start..end.min(start + lanes))
}
