use std::iter::repeat;
use std::ops::Range;

use pfsp_step::{Line, Part, State, rule, step, work};

use crate::{Error, Fault, Instance, Order, Past, Summary, Violation};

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
    /// When the work ends. It pauses while the machine is down.
    pub end: u64,
    /// How long the set-up takes. It is made as late as it can be, and so ends at `start`.
    pub setup: u64,
    /// When the set-up starts. That is `start - setup`, unless downtime comes between.
    pub setup_start: u64,
    /// Which of the machine's stations does the work, from 0.
    pub station: usize,
    /// When the job leaves that station: at `end`, or later if it finds no room to go on.
    pub leave: u64,
    /// When the job's lag is over, so that it can start on its next machine, or is done.
    pub done: u64,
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
        let unknown = Error::UnknownMachine { machine, machines: instance.machines() };
        let time = *instance.job_times(job).get(machine).ok_or(unknown)?;
        // No sum may overflow. The checker refuses so late a start, since the work ends before it.
        let end = work(&instance.line(), machine, start.min(u64::MAX / 2), time.into()).1;
        let (leave, done) = (end, end + instance.lag(job, machine));
        Ok(Self {
            position,
            job,
            machine,
            start,
            end,
            setup: 0,
            setup_start: start,
            station: 0,
            leave,
            done,
        })
    }

    /// With a set-up of this length, as late as it can be.
    #[must_use]
    pub fn with_setup(self, instance: &Instance, setup: u64) -> Self {
        let setup_start = latest_start(self.start, setup, instance.downtime(self.machine));
        Self { setup, setup_start, ..self }
    }
}

/// The timetable of an order, in which every operation starts as early as the rules let it; or one
/// that was made elsewhere.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Schedule {
    operations: Vec<Operation>,
}

impl Schedule {
    /// Works out the timetable of `order`.
    pub fn new(instance: &Instance, order: &Order) -> Result<Self, Error> {
        let mut operations = Vec::with_capacity(instance.jobs() * instance.machines());
        Self::for_each_job(instance, order, |route| operations.extend(route))?;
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

    /// The timetable of `order` without keeping it: `take` gets the operations of each job in turn.
    #[doc(hidden)]
    pub fn for_each_job(
        instance: &Instance,
        order: &Order,
        mut take: impl FnMut(&[Operation]),
    ) -> Result<(), Error> {
        instance.check_order(order)?;
        // With buffers, the step keeps each operation's times until the job has passed them all.
        let line = instance.line_with(instance.line().rules() | rule::BUFFERS);
        let mut state = line.first_state();
        let mut state = line.layout().slices::<{ rule::ALL }, _>(&mut state);
        let (past, mut route) = (instance.past(), Vec::with_capacity(instance.machines()));
        let no_families = || vec![None; line.layout().start(Part::Places)];
        let mut families = past.map_or_else(no_families, |past| past.final_families(instance));
        let fixed = past.map_or(&[][..], Past::operations);
        fixed.chunk_by(|one, next| one.job == next.job).for_each(&mut take);
        let others = order.iter().filter(|&&job| past.is_none_or(|past| past.end(job).is_none()));
        for (&job, position) in others.zip(fixed.last().map_or(0, |it| it.position + 1)..) {
            step::<{ rule::ALL }, u64>(&line, &line.route(job), &mut state);
            for machine in (0..instance.machines()).filter(|&it| instance.visits(job, it)) {
                let it = instance.operation_in(&state, position, job, machine, &families);
                families[instance.station_index(machine, it.station)] =
                    Some(instance.setups().family(job));
                route.push(it);
            }
            take(&route);
            route.clear();
        }
        Ok(())
    }

    /// Every operation, by position and then by machine. A job has none where it skips a machine.
    pub fn operations(&self) -> &[Operation] {
        &self.operations
    }

    /// The operations of each job in turn. Every job has at least one.
    pub fn by_job(&self) -> impl Iterator<Item = &[Operation]> + Clone {
        self.operations.chunk_by(|one, next| one.position == next.position)
    }

    /// What a planner asks first. `instance` must be the one that it was made for.
    pub fn summary(&self, instance: &Instance) -> Summary {
        let ends = self.by_job().filter_map(<[_]>::last);
        let late = ends.filter(|it| instance.tardiness(it.job, it.done) > 0).count();
        Summary {
            end: instance.clock().and_then(|clock| clock.end_at(self.makespan())),
            late_jobs: instance.due_dates().map(|_| late),
            setup_time: (!instance.setups().is_empty())
                .then(|| self.operations.iter().map(|it| it.setup).sum()),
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
            [Part::Starts, Part::Ends, Part::Stations].map(|part| state.get(part, machine));
        let (station, index) = (station as usize, self.station_index(machine, station as usize));
        let setup = self.setups().time_after_family(machine, families[index], job);
        let setup_start = latest_start(start, setup, self.downtime(machine));
        let (leave, done) = (state.get(Part::Free, index), end + self.lag(job, machine));
        Operation { position, job, machine, start, end, setup, setup_start, station, leave, done }
    }
}

/// When work of this length must start, to be done at `end`.
pub(crate) fn latest_start(end: u64, length: u64, downtime: &[Range<u64>]) -> u64 {
    let earlier = &downtime[..downtime.partition_point(|window| window.start < end)];
    let mut start = end.saturating_sub(length);
    for window in earlier.iter().rev() {
        if window.end <= start {
            break;
        }
        start = start.saturating_sub(window.end - window.start);
    }
    start
}
