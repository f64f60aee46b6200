use pfsp_core::calendar::{self, Moment};
use pfsp_plan::settings::Group;
use pyo3::prelude::*;

use crate::error::{plan_error, value_error};
use crate::keywords::{Options, settings};

#[pyclass(frozen, module = "pfsp._native")]
pub(crate) struct Calendar(pub(crate) calendar::Calendar);

#[pymethods]
impl Calendar {
    #[new]
    fn new(options: Options) -> PyResult<Self> {
        let settings = settings("Instance", &options, &[Group::Calendar])?;
        let calendar = settings.to_calendar();
        calendar
            .map_err(plan_error)?
            .map(Self)
            .ok_or_else(|| value_error("a calendar needs a start"))
    }

    /// The working seconds up to a date, and the date as results show it.
    fn locate(&self, text: &str, is_due: bool) -> PyResult<(i64, String)> {
        let moment = Moment::parse(text, None, Some(self.0.start().date())).map_err(value_error)?;
        let seconds =
            if is_due { self.0.seconds_by(moment) } else { self.0.seconds_to(moment).max(0) };
        Ok((seconds, moment.to_string()))
    }
}
