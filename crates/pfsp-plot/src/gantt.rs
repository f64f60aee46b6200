use pfsp_core::{Error, Instance, Operation, Order, Schedule};
use svg::node::element::{Group, Rectangle};
use svg::{Document, Node};

use crate::axis::Axis;
use crate::draw::{CHARACTER, GRID, canvas, line, shorten, text, tooltip, values_text};

const TOP: f64 = 40.0;
const ROW: f64 = 28.0;
const BAR: f64 = 22.0;
/// A late job's bars have a stripe of this height and colour, which shows in grey too.
const STRIPE: f64 = 4.0;
const LATE: &str = "#c0182b";
const SETUP: &str = "#6b7785";
const LONGEST_MACHINE_LABEL: usize = 24;
/// With more operations, each job has one tooltip and not one for each machine.
const MOST_TOOLTIPS: usize = 20_000;

/// The schedule of one order: a row for each machine, and a colour for each job. Set-ups are thin
/// grey bars, and late jobs have a red stripe.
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
        let machines: Vec<String> =
            (0..instance.machines()).map(|machine| instance.machine_label(machine)).collect();
        let label_length = machines.iter().map(|label| label.chars().count()).max().unwrap_or(0);
        let left = 26.0 + label_length.min(LONGEST_MACHINE_LABEL) as f64 * CHARACTER;
        let width = (instance.jobs() as f64 * 30.0).clamp(900.0, 2400.0);
        let bottom = TOP + machines.len() as f64 * ROW;
        let time = Axis::new(0, schedule.makespan(), (left, width - 32.0));

        let pair = instance.objective_pair();
        let values = values_text(pair, pair.point(instance.evaluate(self.order)?), unit);
        let title = if instance.name().is_empty() {
            values
        } else {
            format!("{}: {values}", shorten(instance.name(), 40))
        };
        let legend = legend(instance, &schedule);
        let mut chart = canvas(width, bottom + if legend.is_empty() { 32.0 } else { 56.0 }, &title);
        for mark in
            time.marks(unit, 40.0 + unit.format(schedule.makespan()).len() as f64 * CHARACTER)
        {
            chart.append(line((time.pixel(mark), TOP), (time.pixel(mark), bottom), GRID));
            chart.append(text(&unit.format(mark), (time.pixel(mark), bottom + 16.0), "middle"));
        }
        for (row, label) in machines.iter().enumerate() {
            let place = (left - 8.0, TOP + row as f64 * ROW + 18.0);
            chart.append(text(&shorten(label, LONGEST_MACHINE_LABEL), place, "end"));
        }
        for (index, (sample, words)) in legend.into_iter().enumerate() {
            let x = left + index as f64 * 100.0;
            chart.append(
                sample.set("x", x).set("y", bottom + 32.0).set("width", 18).set("height", 12),
            );
            chart.append(text(&words, (x + 24.0, bottom + 42.0), "start"));
        }
        for operations in schedule.operations().chunks(machines.len()) {
            self.draw_job(&mut chart, operations, &machines, &time);
        }
        Ok(chart.to_string())
    }

    fn draw_job(
        &self,
        chart: &mut Document,
        operations: &[Operation],
        machines: &[String],
        time: &Axis,
    ) {
        let (instance, unit, job) = (self.instance, self.instance.unit(), operations[0].job);
        let label = instance.job_label(job);
        let lateness = instance.tardiness(job, operations[operations.len() - 1].end);
        let due = instance.due_date(job).map_or(String::new(), |due| match lateness {
            0 => format!(" (due {})", unit.format_signed(due)),
            _ => format!(" (due {}, {} late)", unit.format_signed(due), unit.format(lateness)),
        });
        let mut bars =
            Group::new().set("fill", job_colour(job)).add(tooltip(&format!("{label}{due}")));
        let mut labels = Group::new().set("pointer-events", "none").set("font-size", 11);
        for &Operation { machine, start, end, setup, .. } in operations {
            let y = TOP + machine as f64 * ROW + (ROW - BAR) / 2.0;
            let bar =
                |(start, end): (u64, u64), (y, height): (f64, f64), what: &str, remark: &str| {
                    let length = time.pixel(end) - time.pixel(start);
                    let width = format!("{:.2}", if length > 4.0 { length - 0.5 } else { length });
                    let mut bar = Rectangle::new()
                        .set("x", time.pixel(start))
                        .set("y", y)
                        .set("width", width)
                        .set("height", height);
                    if instance.times().len() <= MOST_TOOLTIPS {
                        let (start, end) = (unit.format(start), unit.format(end));
                        bar.append(tooltip(&format!(
                            "{what}{label} on {}: {start} to {end}{remark}",
                            machines[machine]
                        )));
                    }
                    bar
                };
            if setup > 0 {
                let bar =
                    bar((start - setup, start), (y + BAR / 4.0, BAR / 2.0), "Set-up for ", "");
                bars.append(bar.set("class", "setup").set("fill", SETUP));
            }
            if end == start {
                continue;
            }
            bars.append(bar((start, end), (y, BAR), "", &due));
            if lateness > 0 {
                let stripe = bar((start, end), (y + BAR - STRIPE, STRIPE), "", &due);
                bars.append(stripe.set("class", "late").set("fill", LATE));
            }
            let (x, length) = (time.pixel(start), time.pixel(end) - time.pixel(start));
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
}

/// A sample of each mark that the shop can have, with its meaning.
fn legend(instance: &Instance, schedule: &Schedule) -> Vec<(Rectangle, String)> {
    let last = schedule
        .operations()
        .iter()
        .filter(|operation| operation.machine + 1 == instance.machines());
    let late =
        last.filter(|operation| instance.tardiness(operation.job, operation.end) > 0).count();
    let entries = [
        (!instance.setups().is_empty()).then(|| (SETUP, "set-up".into())),
        instance.due_dates().map(|_| (LATE, format!("late: {late} of {} jobs", instance.jobs()))),
    ];
    entries
        .into_iter()
        .flatten()
        .map(|(colour, words)| (Rectangle::new().set("fill", colour), words))
        .collect()
}

/// A light colour, far in hue from those of the jobs with nearby numbers.
pub(crate) fn job_colour(job: usize) -> String {
    const GOLDEN_ANGLE: f64 = 137.508;
    let hue = (205.0 + job as f64 * GOLDEN_ANGLE).to_radians();
    let channel =
        |third: f64| (188.0 + 52.0 * (hue - third * std::f64::consts::TAU / 3.0).cos()) as u8;
    format!("#{:02x}{:02x}{:02x}", channel(0.0), channel(1.0), channel(2.0))
}
