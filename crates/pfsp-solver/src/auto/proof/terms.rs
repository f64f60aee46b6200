//! A shop's numbers in the width of its labels.

use fearless_simd::prelude::*;
use pfsp_core::{Instance, Objective};

use super::shape::Shape;
use super::width::{Vector, Width};

pub(super) struct Terms<'a, W> {
    pub(super) instance: &'a Instance,
    pub(super) shape: &'a Shape,
    pub(super) jobs: Vec<JobTerms<W>>,
    /// The longest set-up. It is added to each of the [`JobTerms::leads`], so that none is negative.
    pub(super) bias: W,
}

pub(super) struct JobTerms<W> {
    pub(super) times: Vec<W>,
    pub(super) last_time: W,
    /// By kind of the job before, with a last row for none; and by machine.
    pub(super) setups: Vec<Vec<W>>,
    /// By kind and machine: a machine that is free this long after the one before is in time for the job.
    pub(super) leads: Vec<Vec<W>>,
    pub(super) release: W,
    /// One of these two is 0.
    due: W,
    overdue: W,
    weight: W,
}

impl<'a, W: Width> Terms<'a, W> {
    pub(super) fn new(instance: &'a Instance, shape: &'a Shape) -> Self {
        let (table, machines) = (instance.setups(), || 0..instance.machines());
        let longest = |job| machines().map(move |machine| table.range(machine, job).1);
        let bias = (0..instance.jobs()).flat_map(longest).max().unwrap_or(0);
        let job = |job| {
            let (times, release) = (instance.job_times(job), instance.release_date(job));
            let setup = |before, machine| table.time(machine, before, job);
            let lead = |before, machine: usize| {
                let arrival = machine
                    .checked_sub(1)
                    .map_or(release, |earlier| setup(before, earlier) + u64::from(times[earlier]));
                // No job follows itself, so that set-up may be beyond the bias.
                (bias + arrival).saturating_sub(setup(before, machine))
            };
            let by_kind = |value: &dyn Fn(Option<usize>, usize) -> u64| {
                let befores = shape.samples.iter().copied().map(Some).chain([None]);
                befores.map(|it| machines().map(|at| W::of(value(it, at))).collect()).collect()
            };
            let due = instance.due_date(job).unwrap_or(0);
            JobTerms {
                times: times.iter().map(|&time| W::of(time.into())).collect(),
                last_time: W::of(times[times.len() - 1].into()),
                setups: by_kind(&setup),
                leads: by_kind(&lead),
                release: W::of(release),
                due: W::of(due.max(0).unsigned_abs()),
                overdue: W::of(due.min(0).unsigned_abs()),
                weight: W::of(instance.tardiness_weight(job).into()),
            }
        };
        Self { instance, shape, jobs: (0..instance.jobs()).map(job).collect(), bias: W::of(bias) }
    }

    pub(super) fn objectives(&self) -> [Objective; 2] {
        self.instance.objective_pair().both()
    }
}

impl<W: Width> JobTerms<W> {
    /// An objective's `value` once this job has been added, and ends at `end`.
    #[inline(always)]
    pub(super) fn add<S: Simd>(
        &self,
        objective: Objective,
        value: Vector<S, W>,
        end: Vector<S, W>,
    ) -> Vector<S, W> {
        match objective {
            Objective::Makespan => value.max(end),
            Objective::Flowtime => value + end.saturating_sub(self.release),
            _ => value + (end + self.overdue).saturating_sub(self.due) * self.weight,
        }
    }
}
