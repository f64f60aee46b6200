//! Which rows are titles, the header, the body and notes.

mod beside;
mod header;
mod numbers;

use pfsp_settings::{Error, Result, Skip};
use pfsp_text::internal::{Grid, count_each, folded, quoted};

use crate::language::words::RUN;
use crate::language::{Basis, Heading, unit_in_title};
use crate::model::{Context, Role, Table, TableLine};
pub(crate) use beside::{ANOTHER_TABLE, without_side_tables};
use header::Header;
use numbers::Numbers;

/// The table in a grid. Every line of its body holds times so far.
pub(crate) fn find<'a>([grid, whole]: [&'a Grid; 2], context: Context<'a>) -> Result<Table<'a>> {
    let numbers = Numbers::of(grid).ok_or_else(|| no_times(grid))?;
    let header = Header::find(&numbers, context.settings)?;
    let top = header.as_ref().map(Header::rows);
    let may_skip = context.settings.skip.contains(&Skip::Empty) || context.settings.empty_as_zero;
    let body = numbers.body(top.clone(), may_skip).ok_or_else(|| no_times(grid))?;
    let top = top.unwrap_or(body.start..body.start);
    let row = |row: usize| {
        let outside = |plain, numbered| {
            Role::LeftOut(if grid.numeric_cells(row) > 0 { numbered } else { plain })
        };
        let role = match row {
            _ if row < top.start => outside("above the table", "above the table, with numbers"),
            _ if row < top.end => Role::Header,
            _ if row < body.start => outside("under the header", "under the header, with numbers"),
            _ if row >= body.end => outside("below the table", "below the table, with numbers"),
            _ if numbers.repeats(row, top.clone()) => Role::LeftOut("the header again"),
            _ => Role::Times,
        };
        TableLine::new(grid, true, row, role)
    };
    let mut headings = header.map_or(Vec::new(), |header| header.headings(body.start));
    headings.resize(grid.width(), Default::default());
    let counts = count_each(headings.iter().map(|heading| &*heading.text));
    let among_numbers = headings.iter().any(|heading| heading.text.parse::<usize>().is_ok());
    let has_header = headings.iter().any(|heading| !heading.text.is_empty());
    let column = |(index, heading): (usize, Heading)| TableLine {
        is_unique: counts[&folded(&heading.text)] == 1,
        heading,
        among_numbers,
        ..TableLine::new(grid, false, index, Role::Times)
    };
    let around =
        (0..top.start).chain(body.end..grid.height()).flat_map(|row| grid.filled(row).take(3));
    let titles = around.chain(top.clone().flat_map(|row| grid.filled(row).take(1)));
    let speaks_of_times = |title: &&str| RUN.is_in(title) || unit_in_title(title).is_some();
    Ok(Table {
        grid,
        whole,
        context,
        records: (0..grid.height()).map(row).collect(),
        fields: headings.into_iter().enumerate().map(column).collect(),
        title_unit: titles.clone().find_map(|(_, title)| unit_in_title(title)),
        title_basis: titles
            .map(|(_, title)| title)
            .filter(speaks_of_times)
            .find_map(Basis::stated_in),
        body: body.clone(),
        has_header,
        stated_machines: Vec::new(),
        mark: None,
        unit_columns: Vec::new(),
    })
}

fn no_times(grid: &Grid) -> Error {
    let Some(last) = grid.height().checked_sub(1) else { return Error::invalid("it is empty.") };
    let value = quoted(grid.text(last, grid.length(last) - 1));
    let advice = "Write times as plain numbers or as 1:30.";
    let problem = format!("found no times, only text such as {value}. {advice}");
    Error::invalid(problem).at(grid.place(last))
}
