//! Runs the step on a line whose stations and places are partly held by jobs that it has yet to place.

use std::ops::Range;

use pfsp_step::internal::{Job, Line, List, State, rule, step_through};

use super::progress::Progress;
use super::take_place;
use crate::rules::{LineView, Route};
use crate::{Instance, Operation};

/// A station or a place that is free this late is never taken.
const NEVER: u64 = 1 << 62;

pub(super) struct Placer<'a> {
    shop: &'a Instance,
    now: u64,
    progress: &'a [Progress],
    line: LineView<'a>,
    keeps_stations: bool,
    /// By job: its operations so far, and those of which only the set-up has begun.
    pub(super) routes: Vec<Vec<Operation>>,
    set_up: Vec<Vec<Operation>>,
    /// By station: when it is free, unless a job holds it; and the family that it changes over from.
    free: Vec<u64>,
    holders: Vec<Option<usize>>,
    families: Vec<Option<usize>>,
    places: Vec<u64>,
    /// By machine: the jobs that are in its buffer, and have no start yet.
    queued: Vec<Vec<usize>>,
    state: Vec<u64>,
}

impl<'a> Placer<'a> {
    pub(super) fn new(
        shop: &'a Instance,
        now: u64,
        last_families: &[Option<usize>],
        progress: &'a [Progress],
        keeps_stations: bool,
    ) -> Self {
        // With buffers, the step keeps each operation's times until the job has passed them all.
        let line = shop.line_with(rule::BUFFERS | rule::SETUPS);
        let (state, layout) = (line.first_state(), line.layout());
        let free: Vec<u64> =
            state[..last_families.len()].iter().map(|&ready| ready.max(now)).collect();
        let split =
            |own: &Progress| own.begun.iter().partition::<Vec<Operation>, _>(|own| own.start < now);
        let (routes, set_up) = progress.iter().map(split).unzip();
        let mut placer = Self {
            shop,
            now,
            progress,
            line,
            keeps_stations,
            routes,
            set_up,
            holders: vec![None; free.len()],
            families: last_families.into(),
            places: vec![0; layout.start(List::Last) - free.len()],
            queued: vec![Vec::new(); shop.machines()],
            free,
            state,
        };
        (0..shop.jobs()).for_each(|job| placer.find(job));
        placer
    }

    /// Notes which stations and places a job holds at the moment.
    fn find(&mut self, job: usize) {
        let (shop, now, progress) = (self.shop, self.now, &self.progress[job]);
        let next =
            (progress.machines_reached(now)..shop.machines()).find(|&own| shop.visits(job, own));
        let limited = next.filter(|&machine| self.line.machine(machine).places.is_some());
        let (count, mut is_blocking) = (self.routes[job].len(), false);
        for (own, number) in
            self.routes[job].iter_mut().zip(1..).filter(|(own, _)| own.leave >= now)
        {
            own.leave = own.end.max(now);
            is_blocking = number == count && own.machine >= progress.passed && limited.is_some();
            if let Some(station) = shop.station_of(own) {
                self.free[station] = self.free[station].max(own.leave);
                self.holders[station] = is_blocking.then_some(job).or(self.holders[station]);
            }
        }
        if let Some(machine) =
            limited.filter(|_| !is_blocking && (count > 0 || progress.passed > 0))
        {
            self.queued[machine].push(job);
        }
        for own in &self.set_up[job] {
            self.holders[shop.station_index(own.machine, own.station)] = Some(job);
        }
    }

    pub(super) fn give_up_stations(&mut self) {
        self.keeps_stations = false;
        for own in self.set_up.iter_mut().flat_map(std::mem::take) {
            self.holders[self.shop.station_index(own.machine, own.station)] = None;
        }
    }

    /// Takes a job to the end of a section, unless another that has yet to be placed is in its way.
    pub(super) fn place(&mut self, job: usize, section: Range<usize>) -> bool {
        let (shop, now, line) = (self.shop, self.now, self.line);
        let machines = self.progress[job].machines_reached(now).max(section.start)..section.end;
        let visited = || machines.clone().filter(|&machine| shop.visits(job, machine));
        let Some(first) = visited().next() else { return true };
        visited().for_each(|machine| self.offer(job, machine));
        let mut state = line.layout().slices::<{ rule::ALL }, _>(&mut self.state);
        let room = line.machine(first).places.map_or(0, |places| match places.count {
            0 => NEVER,
            _ => state.get(List::Places, places.first),
        });
        let arrival = self.routes[job].last().map_or(shop.release_date(job), |last| last.done);
        let route = line.route(job).arriving_at(arrival.max(now));
        let resumed = Resumed { route, set_up: &self.set_up[job] };
        if step_through::<{ rule::ALL }, u64>(&line, machines.clone(), &resumed, &mut state).end
            >= NEVER
        {
            return false;
        }

        let (route, has_passed_some) = (&mut self.routes[job], self.progress[job].passed > 0);
        let was_queued = self.queued[first].contains(&job);
        self.queued[first].retain(|&other| other != job);
        let blocked = route.len().checked_sub(1).filter(|_| room > 0 && !was_queued);
        let placed = route.len();
        for machine in visited() {
            let mut own = shop.operation_in(&state, 0, job, machine, &self.families);
            match self.set_up[job].iter().find(|begun| begun.machine == machine) {
                Some(begun) => (own.setup, own.setup_start) = (begun.setup, begun.setup_start),
                None => {
                    self.families[shop.station_index(machine, own.station)] =
                        Some(shop.setups().family(job));
                }
            }
            if !route.is_empty() || has_passed_some {
                take_place(&line, &mut self.places, machine, own.start);
            }
            route.push(own);
        }
        if let Some(last) = blocked {
            route[last].leave = route[last].leave.max(room.min(route[placed].start));
        }
        self.set_up[job].retain(|begun| !machines.contains(&begun.machine));
        for own in route[placed.saturating_sub(1)..].iter().filter(|own| own.leave >= now) {
            if let Some(station) = shop.station_of(own) {
                self.free[station] = self.free[station].max(own.leave);
                self.holders[station].take_if(|holder| *holder == job);
            }
        }
        true
    }

    /// Writes into the step's state what a machine has for a job.
    fn offer(&mut self, job: usize, machine: usize) {
        let (shop, mut state) =
            (self.shop, self.line.layout().slices::<{ rule::ALL }, _>(&mut self.state));
        let begun = self.set_up[job].iter().find(|begun| begun.machine == machine);
        let planned = self.progress[job].planned_on(machine).map(|visit| visit.planned.station);
        let planned =
            planned.filter(|&own| self.keeps_stations && shop.time_on(job, machine, own).is_some());
        for station in 0..shop.stations(machine) {
            let index = shop.station_index(machine, station);
            let free = match begun {
                Some(begun) if begun.station == station => begun.setup_start,
                None if self.holders[index].is_none()
                    && planned.is_none_or(|own| own == station) =>
                {
                    self.free[index]
                }
                _ => NEVER,
            };
            state.set(List::Free, index, free);
            state.set(List::Last, index, shop.setups().trace(self.families[index]));
        }
        if let Some(span) = self.line.machine(machine).places {
            let held = self.queued[machine].iter().filter(|&&other| other != job).count();
            let places = self.places[span.first..][..span.count].iter().skip(held);
            for (place, &free) in
                (span.first..span.first + span.count).zip(places.chain(std::iter::repeat(&NEVER)))
            {
                state.set(List::Places, place, free);
            }
        }
    }
}

/// A job of whose set-ups some have begun, and so keep their length.
struct Resumed<'a> {
    route: Route<'a>,
    set_up: &'a [Operation],
}

impl Job<u64> for Resumed<'_> {
    fn setup(&self, machine: usize, last: u64) -> u64 {
        let begun = self.set_up.iter().find(|begun| begun.machine == machine);
        begun.map_or_else(|| self.route.setup(machine, last), |begun| begun.setup)
    }

    fn runs(&self) -> bool {
        true
    }

    fn may_visit(&self, machine: usize) -> bool {
        self.route.may_visit(machine)
    }

    fn visits(&self, _: usize) -> bool {
        true
    }

    fn first_machine(&self) -> u64 {
        self.route.first_machine()
    }

    fn release(&self) -> u64 {
        self.route.release()
    }

    fn time(&self, machine: usize) -> u64 {
        self.route.time(machine)
    }

    fn time_on(&self, machine: usize, station: usize) -> u64 {
        self.route.time_on(machine, station)
    }

    fn lag(&self, machine: usize) -> u64 {
        self.route.lag(machine)
    }

    fn trace(&self) -> u64 {
        self.route.trace()
    }
}
