//! The search runs on a thread of its own, and Python asks it for news. So no Python code ever runs
//! above a Rust frame, which an interpreter that exits could not unwind.

use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread::JoinHandle;
use std::time::Duration;

use pfsp_plan::settings::{BackendName, Group};
use pfsp_plan::{Error, Planned, WarmStart};
use pfsp_solver::Cancel;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::error::{plan_error, worded};
use crate::front::Front;
use crate::gpu::{failure, gpu};
use crate::keywords::{Options, settings};
use crate::orders::{Sections, from_pairs, to_pairs};
use crate::shop::Shop;

/// Python handles signals only between two waits.
const WAIT: Duration = Duration::from_millis(25);

/// The front so far, and how far a proof is.
type Report = (Front, Option<f64>);

#[pyclass(frozen, module = "pfsp._native")]
pub(crate) struct Search {
    cancel: Cancel,
    reports: Mutex<Receiver<Report>>,
    thread: Mutex<Option<JoinHandle<Result<Planned, Error>>>>,
}

#[pymethods]
impl Search {
    /// Begins it.
    #[new]
    fn new(
        py: Python<'_>,
        shop: &Shop,
        options: Options,
        warm_start: (Vec<Vec<usize>>, Vec<Sections>),
        first: Option<Vec<usize>>,
        is_observed: bool,
    ) -> PyResult<Self> {
        let (plan, cancel) =
            (shop.plan(&settings("solve", &options, &[Group::Search])?)?, Cancel::new());
        let wanted = &plan.settings().search;
        let search = match wanted.backend {
            Some(BackendName::Cuda) => pfsp_plan::Search::on(py.detach(gpu)?, wanted),
            _ => pfsp_plan::Search::new(wanted),
        };
        let mut search = search.map_err(plan_error)?;
        if let Some(first) = first {
            search = search.first(first);
        }
        let (orders, sections) = (warm_start.0, warm_start.1.into_iter().map(from_pairs).collect());
        let search = search.begin_with(orders).begin_in_sections(sections).cancel(cancel.clone());
        let (sender, receiver) = sync_channel(1);
        let thread = std::thread::Builder::new().spawn(move || {
            search.run(&plan, |so_far| {
                if is_observed {
                    // A slow callback misses reports, and does not hold up the search.
                    _ = sender.try_send((Front(so_far.to_planned()), so_far.proof));
                }
            })
        })?;
        Ok(Self { cancel, reports: receiver.into(), thread: Some(thread).into() })
    }

    /// Waits a moment. Returns whether the search goes on, and any report.
    fn wait(&self, py: Python<'_>) -> (bool, Option<Report>) {
        let report = py.detach(|| lock(&self.reports).recv_timeout(WAIT));
        let goes_on = !matches!(report, Err(RecvTimeoutError::Disconnected));
        (goes_on, report.ok().filter(|_| !self.cancel.is_triggered()))
    }

    fn cancel(&self) {
        self.cancel.trigger();
    }

    /// Waits for its end.
    fn finish(&self, py: Python<'_>) -> PyResult<Front> {
        let ended = py.detach(|| lock(&self.thread).take()?.join().ok());
        let planned = ended.ok_or_else(|| PyRuntimeError::new_err("the search failed"))?;
        let planned = planned.map_err(plan_error)?;
        match &planned.failure {
            Some(cause) => Err(failure(cause)),
            None => Ok(Front(planned)),
        }
    }
}

impl Drop for Search {
    fn drop(&mut self) {
        self.cancel.trigger();
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// An earlier plan's orders and sections in today's jobs, what has changed, and any warning.
#[pyfunction]
#[allow(clippy::type_complexity, reason = "Python takes it as it is")]
pub(crate) fn carry_over(
    name: &str,
    content: &[u8],
    shop: &Shop,
) -> PyResult<(Vec<Vec<usize>>, Vec<Sections>, Vec<String>, Vec<String>)> {
    let earlier = WarmStart::parse(name, content).map_err(plan_error)?;
    let carried = earlier.carry_over(shop.instance()).map_err(plan_error)?;
    let doubt = earlier.left_behind(shop.instance(), shop.0.settings().front.objectives.is_some());
    let sections = carried.sections.iter().map(|plan| to_pairs(plan)).collect();
    Ok((carried.sequences, sections, carried.changes, worded(doubt.as_slice())))
}
