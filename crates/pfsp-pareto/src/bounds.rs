use crate::Point;
use crate::hypervolume::extent;
use crate::indicators::{additive_epsilon_by, igd_plus_by, worst_nearest};

/// The best and the worst value of each objective, which normalised indicators take as 0 and 1.
/// Without them, the objective with the larger numbers decides a distance alone.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Bounds {
    ideal: Point,
    nadir: Point,
}

impl Bounds {
    /// `None` unless `ideal` is below `nadir` in both objectives.
    pub fn new(ideal: Point, nadir: Point) -> Option<Self> {
        (ideal[0] < nadir[0] && ideal[1] < nadir[1]).then_some(Self { ideal, nadir })
    }

    /// Those of the fronts' non-dominated points. Where an objective has one value, its scale is 1.
    pub fn of(fronts: &[&[Point]]) -> Self {
        let extent = extent(fronts);
        Self { ideal: extent.map(|(best, _)| best), nadir: extent.map(|(_, worst)| worst) }
    }

    /// The best values.
    pub fn ideal(&self) -> Point {
        self.ideal
    }

    /// The worst values.
    pub fn nadir(&self) -> Point {
        self.nadir
    }

    /// [`additive_epsilon`](crate::additive_epsilon) with the bounds at 0 and 1.
    pub fn additive_epsilon(&self, front: &[Point], reference: &[Point]) -> Option<f64> {
        additive_epsilon_by(front, reference, |own, other| self.excess(own, other))
    }

    /// The least factor that, dividing both objectives of `front`, makes it cover `reference`, with
    /// the bounds at 1 and 2. `None` if either is empty, or has a value that this takes to 0 or below.
    pub fn multiplicative_epsilon(&self, front: &[Point], reference: &[Point]) -> Option<f64> {
        let shifted = |point: Point| self.excess(point, self.ideal).map(|value| 1.0 + value);
        let are_positive = front
            .iter()
            .chain(reference)
            .flat_map(|&point| shifted(point))
            .all(|value| value > 0.0);
        let factor = |own, other| {
            let (own, other) = (shifted(own), shifted(other));
            (own[0] / other[0]).max(own[1] / other[1])
        };
        are_positive.then(|| worst_nearest(front, reference, factor))?
    }

    /// [`igd_plus`](crate::igd_plus) with the bounds at 0 and 1.
    pub fn igd_plus(&self, front: &[Point], reference: &[Point]) -> Option<f64> {
        igd_plus_by(front, reference, |own, other| self.excess(own, other))
    }

    fn excess(&self, own: Point, other: Point) -> [f64; 2] {
        let excess = crate::indicators::excess(own, other);
        [0, 1].map(|axis| excess[axis] / (self.nadir[axis] - self.ideal[axis]).max(1) as f64)
    }
}
