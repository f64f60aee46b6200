//! A shop that is planned again from some moment. What has begun by then is a *record*, which no rule
//! works out again. A job that has entered a section of the line keeps its place to that section's end.
//!
//! [`Followed::new`] makes the record from a timetable, a moment and the corrections, and asks no rule.
//! [`Followed::resume`] then takes each job to the end of its section. In the smaller shop that is left,
//! a job that has begun skips the machines behind it. So no search or backend knows of the past.

mod follow;
mod hold_up;
mod placer;
mod progress;
mod resume;

use std::sync::Arc;

use pfsp_step::internal::{Finished, Line, List, rule};

use crate::rules::LineView;
use crate::{Error, Feature, Instance, MAX_DATE, MAX_STATIONS, Operation, Order, Schedule};
pub use follow::{Followed, HandedOut};
pub use progress::{Correction, Remaining};

/// All that a [`Past`] is made of.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Record {
    /// The moment until which the plan was followed.
    pub now: u64,
    /// By station.
    pub last_families: Vec<Option<usize>>,
    /// In the order in which they were placed.
    pub operations: Vec<Operation>,
    /// By job, how many machines it has passed at times that nobody knows; or empty.
    pub machines_passed: Vec<usize>,
    /// Jobs, each with a machine on which its time is only what remains.
    pub partly_done: Vec<[usize; 2]>,
}

/// What is settled on a line at one moment. All times are in ticks.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Past {
    /// With its operations by position and machine.
    record: Record,
    /// Their indices, in the order in which they were placed.
    placed: Vec<usize>,
    /// By job.
    fixed: Vec<Fixed>,
    /// Whether some job has a fixed part and a free one.
    has_waiting_jobs: bool,
}

/// How far a job's timetable is fixed.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
struct Fixed {
    /// The index of its first operation, and their number.
    first: usize,
    count: usize,
    /// The machines that those take it past: all, if it visits no later one.
    machines: usize,
    is_whole: bool,
    done: u64,
    setups: u64,
}

impl Past {
    /// The moment from which the shop is planned. No other work or set-up starts before it.
    pub fn now(&self) -> u64 {
        self.record.now
    }

    /// The fixed operations, by position and machine. Those that start before that moment are the record
    /// of what has happened. The others take their jobs to where they can next be overtaken.
    pub fn operations(&self) -> &[Operation] {
        &self.record.operations
    }

    /// The jobs whose whole timetable is fixed, in their order.
    pub fn jobs(&self) -> impl Iterator<Item = usize> {
        self.begun().filter(|&job| self.fixed[job].is_whole)
    }

    /// The jobs that have any fixed operation, in their order.
    pub fn begun(&self) -> impl Iterator<Item = usize> {
        self.operations().chunk_by(|one, next| one.job == next.job).map(|route| route[0].job)
    }

    /// One job's fixed operations.
    pub fn route(&self, job: usize) -> &[Operation] {
        self.fixed.get(job).map_or(&[], |own| &self.operations()[own.first..][..own.count])
    }

    /// When a job is done, if its whole timetable is fixed.
    #[inline]
    pub fn end(&self, job: usize) -> Option<u64> {
        self.fixed.get(job).filter(|own| own.is_whole).map(|own| own.done)
    }

    /// If a job has fixed operations: the machine from which it is free, when it comes there, and its
    /// set-ups so far.
    #[inline]
    pub(crate) fn so_far(&self, job: usize) -> Option<(usize, Finished<u64>)> {
        let own = self.fixed.get(job).filter(|own| own.count > 0)?;
        Some((own.machines, Finished { end: own.done, setup: own.setups }))
    }

    /// For each station of each machine in turn: the family of the job that had begun there last.
    /// That job need not be in the shop any more.
    pub fn last_families(&self) -> &[Option<usize>] {
        &self.record.last_families
    }

    /// A job has finished so many machines, though the timetable lacks some of them.
    #[doc(hidden)]
    pub fn machines_passed(&self, job: usize) -> usize {
        self.record.machines_passed.get(job).copied().unwrap_or(0)
    }

    /// The jobs, each with a machine, whose time there is only what remains.
    #[doc(hidden)]
    pub fn partly_done(&self) -> &[[usize; 2]] {
        &self.record.partly_done
    }

    pub(crate) fn placed(&self) -> impl Iterator<Item = &Operation> + Clone {
        self.placed.iter().map(|&index| &self.operations()[index])
    }

    /// Whether each fixed job was placed whole, one after another.
    pub(crate) fn is_one_order(&self) -> bool {
        !self.has_waiting_jobs && self.placed.is_sorted()
    }

    /// The last families once the fixed operations are over.
    pub(crate) fn final_families(&self, instance: &Instance) -> Vec<Option<usize>> {
        let mut families = self.last_families().to_vec();
        for own in self.placed().filter(|own| own.setup_start >= self.now()) {
            families[instance.station_index(own.machine, own.station)] =
                Some(instance.setups().family(own.job));
        }
        families
    }

    /// No station is taken, and no fixed operation is under way, after this.
    pub(crate) fn horizon(&self) -> u64 {
        self.operations().iter().map(|own| own.leave.max(own.done)).fold(self.now(), u64::max)
    }

    /// Turns the state of an empty line into that behind the fixed operations.
    pub(crate) fn leave_behind(&self, instance: &Instance, line: &LineView<'_>, state: &mut [u64]) {
        let (free, places) = state.split_at_mut(line.layout().start(List::Places));
        free.iter_mut().for_each(|free| *free = self.now().max(*free));
        for route in self.operations().chunk_by(|one, next| one.job == next.job) {
            let has_passed_some = self.machines_passed(route[0].job) > 0;
            for (own, number) in route.iter().zip(0..) {
                if let Some(station) = instance.station_of(own) {
                    free[station] = own.leave.max(free[station]);
                }
                if number > 0 || has_passed_some {
                    take_place(line, places, own.machine, own.start);
                }
            }
        }
        if line.rules() & rule::SETUPS != 0 {
            let lasts = &mut state[line.layout().start(List::Last)..];
            for (last, family) in lasts.iter_mut().zip(self.final_families(instance)) {
                *last = instance.setups().trace(family);
            }
        }
    }
}

/// A buffer remembers the latest starts of the jobs that have come through it, in rising order.
fn take_place(line: &LineView<'_>, all_places: &mut [u64], machine: usize, until: u64) {
    if let Some(span) = line.machine(machine).places.filter(|span| span.count > 0) {
        let places = &mut all_places[span.first..][..span.count];
        let earlier = places.partition_point(|&free| free < until);
        if earlier > 0 {
            places.copy_within(1..earlier, 0);
            places[earlier - 1] = until;
        }
    }
}

impl Instance {
    /// What is settled, if the shop is planned again from some moment. Its jobs come first in
    /// every timetable, wherever an order lists them.
    #[inline]
    pub fn past(&self) -> Option<&Past> {
        self.rules.past.as_deref()
    }

    /// Whether the [past](Instance::past) has a job's whole timetable.
    pub fn is_fixed(&self, job: usize) -> bool {
        self.past().is_some_and(|past| past.end(job).is_some())
    }

    /// Whether a job visits a machine, at a time that is still to be planned.
    #[inline]
    pub(crate) fn is_open(&self, job: usize, machine: usize) -> bool {
        let so_far = self.past().and_then(|past| past.so_far(job));
        self.visits(job, machine) && so_far.is_none_or(|(free_from, _)| machine >= free_from)
    }

    /// Whether some job that has begun can still be overtaken.
    #[doc(hidden)]
    pub fn has_waiting_jobs(&self) -> bool {
        self.past().is_some_and(|past| past.has_waiting_jobs)
    }

    /// The jobs of the past, and then the others in this order.
    pub(crate) fn begun_first(&self, order: &[usize]) -> Vec<usize> {
        let Some(past) = self.past() else { return order.into() };
        let others = order.iter().copied().filter(|&job| past.route(job).is_empty());
        past.begun().chain(others).collect()
    }

    /// Whether its timetables can show a feature: it has that, or its past has the traces of it.
    #[doc(hidden)]
    pub fn shows(&self, feature: Feature) -> bool {
        let is_trace = |own: &Operation| match feature {
            Feature::SetupTimes => own.setup > 0,
            Feature::Stations => own.station > 0,
            Feature::Buffers => own.leave > own.end,
            Feature::Lags => own.done > own.end,
            _ => false,
        };
        self.has(feature) || self.past().is_some_and(|past| past.operations().iter().any(is_trace))
    }

    /// By machine, its stations with any that only its past has.
    #[doc(hidden)]
    pub fn stations_shown(&self) -> Vec<usize> {
        let mut stations: Vec<usize> = (0..self.machines()).map(|own| self.stations(own)).collect();
        for own in self.past().into_iter().flat_map(Past::operations) {
            stations[own.machine] = stations[own.machine].max(own.station + 1);
        }
        stations
    }

    /// Gives it a past. What has not begun there must keep the shop's rules, now and after any later change.
    #[doc(hidden)]
    pub fn with_past(self, record: Record) -> Result<Self, Error> {
        let is_possible = |own: &Operation| {
            let times = [own.setup, own.setup_start, own.start, own.end, own.leave, own.done];
            own.job < self.jobs()
                && own.machine < self.machines()
                && own.station < MAX_STATIONS
                && times.iter().all(|&time| time <= MAX_DATE)
        };
        let exists = |&[job, machine]: &[usize; 2]| job < self.jobs() && machine < self.machines();
        if !record.operations.iter().all(is_possible) || !record.partly_done.iter().all(exists) {
            return Err(refused("an operation is not one of the shop's"));
        }
        if record.now > MAX_DATE
            || ![0, self.jobs()].contains(&record.machines_passed.len())
            || record.machines_passed.iter().any(|&passed| passed > self.machines())
        {
            return Err(refused("its moment or a job's progress is not possible"));
        }
        self.with_unchecked_past(record).checked()
    }

    fn with_unchecked_past(mut self, mut record: Record) -> Self {
        let listed = std::mem::take(&mut record.operations);
        let mut routes = vec![Vec::new(); self.jobs()];
        listed.iter().enumerate().for_each(|(index, own)| routes[own.job].push(index));
        routes.retain(|route| !route.is_empty());
        let is_whole = |route: &[usize]| {
            let last = listed[route[route.len() - 1]];
            (last.machine + 1..self.machines()).all(|later| !self.visits(last.job, later))
        };
        let has_waiting_jobs = !routes.iter().all(|route| is_whole(route));
        let is_in_one_piece = |route: &Vec<usize>| route[route.len() - 1] < route[0] + route.len();
        if has_waiting_jobs || !routes.iter().all(is_in_one_piece) {
            routes.sort_unstable_by_key(|route| (listed[route[0]].start, route[0]));
        } else {
            routes.sort_unstable_by_key(|route| route[0]);
        }

        let (mut placed, mut fixed) = (vec![0; listed.len()], vec![Fixed::default(); self.jobs()]);
        for (position, route) in routes.iter().enumerate() {
            let (last, is_whole) = (listed[route[route.len() - 1]], is_whole(route));
            fixed[last.job] = Fixed {
                first: record.operations.len(),
                count: route.len(),
                machines: if is_whole { self.machines() } else { last.machine + 1 },
                is_whole,
                done: last.done,
                setups: route.iter().map(|&index| listed[index].setup).sum(),
            };
            for &index in route {
                placed[index] = record.operations.len();
                record.operations.push(Operation { position, sequence: position, ..listed[index] });
            }
        }
        if record.machines_passed.iter().all(|&passed| passed == 0) {
            record.machines_passed.clear();
        }
        let past = Past { record, placed, fixed, has_waiting_jobs };
        Arc::make_mut(&mut self.rules).past = Some(past.into());
        self
    }

    pub(crate) fn check_past(&self) -> Result<(), Error> {
        let Some(past) = self.past() else { return Ok(()) };
        let (line, families) = (self.line(), self.setups().family_count());
        let has_its_station =
            |own: &Operation| own.start < past.now() || self.station_of(own).is_some();
        let fits = past.last_families().len() == line.layout().start(List::Places)
            && past.last_families().iter().flatten().all(|&family| family < families)
            && past.operations().iter().all(has_its_station);
        if !fits {
            return Err(refused("it has other stations or families"));
        }
        let goes_on_freely = |job: usize| {
            let next = (0..self.machines()).find(|&machine| self.is_open(job, machine));
            past.route(job).is_sorted_by(|one, next| one.machine < next.machine)
                && next.is_none_or(|machine| !line.limits_waiting(machine))
        };
        if !past.begun().all(goes_on_freely) {
            return Err(refused(
                "a job's operations are out of order, or end where it cannot wait",
            ));
        }
        let schedule = Schedule::new(self, &Order::identity(self.jobs()))?;
        self.check_timetable(schedule.operations()).map(drop).map_err(refused)
    }

    /// Whether its past is no more than a timetable of whole jobs under today's rules.
    #[doc(hidden)]
    pub fn has_regular_past(&self) -> bool {
        let Some(past) = self.past() else { return true };
        let keeps_the_rules =
            |schedule: Schedule| self.check_from(0, schedule.operations()).is_ok();
        past.is_one_order()
            && past.record.machines_passed.is_empty()
            && past.partly_done().is_empty()
            && past.operations().iter().all(|own| *own == own.by_the_rules(self))
            && Schedule::new(self, &Order::identity(self.jobs())).is_ok_and(keeps_the_rules)
    }

    /// A station's place among those of all machines.
    #[doc(hidden)]
    pub fn station_index(&self, machine: usize, station: usize) -> usize {
        self.rules.machines[machine].stations.first + station
    }

    /// That of an operation's, unless the line has lost it since.
    pub(crate) fn station_of(&self, operation: &Operation) -> Option<usize> {
        let &Operation { machine, station, .. } = operation;
        (station < self.stations(machine)).then(|| self.station_index(machine, station))
    }
}

fn refused(why: impl ToString) -> Error {
    Error::Past { why: why.to_string() }
}
