//! The exact front of a few jobs, by branch and bound over the prefixes of an order.

mod bounds;

use std::cmp::Ordering;

use pfsp_core::{Bounds, Error, Feature, Instance, Order, Prefix};
use pfsp_search::{Front, Run, offer_order};

use bounds::RestBounds;

const MOST_JOBS: usize = 12;

/// Cell updates between looks at the clock.
const CLOCK_INTERVAL: usize = 1 << 16;

/// Whether [`complete`] can prove the instance's front.
pub(super) fn suits(instance: &Instance) -> bool {
    let known = [Feature::SETUPS_AND_DATES, Feature::RULES, &[Feature::JobsInProgress]];
    instance.jobs() <= MOST_JOBS && instance.requires_only(&known)
}

/// Adds to `front` every Pareto-optimal point that it lacks. Returns `false` if the run ended first.
pub(super) fn complete(
    instance: &Instance,
    front: &mut Front,
    run: &Run<'_>,
) -> Result<bool, Error> {
    let rests = match RestBounds::suit(instance).then(|| RestBounds::new(instance, run)) {
        Some(None) => return Ok(false),
        rests => rests.flatten(),
    };
    let mut tree = Tree {
        instance,
        run,
        front,
        rests,
        queues: instance.has_rules().then(|| Bounds::new(instance)),
        prefix: Vec::new(),
        states: vec![Prefix::new(instance); instance.jobs() + 1],
        swapped: Prefix::new(instance),
        cells: 0,
    };
    tree.branch((1 << instance.jobs()) - 1)
}

struct Tree<'a, 'r> {
    instance: &'a Instance,
    run: &'a Run<'r>,
    front: &'a mut Front,
    rests: Option<RestBounds<'a>>,
    /// The tables of `rests` know no rule, and these bounds know most.
    queues: Option<Bounds<'a>>,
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
            self.append(job)?;
            if self.is_promising(left ^ 1 << job)? && !self.branch(left ^ 1 << job)? {
                return Ok(false);
            }
            self.prefix.pop();
        }
        Ok(true)
    }

    fn append(&mut self, job: usize) -> Result<(), Error> {
        let (before, after) = self.states.split_at_mut(self.prefix.len() + 1);
        after[0].clone_from(&before[self.prefix.len()]);
        self.prefix.push(job);
        after[0].push(job).map(drop)
    }

    /// Whether the prefix, with `rest` after it, may be needed for the front. The cheap tests come first.
    fn is_promising(&mut self, rest: usize) -> Result<bool, Error> {
        let (pair, depth) = (self.instance.objective_pair(), self.prefix.len());
        let state = &self.states[depth];
        let quick = self.rests.as_ref().map_or(state.objectives(), |it| it.quick(state, rest));
        if self.front.covers(pair.point(quick)) || self.is_better_swapped()? {
            return Ok(false);
        }
        let (state, mut bound) = (&self.states[depth], pair.point(quick));
        let mut rules_out = |other| {
            let other = pair.point(other);
            bound = [0, 1].map(|axis| bound[axis].max(other[axis]));
            self.front.covers(bound)
        };
        if let Some(queues) = &mut self.queues {
            self.cells += self.instance.times().len();
            if rules_out(queues.after(state, members(rest))) {
                return Ok(false);
            }
        }
        let has_dates = pair.second().needs_due_dates() || self.instance.release_dates().is_some();
        let Some(rests) = self.rests.as_mut().filter(|_| has_dates) else { return Ok(true) };
        self.cells += self.instance.machines() << rest.count_ones();
        Ok(!rules_out(rests.by_subsets(state, rest, quick)))
    }

    /// Whether swapping the prefix's last two jobs leaves the line as well off, and adds to no objective.
    /// With changeovers the last job must stay, so the two before it are swapped. A full tie goes
    /// to the lower job first, so that one of the two prefixes is always kept.
    fn is_better_swapped(&mut self) -> Result<bool, Error> {
        let length = 2 + usize::from(self.instance.setups().depends_on_sequence());
        let Some(start) = self.prefix.len().checked_sub(length) else { return Ok(false) };
        let (swapped, own, tail) =
            (&mut self.swapped, &self.states[self.prefix.len()], &self.prefix[start..]);
        swapped.clone_from(&self.states[start]);
        for &job in [tail[1], tail[0]].iter().chain(&tail[2..]) {
            swapped.push(job)?;
        }
        let [theirs, ours] =
            [&*swapped, own].map(|state| self.instance.objective_pair().point(state.objectives()));
        if theirs[0] > ours[0] || theirs[1] > ours[1] {
            return Ok(false);
        }
        let is_better = |line: Ordering| line.is_lt() || theirs != ours || tail[1] < tail[0];
        Ok(swapped.compare_line(own).is_some_and(is_better))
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
    use pfsp_backend::conformance::Lines;
    use pfsp_pareto::Archive;
    use pfsp_search::{Progress, Stop};
    use rand::{RngExt, SeedableRng};

    use super::super::context::Random;
    use super::*;

    fn enumerate(instance: &Instance, jobs: &mut [usize], fixed: usize, front: &mut Archive<()>) {
        if fixed == jobs.len() {
            front.insert(
                instance.objective_pair().point(instance.evaluate_partial(jobs).unwrap()),
                (),
            );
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
            assert_exact(&Instance::from_rows(&rows).unwrap());
        }
    }

    #[test]
    fn so_it_does_for_every_combination_of_features_and_pair() {
        let scales = [
            Lines::new(6, 3),
            Lines::new(6, 2).longest(1, 1).heaviest(2),
            Lines::new(6, 2).longest(2, 300),
            Lines::new(5, 1),
            Lines::new(4, 4).longest(u32::MAX, u32::MAX).heaviest(1_000_000),
            Lines::new(1, 2),
        ];
        for (lines, seed) in scales.into_iter().zip(0..) {
            lines.each(seed).for_each(|instance| assert_exact(&instance.unwrap()));
        }
        Lines::new(8, 3).each(9).step_by(13).for_each(|instance| assert_exact(&instance.unwrap()));
    }

    #[test]
    fn so_it_does_for_every_combination_of_rules() {
        let scales = [
            Lines::new(6, 3),
            Lines::new(6, 2).longest(1, 1).heaviest(2),
            Lines::new(6, 3).longest(4, 2),
            Lines::new(6, 2).longest(2, 300),
            Lines::new(5, 1),
            Lines::new(4, 4).longest(u32::MAX, u32::MAX),
        ];
        for (lines, seed) in scales.into_iter().zip(0..) {
            for instance in lines.each_with_rules(seed).map(Result::unwrap) {
                assert_exact(&instance);
                assert_exact(&instance.after(&[2], &[3, 0, 1]).unwrap());
            }
        }
    }

    fn assert_exact(instance: &Instance) {
        let (mut expected, mut found) = (Archive::new(), Front::new());
        enumerate(instance, &mut (0..instance.jobs()).collect::<Vec<_>>(), 0, &mut expected);
        let mut observer = |_: &Progress<'_>| {};
        let run = Run::begin(instance, &Stop::new().iterations(1), 1, &[], &mut observer).unwrap();
        assert!(complete(instance, &mut found, &run).unwrap());
        assert_eq!(found.points(), expected.points(), "{instance:?}");
    }
}
