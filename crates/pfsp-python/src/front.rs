use std::collections::HashMap;

use pfsp_core::Solution;
use pfsp_plan::settings::Group;
use pfsp_plan::{FrontFile, Output, Planned};
use pyo3::prelude::*;

use crate::error::{plan_error, value_error};
use crate::orders::{Orders, orders_of};
use crate::shop::{Shop, plan_after};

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
    let instance = shop.map(Shop::instance).or(file.instance()).ok_or_else(|| {
        value_error(format_args!(
            "{name}: it does not hold its instance's times. Give them with instance=."
        ))
    })?;
    let pair = file.objectives().unwrap_or(instance.objective_pair());
    let instance = instance.clone().with_objectives(pair).map_err(value_error)?;
    Shop::of(instance)?.0.open(&file).map(Front).map_err(plan_error)
}

#[pymethods]
impl Front {
    /// From a result file's text, which is how it is pickled.
    #[new]
    fn new(text: &str) -> PyResult<Self> {
        load("pickle", text.as_bytes(), None)
    }

    fn __getnewargs__(&self) -> PyResult<(String,)> {
        Ok((text(&self.0, Output::ResultJson)?,))
    }

    #[getter]
    fn shop(&self) -> Shop {
        Shop(self.0.plan.clone())
    }

    /// Each point's order and objectives.
    fn solutions(&self) -> Vec<(Orders, HashMap<&'static str, u64>)> {
        let shop = self.shop();
        let entry = |solution: &Solution| (orders_of(solution), shop.values(solution.objectives()));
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

    /// The point that its workbook or its file has chosen, or else the knee.
    fn chosen(&self) -> usize {
        // If no point keeps to a limit, the first comes closest.
        self.0.chosen().unwrap_or(0)
    }

    fn json(&self, point: usize) -> PyResult<String> {
        text(&self.choosing(&self.shop(), point)?, Output::ResultJson)
    }

    fn csv(&self) -> PyResult<String> {
        text(&self.0, Output::ResultCsv)
    }

    fn svg(&self) -> PyResult<String> {
        text(&self.0, Output::FrontChart)
    }

    /// `shop` is its own, which a pickled front does not keep whole.
    fn report(
        &self,
        shop: &Shop,
        point: usize,
        summary: Vec<String>,
        warnings: Vec<String>,
    ) -> PyResult<String> {
        let mut planned = self.choosing(shop, point)?;
        planned.plan = planned.plan.described(summary, warnings);
        text(&planned, Output::Report)
    }
}

impl Front {
    fn choosing(&self, shop: &Shop, point: usize) -> PyResult<Planned> {
        let (mut planned, settings) = (self.0.clone(), shop.0.settings().without(Group::Choice));
        planned.plan = plan_after(shop.0.instance().clone(), &settings, shop.0.earlier().cloned())?;
        Ok(planned.choosing(point))
    }
}
