//! The styles of an ods file, as far as they say what a cell means.

use std::collections::{HashMap, HashSet};

use super::cells::Look;
use super::values::shown_as;
use super::xml::{Node, attribute};

/// Styles may name each other as parents in a circle.
const MOST_PARENTS: usize = 8;

#[derive(Default)]
struct Style {
    parent: Option<String>,
    format: Option<String>,
    is_struck: Option<bool>,
}

#[derive(Default)]
pub(super) struct Styles {
    styles: HashMap<String, Style>,
    /// The texts that each number format shows.
    formats: HashMap<String, String>,
    hidden: HashSet<String>,
    /// The style or the format whose parts are being read.
    current: Option<String>,
}

impl Styles {
    pub(super) fn take(&mut self, node: &Node<'_>) {
        match (node, &self.current) {
            (Node::Open("style", tag), _) => {
                let [parent, format] =
                    ["parent-style-name", "data-style-name"].map(|name| attribute(tag, name));
                self.current = attribute(tag, "name");
                self.styles.extend(
                    self.current
                        .clone()
                        .map(|name| (name, Style { parent, format, is_struck: None })),
                );
            }
            (Node::Open("number-style", tag), _) => {
                self.current = attribute(tag, "name");
                self.formats.extend(self.current.clone().map(|name| (name, String::new())));
            }
            (Node::Close("style" | "number-style"), _) => self.current = None,
            (Node::Text(text), Some(name)) => {
                if let Some(shown) = self.formats.get_mut(name) {
                    *shown += text;
                }
            }
            (Node::Open("text-properties", tag), Some(name)) => {
                let is_struck =
                    attribute(tag, "text-line-through-style").map(|line| line != "none");
                if let Some(style) = self.styles.get_mut(name) {
                    style.is_struck = is_struck;
                }
            }
            (Node::Open("table-properties", tag), Some(name))
                if attribute(tag, "display").as_deref() == Some("false") =>
            {
                self.hidden.insert(name.clone());
            }
            _ => {}
        }
    }

    pub(super) fn hides_sheet(&self, style: &str) -> bool {
        self.hidden.contains(style)
    }

    pub(super) fn look(&self, style: &str) -> Look {
        let parent = |own: &&Style| self.styles.get(own.parent.as_ref()?);
        let mut line = std::iter::successors(self.styles.get(style), parent).take(MOST_PARENTS);
        let format = line.clone().find_map(|own| own.format.as_ref());
        let kind = format.and_then(|name| shown_as(self.formats.get(name)?));
        Look { kind, is_struck: line.find_map(|own| own.is_struck) == Some(true) }
    }
}
