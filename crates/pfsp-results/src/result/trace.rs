use pfsp_core::{Instance, Objective};
use pfsp_pareto::{Archive, Point};
use pfsp_text::csv_text;

use super::fingerprint::{due_fingerprint, fingerprint};
use super::write::objectives_cell;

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
        let pair = instance.objective_pair();
        let mut constants =
            vec![("instance", csv_text(instance.name())), ("fingerprint", fingerprint(instance))];
        constants.extend(due_fingerprint(instance).map(|own| ("due_fingerprint", own)));
        constants.extend((!pair.is_basic()).then(|| ("objectives", objectives_cell(pair))));
        let (headings, constants): (Vec<&str>, Vec<String>) = constants.into_iter().unzip();
        let last = self.front.points().first().map(|&point| (self.end.0, self.end.1, point));
        let row = |&(seconds, iterations, point): &(f64, u64, Point)| {
            let values =
                pair.each().zip(point).map(|(one, value)| one.unit(instance.unit()).format(value));
            let cells: Vec<String> = values.chain(constants.iter().cloned()).collect();
            format!("{seconds:.4},{iterations},{}\n", cells.join(","))
        };
        let rows: String = self.rows.iter().chain(&last).map(row).collect();
        let headings: Vec<&str> = pair.each().map(Objective::key).chain(headings).collect();
        format!("seconds,iterations,{}\n{rows}", headings.join(","))
    }
}
