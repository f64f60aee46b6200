//! The bounds of the objectives that need due dates. They begin with each job's own earliest end,
//! and add what the queues make of it.

use std::collections::BinaryHeap;

use pfsp_step::internal::{Finished, Tally};

use super::Bounds;
use crate::{Objective, Objectives};

/// A job with a due date, in the queue of one machine.
struct Queued {
    /// By when its work there must end, for it to be on time.
    deadline: i64,
    time: i64,
    /// Whether it is late even on an empty line.
    is_hopeless: bool,
}

impl Bounds<'_> {
    /// Comes once the jobs have passed all machines.
    pub(super) fn add_lateness(&mut self, bounds: &mut Objectives) {
        let (instance, before) = (self.instance, *bounds);
        self.by_due_date.clear();
        for own in self.jobs.iter().filter(|own| instance.due_date(own.job).is_some()) {
            for &objective in Objective::ALL.iter().filter(|one| one.needs_due_dates()) {
                bounds.add(objective, instance, own.job, Finished { end: own.head, setup: 0 });
            }
            self.by_due_date.push(own.job);
        }
        self.by_due_date.sort_by_key(|&job| instance.due_date(job));
        let matched = self.by_due_date.iter().zip(&self.nth_ends);
        let matched = matched.map(|(&job, &end)| instance.tardiness(job, end));
        // What queueing adds may all fall on the lightest job.
        let queueing =
            matched.clone().sum::<u64>().saturating_sub(bounds.tardiness - before.tardiness);
        let lightest = self.by_due_date.iter().map(|&job| instance.weight(job)).min().unwrap_or(0);
        bounds.tardiness += queueing;
        bounds.weighted_tardiness += queueing * u64::from(lightest);
        bounds.max_tardiness = matched.fold(bounds.max_tardiness, u64::max);
        let is_wanted = |one: Objective| one.needs_due_dates() && one.tally() != Tally::Sum;
        if instance.objective_pair().each().any(is_wanted) {
            self.add_deadlines(bounds);
        }
    }

    /// Takes each machine alone, with its stations as one that is so many times as quick. The earliest
    /// deadline first then gives the least maximum tardiness (Jackson, 1955).
    fn add_deadlines(&self, bounds: &mut Objectives) {
        let instance = self.instance;
        // By job: its deadline on the machine in hand, from the last to the first.
        let mut jobs: Vec<(usize, i64, bool)> = (self.jobs.iter())
            .filter_map(|own| {
                let is_hopeless = instance.tardiness(own.job, own.head) > 0;
                Some((own.job, instance.due_date(own.job)?, is_hopeless))
            })
            .collect();
        let (mut queue, mut crowded_out) = (Vec::new(), 0);
        for machine in (0..instance.machines()).rev() {
            queue.clear();
            for (job, left, is_hopeless) in &mut jobs {
                if instance.is_open(*job, machine) {
                    let time = i64::from(instance.job_times(*job)[machine]);
                    let deadline = *left - instance.lag(*job, machine) as i64;
                    queue.push(Queued { deadline, time, is_hopeless: *is_hopeless });
                    *left = deadline - time;
                }
            }
            queue.sort_unstable_by_key(|job| job.deadline);
            let (opening, stations) =
                (self.openings[machine] as i64, instance.stations(machine) as i64);
            let mut load = 0;
            for job in &queue {
                load += job.time;
                let lateness = opening + load / stations - job.deadline;
                bounds.max_tardiness = bounds.max_tardiness.max(lateness.max(0) as u64);
            }
            crowded_out = crowded_out.max(fewest_late(&queue, opening, stations));
        }
        let hopeful = jobs.iter().filter(|(.., is_hopeless)| !is_hopeless);
        let mut weights: Vec<u64> = hopeful.map(|&(job, ..)| instance.weight(job).into()).collect();
        weights.sort_unstable();
        bounds.late_jobs += crowded_out as u64;
        bounds.weighted_late_jobs += weights[..crowded_out].iter().sum::<u64>();
    }
}

/// Of the jobs that are not hopeless. Whenever one misses its deadline, the longest so far is given
/// up (Moore, 1968).
fn fewest_late(by_deadline: &[Queued], opening: i64, stations: i64) -> usize {
    let (mut kept, mut load, mut late) = (BinaryHeap::new(), 0, 0);
    for job in by_deadline.iter().filter(|job| !job.is_hopeless) {
        kept.push(job.time);
        load += job.time;
        if load > stations * (job.deadline - opening) {
            load -= kept.pop().unwrap_or(0);
            late += 1;
        }
    }
    late
}
