//! How time passes on the line. Every scalar evaluation in pfsp goes through [`Prefix`].

use std::hint::select_unpredictable;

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
    free: Vec<u64>,
    last: Option<usize>,
    objectives: Objectives,
}

impl<'a> Prefix<'a> {
    /// The line before any job has run.
    pub fn new(instance: &'a Instance) -> Self {
        Self {
            instance,
            times: instance.all_times(),
            is_plain: instance.features().all(|feature| feature == Feature::MachineReadyTimes),
            free: (0..instance.machines()).map(|machine| instance.ready_time(machine)).collect(),
            last: None,
            objectives: Objectives::default(),
        }
    }

    /// Starts again with no jobs.
    #[inline]
    pub fn clear(&mut self) {
        match self.instance.machine_ready() {
            Some(ready) => self.free.copy_from_slice(ready),
            None => self.free.fill(0),
        }
        (self.last, self.objectives) = (None, Objectives::default());
    }

    /// Lets `job` follow the last one, and returns when it ends.
    #[inline]
    pub fn push(&mut self, job: usize) -> Result<u64, Error> {
        if self.is_plain { self.step::<true>(job) } else { self.step::<false>(job) }
    }

    #[inline(always)]
    fn step<const PLAIN: bool>(&mut self, job: usize) -> Result<u64, Error> {
        let (instance, machines) = (self.instance, self.free.len());
        if job >= instance.jobs() {
            return Err(Error::UnknownJob { job, jobs: instance.jobs() });
        }
        let (times, before) = (&self.times[job * machines..][..machines], self.last.replace(job));
        let (release, setups) = match PLAIN {
            true => (0, [&[][..]; 2]),
            false => (instance.release_date(job), instance.setups().parts(before, job)),
        };
        let end = match setups {
            [[], []] => pass(&mut self.free, release, times, []),
            [part, []] | [[], part] => pass(&mut self.free, release, times, [part]),
            both => pass(&mut self.free, release, times, both),
        };
        let values = &mut self.objectives;
        (values.makespan, values.flowtime) = (end, values.flowtime.wrapping_add(end - release));
        if !PLAIN {
            // Only a sequence that repeats jobs could wrap.
            let tardiness = instance.tardiness(job, end);
            let weighted = tardiness.wrapping_mul(instance.weight(job).into());
            values.tardiness = values.tardiness.wrapping_add(tardiness);
            values.weighted_tardiness = values.weighted_tardiness.wrapping_add(weighted);
        }
        Ok(end)
    }

    /// Starts again, runs `sequence`, and returns its objectives.
    #[inline]
    pub fn run(&mut self, sequence: &[usize]) -> Result<Objectives, Error> {
        self.clear();
        if !self.is_plain {
            sequence.iter().try_for_each(|&job| self.step::<false>(job).map(drop))?;
            return Ok(self.objectives);
        }
        // The sums stay in registers here, which the scalar backend's speed depends on.
        let (jobs, machines, all_times) = (self.instance.jobs(), self.free.len(), self.times);
        let (free, mut end, mut flowtime) = (&mut self.free[..], 0, 0_u64);
        for &job in sequence {
            if job >= jobs {
                return Err(Error::UnknownJob { job, jobs });
            }
            end = pass(free, 0, &all_times[job * machines..], []);
            flowtime = flowtime.wrapping_add(end);
        }
        (self.last, self.objectives) = (sequence.last().copied(), Objectives::new(end, flowtime));
        Ok(self.objectives)
    }

    /// When each machine is free for the next job.
    #[inline]
    pub fn free(&self) -> &[u64] {
        &self.free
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

/// The paper's equation (4), with set-ups and a release date: the job starts on a machine when it
/// has left the one before, and the machine is free and set up.
#[inline(always)]
fn pass<const PARTS: usize>(
    free: &mut [u64],
    release: u64,
    times: &[u32],
    setups: [&[u32]; PARTS],
) -> u64 {
    let (times, setups) = (&times[..free.len()], setups.map(|part| &part[..free.len()]));
    let mut done = release;
    for (machine, (free, &time)) in free.iter_mut().zip(times).enumerate() {
        let setup: u64 = setups.iter().map(|part| u64::from(part[machine])).sum();
        // Which of the two is later is as good as random, so a branch would often be mispredicted.
        done = select_unpredictable(done > *free + setup, done, *free + setup) + u64::from(time);
        *free = done;
    }
    done
}

impl Clone for Prefix<'_> {
    fn clone(&self) -> Self {
        Self { free: self.free.clone(), ..*self }
    }

    /// Allocates nothing, so a tree search can keep one prefix for each depth.
    #[inline]
    fn clone_from(&mut self, source: &Self) {
        let mut free = std::mem::take(&mut self.free);
        free.clone_from(&source.free);
        *self = Self { free, ..*source };
    }
}
