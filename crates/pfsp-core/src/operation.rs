use pfsp_step::internal::{List, State, latest_start, work};

use crate::{Error, Instance};

/// One job on one machine. All times are in ticks.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Operation {
    /// The job's place in the order.
    pub position: usize,
    /// The job.
    pub job: usize,
    /// The machine.
    pub machine: usize,
    /// When the work starts.
    pub start: u64,
    /// When the work ends. It pauses while the station is down.
    pub end: u64,
    /// How long the set-up takes. It is made as late as it can be, and so ends at `start`, unless it has
    /// begun in the [past](Instance::past) and its job is held up since.
    pub setup: u64,
    /// When the set-up starts. That is `start - setup`, unless downtime comes between.
    pub setup_start: u64,
    /// Which of the machine's stations does the work, from 0.
    pub station: usize,
    /// When the job leaves that station: at `end`, or later if it finds no room to go on.
    pub leave: u64,
    /// When the job's lag is over, so that it can start on its next machine, or is done.
    pub done: u64,
    /// Where jobs may overtake, its place in its machine's own sequence, from 0; otherwise its position.
    /// The checker needs it only to tell which came first of operations that take no time.
    pub sequence: usize,
}

impl Operation {
    /// One of a timetable that was made elsewhere, for [`Instance::check_timetable`]. It is on the first
    /// station, has no set-up, and leaves when its work ends. Change the fields where that is not so.
    pub fn new(
        instance: &Instance,
        position: usize,
        job: usize,
        machine: usize,
        start: u64,
    ) -> Result<Self, Error> {
        instance.check_sequence(&[job])?;
        instance.check_station(machine, 0)?;
        let blank = Self {
            position,
            job,
            machine,
            start,
            end: start,
            setup: 0,
            setup_start: start,
            station: 0,
            leave: start,
            done: start,
            sequence: position,
        };
        Ok(blank.on_station(instance, 0))
    }

    /// On this station, with the end that the work has there. It leaves then.
    #[must_use]
    pub fn on_station(self, instance: &Instance, station: usize) -> Self {
        let time = instance.time_on(self.job, self.machine, station).unwrap_or(0);
        // No sum may overflow. The checker refuses so late a start, since the work ends before it.
        let start = self.start.min(u64::MAX / 2);
        let end = work(instance.downtime_on(self.machine, station), start, time.into()).1;
        let done = end + instance.lag(self.job, self.machine);
        Self { station, end, leave: end, done, ..self }.with_setup(instance, self.setup)
    }

    /// With a set-up of this length, as late as it can be.
    #[must_use]
    pub fn with_setup(self, instance: &Instance, setup: u64) -> Self {
        let setup_start =
            latest_start(instance.downtime_on(self.machine, self.station), self.start, setup);
        Self { setup, setup_start, ..self }
    }

    /// How long its work takes, without any pauses.
    pub fn time(&self, instance: &Instance) -> u64 {
        let time = match instance.past() {
            Some(past) if self.start < past.now() => instance.uptime(self, self.start, self.end),
            _ => instance.time_on(self.job, self.machine, self.station).map(u64::from),
        };
        time.unwrap_or(0)
    }

    /// With the start of its set-up, its end and its lag as the instance's rules give them.
    pub(crate) fn by_the_rules(self, instance: &Instance) -> Self {
        Self { leave: self.leave, ..self.on_station(instance, self.station) }
    }
}

impl Instance {
    /// An operation of the job that the step has just placed. `families` has each station's last before it.
    pub(crate) fn operation_in(
        &self,
        state: &impl State<u64>,
        position: usize,
        job: usize,
        machine: usize,
        families: &[Option<usize>],
    ) -> Operation {
        let [start, end, station] =
            [List::Starts, List::Ends, List::Stations].map(|list| state.get(list, machine));
        let (station, index) = (station as usize, self.station_index(machine, station as usize));
        let setup = self.setups().time_after_family(machine, families[index], job);
        let setup_start = latest_start(self.downtime_on(machine, station), start, setup);
        let (leave, done) = (state.get(List::Free, index), end + self.lag(job, machine));
        Operation {
            position,
            job,
            machine,
            start,
            end,
            setup,
            setup_start,
            station,
            leave,
            done,
            sequence: position,
        }
    }
}
