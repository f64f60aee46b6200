use pfsp_core::{Error, Instance, Order, Schedule};
use svg::Node;
use svg::node::element::{Group, Rectangle};

use crate::axis::Axis;
use crate::draw::{CHARACTER, GRID, canvas, line, shorten, text, tooltip};

const TOP: f64 = 40.0;
const ROW: f64 = 28.0;
const BAR: f64 = 22.0;
const LONGEST_MACHINE_LABEL: usize = 24;
/// With more operations, each job has one tooltip and not one for each machine.
const MOST_TOOLTIPS: usize = 20_000;

/// The schedule of one order: a row for each machine, and a colour for each job.
#[derive(Debug, Clone, Copy)]
pub struct GanttChart<'a> {
    instance: &'a Instance,
    order: &'a Order,
}

impl<'a> GanttChart<'a> {
    /// The chart of `order`.
    pub fn new(instance: &'a Instance, order: &'a Order) -> Self {
        Self { instance, order }
    }

    /// Draws the chart. It grows wider with the number of jobs, up to 2,400 pixels.
    pub fn svg(&self) -> Result<String, Error> {
        let (instance, unit) = (self.instance, self.instance.unit());
        let schedule = Schedule::new(instance, self.order)?;
        let objectives = instance.evaluate(self.order)?;
        let machines: Vec<String> =
            (0..instance.machines()).map(|machine| instance.machine_label(machine)).collect();
        let label_length = machines.iter().map(|label| label.chars().count()).max().unwrap_or(0);
        let left = 26.0 + label_length.min(LONGEST_MACHINE_LABEL) as f64 * CHARACTER;
        let width = (instance.jobs() as f64 * 30.0).clamp(900.0, 2400.0);
        let bottom = TOP + machines.len() as f64 * ROW;
        let time = Axis::new(0, schedule.makespan(), (left, width - 32.0));

        let values = format!(
            "makespan {}, flow time {}",
            unit.format(objectives.makespan),
            unit.format(objectives.flowtime)
        );
        let title = if instance.name().is_empty() {
            values
        } else {
            format!("{}: {values}", shorten(instance.name(), 40))
        };
        let mut chart = canvas(width, bottom + 32.0, &title);
        for mark in
            time.marks(unit, 40.0 + unit.format(objectives.makespan).len() as f64 * CHARACTER)
        {
            chart.append(line((time.pixel(mark), TOP), (time.pixel(mark), bottom), GRID));
            chart.append(text(&unit.format(mark), (time.pixel(mark), bottom + 16.0), "middle"));
        }
        for (row, label) in machines.iter().enumerate() {
            chart.append(text(
                &shorten(label, LONGEST_MACHINE_LABEL),
                (left - 8.0, TOP + row as f64 * ROW + 18.0),
                "end",
            ));
        }

        for operations in schedule.operations().chunks(machines.len()) {
            let job = operations[0].job;
            let label = instance.job_label(job);
            let mut bars = Group::new().set("fill", job_colour(job)).add(tooltip(&label));
            let mut labels = Group::new().set("pointer-events", "none").set("font-size", 11);
            for operation in operations.iter().filter(|operation| operation.end > operation.start) {
                let (x, y) = (
                    time.pixel(operation.start),
                    TOP + operation.machine as f64 * ROW + (ROW - BAR) / 2.0,
                );
                let length = time.pixel(operation.end) - x;
                let gap = if length > 4.0 { 0.5 } else { 0.0 };
                let mut bar = Rectangle::new()
                    .set("x", x)
                    .set("y", y)
                    .set("width", format!("{:.2}", length - gap))
                    .set("height", BAR);
                if schedule.operations().len() <= MOST_TOOLTIPS {
                    let (start, end) = (unit.format(operation.start), unit.format(operation.end));
                    bar.append(tooltip(&format!(
                        "{label} on {}: {start} to {end}",
                        machines[operation.machine]
                    )));
                }
                bars.append(bar);
                let room = (length / CHARACTER) as usize;
                if room >= label.chars().count().min(5) {
                    labels.append(text(
                        &shorten(&label, room),
                        ((x + length / 2.0).round(), y + 15.0),
                        "middle",
                    ));
                }
            }
            chart.append(bars);
            chart.append(labels);
        }
        Ok(chart.to_string())
    }
}

/// A light colour, far in hue from those of the jobs with nearby numbers.
pub(crate) fn job_colour(job: usize) -> String {
    const GOLDEN_ANGLE: f64 = 137.508;
    let hue = (205.0 + job as f64 * GOLDEN_ANGLE).to_radians();
    let channel =
        |third: f64| (188.0 + 52.0 * (hue - third * std::f64::consts::TAU / 3.0).cos()) as u8;
    format!("#{:02x}{:02x}{:02x}", channel(0.0), channel(1.0), channel(2.0))
}
