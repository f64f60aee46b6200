//! The SIMD backend. A lane is a source position, as in section V of the paper.
//!
//! A [`kernel`] bounds every move of a block, puts the bounds through a [`sieve`], and evaluates the
//! survivors. It gets those [`moves`] from the shared step on a shop with [`rules`], and otherwise
//! from the [`fast`] path.
//!
//! There is one source for every vector level, [`lane`] width and [`shape`] of shop.

mod fast;
mod kernel;
mod lane;
mod moves;
mod rules;
mod shape;
mod sieve;
mod width;

use std::ops::Range;

use fearless_simd::{Level, dispatch};
use pfsp_core::{Feature, Instance, Objective};
use pfsp_step::rule;

use crate::{Backend, BackendError, Evaluator, Query, Scan, Supported, Table, check_scan};
use fast::Fast;
use kernel::{AnyKernel, Kernel};
use lane::Lane;
use rules::Ruled;
use shape::{Plain, Shop};
use width::{Width, Widths};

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
        let best = Level::new();
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        if best.as_sse2().is_some() {
            let levels = [
                best.as_sse2().map(Level::Sse2),
                best.as_sse4_2().map(Level::Sse4_2),
                best.as_avx2().map(Level::Avx2),
                best.as_avx512().map(Level::Avx512),
            ];
            return levels.into_iter().flatten().map(|level| Self { level }).collect();
        }
        vec![Self { level: best }]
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
        Ok(dispatch!(self.level, simd => Box::new(SimdEvaluator::new(simd, instance.get()))))
    }
}

struct SimdEvaluator<'a, S> {
    simd: S,
    instance: &'a Instance,
    widths: Widths<'a>,
    /// For each [`Width`]. Each is made when it is first needed.
    kernels: [Option<Box<dyn AnyKernel + 'a>>; 3],
}

impl<'a, S: fearless_simd::Simd> SimdEvaluator<'a, S> {
    fn new(simd: S, instance: &'a Instance) -> Self {
        Self { simd, instance, widths: Widths::new(instance), kernels: [None, None, None] }
    }

    fn kernel(&mut self, width: Width) -> &mut (dyn AnyKernel + 'a) {
        let (simd, instance) = (self.simd, self.instance);
        &mut **self.kernels[width as usize].get_or_insert_with(|| match width {
            Width::Bits16 => kernel_for::<S, u16>(simd, instance),
            Width::Bits32 => kernel_for::<S, u32>(simd, instance),
            Width::Bits64 => kernel_for::<S, u64>(simd, instance),
        })
    }
}

fn kernel_for<'a, S: fearless_simd::Simd, L: Lane>(
    simd: S,
    instance: &'a Instance,
) -> Box<dyn AnyKernel + 'a> {
    use Objective::{Flowtime, Makespan};
    macro_rules! kernel {
        ($Moves:ty) => {
            Box::new(Kernel::<S, L, _>::new(simd, instance, <$Moves>::new(simd, instance)))
        };
    }
    if instance.has_rules() {
        // Times of 64 bits are rare, and not worth a second kernel.
        return match const { size_of::<L>() < 8 } && instance.line().is_linear() {
            true => kernel!(Ruled<S, L, { rule::LINEAR }>),
            false => kernel!(Ruled<S, L, { rule::ALL }>),
        };
    }
    match (instance.setups().is_empty(), instance.objective_pair().both()) {
        (true, [Makespan, Flowtime]) if instance.release_dates().is_none() => {
            kernel!(Fast<S, L, Plain>)
        }
        (true, [Makespan, Flowtime]) => kernel!(Fast<S, L, Shop<0, true, false>>),
        (true, [Makespan, _]) => kernel!(Fast<S, L, Shop<0, false, true>>),
        (true, _) => kernel!(Fast<S, L, Shop<0, true, true>>),
        (false, [Makespan, Flowtime]) => kernel!(Fast<S, L, Shop<1, true, false>>),
        (false, [Makespan, _]) => kernel!(Fast<S, L, Shop<1, false, true>>),
        (false, _) => kernel!(Fast<S, L, Shop<1, true, true>>),
    }
}

impl<S: fearless_simd::Simd> Evaluator for SimdEvaluator<'_, S> {
    fn table(
        &mut self,
        jobs: &[usize],
        sources: Range<usize>,
        table: &mut Table,
    ) -> Result<(), BackendError> {
        table.reset(self.instance, jobs, sources.clone())?;
        for width in [self.widths.narrowest(jobs), self.widths.surest()] {
            let kernel = self.kernel(width);
            kernel.table(jobs, sources.clone(), table);
            if !kernel.has_overflowed() {
                break;
            }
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
        let (width, surest) = (self.widths.narrowest(jobs), self.widths.surest());
        let before = (self.instance.has_rules() && width < surest).then(|| scan.clone());
        let kernel = self.kernel(width);
        kernel.scan(jobs, sources.clone(), query, scan);
        if let Some(before) = before.filter(|_| kernel.has_overflowed()) {
            *scan = before;
            self.kernel(surest).scan(jobs, sources, query, scan);
        }
        Ok(())
    }

    fn batch_size(&self, jobs: usize) -> usize {
        const CELLS_IN_A_CALL: usize = 1 << 30;
        /// What a cell of the shared step takes for each unit of its work, beside one of the fast path.
        const SLOWER: usize = 2;
        let (lanes, line) = (size_of::<S::u16s>() / size_of::<u16>(), self.instance.line());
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
