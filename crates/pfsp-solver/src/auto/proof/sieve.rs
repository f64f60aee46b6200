//! Drops the labels of a group that others equal or beat.

use fearless_simd::prelude::*;

use super::shape::Shape;
use super::width::{Column, Width, members, zeros};

/// A label's rank has a hash of what must be equal, then a sum of what should be low, then its number.
const NUMBER_BITS: u32 = 20;
const HASH_SHIFT: u32 = 44;
/// The blocks that a label is compared with at once.
const RIVALS: usize = 2;
/// The labels that it is compared with in all. More would drop a few more, but not earn their time.
const BEST_RIVALS: usize = 128;
/// The golden ratio, which spreads every bit over the high ones.
const MIXER: u64 = 0x9e37_79b9_7f4a_7c15;
pub(super) const MOST_LABELS: usize = 1 << NUMBER_BITS;

/// Where a label comes from: the number of an edge, and of a label along it.
pub(super) type Origin = [u32; 2];

#[derive(Default)]
pub(super) struct Sieve<W: Width> {
    /// The labels that were offered, one after another.
    rows: Vec<W>,
    origins: Vec<Origin>,
    ranks: Vec<u64>,
    /// Those that are kept, in whole blocks.
    pub(super) blocks: Vec<Column<W>>,
    pub(super) kept: Vec<Origin>,
    /// The blocks that labels have been compared with.
    pub(super) comparisons: u64,
}

impl<W: Width> Sieve<W> {
    /// Offers some `lanes` of a block, after which so many jobs are `waiting`. The `origin` is that of lane 0.
    #[inline(always)]
    pub(super) fn offer<S: Simd>(
        &mut self,
        simd: S,
        shape: &Shape,
        (block, lanes): (&[Column<W>], u32),
        waiting: u32,
        [edge, first]: Origin,
    ) {
        // A sum that wraps only puts its label out of turn.
        let mut sums = [W::of(0).splat(simd); 2];
        for (sum, columns) in sums.iter_mut().zip([&block[..shape.ordered], &block[shape.state..]])
        {
            for column in columns {
                *sum += column.load(simd);
            }
        }
        let [free, objectives] = [Column::<W>::of::<S>(sums[0]), Column::of::<S>(sums[1])];
        for lane in members(lanes).map(|lane| lane % W::LANES) {
            self.rows.extend(block.iter().map(|column| column[lane]));
            // The mean machine delays every waiting job.
            let cost = free[lane].into() as f32 * waiting as f32
                + objectives[lane].into() as f32 * shape.state as f32;
            let mix =
                |hash: u64, column: &Column<W>| (hash ^ column[lane].into()).wrapping_mul(MIXER);
            let hash = block[shape.ordered..shape.state].iter().fold(0, mix) >> HASH_SHIFT;
            let rank = hash << HASH_SHIFT | u64::from(cost.to_bits() >> 7) << NUMBER_BITS;
            self.ranks.push(rank | self.origins.len() as u64);
            self.origins.push([edge, first + lane as u32]);
        }
    }

    /// Sorts what was offered, and keeps each label unless one of the best is as good.
    /// Returns how many were offered.
    #[inline(always)]
    pub(super) fn sift<S: Simd>(&mut self, simd: S, shape: &Shape) -> usize {
        let size = shape.columns;
        self.ranks.sort_unstable();
        self.kept.clear();
        let (mut hash, mut best, mut previous) = (0, 0, (u64::MAX, &[][..]));
        'labels: for &rank in &self.ranks {
            let number = rank as usize % MOST_LABELS;
            let row = &self.rows[number * shape.columns..][..shape.columns];
            // Jobs with the same times give many equal labels, which the sort has put side by side.
            let own = (rank >> NUMBER_BITS, row);
            if std::mem::replace(&mut previous, own) == own {
                continue;
            }
            let (latest, lane) = (self.kept.len() / W::LANES, self.kept.len() % W::LANES);
            if rank >> HASH_SHIFT != hash {
                (hash, best) = (rank >> HASH_SHIFT, latest);
            }
            if self.blocks.len() < (latest + RIVALS) * size {
                self.blocks.resize((latest + RIVALS) * size, Column::default());
            }
            for first in (best..=latest).step_by(RIVALS).take(BEST_RIVALS / (RIVALS * W::LANES)) {
                let known = (self.kept.len() - first * W::LANES).min(RIVALS * W::LANES) as u32;
                let lanes = u64::MAX.checked_shr(64 - known).unwrap_or(0);
                self.comparisons += 1;
                if as_good(simd, shape, &self.blocks[first * size..], row) & lanes != 0 {
                    continue 'labels;
                }
            }
            self.blocks[latest * size..]
                .iter_mut()
                .zip(row)
                .for_each(|(to, &value)| to[lane] = value);
            self.kept.push(self.origins[number]);
        }
        let offered = self.ranks.len();
        self.rows.clear();
        self.origins.clear();
        self.ranks.clear();
        offered
    }

    /// Puts one kept label in the place of an earlier one.
    pub(super) fn copy(&mut self, from: usize, to: usize, columns: usize) {
        for column in 0..columns {
            let value = self.blocks[from / W::LANES * columns + column][from % W::LANES];
            self.blocks[to / W::LANES * columns + column][to % W::LANES] = value;
        }
        self.kept[to] = self.kept[from];
    }
}

/// The lanes of the first two blocks that are at least as good as one label.
#[inline(always)]
fn as_good<S: Simd, W: Width>(simd: S, shape: &Shape, blocks: &[Column<W>], label: &[W]) -> u64 {
    let (one, other) = blocks.split_at(label.len());
    let mut excess = [W::of(0).splat(simd); RIVALS];
    for ((one, other), value) in one.iter().zip(other).zip(label) {
        let value = value.splat(simd);
        excess[0] |= one.load(simd).saturating_sub(value);
        excess[1] |= other.load(simd).saturating_sub(value);
    }
    for column in shape.ordered..shape.state {
        excess[0] |= one[column].load(simd) ^ label[column];
        excess[1] |= other[column].load(simd) ^ label[column];
    }
    u64::from(zeros::<S, W>(excess[0])) | u64::from(zeros::<S, W>(excess[1])) << W::LANES
}
