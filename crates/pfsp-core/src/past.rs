//! A shop that is planned again from some moment. The jobs that have begun by then have a fixed
//! timetable, and every other job follows them.

use std::sync::Arc;

use pfsp_step::{Finished, Line, Part, rule};

use crate::{Error, Instance, LineView, MAX_DATE, Operation, Order, Schedule};

/// What is settled on a line at one moment. All times are in ticks.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Past {
    now: u64,
    last_families: Vec<Option<usize>>,
    operations: Vec<Operation>,
    /// By job, if it is fixed: when it is done, and its set-ups.
    ends: Vec<Option<(u64, u64)>>,
}

/// What a timetable says about one operation, beyond what follows from the instance.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[doc(hidden)]
pub struct Fixed {
    pub job: usize,
    pub machine: usize,
    pub station: usize,
    pub setup: u64,
    pub start: u64,
    pub leave: u64,
}

impl From<&Operation> for Fixed {
    fn from(&Operation { job, machine, station, setup, start, leave, .. }: &Operation) -> Self {
        Self { job, machine, station, setup, start, leave }
    }
}

impl Past {
    /// The moment from which the shop is planned. No other job's work or set-up starts before it.
    pub fn now(&self) -> u64 {
        self.now
    }

    /// The whole timetable of the fixed jobs, before that moment and after, by position and machine.
    pub fn operations(&self) -> &[Operation] {
        &self.operations
    }

    /// The fixed jobs, in their order.
    pub fn jobs(&self) -> impl Iterator<Item = usize> {
        self.operations.chunk_by(|one, next| one.job == next.job).map(|route| route[0].job)
    }

    /// When a job is done, if it is fixed.
    #[inline]
    pub fn end(&self, job: usize) -> Option<u64> {
        self.finished(job).map(|finished| finished.end)
    }

    #[inline]
    pub(crate) fn finished(&self, job: usize) -> Option<Finished<u64>> {
        self.ends.get(job)?.map(|(end, setup)| Finished { end, setup })
    }

    /// For each station of each machine in turn: the family of the job that had begun there last.
    /// That job need not be in the shop any more.
    pub fn last_families(&self) -> &[Option<usize>] {
        &self.last_families
    }

    /// The same once the fixed jobs have passed.
    pub(crate) fn final_families(&self, instance: &Instance) -> Vec<Option<usize>> {
        let mut families = self.last_families.clone();
        for it in self.operations.iter().filter(|it| it.setup_start >= self.now) {
            families[instance.station_index(it.machine, it.station)] =
                Some(instance.setups().family(it.job));
        }
        families
    }

    /// No station is taken, and no fixed job is on the line, after this.
    pub(crate) fn horizon(&self) -> u64 {
        self.operations.iter().map(|it| it.leave.max(it.done)).fold(self.now, u64::max)
    }

    /// Turns the state of an empty line into that behind the fixed jobs.
    pub(crate) fn leave_behind(&self, instance: &Instance, line: &LineView<'_>, state: &mut [u64]) {
        let (free, rest) = state.split_at_mut(line.layout().start(Part::Places));
        free.iter_mut().for_each(|free| *free = self.now.max(*free));
        for route in self.operations.chunk_by(|one, next| one.job == next.job) {
            for (it, number) in route.iter().zip(0..) {
                let station = &mut free[instance.station_index(it.machine, it.station)];
                *station = it.leave.max(*station);
                // A buffer remembers the latest starts of the jobs that have come through it.
                if let Some(places) =
                    line.machine(it.machine).places.filter(|it| it.count > 0 && number > 0)
                {
                    let places = &mut rest[places.first..][..places.count];
                    places[0] = places[0].max(it.start);
                    places.sort_unstable();
                }
            }
        }
        if line.rules() & rule::SETUPS != 0 {
            let traces =
                self.final_families(instance).into_iter().map(|it| instance.setups().trace(it));
            state[line.layout().start(Part::Last)..]
                .iter_mut()
                .zip(traces)
                .for_each(|(to, it)| *to = it);
        }
        line.sort_alike_stations(state, rule::QUEUES);
    }
}

impl Instance {
    /// What is settled, if the shop is planned again from some moment. Its fixed jobs come first in
    /// every timetable, wherever an order lists them.
    #[inline]
    pub fn past(&self) -> Option<&Past> {
        self.rules.past.as_deref()
    }

    /// Whether the [past](Instance::past) has a job's whole timetable.
    pub fn is_fixed(&self, job: usize) -> bool {
        self.past().is_some_and(|past| past.end(job).is_some())
    }

    /// Fixes the whole timetable of some jobs, which lists them one after another. It must keep the
    /// shop's rules, now and after any later change. See [`Past`] for the other two arguments.
    #[doc(hidden)]
    pub fn with_past(
        mut self,
        now: u64,
        last_families: Vec<Option<usize>>,
        fixed: &[Fixed],
    ) -> Result<Self, Error> {
        let mut ends = vec![None; self.jobs()];
        let mut operations = Vec::with_capacity(fixed.len());
        for (route, position) in fixed.chunk_by(|one, next| one.job == next.job).zip(0..) {
            for &Fixed { job, machine, station, setup, start, leave } in route {
                let operation = Operation::new(&self, position, job, machine, start).ok();
                let operation = operation
                    .map(|own| own.on_station(&self, station))
                    .filter(|_| setup.max(start).max(leave) <= MAX_DATE)
                    .ok_or_else(|| refused("an operation is not one of the shop's"))?;
                ends[job] =
                    Some((operation.done, setup + ends[job].map_or(0, |(_, setups)| setups)));
                operations.push(Operation { leave, ..operation.with_setup(&self, setup) });
            }
        }
        if now > MAX_DATE
            || !fixed.is_sorted_by(|one, next| one.job != next.job || one.machine < next.machine)
        {
            return Err(refused("its moment or the order of its operations is not possible"));
        }
        Arc::make_mut(&mut self.rules).past =
            Some(Past { now, last_families, operations, ends }.into());
        self.checked()
    }

    pub(crate) fn check_past(&self) -> Result<(), Error> {
        let Some(past) = self.past() else { return Ok(()) };
        let stations = self.line().layout().start(Part::Places);
        let fits = past.last_families.len() == stations
            && past.last_families.iter().flatten().all(|&it| it < self.setups().family_count())
            && past.operations.iter().all(|it| it.station < self.stations(it.machine));
        if !fits {
            return Err(refused("it has other stations or families"));
        }
        let schedule = Schedule::new(self, &Order::identity(self.jobs()))?;
        self.check_timetable(schedule.operations()).map(drop).map_err(refused)
    }

    /// A station's place among those of all machines.
    #[doc(hidden)]
    pub fn station_index(&self, machine: usize, station: usize) -> usize {
        self.rules.machines[machine].stations.first + station
    }
}

fn refused(why: impl ToString) -> Error {
    Error::Past { why: why.to_string() }
}
