//! The page holds the times and the orders, and its script draws the chosen one. A finished Gantt
//! chart for each point would take a megabyte apiece at 500 jobs.

use std::collections::HashMap;

use pfsp_core::{Error, Instance, Objective, Solution, TimeUnit};
use pfsp_pareto::{Point, knee};
use serde_json::{Map, json};

use crate::FrontChart;
use crate::draw::{heading, printable};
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
        front.sort_by_key(Solution::point);
        let points: Vec<Point> = front.iter().map(Solution::point).collect();
        let (jobs, machines) = (|| 0..instance.jobs(), || 0..instance.machines());
        let mut setups = SetupRows::default();
        let entry = |solution: &Solution| {
            let values = instance.objectives().map(|objective| {
                (objective.key().into(), unit.format(solution.objectives().get(objective)).into())
            });
            json!({
                "values": values.collect::<Map<_, _>>(),
                "order": &solution.order()[..],
                "setups": setups.indices(instance, solution.order()),
            })
        };
        let entries: Vec<_> = front.iter().map(entry).collect();
        let data = json!({
            "jobs": jobs().map(|job| instance.job_label(job)).collect::<Vec<_>>(),
            "colours": jobs().map(job_colour).collect::<Vec<_>>(),
            "machines": machines().map(|machine| instance.machine_label(machine)).collect::<Vec<_>>(),
            "times": jobs().map(|job| instance.job_times(job)).collect::<Vec<_>>(),
            "setupRows": setups.rows,
            "releases": instance.release_dates().unwrap_or_default(),
            "ready": instance.machine_ready().unwrap_or_default(),
            "dueDates": instance.due_dates().unwrap_or_default(),
            "places": unit.places(),
            "clockFields": match unit { TimeUnit::MINUTES => 1, TimeUnit::SECONDS => 2, _ => 0 },
            "horizon": front.iter().map(Solution::makespan).fold(1, u64::max),
            "knee": knee(&points).unwrap_or(0),
            "front": entries,
        });
        let pair = instance.objective_pair();
        let value = |objective: Objective| {
            format!(
                "<div><dt>{}</dt><dd id=\"{}\"></dd></div>\n",
                heading(objective),
                objective.key()
            )
        };
        let name = if instance.name().is_empty() { "Flow shop" } else { instance.name() };
        Ok(format!(
            include_str!("page.html"),
            title = escape(name),
            first = pair.first().label(),
            second = pair.second().label(),
            values = instance.objectives().map(value).collect::<String>(),
            summary = escape(&format!(
                "{} jobs, {} machines. {}",
                instance.jobs(),
                instance.machines(),
                self.caption
            )),
            chart = FrontChart::new("Pareto front")
                .unit(unit)
                .objectives(pair)
                .front("", &points)
                .svg(),
            // Without a "<", no name can end the script element or open a comment in it.
            data = data.to_string().replace('<', "\\u003c"),
            style = include_str!("page.css"),
            script = include_str!("page.js"),
        ))
    }
}

/// The set-ups that the front's orders have, each on all machines. The whole table can be millions.
#[derive(Default)]
struct SetupRows {
    rows: Vec<Vec<u64>>,
    indices: HashMap<Vec<u64>, usize>,
}

impl SetupRows {
    /// The row for each position of `order`; none at all if there are no set-ups.
    fn indices(&mut self, instance: &Instance, order: &[usize]) -> Vec<usize> {
        let index = |position: usize| {
            let time = |machine| {
                instance.setups().time(machine, order[..position].last().copied(), order[position])
            };
            *self.indices.entry((0..instance.machines()).map(time).collect()).or_insert_with_key(
                |row| {
                    self.rows.push(row.clone());
                    self.rows.len() - 1
                },
            )
        };
        (0..order.len()).filter(|_| !instance.setups().is_empty()).map(index).collect()
    }
}

fn escape(text: &str) -> String {
    printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
