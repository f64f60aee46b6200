//! A table, or a part of one, that was pasted twice.

use std::collections::HashMap;

use pfsp_text::internal::listed;

use crate::model::{Cell, Clue, Role, SAMPLE, Table, TableLine, Weight};

/// Without names, fewer lines than this repeat by chance.
const LEAST_UNNAMED: usize = 3;

/// One line that comes again is an order that was placed twice. Several in a row are a copy.
pub(super) fn copies(table: &Table) -> Vec<Clue> {
    [table.jobs(), table.machines()].iter().filter_map(|lines| first_copy(table, lines)).collect()
}

fn first_copy(table: &Table, lines: &[&TableLine]) -> Option<Clue> {
    let mut known: HashMap<Vec<&str>, usize> = HashMap::new();
    let is_inside = |cell: &Cell| cell.row < table.body.end;
    let original = |(place, line): (usize, &&TableLine<'_>)| {
        let texts = line
            .filled()
            .filter(is_inside)
            .take(SAMPLE)
            .map(|cell| table.grid.text(cell.row, cell.column));
        *known.entry(texts.collect()).or_insert(place)
    };
    let originals: Vec<usize> = lines.iter().enumerate().map(original).collect();
    let length_from = |first: usize| {
        let copied = (originals[first]..first).zip(&originals[first..]);
        copied.take_while(|&(place, &original)| originals[place] == original).count()
    };
    let is_copy = |&(first, length): &(usize, usize)| {
        let varies = originals[first..first + length].iter().any(|&own| own != originals[first]);
        let is_half = length >= LEAST_UNNAMED && 2 * length == lines.len();
        varies && (is_half || !lines[first].name().is_empty())
    };
    let (first, length) =
        (0..lines.len()).map(|first| (first, length_from(first))).find(is_copy)?;
    let line = Some(lines[first]).filter(|line| line.is_open())?;
    let titles = listed(lines[first..first + length].iter().map(|own| own.argument()));
    let why =
        format!("it begins a copy of earlier ones ({titles}), as if they had been pasted twice");
    Some(Clue::likely(line, Role::Times, &why, &[]).weighing(Weight::Word))
}
