//! JSON as text: finding it, parsing it, and naming a place in it.

use pfsp_settings::{Cause, Error, Place};
use serde::Deserialize;
use serde_json::value::RawValue;

use super::record::Record;

/// The JSON in `text`, without comment lines before it or a Markdown fence around it.
pub fn find(text: &str) -> Option<&str> {
    let is_preamble = |line: &&str| {
        line.trim().is_empty() || ["//", "#", "```"].iter().any(|mark| line.starts_with(mark))
    };
    let preamble: usize = text.split_inclusive('\n').take_while(is_preamble).map(str::len).sum();
    Some(text[preamble..].trim_end().trim_end_matches("```")).filter(|json| is_json(json))
}

/// A title such as `[draft]` is not the start of JSON.
fn is_json(text: &str) -> bool {
    let mut marks = text.chars().filter(|c| !c.is_whitespace());
    matches!(
        (marks.next(), marks.next()),
        (Some('{'), Some('"' | '}') | None) | (Some('['), Some('[' | '{' | ']') | None)
    )
}

/// Any JSON, with errors that have a cause and a place.
pub fn parse<'a, T: Deserialize<'a>>(text: &'a str) -> Result<T, Error> {
    serde_json::from_str(text).map_err(|error| {
        let what =
            if error.is_eof() { "the JSON is cut short" } else { "the JSON is not as expected" };
        // The text may be a part of a document. Only broken syntax is found in the whole.
        let (cause, place) = if error.is_data() {
            (
                Cause::Shape,
                key_at(text, &error).map_or_else(Place::default, |key| Place::of_key(&key)),
            )
        } else {
            (
                Cause::Syntax,
                Place::in_table(Some(error.line()), Some(error.column()), String::new()),
            )
        };
        let refusal = Error::invalid(format_args!("{what}: {error}"));
        refusal.because(cause).with_source(error).at(place.unspoken())
    })
}

/// The key of an object's value within which the `error` lies.
fn key_at(text: &str, error: &serde_json::Error) -> Option<String> {
    let lines = text.split_inclusive('\n').take(error.line().saturating_sub(1));
    let offset = lines.map(str::len).sum::<usize>() + error.column();
    let Record(fields) = serde_json::from_str(text).ok()?;
    let holds_it = |value: &RawValue| {
        let start = value.get().as_ptr().addr() - text.as_ptr().addr();
        (start..=start + value.get().len()).contains(&offset)
    };
    fields.into_iter().find(|(_, value)| holds_it(value)).map(|(key, _)| key)
}

pub(super) fn in_times(row: usize, column: Option<usize>) -> Place {
    let value = column.map_or(String::new(), |column| format!(", value {}", column + 1));
    let words = format!("row {} of \"times\"{value}", row + 1);
    let place = Place::in_table(Some(row + 1), column.map(|column| column + 1), words);
    place.within(Place::of_key("times").unspoken())
}

pub(super) fn is_null(value: &RawValue) -> bool {
    value.get() == "null"
}
