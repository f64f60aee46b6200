//! Every scalar evaluation in pfsp goes through [`Prefix`]. It runs the shared step, or on a shop
//! without rules the quicker [`pass`].

use std::hint::select_unpredictable;
use std::sync::Arc;

use pfsp_step::compiled_for;
use pfsp_step::internal::{
    Finished, Line, List, Near, State, WithWindows, rule, step, step_through,
};

use crate::rules::LineView;
use crate::{Error, Feature, Instance, Objectives};

/// The line after some jobs have run, one after another and each as early as it can.
///
/// ```
/// use pfsp_core::{Instance, Prefix};
///
/// let instance = Instance::from_rows(&[[3, 2], [1, 4]])?;
/// let mut prefix = Prefix::new(&instance);
/// assert_eq!(prefix.push(1)?, 5);
/// assert_eq!(prefix.push(0)?, 7);
/// assert_eq!(prefix.free(), [4, 7]);
/// # Ok::<(), pfsp_core::Error>(())
/// ```
#[derive(Debug)]
pub struct Prefix<'a> {
    instance: &'a Instance,
    times: &'a [u32],
    /// Whether no feature has to be looked up for a job. Ready times count only before the first.
    is_plain: bool,
    /// With rules: the line, and its state before any job.
    rules: Option<(LineView<'a>, Arc<[u64]>)>,
    /// When each machine is free; with rules, the step's whole state.
    free: Vec<u64>,
    windows: Vec<Near<u64>>,
    last: Option<usize>,
    objectives: Objectives,
}

impl<'a> Prefix<'a> {
    /// The line before any job has run.
    pub fn new(instance: &'a Instance) -> Self {
        Self::on(instance, instance.has_rules().then(|| instance.line()))
    }

    /// With the rules of this `line` in place of the instance's, or with none.
    #[doc(hidden)]
    pub fn on(instance: &'a Instance, line: Option<LineView<'a>>) -> Self {
        let free = match line {
            Some(line) => line.first_state(),
            None => (0..instance.machines()).map(|machine| instance.ready_time(machine)).collect(),
        };
        Self {
            instance,
            times: instance.all_times(),
            is_plain: instance.features().all(|feature| feature == Feature::MachineReadyTimes),
            rules: line.map(|line| (line, free[..].into())),
            free,
            windows: vec![Near::none(0); line.map_or(0, |line| line.layout().windows())],
            last: None,
            objectives: Objectives::default(),
        }
    }

    /// Starts again with no jobs.
    #[inline]
    pub fn clear(&mut self) {
        match self.rules.as_ref().map(|(_, first)| &first[..]).or(self.instance.machine_ready()) {
            Some(ready) => self.free.copy_from_slice(ready),
            None => self.free.fill(0),
        }
        (self.last, self.objectives) = (None, Objectives::default());
    }

    /// Lets `job` follow the last one, and returns when it ends.
    #[inline]
    pub fn push(&mut self, job: usize) -> Result<u64, Error> {
        match self.rules {
            None if self.is_plain => self.pass::<true>(job),
            None => self.pass::<false>(job),
            Some((line, _)) => self.follow_rules(line, &[job]),
        }
    }

    #[inline(always)]
    fn pass<const PLAIN: bool>(&mut self, job: usize) -> Result<u64, Error> {
        let (instance, machines) = (self.instance, self.free.len());
        if job >= instance.jobs() {
            return Err(Error::UnknownJob { job, jobs: instance.jobs() });
        }
        let (times, before) = (&self.times[job * machines..][..machines], self.last.replace(job));
        let (release, setups) = match PLAIN {
            true => (0, [&[][..]; 2]),
            false => (instance.release_date(job), instance.setups().parts(before, job)),
        };
        let finished = match setups {
            [[], []] => pass(&mut self.free, release, times, []),
            [part, []] | [[], part] => pass(&mut self.free, release, times, [part]),
            both => pass(&mut self.free, release, times, both),
        };
        if PLAIN {
            let flowtime = self.objectives.flowtime.wrapping_add(finished.end);
            (self.objectives.makespan, self.objectives.flowtime) = (finished.end, flowtime);
        } else {
            self.objectives.add_job(instance, job, finished);
        }
        Ok(finished.end)
    }

    /// Returns when the last of the `jobs` ends.
    fn follow_rules(&mut self, line: LineView<'_>, jobs: &[usize]) -> Result<u64, Error> {
        compiled_for!(line.rules(), RULES => self.steps::<RULES>(line, jobs))
    }

    fn steps<const RULES: u16>(
        &mut self,
        line: LineView<'_>,
        jobs: &[usize],
    ) -> Result<u64, Error> {
        let (instance, values, mut end) = (self.instance, &mut self.objectives, 0);
        let (state, past) = (line.layout().slices::<RULES, _>(&mut self.free), instance.past());
        let mut state = WithWindows(state, &mut self.windows);
        for &job in jobs {
            if job >= instance.jobs() {
                return Err(Error::UnknownJob { job, jobs: instance.jobs() });
            }
            let finished = match past.and_then(|past| past.so_far(job)) {
                Some(so_far) => go_on::<RULES>(&line, job, so_far, &mut state),
                None => step::<RULES, u64>(&line, &line.route(job), &mut state),
            };
            values.add_job(instance, job, finished);
            (self.last, end) = (Some(job), finished.end);
        }
        Ok(end)
    }

    /// Starts again, runs `sequence`, and returns its objectives.
    #[inline]
    pub fn run(&mut self, sequence: &[usize]) -> Result<Objectives, Error> {
        self.clear();
        if let Some((line, _)) = self.rules {
            return self.follow_rules(line, sequence).map(|_| self.objectives);
        }
        if !self.is_plain {
            sequence.iter().try_for_each(|&job| self.pass::<false>(job).map(drop))?;
            return Ok(self.objectives);
        }
        // The sums stay in registers here, which the scalar backend's speed depends on.
        let (jobs, machines, all_times) = (self.instance.jobs(), self.free.len(), self.times);
        let (free, mut end, mut flowtime) = (&mut self.free[..], 0, 0_u64);
        for &job in sequence {
            if job >= jobs {
                return Err(Error::UnknownJob { job, jobs });
            }
            end = pass(free, 0, &all_times[job * machines..], []).end;
            flowtime = flowtime.wrapping_add(end);
        }
        (self.last, self.objectives) = (sequence.last().copied(), Objectives::new(end, flowtime));
        Ok(self.objectives)
    }

    /// When each machine is free for the next job. One with several stations has an entry for each, in no fixed order.
    #[inline]
    pub fn free(&self) -> &[u64] {
        match &self.rules {
            Some((line, _)) => &self.free[..line.layout().start(List::Places)],
            None => &self.free,
        }
    }

    /// All that bears on later jobs. Without rules, the last job does too.
    #[doc(hidden)]
    pub fn state(&self) -> &[u64] {
        let lasting = self.rules.as_ref().map(|(line, _)| line.layout().lasting());
        &self.free[..lasting.unwrap_or(self.free.len())]
    }

    /// Goes on from a [`Prefix::state`] of a line with rules.
    #[doc(hidden)]
    pub fn resume(&mut self, state: impl Iterator<Item = u64>, objectives: Objectives) {
        let lasting = self.state().len();
        self.free[..lasting].iter_mut().zip(state).for_each(|(own, value)| *own = value);
        self.objectives = objectives;
    }

    /// Without set-ups it does not matter which of like stations is which, so this makes like states equal.
    #[doc(hidden)]
    pub fn sort_alike_stations(&mut self) {
        if let Some((line, _)) = &self.rules {
            line.sort_alike_stations(&mut self.free, !(rule::SETUPS | rule::UNLIKE));
        }
    }

    /// The last job, if there is one.
    #[inline]
    pub fn last(&self) -> Option<usize> {
        self.last
    }

    /// The objectives of the jobs so far.
    #[inline]
    pub fn objectives(&self) -> Objectives {
        self.objectives
    }
}

/// Takes a job of the past through the machines that it has left, if there are any.
#[inline(never)]
fn go_on<const RULES: u16>(
    line: &LineView<'_>,
    job: usize,
    (first, so_far): (usize, Finished<u64>),
    state: &mut impl State<u64>,
) -> Finished<u64> {
    let route = line.route(job).arriving_at(so_far.end);
    let rest = step_through::<RULES, u64>(line, first..line.machines(), &route, state);
    Finished { end: rest.end, setup: so_far.setup + rest.setup }
}

/// The paper's equation (4), with set-ups and a release date: the job starts on a machine when it
/// has left the one before, and the machine is free and set up.
#[inline(always)]
fn pass<const PARTS: usize>(
    free: &mut [u64],
    release: u64,
    times: &[u32],
    setups: [&[u32]; PARTS],
) -> Finished<u64> {
    let (times, setups) = (&times[..free.len()], setups.map(|part| &part[..free.len()]));
    let (mut done, mut all_setups) = (release, 0);
    for (machine, (free, &time)) in free.iter_mut().zip(times).enumerate() {
        let setup: u64 = setups.iter().map(|part| u64::from(part[machine])).sum();
        // Which of the two is later is as good as random, so a branch would often be mispredicted.
        done = select_unpredictable(done > *free + setup, done, *free + setup) + u64::from(time);
        (*free, all_setups) = (done, all_setups + setup);
    }
    Finished { end: done, setup: all_setups }
}

impl Clone for Prefix<'_> {
    fn clone(&self) -> Self {
        let (free, windows) = (self.free.clone(), self.windows.clone());
        Self { free, windows, rules: self.rules.clone(), ..*self }
    }

    /// Allocates nothing, so a tree search can keep one prefix for each depth.
    #[inline]
    fn clone_from(&mut self, source: &Self) {
        let mut free = std::mem::take(&mut self.free);
        free.clone_from(&source.free);
        let mut windows = std::mem::take(&mut self.windows);
        windows.clone_from(&source.windows);
        *self = Self { free, windows, rules: source.rules.clone(), ..*source };
    }
}
