//! Puts the plan that was handed out and the floor's word into today's ticks, and tells what has become
//! of the jobs.

use pfsp_core::internal::{Correction, Followed, HandedOut, Remaining, SetAside};
use pfsp_core::{Instance, MAX_DATE};
use pfsp_settings::{Doubt, DoubtKind, Error, Setting};
use pfsp_table::internal::Status;
use pfsp_text::internal::names::NameIndex;
use pfsp_text::internal::{Account, Amount, Draft, count, quoted};

use super::super::reading::when;
use super::corrections::{Corrections, Said, ticks};
use super::{EarlierPlan, Replan, doubts, named};
use crate::matching::times_of;

pub(in crate::input) struct Progress<'a> {
    replan: Option<Replan<'a>>,
    /// By job.
    said: Vec<Said>,
    /// By earlier job: when it was to end.
    ends: Vec<Amount>,
}

impl<'a> Progress<'a> {
    /// Gives the draft a tick that suits the past. It is `None` if nothing speaks of one.
    pub(in crate::input) fn of(
        replan: Option<Replan<'a>>,
        corrections: Corrections,
        today: &mut Draft,
    ) -> Result<Option<Self>, Error> {
        if replan.is_none() && corrections.is_empty() {
            return Ok(None);
        }
        let mut allow_for = |time| {
            today.allow_for(time).map_err(|_| {
                let problem = "it has durations, and the earlier plan has numbers without a unit, or the other way round.";
                Doubt::new(DoubtKind::Unit, problem).offer("say what those count", Setting::Unit).invalid()
            })
        };
        let (mut said, mut ends) = (corrections.0, Vec::new());
        said.iter().filter_map(|own| own.remaining).try_for_each(|(_, time)| allow_for(time))?;
        if let Some(replan) = &replan {
            ends.resize(replan.earlier.jobs(), Amount::ZERO);
            for route in replan.schedule.by_job() {
                let times =
                    route.iter().flat_map(|own| [own.setup_start, own.start, own.end, own.done]);
                times.into_iter().try_for_each(|ticks| allow_for(replan.length(ticks)?))?;
                ends[route[0].job] = replan.moment(route[route.len() - 1].done, true)?;
            }
            ends.iter()
                .chain([&replan.now, &replan.since()?])
                .try_for_each(|&time| allow_for(time))?;
            for (earlier, job) in replan.earlier.set_aside().iter().zip(&replan.set_aside) {
                if let Some(own) =
                    job.map(|job| &mut said[job]).filter(|own| own.remaining.is_none())
                {
                    own.passed.get_or_insert(earlier.passed.min(replan.earlier.machines()));
                }
            }
        }
        Ok(Some(Self { replan, said, ends }))
    }

    pub(in crate::input) fn now(&self, shop: &Instance) -> u64 {
        self.replan.as_ref().map_or(0, |replan| ticks(replan.now, shop))
    }

    /// Gives today's shop its past. Jobs that are marked as done, cancelled or on hold leave it.
    pub(in crate::input) fn settle(
        self,
        today: Instance,
        account: &mut Account,
    ) -> Result<(Instance, Option<EarlierPlan>), Error> {
        let (now, followed) = (self.now(&today), self.follow(&today)?);
        let (kept, jobs) = (followed.kept(), || 0..today.jobs());
        if kept.is_empty() {
            let problem =
                "every job is marked as done, cancelled or on hold, so there is nothing to plan.";
            return Err(Error::invalid(problem));
        }
        let (mut set_aside, mut gone) = (today.set_aside().to_vec(), [const { Vec::new() }; 3]);
        for job in jobs().filter(|job| kept.binary_search(job).is_err()) {
            let (name, passed) = (today.job_label(job), followed.machines_passed(job));
            set_aside.push(SetAside { name, times: times_of(&today, job), passed });
            match self.said[job].status {
                Some(Status::Cancelled) => gone[1].push(job),
                Some(Status::OnHold) => gone[2].push(job),
                _ => gone[0].push(job),
            }
        }
        account.warnings.extend(doubts::of_corrections(&today, &followed, &self.said));
        let Some(replan) = &self.replan else {
            for (jobs, why) in gone.iter().zip(["done", "cancelled", "on hold"]) {
                jobs.iter().for_each(|&job| account.leave_out(quoted(&today.job_label(job)), why));
            }
            let has_begun = |&job: &usize| {
                self.said[job].passed > Some(0) || self.said[job].remaining.is_some()
            };
            let begun = named(&today, kept.iter().copied().filter(has_begun));
            let shop = match begun.is_empty() {
                true if kept.len() == today.jobs() => Ok(today),
                true => today.only(&kept),
                false => {
                    account.note(format!("under way: {begun}"));
                    followed.resume(today).map(|(shop, _)| shop)
                }
            };
            return Ok((shop.map_err(Error::model)?.with_set_aside(set_aside), None));
        };

        account.warnings.extend(replan.doubt_jobs(&today, &followed, &self.said, now));
        let mut earlier = replan.earlier_plan(&today, &kept, &self.ends);
        let has_gone =
            |&old: &usize| replan.jobs[old].is_none() && ticks(self.ends[old], &today) > now;
        let deleted: Vec<usize> = (0..replan.earlier.jobs()).filter(has_gone).collect();
        let mut was_planned = vec![false; today.jobs()];
        replan.pairs().for_each(|(_, job)| was_planned[job] = true);
        let labels = |jobs: &[usize]| {
            Vec::from_iter(
                jobs.iter().filter(|&&job| was_planned[job]).map(|&job| today.job_label(job)),
            )
        };
        (earlier.cancelled, earlier.on_hold) = (labels(&gone[1]), labels(&gone[2]));
        earlier.cancelled.extend(deleted.iter().map(|&old| replan.earlier.job_label(old)));
        let [done, cancelled, on_hold] = gone.map(|jobs| named(&today, jobs.into_iter()));
        let among_kept = |holds: &dyn Fn(usize) -> bool| {
            named(&today, kept.iter().copied().filter(|&job| holds(job)))
        };
        let is_back = |job| replan.set_aside.contains(&Some(job));
        let lists = [
            ("added", among_kept(&|job| !was_planned[job] && !is_back(job))),
            ("back in the plan", among_kept(&is_back)),
            ("marked as done", done),
            ("cancelled", cancelled),
            ("on hold", on_hold),
            ("gone before their end", named(replan.earlier, deleted.into_iter())),
            ("held up", among_kept(&|job| followed.is_held_up(job))),
            (
                "not where the plan has them",
                among_kept(&|job| followed.is_off_plan(job) && !is_back(job)),
            ),
        ];

        let (shop, sections) = followed.resume(today).map_err(Error::model)?;
        earlier.sections = if shop.allows_overtaking() { sections } else { Vec::new() };
        account.warnings.extend(doubts::long_waits(&shop));
        account.replanning.insert(1, how_far(&shop, now));
        let lists = lists.into_iter().filter(|(_, names)| !names.is_empty());
        account.replanning.extend(lists.map(|(what, names)| format!("{what}: {names}")));
        Ok((shop.with_set_aside(set_aside), Some(earlier)))
    }

    fn follow(&self, today: &Instance) -> Result<Followed, Error> {
        let correction = |said: &Said| Correction {
            passed: if said.status == Some(Status::Done) {
                Some(today.machines())
            } else {
                said.passed
            },
            remaining: said
                .remaining
                .map(|(machine, time)| Remaining { machine, time: ticks(time, today) }),
            is_withdrawn: matches!(said.status, Some(Status::Cancelled | Status::OnHold)),
        };
        let (now, corrections) =
            (self.now(today), Vec::from_iter(self.said.iter().map(correction)));
        let followed = match &self.replan {
            None => Followed::new(today, None, now, &corrections),
            Some(replan) => {
                let since = ticks(replan.since()?, today);
                if now < since {
                    let (since, name) = (when(today, since), replan.file.name());
                    let problem = format!("it lies before {since}, from when {name} was planned.");
                    return Err(Error::invalid(problem).in_setting(Setting::At));
                }
                let index = NameIndex::new(today.family_labels().into_iter());
                let families =
                    replan.earlier.family_labels().into_iter().map(|name| index.find(&name));
                let handed_out = HandedOut {
                    shop: replan.earlier,
                    plan: &replan.plan,
                    jobs: &replan.jobs,
                    families: &Vec::from_iter(families),
                    ticks: &|own| {
                        replan.length(own).map_or(MAX_DATE, |length| ticks(length, today))
                    },
                };
                Followed::new(today, Some(&handed_out), now, &corrections)
            }
        };
        followed.map_err(|error| {
            let pfsp_core::Error::NotBegun { job } = error else { return Error::model(error) };
            let (label, first) = (today.job_label(job), today.machine_titles().swap_remove(0));
            let problem = format!(
                "job {} is on no machine by then. Name its machine too, as in \"{label}@{first}=…\".",
                quoted(&label)
            );
            Error::invalid(problem).in_setting(Setting::Remaining)
        })
    }
}

impl Replan<'_> {
    /// From when the earlier plan was made.
    fn since(&self) -> Result<Amount, Error> {
        self.length(self.earlier.past().map_or(0, |past| past.now()))
    }

    /// In the jobs that are `kept` of today's.
    fn earlier_plan(&self, today: &Instance, kept: &[usize], ends: &[Amount]) -> EarlierPlan {
        let (mut plan, jobs) = (EarlierPlan::default(), kept.len());
        (plan.ends, plan.was_late) = (vec![None; jobs], vec![false; jobs]);
        for last in self.schedule.by_job().filter_map(<[_]>::last) {
            let Some(job) = self.jobs[last.job].and_then(|job| kept.binary_search(&job).ok())
            else {
                continue;
            };
            plan.order.push(job);
            plan.ends[job] = Some(ticks(ends[last.job], today));
            plan.was_late[job] = self.earlier.tardiness(last.job, last.done) > 0;
        }
        plan
    }
}

fn how_far(shop: &Instance, now: u64) -> String {
    let (mut done, mut begun) = (0, 0);
    for (past, job) in
        shop.past().into_iter().flat_map(|past| (0..shop.jobs()).map(move |job| (past, job)))
    {
        if past.end(job).is_some_and(|end| end <= now) {
            done += 1;
        } else if !past.route(job).is_empty() || past.machines_passed(job) > 0 {
            begun += 1;
        }
    }
    let (free, done) = (shop.jobs() - done - begun, count(done, "job"));
    format!("followed until {}: {done} done, {begun} under way, {free} to order", when(shop, now))
}
