//! The vectors of the beams and of annealing: 32 lanes at every level, so that all take one path.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, mask16x32, u16x32};
use pfsp_backend::internal::{self, ThirtyTwo};
use pfsp_step::internal::{List, Slices, State};

/// The lanes of a vector.
pub(super) const GROUP: usize = 32;

/// A time for each lane, in memory.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Lanes(pub(super) [u16; GROUP]);

/// The same as a number of the shared step.
pub(super) type Times<S> = internal::Times<S, ThirtyTwo>;
pub(super) type Which<S> = internal::Which<S, ThirtyTwo>;

impl Lanes {
    #[inline(always)]
    pub(super) fn of<S: Simd>(times: Times<S>) -> Self {
        Self(times.0.to_array())
    }

    #[inline(always)]
    pub(super) fn load<S: Simd>(&self, simd: S) -> u16x32<S> {
        u16x32::load_array_ref(simd, &self.0)
    }

    #[inline(always)]
    pub(super) fn times<S: Simd>(&self, simd: S) -> Times<S> {
        internal::Times(self.load(simd))
    }
}

#[inline(always)]
pub(super) fn each<S: Simd>(simd: S, time: u16) -> Times<S> {
    internal::Times(u16x32::splat(simd, time))
}

#[inline(always)]
pub(super) fn which<S: Simd>(simd: S, lanes: u32) -> Which<S> {
    internal::Which(mask16x32::from_bitmask(simd, lanes.into()))
}

/// Does `work` in a function of its own. The compiler's time grows with the square of a function's size.
#[inline(never)]
pub(super) fn apart<S: Simd, R>(simd: S, work: impl FnOnce() -> R) -> R {
    simd.vectorize(work)
}

/// The first `count` lanes.
#[inline(always)]
pub(super) fn first_lanes(count: usize) -> u32 {
    ((1_u64 << count.min(GROUP)) - 1) as u32
}

/// The first and the last 16 lanes.
#[inline(always)]
pub(super) fn floats<S: Simd>(lanes: u16x32<S>) -> [f32x16<S>; 2] {
    let (low, high) = lanes.widen();
    [low.cast_signed().to_float(), high.cast_signed().to_float()]
}

/// The lanes whose values are below `limit`.
#[inline(always)]
pub(super) fn below<S: Simd>([low, high]: [f32x16<S>; 2], limit: f32) -> u32 {
    (low.simd_lt(limit).to_bitmask() | high.simd_lt(limit).to_bitmask() << (GROUP / 2)) as u32
}

/// A line in each lane.
pub(super) struct Lines<'a, S>(pub(super) S, pub(super) Slices<'a, Lanes>);

/// Gives every lane the same `state`.
#[inline(always)]
pub(super) fn spread<S: Simd>(simd: S, state: &[u32], lanes: &mut [Lanes]) {
    for (lanes, &time) in lanes.iter_mut().zip(state) {
        u16x32::splat(simd, time.min(u16::MAX.into()) as u16).store_array(&mut lanes.0);
    }
}

impl<S: Simd> State<Times<S>> for Lines<'_, S> {
    #[inline(always)]
    fn get(&self, list: List, index: usize) -> Times<S> {
        self.1.get(list, index).times(self.0)
    }

    #[inline(always)]
    fn set(&mut self, list: List, index: usize, value: Times<S>) {
        self.1.set(list, index, Lanes::of(value));
    }
}
