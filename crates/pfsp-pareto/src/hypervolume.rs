use crate::Point;
use crate::archive::non_dominated;

/// The area that `front` dominates below `reference`. Points beyond the reference add nothing.
pub fn hypervolume(front: &[Point], reference: [f64; 2]) -> f64 {
    let mut ceiling = reference[1];
    let mut area = 0.0;
    for point in non_dominated(front).points() {
        let [first, second] = point.map(|value| value as f64);
        if first < reference[0] && second < ceiling {
            area += (reference[0] - first) * (ceiling - second);
            ceiling = second;
        }
    }
    area
}

/// The scale on which several fronts' hypervolumes can be compared: a reference point, and the box
/// whose area counts as 1.
///
/// Where an objective's scale would be zero, it is 1. So a front with a point in it always has a
/// positive hypervolume, and an empty one has 0.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Frame {
    reference: [f64; 2],
    scale: [f64; 2],
}

impl Frame {
    /// Żelazny and Pempera's: the reference point is 1.2 times the worst value of each objective,
    /// and the box reaches from there to the origin.
    pub fn paper(fronts: &[&[Point]]) -> Self {
        let reference = extent(fronts).map(|(_, worst)| 1.2 * worst.max(1) as f64);
        Self { reference, scale: reference }
    }

    /// The usual one: each objective is scaled from 0 at its best value to 1 at its worst, and the
    /// reference point is (1.1, 1.1). The hypervolume is then at most 1.21.
    pub fn min_max(fronts: &[&[Point]]) -> Self {
        let extent = extent(fronts);
        let scale = extent.map(|(best, worst)| (worst - best).max(1) as f64);
        Self { reference: [0, 1].map(|axis| extent[axis].0 as f64 + 1.1 * scale[axis]), scale }
    }

    /// The reference point, in the objectives' own units.
    pub fn reference(&self) -> [f64; 2] {
        self.reference
    }

    /// The area that `front` dominates, as a share of the box.
    pub fn hypervolume(&self, front: &[Point]) -> f64 {
        hypervolume(front, self.reference) / (self.scale[0] * self.scale[1])
    }
}

/// The best and the worst value of each objective.
pub(crate) fn extent(fronts: &[&[Point]]) -> [(u64, u64); 2] {
    let fronts: Vec<_> = fronts.iter().map(|&front| non_dominated(front)).collect();
    [0, 1].map(|axis| {
        let values = || fronts.iter().flat_map(|front| front.points()).map(|point| point[axis]);
        (values().min().unwrap_or(0), values().max().unwrap_or(0))
    })
}
