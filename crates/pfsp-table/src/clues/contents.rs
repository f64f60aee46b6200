//! What a column's cells are: empty, text, ids, units or numbers.

use std::collections::HashSet;

use pfsp_settings::{DoubtKind, Error, Setting};
use pfsp_text::internal::{Kind, Worded, counts_up, same_name};

use crate::language::words::{
    self, ARTICLE, ID, MACHINE, REMARK, STEP, heads_ids, surely_heads_ids,
};
use crate::language::{Status, has_meaning, heading_name, may_not_be_times};
use crate::model::{Cell, Census, Clue, Role, Table, TableLine, Weight};

/// From this many rows on, times do not count 1, 2, 3… by chance.
const SURELY_COUNTING: usize = 5;
/// From this many rows on, times that only ever rise are suspect.
const SUSPECT_RISING: usize = 7;
const MAY_BE_UNSAVED: &str = "which may be a placeholder. Recalculate the file in a spreadsheet program (Ctrl+Shift+F9) and save it.";

pub(super) fn text_and_names<'a>(table: &Table<'a>) -> Vec<Clue> {
    let (mut clues, mut candidates) = (Vec::new(), Vec::new());
    let (rows, mut is_leading, mut is_past_gap) = (table.jobs().len(), true, false);
    let are_named = table.field_with(Role::Names).is_some();
    for column in table.machines() {
        if column.is_settled {
            is_leading = false;
            continue;
        }
        let (Census { filled, numbers }, heading) = (table.census(column), column.name());
        let has_names = are_named || !candidates.is_empty();
        let is_text =
            2 * numbers < filled || (!has_names && 2 * numbers == filled && !table.has_header);
        let has_ids = match is_leading {
            true if !is_text => holds_ids(table, column, has_names),
            _ => Some(is_leading || surely_heads_ids(heading)),
        };
        let is_article = || {
            ARTICLE.is_all_of(heading, &[ID])
                && !column.heading.says_only_time()
                && table.cells(column).all(|cell| cell.is_blank() || cell.text().len() >= 4)
        };
        let was_machine = |earlier: &String| same_name(&heading_name(earlier), heading);
        // An `x` is a blank among times, and a tick under `Done`.
        let has_ticks = || {
            let says = |cell: Cell| Status::of(&column.heading.text, cell.text());
            table.cells(column).filter_map(says).any(|status| status != Status::Open)
        };
        let role = if filled == 0 && table.context.earlier_machines.iter().any(was_machine) {
            is_leading = false;
            clues.push(Clue::sure(column, Role::Times, Weight::Final));
            continue;
        } else if filled == 0 && has_ticks() {
            Role::Text
        } else if filled == 0 {
            is_past_gap |= !is_leading && heading.is_empty();
            Role::EMPTY
        } else if table.holds_units(column) {
            Role::Units
        } else if REMARK.is_in(heading) {
            Role::Text
        } else if has_ids.is_none() {
            let doubt = column.says(DoubtKind::Ids, "may hold ids or times.");
            clues.push(Clue::stop(column, doubt.yes_or_no("say which", Setting::Ids)));
            candidates.push(column);
            continue;
        } else if has_ids == Some(true) {
            candidates.extend((2 * filled > rows || heads_ids(heading)).then_some(column));
            Role::Text
        } else if numbers == 0 || is_article() {
            Role::Text
        } else if is_past_gap && heading.is_empty() && 2 * numbers <= rows {
            Role::LeftOut("jottings beside the table")
        } else {
            is_leading &= has_meaning(heading);
            continue;
        };
        clues.push(Clue::sure(column, role, Weight::Fallback));
    }
    let names = best_names(table, &candidates).filter(|_| !are_named);
    if let Some(column) = names {
        clues.push(Clue::sure(column, Role::Names, Weight::Hint));
    }
    clues
}

/// Prefers a column that tells all rows apart, and of those one that is headed as ids are.
fn best_names<'t, 'a>(
    table: &Table<'a>,
    candidates: &[&'t TableLine<'a>],
) -> Option<&'t TableLine<'a>> {
    let rank = |column: &&TableLine<'a>| {
        let (heading, mut seen) = (column.name(), HashSet::new());
        let mut names = table
            .cells(column)
            .map(Cell::text)
            .filter(|name| !name.is_empty() && !words::is_total(name));
        let is_unique = names.all(|name| seen.insert(name));
        (!has_meaning(heading) && !table.holds_dates(column), is_unique, heads_ids(heading))
    };
    let best = candidates.iter().copied().rev().max_by_key(rank);
    best.filter(|column| !has_meaning(column.name()) || !table.holds_dates(column))
}

/// Whether a column of numbers before all times holds ids; `None` if it may or may not.
fn holds_ids<'a>(table: &Table<'a>, column: &TableLine<'a>, has_names: bool) -> Option<bool> {
    let (heading, later) = (column.name(), &table.fields[column.index + 1..]);
    if let (Some(given), false) = (table.settings().ids, has_names) {
        return Some(given);
    }
    let has_units =
        |line: &TableLine<'a>| table.cells(line).any(|cell| Worded::split(cell.text()).is_some());
    if !later.iter().any(|line| table.cells(line).any(Cell::is_numeric)) {
        return Some(false);
    }
    let is_stage = has_names && MACHINE.is_all_of(heading, &[]) && !STEP.is_in(heading);
    // Names such as "3m" and "5h".
    let has_odd_names = || column.index == 0 && has_units(column) && !later.iter().any(has_units);
    let is_unheaded = if table.has_header { heading.is_empty() } else { has_odd_names() };
    if (heads_ids(heading) && !is_stage) || is_unheaded {
        return Some(true);
    }
    let stem = |offset: usize| words::stem(table.fields.get(column.index + offset)?.name());
    let begins_series = stem(0).is_some() && stem(0) == stem(1);
    if has_names || has_meaning(heading) || MACHINE.begins(heading) || begins_series {
        return Some(false);
    }
    // A totals row has no id, or a word for one.
    let cells = table.cells(column).filter(|cell| cell.is_numeric()).map(Cell::text);
    let (count, counting) = (cells.clone().count(), counts_up(cells.clone()));
    let odd_one_out = stem(0).is_none() && stem(1).is_some() && stem(1) == stem(2);
    if counting && (count >= SURELY_COUNTING || odd_one_out) {
        return Some(true);
    }
    let values: Vec<u64> = cells.filter_map(|cell| cell.parse().ok()).collect();
    let mut sorted = values.clone();
    sorted.sort_unstable();
    let consecutive = sorted.windows(2).all(|pair| pair[1] - pair[0] == 1);
    let rises = |values: &[u64]| values.is_sorted_by(|one, other| one < other);
    let suspect = values.len() == count
        && ((consecutive && count >= if counting { 3 } else { SURELY_COUNTING })
            || (count >= SUSPECT_RISING && !table.has_header && rises(&values))
            || (odd_one_out && !may_not_be_times(&column.heading) && rises(&sorted)));
    (!suspect || !table.stated_machines.is_empty()).then_some(suspect)
}

/// Numbers under no heading, or past an empty column.
pub(super) fn stray_columns(table: &Table) -> Vec<Clue> {
    let columns = || table.lines().filter(|line| !line.is_row);
    let mut after_first = columns().skip_while(|column| column.role != Role::Times);
    let gap = after_first.find(|column| column.role == Role::EMPTY && column.name().is_empty());
    let stray = |column: &TableLine| {
        let is_unnamed = table.has_header && column.name().is_empty();
        if is_unnamed && table.grid.spaced {
            let long = column.filled().find(|cell| table.body.contains(&cell.row))?;
            let error = Error::invalid("the line has more values than the header has names.");
            return Some(Clue::stop(column, error.at(table.grid.place(long.row))));
        }
        let is_apart = gap.is_some_and(|gap| gap.index < column.index);
        let rest = if is_unnamed { " but no heading" } else { ", but stands apart from the table" };
        let why = &format!("has numbers{rest}");
        (is_unnamed || is_apart).then(|| Clue::ask(column, why, &[]).weighing(Weight::Proof))
    };
    columns().filter(|column| column.is_open()).filter_map(stray).collect()
}

/// Programs that write workbooks often save 0 for every formula, and leave the rest to the spreadsheet.
pub(super) fn unsaved_formulas<'a>(table: &Table<'a>) -> Vec<Clue> {
    let suspect = |field: &TableLine<'a>| {
        let is_suspect = |kind: &Kind| matches!(kind, Kind::Placeholder | Kind::SuspectZero);
        let kind = table.cells(field).map(Cell::kind).find(is_suspect)?;
        let title = field.title();
        let problem = format!("the formulas in {title} are all saved as 0, {MAY_BE_UNSAVED}");
        let doubt = field.doubt(DoubtKind::Formula, problem);
        let doubt = doubt.offer("if 0 is right", field.to(Role::Times));
        let is_sure = kind == Kind::Placeholder;
        let clue = if is_sure { Clue::stop(field, doubt) } else { Clue::warning(field, doubt) };
        Some(clue.weighing(Weight::Proof))
    };
    table.machines().into_iter().filter(|field| !field.is_kept).filter_map(suspect).collect()
}
