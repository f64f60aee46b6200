//! The options that suit an instance from any source: the calendar, ready times and objectives.

use std::collections::HashSet;

use pfsp_core::calendar::{ClockUnit, Moment};
use pfsp_core::{Instance, TimeUnit};

use super::account::{Account, listed};
use super::extras::{Extras, ticks_for};
use super::matrix::with_names;
use super::rounding::{TYPED_PLACES, places_of};
use super::table::{heading_name, time_of_day};
use super::units::{Unit, Worded};
use crate::number::{self, Amount, usual_mark};
use crate::text::{quoted, same_name};
use crate::{Error, Reader, Reading};

pub(super) fn finish(
    instance: Instance,
    options: &Reader,
    mut account: Account,
) -> Result<Reading, Error> {
    account.unit = instance.unit().clock_unit().and_then(Unit::of).or(account.unit);
    account.unit = account.unit.or(instance.clock().and_then(|clock| Unit::of(clock.unit())));
    account.unit = account.unit.or(options.unit.and_then(Unit::of));
    let instance = tell_apart(instance, &mut account)?;
    let instance = add_calendar(instance, options, account.unit)?;
    let instance = add_ready_times(instance, options, account.unit)?;
    let instance = instance.with_objectives(options.objectives).map_err(|error| {
        // A warning often says why the due dates were not read.
        let causes: String = account.warnings.iter().map(|cause| format!("; {cause}")).collect();
        if causes.is_empty() {
            Error::model(error)
        } else {
            Error::invalid(format!("{error}{causes}"))
        }
    })?;
    if options.strict && !account.warnings.is_empty() {
        return Err(Error::ambiguous(account.warnings.join(" Also: ")));
    }
    Ok(Reading::new(instance, account))
}

/// Numbers the repeats of a name, so that orders and timetables say which one they mean.
fn tell_apart(instance: Instance, account: &mut Account) -> Result<Instance, Error> {
    let mut numbered = |names: Option<&[String]>| {
        let mut names = names?.to_vec();
        let mut taken: HashSet<String> = names.iter().cloned().collect();
        let (mut seen, mut changed) = (HashSet::new(), Vec::new());
        for name in names.iter_mut().filter(|name| !seen.insert((*name).clone())) {
            let mut candidates = (2..).map(|number| format!("{name} ({number})"));
            *name = candidates.find(|candidate| !taken.contains(candidate))?;
            taken.insert(name.clone());
            changed.push(quoted(name));
        }
        changed.first()?;
        account.layout.push(format!("repeated names numbered, as {}", listed(changed)));
        Some(names)
    };
    let (jobs, machines) = (numbered(instance.job_names()), numbered(instance.machine_names()));
    with_names(instance, jobs, machines)
}

fn add_calendar(
    instance: Instance,
    options: &Reader,
    unit: Option<Unit>,
) -> Result<Instance, Error> {
    let Some(calendar) = &options.calendar else { return Ok(instance) };
    let has_dates = instance.due_dates().is_some()
        || instance.release_dates().or(instance.machine_ready()).is_some();
    if let Some(own) = instance.clock().filter(|own| has_dates && own.calendar() != calendar) {
        return Err(Error::invalid(format_args!(
            "its dates count in a calendar of its own ({}). Leave out --start, or read the sheet that it was made from.",
            own.calendar()
        )));
    }
    Ok(instance.with_calendar(calendar.clone(), clock_unit(unit)?))
}

pub(super) fn clock_unit(unit: Option<Unit>) -> Result<ClockUnit, Error> {
    let unit = unit.ok_or_else(|| {
        Error::ambiguous(
            "its times have no unit, so they cannot be put on a clock. Say what 1 is with --unit seconds, --unit minutes or --unit hours.",
        )
    })?;
    unit.on_the_clock().ok_or_else(|| {
        Error::invalid("its times are in days, but a working day has no one length. Write hours.")
    })
}

fn add_ready_times(
    instance: Instance,
    options: &Reader,
    unit: Option<Unit>,
) -> Result<Instance, Error> {
    if options.ready.is_empty() {
        return Ok(instance);
    }
    let own = |machine| Amount { digits: instance.ready_time(machine), unit: instance.unit() };
    let mut times: Vec<Amount> = (0..instance.machines()).map(own).collect();
    for (name, text) in &options.ready {
        let here = |error: Error| error.at(format_args!("--ready {}", quoted(name)));
        times[machine_called(&instance, name).map_err(here)?] =
            ready_time(text.trim(), &instance, options, unit).map_err(here)?;
    }
    let mut ready = ticks_for(&instance, times.len());
    times.into_iter().try_for_each(|time| ready.push(time))?;
    Extras { machine_ready: Some(ready), ..Extras::of(&instance)? }.add_to(instance)
}

fn machine_called(instance: &Instance, name: &str) -> Result<usize, Error> {
    let labels: Vec<String> =
        (0..instance.machines()).map(|machine| instance.machine_label(machine)).collect();
    let by_number = || name.trim().parse::<usize>().ok()?.checked_sub(1);
    (labels.iter().position(|label| same_name(label, name)))
        .or_else(|| labels.iter().position(|label| same_name(&heading_name(label), name)))
        .or_else(|| by_number().filter(|&machine| machine < labels.len()))
        .ok_or_else(|| {
            Error::invalid(format_args!("there is no such machine. They are {}.", listed(&labels)))
        })
}

/// A plain number is in the instance's unit. With a calendar, `10:30` is that time of the first day,
/// unless the plan starts later.
fn ready_time(
    text: &str,
    instance: &Instance,
    options: &Reader,
    unit: Option<Unit>,
) -> Result<Amount, Error> {
    let calendar = instance.clock().map(|clock| clock.calendar());
    let seconds = if let Some(worded) = Worded::split(text) {
        worded.seconds(usual_mark(text))?
    } else if !number::looks_numeric(text) {
        let moment = Moment::parse(text, options.dates, calendar.map(|it| it.start().date()));
        let moment = moment.map_err(Error::date)?;
        let calendar = calendar.ok_or_else(|| Error::invalid("a date needs --start."))?;
        calendar.seconds_to(moment).max(0) as f64
    } else if text.contains(':') {
        let seconds = number::clock_seconds(text)?;
        let on_the_clock = calendar.and_then(|it| Some(it.seconds_to(time_of_day(it, seconds)?)));
        on_the_clock.map_or(seconds, |seconds| seconds as f64)
    } else if instance.unit().clock_unit().is_none() {
        return number::parse(text, usual_mark(text));
    } else {
        let unit = clock_unit(options.unit.and_then(Unit::of).or(unit))?;
        number::value(text, usual_mark(text))? * f64::from(unit.seconds())
    };
    let count = seconds / f64::from(clock_unit(unit)?.seconds());
    if instance.unit().clock_unit().is_some() {
        let (count, unit) = match places_of(count) {
            0 => (count, instance.unit()),
            _ => (seconds, TimeUnit::SECONDS),
        };
        return Ok(Amount { digits: count.round() as u64, unit });
    }
    // Four places keep a third of an hour to the second.
    let places = Some(places_of(count)).filter(|&places| places <= TYPED_PLACES).unwrap_or(4);
    let digits = (count * 10_f64.powi(places as i32)).round() as u64;
    Ok(Amount { digits, unit: TimeUnit::decimal(places).map_err(Error::model)? })
}
