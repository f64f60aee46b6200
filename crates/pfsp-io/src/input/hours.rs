//! The hours in which a machine is closed and time goes on, as its downtime.

use std::ops::Range;

use pfsp_core::calendar::{Calendar, Hours, Timing};
use pfsp_core::internal::parts::Part;
use pfsp_core::{Instance, MAX_WINDOWS, Prefix};
use pfsp_settings::{Doubt, DoubtKind, Error, Setting, phrase};
use pfsp_table::internal::heading_name;
use pfsp_text::internal::machines::MachineNames;
use pfsp_text::internal::{Account, Draft};

use super::misfits::{Misfit, WEEK, misfits, refuse_exceptions, settled};
use super::times::Times;

/// In seconds: thirty years, which no plan takes.
const FARTHEST: u64 = 30 * 366 * 86_400;
/// Orders differ so little in their makespans that none of interest takes so many times as long as the listed one.
const AMPLE: f64 = 3.0;
/// That must do where there is no room for more windows.
const ENOUGH: f64 = 1.25;

/// The hours of single machines, and in clock time those of all. How many windows they make depends on
/// the whole shop, so those are added to the instance, whose tick allows for them.
pub(super) struct OwnHours<'a> {
    calendar: &'a Calendar,
    times: &'a Times,
}

impl<'a> OwnHours<'a> {
    /// `None` if there are none to add.
    pub(super) fn of(draft: &mut Draft, times: &'a Times) -> Result<Option<Self>, Error> {
        let Some(calendar) = &times.calendar else { return Ok(None) };
        let has_some = calendar.has_clock_time()
            || calendar.all_hours().any(|hours| hours.machine().is_some());
        // A shop with a past has had them added.
        if !has_some || draft.lists(Part::Now) {
            return Ok(None);
        }
        draft.allow_for(times.of_seconds(calendar.grain() as f64)?)?;
        Ok(Some(Self { calendar, times }))
    }

    /// Lets each machine be down while it is closed, for as long as a plan that begins `from` then can
    /// last. Also returns the jobs that those hours never allow.
    ///
    /// In working time the windows reach past the end of any order, if there is room for so many.
    /// Stored results have those in their fingerprints.
    pub(super) fn add_to(
        &self,
        shop: Instance,
        from: u64,
        account: &mut Account,
    ) -> Result<(Instance, Vec<Misfit>), Error> {
        let (mut reach, mut best, mut is_ample) = (WEEK, None, false);
        let settled = settled(&shop, from);
        while let Some(line) = self.reaching(&shop, reach)?.filter(|_| reach <= FARTHEST) {
            let seconds = |ticks| line.clock().map_or(0, |clock| clock.seconds(ticks));
            let has_work_to_fit = line.has_work_to_fit();
            let covers_all = !has_work_to_fit && !self.calendar.has_clock_time();
            if covers_all && seconds(line.latest_end(from + 1)) < reach {
                best = Some((line, Vec::new()));
                break;
            }
            if !is_ample {
                let misfits =
                    if has_work_to_fit { misfits(&line, from, settled) } else { Vec::new() };
                let (begins, ends) = (seconds(from), seconds(listed_end(&line, from, &misfits)?));
                let covers = |times: f64| {
                    (begins + 2 * WEEK) as f64 + times * ends.saturating_sub(begins) as f64
                        <= reach as f64
                };
                if covers(ENOUGH) {
                    (is_ample, best) = (covers(AMPLE), Some((line, misfits)));
                }
            }
            if is_ample && !covers_all {
                break;
            }
            reach += reach / 2;
        }
        let Some((line, misfits)) = best else {
            let usual = self.reaching(&shop, (settled + 10 * WEEK).min(FARTHEST))?;
            usual
                .filter(Instance::has_work_to_fit)
                .map_or(Ok(()), |line| refuse_exceptions(&line, settled))?;
            return Err(too_few_hours(self.calendar));
        };
        self.doubt_idle_hours(&line, reach.min(FARTHEST), account)?;
        Ok((line, misfits))
    }

    /// With the windows of so many seconds, unless those are too many.
    fn reaching(&self, shop: &Instance, seconds: u64) -> Result<Option<Instance>, Error> {
        let ticks = |seconds| {
            let amount = self.times.of_seconds(seconds as f64)?;
            Ok::<_, Error>(amount.ticks(shop.unit()).unwrap_or(u64::MAX))
        };
        let mut downtime = Vec::new();
        for machine in 0..shop.machines() {
            let mut windows = shop.downtime(machine).to_vec();
            for window in standstills(shop, self.calendar, machine, seconds)? {
                windows.push(ticks(window.start)?..ticks(window.end)?);
            }
            downtime.push(windows);
        }
        match shop.clone().with_downtime(downtime) {
            Err(pfsp_core::Error::WindowCount { .. }) => Ok(None),
            line => line.map(Some).map_err(Error::model),
        }
    }

    /// In working time, weekly hours do nothing outside the line's.
    fn doubt_idle_hours(
        &self,
        shop: &Instance,
        reach: u64,
        account: &mut Account,
    ) -> Result<(), Error> {
        for (hours, machine) in bound_hours(shop, self.calendar)? {
            let mut before = self.calendar.earlier().iter().flat_map(|(era, _)| era.hours());
            let lifts_a_limit = before.any(|own| own != hours && own.machine() == hours.machine());
            if !lifts_a_limit && standstills(shop, self.calendar, machine, reach)?.is_empty() {
                let why = " has no effect: a machine works only while the line is open too.";
                account.warn(within_the_line(hours, why));
            }
        }
        Ok(())
    }
}

/// The machines' weekly hours that hold only within the line's.
fn bound_hours<'a>(
    shop: &Instance,
    calendar: &'a Calendar,
) -> Result<Vec<(&'a Hours, usize)>, Error> {
    let mut all = Vec::new();
    for hours in calendar.hours().iter().filter(|hours| hours.date().is_none()) {
        let machine = machine_of(shop, hours)?.filter(|_| calendar.timing() == Timing::Working);
        all.extend(machine.map(|machine| (hours, machine)));
    }
    Ok(all)
}

fn within_the_line(hours: &Hours, why: &'static str) -> Doubt {
    Doubt::new(DoubtKind::Dates, phrase![Setting::Hours.to(hours.to_string()), why])
        .offer("let its hours stand alone", Setting::Timing.to("clock"))
}

/// About own hours that have some effect in working time, but not their whole.
pub(super) fn cut_hours(shop: &Instance) -> Result<Vec<Doubt>, Error> {
    let (Some(clock), mut doubts) = (shop.clock(), Vec::new()) else { return Ok(Vec::new()) };
    for (hours, machine) in bound_hours(shop, clock.calendar())? {
        if !standstills(shop, clock.calendar(), machine, WEEK)?.is_empty()
            && reaches_into_the_night(shop, clock.calendar(), machine)?
        {
            doubts.push(within_the_line(hours, " holds only while the line is open too."));
        }
    }
    Ok(doubts)
}

/// Whether a machine's own hours are open during one of the line's closures that is more than a break.
fn reaches_into_the_night(
    shop: &Instance,
    calendar: &Calendar,
    machine: usize,
) -> Result<bool, Error> {
    const LONGEST_BREAK: u64 = 4 * 3_600;
    let weekly = calendar.hours().iter().filter(|hours| hours.date().is_none()).cloned();
    let usual = Calendar::new(calendar.start(), weekly, []).with_timing(Timing::Clock);
    let own = standstills(shop, &usual, machine, 3 * WEEK)?;
    let is_closed_too =
        |night: &Range<u64>| own.iter().any(|own| own.start <= night.start && night.end <= own.end);
    let closures = usual.standstills(|_| false, 2 * WEEK).into_iter();
    Ok(!closures
        .filter(|own| own.end - own.start >= LONGEST_BREAK)
        .all(|night| is_closed_too(&night)))
}

/// The later end of the listed order and of its reverse, if work begins `from` then.
fn listed_end(shop: &Instance, from: u64, misfits: &[Misfit]) -> Result<u64, Error> {
    let ready = (0..shop.machines()).map(|machine| shop.ready_time(machine).max(from));
    let shop = shop.clone().with_machine_ready(ready).map_err(Error::model)?;
    let fits = |job: &usize| misfits.binary_search_by_key(job, |own| own.job).is_err();
    let (mut jobs, mut prefix) =
        (Vec::from_iter((0..shop.jobs()).filter(fits)), Prefix::new(&shop));
    let listed = prefix.run(&jobs).map_err(Error::model)?.makespan;
    jobs.reverse();
    Ok(listed.max(prefix.run(&jobs).map_err(Error::model)?.makespan))
}

fn too_few_hours(calendar: &Calendar) -> Error {
    let why = match calendar.timing() {
        Timing::Working => "It works only when the line is open too.".into(),
        _ => format!("It can close at most {MAX_WINDOWS} times in a plan."),
    };
    Error::invalid(format!("a machine is open too seldom for its work. {why}"))
        .in_setting(Setting::Hours)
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
        let later = &closed[closed.partition_point(|closure| closure.end <= from)..];
        for next in later.iter().take_while(|closure| closure.start < to).chain([&(to..to)]) {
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
