//! Instances from arrays.

use std::collections::HashMap;

use numpy::{PyReadonlyArray2, PyReadonlyArrayDyn};
use pfsp_core::calendar::Moment;
use pfsp_core::internal::parts::{Axis, Measure, Part, Topic};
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
    station_downtime: Vec<([usize; 2], [f64; 2])>,
    station_times: Vec<(usize, PyReadonlyArray2<'py, f64>)>,
    overtaking: Option<bool>,
    due_moments: Option<Vec<Option<String>>>,
    notes: Vec<(String, Vec<String>)>,
    are_seconds: bool,
}

/// Its key, the first letter of each axis, what its values are, the value of a blank, and whether it is a rule.
type Form = (&'static str, String, &'static str, Option<i64>, bool);

/// The parts that `Instance` takes beside the times.
#[pyfunction]
pub(crate) fn parts() -> Vec<Form> {
    let letter = |axis: &Axis| match axis {
        Axis::Job => Some('j'),
        Axis::Machine => Some('m'),
        Axis::Family => Some('f'),
        Axis::Entry => None,
    };
    let form = |part: Part| {
        let form = part.form();
        let measure = match form.fields {
            [Measure::Length | Measure::Span] => "length",
            [Measure::Moment] => "moment",
            [Measure::Deadline] => "deadline",
            [Measure::Weight | Measure::Count(_)] => "count",
            [Measure::Answer] => "answer",
            [Measure::Family] => "family",
            _ => "entries",
        };
        let axes = form.axes.iter().filter_map(letter).collect();
        (form.key, axes, measure, form.blank, form.topic == Topic::Rules)
    };
    let is_taken = |&part: &Part| !part.is_of_times() && part.form().topic != Topic::Past;
    Part::ALL.into_iter().filter(is_taken).map(form).collect()
}

#[pyfunction]
pub(crate) fn from_numbers(parts: Parts<'_>) -> PyResult<Shop> {
    let mut arrays = Vec::new();
    for part in Part::ALL {
        let Some(array) = parts.arrays.get(part.key()).map(|array| array.as_array()) else {
            continue;
        };
        let (key, found, needed) = (part.key(), array.ndim(), part.form().axes.len());
        if found != needed {
            return Err(value_error(format_args!("{key} needs {needed} dimensions, not {found}")));
        }
        arrays.push((part, array));
    }
    let mut arrays = arrays.into_iter();
    let (_, times) = arrays.next().ok_or_else(|| value_error("no times"))?;
    let mut numbers = Numbers::new(times.into_dimensionality().map_err(value_error)?);
    numbers.skips = parts.skips.as_ref().map(|all| all.as_array());
    [numbers.job_names, numbers.machine_names, numbers.family_names] = parts.names.clone();
    (numbers.families, numbers.downtime, numbers.are_seconds) =
        (parts.families.clone(), parts.downtime.clone(), parts.are_seconds);
    numbers.station_downtime.clone_from(&parts.station_downtime);
    numbers.station_times =
        parts.station_times.iter().map(|(machine, all)| (*machine, all.as_array())).collect();
    let mut draft = numbers.draft(arrays).map_err(plan_error)?;
    draft.overtaking = parts.overtaking;
    (draft.name, draft.notes) = (parts.name.clone(), parts.notes.clone());
    let moment = |text: &Option<String>| text.as_deref().map(str::parse::<Moment>).transpose();
    let moments = parts.due_moments.as_ref().map(|texts| texts.iter().map(moment).collect());
    draft.due_moments = moments.transpose().map_err(value_error)?;
    Shop::of(draft.finish().map_err(plan_error)?)
}
