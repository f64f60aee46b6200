//! The paper's speed-up test: the same tabu search on each backend, on one thread.

use std::fmt::Write;
use std::time::Duration;

use anyhow::{Result, ensure};
use pfsp_backend::Backend;
use pfsp_core::taillard::Benchmark;
use pfsp_solver::{Algorithm, Solver};

/// The scalar backend's cell updates on each size: a few seconds.
pub const CELLS: f64 = 4e9;

/// The first instance of each of the paper's nine sizes.
pub fn benchmarks() -> impl Iterator<Item = Benchmark> {
    Benchmark::all().take(90).step_by(10)
}

/// The test on one instance.
pub struct Timing {
    /// Jobs by machines.
    pub size: String,
    /// Of each of the ten starts.
    pub iterations: u64,
    /// Each backend's name and time, the baseline first.
    pub times: Vec<(String, Duration)>,
}

impl Timing {
    /// Makes about this many cell updates on each backend, and fails if their fronts differ.
    pub fn take(benchmark: Benchmark, cells: f64, backends: Vec<Box<dyn Backend>>) -> Result<Self> {
        let (instance, (jobs, machines)) = (benchmark.instance(), benchmark.size());
        let iterations = (cells / (10 * jobs.pow(3) * machines) as f64).ceil() as u64;
        let solver = Solver::new().algorithm(Algorithm::Tabu).iterations(iterations).threads(1);
        let (mut times, mut baseline) = (Vec::new(), None);
        for backend in backends {
            let name = backend.name().to_owned();
            let outcome = solver.clone().backend(backend).solve(&instance)?;
            if let Some(failure) = outcome.failure() {
                return Err(failure.clone().into());
            }
            let front = baseline.get_or_insert_with(|| outcome.front().clone());
            ensure!(outcome.front() == front, "{name} found another front");
            times.push((name, outcome.elapsed()));
        }
        Ok(Self { size: format!("{jobs}x{machines}"), iterations, times })
    }
}

/// A Markdown table with a row for each timing, and each backend's speed over the baseline's.
pub fn table(timings: &[Timing]) -> Result<String> {
    let backends = timings.first().map_or(&[][..], |timing| &timing.times);
    let mut table = String::from("| Size | Iterations |");
    backends.iter().try_for_each(|(name, _)| write!(table, " {name} |"))?;
    writeln!(table, "\n|---|--:|{}", "--:|".repeat(backends.len()))?;
    for Timing { size, iterations, times } in timings {
        write!(table, "| {size} | {iterations} |")?;
        for (_, time) in times {
            write!(
                table,
                " {:.3} s ({:.1}x) |",
                time.as_secs_f64(),
                times[0].1.div_duration_f64(*time)
            )?;
        }
        table.push('\n');
    }
    Ok(table)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_table_gives_each_backends_speed_over_the_baselines() {
        let times = [("scalar", 3000), ("cuda", 400)]
            .map(|(name, ms)| (name.into(), Duration::from_millis(ms)));
        let timing = Timing { size: "20x5".into(), iterations: 7, times: times.into() };
        let expected = "| Size | Iterations | scalar | cuda |\n|---|--:|--:|--:|\n| 20x5 | 7 | 3.000 s (1.0x) | 0.400 s (7.5x) |\n";
        assert_eq!(table(&[timing]).unwrap(), expected);
    }
}
