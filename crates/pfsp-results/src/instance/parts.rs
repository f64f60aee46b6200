//! The parts beside the times, each under its key.

use pfsp_core::internal::parts::{Axis, Measure, Part, Topic};
use pfsp_core::{MAX_JOBS, Setups};
use pfsp_settings::{Cause, Error, Place};
use pfsp_text::internal::assemble::value::whole;
use pfsp_text::internal::{Amount, Draft, Value, quoted};
use serde_json::value::RawValue;

use super::Record;
use super::lists::{Level, for_each_item, for_each_leaf, wrong_length};
use super::text::parse;

/// Reads a time, in the unit that the file states.
type ReadTime<'a> = &'a dyn Fn(&str) -> Result<Amount, Error>;

pub(super) struct Lists<'a>([Option<&'a RawValue>; Part::ALL.len()]);

impl<'a> Lists<'a> {
    pub(super) fn find(object: &'a str) -> Result<Self, Error> {
        let (Record(fields), mut lists) = (parse(object)?, [None; Part::ALL.len()]);
        for (key, list) in fields.into_iter().filter(|(_, list)| list.get() != "null") {
            let part = Part::named(&key).filter(|part| !part.is_of_times());
            if part.is_some_and(|part| lists[part as usize].replace(list).is_some()) {
                return Err(Error::invalid("it is given twice.").at(Place::of_key(&key)));
            }
        }
        let mut lists = Self(lists);
        match Part::of(Topic::Past).filter(|&part| lists.of(part).is_some()).collect::<Vec<_>>()[..]
        {
            [] | [Part::Now, Part::LastFamilies, Part::Fixed, ..] => {}
            // Other programs note when they wrote a file.
            [Part::Now] => lists.0[Part::Now as usize] = None,
            _ => {
                return Err(Error::invalid(
                    "\"now\", \"last_families\" and \"fixed\" go together, and all else about the past needs them.",
                ));
            }
        }
        Ok(lists)
    }

    fn of(&self, part: Part) -> Option<&'a RawValue> {
        self.0[part as usize]
    }

    /// Whether all their times are written as whole numbers.
    pub(super) fn are_whole(&self) -> bool {
        let has_times =
            |part: &Part| part.form().fields.iter().any(|own| own.most_ticks().is_some());
        let mut lists = Part::ALL.into_iter().filter(has_times).filter_map(|part| self.of(part));
        lists.all(|list| !list.get().contains(['.', ':', 'e', 'E']))
    }

    pub(super) fn add_to(&self, draft: &mut Draft, time: ReadTime) -> Result<(), Error> {
        draft.size.families = self.family_count(draft)?;
        if self.of(Part::Changeovers).is_some() {
            Setups::check_size(draft.size.families, draft.size.machines)
                .map_err(|error| Error::model(error).at(Place::of_key(Part::Changeovers.key())))?;
        }
        for part in Part::ALL {
            if let Some(list) = self.of(part) {
                let (levels, mut index) = (self.levels(part, draft), 0..);
                for_each_leaf(part.key(), list, &levels, |leaf| match part.form().axes {
                    [Axis::Entry] => add_entries(draft, part, None, leaf, time),
                    [_, Axis::Entry] => add_entries(draft, part, index.next(), leaf, time),
                    _ => add_value(draft, part, part.form().fields[0], leaf, time),
                })?;
            }
        }
        match &draft.family_names {
            Some(names) if names.len() != draft.size.families => {
                let level = self.levels(Part::InitialSetups, draft)[1];
                Err(wrong_length(names.len(), level).at(Place::of_key("family_names")))
            }
            _ => Ok(()),
        }
    }

    fn levels(&self, part: Part, draft: &Draft) -> Vec<Level> {
        let families = match self.of(Part::Families) {
            Some(_) => ["family", "family before", "family after"],
            None => ["job", "job before", "job after"],
        };
        let noun = |(at, axis): (usize, &Axis)| match axis {
            Axis::Job => "job",
            Axis::Family => families[if part == Part::Changeovers { at } else { 0 }],
            _ => "machine",
        };
        part.form().axes.iter().enumerate().map(noun).zip(draft.size.shape(part)).collect()
    }

    /// As the set-ups or the names have it. Those that disagree are then refused.
    fn family_count(&self, draft: &Draft) -> Result<usize, Error> {
        let Some(families) = self.of(Part::Families) else { return Ok(draft.size.jobs) };
        let first_machines_length = |list: &RawValue| {
            let mut first = None;
            for_each_item(list, |_, item| Ok(_ = first.get_or_insert(item))).ok()?;
            for_each_item(first?, |_, _| Ok(())).ok()
        };
        let highest = || {
            let mut highest = 0;
            let listed = for_each_item(families, |_, item| {
                highest = family(item.get(), MAX_JOBS).unwrap_or(0).max(highest);
                Ok(())
            });
            listed.map_or(0, |_| highest + 1)
        };
        let setups = self.of(Part::Changeovers).or(self.of(Part::InitialSetups));
        let stated = setups.and_then(first_machines_length);
        match stated.or(draft.family_names.as_ref().map(Vec::len)).unwrap_or_else(highest) {
            families if families > MAX_JOBS => {
                Err(Error::model(pfsp_core::Error::FamilyCount { families }))
            }
            families => Ok(families),
        }
    }
}

fn add_value(
    draft: &mut Draft,
    part: Part,
    measure: Measure,
    value: &RawValue,
    time: ReadTime,
) -> Result<(), Error> {
    let (text, form) = (value.get().trim_matches('"'), part.form());
    let value = match measure {
        // A job that skips a machine has no lag there.
        _ if text == "null" && part == Part::Lags => Amount::ZERO.into(),
        Measure::Count(_) if text == "null" && part == Part::Downtime => Value::Blank,
        _ if text == "null"
            && form.blank.is_none()
            && form.fields.len() == 1
            && !form.axes.is_empty() =>
        {
            Value::Blank
        }
        Measure::Family => family(text, draft.size.families)?.into(),
        _ => Value::parse(measure, text, time)?,
    };
    draft.push(part, value)
}

/// A list of any length, which may be that of one `machine`.
fn add_entries(
    draft: &mut Draft,
    part: Part,
    machine: Option<usize>,
    list: &RawValue,
    time: ReadTime,
) -> Result<(), Error> {
    let fields = &part.form().fields[usize::from(machine.is_some())..];
    let (noun, shape) = match part {
        Part::Downtime => ("window", "[from, to] or [from, to, station]".into()),
        _ => ("entry", format!("a list of {} numbers", fields.len())),
    };
    let mut add = |entry: &RawValue| {
        let mut values =
            if fields.len() == 1 { vec![entry] } else { parse(entry.get()).unwrap_or_default() };
        // A window of the whole machine names no station.
        if part == Part::Downtime && values.len() == 2 {
            values.push(RawValue::NULL);
        }
        if values.len() != fields.len() {
            return Err(Error::invalid(format_args!("{} is not {shape}.", quoted(entry.get())))
                .because(Cause::Shape));
        }
        if let Some(machine) = machine {
            draft.push(part, machine)?;
        }
        let mut both = fields.iter().zip(values);
        both.try_for_each(|(&measure, value)| add_value(draft, part, measure, value, time))
    };
    if list.get() != "null" {
        for_each_item(list, |index, entry| {
            add(entry).map_err(|error| error.at(format_args!("{noun} {}", index + 1)))
        })?;
    }
    Ok(())
}

fn family(text: &str, count: usize) -> Result<usize, Error> {
    whole(text, "").ok().filter(|&index| index < count).ok_or_else(|| {
        Error::invalid(format_args!(
            "{} is not a family: there are {count}, numbered from 0.",
            quoted(text)
        ))
        .because(Cause::Value)
    })
}
