//! Planning again: today's shop, with what an earlier result says about its rules and its past.

mod corrections;
mod inherit;
mod progress;

use pfsp_core::parts::Part;
use pfsp_core::{Instance, Order};
use pfsp_results::FrontFile;
use pfsp_settings::{Doubt, DoubtKind, Error, ErrorKind, Setting, Settings, Skip, phrase};
use pfsp_table::internal::heading_name;
use pfsp_text::{Account, Amount, Draft, Unit, Value, count, listed, quoted};

use super::options::Reader;
use super::speeds::{at_speed, have_own_times};
use super::times::Times;
use crate::warm_start::{machine_keys, machines, match_jobs};

/// The plan that was handed out, in the jobs and the ticks of today's instance.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct EarlierPlan {
    /// Its jobs that are still there, in its order.
    pub order: Vec<usize>,
    /// By job: when it was to end, unless it is new.
    pub ends: Vec<Option<u64>>,
    /// By job: whether it was to be late.
    pub was_late: Vec<bool>,
}

/// An earlier result, and the order of it that was followed.
pub(super) struct Replan<'a> {
    file: &'a FrontFile,
    earlier: &'a Instance,
    order: &'a Order,
    settings: &'a Settings,
    times: &'a Times,
    /// For each of the earlier jobs, today's.
    jobs: Vec<Option<usize>>,
}

/// What a result says in place of the settings that are not given anew.
pub(super) fn settings_of(file: &FrontFile, said: &Settings) -> Result<Settings, Error> {
    let (earlier, mut settings) = (instance_of(file)?, Settings::default());
    settings.front.objectives = file.objectives();
    if let Some(calendar) = earlier.clock().map(|clock| clock.calendar()) {
        settings.calendar.start = Some(calendar.start().to_string());
        settings.calendar.hours = calendar.hours().into();
        settings.calendar.closed = calendar.closed().iter().map(ToString::to_string).collect();
    }
    if let Some(skips) = earlier.skips() {
        let skips_zeros = earlier.times().iter().zip(skips).all(|(&time, &it)| time > 0 || it);
        settings.reading.skip.extend((!said.reading.empty_as_zero).then_some(Skip::Empty));
        settings.reading.skip.extend(skips_zeros.then_some(Skip::Zero));
    }
    Ok(settings)
}

fn instance_of(file: &FrontFile) -> Result<&Instance, Error> {
    let problem = "it does not hold its shop and its orders, which planning again needs. Use a result in JSON.";
    file.instance()
        .filter(|_| file.has_orders())
        .ok_or_else(|| Error::invalid(problem).in_file(file.name()))
}

impl<'a> Replan<'a> {
    /// `None` if the reader has no earlier result.
    pub(super) fn of(
        options: &'a Reader,
        times: &'a Times,
        today: &Draft,
        account: &mut Account,
    ) -> Result<Option<Self>, Error> {
        let said = &options.settings.replanning;
        let Some(file) = options.earlier.as_deref() else {
            let own = [Setting::At, Setting::Followed, Setting::Done, Setting::Remaining];
            let given = own.into_iter().find(|&it| !options.settings.get(it).is_empty());
            return given.map_or(Ok(None), |it| {
                Err(Error::invalid(phrase![
                    it,
                    " needs the plan that was handed out. Name it with ",
                    Setting::Replan,
                    "."
                ]))
            });
        };
        let earlier = instance_of(file)?;
        let labels = || (0..today.size.machines).map(|machine| today.machine_label(machine));
        let are_named = earlier.machine_names().is_some() && today.machine_names.is_some();
        if earlier.machines() != today.size.machines
            || are_named && machines(earlier) != machine_keys(labels())
        {
            let (ours, theirs) = (
                listed(labels().map(|label| heading_name(&label))),
                listed(earlier.machine_titles()),
            );
            let problem = format!(
                "it has the machines {ours}, but {} has {theirs}. A plan can be made again only on the same line.",
                file.name()
            );
            return Err(Error::new(ErrorKind::Mismatch, problem));
        }
        let (orders, name) = (file.orders(), file.name());
        let number = said.followed.or(file.run().and_then(|run| run.chosen)).unwrap_or_else(|| {
            let knee = 1 + file.points(earlier.unit()).ok().and_then(|it| pfsp_pareto::knee(&it)).unwrap_or(0);
            let problem = format!("{name} does not say which of its points was handed out, so its knee, point {knee}, was taken.");
            let doubt = Doubt::new(DoubtKind::Pick, problem).offer("say which", Setting::Followed);
            account.warnings.extend((orders.len() > 1).then_some(doubt));
            knee
        });
        let order = orders.get(number.wrapping_sub(1)).ok_or_else(|| {
            Error::invalid(format!(
                "there is no point {number}: {name} has {}.",
                count(orders.len(), "point")
            ))
            .in_setting(Setting::Followed)
        })?;
        if !file.sections()[number - 1].is_empty() {
            let problem = format!(
                "jobs overtake in point {number} of {name}, and planning again can follow only one order. To begin from that plan without a past, give it as a warm start."
            );
            return Err(Error::invalid(problem).in_setting(Setting::Replan));
        }
        account.replanning.push(format!("point {number} of {name}"));
        let time = least_time(today, earlier);
        let jobs = match_jobs(file, today.size, today.job_names.as_deref(), &time);
        Ok(Some(Self { file, earlier, order, settings: &options.settings, times, jobs }))
    }

    /// The moment from which to plan.
    fn now(&self) -> Result<Amount, Error> {
        let Some(text) = &self.settings.replanning.at else {
            let doubt = Doubt::new(
                DoubtKind::Dates,
                "planning again needs the moment until which the plan was followed.",
            );
            return Err(doubt.offer("give it", Setting::At).invalid());
        };
        self.times.moment(text.trim()).map_err(|error| error.in_setting(Setting::At))
    }

    /// A length in the earlier ticks, in a unit that goes with today's.
    fn length(&self, digits: u64) -> Result<Amount, Error> {
        let (length, times) = (Amount { digits, unit: self.earlier.unit() }, self.times);
        let Some(own) = self.earlier.clock_unit().and_then(Unit::of) else { return Ok(length) };
        let is_alike = match length.is_duration() {
            true => times.are_durations,
            false => !times.are_durations && times.unit.is_none_or(|unit| unit == own),
        };
        if is_alike { Ok(length) } else { times.of_seconds(length.plain().size() * own.seconds()) }
    }

    /// The same for a moment, which keeps its date and its time of day if the working hours have changed.
    fn moment(&self, ticks: u64, is_end: bool) -> Result<Amount, Error> {
        match self.earlier.clock().zip(self.times.calendar.as_ref()) {
            Some((own, today)) if own.calendar() != today => {
                self.at_second(own.seconds(ticks), is_end)
            }
            _ => self.length(ticks),
        }
    }

    /// The same for so many of the earlier calendar's working seconds.
    fn at_second(&self, seconds: u64, is_end: bool) -> Result<Amount, Error> {
        let moved =
            self.earlier.clock().zip(self.times.calendar.as_ref()).and_then(|(own, today)| {
                let own = own.calendar();
                let moment = if is_end { own.end_at(seconds) } else { own.start_at(seconds) };
                Some(today.seconds_to(moment?) as f64)
            });
        self.times.of_seconds(moved.unwrap_or(seconds as f64))
    }
}

/// By job and machine, as the `earlier` shop would have it: today's time on the quickest station.
fn least_time<'a>(today: &'a Draft, earlier: &'a Instance) -> impl Fn(usize, usize) -> Amount + 'a {
    let (listed, have_own) = (today.station_times(), have_own_times(today));
    let speeds = earlier.speeds_used();
    move |job, machine| {
        let on = |station| {
            let time = listed.get(&[job, machine, station]).copied();
            let time = time.unwrap_or_else(|| today.get(Part::Times, &[job, machine]));
            let speed = speeds.get(&(machine, station)).filter(|_| !have_own[machine]);
            let time = (time != Value::Blank).then(|| time.time())?;
            Some(speed.map_or(time, |&speed| at_speed(time, speed, earlier.unit())))
        };
        let times = (0..earlier.stations(machine)).filter_map(on);
        times.min_by(|one, other| one.size().total_cmp(&other.size())).unwrap_or(Amount::ZERO)
    }
}

fn named(instance: &Instance, jobs: impl Iterator<Item = usize>) -> String {
    listed(jobs.map(|job| quoted(&instance.job_label(job))))
}
