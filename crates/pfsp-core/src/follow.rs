//! From a plan that was handed out to the [`Past`](crate::Past) of today's shop.
//!
//! The plan is *followed*: its jobs go through today's shop in their order and on their stations, and
//! no operation starts earlier than planned. If nothing has changed, that is the plan itself. What
//! has begun in it by the given moment is the past.

use pfsp_step::{Job, Part, State, rule, step};

use crate::{Error, Fixed, Instance, LineView, Operation, Order, Route, Schedule};

/// A station that is free this late is never taken.
const NEVER: u64 = 1 << 62;

/// One job of a plan that was handed out, in the ticks and the numbers of today's shop.
#[derive(Debug, Clone)]
#[doc(hidden)]
pub struct PlannedJob {
    /// `None` if today's shop does not have it.
    pub job: Option<usize>,
    pub family: Option<usize>,
    /// By machine; `None` where it was not to visit.
    pub visits: Vec<Option<PlannedVisit>>,
}

#[derive(Debug, Clone, Copy)]
#[doc(hidden)]
pub struct PlannedVisit {
    pub station: usize,
    pub setup: u64,
    pub setup_start: u64,
    pub start: u64,
}

/// A plan that was handed out, and how far it has come.
#[derive(Debug, Clone)]
#[doc(hidden)]
pub struct HandedOut {
    pub jobs: Vec<PlannedJob>,
    /// The moment from which it was planned, and each of today's stations' last family then.
    pub since: u64,
    pub last_families: Vec<Option<usize>>,
    pub now: u64,
}

/// A timetable that is made a job at a time.
struct Follower<'a> {
    shop: &'a Instance,
    line: LineView<'a>,
    state: Vec<u64>,
    /// By station: the family from which the next changeover counts.
    families: Vec<Option<usize>>,
    timetable: Vec<Operation>,
}

/// What holds for one operation of a job that is followed.
#[derive(Clone, Copy)]
struct Pin {
    station: Option<usize>,
    /// Its set-up starts no earlier.
    floor: u64,
    /// The set-up of one that has begun is a fact.
    setup: Option<u64>,
}

impl HandedOut {
    /// The timetable of its jobs on today's shop.
    pub fn followed(&self, shop: &Instance) -> Vec<Operation> {
        self.follow(shop).0
    }

    /// With each station's last family at that moment.
    fn follow(&self, shop: &Instance) -> (Vec<Operation>, Vec<Option<usize>>) {
        let mut follower = Follower::new(shop, self.last_families.clone());
        let mut last = self.last_families.clone();
        // What ran before the plan was made is in its own last families.
        let is_recent = |start: u64| (self.since..self.now).contains(&start);
        for planned in &self.jobs {
            let visit = |machine: usize| {
                planned.visits[machine].filter(|it| it.station < shop.stations(machine))
            };
            let Some(job) = planned.job else {
                for (machine, it) in
                    (0..shop.machines()).filter_map(|machine| Some((machine, visit(machine)?)))
                {
                    let index = shop.station_index(machine, it.station);
                    if is_recent(it.setup_start) {
                        (follower.families[index], last[index]) = (planned.family, planned.family);
                    }
                }
                continue;
            };
            let pin = |machine: usize| match planned.visits[machine] {
                Some(it) => Pin {
                    station: visit(machine).map(|it| it.station),
                    floor: it.setup_start,
                    setup: (it.setup_start < self.now).then_some(it.setup),
                },
                None => Pin { station: None, floor: self.now, setup: None },
            };
            for it in
                follower.add(job, pin, self.since).iter().filter(|it| is_recent(it.setup_start))
            {
                last[shop.station_index(it.machine, it.station)] = Some(shop.setups().family(job));
            }
        }
        (follower.timetable, last)
    }

    /// Today's shop with its past. It fixes the jobs that have begun. If that would lose a plan
    /// that can still be kept, it fixes as few of the next ones as that takes.
    pub fn settle(&self, shop: &Instance) -> Result<Instance, Error> {
        let (followed, last) = self.follow(shop);
        let routes: Vec<&[Operation]> =
            followed.chunk_by(|one, next| one.job == next.job).collect();
        let has_begun = |it: &Operation| it.setup_start < self.now;
        let begun: Vec<_> =
            routes.iter().copied().filter(|route| route.iter().any(has_begun)).collect();
        let reach = begun.last().map_or(0, |route| route[0].position + 1);
        let mut starts = self.jobs.iter().filter(|it| it.job.is_some()).zip(&routes).flat_map(
            |(planned, route)| {
                route.iter().map(|it| (planned.visits[it.machine].map(|own| own.start), it.start))
            },
        );
        let is_on_course = starts.all(|(planned, start)| planned == Some(start));

        let mut order: Vec<usize> = routes.iter().map(|route| route[0].job).collect();
        let planned = order.len();
        order
            .extend((0..shop.jobs()).filter(|job| routes.iter().all(|route| route[0].job != *job)));
        let (order, facts) = (Order::new(order)?, self.facts(&followed));
        let keeps_the_plan = |today: &Instance| {
            let schedule = Schedule::new(today, &order)?;
            let mut ends = vec![0; shop.jobs()];
            schedule.operations().iter().for_each(|it| ends[it.job] = it.done);
            let is_as_good = routes.iter().all(|it| ends[it[0].job] <= it[it.len() - 1].done);
            Ok::<_, Error>(
                self.facts(schedule.operations()) == facts && (is_as_good || !is_on_course),
            )
        };
        // The steps grow, since a large shop's timetable is dear.
        let lengths =
            std::iter::successors(Some(reach), |length| Some(length + 1 + (length - reach) / 4));
        let longer = lengths.take_while(|&length| length < planned).map(|length| &routes[..length]);
        for head in [&begun[..]].into_iter().chain(longer) {
            let today = self.with_head(shop, head, &last);
            if let Some(today) = today.ok().filter(|it| keeps_the_plan(it) == Ok(true)) {
                return Ok(today);
            }
        }
        self.with_head(shop, &routes, &last)
    }

    /// What has happened in a timetable.
    fn facts(&self, timetable: &[Operation]) -> Vec<[u64; 5]> {
        let begun = timetable.iter().filter(|it| it.setup_start < self.now);
        let until_now = |time: u64| time.min(self.now);
        let fact = |it: &Operation| {
            [
                it.job as u64,
                it.machine as u64,
                it.station as u64,
                until_now(it.start),
                until_now(it.end),
            ]
        };
        let mut facts: Vec<_> = begun.map(fact).collect();
        facts.sort_unstable();
        facts
    }

    /// The operations of these jobs that have not begun stay on their stations, and start as early as they can.
    fn with_head(
        &self,
        shop: &Instance,
        head: &[&[Operation]],
        last: &[Option<usize>],
    ) -> Result<Instance, Error> {
        let mut follower = Follower::new(shop, last.to_vec());
        for route in head {
            let pin = |machine| match route.iter().find(|it| it.machine == machine) {
                Some(it) if it.setup_start < self.now => {
                    Pin { station: Some(it.station), floor: it.setup_start, setup: Some(it.setup) }
                }
                other => Pin { station: other.map(|it| it.station), floor: self.now, setup: None },
            };
            follower.add(route[0].job, pin, self.now);
        }
        let fixed: Vec<Fixed> = follower.timetable.iter().map(Fixed::from).collect();
        shop.clone().with_past(self.now, last.to_vec(), &fixed)
    }
}

impl<'a> Follower<'a> {
    fn new(shop: &'a Instance, families: Vec<Option<usize>>) -> Self {
        // With buffers, the step keeps each operation's times until the job has passed them all.
        let line = shop.line_with(rule::BUFFERS | rule::SETUPS);
        Self { shop, line, state: line.first_state(), families, timetable: Vec::new() }
    }

    /// Returns the job's operations. Those whose set-up starts from `since` on leave their family behind.
    fn add(&mut self, job: usize, pin: impl Fn(usize) -> Pin, since: u64) -> &[Operation] {
        let (shop, line, first) = (self.shop, self.line, self.timetable.len());
        let mut pins: Vec<Pin> = (0..shop.machines()).map(pin).collect();
        for (machine, pin) in pins.iter_mut().enumerate() {
            pin.station.take_if(|station| shop.time_on(job, machine, *station).is_none());
        }
        let before = self.state[..self.families.len()].to_vec();
        let mut state = line.layout().slices::<{ rule::ALL }, _>(&mut self.state);
        for (machine, pin) in pins.iter().enumerate() {
            for station in 0..shop.stations(machine) {
                let (index, is_open) = (
                    shop.station_index(machine, station),
                    pin.station.is_none_or(|it| it == station),
                );
                state.set(
                    Part::Free,
                    index,
                    if is_open { before[index].max(pin.floor) } else { NEVER },
                );
                state.set(Part::Last, index, shop.setups().trace(self.families[index]));
            }
        }
        step::<{ rule::ALL }, u64>(
            &line,
            &Pinned { route: line.route(job), pins: &pins },
            &mut state,
        );
        let position = self.timetable.last().map_or(0, |it| it.position + 1);
        for machine in (0..shop.machines()).filter(|&it| shop.visits(job, it)) {
            let own = shop.operation_in(&state, position, job, machine, &self.families);
            self.timetable.push(own.with_setup(shop, pins[machine].setup.unwrap_or(own.setup)));
        }
        self.state[..before.len()].copy_from_slice(&before);
        for it in &self.timetable[first..] {
            let index = shop.station_index(it.machine, it.station);
            self.state[index] = it.leave;
            if it.setup_start >= since {
                self.families[index] = Some(shop.setups().family(job));
            }
        }
        &self.timetable[first..]
    }
}

/// A job whose set-ups may be facts.
struct Pinned<'a> {
    route: Route<'a>,
    pins: &'a [Pin],
}

impl Job<u64> for Pinned<'_> {
    fn setup(&self, machine: usize, last: u64) -> u64 {
        self.pins[machine].setup.unwrap_or_else(|| self.route.setup(machine, last))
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
