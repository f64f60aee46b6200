//! What the sheets of the floor's workbook say, cell by cell.

use std::ops::Range;

use pfsp_core::calendar::{Moment, Timing};
use pfsp_core::{Feature, Instance, Note, Operation, Schedule};
use pfsp_table::internal::Progress;

use crate::input::breakdowns;

pub(super) enum Value {
    Count(usize),
    Text(String),
    /// In ticks.
    Length(i64),
    /// The same, and marked if it is above 0.
    Lateness(u64),
    At(Moment),
    Empty,
}

pub(super) type Row<'a> = Vec<(&'a str, Value)>;

/// In the order in which the sheets list them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum State {
    UnderWay,
    ToDo,
    Done,
}

pub(super) struct Rows<'a> {
    instance: &'a Instance,
    schedule: &'a Schedule,
    /// From when the shop is planned.
    now: u64,
    stations: Vec<usize>,
    notes: Vec<&'a Note>,
    has_sequences: bool,
    has_setups: bool,
    has_buffers: bool,
    has_lags: bool,
    counts_the_clock: bool,
}

impl<'a> Rows<'a> {
    pub(super) fn new(instance: &'a Instance, schedule: &'a Schedule) -> Self {
        let is_shown = |note: &&Note| {
            instance.past().is_none()
                || Progress::under(&note.heading).is_none_or(|kind| kind == Progress::Status)
        };
        Self {
            instance,
            schedule,
            now: instance.past().map_or(0, |past| past.now()),
            stations: instance.stations_shown(),
            notes: instance.notes().iter().filter(is_shown).collect(),
            has_sequences: schedule.has_own_sequences(instance),
            has_setups: instance.shows(Feature::SetupTimes),
            has_buffers: instance.shows(Feature::Buffers),
            counts_the_clock: instance
                .clock()
                .is_some_and(|own| own.calendar().timing() == Timing::Clock),
            has_lags: instance.shows(Feature::Lags),
        }
    }

    pub(super) fn of_jobs(&self) -> impl Iterator<Item = Row<'a>> {
        let state = |route: &[Operation]| {
            let (first, last) = (&route[0], &route[route.len() - 1]);
            let has_passed_some =
                self.instance.past().is_some_and(|past| past.machines_passed(first.job) > 0);
            match self.state(first.start, last.start, last.done) {
                State::ToDo if has_passed_some => State::UnderWay,
                state => state,
            }
        };
        let mut routes: Vec<_> =
            self.schedule.by_job().map(|route| (state(route), route)).collect();
        routes.sort_by_key(|(state, _)| *state);
        routes.into_iter().map(|(state, route)| self.job_row(route, state))
    }

    /// Its operations, and among them the downtime that is not over yet.
    pub(super) fn of_machine(&self, machine: usize) -> impl Iterator<Item = Row<'a>> {
        let (instance, mut queue) = (self.instance, self.schedule.on_machine(machine));
        let state = |own: &Operation| self.state(own.setup_start, own.start, own.end);
        queue.sort_by_key(state);
        let of_station = |station| {
            instance
                .station_downtime(machine, station)
                .iter()
                .map(move |own| (own.clone(), Some(station)))
        };
        let mut windows: Vec<_> =
            breakdowns(instance, machine).into_iter().map(|own| (own, None)).collect();
        windows.extend((0..instance.stations(machine)).flat_map(of_station));
        let end = self.schedule.makespan();
        windows.retain(|(window, _)| self.now < window.end && window.start < end);
        windows.sort_by_key(|(window, _)| window.start);

        let (model, mut windows) = (queue.first().copied(), windows.into_iter().peekable());
        let mut queue = queue.into_iter().peekable();
        std::iter::from_fn(move || {
            let next = queue.peek().filter(|own| state(own) != State::Done).map(|own| own.start);
            match windows.next_if(|(window, _)| next.is_none_or(|start| window.start < start)) {
                Some((window, station)) => Some(self.downtime_row(&model?, window, station)),
                None => queue.next().map(|own| self.machine_row(&own, state(&own))),
            }
        })
    }

    /// Of work that `begins` then, and whose last part starts and ends then.
    fn state(&self, begins: u64, start: u64, end: u64) -> State {
        match () {
            () if start < self.now && end <= self.now => State::Done,
            () if begins < self.now => State::UnderWay,
            () => State::ToDo,
        }
    }

    /// What the jobs' file says about one beside its times. Where it was then is in the plan itself.
    fn notes(&self, job: usize) -> impl Iterator<Item = (&'a str, Value)> {
        self.notes.iter().map(move |&note| (&*note.heading, Value::Text(note.texts[job].clone())))
    }

    fn leading_cells(&self, operation: &Operation, state: State) -> Row<'a> {
        let (instance, setups) = (self.instance, self.instance.setups());
        let mut row = vec![
            ("Position", Value::Count(operation.position + 1)),
            ("Job", Value::Text(instance.job_label(operation.job))),
        ];
        let state = match state {
            State::UnderWay => "under way",
            State::ToDo => "",
            State::Done => "done",
        };
        row.extend(instance.past().map(|_| ("Progress", Value::Text(state.into()))));
        let family =
            setups.family_names().and_then(|names| names.get(setups.family(operation.job)));
        row.extend(family.map(|name| ("Family", Value::Text(name.clone()))));
        row
    }

    fn span(&self, job: Option<usize>, start: u64, end: u64) -> [Value; 2] {
        let moments = self.instance.clock().and_then(|clock| {
            job.map_or_else(|| clock.span(start, end), |job| clock.span_of(job, start, end))
        });
        moments.map_or([start, end].map(|ticks| Value::Length(ticks as i64)), |both| {
            both.map(Value::At)
        })
    }

    fn job_row(&self, route: &[Operation], state: State) -> Row<'a> {
        let (instance, first, last) = (self.instance, &route[0], &route[route.len() - 1]);
        let (job, mut row) = (first.job, self.leading_cells(first, state));
        row.extend(["Start", "End"].into_iter().zip(self.span(Some(job), first.start, last.done)));
        if instance.due_dates().is_some() {
            let (due, stated) =
                (instance.due_date(job), instance.clock().and_then(|clock| clock.due_at(job)));
            row.push((
                "Due",
                stated.map(Value::At).or(due.map(Value::Length)).unwrap_or(Value::Empty),
            ));
            let lateness = due.map(|_| Value::Lateness(instance.tardiness(job, last.done)));
            let heading = if self.counts_the_clock { "Lateness on the clock" } else { "Lateness" };
            row.push((heading, lateness.unwrap_or(Value::Empty)));
        }
        row.extend(self.notes(job));
        row
    }

    fn machine_row(&self, operation: &Operation, state: State) -> Row<'a> {
        let &Operation { job, machine, start, end, setup, setup_start, .. } = operation;
        let mut row = self.leading_cells(operation, state);
        if self.has_sequences {
            row[0] = ("Sequence", Value::Count(operation.sequence + 1));
        }
        if self.stations[machine] > 1 {
            row.push(("Station", Value::Count(operation.station + 1)));
        }
        if self.has_setups {
            let [from, _] = self.span(Some(job), setup_start, start);
            row.push(("Set-up from", if setup > 0 { from } else { Value::Empty }));
            row.push(("Set-up", Value::Length(setup as i64)));
        }
        row.extend(["Start", "End"].into_iter().zip(self.span(Some(job), start, end)));
        row.push(("Duration", Value::Length(operation.time(self.instance) as i64)));
        let later = [
            (self.has_buffers, "Leaves", operation.leave),
            (self.has_lags, "Can go on", operation.done),
        ];
        for (_, heading, time) in later.into_iter().filter(|(is_shown, ..)| *is_shown) {
            let [_, at] = self.span(Some(job), start, time);
            row.push((heading, at));
        }
        row.extend(self.notes(job));
        row
    }

    /// It has the columns of the `model`'s row.
    fn downtime_row(
        &self,
        model: &Operation,
        window: Range<u64>,
        station: Option<usize>,
    ) -> Row<'a> {
        let [start, end] = self.span(None, window.start, window.end);
        let name = station.map_or("(machine down)", |_| "(station down)");
        let station = station.map_or(Value::Empty, |station| Value::Count(station + 1));
        let mut own = vec![
            ("Job", Value::Text(name.into())),
            ("Station", station),
            ("Start", start),
            ("End", end),
        ];
        let cell = |(heading, value): (&'a str, Value)| match own
            .iter()
            .position(|(own, _)| *own == heading)
        {
            Some(index) => own.swap_remove(index),
            None if matches!(value, Value::Text(_)) => (heading, Value::Text(String::new())),
            None => (heading, Value::Empty),
        };
        self.machine_row(model, State::ToDo).into_iter().map(cell).collect()
    }
}
