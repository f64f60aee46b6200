//! Vectors as the shared step's numbers.

use std::ops::{Add, BitAnd, BitOr, Not};

use fearless_simd::prelude::*;
use pfsp_step::Number;

use crate::simd::lane::{Lane, Mask, Vector, splat};

/// A time in each lane. Sums of 16 bits saturate, so that a value that is too large stays so.
#[derive(Clone, Copy)]
pub(super) struct Times<S: Simd, L: Lane>(pub(super) Vector<S, L>);

/// Some of the lanes.
#[derive(Clone, Copy)]
pub(super) struct Lanes<S: Simd, L: Lane>(pub(super) Mask<S, L>);

impl<S: Simd, L: Lane> Add for Times<S, L> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self(if size_of::<L>() == 2 { self.0.saturating_add(other.0) } else { self.0 + other.0 })
    }
}

impl<S: Simd, L: Lane> Number for Times<S, L> {
    type Mask = Lanes<S, L>;

    #[inline(always)]
    fn constant(self, value: u64) -> Self {
        Self(splat(self.0.token(), L::saturating(value)))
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
    fn is_before(self, other: Self) -> Lanes<S, L> {
        Lanes(self.0.simd_lt(other.0))
    }

    #[inline(always)]
    fn is(self, other: Self) -> Lanes<S, L> {
        Lanes(self.0.simd_eq(other.0))
    }

    #[inline(always)]
    fn select(lanes: Lanes<S, L>, yes: Self, no: Self) -> Self {
        Self(lanes.0.select(yes.0, no.0))
    }
}

macro_rules! logic {
    ($($Trait:ident $method:ident($($other:ident)?)),+) => {$(
        impl<S: Simd, L: Lane> $Trait for Lanes<S, L> {
            type Output = Self;

            #[inline(always)]
            fn $method(self $(, $other: Self)?) -> Self {
                Self(self.0.$method($($other.0)?))
            }
        }
    )+};
}

logic!(BitAnd bitand(other), BitOr bitor(other), Not not());

impl<S: Simd, L: Lane> pfsp_step::Mask for Lanes<S, L> {
    #[inline(always)]
    fn any(self) -> bool {
        self.0.any_true()
    }
}
