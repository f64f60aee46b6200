//! The choice of the best children at one depth.

use fearless_simd::f32x16;
use fearless_simd::prelude::*;

use super::history::{Link, Side};
use super::lanes::GROUP;

/// The children with the lowest guides so far.
#[derive(Default)]
pub(super) struct Children {
    /// Each as one sortable number: its guide, and then its link.
    best: Vec<u64>,
    wanted: usize,
    /// No child with a guide from here up is among the wanted.
    threshold: f32,
    pub(super) parent: usize,
}

impl Children {
    pub(super) fn clear(&mut self, wanted: usize) {
        self.best.clear();
        (self.wanted, self.threshold) = (wanted, f32::INFINITY);
    }

    /// Takes those children of one group that are in `lanes`.
    #[inline(always)]
    pub(super) fn offer<S: Simd>(
        &mut self,
        guides: [f32x16<S>; 2],
        group: usize,
        lanes: u32,
        side: Side,
    ) {
        let (low, high) = (guides[0].simd_lt(self.threshold), guides[1].simd_lt(self.threshold));
        let mut lanes = (low.to_bitmask() | high.to_bitmask() << (GROUP / 2)) as u32 & lanes;
        if lanes == 0 {
            return;
        }
        let guides = [guides[0].to_array(), guides[1].to_array()];
        while lanes != 0 {
            let lane = lanes.trailing_zeros() as usize;
            lanes &= lanes - 1;
            let link = Link::new(self.parent, side, group * GROUP + lane);
            self.best.push(
                u64::from(sortable(guides.as_flattened()[lane].to_bits())) << 32
                    | u64::from(link.0),
            );
        }
        if self.best.len() > 2 * self.wanted {
            self.trim();
        }
    }

    #[inline(never)]
    fn trim(&mut self) {
        if self.best.len() > self.wanted {
            let (_, &mut first_out, _) = self.best.select_nth_unstable(self.wanted);
            let bits = (first_out >> 32) as u32;
            self.threshold = f32::from_bits(if bits >> 31 == 1 { bits ^ 1 << 31 } else { !bits });
            self.best.truncate(self.wanted);
        }
    }

    /// With the best parents first, the next depth's threshold falls quickly.
    pub(super) fn best_first(&mut self) -> impl Iterator<Item = Link> {
        self.trim();
        self.best.sort_unstable();
        self.best.iter().map(|&child| Link(child as u32))
    }
}

/// The bits of a float, so that they sort as it does.
#[inline(always)]
fn sortable(bits: u32) -> u32 {
    bits ^ ((bits as i32 >> 31) as u32 | 1 << 31)
}
