//! Vectors as the shared step's numbers.

use std::ops::{Add, BitAnd, BitOr, Not};

use fearless_simd::prelude::*;
use fearless_simd::u16x32;
use pfsp_step::internal::Number;

use crate::simd::lane::{Lane, Vector, splat};

/// The lanes of a vector: as many of one width as the level has, or [`ThirtyTwo`].
pub trait Lanes<S: Simd>: Copy {
    /// Its type.
    type Vector: SimdInt<S, Element: Into<u64>>;

    /// `value` in every lane, or the most that a lane holds.
    fn each(simd: S, value: u64) -> Self::Vector;
}

impl<S: Simd, L: Lane> Lanes<S> for L {
    type Vector = Vector<S, L>;

    #[inline(always)]
    fn each(simd: S, value: u64) -> Self::Vector {
        splat(simd, L::saturating(value))
    }
}

/// So many lanes of 16 bits at every level, for a search whose path must not depend on the level.
#[derive(Clone, Copy)]
pub struct ThirtyTwo;

impl<S: Simd> Lanes<S> for ThirtyTwo {
    type Vector = u16x32<S>;

    #[inline(always)]
    fn each(simd: S, value: u64) -> u16x32<S> {
        u16x32::splat(simd, u16::saturating(value))
    }
}

/// A time in each lane. Sums of 16 bits saturate, so that a value that is too large stays so.
#[derive(Clone, Copy)]
pub struct Times<S: Simd, L: Lanes<S>>(pub L::Vector);

/// Some of the lanes.
#[derive(Clone, Copy)]
pub struct Which<S: Simd, L: Lanes<S>>(pub <L::Vector as SimdBase<S>>::Mask);

impl<S: Simd, L: Lanes<S>> Times<S, L> {
    /// Looks these `lanes` up in a table, once for each different value. That suits a station's last
    /// job, since the lanes' orders are much alike.
    #[inline(always)]
    pub fn map_alike(self, lanes: Which<S, L>, table: impl Fn(u64) -> u64) -> Self {
        let (mut values, mut open) = (self.constant(0), lanes.0.to_bitmask());
        while open != 0 {
            let key = self.0[open.trailing_zeros() as usize].into();
            let alike = self.is(self.constant(key));
            values = Self::select(alike, self.constant(table(key)), values);
            open &= !alike.0.to_bitmask();
        }
        values
    }
}

impl<S: Simd, L: Lanes<S>> Add for Times<S, L> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let is_narrow = size_of::<<L::Vector as SimdBase<S>>::Element>() == 2;
        Self(if is_narrow { self.0.saturating_add(other.0) } else { self.0 + other.0 })
    }
}

impl<S: Simd, L: Lanes<S>> Number for Times<S, L> {
    type Mask = Which<S, L>;

    #[inline(always)]
    fn constant(self, value: u64) -> Self {
        Self(L::each(self.0.token(), value))
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        Self(self.0.saturating_sub(other.0))
    }

    #[inline(always)]
    fn later(self, other: Self) -> Self {
        Self(self.0.max(other.0))
    }

    #[inline(always)]
    fn earlier(self, other: Self) -> Self {
        Self(self.0.min(other.0))
    }

    #[inline(always)]
    fn is_before(self, other: Self) -> Which<S, L> {
        Which(self.0.simd_lt(other.0))
    }

    #[inline(always)]
    fn is(self, other: Self) -> Which<S, L> {
        Which(self.0.simd_eq(other.0))
    }

    #[inline(always)]
    fn select(lanes: Which<S, L>, yes: Self, no: Self) -> Self {
        Self(lanes.0.select(yes.0, no.0))
    }
}

macro_rules! logic {
    ($($Trait:ident $method:ident($($other:ident)?)),+) => {$(
        impl<S: Simd, L: Lanes<S>> $Trait for Which<S, L> {
            type Output = Self;

            #[inline(always)]
            fn $method(self $(, $other: Self)?) -> Self {
                Self(self.0.$method($($other.0)?))
            }
        }
    )+};
}

logic!(BitAnd bitand(other), BitOr bitor(other), Not not());

impl<S: Simd, L: Lanes<S>> pfsp_step::internal::Mask for Which<S, L> {
    #[inline(always)]
    fn any(self) -> bool {
        self.0.any_true()
    }
}
