//! One scale and one reference front, by which fronts of an instance are scored.

use pfsp_pareto::{
    Archive, Bounds, Frame, Point, Share, additive_epsilon, coverage, igd_plus, shares,
};

use crate::Error;

pub(crate) fn non_dominated<'a>(points: impl IntoIterator<Item = &'a Point>) -> Vec<Point> {
    points.into_iter().map(|&point| (point, ())).collect::<Archive<()>>().points().to_vec()
}

/// Scores are comparable only if they come from the same yardstick, or from ones with the same
/// bounds and reference front.
#[derive(Debug, Clone, PartialEq)]
pub struct Yardstick {
    bounds: Bounds,
    reference: Vec<Point>,
    has_fixed_bounds: bool,
}

/// A front's indicators. Distances are to the reference front, and `None` if either is empty.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Scores {
    /// In [the paper's frame](Frame::paper).
    pub hypervolume: f64,
    /// The hypervolume [between the bounds](Frame::min_max), which is at most 1.21 within them.
    pub min_max: f64,
    /// Additive, in ticks.
    pub epsilon: Option<f64>,
    /// In ticks.
    pub igd_plus: Option<f64>,
    /// Additive, with the bounds at 0 and 1.
    pub normalised_epsilon: Option<f64>,
    /// With the bounds at 1 and 2.
    pub multiplicative_epsilon: Option<f64>,
    /// With the bounds at 0 and 1.
    pub normalised_igd_plus: Option<f64>,
}

impl Yardstick {
    /// The bounds are the best and worst values of the fronts, and the reference is their union.
    pub fn new(fronts: &[&[Point]]) -> Self {
        let reference = non_dominated(fronts.iter().copied().flatten());
        Self { bounds: Bounds::of(fronts), reference, has_fixed_bounds: false }
    }

    /// Takes distances to this front, and its ends as the bounds unless those are given. A reference
    /// of one point has no extent, so it leaves the bounds as they are.
    #[must_use]
    pub fn against(self, reference: &[Point]) -> Self {
        let reference = non_dominated(reference);
        if self.has_fixed_bounds || reference.len() < 2 {
            return Self { reference, ..self };
        }
        Self { bounds: Bounds::of(&[&reference]), reference, has_fixed_bounds: true }
    }

    /// Fixes the bounds: the best values, and the worst.
    pub fn between(self, ideal: Point, nadir: Point) -> Result<Self, Error> {
        let bounds = Bounds::new(ideal, nadir).ok_or(Error::Bounds)?;
        Ok(Self { bounds, has_fixed_bounds: true, ..self })
    }

    /// The bounds.
    pub fn bounds(&self) -> Bounds {
        self.bounds
    }

    /// Whether the bounds are the same whatever fronts are compared.
    pub fn has_fixed_bounds(&self) -> bool {
        self.has_fixed_bounds
    }

    /// The frames of [`Scores::hypervolume`] and [`Scores::min_max`].
    pub fn frames(&self) -> [Frame; 2] {
        let corners: [&[Point]; 2] = [&[self.bounds.ideal()], &[self.bounds.nadir()]];
        [Frame::paper(&corners), Frame::min_max(&corners)]
    }

    /// Scores one front.
    pub fn score(&self, front: &[Point]) -> Scores {
        let ([paper, min_max], reference) = (self.frames(), &self.reference);
        Scores {
            hypervolume: paper.hypervolume(front),
            min_max: min_max.hypervolume(front),
            epsilon: additive_epsilon(front, reference),
            igd_plus: igd_plus(front, reference),
            normalised_epsilon: self.bounds.additive_epsilon(front, reference),
            multiplicative_epsilon: self.bounds.multiplicative_epsilon(front, reference),
            normalised_igd_plus: self.bounds.igd_plus(front, reference),
        }
    }

    /// Scores several fronts, and sets each beside the others.
    pub fn compare(&self, fronts: &[&[Point]]) -> Comparison {
        let last = fronts.last().map_or(0.0, |front| self.frames()[0].hypervolume(front));
        let standing = |(front, share): (&&[Point], Share)| {
            let scores = self.score(front);
            Standing {
                ratio: (last > 0.0).then(|| scores.hypervolume / last),
                covers: fronts.iter().map(|other| coverage(front, other)).collect(),
                scores,
                share,
            }
        };
        Comparison { standings: fronts.iter().zip(shares(fronts)).map(standing).collect() }
    }
}

/// Fronts of one instance, side by side.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Comparison {
    /// One for each front.
    pub standings: Vec<Standing>,
}

/// One front among the others.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Standing {
    /// Its indicators.
    pub scores: Scores,
    /// Its hypervolume over that of the last front, unless that is 0.
    pub ratio: Option<f64>,
    /// Its part in the union of all.
    pub share: Share,
    /// For each front, the share of its points that this one equals or beats.
    pub covers: Vec<f64>,
}
