//! The figures of a benchmark campaign: of one run, and over runs and instances.

use pfsp_pareto::{Frame, Point, Share, coverage, shares};

use crate::statistics::{mean, standard_deviation};

/// A front against another of the same instance, as in Żelazny and Pempera's Tables I and II.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Duel {
    /// Of the joint front: the front's, and the reference's.
    pub shares: [Share; 2],
    /// In the paper's frame: the front's, and the reference's.
    pub hypervolumes: [f64; 2],
    /// The share of the reference's points that the front equals or beats.
    pub coverage: f64,
}

impl Duel {
    /// Compares the two.
    pub fn new(front: &[Point], reference: &[Point]) -> Self {
        let both = [front, reference];
        let (frame, shares) = (Frame::paper(&both), shares(&both));
        Self {
            shares: [shares[0], shares[1]],
            hypervolumes: both.map(|points| frame.hypervolume(points)),
            coverage: coverage(front, reference),
        }
    }

    /// The front's hypervolume over the reference's.
    pub fn ratio(&self) -> f64 {
        self.hypervolumes[0] / self.hypervolumes[1]
    }
}

/// How far a value is above the best known, as a fraction. There is no gap to a value of 0.
pub fn gap(value: u64, known: u64) -> Option<f64> {
    (known > 0).then(|| value as f64 / known as f64 - 1.0)
}

/// A figure over several instances, each of which counts once however many runs it has.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct OverRuns {
    /// The mean of the instances' means.
    pub mean: Option<f64>,
    /// The mean of their standard deviations over runs.
    pub deviation: Option<f64>,
}

impl OverRuns {
    /// From each instance's values in its runs.
    pub fn new(instances: &[Vec<f64>]) -> Self {
        let over = |figure: fn(&[f64]) -> Option<f64>| {
            mean(&instances.iter().filter_map(|runs| figure(runs)).collect::<Vec<_>>())
        };
        Self { mean: over(mean), deviation: over(standard_deviation) }
    }
}
