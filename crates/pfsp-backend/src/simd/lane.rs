//! The lane widths, and the one recurrence that all passes share.

use fearless_simd::SimdIntElement;
use fearless_simd::prelude::*;

/// The processor's widest vector of `L`.
pub(super) type Vector<S, L> = <L as SimdIntElement>::Native<S>;

/// The most lanes in any vector: 512 bits of `u16`.
pub(super) const MAX_LANES: usize = 32;

/// An unsigned integer that holds completion times.
pub(super) trait Lane: SimdIntElement + Into<u64> + Send + 'static {
    const MAX: Self;

    /// Lane-wise sums, wide enough for 5,000 completion times.
    type Sums<S: Simd>: Copy + Send;

    fn saturating(value: u64) -> Self;
    fn no_sums<S: Simd>(simd: S) -> Self::Sums<S>;
    fn accumulate<S: Simd>(sums: &mut Self::Sums<S>, values: Vector<S, Self>);
    fn store_sums<S: Simd>(sums: Self::Sums<S>, out: &mut [u64; MAX_LANES]);
}

macro_rules! widening_lane {
    ($lane:ty, $wide:ty) => {
        impl Lane for $lane {
            const MAX: Self = <$lane>::MAX;
            type Sums<S: Simd> = [Vector<S, $wide>; 2];

            #[inline(always)]
            fn saturating(value: u64) -> Self {
                value.min(<$lane>::MAX.into()) as Self
            }

            #[inline(always)]
            fn no_sums<S: Simd>(simd: S) -> Self::Sums<S> {
                [splat::<S, $wide>(simd, 0); 2]
            }

            #[inline(always)]
            fn accumulate<S: Simd>(sums: &mut Self::Sums<S>, values: Vector<S, Self>) {
                let (low, high) = values.widen();
                sums[0] += low;
                sums[1] += high;
            }

            #[inline(always)]
            fn store_sums<S: Simd>(sums: Self::Sums<S>, out: &mut [u64; MAX_LANES]) {
                let (low, high) = out.split_at_mut(sums[0].as_slice().len());
                store(sums[0].as_slice(), low);
                store(sums[1].as_slice(), high);
            }
        }
    };
}

widening_lane!(u16, u32);
widening_lane!(u32, u64);

impl Lane for u64 {
    const MAX: Self = u64::MAX;
    type Sums<S: Simd> = Vector<S, u64>;

    #[inline(always)]
    fn saturating(value: u64) -> Self {
        value
    }

    #[inline(always)]
    fn no_sums<S: Simd>(simd: S) -> Self::Sums<S> {
        splat::<S, u64>(simd, 0)
    }

    #[inline(always)]
    fn accumulate<S: Simd>(sums: &mut Self::Sums<S>, values: Vector<S, Self>) {
        *sums += values;
    }

    #[inline(always)]
    fn store_sums<S: Simd>(sums: Self::Sums<S>, out: &mut [u64; MAX_LANES]) {
        store(sums.as_slice(), out);
    }
}

pub(super) const fn lanes<S: Simd, L: Lane>() -> usize {
    <Vector<S, L> as SimdBase<S>>::LEN
}

#[inline(always)]
pub(super) fn splat<S: Simd, L: Lane>(simd: S, value: L) -> Vector<S, L> {
    SimdBase::splat(simd, value)
}

#[inline(always)]
pub(super) fn zero<S: Simd, L: Lane>(simd: S) -> Vector<S, L> {
    splat(simd, L::default())
}

/// Copies as many values as both slices have.
#[inline(always)]
pub(super) fn store<L: Lane>(values: &[L], out: &mut [u64]) {
    for (out, &value) in out.iter_mut().zip(values) {
        *out = value.into();
    }
}

/// Row `index` of a matrix with `machines` columns.
#[inline(always)]
pub(super) fn row<T>(matrix: &[T], index: usize, machines: usize) -> &[T] {
    &matrix[index * machines..][..machines]
}

/// The `JOBS` rows from `first` on.
#[inline(always)]
pub(super) fn rows<T, const JOBS: usize>(
    matrix: &[T],
    first: usize,
    machines: usize,
) -> [&[T]; JOBS] {
    let mut rows = [&matrix[..machines]; JOBS];
    for (index, slot) in rows.iter_mut().enumerate() {
        *slot = row(matrix, first + index, machines);
    }
    rows
}

/// The paper's equation (10) for several jobs at once. Moves on the times at which the machines
/// are free, and returns each job's completion time.
///
/// Each job's chain of additions is independent of the next machine's, so several jobs keep the
/// vector units busy, and share one load and store of `free`.
#[inline(always)]
pub(super) fn run_jobs<S: Simd, L: Lane, const JOBS: usize>(
    simd: S,
    free: &mut [Vector<S, L>],
    times: [&[Vector<S, L>]; JOBS],
) -> [Vector<S, L>; JOBS] {
    let mut done = [zero::<S, L>(simd); JOBS];
    for machine in 0..free.len() {
        let mut ready = free[machine];
        for job in 0..JOBS {
            ready = ready.max(done[job]) + times[job][machine];
            done[job] = ready;
        }
        free[machine] = ready;
    }
    done
}
