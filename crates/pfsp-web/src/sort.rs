//! Which part of the document a file is.

use pfsp_io::internal::holds_only_changeovers;
use pfsp_io::read_settings;
use pfsp_plan::{FrontFile, InputFile, RoleTable, Setting, Settings};
use pfsp_text::internal::names::misspelt;
use pfsp_text::internal::number::looks_numeric;
use serde_json::{Map, Value, json};

use crate::desk::Desk;
use crate::entries::listed;
use crate::error::Error;
use crate::words::remedies;

/// Refuses one that is none, so that it does not take the place of the planner's sheet.
pub(crate) fn sort(desk: &Desk) -> Result<Value, Error> {
    let file = desk.sheet.as_ref().ok_or(Error::NoSheet)?;
    let result = FrontFile::parse(&file.name, &file.bytes).ok();
    if let Some(result) = result.filter(|own| own.has_orders() && own.fingerprint().is_some()) {
        return Ok(json!({"kind": "result", "fingerprint": result.fingerprint()}));
    }
    if has_keys_of_settings(file) {
        let (given, _) = read_settings(file)?;
        let all = given.or(&desk.settings()?);
        return Ok(json!({"kind": "settings", "given": listed(&given), "settings": listed(&all)}));
    }
    let alone = desk.with(&Settings::default())?;
    // Small numbers under a heading "setup" can look like a matrix of numbered families.
    let has_setups = || alone.plan().is_ok_and(|plan| !plan.instance().setups().is_empty());
    if holds_only_changeovers(file) && !has_setups() {
        return Ok(json!({"kind": "changeovers"}));
    }
    if is_the_floors_workbook(desk)? {
        return Err(Error::Refused(format!(
            "{} is a timetable that pfsp has made. To see that plan or to plan again, give its result.",
            file.name
        )));
    }
    match alone.plan() {
        Err(error) if !is_a_question(&error) && !alone.table().is_some_and(has_numbers) => {
            Err(error.without_remedies())
        }
        _ => Ok(json!({"kind": "sheet"})),
    }
}

/// At least half of them are such, but for a slip or two. A shop has its times.
fn has_keys_of_settings(file: &InputFile) -> bool {
    let text = String::from_utf8_lossy(&file.bytes);
    let Ok(object) =
        serde_json::from_str::<Map<String, Value>>(text.trim_start_matches('\u{feff}'))
    else {
        return false;
    };
    let is_setting = |key: &&String| misspelt(key, Setting::all().map(Setting::key)).is_some();
    let is_matrix =
        |value: &Value| value.get(0).is_some_and(|first| first.is_array() || first.is_object());
    2 * object.keys().filter(is_setting).count() >= object.len() && !object.values().any(is_matrix)
}

fn is_the_floors_workbook(desk: &Desk) -> Result<bool, Error> {
    let mut settings = Settings::default();
    settings.set(Setting::Pick, "Jobs")?;
    let table = desk.with(&settings)?.table().filter(|table| !table.rows().is_empty());
    let headings: Vec<&str> = table
        .iter()
        .flat_map(|table| (0..table.columns().len()).map(|column| table.cell(0, column)))
        .collect();
    Ok(headings.starts_with(&["Position", "Job"])
        && headings.windows(2).any(|pair| pair == ["Start", "End"]))
}

fn is_a_question(error: &Error) -> bool {
    error.doubts().iter().any(|doubt| !remedies(doubt).is_empty())
}

fn has_numbers(table: RoleTable) -> bool {
    let columns = 0..table.columns().len();
    (0..table.rows().len())
        .any(|row| columns.clone().any(|column| looks_numeric(table.cell(row, column))))
}
