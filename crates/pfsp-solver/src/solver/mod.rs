//! The settings of a search. [`solve`] runs it.

mod overtaking;
mod solve;

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use pfsp_backend::{Backend, Simd};
use pfsp_core::{Instance, Order, Section};
use pfsp_search::{Cancel, Stop, default_threads};

use crate::auto::Component;

/// How to search.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Algorithm {
    /// The best strategy that this version has. What it finds for a seed may change between versions.
    #[default]
    Auto,
    /// Żelazny and Pempera's multi-start tabu search. `pfsp-tabu` has all its settings.
    Tabu,
}

impl Algorithm {
    /// The name in result files.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Tabu => "tabu",
        }
    }
}

/// The settings of a search, which can be given in any order. One solver can solve any number of
/// instances. In the examples, `shop` is a generated one of 30 jobs on 5 machines.
#[derive(Clone)]
pub struct Solver {
    algorithm: Algorithm,
    backend: Arc<dyn Backend>,
    stop: Stop,
    seed: u64,
    threads: usize,
    starts: Option<usize>,
    warm_start: Vec<Order>,
    partial_start: Vec<Vec<usize>>,
    overtaking_start: Vec<Vec<Section>>,
    first: Vec<usize>,
    left_out: Vec<Component>,
    must_prove: bool,
    memory_limit: u64,
}

impl Solver {
    /// The bytes that a proof may take, unless [`Solver::memory_limit`] says otherwise: 2 GB.
    pub const DEFAULT_MEMORY_LIMIT: u64 = 2_000_000_000;

    /// [`Algorithm::Auto`] on the SIMD backend and all cores, with seed 0, for 5 ms for each job on
    /// each machine, kept between 0.5 and 60 s.
    ///
    /// ```
    /// # use pfsp_solver::*;
    /// let shop = pfsp_core::Instance::from_rows(&[[5, 9], [2, 7]])?;
    /// assert_eq!(Solver::new().solve(&shop)?.front().points(), [[18, 27]]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn new() -> Self {
        Self {
            algorithm: Algorithm::default(),
            backend: Arc::new(Simd::new()),
            stop: Stop::new(),
            seed: 0,
            threads: default_threads(),
            starts: None,
            warm_start: Vec::new(),
            partial_start: Vec::new(),
            overtaking_start: Vec::new(),
            first: Vec::new(),
            left_out: Vec::new(),
            must_prove: false,
            memory_limit: Self::DEFAULT_MEMORY_LIMIT,
        }
    }

    /// Chooses the algorithm.
    ///
    /// ```
    /// # use pfsp_solver::*;
    /// # let shop = pfsp_core::taillard::generate(30, 5, 1)?;
    /// let outcome = Solver::new().algorithm(Algorithm::Tabu).iterations(20).solve(&shop)?;
    /// assert_eq!(outcome.iterations(), 20);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm, ..self }
    }

    /// Chooses what evaluates insert moves. It changes the speed, and never an answer. A
    /// `Box<dyn Backend>` chosen at run time is a backend too.
    ///
    /// ```
    /// # use pfsp_solver::*;
    /// # let shop = pfsp_core::taillard::generate(30, 5, 1)?;
    /// let solver = Solver::new().iterations(2);
    /// let fast = solver.solve(&shop)?;
    /// assert_eq!(solver.backend(backend::Scalar).solve(&shop)?.front(), fast.front());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn backend(self, backend: impl Backend + 'static) -> Self {
        Self { backend: Arc::new(backend), ..self }
    }

    /// Ends the search after this much wall time.
    ///
    /// ```
    /// # use pfsp_solver::*;
    /// # let shop = pfsp_core::taillard::generate(30, 5, 1)?;
    /// let solver = Solver::new().time_limit(std::time::Duration::from_millis(10));
    /// assert_eq!(solver.solve(&shop)?.stopped_by(), StopReason::TimeLimit);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn time_limit(self, limit: Duration) -> Self {
        Self { stop: self.stop.time_limit(limit), ..self }
    }

    /// Ends the search after this many iterations, and lifts the default time limit. The same seed
    /// and thread count then give the same front.
    ///
    /// For [`Algorithm::Tabu`] an iteration is one move of each start. For [`Algorithm::Auto`] it
    /// is a fixed count of operations by each thread: about a millisecond on the SIMD backend.
    ///
    /// ```
    /// # use pfsp_solver::*;
    /// # let shop = pfsp_core::taillard::generate(30, 5, 1)?;
    /// let solver = Solver::new().iterations(5).threads(2);
    /// assert_eq!(solver.solve(&shop)?.front(), solver.solve(&shop)?.front());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn iterations(self, limit: u64) -> Self {
        Self { stop: self.stop.iterations(limit), ..self }
    }

    /// Ends the search once the front has gained no point for this long, and lifts the default time limit.
    ///
    /// ```
    /// # use std::time::Duration;
    /// # use pfsp_solver::{Solver, StopReason};
    /// let solver = Solver::new().stall_limit(Duration::from_millis(20));
    /// let outcome = solver.solve(&pfsp_core::taillard::instance("ta031")?)?;
    /// assert_eq!(outcome.stopped_by(), StopReason::StallLimit);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn stall_limit(self, limit: Duration) -> Self {
        Self { stop: self.stop.stall_limit(limit), ..self }
    }

    /// After a short search, completes the front and proves it, however long that takes. Without
    /// this, a run proves only what fits into its limits.
    ///
    /// It lifts the default time limit. At a limit that is given, or when cancelled, the outcome has
    /// all that was found, and another reason than [`Proved`](crate::StopReason::Proved). A shop
    /// that is too large is refused at once, with [`TooLargeToProve`](crate::SearchError::TooLargeToProve).
    ///
    /// ```
    /// use pfsp_core::taillard;
    /// use pfsp_solver::{Solver, StopReason};
    ///
    /// let outcome = Solver::new().prove().solve(&taillard::generate(14, 5, 1)?)?;
    /// assert_eq!(outcome.stopped_by(), StopReason::Proved);
    /// assert!(Solver::new().prove().solve(&taillard::instance("ta031")?).is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn prove(self) -> Self {
        Self { must_prove: true, stop: self.stop.open_ended(), ..self }
    }

    /// Keeps a proof within so many bytes. With less it works in more parts, and takes longer; with
    /// more, its tables can take more jobs.
    ///
    /// ```
    /// # use pfsp_solver::*;
    /// # let shop = pfsp_core::taillard::generate(30, 5, 1)?;
    /// let refused = Solver::new().prove().memory_limit(1_000_000).solve(&shop);
    /// assert!(matches!(refused, Err(SearchError::TooLargeToProve { most: ..20, .. })));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn memory_limit(self, bytes: u64) -> Self {
        Self { memory_limit: bytes, ..self }
    }

    /// Ends the search when `cancel` is triggered.
    ///
    /// ```
    /// # use pfsp_solver::*;
    /// # let shop = pfsp_core::taillard::generate(30, 5, 1)?;
    /// let cancel = Cancel::new();
    /// let solver = Solver::new().cancel(cancel.clone());
    /// let outcome = solver.solve_observed(&shop, &mut |_: &Progress| cancel.trigger())?;
    /// assert_eq!(outcome.stopped_by(), StopReason::Cancelled);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn cancel(self, cancel: Cancel) -> Self {
        Self { stop: self.stop.cancel(cancel), ..self }
    }

    /// Seeds all random choices.
    ///
    /// ```
    /// # use pfsp_solver::*;
    /// # let shop = pfsp_core::taillard::generate(30, 5, 1)?;
    /// let mut joint = Front::new();
    /// for seed in 0..3 {
    ///     joint.merge(Solver::new().iterations(2).seed(seed).solve(&shop)?.front());
    /// }
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Uses this many threads.
    ///
    /// ```
    /// # use pfsp_solver::*;
    /// # let shop = pfsp_core::taillard::generate(30, 5, 1)?;
    /// let outcome = Solver::new().threads(1).iterations(5).solve(&shop)?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Sets the number of starts of [`Algorithm::Tabu`]. Other algorithms have none, and their
    /// [outcome says so](crate::Outcome::unused_settings).
    ///
    /// ```
    /// # use pfsp_solver::*;
    /// # let shop = pfsp_core::taillard::generate(30, 5, 1)?;
    /// let solver = Solver::new().starts(4).iterations(5);
    /// assert_eq!(solver.solve(&shop)?.unused_settings(), ["starts"]);
    /// assert!(solver.algorithm(Algorithm::Tabu).solve(&shop)?.unused_settings().is_empty());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn starts(self, starts: usize) -> Self {
        Self { starts: Some(starts), ..self }
    }

    /// Begins with these orders. The front found equals or beats each of them.
    ///
    /// ```
    /// # use pfsp_solver::*;
    /// # let shop = pfsp_core::taillard::generate(30, 5, 1)?;
    /// let earlier = Solver::new().iterations(9).solve(&shop)?.into_front();
    /// let orders = earlier.items().iter().map(|solution| solution.order().clone());
    /// let outcome = Solver::new().warm_start(orders).iterations(1).solve(&shop)?;
    /// assert_eq!(pareto::coverage(outcome.front().points(), earlier.points()), 1.0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn warm_start(self, orders: impl IntoIterator<Item = Order>) -> Self {
        Self { warm_start: orders.into_iter().collect(), ..self }
    }

    /// Begins with these sequences too, which may lack jobs, as an earlier plan lacks the new ones.
    /// Each missing job is put where it costs least. Give them in the order of their front.
    ///
    /// ```
    /// # use pfsp_solver::*;
    /// # let shop = pfsp_core::taillard::generate(30, 5, 1)?;
    /// let yesterday: Vec<usize> = (0..28).rev().collect();
    /// let outcome = Solver::new().warm_start_partly([yesterday]).iterations(1).solve(&shop)?;
    /// assert_eq!(outcome.front().items()[0].order().len(), 30);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn warm_start_partly(self, sequences: impl IntoIterator<Item = Vec<usize>>) -> Self {
        Self { partial_start: sequences.into_iter().collect(), ..self }
    }

    /// Begins with these plans too, where the instance [allows overtaking](Instance::with_overtaking). Jobs
    /// that a plan lacks are put last, and a section that can no longer begin where it did joins the one before.
    ///
    /// ```
    /// # use pfsp_solver::*;
    /// # let shop = pfsp_core::taillard::generate(30, 5, 1)?;
    /// let shop = shop.with_stations([2; 5])?.with_overtaking(true)?;
    /// let earlier = Solver::new().iterations(9).solve(&shop)?.into_front();
    /// let (orders, sections): (Vec<_>, Vec<_>) =
    ///     earlier.items().iter().map(|plan| (plan.order().clone(), plan.sections().to_vec())).unzip();
    /// let solver = Solver::new().warm_start(orders).warm_start_overtaking(sections);
    /// let outcome = solver.iterations(1).solve(&shop)?;
    /// assert_eq!(pareto::coverage(outcome.front().points(), earlier.points()), 1.0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn warm_start_overtaking(self, plans: impl IntoIterator<Item = Vec<Section>>) -> Self {
        Self {
            overtaking_start: plans.into_iter().filter(|plan| !plan.is_empty()).collect(),
            ..self
        }
    }

    /// Keeps these jobs at the head of every order, such as those that have started. A warm start's
    /// orders get the same head, and a proof holds among such orders. On a shop with a
    /// [past](Instance::past), they follow its fixed jobs.
    ///
    /// The backend sees only the other jobs, on machines that are ready later. Where jobs overtake, each of
    /// these leads on the machine where it begins, and may be passed later.
    ///
    /// ```
    /// # use pfsp_solver::*;
    /// # let shop = pfsp_core::taillard::generate(30, 5, 1)?;
    /// let outcome = Solver::new().first([7, 3]).iterations(2).solve(&shop)?;
    /// let solutions = outcome.front().items();
    /// assert!(solutions.iter().all(|solution| solution.order().starts_with(&[7, 3])));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn first(self, jobs: impl IntoIterator<Item = usize>) -> Self {
        Self { first: jobs.into_iter().collect(), ..self }
    }

    /// Leaves a component of the default strategy out, to measure it. Not part of the stable API.
    #[doc(hidden)]
    #[must_use]
    pub fn without(mut self, component: Component) -> Self {
        self.left_out.push(component);
        self
    }

    /// The number of threads that a search will use.
    ///
    /// ```
    /// # use pfsp_solver::*;
    /// assert_eq!(Solver::new().threads(3).thread_count(), 3);
    /// ```
    pub fn thread_count(&self) -> usize {
        self.threads
    }

    /// The time limit that a search of `instance` will have.
    ///
    /// ```
    /// # use pfsp_solver::*;
    /// # let shop = pfsp_core::taillard::generate(30, 5, 1)?;
    /// assert_eq!(Solver::new().time_limit_for(&shop).map(|limit| limit.as_millis()), Some(750));
    /// assert_eq!(Solver::new().iterations(9).time_limit_for(&shop), None);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn time_limit_for(&self, instance: &Instance) -> Option<Duration> {
        self.stop.time_limit_for(instance)
    }
}

impl Default for Solver {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Solver {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Solver")
            .field("algorithm", &self.algorithm)
            .field("backend", &self.backend.name())
            .field("stop", &self.stop)
            .field("seed", &self.seed)
            .field("threads", &self.threads)
            .finish_non_exhaustive()
    }
}
