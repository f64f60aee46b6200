//! The sheets "Settings" and "Line", which say what flags would.

use std::collections::HashMap;

use pfsp_core::calendar::{Hours, Moment};
use pfsp_settings::{Arity, Doubt, DoubtKind, Error, Form, Place, Setting, Settings};
use pfsp_table::internal::{heading_name, heading_unit};
use pfsp_text::internal::grid::Grid;
use pfsp_text::internal::number::looks_numeric;
use pfsp_text::internal::{Account, Kind, folded, quoted, same_name};

pub(crate) const SHEETS: [&str; 2] = ["Settings", "Line"];

/// The columns of the sheet "Line", each with the other headings that it may have.
pub(crate) const COLUMNS: [(Setting, &[&str]); 9] = [
    (Setting::Stations, &["Stations"]),
    (Setting::Buffers, &["Buffer", "Buffers", "Places"]),
    (Setting::MaxWait, &["Longest wait", "Max wait"]),
    (Setting::Lag, &["Lag"]),
    (Setting::Hours, &["Own hours", "Hours", "Working hours"]),
    (Setting::Down, &["Downtime", "Down"]),
    (Setting::Ready, &["Ready"]),
    (Setting::Speed, &["Speed", "Speeds"]),
    (Setting::Unbroken, &["Unbroken"]),
];

/// The rows of the sheet "Settings" that are not called by their keys.
pub(crate) const LABELS: [(Setting, &str); 2] =
    [(Setting::Hours, "Working hours"), (Setting::Closed, "Closed days")];

pub(super) const FORM: &str = "Settings are read from a sheet \"Settings\" with the columns Setting and Value, and from a sheet \"Line\" with Machine and then Stations or the like, as in the template.";

/// Whether a sheet is one of the two. Its name alone does not say so: a plan may be called "Line".
pub(super) fn has_settings(name: &str, grid: &Grid) -> bool {
    header(name, grid).is_some()
}

fn header(name: &str, grid: &Grid) -> Option<usize> {
    (0..grid.height().min(5)).find(|&row| {
        let (first, mut others) =
            (grid.text(row, 0), grid.filled(row).skip(1).map(|(_, text)| text));
        match SHEETS.map(|own| same_name(own, name)) {
            [true, _] => {
                same_name(first, "Setting")
                    && others.next().is_some_and(|heading| same_name(heading, "Value"))
            }
            [_, true] => {
                same_name(first, "Machine") && others.next().and_then(column_setting).is_some()
            }
            _ => false,
        }
    })
}

fn column_setting(heading: &str) -> Option<Setting> {
    let is_meant = |own: &&str| same_name(own, heading) || same_name(own, &heading_name(heading));
    COLUMNS.iter().find(|(_, headings)| headings.iter().any(is_meant)).map(|column| column.0)
}

fn row_setting(label: &str) -> Option<Setting> {
    let label = label.trim_matches(['-', ':', ' ']);
    let labelled = LABELS.iter().find(|(_, own)| same_name(own, label)).map(|row| row.0);
    let named = || Setting::named(&folded(label).replace([' ', '-'], "_"));
    labelled.or_else(named).or_else(|| column_setting(label))
}

fn heads_remarks(heading: &str) -> bool {
    ["note", "comment", "remark"].contains(&folded(heading).trim_end_matches('s'))
}

/// Whether a further cell of a setting's row, with no heading above it, is one more of its values.
fn is_further_value(setting: Setting, text: &str) -> bool {
    // A date may still lack its order or its year.
    let is_date = !text.contains(char::is_alphabetic) && text.matches(['-', '.', '/']).count() > 1;
    match setting {
        Setting::Hours => text.parse::<Hours>().is_ok(),
        Setting::Closed => is_date || text.parse::<Moment>().is_ok(),
        Setting::Down => is_date || text.contains('=') && text.contains(".."),
        _ => false,
    }
}

/// Prose is a remark, and so are all words under a heading. Figures may have been meant to count.
fn may_be_value(text: &str, heading: &str) -> bool {
    if !heading.is_empty() {
        return has_figure(text) && !text.contains(char::is_alphabetic);
    }
    let is_link = ["to", "until", "bis", ".."].contains(&&*folded(text));
    is_link || has_figure(text) && text.split_whitespace().count() <= 3
}

fn has_figure(text: &str) -> bool {
    text.contains(|c: char| c.is_ascii_digit())
}

/// Adds what the sheet says, if it is one of the two.
pub(super) fn read(
    name: &str,
    grid: &Grid,
    settings: &mut Settings,
    account: &mut Account,
) -> Result<(), Error> {
    let Some(header) = header(name, grid) else { return Ok(()) };
    let (is_line, mut unknown) = (same_name(name, SHEETS[1]), Vec::new());
    let mut said = HashMap::new();
    let mut warn = |problem, place| account.warn(Doubt::new(DoubtKind::LeftOut, problem).at(place));
    for row in header + 1..grid.height() {
        let label = grid.text(row, 0);
        for (column, text) in grid.filled(row).filter(|&(column, _)| column > 0) {
            let heading = if is_line { grid.text(header, column) } else { label };
            let place = grid.cell_place(row, column, "").within(Place::of_sheet(name));
            let setting = if is_line { column_setting(heading) } else { row_setting(heading) };
            let above = grid.text(header, column);
            let is_taken = |setting| above.is_empty() && is_further_value(setting, text);
            if !is_line && column > 1 && !setting.is_some_and(is_taken) {
                if setting.is_some() && may_be_value(text, above) {
                    let why = "since a setting's value is the cell under \"Value\"";
                    warn(format!("{} was left out, {why}.", quoted(text)), place);
                }
                continue;
            }
            let Some(setting) = setting else {
                unknown.extend((!heads_remarks(heading)).then_some((heading, place)));
                continue;
            };
            let adds_up = match is_line {
                true => [Setting::Hours, Setting::Down].contains(&setting),
                false => setting.takes().0 == Arity::Many,
            };
            let earlier = said.insert((setting.key(), is_line.then(|| folded(label))), text);
            if let Some(earlier) = earlier.filter(|earlier| !adds_up && !same_name(earlier, text)) {
                let [label, earlier] = [label, earlier].map(quoted);
                warn(
                    format!("{label} has a row above too, whose {earlier} was left out."),
                    place.clone(),
                );
            }
            let machine = match (is_line, label) {
                (true, "") => return Err(Error::invalid("the row names no machine.").at(place)),
                (true, machine) => format!("{machine}="),
                (false, _) => String::new(),
            };
            if grid.kind(row, column) == Kind::Unsaved {
                return Err(Error::invalid("its formula has no saved value. Open the file in a spreadsheet program, and save it.").at(place));
            }
            let unit = if let Kind::In(unit) = grid.kind(row, column) {
                Some(unit)
            } else {
                heading_unit(heading)
            };
            let unit = unit.filter(|_| is_line && looks_numeric(text) && !text.contains(':'));
            let unit = unit.map_or(String::new(), |unit| format!(" {}", unit.name()));
            let values = values(setting, text);
            let is_by_station = is_line && setting == Setting::Speed && values.len() > 1;
            for (value, station) in values.into_iter().zip(1..) {
                let refusal =
                    |why| Error::invalid(format!("{}: {why}", quoted(heading))).at(place.clone());
                let value = match is_by_station {
                    true => format!("{label}/{station}={value}"),
                    false => format!("{machine}{value}{unit}"),
                };
                setting
                    .refusal(&value)
                    .map_or_else(|| settings.set(setting, &value), |why| Err(refusal(why)))?;
            }
        }
    }
    unknown.dedup_by_key(|(heading, _)| *heading);
    for (heading, place) in unknown {
        let problem = format!("{} is no setting, so its value was left out.", quoted(heading));
        warn(problem, place);
    }
    Ok(())
}

/// A cell may have several values, on lines of their own or between semicolons.
fn values(setting: Setting, text: &str) -> Vec<String> {
    let all: Vec<&str> = match setting.takes() {
        (Arity::Many, _) if matches!(setting, Setting::Closed | Setting::Down) => {
            // A comma parts dates, unless it is within one, as in "Jan 11, 2027".
            let is_iso =
                |part: &str| part.split(',').all(|date| date.trim().split('-').count() >= 3);
            let parts = text.split([';', '\n']);
            parts
                .flat_map(|part| if is_iso(part) { part.split(',').collect() } else { vec![part] })
                .collect()
        }
        (Arity::Many, _) => text.split([';', '\n']).collect(),
        _ => vec![text],
    };
    let word = |value: &str| match (setting.takes().1, &*value.to_lowercase()) {
        (Form::Choice(["yes", "no"]), "true" | "x" | "1") => "yes".into(),
        (Form::Choice(["yes", "no"]), "false" | "0") => "no".into(),
        (Form::Choice(_), lower) => lower.into(),
        _ => value.to_owned(),
    };
    all.into_iter().map(str::trim).filter(|value| !["", "-"].contains(value)).map(word).collect()
}
