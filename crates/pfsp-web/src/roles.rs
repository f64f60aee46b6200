//! A sheet's table, with the role of each row and column and those that it could have.

use std::collections::HashMap;

use pfsp_io::{LineRole, Role, RoleTable, Rows};
use pfsp_text::internal::names::{count_each, folded, shortened};
use serde_json::{Value, json};

/// At first the page shows so many lines from the start and from the end, and any that are special.
const FIRST_ROWS: usize = 60;
const FIRST_COLUMNS: usize = 60;
const LAST: usize = 3;
/// More would stall the page.
const MOST_CELLS: usize = 150_000;

/// For the lines across the jobs, such as the columns of a table with a row for each job.
const OF_FIELDS: [(Role, &str); 15] = [
    (Role::Times, "Machine times"),
    (Role::Names, "Job names"),
    (Role::Due, "Due dates"),
    (Role::Release, "Earliest starts"),
    (Role::Weight, "Weights"),
    (Role::Priority, "Priorities"),
    (Role::Family, "Families"),
    (Role::Quantity, "Quantities"),
    (Role::Lags, "Drying or transport"),
    (Role::Units, "Units"),
    (Role::Basis, "Per piece or batch"),
    (Role::Machines, "Machine names"),
    (Role::Steps, "Step numbers"),
    (Role::Note, "Note"),
    (Role::IGNORED, "Leave out"),
];
const OF_JOBS: [(Role, &str); 4] = [
    (Role::Times, "Job"),
    (Role::Header, "Headings"),
    (Role::Setups, "Set-ups"),
    (Role::IGNORED, "Leave out"),
];

/// The headings that tell a sheet of this shape from others.
pub(crate) fn shape(table: &RoleTable) -> Vec<&str> {
    jobs_and_fields(table)[1].iter().map(|line| &*line.heading).collect()
}

/// The lines that are jobs, and those across them.
pub(crate) fn jobs_and_fields(table: &RoleTable) -> [&[LineRole]; 2] {
    if rows_are_jobs(table) {
        [table.rows(), table.columns()]
    } else {
        [table.columns(), table.rows()]
    }
}

pub(crate) fn rows_are_jobs(table: &RoleTable) -> bool {
    table.rows_are() != Some(Rows::Machines)
}

pub(crate) fn view(table: &RoleTable, all_rows: bool) -> Value {
    let shown = |lines: &[LineRole], first: usize, most: usize| -> Vec<usize> {
        let is_shown =
            |&at: &usize| at < first || at + LAST >= lines.len() || lines[at].role != Role::Times;
        (0..lines.len()).filter(is_shown).take(most).collect()
    };
    let columns = shown(table.columns(), FIRST_COLUMNS, 4 * FIRST_COLUMNS);
    let rows = match all_rows {
        true => shown(table.rows(), usize::MAX, MOST_CELLS / columns.len().max(1)),
        false => shown(table.rows(), FIRST_ROWS, 4 * FIRST_ROWS),
    };
    let headings = {
        let lines = table.rows().iter().chain(table.columns());
        count_each(lines.filter(|line| line.role != Role::Header).map(|line| &*line.heading))
    };
    let lines = |all: &[LineRole], shown: &[usize], are_jobs: bool| -> Vec<Value> {
        shown.iter().map(|&at| line(all, at, are_jobs, &headings)).collect()
    };
    let cells = |&row: &usize| -> Vec<String> {
        columns.iter().map(|&column| shortened(table.cell(row, column))).collect()
    };
    json!({
        "columns": lines(table.columns(), &columns, !rows_are_jobs(table)),
        "rows": lines(table.rows(), &rows, rows_are_jobs(table)),
        "cells": rows.iter().map(cells).collect::<Vec<_>>(),
        "size": [table.rows().len(), table.columns().len()],
    })
}

/// How many of the table's lines have each heading.
type Headings = HashMap<String, usize>;

fn line(all: &[LineRole], at: usize, is_job: bool, headings: &Headings) -> Value {
    let own = &all[at];
    let usual = if is_job { &OF_JOBS[..] } else { &OF_FIELDS[..] };
    let mut roles: Vec<(Role, String)> =
        usual.iter().map(|choice| (choice.0, choice.1.into())).collect();
    let near = all
        .iter()
        .filter(|other| other.role == Role::Times && other.number != own.number && !is_job);
    let near = near.filter(|other| other.number.abs_diff(own.number) <= FIRST_COLUMNS);
    roles.extend(near.map(|other| {
        (Role::Setup(other.number), format!("Set-up of {}", shortened(&other.heading)))
    }));
    let (class, otherwise) = match own.role {
        Role::Times | Role::Setup(_) | Role::Setups | Role::Lags => ("times", "Set-ups".into()),
        Role::Header | Role::Names => ("names", "Headings".into()),
        Role::Undecided => ("undecided", "Not decided".into()),
        Role::Text | Role::Note => ("note", "Note".into()),
        Role::LeftOut(why) if own.role != Role::IGNORED => ("unused", format!("Left out: {why}")),
        Role::LeftOut(_) => ("unused", String::new()),
        _ => ("extra", "Other".into()),
    };
    let label = roles
        .iter()
        .find(|choice| choice.0 == own.role)
        .map_or(otherwise, |choice| choice.1.clone());
    let choice =
        |(role, label): &(Role, String)| json!([label, assignment(own, *role, all, headings)]);
    json!({
        "number": own.number,
        "heading": shortened(&own.heading),
        "role": label,
        "class": class,
        "choices": roles.iter().map(choice).collect::<Vec<_>>(),
    })
}

/// The value that gives a line a role. It goes by headings where it can, and so follows a line that moves.
fn assignment(own: &LineRole, role: Role, all: &[LineRole], headings: &Headings) -> String {
    let heading = |line: &LineRole| {
        let is_plain = line.heading.contains(char::is_alphabetic) && !line.heading.contains('=');
        let is_unique = headings.get(&folded(&line.heading)) == Some(&1);
        (is_plain && is_unique && ![own.role, role].contains(&Role::Header))
            .then(|| line.heading.clone())
    };
    let by_place = own.change_to(role).value.unwrap_or_default();
    let (place, word) = by_place.split_once('=').unwrap_or_default();
    let owner = if let Role::Setup(number) = role {
        all.iter().find(|line| line.number == number)
    } else {
        None
    };
    let word = owner.and_then(heading).map_or(word.into(), |owner| format!("setup of {owner}"));
    format!("{}={word}", heading(own).unwrap_or(place.into()))
}
