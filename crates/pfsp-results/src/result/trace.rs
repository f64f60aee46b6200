use pfsp_core::{Instance, Objective};
use pfsp_pareto::{Archive, Point};
use pfsp_text::csv_text;

use super::fingerprint::{due_fingerprint, fingerprint};

/// How a front improved: each point that was ever on it, with the time at which it was first seen.
#[derive(Debug, Clone, Default)]
pub struct Trace {
    front: Archive<()>,
    /// Seconds and iterations.
    rows: Vec<(f64, u64, Point)>,
    end: (f64, u64),
}

impl Trace {
    /// No points yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes the front as it is after this many seconds and iterations.
    pub fn record(&mut self, seconds: f64, iterations: u64, front: &[Point]) {
        let new = front.iter().filter(|&&point| self.front.insert(point, ()));
        self.rows.extend(new.map(|&point| (seconds, iterations, point)));
        self.end = (seconds, iterations);
    }

    /// The trace as CSV. The front at any time is the non-dominated rows up to then. The last row
    /// repeats a point, to say how long the run went on.
    pub fn csv(&self, instance: &Instance) -> String {
        let ([first, second], unit) =
            (instance.objective_pair().both().map(Objective::key), instance.unit());
        let (heading, due) = due_fingerprint(instance)
            .map_or_else(Default::default, |own| (",due_fingerprint", format!(",{own}")));
        let constants = format!("{},{}{due}", csv_text(instance.name()), fingerprint(instance));
        let last = self.front.points().first().map(|&point| (self.end.0, self.end.1, point));
        let row = |&(seconds, iterations, [one, other]): &(f64, u64, Point)| {
            format!(
                "{seconds:.4},{iterations},{},{},{constants}\n",
                unit.format(one),
                unit.format(other)
            )
        };
        let rows: String = self.rows.iter().chain(&last).map(row).collect();
        format!("seconds,iterations,{first},{second},instance,fingerprint{heading}\n{rows}")
    }
}
