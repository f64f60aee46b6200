//! From a timetable, a moment and the floor's corrections to a record.

use super::hold_up::Floor;
use super::progress::{Correction, Progress, Visit};
use super::resume::Resumption;
use crate::{Error, Instance, MAX_STATIONS, Operation, Section, Solution};

/// A plan that was handed out.
pub struct HandedOut<'a> {
    /// As it was then.
    pub shop: &'a Instance,
    /// The point that was followed.
    pub plan: &'a Solution,
    /// For each of its jobs, today's.
    pub jobs: &'a [Option<usize>],
    /// The same for its families.
    pub families: &'a [Option<usize>],
    /// Today's ticks for so many of its own.
    pub ticks: &'a dyn Fn(u64) -> u64,
}

/// How far today's jobs have come.
pub struct Followed {
    /// By job.
    progress: Vec<Progress>,
    now: u64,
    last_families: Vec<Option<usize>>,
    /// Whether the jobs may stand otherwise on the line than the plan had them.
    is_out_of_turn: bool,
    has_new_stations: bool,
}

impl Followed {
    /// Finds what has happened by `now`. There is a correction for each of `today`'s jobs.
    pub fn new(
        today: &Instance,
        handed_out: Option<&HandedOut<'_>>,
        now: u64,
        corrections: &[Correction],
    ) -> Result<Self, Error> {
        let stations = (0..today.machines()).map(|machine| today.stations(machine)).sum();
        let mut followed = Self {
            progress: vec![Progress::default(); today.jobs()],
            now,
            last_families: vec![None; stations],
            is_out_of_turn: false,
            has_new_stations: false,
        };
        let mut corrections = corrections.to_vec();
        let floor = handed_out.map(|plan| followed.take_up(today, plan)).transpose()?;
        followed.correct(today, floor.zip(handed_out), &mut corrections)?;
        Ok(followed)
    }

    /// Gives each job its planned visits, and what earlier corrections have said.
    fn take_up<'a>(
        &mut self,
        today: &'a Instance,
        plan: &HandedOut<'_>,
    ) -> Result<Floor<'a>, Error> {
        let (earlier, mut timetable) = (plan.shop, Vec::new());
        let whole = [Section { machine: 0, jobs: plan.plan.order().to_vec() }];
        let sections = Some(plan.plan.sections()).filter(|all| !all.is_empty()).unwrap_or(&whole);
        earlier
            .run_sections(sections, &mut |own| timetable.push(plan.in_todays_ticks(today, own)))?;
        let floor = Floor::new(today, earlier, timetable.into_iter(), self.now);
        for (rank, &planned) in floor.planned().enumerate() {
            if let Some(job) = plan.jobs[planned.job] {
                self.progress[job].plan.push(Visit { rank, planned });
            }
        }
        if let Some(past) = earlier.past() {
            for (old, job) in
                plan.jobs.iter().enumerate().filter_map(|(old, job)| Some((old, (*job)?)))
            {
                self.progress[job].passed = past.machines_passed(old);
            }
            for &[old, machine] in past.partly_done() {
                let time = (plan.ticks)(earlier.job_times(old)[machine].into());
                plan.jobs[old]
                    .inspect(|&job| self.progress[job].partly_done = Some((machine, time)));
            }
        }
        let cuts = today.cuts();
        self.is_out_of_turn = sections.iter().any(|section| !cuts.contains(&section.machine));
        self.has_new_stations = (0..today.machines())
            .any(|machine| today.stations(machine) > earlier.stations(machine));
        Ok(floor)
    }

    fn correct(
        &mut self,
        today: &Instance,
        mut floor: Option<(Floor<'_>, &HandedOut<'_>)>,
        corrections: &mut [Correction],
    ) -> Result<(), Error> {
        // A job that takes longer holds up those behind it, so they come later here too.
        let mut jobs: Vec<usize> = (0..today.jobs()).collect();
        jobs.sort_by_key(|&job| self.progress[job].plan.first().map(|visit| visit.rank));
        for job in jobs {
            self.locate(today, floor.as_mut().map(|(floor, _)| floor), job, &mut corrections[job])?;
        }
        let mut has_happened = Vec::new();
        if let Some((floor, plan)) = &floor {
            has_happened = self.record(today, floor, plan, corrections);
        }
        for (job, (own, said)) in self.progress.iter_mut().zip(&*corrections).enumerate() {
            self.is_out_of_turn |= own.conclude(today, job, said, self.now);
        }
        if let Some((floor, plan)) = &floor {
            self.find_last_families(today, floor, plan, &has_happened);
        }
        Ok(())
    }

    /// Finds the machine on which a job has time remaining. It has passed those before that one.
    fn locate(
        &self,
        today: &Instance,
        floor: Option<&mut Floor<'_>>,
        job: usize,
        said: &mut Correction,
    ) -> Result<(), Error> {
        let (own, is_done) = (&self.progress[job], said.passed == Some(today.machines()));
        said.remaining.take_if(|_| is_done || said.is_withdrawn);
        let Some(remaining) = &mut said.remaining else { return Ok(()) };
        let has_started = |visit: &&Visit| {
            floor.as_ref().is_some_and(|all| all.operation(visit.rank).start < self.now)
        };
        let started: Vec<&Visit> = own.plan.iter().filter(has_started).collect();
        let next_from = |first| (first..today.machines()).find(|&own| today.visits(job, own));
        let last_started = started.last().map(|visit| visit.planned.machine);
        let machine = match (remaining.machine, said.passed) {
            (Some(machine), _) => Some(machine),
            (None, Some(passed)) => next_from(passed),
            (None, None) => (last_started.filter(|&machine| machine >= own.passed))
                .or(own.partly_done.map(|(machine, _)| machine))
                .or(next_from(own.passed).filter(|_| own.passed > 0)),
        };
        let machine = machine.ok_or(Error::NotBegun { job })?;
        (remaining.machine, said.passed) = (Some(machine), Some(machine));
        let visit = started.iter().find(|visit| visit.planned.machine == machine);
        if let Some((floor, visit)) = floor.zip(visit) {
            floor.give_remaining(visit.rank, remaining.time);
        }
        Ok(())
    }

    /// Keeps each operation that has begun, unless the floor says otherwise. Returns, by rank, whether
    /// each has been on its station.
    fn record(
        &mut self,
        today: &Instance,
        floor: &Floor<'_>,
        plan: &HandedOut<'_>,
        corrections: &[Correction],
    ) -> Vec<bool> {
        let (now, planned): (u64, Vec<&Operation>) = (self.now, floor.planned().collect());
        let said =
            |own: &Operation| plan.jobs[own.job].map(|job| corrections[job]).unwrap_or_default();
        let mut has_happened: Vec<bool> =
            (0..planned.len()).map(|rank| floor.operation(rank).setup_start < now).collect();
        // Where a job has passed a station, no job that was to come before it is still there.
        let mut is_overtaken = vec![false; planned.len()];
        for (rank, own) in planned.iter().enumerate() {
            if said(own).passed > Some(own.machine) {
                let mut before = floor.last_on_station(rank);
                while let Some(other) = before.filter(|&other| !is_overtaken[other]) {
                    (is_overtaken[other], before) = (true, floor.last_on_station(other));
                }
            }
        }
        for (job, progress) in self.progress.iter_mut().enumerate() {
            let (said, mut is_next) = (corrections[job], true);
            for &Visit { rank, .. } in &progress.plan {
                let own = Operation { job, ..floor.operation(rank) };
                progress.is_held_up |= floor.is_held_up(rank);
                let stays = match said.passed {
                    None => own.setup_start < now,
                    Some(passed) if own.machine < passed => own.start < now && own.end <= now,
                    Some(passed) => {
                        let is_there =
                            said.remaining.is_some_and(|left| left.machine == Some(own.machine));
                        let comes_next =
                            (passed..own.machine).all(|other| !today.visits(job, other));
                        let is_in_hand = own.end > now && !is_overtaken[rank] && comes_next;
                        std::mem::take(&mut is_next)
                            && own.setup_start < now
                            && (is_there && own.start < now
                                || is_in_hand && said.remaining.is_none())
                    }
                };
                has_happened[rank] = stays || said.passed > Some(own.machine);
                progress.is_off_plan |= stays != (own.setup_start < now);
                progress.begun.extend(stays.then_some(own));
            }
        }
        has_happened
    }

    fn find_last_families(
        &mut self,
        today: &Instance,
        floor: &Floor<'_>,
        plan: &HandedOut<'_>,
        has_happened: &[bool],
    ) {
        let (earlier, now) = (plan.shop, self.now);
        // Without changeovers, it matters only whether anything has run.
        let family = |old: usize| plan.families[old].or(Some(0));
        let since = earlier.past().map_or(0, |past| (plan.ticks)(past.now()));
        if let Some(past) = earlier.past() {
            for machine in 0..today.machines() {
                for station in 0..today.stations(machine).min(earlier.stations(machine)) {
                    let last = past.last_families()[earlier.station_index(machine, station)];
                    self.last_families[today.station_index(machine, station)] =
                        last.and_then(family);
                }
            }
        }
        // What began before the plan was made is in its own last families, unless it is held up since.
        let mut latest = vec![None; self.last_families.len()];
        for (rank, planned) in floor.planned().enumerate().filter(|&(rank, _)| has_happened[rank]) {
            let Some(station) = today.station_of(planned) else { continue };
            let begun = plan.jobs[planned.job].map_or(&[][..], |job| &self.progress[job].begun);
            let is_there =
                begun.iter().any(|own| own.machine == planned.machine && own.leave >= now);
            let key = Some((is_there, planned.start, planned.leave, rank));
            if (is_there || planned.setup_start >= since) && key > latest[station] {
                latest[station] = key;
                self.last_families[station] = family(earlier.setups().family(planned.job));
            }
        }
    }

    /// The jobs that stay in the plan. The others are done ahead of it, or withdrawn.
    pub fn kept(&self) -> Vec<usize> {
        (0..self.progress.len()).filter(|&job| self.progress[job].stays).collect()
    }

    /// How many machines a job has behind it.
    pub fn machines_passed(&self, job: usize) -> usize {
        self.progress[job].machines_behind(self.now)
    }

    /// Whether one of a job's operations was to start by now, and could not do so in time.
    pub fn is_held_up(&self, job: usize) -> bool {
        self.progress[job].is_held_up
    }

    /// Whether the corrections have a job elsewhere than the plan has.
    pub fn is_off_plan(&self, job: usize) -> bool {
        self.progress[job].is_off_plan
    }

    /// Today's shop with the jobs that are [kept](Self::kept) and their past; and the plan that was
    /// handed out, as it goes on from there.
    pub fn resume(self, mut today: Instance) -> Result<(Instance, Vec<Section>), Error> {
        let (kept, Self { mut progress, now, mut last_families, is_out_of_turn, has_new_stations }) =
            (self.kept(), self);
        if kept.len() < today.jobs() {
            today = today.only(&kept)?;
            // Without families, each job was its own, and it matters only whether anything has run.
            if today.setups().families().is_none() {
                last_families.iter_mut().flatten().for_each(|family| *family = 0);
            }
        }
        progress.retain(|own| own.stays);
        for (job, own) in progress.iter_mut().enumerate() {
            own.begun.iter_mut().for_each(|operation| operation.job = job);
        }
        Resumption::new(today, now, last_families, &progress, is_out_of_turn)?
            .keeping_the_plan(!has_new_stations)
    }
}

impl HandedOut<'_> {
    /// With its time. Lengths are differences of moments, so that rounding cannot make them disagree.
    fn in_todays_ticks(&self, today: &Instance, own: Operation) -> (Operation, u64) {
        // A station that is lost takes its downtime with it, so those pauses count as work.
        let station = if today.station_of(&own).is_some() { own.station } else { MAX_STATIONS };
        let uptime = self.shop.uptime(&Operation { station, ..own }, own.start, own.end);
        let pause = own.end - own.start - uptime.unwrap_or(0);
        let setup_pause = (own.start - own.setup_start).saturating_sub(own.setup);
        let [setup_start, start, end, leave, done, pause, setup_pause] =
            [own.setup_start, own.start, own.end, own.leave, own.done, pause, setup_pause]
                .map(self.ticks);
        let setup = (start - setup_start).saturating_sub(setup_pause);
        let operation = Operation { setup, setup_start, start, end, leave, done, ..own };
        (operation, (end - start).saturating_sub(pause))
    }
}
