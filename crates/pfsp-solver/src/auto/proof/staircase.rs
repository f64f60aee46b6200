//! The front, as a test for a vector of bounds.

use fearless_simd::prelude::*;
use pfsp_pareto::Point;

use super::width::{Column, Vector, Width, zeros};

pub(super) struct Staircase<W: Width> {
    /// Each point, in every lane.
    steps: Vec<[Column<W>; 2]>,
}

impl<W: Width> Staircase<W> {
    pub(super) fn new(points: impl Iterator<Item = Point>) -> Self {
        let spread = |value| {
            let mut column = Column::default();
            column.fill(W::of(value));
            column
        };
        Self { steps: points.map(|point| point.map(spread)).collect() }
    }

    /// The lanes that no point equals or beats.
    #[inline(always)]
    pub(super) fn admits<S: Simd>(&self, simd: S, bounds: [Vector<S, W>; 2]) -> u32 {
        let mut least = W::of(1).splat(simd);
        for [first, second] in &self.steps {
            let below_first = first.load(simd).saturating_sub(bounds[0]);
            least = least.min(below_first | second.load(simd).saturating_sub(bounds[1]));
        }
        !zeros::<S, W>(least)
    }

    pub(super) fn len(&self) -> usize {
        self.steps.len()
    }
}
