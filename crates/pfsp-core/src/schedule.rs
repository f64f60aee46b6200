use crate::{Error, Instance, Order, Prefix};

/// One job on one machine.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Operation {
    /// The job's place in the order.
    pub position: usize,
    /// The job.
    pub job: usize,
    /// The machine.
    pub machine: usize,
    /// When the work starts, in ticks.
    pub start: u64,
    /// When the work ends, in ticks.
    pub end: u64,
    /// How long the set-up takes. It is made as late as it can be, and so ends at `start`.
    pub setup: u64,
}

/// The timetable in which every operation of an order starts as early as it can.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Schedule {
    operations: Vec<Operation>,
}

impl Schedule {
    /// Works out the timetable of `order`.
    pub fn new(instance: &Instance, order: &Order) -> Result<Self, Error> {
        instance.check_order(order)?;
        let mut prefix = Prefix::new(instance);
        let mut operations = Vec::with_capacity(instance.jobs() * instance.machines());
        for (position, &job) in order.iter().enumerate() {
            let times = instance.job_times(job);
            let before = prefix.last();
            prefix.push(job)?;
            operations.extend(prefix.free().iter().zip(times).enumerate().map(
                |(machine, (&end, &time))| Operation {
                    position,
                    job,
                    machine,
                    start: end - u64::from(time),
                    end,
                    setup: instance.setups().time(machine, before, job),
                },
            ));
        }
        Ok(Self { operations })
    }

    /// Every operation, by position and then by machine.
    pub fn operations(&self) -> &[Operation] {
        &self.operations
    }

    /// When the last operation ends.
    pub fn makespan(&self) -> u64 {
        self.operations.last().map_or(0, |operation| operation.end)
    }
}
