//! The options that suit an instance from any source: the calendar, ready times and objectives.

use std::collections::HashSet;

use pfsp_core::calendar::Moment;
use pfsp_core::{Instance, TimeUnit};
use pfsp_settings::{Doubt, DoubtKind, Error, Place, Setting, phrase};
use pfsp_table::internal::heading_name;
use pfsp_text::account::{Account, listed};
use pfsp_text::assemble::extras::{Extras, ticks_for};
use pfsp_text::assemble::matrix::with_names;
use pfsp_text::assemble::rounding::{TYPED_PLACES, places_of};
use pfsp_text::names::{composed, quoted, same_name};
use pfsp_text::number::{self, Amount, usual_mark};
use pfsp_text::units::{Unit, Worded, clock_unit};

use super::options::Reader;
use super::reading::Reading;

pub(super) fn finish(
    file: &str,
    instance: Instance,
    options: &Reader,
    account: &mut Account,
) -> Result<Reading, Error> {
    account.unit = instance.unit().clock_unit().and_then(Unit::of).or(account.unit);
    account.unit = account.unit.or(instance.clock().and_then(|clock| Unit::of(clock.unit())));
    account.unit = account.unit.or(options.reading.unit.and_then(Unit::of));
    let instance = tell_apart(instance, account)?;
    let instance = add_calendar(instance, options, account.unit)?;
    let instance = add_ready_times(instance, options, account.unit)?;
    account.warnings.extend(idle_wait(&instance));
    // A warning often says why the due dates were not read.
    let with_causes = |error| Error::model(error).also(account.warnings.clone());
    let instance = instance.with_objectives(options.objectives).map_err(with_causes)?;
    if let ([first, others @ ..], true) = (&account.warnings[..], options.reading.strict) {
        return Err(Error::from(first.clone()).also(others.to_vec()));
    }
    account.place_warnings(0, &Place::of_file(file));
    Ok(Reading::new(instance, account))
}

/// Numbers the repeats of a name, so that orders and timetables say which one they mean.
fn tell_apart(instance: Instance, account: &mut Account) -> Result<Instance, Error> {
    let mut numbered = |names: Option<&[String]>| {
        let mut names = names?.to_vec();
        let mut taken: HashSet<String> = names.iter().map(|name| composed(name).into()).collect();
        let (mut seen, mut changed) = (HashSet::new(), Vec::new());
        for name in names.iter_mut().filter(|name| !seen.insert(composed(name).into_owned())) {
            let mut candidates = (2..).map(|number| format!("{name} ({number})"));
            *name = candidates.find(|candidate| taken.insert(composed(candidate).into()))?;
            changed.push(quoted(name));
        }
        changed.first()?;
        account.note(format!("repeated names numbered, as {}", listed(changed)));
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
        let problem =
            format!("its dates count in a calendar of its own ({}). Leave out ", own.calendar());
        return Err(Error::invalid(phrase![
            problem,
            Setting::Start,
            ", or read the sheet that it was made from."
        ]));
    }
    Ok(instance.with_calendar(calendar.clone(), clock_unit(unit)?))
}

fn add_ready_times(
    instance: Instance,
    options: &Reader,
    unit: Option<Unit>,
) -> Result<Instance, Error> {
    if options.line.ready.is_empty() {
        return Ok(instance);
    }
    let own = |machine| Amount { digits: instance.ready_time(machine), unit: instance.unit() };
    let mut times: Vec<Amount> = (0..instance.machines()).map(own).collect();
    for (name, text) in &options.line.ready {
        let here = |error: Error| error.in_setting(Setting::Ready.to(format!("{name}={text}")));
        times[machine_called(&instance, name).map_err(here)?] =
            ready_time(text.trim(), &instance, options, unit).map_err(here)?;
    }
    let mut ready = ticks_for(&instance, times.len());
    times.into_iter().try_for_each(|time| ready.push(time))?;
    Extras { machine_ready: Some(ready), ..Extras::of(&instance)? }.add_to(instance)
}

/// A job that has passed a machine is often given a time of 0 there, and should then not wait for it.
fn idle_wait(instance: &Instance) -> Option<Doubt> {
    instance.machine_ready()?;
    let (job, machine) = (0..instance.jobs()).find_map(|job| {
        let mut arrival = instance.release_date(job);
        let waits = |(machine, &time): (usize, &u32)| {
            let is_held_up = time == 0 && instance.ready_time(machine) > arrival;
            arrival = arrival.max(instance.ready_time(machine)) + u64::from(time);
            is_held_up
        };
        Some((job, instance.job_times(job).iter().enumerate().position(waits)?))
    })?;
    let [job, machine] =
        [instance.job_label(job), instance.machine_label(machine)].map(|it| quoted(&it));
    let problem = format!(
        "job {job} has no work on {machine}, but waits until that machine is ready, since a time of 0 still takes its turn."
    );
    Some(Doubt::new(DoubtKind::IdleWait, problem))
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
/// or with a night shift of the next morning, unless the plan starts later.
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
        let moment =
            Moment::parse(text, options.reading.dates, calendar.map(|it| it.start().date()));
        let moment = moment.map_err(Error::date)?;
        let calendar = calendar
            .ok_or_else(|| Error::invalid(phrase!["a date needs ", Setting::Start, "."]))?;
        calendar.seconds_to(moment).max(0) as f64
    } else if text.contains(':') {
        let seconds = number::clock_seconds(text)?;
        let on_the_clock =
            calendar.and_then(|it| Some(it.seconds_to(it.first_day_at(seconds as u32)?)));
        on_the_clock.map_or(seconds, |seconds| seconds as f64)
    } else if instance.unit().clock_unit().is_none() {
        return number::parse(text, usual_mark(text));
    } else {
        let unit = clock_unit(options.reading.unit.and_then(Unit::of).or(unit))?;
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
