//! Turns a row of times for each lane into a vector for each time. Fetched lane by lane, the
//! changeovers would cost more than all the vector work on them.

use fearless_simd::prelude::*;

use crate::simd::lane::{Lane, MAX_LANES, Vector, lanes, mask, zero};

/// 128 bits of a vector. A shuffle within such blocks is far cheaper than one across them.
pub(super) type Block<S, L> = <Vector<S, L> as SimdBase<S>>::Block;

/// The most 32-bit words in a vector.
const MAX_WORDS: usize = MAX_LANES / 2;
/// So few lanes are quicker one by one.
const FEW_LANES: usize = 2;

/// Each of `rows` is as long as `out`. Times are cut to the lane's width.
#[inline(never)]
pub(super) fn transpose<S: Simd, L: Lane>(
    simd: S,
    rows: &mut dyn Iterator<Item = &[u32]>,
    out: &mut [Vector<S, L>],
) {
    let mut by_lane = [&[][..]; MAX_LANES];
    let count = by_lane.iter_mut().zip(rows).map(|(slot, row)| *slot = row).count();
    if count <= FEW_LANES || !fills_a_tile::<S, L>(out.len()) {
        return lane_by_lane::<S, L>(&by_lane[..count], out);
    }
    let filler = by_lane[0];
    by_lane[count..].fill(filler);
    simd.vectorize(
        #[inline(always)]
        || transpose_all::<S, L>(simd, &by_lane, out),
    );
}

/// The same with a row for every lane, within a function of the vector level.
#[inline(always)]
pub(super) fn transpose_all<S: Simd, L: Lane>(
    simd: S,
    rows: &[&[u32]; MAX_LANES],
    out: &mut [Vector<S, L>],
) {
    let words = lanes::<S, u32>();
    if !fills_a_tile::<S, L>(out.len()) {
        return lane_by_lane::<S, L>(&rows[..lanes::<S, L>()], out);
    }
    for start in (0..out.len()).step_by(words) {
        // The last tile overlaps the one before it.
        let start = start.min(out.len() - words);
        tile::<S, L>(simd, rows, start, &mut out[start..][..words]);
    }
}

const fn fills_a_tile<S: Simd, L: Lane>(columns: usize) -> bool {
    columns >= lanes::<S, u32>() && size_of::<L>() <= size_of::<u32>()
}

fn lane_by_lane<S: Simd, L: Lane>(rows: &[&[u32]], out: &mut [Vector<S, L>]) {
    for (lane, row) in rows.iter().enumerate() {
        out.iter_mut().zip(*row).for_each(|(out, &time)| out[lane] = L::wrapping(time.into()));
    }
}

/// Transposes a square of 32-bit words, from column `start` on. A word holds two 16-bit lanes.
#[inline(always)]
fn tile<S: Simd, L: Lane>(
    simd: S,
    rows: &[&[u32]; MAX_LANES],
    start: usize,
    out: &mut [Vector<S, L>],
) {
    let words = lanes::<S, u32>();
    let row = |lane: usize| S::u32s::from_slice(simd, &rows[lane][start..start + words]);
    let mut square = [S::u32s::splat(simd, 0); MAX_WORDS];
    for (word, slot) in square[..words].iter_mut().enumerate() {
        *slot = if size_of::<L>() == size_of::<u16>() {
            let low = 2 * word + usize::from(cfg!(target_endian = "big"));
            row(low) & 0xffff | row(low ^ 1) << 16
        } else {
            row(word)
        };
    }
    for _ in 0..words.ilog2() {
        let before = square;
        for word in 0..words / 2 {
            (square[2 * word], square[2 * word + 1]) =
                before[word].interleave(before[word + words / 2]);
        }
    }
    for (out, column) in out.iter_mut().zip(&square[..words]) {
        *out = L::from_words::<S>(*column);
    }
}

/// The lanes of a [`Block`].
pub(super) const fn per_block<L>() -> usize {
    16 / size_of::<L>()
}

/// Transposes block `index` of rows that have the lanes' width already, which takes a third of the shuffles.
#[inline(always)]
pub(super) fn transpose_block<S: Simd, L: Lane>(
    simd: S,
    rows: &[&[Block<S, L>]; MAX_LANES],
    index: usize,
    out: &mut [Vector<S, L>],
) {
    let side = per_block::<L>();
    let mut square = [zero::<S, L>(simd); per_block::<u16>()];
    for (lane, slot) in square[..side].iter_mut().enumerate() {
        *slot = SimdBase::block_splat(rows[lane][index]);
        for first in (side..lanes::<S, L>()).step_by(side) {
            let own: Vector<S, L> = SimdBase::block_splat(rows[first + lane][index]);
            *slot = mask::<S, L>(simd, ((1 << side) - 1) << first).select(own, *slot);
        }
    }
    for _ in 0..side.ilog2() {
        let before = square;
        for lane in 0..side / 2 {
            (square[2 * lane], square[2 * lane + 1]) =
                interleave_blocks::<S, L>(simd, before[lane], before[lane + side / 2]);
        }
    }
    out.copy_from_slice(&square[..side]);
}

/// Interleaves each block on its own. The compiler makes one instruction of each half.
#[inline(always)]
fn interleave_blocks<S: Simd, L: Lane>(
    simd: S,
    one: Vector<S, L>,
    other: Vector<S, L>,
) -> (Vector<S, L>, Vector<S, L>) {
    if lanes::<S, L>() == per_block::<L>() {
        return one.interleave(other);
    }
    let [low, high] = const { [doubled_bytes::<L>(0), doubled_bytes::<L>(8)] };
    let (low, high) = (bytes::<S, L>(simd, &low), bytes::<S, L>(simd, &high));
    let odd = mask::<S, L>(simd, 0xaaaa_aaaa);
    (
        odd.select(other.swizzle_dyn_within_blocks(low), one.swizzle_dyn_within_blocks(low)),
        odd.select(other.swizzle_dyn_within_blocks(high), one.swizzle_dyn_within_blocks(high)),
    )
}

/// The shuffle that fills each block with its lanes from the byte `first` on, each twice.
const fn doubled_bytes<L>(first: usize) -> [u8; 2 * MAX_LANES] {
    let (mut bytes, mut byte, size) = ([0; 2 * MAX_LANES], 0, size_of::<L>());
    while byte < bytes.len() {
        bytes[byte] = (first + byte % 16 / (2 * size) * size + byte % size) as u8;
        byte += 1;
    }
    bytes
}

#[inline(always)]
fn bytes<S: Simd, L: Lane>(simd: S, all: &[u8]) -> <Vector<S, L> as SimdBase<S>>::ByteVector {
    SimdBase::from_slice(simd, &all[..size_of::<L>() * lanes::<S, L>()])
}
