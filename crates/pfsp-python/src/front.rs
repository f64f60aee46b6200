use std::collections::HashMap;

use pfsp_core::Solution;
use pfsp_plan::settings::WhichPoint;
use pfsp_plan::{FrontFile, Output, Planned, Settings};
use pyo3::prelude::*;

use crate::error::{plan_error, value_error};
use crate::shop::Shop;

/// A front with its instance, and how it was found.
#[pyclass(frozen, module = "pfsp._native")]
pub(crate) struct Front(pub(crate) Planned);

fn text(planned: &Planned, output: Output) -> PyResult<String> {
    Ok(String::from_utf8(planned.output(output).map_err(plan_error)?)?)
}

/// The orders are evaluated again, on `shop` or else on the file's own instance.
#[pyfunction]
pub(crate) fn load(name: &str, content: &[u8], shop: Option<&Shop>) -> PyResult<Front> {
    let file = FrontFile::parse(name, content).map_err(plan_error)?;
    let instance = shop.map(|shop| &*shop.0).or(file.instance()).ok_or_else(|| {
        value_error(format_args!(
            "{name}: it does not hold its instance's times. Give them with instance=."
        ))
    })?;
    let pair = file.objectives().unwrap_or(instance.objective_pair());
    let instance = instance.clone().with_objectives(pair).map_err(value_error)?;
    Shop::from(instance).plan(&Settings::default())?.open(&file).map(Front).map_err(plan_error)
}

#[pymethods]
impl Front {
    /// From a result file's text, which is how it is pickled.
    #[new]
    fn new(text: &str) -> PyResult<Self> {
        load("pickle", text.as_bytes(), None)
    }

    fn __getnewargs__(&self) -> PyResult<(String,)> {
        Ok((self.json()?,))
    }

    #[getter]
    fn shop(&self) -> Shop {
        Shop(self.0.plan.instance().clone())
    }

    /// Each point's order and objectives.
    fn solutions(&self) -> Vec<(Vec<usize>, HashMap<&'static str, u64>)> {
        let entry = |it: &Solution| (it.order().to_vec(), self.shop().values(it.objectives()));
        self.0.front.items().iter().map(entry).collect()
    }

    /// Each objective's lower bound.
    fn lower_bounds(&self) -> [u64; 2] {
        self.0.ends().map(|end| end.lower_bound)
    }

    fn assurance(&self) -> String {
        self.0.assurance()
    }

    fn knee(&self) -> usize {
        pfsp_solver::pareto::knee(self.0.front.points()).unwrap_or(0)
    }

    /// The `run` of a result file.
    fn run_json(&self) -> PyResult<String> {
        serde_json::to_string(&self.0.run).map_err(value_error)
    }

    fn json(&self) -> PyResult<String> {
        text(&self.0, Output::ResultJson)
    }

    fn csv(&self) -> PyResult<String> {
        text(&self.0, Output::ResultCsv)
    }

    fn svg(&self) -> PyResult<String> {
        text(&self.0, Output::FrontChart)
    }

    fn report(
        &self,
        point: usize,
        summary: Vec<String>,
        warnings: Vec<String>,
    ) -> PyResult<String> {
        let (mut planned, mut settings) = (self.0.clone(), Settings::default());
        settings.choice.point = Some(WhichPoint::Number(point.saturating_add(1)));
        planned.plan = self.shop().plan(&settings)?.described(summary, warnings);
        text(&planned, Output::Report)
    }
}
