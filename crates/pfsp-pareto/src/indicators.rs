use crate::Point;
use crate::archive::non_dominated;

/// A front's part in P, the non-dominated union of all compared fronts.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Share {
    /// Its points in P, over |P|.
    pub total: f64,
    /// Its points in P that no other front has, over |P|.
    pub unique: f64,
}

/// The shares of Żelazny and Pempera's Table I, one for each front. All are 0 if P is empty.
pub fn shares(fronts: &[&[Point]]) -> Vec<Share> {
    let union = non_dominated(fronts.iter().copied().flatten());
    let fronts: Vec<_> = fronts.iter().map(|&front| non_dominated(front)).collect();
    let mut counts = vec![(0_usize, 0_usize); fronts.len()];
    for &point in union.points() {
        let owners: Vec<_> = (0..fronts.len()).filter(|&at| fronts[at].covers(point)).collect();
        for &owner in &owners {
            counts[owner].0 += 1;
            counts[owner].1 += usize::from(owners.len() == 1);
        }
    }
    let share = |count: usize| count as f64 / union.len().max(1) as f64;
    counts.iter().map(|&(all, own)| Share { total: share(all), unique: share(own) }).collect()
}

/// The share of the points of `reference` that `front` equals or beats; 1 if there are none.
pub fn coverage(front: &[Point], reference: &[Point]) -> f64 {
    let (front, reference) = (non_dominated(front), non_dominated(reference));
    if reference.is_empty() {
        return 1.0;
    }
    let covered = reference.points().iter().filter(|&&point| front.covers(point)).count();
    covered as f64 / reference.len() as f64
}

/// The least amount that, taken off both objectives of `front`, makes it cover `reference`.
/// Negative if it is better throughout; `None` if either is empty.
pub fn additive_epsilon(front: &[Point], reference: &[Point]) -> Option<f64> {
    additive_epsilon_by(front, reference, excess)
}

/// The mean distance from a point of `reference` to the region that `front` dominates, in the
/// objectives' own units. `None` if either is empty.
pub fn igd_plus(front: &[Point], reference: &[Point]) -> Option<f64> {
    igd_plus_by(front, reference, excess)
}

/// By how much `own` is worse in each objective.
pub(crate) fn excess(own: Point, other: Point) -> [f64; 2] {
    [0, 1].map(|axis| (i128::from(own[axis]) - i128::from(other[axis])) as f64)
}

pub(crate) fn worst_nearest(
    front: &[Point],
    reference: &[Point],
    distance: impl Fn(Point, Point) -> f64,
) -> Option<f64> {
    nearest(front, reference, distance)?.into_iter().reduce(f64::max)
}

pub(crate) fn additive_epsilon_by(
    front: &[Point],
    reference: &[Point],
    excess: impl Fn(Point, Point) -> [f64; 2],
) -> Option<f64> {
    worst_nearest(front, reference, |own, other| {
        let [first, second] = excess(own, other);
        first.max(second)
    })
}

pub(crate) fn igd_plus_by(
    front: &[Point],
    reference: &[Point],
    excess: impl Fn(Point, Point) -> [f64; 2],
) -> Option<f64> {
    let distance = |own, other| {
        let [first, second] = excess(own, other);
        first.max(0.0).hypot(second.max(0.0))
    };
    let gaps = nearest(front, reference, distance).filter(|gaps| !gaps.is_empty())?;
    Some(gaps.iter().sum::<f64>() / gaps.len() as f64)
}

/// For each reference point, the least `distance` to it from a point of `front`.
fn nearest(
    front: &[Point],
    reference: &[Point],
    distance: impl Fn(Point, Point) -> f64,
) -> Option<Vec<f64>> {
    let (front, reference) = (non_dominated(front), non_dominated(reference));
    let to_front =
        |&target: &Point| front.points().iter().map(|&own| distance(own, target)).reduce(f64::min);
    reference.points().iter().map(to_front).collect()
}

/// The index of the best compromise: the point with the least sum of the two objectives, each
/// scaled from 0 to 1 over the front. That is the point farthest below the line between the ends.
///
/// Ties go to the lower first objective. `None` if the front is empty.
pub fn knee(front: &[Point]) -> Option<usize> {
    let sorted = non_dominated(front);
    let (first, last) = (sorted.points().first()?, sorted.points().last()?);
    let (width, height) = (u128::from(last[0] - first[0]), u128::from(first[1] - last[1]));
    let knee = sorted.points().iter().min_by_key(|point| {
        let across = u128::from(point[0] - first[0]) * height;
        across.saturating_add(u128::from(point[1] - last[1]) * width)
    })?;
    front.iter().position(|point| point == knee)
}
