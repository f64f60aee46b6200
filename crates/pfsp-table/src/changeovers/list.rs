//! Changeovers with a row for each: the family before, the family after, and a time. The machine has
//! a column, or each machine has a column of times, or the times hold for all.

use std::collections::HashSet;

use pfsp_settings::{Doubt, DoubtKind, Result};
use pfsp_text::internal::{Account, Grid, folded};

use super::sheet::{Entry, Sheet};
use super::titles::machines_in;
use crate::language::words::{FROM, MACHINE, RUN, SETUP, TO, Words};
use crate::language::{Heading, Stated, unit_in_title};
use crate::model::{Cell, ChangeoverSheet};

/// A list's header is within this many rows, and its columns within this many.
const TOP: usize = 30;

/// The row that has "From" and "To", and their columns.
fn header(grid: &Grid) -> Option<(usize, [usize; 2])> {
    (0..grid.height().min(TOP)).find_map(|row| {
        let says = |text: &str, own: Words, other: Words| {
            (own.begins(text) || own.ends(text)) && !other.is_in(text)
        };
        let column = |own, other| {
            grid.filled(row).find(|(_, text)| says(text, own, other)).map(|(column, _)| column)
        };
        let (from, to) = (column(FROM, TO)?, column(TO, FROM)?);
        // "From" and "To" also label the two sides of a matrix, which has numbers below only one.
        let is_list = grid.filled(row).count() > 2
            && grid.is_numeric(row + 1, from) == grid.is_numeric(row + 1, to);
        (is_list && grid.numeric_cells(row) == 0).then_some((row, [from, to]))
    })
}

/// In any language: two columns of text that have the same values, and repeat them.
pub(super) fn is_evident(grid: &Grid) -> bool {
    let rows = || (0..grid.height()).filter(|&row| grid.numeric_cells(row) > 0);
    let values = |column: usize| -> HashSet<String> {
        let texts =
            rows().filter(|&row| !grid.is_numeric(row, column)).map(|row| grid.text(row, column));
        texts.filter(|text| text.contains(char::is_alphabetic)).map(folded).collect()
    };
    let columns: Vec<HashSet<String>> = (0..grid.width().min(4)).map(values).collect();
    let are_pair = |pair: &[HashSet<String>]| {
        pair[0].len() > 1
            && 3 * pair[0].intersection(&pair[1]).count() >= 2 * pair[0].len().max(pair[1].len())
    };
    let is_dates = |(row, [from, _]): (usize, [usize; 2])| {
        let text = grid.text(row + 1, from);
        text.contains([':', '-', '/', '.']) && text.starts_with(|c: char| c.is_ascii_digit())
    };
    header(grid).is_some_and(|header| !is_dates(header)) || columns.windows(2).any(are_pair)
}

/// With `needs_headings`, only a list that says "From" and "To" is read.
pub(super) fn entries<'a>(
    sheet: &Sheet<'a>,
    needs_headings: bool,
    account: &mut Account,
) -> Result<Vec<Entry<'a>>> {
    let ChangeoverSheet { grid, name, .. } = sheet.own;
    let headed = header(grid);
    let first_numbers = (0..grid.height()).find(|&row| grid.numeric_cells(row) > 0);
    let first = headed.map(|(row, _)| row + 1).or(first_numbers);
    let Some(first) = first.filter(|_| headed.is_some() || !needs_headings) else {
        return Ok(Vec::new());
    };
    let heading = |column: usize| first.checked_sub(1).map_or("", |row| grid.text(row, column));
    let rows = || (first..grid.height()).filter(|&row| grid.filled(row).nth(1).is_some());
    let has =
        |column: usize, test: &dyn Fn(&str) -> bool| rows().any(|row| test(grid.text(row, column)));
    let columns = || 0..grid.width().min(TOP + sheet.machines.len());

    let is_free = |column: &usize| !headed.is_some_and(|(_, sides)| sides.contains(column));
    let is_text = |column: usize| rows().any(|row| !grid.is_numeric(row, column));
    let heads_machines =
        |text: &str| MACHINE.begins(text) && sheet.machine(text).is_none() && !RUN.is_in(text);
    let is_machine = |text: &str| sheet.machine(text).is_some() && sheet.family(text).is_none();
    let mut free = columns().filter(is_free);
    let machines = free.find(|&column| {
        heads_machines(heading(column)) || is_text(column) && has(column, &is_machine)
    });
    let mut with_families = columns().filter(|&column| {
        Some(column) != machines && has(column, &|text| sheet.family(text).is_some())
    });
    let first_two = || Some([with_families.next()?, with_families.next()?]);
    let Some([from, to]) = headed.map(|(_, sides)| sides).or_else(first_two) else {
        return Ok(Vec::new());
    };

    let is_times = |&column: &usize| {
        ![Some(from), Some(to), machines].contains(&Some(column))
            && rows().any(|row| grid.is_numeric(row, column))
    };
    let mut times: Vec<usize> = columns().filter(is_times).collect();
    let says_time =
        |text| RUN.is_in(text) || SETUP.is_in(text) || Heading::new(text).unit.unit().is_some();
    let by_machine =
        machines.is_none() && times.iter().any(|&column| sheet.machine(heading(column)).is_some());
    if !by_machine && times.len() > 1 {
        times.retain(|&column| says_time(heading(column)));
        if times.len() != 1 {
            let problem = "several columns may have the times. Call one of them \"Time\".";
            return Err(Doubt::new(DoubtKind::Changeovers, problem).into());
        }
    }
    let above = (0..first.saturating_sub(1)).rev().take(3).map(|row| grid.text(row, 0));
    let titles: Vec<&str> = above.chain([&**name]).collect();
    let titled =
        titles.iter().find_map(|title| unit_in_title(title)).map_or(Stated::Nothing, Stated::Time);
    let names_none = machines.is_none() && !by_machine;
    let for_all = if names_none { machines_in("", &titles, sheet, account) } else { vec![""] };
    let mut entries = Vec::new();
    for (row, &column) in rows().flat_map(|row| times.iter().map(move |column| (row, column))) {
        let own = machines.map(|machines| grid.text(row, machines));
        let beside = Stated::read(grid.text(row, column + 1))
            .filter(|unit| unit.unit().is_some() && ![from, to].contains(&(column + 1)));
        entries.extend(for_all.iter().map(|&titled_machine| Entry {
            machine: if by_machine { heading(column) } else { own.unwrap_or(titled_machine) },
            from: grid.text(row, from),
            to: grid.text(row, to),
            cell: Cell { grid, row, column },
            unit: beside.unwrap_or_default().or(Heading::new(heading(column)).unit).or(titled),
        }));
    }
    Ok(entries)
}
