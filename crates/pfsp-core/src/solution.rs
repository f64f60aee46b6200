use std::sync::Arc;

use pfsp_step::internal::Finished;

use crate::{Error, Instance, Objectives, Order, Schedule, Section};

/// A plan with its objectives: one order, or where jobs overtake, one for each [`Section`] of the line.
/// It can only be made by evaluating the plan, and is cheap to clone.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Solution {
    order: Arc<Order>,
    sections: Option<Arc<[Section]>>,
    objectives: Objectives,
    point: [u64; 2],
}

impl Solution {
    /// Evaluates `order` on `instance`. If it can let jobs pass others that have begun in the
    /// [past](Instance::past), it becomes the plan's one [section](Self::sections).
    pub fn new(instance: &Instance, order: Order) -> Result<Self, Error> {
        if instance.has_waiting_jobs() {
            return Self::overtaking(instance, vec![Section { machine: 0, jobs: order.to_vec() }]);
        }
        let objectives = instance.evaluate(&order)?;
        Ok(Self {
            order: Arc::new(order),
            sections: None,
            objectives,
            point: instance.objective_pair().point(objectives),
        })
    }

    /// Evaluates a plan in which jobs overtake. Each section must begin at one of the instance's
    /// [`section_starts`](Instance::section_starts). If all have the same order, it is that single order.
    ///
    /// ```
    /// use pfsp_core::ndarray::array;
    /// use pfsp_core::{Instance, Section, Solution};
    ///
    /// // The second job is packed while the paint of the first dries.
    /// let shop = Instance::from_rows(&[[10, 10], [10, 10]])?.with_lags(array![[100, 0], [0, 0]])?;
    /// let sections = [(0, vec![0, 1]), (1, vec![1, 0])].map(|(machine, jobs)| Section { machine, jobs });
    /// let plan = Solution::overtaking(&shop, sections.into())?;
    /// assert_eq!((plan.makespan(), plan.schedule(&shop)?.on_machine(1)[0].job), (120, 1));
    /// # Ok::<(), pfsp_core::Error>(())
    /// ```
    pub fn overtaking(instance: &Instance, mut sections: Vec<Section>) -> Result<Self, Error> {
        if sections.is_empty() {
            return Err(Error::OrderLength { expected: instance.jobs(), found: 0 });
        }
        let mut beginnings = vec![None; instance.jobs()];
        let mut finished = vec![Finished { end: 0, setup: 0 }; instance.jobs()];
        instance.run_sections(&sections, &mut |operation| {
            let job = operation.job;
            beginnings[job].get_or_insert((operation.start, operation.machine, operation.position));
            finished[job] =
                Finished { end: operation.done, setup: finished[job].setup + operation.setup };
        })?;
        sections.dedup_by(|next, kept| next.jobs == kept.jobs);
        if let [only] = &mut sections[..]
            && !instance.has_waiting_jobs()
        {
            return Self::new(instance, Order::new(std::mem::take(&mut only.jobs))?);
        }
        let mut objectives = Objectives::default();
        finished.iter().enumerate().for_each(|(job, &own)| objectives.add_job(instance, job, own));
        let mut jobs: Vec<usize> = (0..instance.jobs()).collect();
        jobs.sort_unstable_by_key(|&job| beginnings[job]);
        Ok(Self {
            order: Arc::new(Order::new(instance.begun_first(&jobs))?),
            sections: Some(sections.into()),
            objectives,
            point: instance.objective_pair().point(objectives),
        })
    }

    /// Evaluates the plan of a solution that had this [`order`](Self::order) and these
    /// [`sections`](Self::sections), as a file keeps them. The jobs that have begun are listed first.
    pub fn restore(instance: &Instance, order: Order, sections: &[Section]) -> Result<Self, Error> {
        instance.check_order(&order)?;
        let listed = Order::new(instance.begun_first(&order))?;
        if sections.is_empty() {
            return Self::new(instance, if instance.has_waiting_jobs() { order } else { listed });
        }
        let solution = Self::overtaking(instance, sections.into())?;
        match solution.sections {
            Some(_) => Ok(Self { order: listed.into(), ..solution }),
            None => Self::new(instance, Order::new(instance.begun_first(&solution.order))?),
        }
    }

    /// The same plan on another instance of its jobs.
    pub fn on(&self, instance: &Instance) -> Result<Self, Error> {
        Self::restore(instance, self.order().clone(), self.sections())
    }

    /// The jobs, first to last. Where they overtake, it is the order in which they begin, after any that
    /// were to be first. It then does not say all about the plan, so take its [`schedule`](Self::schedule).
    pub fn order(&self) -> &Order {
        &self.order
    }

    /// The order on each section of the line. There are none if one order holds on all machines.
    pub fn sections(&self) -> &[Section] {
        self.sections.as_deref().unwrap_or_default()
    }

    /// Its timetable. `instance` must be the one that it was evaluated on.
    pub fn schedule(&self, instance: &Instance) -> Result<Schedule, Error> {
        Schedule::in_sections(instance, &self.order, self.sections())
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
