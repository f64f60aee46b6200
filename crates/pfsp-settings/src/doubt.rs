//! What a reader is not sure of, and what would settle it.

use std::fmt;

use serde::Serialize;

use crate::{Change, Phrase, Place, Setting, phrase};

/// What a doubt is about.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum DoubtKind {
    /// Something is plainly wrong with the input or the settings.
    Fault,
    /// Which instance, sheet or matrix is meant.
    Pick,
    /// Whether the rows are jobs, machines or operations.
    Rows,
    /// Whether the first numbers are a header, or a size.
    Header,
    /// Whether a column holds ids, or which column does.
    Ids,
    /// Whether a row or column holds totals.
    Totals,
    /// Whether a row or column is a job or a machine.
    NotTimes,
    /// Whether a column or key has dates, weights, families or quantities, or which one has.
    Extra,
    /// Numbers or dates were left out, and nothing says why they should be.
    LeftOut,
    /// The file says something that does not fit the reading, such as another size.
    Contradiction,
    /// Something is hidden or filtered out.
    Hidden,
    /// Something is struck through.
    Struck,
    /// A formula's saved value may not be its true one.
    Formula,
    /// A time or an operation is missing.
    Empty,
    /// The order of the machines.
    MachineOrder,
    /// Which machine changeovers are for.
    Changeovers,
    /// What the numbers count.
    Unit,
    /// The decimal mark.
    Decimal,
    /// How to read dates or times of day.
    Dates,
    /// The text's encoding.
    Encoding,
    /// A job waits at a machine at which it has no work.
    IdleWait,
}

/// A place where the input can be read in more than one way, or cannot be read as it is.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Doubt {
    /// Where it is.
    pub place: Place,
    /// What it is about.
    pub kind: DoubtKind,
    /// What was seen and done, in whole sentences. They can hold text from the file.
    pub problem: Phrase,
    /// The ways to settle it. There are none if only a change to the file can.
    pub remedies: Vec<Remedy>,
    /// What else to know before choosing; often nothing.
    pub remark: String,
}

/// One way to settle a doubt.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Remedy {
    /// What it does or when it is right, such as `leave it out` or `if the times are for each
    /// piece`. Remedies that differ only in their value share it.
    pub label: String,
    /// The change that does it.
    pub change: Change,
    /// For one of a list of things to choose from, how the list shows it.
    pub option: Option<String>,
}

impl Doubt {
    /// A doubt with no place and no remedy yet.
    pub fn new(kind: DoubtKind, problem: impl Into<Phrase>) -> Self {
        let (place, remedies, remark) = Default::default();
        Self { place, kind, problem: problem.into(), remedies, remark }
    }

    /// Adds a remedy. Its `label` is an action, or a condition that begins with `if` or `for`.
    #[must_use]
    pub fn offer(mut self, label: &str, change: impl Into<Change>) -> Self {
        self.remedies.push(Remedy { label: label.into(), change: change.into(), option: None });
        self
    }

    /// Adds a remedy for each of these values.
    #[must_use]
    pub fn offer_each(
        self,
        label: &str,
        setting: Setting,
        values: impl IntoIterator<Item: Into<String>>,
    ) -> Self {
        values.into_iter().fold(self, |doubt, value| doubt.offer(label, setting.to(value)))
    }

    /// Adds the remark.
    #[must_use]
    pub fn remark(self, remark: impl Into<String>) -> Self {
        Self { remark: remark.into(), ..self }
    }

    /// Adds the place that holds those named so far.
    #[must_use]
    pub fn at(self, place: impl Into<Place>) -> Self {
        Self { place: self.place.within(place.into()), ..self }
    }

    /// The same for a place that the problem names itself, or that goes without saying.
    #[must_use]
    pub fn about(self, place: Place) -> Self {
        self.at(place.unspoken())
    }

    /// All of it as one message: where, what, and how to settle it.
    pub fn phrase(&self) -> Phrase {
        let place = self.place.phrase();
        let mut text = if place.is_empty() { place } else { place.and(": ") };
        text = text.and(self.problem.clone());
        let groups: Vec<&[Remedy]> = self.remedies.chunk_by(|a, b| a.label == b.label).collect();
        // Actions in a row make one sentence.
        for sentence in groups.chunk_by(|a, b| !a[0].is_condition() && !b[0].is_condition()) {
            let clause = |(group, place): (&&[Remedy], usize)| {
                let label = &group[0].label;
                let label = match place {
                    0 => format!(" {}", capitalised(label)),
                    _ if place + 1 == sentence.len() => format!(", or {label}"),
                    _ => format!(", {label}"),
                };
                phrase![
                    label,
                    if group[0].is_condition() { ", use " } else { " with " },
                    choices(group)
                ]
            };
            let is_list = sentence.last().is_some_and(|group| group[0].option.is_some());
            text = text.and(Phrase::join(sentence.iter().zip(0..).map(clause), ""));
            text = text.and(if is_list { "" } else { "." });
        }
        if self.remark.is_empty() { text } else { text.and(" ").and(&*self.remark) }
    }
}

impl Remedy {
    fn is_condition(&self) -> bool {
        ["if ", "for "].iter().any(|word| self.label.starts_with(word))
    }
}

/// Remedies with one label.
fn choices(group: &[Remedy]) -> Phrase {
    const MOST_LISTED: usize = 150;
    if group[0].option.is_none() {
        return Phrase::join(group.iter().map(|remedy| remedy.change.clone()), " or ");
    }
    let options = group.iter().filter_map(|remedy| remedy.option.as_deref());
    let more = (group.len() > MOST_LISTED).then_some("…");
    phrase![
        group[0].change.setting,
        ": ",
        Phrase::join(options.take(MOST_LISTED).chain(more), ", ")
    ]
}

fn capitalised(text: &str) -> String {
    let mut chars = text.chars();
    if let Some(first) = chars.next() {
        first.to_uppercase().chain(chars).collect()
    } else {
        String::new()
    }
}

impl fmt::Display for Doubt {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.phrase().fmt(formatter)
    }
}
