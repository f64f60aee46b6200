//! Data as modelling languages and scripts have it: `n = 5;` and `times = [[25, 40], …];` in
//! MiniZinc, OPL, Python or MATLAB, or a key above plain rows. It becomes JSON with the same keys.

use pfsp_settings::Error;
use pfsp_text::internal::grid::{MOST_CELLS, too_large};

/// A key is expected within this many lines, and a file has no more keys than this.
const MOST_KEYS: usize = 300;

/// `None` unless all the numbers of the text stand under keys, and one key has a list of rows.
pub(super) fn to_json(text: &str) -> Result<Option<String>, Error> {
    let lines = || text.lines().map(without_comment);
    if !lines().take(MOST_KEYS).any(|line| split_key(line).is_some()) {
        return Ok(None);
    }
    let mut statements: Vec<(&str, String)> = Vec::new();
    for line in lines() {
        let mut rest = line;
        while !rest.trim().is_empty() {
            let open = statements.last_mut().filter(|(_, value)| is_open(value));
            if let Some((key, value)) = split_key(rest) {
                // Several keys may share a line.
                let next = value.split_once(';').filter(|(_, next)| split_key(next).is_some());
                let (value, next) = next.unwrap_or((value, ""));
                statements.push((key, value.trim().to_owned()));
                rest = next;
            } else if let Some((_, value)) = open {
                value.extend(["\n", std::mem::take(&mut rest).trim()]);
            } else if rest.split([' ', ',', '\t', ';']).any(|word| word.parse::<f64>().is_ok()) {
                return Ok(None);
            } else {
                break;
            }
            if statements.len() > MOST_KEYS {
                return Ok(None);
            }
        }
    }
    let (mut fields, mut has_rows) = (Vec::new(), false);
    for (key, value) in &statements {
        let Some(json) = value_json(value, &statements)? else { return Ok(None) };
        has_rows |= json.starts_with("[[");
        fields.push(format!("\"{key}\":{json}"));
    }
    Ok(has_rows.then(|| format!("{{{}}}", fields.join(","))))
}

fn without_comment(line: &str) -> &str {
    ["#", "%", "//"].iter().filter_map(|mark| line.find(mark)).min().map_or(line, |at| &line[..at])
}

/// The last word before `=` is the key, so that a type may stand before it.
fn split_key(line: &str) -> Option<(&str, &str)> {
    let (left, value) = line.split_once('=')?;
    let left = left.trim_end_matches([':', ' ', '\t']);
    let key = left.rsplit([' ', ':', '\t']).next()?;
    let is_name = key.starts_with(|c: char| c.is_ascii_alphabetic())
        && key.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    is_name.then_some((key, value))
}

/// Whether the next line belongs to a value: its rows begin below the key, or it is a list that has
/// not ended.
fn is_open(value: &str) -> bool {
    let first_line = value.lines().next().unwrap_or_default();
    let is_unclosed =
        first_line.contains('[') && !value.trim_end_matches([';', ')', ' ']).ends_with(']');
    is_unclosed
        || (!value.ends_with(';') && (first_line.is_empty() || first_line.contains(['[', '('])))
}

fn value_json(value: &str, statements: &[(&str, String)]) -> Result<Option<String>, Error> {
    let value = value.trim().trim_end_matches(';').trim_end();
    let Some((call, list)) = value.find('[').map(|at| value.split_at(at)) else {
        if let Ok(count) = value.parse::<u64>() {
            return Ok(Some(count.to_string()));
        }
        return Ok(match rows(value, &['\n'])? {
            Some(rows) => Some(rows_json(&rows)),
            None => Some(serde_json::json!(value).to_string()).filter(|_| !value.contains('\n')),
        });
    };
    let list = &list[..list.rfind(']').unwrap_or(0)];
    let is_nested = list.contains([']', '|', ';']);
    let Some(rows) = rows(list, if is_nested { &[']', '|', ';'] } else { &['\n'] })? else {
        let names = list.split(',').map(|name| name.trim_matches(['[', '"', '\'', ' ', '\n']));
        let names: Vec<&str> = names.filter(|name| !name.is_empty()).collect();
        return Ok((!is_nested).then(|| serde_json::json!(names).to_string()));
    };
    // In `array2d(1..n, 1..m, […])`, the last range says how long a row is.
    let width = call.rsplit_once("..").and_then(|(_, end)| {
        let end = end.trim_matches([',', ' ', '\n']);
        let named = statements.iter().find(|(key, _)| *key == end);
        named.map_or(end, |(_, value)| value.trim_end_matches(';')).parse::<usize>().ok()
    });
    Ok(Some(match width.filter(|&width| width > 0) {
        Some(width) => rows_json(&rows.concat().chunks(width).map(Vec::from).collect::<Vec<_>>()),
        None => rows_json(&rows),
    }))
}

/// `None` if anything but numbers is in them.
fn rows<'a>(text: &'a str, row_ends: &[char]) -> Result<Option<Vec<Vec<&'a str>>>, Error> {
    let (mut rows, mut room) = (Vec::new(), MOST_CELLS);
    for row in text.split(row_ends) {
        let words = row.split(|c: char| c.is_whitespace() || "[,".contains(c));
        let numbers: Vec<&str> = words.filter(|word| !word.is_empty()).take(room + 1).collect();
        if numbers.iter().any(|word| word.parse::<f64>().is_err()) {
            return Ok(None);
        }
        if !numbers.is_empty() {
            // A row takes the memory of a few cells.
            room = room.checked_sub(numbers.len() + 8).ok_or_else(too_large)?;
            rows.push(numbers);
        }
    }
    Ok(Some(rows))
}

/// One row is a plain list. Numbers are quoted, because JSON has no `.5` or `007`.
fn rows_json(rows: &[Vec<&str>]) -> String {
    match rows {
        [only] => serde_json::json!(only).to_string(),
        _ => serde_json::json!(rows).to_string(),
    }
}
