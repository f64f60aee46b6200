//! Instances from arrays and from files.

use std::collections::HashMap;
use std::path::PathBuf;

use numpy::PyReadonlyArrayDyn;
use pfsp_core::ndarray::{ArrayView, Dimension};
use pfsp_io::Numbers;
use pfsp_plan::settings::Group;
use pfsp_plan::{InputFile, Inputs, Plan, Source};
use pyo3::exceptions::PyFileNotFoundError;
use pyo3::prelude::*;

use crate::error::{Keywords, plan_error, value_error, worded};
use crate::keywords::{Options, settings};
use crate::shop::Shop;

type Arrays<'py> = HashMap<String, PyReadonlyArrayDyn<'py, f64>>;

#[pyfunction]
pub(crate) fn from_numbers(
    arrays: Arrays<'_>,
    families: Option<Vec<usize>>,
    family_names: Option<Vec<String>>,
    are_seconds: bool,
) -> PyResult<Shop> {
    fn view<'a, D: Dimension>(
        arrays: &'a Arrays<'_>,
        key: &str,
    ) -> PyResult<Option<ArrayView<'a, f64, D>>> {
        let Some(array) = arrays.get(key).map(|array| array.as_array()) else { return Ok(None) };
        let (found, needed) = (array.ndim(), D::NDIM.unwrap_or(0));
        let wrong = |_| value_error(format_args!("{key} needs {needed} dimensions, not {found}"));
        array.into_dimensionality().map(Some).map_err(wrong)
    }
    let mut numbers = Numbers::new(view(&arrays, "times")?.ok_or_else(|| value_error("no times"))?);
    numbers.release_dates = view(&arrays, "release_dates")?;
    numbers.due_dates = view(&arrays, "due_dates")?;
    numbers.weights = view(&arrays, "weights")?;
    numbers.machine_ready = view(&arrays, "machine_ready")?;
    numbers.setup_times = view(&arrays, "setup_times")?;
    numbers.initial_setups = view(&arrays, "initial_setups")?;
    numbers.job_setups = view(&arrays, "job_setups")?;
    (numbers.families, numbers.family_names, numbers.are_seconds) =
        (families, family_names, are_seconds);
    Ok(numbers.instance().map_err(plan_error)?.into())
}

/// Returns the summary and the warnings too.
#[pyfunction]
pub(crate) fn read(
    py: Python<'_>,
    path: PathBuf,
    content: Option<&[u8]>,
    setups: Option<PathBuf>,
    options: Options,
) -> PyResult<(Shop, Vec<String>, Vec<String>)> {
    let settings =
        settings("read", &options, &[Group::Reading, Group::Calendar, Group::Line, Group::Front])?;
    let plan = py.detach(|| {
        let source = match content.map_or_else(
            || Source::open(&path),
            |it| Ok(InputFile::new(path.display().to_string(), it).into()),
        ) {
            Err(error) if !path.exists() => {
                return Err(PyFileNotFoundError::new_err(error.to_string()));
            }
            source => source.map_err(plan_error)?,
        };
        let setups = setups.map(InputFile::open).transpose().map_err(plan_error)?;
        Plan::read(setups.into_iter().fold(source.into(), Inputs::setups), &settings)
            .map_err(plan_error)
    })?;
    Ok((Shop(plan.instance().clone()), plan.summary(&Keywords::default()), worded(plan.doubts())))
}
