//! What the settings say about the line: when its machines come free, and its rules. They replace
//! what the file says about the same machines, but downtime is added.

use pfsp_core::Instance;
use pfsp_settings::{Doubt, DoubtKind, Error, LineSettings, PerMachine, Setting, Skip};
use pfsp_table::internal::heading_name;
use pfsp_text::assemble::extras::{Extras, OptionalTicks, ticks_of, whole};
use pfsp_text::machines::MachineNames;
use pfsp_text::units::is_length;
use pfsp_text::{Account, Amount, quoted};

use super::options::Reader;
use super::times::Times;

const NO_LIMIT: [&str; 4] = ["unlimited", "none", "null", "inf"];

pub(super) fn add_line(
    instance: Instance,
    options: &Reader,
    account: &mut Account,
) -> Result<Instance, Error> {
    let (said, skips_zero) =
        (&options.settings.line, options.settings.reading.skip.contains(&Skip::Zero));
    if *said == LineSettings::default() && !skips_zero {
        return Ok(instance);
    }
    let machines = || 0..instance.machines();
    let names = machine_names(&instance);
    let (times, mut extras) = (
        Times::new(&instance, options, account.unit).on_the_day_of_replanning(),
        Extras::of(&instance)?,
    );
    let own = |digits| Amount { digits, unit: instance.unit() };

    let pair = |(machine, time): &(String, String)| PerMachine {
        machine: Some(machine.clone()),
        value: time.trim().into(),
    };
    let ready: Vec<PerMachine> = said.ready.iter().map(pair).collect();
    let ready = names.values(Setting::Ready, &ready, |text| times.moment(text))?;
    let window = |text: &str| (!is_none(text)).then(|| times.window(text)).transpose();
    let down = names.values(Setting::Down, &said.down, window)?;
    let down: Vec<_> = down.into_iter().filter_map(|(machine, it)| Some((machine, it?))).collect();
    let held_up: Vec<usize> =
        ready.iter().map(|it| it.0).chain(down.iter().map(|it| it.0)).collect();
    let ready = replaced(machines().map(|it| own(instance.ready_time(it))), ready);
    extras.machine_ready = Some(ticks_of(&instance, "the ready times", ready.into_iter())?);
    for (machine, window) in down {
        let ends = &mut extras.downtime.get_or_insert_default()[machine];
        window
            .into_iter()
            .try_for_each(|end| ends.push(end))
            .map_err(|it| it.in_setting(Setting::Down))?;
    }

    let stations = names.values(Setting::Stations, &said.stations, |it| whole(it, "stations"))?;
    extras.stations = extras.stations.map(|all| replaced(all, stations));
    let places = |text: &str| limit(text, |text| whole(text, "places"));
    let buffers = names.values(Setting::Buffers, &said.buffers, places)?;
    extras.buffers = extras.buffers.map(|all| replaced(all, buffers));
    let wait = |text: &str| limit(text, |text| times.length(text));
    let waits = names.values(Setting::MaxWait, &said.max_wait, wait)?;
    let ticks = extras.max_waits.insert(OptionalTicks::new(&instance));
    for wait in replaced(machines().map(|it| instance.max_wait(it).map(own)), waits) {
        ticks.push_length(wait).map_err(|error| error.in_setting(Setting::MaxWait))?;
    }

    if !said.lag.is_empty() {
        // A table's reader has taken the lags that are in its columns.
        let is_column = |text: &str| account.is_table && !is_length(text);
        let lag = |text: &str| (!is_column(text)).then(|| times.length(text)).transpose();
        let stated =
            replaced(machines().map(|_| None), names.values(Setting::Lag, &said.lag, lag)?);
        let lag = |((job, machine), _)| {
            Option::unwrap_or(stated[machine], own(instance.lag(job, machine)))
        };
        extras.lags =
            Some(ticks_of(&instance, "the lags", instance.times().indexed_iter().map(lag))?);
    }
    if skips_zero {
        extras.skips = Some(instance.times().iter().map(|&time| time == 0).collect());
    }
    let line = extras.add_to(&instance)?;
    account.warnings.extend(idle_wait(&line, &held_up));
    Ok(line)
}

pub(super) fn machine_names(instance: &Instance) -> MachineNames {
    MachineNames::new((0..instance.machines()).map(|it| instance.machine_label(it)), heading_name)
}

/// Whether a value says that there is no limit, or no downtime.
pub(super) fn is_none(text: &str) -> bool {
    NO_LIMIT.iter().any(|word| word.eq_ignore_ascii_case(text))
}

fn replaced<T>(all: impl IntoIterator<Item = T>, stated: Vec<(usize, T)>) -> Vec<T> {
    let mut all: Vec<T> = all.into_iter().collect();
    stated.into_iter().for_each(|(machine, value)| all[machine] = value);
    all
}

fn limit<T>(text: &str, read: impl Fn(&str) -> Result<T, Error>) -> Result<Option<T>, Error> {
    (!is_none(text)).then(|| read(text)).transpose()
}

/// A job that has passed a machine is often given a time of 0 there, and should then not wait for
/// it. Only the `machines` that the settings hold up are looked at.
fn idle_wait(line: &Instance, machines: &[usize]) -> Option<Doubt> {
    let (job, machine, why) = (0..line.jobs()).find_map(|job| {
        let mut arrival = line.release_date(job);
        for machine in (0..line.machines()).filter(|&machine| line.visits(job, machine)) {
            let (time, ready) = (line.job_times(job)[machine], line.ready_time(machine));
            if time == 0 && machines.contains(&machine) {
                if ready > arrival {
                    return Some((job, machine, "waits until that machine is ready"));
                }
                if line.downtime(machine).last().is_some_and(|window| window.end > arrival) {
                    return Some((job, machine, "may wait while that machine is down"));
                }
            }
            arrival = arrival.max(ready) + u64::from(time) + line.lag(job, machine);
        }
        None
    })?;
    let [job, machine] = [line.job_label(job), line.machine_label(machine)].map(|it| quoted(&it));
    let problem = format!(
        "job {job} has no work on {machine}, but {why}, since a time of 0 still takes its turn."
    );
    let doubt = Doubt::new(DoubtKind::IdleWait, problem);
    Some(doubt.offer("let jobs pass such machines", Setting::Skip.to("zero")))
}
