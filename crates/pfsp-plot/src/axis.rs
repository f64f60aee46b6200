use std::ops::Range;

use pfsp_core::TimeUnit;

/// Intervals of ticks that are drawn as fewer. Each has its ends, and then where those are shown.
#[derive(Clone, Default)]
pub(crate) struct Narrowed(pub(crate) Vec<[f64; 4]>);

impl Narrowed {
    /// The intervals are in order, each with the ticks that it is to take.
    pub(crate) fn new(intervals: impl Iterator<Item = (Range<f64>, f64)>) -> Self {
        let mut all = Self::default();
        for (Range { start, end }, length) in intervals {
            let shown = all.shown(start);
            all.0.push([start, end, shown, shown + length]);
        }
        all
    }

    pub(crate) fn shown(&self, ticks: f64) -> f64 {
        match self.0[..self.0.partition_point(|own| own[0] <= ticks)].last() {
            None => ticks,
            Some(&[_, end, _, shown_end]) if ticks >= end => shown_end + ticks - end,
            Some(&[start, end, from, to]) => from + (to - from) * (ticks - start) / (end - start),
        }
    }
}

/// Maps a range of ticks onto a range of pixels.
pub(crate) struct Axis {
    low: u64,
    high: u64,
    pixels: (f64, f64),
    narrowed: Narrowed,
}

impl Axis {
    pub(crate) fn new(low: u64, high: u64, pixels: (f64, f64)) -> Self {
        let (low, high) = (low.min(u64::MAX - 1), high.max(low.saturating_add(1)));
        Self { low, high, pixels, narrowed: Narrowed::default() }
    }

    /// The intervals count from its lowest value.
    pub(crate) fn with(self, narrowed: Narrowed) -> Self {
        Self { narrowed, ..self }
    }

    /// An axis with a margin around `values`.
    pub(crate) fn around(values: impl Iterator<Item = u64> + Clone, pixels: (f64, f64)) -> Self {
        let (low, high) = (values.clone().min().unwrap_or(0), values.max().unwrap_or(0));
        let margin = (high - low) / 20 + 1;
        Self::new(low.saturating_sub(margin), high.saturating_add(margin), pixels)
    }

    pub(crate) fn pixel(&self, value: u64) -> f64 {
        self.pixel_after(self.narrowed.shown(value.saturating_sub(self.low) as f64))
    }

    /// The same for any number of ticks after the lowest, as they are shown.
    pub(crate) fn pixel_after(&self, ticks: f64) -> f64 {
        let share = ticks / self.narrowed.shown((self.high - self.low) as f64);
        ((self.pixels.0 + share * (self.pixels.1 - self.pixels.0)) * 100.0).round() / 100.0
    }

    /// Round values, at least `spacing` pixels apart.
    pub(crate) fn marks(&self, unit: TimeUnit, spacing: f64) -> impl Iterator<Item = u64> + use<> {
        let least = (self.high - self.low) as f64 * spacing / (self.pixels.1 - self.pixels.0).abs();
        let (on_the_clock, hour): (&[u64], u64) = match unit {
            TimeUnit::MINUTES => (&[1, 2, 5, 10, 15, 30], 60),
            TimeUnit::SECONDS => (&[1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800], 3600),
            _ => (&[], 1),
        };
        let decimal = (0..19).flat_map(|power| {
            [1, 2, 5].map(|first| (first * 10_u64.pow(power)).saturating_mul(hour))
        });
        let step = on_the_clock
            .iter()
            .copied()
            .chain(decimal)
            .find(|&step| step as f64 >= least)
            .unwrap_or(u64::MAX);
        (self.low.div_ceil(step)..=self.high / step).map(move |index| index * step)
    }
}
