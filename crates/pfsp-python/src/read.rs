//! Instances from arrays and from files.

use std::collections::HashMap;
use std::path::PathBuf;

use numpy::PyReadonlyArrayDyn;
use pfsp_core::ndarray::{ArrayView, Dimension};
use pfsp_core::taillard::Benchmark;
use pfsp_io::{DecimalMark, Numbers, Reader, Rows};
use pyo3::exceptions::{PyFileNotFoundError, PyTypeError};
use pyo3::prelude::*;

use crate::calendar::{Calendar, date_order};
use crate::error::{as_keywords, file_error, value_error};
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
    Ok(numbers.instance().map_err(file_error)?.into())
}

pub(crate) fn one_of<T: Copy>(
    key: &str,
    name: Option<&str>,
    choices: &[(&str, T)],
) -> PyResult<Option<T>> {
    let Some(name) = name else { return Ok(None) };
    let found = choices.iter().find(|(own, _)| *own == name).map(|&(_, choice)| Some(choice));
    let names: Vec<&str> = choices.iter().map(|&(name, _)| name).collect();
    found.ok_or_else(|| value_error(format_args!("{key} must be one of {names:?}, not {name:?}")))
}

/// Each option comes as the command's flag would have it. Returns the summary and the warnings too.
#[pyfunction]
pub(crate) fn read(
    py: Python<'_>,
    path: PathBuf,
    content: Option<&[u8]>,
    options: Vec<(String, String)>,
    calendar: Option<&Calendar>,
) -> PyResult<(Shop, Vec<String>, Vec<String>)> {
    let reader = calendar.iter().fold(Reader::new(), |reader, it| reader.calendar(it.0.clone()));
    let reader =
        options.iter().try_fold(reader, |reader, (key, value)| with_option(reader, key, value))?;
    let name = path.display().to_string();
    let reading = py.detach(|| match (content, Benchmark::named(&name)) {
        (Some(bytes), _) => reader.parse(&name, bytes).map_err(file_error),
        (None, Ok(benchmark)) if !path.is_file() => reader.apply(benchmark.instance()).map_err(file_error),
        _ if path.exists() => reader.read_file(&path).map_err(file_error),
        _ => Err(PyFileNotFoundError::new_err(format!(
            "{name}: there is no such file, and it is not one of Taillard's instances, ta001 to ta120"
        ))),
    })?;
    let warnings = reading.warnings().iter().map(|warning| as_keywords(warning)).collect();
    Ok((reading.instance().clone().into(), reading.summary().into(), warnings))
}

fn with_option(reader: Reader, key: &str, value: &str) -> PyResult<Reader> {
    fn chosen<T: Copy>(key: &str, value: &str, choices: &[(&str, T)]) -> PyResult<T> {
        Ok(one_of(key, Some(value), choices)?.unwrap_or(choices[0].1))
    }
    let answer = || chosen(key, value, &[("yes", true), ("no", false)]);
    Ok(match key {
        "pick" => reader.pick(value),
        "machines" => reader.machines(value),
        "names" => reader.names(value),
        "due" => reader.due(value),
        "release" => reader.release(value),
        "weight" => reader.weight(value),
        "family" => reader.family(value),
        "quantity" => reader.quantity(value),
        "setups" => reader.setups(value),
        "ignore" => reader.ignore(value),
        "keep" => reader.keep(value),
        "encoding" => reader.encoding(value),
        "header" => reader.header(answer()?),
        "ids" => reader.ids(answer()?),
        "totals" => reader.totals(answer()?),
        "empty_as_zero" => reader.empty_as_zero(answer()?),
        "strict" => reader.strict(answer()?),
        "hidden" => reader.hidden(chosen(key, value, &[("read", true), ("skip", false)])?),
        "decimal" => reader.decimal(chosen(
            key,
            value,
            &[("point", DecimalMark::Point), ("comma", DecimalMark::Comma)],
        )?),
        "rows" => reader.rows(chosen(
            key,
            value,
            &[("jobs", Rows::Jobs), ("machines", Rows::Machines), ("operations", Rows::Operations)],
        )?),
        "unit" => reader.unit(value.parse().map_err(value_error)?),
        "dates" => date_order(Some(value))?.into_iter().fold(reader, Reader::dates),
        "objectives" => reader.objectives(value.parse().map_err(value_error)?),
        "ready" => {
            let (machine, time) = value
                .rsplit_once('=')
                .ok_or_else(|| value_error("ready needs a machine and a time"))?;
            reader.ready(machine, time)
        }
        _ => {
            return Err(PyTypeError::new_err(format!(
                "read() got an unexpected keyword argument '{key}'"
            )));
        }
    })
}
