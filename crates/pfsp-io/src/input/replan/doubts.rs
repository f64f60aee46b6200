//! Where the moment, today's sheet or the floor's word does not go with the plan that was handed out.

use std::collections::{HashMap, HashSet};

use pfsp_core::internal::Followed;
use pfsp_core::{Instance, Operation};
use pfsp_settings::{Doubt, DoubtKind, Setting, phrase};
use pfsp_table::internal::{Progress, Status};
use pfsp_text::internal::{Draft, listed, quoted};

use super::corrections::{Said, ticks};
use super::{Replan, named};
use crate::matching::times_of;

/// A moment so many days after the plan's end has the wrong month or year.
const LONG_AFTER: i64 = 25;

fn contradiction(problem: String) -> Doubt {
    Doubt::new(DoubtKind::Contradiction, problem)
}

/// The doubt that `problem` makes of the names of some jobs, if there are any.
fn about(
    shop: &Instance,
    jobs: impl Iterator<Item = usize>,
    problem: impl Fn(String) -> String,
) -> Option<Doubt> {
    Some(named(shop, jobs)).filter(|names| !names.is_empty()).map(problem).map(contradiction)
}

pub(super) fn shared_names(today: &Draft, unsure: &[usize]) -> Option<Doubt> {
    let names = listed(unsure.iter().map(|&job| quoted(&today.job_label(job))));
    (!unsure.is_empty()).then(|| {
        contradiction(format!(
            "the earlier plan had several jobs with the name of {names}, and none with these times, so it may have got another's past. Give each job a name of its own."
        ))
    })
}

/// A lag behind work that ended at a time that nobody knows, and what is not kept of a job on hold.
pub(super) fn of_corrections(
    today: &Instance,
    followed: &Followed,
    said: &[Said],
) -> impl Iterator<Item = Doubt> {
    let has_lag = |&job: &usize| {
        let last = (0..said[job].passed.unwrap_or(0)).rfind(|&machine| today.visits(job, machine));
        followed.is_off_plan(job)
            && today.release_date(job) == 0
            && last.is_some_and(|own| today.lag(job, own) > 0)
    };
    let lags = about(today, followed.kept().into_iter().filter(has_lag), |names| {
        format!(
            "the lag of {names} after the machine that it has passed is taken as over. If it is not, give its end as a release date."
        )
    });
    let is_held =
        |&job: &usize| said[job].status == Some(Status::OnHold) && said[job].remaining.is_some();
    lags.into_iter().chain(about(today, (0..today.jobs()).filter(is_held), |names| {
        format!("the time that remains of {names} is not kept while it is on hold. Give it again when the job comes back.")
    }))
}

/// The waits that can no longer be kept, since the work before them has begun.
pub(super) fn long_waits(shop: &Instance) -> Option<Doubt> {
    let past = shop.past()?;
    let is_too_long = |pair: &[Operation]| {
        let (wait, most) = (pair[1].start - pair[0].done, shop.max_wait(pair[1].machine));
        pair[1].start >= past.now() && most.is_some_and(|most| wait > most)
    };
    let jobs = past.begun().filter(|&job| past.route(job).windows(2).any(is_too_long));
    about(shop, jobs, |names| {
        format!("{names} will wait longer than allowed, since the work before that has begun.")
    })
}

impl Replan<'_> {
    pub(super) fn doubt_moment(&self, text: &str) -> Option<Doubt> {
        let (day, clock) = (self.times.date(text).ok()??.date(), self.earlier.clock()?);
        let (start, end) = (clock.calendar().start(), clock.end_at(self.schedule.makespan())?);
        let problem = if day < start.date() {
            format!(" lies before the plan's start, {start}, so nothing is taken to have begun.")
        } else if day.duration_since(end.date()).as_hours() / 24 >= LONG_AFTER {
            format!(
                " lies long after the plan's end, {end}, so all its jobs are taken as done. Its month or year may be wrong."
            )
        } else {
            return None;
        };
        Some(Doubt::new(DoubtKind::Dates, phrase![Setting::At.to(text), problem]))
    }

    /// New closings and openings on days that are over.
    pub(super) fn doubt_calendar(&self, moment: &str) -> Option<Doubt> {
        let (day, today) = (self.times.date(moment).ok()??.date(), self.times.calendar.as_ref()?);
        let before = self.earlier.clock()?.calendar();
        let is_over = |own| (before.start().date()..day).contains(&own);
        let closed = today.closed().iter().filter(|days| !before.closed().contains(days));
        let closed =
            closed.filter(|days| is_over(days.last())).map(|days| format!("the closing on {days}"));
        let opened = today.hours().iter().filter(|hours| !before.hours().contains(hours));
        let opened = opened.filter(|hours| hours.date().is_some_and(is_over));
        let what = listed(closed.chain(opened.map(|hours| format!("the opening on {hours}"))));
        let problem =
            format!("{what} can have no effect, since new hours hold only from the moment on.");
        let doubt = Doubt::new(DoubtKind::Dates, problem)
            .offer("say that the line stood still", Setting::Down);
        (!what.is_empty()).then(|| doubt.offer("say how far the jobs have come", Setting::Passed))
    }

    pub(super) fn doubt_jobs(
        &self,
        today: &Instance,
        followed: &Followed,
        said: &[Said],
        now: u64,
    ) -> Vec<Doubt> {
        let (mut doubts, mut reused, mut unreleased) = (Vec::new(), Vec::new(), Vec::new());
        let in_todays = |own: u64| self.length(own).map_or(0, |length| ticks(length, today));
        let is_uncorrected = |&job: &usize| said[job] == Said::default();
        for route in self.schedule.by_job() {
            let old = route[0].job;
            let Some(job) = self.jobs[old].filter(is_uncorrected) else { continue };
            let behind = followed.machines_passed(job);
            let is_edited = |own: &&Operation| {
                let time = today.time_on(job, own.machine, own.station).filter(|&time| time > 0);
                let before = self.earlier.time_on(old, own.machine, own.station).map(u64::from);
                let partly_done = self.earlier.past().map_or(&[][..], |past| past.partly_done());
                time.zip(before).is_some_and(|(time, before)| in_todays(before) != u64::from(time))
                    && !partly_done.contains(&[old, own.machine])
            };
            let started =
                route.iter().filter(|own| in_todays(own.start) < now && !followed.is_held_up(job));
            let passed = self.earlier.past().map_or(0, |past| past.machines_passed(old));
            let is_added = |machine: usize| {
                !self.earlier.visits(old, machine) && today.job_times(job)[machine] > 0
            };
            if started.clone().filter(is_edited).any(|own| own.machine < behind)
                || (passed..behind).any(is_added)
            {
                reused.push(job);
            }
            let in_hand = started.clone().filter(|own| own.machine >= behind).filter(is_edited);
            doubts.extend(in_hand.map(|own| unused_time(today, job, own.machine)));
            let begins = started.map(|own| in_todays(own.start)).next();
            unreleased.extend(begins.filter(|&start| start < today.release_date(job)).map(|_| job));
        }
        for (earlier, job) in self.earlier.set_aside().iter().zip(&self.set_aside) {
            let is_other = |&job: &usize| {
                let mut both =
                    self.time_keys(today, job).into_iter().zip(&earlier.times).take(earlier.passed);
                said[job].status.is_none()
                    && both.any(|(time, before)| time != "0" && time != *before)
            };
            reused.extend(job.filter(is_other));
        }
        doubts.extend(about(today, reused.into_iter(), |names| {
            format!("the times of {names} are new on machines that are passed already, and have no effect there. Give a new order a name of its own.")
        }));
        doubts.extend(about(today, unreleased.into_iter(), |names| {
            format!("the later release date of {names} has no effect, since the work has begun.")
        }));
        doubts.extend(self.doubt_renaming(today, now));
        doubts.extend(self.doubt_stale_cells(today, followed, now));
        doubts
    }

    /// A job that has gone while it was under way may be one of the new ones.
    fn doubt_renaming(&self, today: &Instance, now: u64) -> Option<Doubt> {
        let known: HashSet<usize> =
            self.jobs.iter().chain(&self.set_aside).flatten().copied().collect();
        let new = (0..today.jobs()).filter(|job| !known.contains(job));
        let by_times: HashMap<_, _> =
            new.clone().map(|job| (self.time_keys(today, job), job)).collect();
        let is_before_now = |own: u64| self.length(own).is_ok_and(|time| ticks(time, today) < now);
        let mut gone = self.schedule.by_job().filter(|route| {
            self.jobs[route[0].job].is_none()
                && is_before_now(route[0].start)
                && !is_before_now(route[route.len() - 1].end.saturating_sub(1))
        });
        let are_named = self.earlier.job_names().is_some() && today.job_names().is_some();
        let (old, new) = gone.find_map(|route| {
            let alike = by_times.get(&times_of(self.earlier, route[0].job)).copied();
            Some((route[0].job, alike.or(new.clone().next().filter(|_| !are_named))?))
        })?;
        let [old, new] =
            [self.earlier.job_label(old), today.job_label(new)].map(|name| quoted(&name));
        let advice = if are_named {
            "give it its earlier name"
        } else {
            "give it its earlier times, by which jobs without names are known"
        };
        Some(contradiction(format!(
            "job {old} of the earlier plan has gone while under way, and {new} is new. If they are one, it is now made twice, so {advice}."
        )))
    }

    /// A cell that still says what it said for the earlier plan may have been forgotten.
    fn doubt_stale_cells(&self, today: &Instance, followed: &Followed, now: u64) -> Vec<Doubt> {
        let since = self.earlier.past().and_then(|past| self.length(past.now()).ok());
        let has_gone_on = since.is_some_and(|since| ticks(since, today) < now);
        let doubt = |note: &pfsp_core::Note| {
            let kind = Progress::under(&note.heading).filter(|&kind| kind != Progress::Status)?;
            let before = self.earlier.notes().iter().find(|own| own.heading == note.heading)?;
            let is_stale = |&(old, job): &(usize, usize)| {
                !["", "-", "0"].contains(&&*note.texts[job])
                    && note.texts[job] == before.texts[old]
                    && (kind != Progress::Passed || followed.is_off_plan(job))
            };
            about(today, self.pairs().filter(is_stale).map(|(_, job)| job), |names| {
                let (heading, file) = (quoted(&note.heading), self.file.name());
                format!(
                    "column {heading} says the same of {names} as it did for {file}, and is taken to be true now. Empty the cells that are out of date."
                )
            })
        };
        today.notes().iter().filter(|_| has_gone_on).filter_map(doubt).collect()
    }
}

fn unused_time(shop: &Instance, job: usize, machine: usize) -> Doubt {
    let [job, machine] =
        [shop.job_label(job), shop.machine_titles().swap_remove(machine)].map(|own| quoted(&own));
    contradiction(format!("job {job} has begun on {machine}, so it keeps its earlier time there."))
        .offer("give the time that remains", Setting::Remaining)
}
