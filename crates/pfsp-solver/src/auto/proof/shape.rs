//! What a shop's labels and tables look like, and how much memory they take.

use pfsp_core::{Feature, Instance, Objective};
use pfsp_step::internal::{Finished, List, Tally};

/// A set of jobs has 32 bits, and one more job than this would make tables of 100 GB.
const MOST_JOBS: usize = 31;
/// Without tables no memory sets a limit, but the time grows tenfold with each job.
const MOST_JOBS_WITHOUT_TABLES: usize = 20;

pub(super) struct Shape {
    /// Each job's *kind*: jobs of one kind leave the same changeovers for the next.
    pub(super) kinds: Vec<usize>,
    /// A job of each kind.
    pub(super) samples: Vec<usize>,
    /// A label begins with the line's state, in this many columns.
    pub(super) state: usize,
    /// The first so many columns of the state are better if lower. The others must be equal.
    pub(super) ordered: usize,
    /// The column of each objective. Without rules, the makespan's is that of the last machine.
    pub(super) objectives: [usize; 2],
    pub(super) columns: usize,
    /// The bytes of one value.
    pub(super) width: usize,
    /// Whether every job passes every machine, one at a time. The other rules only make jobs later.
    pub(super) has_tables: bool,
    is_known: bool,
    machines: usize,
}

impl Shape {
    pub(super) fn of(instance: &Instance) -> Self {
        use Feature::{Buffers, Downtime, JobsInProgress, Lags, MaxWaits};
        let delays = [Lags, Buffers, MaxWaits, Downtime, JobsInProgress];
        let known =
            [Feature::SETUPS_AND_DATES, &delays, Feature::OF_FITTING, Feature::OF_OBJECTIVES];
        let has_tables = instance.requires_only(&known);
        let is_known = instance.requires_only(&Feature::OF_THE_STEP);
        let (setups, machines) = (instance.setups(), instance.machines());
        let (mut kinds, mut samples) = (Vec::new(), Vec::<usize>::new());
        for job in 0..instance.jobs().min(MOST_JOBS) {
            let is_alike = |&other: &usize| {
                !(has_tables && setups.depends_on_sequence())
                    || setups.family(other) == setups.family(job)
            };
            kinds.push(samples.iter().position(is_alike).unwrap_or(samples.len()));
            samples.extend((kinds[job] == samples.len()).then_some(job));
        }
        let layout = instance.line().layout();
        let state = if instance.has_rules() { layout.lasting() } else { machines };
        // A station that is free earlier can be taken in place of a better one.
        let ordered = if instance.has(Feature::Stations) { 0 } else { layout.start(List::Last) };
        let is_in_state =
            !instance.has_rules() && instance.objective_pair().first() == Objective::Makespan;
        let objectives = if is_in_state { [state - 1, state] } else { [state, state + 1] };
        let greatest = greatest_value(instance);
        let width = [2, 4].into_iter().find(|bytes| greatest < (1 << (8 * bytes)) - 1).unwrap_or(8);
        let columns = objectives[1] + 1;
        Self {
            kinds,
            samples,
            state,
            ordered,
            objectives,
            columns,
            width,
            has_tables,
            is_known,
            machines,
        }
    }

    /// The most jobs of such a shop that can be proved in so many bytes.
    pub(super) fn most_jobs(&self, memory: usize) -> usize {
        match self.has_tables {
            _ if !self.is_known => 0,
            true => (1..=MOST_JOBS).rfind(|&jobs| self.tables_fit(jobs, 1, memory)).unwrap_or(0),
            false => MOST_JOBS_WITHOUT_TABLES,
        }
    }

    /// The rows of the tables for each set: one for each kind of job before it, if there is room.
    pub(super) fn rows(&self, memory: usize) -> usize {
        let kinds = self.samples.len();
        if self.tables_fit(self.kinds.len(), kinds, memory) { kinds } else { 1 }
    }

    /// They leave a quarter for the labels.
    fn tables_fit(&self, jobs: usize, rows: usize, memory: usize) -> bool {
        self.table_bytes(jobs, rows) <= memory as u64 / 4 * 3
    }

    pub(super) fn table_bytes(&self, jobs: usize, rows: usize) -> u64 {
        (u64::from(self.has_tables) << jobs) * ((2 * self.machines * rows + 1) * self.width) as u64
    }

    /// In estimated processor cycles: for each set and each of its jobs, and for fresh memory.
    pub(super) fn table_effort(&self, rows: usize) -> f64 {
        let (jobs, vectors) = (self.kinds.len(), (self.machines * self.width).div_ceil(64));
        let sets = (u64::from(self.has_tables) << jobs) as f64;
        sets * (jobs * vectors * (10 + 2 * rows)) as f64 + self.table_bytes(jobs, rows) as f64
    }
}

/// A value that no time and no sum exceeds, in any order. Bounds lie below those, so nothing wraps.
fn greatest_value(instance: &Instance) -> u64 {
    let (jobs, ceiling) = (0..instance.jobs(), makespan_ceiling(instance));
    let longest = |job| instance.job_times(job).iter().copied().max().map_or(0, u64::from);
    let mut longest: Vec<u64> = jobs.clone().map(longest).collect();
    longest.sort_unstable();
    // The ceiling counts the longest operation of each job, but a job does not wait for later ones.
    let spared: u64 = longest.iter().rev().zip(0..).map(|(time, earlier)| time * earlier).sum();
    let ends = ceiling * instance.jobs() as u64 - spared;
    let setups =
        |job| (0..instance.machines()).map(move |machine| instance.setups().range(machine, job).1);
    let worst = |objective: Objective| {
        // A count needs room for the lateness that it looks at.
        let tallies = [objective.tally(), Tally::Greatest];
        tallies.map(|tally| {
            jobs.clone().fold(0_u64, |total, job| {
                let finished = Finished { end: ceiling, setup: setups(job).sum() };
                tally.add(total, finished, &instance.stake(objective, job))
            })
        })
    };
    let others =
        instance.objective_pair().each().filter(|&objective| objective > Objective::Flowtime);
    let families = instance.setups().family_count() as u64;
    others.flat_map(worst).fold(ends.max(ceiling).max(families), u64::max)
}

/// The instance's own counts all machines after the latest ready time, though a path that begins at
/// one machine passes none before it. Without those, the shop that is left behind some first jobs has
/// no greater values than the whole, so the size that a refusal names holds for it too.
fn makespan_ceiling(instance: &Instance) -> u64 {
    let Some(ready) = instance.machine_ready().filter(|_| !instance.has_rules()) else {
        return instance.makespan_ceiling();
    };
    let release = instance.release_dates().into_iter().flatten().copied().fold(0, u64::max);
    let (mut start, mut passed) = (release, 0);
    for (time, column) in ready.iter().zip(instance.times().columns()) {
        start = start.max(time.saturating_sub(passed));
        passed += u64::from(column.iter().copied().fold(0, u32::max));
    }
    instance.makespan_ceiling() - ready.iter().copied().fold(release, u64::max) + start
}
