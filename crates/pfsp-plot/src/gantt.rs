use pfsp_core::{Error, Feature, Instance, Objective, Operation, Order, Schedule};
use svg::node::Blob;
use svg::node::element::{Definitions, Group, Pattern, Rectangle};
use svg::{Document, Node};
use unicode_width::UnicodeWidthStr;

use crate::axis::Axis;
use crate::colours::{colour, families, family_colours};
use crate::draw::{CHARACTER, GRID, INK, canvas, line, text, tooltip};
use crate::labels::{Forms, shorten};
use crate::legend;
use crate::rows::Rows;
use crate::timeline::{Closure, Timeline};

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
const CLOSED: &str = "#dde2e8";
const NOW: &str = "#009e73";
const LONGEST_LEGEND_LABEL: usize = 40;
/// On the clock axis, the pixels between two times, two dates, and two breaks that are worth drawing.
const CLOCK_SPACING: f64 = 46.0;
const DAY_SPACING: f64 = 90.0;
const BREAK_SPACING: f64 = 6.0;
/// More colours than this cannot be told apart, so the legend does not list them.
const MOST_IN_LEGEND: usize = 120;
/// With more operations, each job has one tooltip and not one for each machine.
const MOST_TOOLTIPS: usize = 20_000;
/// Where the jobs' bars go. No text can look like it, since text is escaped.
const JOBS: &str = "<jobs/>";

/// A schedule: a row for each station, and a colour for each family or job. Set-ups are thin
/// grey bars and blocking is a thin orange one. A lag is a blue line, downtime is hatched, and late
/// jobs have a red stripe. With a calendar, the axis shows dates and times of day.
#[derive(Debug, Clone, Copy)]
pub struct GanttChart<'a> {
    instance: &'a Instance,
    subject: Subject<'a>,
    is_by_family: bool,
}

#[derive(Debug, Clone, Copy)]
enum Subject<'a> {
    Order(&'a Order),
    Schedule(&'a Schedule),
}

impl<'a> GanttChart<'a> {
    /// The chart of a schedule of `instance`.
    pub fn of(instance: &'a Instance, schedule: &'a Schedule) -> Self {
        Self { instance, subject: Subject::Schedule(schedule), is_by_family: false }.by_family(true)
    }

    /// That of one order's schedule.
    pub fn new(instance: &'a Instance, order: &'a Order) -> Self {
        Self { instance, subject: Subject::Order(order), is_by_family: false }.by_family(true)
    }

    /// Says whether the jobs of a family share a colour. By default they do, where there are families.
    #[must_use]
    pub fn by_family(self, yes: bool) -> Self {
        Self { is_by_family: yes && !families(self.instance).is_empty(), ..self }
    }

    /// Draws the chart. It grows wider with the number of jobs, up to 2,400 pixels.
    pub fn svg(&self) -> Result<String, Error> {
        match self.subject {
            Subject::Order(order) => Ok(self.draw(&Schedule::new(self.instance, order)?)),
            Subject::Schedule(schedule) => {
                let jobs: Vec<usize> = schedule.by_job().map(|route| route[0].job).collect();
                self.instance.check_permutation(&jobs)?;
                let shown = self.instance.stations_shown();
                for own in schedule.operations() {
                    if shown.get(own.machine).is_none_or(|&stations| own.station >= stations) {
                        self.instance.check_station(own.machine, own.station)?;
                    }
                }
                Ok(self.draw(schedule))
            }
        }
    }

    fn draw(&self, schedule: &Schedule) -> String {
        let (instance, lengths) = (self.instance, self.instance.lengths());
        let rows = Rows::of(instance);
        let labels: Vec<String> = (0..rows.len()).map(|row| rows.label(row)).collect();
        let forms =
            Forms::of(&(0..instance.jobs()).map(|job| instance.job_label(job)).collect::<Vec<_>>());
        let label_length = labels.iter().map(|label| label.width()).fold(2, usize::max);
        let left = 26.0 + label_length as f64 * CHARACTER;
        let width = (instance.jobs() as f64 * 60.0).clamp(900.0, 2400.0);
        let bottom = TOP + rows.len() as f64 * ROW;
        let timeline = Timeline::new(instance, schedule.makespan());
        let narrowed = timeline.as_ref().map(|own| own.narrowed.clone()).unwrap_or_default();
        let time = Axis::new(0, schedule.makespan(), (left, width - 40.0)).with(narrowed);

        let pair = instance.objective_pair();
        let values = schedule.objectives(instance);
        let value = |one: Objective| {
            format!("{} {}", one.label(), one.lengths(lengths).with_unit(values.get(one)))
        };
        let values = pair.each().map(value).collect::<Vec<_>>().join(", ");
        let title = if instance.name().is_empty() {
            values
        } else {
            format!("{}: {values}", shorten(instance.name(), 40))
        };
        let lists =
            [self.marks_legend(schedule, timeline.as_ref()), self.jobs_legend(schedule, &forms)];
        let below = bottom + if timeline.is_some() { 46.0 } else { 32.0 };
        let (legend, height) = legend::draw(&lists, (left, width - 16.0), below);
        let mut chart = canvas(width, below + height + 4.0, &title).add(legend);
        match &timeline {
            Some(timeline) => draw_clock(&mut chart, timeline, &time, schedule.makespan(), bottom),
            None => {
                let longest = schedule.makespan().saturating_mul(lengths.factor);
                let (shown, spacing) = (
                    Axis::new(0, longest, (left, width - 40.0)),
                    40.0 + lengths.unit.format(longest).len() as f64 * CHARACTER,
                );
                for mark in shown.marks(lengths.unit, spacing) {
                    let x = shown.pixel(mark);
                    chart.append(line((x, TOP), (x, bottom), GRID));
                    chart.append(text(&lengths.unit.format(mark), (x, bottom + 16.0), "middle"));
                }
            }
        }
        for (row, label) in labels.iter().enumerate() {
            chart.append(text(label, (left - 8.0, TOP + row as f64 * ROW + 18.0), "end"));
        }
        chart.append(Blob::new(JOBS));
        if instance.has(Feature::Downtime) {
            self.draw_downtime(&mut chart, &rows, &time, schedule.makespan());
        }
        if let Some(now) = instance.past().map(|past| past.now().min(schedule.makespan())) {
            let past = bar(&time, (0, now), (TOP, bottom - TOP)).set("class", "past");
            chart.append(
                past.set("fill", "white").set("fill-opacity", 0.55).set("pointer-events", "none"),
            );
            chart.append(
                line((time.pixel(now), TOP - 4.0), (time.pixel(now), bottom), NOW)
                    .set("stroke-width", 2),
            );
        }
        // An element takes twenty times the room of its text, so only one job's are kept at a time.
        let frame = chart.to_string();
        let (head, tail) = frame.split_once(JOBS).unwrap_or((&frame, ""));
        let mut svg = head.trim_end().to_owned();
        let colours = self.colours();
        for route in schedule.by_job() {
            let job = route[0].job;
            let groups = self.draw_job(route, &rows, (&forms[job], &colours[job]), &time);
            svg.extend(groups.map(|group| format!("\n{group}")));
        }
        svg + tail
    }

    /// As in `9:00 to 9:45`, or with dates.
    fn span_text(&self, job: Option<usize>, start: u64, end: u64) -> String {
        let dates = self.instance.clock().and_then(|clock| {
            job.map_or_else(|| clock.span(start, end), |job| clock.span_of(job, start, end))
        });
        let lengths = || [start, end].map(|ticks| self.instance.lengths().format(ticks));
        dates.map_or_else(lengths, |both| both.map(|moment| moment.to_string())).join(" to ")
    }

    fn draw_downtime(&self, chart: &mut Document, rows: &Rows, time: &Axis, makespan: u64) {
        let stroke = Rectangle::new().set("width", 2).set("height", 6).set("fill", BREAK);
        let hatching = Pattern::new().set("id", "down").set("width", 6).set("height", 6);
        let hatching =
            hatching.set("patternUnits", "userSpaceOnUse").set("patternTransform", "rotate(45)");
        chart.append(Definitions::new().add(hatching.add(stroke)));
        let (instance, mut bands) = (self.instance, Vec::new());
        for ((machine, &row), name) in rows.first.iter().enumerate().zip(instance.machine_titles())
        {
            let stations = instance.stations(machine);
            bands.push((row, stations, name, instance.downtime(machine)));
            bands.extend((0..stations).map(|station| {
                (
                    row + station,
                    1,
                    rows.name(row + station),
                    instance.station_downtime(machine, station),
                )
            }));
        }
        for (row, height, name, windows) in bands {
            let band = (TOP + row as f64 * ROW, height as f64 * ROW);
            for window in windows.iter().filter(|window| window.start < makespan) {
                let span = self.span_text(None, window.start, window.end);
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

    /// By job.
    fn colours(&self) -> Vec<String> {
        let (by_family, setups) = (family_colours(self.instance), self.instance.setups());
        let own = |job| {
            if self.is_by_family { by_family[setups.family(job)].clone() } else { colour(job) }
        };
        (0..self.instance.jobs()).map(own).collect()
    }

    /// Its bars and their labels.
    fn draw_job(
        &self,
        operations: &[Operation],
        rows: &Rows,
        (forms, fill): (&Forms, &str),
        time: &Axis,
    ) -> [Group; 2] {
        let (instance, lengths, job) = (self.instance, self.instance.lengths(), operations[0].job);
        let label = instance.job_label(job);
        let lateness = instance.tardiness(job, operations[operations.len() - 1].done);
        let stated =
            instance.clock().and_then(|clock| clock.due_at(job)).map(|due| due.to_string());
        let due = stated.or(instance
            .due_date(job)
            .map(|due| lengths.unit.format_signed(due.saturating_mul(lengths.factor as i64))));
        let due = due.map_or(String::new(), |due| match lateness {
            0 => format!(" (due {due})"),
            _ => format!(" (due {due}, {} late)", lengths.format(lateness)),
        });
        let mut bars = Group::new().set("fill", fill).add(tooltip(&format!("{label}{due}")));
        let mut labels = Group::new().set("pointer-events", "none").set("font-size", 11);
        for operation in operations {
            let (row, start, end) =
                (rows.first[operation.machine] + operation.station, operation.start, operation.end);
            let y = TOP + row as f64 * ROW + (ROW - BAR) / 2.0;
            let bar = |(start, end), band, what: &str, remark: &str| {
                let mut bar = bar(time, (start, end), band);
                if instance.times().len() <= MOST_TOOLTIPS {
                    let (station, span) = (rows.name(row), self.span_text(Some(job), start, end));
                    bar.append(tooltip(&format!("{what}{label} on {station}: {span}{remark}")));
                }
                bar
            };
            let thin = (y + BAR / 4.0, BAR / 2.0);
            let beside_work = [
                ((operation.setup_start, start), thin, "Set-up for ", "setup", SETUP),
                ((end, operation.leave), thin, "Blocked by ", "blocked", BLOCKED),
                ((end, operation.done), (y + BAR + 1.0, 2.0), "Lag of ", "lag", LAG),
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
        [bars, labels]
    }

    /// A sample of each mark that the shop can have, with its meaning.
    fn marks_legend(
        &self,
        schedule: &Schedule,
        timeline: Option<&Timeline>,
    ) -> Vec<(Option<String>, String)> {
        let instance = self.instance;
        let mark = |feature, fill: &str, words: &str| {
            instance.shows(feature).then(|| (Some(fill.into()), words.into()))
        };
        let style = |closure| match closure {
            Closure::Break => "a dashed line is a break",
            Closure::Night => "a solid line is a night",
            Closure::DaysOff => "a thick line is days off",
        };
        let closures: Vec<&str> =
            timeline.into_iter().flat_map(Timeline::closures).map(style).collect();
        let entries = [
            mark(Feature::SetupTimes, SETUP, "set-up"),
            mark(Feature::Buffers, BLOCKED, "blocked"),
            mark(Feature::Lags, LAG, "lag"),
            mark(Feature::Downtime, DOWN, "down"),
            schedule.summary(instance).late_jobs.map(|late| {
                (Some(LATE.into()), format!("late: {late} of {} jobs", instance.jobs()))
            }),
            mark(Feature::Past, NOW, "planned again from here"),
            timeline.filter(|own| !own.narrowed.0.is_empty()).map(|_| {
                (Some(CLOSED.into()), "closed, and drawn narrow: figures count the clock".into())
            }),
            (!closures.is_empty())
                .then(|| (None, format!("Closed times take no room: {}.", closures.join(", ")))),
        ];
        entries.into_iter().flatten().collect()
    }

    fn jobs_legend(&self, schedule: &Schedule, forms: &[Forms]) -> Vec<(Option<String>, String)> {
        if self.is_by_family {
            let colours = family_colours(self.instance);
            let entry = |(family, name): (usize, String)| {
                (Some(colours[family].clone()), shorten(&name, LONGEST_LEGEND_LABEL))
            };
            return families(self.instance).into_iter().take(MOST_IN_LEGEND).map(entry).collect();
        }
        if self.instance.jobs() > MOST_IN_LEGEND {
            return vec![(None, "Each job has a colour. Point at a bar to see its name.".into())];
        }
        let entry = |job: usize| {
            let whole = || shorten(&self.instance.job_label(job), LONGEST_LEGEND_LABEL);
            (
                Some(colour(job)),
                forms[job]
                    .within(LONGEST_LEGEND_LABEL * CHARACTER as usize)
                    .map_or_else(whole, String::from),
            )
        };
        schedule.by_job().map(|route| entry(route[0].job)).collect()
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

fn draw_clock(chart: &mut Document, timeline: &Timeline, time: &Axis, makespan: u64, bottom: f64) {
    for &[start, end, ..] in &timeline.narrowed.0 {
        let band = bar(
            time,
            (start.round() as u64, makespan.min(end.round() as u64)),
            (TOP, bottom - TOP),
        );
        chart.append(band.set("class", "closed").set("fill", CLOSED));
    }
    let (mut last_day, mut free_from) = (String::new(), 0.0);
    for mark in &timeline.marks {
        let (x, room) = (time.pixel_after(mark.ticks), time.pixel_after(mark.room) - time.pixel(0));
        let is_labelled = room >= CLOCK_SPACING && (x >= free_from || mark.day() == last_day);
        let rule = |colour| line((x, TOP), (x, bottom + 4.0), colour);
        if let Some(closure) = mark.follows.filter(|_| room >= BREAK_SPACING) {
            let rule = rule(if closure == Closure::Break { BREAK } else { INK })
                .set("class", closure.names()[0]);
            chart.append(match closure {
                Closure::Break => rule.set("stroke-dasharray", "3 3"),
                Closure::Night => rule,
                Closure::DaysOff => rule.set("stroke-width", 4),
            });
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
