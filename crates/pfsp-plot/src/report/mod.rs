//! The page holds the times and the timetables in short, and its script draws the chosen one. A finished Gantt
//! chart for each point would take a megabyte apiece at 500 jobs.

mod data;
mod layers;
mod terms;

use pfsp_core::{Error, Instance, Objective, Order, Section, Solution};
use pfsp_pareto::Point;

use crate::FrontChart;
use crate::draw::heading_in;
use crate::labels::printable;

/// Each uses only those before it.
const MODULES: [&str; 8] = [
    include_str!("script/data.js"),
    include_str!("script/time.js"),
    include_str!("script/gantt.js"),
    include_str!("script/paper.js"),
    include_str!("script/view.js"),
    include_str!("script/tables.js"),
    include_str!("script/download.js"),
    include_str!("script/page.js"),
];

/// One HTML page that needs nothing else: choose a point of the front, by mouse or keyboard, and see
/// its order, Gantt chart, late jobs, machines and timetable.
#[derive(Debug, Clone)]
pub struct Report<'a> {
    instance: &'a Instance,
    front: &'a [Solution],
    caption: String,
    opening: Option<(&'a Order, &'a [Section])>,
    reading: &'a [String],
    warnings: &'a [String],
    changes: &'a [String],
    changes_by_point: &'a [Vec<String>],
    beside: &'a [Point],
    is_by_family: bool,
}

impl<'a> Report<'a> {
    /// The report of a front.
    pub fn new(instance: &'a Instance, front: &'a [Solution]) -> Self {
        Self {
            instance,
            front,
            caption: String::new(),
            opening: None,
            reading: &[],
            warnings: &[],
            changes: &[],
            changes_by_point: &[],
            beside: &[],
            is_by_family: true,
        }
    }

    /// Adds a line under the heading, such as how the front was found.
    #[must_use]
    pub fn caption(self, caption: impl Into<String>) -> Self {
        Self { caption: caption.into(), ..self }
    }

    /// Opens the page on the point that has this order, and not on the knee.
    #[must_use]
    pub fn open_on(self, order: &'a Order) -> Self {
        Self { opening: Some((order, &[])), ..self }
    }

    /// The same for any point. Where jobs overtake, several can have one order.
    #[must_use]
    pub fn open_on_point(self, point: &'a Solution) -> Self {
        Self { opening: Some((point.order(), point.sections())), ..self }
    }

    /// Adds the lines that say how the instance's file was understood, and any doubts about that.
    #[must_use]
    pub fn reading(self, summary: &'a [String], warnings: &'a [String]) -> Self {
        Self { reading: summary, warnings, ..self }
    }

    /// Adds the lines that say how the opening point differs from an earlier plan.
    #[must_use]
    pub fn changes(self, changes: &'a [String]) -> Self {
        Self { changes, ..self }
    }

    /// The same for every point, in the order of the first objective.
    #[doc(hidden)]
    #[must_use]
    pub fn changes_by_point(self, changes: &'a [Vec<String>]) -> Self {
        Self { changes_by_point: changes, ..self }
    }

    /// Draws a front of the same instance beside the report's own points, such as an order made by hand.
    #[must_use]
    pub fn beside(self, front: &'a [Point]) -> Self {
        Self { beside: front, ..self }
    }

    /// Says whether the jobs of a family share a colour at first. By default they do, where there are families.
    #[must_use]
    pub fn by_family(self, yes: bool) -> Self {
        Self { is_by_family: yes, ..self }
    }

    /// Writes the page. The plans are evaluated on the instance, so they must have its jobs.
    pub fn html(&self) -> Result<String, Error> {
        let (instance, pair) = (self.instance, self.instance.objective_pair());
        let evaluate = |solution: &Solution| solution.on(instance);
        let mut front: Vec<Solution> = self.front.iter().map(evaluate).collect::<Result<_, _>>()?;
        front.sort_by_key(Solution::point);
        let points: Vec<Point> = front.iter().map(Solution::point).collect();
        let title = if pair.is_alone() { "Best plan" } else { "Pareto front" };
        let chart = FrontChart::of(instance, title, &points).over(instance, self.beside);
        let value = |objective: Objective| {
            let (name, key) = (heading_in(objective, instance.lengths()), objective.key());
            format!(
                "<div><dt>{name}</dt><dd id=\"{key}\"></dd><dd class=\"gain\" id=\"{key}-gain\"></dd></div>\n"
            )
        };
        let term =
            |(term, line): (String, &str)| format!("<div><dt>{term}</dt><dd>{line}</dd></div>\n");
        let items = |lines: &[String]| {
            lines.iter().map(|line| format!("<li>{}</li>\n", escape(line))).collect::<String>()
        };
        let name = if instance.name().is_empty() { "Flow shop" } else { instance.name() };
        let script = MODULES
            .iter()
            .flat_map(|module| module.lines())
            .filter(|line| !line.starts_with("import "));
        Ok(format!(
            include_str!("page.html"),
            title = escape(name),
            aim = pair.each().map(Objective::label).collect::<Vec<_>>().join(" against "),
            choice = if pair.is_alone() { " hidden" } else { "" },
            first = pair.first().label(),
            second = pair.second().label(),
            values = instance.objectives().map(value).collect::<String>(),
            summary = escape(&format!(
                "{} jobs, {} machines. {}",
                instance.jobs(),
                instance.machines(),
                self.caption
            )),
            warnings = items(self.warnings),
            changes = items(self.changes),
            reading = items(self.reading),
            terms = terms::terms(instance).into_iter().map(term).collect::<String>(),
            chart = chart.svg(),
            narrow_chart = chart.narrow_svg(),
            // Without a "<", no name can end the script element or open a comment in it.
            data = data::data(self, &front)?.to_string().replace('<', "\\u003c"),
            style = include_str!("page.css"),
            script = script.collect::<Vec<_>>().join("\n"),
        ))
    }
}

fn escape(text: &str) -> String {
    printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
