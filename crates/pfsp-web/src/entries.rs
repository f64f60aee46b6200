//! The kinds of setting that a planner enters: those that last, today's, and decisions about single rows.

use pfsp_plan::settings::Group;
use pfsp_plan::{Role, RoleTable, Setting, Settings};
use pfsp_text::same_name;
use serde_json::Value;

use crate::roles::{jobs_and_fields, rows_are_jobs};

/// Each setting that is given, with a list of its texts.
pub(crate) fn listed(settings: &Settings) -> Value {
    let all = Setting::all().map(|setting| (setting.key(), settings.get(setting)));
    all.filter(|(_, texts)| !texts.is_empty()).collect()
}

/// Whether it tells of one day: what has happened, or which plan to hand out.
pub(crate) fn is_of_today(setting: Setting) -> bool {
    [Group::Replanning, Group::Choice].iter().any(|group| group.settings().contains(&setting))
        || [Setting::Down, Setting::Ready].contains(&setting)
}

/// Whether it settles what one job's row or cell means, which the next sheet must be asked anew.
pub(crate) fn is_of_a_row(setting: Setting, text: &str, table: Option<&RoleTable>) -> bool {
    [Setting::Skip, Setting::EmptyAsZero].contains(&setting) || names_a_job(setting, text, table)
}

fn names_a_job(setting: Setting, text: &str, table: Option<&RoleTable>) -> bool {
    let name = match (setting, text.rsplit_once('=')) {
        (Setting::Role, Some((name, role))) if role != "header" => name,
        (Setting::Ignore | Setting::Keep, _) => text,
        _ => return false,
    };
    let nouns: &[&str] =
        if table.is_none_or(rows_are_jobs) { &["row ", "line ", "item "] } else { &["column "] };
    let is_by_place = nouns
        .iter()
        .any(|noun| name.strip_prefix(noun).is_some_and(|rest| rest.parse::<usize>().is_ok()));
    let [jobs, fields] = table.map(jobs_and_fields).unwrap_or_default();
    let is_by_label =
        jobs.iter().any(|job| job.role != Role::Header && same_name(&job.heading, name));
    (is_by_place || is_by_label) && !fields.iter().any(|field| same_name(&field.heading, name))
}

/// Those that will hold for the next sheet with these headings too.
pub(crate) fn lasting(settings: &Settings, table: Option<&RoleTable>) -> Settings {
    settings.keeping(|setting, text| !is_of_today(setting) && !is_of_a_row(setting, text, table))
}

/// Those for a file that the command takes beside any day's sheet and result.
pub(crate) fn worth_saving(settings: &Settings, table: Option<&RoleTable>) -> Settings {
    settings.without(Group::Replanning).keeping(|setting, text| !names_a_job(setting, text, table))
}
