//! The SIMD backend. A lane is a source position, as in section V of the paper.
//!
//! [`block`] holds the sequences without each lane's job. [`exact`] turns them into the table.
//! The scan instead [`bounds`] every move, puts the bounds through a [`sieve`], and finishes the
//! survivors in [`lockstep`]; [`kernel`] joins these steps.
//!
//! There is one source for every vector level, [`lane`] width and [`shape`] of shop.

mod block;
mod bounds;
mod changeovers;
mod exact;
mod kernel;
mod lane;
mod lockstep;
mod shape;
mod sieve;
mod transpose;
mod width;

use std::ops::Range;

use fearless_simd::{Level, dispatch};
use pfsp_core::{Feature, Instance, Objective};

use crate::{Backend, BackendError, Evaluator, Query, Scan, Supported, Table, check_scan};
use kernel::{AnyKernel, Kernel};
use lane::Lane;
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
        use Feature::{DueDates, JobWeights, MachineReadyTimes, ReleaseDates, SetupTimes};
        matches!(feature, SetupTimes | ReleaseDates | MachineReadyTimes | DueDates | JobWeights)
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

    fn kernel(&mut self, jobs: &[usize]) -> &mut (dyn AnyKernel + 'a) {
        let (simd, instance, width) = (self.simd, self.instance, self.widths.narrowest(jobs));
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
    match (instance.setups().is_empty(), instance.objective_pair().both()) {
        (true, [Makespan, Flowtime]) if instance.release_dates().is_none() => {
            Box::new(Kernel::<S, L, Plain>::new(simd, instance))
        }
        (true, [Makespan, Flowtime]) => {
            Box::new(Kernel::<S, L, Shop<0, true, false>>::new(simd, instance))
        }
        (true, [Makespan, _]) => {
            Box::new(Kernel::<S, L, Shop<0, false, true>>::new(simd, instance))
        }
        (true, _) => Box::new(Kernel::<S, L, Shop<0, true, true>>::new(simd, instance)),
        (false, [Makespan, Flowtime]) => {
            Box::new(Kernel::<S, L, Shop<1, true, false>>::new(simd, instance))
        }
        (false, [Makespan, _]) => {
            Box::new(Kernel::<S, L, Shop<1, false, true>>::new(simd, instance))
        }
        (false, _) => Box::new(Kernel::<S, L, Shop<1, true, true>>::new(simd, instance)),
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
        self.kernel(jobs).table(jobs, sources, table);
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
        self.kernel(jobs).scan(jobs, sources, query, scan);
        Ok(())
    }

    fn batch_size(&self, jobs: usize) -> usize {
        const CELLS_IN_A_CALL: usize = 1 << 30;
        let lanes = size_of::<S::u16s>() / size_of::<u16>();
        let cells_in_a_block =
            jobs.saturating_mul(jobs).saturating_mul(self.instance.machines() * lanes);
        (CELLS_IN_A_CALL / cells_in_a_block.max(1)).max(1) * lanes
    }
}
