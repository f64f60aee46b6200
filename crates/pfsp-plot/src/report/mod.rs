//! The page holds the times and the orders, and its script draws the chosen one. A finished Gantt
//! chart for each point would take a megabyte apiece at 500 jobs.

use pfsp_core::{Error, Instance, Solution, TimeUnit};
use pfsp_pareto::{Point, knee};
use serde_json::json;

use crate::FrontChart;
use crate::draw::printable;
use crate::gantt::job_colour;

/// One HTML page that needs nothing else: choose a point of the front, by mouse or keyboard, and
/// see its Gantt chart and order.
#[derive(Debug, Clone)]
pub struct Report<'a> {
    instance: &'a Instance,
    front: &'a [Solution],
    caption: String,
}

impl<'a> Report<'a> {
    /// The report of a front.
    pub fn new(instance: &'a Instance, front: &'a [Solution]) -> Self {
        Self { instance, front, caption: String::new() }
    }

    /// Adds a line under the heading, such as how the front was found.
    #[must_use]
    pub fn caption(self, caption: impl Into<String>) -> Self {
        Self { caption: caption.into(), ..self }
    }

    /// Writes the page. The orders are evaluated on the instance, so they must have its jobs.
    pub fn html(&self) -> Result<String, Error> {
        let (instance, unit) = (self.instance, self.instance.unit());
        let evaluate = |solution: &Solution| Solution::new(instance, solution.order().clone());
        let mut front: Vec<Solution> = self.front.iter().map(evaluate).collect::<Result<_, _>>()?;
        front.sort_by_key(|solution| solution.objectives().point());
        let points: Vec<Point> =
            front.iter().map(|solution| solution.objectives().point()).collect();
        let jobs = || 0..instance.jobs();
        let data = json!({
            "jobs": jobs().map(|job| instance.job_label(job)).collect::<Vec<_>>(),
            "colours": jobs().map(job_colour).collect::<Vec<_>>(),
            "machines": (0..instance.machines()).map(|machine| instance.machine_label(machine)).collect::<Vec<_>>(),
            "times": jobs().map(|job| instance.job_times(job)).collect::<Vec<_>>(),
            "places": unit.places(),
            "clockFields": match unit { TimeUnit::MINUTES => 1, TimeUnit::SECONDS => 2, _ => 0 },
            "knee": knee(&points).unwrap_or(0),
            "front": front.iter().map(|solution| json!({
                "makespan": unit.format(solution.makespan()),
                "flowtime": unit.format(solution.flowtime()),
                "order": &solution.order()[..],
            })).collect::<Vec<_>>(),
        });
        let name = if instance.name().is_empty() { "Flow shop" } else { instance.name() };
        Ok(format!(
            include_str!("page.html"),
            title = escape(name),
            summary = escape(&format!(
                "{} jobs, {} machines. {}",
                instance.jobs(),
                instance.machines(),
                self.caption
            )),
            chart = FrontChart::new("Pareto front").unit(unit).front("", &points).svg(),
            // Without a "<", no name can end the script element or open a comment in it.
            data = data.to_string().replace('<', "\\u003c"),
            style = include_str!("page.css"),
            script = include_str!("page.js"),
        ))
    }
}

fn escape(text: &str) -> String {
    printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
