//! Jobs that must come first. What follows them is a smaller shop on the line as they leave it, so
//! no search has to know of them.

use std::time::Duration;

use pfsp_core::{Error, Instance, Order, Solution};
use pfsp_search::{Front, Observer, Progress};

pub(crate) struct Head<'a> {
    whole: &'a Instance,
    first: &'a [usize],
    /// The jobs of the smaller shop, by their number in the whole.
    others: Vec<usize>,
    pub(crate) rest: Instance,
}

impl<'a> Head<'a> {
    pub(crate) fn new(whole: &'a Instance, first: &'a [usize]) -> Result<Self, Error> {
        let others = jobs_not_in(whole, first)?;
        // A shop needs a job, and the last one has only one place anyway.
        let (first, others) = match first.split_last() {
            Some((&last, before)) if others.is_empty() => (before, vec![last]),
            _ => (first, others),
        };
        Ok(Self { whole, first, rest: whole.after(first, &others)?, others })
    }

    /// An order of the whole shop, without the first jobs.
    pub(crate) fn shorten(&self, order: &Order) -> Result<Order, Error> {
        self.whole.evaluate(order)?;
        Order::new(order.iter().filter_map(|job| self.others.binary_search(job).ok()).collect())
    }

    /// The first jobs add the same to every sum. One of them may end last, and so make points equal
    /// in makespan; but no order that the smaller shop's front beats can come out ahead.
    pub(crate) fn widen(&self, front: &Front) -> Front {
        let widen = |solution: &Solution| {
            let later = solution.order().iter().map(|&job| self.others[job]);
            let order = Order::new(self.first.iter().copied().chain(later).collect()).ok()?;
            Solution::new(self.whole, order).ok()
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
