//! From a record to a past. The jobs that have entered a section of the line go on from where they are,
//! under today's rules, until they can be overtaken.

use std::cmp::Reverse;
use std::collections::VecDeque;

use ndarray::Array2;

use super::Record;
use super::placer::Placer;
use super::progress::Progress;
use crate::{Error, Instance, Section};

pub(super) struct Resumption<'a> {
    /// Its jobs visit just the machines on which a timetable has them.
    shop: Instance,
    now: u64,
    last_families: Vec<Option<usize>>,
    progress: &'a [Progress],
    /// Each has the jobs of the plan and those that have begun, in the order in which they go on.
    sections: Vec<Section>,
    /// By job: how many sections it has entered.
    entered: Vec<usize>,
}

impl<'a> Resumption<'a> {
    pub(super) fn new(
        today: Instance,
        now: u64,
        last_families: Vec<Option<usize>>,
        progress: &'a [Progress],
        is_out_of_turn: bool,
    ) -> Result<Self, Error> {
        let mut shop = with_recorded_work(today, progress, now)?;
        let cuts = shop.cuts();
        let entered = |own: &Progress| {
            let last = own.begun.last().map(|last| last.machine).max(own.passed.checked_sub(1));
            let last = last.max(own.partly_done.map(|(machine, _)| machine));
            last.map_or(0, |machine| cuts.partition_point(|&cut| cut <= machine))
        };
        let entered: Vec<usize> = progress.iter().map(entered).collect();
        let is_skipped = |(job, machine): (usize, usize)| {
            let own = &progress[job];
            !shop.visits(job, machine)
                || machine < own.passed && own.begun.iter().all(|begun| begun.machine != machine)
        };
        let skips = Array2::from_shape_fn(shop.times().dim(), is_skipped);
        shop = shop.with_skips(skips)?;

        let section = |&machine: &usize| {
            let turn = |&job: &usize| {
                let (own, reached) = (&progress[job], progress[job].machines_reached(now));
                let next = (reached..shop.machines()).find(|&next| shop.visits(job, next));
                let is_at_work = own.machines_behind(now) < reached;
                // Twice the machine at which it stands, and one more if it is on that.
                let place = match next {
                    _ if !is_out_of_turn || entered[job] == 0 => 0,
                    _ if is_at_work => 2 * reached - 1,
                    Some(next) => 2 * next + usize::from(own.partly_done.is_some()),
                    None => usize::MAX,
                };
                let mut ahead =
                    own.plan.iter().filter(|own| own.planned.machine >= machine.max(reached));
                (
                    Reverse(place),
                    ahead.next().or(own.plan.last()).map_or(usize::MAX, |own| own.rank),
                )
            };
            let is_known = |&job: &usize| entered[job] > 0 || !progress[job].plan.is_empty();
            let mut jobs: Vec<usize> = (0..shop.jobs()).filter(is_known).collect();
            jobs.sort_by_cached_key(turn);
            Section { machine, jobs }
        };
        let sections = cuts.iter().map(section).collect();
        Ok(Self { shop, now, last_families, progress, sections, entered })
    }

    /// Fixes the jobs in the sections that they have entered. If the plan can still be kept, they stay on
    /// its stations. As few of the next jobs are then fixed as that takes, unless new jobs need the room.
    pub(super) fn keeping_the_plan(
        self,
        may_keep: bool,
    ) -> Result<(Instance, Vec<Section>), Error> {
        let attempt = |entered: &[usize]| {
            let record = self.record(entered, true);
            self.keeps_the_plan(&record).then_some(record)
        };
        let fitting = || {
            if let Some(record) = attempt(&self.entered) {
                return Some(record);
            }
            if self.progress.iter().any(|own| own.plan.is_empty()) {
                return None;
            }
            let whole = attempt(&self.with_next_jobs(self.shop.jobs()))?;
            // The steps grow, since a large shop's timetable is dear.
            let counts = std::iter::successors(Some(0), |count| Some(count + 1 + count / 4));
            let mut counts = counts.take_while(|&count| count < self.shop.jobs());
            counts.find_map(|count| attempt(&self.with_next_jobs(count))).or(Some(whole))
        };
        let record = may_keep.then(fitting).flatten();
        let record = record.unwrap_or_else(|| self.record(&self.entered, false));
        Ok((self.shop.with_past(record)?, self.sections))
    }

    fn end_of(&self, section: usize) -> usize {
        self.sections.get(section + 1).map_or(self.shop.machines(), |next| next.machine)
    }

    /// As if, in each section, all jobs had entered up to so many behind the last that has.
    fn with_next_jobs(&self, count: usize) -> Vec<usize> {
        let mut entered = self.entered.clone();
        for (index, section) in self.sections.iter().enumerate().rev() {
            let has_work = |&job: &usize| {
                let first = self.progress[job].machines_reached(self.now).max(section.machine);
                (first..self.end_of(index)).any(|machine| self.shop.visits(job, machine))
            };
            let jobs: Vec<usize> = section.jobs.iter().copied().filter(has_work).collect();
            let reach =
                jobs.iter().rposition(|&job| entered[job] > index).map_or(0, |last| last + 1);
            for &job in jobs.iter().take(reach + count) {
                entered[job] = entered[job].max(index + 1);
            }
        }
        entered
    }

    /// Whether no job ends later behind this past than it was to, and the set-ups take no longer.
    fn keeps_the_plan(&self, record: &Record) -> bool {
        let shop = self.shop.clone().with_unchecked_past(record.clone());
        let is_new = |&job: &usize| self.entered[job] == 0 && self.progress[job].plan.is_empty();
        let mut sections = self.sections.clone();
        sections.iter_mut().for_each(|own| own.jobs.extend((0..shop.jobs()).filter(is_new)));
        let (mut is_in_time, mut setups) = (true, 0);
        let is_valid = shop.run_sections(&sections, &mut |own| {
            if let Some(last) = self.progress[own.job].plan.last() {
                is_in_time &= own.done <= last.planned.done;
                setups += own.setup;
            }
        });
        let planned = self.progress.iter().flat_map(|own| &own.plan).map(|own| own.planned.setup);
        is_valid.is_ok() && is_in_time && setups <= planned.sum()
    }

    fn record(&self, entered: &[usize], keeps_stations: bool) -> Record {
        let mut placer =
            Placer::new(&self.shop, self.now, &self.last_families, self.progress, keeps_stations);
        let mut turns = Vec::new();
        for (index, section) in self.sections.iter().enumerate() {
            let jobs = section.jobs.iter().copied().filter(|&job| entered[job] > index);
            let (mut waiting, mut refused) = (jobs.collect::<VecDeque<_>>(), 0);
            while let Some(job) = waiting.pop_front() {
                if placer.place(job, section.machine..self.end_of(index)) {
                    turns.push((job, section.machine..self.end_of(index)));
                    refused = 0;
                    continue;
                }
                // Another job is in its way. If that is so for all, the one that is furthest can go on
                // once no station is kept for a job that has yet to come.
                waiting.push_back(job);
                refused += 1;
                if refused == waiting.len() {
                    placer.give_up_stations();
                }
            }
        }
        let operations = turns.iter().flat_map(|(job, machines)| {
            placer.routes[*job].iter().filter(|own| machines.contains(&own.machine))
        });
        let partly_done = |(job, own): (usize, &Progress)| Some([job, own.partly_done?.0]);
        Record {
            now: self.now,
            last_families: self.last_families.clone(),
            operations: operations.copied().collect(),
            machines_passed: self.progress.iter().map(|own| own.passed).collect(),
            partly_done: self.progress.iter().enumerate().filter_map(partly_done).collect(),
        }
    }
}

/// A job visits the machines on which it has work by the record, and was released by then.
fn with_recorded_work(
    mut shop: Instance,
    progress: &[Progress],
    now: u64,
) -> Result<Instance, Error> {
    let mut skips = shop.skips().map_or(Array2::default(shop.times().dim()), |all| all.to_owned());
    let mut releases: Vec<u64> = (0..shop.jobs()).map(|job| shop.release_date(job)).collect();
    for (job, own) in progress.iter().enumerate() {
        let started = own.begun.iter().filter(|own| own.start < now);
        releases[job] = started.clone().fold(releases[job], |release, own| release.min(own.start));
        let unlisted = started.filter(|own| !shop.visits(job, own.machine));
        let unlisted =
            unlisted.map(|own| (own.machine, shop.uptime(own, own.start, own.end).unwrap_or(0)));
        for (machine, time) in unlisted.chain(own.partly_done).collect::<Vec<_>>() {
            let too_long = |_| Error::Date { what: "times that remain", index: job };
            shop.set_time(job, machine, time.try_into().map_err(too_long)?);
            skips[(job, machine)] = false;
        }
    }
    shop.with_skips(skips)?.with_release_dates(releases)
}
