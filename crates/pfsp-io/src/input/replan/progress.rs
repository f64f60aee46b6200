//! How far the plan that was handed out has come.

use pfsp_core::{HandedOut, Instance, Operation, PlannedJob, PlannedVisit, Schedule};
use pfsp_settings::{Doubt, DoubtKind, Error, Setting};
use pfsp_text::names::NameIndex;
use pfsp_text::{Account, Amount, Draft, count, quoted};

use super::super::reading::when;
use super::corrections::Corrections;
use super::{EarlierPlan, Replan, named};

/// The earlier timetable, and what is said about it, in amounts that go with today's.
pub(in crate::input) struct Progress<'a> {
    replan: Replan<'a>,
    schedule: Schedule,
    /// By operation: its set-up and its time, when those two start, and when it is done.
    amounts: Vec<[Amount; 5]>,
    /// From when the earlier plan was made, and from when today's is.
    since: Amount,
    now: Amount,
    corrections: Corrections,
}

impl<'a> Replan<'a> {
    /// Gives the draft the earlier downtime, and a tick that suits the past.
    pub(in crate::input) fn progress(self, today: &mut Draft) -> Result<Progress<'a>, Error> {
        let (earlier, now) = (self.earlier, self.now()?);
        self.inherit_downtime(today, now)?;
        let schedule = Schedule::new(earlier, self.order)
            .map_err(|error| Error::model(error).in_file(self.file.name()))?;
        let corrections = Corrections::read(today, self.times, &self.settings.replanning)?;
        let convert = |operation: &Operation| {
            let Operation { setup, setup_start, start, done, .. } = *operation;
            let [setup, time] = [setup, operation.time(earlier)].map(|own| self.length(own));
            let [setup_start, start] = [setup_start, start].map(|own| self.moment(own, false));
            Ok([setup?, time?, setup_start?, start?, self.moment(done, true)?])
        };
        let amounts: Vec<[Amount; 5]> =
            schedule.operations().iter().map(convert).collect::<Result<_, Error>>()?;
        let since = self.moment(earlier.past().map_or(0, |past| past.now()), false)?;

        let remaining = corrections.remaining.iter().map(|own| &own.time);
        for &time in amounts.iter().flatten().chain([&now, &since]).chain(remaining) {
            today.allow_for(time).map_err(|_| {
            let doubt = Doubt::new(DoubtKind::Unit, "it has durations, and the earlier plan has numbers without a unit, or the other way round.");
            doubt.offer("say what those count", Setting::Unit).invalid()
        })?;
        }
        Ok(Progress { replan: self, schedule, amounts, since, now, corrections })
    }
}

impl Progress<'_> {
    pub(in crate::input) fn now(&self, shop: &Instance) -> u64 {
        self.now.ticks(shop.unit()).unwrap_or(0)
    }

    /// Gives today's shop its past. Jobs that are marked as done leave it.
    pub(in crate::input) fn settle(
        self,
        mut shop: Instance,
        account: &mut Account,
    ) -> Result<(Instance, EarlierPlan), Error> {
        let Self { replan, schedule, amounts, since, now, mut corrections } = self;
        let Replan { file, earlier, mut jobs, .. } = replan;
        let unit = shop.unit();
        let ticks = |amount: Amount| amount.ticks(unit).unwrap_or(u64::MAX);
        let (now, since) = (ticks(now), ticks(since));
        if now < since {
            let problem = format!(
                "it lies before {}, from when {} was planned.",
                when(&shop, since),
                file.name()
            );
            return Err(Error::invalid(problem).in_setting(Setting::At));
        }
        let is_marked: Vec<bool> =
            jobs.iter().map(|job| job.is_some_and(|it| corrections.done.contains(&it))).collect();
        let added = named(&shop, (0..shop.jobs()).filter(|&job| !jobs.contains(&Some(job))));
        let marked = named(&shop, corrections.done.iter().copied());
        shop = corrections.drop_done(shop, &mut jobs)?;

        let index = NameIndex::new(shop.family_labels().into_iter());
        let families: Vec<Option<usize>> =
            earlier.family_labels().iter().map(|name| index.find(name)).collect();
        // Without changeovers, it matters only whether anything has run.
        let family = |old: usize| families[old].or(Some(0));
        let last_family = |machine, station| {
            let past = earlier.past().filter(|_| station < earlier.stations(machine))?;
            family(past.last_families()[earlier.station_index(machine, station)]?)
        };
        let stations =
            (0..shop.machines()).flat_map(|it| (0..shop.stations(it)).map(move |own| (it, own)));
        let last_families =
            stations.map(|(machine, station)| last_family(machine, station)).collect();
        let mut plan = HandedOut { jobs: Vec::new(), since, last_families, now };
        let mut before = EarlierPlan {
            order: Vec::new(),
            ends: vec![None; shop.jobs()],
            was_late: vec![false; shop.jobs()],
        };
        let (mut work, mut amounts, mut edited, mut gone) =
            (Work::of(&shop), amounts.into_iter(), Vec::new(), Vec::new());
        for route in schedule.by_job() {
            let (old, mut visits, mut end) = (route[0].job, vec![None; shop.machines()], 0);
            for (it, [setup, time, mut setup_start, start, done]) in
                route.iter().zip(amounts.by_ref().map(|all| all.map(ticks)))
            {
                // A job that is done has passed every machine by now.
                setup_start = if is_marked[old] {
                    setup_start.min(now.saturating_sub(1))
                } else {
                    setup_start
                };
                (visits[it.machine], end) =
                    (Some(PlannedVisit { station: it.station, setup, setup_start, start }), done);
                let Some(job) = jobs[old].filter(|_| start < now) else { continue };
                (0..it.machine)
                    .filter(|&it| visits[it].is_none())
                    .for_each(|it| work.set(job, it, None));
                let today = shop
                    .time_on(job, it.machine, it.station)
                    .filter(|_| shop.visits(job, it.machine));
                let today = today.map(u64::from).or(work.get(job, it.machine));
                if today != Some(time) {
                    edited.extend((start + time > now).then_some((job, it.machine)));
                    work.set(job, it.machine, Some(time));
                }
            }
            gone.extend((jobs[old].is_none() && !is_marked[old] && end > now).then_some(old));
            if let Some(job) = jobs[old] {
                before.order.push(job);
                (before.ends[job], before.was_late[job]) =
                    (Some(end), earlier.tardiness(old, route[route.len() - 1].done) > 0);
            }
            plan.jobs.push(PlannedJob {
                job: jobs[old],
                family: family(earlier.setups().family(old)),
                visits,
            });
        }
        edited.retain(|(job, _)| corrections.remaining.iter().all(|it| it.job != *job));
        account
            .warnings
            .extend(edited.into_iter().map(|(job, machine)| unused_time(&shop, job, machine)));
        let shop = corrections.give_remaining(shop, work, &plan)?;
        let shop = plan.settle(&shop).map_err(Error::model)?;

        let lists = [
            ("added", added),
            ("marked as done", marked),
            ("gone before their end", named(earlier, gone.into_iter())),
            ("held up", held_up(&shop, &plan)),
        ];
        account.replanning.insert(1, how_far(&shop, &plan));
        account.replanning.extend(
            lists
                .into_iter()
                .filter(|it| !it.1.is_empty())
                .map(|(what, names)| format!("{what}: {names}")),
        );
        Ok((shop, before))
    }
}

/// Today's times, which a correction can change. `None` is a skip.
pub(super) struct Work {
    times: Vec<Option<u64>>,
    machines: usize,
}

impl Work {
    fn of(shop: &Instance) -> Self {
        let time =
            |((job, machine), &time): (_, &u32)| shop.visits(job, machine).then_some(time.into());
        Self { times: shop.times().indexed_iter().map(time).collect(), machines: shop.machines() }
    }

    fn get(&self, job: usize, machine: usize) -> Option<u64> {
        self.times[job * self.machines + machine]
    }

    pub(super) fn set(&mut self, job: usize, machine: usize, time: Option<u64>) {
        self.times[job * self.machines + machine] = time;
    }

    pub(super) fn give_to(&self, shop: Instance) -> Result<Instance, Error> {
        let narrow = |time: &Option<u64>| time.map(u32::try_from).transpose();
        let times: Result<Vec<_>, _> = self.times.iter().map(narrow).collect();
        let times = times.map_err(|_| Error::too_large("a time that remains is too long."))?;
        shop.with_times(&times).map_err(Error::model)
    }
}

fn unused_time(shop: &Instance, job: usize, machine: usize) -> Doubt {
    let (job, machine) = (shop.job_label(job), shop.machine_titles().swap_remove(machine));
    let problem = format!(
        "job {} has begun on {}, so it keeps its earlier time there.",
        quoted(&job),
        quoted(&machine)
    );
    Doubt::new(DoubtKind::Contradiction, problem)
        .offer("give the time that remains", Setting::Remaining)
}

fn how_far(shop: &Instance, plan: &HandedOut) -> String {
    let ends = shop.past().into_iter().flat_map(|past| past.jobs().filter_map(|job| past.end(job)));
    let (done, begun): (Vec<u64>, Vec<u64>) = ends.partition(|&end| end <= plan.now);
    let free = shop.jobs() - done.len() - begun.len();
    format!(
        "followed until {}: {} done, {} under way, {free} to order",
        when(shop, plan.now),
        count(done.len(), "job"),
        begun.len()
    )
}

/// The jobs with an operation that was to start by now, and could not do so in time.
fn held_up(shop: &Instance, plan: &HandedOut) -> String {
    let operations = shop.past().map_or(&[][..], |past| past.operations());
    let is_held_up = |planned: &&PlannedJob| {
        let mut visits = planned
            .visits
            .iter()
            .enumerate()
            .filter_map(|(machine, it)| Some((machine, (*it)?.start)));
        let route: Vec<_> = operations.iter().filter(|it| Some(it.job) == planned.job).collect();
        visits.any(|(machine, start)| {
            start < plan.now && !route.iter().any(|it| it.machine == machine && it.start == start)
        })
    };
    named(shop, plan.jobs.iter().filter(is_held_up).filter_map(|it| it.job))
}
