//! A machine's own working hours, as its downtime.

use std::ops::Range;

use pfsp_core::calendar::{Calendar, Hours};
use pfsp_core::parts::Part;
use pfsp_core::{Instance, MAX_WINDOWS};
use pfsp_settings::{Doubt, DoubtKind, Error, Setting, phrase};
use pfsp_table::internal::heading_name;
use pfsp_text::machines::MachineNames;
use pfsp_text::{Account, Draft};

use super::times::Times;

/// In seconds: a week, which the windows reach at least, and thirty years, which no plan takes.
const NEAREST: u64 = 7 * 86_400;
const FARTHEST: u64 = 30 * 366 * 86_400;

/// The hours of single machines. How many windows they make depends on the whole shop, so those are
/// added to the instance, whose tick allows for them.
pub(super) struct OwnHours<'a> {
    calendar: &'a Calendar,
    times: &'a Times,
}

impl<'a> OwnHours<'a> {
    /// `None` if there are none to add.
    pub(super) fn of(draft: &mut Draft, times: &'a Times) -> Result<Option<Self>, Error> {
        let Some(calendar) = &times.calendar else { return Ok(None) };
        // A shop with a past has had them added.
        if calendar.all_hours().all(|hours| hours.machine().is_none()) || draft.lists(Part::Now) {
            return Ok(None);
        }
        draft.allow_for(times.of_seconds(calendar.grain() as f64)?)?;
        Ok(Some(Self { calendar, times }))
    }

    /// Lets each machine be down while the line is open and its own hours are not, for as long as a
    /// plan that begins `from` then can last.
    pub(super) fn add_to(
        &self,
        shop: Instance,
        from: u64,
        account: &mut Account,
    ) -> Result<Instance, Error> {
        let ticks = |seconds| {
            let amount = self.times.of_seconds(seconds as f64)?;
            Ok::<_, Error>(amount.ticks(shop.unit()).unwrap_or(u64::MAX))
        };
        let mut reach = NEAREST;
        while reach <= FARTHEST {
            let mut downtime = Vec::new();
            for machine in 0..shop.machines() {
                let mut windows = shop.downtime(machine).to_vec();
                for window in standstills(&shop, self.calendar, machine, reach)? {
                    windows.push(ticks(window.start)?..ticks(window.end)?);
                }
                if windows.len() - shop.downtime(machine).len() > MAX_WINDOWS {
                    return Err(too_few_hours());
                }
                downtime.push(windows);
            }
            let line = shop.clone().with_downtime(downtime).map_err(Error::model)?;
            if line.clock().is_some_and(|clock| clock.seconds(line.latest_end(from + 1)) < reach) {
                self.doubt_idle_hours(&line, reach, account)?;
                return Ok(line);
            }
            reach += reach / 2;
        }
        Err(too_few_hours())
    }

    /// Weekly hours that take in all of the line's change nothing.
    fn doubt_idle_hours(
        &self,
        shop: &Instance,
        reach: u64,
        account: &mut Account,
    ) -> Result<(), Error> {
        for hours in self.calendar.hours().iter().filter(|hours| hours.date().is_none()) {
            let Some(machine) = machine_of(shop, hours)? else { continue };
            let mut before = self.calendar.earlier().iter().flat_map(|(era, _)| era.hours());
            let lifts_a_limit = before.any(|own| own != hours && own.machine() == hours.machine());
            if !lifts_a_limit && standstills(shop, self.calendar, machine, reach)?.is_empty() {
                let given = Setting::Hours.to(hours.to_string());
                let problem = phrase![
                    given,
                    " has no effect: a machine works only while the line is open too."
                ];
                account.warn(Doubt::new(DoubtKind::Dates, problem));
            }
        }
        Ok(())
    }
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
    let (closed, mut stated) =
        (standstills(instance, clock.calendar(), machine, until)?, Vec::new());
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
    shop: &Instance,
    calendar: &Calendar,
    machine: usize,
    seconds: u64,
) -> Result<Vec<Range<u64>>, Error> {
    let mut own: Vec<&Hours> = Vec::new();
    for hours in calendar.all_hours() {
        own.extend((machine_of(shop, hours)? == Some(machine)).then_some(hours));
    }
    Ok(calendar.standstills(|hours| own.contains(&hours), seconds))
}

/// `None` for the line's.
fn machine_of(shop: &Instance, hours: &Hours) -> Result<Option<usize>, Error> {
    let labels = (0..shop.machines()).map(|machine| shop.machine_label(machine));
    let found = hours.machine().map(|name| MachineNames::new(labels, heading_name).find(name));
    found.transpose().map_err(|error| error.in_setting(Setting::Hours.to(hours.to_string())))
}
