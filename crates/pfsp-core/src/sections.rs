//! Overtaking. The line is cut into sections where jobs can wait without limit, and each section has
//! an order of its own. The step runs it, with the ends of the section before as its release dates.

use pfsp_step::internal::{Line, List, State, rule, step, step_through};

use crate::{Error, Instance, Operation, Past};

/// The order in which the jobs pass some machines that follow each other.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Section {
    /// Its first machine. It reaches to that of the next section.
    pub machine: usize,
    /// All jobs, first to last. The place of one that skips these machines plays no part.
    pub jobs: Vec<usize>,
}

impl Instance {
    /// Says whether a search may let jobs change their order while they wait in front of a machine.
    /// By default they keep one order on the whole line.
    pub fn with_overtaking(mut self, is_allowed: bool) -> Result<Self, Error> {
        self.overtaking = Some(is_allowed);
        self.checked()
    }

    /// What [`Instance::with_overtaking`] has said, if anything.
    pub fn overtaking(&self) -> Option<bool> {
        self.overtaking
    }

    /// Whether that is yes.
    pub fn allows_overtaking(&self) -> bool {
        self.overtaking == Some(true)
    }

    /// The machines at which a [`Section`] can begin, from 0 on. Jobs keep their order on the way to a
    /// machine that has a limited buffer or a longest wait.
    pub fn section_starts(&self) -> Vec<usize> {
        let (line, mut can_begin) = (self.line(), vec![true; self.machines()]);
        for machine in 0..self.machines() {
            if line.limits_waiting(machine) {
                let comes = |&job: &usize| self.is_open(job, machine);
                let from = |job| (0..machine).rfind(|&before| self.visits(job, before));
                let farthest = (0..self.jobs()).filter(comes).filter_map(from).min();
                can_begin[farthest.unwrap_or(machine) + 1..=machine].fill(false);
            }
        }
        (0..self.machines()).filter(|&machine| can_begin[machine]).collect()
    }

    /// The same if jobs may overtake. Otherwise the whole line is one section.
    pub(crate) fn cuts(&self) -> Vec<usize> {
        if self.allows_overtaking() { self.section_starts() } else { vec![0] }
    }

    /// Whether overtaking is likely to gain much: jobs then reach a machine out of turn, because of
    /// stations, skips or lags that differ.
    #[doc(hidden)]
    pub fn invites_overtaking(&self) -> bool {
        let (jobs, last) = (|| 0..self.jobs(), self.section_starts().pop().unwrap_or(0));
        let mixes = |machine| {
            self.stations(machine) > 1
                || jobs().any(|job| self.lag(job, machine) != self.lag(0, machine))
                || jobs().any(|job| self.visits(job, machine) != self.visits(0, machine))
        };
        jobs().filter(|&job| !self.is_fixed(job)).count() > 1 && (0..last).any(mixes)
    }

    /// Gives `take` each operation as it is placed, after those of the past. The positions are those
    /// within each section.
    pub(crate) fn run_sections(
        &self,
        sections: &[Section],
        take: &mut dyn FnMut(Operation),
    ) -> Result<(), Error> {
        self.check_sections(sections)?;
        // With buffers, the step keeps each operation's times until the job has passed them all.
        let line = self.line_with(self.line().rules() | rule::BUFFERS);
        let mut state = line.first_state();
        let mut state = line.layout().slices::<{ rule::ALL }, _>(&mut state);
        let family = |station| match line.rules() & rule::SETUPS {
            0 => None,
            _ => (state.get(List::Last, station) as usize).checked_sub(1),
        };
        let mut families: Vec<_> = (0..line.layout().start(List::Places)).map(family).collect();
        self.past().into_iter().flat_map(Past::placed).copied().for_each(&mut *take);

        let so_far = |job| {
            let fixed = self.past().and_then(|past| past.so_far(job));
            fixed.map_or((0, self.release_date(job)), |(free_from, fixed)| (free_from, fixed.end))
        };
        let (free_from, mut arrivals): (Vec<usize>, Vec<u64>) =
            (0..self.jobs()).map(so_far).unzip();
        let ends = sections.iter().skip(1).map(|next| next.machine).chain([self.machines()]);
        for (section, end) in sections.iter().zip(ends) {
            let jobs = section.jobs.iter().enumerate().filter(|&(_, &job)| free_from[job] < end);
            for (position, &job) in jobs {
                let machines = section.machine.max(free_from[job])..end;
                let route = line.route(job).arriving_at(arrivals[job]);
                arrivals[job] =
                    step_through::<{ rule::ALL }, u64>(&line, machines.clone(), &route, &mut state)
                        .end;
                for machine in machines.filter(|&machine| self.visits(job, machine)) {
                    let operation = self.operation_in(&state, position, job, machine, &families);
                    families[self.station_index(machine, operation.station)] =
                        Some(self.setups().family(job));
                    take(operation);
                }
            }
        }
        Ok(())
    }

    /// The timetable of a job that has the line to itself, and begins no sooner than `from`.
    #[doc(hidden)]
    pub fn alone(&self, job: usize, from: u64) -> Result<Vec<Operation>, Error> {
        if job >= self.jobs() {
            return Err(Error::UnknownJob { job, jobs: self.jobs() });
        }
        let line = self.line_with(self.line().rules() | rule::BUFFERS);
        let mut state = line.first_state();
        let mut state = line.layout().slices::<{ rule::ALL }, _>(&mut state);
        let route = line.route(job).arriving_at(from.max(self.release_date(job)));
        step::<{ rule::ALL }, u64>(&line, &route, &mut state);
        let families = vec![None; line.layout().start(List::Places)];
        let visited = (0..self.machines()).filter(|&machine| self.visits(job, machine));
        Ok(visited.map(|machine| self.operation_in(&state, 0, job, machine, &families)).collect())
    }

    fn check_sections(&self, sections: &[Section]) -> Result<(), Error> {
        let starts = if sections.len() > 1 { self.section_starts() } else { vec![0] };
        let mut starts = starts.into_iter();
        for (Section { machine, jobs }, index) in sections.iter().zip(0..) {
            if (index == 0) != (*machine == 0) || !starts.any(|start| start == *machine) {
                return Err(Error::Section { machine: *machine });
            }
            self.check_permutation(jobs)?;
        }
        Ok(())
    }
}
