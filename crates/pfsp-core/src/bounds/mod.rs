//! Values that no order can beat, and a makespan that none exceeds.

mod lateness;
mod paths;
mod setups;

use pfsp_step::internal::{Line, work};

use crate::rules::LineView;
use crate::{Feature, Instance, MAX_STATIONS, Objective, Objectives, Past, Prefix};

/// What the bounds take into account, or may pass over because it only makes jobs later.
const KNOWN: [&[Feature]; 5] = [
    Feature::SETUPS_AND_DATES,
    Feature::RULES,
    Feature::OF_STATIONS,
    Feature::OF_FITTING,
    &[Feature::JobsInProgress, Feature::Past, Feature::ExtendedObjectives],
];

impl Instance {
    /// Values that no timetable can beat, whether or not jobs overtake.
    ///
    /// Each machine in turn is taken as the only one at which jobs queue. It cannot start before
    /// the quickest job reaches it; shortest-first, with the shortest set-ups, then gives the
    /// earliest time at which it can have done so many jobs; and the jobs still have to pass the
    /// machines after it. The makespan bound is Taillard's (1993). For tardiness, the earliest of
    /// those times are matched with the earliest due dates. Buffers and longest waits play no part.
    ///
    /// Late jobs, the maximum tardiness and the set-up time get their closest bounds only if they are
    /// among the instance's pair of objectives.
    pub fn lower_bounds(&self) -> Objectives {
        Bounds::new(self).after(&Prefix::new(self), 0..self.jobs())
    }

    /// A makespan that no order exceeds.
    ///
    /// A critical path begins at a release date or a ready time. Without rules, it has a set-up and an
    /// operation for each job and one more operation for each change of machine, so it is no longer
    /// than the jobs' longest of those plus the machines' longest operations. With rules, a job at
    /// worst begins when all before it are done.
    pub fn makespan_ceiling(&self) -> u64 {
        if let Some(in_progress) = &self.rules.in_progress {
            return in_progress.makespan_ceiling;
        }
        let (times, setups) = (self.times(), self.setups());
        let (jobs, machines) = (|| 0..self.jobs(), || 0..self.machines());
        let longest_setups = |job| {
            let with_setups = machines().take(if setups.is_empty() { 0 } else { usize::MAX });
            with_setups.map(move |machine| setups.range(machine, job).1)
        };
        let starts = self.release_dates().into_iter().chain(self.machine_ready()).flatten();
        let start = starts.copied().fold(self.past().map_or(0, Past::horizon), u64::max);
        if !self.has_rules() && !self.allows_overtaking() {
            let lines = times.rows().into_iter().chain(times.columns());
            let work: u64 = lines.map(|line| u64::from(*line.iter().max().unwrap_or(&0))).sum();
            return start + work + jobs().filter_map(|job| longest_setups(job).max()).sum::<u64>();
        }
        let slowest = |((job, machine), &time): ((usize, usize), &u32)| {
            let by_station = self.station_times(machine);
            by_station
                .map_or(time, |all| all.row(job).fold(0, |most, own| own.unwrap_or(0).max(most)))
        };
        let all =
            times.indexed_iter().map(slowest).chain(self.lags().into_iter().flatten().copied());
        let work = all.map(u64::from).chain(jobs().flat_map(longest_setups)).sum::<u64>();
        let mut windows: Vec<_> = self.all_downtime().collect();
        if self.has_work_to_fit() {
            // Work may fit nowhere before the last window's end.
            return windows.iter().map(|window| window.end).fold(start, u64::max) + work;
        }
        windows.sort_unstable_by_key(|window| window.start);
        // Time in which any machine is down is counted once, as far as the work reaches.
        let (mut end, mut counted) = (start + work, 0);
        for window in windows {
            if window.start <= end {
                end += window.end.saturating_sub(window.start.max(counted));
                counted = counted.max(window.end);
            }
        }
        end
    }

    /// A time by which any plan that begins at `from` ends, if each machine is down at its own times.
    /// The machines do all their work one after another. Where one can block another, the jobs also
    /// pass the line one at a time, which is no strict bound, but far beyond any order that matters.
    #[doc(hidden)]
    pub fn latest_end(&self, from: u64) -> u64 {
        let (jobs, machines) = (|| 0..self.jobs(), || 0..self.machines());
        let starts = self.release_dates().into_iter().chain(self.machine_ready()).flatten();
        let start = starts.copied().fold(from, u64::max);
        let pass = |time, (job, machine)| {
            let on_station = |station| {
                let own = u64::from(self.time_on(job, machine, station)?);
                let length = own + self.setups().range(machine, job).1;
                Some(work(self.downtime_on(machine, station), time, length).1)
            };
            (0..self.stations(machine)).filter_map(on_station).min().unwrap_or(time)
        };
        let by_machine = machines().fold(start, |time, machine| {
            let lag = jobs().map(|job| self.lag(job, machine)).max().unwrap_or(0);
            jobs().map(|job| (job, machine)).fold(time, pass) + lag
        });
        let operations = jobs().flat_map(|job| machines().map(move |machine| (job, machine)));
        let by_job = || {
            operations.fold(start, |time, (job, machine)| {
                pass(time, (job, machine)) + self.lag(job, machine)
            })
        };
        by_machine.max(self.has(Feature::Buffers).then(by_job).unwrap_or(0))
    }
}

/// [`Instance::lower_bounds`] for the orders that begin in a given way. It keeps its buffers.
#[derive(Debug)]
pub struct Bounds<'a> {
    instance: &'a Instance,
    line: LineView<'a>,
    /// The jobs that are left, those that are released last first.
    jobs: Vec<Outlook>,
    /// Entry i: the earliest moment by which i + 1 of them can be done.
    nth_ends: Vec<u64>,
    times: Vec<u64>,
    setups: Vec<u64>,
    ends: Vec<u64>,
    /// Those of the jobs that have a due date, the earliest first.
    by_due_date: Vec<usize>,
    /// By machine: the earliest that any of the jobs can start there.
    openings: Vec<u64>,
    /// By machine and family: see [`setups::least_entries`]. It is worked out at first use.
    least_entries: Option<Vec<u64>>,
}

/// One job on its way through an empty line.
#[derive(Debug, Clone, Copy)]
struct Outlook {
    job: usize,
    /// The earliest that it can be at the machine in hand, and the time that it still needs from there.
    head: u64,
    tail: u64,
}

impl<'a> Bounds<'a> {
    /// Those of an instance.
    pub fn new(instance: &'a Instance) -> Self {
        Self {
            instance,
            line: instance.line(),
            jobs: Vec::new(),
            nth_ends: Vec::new(),
            times: Vec::new(),
            setups: Vec::new(),
            ends: Vec::new(),
            by_due_date: Vec::new(),
            openings: vec![0; instance.machines()],
            least_entries: None,
        }
    }

    /// For all orders in which the `rest` of the jobs follow `prefix`.
    pub fn after(&mut self, prefix: &Prefix<'_>, rest: impl Iterator<Item = usize>) -> Objectives {
        let (instance, mut bounds) = (self.instance, prefix.objectives());
        if !instance.requires_only(&KNOWN) {
            return bounds;
        }
        let work = |job, first: usize| {
            let times = instance.job_times(job)[first..].iter().copied().map(u64::from);
            let lags = (first..instance.machines()).map(|machine| instance.lag(job, machine));
            times.sum::<u64>() + instance.lags().map_or(0, |_| lags.sum())
        };
        self.jobs.clear();
        let mut releases = 0;
        for job in rest {
            let (first, head) = match instance.past().and_then(|past| past.so_far(job)) {
                Some((_, fixed)) if instance.is_fixed(job) => {
                    bounds.add_job(instance, job, fixed);
                    continue;
                }
                Some((first, so_far)) => {
                    bounds.setup_time += so_far.setup;
                    (first, so_far.end)
                }
                None => (0, instance.release_date(job)),
            };
            self.jobs.push(Outlook { job, head, tail: work(job, first) });
            releases += instance.release_date(job);
        }
        self.jobs.sort_by_key(|job| std::cmp::Reverse(job.head));
        self.nth_ends.clear();
        self.nth_ends.resize(self.jobs.len(), 0);

        let mut total_of_ends = 0;
        for machine in 0..instance.machines() {
            let stations = self.line.machine(machine).stations;
            let free = &prefix.free()[stations.first..][..stations.count];
            let (last_end, total) = self.queue_at(machine, free);
            bounds.makespan = bounds.makespan.max(last_end);
            total_of_ends = total_of_ends.max(total);
        }
        // The heads are now each job's own earliest end.
        let own_ends = || self.jobs.iter().map(|job| job.head);
        bounds.makespan = own_ends().fold(bounds.makespan, u64::max);
        bounds.flowtime += total_of_ends.max(own_ends().sum()) - releases;
        self.add_lateness(&mut bounds);
        if instance.objective_pair().has(Objective::SetupTime) {
            bounds.setup_time += self.least_setup_time();
        }
        bounds
    }

    /// A flow time that none of those orders beats. It is far closer to the optimum than that of
    /// [`after`](Self::after), but can take some tenths of a second, so work it out only once.
    pub fn flowtime_after(
        &mut self,
        prefix: &Prefix<'_>,
        rest: impl Iterator<Item = usize> + Clone,
    ) -> u64 {
        let (instance, by_queues) = (self.instance, self.after(prefix, rest.clone()).flowtime);
        // With these, a machine need not take the jobs one after another, in their order.
        let can_overtake = instance.allows_overtaking()
            || instance.has_waiting_jobs()
            || instance.has(Feature::Stations)
            || instance.has(Feature::Skips);
        if can_overtake || !instance.requires_only(&KNOWN) {
            return by_queues;
        }
        let mut settled = prefix.objectives();
        for (job, (_, fixed)) in rest.filter_map(|job| Some((job, instance.past()?.so_far(job)?))) {
            settled.add_job(instance, job, fixed);
        }
        let jobs: Vec<usize> = self.jobs.iter().map(|own| own.job).collect();
        by_queues.max(settled.flowtime + paths::least_flowtime(instance, &jobs, prefix.free()))
    }

    /// Takes the jobs past one machine. Returns the least makespan and the least sum of ends that
    /// its queue allows.
    fn queue_at(&mut self, machine: usize, free: &[u64]) -> (u64, u64) {
        let (instance, setups) = (self.instance, self.instance.setups());
        let (first_free, stations) = (free.iter().copied().min().unwrap_or(0), free.len() as u64);
        // The changeovers from jobs in progress are not among those that the table has looked at.
        let knows_first_setup =
            !setups.is_empty() && instance.rules.in_progress.is_none() && instance.past().is_none();
        [&mut self.times, &mut self.setups, &mut self.ends].into_iter().for_each(Vec::clear);
        let (mut head, mut tail, mut tails) = (u64::MAX, u64::MAX, 0);
        // Jobs that are released late cannot be run early.
        let (mut load, mut late_load) = (0, 0);
        for own in &mut self.jobs {
            if !instance.is_open(own.job, machine) {
                self.ends.push(own.head + own.tail);
                continue;
            }
            let time = u64::from(instance.job_times(own.job)[machine]);
            let setup = if knows_first_setup { setups.range(machine, own.job).0 } else { 0 };
            own.head = own.head.max(first_free + setup);
            own.tail -= time;
            (head, tail, tails) = (head.min(own.head), tail.min(own.tail), tails + own.tail);
            load += time;
            if instance.release_dates().is_some() {
                late_load = late_load.max(head + load / stations);
            }
            self.times.push(time);
            if !setups.is_empty() {
                self.setups.push(setups.range_after_another(machine, own.job).0);
            }
            let lag = instance.lag(own.job, machine);
            (own.head, own.tail) =
                (work(instance.downtime(machine), own.head, time).1 + lag, own.tail - lag);
        }
        self.openings[machine] = head;
        if self.times.is_empty() {
            return (0, 0);
        }
        let (passers, passers_total) = (self.ends.len(), self.ends.iter().sum::<u64>());
        let total = self.shortest_first(machine, free, head);
        self.ends[passers..].iter_mut().for_each(|end| *end += tail);
        let last_end = self.ends.last().map_or(0, |&end| end.max(late_load + tail));
        if passers > 0 {
            self.ends.sort_unstable();
        }
        self.nth_ends.iter_mut().zip(&self.ends).for_each(|(nth, &end)| *nth = end.max(*nth));
        (last_end, total + tails + passers_total)
    }

    /// Adds to the ends the earliest moment at which the machine has done one job, two jobs and so on,
    /// if none arrives before `head`. Returns the least sum of the moments at which it has done them.
    fn shortest_first(&mut self, machine: usize, free: &[u64], head: u64) -> u64 {
        self.times.sort_unstable();
        self.setups.sort_unstable();
        let mut opening = [0; MAX_STATIONS];
        let opening = &mut opening[..free.len()];
        opening.iter_mut().zip(free).for_each(|(opening, &free)| *opening = free.max(head));
        opening.sort_unstable();
        let (mut load, mut total) = (0, 0);
        for (done, &time) in self.times.iter().enumerate() {
            // Each station's first set-up can be made before any job arrives.
            let setup = done.checked_sub(free.len()).and_then(|index| self.setups.get(index));
            load += time + setup.unwrap_or(&0);
            // The stations that share the load are at best those that open first, and end together.
            let (mut openings, mut end) = (0, u64::MAX);
            for (&opening, sharing) in opening.iter().take(done + 1).zip(1..) {
                openings += opening;
                end = end.min(if sharing == 1 {
                    opening + load
                } else {
                    (openings + load).div_ceil(sharing)
                });
            }
            if free.len() == 1 {
                end = work(self.instance.downtime(machine), opening[0], load).1;
            }
            self.ends.push(end.max(opening[0] + time));
            total += end.max(opening[0] + time);
        }
        // Without set-ups, the station that is free first taking the shortest job is best for the sum.
        let listed = self.times.iter().filter_map(|time| {
            let first = opening.iter_mut().min()?;
            *first += time;
            Some(*first)
        });
        total.max(listed.sum())
    }
}
