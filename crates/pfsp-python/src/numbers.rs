//! Instances from arrays.

use std::collections::HashMap;

use numpy::{PyReadonlyArray2, PyReadonlyArrayDyn};
use pfsp_core::calendar::Moment;
use pfsp_core::ndarray::{ArrayView, Dimension};
use pfsp_io::Numbers;
use pyo3::prelude::*;

use crate::error::{plan_error, value_error};
use crate::shop::Shop;

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Parts<'py> {
    name: String,
    /// By their JSON keys.
    arrays: HashMap<String, PyReadonlyArrayDyn<'py, f64>>,
    /// Of the jobs, the machines and the families.
    names: [Option<Vec<String>>; 3],
    families: Option<Vec<usize>>,
    skips: Option<PyReadonlyArray2<'py, bool>>,
    downtime: Option<Vec<Vec<[f64; 2]>>>,
    due_moments: Option<Vec<Option<String>>>,
    notes: Vec<(String, Vec<String>)>,
    are_seconds: bool,
}

impl Parts<'_> {
    fn view<D: Dimension>(&self, key: &str) -> PyResult<Option<ArrayView<'_, f64, D>>> {
        let Some(array) = self.arrays.get(key).map(|it| it.as_array()) else { return Ok(None) };
        let (found, needed) = (array.ndim(), D::NDIM.unwrap_or(0));
        let wrong = |_| value_error(format_args!("{key} needs {needed} dimensions, not {found}"));
        array.into_dimensionality().map(Some).map_err(wrong)
    }
}

#[pyfunction]
pub(crate) fn from_numbers(parts: Parts<'_>) -> PyResult<Shop> {
    let mut numbers = Numbers::new(parts.view("times")?.ok_or_else(|| value_error("no times"))?);
    numbers.release_dates = parts.view("release_dates")?;
    numbers.due_dates = parts.view("due_dates")?;
    numbers.weights = parts.view("weights")?;
    numbers.machine_ready = parts.view("machine_ready")?;
    numbers.setup_times = parts.view("setup_times")?;
    numbers.initial_setups = parts.view("initial_setups")?;
    numbers.job_setups = parts.view("job_setups")?;
    numbers.lags = parts.view("lags")?;
    numbers.stations = parts.view("stations")?;
    numbers.buffers = parts.view("buffers")?;
    numbers.max_waits = parts.view("max_waits")?;
    numbers.skips = parts.skips.as_ref().map(|all| all.as_array());
    [numbers.job_names, numbers.machine_names, numbers.family_names] = parts.names.clone();
    (numbers.families, numbers.downtime, numbers.are_seconds) =
        (parts.families.clone(), parts.downtime.clone(), parts.are_seconds);
    let mut instance = numbers.instance().map_err(plan_error)?.with_name(&parts.name);
    for (heading, texts) in &parts.notes {
        instance = instance.with_note(heading, texts).map_err(value_error)?;
    }
    if let Some(texts) = &parts.due_moments {
        let moments: Result<Vec<Option<Moment>>, _> =
            texts.iter().map(|it| it.as_deref().map(str::parse).transpose()).collect();
        instance = instance.with_due_moments(moments.map_err(value_error)?).map_err(value_error)?;
    }
    Shop::of(instance)
}
