//! The changes that annealing makes, and what all ways to evaluate them share.

use std::ops::Range;

use pfsp_backend::Weights;
use pfsp_core::Instance;
use rand::RngExt;

use crate::auto::context::Random;
use crate::auto::score::Score;

/// A change to an order.
#[derive(Debug, Clone, PartialEq)]
pub(super) enum Change {
    /// Of the jobs at two positions.
    Exchange(usize, usize),
    /// Of two blocks side by side, which carries each past the other: from the first position to
    /// the second, and from there to the third.
    Pass([usize; 3]),
}

impl Change {
    /// Carries a block to where it begins at `target`.
    pub(super) fn carrying(block: Range<usize>, target: usize) -> Self {
        Self::Pass(match target < block.start {
            true => [target, block.start, block.end],
            false => [block.start, block.end, target + block.len()],
        })
    }

    /// The same change so many positions later.
    pub(super) fn later(&self, by: usize) -> Self {
        match *self {
            Self::Exchange(one, other) => Self::Exchange(one + by, other + by),
            Self::Pass(cuts) => Self::Pass(cuts.map(|cut| cut + by)),
        }
    }

    pub(super) fn undo(&self, order: &mut [usize]) {
        match *self {
            Self::Pass([start, middle, end]) => order[start..end].rotate_right(middle - start),
            Self::Exchange(..) => self.apply(order),
        }
    }

    pub(super) fn apply(&self, order: &mut [usize]) {
        match *self {
            Self::Exchange(one, other) => order.swap(one, other),
            Self::Pass([start, middle, end]) => order[start..end].rotate_left(middle - start),
        }
    }
}

/// One way to evaluate many changes at once.
pub(super) trait Neighbourhood: Send {
    /// Comes before the draws from a new order. Returns its cost.
    fn begin(&mut self, order: &[usize], weights: [f32; 2]) -> f32;

    /// Makes one of the changes that it looks at, if any has a cost below `threshold`.
    fn draw(&mut self, order: &mut [usize], threshold: f32, random: &mut Random) -> Draw;

    /// The other neighbours of the last draw whose objectives `are_wanted`, if it has worked those out.
    fn others(&self, _order: &[usize], _are_wanted: &dyn Fn(Score) -> bool) -> Vec<Vec<usize>> {
        Vec::new()
    }

    /// The temperatures at which a walk begins and ends.
    fn temperatures(&self) -> Range<f32>;
}

#[derive(Default)]
pub(super) struct Draw {
    /// The cost after a change, and the objectives. One that was not worked out is infinite.
    pub(super) after: Option<(f32, Score)>,
    pub(super) effort: u64,
}

/// Weights by which a delay in the middle of the order costs about its length.
pub(super) fn in_delays(weights: Weights, instance: &Instance) -> [f32; 2] {
    let (objectives, weights) = (weights.pair().both(), weights.both().map(f64::from));
    let total: f64 =
        (0..2).map(|axis| weights[axis] * instance.cost_of_delay(objectives[axis])).sum();
    weights.map(|weight| (weight / total) as f32)
}

/// Where it is an objective, it is the first.
pub(super) fn makespan_only(makespan: f32) -> (f32, Score) {
    (makespan, [makespan, f32::INFINITY])
}

/// Three cuts in rising order, if they follow each other round the order. Joining each one's head to
/// the next one's tail then gives one order, and not three rings.
#[inline(always)]
pub(super) fn in_turn([one, two, three]: [usize; 3]) -> Option<[usize; 3]> {
    [[one, two, three], [two, three, one], [three, one, two]]
        .into_iter()
        .find(|[first, second, third]| first < second && second < third)
}

/// One of the lanes, of which there must be some.
pub(super) fn any_of(mut lanes: u32, random: &mut Random) -> usize {
    for _ in 0..random.random_range(0..lanes.count_ones()) {
        lanes &= lanes - 1;
    }
    lanes.trailing_zeros() as usize
}
