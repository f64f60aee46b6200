//! How time passes on the line. Every scalar evaluation in pfsp goes through [`Prefix::push`].

use crate::{Error, Instance, Objectives};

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
    free: Vec<u64>,
    objectives: Objectives,
}

impl<'a> Prefix<'a> {
    /// The line before any job has run.
    pub fn new(instance: &'a Instance) -> Self {
        Self {
            instance,
            times: instance.all_times(),
            free: vec![0; instance.machines()],
            objectives: Objectives::default(),
        }
    }

    /// Starts again with no jobs.
    #[inline]
    pub fn clear(&mut self) {
        self.free.fill(0);
        self.objectives = Objectives::default();
    }

    /// Lets `job` follow the last one, and returns when it ends: the paper's equations (4) to (6).
    #[inline(always)]
    pub fn push(&mut self, job: usize) -> Result<u64, Error> {
        let (jobs, machines) = (self.instance.jobs(), self.free.len());
        if job >= jobs {
            return Err(Error::UnknownJob { job, jobs });
        }
        let mut done = 0;
        for (free, &time) in self.free.iter_mut().zip(&self.times[job * machines..][..machines]) {
            done = done.max(*free) + u64::from(time);
            *free = done;
        }
        self.objectives = Objectives::new(done, self.objectives.flowtime + done);
        Ok(done)
    }

    /// Starts again, runs `sequence`, and returns its objectives.
    #[inline]
    pub fn run(&mut self, sequence: &[usize]) -> Result<Objectives, Error> {
        self.clear();
        for &job in sequence {
            self.push(job)?;
        }
        Ok(self.objectives)
    }

    /// When each machine is free for the next job.
    #[inline]
    pub fn free(&self) -> &[u64] {
        &self.free
    }

    /// The objectives of the jobs so far.
    #[inline]
    pub fn objectives(&self) -> Objectives {
        self.objectives
    }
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
