//! From the settings and an instance to a search.

use pfsp_backend::{BackendError, open};
use pfsp_core::{Instance, ObjectivePair, Order};
use pfsp_search::{Observer, Outcome, Progress, SearchError, Stop};
use pfsp_tabu::TabuSearch;
use web_time::Instant;

use super::{Algorithm, Solver};
use crate::auto::{Auto, Start};
use crate::completion::complete;
use crate::head::{Head, Widening};
use crate::own::{self, OwnObjective, OwnSearch};
use crate::recast;

impl Solver {
    /// Searches until a limit is reached or the front is proved.
    ///
    /// ```
    /// # use pfsp_solver::*;
    /// # let shop = pfsp_core::taillard::generate(30, 5, 1)?;
    /// for solution in Solver::new().iterations(5).solve(&shop)?.front().items() {
    ///     println!("{:?} {:?}", solution.point(), solution.order());
    /// }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn solve(&self, instance: &Instance) -> Result<Outcome, SearchError> {
        self.solve_observed(instance, &mut |_: &Progress<'_>| {})
    }

    /// Like [`Solver::solve`], with progress reports.
    ///
    /// ```
    /// # use pfsp_solver::*;
    /// # let shop = pfsp_core::taillard::generate(30, 5, 1)?;
    /// let mut show = |so_far: &Progress| println!("{} points", so_far.front.len());
    /// Solver::new().iterations(5).solve_observed(&shop, &mut show)?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn solve_observed(
        &self,
        instance: &Instance,
        observer: &mut dyn Observer,
    ) -> Result<Outcome, SearchError> {
        if instance.allows_overtaking() {
            return self.solve_overtaking(instance, observer);
        }
        let began = Instant::now();
        let recasts = self.algorithm == Algorithm::Auto && recast::suits(instance);
        let has_head = recasts
            || !self.first.is_empty()
            || instance.past().is_some()
            || instance.without_idle_downtime().is_some();
        let head = has_head.then(|| Head::new(instance, &self.first)?.with_bound());
        let mut head = head.transpose().map_err(SearchError::First)?;
        if let Some(head) = head.as_mut().filter(|_| recasts) {
            // A backend that does not know the shop's rules says so, and not that it lacks set-ups.
            open(&*self.backend, &head.rest)?;
            if let Some(simpler) = recast::recast(&head.rest) {
                head.search_instead(simpler);
            }
        }
        let (start, stop) = self.prepare(instance, head.as_ref(), began)?;
        let Some(head) = &head else { return self.search(instance, &stop, start, observer) };
        let stop = stop.with_bound(head.bound);
        let outcome = self.search(&head.rest, &stop, start, &mut Widening { head, observer })?;
        let (front, pair) = (head.widen(outcome.front()), instance.objective_pair());
        let outcome =
            if recasts && pair != pair.sorted() { outcome.turned_round() } else { outcome };
        Ok(outcome.with_front(front))
    }

    /// Searches for the front of one or two objectives of your own. Its points have their values, and one
    /// alone is both values of its one point.
    ///
    /// There is one algorithm for this, which proves nothing and keeps to single orders. The backend works out the jobs' ends. The jobs that
    /// a [partial start](Solver::warm_start_partly) lacks are first put in by makespan and flow time.
    ///
    /// ```
    /// # use pfsp_solver::*;
    /// # let shop = pfsp_core::taillard::generate(30, 5, 1)?;
    /// let spread = OwnObjective::of_ends("spread", |ends| ends.iter().map(|end| end.abs_diff(900)).sum());
    /// let objectives = [pfsp_core::Objective::Makespan.into(), spread];
    /// for ([makespan, spread], order) in Solver::new().iterations(5).solve_own(&shop, &objectives)?.front().iter() {
    ///     assert_eq!(shop.evaluate(order)?.makespan, makespan);
    /// }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn solve_own(
        &self,
        instance: &Instance,
        objectives: &[OwnObjective<'_>],
    ) -> Result<Outcome<Order>, SearchError> {
        self.solve_own_observed(instance, objectives, &mut |_: &Progress<'_, Order>| {})
    }

    /// Like [`Solver::solve_own`], with progress reports.
    pub fn solve_own_observed(
        &self,
        instance: &Instance,
        objectives: &[OwnObjective<'_>],
        observer: &mut dyn Observer<Order>,
    ) -> Result<Outcome<Order>, SearchError> {
        own::check(instance, objectives)?;
        if self.must_prove {
            return Err(SearchError::CannotProveOwn);
        }
        let began = Instant::now();
        let mut head = Head::new(instance, &self.first).map_err(SearchError::First)?;
        // The instance's own objectives play no part, so the backend need not know them.
        head.rest =
            head.rest.with_objectives(ObjectivePair::default()).map_err(BackendError::from)?;
        let (start, stop) = self.prepare(instance, Some(&head), began)?;
        let (backend, seed, threads) = (&*self.backend, self.seed, self.threads);
        let search = OwnSearch { head: &head, objectives, backend, seed, threads };
        let unused = [
            (self.algorithm != Algorithm::Auto).then_some("algorithm"),
            self.starts.map(|_| "starts"),
            instance.allows_overtaking().then_some("overtaking"),
            (self.memory_limit != Self::DEFAULT_MEMORY_LIMIT).then_some("memory_limit"),
        ];
        Ok(search.run(&stop, &start, observer)?.with_unused(unused.into_iter().flatten()))
    }

    /// The names of its algorithm and its backend, its seed, and the jobs that it keeps first.
    #[doc(hidden)]
    pub fn description(&self) -> ([&str; 2], u64, &[usize]) {
        ([self.algorithm.name(), self.backend.name()], self.seed, &self.first)
    }

    /// The orders to begin with, without the `head`, and the rules to stop by. All that has happened since
    /// the search `began` counts towards its time.
    fn prepare(
        &self,
        instance: &Instance,
        head: Option<&Head<'_>>,
        began: Instant,
    ) -> Result<(Vec<Order>, Stop), SearchError> {
        let limit = self.time_limit_for(instance);
        let must_stop =
            || self.stop.is_cancelled() || limit.is_some_and(|limit| began.elapsed() >= limit);
        let shop = head.map_or(instance, |head| &head.rest);
        let shorten =
            |jobs: &[usize]| head.map_or_else(|| Ok(jobs.to_vec()), |head| head.shorten(jobs));
        let whole = self.warm_start.iter();
        let whole = whole.map(|order| {
            instance.check_permutation(order).and_then(|()| Order::new(shorten(order)?))
        });
        let whole: Vec<Order> = whole.collect::<Result<_, _>>().map_err(SearchError::WarmStart)?;
        let partial: Result<Vec<_>, _> =
            self.partial_start.iter().map(|jobs| shorten(jobs)).collect();
        let mut start =
            complete(shop, &*self.backend, &partial.map_err(SearchError::WarmStart)?, must_stop)?;
        start.extend(whole);
        let mut stop = self.stop.clone();
        if let Some(limit) = limit {
            stop = stop.time_limit(limit);
        }
        Ok((start, stop.after(began.elapsed())))
    }

    pub(super) fn auto<'a>(&'a self, instance: &'a Instance) -> Auto<'a> {
        Auto {
            instance,
            backend: &*self.backend,
            seed: self.seed,
            threads: self.threads,
            left_out: &self.left_out,
            must_prove: self.must_prove,
            memory_limit: self.memory_limit.min(isize::MAX as u64) as usize,
            first: &[],
        }
    }

    fn search(
        &self,
        instance: &Instance,
        stop: &Stop,
        warm_start: Vec<Order>,
        observer: &mut dyn Observer,
    ) -> Result<Outcome, SearchError> {
        let (seed, threads) = (self.seed, self.threads);
        match self.algorithm {
            Algorithm::Auto => {
                let outcome =
                    self.auto(instance).run(stop, Start::Orders(&warm_start), observer)?;
                Ok(outcome.with_unused(self.starts.map(|_| "starts")))
            }
            Algorithm::Tabu if self.must_prove => Err(SearchError::CannotProve),
            Algorithm::Tabu => {
                let mut search = TabuSearch::new(stop.clone()).seed(seed).threads(threads);
                if let Some(starts) = self.starts {
                    search = search.starts(starts);
                }
                let search = search.warm_start(warm_start);
                let outcome = search.run_observed(instance, &*self.backend, observer)?;
                let is_limited = self.memory_limit != Self::DEFAULT_MEMORY_LIMIT;
                Ok(outcome.with_unused(is_limited.then_some("memory_limit")))
            }
        }
    }
}
