//! Jobs that must come first. What follows them is a smaller shop on the line as they leave it, so
//! no search has to know of them.

use std::time::Duration;

use pfsp_core::{Bounds, Error, Instance, Order, Past, Prefix, Section, Solution};
use pfsp_search::{Front, Observer, Progress};
use pfsp_step::internal::Tally;

pub(crate) struct Head<'a> {
    pub(crate) whole: &'a Instance,
    first: Vec<usize>,
    /// The jobs of the smaller shop, by their number in the whole.
    pub(crate) others: Vec<usize>,
    pub(crate) rest: Instance,
    /// For one objective alone: a value of the smaller shop, below which the whole gains nothing.
    pub(crate) bound: u64,
}

impl<'a> Head<'a> {
    /// The shop's fixed jobs come before the others that are to be `first`.
    pub(crate) fn new(whole: &'a Instance, first: &[usize]) -> Result<Self, Error> {
        jobs_not_in(whole, first)?;
        let is_free = |&job: &usize| !whole.is_fixed(job);
        let fixed = whole.past().into_iter().flat_map(Past::jobs);
        let mut first: Vec<usize> = fixed.chain(first.iter().copied().filter(is_free)).collect();
        let mut others = jobs_not_in(whole, &first)?;
        // A shop needs a job, and the last one has only one place anyway.
        if others.is_empty() {
            others.extend(first.pop());
        }
        // A backend need not know jobs in progress where there are none.
        let is_whole = first.is_empty() && whole.past().is_none();
        let rest = if is_whole { whole.clone() } else { whole.after(&first, &others)? };
        let rest = rest.without_idle_downtime().unwrap_or(rest);
        Ok(Self { whole, rest, bound: 0, first, others })
    }

    /// For one objective alone, takes the whole shop's best bound, less the constant that the first jobs
    /// add to a sum.
    pub(crate) fn with_bound(self) -> Result<Self, Error> {
        let pair = self.whole.objective_pair();
        // Jobs that have begun add a constant too, which is not worked out.
        if !pair.is_alone() || self.whole.has_waiting_jobs() {
            return Ok(self);
        }
        let (objective, mut prefix) = (pair.first(), Prefix::new(self.whole));
        let of_the_first = prefix.run(&self.first)?.get(objective);
        let after = Bounds::new(self.whole).after(&prefix, self.others.iter().copied());
        let bound = after.get(objective).max(self.whole.lower_bounds().get(objective));
        let constant = if objective.tally() == Tally::Greatest { 0 } else { of_the_first };
        Ok(Self { bound: bound - constant, ..self })
    }

    /// Takes a shop whose objectives differ from those of the smaller one by a constant.
    pub(crate) fn search_instead(&mut self, simpler: Instance) {
        let pair = self.rest.objective_pair();
        if pair.is_alone() {
            let listed = |shop: &Instance| {
                Solution::new(shop, Order::identity(shop.jobs()))
                    .map_or(0, |listed| listed.point()[0])
            };
            let bound = self.rest.lower_bounds().get(pair.first()).max(self.bound);
            self.bound = (bound + listed(&simpler)).saturating_sub(listed(&self.rest));
        }
        self.rest = simpler;
    }

    /// Some jobs of the whole shop, without the first ones.
    pub(crate) fn shorten(&self, jobs: &[usize]) -> Result<Vec<usize>, Error> {
        jobs_not_in(self.whole, jobs)?;
        Ok(jobs.iter().filter_map(|job| self.others.binary_search(job).ok()).collect())
    }

    /// An order of the smaller shop as one of the whole.
    pub(crate) fn lengthen(&self, jobs: &[usize]) -> Result<Order, Error> {
        let later = jobs.iter().map(|&job| self.others[job]);
        Order::new(self.first.iter().copied().chain(later).collect())
    }

    /// The first jobs add the same to every sum. One of them may end last or latest, and so make
    /// points equal in that; but no order that the smaller shop's front beats can come out ahead.
    pub(crate) fn widen(&self, front: &Front) -> Front {
        let widen = |solution: &Solution| {
            let lengthen = |section: &Section| {
                Some(Section { jobs: self.lengthen(&section.jobs).ok()?.to_vec(), ..*section })
            };
            let sections: Vec<Section> =
                solution.sections().iter().map(lengthen).collect::<Option<_>>()?;
            Solution::restore(self.whole, self.lengthen(solution.order()).ok()?, &sections).ok()
        };
        front.items().iter().filter_map(widen).map(|whole| (whole.point(), whole)).collect()
    }
}

/// Shows an observer the fronts of the whole shop.
pub(crate) struct Widening<'a> {
    pub(crate) head: &'a Head<'a>,
    pub(crate) observer: &'a mut dyn Observer,
}

impl Observer for Widening<'_> {
    fn progress(&mut self, progress: &Progress<'_>) {
        let (front, mut whole) = (self.head.widen(progress.front), *progress);
        whole.front = &front;
        self.observer.progress(&whole);
    }

    fn pause(&self, elapsed: Duration) -> Duration {
        self.observer.pause(elapsed)
    }
}

/// In order. It is an error if `jobs` has an unknown job, or one twice.
pub(crate) fn jobs_not_in(instance: &Instance, jobs: &[usize]) -> Result<Vec<usize>, Error> {
    let mut is_in = vec![false; instance.jobs()];
    for &job in jobs {
        let seen = is_in.get_mut(job).ok_or(Error::UnknownJob { job, jobs: instance.jobs() })?;
        if std::mem::replace(seen, true) {
            return Err(Error::RepeatedJob { job });
        }
    }
    Ok((0..instance.jobs()).filter(|&job| !is_in[job]).collect())
}
