use crate::{Archive, Point};

/// The attainment curve of several runs: the best points that at least `level` of them equal or
/// beat. Level 1 is their union, and half their number, rounded up, is the median.
pub fn attainment(runs: &[impl AsRef<[Point]>], level: usize) -> Vec<Point> {
    let mut points: Vec<(Point, usize)> = Vec::new();
    for (run, own) in runs.iter().enumerate() {
        points.extend(own.as_ref().iter().map(|&point| (point, run)));
    }
    points.sort_unstable();
    // Sweeping along the first objective: each run's best second so far, and those in order.
    let (mut best, mut ranked) = (vec![None; runs.len()], Vec::<u64>::new());
    let mut curve = Archive::default();
    for ([first, second], run) in points {
        if best[run].is_none_or(|known| second < known) {
            if let Some(known) = best[run].replace(second) {
                ranked.remove(ranked.partition_point(|&other| other < known));
            }
            ranked.insert(ranked.partition_point(|&other| other < second), second);
        }
        if let Some(&attained) = ranked.get(level.saturating_sub(1)) {
            curve.insert([first, attained], ());
        }
    }
    curve.points().to_vec()
}
