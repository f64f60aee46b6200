//! Checks a finished timetable against the instance. It shares no code with the step, and reads
//! only what a user could, so each is a check on the other.

use std::collections::BTreeMap;

use crate::{Fixed, Instance, Objectives, Operation, Past};

/// What is wrong with a timetable, and at which operation. Jobs and machines count from 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("job {job} on machine {machine}, both counted from 0, {fault}")]
#[non_exhaustive]
pub struct Violation {
    /// The job.
    pub job: usize,
    /// The machine.
    pub machine: usize,
    /// The rule that it breaks there.
    pub fault: Fault,
}

/// A way in which an operation can break the rules.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each has its message")]
pub enum Fault {
    #[error("is missing from the timetable")]
    Missing,
    #[error("is not an operation of the shop, or is there twice")]
    Surplus,
    #[error("is on a station that the machine does not have, or that cannot take it")]
    Station,
    #[error("starts before the job is released, or has come from its last machine")]
    Early,
    #[error("has waited longer than it may")]
    Wait,
    #[error("does not get its time, or starts while the machine is down")]
    Work,
    #[error("does not get its lag")]
    Lag,
    #[error("leaves before its work ends, or after it has started on its next machine")]
    Leave,
    #[error("does not get its set-up")]
    Setup,
    #[error("begins before its station is free")]
    Overlap,
    #[error("waits in a buffer that is full")]
    Buffer,
    #[error("changes what is fixed, or lies in the past")]
    Past,
    #[error("does not have the one position of its job, or a position is left empty before it")]
    Position,
}

impl Instance {
    /// Checks that a timetable keeps every rule of the instance, and returns its objectives. The
    /// operations may be in any order, and their positions play no part, so jobs may overtake.
    ///
    /// ```
    /// use pfsp_core::{Fault, Instance, Order, Schedule};
    ///
    /// let shop = Instance::from_rows(&[[3, 2], [1, 4]])?;
    /// let mut operations = Schedule::new(&shop, &Order::identity(2))?.operations().to_vec();
    /// assert_eq!(shop.check_timetable(&operations)?.makespan, 9);
    ///
    /// operations[3].start -= 1;
    /// assert_eq!(shop.check_timetable(&operations).unwrap_err().fault, Fault::Work);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn check_timetable(&self, operations: &[Operation]) -> Result<Objectives, Violation> {
        let mut by_job: Vec<Vec<&Operation>> = vec![Vec::new(); self.jobs()];
        let mut by_machine: Vec<Vec<&Operation>> = vec![Vec::new(); self.machines()];
        let fixed = self.past().into_iter().flat_map(Past::operations);
        let facts = |own: &Operation| (Fixed::from(own), own.setup_start, own.end);
        let fixed: BTreeMap<_, _> = fixed.map(|own| ((own.job, own.machine), facts(own))).collect();
        let keeps_past = |own: &Operation| match fixed.get(&(own.job, own.machine)) {
            Some(recorded) => *recorded == facts(own),
            None => self
                .past()
                .is_none_or(|past| past.end(own.job).is_none() && own.setup_start >= past.now()),
        };
        for it in operations {
            let exists = it.job < self.jobs() && it.machine < self.machines();
            require(exists && self.visits(it.job, it.machine), it, Fault::Surplus)?;
            self.check_work(it)?;
            require(keeps_past(it), it, Fault::Past)?;
            by_job[it.job].push(it);
            by_machine[it.machine].push(it);
        }
        let mut values = Objectives::default();
        for (job, route) in by_job.iter_mut().enumerate() {
            route.sort_by_key(|operation| operation.machine);
            let end = self.check_route(job, route)?;
            let lateness = self.due_date(job).map_or(0, |due| i128::from(end) - i128::from(due));
            let tardiness = u64::try_from(lateness.max(0)).unwrap_or(u64::MAX);
            let weighted = tardiness.saturating_mul(self.weight(job).into());
            values.makespan = values.makespan.max(end);
            values.flowtime = values.flowtime.saturating_add(end - self.release_date(job));
            values.tardiness = values.tardiness.saturating_add(tardiness);
            values.weighted_tardiness = values.weighted_tardiness.saturating_add(weighted);
            values.max_tardiness = values.max_tardiness.max(tardiness);
            if tardiness > 0 {
                values.late_jobs += 1;
                values.weighted_late_jobs += u64::from(self.weight(job));
            }
            let setups = route.iter().map(|operation| operation.setup);
            values.setup_time = setups.fold(values.setup_time, u64::saturating_add);
        }
        for (machine, queue) in by_machine.iter_mut().enumerate() {
            queue.sort_by_key(|own| {
                (own.station, own.setup_start, own.start, own.leave, own.sequence)
            });
            for station in queue.chunk_by(|one, next| one.station == next.station) {
                self.check_queue(station)?;
            }
            self.check_buffer(machine, &by_job)?;
        }
        Ok(values)
    }

    /// The time between two moments in which an operation's station is not down; `None` if they are the wrong way round.
    #[doc(hidden)]
    pub fn uptime(&self, operation: &Operation, from: u64, to: u64) -> Option<u64> {
        let windows = self.downtime_on(operation.machine, operation.station);
        let later = &windows[windows.partition_point(|window| window.end <= from)..];
        let within = later.iter().take_while(|window| window.start < to);
        let length = to.checked_sub(from)?;
        Some(length - within.map(|it| it.end.min(to) - it.start.max(from)).sum::<u64>())
    }

    fn check_work(&self, it: &Operation) -> Result<(), Violation> {
        let time = self.time_on(it.job, it.machine, it.station).map(u64::from);
        require(time.is_some(), it, Fault::Station)?;
        let is_up = self.uptime(it, it.start, it.start.saturating_add(1)) == Some(1);
        require(is_up && self.uptime(it, it.start, it.end) == time, it, Fault::Work)?;
        require(it.done.checked_sub(it.end) == Some(self.lag(it.job, it.machine)), it, Fault::Lag)?;
        require(it.leave >= it.end, it, Fault::Leave)
    }

    /// Returns when the job is done.
    fn check_route(&self, job: usize, route: &[&Operation]) -> Result<u64, Violation> {
        let (mut listed, mut before) = (route.iter().peekable(), None::<&Operation>);
        for machine in (0..self.machines()).filter(|&machine| self.visits(job, machine)) {
            let mut next_here = || listed.next_if(|it| it.machine == machine);
            let it = next_here().ok_or(Violation { job, machine, fault: Fault::Missing })?;
            require(next_here().is_none(), it, Fault::Surplus)?;
            let arrival = before.map_or(self.release_date(job), |before| before.done);
            require(it.start >= arrival, it, Fault::Early)?;
            if let Some(before) = before {
                require(before.leave <= it.start, before, Fault::Leave)?;
                let wait = it.start - arrival;
                require(self.max_wait(machine).is_none_or(|most| wait <= most), it, Fault::Wait)?;
            }
            before = Some(it);
        }
        Ok(before.map_or(0, |last| last.done))
    }

    fn check_queue(&self, queue: &[&Operation]) -> Result<(), Violation> {
        let (mut before, now) = (None::<&Operation>, self.past().map_or(0, |past| past.now()));
        let index = self.station_index(queue[0].machine, queue[0].station);
        let mut family = self.past().and_then(|past| past.last_families()[index]);
        for &it in queue {
            // A set-up in the past may have followed a job that has gone since.
            let mut setup = it.setup;
            if it.setup_start >= now {
                let own = self.setups().family(it.job);
                setup = self.setups().time_after_family(it.machine, family.replace(own), it.job);
            }
            let given = self.uptime(it, it.setup_start, it.start);
            require(it.setup == setup && given == Some(setup), it, Fault::Setup)?;
            let free = before.map_or(self.ready_time(it.machine), |before| before.leave);
            require(it.setup_start >= free, it, Fault::Overlap)?;
            before = Some(it);
        }
        Ok(())
    }

    /// A job is in a buffer from when it leaves its last machine until it starts on this one.
    fn check_buffer(&self, machine: usize, by_job: &[Vec<&Operation>]) -> Result<(), Violation> {
        let Some(places) = self.buffer(machine) else { return Ok(()) };
        // At one moment, those who go come before those who come.
        let mut events = BTreeMap::new();
        for route in by_job {
            let Ok(at @ 1..) = route.binary_search_by_key(&machine, |it| it.machine) else {
                continue;
            };
            let (before, it) = (route[at - 1], route[at]);
            if before.leave < it.start {
                events
                    .extend([((before.leave, true, it.job), it), ((it.start, false, it.job), it)]);
            }
        }
        let mut waiting = 0;
        for ((_, comes, _), it) in events {
            waiting = if comes { waiting + 1 } else { waiting - 1 };
            require(waiting <= places, it, Fault::Buffer)?;
        }
        Ok(())
    }
}

fn require(holds: bool, operation: &Operation, fault: Fault) -> Result<(), Violation> {
    let violation = Violation { job: operation.job, machine: operation.machine, fault };
    if holds { Ok(()) } else { Err(violation) }
}
