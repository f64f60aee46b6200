//! Turns a row of times for each lane into a vector for each time. Fetched lane by lane, the
//! changeovers would cost more than all the vector work on them.

use fearless_simd::prelude::*;

use crate::simd::lane::{Lane, MAX_LANES, Vector, lanes};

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
    if count <= FEW_LANES {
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
    if out.len() < words || size_of::<L>() > size_of::<u32>() {
        return lane_by_lane::<S, L>(&rows[..lanes::<S, L>()], out);
    }
    for start in (0..out.len()).step_by(words) {
        // The last tile overlaps the one before it.
        let start = start.min(out.len() - words);
        tile::<S, L>(
            simd,
            #[inline(always)]
            |lane| S::u32s::from_slice(simd, &rows[lane][start..start + words]),
            &mut out[start..][..words],
        );
    }
}

fn lane_by_lane<S: Simd, L: Lane>(rows: &[&[u32]], out: &mut [Vector<S, L>]) {
    for (lane, row) in rows.iter().enumerate() {
        out.iter_mut().zip(*row).for_each(|(out, &time)| out[lane] = L::wrapping(time.into()));
    }
}

/// Transposes a square of 32-bit words, of which `row` gives each lane's. A word holds two 16-bit lanes.
#[inline(always)]
pub(super) fn tile<S: Simd, L: Lane>(
    simd: S,
    row: impl Fn(usize) -> S::u32s,
    out: &mut [Vector<S, L>],
) {
    let words = lanes::<S, u32>();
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
