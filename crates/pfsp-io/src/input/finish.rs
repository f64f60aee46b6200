//! From the draft of any source to a reading: the calendar, the line, the past and the objectives.

use std::collections::HashSet;

use pfsp_core::calendar::Calendar;
use pfsp_core::internal::parts::Part;
use pfsp_core::{Objective, ObjectivePair};
use pfsp_settings::{Doubt, DoubtKind, Error, Place, Setting, phrase};
use pfsp_text::internal::names::{composed, quoted};
use pfsp_text::internal::units::{Unit, clock_unit};
use pfsp_text::internal::{Account, Amount, Draft, Value, listed};

use super::hours::OwnHours;
use super::line::add_line;
use super::options::Reader;
use super::reading::Reading;
use super::replan::{Corrections, Progress, Replan};
use super::speeds::add_speeds;
use super::times::Times;
use super::{calendar_doubts, hours, line_doubts, misfits};

pub(super) fn finish(
    file: &str,
    mut draft: Draft,
    options: &Reader,
    account: &mut Account,
) -> Result<Reading, Error> {
    // Durations need no unit, so one that is given with them is that of the settings' numbers.
    let stated = options.settings.reading.unit.and_then(Unit::of);
    let has_last_word = draft.durations().is_some() && !options.is_unit_inherited;
    draft.unit = stated.filter(|_| has_last_word).or(draft.unit).or(stated);
    for names in [&mut draft.job_names, &mut draft.machine_names].into_iter().flatten() {
        tell_apart(names, account);
    }
    let mut settings = options.settings.clone();
    let times = add_calendar(&mut draft, options)?;
    calendar_doubts::check(&draft, account);
    let replan = Replan::of(options, &times, &draft, account)?;
    let corrections = Corrections::read(&draft, &times, options, account)?;
    if let Some(replan) = &replan {
        replan.inherit_rules(&mut draft, &mut settings, account)?;
        replan.drop_repeats(&draft, &options.standing, &mut settings.line, account);
    }
    let held_up = add_line(&mut draft, &times, &settings, account)?;
    let speeds = replan.as_ref().map(|replan| replan.speeds(&draft, account));
    add_speeds(&mut draft, speeds.unwrap_or_default(), &settings, account)?;
    line_doubts::check(&draft, &times, &settings, account);
    if let Some(replan) = &replan {
        replan.inherit_downtime(&mut draft, &settings.line.down, account)?;
    }
    let progress = Progress::of(replan, corrections, &mut draft)?;
    let own_hours = OwnHours::of(&mut draft, &times)?;
    calendar_doubts::check_timing(&draft, settings.calendar.timing, account)?;

    // Every length and moment is known now, and so is the tick.
    let (unit, in_the_file) = (draft.unit, draft.objectives);
    let mut instance = draft.finish()?;
    let counts_the_clock = times.calendar.as_ref().is_some_and(Calendar::has_clock_time);
    if !counts_the_clock {
        account.warnings.extend(line_doubts::idle_wait(&instance, &held_up));
    }
    account.warnings.extend(line_doubts::idle_overtaking(&instance));
    let mut misfits = Vec::new();
    if let Some(hours) = own_hours {
        let from = progress.as_ref().map_or(0, |progress| progress.now(&instance));
        (instance, misfits) = hours.add_to(instance, from, account)?;
        if counts_the_clock {
            line_doubts::check_closed_hours(&instance, &times, &settings, account);
        }
    }
    let mut earlier = None;
    if let Some(progress) = progress {
        (instance, earlier) = progress.settle(instance, account)?;
    }
    misfits::refuse(&instance, &misfits)?;
    account.warnings.extend(line_doubts::idle_unbroken(&instance, &settings));

    let needs_due_dates = |pair: &mut ObjectivePair| pair.each().any(Objective::needs_due_dates);
    let is_moot = options.are_objectives_inherited && instance.due_dates().is_none();
    if let Some(pair) = settings.front.objectives.take_if(|pair| is_moot && needs_due_dates(pair)) {
        let problem = format!(
            "no job has a due date any more, so the earlier objectives ({pair}) do not hold."
        );
        account.warn(
            Doubt::new(DoubtKind::LeftOut, problem).offer("choose others", Setting::Objectives),
        );
    }
    let said = settings.front.objectives;
    let chosen =
        if options.are_objectives_inherited { in_the_file.or(said) } else { said.or(in_the_file) };
    let pair = chosen.unwrap_or(match (instance.due_dates(), instance.weights()) {
        (Some(_), Some(_)) if options.prefers_tardiness => {
            ObjectivePair::MAKESPAN_WEIGHTED_TARDINESS
        }
        (Some(_), None) if options.prefers_tardiness => ObjectivePair::MAKESPAN_TARDINESS,
        _ => ObjectivePair::default(),
    });
    if in_the_file.is_some_and(|own| own != pair) {
        account.leave_out(quoted("objectives"), "others were chosen");
    }
    // A warning often says why the due dates were not read.
    let with_causes = |error| Error::model(error).also(account.warnings.clone());
    let instance = instance.with_objectives(pair).map_err(with_causes)?;
    if let ([first, others @ ..], true) = (&account.warnings[..], options.settings.reading.strict) {
        return Err(Error::from(first.clone()).also(others.to_vec()));
    }
    // Working time is read as it was given, so these are no errors for a strict reader.
    if calendar_doubts::is_timing_unsaid(options) {
        account.warnings.extend(calendar_doubts::stopped_time(&instance));
        account.warnings.extend(hours::cut_hours(&instance)?);
    }
    account.place_warnings(0, &Place::of_file(file));
    Ok(Reading::new(instance, unit, settings, earlier, account))
}

/// Numbers the repeats of a name, so that orders and timetables say which one they mean.
fn tell_apart(names: &mut [String], account: &mut Account) {
    let mut taken: HashSet<String> = names.iter().map(|name| composed(name).into()).collect();
    let (mut seen, mut changed) = (HashSet::new(), Vec::new());
    for name in names.iter_mut().filter(|name| !seen.insert(composed(name).into_owned())) {
        let mut candidates = (2..).map(|number| format!("{name} ({number})"));
        let free = candidates.find(|candidate| taken.insert(composed(candidate).into()));
        *name = free.unwrap_or_default();
        changed.push(quoted(name));
    }
    if !changed.is_empty() {
        account.note(format!("repeated names numbered, as {}", listed(changed)));
    }
}

/// Returns how the settings' times are then read.
fn add_calendar(draft: &mut Draft, options: &Reader) -> Result<Times, Error> {
    let times = |draft: &Draft| Times::new(draft, &options.settings);
    let Some(calendar) = &options.calendar else { return Ok(times(draft)) };
    let unit = || clock_unit(draft.durations().or(draft.unit));
    let dates = [Part::DueDates, Part::ReleaseDates, Part::MachineReady, Part::Downtime];
    let has_dates = dates.into_iter().any(|part| draft.has(part));
    let is_alike = |own: &Calendar| own.start() == calendar.start() && own.has_hours_of(calendar);
    let (own, unit) = (draft.calendar.clone().filter(|own| own != calendar), unit());
    match &own {
        // Only a result knows which hours held before its own.
        Some(own) if is_alike(own) && options.earlier.is_none() => return Ok(times(draft)),
        Some(own) if has_dates && !is_alike(own) => {
            let problem = format!("its dates count in a calendar of its own ({own}). Leave out ");
            let advice = ", or read the sheet that it was made from.";
            return Err(Error::invalid(phrase![problem, Setting::Start, advice]));
        }
        _ => draft.calendar = Some(calendar.clone()),
    }
    let (times, one) = (times(draft), f64::from(unit?.seconds()));
    if let Some(own) = own.filter(|_| has_dates) {
        let seconds =
            |date: Amount| if date.is_duration() { date.size() } else { date.size() * one };
        move_dates(draft, |date, is_end| times.moved(&own, seconds(date).round() as u64, is_end))?;
    }
    Ok(times)
}

/// `moved` is told whether a date ends something.
fn move_dates(
    draft: &mut Draft,
    moved: impl Fn(Amount, bool) -> Result<Amount, Error>,
) -> Result<(), Error> {
    for part in [Part::DueDates, Part::ReleaseDates, Part::MachineReady] {
        for index in 0..draft.size.shape(part)[0] {
            if let Value::Time(date @ Amount { digits: 1.., .. }) = draft.get(part, &[index]) {
                draft.set(part, &[index], moved(date, part == Part::DueDates)?)?;
            }
        }
    }
    let windows = draft.windows();
    draft.remove(Part::Downtime);
    windows.into_iter().try_for_each(|(subject, [from, to])| {
        draft.add_window(subject, [moved(from, false)?, moved(to, true)?])
    })
}
