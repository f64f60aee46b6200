//! Objects with other keys than ours: finds the times and what belongs to them.

use pfsp_core::internal::parts::{Part, Topic};
use pfsp_results::internal::instance::{self, Record, parse};
use pfsp_settings::{Error, Rows, Setting, phrase};
use pfsp_text::internal::Account;
use pfsp_text::internal::assemble::matrix::{ask_rows, bare_rows, is_flat};
use pfsp_text::internal::names::{quoted, same_name};
use serde_json::value::RawValue;

use crate::input::options::Reader;
use crate::input::pick::pick;

const TIMES: [&str; 2] = ["times", "processing_times"];

/// What else each key may be called, in lower case and without underscores.
const ALIASES: [(&str, &str); 6] = [
    ("jobs", "n njobs nbjobs numjobs numberofjobs jobcount nj"),
    ("machines", "m nmachines nbmachines nbmchs nummachines numberofmachines machinecount nm"),
    ("due_dates", "d dj due duedate duedates deadlines"),
    ("release_dates", "r rj release releases releasedate releasedates releasetimes"),
    ("weights", "w wj weight"),
    ("setup_times", "s setup setups setuptime setuptimes changeovers"),
];

/// How deeply a value's first number is nested in lists; `None` if it begins with anything else.
fn depth(value: &RawValue) -> Option<usize> {
    let mut marks = value.get().chars().filter(|c| !c.is_whitespace() && *c != '"');
    let depth = marks.clone().take_while(|&c| c == '[').count();
    let is_number = |c: char| c.is_ascii_digit() || "-.".contains(c);
    // A job may skip its first machine.
    let rest = value.get().trim_start_matches(|c: char| c == '[' || c.is_whitespace());
    (marks.nth(depth).is_some_and(is_number) || depth >= 2 && rest.starts_with("null"))
        .then_some(depth)
}

pub(super) fn is_matrix(value: &RawValue) -> bool {
    depth(value) == Some(2)
}

/// The first cell of our own may be a list by station.
pub(super) fn may_be_times((key, value): &(String, &RawValue)) -> bool {
    is_matrix(value) || TIMES.contains(&&**key) && depth(value).is_some_and(|depth| depth > 2)
}

fn is_own(key: &str) -> bool {
    instance::keys().any(|own| own == key)
}

pub(super) fn is_rule(key: &str) -> bool {
    Part::of(Topic::Rules).any(|part| part.key() == key)
}

pub(super) struct Translation<'a> {
    /// The object with our keys, if it had others for them.
    pub(super) text: Option<String>,
    pub(super) rows: Option<Rows>,
    /// The keys that mean nothing here.
    pub(super) unknown: Vec<(&'a str, &'a RawValue)>,
}

/// The settings that can name a key, as they name a column, with our own key for it.
pub(super) const STATED: [(Setting, &str); 3] = [
    (Setting::Due, "due_dates"),
    (Setting::Release, "release_dates"),
    (Setting::Weight, "weights"),
];

pub(super) fn translate<'a>(
    Record(fields): &'a Record<'a>,
    options: &Reader,
    account: &mut Account,
) -> Result<Translation<'a>, Error> {
    // Other programs call their machines stations, and give their number or their names.
    let is_set_aside = |&(key, value): &(&str, &RawValue)| {
        key == "stations" && depth(value) != Some(1)
            || is_rule(key)
                && options.settings.reading.ignore.iter().any(|ignored| same_name(ignored, key))
    };
    let (set_aside, mut fields): (Vec<_>, Vec<_>) =
        fields.iter().map(|(key, value)| (key.as_str(), *value)).partition(is_set_aside);
    let has = |fields: &[(&str, _)], wanted: &str| fields.iter().any(|(key, _)| *key == wanted);
    let is_foreign = !TIMES.iter().any(|key| has(&fields, key));
    let (said, mut is_translated) = (&options.settings.reading, !set_aside.is_empty());
    for ((setting, own), name) in STATED.into_iter().zip([&said.due, &said.release, &said.weight]) {
        let Some(name) = name.as_ref().filter(|&name| name != own) else { continue };
        fields.retain(|(key, _)| *key != own);
        let missing =
            || Error::invalid(phrase!["it has no key ", quoted(name), " for ", setting, "."]);
        fields.iter_mut().find(|(key, _)| key == name).ok_or_else(missing)?.0 = own;
        account.note(format!("{} taken as {own}", quoted(name)));
        is_translated = true;
    }
    for (own, aliases) in ALIASES {
        let fits = |(key, value): &(&str, &RawValue)| {
            let plain = key.to_lowercase().replace('_', "");
            aliases.split(' ').any(|alias| alias == plain)
                && match own {
                    "jobs" | "machines" => depth(value) == Some(0),
                    "setup_times" => depth(value) >= Some(2),
                    _ => depth(value) == Some(1),
                }
        };
        if let Some(index) = fields.iter().position(fits).filter(|_| !has(&fields, own)) {
            account.note(format!("{} taken as {own}", quoted(fields[index].0)));
            (fields[index].0, is_translated) = (own, true);
        }
    }
    // Job shop data has the times under the key of the jobs.
    let free = |key: &str| !is_own(key) || key == "jobs";
    let matrices: Vec<usize> = (0..fields.len())
        .filter(|&index| is_foreign && free(fields[index].0) && is_matrix(fields[index].1))
        .collect();
    let times = match matrices[..] {
        [] => None,
        [only] => Some(only),
        _ => {
            let keys: Vec<_> = matrices.iter().map(|&index| Some(fields[index].0)).collect();
            Some(matrices[pick(&keys, options, "table")?])
        }
    };
    if matrices.len() < 2 && account.instances == 0 {
        pick(&[None], options, "instance")?;
    }
    if let Some(index) = times {
        account.note(format!("{} taken as the times", quoted(fields[index].0)));
        fields[index].0 = "times";
    }
    // To pick one matrix is to say that the others are not wanted.
    for &index in matrices.iter().filter(|&&index| Some(index) != times) {
        account.leave_out(quoted(fields[index].0), "not the times");
    }
    let others = fields
        .iter()
        .enumerate()
        .filter(|(index, (key, _))| !is_own(key) && !matrices.contains(index));
    let unknown = others.map(|(_, &field)| field).chain(set_aside).collect();
    let mut rows = options.settings.reading.rows;
    if let Some((_, matrix)) =
        fields.iter().find(|(key, value)| TIMES.contains(key) && is_matrix(value))
    {
        let all: Vec<&RawValue> = parse(matrix.get())?;
        let shape = (all.len(), parse::<Vec<&RawValue>>(all[0].get())?.len());
        let has_size =
            ["jobs", "machines", "job_names", "machine_names"].iter().any(|key| has(&fields, key));
        match (rows, is_foreign) {
            (None, true) if !has_size || shape.0 == shape.1 => rows = Some(bare_rows(shape)?),
            (None, false) if !has_size && is_flat(shape) => account.warn(ask_rows(
                "the rows of \"times\" were taken as jobs, but there are far fewer of them than machines.",
            )),
            _ => {}
        }
    }
    if times.is_none() && !is_translated {
        return Ok(Translation { text: None, rows, unknown });
    }
    let field = |&(key, value): &(&str, &RawValue)| {
        let value = match (key, depth(value)) {
            ("setup_times", Some(2)) => by_machine(value)?,
            _ => value.get().to_owned(),
        };
        Ok(format!("\"{key}\":{value}"))
    };
    let own: Result<Vec<_>, Error> =
        fields.iter().filter(|(key, _)| is_own(key)).map(field).collect();
    Ok(Translation { text: Some(format!("{{{}}}", own?.join(","))), rows, unknown })
}

/// Splits square matrices that stand one below another.
fn by_machine(stacked: &RawValue) -> Result<String, Error> {
    let rows: Vec<&RawValue> = parse(stacked.get())?;
    let side = parse::<Vec<&RawValue>>(rows[0].get())?.len();
    serde_json::to_string(&rows.chunks(side).collect::<Vec<_>>()).map_err(Error::refused)
}
