use std::sync::Arc;

use crate::{Error, Instance, Objective, Order, Prefix};

/// The value of each [`Objective`], in ticks.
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
}

impl Objectives {
    /// The values of an order with no late job.
    #[inline]
    pub const fn new(makespan: u64, flowtime: u64) -> Self {
        Self { makespan, flowtime, tardiness: 0, weighted_tardiness: 0 }
    }

    /// One objective's value.
    #[inline]
    pub const fn get(self, objective: Objective) -> u64 {
        match objective {
            Objective::Makespan => self.makespan,
            Objective::Flowtime => self.flowtime,
            Objective::Tardiness => self.tardiness,
            Objective::WeightedTardiness => self.weighted_tardiness,
        }
    }

    /// Replaces one objective's value.
    #[inline]
    #[must_use]
    pub const fn with(self, objective: Objective, value: u64) -> Self {
        match objective {
            Objective::Makespan => Self { makespan: value, ..self },
            Objective::Flowtime => Self { flowtime: value, ..self },
            Objective::Tardiness => Self { tardiness: value, ..self },
            Objective::WeightedTardiness => Self { weighted_tardiness: value, ..self },
        }
    }

    /// Counts a job that ends at `end`. Only a sequence that repeats jobs could wrap.
    #[inline(always)]
    pub(crate) fn add_job(&mut self, instance: &Instance, job: usize, end: u64) {
        self.makespan = self.makespan.max(end);
        self.flowtime = self.flowtime.wrapping_add(end - instance.release_date(job));
        self.add_tardiness(instance, job, end);
    }

    /// The same for its tardiness alone.
    #[inline(always)]
    pub(crate) fn add_tardiness(&mut self, instance: &Instance, job: usize, end: u64) {
        let tardiness = instance.tardiness(job, end);
        let weighted = tardiness.wrapping_mul(instance.weight(job).into());
        self.tardiness = self.tardiness.wrapping_add(tardiness);
        self.weighted_tardiness = self.weighted_tardiness.wrapping_add(weighted);
    }

    /// These two, whichever objectives the instance has. For its own pair, see [`Solution::point`]
    /// and [`ObjectivePair::point`](crate::ObjectivePair::point).
    #[inline]
    pub const fn makespan_and_flowtime(self) -> [u64; 2] {
        [self.makespan, self.flowtime]
    }

    /// The same as [`Objectives::makespan_and_flowtime`], which is the clearer name: unlike
    /// [`Solution::point`], this is no point of a front that has tardiness.
    #[inline]
    pub const fn point(self) -> [u64; 2] {
        self.makespan_and_flowtime()
    }
}

/// An order with its objectives. It can only be made by evaluating the order, and is cheap to clone.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Solution {
    order: Arc<Order>,
    objectives: Objectives,
    point: [u64; 2],
}

impl Solution {
    /// Evaluates `order` on `instance`.
    pub fn new(instance: &Instance, order: Order) -> Result<Self, Error> {
        let objectives = instance.evaluate(&order)?;
        Ok(Self {
            order: Arc::new(order),
            objectives,
            point: instance.objective_pair().point(objectives),
        })
    }

    /// The jobs, first to last.
    pub fn order(&self) -> &Order {
        &self.order
    }

    /// The values of the instance's [pair of objectives](Instance::objective_pair): its point on a front.
    /// [`Objectives::point`] is always the makespan and the flow time.
    pub fn point(&self) -> [u64; 2] {
        self.point
    }

    /// All objectives.
    pub fn objectives(&self) -> Objectives {
        self.objectives
    }

    /// See [`Objectives::makespan`].
    pub fn makespan(&self) -> u64 {
        self.objectives.makespan
    }

    /// See [`Objectives::flowtime`].
    pub fn flowtime(&self) -> u64 {
        self.objectives.flowtime
    }

    /// See [`Objectives::tardiness`].
    pub fn tardiness(&self) -> u64 {
        self.objectives.tardiness
    }

    /// See [`Objectives::weighted_tardiness`].
    pub fn weighted_tardiness(&self) -> u64 {
        self.objectives.weighted_tardiness
    }
}

impl Instance {
    /// The objectives of an order of all jobs, in O(nm).
    pub fn evaluate(&self, order: &Order) -> Result<Objectives, Error> {
        self.check_order(order)?;
        self.evaluate_partial(order)
    }

    /// The objectives of running just these jobs, in this sequence.
    pub fn evaluate_partial(&self, sequence: &[usize]) -> Result<Objectives, Error> {
        self.check_sequence(sequence)?;
        Prefix::new(self).run(sequence)
    }

    /// Checks that `sequence` names only jobs that exist, and is no longer than a full order.
    pub fn check_sequence(&self, sequence: &[usize]) -> Result<(), Error> {
        let jobs = self.jobs();
        if sequence.len() > jobs {
            return Err(Error::OrderLength { expected: jobs, found: sequence.len() });
        }
        match sequence.iter().max() {
            Some(&job) if job >= jobs => Err(Error::UnknownJob { job, jobs }),
            _ => Ok(()),
        }
    }

    pub(crate) fn check_order(&self, order: &Order) -> Result<(), Error> {
        if order.len() == self.jobs() {
            Ok(())
        } else {
            Err(Error::OrderLength { expected: self.jobs(), found: order.len() })
        }
    }
}
