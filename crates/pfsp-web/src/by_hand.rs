//! Moving a job by hand, and what that costs.

use pfsp_core::{Instance, Order, Section, Solution};
use pfsp_plan::{Planned, Setting};
use pfsp_text::internal::{listed, quoted};
use serde::Deserialize;

use crate::error::Error;
use crate::orders::Orders;
use crate::words::{capitalised, label};

#[derive(Deserialize)]
pub(crate) struct Move {
    from: Orders,
    job: usize,
    /// From 0.
    place: usize,
    /// Where jobs overtake: the machine in whose sequence it moves. Otherwise it moves on all.
    machine: Option<usize>,
}

impl Move {
    pub(crate) fn made_in(self, instance: &Instance) -> Result<Orders, Error> {
        let (before, job) = (self.from.on(instance)?, self.job);
        let machine = self
            .machine
            .filter(|&machine| machine < instance.machines() && instance.allows_overtaking());
        let queue_of = |plan: &Solution| match machine {
            Some(machine) => {
                Ok(plan.schedule(instance)?.on_machine(machine).iter().map(|own| own.job).collect())
            }
            None => Ok::<Vec<usize>, Error>(plan.order().to_vec()),
        };
        let refusal = |why: &str| {
            Error::Refused(format!(
                "{} {why}",
                quoted(&instance.job_label(job.min(instance.jobs() - 1)))
            ))
        };
        let queue = queue_of(&before)?;
        let from = queue
            .iter()
            .position(|&own| own == job)
            .ok_or_else(|| refusal("does not visit that machine."))?;
        let to = self.place.min(queue.len() - 1);
        let passed = if to < from { &queue[to..from] } else { &queue[from + 1..=to] };

        let (mut order, mut sections) = (before.order().to_vec(), before.sections().to_vec());
        match machine {
            Some(machine) => {
                sections = every_section(instance, &before);
                let own = sections.iter_mut().rfind(|section| section.machine <= machine);
                if let Some(section) = own {
                    pass(&mut section.jobs, job, passed, to < from);
                }
            }
            None => {
                let all = sections.iter_mut().map(|section| &mut section.jobs).chain([&mut order]);
                all.for_each(|jobs| pass(jobs, job, passed, to < from));
            }
        }
        let after = Solution::restore(instance, Order::new(order)?, &sections)?;
        match to != from && after.schedule(instance)? == before.schedule(instance)? {
            true => Err(refusal("cannot go there, since work that has begun keeps its place.")),
            false => Ok(Orders::of(&after)),
        }
    }
}

/// A plan lists only the sections in which its order changes.
fn every_section(instance: &Instance, plan: &Solution) -> Vec<Section> {
    let section = |machine| {
        let listed = plan.sections().iter().rfind(|section| section.machine <= machine);
        Section {
            machine,
            jobs: listed.map_or(plan.order().to_vec(), |section| section.jobs.clone()),
        }
    };
    instance.section_starts().into_iter().map(section).collect()
}

/// Takes `job` ahead of all the `others`, or behind them all.
fn pass(jobs: &mut Vec<usize>, job: usize, others: &[usize], is_ahead: bool) {
    let is_concerned = |own: &usize| *own == job || others.contains(own);
    let place = if is_ahead {
        jobs.iter().position(is_concerned)
    } else {
        jobs.iter().rposition(is_concerned)
    };
    if let Some(place) = place {
        jobs.retain(|&own| own != job);
        jobs.insert(place, job);
    }
}

/// Says so if an order does not have the jobs first that the search had to.
pub(crate) fn broken_promise(own: &Solution, front: &Planned) -> Option<String> {
    let instance = front.plan.instance();
    let is_open = |job: &usize| instance.past().is_none_or(|past| past.route(*job).is_empty());
    let first = front.run.first.iter().map(|number| number.wrapping_sub(1));
    let first: Vec<usize> = first.filter(|job| *job < instance.jobs() && is_open(job)).collect();
    let order: Vec<usize> = own.order().iter().copied().filter(is_open).collect();
    let names = listed(first.iter().map(|&job| quoted(&instance.job_label(job))));
    (!order.starts_with(&first)).then(|| {
        format!("Your order does not begin with {names}, as “{}” asks.", label(Setting::First))
    })
}

/// How an order compares with the chosen point, and with the whole front.
pub(crate) fn cost(own: &Solution, front: &Planned) -> Result<Vec<String>, pfsp_plan::Error> {
    let (instance, chosen, number) =
        (front.plan.instance(), front.solution()?, front.chosen()? + 1);
    let against = |objective: pfsp_core::Objective| {
        let length = |ticks| objective.lengths(instance.lengths()).with_unit(ticks);
        let [mine, theirs] = [own, chosen].map(|plan| plan.objectives().get(objective));
        let change = match mine.abs_diff(theirs) {
            0 => "the same as".into(),
            by => format!("{} {} than", length(by), if mine > theirs { "more" } else { "less" }),
        };
        format!("{} {}: {change} point {number}.", capitalised(&objective.noun()), length(mine))
    };
    let beats = |point: &[u64; 2]| {
        *point != own.point() && point[0] <= own.point()[0] && point[1] <= own.point()[1]
    };
    let points = front.front.points();
    let better =
        Some(number - 1).filter(|&at| beats(&points[at])).or_else(|| points.iter().position(beats));
    let verdict = match better {
        Some(at) => format!("Point {} is better in one, and no worse in the other.", at + 1),
        None => "No point of the front beats it.".into(),
    };
    let pair = instance.objective_pair();
    Ok(pair.each().map(against).chain((!pair.is_alone()).then_some(verdict)).collect())
}
