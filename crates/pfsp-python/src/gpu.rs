//! The GPU stays open, since a loop of calls would otherwise load the kernels for each.

use std::sync::{Arc, Mutex, PoisonError};

use pfsp_plan::open_backend;
use pfsp_plan::settings::BackendName;
use pfsp_solver::backend::Backend;
use pyo3::exceptions::PyRuntimeError;
use pyo3::{PyErr, PyResult};

use crate::error::plan_error;

static GPU: Mutex<Option<Arc<dyn Backend>>> = Mutex::new(None);

/// The first call is slow, so the caller lets go of Python's lock.
pub(crate) fn gpu() -> PyResult<Arc<dyn Backend>> {
    let mut kept = GPU.lock().unwrap_or_else(PoisonError::into_inner);
    let gpu = match kept.take() {
        Some(gpu) => gpu,
        None => open_backend(BackendName::Cuda).map_err(plan_error)?.into(),
    };
    Ok(Arc::clone(kept.insert(gpu)))
}

/// The error of a backend that has failed. A GPU's context may be lost, so the next call opens it anew.
pub(crate) fn failure(cause: impl ToString) -> PyErr {
    *GPU.lock().unwrap_or_else(PoisonError::into_inner) = None;
    PyRuntimeError::new_err(cause.to_string())
}
