//! Many orders at once, on the backend that the keywords name.

use std::sync::{Arc, OnceLock};

use pfsp_pareto::Point;
use pfsp_plan::open_backend;
use pfsp_plan::settings::BackendName;
use pfsp_solver::backend::{Backend, Population, Scalar, Simd, open};
use pyo3::PyResult;

use crate::error::{plan_error, value_error};

pub(crate) fn points(
    population: &Population<'_>,
    name: Option<BackendName>,
) -> PyResult<Vec<Point>> {
    let instance = population.instance();
    let evaluator = match name {
        // Only plain code knows a past.
        None | Some(BackendName::Auto) => {
            open(&Simd::new(), instance).or_else(|_| open(&Scalar, instance))
        }
        Some(BackendName::Cuda) => open(&gpu()?, instance),
        Some(name) => open(&open_backend(name).map_err(plan_error)?, instance),
    };
    evaluator.and_then(|mut evaluator| evaluator.points(population)).map_err(value_error)
}

/// It stays open, since a genetic algorithm would otherwise load the kernels for each generation.
fn gpu() -> PyResult<Arc<dyn Backend>> {
    static GPU: OnceLock<Arc<dyn Backend>> = OnceLock::new();
    if let Some(gpu) = GPU.get() {
        return Ok(Arc::clone(gpu));
    }
    let opened = open_backend(BackendName::Cuda).map_err(plan_error)?;
    Ok(Arc::clone(GPU.get_or_init(|| opened.into())))
}
