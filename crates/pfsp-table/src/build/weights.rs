//! How much each job's lateness counts: by its weight, or by its priority.

use pfsp_settings::{Error, Result};
use pfsp_text::internal::assemble::value;
use pfsp_text::internal::{Account, quoted};

use crate::language::words::{HIGH, LOW, MEDIUM, PRIORITY};
use crate::layout::Layout;
use crate::model::{Cell, Role};

pub(super) fn read(layout: &Layout, account: &mut Account) -> Result<Option<Vec<u32>>> {
    let (weights, priorities) = (layout.extra(Role::Weight), layout.extra(Role::Priority));
    if let Some((weights, priorities)) = weights.zip(priorities) {
        let predicate = format!(
            "has weights, and {} has priorities. Only one can count.",
            priorities.line.title()
        );
        let doubt = weights.line.says(pfsp_settings::DoubtKind::Extra, &predicate);
        return Err(weights.line.offering(&[Role::IGNORED], doubt).into());
    }
    let Some(series) = weights.or(priorities) else { return Ok(None) };
    let title = series.line.title();
    if priorities.is_none() && series.cells().all(|cell| named_rank(cell).is_none()) {
        account.source(format!("weights from {title}"));
        let weight = |cell: Cell| {
            cell.check_is_saved()
                .and_then(|()| if cell.is_blank() { Ok(1) } else { value::weight(cell.text()) })
        };
        return series.read(weight).map(Some);
    }
    let has_names = series.cells().any(|cell| named_rank(cell).is_some());
    let ranks = series.read(|cell| {
        let rank = if has_names { named_rank(cell) } else { value::weight(cell.text()).ok().filter(|&rank| rank > 0) };
        let problem = || format!("{} is not a priority. They are high, medium and low, or else whole numbers from 1.", quoted(cell.text()));
        (!cell.is_blank()).then(|| rank.ok_or_else(|| Error::invalid(problem()))).transpose()
    })?;
    // The least urgent has the weight 1, and so has a job without a priority.
    let last = if has_names { 3 } else { ranks.iter().flatten().copied().fold(1, u32::max) };
    let first = if has_names { "high" } else { "1" };
    account.source(format!(
        "weights from the priorities in {title}, with {first} counting {last} times"
    ));
    Ok(Some(ranks.into_iter().map(|rank| last + 1 - rank.unwrap_or(last)).collect()))
}

fn named_rank(cell: Cell) -> Option<u32> {
    [HIGH, MEDIUM, LOW]
        .into_iter()
        .zip(1..)
        .find(|(words, _)| words.is_all_of(cell.text(), &[PRIORITY]))
        .map(|(_, rank)| rank)
}
