//! A list of lists is a table, and a list of objects is one with their keys as its header.

use std::collections::BTreeMap;

use pfsp_results::internal::instance::{Record, check_count, parse};
use pfsp_settings::Error;
use pfsp_text::internal::grid::{Addressing, Grid, Kind, MOST_LINES, MOST_LIST_ROWS, too_large};
use pfsp_text::internal::names::quoted;
use serde_json::value::RawValue;

pub(super) fn grid(list: &str) -> Result<Grid, Error> {
    check_count(list, b',')?;
    let items: Vec<&RawValue> = parse(list)?;
    let mut grid = Grid::new(Addressing::Items);
    let mut keys: Vec<String> = Vec::new();
    for (item, number) in items.into_iter().zip(1..) {
        let here = |error: Error| error.at(format_args!("item {number}"));
        let is_row = item.get().starts_with('[');
        if number > if is_row { MOST_LINES } else { MOST_LIST_ROWS } {
            return Err(here(too_large()));
        }
        if is_row {
            let cells: Vec<&RawValue> = parse(item.get()).map_err(here)?;
            grid.push(number, cells.into_iter().map(cell))?;
            continue;
        }
        let fields = spread(parse(item.get()).map_err(here)?).map_err(here)?;
        if keys.is_empty() {
            keys = fields.iter().map(|(key, _)| key.clone()).collect();
            grid.push(0, keys.iter().map(|key| (key, Kind::Typed)))?;
        }
        let mut fields: BTreeMap<_, _> = fields.into_iter().collect();
        let absent = || (String::new(), Kind::Typed);
        let cells: Vec<_> =
            keys.iter().map(|key| fields.remove(key).map_or_else(absent, cell)).collect();
        if let Some(key) = fields.keys().next() {
            return Err(here(Error::invalid(format_args!(
                "it has the key {}, which the first item lacks.",
                quoted(key)
            ))));
        }
        grid.push(number, cells)?;
    }
    Ok(grid)
}

/// Gives each number of a list, such as a job's times, a column of its own.
fn spread(Record(fields): Record<'_>) -> Result<Vec<(String, &RawValue)>, Error> {
    let mut columns = Vec::new();
    for (key, value) in fields {
        let numbers = |list: &&str| list.starts_with('[') && !list[1..].contains(['"', '[', '{']);
        match Some(value.get()).filter(numbers) {
            Some(list) => {
                columns.extend((1..).map(|number| format!("{key} {number}")).zip(parse::<
                    Vec<&RawValue>,
                >(
                    list
                )?))
            }
            None => columns.push((key, value)),
        }
    }
    Ok(columns)
}

fn cell(value: &RawValue) -> (String, Kind) {
    match serde_json::from_str::<Option<String>>(value.get()) {
        Ok(text) => (text.unwrap_or_default(), Kind::Typed),
        Err(_) => (value.get().to_owned(), Kind::Stored),
    }
}
