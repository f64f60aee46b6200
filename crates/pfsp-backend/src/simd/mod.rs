//! The SIMD backend. A lane is a source position, as in section V of the paper.
//!
//! [`block`] holds the sequences without each lane's job. [`exact`] turns them into the table.
//! The scan instead [`bounds`] every move, puts the bounds through a [`sieve`], and finishes the
//! survivors in [`lockstep`]; [`kernel`] joins these steps.

mod block;
mod bounds;
mod exact;
mod kernel;
mod lane;
mod lockstep;
mod sieve;

use std::ops::Range;

use fearless_simd::{Level, dispatch};
use pfsp_core::{Instance, Prefix};

use crate::{Backend, BackendError, Evaluator, Query, Scan, Supported, Table, check_request};
use kernel::{AnyKernel, Kernel};

/// Evaluates many moves at once in vector registers, and skips those that a bound rules out.
#[derive(Debug, Clone, Copy)]
pub struct Simd {
    level: Level,
}

impl Simd {
    /// Uses the widest vector instructions that this processor has.
    pub fn new() -> Self {
        Self { level: Level::new() }
    }

    /// One backend for each set of vector instructions that this processor has, narrowest first.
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
    makespan_ceiling: u64,
    longest_job: u64,
    prefix: Prefix<'a>,
    /// For 16-, 32- and 64-bit lanes. Each is made when it is first needed.
    kernels: [Option<Box<dyn AnyKernel>>; 3],
}

impl<'a, S: fearless_simd::Simd> SimdEvaluator<'a, S> {
    fn new(simd: S, instance: &'a Instance) -> Self {
        Self {
            simd,
            instance,
            makespan_ceiling: instance.makespan_ceiling(),
            longest_job: (0..instance.jobs()).map(|job| instance.job_total(job)).max().unwrap_or(0),
            prefix: Prefix::new(instance),
            kernels: [None, None, None],
        }
    }

    /// The kernel with the narrowest lanes that hold `headroom` times any neighbour's makespan.
    ///
    /// Taking a job out lengthens no path, and putting it back lengthens a path by at most its
    /// total time. So the current makespan plus the longest job bounds every time in every lane.
    fn kernel(&mut self, jobs: &[usize], headroom: u64) -> &mut dyn AnyKernel {
        let (simd, instance) = (self.simd, self.instance);
        let mut bound = self.makespan_ceiling;
        if bound * headroom > u64::from(u16::MAX) {
            let makespan = self.prefix.run(jobs).map_or(bound, |objectives| objectives.makespan);
            bound = bound.min(makespan + self.longest_job);
        }
        let [narrow, middle, wide] = &mut self.kernels;
        if bound * headroom <= u64::from(u16::MAX) {
            &mut **narrow.get_or_insert_with(|| Box::new(Kernel::<S, u16>::new(simd, instance)))
        } else if bound * headroom <= u64::from(u32::MAX) {
            &mut **middle.get_or_insert_with(|| Box::new(Kernel::<S, u32>::new(simd, instance)))
        } else {
            &mut **wide.get_or_insert_with(|| Box::new(Kernel::<S, u64>::new(simd, instance)))
        }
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
        self.kernel(jobs, 1).table(jobs, sources, table);
        Ok(())
    }

    fn scan(
        &mut self,
        jobs: &[usize],
        sources: Range<usize>,
        query: &Query<'_>,
        scan: &mut Scan,
    ) -> Result<(), BackendError> {
        // A good insertion adds about one makespan to the flow time. Bounds saturate, so lanes
        // without room for twice that would stay exact but rule little out.
        const HEADROOM: u64 = 2;
        check_request(self.instance, jobs, &sources)?;
        query.check(jobs)?;
        self.kernel(jobs, HEADROOM).scan(jobs, sources, query, scan);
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
