//! The colours of a Gantt chart's bars.

use pfsp_core::Instance;

/// A light colour, far in hue from those of nearby numbers.
pub(crate) fn colour(number: usize) -> String {
    const GOLDEN_ANGLE: f64 = 137.508;
    let hue = (205.0 + number as f64 * GOLDEN_ANGLE).to_radians();
    let channel =
        |third: f64| (188.0 + 52.0 * (hue - third * std::f64::consts::TAU / 3.0).cos()) as u8;
    format!("#{:02x}{:02x}{:02x}", channel(0.0), channel(1.0), channel(2.0))
}

/// The number and the label of each family that has a job; none unless some jobs share one.
pub(crate) fn families(instance: &Instance) -> Vec<(usize, String)> {
    let mut used = instance.setups().families().unwrap_or_default().to_vec();
    used.sort_unstable();
    used.dedup();
    used.truncate(if used.len() < instance.jobs() { usize::MAX } else { 0 });
    let labels = instance.family_labels();
    used.into_iter().map(|family| (family, labels[family].clone())).collect()
}
