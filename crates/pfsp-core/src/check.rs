//! Checks a finished timetable against the instance. It shares no code with the step, and reads
//! only what a user could, so each is a check on the other.

use std::collections::BTreeMap;

use crate::{Instance, Objectives, Operation, Past};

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
    #[error("pauses, though work there must be unbroken")]
    Broken,
}

impl Instance {
    /// Checks that a timetable keeps every rule of the instance, and returns its objectives. The
    /// operations may be in any order, and their positions play no part, so jobs may overtake. What has
    /// begun in the [past](Instance::past) must be as recorded, whatever the rules are now.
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
        self.check_from(self.past().map_or(0, Past::now), operations)
    }

    /// What has begun before the rules hold `from` is a record, and need only be as recorded.
    pub(crate) fn check_from(
        &self,
        from: u64,
        operations: &[Operation],
    ) -> Result<Objectives, Violation> {
        let mut by_job: Vec<Vec<&Operation>> = vec![Vec::new(); self.jobs()];
        let mut by_machine: Vec<Vec<&Operation>> = vec![Vec::new(); self.machines()];
        for own in operations {
            let exists = own.job < self.jobs() && own.machine < self.machines();
            require(exists && self.visits(own.job, own.machine), own, Fault::Surplus)?;
            if own.start >= from {
                self.check_work(own)?;
            }
            require(own.leave >= own.end, own, Fault::Leave)?;
            require(self.keeps_past(own), own, Fault::Past)?;
            require(own.start <= own.end && own.end <= own.done, own, Fault::Work)?;
            by_job[own.job].push(own);
            by_machine[own.machine].push(own);
        }
        let mut values = Objectives::default();
        for (job, route) in by_job.iter_mut().enumerate() {
            route.sort_by_key(|operation| operation.machine);
            let end = self.check_route(from, job, route)?;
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
                self.check_queue(from, station)?;
            }
            self.check_buffer(from, machine, &by_job)?;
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
        Some(length - within.map(|window| window.end.min(to) - window.start.max(from)).sum::<u64>())
    }

    fn keeps_past(&self, own: &Operation) -> bool {
        let Some(past) = self.past() else { return true };
        let route = past.route(own.job);
        match route.binary_search_by_key(&own.machine, |fixed| fixed.machine) {
            Ok(index) => {
                *own == Operation { position: own.position, sequence: own.sequence, ..route[index] }
            }
            Err(index) => index == route.len() && own.setup_start >= past.now(),
        }
    }

    fn check_work(&self, operation: &Operation) -> Result<(), Violation> {
        let time = self.time_on(operation.job, operation.machine, operation.station).map(u64::from);
        require(time.is_some(), operation, Fault::Station)?;
        let is_up =
            self.uptime(operation, operation.start, operation.start.saturating_add(1)) == Some(1);
        require(
            is_up && self.uptime(operation, operation.start, operation.end) == time,
            operation,
            Fault::Work,
        )?;
        require(
            !self.is_unbroken(operation.machine) || Some(operation.end - operation.start) == time,
            operation,
            Fault::Broken,
        )?;
        require(
            operation.done.checked_sub(operation.end)
                == Some(self.lag(operation.job, operation.machine)),
            operation,
            Fault::Lag,
        )
    }

    /// Returns when the job is done.
    fn check_route(&self, from: u64, job: usize, route: &[&Operation]) -> Result<u64, Violation> {
        let (mut listed, mut before) = (route.iter().peekable(), None::<&Operation>);
        for machine in (0..self.machines()).filter(|&machine| self.visits(job, machine)) {
            let mut next_here = || listed.next_if(|operation| operation.machine == machine);
            let operation = next_here().ok_or(Violation { job, machine, fault: Fault::Missing })?;
            require(next_here().is_none(), operation, Fault::Surplus)?;
            let arrival = before.map_or(self.release_date(job), |before| before.done);
            require(operation.start >= arrival, operation, Fault::Early)?;
            if let Some(before) = before {
                require(before.leave <= operation.start, before, Fault::Leave)?;
                // Work that has begun cannot be put off to keep the wait short.
                let most = self.max_wait(machine).filter(|_| before.start >= from);
                require(
                    most.is_none_or(|most| operation.start - arrival <= most),
                    operation,
                    Fault::Wait,
                )?;
            }
            before = Some(operation);
        }
        Ok(before.map_or(0, |last| last.done))
    }

    fn check_queue(&self, from: u64, queue: &[&Operation]) -> Result<(), Violation> {
        let (mut before, now) = (None::<&Operation>, self.past().map_or(0, Past::now));
        let station = self.station_of(queue[0]);
        let mut family = self.past().zip(station).and_then(|(past, own)| past.last_families()[own]);
        for &own in queue {
            // A set-up in the past may have followed a job that has gone since.
            let mut setup = own.setup;
            if own.setup_start >= now {
                let last = family.replace(self.setups().family(own.job));
                setup = self.setups().time_after_family(own.machine, last, own.job);
            }
            let (is_recorded, given) =
                (own.setup_start < from, self.uptime(own, own.setup_start, own.start));
            let is_set_up =
                given == Some(setup) || is_recorded && own.setup_start + setup <= own.start;
            require(own.setup == setup && is_set_up, own, Fault::Setup)?;
            let ready = if is_recorded { 0 } else { self.ready_time(own.machine) };
            let free = before.map_or(0, |before| before.leave).max(ready);
            require(own.setup_start >= free, own, Fault::Overlap)?;
            before = Some(own);
        }
        Ok(())
    }

    /// A job is in a buffer from when it leaves its last machine until it starts on this one.
    /// Those that are there already stay, even if it has become too small for them.
    fn check_buffer(
        &self,
        from: u64,
        machine: usize,
        by_job: &[Vec<&Operation>],
    ) -> Result<(), Violation> {
        let Some(places) = self.buffer(machine) else { return Ok(()) };
        // At one moment, those who go come before those who come.
        let (mut events, mut waiting) = (BTreeMap::new(), 0);
        for route in by_job {
            let Ok(at) = route.binary_search_by_key(&machine, |own| own.machine) else { continue };
            let (before, own) = (at.checked_sub(1).map(|before| route[before]), route[at]);
            let passed = self.past().map_or(0, |past| past.machines_passed(own.job));
            match before {
                None if passed == 0 => continue,
                Some(before) if before.leave >= from && before.machine >= passed => {
                    if before.leave == own.start {
                        continue;
                    }
                    events.insert((before.leave, true, own.job), own);
                }
                _ => waiting += 1,
            }
            events.insert((own.start, false, own.job), own);
        }
        for ((_, comes, _), own) in events {
            waiting = if comes { waiting + 1 } else { waiting - 1 };
            require(!comes || waiting <= places, own, Fault::Buffer)?;
        }
        Ok(())
    }
}

fn require(holds: bool, operation: &Operation, fault: Fault) -> Result<(), Violation> {
    let violation = Violation { job: operation.job, machine: operation.machine, fault };
    if holds { Ok(()) } else { Err(violation) }
}
