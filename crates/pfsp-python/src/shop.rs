use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

use numpy::{IntoPyArray, PyArrayDyn};
use pfsp_core::calendar::Moment;
use pfsp_core::ndarray::{ArrayD, ArrayView, Dimension, aview1};
use pfsp_core::{Instance, Objective, Objectives, Order, Schedule};
use pfsp_plan::{FrontFile, Output, Plan, Settings, job_finder};
use pyo3::prelude::*;

use crate::calendar::Calendar;
use crate::error::{plan_error, value_error};

/// Position, job, machine, start, end, set-up, and with a calendar the start and end as dates.
type Operation = (usize, usize, usize, u64, u64, u64, Option<[String; 2]>);

#[pyclass(frozen, eq, module = "pfsp._native")]
#[derive(Clone, PartialEq)]
pub(crate) struct Shop(pub(crate) Arc<Instance>);

impl From<Instance> for Shop {
    fn from(instance: Instance) -> Self {
        Self(Arc::new(instance))
    }
}

impl Shop {
    pub(crate) fn values(&self, values: Objectives) -> HashMap<&'static str, u64> {
        self.0.objectives().map(|objective| (objective.key(), values.get(objective))).collect()
    }

    pub(crate) fn plan(&self, settings: &Settings) -> PyResult<Plan> {
        Plan::new(self.0.clone(), settings).map_err(plan_error)
    }

    fn output(&self, order: Vec<usize>, output: Output) -> PyResult<Vec<u8>> {
        let planned =
            self.plan(&Settings::default())?.evaluate(Order::new(order).map_err(value_error)?);
        planned.and_then(|planned| planned.output(output)).map_err(plan_error)
    }
}

#[pymethods]
impl Shop {
    /// From a result file's text, which is how it is pickled.
    #[new]
    fn new(text: &str) -> PyResult<Self> {
        let file = FrontFile::parse("pickle", text.as_bytes()).map_err(plan_error)?;
        file.instance().cloned().map(Self::from).ok_or_else(|| value_error("it holds no instance"))
    }

    fn __getnewargs__(&self) -> PyResult<(String,)> {
        let json = self.output((0..self.0.jobs()).collect(), Output::ResultJson)?;
        Ok((String::from_utf8(json)?,))
    }

    /// The places of the jobs with these names.
    fn find_jobs(&self, names: Vec<String>) -> PyResult<Vec<usize>> {
        let find = job_finder(&self.0);
        names.iter().map(|name| find(name).map_err(plan_error)).collect()
    }

    #[getter]
    fn name(&self) -> &str {
        self.0.name()
    }

    #[getter]
    fn size(&self) -> (usize, usize) {
        self.0.times().dim()
    }

    /// Of the jobs, the machines and the families.
    #[getter]
    fn names(&self) -> [Option<Vec<String>>; 3] {
        [self.0.job_names(), self.0.machine_names(), self.0.setups().family_names()]
            .map(|it| it.map(Vec::from))
    }

    #[getter]
    fn places(&self) -> u32 {
        self.0.unit().places()
    }

    /// For durations, the length of a tick.
    #[getter]
    fn tick_seconds(&self) -> Option<u32> {
        self.0.unit().clock_unit().map(|unit| unit.seconds())
    }

    #[getter]
    fn objectives(&self) -> (&'static str, &'static str) {
        self.0.objective_pair().both().map(Objective::key).into()
    }

    #[getter]
    fn due_dates(&self) -> Option<Vec<Option<i64>>> {
        self.0.due_dates().map(Vec::from)
    }

    /// The part with this JSON key, if the instance has it.
    fn part<'py>(&self, py: Python<'py>, key: &str) -> Option<Bound<'py, PyArrayDyn<i64>>> {
        fn widened<D: Dimension>(view: ArrayView<'_, u32, D>) -> ArrayD<i64> {
            view.mapv(i64::from).into_dyn()
        }
        let (instance, setups) = (&self.0, self.0.setups());
        let dates = |dates: &[u64]| aview1(dates).mapv(|date| date as i64).into_dyn();
        let part = match key {
            "release_dates" => instance.release_dates().map(dates),
            "machine_ready" => instance.machine_ready().map(dates),
            "families" => setups.families().map(|all| aview1(all).mapv(|it| it as i64).into_dyn()),
            "times" => Some(widened(instance.times())),
            "weights" => instance.weights().map(|all| widened(aview1(all))),
            "setup_times" => setups.changeovers().map(widened),
            "initial_setups" => setups.initial().map(widened),
            "job_setups" => setups.by_job().map(widened),
            _ => None,
        };
        part.map(|part| part.into_pyarray(py))
    }

    fn with_objectives(&self, names: &str) -> PyResult<Self> {
        let pair = names.parse().map_err(value_error)?;
        Ok((*self.0).clone().with_objectives(pair).map_err(value_error)?.into())
    }

    fn with_names(
        &self,
        name: &str,
        jobs: Option<Vec<String>>,
        machines: Option<Vec<String>>,
    ) -> PyResult<Self> {
        let named = (*self.0).clone().with_name(name);
        let named = jobs.into_iter().try_fold(named, Instance::with_job_names);
        let named = named.map_err(|error| value_error(format_args!("job_names: {error}")))?;
        let named = machines.into_iter().try_fold(named, Instance::with_machine_names);
        Ok(named.map_err(|error| value_error(format_args!("machine_names: {error}")))?.into())
    }

    fn with_calendar(
        &self,
        calendar: &Calendar,
        unit: &str,
        due: Vec<Option<String>>,
    ) -> PyResult<Self> {
        let due: Result<Vec<Option<Moment>>, _> =
            due.iter().map(|it| it.as_deref().map(str::parse).transpose()).collect();
        let dated =
            (*self.0).clone().with_calendar(calendar.0.clone(), unit.parse().map_err(value_error)?);
        Ok(dated.with_due_moments(due.map_err(value_error)?).map_err(value_error)?.into())
    }

    fn evaluate(&self, order: Vec<usize>) -> PyResult<HashMap<&'static str, u64>> {
        let values = Order::new(order).and_then(|order| self.0.evaluate(&order));
        Ok(self.values(values.map_err(value_error)?))
    }

    fn operations(&self, order: Vec<usize>) -> PyResult<Vec<Operation>> {
        let row = |it: &pfsp_core::Operation| {
            let span = self.0.clock().and_then(|clock| clock.span(it.start, it.end));
            let span = span.map(|both| both.map(|moment| moment.to_string()));
            (it.position, it.job, it.machine, it.start, it.end, it.setup, span)
        };
        let schedule = Order::new(order).and_then(|order| Schedule::new(&self.0, &order));
        Ok(schedule.map_err(value_error)?.operations().iter().map(row).collect())
    }

    /// An order's schedule as the content of a file with this name.
    fn render(&self, order: Vec<usize>, name: PathBuf) -> PyResult<Vec<u8>> {
        let output =
            Output::by_ending(name, &[Output::TimetableCsv, Output::TimetableXlsx, Output::Gantt]);
        self.output(
            order,
            output
                .ok_or_else(|| value_error("a schedule's file must end in .csv, .xlsx or .svg"))?,
        )
    }
}
