use pfsp_core::calendar::{self, DateOrder, Moment};
use pyo3::prelude::*;

use crate::error::value_error;

#[pyclass(frozen, module = "pfsp._native")]
pub(crate) struct Calendar(pub(crate) calendar::Calendar);

pub(crate) fn date_order(name: Option<&str>) -> PyResult<Option<DateOrder>> {
    let choices = [("day-first", DateOrder::DayFirst), ("month-first", DateOrder::MonthFirst)];
    crate::read::one_of("dates", name, &choices)
}

#[pymethods]
impl Calendar {
    #[new]
    fn new(
        start: &str,
        hours: Vec<String>,
        closed: Vec<String>,
        dates: Option<&str>,
    ) -> PyResult<Self> {
        let calendar = calendar::Calendar::parse(start, &hours, &closed, date_order(dates)?);
        calendar.map(Self).map_err(value_error)
    }

    /// The working seconds up to a date, and the date as results show it.
    fn locate(&self, text: &str, is_due: bool) -> PyResult<(i64, String)> {
        let moment = Moment::parse(text, None, Some(self.0.start().date())).map_err(value_error)?;
        let seconds =
            if is_due { self.0.seconds_by(moment) } else { self.0.seconds_to(moment).max(0) };
        Ok((seconds, moment.to_string()))
    }
}
