//! How far one job has come, by the plan and by the floor's word.

use crate::{Instance, Operation};

/// What the floor says about one job.
#[derive(Debug, Clone, Copy, Default)]
pub struct Correction {
    /// It has finished so many machines, and no later one.
    pub passed: Option<usize>,
    /// What is left of its work in hand.
    pub remaining: Option<Remaining>,
    /// It is cancelled or on hold.
    pub is_withdrawn: bool,
}

/// The time that a job still needs on a machine.
#[derive(Debug, Clone, Copy)]
pub struct Remaining {
    /// By default the one where it is.
    pub machine: Option<usize>,
    /// In ticks.
    pub time: u64,
}

/// An operation of the plan that was handed out, with its place among all of them.
#[derive(Clone, Copy)]
pub(super) struct Visit {
    pub(super) rank: usize,
    pub(super) planned: Operation,
}

/// How far one job has come.
#[derive(Clone, Default)]
pub(super) struct Progress {
    pub(super) plan: Vec<Visit>,
    /// The operations whose work or set-up has begun. A `leave` from the moment on is not known yet.
    pub(super) begun: Vec<Operation>,
    /// The machines that it has finished, some of them at times that nobody knows.
    pub(super) passed: usize,
    /// A machine on which it has not started by the record, with the time that remains there.
    pub(super) partly_done: Option<(usize, u64)>,
    pub(super) is_held_up: bool,
    pub(super) is_off_plan: bool,
    pub(super) stays: bool,
}

impl Progress {
    fn last_started(&self, now: u64) -> Option<&Operation> {
        self.begun.iter().rfind(|own| own.start < now)
    }

    /// Those on which it has started, or that it has passed.
    pub(super) fn machines_reached(&self, now: u64) -> usize {
        self.last_started(now).map_or(0, |own| own.machine + 1).max(self.passed)
    }

    /// Those of them on which it is not at work.
    pub(super) fn machines_behind(&self, now: u64) -> usize {
        let behind = |own: &Operation| own.machine + usize::from(own.end <= now);
        self.last_started(now).map_or(0, behind).max(self.passed)
    }

    pub(super) fn planned_on(&self, machine: usize) -> Option<&Visit> {
        let index = self.plan.binary_search_by_key(&machine, |visit| visit.planned.machine);
        index.ok().map(|index| &self.plan[index])
    }

    /// Takes in the correction, and lets today's rules hold for what has yet to begin. Returns whether
    /// the job may be out of turn.
    pub(super) fn conclude(
        &mut self,
        today: &Instance,
        job: usize,
        said: &Correction,
        now: u64,
    ) -> bool {
        if let Some(passed) = said.passed {
            self.is_off_plan |= passed > self.machines_behind(now)
                && (self.machines_behind(now)..passed).any(|machine| today.visits(job, machine));
            self.passed = passed;
            let is_next = |machine| !(passed..machine).any(|before| today.visits(job, before));
            self.partly_done.take_if(|(machine, _)| *machine < passed || !is_next(*machine));
        }
        if let Some(Remaining { machine: Some(machine), time }) = said.remaining {
            self.partly_done = Some((machine, time));
        }
        let is_partly_done = |machine| self.partly_done.is_some_and(|(own, _)| own == machine);
        let can_go_on = |own: &Operation| {
            (today.visits(job, own.machine) || is_partly_done(own.machine))
                && today.time_on(job, own.machine, own.station).is_some()
        };
        self.begun.retain(|own| own.start < now || can_go_on(own));
        let reached = self.machines_reached(now);
        self.partly_done.take_if(|(machine, _)| *machine < reached);

        // It is no use to know of passed machines that the record has, or that the job skips anyway.
        let is_unrecorded = |&machine: &usize| {
            let was_skipped = said.passed.is_none() && machine < self.passed;
            (today.visits(job, machine) || was_skipped)
                && self.begun.iter().all(|own| own.machine != machine)
        };
        let passed = (0..reached).rfind(is_unrecorded).map_or(0, |machine| machine + 1);
        let has_work = self.partly_done.is_some()
            || (reached..today.machines()).any(|machine| today.visits(job, machine));
        let is_in_hand = self.begun.iter().any(|own| own.start < now && own.end > now);
        let is_done = !has_work && !is_in_hand && (said.passed.is_some() || self.begun.is_empty());
        self.stays = !said.is_withdrawn && (!is_done || said.remaining.is_some());
        self.passed = if is_done && !self.stays { today.machines() } else { passed };
        for own in self.begun.iter_mut().filter(|own| own.start < now) {
            if own.machine < passed {
                (own.leave, own.done) = (own.leave.min(now), own.done.min(now));
            } else if own.end >= now && today.visits(job, own.machine) {
                own.done = own.end + today.lag(job, own.machine);
            }
        }
        self.stays && self.is_off_plan
    }
}
