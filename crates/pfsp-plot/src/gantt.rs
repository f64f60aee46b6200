use pfsp_core::{Error, Instance, Objective, Operation, Order, Schedule};
use svg::node::element::{Group, Rectangle};
use svg::{Document, Node};
use unicode_width::UnicodeWidthStr;

use crate::axis::Axis;
use crate::draw::{CHARACTER, GRID, canvas, line, text, tooltip, values_text};
use crate::labels::{Forms, shorten};
use crate::legend;
use crate::timeline::Timeline;

const TOP: f64 = 40.0;
const ROW: f64 = 28.0;
const BAR: f64 = 22.0;
/// A late job's bars have a stripe of this height and colour, which shows in grey too.
const STRIPE: f64 = 4.0;
const LATE: &str = "#c0182b";
const SETUP: &str = "#6b7785";
const BREAK: &str = "#52606d";
const LONGEST_MACHINE_LABEL: usize = 24;
const LONGEST_LEGEND_LABEL: usize = 40;
/// On the clock axis, the pixels between two times, two dates, and two breaks that are worth drawing.
const CLOCK_SPACING: f64 = 46.0;
const DAY_SPACING: f64 = 90.0;
const BREAK_SPACING: f64 = 6.0;
/// More colours than this cannot be told apart, so the legend does not list them.
const MOST_IN_LEGEND: usize = 120;
/// With more operations, each job has one tooltip and not one for each machine.
const MOST_TOOLTIPS: usize = 20_000;

/// The schedule of one order: a row for each machine, and a colour for each job. Set-ups are thin
/// grey bars, and late jobs have a red stripe. With a calendar, the axis shows dates and times of day.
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
        let forms =
            Forms::of(&(0..instance.jobs()).map(|job| instance.job_label(job)).collect::<Vec<_>>());
        let label_length = machines.iter().map(|label| label.width()).max().unwrap_or(0);
        let left = 26.0 + label_length.clamp(2, LONGEST_MACHINE_LABEL) as f64 * CHARACTER;
        let width = (instance.jobs() as f64 * 60.0).clamp(900.0, 2400.0);
        let bottom = TOP + machines.len() as f64 * ROW;
        let time = Axis::new(0, schedule.makespan(), (left, width - 40.0));

        let pair = instance.objective_pair();
        let values = values_text(
            pair.both().map(Objective::label),
            pair.point(instance.evaluate(self.order)?),
            [unit; 2],
        );
        let title = if instance.name().is_empty() {
            values
        } else {
            format!("{}: {values}", shorten(instance.name(), 40))
        };
        let timeline = Timeline::new(instance, schedule.makespan());
        let lists = [self.marks_legend(&schedule, timeline.as_ref()), self.jobs_legend(&forms)];
        let below = bottom + if timeline.is_some() { 46.0 } else { 32.0 };
        let (legend, height) = legend::draw(&lists, (left, width - 16.0), below);
        let mut chart = canvas(width, below + height + 4.0, &title).add(legend);
        match &timeline {
            Some(timeline) => draw_clock(&mut chart, timeline, &time, bottom),
            None => {
                for mark in time
                    .marks(unit, 40.0 + unit.format(schedule.makespan()).len() as f64 * CHARACTER)
                {
                    chart.append(line((time.pixel(mark), TOP), (time.pixel(mark), bottom), GRID));
                    chart.append(text(
                        &unit.format(mark),
                        (time.pixel(mark), bottom + 16.0),
                        "middle",
                    ));
                }
            }
        }
        for (row, label) in machines.iter().enumerate() {
            let place = (left - 8.0, TOP + row as f64 * ROW + 18.0);
            chart.append(text(&shorten(label, LONGEST_MACHINE_LABEL), place, "end"));
        }
        for operations in schedule.operations().chunks(machines.len()) {
            self.draw_job(&mut chart, operations, &machines, &forms[operations[0].job], &time);
        }
        Ok(chart.to_string())
    }

    fn draw_job(
        &self,
        chart: &mut Document,
        operations: &[Operation],
        machines: &[String],
        forms: &Forms,
        time: &Axis,
    ) {
        let (instance, unit, job) = (self.instance, self.instance.unit(), operations[0].job);
        let label = instance.job_label(job);
        let lateness = instance.tardiness(job, operations[operations.len() - 1].end);
        let stated =
            instance.clock().and_then(|clock| clock.due_at(job)).map(|due| due.to_string());
        let due = stated.or(instance.due_date(job).map(|due| unit.format_signed(due)));
        let due = due.map_or(String::new(), |due| match lateness {
            0 => format!(" (due {due})"),
            _ => format!(" (due {due}, {} late)", unit.format(lateness)),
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
                        let moments = instance.clock().and_then(|clock| clock.span(start, end));
                        let [start, end] = moments
                            .map_or([start, end].map(|ticks| unit.format(ticks)), |both| {
                                both.map(|it| it.to_string())
                            });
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
            if let Some(form) = forms.within(length as usize) {
                labels.append(text(form, ((x + length / 2.0).round(), y + 15.0), "middle"));
            }
        }
        chart.append(bars);
        chart.append(labels);
    }

    /// A sample of each mark that the shop can have, with its meaning.
    fn marks_legend(
        &self,
        schedule: &Schedule,
        timeline: Option<&Timeline>,
    ) -> Vec<(Option<String>, String)> {
        let instance = self.instance;
        let last = schedule.operations().iter().filter(|it| it.machine + 1 == instance.machines());
        let late =
            last.filter(|operation| instance.tardiness(operation.job, operation.end) > 0).count();
        let has_breaks = timeline.is_some_and(|it| it.marks.iter().any(|mark| mark.follows_break));
        let entries = [
            (!instance.setups().is_empty()).then(|| (Some(SETUP.into()), "set-up".into())),
            instance
                .due_dates()
                .map(|_| (Some(LATE.into()), format!("late: {late} of {} jobs", instance.jobs()))),
            has_breaks.then(|| {
                (None, "A dashed line is a break or a night, which takes no room.".into())
            }),
        ];
        entries.into_iter().flatten().collect()
    }

    fn jobs_legend(&self, forms: &[Forms]) -> Vec<(Option<String>, String)> {
        if self.order.len() > MOST_IN_LEGEND {
            return vec![(None, "Each job has a colour. Point at a bar to see its name.".into())];
        }
        let entry = |&job: &usize| {
            let whole = || shorten(&self.instance.job_label(job), LONGEST_LEGEND_LABEL);
            (
                Some(job_colour(job)),
                forms[job]
                    .within(LONGEST_LEGEND_LABEL * CHARACTER as usize)
                    .map_or_else(whole, String::from),
            )
        };
        self.order.iter().map(entry).collect()
    }
}

fn draw_clock(chart: &mut Document, timeline: &Timeline, time: &Axis, bottom: f64) {
    let (mut last_day, mut free_from) = (String::new(), 0.0);
    for mark in &timeline.marks {
        let (x, room) = (time.pixel_after(mark.ticks), time.pixel_after(mark.room) - time.pixel(0));
        let is_labelled = room >= CLOCK_SPACING && (x >= free_from || mark.day() == last_day);
        let rule = |colour| line((x, TOP), (x, bottom + 4.0), colour);
        if mark.follows_break && room >= BREAK_SPACING {
            chart.append(rule(BREAK).set("stroke-dasharray", "3 3"));
        } else if is_labelled {
            chart.append(rule(GRID));
        }
        if is_labelled {
            chart.append(text(&mark.time(), (x, bottom + 16.0), "middle"));
        }
        if is_labelled && mark.day() != last_day {
            (last_day, free_from) = (mark.day(), x + DAY_SPACING);
            chart.append(text(&last_day, (x, bottom + 31.0), "middle").set("font-weight", 600));
        }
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
