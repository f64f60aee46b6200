//! Planning again: today's shop, with what an earlier result and the floor say about its rules and its past.

mod corrections;
mod doubts;
mod downtime;
mod inherit;
mod progress;

use pfsp_core::calendar::Timing;
use pfsp_core::internal::parts::Part;
use pfsp_core::{Instance, Schedule, Section, Solution};
use pfsp_results::FrontFile;
use pfsp_settings::{Doubt, DoubtKind, Error, ErrorKind, Setting, Settings, Skip, phrase};
use pfsp_table::internal::heading_name;
use pfsp_text::internal::{Account, Amount, Draft, Value, count, listed, quoted};

use super::options::Reader;
use super::speeds::{at_speed, have_own_times};
use super::times::Times;
use crate::matching::{Jobs, Matching, time_key, times_of};
use crate::warm_start::{machine_keys, machines};
pub(super) use corrections::Corrections;
pub(super) use progress::Progress;

/// The plan that was handed out, in the jobs and the ticks of today's instance.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct EarlierPlan {
    /// Its jobs that are still there, in its order.
    pub order: Vec<usize>,
    /// If jobs may overtake today, the same for each section of the line.
    pub sections: Vec<Section>,
    /// By job: when it was to end, unless it is new.
    pub ends: Vec<Option<u64>>,
    /// By job: whether it was to be late.
    pub was_late: Vec<bool>,
    /// The names of its jobs that are cancelled, or whose rows have gone before their end.
    pub cancelled: Vec<String>,
    /// The names of its jobs that are on hold.
    pub on_hold: Vec<String>,
}

/// An earlier result, and the plan of it that was followed.
pub(super) struct Replan<'a> {
    file: &'a FrontFile,
    earlier: &'a Instance,
    plan: Solution,
    schedule: Schedule,
    times: &'a Times,
    earlier_times: Times,
    /// Until when it was followed.
    now: Amount,
    /// For each of the earlier jobs, today's; and the same for those that it had set aside.
    jobs: Vec<Option<usize>>,
    set_aside: Vec<Option<usize>>,
}

/// What a result says in place of the settings that are not given anew.
pub fn settings_of(file: &FrontFile, said: &Settings) -> Result<Settings, Error> {
    let (earlier, mut settings) = (instance_of(file)?, Settings::default());
    settings.front.objectives = file.objectives();
    if let Some(calendar) = earlier.clock().map(|clock| clock.calendar()) {
        settings.calendar.start = Some(calendar.start().to_string());
        settings.calendar.timing = Some(calendar.timing()).filter(|&own| own == Timing::Clock);
        settings.calendar.hours = calendar.hours().into();
        settings.calendar.closed = calendar.closed().iter().map(ToString::to_string).collect();
    }
    let had = |word: &str| file.run().is_some_and(|run| run.skip.iter().any(|own| own == word));
    let skips_blanks = (had("empty") || earlier.skips().is_some()) && !said.reading.empty_as_zero;
    settings.reading.skip.extend(skips_blanks.then_some(Skip::Empty));
    settings.reading.skip.extend(had("zero").then_some(Skip::Zero));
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
            let is_given = |&setting: &Setting| !options.settings.get(setting).is_empty();
            let mut given =
                [Setting::At, Setting::Followed, Setting::Done].into_iter().find(is_given);
            if today.lists(Part::Now) {
                given = given.or([Setting::Passed, Setting::Remaining].into_iter().find(is_given));
            }
            return given.map_or(Ok(None), |setting| {
                let needs = " needs the plan that was handed out. Name it with ";
                Err(Error::invalid(phrase![setting, needs, Setting::Replan, "."]))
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
            let knee = 1 + file.points(earlier.unit()).ok().and_then(|points| pfsp_pareto::knee(&points)).unwrap_or(0);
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
        account.replanning.push(format!("point {number} of {name}"));
        let unfit = |error| Error::model(error).in_file(name);
        let plan = Solution::restore(earlier, order.clone(), &file.sections()[number - 1])
            .map_err(unfit)?;
        let schedule = plan.schedule(earlier).map_err(unfit)?;

        let Some(text) = said.at.as_deref().map(str::trim) else {
            let problem = "planning again needs the moment until which the plan was followed.";
            return Err(Doubt::new(DoubtKind::Dates, problem)
                .offer("give it", Setting::At)
                .invalid());
        };
        let now = times.moment(text).map_err(|error| error.in_setting(Setting::At))?;
        let (earlier_times, jobs, set_aside) = (Times::of_shop(earlier), Vec::new(), Vec::new());
        let mut replan =
            Self { file, earlier, plan, schedule, times, earlier_times, now, jobs, set_aside };
        let Matching { jobs, unsure, .. } = replan.match_jobs(today);
        replan.jobs = jobs;
        replan.set_aside = replan.jobs.split_off(earlier.jobs());
        account.warnings.extend(replan.doubt_calendar(text));
        account.warnings.extend(replan.doubt_moment(text));
        account.warnings.extend(doubts::shared_names(today, &unsure));
        Ok(Some(replan))
    }

    /// The earlier jobs that are still there, each with today's.
    fn pairs(&self) -> impl Iterator<Item = (usize, usize)> + Clone {
        self.jobs.iter().enumerate().filter_map(|(old, new)| Some((old, (*new)?)))
    }

    /// A length in the earlier ticks, in a unit that goes with today's.
    fn length(&self, digits: u64) -> Result<Amount, Error> {
        self.times.converted(Amount { digits, unit: self.earlier.unit() }, &self.earlier_times)
    }

    /// A job's times as the earlier shop would have them, by which the job is known again.
    fn time_keys(&self, today: &Instance, job: usize) -> Vec<String> {
        let amount = |&time: &u32| Amount { digits: time.into(), unit: today.unit() };
        today
            .job_times(job)
            .iter()
            .map(|time| time_key(self.in_earlier_unit(amount(time))))
            .collect()
    }

    fn in_earlier_unit(&self, length: Amount) -> Amount {
        self.earlier_times.converted(length, self.times).unwrap_or(length)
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
        match self.earlier.clock() {
            Some(clock) => self.times.moved(clock.calendar(), seconds, is_end),
            None => self.times.of_seconds(seconds as f64),
        }
    }

    /// The earlier jobs come first, and then those that were set aside.
    fn match_jobs(&self, today: &Draft) -> Matching {
        let (earlier, schedule) = (self.earlier, &self.schedule);
        let (jobs, set_aside) = (earlier.jobs(), earlier.set_aside());
        let names = earlier.job_names().map(|names| {
            names.iter().chain(set_aside.iter().map(|job| &job.name)).cloned().collect::<Vec<_>>()
        });
        let earlier_times = |job: usize| match job.checked_sub(jobs) {
            Some(index) => set_aside[index].times.clone(),
            None => times_of(earlier, job),
        };
        let time = least_time(today, earlier);
        let times = |job| {
            (0..today.size.machines)
                .map(|machine| time_key(self.in_earlier_unit(time(job, machine))))
                .collect()
        };
        let (mut ends, mut passed) = (vec![0; jobs], vec![0; jobs]);
        schedule.operations().iter().for_each(|own| ends[own.job] = 1 + own.done);
        if let Some(past) = earlier.past() {
            (0..jobs).for_each(|job| passed[job] = past.machines_passed(job));
            past.partly_done().iter().for_each(|&[job, machine]| passed[job] = machine + 1);
        }
        Matching::new(
            &Jobs {
                count: jobs + set_aside.len(),
                names: names.as_deref(),
                times: Some(&earlier_times),
            },
            &Jobs {
                count: today.size.jobs,
                names: today.job_names.as_deref(),
                times: Some(&times),
            },
            &ends,
            &passed,
        )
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
