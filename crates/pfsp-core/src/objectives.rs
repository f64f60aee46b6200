use std::sync::Arc;

use crate::{Error, Instance, Order, Prefix};

/// The two values to minimise, in ticks.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Objectives {
    /// When the last job leaves the last machine.
    pub makespan: u64,
    /// The sum of the times at which the jobs leave the last machine.
    pub flowtime: u64,
}

impl Objectives {
    /// Pairs the two values.
    #[inline]
    pub const fn new(makespan: u64, flowtime: u64) -> Self {
        Self { makespan, flowtime }
    }

    /// `[makespan, flowtime]`: a point as `pfsp-pareto` takes it.
    #[inline]
    pub const fn point(self) -> [u64; 2] {
        [self.makespan, self.flowtime]
    }
}

/// An order with its objectives. It can only be made by evaluating the order, and is cheap to clone.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Solution {
    order: Arc<Order>,
    objectives: Objectives,
}

impl Solution {
    /// Evaluates `order` on `instance`.
    pub fn new(instance: &Instance, order: Order) -> Result<Self, Error> {
        Ok(Self { objectives: instance.evaluate(&order)?, order: Arc::new(order) })
    }

    /// The jobs, first to last.
    pub fn order(&self) -> &Order {
        &self.order
    }

    /// Both objectives.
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
