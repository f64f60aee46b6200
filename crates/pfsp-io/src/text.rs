//! Keeps users' text from being taken for anything else.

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

/// `text` as one CSV field that a spreadsheet will not run as a formula, nor a terminal obey.
pub fn csv_text(text: &str) -> String {
    let mut field = terminal_text(text).into_owned();
    if field.trim_start().starts_with(['=', '+', '-', '@']) {
        field.insert(0, '\'');
    }
    // Spreadsheets in many countries split at semicolons.
    if field.contains([',', ';', '"']) {
        format!("\"{}\"", field.replace('"', "\"\""))
    } else {
        field
    }
}

/// A value from a file, quoted and cut to a length that suits a message.
pub(crate) fn quoted(text: &str) -> String {
    const LONGEST: usize = 40;
    match text.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("\"{}…\"", &text[..end]),
        None => format!("\"{text}\""),
    }
}
