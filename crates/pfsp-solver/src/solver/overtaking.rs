//! A search in which jobs may overtake. It finds good single orders first, and goes on from those.

use std::time::Duration;

use pfsp_backend::BackendError;
use pfsp_core::{Error, Instance, Order, Section};
use pfsp_search::{Front, Observer, Outcome, Progress, SearchError, StopReason};
use web_time::Instant;

use super::{Algorithm, Solver};
use crate::auto::{Auto, Start, led_by};
use crate::head::{Head, Widening, jobs_not_in};

impl Solver {
    pub(super) fn solve_overtaking(
        &self,
        instance: &Instance,
        observer: &mut dyn Observer,
    ) -> Result<Outcome, SearchError> {
        if instance.past().is_some() {
            return self.solve_behind_the_past(instance, observer);
        }
        let (began, limit) = (Instant::now(), self.time_limit_for(instance));
        let in_one_order = instance.clone().with_overtaking(false).map_err(BackendError::from)?;
        let keeps_to_orders = self.algorithm != Algorithm::Auto
            || self.must_prove
            || instance.jobs() < 2
            || instance.section_starts().len() < 2;
        let mut for_orders = self.clone();
        if let Some(limit) = limit.filter(|_| !keeps_to_orders) {
            for_orders = for_orders.time_limit(limit.mul_f64(self.share_of_orders(instance)));
        }
        let mut orders = for_orders.solve_observed(&in_one_order, observer)?;
        if keeps_to_orders {
            orders = orders.among_orders().with_unused(["overtaking"]);
            if self.overtaking_start.is_empty() {
                return Ok(orders);
            }
        }
        let known = self.known(instance, orders.front()).map_err(SearchError::WarmStart)?;
        if keeps_to_orders || orders.stopped_by() == StopReason::BackendFailed {
            return Ok(orders.among_orders().with_front(known));
        }

        let mut stop = self.stop.clone();
        if let Some(limit) = limit {
            stop = stop.time_limit(limit);
        }
        let mut observer = Continued { iterations: orders.iterations(), observer };
        let search = Auto { first: &self.first, ..self.auto(instance) };
        Ok(search
            .run(&stop.after(began.elapsed()), Start::Plans(known), &mut observer)?
            .after(&orders))
    }

    /// Searches the shop that is left, in which a job that has begun skips the machines behind it.
    fn solve_behind_the_past(
        &self,
        instance: &Instance,
        observer: &mut dyn Observer,
    ) -> Result<Outcome, SearchError> {
        let head = Head::new(instance, &[]).map_err(SearchError::First)?;
        let mut solver = self.clone();
        solver.first = head.shorten(&self.first).map_err(SearchError::First)?;
        let is_new = |job| instance.past().is_none_or(|past| past.route(job).is_empty());
        solver.first.retain(|&job| is_new(head.others[job]));
        solver.shorten_warm_start(&head).map_err(SearchError::WarmStart)?;
        if let Some(limit) = self.time_limit_for(instance) {
            solver = solver.time_limit(limit);
        }
        let outcome =
            solver.solve_overtaking(&head.rest, &mut Widening { head: &head, observer })?;
        let front = head.widen(outcome.front());
        Ok(outcome.with_front(front))
    }

    fn shorten_warm_start(&mut self, head: &Head<'_>) -> Result<(), Error> {
        for order in &mut self.warm_start {
            head.whole.check_permutation(order)?;
            *order = Order::new(head.shorten(order)?)?;
        }
        let sections = self.overtaking_start.iter_mut().flatten().map(|section| &mut section.jobs);
        for jobs in sections.chain(&mut self.partial_start) {
            *jobs = head.shorten(jobs)?;
        }
        Ok(())
    }

    /// The single `orders`, and the warm start's plans.
    fn known(&self, shop: &Instance, orders: &Front) -> Result<Front, Error> {
        let (starts, mut known) = (shop.section_starts(), orders.clone());
        for plan in &self.overtaking_start {
            let mut sections = Vec::new();
            for &machine in &starts {
                let own = plan.iter().rfind(|section| section.machine <= machine);
                let mut jobs = own.map_or(Vec::new(), |section| section.jobs.clone());
                jobs.extend(jobs_not_in(shop, &jobs)?);
                sections.push(Section { machine, jobs });
            }
            let solution = led_by(shop, &self.first, sections)?;
            known.insert(solution.point(), solution);
        }
        Ok(known)
    }

    /// Of a time limit. Where jobs keep their order by themselves, overtaking only polishes.
    fn share_of_orders(&self, instance: &Instance) -> f64 {
        match self.stop.iteration_limit() {
            // Both searches then have as many iterations.
            Some(_) => 0.5,
            None if instance.invites_overtaking() => 0.3,
            None => 0.75,
        }
    }
}

/// Counts the iterations of the search for orders too.
struct Continued<'a> {
    iterations: u64,
    observer: &'a mut dyn Observer,
}

impl Observer for Continued<'_> {
    fn progress(&mut self, progress: &Progress<'_>) {
        let mut whole = *progress;
        whole.iterations += self.iterations;
        self.observer.progress(&whole);
    }

    fn pause(&self, elapsed: Duration) -> Duration {
        self.observer.pause(elapsed)
    }
}
