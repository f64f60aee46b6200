//! The kernels for the moves of one shop, and which of them takes a sequence.

use std::ops::Range;

use fearless_simd::{Level, dispatch};

use super::axis::Axis;
use super::fast::Fast;
use super::kernel::{AnyKernel, Kernel};
use super::lane::Lane;
use super::level::{is_old, is_rare, up_to};
use super::rules::Ruled;
use super::shape::{
    AnyPair, FlowtimeTardiness, MakespanFlowtime, MakespanTardiness, Pair, Plain, Released,
    WithSetups,
};
use super::shop::Shop;
use super::width::{Width, Widths};
use crate::{Query, Scan, Table};

/// With more jobs, half a vector is too small a part of a scan to be worth a kernel's memory.
const MOST_JOBS_FOR_HALVES: usize = 400;

/// Its methods return whether their answers are right. For a [whole](Shop::whole) shop, they always are.
pub(super) struct Scanner<'a> {
    shop: Shop<'a>,
    pub(super) widths: Widths<'a>,
    whole: Kernels<'a>,
    /// For sources that fill at most half a vector. Only AVX-512 is slower than the level below it.
    half: Option<Kernels<'a>>,
}

/// One for each [`Width`], made when it is first needed.
struct Kernels<'a> {
    level: Level,
    bytes: usize,
    by_width: [Option<Box<dyn AnyKernel + 'a>>; 3],
}

impl<'a> Kernels<'a> {
    fn new(level: Level) -> Self {
        fn bytes<S: fearless_simd::Simd>(_: S) -> usize {
            size_of::<S::u16s>()
        }
        Self { level, bytes: dispatch!(level, simd => bytes(simd)), by_width: [None, None, None] }
    }

    fn lanes(&self, width: Width) -> usize {
        self.bytes / (2 << width as usize)
    }

    fn get(&mut self, shop: Shop<'a>, width: Width) -> &mut (dyn AnyKernel + 'a) {
        &mut **self.by_width[width as usize].get_or_insert_with(|| {
            dispatch!(self.level, simd => match width {
                Width::Bits16 => kernel_for::<_, u16>(simd, shop),
                Width::Bits32 => kernel_for::<_, u32>(simd, shop),
                Width::Bits64 => kernel_for::<_, u64>(simd, shop),
            })
        })
    }
}

impl<'a> Scanner<'a> {
    pub(super) fn new(level: Level, shop: Shop<'a>) -> Self {
        let whole = Kernels::new(level);
        let half = up_to(level).into_iter().rev().map(Kernels::new).find(|own| own.bytes == 32);
        let is_small = shop.instance.jobs() <= MOST_JOBS_FOR_HALVES;
        let half = half.filter(|half| half.bytes < whole.bytes && is_small);
        Self { shop, widths: Widths::new(shop), whole, half }
    }

    pub(super) fn most_lanes(&self) -> usize {
        self.whole.lanes(Width::Bits16)
    }

    pub(super) fn table(
        &mut self,
        jobs: &[usize],
        sources: Range<usize>,
        table: &mut Table,
    ) -> bool {
        let Some(narrowest) = self.widths.narrowest(jobs) else { return false };
        [narrowest, self.widths.surest()].into_iter().any(|width| {
            let kernel = self.whole.get(self.shop, width);
            kernel.table(jobs, sources.clone(), table);
            !kernel.has_overflowed()
        })
    }

    /// Unless it is right, it leaves the `scan` as it was.
    pub(super) fn scan(
        &mut self,
        jobs: &[usize],
        sources: Range<usize>,
        query: &Query<'_>,
        scan: &mut Scan,
    ) -> bool {
        let Some(narrowest) = self.widths.narrowest(jobs) else { return false };
        let surest = self.widths.surest();
        let mut widths = [narrowest].into_iter().chain((narrowest < surest).then_some(surest));
        widths.any(|width| {
            let may_fail =
                self.shop.has_rules && (width < surest || self.shop.holds_until < u64::MAX);
            let before = may_fail.then(|| scan.clone());
            let fits = self.scan_in(width, jobs, sources.clone(), query, scan);
            before.filter(|_| !fits).map(|before| *scan = before).is_none()
        })
    }

    /// Returns whether the lanes were wide enough.
    fn scan_in(
        &mut self,
        width: Width,
        jobs: &[usize],
        sources: Range<usize>,
        query: &Query<'_>,
        scan: &mut Scan,
    ) -> bool {
        let rest = sources.len() % self.whole.lanes(width);
        let half = self.half.as_mut().filter(|half| rest <= half.lanes(width));
        let split = sources.end - half.as_ref().map_or(0, |_| rest);
        let parts = [(Some(&mut self.whole), sources.start..split), (half, split..sources.end)];
        parts.into_iter().all(|(kernels, sources)| {
            kernels.filter(|_| !sources.is_empty()).is_none_or(|kernels| {
                let kernel = kernels.get(self.shop, width);
                kernel.scan(jobs, sources, query, scan);
                !kernel.has_overflowed()
            })
        })
    }
}

fn kernel_for<'a, S: fearless_simd::Simd, L: Lane>(
    simd: S,
    shop: Shop<'a>,
) -> Box<dyn AnyKernel + 'a> {
    let instance = shop.instance;
    macro_rules! kernel {
        ($Moves:ty) => {
            kernel!($Moves, instance)
        };
        ($Moves:ty, $shop:expr) => {
            Box::new(Kernel::<S, L, _>::new(simd, instance, Box::new(<$Moves>::new(simd, $shop))))
        };
    }
    if shop.has_rules {
        return kernel!(Ruled<S, L>, shop);
    }
    let (axes, has_setups) =
        (Some(Axis::both(instance.objective_pair())), !instance.setups().is_empty());
    if !has_setups && axes == MakespanFlowtime::AXES && instance.release_dates().is_none() {
        return kernel!(Fast<S, L, Plain>);
    }
    macro_rules! kernel_if_for {
        ($($Pair:ty),+) => {$(
            if axes == <$Pair>::AXES {
                if const { !is_old::<S>() } && !has_setups {
                    return kernel!(Fast<S, L, Released<$Pair>>);
                }
                return kernel!(Fast<S, L, WithSetups<$Pair>>);
            }
        )+};
    }
    kernel_if_for!(MakespanFlowtime, MakespanTardiness, FlowtimeTardiness);
    if const { !is_rare::<S, L>() } && !has_setups {
        return kernel!(Fast<S, L, Released<AnyPair>>);
    }
    kernel!(Fast<S, L, WithSetups<AnyPair>>)
}
