use pfsp_core::{Objective, ObjectivePair, Objectives};
use pfsp_pareto::Point;

use crate::BackendError;

/// The weights of a pair of objectives in one cost. They are integers, so that every backend
/// computes the same cost.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Weights {
    pair: ObjectivePair,
    first: u32,
    second: u32,
}

impl Weights {
    /// Makespan alone, against flow time.
    pub const MAKESPAN: Self = Self::first_of(ObjectivePair::MAKESPAN_FLOWTIME);
    /// Flow time alone, against makespan.
    pub const FLOWTIME: Self = Self::second_of(ObjectivePair::MAKESPAN_FLOWTIME);

    /// The cost `makespan` × makespan + `flowtime` × flow time. One weight may be zero.
    pub fn new(makespan: u32, flowtime: u32) -> Result<Self, BackendError> {
        Self::of(ObjectivePair::MAKESPAN_FLOWTIME, [makespan, flowtime])
    }

    /// Weights for the first and the second objective of `pair`. One may be zero.
    pub fn of(pair: ObjectivePair, [first, second]: [u32; 2]) -> Result<Self, BackendError> {
        if first == 0 && second == 0 {
            return Err(BackendError::ZeroWeights);
        }
        Ok(Self { pair, first, second })
    }

    /// The first objective of `pair` alone.
    pub const fn first_of(pair: ObjectivePair) -> Self {
        Self { pair, first: 1, second: 0 }
    }

    /// The second objective of `pair` alone.
    pub const fn second_of(pair: ObjectivePair) -> Self {
        Self { pair, first: 0, second: 1 }
    }

    /// The objectives that are weighed.
    #[inline]
    pub fn pair(self) -> ObjectivePair {
        self.pair
    }

    /// The weights of the first and the second objective.
    #[inline]
    pub fn both(self) -> [u32; 2] {
        [self.first, self.second]
    }

    /// The weight of one objective; 0 if it is not of the pair.
    pub fn get(self, objective: Objective) -> u32 {
        let own =
            self.pair.both().into_iter().zip(self.both()).filter(|&(one, _)| one == objective);
        own.fold(0, |sum, (_, weight)| sum.saturating_add(weight))
    }

    /// The weight of the makespan.
    pub fn makespan(self) -> u32 {
        self.get(Objective::Makespan)
    }

    /// The weight of the flow time.
    pub fn flowtime(self) -> u32 {
        self.get(Objective::Flowtime)
    }

    /// Checks that these are weights for `pair`.
    pub fn check(self, pair: ObjectivePair) -> Result<(), BackendError> {
        if self.pair != pair {
            return Err(BackendError::Objectives { expected: pair, found: self.pair });
        }
        Ok(())
    }

    /// The weighted sum.
    #[inline]
    pub fn cost(self, objectives: Objectives) -> u128 {
        self.cost_at(self.pair.point(objectives))
    }

    /// The key by which orders are compared, lowest first: the cost, then the second objective,
    /// then the first.
    #[inline]
    pub fn rank(self, objectives: Objectives) -> (u128, u64, u64) {
        self.rank_at(self.pair.point(objectives))
    }

    #[inline]
    pub(crate) fn cost_at(self, [first, second]: Point) -> u128 {
        u128::from(self.first) * u128::from(first) + u128::from(self.second) * u128::from(second)
    }

    #[inline]
    pub(crate) fn rank_at(self, point: Point) -> (u128, u64, u64) {
        (self.cost_at(point), point[1], point[0])
    }
}
