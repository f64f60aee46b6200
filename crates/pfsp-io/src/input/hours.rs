//! Working hours: the doubts about them, and a machine's own as its downtime.

use std::ops::Range;

use pfsp_core::calendar::Hours;
use pfsp_core::{Instance, MAX_WINDOWS};
use pfsp_settings::{Doubt, DoubtKind, Error, Setting};
use pfsp_text::assemble::extras::Extras;
use pfsp_text::{Account, Amount, quoted};

use super::line::machine_names;
use super::options::Reader;
use super::times::Times;

/// In seconds: a week, which the windows reach at least, and thirty years, which no plan takes.
const NEAREST: u64 = 7 * 86_400;
const FARTHEST: u64 = 30 * 366 * 86_400;

/// Lets each machine be down while the line is open and its own hours are not, for as long as a plan
/// that begins `from` then can last.
pub(super) fn add_own_hours(
    instance: Instance,
    from: Amount,
    options: &Reader,
    account: &mut Account,
) -> Result<Instance, Error> {
    let hours = instance.clock().map_or(&[][..], |clock| clock.calendar().hours());
    account.warnings.extend(hours.iter().filter(|it| it.may_lack_pm()).map(|hours| {
        let problem = format!("the hours {} run through the night. Write an afternoon as 17:00 or 5pm, and a morning as 5am.", quoted(&hours.to_string()));
        Doubt::new(DoubtKind::Dates, problem)
    }));
    // A shop with a past has had them added.
    if hours.iter().all(|it| it.machine().is_none()) || instance.past().is_some() {
        return Ok(instance);
    }
    let (times, mut reach) = (Times::new(&instance, options, account.unit), NEAREST);
    while reach <= FARTHEST {
        let mut extras = Extras::of(&instance)?;
        for (machine, ends) in extras.downtime.iter_mut().flatten().enumerate() {
            let windows = standstills(&instance, machine, reach)?;
            if windows.len() > MAX_WINDOWS {
                return Err(too_few_hours());
            }
            windows
                .into_iter()
                .flat_map(|it| [it.start, it.end])
                .try_for_each(|end| ends.push(times.of_seconds(end as f64)?))?;
        }
        let line = extras.add_to(&instance)?;
        let end = line.latest_end(from.ticks(line.unit()).unwrap_or(0) + 1);
        if line.clock().is_some_and(|clock| clock.seconds(end) < reach) {
            return Ok(line);
        }
        reach += reach / 2;
    }
    Err(too_few_hours())
}

fn too_few_hours() -> Error {
    let problem =
        "a machine is open too seldom for its work. It works only when the line is open too.";
    Error::invalid(problem).in_setting(Setting::Hours)
}

/// A machine's downtime without what comes from its own hours, in working seconds. It is `None` if
/// nothing does.
pub fn stated_downtime(
    instance: &Instance,
    machine: usize,
) -> Result<Option<Vec<Range<u64>>>, Error> {
    let (Some(clock), windows) = (instance.clock(), instance.downtime(machine)) else {
        return Ok(None);
    };
    let until = windows.last().map_or(0, |window| clock.seconds(window.end).min(FARTHEST));
    let (closed, mut stated) = (standstills(instance, machine, until)?, Vec::new());
    for window in windows {
        let (mut from, to) = (clock.seconds(window.start), clock.seconds(window.end));
        let later = &closed[closed.partition_point(|it| it.end <= from)..];
        for next in later.iter().take_while(|it| it.start < to).chain([&(to..to)]) {
            stated.extend((from < next.start).then_some(from..next.start));
            from = next.end;
        }
    }
    Ok((!closed.is_empty()).then_some(stated))
}

/// In working seconds, until at least so many.
fn standstills(
    instance: &Instance,
    machine: usize,
    seconds: u64,
) -> Result<Vec<Range<u64>>, Error> {
    let Some(calendar) = instance.clock().map(|clock| clock.calendar()) else {
        return Ok(Vec::new());
    };
    let mut own: Vec<&Hours> = Vec::new();
    for (hours, name) in calendar.hours().iter().filter_map(|it| Some((it, it.machine()?))) {
        let found = machine_names(instance)
            .find(name)
            .map_err(|it| it.in_setting(Setting::Hours.to(hours.to_string())))?;
        own.extend((found == machine).then_some(hours));
    }
    Ok(calendar.standstills(|hours| own.contains(&hours), seconds))
}
