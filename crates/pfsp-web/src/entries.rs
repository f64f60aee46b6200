//! The kinds of setting that a planner enters: those that last, today's, and decisions about single rows.

use pfsp_plan::settings::Group;
use pfsp_plan::{Role, RoleTable, Setting, Settings};
use pfsp_text::internal::same_name;
use serde_json::Value;

use crate::roles::{jobs_and_fields, rows_are_jobs};

/// Each setting that is given, with a list of its texts.
pub(crate) fn listed(settings: &Settings) -> Value {
    let all = Setting::all().map(|setting| (setting.key(), settings.get(setting)));
    all.filter(|(_, texts)| !texts.is_empty()).collect()
}

/// Whether it tells of one day: what has happened, or which plan to hand out.
pub(crate) fn is_of_today(setting: Setting) -> bool {
    let is_a_wish = [Setting::First, Setting::OrderBy].contains(&setting)
        || Group::Choice.settings().contains(&setting);
    is_a_wish || is_recorded(setting)
}

/// Whether it says what has happened, which a result keeps.
pub(crate) fn is_recorded(setting: Setting) -> bool {
    use Setting::{At, Done, Down, Followed, Passed, Ready, Remaining};
    matches!(setting, At | Followed | Done | Passed | Remaining | Down | Ready)
}

/// Whether it settles what one job's row or cell means, which the next sheet must be asked anew.
pub(crate) fn is_of_a_row(setting: Setting, text: &str, table: Option<&RoleTable>) -> bool {
    [Setting::Skip, Setting::EmptyAsZero].contains(&setting) || names_a_job(setting, text, table)
}

/// The row or column to which it gives a role, unless that is the header's.
fn line_in(setting: Setting, text: &str) -> Option<&str> {
    match (setting, text.rsplit_once('=')) {
        (Setting::Role, Some((name, role))) if role != "header" => Some(name),
        (Setting::Ignore | Setting::Keep, _) => Some(text),
        _ => None,
    }
}

/// Whether it names a job by where that stands in the sheet.
pub(crate) fn is_by_place(setting: Setting, text: &str, table: Option<&RoleTable>) -> bool {
    let nouns: &[&str] =
        if table.is_none_or(rows_are_jobs) { &["row", "line", "item"] } else { &["column"] };
    let place = line_in(setting, text).and_then(|name| name.split_once(' '));
    place.is_some_and(|(noun, number)| nouns.contains(&noun) && number.parse::<usize>().is_ok())
}

fn names_a_job(setting: Setting, text: &str, table: Option<&RoleTable>) -> bool {
    let Some(name) = line_in(setting, text) else { return false };
    let [jobs, fields] = table.map(jobs_and_fields).unwrap_or_default();
    let is_by_label =
        jobs.iter().any(|job| job.role != Role::Header && same_name(&job.heading, name));
    (is_by_label || is_by_place(setting, text, table))
        && !fields.iter().any(|field| same_name(&field.heading, name))
}

/// Those that will hold for the next sheet with these headings too.
pub(crate) fn lasting(settings: &Settings, table: Option<&RoleTable>) -> Settings {
    settings.keeping(|setting, text| !is_of_today(setting) && !is_of_a_row(setting, text, table))
}

/// Those for a file that the command takes beside any day's sheet and result.
pub(crate) fn worth_saving(settings: &Settings, table: Option<&RoleTable>) -> Settings {
    settings.without(Group::Replanning).keeping(|setting, text| !names_a_job(setting, text, table))
}
