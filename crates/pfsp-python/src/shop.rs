use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

use numpy::{IntoPyArray, PyArray2, PyArrayDyn, PyReadonlyArray2};
use pfsp_core::calendar::{Moment, Timing};
use pfsp_core::internal::parts::Part;
use pfsp_core::ndarray::{Array2, ArrayD};
use pfsp_core::{Instance, Objective, Objectives, Order, Section};
use pfsp_io::internal::stated_downtime;
use pfsp_plan::settings::Group;
use pfsp_plan::{EarlierPlan, FrontFile, Output, Plan, Planned, RunInfo, Settings, job_finder};
use pfsp_solver::backend::Population;
use pyo3::prelude::*;

use crate::error::{Keywords, plan_error, value_error};
use crate::keywords::{Options, settings};
use crate::orders::{Orders, from_pairs, orders_of};
use crate::population;

/// Position, job, machine, station and sequence; the start, the end, the set-up, when it leaves and when it is
/// done; and with a calendar the dates of the start, the end and being done.
type Operation = ([usize; 5], [u64; 6], Option<[String; 3]>);
/// When it begins and ends, and the station unless it is the whole machine's.
type Window<T> = (T, T, Option<usize>);
/// The fields of an [`EarlierPlan`].
type Earlier = (Vec<usize>, Vec<Option<u64>>, Vec<bool>);
/// Its sections, and the jobs that are cancelled and on hold.
type Others = (Vec<(usize, Vec<usize>)>, Vec<String>, Vec<String>);

/// An instance, with the settings of its workbook and the plan that it follows on.
#[pyclass(frozen, eq, module = "pfsp._native")]
pub(crate) struct Shop(pub(crate) Plan);

impl PartialEq for Shop {
    fn eq(&self, other: &Self) -> bool {
        self.instance() == other.instance()
    }
}

pub(crate) fn plan_after(
    instance: Arc<Instance>,
    settings: &Settings,
    earlier: Option<EarlierPlan>,
) -> PyResult<Plan> {
    let mut plan = Plan::new(instance, settings).map_err(plan_error)?;
    if let Some(earlier) = earlier {
        plan = plan.after(earlier).map_err(plan_error)?;
    }
    Ok(plan)
}

impl Shop {
    pub(crate) fn of(instance: Instance) -> PyResult<Self> {
        Plan::new(instance, &Settings::default()).map(Self).map_err(plan_error)
    }

    pub(crate) fn instance(&self) -> &Instance {
        self.0.instance()
    }

    pub(crate) fn values(&self, values: Objectives) -> HashMap<&'static str, u64> {
        let instance = self.instance();
        let has_meaning = |objective: &Objective| {
            instance.objective_pair().has(*objective) || instance.gives_meaning_to(*objective)
        };
        let all = Objective::ALL.iter().copied().filter(has_meaning);
        all.map(|objective| (objective.key(), values.get(objective))).collect()
    }

    /// The instance of `plan`, with its settings and its earlier plan; or where it has none, these.
    pub(crate) fn changed_to(&self, plan: &Plan) -> PyResult<Self> {
        let settings = plan.settings().or(self.0.settings());
        let earlier = plan.earlier().or(self.0.earlier()).cloned();
        let mut instance = plan.instance().clone();
        // When some of the jobs without names are done, the others are named by their numbers, from 1.
        if let (None, Some(numbers)) = (self.instance().job_names(), plan.instance().job_names()) {
            let from_zero = |number: &String| Some((number.parse::<usize>().ok()? - 1).to_string());
            let names = numbers.iter().filter_map(from_zero);
            instance =
                Instance::clone(&instance).with_job_names(names).map_err(value_error)?.into();
        }
        plan_after(instance, &settings, earlier).map(Self)
    }

    /// With these settings in the place of its own.
    pub(crate) fn plan(&self, settings: &Settings) -> PyResult<Plan> {
        let (settings, earlier) = (settings.or(self.0.settings()), self.0.earlier().cloned());
        plan_after(self.0.instance().clone(), &settings, earlier)
    }

    fn planned(&self, (order, sections): Orders) -> PyResult<Planned> {
        let plan = (Order::new(order).map_err(value_error)?, from_pairs(sections));
        Ok(self.0.gather_in_sections([plan], RunInfo::default()).map_err(plan_error)?.choosing(0))
    }

    /// Those of the whole machine, and then those of its stations.
    fn windows(&self, machine: usize) -> impl Iterator<Item = Window<u64>> {
        let instance = self.instance();
        let own = (0..instance.stations(machine))
            .map(move |station| (instance.station_downtime(machine, station), Some(station)));
        let lists = [(instance.downtime(machine), None)].into_iter().chain(own);
        lists.flat_map(|(all, station)| {
            all.iter().map(move |window| (window.start, window.end, station))
        })
    }
}

#[pymethods]
impl Shop {
    /// From a result file's text and one of settings, which is how it is pickled.
    #[new]
    #[pyo3(signature = (text, settings="{}", earlier=None, others=None))]
    fn new(
        text: &str,
        settings: &str,
        earlier: Option<Earlier>,
        others: Option<Others>,
    ) -> PyResult<Self> {
        let file = FrontFile::parse("pickle", text.as_bytes()).map_err(plan_error)?;
        let instance = file.instance().ok_or_else(|| value_error("it holds no instance"))?;
        let earlier = earlier.map(|fields| {
            let mut plan = EarlierPlan::default();
            (plan.order, plan.ends, plan.was_late) = fields;
            let sections;
            (sections, plan.cancelled, plan.on_hold) = others.unwrap_or_default();
            plan.sections =
                sections.into_iter().map(|(machine, jobs)| Section { machine, jobs }).collect();
            plan
        });
        let settings = serde_json::from_str(settings).map_err(value_error)?;
        plan_after(instance.clone().into(), &settings, earlier).map(Self)
    }

    fn __getnewargs__(&self) -> PyResult<(String, String, Option<Earlier>, Option<Others>)> {
        let text = self.json(((0..self.instance().jobs()).collect(), Vec::new()))?;
        let earlier = self.0.earlier().cloned().map(|plan| (plan.order, plan.ends, plan.was_late));
        let others = self.0.earlier().cloned().map(|plan| {
            let sections = plan.sections.into_iter().map(|own| (own.machine, own.jobs));
            (sections.collect(), plan.cancelled, plan.on_hold)
        });
        Ok((text, serde_json::to_string(self.0.settings()).map_err(value_error)?, earlier, others))
    }

    /// The places of the jobs with these names.
    fn find_jobs(&self, names: Vec<String>) -> PyResult<Vec<usize>> {
        let find = job_finder(self.instance());
        names.iter().map(|name| find(name).map_err(plan_error)).collect()
    }

    #[getter]
    fn name(&self) -> &str {
        self.instance().name()
    }

    #[getter]
    fn size(&self) -> (usize, usize) {
        self.instance().times().dim()
    }

    /// Of the jobs, the machines and the families.
    #[getter]
    fn names(&self) -> [Option<Vec<String>>; 3] {
        let instance = self.instance();
        [instance.job_names(), instance.machine_names(), instance.setups().family_names()]
            .map(|names| names.map(Vec::from))
    }

    #[getter]
    fn places(&self) -> u32 {
        self.instance().unit().places()
    }

    /// For durations, the length of a tick.
    #[getter]
    fn tick_seconds(&self) -> Option<u32> {
        self.instance().unit().clock_unit().map(|unit| unit.seconds())
    }

    /// What a time of 1 stands for.
    #[getter]
    fn unit(&self) -> Option<String> {
        self.instance().clock_unit().map(|unit| unit.to_string())
    }

    /// The start, the hours, the closed days, and the timing unless that is the default.
    #[getter]
    #[allow(clippy::type_complexity, reason = "Python takes it as it is")]
    fn calendar(&self) -> Option<(String, Vec<String>, Vec<String>, Option<&'static str>)> {
        let calendar = self.instance().clock()?.calendar();
        let hours = calendar.hours().iter().map(ToString::to_string).collect();
        let closed = calendar.closed().iter().map(ToString::to_string).collect();
        let timing = (calendar.timing() == Timing::Clock).then_some("clock");
        Some((calendar.start().to_string(), hours, closed, timing))
    }

    #[getter]
    fn objectives(&self) -> Vec<&'static str> {
        self.instance().objective_pair().each().map(Objective::key).collect()
    }

    #[getter]
    fn objectives_note(&self) -> Option<String> {
        self.0.objectives_note(&Keywords::default())
    }

    /// The moment from which it is planned again.
    #[getter]
    fn now(&self) -> Option<u64> {
        self.instance().past().map(|past| past.now())
    }

    #[getter]
    fn due_dates(&self) -> Option<Vec<Option<i64>>> {
        self.instance().due_dates().map(Vec::from)
    }

    /// By job: its due date on the calendar, and whether it was stated as a date.
    #[getter]
    fn due_moments(&self) -> Vec<Option<(String, bool)>> {
        let (instance, stated) = (self.instance(), self.instance().due_moments());
        let is_stated = |job: usize| stated.is_some_and(|all| all[job].is_some());
        let moment = |job| Some((instance.clock()?.due_at(job)?.to_string(), is_stated(job)));
        (0..instance.jobs()).map(moment).collect()
    }

    /// By machine: its stations, its buffer, its longest wait and its downtime.
    #[getter]
    #[allow(clippy::type_complexity, reason = "Python takes it as it is")]
    fn rules(&self) -> Vec<(usize, Option<usize>, Option<u64>, Vec<Window<u64>>)> {
        let instance = self.instance();
        let rules = |machine| {
            let windows = self.windows(machine).collect();
            (
                instance.stations(machine),
                instance.buffer(machine),
                instance.max_wait(machine),
                windows,
            )
        };
        (0..instance.machines()).map(rules).collect()
    }

    /// By machine: its stations, with any that only its past has.
    #[getter]
    fn stations_shown(&self) -> Vec<usize> {
        self.instance().stations_shown()
    }

    /// With a calendar: the dates of a machine's downtime, without what comes from its own hours.
    fn stated_downtime(&self, machine: usize) -> PyResult<Option<Vec<Window<String>>>> {
        let instance = self.instance();
        let Some(clock) = instance.clock().filter(|_| machine < instance.machines()) else {
            return Ok(None);
        };
        let stated = stated_downtime(instance, machine).map_err(plan_error)?;
        let others =
            self.windows(machine).filter(|(.., station)| station.is_some() || stated.is_none());
        let others =
            others.map(|(from, to, station)| (clock.seconds(from), clock.seconds(to), station));
        let dates = |(from, to, station)| {
            let [from, to] = texts([clock.calendar().start_at(from), clock.calendar().end_at(to)])?;
            Some((from, to, station))
        };
        let whole = stated.iter().flatten().map(|window| (window.start, window.end, None));
        Ok(whole.chain(others).map(dates).collect())
    }

    /// By job and station, if the machine's stations differ.
    fn station_times(&self, machine: usize) -> Option<Vec<Vec<Option<u32>>>> {
        Some(self.instance().station_times(machine)?.outer_iter().map(|row| row.to_vec()).collect())
    }

    #[getter]
    fn overtaking(&self) -> Option<bool> {
        self.instance().overtaking()
    }

    /// When work begins that starts after so many ticks.
    fn date(&self, ticks: u64) -> Option<String> {
        Some(self.instance().clock()?.start_at(ticks)?.to_string())
    }

    #[getter]
    fn notes(&self) -> Vec<(String, Vec<String>)> {
        self.instance()
            .notes()
            .iter()
            .map(|note| (note.heading.clone(), note.texts.clone()))
            .collect()
    }

    #[getter]
    fn skips<'py>(&self, py: Python<'py>) -> Option<Bound<'py, PyArray2<bool>>> {
        self.instance().skips().map(|all| all.to_owned().into_pyarray(py))
    }

    /// The part with this JSON key, if the instance has it. A blank is 0.
    fn part<'py>(&self, py: Python<'py>, key: &str) -> Option<Bound<'py, PyArrayDyn<i64>>> {
        let (instance, part) = (self.instance(), Part::named(key)?);
        let values = instance.part(part)?.map(Option::unwrap_or_default).collect();
        Some(ArrayD::from_shape_vec(instance.size().shape(part), values).ok()?.into_pyarray(py))
    }

    fn with_objectives(&self, names: &str) -> PyResult<Self> {
        let (pair, mut settings) = (names.parse().map_err(value_error)?, Settings::default());
        settings.front.objectives = Some(pair);
        let instance = self.instance().clone().with_objectives(pair).map_err(value_error)?;
        self.changed_to(&Plan::new(instance, &settings).map_err(plan_error)?)
    }

    /// The plan, with any jobs that have begun at its head, and its values.
    fn evaluate(&self, order: Orders) -> PyResult<(Orders, HashMap<&'static str, u64>)> {
        let planned = self.planned(order)?;
        let solution = planned.solution().map_err(plan_error)?;
        Ok((orders_of(solution), self.values(solution.objectives())))
    }

    /// The instance's two objectives for each row of `orders`, whose jobs count from 0.
    fn evaluate_many<'py>(
        &self,
        py: Python<'py>,
        orders: PyReadonlyArray2<'py, usize>,
        options: Options,
    ) -> PyResult<Bound<'py, PyArray2<u64>>> {
        let backend = settings("evaluate", &options, &[Group::Search])?.search.backend;
        // Once the lock is released, another thread may write to the array.
        let (instance, (rows, jobs)) = (self.instance(), orders.as_array().dim());
        let all: Vec<usize> = orders.as_array().iter().copied().collect();
        let points = py.detach(|| {
            let orders = (0..rows).map(|row| &all[row * jobs..][..jobs]);
            population::points(&Population::of(instance, orders).map_err(value_error)?, backend)
        });
        Ok(Array2::from(points?).into_pyarray(py))
    }

    /// How an order differs from the plan that was handed out.
    fn changes(&self, order: Orders) -> PyResult<Vec<String>> {
        self.planned(order)?.changes().map_err(plan_error)
    }

    fn operations(&self, order: Orders) -> PyResult<Vec<Operation>> {
        let row = |operation: &pfsp_core::Operation| {
            let date = |end, which: usize| {
                Some(self.instance().clock()?.span_of(operation.job, operation.start, end)?[which])
            };
            let dates =
                texts([date(operation.end, 0), date(operation.end, 1), date(operation.done, 1)]);
            let pfsp_core::Operation { setup_start, start, end, setup, leave, done, .. } =
                *operation;
            let times = [setup_start, start, end, setup, leave, done];
            let pfsp_core::Operation { position, job, machine, station, sequence, .. } = *operation;
            ([position, job, machine, station, sequence], times, dates)
        };
        let schedule =
            self.planned(order)?.solution().map_err(plan_error)?.schedule(self.instance());
        Ok(schedule.map_err(value_error)?.operations().iter().map(row).collect())
    }

    /// A result file with just this order.
    fn json(&self, order: Orders) -> PyResult<String> {
        Ok(String::from_utf8(self.planned(order)?.output(Output::ResultJson).map_err(plan_error)?)?)
    }

    /// An order's schedule as the content of a file with this name.
    fn render(&self, order: Orders, name: PathBuf) -> PyResult<Vec<u8>> {
        let output = Output::by_ending(
            name,
            &[Output::TimetableCsv, Output::TimetableXlsx, Output::TimetableJson, Output::Gantt],
        )
        .ok_or_else(|| value_error("a schedule's file must end in .json, .csv, .xlsx or .svg"))?;
        self.planned(order)?.output(output).map_err(plan_error)
    }
}

fn texts<const N: usize>(moments: [Option<Moment>; N]) -> Option<[String; N]> {
    let texts: Option<Vec<String>> =
        moments.iter().map(|moment| moment.map(|moment| moment.to_string())).collect();
    texts?.try_into().ok()
}
