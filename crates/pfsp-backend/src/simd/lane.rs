//! The lane widths, and sums of lanes.

use std::ops::{Add, Sub};

use fearless_simd::SimdIntElement;
use fearless_simd::prelude::*;
use pfsp_core::ndarray::ArrayView2;
use pfsp_step::internal::{Stake, Total};

/// A whole vector of `L` at the level `S`.
pub(super) type Vector<S, L> = <L as SimdIntElement>::Native<S>;
pub(super) type Mask<S, L> = <Vector<S, L> as SimdBase<S>>::Mask;
/// The even lanes of a vector and the odd ones, each widened. Parting them so takes no shuffle.
type Halves<S, L> = [Vector<S, <L as Lane>::Wide>; 2];

/// The most lanes in any vector: 512 bits of `u16`.
pub(super) const MAX_LANES: usize = 32;

/// An unsigned integer that holds completion times.
pub(super) trait Lane: SimdIntElement + Into<u64> + Send + 'static {
    const MAX: Self;
    /// How many lanes share one of [`Lane::Wide`].
    const PER_WIDE: usize;

    /// Holds sums of completion times, if their weights add up to at most half of [`Lane::MAX`].
    type Wide: SimdIntElement + Into<i64> + Send;

    /// A time that is ready to fill a vector. A processor spreads a word as it loads it, but takes
    /// an instruction more for half of one. So a time of 16 bits is kept twice.
    type Word: Copy + Send;

    fn word(self) -> Self::Word;
    fn spread<S: Simd>(simd: S, word: Self::Word) -> Vector<S, Self>;
    /// Keeps the low bits.
    fn wrapping(value: u64) -> Self;
    /// Saturates.
    fn wide(value: u64) -> Self::Wide;
    fn split<S: Simd>(values: Vector<S, Self>) -> Halves<S, Self>;
    /// Takes the upper half of the lane's range as negative.
    fn split_signed<S: Simd>(values: Vector<S, Self>) -> Halves<S, Self>;
    /// Undoes [`Lane::split`].
    fn join<S: Simd>(halves: Halves<S, Self>) -> Vector<S, Self>;
    /// The same bits.
    fn from_words<S: Simd>(words: S::u32s) -> Vector<S, Self>;

    #[inline(always)]
    fn saturating(value: u64) -> Self {
        Self::wrapping(value.min(Self::MAX.into()))
    }
}

macro_rules! narrow_lane {
    ($lane:ty, $wide:ty) => {
        impl Lane for $lane {
            const MAX: Self = <$lane>::MAX;
            const PER_WIDE: usize = 2;
            type Wide = $wide;
            type Word = u32;

            #[inline(always)]
            fn word(self) -> u32 {
                u32::from(self) * (u32::MAX / u32::from(Self::MAX))
            }

            #[inline(always)]
            fn spread<S: Simd>(simd: S, word: u32) -> Vector<S, Self> {
                S::u32s::splat(simd, word).bitcast()
            }

            #[inline(always)]
            fn wrapping(value: u64) -> Self {
                value as Self
            }

            #[inline(always)]
            fn wide(value: u64) -> $wide {
                value.min(<$wide>::MAX as u64) as $wide
            }

            #[inline(always)]
            fn split<S: Simd>(values: Vector<S, Self>) -> Halves<S, Self> {
                let pairs: Vector<S, $wide> = values.bitcast();
                [
                    pairs & <$wide>::from(Self::MAX),
                    (pairs.cast_unsigned() >> Self::BITS).cast_signed(),
                ]
            }

            #[inline(always)]
            fn split_signed<S: Simd>(values: Vector<S, Self>) -> Halves<S, Self> {
                let pairs: Vector<S, $wide> = values.bitcast();
                [pairs << Self::BITS >> Self::BITS, pairs >> Self::BITS]
            }

            #[inline(always)]
            fn join<S: Simd>([low, high]: Halves<S, Self>) -> Vector<S, Self> {
                (low | high << Self::BITS).bitcast()
            }

            #[inline(always)]
            fn from_words<S: Simd>(words: S::u32s) -> Vector<S, Self> {
                words.bitcast()
            }
        }
    };
}

narrow_lane!(u16, i32);
narrow_lane!(u32, i64);

/// The limits of an instance keep its sums below 2^62, so one half does.
impl Lane for u64 {
    const MAX: Self = u64::MAX;
    const PER_WIDE: usize = 1;
    type Wide = i64;
    type Word = u64;

    #[inline(always)]
    fn word(self) -> u64 {
        self
    }

    #[inline(always)]
    fn spread<S: Simd>(simd: S, word: u64) -> Vector<S, Self> {
        splat(simd, word)
    }

    #[inline(always)]
    fn wrapping(value: u64) -> Self {
        value
    }

    #[inline(always)]
    fn wide(value: u64) -> i64 {
        value.min(i64::MAX as u64) as i64
    }

    #[inline(always)]
    fn split<S: Simd>(values: Vector<S, Self>) -> Halves<S, Self> {
        [values.cast_signed(); 2]
    }

    #[inline(always)]
    fn split_signed<S: Simd>(values: Vector<S, Self>) -> Halves<S, Self> {
        Self::split::<S>(values)
    }

    #[inline(always)]
    fn join<S: Simd>([values, _]: Halves<S, Self>) -> Vector<S, Self> {
        values.cast_unsigned()
    }

    #[inline(always)]
    fn from_words<S: Simd>(words: S::u32s) -> Vector<S, Self> {
        words.bitcast()
    }
}

/// A signed sum for each lane.
#[derive(Clone, Copy)]
pub(super) struct Sums<S: Simd, L: Lane>(Halves<S, L>);

impl<S: Simd, L: Lane> Sums<S, L> {
    #[inline(always)]
    pub(super) fn of(values: Vector<S, L>) -> Self {
        Self(L::split::<S>(values))
    }

    /// For differences, which may be negative.
    #[inline(always)]
    pub(super) fn of_signed(values: Vector<S, L>) -> Self {
        Self(L::split_signed::<S>(values))
    }

    #[inline(always)]
    pub(super) fn times(self, factors: Vector<S, L>) -> Self {
        let factors = L::split::<S>(factors);
        Self([self.0[0] * factors[0], self.0[1] * factors[1]])
    }

    #[inline(always)]
    pub(super) fn at_least_zero(self) -> Self {
        let zero = L::Wide::default();
        Self([self.0[0].max(zero), self.0[1].max(zero)])
    }

    #[inline(always)]
    pub(super) fn max(self, other: Self) -> Self {
        Self([self.0[0].max(other.0[0]), self.0[1].max(other.0[1])])
    }

    /// And 0 for the other sums.
    #[inline(always)]
    pub(super) fn minus_one_if_negative(self) -> Self {
        let sign = 8 * size_of::<L::Wide>() as u32 - 1;
        Self([self.0[0] >> sign, self.0[1] >> sign])
    }

    /// How far each sum is above `floor`, from 0 to `most`.
    #[inline(always)]
    pub(super) fn above(self, floor: L::Wide, most: L::Wide) -> Vector<S, L> {
        let [low, high] = Self([self.0[0] - floor, self.0[1] - floor]).at_least_zero().0;
        L::join::<S>([low.min(most), high.min(most)])
    }

    #[inline(always)]
    pub(super) fn get(&self, lane: usize) -> i64 {
        let half = (lane % L::PER_WIDE) ^ usize::from(cfg!(target_endian = "big"));
        self.0[half][lane / L::PER_WIDE].into()
    }

    /// Adds `offset` to each sum, and copies as many as `out` has room for.
    #[inline(always)]
    pub(super) fn store(self, offset: i64, out: &mut [u64]) {
        let [mut low, mut high] = self.0;
        if cfg!(target_endian = "big") {
            (low, high) = (high, low);
        }
        let (front, back) = if L::PER_WIDE == 2 { low.interleave(high) } else { (low, high) };
        for (out, sums) in out.chunks_mut(front.as_slice().len()).zip([front, back]) {
            for (out, &sum) in out.iter_mut().zip(sums.as_slice()) {
                *out = sum.into().wrapping_add(offset) as u64;
            }
        }
    }
}

impl<S: Simd, L: Lane> Total for Sums<S, L> {
    type Time = Vector<S, L>;

    #[inline(always)]
    fn excess(end: Self::Time, stake: &Stake<Self::Time>) -> Self::Time {
        (end + stake.overdue).saturating_sub(stake.from)
    }

    #[inline(always)]
    fn at_most_one(time: Self::Time) -> Self::Time {
        time.min(L::from(true))
    }

    #[inline(always)]
    fn plus(self, term: Self::Time, weight: Self::Time) -> Self {
        self + Self::of(term).times(weight)
    }

    #[inline(always)]
    fn at_least(self, term: Self::Time) -> Self {
        self.max(Self::of(term))
    }
}

impl<S: Simd, L: Lane> Add for Sums<S, L> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self([self.0[0] + other.0[0], self.0[1] + other.0[1]])
    }
}

impl<S: Simd, L: Lane> Sub for Sums<S, L> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self([self.0[0] - other.0[0], self.0[1] - other.0[1]])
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

#[inline(always)]
pub(super) fn mask<S: Simd, L: Lane>(simd: S, lanes: u64) -> Mask<S, L> {
    SimdMask::from_bitmask(simd, lanes)
}

/// Row `index` of a matrix with `machines` columns.
#[inline(always)]
pub(super) fn row<T>(matrix: &[T], index: usize, machines: usize) -> &[T] {
    &matrix[index * machines..][..machines]
}

#[inline(always)]
pub(super) fn row_mut<T>(matrix: &mut [T], index: usize, machines: usize) -> &mut [T] {
    &mut matrix[index * machines..][..machines]
}

/// The `JOBS` rows from `first` on.
#[inline(always)]
pub(super) fn rows<T, const JOBS: usize>(
    matrix: &[T],
    first: usize,
    machines: usize,
) -> [&[T]; JOBS] {
    let mut rest = &matrix[first * machines..];
    let mut rows = [rest; JOBS];
    for row in &mut rows {
        (*row, rest) = rest.split_at(machines);
    }
    rows
}

/// The first `JOBS` rows.
#[inline(always)]
pub(super) fn rows_mut<T, const JOBS: usize>(
    matrix: &mut [T],
    machines: usize,
) -> [&mut [T]; JOBS] {
    let mut rows = matrix.chunks_exact_mut(machines);
    std::array::from_fn(|_| &mut rows.next().unwrap_or_default()[..machines])
}

/// The low bits of their sum.
#[inline]
pub(super) fn total<L: Lane>(times: &[L]) -> L {
    L::wrapping(times.iter().map(|&time| time.into()).sum())
}

/// The lanes whose bits are set, lowest first.
#[inline(always)]
pub(super) fn bits(mut lanes: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = (lanes != 0).then(|| lanes.trailing_zeros() as usize)?;
        lanes &= lanes - 1;
        Some(lane)
    })
}

/// A table of times in the width of a lane.
#[inline(never)]
pub(super) fn words<L: Lane>(times: ArrayView2<'_, u32>) -> Vec<L::Word> {
    times.iter().map(|&time| L::saturating(time.into()).word()).collect()
}

/// `vec![value; count]`, compiled once for all kernels.
#[inline(never)]
pub(super) fn filled<T: Copy>(value: T, count: usize) -> Vec<T> {
    vec![value; count]
}
