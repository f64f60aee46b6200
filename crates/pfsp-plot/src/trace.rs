use pfsp_core::TimeUnit;

use crate::FrontChart;

/// The decimal places of the seconds, and of the hypervolume.
const PLACES: [u32; 2] = [3, 5];

/// How the hypervolume of one or several runs grew with time.
#[derive(Debug, Clone)]
pub struct TraceChart(FrontChart);

impl TraceChart {
    /// A chart with no runs yet.
    pub fn new(title: impl Into<String>) -> Self {
        let units = PLACES.map(|places| TimeUnit::decimal(places).unwrap_or(TimeUnit::WHOLE));
        Self(FrontChart::new(title).axes(["Seconds", "Normalised hypervolume"], units))
    }

    /// Adds a run: its hypervolume after each number of seconds. Several runs get a legend.
    #[must_use]
    pub fn run(self, label: impl Into<String>, steps: &[(f64, f64)]) -> Self {
        let ticks =
            |value: f64, axis: usize| (value * 10_f64.powi(PLACES[axis] as i32)).round() as u64;
        let points: Vec<_> =
            steps.iter().map(|&(seconds, volume)| [ticks(seconds, 0), ticks(volume, 1)]).collect();
        Self(self.0.front(label, &points))
    }

    /// Draws the chart.
    pub fn svg(&self) -> String {
        self.0.svg()
    }
}
