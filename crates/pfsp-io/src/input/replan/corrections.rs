//! What went otherwise than planned: jobs that are done, and the time that remains of others. The
//! settings say it, or a sheet's columns do.

use std::collections::BTreeSet;

use pfsp_core::{HandedOut, Instance, Operation};
use pfsp_settings::{Error, ReplanningSettings, Setting};
use pfsp_table::internal::{heads_remaining, heads_status, says_done};
use pfsp_text::names::NameIndex;
use pfsp_text::{Amount, Draft, quoted, split_names};

use super::super::line::machine_names;
use super::super::times::Times;
use super::progress::Work;

pub(super) struct Corrections {
    pub(super) done: BTreeSet<usize>,
    pub(super) remaining: Vec<Remaining>,
}

pub(super) struct Remaining {
    pub(super) job: usize,
    /// By default, the last on which the job has begun.
    machine: Option<usize>,
    pub(super) time: Amount,
}

impl Corrections {
    pub(super) fn read(
        shop: &Draft,
        times: &Times,
        said: &ReplanningSettings,
    ) -> Result<Self, Error> {
        let (index, machines) = (
            NameIndex::new((0..shop.size.jobs).map(|job| shop.job_label(job))),
            machine_names(shop),
        );
        let job = |name: &str| {
            index
                .find(name.trim())
                .ok_or_else(|| Error::invalid(format!("no job is called {}.", quoted(name))))
        };
        let (mut done, mut remaining) = (BTreeSet::new(), Vec::new());
        for (heading, texts) in &shop.notes {
            let filled = texts.iter().enumerate().filter(|(_, text)| !text.is_empty());
            if heads_status(heading) {
                done.extend(
                    filled.filter(|(_, text)| says_done(heading, text)).map(|(job, _)| job),
                );
            } else if let Some(unit) = heads_remaining(heading) {
                for (job, text) in filled {
                    let here = |error: Error| {
                        error.at(format_args!(
                            "column {}, job {}",
                            quoted(heading),
                            quoted(&shop.job_label(job))
                        ))
                    };
                    remaining.push(Remaining {
                        job,
                        machine: None,
                        time: times.length_in(text, unit).map_err(here)?,
                    });
                }
            }
        }
        for list in &said.done {
            let names = if job(list).is_ok() { vec![list.clone()] } else { split_names(list) };
            let jobs: Result<Vec<usize>, _> = names.iter().map(|name| job(name)).collect();
            done.extend(jobs.map_err(|error| error.in_setting(Setting::Done))?);
        }
        for (name, text) in &said.remaining {
            let read = || {
                let (name, machine) = name
                    .rsplit_once('@')
                    .filter(|_| job(name).is_err())
                    .map_or((&**name, None), |(job, it)| (job, Some(it)));
                let machine = machine.map(|it| machines.find(it)).transpose()?;
                Ok(Remaining { job: job(name)?, machine, time: times.length(text.trim())? })
            };
            let given = read().map_err(|error: Error| {
                error.in_setting(Setting::Remaining.to(format!("{name}={text}")))
            })?;
            remaining.retain(|it| it.job != given.job);
            remaining.push(given);
        }
        Ok(Self { done, remaining })
    }

    /// The shop without the jobs that are done. The others get new numbers, in `jobs` too.
    pub(super) fn drop_done(
        &mut self,
        shop: Instance,
        jobs: &mut [Option<usize>],
    ) -> Result<Instance, Error> {
        let kept: Vec<usize> = (0..shop.jobs()).filter(|job| !self.done.contains(job)).collect();
        jobs.iter_mut().for_each(|job| *job = job.and_then(|it| kept.binary_search(&it).ok()));
        self.remaining.retain_mut(|it| kept.binary_search(&it.job).map(|job| it.job = job).is_ok());
        match kept.len() {
            0 => Err(Error::invalid("every job is marked as done, so there is nothing to plan.")),
            all if all == shop.jobs() => Ok(shop),
            _ => shop.only(&kept).map_err(Error::model),
        }
    }

    /// The shop with its `work`, in which each of these operations ends so long from now.
    pub(super) fn give_remaining(
        mut self,
        shop: Instance,
        mut work: Work,
        plan: &HandedOut,
    ) -> Result<Instance, Error> {
        let mut shop = work.give_to(shop)?;
        // A job that takes longer holds up those behind it, so they come later here too.
        self.remaining
            .sort_by_key(|it| plan.jobs.iter().position(|planned| planned.job == Some(it.job)));
        for Remaining { job, machine, time } in self.remaining {
            let route: Vec<Operation> =
                plan.followed(&shop).into_iter().filter(|it| it.job == job).collect();
            let (label, last_begun) =
                (shop.job_label(job), route.iter().rfind(|it| it.start < plan.now));
            let machine = machine.or(last_begun.map(|it| it.machine)).ok_or_else(|| {
                let problem = format!("job {} was not to begin by then. Name its machine too, as in \"{label}@{}=…\".", quoted(&label), shop.machine_titles()[0]);
                Error::invalid(problem).in_setting(Setting::Remaining)
            })?;
            let spent = |machine: usize| {
                let it = route.iter().find(|it| it.machine == machine && it.start < plan.now)?;
                Some((shop.uptime(it, it.start, plan.now)?, it.time(&shop)))
            };
            // It has left the machines before that one by now, or needs them no more.
            (0..machine)
                .for_each(|it| work.set(job, it, spent(it).map(|(spent, time)| spent.min(time))));
            let time = time.ticks(shop.unit()).unwrap_or(u64::MAX);
            work.set(job, machine, Some(spent(machine).map_or(0, |it| it.0).saturating_add(time)));
            shop = work.give_to(shop)?;
        }
        Ok(shop)
    }
}
