//! Users' text within messages.

use std::borrow::Cow;

/// `text` with the characters that would steer a terminal, or turn the line around, spelled out.
pub fn terminal_text(text: &str) -> Cow<'_, str> {
    let steers =
        |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    if !text.contains(steers) {
        return Cow::Borrowed(text);
    }
    text.chars()
        .map(|c| if steers(c) { c.escape_default().to_string() } else { c.to_string() })
        .collect()
}

/// A value from a file, cut to a length that suits a message.
pub fn shortened(text: &str) -> String {
    const LONGEST: usize = 40;
    match text.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.into(),
    }
}

/// In quotation marks, and [shortened].
pub fn quoted(text: &str) -> String {
    format!("\"{}\"", shortened(text))
}

fn plain(text: &str) -> String {
    shortened(text).to_lowercase().replace(['_', '-', ' '], "")
}

/// The name that `text` is, but for a slip or two.
pub fn misspelt<'a>(text: &str, names: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let text = plain(text);
    let slips = |name: &str| strsim::osa_distance(&text, &plain(name));
    let allowed = (text.chars().count() / 4).min(2);
    names.into_iter().filter(|name| slips(name) <= allowed).min_by_key(|&name| (slips(name), name))
}

/// The name that `text` is most like, however little.
pub fn nearest<'a>(
    text: &str,
    names: impl IntoIterator<Item = &'a str> + Clone,
) -> Option<&'a str> {
    let likeness = |name: &str| strsim::jaro_winkler(&plain(text), &plain(name));
    let best = || names.clone().into_iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
    misspelt(text, names.clone()).or_else(best)
}
