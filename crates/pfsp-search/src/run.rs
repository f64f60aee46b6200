//! What the threads of one search share: the clock, the reason to stop, and the front so far.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Duration;

use pfsp_backend::{BackendError, Evaluator, Query, Scan};
use pfsp_core::{Error, Instance, Order, Solution};
use pfsp_pareto::Archive;
use web_time::Instant;

use crate::{Cancel, Front, Observer, Outcome, Progress, SearchError, Stop, StopReason};

/// One search in progress. `T` is what the points of its front hold.
pub struct Run<'a, T = Solution> {
    started: Instant,
    time_limit: Option<Duration>,
    iteration_limit: Option<u64>,
    stall_limit: Option<Duration>,
    /// When the front last gained a point, in microseconds from the start.
    last_gain: AtomicU64,
    cancel: Cancel,
    /// For one objective alone: a value that no order beats.
    bound: Option<u64>,
    /// The starts or threads over which iterations are averaged.
    searchers: u64,
    /// Those of all searchers together.
    iterations: AtomicU64,
    /// Whether the search itself keeps to the iteration limit, and ends at the bound.
    is_paced: bool,
    ended: OnceLock<(StopReason, Option<BackendError>)>,
    shared: Mutex<Shared<'a, T>>,
}

struct Shared<'a, T> {
    front: Archive<T>,
    observer: &'a mut dyn Observer<T>,
    next_report: Duration,
    is_first_end_proved: bool,
}

impl<'a> Run<'a> {
    /// Starts the clock. The front begins with the warm start and the jobs as listed.
    /// Iterations are reported as the mean over `searchers` starts or threads.
    pub fn begin(
        instance: &Instance,
        stop: &Stop,
        searchers: usize,
        warm_start: &[Order],
        observer: &'a mut dyn Observer,
    ) -> Result<Self, SearchError> {
        let (began, mut front) = (Instant::now(), Front::new());
        for order in warm_start.iter().cloned().chain([Order::identity(instance.jobs())]) {
            offer_order(instance, order, &mut front).map_err(SearchError::WarmStart)?;
        }
        let stop = stop.clone().after(stop.spent + began.elapsed());
        Ok(Self::resume(instance, &stop, searchers, front, observer))
    }

    /// Starts the clock with this `front` alone.
    #[doc(hidden)]
    pub fn resume(
        instance: &Instance,
        stop: &Stop,
        searchers: usize,
        front: Front,
        observer: &'a mut dyn Observer,
    ) -> Self {
        let (run, pair) = (
            Self::begin_with(instance, stop, searchers, front, observer),
            instance.objective_pair(),
        );
        let bound =
            pair.is_alone().then(|| instance.lower_bounds().get(pair.first()).max(stop.bound));
        Self { bound, ..run }
    }
}

impl<'a, T: Clone> Run<'a, T> {
    /// Starts the clock with a front of any kind, such as orders with values of your own.
    pub fn begin_with(
        instance: &Instance,
        stop: &Stop,
        searchers: usize,
        front: Archive<T>,
        observer: &'a mut dyn Observer<T>,
    ) -> Self {
        let now = Instant::now();
        let started = now.checked_sub(stop.spent).unwrap_or(now);
        Self {
            started,
            time_limit: stop.time_limit_for(instance),
            iteration_limit: stop.iterations,
            stall_limit: stop.stall_limit,
            last_gain: AtomicU64::new(started.elapsed().as_micros() as u64),
            cancel: stop.cancel.clone(),
            bound: None,
            searchers: searchers.max(1) as u64,
            iterations: AtomicU64::new(0),
            is_paced: false,
            ended: OnceLock::new(),
            shared: Mutex::new(Shared {
                front,
                observer,
                next_report: Duration::ZERO,
                is_first_end_proved: false,
            }),
        }
    }

    /// For a search that gives each thread its own iterations, so that its front does not depend on
    /// their timing. It also chooses when to [end at the bound](Run::end_if_met_by).
    #[doc(hidden)]
    #[must_use]
    pub fn paced(self) -> Self {
        Self { is_paced: true, ..self }
    }

    /// Whether every thread should stop now. Iterations count as they are [reported](Run::report).
    pub fn is_over(&self) -> bool {
        if self.cancel.is_triggered() {
            self.end(StopReason::Cancelled);
        } else if self.time_left() == Some(Duration::ZERO) {
            self.end(StopReason::TimeLimit);
        } else if self.stall_limit.is_some_and(|limit| self.stalled() >= limit) {
            self.end(StopReason::StallLimit);
        }
        self.ended.get().is_some() || !self.is_paced && self.has_made_its_iterations()
    }

    /// The iterations so far: the mean over the searchers, rounded down.
    pub fn iterations(&self) -> u64 {
        self.iterations.load(Ordering::Relaxed) / self.searchers
    }

    fn has_made_its_iterations(&self) -> bool {
        self.iteration_limit.is_some_and(|limit| self.iterations() >= limit)
    }

    /// Scans `sources` afresh, in batches with a look at the clock before each. Returns whether
    /// there was time for all.
    pub fn scan(
        &self,
        evaluator: &mut dyn Evaluator,
        order: &[usize],
        sources: Range<usize>,
        query: &Query<'_>,
        scan: &mut Scan,
    ) -> Result<bool, BackendError> {
        scan.clear();
        let batch = evaluator.batch_size(order.len()).min(order.len()).max(1);
        for start in sources.clone().step_by(batch) {
            if self.is_over() {
                return Ok(false);
            }
            evaluator.scan(
                order,
                start..sources.end.min(start.saturating_add(batch)),
                query,
                scan,
            )?;
        }
        Ok(true)
    }

    /// The time since the start.
    pub fn elapsed(&self) -> Duration {
        self.started.elapsed()
    }

    /// The time limit, if there is one.
    pub fn time_limit(&self) -> Option<Duration> {
        self.time_limit
    }

    /// The time that the run can count on: its limit, or less if it ends sooner without a gain.
    pub fn certain_time(&self) -> Option<Duration> {
        self.time_limit.into_iter().chain(self.stall_limit).min()
    }

    fn stalled(&self) -> Duration {
        self.elapsed().saturating_sub(Duration::from_micros(self.last_gain.load(Ordering::Relaxed)))
    }

    fn time_left(&self) -> Option<Duration> {
        self.time_limit.map(|limit| limit.saturating_sub(self.started.elapsed()))
    }

    /// The iterations that each searcher may make.
    pub fn iteration_limit(&self) -> Option<u64> {
        self.iteration_limit
    }

    /// Stops all threads. The first reason counts.
    pub fn end(&self, reason: StopReason) {
        self.ended.get_or_init(|| (reason, None));
    }

    /// Whether there is one objective alone, and `front` has met its lower bound.
    pub fn is_met_by(&self, front: &Archive<T>) -> bool {
        self.bound.is_some_and(|bound| front.covers([bound; 2]))
    }

    /// Ends the run as proved if [that is so](Run::is_met_by).
    pub fn end_if_met_by(&self, front: &Archive<T>) {
        if self.is_met_by(front) {
            self.end(StopReason::Proved);
        }
    }

    /// Stops all threads because of an error.
    pub fn fail(&self, error: BackendError) {
        self.ended.get_or_init(|| (StopReason::BackendFailed, Some(error)));
    }

    /// A copy of the shared front.
    pub fn front(&self) -> Archive<T> {
        self.lock().front.clone()
    }

    /// Adds what the shared front has to `front`.
    pub fn update(&self, front: &mut Archive<T>) {
        front.merge(&self.lock().front);
    }

    /// Adds a searcher's front and new iterations, and tells the observer if that is due.
    pub fn report(&self, front: &Archive<T>, iterations: u64) {
        self.tell(front, iterations, None);
    }

    /// The same from a proof, of which about this `share` is done.
    pub fn report_proof(&self, front: &Archive<T>, share: f64) {
        self.tell(front, 0, Some(share));
    }

    /// Notes that no order is better in the first objective than the front's first point.
    pub fn prove_first_end(&self) {
        self.lock().is_first_end_proved = true;
    }

    fn tell(&self, front: &Archive<T>, iterations: u64, proof: Option<f64>) {
        let shared = &mut *self.lock();
        let elapsed = self.started.elapsed();
        if !front.points().iter().all(|&point| shared.front.covers(point)) {
            shared.front.merge(front);
            self.last_gain.store(elapsed.as_micros() as u64, Ordering::Relaxed);
        }
        // The lock keeps other writers out.
        let total = self.iterations.load(Ordering::Relaxed).saturating_add(iterations);
        self.iterations.store(total, Ordering::Relaxed);
        if !self.is_paced {
            self.end_if_met_by(&shared.front);
        }
        if elapsed >= shared.next_report {
            let iterations = self.iterations();
            shared.observer.progress(&Progress {
                front: &shared.front,
                iterations,
                elapsed,
                proof,
            });
            shared.next_report =
                self.started.elapsed().saturating_add(shared.observer.pause(elapsed));
        }
    }

    /// The outcome. Its front is `front`, with all that was reported.
    pub fn finish(self, mut front: Archive<T>) -> Outcome<T> {
        self.update(&mut front);
        let (iterations, is_first_end_proved) =
            (self.iterations(), self.lock().is_first_end_proved);
        let by_itself = match self.is_paced || self.has_made_its_iterations() {
            true => StopReason::Iterations,
            false => StopReason::Finished,
        };
        let (stopped_by, failure) = self.ended.into_inner().unwrap_or((by_itself, None));
        Outcome {
            front,
            stopped_by,
            failure,
            iterations,
            elapsed: self.started.elapsed(),
            is_first_end_proved,
            unused: Vec::new(),
        }
    }

    fn lock(&self) -> MutexGuard<'_, Shared<'a, T>> {
        // Only an observer can panic under the lock, and its panic reaches the caller anyway.
        self.shared.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Evaluates `order`, and offers it to `front`.
pub fn offer_order(
    instance: &Instance,
    order: Order,
    front: &mut Front,
) -> Result<Solution, Error> {
    let solution = Solution::new(instance, order)?;
    front.insert(solution.point(), solution.clone());
    Ok(solution)
}

/// Adds the neighbours of `order` that a scan found to belong on `front`.
pub fn offer_entrants(
    instance: &Instance,
    order: &Order,
    scan: &Scan,
    front: &mut Front,
) -> Result<(), Error> {
    for &step in scan.entrants().items() {
        let mut neighbour = order.clone();
        neighbour.apply(step)?;
        offer_order(instance, neighbour, front)?;
    }
    Ok(())
}
