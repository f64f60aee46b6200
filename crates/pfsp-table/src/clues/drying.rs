//! Drying and curing, for which jobs do not queue, unless it takes an oven.

use pfsp_settings::DoubtKind;

use crate::language::words::{self, Words, names_drying};
use crate::model::{Clue, Role, Table, TableLine, Weight};

/// A bare verb names a stage of many lines, as `Cut` and `Paint` do.
const STAGES: Words = Words("dry trocknen");
/// In seconds. Such a stage that takes every job longer than this is hardly a machine.
const HALF_A_SHIFT: f64 = 4.0 * 3600.0;

pub(super) fn fields<'a>(table: &Table<'a>) -> Vec<Clue> {
    let (jobs, machines) = (table.sample(), table.plain_machines());
    let clue = |(place, &field): (usize, &&TableLine<'a>)| {
        let name = field.name();
        if !field.is_open() || !names_drying(name) || table.lagged_machine(field).is_some() {
            return None;
        }
        let why = "speaks of drying or curing, for which jobs need not queue";
        let roles = &[Role::Lags, Role::Times, Role::IGNORED][usize::from(place == 0)..];
        if !words::without(name, &[STAGES]).is_empty() {
            let doubt = field.says(DoubtKind::NotTimes, &format!("{why}."));
            return Some(Clue::stop(field, field.offering(roles, doubt)));
        }
        let sizes: Vec<f64> = jobs.iter().filter_map(|job| table.size(job, field)).collect();
        let is_steady = sizes.len() > 2 && sizes.iter().all(|&size| size == sizes[0]);
        let is_long = sizes.iter().all(|&size| size >= HALF_A_SHIFT);
        let clue = || Clue::likely(field, Role::Times, &format!("it {why}"), &[Role::Lags]);
        (place > 0 && (is_steady || is_long)).then(|| clue().weighing(Weight::Word))
    };
    let is_open = table.stated_machines.is_empty() && machines.len() > 1;
    machines.iter().enumerate().filter(|_| is_open).filter_map(clue).collect()
}
