//! What a reader tells about its work, beside the instance.

use pfsp_settings::{Doubt, Error, Phrase, Place};

/// A list in a message names this many, and counts the rest.
const MOST_LISTED: usize = 12;

#[derive(Debug, Clone, Default)]
pub struct Account {
    /// How the layout was understood.
    pub layout: Vec<Phrase>,
    /// Conversions and rounding.
    pub conversions: Vec<String>,
    /// Where set-ups, dates and the like came from.
    pub sources: Vec<Phrase>,
    /// What was taken from an earlier plan, and what has changed since.
    pub replanning: Vec<String>,
    /// For each reason, which may be empty: the first few things, and how many there are.
    left_out: Vec<(String, Vec<String>, usize)>,
    pub warnings: Vec<Doubt>,
    /// Doubts that stop the reading, once the roles of a table's other lines have been found.
    pub questions: Vec<Error>,
    /// Whether the file is a table, and so has the columns that the settings name.
    pub is_table: bool,
    /// How many instances the file has to pick from, if it is a collection.
    pub instances: usize,
}

impl Account {
    pub fn leave_out(&mut self, what: impl Into<String>, why: &str) {
        let known = self.left_out.iter().position(|(reason, ..)| reason == why);
        let index = known.unwrap_or_else(|| {
            self.left_out.push((why.into(), Vec::new(), 0));
            self.left_out.len() - 1
        });
        let (_, things, count) = &mut self.left_out[index];
        things.extend((*count < MOST_LISTED).then(|| what.into()));
        *count += 1;
    }

    /// Says how a part of the layout was understood.
    pub fn note(&mut self, note: impl Into<Phrase>) {
        self.layout.push(note.into());
    }

    /// Says where set-ups, dates or the like came from.
    pub fn source(&mut self, source: impl Into<Phrase>) {
        self.sources.push(source.into());
    }

    pub fn warn(&mut self, doubt: Doubt) {
        self.warnings.push(doubt);
    }

    /// Says where the warnings from the `first` on lie.
    pub fn place_warnings(&mut self, first: usize, place: &Place) {
        let placed: Vec<Doubt> =
            self.warnings.drain(first..).map(|doubt| doubt.about(place.clone())).collect();
        self.warnings.extend(placed);
    }

    /// What was left out, and why.
    pub fn left_out(&self) -> impl Iterator<Item = (String, &str)> {
        self.left_out.iter().map(|(why, things, count)| (counted(things, *count), why.as_str()))
    }
}

/// As in `Cut, Weld and 30 more`.
pub fn listed(items: impl IntoIterator<Item: Into<String>>) -> String {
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
