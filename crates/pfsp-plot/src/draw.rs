//! What both charts are drawn with.

use pfsp_core::{Lengths, Objective};
use svg::Document;
use svg::node::element::{Line, Rectangle, Text, Title};

use crate::labels::{printable, shorten};

pub(crate) const INK: &str = "#1f2933";
pub(crate) const GRID: &str = "#e1e5ea";
/// The width of an average character of the 12-pixel font.
pub(crate) const CHARACTER: f64 = 7.0;

pub(crate) fn canvas(width: f64, height: f64, title: &str) -> Document {
    Document::new()
        .set("viewBox", (0.0, 0.0, width, height))
        .set("width", width)
        .set("height", height)
        .set("font-family", "system-ui, sans-serif")
        .set("font-size", 12)
        .set("fill", INK)
        .add(Rectangle::new().set("width", width).set("height", height).set("fill", "white"))
        .add(
            text(&shorten(title, (width / 9.0) as usize), (16.0, 24.0), "start")
                .set("font-size", 15)
                .set("font-weight", 600),
        )
}

pub(crate) fn text(content: &str, (x, y): (f64, f64), anchor: &str) -> Text {
    Text::new(printable(content)).set("x", x).set("y", y).set("text-anchor", anchor)
}

pub(crate) fn tooltip(content: &str) -> Title {
    Title::new(printable(content))
}

pub(crate) fn line((x1, y1): (f64, f64), (x2, y2): (f64, f64), colour: &str) -> Line {
    Line::new().set("x1", x1).set("y1", y1).set("x2", x2).set("y2", y2).set("stroke", colour)
}

/// An objective's name on an axis, or above its value.
pub(crate) fn heading(objective: Objective) -> String {
    match objective {
        Objective::Makespan => "Makespan".into(),
        Objective::LateJobs => "Late jobs".into(),
        Objective::WeightedLateJobs => "Weighted late jobs".into(),
        Objective::MaxTardiness => "Maximum tardiness".into(),
        _ => format!("Total {}", objective.label()),
    }
}

/// The same with its unit, if that is known.
pub(crate) fn heading_in(objective: Objective, lengths: Lengths) -> String {
    match objective.lengths(lengths).symbol {
        "" => heading(objective),
        symbol => format!("{} ({symbol})", heading(objective)),
    }
}
