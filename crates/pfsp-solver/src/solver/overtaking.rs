//! A search in which jobs may overtake. It finds good single orders first, and goes on from those.

use std::time::Duration;

use pfsp_backend::BackendError;
use pfsp_core::{Error, Instance, Order, Section, Solution};
use pfsp_search::{Front, Observer, Outcome, Progress, SearchError, StopReason};
use web_time::Instant;

use super::{Algorithm, Solver};
use crate::auto::{Auto, led_by};
use crate::head::{Head, Widening, jobs_not_in};

impl Solver {
    pub(super) fn solve_overtaking(
        &self,
        instance: &Instance,
        observer: &mut dyn Observer,
    ) -> Result<Outcome, SearchError> {
        let (began, limit) = (Instant::now(), self.time_limit_for(instance));
        let in_one_order = instance.clone().with_overtaking(false).map_err(BackendError::from)?;
        let free_jobs = (0..instance.jobs()).filter(|&job| !instance.is_fixed(job)).count();
        let keeps_to_orders = self.algorithm != Algorithm::Auto
            || self.must_prove
            || free_jobs < 2
            || instance.section_starts().len() < 2;
        let mut for_orders = self.clone();
        if let Some(limit) = limit.filter(|_| !keeps_to_orders) {
            for_orders = for_orders.time_limit(limit.mul_f64(self.share_of_orders(instance)));
        }
        let mut orders = for_orders.solve_observed(&in_one_order, observer)?;
        if keeps_to_orders {
            orders = orders.among_orders().with_unused(["overtaking"]);
            if free_jobs < 2 || self.overtaking_start.iter().all(Vec::is_empty) {
                return Ok(orders);
            }
        }
        let head = Head::new(instance, &[]).map_err(SearchError::First)?;
        let first = head.shorten(&self.first).map_err(SearchError::First)?;
        let known = self.known(&head, &first, orders.front()).map_err(SearchError::WarmStart)?;
        if keeps_to_orders || orders.stopped_by() == StopReason::BackendFailed {
            return Ok(orders.among_orders().with_front(head.widen(&known)));
        }

        let stop = limit.into_iter().fold(self.stop.clone(), |stop, limit| stop.time_limit(limit));
        let mut observer = Continued { iterations: orders.iterations(), observer };
        let search = Auto { first: &first, ..self.auto(&head.rest, &known) };
        let stop = stop.after(began.elapsed());
        let outcome =
            search.run(&stop, &[], &mut Widening { head: &head, observer: &mut observer })?;
        let front = head.widen(outcome.front());
        Ok(outcome.after(&orders).with_front(front))
    }

    /// The single `orders` and the warm start, as plans of the shop without its fixed jobs.
    fn known(&self, head: &Head<'_>, first: &[usize], orders: &Front) -> Result<Front, Error> {
        let (shop, starts, mut known) = (&head.rest, head.rest.section_starts(), Front::new());
        for solution in orders.items() {
            let solution = Solution::new(shop, Order::new(head.shorten(solution.order())?)?)?;
            known.insert(solution.point(), solution);
        }
        for plan in &self.overtaking_start {
            let mut sections = Vec::new();
            for &machine in &starts {
                let own = plan.iter().rfind(|section| section.machine <= machine);
                let mut jobs = head.shorten(own.map_or(&[], |section| &section.jobs))?;
                jobs.extend(jobs_not_in(shop, &jobs)?);
                sections.push(Section { machine, jobs });
            }
            let solution = led_by(shop, first, sections)?;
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
