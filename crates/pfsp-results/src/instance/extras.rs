//! The keys beside `times`.

use pfsp_core::{Instance, MAX_JOBS, Setups};
use pfsp_settings::{DecimalMark, Error, Place};
use pfsp_text::assemble::extras::{self, Extras, OptionalTicks, PastTicks, ticks_for};
use pfsp_text::assemble::ticks::{Tick, Ticks};
use pfsp_text::names::quoted;
use pfsp_text::number::Amount;
use serde::Deserialize;
use serde_json::value::RawValue;

use super::lists::{Level, for_each_item, for_each_leaf, for_each_value, wrong_length};
use super::parse;

pub(super) const KEYS: &str = "release_dates due_dates weights machine_ready families family_names setup_times initial_setups job_setups now last_families fixed";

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
    stations: Option<&'a RawValue>,
    lags: Option<&'a RawValue>,
    buffers: Option<&'a RawValue>,
    max_waits: Option<&'a RawValue>,
    downtime: Option<&'a RawValue>,
    now: Option<&'a RawValue>,
    last_families: Option<&'a RawValue>,
    fixed: Option<&'a RawValue>,
}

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
            self.lags,
            self.max_waits,
            self.downtime,
            self.now,
            self.fixed,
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
            lags: times(instance, "lags", self.lags, &[jobs, machines], &|text| {
                amount(given(text).unwrap_or("0"))
            })?,
            weights: each("weights", self.weights, jobs, extras::weight)?,
            families: each("families", self.families, jobs, |text| family(text, family_count))?,
            stations: each("stations", self.stations, machines, |text| {
                extras::whole(text, "stations")
            })?,
            buffers: each("buffers", self.buffers, machines, |text| {
                given(text).map(|it| extras::whole(it, "places")).transpose()
            })?,
            ..Extras::default()
        };
        if let Some(list) = self.due_dates {
            let dates = extras.due_dates.insert(OptionalTicks::new(instance));
            for_each_value("due_dates", list, &[jobs], |text| dates.push(given(text), amount))?;
        }
        if let Some(list) = self.max_waits {
            let waits = extras.max_waits.insert(OptionalTicks::new(instance));
            for_each_value("max_waits", list, &[machines], |text| {
                waits.push_length(given(text).map(amount).transpose()?)
            })?;
        }
        if let Some(list) = self.downtime {
            let downtime = extras.downtime.insert(Vec::new());
            for_each_leaf("downtime", list, &[machines], |own| {
                windows(instance, own, &amount).map(|ends| downtime.push(ends))
            })?;
        }
        if let (Some(now), Some(last), Some(fixed)) = (self.now, self.last_families, self.fixed) {
            extras.past = Some(
                past(instance, [now, last, fixed], &amount)
                    .map_err(|it| it.at(Place::of_key("fixed")))?,
            );
        } else if self.fixed.or(self.last_families).is_some() {
            return Err(Error::invalid("\"now\", \"last_families\" and \"fixed\" go together."));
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

fn given(text: &str) -> Option<&str> {
    Some(text).filter(|&text| text != "null")
}

/// A value for each job or each machine.
fn each<T>(
    key: &str,
    list: Option<&RawValue>,
    level: Level,
    read: impl Fn(&str) -> Result<T, Error>,
) -> Result<Option<Vec<T>>, Error> {
    let Some(list) = list else { return Ok(None) };
    let mut all = Vec::new();
    for_each_value(key, list, &[level], |text| read(text).map(|value| all.push(value)))?;
    Ok(Some(all))
}

/// The ends of one machine's windows of downtime, in turn.
fn windows(
    instance: &Instance,
    list: &RawValue,
    amount: &dyn Fn(&str) -> Result<Amount, Error>,
) -> Result<Ticks<i64>, Error> {
    let mut ends = ticks_for(instance, 0);
    let mut take = |window: &RawValue| {
        let malformed =
            |_| Error::invalid(format_args!("{} is not [from, to].", quoted(window.get())));
        let both: [&RawValue; 2] = serde_json::from_str(window.get()).map_err(malformed)?;
        both.iter().try_for_each(|end| ends.push(amount(end.get().trim_matches('"'))?))
    };
    if given(list.get()).is_some() {
        for_each_item(list, |index, window| {
            take(window).map_err(|it| it.at(format_args!("window {}", index + 1)))
        })?;
    }
    Ok(ends)
}

fn past(
    instance: &Instance,
    [now, last_families, fixed]: [&RawValue; 3],
    amount: &dyn Fn(&str) -> Result<Amount, Error>,
) -> Result<PastTicks, Error> {
    type Entry<'a> = (usize, usize, usize, &'a RawValue, &'a RawValue, &'a RawValue);
    let (fixed, mut times): (Vec<Entry<'_>>, _) = (parse(fixed.get())?, ticks_for(instance, 0));
    let mut all = [now].into_iter().chain(fixed.iter().flat_map(|it| [it.3, it.4, it.5]));
    all.try_for_each(|time| times.push(amount(time.get())?))?;
    let places = fixed.iter().map(|it| [it.0, it.1, it.2]).collect();
    Ok(PastTicks { last_families: parse(last_families.get())?, places, times })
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
