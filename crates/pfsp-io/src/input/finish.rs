//! The options that suit an instance from any source: the calendar, the line, the past and the objectives.

use std::collections::HashSet;

use pfsp_core::{Feature, Instance, ObjectivePair};
use pfsp_settings::{Error, Place, Setting, phrase};
use pfsp_text::Amount;
use pfsp_text::account::{Account, listed};
use pfsp_text::assemble::matrix::with_names;
use pfsp_text::names::{composed, quoted};
use pfsp_text::units::{Unit, clock_unit};

use super::hours::add_own_hours;
use super::line::add_line;
use super::options::Reader;
use super::reading::Reading;
use super::replan::Replan;
use super::times::Times;

pub(super) fn finish(
    file: &str,
    instance: Instance,
    options: &Reader,
    account: &mut Account,
) -> Result<Reading, Error> {
    account.unit = instance.unit().clock_unit().and_then(Unit::of).or(account.unit);
    account.unit = account.unit.or(instance.clock_unit().and_then(Unit::of));
    account.unit = account.unit.or(options.settings.reading.unit.and_then(Unit::of));
    let instance = tell_apart(instance, account)?;
    let instance = add_calendar(instance, options, account.unit)?;
    let instance = account
        .unit
        .and_then(Unit::on_the_clock)
        .into_iter()
        .fold(instance, Instance::with_clock_unit);
    let (instance, earlier) = match Replan::of(options, &instance, account)? {
        None => (
            add_own_hours(add_line(instance, options, account)?, Amount::ZERO, options, account)?,
            None,
        ),
        Some(replan) => {
            let instance = replan.inherit_rules(instance, account)?;
            let instance =
                replan.inherit_downtime(add_line(instance, options, account)?, account)?;
            let now = replan.now(&Times::new(&instance, options, account.unit))?;
            let (instance, earlier) =
                replan.settle(add_own_hours(instance, now, options, account)?, account)?;
            (instance, Some(earlier))
        }
    };
    let pair = options.settings.front.objectives.unwrap_or(
        match (instance.due_dates(), instance.weights()) {
            (Some(_), Some(_)) if options.prefers_tardiness => {
                ObjectivePair::MAKESPAN_WEIGHTED_TARDINESS
            }
            (Some(_), None) if options.prefers_tardiness => ObjectivePair::MAKESPAN_TARDINESS,
            _ => ObjectivePair::default(),
        },
    );
    // A warning often says why the due dates were not read.
    let with_causes = |error| Error::model(error).also(account.warnings.clone());
    let instance = instance.with_objectives(pair).map_err(with_causes)?;
    if let ([first, others @ ..], true) = (&account.warnings[..], options.settings.reading.strict) {
        return Err(Error::from(first.clone()).also(others.to_vec()));
    }
    account.place_warnings(0, &Place::of_file(file));
    Ok(Reading::new(instance, options.settings.clone(), earlier, account))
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
    let has_dates =
        [Feature::DueDates, Feature::ReleaseDates, Feature::MachineReadyTimes, Feature::Downtime]
            .into_iter()
            .any(|feature| instance.has(feature));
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
