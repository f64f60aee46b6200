//! The search runs on a thread of its own. The caller's thread waits without the GIL, and wakes to
//! handle signals and to call back, so Python code only ever runs where Python expects it to.

use std::sync::mpsc::{RecvTimeoutError, sync_channel};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use pfsp_io::{RunInfo, WarmStart};
use pfsp_solver::backend::{Backend, Scalar, Simd};
use pfsp_solver::{Algorithm, Cancel, Progress, Solver, StopReason};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::error::{file_error, value_error};
use crate::front::Front;
use crate::read::one_of;
use crate::shop::Shop;

const SIGNAL_INTERVAL: Duration = Duration::from_millis(25);

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Settings {
    time_limit: Option<f64>,
    iterations: Option<u64>,
    seed: u64,
    threads: Option<usize>,
    starts: Option<usize>,
    algorithm: String,
    backend: String,
    warm_start: Vec<Vec<usize>>,
    first: Vec<usize>,
}

impl Settings {
    /// With what is known before the run.
    fn solver(self) -> PyResult<(Solver, RunInfo)> {
        let algorithms = [Algorithm::Auto, Algorithm::Tabu].map(|it| (it.name(), it));
        let algorithm =
            one_of("algorithm", Some(&self.algorithm), &algorithms)?.unwrap_or_default();
        let is_scalar = one_of(
            "backend",
            Some(&self.backend),
            &[("auto", false), ("simd", false), ("scalar", true)],
        )?;
        let backend: Box<dyn Backend> =
            if is_scalar == Some(true) { Box::new(Scalar) } else { Box::new(Simd::new()) };
        if self.starts.is_some() && algorithm != Algorithm::Tabu {
            return Err(value_error("starts is a setting of algorithm=\"tabu\""));
        }
        let limit = self.time_limit.map(Duration::try_from_secs_f64).transpose();
        let limit =
            limit.map_err(|_| value_error("time_limit must be a number of seconds, 0 or more"))?;

        let mut run = RunInfo::default();
        (run.algorithm, run.backend, run.seed) =
            (algorithm.name().into(), backend.name().into(), self.seed);
        run.first = self.first.iter().map(|job| job.saturating_add(1)).collect();
        let mut solver = Solver::new().algorithm(algorithm).backend(backend).seed(self.seed);
        solver = limit.into_iter().fold(solver, Solver::time_limit);
        solver = self.iterations.into_iter().fold(solver, Solver::iterations);
        solver = self.starts.into_iter().fold(solver, Solver::starts);
        solver = self.threads.into_iter().fold(solver, Solver::threads);
        run.threads = solver.thread_count();
        Ok((solver.warm_start_partly(self.warm_start).first(self.first), run))
    }
}

/// Returns the front, and any exception that ended the search. `observe` gets the front so far, and
/// returns whether to stop.
#[pyfunction]
pub(crate) fn solve(
    py: Python<'_>,
    shop: &Shop,
    settings: Settings,
    observe: Option<Bound<'_, PyAny>>,
) -> PyResult<(Front, Option<PyErr>)> {
    let ((solver, run), cancel) = (settings.solver()?, Cancel::new());
    let snapshot = |front: &pfsp_solver::Front, iterations, elapsed: Duration, stopped_by: &str| {
        let mut run = run.clone();
        (run.iterations, run.seconds, run.stopped_by) =
            (iterations, elapsed.as_secs_f64(), stopped_by.into());
        Front { shop: shop.clone(), front: front.clone(), run }
    };
    let (solver, is_observed, (sender, receiver)) =
        (solver.cancel(cancel.clone()), observe.is_some(), sync_channel(1));
    let receiver = Mutex::new(receiver);
    let search = move || {
        solver.solve_observed(&shop.0, &mut |progress: &Progress<'_>| {
            if is_observed {
                // A slow callback misses reports, and does not hold up the search.
                _ = sender.try_send(snapshot(
                    progress.front,
                    progress.iterations,
                    progress.elapsed,
                    "running",
                ));
            }
        })
    };
    let watch = || -> PyResult<()> {
        loop {
            let wait = || {
                receiver
                    .lock()
                    .unwrap_or_else(PoisonError::into_inner)
                    .recv_timeout(SIGNAL_INTERVAL)
            };
            let front = match py.detach(wait) {
                Err(RecvTimeoutError::Disconnected) => return Ok(()),
                report => report.ok().filter(|_| !cancel.is_triggered()),
            };
            if let Some((front, observe)) = front.zip(observe.as_ref())
                && observe.call1((front,))?.is_truthy()?
            {
                cancel.trigger();
            }
            py.check_signals()?;
        }
    };
    let (outcome, exception) = std::thread::scope(|scope| {
        let searching = std::thread::Builder::new().spawn_scoped(scope, search)?;
        let exception = watch().inspect_err(|_| cancel.trigger()).err();
        let outcome = py
            .detach(|| searching.join())
            .map_err(|_| PyRuntimeError::new_err("the search failed"))?;
        PyResult::Ok((outcome.map_err(value_error)?, exception))
    })?;
    let mut front = snapshot(
        outcome.front(),
        outcome.iterations(),
        outcome.elapsed(),
        outcome.stopped_by().name(),
    );
    front.run.proved = outcome.stopped_by() == StopReason::Proved;
    let failure = outcome.failure().map(|failure| PyRuntimeError::new_err(failure.to_string()));
    Ok((front, exception.or(failure)))
}

/// An earlier plan's orders in today's jobs, and what has changed.
#[pyfunction]
pub(crate) fn carry_over(
    name: &str,
    content: &[u8],
    shop: &Shop,
) -> PyResult<(Vec<Vec<usize>>, Vec<String>)> {
    let carried = WarmStart::parse(name, content).and_then(|earlier| earlier.carry_over(&shop.0));
    carried.map(|it| (it.sequences, it.changes)).map_err(file_error)
}
