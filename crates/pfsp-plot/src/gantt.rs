use pfsp_core::{Error, Feature, Instance, Objective, Operation, Order, Schedule};
use svg::node::element::{Definitions, Group, Pattern, Rectangle};
use svg::{Document, Node};
use unicode_width::UnicodeWidthStr;

use crate::axis::Axis;
use crate::draw::{CHARACTER, GRID, canvas, line, text, tooltip, values_text};
use crate::labels::{Forms, shorten};
use crate::legend;
use crate::rows::Rows;
use crate::timeline::Timeline;

const TOP: f64 = 40.0;
const ROW: f64 = 28.0;
const BAR: f64 = 22.0;
/// A late job's bars have a stripe of this height and colour, which shows in grey too.
const STRIPE: f64 = 4.0;
const LATE: &str = "#c0182b";
const SETUP: &str = "#6b7785";
const BLOCKED: &str = "#e69f00";
const LAG: &str = "#0072b2";
/// Downtime is hatched, so that the work that it pauses shows through.
const DOWN: &str = "url(#down)";
const BREAK: &str = "#52606d";
const LONGEST_LEGEND_LABEL: usize = 40;
/// On the clock axis, the pixels between two times, two dates, and two breaks that are worth drawing.
const CLOCK_SPACING: f64 = 46.0;
const DAY_SPACING: f64 = 90.0;
const BREAK_SPACING: f64 = 6.0;
/// More colours than this cannot be told apart, so the legend does not list them.
const MOST_IN_LEGEND: usize = 120;
/// With more operations, each job has one tooltip and not one for each machine.
const MOST_TOOLTIPS: usize = 20_000;

/// The schedule of one order: a row for each station, and a colour for each job. Set-ups are thin
/// grey bars and blocking is a thin orange one. A lag is a blue line, downtime is hatched, and late
/// jobs have a red stripe. With a calendar, the axis shows dates and times of day.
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
        let rows = Rows::of(instance);
        let labels: Vec<String> = (0..rows.len()).map(|row| rows.label(row)).collect();
        let forms =
            Forms::of(&(0..instance.jobs()).map(|job| instance.job_label(job)).collect::<Vec<_>>());
        let label_length = labels.iter().map(|label| label.width()).fold(2, usize::max);
        let left = 26.0 + label_length as f64 * CHARACTER;
        let width = (instance.jobs() as f64 * 60.0).clamp(900.0, 2400.0);
        let bottom = TOP + rows.len() as f64 * ROW;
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
        for (row, label) in labels.iter().enumerate() {
            chart.append(text(label, (left - 8.0, TOP + row as f64 * ROW + 18.0), "end"));
        }
        for route in schedule.by_job() {
            self.draw_job(&mut chart, route, &rows, &forms[route[0].job], &time);
        }
        if instance.has(Feature::Downtime) {
            self.draw_downtime(&mut chart, &rows, &time, schedule.makespan());
        }
        Ok(chart.to_string())
    }

    /// As in `9:00 to 9:45`, or with dates.
    fn span_text(&self, start: u64, end: u64) -> String {
        let dates = self.instance.clock().and_then(|clock| clock.span(start, end));
        let lengths = || [start, end].map(|ticks| self.instance.unit().format(ticks));
        dates.map_or_else(lengths, |both| both.map(|it| it.to_string())).join(" to ")
    }

    fn draw_downtime(&self, chart: &mut Document, rows: &Rows, time: &Axis, makespan: u64) {
        let stroke = Rectangle::new().set("width", 2).set("height", 6).set("fill", BREAK);
        let hatching = Pattern::new().set("id", "down").set("width", 6).set("height", 6);
        let hatching =
            hatching.set("patternUnits", "userSpaceOnUse").set("patternTransform", "rotate(45)");
        chart.append(Definitions::new().add(hatching.add(stroke)));
        for (machine, &row) in rows.first.iter().enumerate() {
            let band = (TOP + row as f64 * ROW, self.instance.stations(machine) as f64 * ROW);
            for window in self.instance.downtime(machine).iter().filter(|it| it.start < makespan) {
                let (name, span) = (
                    self.instance.machine_label(machine),
                    self.span_text(window.start, window.end),
                );
                let shown = bar(time, (window.start, window.end.min(makespan)), band);
                chart.append(
                    shown
                        .set("class", "down")
                        .set("fill", DOWN)
                        .add(tooltip(&format!("{name} is down: {span}"))),
                );
            }
        }
    }

    fn draw_job(
        &self,
        chart: &mut Document,
        operations: &[Operation],
        rows: &Rows,
        forms: &Forms,
        time: &Axis,
    ) {
        let (instance, unit, job) = (self.instance, self.instance.unit(), operations[0].job);
        let label = instance.job_label(job);
        let lateness = instance.tardiness(job, operations[operations.len() - 1].done);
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
        for it in operations {
            let (row, start, end) = (rows.first[it.machine] + it.station, it.start, it.end);
            let y = TOP + row as f64 * ROW + (ROW - BAR) / 2.0;
            let bar = |(start, end), band, what: &str, remark: &str| {
                let mut bar = bar(time, (start, end), band);
                if instance.times().len() <= MOST_TOOLTIPS {
                    let (station, span) = (rows.name(row), self.span_text(start, end));
                    bar.append(tooltip(&format!("{what}{label} on {station}: {span}{remark}")));
                }
                bar
            };
            let thin = (y + BAR / 4.0, BAR / 2.0);
            let beside_work = [
                ((it.setup_start, start), thin, "Set-up for ", "setup", SETUP),
                ((end, it.leave), thin, "Blocked by ", "blocked", BLOCKED),
                ((end, it.done), (y + BAR + 1.0, 2.0), "Lag of ", "lag", LAG),
            ];
            for (span, band, what, class, fill) in beside_work {
                if span.0 < span.1 {
                    bars.append(bar(span, band, what, "").set("class", class).set("fill", fill));
                }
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
        let last = schedule.by_job().filter_map(<[_]>::last);
        let late = last.filter(|it| instance.tardiness(it.job, it.done) > 0).count();
        let mark = |feature, fill: &str, words: &str| {
            instance.has(feature).then(|| (Some(fill.into()), words.into()))
        };
        let has_breaks = timeline.is_some_and(|it| it.marks.iter().any(|mark| mark.follows_break));
        let entries = [
            mark(Feature::SetupTimes, SETUP, "set-up"),
            mark(Feature::Buffers, BLOCKED, "blocked"),
            mark(Feature::Lags, LAG, "lag"),
            mark(Feature::Downtime, DOWN, "down"),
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

/// A long one ends a little early, so that a gap parts it from the next.
fn bar(time: &Axis, (start, end): (u64, u64), (y, height): (f64, f64)) -> Rectangle {
    let length = time.pixel(end) - time.pixel(start);
    let width = format!("{:.2}", if length > 4.0 { length - 0.5 } else { length });
    Rectangle::new()
        .set("x", time.pixel(start))
        .set("y", y)
        .set("width", width)
        .set("height", height)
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
