use std::time::Duration;

use pfsp_io::{RunInfo, Trace, WarmStart};
use pfsp_settings::{
    AlgorithmName, BackendName, Error as Refusal, SearchSettings, Setting, phrase,
};
use pfsp_solver::backend::Backend;
use pfsp_solver::{Algorithm, Attentive, Cancel, Front, Progress, Section, Solver, StopReason};

use crate::backend::open_backend;
use crate::choice::lacking;
use crate::error::Error;
use crate::jobs::find_jobs;
use crate::plan::Plan;
use crate::planned::Planned;

/// A search that is ready to run, on any number of plans.
///
/// ```
/// use pfsp_plan::{InputFile, Output, Plan, Search, Settings, WarmStart};
///
/// let settings = Settings::default();
/// let read = |rows: &str| Plan::read(InputFile::new("plan.csv", format!("Job,Saw,Paint\n{rows}")), &settings);
/// let friday = read("Gate,5,7\nPost,2,9\n")?.solve()?.output(Output::ResultJson)?;
///
/// let monday = read("Rail,8,4\nGate,5,7\nPost,2,9\n")?;
/// let mut search = Search::new(&settings.search)?;
/// let changes = search.carry_over(&WarmStart::parse("friday.json", &friday)?, &monday)?;
/// assert_eq!(changes[1], "added: \"Rail\"");
/// let planned = search.run(&monday, |so_far| println!("{} points", so_far.front.len()))?;
/// assert_eq!(planned.front.points()[0][0], 22);
/// # Ok::<(), pfsp_plan::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Search {
    solver: Solver,
    /// With what is known before the run.
    run: RunInfo,
    iteration_limit: Option<u64>,
    first: Option<Vec<usize>>,
    sequences: Vec<Vec<usize>>,
    sections: Vec<Vec<Section>>,
    is_traced: bool,
}

/// How far a search has come.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct SoFar<'a> {
    /// The front so far.
    pub front: &'a Front,
    /// The time so far.
    pub elapsed: Duration,
    /// How near its end it is, from 0 to 1: by its time, its iterations or its proof.
    pub share: f64,
    /// While a proof is under way: an estimate of how far it is, from 0 to 1.
    pub proof: Option<f64>,
    plan: &'a Plan,
    run: &'a RunInfo,
    trace: &'a Trace,
}

impl SoFar<'_> {
    /// A copy, from which any output can be made.
    pub fn to_planned(&self) -> Planned {
        Planned {
            trace: self.trace.clone(),
            ..Planned::new(self.plan, self.front.clone(), self.run.clone())
        }
    }
}

impl Plan {
    /// Searches as the settings say. [`Search`] can do more.
    pub fn solve(&self) -> Result<Planned, Error> {
        Search::new(&self.settings().search)?.run(self, |_| ())
    }
}

impl Search {
    /// On the backend that the settings name.
    pub fn new(settings: &SearchSettings) -> Result<Self, Error> {
        Self::on(open_backend(settings.backend.unwrap_or(BackendName::Auto))?, settings)
    }

    /// On this backend, whichever the settings name.
    pub fn on(backend: impl Backend + 'static, settings: &SearchSettings) -> Result<Self, Error> {
        let is_tabu = settings.algorithm == Some(AlgorithmName::Tabu);
        if settings.starts.is_some() && !is_tabu {
            let problem = phrase![
                Setting::Starts,
                " is a setting of the tabu search. Add ",
                Setting::Algorithm.to("tabu"),
                "."
            ];
            return Err(Refusal::invalid(problem).into());
        }
        if is_tabu && (settings.prove || settings.memory_limit.is_some()) {
            let setting = if settings.prove { Setting::Prove } else { Setting::MemoryLimit };
            let problem = phrase![
                setting,
                " is not a setting of the tabu search, which proves nothing. Leave out ",
                Setting::Algorithm.to("tabu"),
                "."
            ];
            return Err(Refusal::invalid(problem).into());
        }
        let (algorithm, mut run) =
            (if is_tabu { Algorithm::Tabu } else { Algorithm::Auto }, RunInfo::default());
        (run.algorithm, run.backend) = (algorithm.name().into(), backend.name().into());
        let mut solver = Solver::new().algorithm(algorithm).backend(backend);
        if let Some(limit) = settings.time_limit {
            solver = solver.time_limit(limit);
        }
        if let Some(iterations) = settings.iterations {
            solver = solver.iterations(iterations);
        }
        if let Some(limit) = settings.stall_limit {
            solver = solver.stall_limit(limit);
        }
        if let Some(starts) = settings.starts {
            solver = solver.starts(starts);
        }
        if let Some(threads) = settings.threads {
            solver = solver.threads(threads);
        }
        if let Some(limit) = settings.memory_limit {
            solver = solver.memory_limit(limit.0);
        }
        solver = if settings.prove { solver.prove() } else { solver };
        (run.seed, run.threads) = (settings.seed.unwrap_or(0), solver.thread_count());
        Ok(Self {
            solver,
            run,
            iteration_limit: settings.iterations,
            first: None,
            sequences: Vec::new(),
            sections: Vec::new(),
            is_traced: false,
        })
    }

    /// The algorithm, the backend, the seed and the threads that a run will have.
    pub fn info(&self) -> &RunInfo {
        &self.run
    }

    /// How long a run on this plan may take, if the settings or their defaults limit its time.
    pub fn time_limit_for(&self, plan: &Plan) -> Option<Duration> {
        self.solver.time_limit_for(plan.instance())
    }

    /// Uses another seed than the settings gave.
    #[must_use]
    pub fn seed(mut self, seed: u64) -> Self {
        self.run.seed = seed;
        self
    }

    /// Ends the search when `cancel` is triggered, with the front so far.
    #[must_use]
    pub fn cancel(self, cancel: Cancel) -> Self {
        Self { solver: self.solver.cancel(cancel), ..self }
    }

    /// Says whether to record how the front improves.
    #[must_use]
    pub fn traced(self, is_traced: bool) -> Self {
        Self { is_traced, ..self }
    }

    /// Keeps these jobs, counted from 0, at the head, in place of any that a plan's settings name.
    #[must_use]
    pub fn first(self, jobs: Vec<usize>) -> Self {
        Self { first: Some(jobs), ..self }
    }

    /// Begins with these sequences of jobs, counted from 0. Any jobs that they lack are put in.
    #[must_use]
    pub fn begin_with(self, sequences: Vec<Vec<usize>>) -> Self {
        Self { sequences, ..self }
    }

    /// Begins with the [sections](pfsp_core::Solution::sections) of these plans too, where jobs may overtake.
    #[must_use]
    pub fn begin_in_sections(self, plans: Vec<Vec<Section>>) -> Self {
        Self { sections: plans, ..self }
    }

    /// Begins with an earlier plan's orders, in the jobs of `plan`. Returns what has changed since.
    pub fn carry_over(&mut self, earlier: &WarmStart, plan: &Plan) -> Result<Vec<String>, Error> {
        let carried = earlier.carry_over(plan.instance())?;
        (self.sequences, self.sections) = (carried.sequences, carried.sections);
        Ok(carried.changes)
    }

    /// Searches until a limit is reached or the front is proved. `observe` is called about ten times
    /// a second, from the search's threads, which wait for it.
    pub fn run(
        &self,
        plan: &Plan,
        mut observe: impl FnMut(&SoFar<'_>) + Send,
    ) -> Result<Planned, Error> {
        let (instance, said) = (plan.instance(), &plan.settings().replanning);
        let pair = instance.objective_pair();
        if let Some(part) = pair.each().find_map(|objective| lacking(instance, objective)) {
            let refusal = Refusal::invalid(format!("the instance has no {part}"));
            return Err(refusal.in_setting(Setting::Objectives.to(pair.to_string())).into());
        }
        let first = match (&self.first, &said.first) {
            (None, Some(list)) => find_jobs(list, said.order_by, instance)
                .map_err(|error| error.in_setting(Setting::First))?,
            (jobs, _) => jobs.clone().unwrap_or_default(),
        };
        let (mut run, mut trace) = (self.run.clone(), Trace::new());
        (run.first, run.stopped_by) =
            (first.iter().map(|job| job.saturating_add(1)).collect(), "running".into());
        let earlier = plan.earlier().map(|earlier| earlier.order.clone());
        let sequences = earlier.into_iter().chain(self.sequences.iter().cloned());
        let solver = self.solver.clone().seed(run.seed).first(first).warm_start_partly(sequences);
        let earlier = plan.earlier().map(|earlier| earlier.sections.clone());
        let solver =
            solver.warm_start_overtaking(earlier.into_iter().chain(self.sections.iter().cloned()));
        run.skip = plan.settings().get(Setting::Skip);
        run.skip.sort();
        run.skip.dedup();
        let record =
            |run: &mut RunInfo, trace: &mut Trace, front: &Front, iterations, elapsed: Duration| {
                (run.iterations, run.seconds) = (iterations, elapsed.as_secs_f64());
                if self.is_traced {
                    trace.record(run.seconds, iterations, front.points());
                }
            };
        let time_limit = solver.time_limit_for(instance);
        let mut observer = |&Progress { front, iterations, elapsed, proof, .. }: &Progress<'_>| {
            record(&mut run, &mut trace, front, iterations, elapsed);
            let by_time =
                time_limit.map_or(0.0, |limit| elapsed.as_secs_f64() / limit.as_secs_f64());
            let by_count =
                self.iteration_limit.map_or(0.0, |limit| iterations as f64 / limit as f64);
            let share = by_time.max(by_count).max(proof.unwrap_or(0.0)).min(1.0);
            observe(&SoFar { front, elapsed, share, proof, plan, run: &run, trace: &trace });
        };
        // A trace needs to see the front more often than a progress bar does.
        let outcome = match self.is_traced {
            true => solver.solve_observed(instance, &mut Attentive(observer)),
            false => solver.solve_observed(instance, &mut observer),
        };
        let outcome = outcome?;
        record(&mut run, &mut trace, outcome.front(), outcome.iterations(), outcome.elapsed());
        let ending = outcome.stopped_by();
        (run.stopped_by, run.proved) = (ending.name().into(), ending == StopReason::Proved);
        run.first_end_proved = outcome.is_first_end_proved() && !run.proved;
        run.single_orders = outcome.unused_settings().contains(&"overtaking");
        let failure = outcome.failure().cloned();
        Ok(Planned { trace, failure, ..Planned::new(plan, outcome.into_front(), run) })
    }
}
