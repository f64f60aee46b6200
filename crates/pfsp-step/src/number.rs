//! What the step computes with.

use core::hint::select_unpredictable;
use core::ops::{Add, BitAnd, BitOr, Not};

/// A time, or one in each lane. It also holds the number of a station or a family.
///
/// The step takes no branch that depends on one lane, so all lanes can run it in lock step.
pub trait Number: Copy + Add<Output = Self> {
    /// A yes or no for each lane.
    type Mask: Mask;

    /// `value` in every lane, or the most that a lane holds.
    fn constant(self, value: u64) -> Self;
    /// The difference, or 0 if that is negative.
    fn minus(self, other: Self) -> Self;
    /// The greater.
    fn later(self, other: Self) -> Self;
    /// The lesser.
    fn earlier(self, other: Self) -> Self;
    /// Whether it is less.
    fn is_before(self, other: Self) -> Self::Mask;
    /// Whether it is equal.
    fn is(self, other: Self) -> Self::Mask;
    /// `yes` in the lanes of the mask, and `no` in the others.
    fn select(mask: Self::Mask, yes: Self, no: Self) -> Self;
}

/// A yes or no for each lane.
pub trait Mask: Copy + BitAnd<Output = Self> + BitOr<Output = Self> + Not<Output = Self> {
    /// Whether any lane says yes.
    fn any(self) -> bool;
}

impl Mask for bool {
    #[inline(always)]
    fn any(self) -> bool {
        self
    }
}

macro_rules! integer {
    ($($type:ty),+) => {$(
        impl Number for $type {
            type Mask = bool;

            #[inline(always)]
            fn constant(self, value: u64) -> Self {
                value.min(Self::MAX.into()) as Self
            }

            #[inline(always)]
            fn minus(self, other: Self) -> Self {
                self.saturating_sub(other)
            }

            #[inline(always)]
            fn later(self, other: Self) -> Self {
                Self::select(self > other, self, other)
            }

            #[inline(always)]
            fn earlier(self, other: Self) -> Self {
                Self::select(self < other, self, other)
            }

            #[inline(always)]
            fn is_before(self, other: Self) -> bool {
                self < other
            }

            #[inline(always)]
            fn is(self, other: Self) -> bool {
                self == other
            }

            /// Which of two times is later is as good as random, so a branch would be mispredicted.
            #[inline(always)]
            fn select(mask: bool, yes: Self, no: Self) -> Self {
                select_unpredictable(mask, yes, no)
            }
        }
    )+};
}

integer!(u32, u64);
