//! What the settings say about the line: when its machines come free, and its rules. They replace
//! what the file says about the same machines, but downtime is added.

use pfsp_core::internal::parts::{Measure, Part};
use pfsp_settings::{Error, PerMachine, Setting, Settings, Skip};
use pfsp_table::internal::heading_name;
use pfsp_text::internal::machines::MachineNames;
use pfsp_text::internal::units::is_length;
use pfsp_text::internal::{Account, Amount, Draft, Value, quoted};
use pfsp_text::split_names;

use super::times::Times;

const NO_LIMIT: [&str; 4] = ["unlimited", "none", "null", "inf"];

/// Returns the machines that the settings hold up.
pub(super) fn add_line(
    draft: &mut Draft,
    times: &Times,
    settings: &Settings,
    account: &mut Account,
) -> Result<Vec<usize>, Error> {
    let (said, names, mut held_up) = (&settings.line, machine_names(draft), Vec::new());
    for (setting, given, part) in [
        (Setting::Ready, &ready_times(settings), Part::MachineReady),
        (Setting::Stations, &said.stations, Part::Stations),
        (Setting::Buffers, &said.buffers, Part::Buffers),
        (Setting::MaxWait, &said.max_wait, Part::MaxWaits),
    ] {
        let read = |text: &str| match part {
            Part::MachineReady => times.moment(text).map(Value::Time),
            _ if is_none(text) && part.form().blank.is_none() => Ok(Value::Blank),
            _ => Value::parse(part.form().fields[0], text, |text| times.length(text)),
        };
        for (machine, value) in names.values(setting, given, read)? {
            if part == Part::Stations {
                check_count(draft, machine, value).map_err(|error| error.in_setting(setting))?;
            }
            draft.set(part, &[machine], value).map_err(|error| error.in_setting(setting))?;
            held_up.extend((part == Part::MachineReady).then_some(machine));
        }
    }

    let window = |text: &str| (!is_none(text)).then(|| times.window(text)).transpose();
    let stations = |machine| draft.stations(machine);
    for (subject, window) in names.station_values(Setting::Down, &said.down, stations, window)? {
        if let Some(ends) = window {
            draft.add_window(subject, ends).map_err(|error| error.in_setting(Setting::Down))?;
            held_up.push(subject.0);
        }
    }
    for text in &said.unbroken {
        let here = |error: Error| error.in_setting(Setting::Unbroken.to(text));
        for (machine, answer) in unbroken(&names, draft.size.machines, text).map_err(here)? {
            draft.set(Part::Unbroken, &[machine], answer).map_err(here)?;
        }
    }
    draft.overtaking = said.overtaking.or(draft.overtaking);

    if !said.lag.is_empty() {
        // A table's reader has taken the lags that are in its columns.
        let is_column = |text: &str| account.is_table && !is_length(text);
        let lag = |text: &str| (!is_column(text)).then(|| times.length(text)).transpose();
        let mut stated = vec![None; draft.size.machines];
        for (machine, lag) in names.values(Setting::Lag, &said.lag, lag)? {
            stated[machine] = lag;
        }
        for index @ [_, machine] in operations(draft) {
            let lag = stated[machine].unwrap_or_else(|| lag_of(draft, index));
            draft.set(Part::Lags, &index, lag).map_err(|error| error.in_setting(Setting::Lag))?;
        }
    }
    if settings.reading.skip.contains(&Skip::Zero) {
        skip_zeros(draft)?;
    }
    Ok(held_up)
}

/// The machines that a text names, each with its answer: `Oven`, `Oven,Kiln`, `Oven=no`, `all` or `none`.
fn unbroken(
    names: &MachineNames,
    machines: usize,
    text: &str,
) -> Result<Vec<(usize, Value)>, Error> {
    let (yes, text) = (Value::Whole(1), text.trim());
    let for_all = |answer| Ok((0..machines).map(|machine| (machine, answer)).collect());
    if let Ok(machine) = names.find(text) {
        return Ok(vec![(machine, yes)]);
    }
    match (text.rsplit_once('='), &*text.to_lowercase()) {
        (Some((name, answer)), _) => {
            Ok(vec![(names.find(name.trim())?, Value::count(Measure::Answer, answer.trim())?)])
        }
        (_, "all" | "yes") => for_all(yes),
        (_, "none" | "no") => for_all(Value::Whole(0)),
        _ => split_names(text).iter().map(|name| Ok((names.find(name.trim())?, yes))).collect(),
    }
}

/// A job cannot use a station on which it has a time of 0. With no other, it skips the machine.
fn skip_zeros(draft: &mut Draft) -> Result<(), Error> {
    let by_station = draft.station_times();
    for index @ [job, machine] in operations(draft) {
        let own = by_station.range([job, machine, 0]..[job, machine + 1, 0]);
        let times = own.clone().map(|(_, &time)| time).chain([draft.get(Part::Times, &index)]);
        let is_work = |time: &Value| time.time().digits > 0;
        let Some(work) = times.into_iter().find(is_work) else {
            draft.set(Part::Times, &index, Value::Blank)?;
            continue;
        };
        for (&station, _) in own.filter(|(_, time)| !is_work(time)) {
            draft.set_station_time(station, Value::Blank)?;
            draft.set(Part::Times, &index, work)?;
        }
    }
    Ok(())
}

/// Stations with times of their own cannot become more or fewer.
fn check_count(draft: &Draft, machine: usize, count: Value) -> Result<(), Error> {
    let listed = draft.stations(machine);
    if count.whole() == Some(listed)
        || draft.station_times().keys().all(|index| index[1] != machine)
    {
        return Ok(());
    }
    let name = quoted(&draft.machine_label(machine));
    Err(Error::invalid(format!(
        "the file has times for {listed} stations of {name}. Change it there."
    )))
}

pub(super) fn ready_times(settings: &Settings) -> Vec<PerMachine> {
    let pair = |(machine, time): &(String, String)| PerMachine {
        machine: Some(machine.clone()),
        value: time.trim().into(),
    };
    settings.line.ready.iter().map(pair).collect()
}

pub(super) fn machine_names(draft: &Draft) -> MachineNames {
    let labels = (0..draft.size.machines).map(|machine| draft.machine_label(machine));
    MachineNames::new(labels, heading_name)
}

/// Each job with each machine.
pub(super) fn operations(draft: &Draft) -> impl Iterator<Item = [usize; 2]> + use<> {
    let machines = draft.size.machines;
    (0..draft.size.jobs).flat_map(move |job| (0..machines).map(move |machine| [job, machine]))
}

/// A job has none where it does not visit.
pub(super) fn lag_of(draft: &Draft, operation: [usize; 2]) -> Amount {
    match draft.get(Part::Times, &operation) {
        Value::Blank => Amount::ZERO,
        _ => draft.get(Part::Lags, &operation).time(),
    }
}

/// Whether a value says that there is no limit, or no downtime.
pub(super) fn is_none(text: &str) -> bool {
    NO_LIMIT.iter().any(|word| word.eq_ignore_ascii_case(text))
}
