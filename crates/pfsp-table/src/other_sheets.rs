//! Whether a sheet beside the plan may say something about the shop.

use std::collections::HashSet;

use pfsp_settings::Setting;
use pfsp_text::internal::{Draft, Grid, counts_up, folded};

use crate::language::heading_name;
use crate::language::words::{FILLER, LINE_SHEET, MACHINE, ROUTE, RUN, SEQUENCE, SETUP, Words};

/// Its headings are within this many rows, and its labels within this many columns.
const TOP: usize = 10;
const SIDE: usize = 3;

/// What such a sheet seems to have, if it is neither a remark nor another plan of the same form as `plan`.
pub fn why_it_may_matter(
    name: &str,
    grid: &Grid,
    plan: &Grid,
    draft: &Draft,
) -> Option<&'static str> {
    let key = |text: &str| folded(&heading_name(text));
    let keys = |names: &Option<Vec<String>>| names.iter().flatten().map(|name| key(name)).collect();
    let [jobs, machines]: [HashSet<String>; 2] = [&draft.job_names, &draft.machine_names].map(keys);
    let rows = || (0..grid.height()).filter(|&row| grid.filled(row).nth(1).is_some());
    let labels = || rows().flat_map(|row| grid.filled(row).take(SIDE)).map(|(_, text)| text);
    let named = |names: &HashSet<String>| {
        let words = labels().filter(|text| text.contains(char::is_alphabetic) || text.len() > 3);
        words.map(key).filter(|label| names.contains(label)).collect::<HashSet<_>>().len()
    };
    let is_header_of_plan = |row: usize| {
        let is_alike = |own: usize| plan.filled(own).eq(grid.filled(row));
        grid.numeric_cells(row) <= 1 && (0..plan.height().min(TOP)).any(is_alike)
    };
    let is_route = |row: usize| {
        let mut steps: Vec<&str> = grid.filled(row).map(|(_, text)| text).collect();
        let mut steps = steps.split_off(steps.len().saturating_sub(draft.size.machines));
        steps.sort_by_key(|step| step.parse::<usize>().ok());
        let is_whole = steps.len() == draft.size.machines && steps.len() > 1;
        is_whole
            && (counts_up(steps.iter().copied())
                || steps.iter().all(|step| machines.contains(&key(step))))
    };
    let is_setting = |text: &str| Setting::named(&folded(text).replace([' ', '-'], "_"));
    let is_calendar = |text: &str| {
        matches!(
            is_setting(text.trim_start_matches("Working ")),
            Some(Setting::Start | Setting::Hours | Setting::Closed)
        )
    };
    let is_order = Words("order").is_all_of(name, &[MACHINE]) && MACHINE.is_in(name);

    let has_figures = |from: usize| {
        (0..grid.height()).any(|row| grid.filled(row).skip(from).any(|(_, text)| has_figure(text)))
    };

    rows().next().or(has_figures(0).then_some(0))?;
    if rows().filter(|&row| is_route(row)).count() >= draft.size.jobs.max(2)
        || ROUTE.is_in(name)
        || SEQUENCE.is_in(name)
        || is_order
    {
        Some("the jobs' routes")
    } else if rows().take(TOP).any(is_header_of_plan) {
        None
    } else if SETUP.is_in(name) {
        grid.has_numbers().then_some("set-ups, though no matrix or list of changeovers")
    } else if LINE_SHEET.is_all_of(name, &[FILLER, MACHINE, RUN, Words("working")])
        || LINE_SHEET.is_in(name) && has_figures(0)
        || rows().any(|row| {
            is_calendar(grid.text(row, 0))
                && grid.text(row, 1).contains(|c: char| c.is_ascii_digit())
        })
    {
        Some("settings")
    } else if !has_figures(1) {
        None
    } else if 2 * named(&jobs) >= jobs.len().max(1) {
        Some("more about the jobs")
    } else {
        (named(&machines) > 0).then_some("more about the machines")
    }
}

/// A number, a date or hours, and no prose.
fn has_figure(text: &str) -> bool {
    text.split_whitespace().take(2).any(|word| word.starts_with(|c: char| c.is_ascii_digit()))
}
