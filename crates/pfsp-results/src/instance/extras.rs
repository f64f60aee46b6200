//! The keys beside `times`. Their lists are read item by item, because set-ups can be millions.

use std::fmt;

use pfsp_core::{Instance, MAX_JOBS, Setups};
use pfsp_settings::{DecimalMark, Error, Place};
use pfsp_text::assemble::extras::{self, DueDates, Extras, ticks_for};
use pfsp_text::assemble::ticks::{Tick, Ticks};
use pfsp_text::names::quoted;
use pfsp_text::number::Amount;
use serde::Deserialize;
use serde::de::{Deserializer, SeqAccess, Visitor};
use serde_json::value::RawValue;

pub(super) const KEYS: &str = "release_dates due_dates weights machine_ready families family_names setup_times initial_setups job_setups";

#[derive(Deserialize)]
pub(super) struct ExtraKeys<'a> {
    #[serde(borrow)]
    release_dates: Option<&'a RawValue>,
    due_dates: Option<&'a RawValue>,
    weights: Option<&'a RawValue>,
    machine_ready: Option<&'a RawValue>,
    families: Option<&'a RawValue>,
    family_names: Option<Vec<String>>,
    setup_times: Option<&'a RawValue>,
    initial_setups: Option<&'a RawValue>,
    job_setups: Option<&'a RawValue>,
}

/// One level of a nested list: what an item stands for, and how many there must be.
type Level = (&'static str, usize);

impl ExtraKeys<'_> {
    /// Whether all their times are written as whole numbers.
    pub(super) fn are_whole(&self) -> bool {
        let times = [
            self.release_dates,
            self.due_dates,
            self.machine_ready,
            self.setup_times,
            self.initial_setups,
            self.job_setups,
        ];
        times.into_iter().flatten().all(|list| !list.get().contains(['.', ':', 'e', 'E']))
    }

    /// `restate` gives an amount the unit that the file states.
    pub(super) fn read(
        self,
        instance: &Instance,
        restate: &dyn Fn(Amount) -> Amount,
    ) -> Result<Extras, Error> {
        let family_count = self.family_count(instance)?;
        let (jobs, machines) = (("job", instance.jobs()), ("machine", instance.machines()));
        let (kind, before, after) = match self.families {
            Some(_) => ("family", "family before", "family after"),
            None => ("job", "job before", "job after"),
        };
        if self.setup_times.is_some() {
            Setups::check_size(family_count, instance.machines())
                .map_err(|error| Error::model(error).at(Place::of_key("setup_times")))?;
        }
        let amount =
            |text: &str| extras::amount(text, Some(DecimalMark::Point), "a time").map(restate);
        let setups = |key, list, levels: &[Level]| times(instance, key, list, levels, &amount);
        let mut extras = Extras {
            family_count,
            family_names: self.family_names,
            release_dates: times(instance, "release_dates", self.release_dates, &[jobs], &amount)?,
            machine_ready: times(
                instance,
                "machine_ready",
                self.machine_ready,
                &[machines],
                &amount,
            )?,
            changeovers: setups(
                "setup_times",
                self.setup_times,
                &[machines, (before, family_count), (after, family_count)],
            )?,
            initial_setups: setups(
                "initial_setups",
                self.initial_setups,
                &[machines, (kind, family_count)],
            )?,
            job_setups: setups("job_setups", self.job_setups, &[jobs, machines])?,
            ..Extras::default()
        };
        if let Some(list) = self.due_dates {
            let dates = extras.due_dates.insert(DueDates::new(instance));
            for_each_value("due_dates", list, &[jobs], |text| {
                dates.push(Some(text).filter(|&text| text != "null"), amount)
            })?;
        }
        if let Some(list) = self.weights {
            let weights = extras.weights.insert(Vec::new());
            for_each_value("weights", list, &[jobs], |text| {
                extras::weight(text).map(|weight| weights.push(weight))
            })?;
        }
        if let Some(list) = self.families {
            let families = extras.families.insert(Vec::new());
            for_each_value("families", list, &[jobs], |text| {
                family(text, family_count).map(|family| families.push(family))
            })?;
        }
        match &extras.family_names {
            Some(names) if names.len() != family_count => {
                Err(wrong_length(names.len(), (kind, family_count))
                    .at(Place::of_key("family_names")))
            }
            _ => Ok(extras),
        }
    }

    /// As the set-ups or the names have it. Those that disagree are then refused.
    fn family_count(&self, instance: &Instance) -> Result<usize, Error> {
        let Some(families) = self.families else { return Ok(instance.jobs()) };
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
        let stated = self.setup_times.or(self.initial_setups).and_then(first_machines_length);
        match stated.or(self.family_names.as_ref().map(Vec::len)).unwrap_or_else(highest) {
            families if families > MAX_JOBS => {
                Err(Error::model(pfsp_core::Error::FamilyCount { families }))
            }
            families => Ok(families),
        }
    }
}

fn family(text: &str, count: usize) -> Result<usize, Error> {
    let index = extras::weight(text).ok().map(|index| index as usize);
    index.filter(|&index| index < count).ok_or_else(|| {
        Error::invalid(format_args!(
            "{} is not a family: there are {count}, numbered from 0.",
            quoted(text)
        ))
    })
}

fn times<T: Tick>(
    instance: &Instance,
    key: &str,
    list: Option<&RawValue>,
    levels: &[Level],
    amount: &dyn Fn(&str) -> Result<Amount, Error>,
) -> Result<Option<Ticks<T>>, Error> {
    let Some(list) = list else { return Ok(None) };
    let mut ticks = ticks_for(instance, levels.iter().map(|(_, count)| count).product());
    for_each_value(key, list, levels, |text| ticks.push(amount(text)?))?;
    Ok(Some(ticks))
}

/// Checks the shape of a nested list, and calls `take` with the text of each value in it.
fn for_each_value(
    key: &str,
    list: &RawValue,
    levels: &[Level],
    mut take: impl FnMut(&str) -> Result<(), Error>,
) -> Result<(), Error> {
    fn walk(
        value: &RawValue,
        levels: &[Level],
        take: &mut impl FnMut(&str) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let Some((&(item_name, expected), inner)) = levels.split_first() else {
            return take(value.get().trim_matches('"'));
        };
        // Families are numbered from 0 in the file itself, so their places are too.
        let first = usize::from(!item_name.starts_with("family"));
        let found = for_each_item(value, |index, item| match index < expected {
            true => walk(item, inner, take)
                .map_err(|error| error.at(format_args!("{item_name} {}", index + first))),
            false => Ok(()),
        })?;
        if found == expected { Ok(()) } else { Err(wrong_length(found, (item_name, expected))) }
    }
    walk(list, levels, &mut take).map_err(|error| error.at(Place::of_key(key)))
}

fn wrong_length(found: usize, (item_name, expected): Level) -> Error {
    Error::invalid(format_args!(
        "it has {found} entries, but needs {expected}: one for each {item_name}."
    ))
}

/// Returns the number of items.
fn for_each_item<'a>(
    list: &'a RawValue,
    take: impl FnMut(usize, &'a RawValue) -> Result<(), Error>,
) -> Result<usize, Error> {
    let mut items = Items { take, failure: None };
    let count = serde_json::Deserializer::from_str(list.get()).deserialize_seq(&mut items);
    let no_list = || Error::invalid(format_args!("{} is not a list.", quoted(list.get())));
    count.map_err(|_| items.failure.unwrap_or_else(no_list))
}

struct Items<F> {
    take: F,
    failure: Option<Error>,
}

impl<'de, F: FnMut(usize, &'de RawValue) -> Result<(), Error>> Visitor<'de> for &mut Items<F> {
    type Value = usize;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a list")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<usize, A::Error> {
        let mut count = 0;
        while let Some(item) = items.next_element()? {
            if let Err(failure) = (self.take)(count, item) {
                return Err(serde::de::Error::custom(self.failure.insert(failure)));
            }
            count += 1;
        }
        Ok(count)
    }
}
