use pfsp_core::{Instance, Objective, ObjectivePair, TimeUnit};
use pfsp_pareto::Point;
use svg::node::element::{Group, Path, Polyline};
use svg::{Document, Node};

use crate::axis::Axis;
use crate::draw::{CHARACTER, GRID, INK, canvas, heading, heading_in, line, text, tooltip};
use crate::labels::shorten;

/// The width, and the bottom of the plot: as usual, and for a phone.
const SIZES: [(f64, f64); 2] = [(760.0, 400.0), (370.0, 250.0)];
const PLOT_TOP: f64 = 44.0;
const LEGEND_ROW: f64 = 18.0;

/// Okabe and Ito's colours, which stay apart for colour-blind readers.
const COLOURS: [&str; 6] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];
/// A circle, a square, a triangle, a diamond and an upturned triangle, which stay apart in grey.
const SHAPES: [&str; 5] = [
    "m-4 0a4 4 0 1 0 8 0a4 4 0 1 0 -8 0",
    "m-3.5 -3.5h7v7h-7z",
    "m0 -4.5l4.5 8h-9z",
    "m0 -5l4.5 5l-4.5 5l-4.5 -5z",
    "m0 4.5l4.5 -8h-9z",
];

/// One or several fronts, with the first objective across and the second up.
#[derive(Debug, Clone)]
pub struct FrontChart {
    title: String,
    /// Of times. An axis that counts jobs has whole numbers.
    units: [TimeUnit; 2],
    counts_jobs: [bool; 2],
    /// Of the axes, and of the values in a tooltip. One objective alone has no second label, and no axis up.
    headings: [String; 2],
    labels: Vec<&'static str>,
    fronts: Vec<(String, Vec<Point>)>,
    /// Whether only the last front has points to choose from.
    has_backdrop: bool,
}

impl FrontChart {
    /// A chart with no fronts yet.
    pub fn new(title: impl Into<String>) -> Self {
        Self {
            title: title.into(),
            units: [TimeUnit::WHOLE; 2],
            headings: Default::default(),
            counts_jobs: [false; 2],
            labels: Vec::new(),
            fronts: Vec::new(),
            has_backdrop: false,
        }
        .objectives(ObjectivePair::default())
    }

    /// The chart of an instance's front, with its objectives, and in hours and minutes if its unit is known.
    pub fn of(instance: &Instance, title: impl Into<String>, points: &[Point]) -> Self {
        let (pair, lengths) = (instance.objective_pair(), instance.lengths());
        let chart = Self::new(title).unit(lengths.unit).objectives(pair);
        Self { headings: pair.both().map(|objective| heading_in(objective, lengths)), ..chart }
            .front("", &as_lengths(instance, points))
    }

    /// Puts a front that was found behind the chart's own points, which were not.
    pub(crate) fn over(mut self, instance: &Instance, found: &[Point]) -> Self {
        if !found.is_empty() {
            self.fronts.iter_mut().for_each(|own| own.0 = "Your order".into());
            self.fronts.insert(0, ("The front".into(), as_lengths(instance, found)));
            self.has_backdrop = true;
        }
        self
    }

    /// Says how to show the values.
    #[must_use]
    pub fn unit(self, unit: TimeUnit) -> Self {
        Self { units: [unit; 2], ..self }
    }

    /// Says what the points are; by default makespan and flow time.
    #[must_use]
    pub fn objectives(self, objectives: ObjectivePair) -> Self {
        let both = objectives.both();
        let labels = objectives.each().map(Objective::label).collect();
        Self {
            headings: both.map(heading),
            counts_jobs: both.map(Objective::is_count),
            labels,
            ..self
        }
    }

    /// For stairs that are no front.
    pub(crate) fn axes(self, labels: [&'static str; 2], units: [TimeUnit; 2]) -> Self {
        Self { headings: labels.map(String::from), labels: labels.into(), units, ..self }
    }

    /// Adds a front. Several fronts get a legend.
    #[must_use]
    pub fn front(mut self, label: impl Into<String>, points: &[Point]) -> Self {
        let mut points = points.to_vec();
        points.sort_unstable();
        self.fronts.push((label.into(), points));
        self
    }

    /// Draws the chart.
    pub fn svg(&self) -> String {
        self.draw(SIZES[0])
    }

    pub(crate) fn narrow_svg(&self) -> String {
        self.draw(SIZES[1])
    }

    fn unit_of(&self, axis: usize) -> TimeUnit {
        if self.counts_jobs[axis] { TimeUnit::WHOLE } else { self.units[axis] }
    }

    /// Where a point is drawn.
    fn place(&self, point: Point) -> Point {
        if self.labels.len() == 1 { [point[0], 1] } else { point }
    }

    fn draw(&self, (width, bottom): (f64, f64)) -> String {
        let values = |axis: usize| {
            self.fronts
                .iter()
                .flat_map(|(_, points)| points)
                .map(move |&point| self.place(point)[axis])
        };
        let has_two_axes = self.labels.len() == 2;
        let up = Axis::around(values(1), (bottom, PLOT_TOP));
        let widest = |axis: usize| {
            values(axis).max().map_or(1, |value| {
                self.unit_of(axis).format(value).len() + self.unit_of(axis).places() as usize
            }) as f64
                * CHARACTER
        };
        let (left, right) = (48.0 + widest(1), width - 28.0);
        let across = Axis::around(values(0), (left, right));
        let legend_rows = if self.fronts.len() > 1 { self.fronts.len() } else { 0 };
        let mut chart = canvas(width, bottom + 54.0 + legend_rows as f64 * LEGEND_ROW, &self.title);

        for mark in across.marks(self.unit_of(0), (widest(0) + 24.0).max(60.0)) {
            let x = across.pixel(mark);
            chart.append(line((x, PLOT_TOP), (x, bottom), GRID));
            chart.append(text(&self.unit_of(0).format(mark), (x, bottom + 18.0), "middle"));
        }
        for mark in up.marks(self.unit_of(1), 36.0).filter(|_| has_two_axes) {
            let y = up.pixel(mark);
            chart.append(line((left, y), (right, y), GRID));
            chart.append(text(&self.unit_of(1).format(mark), (left - 8.0, y + 4.0), "end"));
        }
        chart.append(line((left, bottom), (right, bottom), INK));
        if has_two_axes {
            chart.append(line((left, PLOT_TOP), (left, bottom), INK));
        }
        chart.append(text(&self.headings[0], ((left + right) / 2.0, bottom + 40.0), "middle"));
        if has_two_axes {
            let heading = text(&self.headings[1], (-(PLOT_TOP + bottom) / 2.0, 24.0), "middle");
            chart.append(heading.set("transform", "rotate(-90)"));
        }

        for (index, (label, points)) in self.fronts.iter().enumerate() {
            self.draw_front(&mut chart, index, points, (&across, &up));
            if legend_rows > 0 {
                let y = bottom + 58.0 + index as f64 * LEGEND_ROW;
                chart.append(marker(index, (left + 4.0, y - 4.0)));
                chart.append(text(&shorten(label, 80), (left + 16.0, y), "start"));
            }
        }
        chart.to_string()
    }

    fn draw_front(
        &self,
        chart: &mut Document,
        index: usize,
        points: &[Point],
        (across, up): (&Axis, &Axis),
    ) {
        // The staircase is the edge of what the front dominates. A straight line would promise
        // compromises that do not exist.
        let corners =
            points.windows(2).flat_map(|pair| [pair[0], [pair[1][0], pair[0][1]], pair[1]]);
        let corners: Vec<String> =
            corners.map(|[x, y]| format!("{},{}", across.pixel(x), up.pixel(y))).collect();
        let stairs = Polyline::new()
            .set("points", corners.join(" "))
            .set("fill", "none")
            .set("opacity", 0.5);
        chart.append(stairs.set("stroke", COLOURS[index % COLOURS.len()]));
        let mut markers = Group::new().set("stroke", "white").set("stroke-width", 0.75);
        let class = if self.has_backdrop && index == 0 { "backdrop" } else { "point" };
        for &point in points {
            let value =
                |(label, axis)| format!("{label} {}", self.unit_of(axis).format(point[axis]));
            let values: Vec<String> = self.labels.iter().zip(0..).map(value).collect();
            let [x, y] = self.place(point);
            let marker = marker(index, (across.pixel(x), up.pixel(y)));
            markers.append(marker.set("class", class).add(tooltip(&values.join(", "))));
        }
        chart.append(markers);
    }
}

fn as_lengths(instance: &Instance, points: &[Point]) -> Vec<Point> {
    let factors =
        instance.objective_pair().both().map(|one| one.lengths(instance.lengths()).factor);
    points
        .iter()
        .map(|point| [0, 1].map(|axis| point[axis].saturating_mul(factors[axis])))
        .collect()
}

fn marker(index: usize, (x, y): (f64, f64)) -> Path {
    Path::new()
        .set("d", format!("M{x} {y}{}", SHAPES[index % SHAPES.len()]))
        .set("fill", COLOURS[index % COLOURS.len()])
}
