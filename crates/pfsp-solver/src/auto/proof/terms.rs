//! A shop's numbers in the width of its labels.

use fearless_simd::prelude::*;
use pfsp_core::{Instance, Objective};
use pfsp_step::internal::{Finished, Stake, Tally, Total};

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
    /// By kind of the job before, as above: its set-ups on all machines together.
    pub(super) setup_totals: Vec<W>,
    /// The least of them after another job.
    pub(super) least_setup: W,
    /// By objective.
    pub(super) stakes: [Stake<W>; 2],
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
                befores
                    .map(|before| machines().map(|at| W::of(value(before, at))).collect())
                    .collect()
            };
            let total = |before| W::of(machines().map(|machine| setup(before, machine)).sum());
            let others = (0..instance.jobs()).filter(|&other| other != job);
            JobTerms {
                times: times.iter().map(|&time| W::of(time.into())).collect(),
                last_time: W::of(times[times.len() - 1].into()),
                setups: by_kind(&setup),
                leads: by_kind(&lead),
                release: W::of(release),
                setup_totals: shape
                    .samples
                    .iter()
                    .copied()
                    .map(Some)
                    .chain([None])
                    .map(total)
                    .collect(),
                least_setup: others.map(Some).map(total).min().unwrap_or_default(),
                stakes: instance
                    .objective_pair()
                    .both()
                    .map(|one| instance.stake(one, job).map(W::of)),
            }
        };
        Self { instance, shape, jobs: (0..instance.jobs()).map(job).collect(), bias: W::of(bias) }
    }

    pub(super) fn objectives(&self) -> [Objective; 2] {
        self.instance.objective_pair().both()
    }

    /// Each objective's index and tally.
    #[inline(always)]
    pub(super) fn axes(&self) -> [(usize, Tally); 2] {
        let [first, second] = self.objectives();
        [(0, first.tally()), (1, second.tally())]
    }
}

impl<W: Width> JobTerms<W> {
    /// The `value` of the objective on this `axis`, once the job has been added.
    #[inline(always)]
    pub(super) fn add<S: Simd>(
        &self,
        (axis, tally): (usize, Tally),
        value: Vector<S, W>,
        end: Vector<S, W>,
        setup: W,
    ) -> Vector<S, W> {
        let (simd, Stake { from, overdue, weight }) = (end.token(), self.stakes[axis]);
        let stake = Stake {
            from: from.splat(simd),
            overdue: overdue.splat(simd),
            weight: weight.splat(simd),
        };
        tally.add(Totals::<S, W>(value), Finished { end, setup: setup.splat(simd) }, &stake).0
    }
}

/// An objective of each label of a block.
#[derive(Clone, Copy)]
struct Totals<S: Simd, W: Width>(Vector<S, W>);

impl<S: Simd, W: Width> Total for Totals<S, W> {
    type Time = Vector<S, W>;

    #[inline(always)]
    fn excess(end: Self::Time, stake: &Stake<Self::Time>) -> Self::Time {
        (end + stake.overdue).saturating_sub(stake.from)
    }

    #[inline(always)]
    fn at_most_one(time: Self::Time) -> Self::Time {
        time.min(W::of(1))
    }

    #[inline(always)]
    fn plus(self, term: Self::Time, weight: Self::Time) -> Self {
        Self(self.0 + term * weight)
    }

    #[inline(always)]
    fn at_least(self, term: Self::Time) -> Self {
        Self(self.0.max(term))
    }
}
