//! What the colours and marks of a Gantt chart mean.

use svg::Node;
use svg::node::element::{Group, Rectangle};
use unicode_width::UnicodeWidthStr;

use crate::draw::{CHARACTER, text};

const LINE: f64 = 20.0;
const SAMPLE: f64 = 18.0;

/// Sets entries of a colour and its meaning in lines between `left` and `right`. Each list begins a
/// line. Returns the legend and its height.
pub(crate) fn draw(
    lists: &[Vec<(Option<String>, String)>],
    (left, right): (f64, f64),
    top: f64,
) -> (Group, f64) {
    let (mut legend, mut y) = (Group::new().set("class", "legend"), top);
    for entries in lists.iter().filter(|entries| !entries.is_empty()) {
        let mut x = left;
        for (colour, words) in entries {
            let indent = if colour.is_some() { SAMPLE + 6.0 } else { 0.0 };
            let width = indent + words.width() as f64 * CHARACTER + 16.0;
            if x > left && x + width > right {
                (x, y) = (left, y + LINE);
            }
            if let Some(colour) = colour {
                let sample = Rectangle::new().set("x", x).set("y", y).set("fill", colour.as_str());
                legend.append(sample.set("width", SAMPLE).set("height", 12));
            }
            legend.append(text(words, (x + indent, y + 10.0), "start"));
            x += width;
        }
        y += LINE;
    }
    (legend, y - top)
}
