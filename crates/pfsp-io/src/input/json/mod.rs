//! Instances in JSON: an object with the times, a result file, a list of rows or records, or a
//! collection of those.

mod keys;
mod list;
mod unknown;

use pfsp_core::ObjectivePair;
use pfsp_results::internal::instance::{InstanceObject, Record, check_count, objectives, parse};
use pfsp_settings::{Error, Place};
use pfsp_text::internal::Account;
use pfsp_text::internal::names::quoted;
use serde_json::value::RawValue;

use super::content::{Content, JobTable};
use super::options::Reader;
use super::pick::pick;

pub(super) fn read(text: &str, options: &Reader, account: &mut Account) -> Result<Content, Error> {
    check_count(text, b':')?;
    let members = members(text.trim_start())?;
    let Some((_, only)) = members.first() else { return read_one(text, options, account) };
    leave_out_beside(text.trim_start(), &members, options, account);
    if members.len() == 1 && !text.trim_start().starts_with('[') {
        return read_one(only.get(), options, account);
    }
    let names: Vec<_> = members.iter().map(|(name, _)| name.as_deref()).collect();
    account.instances = members.len();
    let index = pick(&names, options, "instance")?;
    account.note(format!("instance {} of {}", index + 1, members.len()));
    let place = Place::from(format!("instance {}", index + 1));
    let name = names[index].map_or(format!("#{}", index + 1), String::from);
    let content = read_one(members[index].1.get(), options, account);
    Ok(match content.map_err(|error| error.at(place.clone()))? {
        Content::Draft(mut draft) => {
            draft.name = name;
            Content::Draft(draft)
        }
        Content::Table(table) => Content::Table(JobTable { place, name, ..*table }.into()),
    })
}

/// The keys of an object that holds the instances, or their table. A result file has its own there.
fn leave_out_beside(
    text: &str,
    members: &[(Option<String>, &RawValue)],
    options: &Reader,
    account: &mut Account,
) {
    let Ok(Record(fields)) = parse(text) else { return };
    let holds_member = |value: &RawValue| {
        let within = value.get().as_bytes().as_ptr_range();
        // Members are in the order of the text.
        let next = members.partition_point(|(_, member)| member.get().as_ptr() < within.start);
        members.get(next).is_some_and(|(_, member)| within.contains(&member.get().as_ptr()))
    };
    let others = fields.iter().filter(|(_, value)| !holds_member(value));
    let others: Vec<_> = others.map(|(key, value)| (key.as_str(), *value)).collect();
    if others.iter().all(|(key, _)| *key != "format_version") {
        unknown::leave_out(&others, None, &options.settings.reading, account);
        return;
    }
    let stored = others.iter().find(|(key, _)| *key == "objectives");
    let stored = stored.and_then(|(_, value)| objectives(value).ok()).unwrap_or_default();
    if options.settings.front.objectives.is_none() && stored != ObjectivePair::default() {
        account.leave_out(quoted("objectives"), "those of the stored front, and not of its shop");
    }
}

/// The instances within a list or an object, with their names; none if it is an instance itself.
fn members(text: &str) -> Result<Vec<(Option<String>, &RawValue)>, Error> {
    let holds_times = |object: &RawValue| {
        let fields = parse(object.get()).map_or(Vec::new(), |Record(fields)| fields);
        fields.iter().any(keys::may_be_times)
    };
    if text.starts_with('[') {
        check_count(text, b',')?;
        let items: Vec<&RawValue> = parse(text)?;
        let is_collection =
            items.first().is_some_and(|&first| keys::is_matrix(first) || holds_times(first));
        let name = |item: &RawValue| {
            let Record(fields) = parse(item.get()).ok()?;
            parse(fields.iter().find(|(key, _)| key == "name")?.1.get()).ok()
        };
        return Ok(items
            .into_iter()
            .filter(|_| is_collection)
            .map(|value| (name(value), value))
            .collect());
    }
    let Record(fields) = parse(text)?;
    if fields.iter().any(keys::may_be_times) {
        return Ok(Vec::new());
    }
    let lists_objects = |value: &RawValue| {
        value.get().strip_prefix('[').is_some_and(|rest| rest.trim_start().starts_with('{'))
    };
    let objects = fields.iter().filter(|(key, value)| {
        value.get().starts_with('{') && (key == "instance" || holds_times(value))
    });
    let objects: Vec<_> = objects.map(|(key, value)| (Some(key.clone()), *value)).collect();
    match fields.iter().filter(|(_, value)| lists_objects(value)).collect::<Vec<_>>()[..] {
        [(_, list)] if objects.is_empty() && !fields.iter().any(|(key, _)| key == "times") => {
            let listed = members(list.get())?;
            Ok(if listed.is_empty() { vec![(None, *list)] } else { listed })
        }
        _ => Ok(objects),
    }
}

fn read_one(text: &str, options: &Reader, account: &mut Account) -> Result<Content, Error> {
    if text.trim_start().starts_with('[') {
        if account.instances == 0 {
            pick(&[None], options, "instance")?;
        }
        return Ok(Content::Table(JobTable::new(list::grid(text)?)));
    }
    options.refuse_columns("data with keys", &keys::STATED.map(|(setting, _)| setting))?;
    let record: Record<'_> = parse(text)?;
    // The changeovers have a limit of their own.
    for (_, value) in record.0.iter().filter(|(key, _)| key != "setup_times") {
        check_count(value.get(), b',')?;
    }
    let translation = keys::translate(&record, options, account)?;
    let missing =
        || Error::invalid("it has no \"times\": a list with a list of times for each job.");
    let object = InstanceObject::parse(translation.text.as_deref().unwrap_or(text))?;
    let draft = object
        .into_draft(translation.rows, options.settings.reading.dates, account)?
        .ok_or_else(missing)?;
    unknown::leave_out(&translation.unknown, Some(draft.size), &options.settings.reading, account);
    Ok(Content::Draft(draft.into()))
}
