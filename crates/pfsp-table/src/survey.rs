//! The first step: a role for every row and column.

use pfsp_settings::{Doubt, DoubtKind, Error, Result, Setting};
use pfsp_text::internal::Account;
use pfsp_text::internal::assemble::matrix::bare_rows;
use pfsp_text::internal::grid::{MOST_LINES, too_large};

use crate::clues::{self, Grade};
use crate::list::List;
use crate::model::{Role, Table};
use crate::weigh::weigh;
use crate::{marked, orientation, stated};

/// Returns the keys, if the table is a list of operations. Questions about single lines go to the
/// account, so that the others still get roles.
pub(crate) fn survey<'a>(table: &mut Table<'a>, account: &mut Account) -> Result<Option<List<'a>>> {
    stated::take_roles(table, account)?;
    marked::take_marks(table, account);
    if let Some(list) = List::find(table, account)? {
        let clues = list.clues(table)?;
        weigh(table, clues, account);
        clues::OF_A_LIST.into_iter().for_each(|grade| consider(table, grade, account));
        table.learn_notation();
        return Ok(Some(list));
    }
    if table.body.len() > MOST_LINES {
        return Err(too_large().at(table.grid.place(table.body.start + MOST_LINES)));
    }
    let machines_are_rows = stated::take_machines(table)?;
    consider(table, clues::CONTENTS, account);
    table.learn_notation();
    orientation::label_rows(table);
    orientation::orient(table, machines_are_rows, account)?;
    // A row of totals can hide a column of totals, and the other way round.
    for grade in [clues::WORDS, clues::SUMS, clues::SUMS, clues::ODDITIES] {
        consider(table, grade, account);
    }
    check_shape(table).map(|()| None)
}

fn consider(table: &mut Table, grade: Grade, account: &mut Account) {
    let clues = grade.iter().flat_map(|find| find(table)).collect();
    weigh(table, clues, account);
}

fn check_shape(table: &Table) -> Result<()> {
    let (jobs, machines) = (table.jobs().len(), table.machines().len());
    let none = |is_row: bool| format!("no {} holds times.", if is_row { "row" } else { "column" });
    if machines == 0 {
        let doubt = Doubt::new(DoubtKind::Ids, none(table.fields[0].is_row));
        return Err(doubt.offer("if one was taken as ids", Setting::Ids.to("no")).invalid());
    }
    if jobs == 0 {
        let problem = none(table.records[0].is_row) + " All are hidden, ignored or totals.";
        return Err(Error::invalid(problem));
    }
    let is_bare = !table.has_header && table.field_with(Role::Names).is_none();
    if is_bare && table.settings().rows.is_none() && table.stated_machines.is_empty() {
        bare_rows((jobs, machines))?;
    }
    Ok(())
}
