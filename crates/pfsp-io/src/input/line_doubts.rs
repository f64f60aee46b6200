//! Settings about the line that have no effect, or may have another than was meant.

use pfsp_core::calendar::Timing;
use pfsp_core::internal::parts::Part;
use pfsp_core::{Feature, Instance};
use pfsp_settings::{Change, Doubt, DoubtKind, PerMachine, Setting, Settings, phrase};
use pfsp_table::internal::heading_name;
use pfsp_text::internal::machines::MachineNames;
use pfsp_text::internal::number::looks_numeric;
use pfsp_text::internal::units::{ask_unit, doubt_days};
use pfsp_text::internal::{Account, Amount, Draft, Unit, Worded, quoted};

use super::breakdowns;
use super::calendar_doubts::days_before_the_start;
use super::line::{is_none, machine_names, ready_times};
use super::times::Times;

/// A stop of the whole line that ended no more days ago than this is an entry that has just run out.
const JUST_OVER: i64 = 7;

/// The values have been read already, so they are valid.
pub(super) fn check(draft: &Draft, times: &Times, settings: &Settings, account: &mut Account) {
    let (said, names) = (&settings.line, machine_names(draft));
    let now = settings.replanning.at.iter().map(|text| PerMachine::from(text.as_str())).collect();
    let remaining =
        settings.get(Setting::Remaining).iter().map(|text| text.as_str().into()).collect();
    for (setting, values) in [
        (Setting::Ready, &ready_times(settings)),
        (Setting::Down, &said.down),
        (Setting::At, &now),
        (Setting::Lag, &said.lag),
        (Setting::MaxWait, &said.max_wait),
        (Setting::Remaining, &remaining),
        (Setting::Buffers, &said.buffers),
    ] {
        for own in values.iter().filter(|own| !is_none(&own.value)) {
            let given = setting.to(own.to_string());
            let is_first = own.machine.as_ref().is_some_and(|name| names.find(name) == Ok(0));
            let idle = match setting {
                Setting::Ready => idle_moment(&own.value, times),
                Setting::Down => idle_window(&own.value, times),
                Setting::MaxWait | Setting::Buffers if is_first => Some(
                    "no job waits in front of the first machine, since it comes from no other"
                        .into(),
                ),
                _ => None,
            };
            match idle {
                Some(why) if own.machine.is_none() && has_just_ended(&own.value, times) => {
                    account.note(phrase![given, " has no effect: ", why]);
                }
                Some(why) => {
                    let problem = phrase![given, " has no effect: ", why, "."];
                    account.warn(Doubt::new(DoubtKind::LeftOut, problem));
                }
                None if setting == Setting::Buffers => {}
                None => {
                    let is_guessed = account.is_table && draft.unit.is_none();
                    account.warnings.extend(doubt_spelling(given, &own.value, times, is_guessed));
                }
            }
        }
    }
}

fn idle_moment(text: &str, times: &Times) -> Option<String> {
    let (date, calendar) = times.date(text).ok()?.zip(times.calendar.as_ref())?;
    (calendar.seconds_to(date) < 0)
        .then(|| format!("it lies before the start, {}", calendar.start()))
}

fn idle_window(text: &str, times: &Times) -> Option<String> {
    times.window(text).ok().filter(|[from, to]| from.size() == to.size())?;
    Some(match times.dates_of(text).ok()?[1].zip(times.calendar.as_ref()) {
        Some((end, calendar)) if calendar.seconds_through(end) <= 0 => {
            format!("it ends before work starts, at {}", calendar.start())
        }
        Some(_) => "the line is closed then".into(),
        None => "it ends when it begins".into(),
    })
}

fn has_just_ended(window: &str, times: &Times) -> bool {
    let end = times.dates_of(window).ok().and_then(|[_, end]| end).zip(times.calendar.as_ref());
    end.is_some_and(|(end, calendar)| days_before_the_start(end.date(), calendar) <= JUST_OVER)
}

/// With `is_unit_guessed`, nothing says what a plain number counts.
fn doubt_spelling(
    given: Change,
    value: &str,
    times: &Times,
    is_unit_guessed: bool,
) -> Option<Doubt> {
    let is_moment = [Setting::Ready, Setting::Down, Setting::At].contains(&given.setting);
    let ends = || value.split("..").map(str::trim);
    let is_on_the_clock = match given.setting {
        Setting::Down => times.dates_of(value).is_ok_and(|[_, end]| end.is_some()),
        _ => is_moment && times.on_the_clock(value).is_ok_and(|moment| moment.is_some()),
    };
    if is_on_the_clock {
        return None;
    }
    if let Some(text) = ends().find(|text| is_moment && times.may_be_time_of_day(text)) {
        let advice = match text.contains(':') {
            true => {
                " As a time of day, it lies before the start. Write its date too, or a length as 7h30."
            }
            false => " Write a time of day with a colon, or a length with its unit.",
        };
        let taken = format!(": {} was taken as working time from the start.{advice}", quoted(text));
        return Some(Doubt::new(DoubtKind::Dates, phrase![given, taken]));
    }
    if ends().filter_map(Worded::split).any(|length| length.largest_unit() == Unit::Days) {
        return doubt_days(
            given,
            times.calendar.as_ref().filter(|own| own.timing() == Timing::Working),
        );
    }
    let is_plain = |text: &str| looks_numeric(text) && !text.contains(':') && text != "0";
    let taken =
        ", a plain number, was taken as seconds, since the times are written to the second.";
    (is_unit_guessed && times.unit == Some(Unit::Seconds) && ends().any(is_plain))
        .then(|| ask_unit(phrase![given, taken]))
}

/// A job that has passed a machine is often given a time of 0 there, and should then not wait for
/// it. Only the `machines` that the settings hold up are looked at.
pub(super) fn idle_wait(line: &Instance, machines: &[usize]) -> Option<Doubt> {
    machines.first()?;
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
    let [job, machine] =
        [line.job_label(job), line.machine_label(machine)].map(|label| quoted(&label));
    let problem = format!(
        "job {job} has no work on {machine}, but {why}, since a time of 0 still takes its turn."
    );
    let doubt = Doubt::new(DoubtKind::IdleWait, problem);
    Some(doubt.offer("let jobs pass such machines", Setting::Skip.to("zero")))
}

pub(super) fn idle_overtaking(line: &Instance) -> Option<Doubt> {
    (line.allows_overtaking() && line.section_starts().len() < 2).then(|| {
        let why = " has no effect: jobs change their order only between two machines, where neither the buffer nor the wait is limited.";
        Doubt::new(DoubtKind::LeftOut, phrase![Setting::Overtaking.to("yes"), why])
    })
}

/// With a calendar, working time has a doubt of its own, and in clock time some machine may never close.
pub(super) fn idle_unbroken(line: &Instance, settings: &Settings) -> Option<Doubt> {
    let is_idle = line.part(Part::Unbroken).is_some() && !line.has(Feature::UnbrokenWork);
    (is_idle && line.clock().is_none() && !settings.line.unbroken.is_empty()).then(|| {
        let why = " has no effect, since those machines are never down.";
        Doubt::new(DoubtKind::LeftOut, phrase![Setting::Unbroken, why])
    })
}

/// For a line in clock time, once its closed hours are downtime.
pub(super) fn check_closed_hours(
    line: &Instance,
    times: &Times,
    settings: &Settings,
    account: &mut Account,
) {
    let machines: Vec<usize> = (0..line.machines()).collect();
    account.warnings.extend(idle_wait(line, &machines));
    let names =
        MachineNames::new(machines.iter().map(|&own| line.machine_label(own)), heading_name);
    for own in &settings.line.down {
        let ticks = |end: Amount| end.ticks(line.unit()).unwrap_or(u64::MAX);
        let Ok([from, to]) = times.window(&own.value).map(|ends| ends.map(ticks)) else { continue };
        let is_meant = |&machine: &usize| {
            own.machine.as_ref().is_none_or(|name| names.find(name) == Ok(machine))
        };
        let is_met =
            |machine| breakdowns(line, machine).iter().any(|own| own.start < to && from < own.end);
        let meant = machines.iter().copied().filter(is_meant);
        let is_known =
            |machine| line.downtime(machine).iter().any(|own| own.start <= from && to <= own.end);
        if from < to && meant.clone().any(is_known) && !meant.clone().any(is_met) {
            let problem = phrase![
                Setting::Down.to(own.to_string()),
                " has no effect: the line is closed then."
            ];
            account.warn(Doubt::new(DoubtKind::LeftOut, problem));
        }
    }
    let can_pause =
        |machine: usize| line.max_wait(machine + 1).is_some() && !line.is_unbroken(machine);
    if line.has(Feature::WaitsWithDowntime) && machines.iter().copied().any(can_pause) {
        account.note(phrase![
            "work before a longest wait can pause overnight, unless it is ",
            Setting::Unbroken
        ]);
    }
}
