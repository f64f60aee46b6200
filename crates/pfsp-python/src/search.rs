//! The search runs on a thread of its own. The caller's thread waits without the GIL, and wakes to
//! handle signals and to call back, so Python code only ever runs where Python expects it to.

use std::sync::mpsc::{RecvTimeoutError, sync_channel};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use pfsp_plan::settings::Group;
use pfsp_plan::{Search, WarmStart};
use pfsp_solver::Cancel;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::error::plan_error;
use crate::front::Front;
use crate::keywords::{Options, settings};
use crate::shop::Shop;

const SIGNAL_INTERVAL: Duration = Duration::from_millis(25);

/// Returns the front, and any exception that ended the search. `observe` gets the front so far and
/// how far a proof is, and returns whether to stop.
#[pyfunction]
pub(crate) fn solve(
    py: Python<'_>,
    shop: &Shop,
    options: Options,
    warm_start: Vec<Vec<usize>>,
    first: Vec<usize>,
    observe: Option<Bound<'_, PyAny>>,
) -> PyResult<(Front, Option<PyErr>)> {
    let (settings, cancel) = (settings("solve", &options, &[Group::Search])?, Cancel::new());
    let (plan, search) =
        (shop.plan(&settings)?, Search::new(&settings.search).map_err(plan_error)?);
    let search = search.begin_with(warm_start).first(first).cancel(cancel.clone());
    let (is_observed, (sender, receiver)) = (observe.is_some(), sync_channel(1));
    let receiver = Mutex::new(receiver);
    let search = move || {
        search.run(&plan, |so_far| {
            if is_observed {
                // A slow callback misses reports, and does not hold up the search.
                _ = sender.try_send((Front(so_far.to_planned()), so_far.proof));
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
            let report = match py.detach(wait) {
                Err(RecvTimeoutError::Disconnected) => return Ok(()),
                report => report.ok().filter(|_| !cancel.is_triggered()),
            };
            if let Some((report, observe)) = report.zip(observe.as_ref())
                && observe.call1(report)?.is_truthy()?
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
        PyResult::Ok((outcome.map_err(plan_error)?, exception))
    })?;
    let failure =
        outcome.failure.as_ref().map(|failure| PyRuntimeError::new_err(failure.to_string()));
    Ok((Front(outcome), exception.or(failure)))
}

/// An earlier plan's orders in today's jobs, and what has changed.
#[pyfunction]
pub(crate) fn carry_over(
    name: &str,
    content: &[u8],
    shop: &Shop,
) -> PyResult<(Vec<Vec<usize>>, Vec<String>)> {
    let carried = WarmStart::parse(name, content).and_then(|earlier| earlier.carry_over(&shop.0));
    carried.map(|it| (it.sequences, it.changes)).map_err(plan_error)
}
