//! What a reader tells about its work, beside the instance.

use super::units::Unit;

/// A list in a message names this many, and counts the rest.
const MOST_LISTED: usize = 12;

#[derive(Debug, Clone, Default)]
pub(crate) struct Account {
    /// How the layout was understood.
    pub(super) layout: Vec<String>,
    /// What a time of 1 stands for, if the file says.
    pub(super) unit: Option<Unit>,
    /// Conversions and rounding.
    pub(super) conversions: Vec<String>,
    /// Where set-ups, dates and the like came from.
    pub(super) sources: Vec<String>,
    /// For each reason, which may be empty: the first few things, and how many there are.
    left_out: Vec<(String, Vec<String>, usize)>,
    pub(super) warnings: Vec<String>,
    /// How many instances the file has to pick from, if it is a collection.
    pub(super) instances: usize,
}

impl Account {
    pub(super) fn leave_out(&mut self, what: impl Into<String>, why: &str) {
        let known = self.left_out.iter().position(|(reason, ..)| reason == why);
        let index = known.unwrap_or_else(|| {
            self.left_out.push((why.into(), Vec::new(), 0));
            self.left_out.len() - 1
        });
        let (_, things, count) = &mut self.left_out[index];
        things.extend((*count < MOST_LISTED).then(|| what.into()));
        *count += 1;
    }

    /// Speaks a doubt. The message names the option that settles it.
    pub(super) fn warn(&mut self, message: impl Into<String>) {
        self.warnings.push(message.into());
    }

    /// What was left out, and why.
    pub(super) fn left_out(&self) -> impl Iterator<Item = (String, &str)> {
        self.left_out.iter().map(|(why, things, count)| (counted(things, *count), why.as_str()))
    }
}

/// As in `Cut, Weld and 30 more`.
pub(crate) fn listed(items: impl IntoIterator<Item: Into<String>>) -> String {
    let mut items = items.into_iter();
    let first: Vec<String> = items.by_ref().take(MOST_LISTED).map(Into::into).collect();
    counted(&first, first.len() + items.count())
}

fn counted(first: &[String], count: usize) -> String {
    match count - first.len() {
        0 => first.join(", "),
        more => format!("{} and {more} more", first.join(", ")),
    }
}
