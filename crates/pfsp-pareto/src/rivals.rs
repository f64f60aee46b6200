use crate::statistics::{RankSum, rank_sum};
use crate::{Frame, Point};

/// Two searches' runs on one instance, such as one for each seed.
///
/// ```
/// use pfsp_pareto::Rivals;
///
/// let ours: Vec<_> = (0..5).map(|seed| [[10 + seed, 20]]).collect();
/// let theirs: Vec<_> = (0..5).map(|seed| [[20 + seed, 30]]).collect();
/// let rivals = Rivals::new(&ours, &theirs);
/// assert!(rivals.test.p_value < 0.01 && rivals.test.effect_size == 1.0);
/// ```
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Rivals {
    /// Of each search's runs, in one [min-max frame](Frame::min_max) for all.
    pub hypervolumes: [Vec<f64>; 2],
    /// Of those. Its effect size is the chance that a run of the first search is the better one.
    pub test: RankSum,
}

impl Rivals {
    /// Takes the points of each run's front.
    pub fn new(one: &[impl AsRef<[Point]>], other: &[impl AsRef<[Point]>]) -> Self {
        let fronts: Vec<&[Point]> =
            one.iter().map(AsRef::as_ref).chain(other.iter().map(AsRef::as_ref)).collect();
        let frame = Frame::min_max(&fronts);
        let mut first: Vec<f64> = fronts.iter().map(|front| frame.hypervolume(front)).collect();
        let second = first.split_off(one.len());
        Self { test: rank_sum(&first, &second), hypervolumes: [first, second] }
    }
}
