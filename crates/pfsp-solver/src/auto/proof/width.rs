//! The integers that hold a proof's times, and vectors of them.

use std::ops::{Deref, DerefMut};

use fearless_simd::prelude::*;
use fearless_simd::{SimdIntElement, u16x32, u32x16, u64x8};

pub(super) type Vector<S, W> = <W as Width>::Vector<S>;

/// A vector has 512 bits at every level, so that all processors count the same effort.
pub(super) trait Width: SimdIntElement + Ord + Into<u64> + Send + Sync + 'static {
    const LANES: usize;
    type Array: Copy + Default + AsRef<[Self]> + AsMut<[Self]> + Send + Sync;
    type Vector<S: Simd>: SimdInt<S, Element = Self>;

    /// `value`, or the most that fits.
    fn of(value: u64) -> Self;

    #[inline(always)]
    fn splat<S: Simd>(self, simd: S) -> Vector<S, Self> {
        SimdBase::splat(simd, self)
    }

    /// The vector that begins at `values[0]`.
    #[inline(always)]
    fn load<S: Simd>(simd: S, values: &[Self]) -> Vector<S, Self> {
        SimdBase::from_slice(simd, &values[..Self::LANES])
    }
}

macro_rules! widths {
    ($($width:ty: $vector:ident),+) => {$(
        impl Width for $width {
            const LANES: usize = 512 / Self::BITS as usize;
            type Array = [Self; Self::LANES];
            type Vector<S: Simd> = $vector<S>;

            #[inline(always)]
            fn of(value: u64) -> Self {
                value.min(Self::MAX.into()) as Self
            }
        }
    )+};
}

widths!(u16: u16x32, u32: u32x16, u64: u64x8);

/// A vector in memory: one value of each label of a block.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Column<W: Width>(W::Array);

impl<W: Width> Column<W> {
    #[inline(always)]
    pub(super) fn of<S: Simd>(values: Vector<S, W>) -> Self {
        let mut column = Self::default();
        values.store_slice(&mut column);
        column
    }

    #[inline(always)]
    pub(super) fn load<S: Simd>(&self, simd: S) -> Vector<S, W> {
        W::load(simd, self)
    }
}

impl<W: Width> Deref for Column<W> {
    type Target = [W];

    #[inline(always)]
    fn deref(&self) -> &[W] {
        self.0.as_ref()
    }
}

impl<W: Width> DerefMut for Column<W> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [W] {
        self.0.as_mut()
    }
}

/// The lanes that hold 0.
#[inline(always)]
pub(super) fn zeros<S: Simd, W: Width>(values: Vector<S, W>) -> u32 {
    values.simd_eq(W::of(0)).to_bitmask() as u32
}

/// The numbers of the bits that are set, lowest first: the jobs of a set, or some lanes.
#[inline(always)]
pub(super) fn members(mut set: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(lowest)
    })
}
