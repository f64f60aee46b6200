//! The exact front of a few jobs, by branch and bound over the prefixes of an order.

use pfsp_core::{Error, Instance, Order, Prefix};
use pfsp_search::{Front, Run, offer_order};

pub(super) const MOST_JOBS: usize = 12;

/// Cell updates between looks at the clock.
const CLOCK_INTERVAL: usize = 1 << 16;

/// Adds to `front` every Pareto-optimal point that it lacks. Returns `false` if the run ended first.
pub(super) fn complete(
    instance: &Instance,
    front: &mut Front,
    run: &Run<'_>,
) -> Result<bool, Error> {
    let Some(rests) = RestBounds::new(instance, run) else { return Ok(false) };
    let jobs = instance.jobs();
    let mut tree = Tree {
        instance,
        run,
        front,
        rests,
        prefix: Vec::new(),
        states: vec![Prefix::new(instance); jobs + 1],
        swapped: Prefix::new(instance),
        cells: 0,
    };
    tree.branch((1 << jobs) - 1)
}

/// For each set of jobs and each machine k, the least makespan and flow time that the set could
/// have if k were free at time 0 and the other machines always had been.
///
/// The best first job is chosen for each machine on its own, which makes these lower bounds.
struct RestBounds {
    makespans: Vec<u64>,
    flowtimes: Vec<u64>,
}

impl RestBounds {
    fn new(instance: &Instance, run: &Run<'_>) -> Option<Self> {
        let (sets, machines) = (1_usize << instance.jobs(), instance.machines());
        let mut makespans = vec![0; sets * machines];
        let mut flowtimes = vec![0; sets * machines];
        for set in 1..sets {
            if run.is_over() {
                return None;
            }
            let (own, others) = (set * machines, u64::from(set.count_ones() - 1));
            makespans[own..][..machines].fill(u64::MAX);
            flowtimes[own..][..machines].fill(u64::MAX);
            for first in members(set) {
                let rest = (set ^ 1 << first) * machines;
                let (mut makespan, mut others_flowtime, mut own_flowtime) = (0, 0, 0);
                for (machine, &time) in instance.job_times(first).iter().enumerate().rev() {
                    let time = u64::from(time);
                    makespan = makespans[rest + machine].max(makespan) + time;
                    others_flowtime =
                        flowtimes[rest + machine].max(others_flowtime) + others * time;
                    own_flowtime += time;
                    makespans[own + machine] = makespans[own + machine].min(makespan);
                    flowtimes[own + machine] =
                        flowtimes[own + machine].min(own_flowtime + others_flowtime);
                }
            }
        }
        Some(Self { makespans, flowtimes })
    }
}

struct Tree<'a, 'r> {
    instance: &'a Instance,
    run: &'a Run<'r>,
    front: &'a mut Front,
    rests: RestBounds,
    prefix: Vec<usize>,
    /// The line after each length of the prefix.
    states: Vec<Prefix<'a>>,
    swapped: Prefix<'a>,
    cells: usize,
}

impl Tree<'_, '_> {
    /// Tries each job of the set `left` next. Returns `false` if the run is over.
    fn branch(&mut self, left: usize) -> Result<bool, Error> {
        if left == 0 {
            offer_order(self.instance, Order::new(self.prefix.clone())?, self.front)?;
            self.run.report(self.front, 0);
        }
        for job in members(left) {
            self.cells += self.instance.machines();
            if self.cells > CLOCK_INTERVAL {
                self.cells = 0;
                if self.run.is_over() {
                    return Ok(false);
                }
            }
            let bounds = self.append(job, left ^ 1 << job)?;
            if !self.front.covers(bounds) && !self.is_better_earlier(job)? {
                self.prefix.push(job);
                if !self.branch(left ^ 1 << job)? {
                    return Ok(false);
                }
                self.prefix.pop();
            }
        }
        Ok(true)
    }

    /// Runs `job` after the prefix, and bounds the objectives of all orders that begin so.
    fn append(&mut self, job: usize, rest: usize) -> Result<[u64; 2], Error> {
        let (depth, machines) = (self.prefix.len(), self.instance.machines());
        let (before, after) = self.states.split_at_mut(depth + 1);
        let after = &mut after[0];
        after.clone_from(&before[depth]);
        after.push(job)?;
        let makespans = &self.rests.makespans[rest * machines..][..machines];
        let flowtimes = &self.rests.flowtimes[rest * machines..][..machines];
        let (mut makespan, mut flowtime, count) = (0, 0, u64::from(rest.count_ones()));
        for ((&free, &rest_makespan), &rest_flowtime) in
            after.free().iter().zip(makespans).zip(flowtimes)
        {
            makespan = (free + rest_makespan).max(makespan);
            flowtime = (count * free + rest_flowtime).max(flowtime);
        }
        Ok([makespan, after.objectives().flowtime + flowtime])
    }

    /// Whether putting `job`, just appended, before the prefix's last job frees every machine as
    /// early and costs no more flow time. A full tie goes to the lower job first, so that one of
    /// the two prefixes is always kept.
    fn is_better_earlier(&mut self, job: usize) -> Result<bool, Error> {
        let Some(&last) = self.prefix.last() else { return Ok(false) };
        let (swapped, own) = (&mut self.swapped, &self.states[self.prefix.len() + 1]);
        swapped.clone_from(&self.states[self.prefix.len() - 1]);
        swapped.push(job)?;
        swapped.push(last)?;
        let (flowtime, own_flowtime) = (swapped.objectives().flowtime, own.objectives().flowtime);
        Ok(flowtime <= own_flowtime
            && swapped.free().iter().zip(own.free()).all(|(swapped, own)| swapped <= own)
            && (job < last || flowtime < own_flowtime || swapped.free() != own.free()))
    }
}

fn members(set: usize) -> impl Iterator<Item = usize> {
    let remove_lowest = |&set: &usize| Some(set & set.wrapping_sub(1));
    std::iter::successors(Some(set), remove_lowest)
        .take_while(|&set| set != 0)
        .map(|set| set.trailing_zeros() as usize)
}

#[cfg(test)]
mod tests {
    use pfsp_pareto::Archive;
    use pfsp_search::{Progress, Stop};
    use rand::{RngExt, SeedableRng};

    use super::super::context::Random;
    use super::*;

    fn enumerate(instance: &Instance, jobs: &mut [usize], fixed: usize, front: &mut Archive<()>) {
        if fixed == jobs.len() {
            front.insert(instance.evaluate_partial(jobs).unwrap().point(), ());
        }
        for next in fixed..jobs.len() {
            jobs.swap(fixed, next);
            enumerate(instance, jobs, fixed + 1, front);
            jobs.swap(fixed, next);
        }
    }

    /// With no heuristic before it, the tree has to find every point itself.
    #[test]
    fn the_front_equals_that_of_plain_enumeration() {
        let mut random = Random::seed_from_u64(1);
        for case in 0..240 {
            let (jobs, machines) = (1 + case % 8, random.random_range(1..7));
            let longest = [1, 9, 99, u32::MAX][random.random_range(0..4)];
            let rows: Vec<Vec<u32>> = (0..jobs)
                .map(|_| (0..machines).map(|_| random.random_range(0..=longest)).collect())
                .collect();
            let instance = Instance::from_rows(&rows).unwrap();
            let (mut expected, mut found) = (Archive::new(), Front::new());
            enumerate(&instance, &mut (0..jobs).collect::<Vec<_>>(), 0, &mut expected);

            let mut observer = |_: &Progress<'_>| {};
            let run =
                Run::begin(&instance, &Stop::new().iterations(1), 1, &[], &mut observer).unwrap();
            assert!(complete(&instance, &mut found, &run).unwrap());
            assert_eq!(found.points(), expected.points(), "{rows:?}");
        }
    }
}
