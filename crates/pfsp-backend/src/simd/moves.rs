//! What a [`Kernel`](super::kernel::Kernel) needs to know of a sequence's moves.

use std::ops::Range;

use fearless_simd::prelude::*;
use pfsp_core::Move;

use super::lane::Lane;
use super::shape::Shape;
use super::values::Values;

/// Evaluates a block of moves: a lane for each source position, and a vector for each target. The
/// `jobs` of each call are those given to [`Moves::begin`].
pub(super) trait Moves<S: Simd, L: Lane>: Send {
    /// Where its [`Values`] have the two objectives.
    type Shape: Shape;

    /// Comes before the blocks of a sequence.
    fn begin(&mut self, jobs: &[usize]);

    /// `sources` has from one position to a vector of them.
    fn load(&mut self, jobs: &[usize], sources: Range<usize>);

    /// Works out [`Moves::bounds`]. Without `needs_sums`, only a makespan is of use.
    fn bound(&mut self, jobs: &[usize], needs_sums: bool);

    /// By target: the objectives, or less. Those of the first source's own place are near the truth.
    fn bounds(&self) -> &[Values<S, L>];

    /// The objectives of each lane's move to `to`. It is quickest for rising targets.
    fn at_target(&mut self, to: usize) -> Values<S, L>;

    /// The objectives of up to a vector of unrelated moves, from any block.
    fn evaluate(&mut self, jobs: &[usize], moves: &[Move]) -> Values<S, L>;

    /// How many moves [`Moves::evaluate`] does in the time that [`Moves::at_target`] takes for one job.
    fn moves_per_row(&self, jobs: usize) -> f32;

    /// Whether an answer since the beginning was too large for the lanes, and so is wrong.
    fn has_overflowed(&self) -> bool {
        false
    }
}

/// The position from which these `moves` are run. Before its first source, a block's heads are those of
/// the sequence itself.
pub(super) fn first_change(moves: &[Move], sources: &Range<usize>) -> usize {
    moves.iter().map(|step| step.from.min(step.to)).fold(sources.start, usize::min)
}
