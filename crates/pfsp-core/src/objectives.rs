use pfsp_step::internal::Finished;

use crate::order::check_distinct;
use crate::{Error, Instance, MAX_JOBS, Objective, Order, Prefix};

/// The value of each [`Objective`]. Times are in ticks.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Objectives {
    /// When all jobs are done.
    pub makespan: u64,
    /// The sum of the times from each job's release until it is done.
    pub flowtime: u64,
    /// The sum of the times by which jobs end after their due dates.
    pub tardiness: u64,
    /// The same, with each job's time multiplied by its weight.
    pub weighted_tardiness: u64,
    /// The number of jobs that end after their due dates.
    pub late_jobs: u64,
    /// The sum of those jobs' weights.
    pub weighted_late_jobs: u64,
    /// The longest time by which a job ends after its due date.
    pub max_tardiness: u64,
    /// All set-ups that are made, added up.
    pub setup_time: u64,
}

impl Objectives {
    /// The values of an order with no late job and no set-up.
    #[inline]
    pub const fn new(makespan: u64, flowtime: u64) -> Self {
        Self {
            makespan,
            flowtime,
            tardiness: 0,
            weighted_tardiness: 0,
            late_jobs: 0,
            weighted_late_jobs: 0,
            max_tardiness: 0,
            setup_time: 0,
        }
    }

    /// One objective's value.
    #[inline]
    pub const fn get(mut self, objective: Objective) -> u64 {
        *self.field(objective)
    }

    /// Replaces one objective's value.
    #[inline]
    #[must_use]
    pub const fn with(mut self, objective: Objective, value: u64) -> Self {
        *self.field(objective) = value;
        self
    }

    #[inline(always)]
    pub(crate) const fn field(&mut self, objective: Objective) -> &mut u64 {
        match objective {
            Objective::Makespan => &mut self.makespan,
            Objective::Flowtime => &mut self.flowtime,
            Objective::Tardiness => &mut self.tardiness,
            Objective::WeightedTardiness => &mut self.weighted_tardiness,
            Objective::LateJobs => &mut self.late_jobs,
            Objective::WeightedLateJobs => &mut self.weighted_late_jobs,
            Objective::MaxTardiness => &mut self.max_tardiness,
            Objective::SetupTime => &mut self.setup_time,
        }
    }

    /// Counts a job in every objective. They are named one by one, so that each compiles to its own row's code.
    #[inline(always)]
    pub(crate) fn add_job(&mut self, instance: &Instance, job: usize, finished: Finished<u64>) {
        self.add(Objective::Makespan, instance, job, finished);
        self.add(Objective::Flowtime, instance, job, finished);
        self.add(Objective::SetupTime, instance, job, finished);
        if instance.due_dates().is_some() {
            self.add(Objective::Tardiness, instance, job, finished);
            self.add(Objective::WeightedTardiness, instance, job, finished);
            self.add(Objective::LateJobs, instance, job, finished);
            self.add(Objective::WeightedLateJobs, instance, job, finished);
            self.add(Objective::MaxTardiness, instance, job, finished);
        }
    }

    /// The same in one.
    #[inline(always)]
    pub(crate) fn add(
        &mut self,
        objective: Objective,
        instance: &Instance,
        job: usize,
        finished: Finished<u64>,
    ) {
        let total = self.field(objective);
        *total = objective.tally().add(*total, finished, &instance.stake(objective, job));
    }

    /// These two, whichever objectives the instance has. For its own pair, see [`Solution::point`](crate::Solution::point)
    /// and [`ObjectivePair::point`](crate::ObjectivePair::point).
    #[inline]
    pub const fn makespan_and_flowtime(self) -> [u64; 2] {
        [self.makespan, self.flowtime]
    }

    /// The same as [`Objectives::makespan_and_flowtime`], which is the clearer name: unlike
    /// [`Solution::point`](crate::Solution::point), this is no point of a front that has tardiness.
    #[inline]
    pub const fn point(self) -> [u64; 2] {
        self.makespan_and_flowtime()
    }
}

impl Instance {
    /// The objectives of an order of all jobs, in O(nm).
    pub fn evaluate(&self, order: &Order) -> Result<Objectives, Error> {
        self.check_order(order)?;
        Prefix::new(self).run(order)
    }

    /// The objectives of running just these jobs, in this sequence.
    pub fn evaluate_partial(&self, sequence: &[usize]) -> Result<Objectives, Error> {
        self.check_sequence(sequence)?;
        Prefix::new(self).run(sequence)
    }

    /// Checks that `sequence` names only jobs that exist, and none twice.
    pub fn check_sequence(&self, sequence: &[usize]) -> Result<(), Error> {
        /// Backends check every request, so a small shop clears only a small list.
        const FEW_JOBS: usize = 256;
        match self.jobs() {
            jobs if sequence.len() > jobs => {
                Err(Error::OrderLength { expected: jobs, found: sequence.len() })
            }
            jobs @ ..=FEW_JOBS => check_distinct(sequence, &mut [false; FEW_JOBS][..jobs]),
            jobs => check_distinct(sequence, &mut [false; MAX_JOBS][..jobs]),
        }
    }

    /// Checks that `jobs` has each job once.
    pub fn check_permutation(&self, jobs: &[usize]) -> Result<(), Error> {
        self.check_order(jobs).and_then(|()| self.check_sequence(jobs))
    }

    /// An [`Order`] is a permutation already, so only its length can be wrong.
    pub(crate) fn check_order(&self, order: &[usize]) -> Result<(), Error> {
        if order.len() == self.jobs() {
            Ok(())
        } else {
            Err(Error::OrderLength { expected: self.jobs(), found: order.len() })
        }
    }
}
