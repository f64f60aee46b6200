//! Many orders at once, on the backend that the keywords name.

use pfsp_pareto::Point;
use pfsp_plan::open_backend;
use pfsp_plan::settings::BackendName;
use pfsp_solver::backend::{BackendError, Population, Scalar, Simd, open};
use pyo3::PyResult;

use crate::error::{plan_error, value_error};
use crate::gpu::{failure, gpu};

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
    evaluator.and_then(|mut evaluator| evaluator.points(population)).map_err(|error| match error {
        BackendError::Device(_) => failure(error),
        _ => value_error(error),
    })
}
