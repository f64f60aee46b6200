use std::iter::repeat;

use pfsp_step::internal::Finished;

use crate::{
    Error, Fault, Instance, Objectives, Operation, Order, Past, Section, Summary, Violation,
};

/// The timetable of an order or of a [`Solution`](crate::Solution), in which every operation starts as
/// early as the rules let it; or one that was made elsewhere.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Schedule {
    operations: Vec<Operation>,
}

impl Schedule {
    /// Works out the timetable of `order`.
    pub fn new(instance: &Instance, order: &Order) -> Result<Self, Error> {
        Self::in_sections(instance, order, &[])
    }

    /// `order` gives the positions. Without `sections`, it holds for the whole line.
    pub(crate) fn in_sections(
        instance: &Instance,
        order: &Order,
        sections: &[Section],
    ) -> Result<Self, Error> {
        instance.check_order(order)?;
        let mut positions = order.to_vec();
        for (position, job) in instance.begun_first(order).into_iter().enumerate() {
            positions[job] = position;
        }

        let whole = [Section { machine: 0, jobs: order.to_vec() }];
        let mut operations = Vec::with_capacity(instance.jobs() * instance.machines());
        instance.run_sections(
            if sections.is_empty() { &whole } else { sections },
            &mut |operation| {
                let position = positions[operation.job];
                operations.push(Operation { position, sequence: position, ..operation });
            },
        )?;
        let is_one_order = sections.is_empty() && instance.past().is_none_or(Past::is_one_order);
        if instance.allows_overtaking() || !is_one_order {
            // The sort is stable, so operations that start together stay as they were placed.
            operations.sort_by_key(|operation| (operation.machine, operation.start));
            for queue in operations.chunk_by_mut(|one, next| one.machine == next.machine) {
                queue.iter_mut().zip(0..).for_each(|(operation, place)| operation.sequence = place);
            }
            operations.sort_unstable_by_key(|operation| (operation.position, operation.machine));
        }
        Ok(Self { operations })
    }

    /// Takes operations that pass [the checker](Instance::check_timetable). The jobs need the positions
    /// from 0 on, one each.
    pub fn from_operations(
        instance: &Instance,
        mut operations: Vec<Operation>,
    ) -> Result<Self, Violation> {
        instance.check_timetable(&operations)?;
        operations.sort_by_key(|operation| (operation.position, operation.job, operation.machine));
        let routes = operations.chunk_by(|one, next| one.job == next.job).zip(0..);
        let mut places = routes.flat_map(|(route, place)| route.iter().zip(repeat(place)));
        match places
            .find(|&(operation, place)| operation.position != place || place >= instance.jobs())
        {
            Some((&Operation { job, machine, .. }, _)) => {
                Err(Violation { job, machine, fault: Fault::Position })
            }
            None => Ok(Self { operations }),
        }
    }

    /// Every operation, by position and then by machine. A job has none where it skips a machine.
    pub fn operations(&self) -> &[Operation] {
        &self.operations
    }

    /// The operations of each job in turn. Every job has at least one.
    pub fn by_job(&self) -> impl Iterator<Item = &[Operation]> + Clone {
        self.operations.chunk_by(|one, next| one.position == next.position)
    }

    /// A machine's own sequence: its operations in the order of their starts.
    pub fn on_machine(&self, machine: usize) -> Vec<Operation> {
        let own = |route: &[Operation]| {
            Some(route[route.binary_search_by_key(&machine, |own| own.machine).ok()?])
        };
        let mut queue: Vec<Operation> = self.by_job().filter_map(own).collect();
        queue.sort_by_key(|operation| (operation.start, operation.sequence));
        queue
    }

    /// Whether its outputs should list each operation's [sequence](Operation::sequence).
    #[doc(hidden)]
    pub fn has_own_sequences(&self, instance: &Instance) -> bool {
        instance.allows_overtaking()
            || self.operations.iter().any(|own| own.sequence != own.position)
    }

    /// Its objectives. `instance` must be the one that it was made for.
    pub fn objectives(&self, instance: &Instance) -> Objectives {
        let mut values = Objectives::default();
        for route in self.by_job() {
            let (last, setup) = (route[route.len() - 1], route.iter().map(|own| own.setup).sum());
            values.add_job(instance, last.job, Finished { end: last.done, setup });
        }
        values
    }

    /// What a planner asks first. `instance` must be the one that it was made for.
    pub fn summary(&self, instance: &Instance) -> Summary {
        let ends = self.by_job().filter_map(<[_]>::last);
        let late =
            ends.filter(|operation| instance.tardiness(operation.job, operation.done) > 0).count();
        Summary {
            end: instance.clock().and_then(|clock| clock.end_at(self.makespan())),
            late_jobs: instance.due_dates().map(|_| late),
            setup_time: (!instance.setups().is_empty())
                .then(|| self.operations.iter().map(|operation| operation.setup).sum()),
            makespan: self.makespan(),
            jobs: instance.jobs(),
            lengths: instance.lengths(),
        }
    }

    /// When all jobs are done.
    pub fn makespan(&self) -> u64 {
        self.operations.iter().map(|operation| operation.done).max().unwrap_or(0)
    }
}
