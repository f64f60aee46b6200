//! The SIMD backend. A lane is a source position, as in section V of the paper.
//!
//! A [`kernel`] bounds every move of a block, puts the bounds through a [`sieve`], and evaluates the
//! survivors. It gets those [`moves`] from the shared step on a shop with [`rules`], and otherwise
//! from the [`fast`] path. [Whole orders](rules::whole) take the shared step on any shop.
//!
//! There is one source for every vector level, [`lane`] width and [`shape`] of shop. That makes about
//! eighty kinds of moves, so the constructors that they share are never inlined. A test of a constant
//! often stands where the optimiser would find the answer too. That spares it the code behind the test.
//!
//! A scan needs only the best move and those that enter the front, so it does less than a table:
//!
//! 1. Heads and tails give each move's exact makespan in O(m), and an [`axis`] a floor for a sum.
//! 2. A few short moves with good bounds are evaluated. The best cost so far is the *threshold*.
//! 3. The sieve drops the moves that can neither beat it nor enter the front.
//! 4. The survivors are packed into full vectors, and evaluated in lock step. Where many lanes of one
//!    target survive, or only a few moves in all, their targets are evaluated whole.
//!
//! With AVX-512, sources that fill at most half a vector go to the AVX2 kernel. A shop with downtime
//! takes the kernel without it, for as long as an order's moves end before the first window.

mod axis;
mod fast;
mod kernel;
mod lane;
mod level;
mod moves;
pub(crate) mod rules;
mod scanner;
mod shape;
mod shop;
mod sieve;
mod transpose;
mod values;
mod width;

use std::ops::Range;

use fearless_simd::{Level, dispatch};
use pfsp_core::ndarray::Array2;
use pfsp_core::{Feature, Instance};
use pfsp_pareto::Point;

use crate::{
    Backend, BackendError, Evaluator, Exchanges, Population, Query, Scalar, Scan, Supported, Table,
    check_scan, open,
};
use level::up_to;
use rules::whole::{AnyWhole, Whole};
use scanner::Scanner;
use shop::Shop;
use width::Width;

/// Evaluates many moves at once in vector registers, and skips those that a bound rules out.
#[derive(Debug, Clone, Copy)]
pub struct Simd {
    level: Level,
}

impl Simd {
    /// Uses the best vector level for this processor: SSE2, SSE4.2, AVX2, AVX-512 or NEON. AVX-512 needs
    /// the extensions of Ice Lake or Zen 4, so earlier processors that have it get AVX2.
    pub fn new() -> Self {
        Self { level: Level::new() }
    }

    /// One backend for each vector level up to that of [`Simd::new`], narrowest first.
    pub fn each_level() -> Vec<Self> {
        up_to(Level::new()).into_iter().map(|level| Self { level }).collect()
    }
}

impl Default for Simd {
    fn default() -> Self {
        Self::new()
    }
}

impl Backend for Simd {
    fn name(&self) -> &str {
        "simd"
    }

    fn supports(&self, feature: Feature) -> bool {
        Feature::OF_THE_STEP.concat().contains(&feature)
    }

    fn evaluator<'a>(
        &self,
        instance: Supported<'a>,
    ) -> Result<Box<dyn Evaluator + 'a>, BackendError> {
        Ok(Box::new(SimdEvaluator::new(self.level, instance.get())))
    }
}

struct SimdEvaluator<'a> {
    instance: &'a Instance,
    level: Level,
    /// For sequences that end before any downtime, if that makes the shop much quicker.
    early: Option<Scanner<'a>>,
    scanner: Scanner<'a>,
    /// By [`Width`], made when it is first needed.
    for_orders: [Option<Box<dyn AnyWhole + 'a>>; 3],
}

impl<'a> SimdEvaluator<'a> {
    fn new(level: Level, instance: &'a Instance) -> Self {
        Self {
            instance,
            level,
            early: Shop::before_any_window(instance).map(|shop| Scanner::new(level, shop)),
            scanner: Scanner::new(level, Shop::whole(instance)),
            for_orders: [None, None, None],
        }
    }

    /// Orders of another instance get plain code, as they do by default.
    fn is_for(&self, asked: &Instance) -> bool {
        std::ptr::eq(asked, self.instance) || asked == self.instance
    }

    /// Lets `work` try narrow lanes if the `sample` fits them, and then lanes that are sure to do.
    fn on_orders(&mut self, sample: &[usize], mut work: impl FnMut(&mut dyn AnyWhole) -> bool) {
        let instance = self.instance;
        // Only sums of 16 bits saturate, and so show that they were too long.
        let narrow = self.scanner.widths.narrowest(sample).filter(|&width| width == Width::Bits16);
        for width in narrow.into_iter().chain([self.scanner.widths.surest()]) {
            let kernel = self.for_orders[width as usize].get_or_insert_with(|| {
                dispatch!(self.level, simd => match width {
                    Width::Bits16 => Whole::<_, u16>::boxed(simd, instance),
                    Width::Bits32 => Whole::<_, u32>::boxed(simd, instance),
                    Width::Bits64 => Whole::<_, u64>::boxed(simd, instance),
                })
            });
            if work(&mut **kernel) {
                break;
            }
        }
    }
}

impl Evaluator for SimdEvaluator<'_> {
    fn table(
        &mut self,
        jobs: &[usize],
        sources: Range<usize>,
        table: &mut Table,
    ) -> Result<(), BackendError> {
        table.reset(self.instance, jobs, sources.clone())?;
        if !self.early.as_mut().is_some_and(|early| early.table(jobs, sources.clone(), table)) {
            self.scanner.table(jobs, sources, table);
        }
        Ok(())
    }

    fn scan(
        &mut self,
        jobs: &[usize],
        sources: Range<usize>,
        query: &Query<'_>,
        scan: &mut Scan,
    ) -> Result<(), BackendError> {
        check_scan(self.instance, jobs, &sources, query)?;
        if !self.early.as_mut().is_some_and(|early| early.scan(jobs, sources.clone(), query, scan))
        {
            self.scanner.scan(jobs, sources, query, scan);
        }
        Ok(())
    }

    fn points(&mut self, population: &Population<'_>) -> Result<Vec<Point>, BackendError> {
        if !self.is_for(population.instance()) {
            return open(&Scalar, population.instance())?.points(population);
        }
        let (mut points, sample) = (vec![[0; 2]; population.len()], population.iter().next());
        let work = |kernel: &mut dyn AnyWhole| kernel.points(population, &mut points);
        self.on_orders(sample.unwrap_or_default(), work);
        Ok(points)
    }

    fn ends(&mut self, population: &Population<'_>) -> Result<Array2<u64>, BackendError> {
        if !self.is_for(population.instance()) {
            return open(&Scalar, population.instance())?.ends(population);
        }
        let mut ends = Array2::zeros((population.len(), population.instance().jobs()));
        let (rows, sample) = (ends.as_slice_mut().unwrap_or_default(), population.iter().next());
        let work = |kernel: &mut dyn AnyWhole| kernel.ends(population, rows);
        self.on_orders(sample.unwrap_or_default(), work);
        Ok(ends)
    }

    fn exchanges(
        &mut self,
        order: &[usize],
        firsts: Range<usize>,
        table: &mut Exchanges<'_>,
    ) -> Result<(), BackendError> {
        if !self.is_for(table.instance()) {
            return open(&Scalar, table.instance())?.exchanges(order, firsts, table);
        }
        table.reset(order, firsts.clone())?;
        self.on_orders(order, |kernel| kernel.exchanges(order, firsts.clone(), table));
        Ok(())
    }

    fn batch_size(&self, jobs: usize) -> usize {
        const CELLS_IN_A_CALL: usize = 1 << 30;
        /// What a cell of the shared step takes for each unit of its work, beside one of the fast path.
        const SLOWER: usize = 2;
        let (lanes, line) = (self.scanner.most_lanes(), self.instance.line());
        let cells = jobs.saturating_mul(jobs).saturating_mul(self.instance.machines()).max(1);
        if line.is_linear() || !self.instance.has_rules() {
            return (CELLS_IN_A_CALL / cells.saturating_mul(lanes)).max(1) * lanes;
        }
        // Without bounds a whole block can take seconds, and a part of one takes less.
        match CELLS_IN_A_CALL / cells.saturating_mul(SLOWER * line.work()) {
            few if few < lanes / 2 => few.max(1),
            many => (many / lanes).max(1) * lanes,
        }
    }
}
