//! The roles that the settings give, which need no weighing.

use pfsp_settings::{Doubt, DoubtKind, Error, Result, Setting, phrase};
use pfsp_text::internal::names::misspelt;
use pfsp_text::internal::units::is_length;
use pfsp_text::internal::{Account, Grid, listed, quoted, same_name};
use pfsp_text::split_names;

use crate::language::Heading;
use crate::model::{Role, Table, TableLine};
use crate::role::SETUP_OF;

pub(crate) fn take_roles(table: &mut Table, account: &mut Account) -> Result<()> {
    let mut all = pfsp_settings::Settings::default();
    all.reading = table.settings().clone();
    for (role, setting) in Role::with_settings() {
        for name in all.get(setting) {
            let (are_rows, found) = called(table, &name, role == Role::IGNORED);
            if found.is_empty() && role == Role::IGNORED {
                nothing_to_ignore(table, &name, account);
                continue;
            }
            let mut columns = found.iter().filter(|_| !are_rows).map(|&index| &table.fields[index]);
            if let Some(line) = columns.find(|line| line.is_settled && line.role != role) {
                let rest = phrase![setting, " and by another flag or keyword."];
                return Err(Error::invalid(phrase![line.title(), " is named by ", rest]));
            }
            give(table, &name, role, setting)?;
        }
    }
    for lag in table.context.lags.iter().filter(|lag| !is_length(&lag.value)) {
        give(table, &lag.value, Role::Lags, Setting::Lag)?;
    }
    for (name, word) in &table.settings().role {
        let role = match word.trim().strip_prefix(SETUP_OF) {
            Some(owner) => {
                let (are_rows, found) = called(table, owner, false);
                let &index = found.first().ok_or_else(|| unknown(table, Setting::Role, owner))?;
                Role::Setup(table.line_mut(are_rows, index).number())
            }
            None => Role::named(word).ok_or_else(|| {
                let (word, all) = (quoted(word), Role::words().collect::<Vec<_>>().join(", "));
                let problem =
                    format!("{word} is not a role. They are {all}, and {SETUP_OF}MACHINE.");
                Error::invalid(problem).in_setting(Setting::Role)
            })?,
        };
        // The last word counts, so a line that had the role before is weighed afresh.
        for line in table.lines_mut().filter(|line| line.role == role && role.is_single()) {
            (line.role, line.is_settled) = (Role::Times, false);
        }
        give(table, name, role, Setting::Role)?;
    }
    Ok(())
}

/// That is no fault, since a daily script may leave out the rows that are done, and today none is.
fn nothing_to_ignore(table: &Table, name: &str, account: &mut Account) {
    let has_it = |grid: &Grid| {
        (0..grid.height()).any(|row| grid.filled(row).any(|(_, text)| same_name(text, name)))
    };
    if table.context.changeovers.iter().map(|sheet| &sheet.grid).chain([table.whole]).any(has_it) {
        return;
    }
    account.note(format!("nothing to leave out as {}", quoted(name)));
    let said = || table.settings().ignore.iter().chain(&table.settings().keep);
    let mut open =
        table.fields.iter().filter(|column| !said().any(|stated| column.heading.is(stated)));
    if let Some(column) = open.find(|column| misspelt(name, [column.name()]).is_some()) {
        let problem =
            format!("nothing is called {}, but {} nearly is.", quoted(name), column.title());
        account.warn(column.offering(&[Role::IGNORED], column.doubt(DoubtKind::NotTimes, problem)));
    }
}

fn give(table: &mut Table, name: &str, role: Role, setting: Setting) -> Result<()> {
    let (are_rows, found) = called(table, name, setting == Setting::Ignore);
    if found.is_empty() {
        return Err(unknown(table, setting, name));
    }
    if role.is_single() && !are_rows && found.len() > 1 {
        let advice = phrase![". Give ", setting, " the number of one."];
        let problem = phrase!["several columns are called ", quoted(name), advice];
        return Err(Doubt::new(DoubtKind::Extra, problem).into());
    }
    for &index in &found {
        let line = table.line_mut(are_rows, index);
        (line.role, line.is_settled, line.is_kept) = (role, true, role == Role::Times);
    }
    Ok(())
}

/// The names that the settings give for the machines, with lists taken apart.
pub(crate) fn machine_names(table: &Table) -> Vec<String> {
    let names = |list: &String| match columns_called(table, list).is_empty() {
        true => split_names(list),
        false => vec![list.clone()],
    };
    table.settings().machines.iter().flat_map(names).collect()
}

/// They are columns, or else rows. Returns whether they are rows.
pub(crate) fn take_machines(table: &mut Table) -> Result<bool> {
    let (mut places, mut are_rows) = (Vec::new(), None);
    for name in machine_names(table) {
        let range = name.split_once("..").filter(|_| columns_called(table, &name).is_empty());
        let (first, last) = range.unwrap_or((&name, &name));
        let are_rows = *are_rows.get_or_insert_with(|| columns_called(table, first).is_empty());
        let find = |name: &str| {
            let found = match are_rows {
                true => rows_called(table, name, false),
                false => columns_called(table, name),
            };
            found.first().copied().ok_or_else(|| unknown(table, Setting::Machines, name))
        };
        let last_station = table.fields.iter().rfind(|field| is_station_of(table, field, last));
        let last_station = last_station.filter(|_| !are_rows).map(|field| field.index);
        let (first, last) = (find(first)?, last_station.map_or_else(|| find(last), Ok)?);
        let mut span: Vec<usize> = (first.min(last)..=first.max(last)).collect();
        if first > last {
            span.reverse();
        }
        for place in span {
            let line = table.line_mut(are_rows, place);
            if first != last && line.role != Role::Times {
                continue;
            }
            if places.contains(&place) || (line.is_settled && line.role != Role::Times) {
                let rest = phrase![" is named twice, once by ", Setting::Machines, "."];
                return Err(Error::invalid(phrase![line.title(), rest]));
            }
            (line.role, line.is_settled) = (Role::Times, true);
            places.push(place);
        }
    }
    table.stated_machines = places;
    Ok(are_rows == Some(true))
}

/// Whether the name is that of rows, and the indices of what it names. Columns come before rows.
/// With `by_any_text`, a status such as `done` finds its rows.
pub(crate) fn called(table: &Table, name: &str, by_any_text: bool) -> (bool, Vec<usize>) {
    let columns = columns_called(table, name);
    let are_rows = columns.is_empty();
    (are_rows, if are_rows { rows_called(table, name, by_any_text) } else { columns })
}

fn is_station_of(table: &Table, field: &TableLine, machine: &str) -> bool {
    table.machine_of_station(field.name()).is_some_and(|own| same_name(&own, machine))
}

/// By heading or, if that is nobody's, by number, or as a machine's stations.
pub(crate) fn columns_called(table: &Table, name: &str) -> Vec<usize> {
    let number = name.strip_prefix("column ").unwrap_or(name).parse().ok();
    // The lower, the better.
    let fit = |line: &TableLine| {
        let tests = [same_name(&line.heading.text, name), line.heading.is(name)];
        let others = [number == Some(line.number()), is_station_of(table, line, name)];
        tests.into_iter().chain(others).position(|fits| fits)
    };
    let best = table.fields.iter().filter_map(fit).min().filter(|_| !name.trim().is_empty());
    table
        .fields
        .iter()
        .filter(|field| best.is_some() && fit(field) == best)
        .map(|field| field.index)
        .collect()
}

/// The number in `row 7`, `line 7` or `item 7`.
pub(crate) fn row_number(name: &str) -> Option<usize> {
    let (noun, number) = name.trim().split_once(' ')?;
    ["row", "line", "item"].iter().find(|own| own.eq_ignore_ascii_case(noun))?;
    number.trim().parse().ok()
}

/// By a label in its first cells or, if that is nobody's, by its place.
fn rows_called(table: &Table, name: &str, by_any_text: bool) -> Vec<usize> {
    let grid = table.grid;
    let is_called = |&row: &usize| {
        let cells = grid.filled(row).take(if by_any_text { usize::MAX } else { 2 });
        let labels = cells.filter(|&(column, _)| column == 0 || !grid.is_numeric(row, column));
        labels.map(|(_, text)| Heading::new(text)).any(|label| label.is(name))
    };
    let labelled: Vec<usize> = table.body.clone().filter(is_called).collect();
    let by_place = (0..grid.height()).filter(|&row| row_number(name) == Some(grid.number(row)));
    if labelled.is_empty() { by_place.collect() } else { labelled }
}

fn unknown(table: &Table, setting: Setting, name: &str) -> Error {
    let headings =
        table.fields.iter().map(|field| &field.heading.text).filter(|text| !text.is_empty());
    let known = match table.has_header {
        true => format!("Its headings are {}", listed(headings.map(|text| quoted(text)))),
        false => format!("Its columns are 1 to {}", table.fields.len()),
    };
    let lacks = match setting {
        Setting::Lag => {
            format!("{} is not a time such as 45 min, and it has no column ", quoted(name))
        }
        _ => "it has no column ".into(),
    };
    Error::invalid(phrase![lacks, quoted(name), " for ", setting, ". ", known, "."])
}
