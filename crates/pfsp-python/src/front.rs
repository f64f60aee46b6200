use std::collections::HashMap;

use pfsp_core::Solution;
use pfsp_io::{FrontFile, RunInfo, result_csv, result_json};
use pfsp_pareto::knee;
use pfsp_plot::{FrontChart, Report};
use pyo3::prelude::*;

use crate::error::{file_error, value_error};
use crate::shop::Shop;

/// A front with its instance, and how it was found.
#[pyclass(frozen, module = "pfsp._native")]
pub(crate) struct Front {
    #[pyo3(get)]
    pub(crate) shop: Shop,
    pub(crate) front: pfsp_solver::Front,
    pub(crate) run: RunInfo,
}

/// The orders are evaluated again, on `shop` or else on the file's own instance.
#[pyfunction]
pub(crate) fn load(name: &str, content: &[u8], shop: Option<&Shop>) -> PyResult<Front> {
    let file = FrontFile::parse(name, content).map_err(file_error)?;
    let instance = shop.map(|shop| &*shop.0).or(file.instance()).ok_or_else(|| {
        value_error(format_args!(
            "{name}: it does not hold its instance's times. Give them with instance=."
        ))
    })?;
    let pair = file.objectives().unwrap_or(instance.objective_pair());
    let instance = instance.clone().with_objectives(pair).map_err(value_error)?;
    let solutions = file.solutions(&instance).map_err(file_error)?.into_iter();
    let front = solutions.map(|solution| (solution.point(), solution)).collect();
    Ok(Front { shop: instance.into(), front, run: file.run().cloned().unwrap_or_default() })
}

#[pymethods]
impl Front {
    /// From a result file's text, which is how it is pickled.
    #[new]
    fn new(text: &str) -> PyResult<Self> {
        load("pickle", text.as_bytes(), None)
    }

    fn __getnewargs__(&self) -> (String,) {
        (self.json(),)
    }

    /// Each point's order and objectives.
    fn solutions(&self) -> Vec<(Vec<usize>, HashMap<&'static str, u64>)> {
        let entry = |it: &Solution| (it.order().to_vec(), self.shop.values(it.objectives()));
        self.front.items().iter().map(entry).collect()
    }

    fn knee(&self) -> usize {
        knee(self.front.points()).unwrap_or(0)
    }

    /// The `run` of a result file.
    fn run_json(&self) -> PyResult<String> {
        serde_json::to_string(&self.run).map_err(value_error)
    }

    fn json(&self) -> String {
        result_json(&self.shop.0, self.front.items(), &self.run)
    }

    fn csv(&self) -> String {
        result_csv(&self.shop.0, self.front.items())
    }

    fn svg(&self) -> String {
        let instance = &self.shop.0;
        let chart = FrontChart::new(instance.name()).unit(instance.unit());
        chart.objectives(instance.objective_pair()).front("", self.front.points()).svg()
    }

    fn report(
        &self,
        point: usize,
        caption: &str,
        summary: Vec<String>,
        warnings: Vec<String>,
    ) -> PyResult<String> {
        let opening =
            self.front.items().get(point).ok_or_else(|| value_error("there is no such point"))?;
        let report = Report::new(&self.shop.0, self.front.items()).caption(caption);
        report.reading(&summary, &warnings).open_on(opening.order()).html().map_err(value_error)
    }
}
