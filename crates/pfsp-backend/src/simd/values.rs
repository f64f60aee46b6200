//! The two objectives in each lane, and what a job adds to them.

use fearless_simd::prelude::*;
use pfsp_core::Instance;
use pfsp_pareto::Point;
use pfsp_step::internal::{Finished, Stake, Tally};

use super::axis::{Axes, Axis};
use super::lane::{Lane, Mask, Sums, Vector, splat, zero};
use super::shape::Shape;

/// What the objectives need to know of a job, apart from its end.
#[derive(Clone, Copy)]
pub(super) struct Terms<T> {
    pub(super) release: T,
    /// Its set-ups on all machines together, which depend on its place.
    pub(super) setup: T,
    /// By axis.
    pub(super) stakes: [Stake<T>; 2],
}

impl<L: Lane> Terms<L> {
    /// By job.
    #[inline(never)]
    pub(super) fn all(instance: &Instance) -> Vec<Self> {
        (0..instance.jobs()).map(|job| Self::of(instance, job)).collect()
    }

    /// What a job adds to a sum or a count even if it ends at 0 is left to the [`Offsets`].
    pub(super) fn of(instance: &Instance, job: usize) -> Self {
        let stakes = instance.objective_pair().both().map(|objective| {
            let stake = instance.stake(objective, job);
            let is_settled = objective.is_count() && stake.overdue > 0;
            if is_settled { Stake { weight: 0, ..stake } } else { stake }.map(L::saturating)
        });
        Self { release: L::saturating(instance.release_date(job)), setup: L::default(), stakes }
    }

    #[inline(always)]
    pub(super) fn splat<S: Simd>(&self, simd: S) -> Terms<Vector<S, L>> {
        self.zip(
            self,
            #[inline(always)]
            |own, _| splat(simd, own),
        )
    }

    /// These terms in the lanes of `mask`, and `other` in the rest.
    #[inline(always)]
    pub(super) fn select<S: Simd>(
        &self,
        simd: S,
        mask: Mask<S, L>,
        other: &Self,
    ) -> Terms<Vector<S, L>> {
        self.zip(
            other,
            #[inline(always)]
            |own, other| mask.select(splat(simd, own), splat(simd, other)),
        )
    }

    #[inline(always)]
    fn zip<V>(&self, other: &Self, join: impl Fn(L, L) -> V) -> Terms<V> {
        #[inline(always)]
        fn stake<L: Copy, V>(
            own: Stake<L>,
            other: Stake<L>,
            join: &impl Fn(L, L) -> V,
        ) -> Stake<V> {
            Stake {
                from: join(own.from, other.from),
                overdue: join(own.overdue, other.overdue),
                weight: join(own.weight, other.weight),
            }
        }
        Terms {
            release: join(self.release, other.release),
            setup: join(self.setup, other.setup),
            stakes: [
                stake(self.stakes[0], other.stakes[0], &join),
                stake(self.stakes[1], other.stakes[1], &join),
            ],
        }
    }
}

impl<V: Copy> Terms<V> {
    /// When the job can start: at its release date, or else at `zero`.
    #[inline(always)]
    pub(super) fn start<H: Shape>(&self, zero: V) -> V {
        if H::RELEASES { self.release } else { zero }
    }

    #[inline(always)]
    pub(super) fn set_lane<S: Simd, L: Lane>(&mut self, axes: Axes, lane: usize, terms: &Terms<L>)
    where
        V: SimdBase<S, Element = L>,
    {
        self.release[lane] = terms.release;
        for (axis, (own, stake)) in axes.iter().zip(self.stakes.iter_mut().zip(&terms.stakes)) {
            if let Axis::Tallied(_) = axis {
                (own.from[lane], own.overdue[lane]) = (stake.from, stake.overdue);
                own.weight[lane] = stake.weight;
            }
        }
    }

    /// Copies the terms that the shape may need.
    #[inline(always)]
    pub(super) fn set<H: Shape>(&mut self, other: Self) {
        if H::RELEASES {
            self.release = other.release;
        }
        match H::AXES {
            None => self.stakes = other.stakes,
            Some([_, Axis::Tallied(_)]) => {
                let [_, Stake { from, weight, .. }] = other.stakes;
                (self.stakes[1].from, self.stakes[1].weight) = (from, weight);
            }
            Some(_) => {}
        }
    }
}

/// By axis, the objectives that are made of all jobs. That of the makespan stays 0.
#[derive(Clone, Copy)]
pub(super) struct Totals<S: Simd, L: Lane>(pub(super) [Sums<S, L>; 2]);

impl<S: Simd, L: Lane> Totals<S, L> {
    #[inline(always)]
    pub(super) fn none(simd: S) -> Self {
        Self([Sums::of(zero::<S, L>(simd)); 2])
    }

    /// Counts a job that ends at `end`. A lane with a blank has 0 there and in its set-ups.
    #[inline(always)]
    pub(super) fn add<H: Shape>(
        &mut self,
        axes: Axes,
        end: Vector<S, L>,
        terms: &Terms<Vector<S, L>>,
    ) {
        let (job, [first, second]) = (Finished { end, setup: terms.setup }, &mut self.0);
        // The compiler would inline every tally before it saw which one a shape has.
        if const { H::AXES.is_none() } {
            *first = Self::with(*first, axes[0], job, &terms.stakes[0]);
            *second = Self::with(*second, axes[1], job, &terms.stakes[1]);
            return;
        }
        const {
            use Axis::{Ends, Makespan, Tallied};
            assert!(matches!(H::AXES, None | Some([Makespan | Ends, Ends | Tallied(Tally::Sum)])));
        }
        if const { !H::MAKESPAN } {
            *first = *first + Sums::of(end);
        }
        *second = if const { matches!(H::AXES, Some([_, Axis::Ends])) } {
            *second + Sums::of(end)
        } else {
            Tally::Sum.add(
                *second,
                job,
                &Stake { overdue: zero::<S, L>(end.token()), ..terms.stakes[1] },
            )
        };
    }

    #[inline(always)]
    fn with(
        total: Sums<S, L>,
        axis: Axis,
        job: Finished<Vector<S, L>>,
        stake: &Stake<Vector<S, L>>,
    ) -> Sums<S, L> {
        match axis {
            Axis::Makespan | Axis::Repeated => total,
            Axis::Ends => total + Sums::of(job.end),
            Axis::Tallied(Tally::Greatest) => Tally::Greatest.add(total, job, stake),
            Axis::Tallied(tally) => {
                tally.add(total, job, &Stake { overdue: zero::<S, L>(job.end.token()), ..*stake })
            }
        }
    }

    /// Copies the sums that the shape has.
    #[inline(always)]
    pub(super) fn set<H: Shape>(&mut self, other: Self) {
        if !H::MAKESPAN {
            self.0[0] = other.0[0];
        }
        self.0[1] = other.0[1];
    }
}

/// Each lane's objectives, but for the [`Offsets`].
#[derive(Clone, Copy)]
pub(super) struct Values<S: Simd, L: Lane> {
    pub(super) makespan: Vector<S, L>,
    pub(super) totals: Totals<S, L>,
}

impl<S: Simd, L: Lane> Values<S, L> {
    #[inline(always)]
    pub(super) fn none(simd: S) -> Self {
        Self { makespan: zero::<S, L>(simd), totals: Totals::none(simd) }
    }

    /// Those of whole sequences, ready to be read by axis.
    #[inline(always)]
    pub(super) fn whole(axes: Axes, makespan: Vector<S, L>, totals: Totals<S, L>) -> Self {
        let first = if axes[0] == Axis::Makespan { Sums::of(makespan) } else { totals.0[0] };
        let second = match axes[1] {
            Axis::Makespan => Sums::of(makespan),
            Axis::Repeated => first,
            _ => totals.0[1],
        };
        Self { makespan, totals: Totals([first, second]) }
    }

    /// Copies the values that the shape has.
    #[inline(always)]
    pub(super) fn set<H: Shape>(&mut self, other: Self) {
        if H::MAKESPAN {
            self.makespan = other.makespan;
        }
        self.totals.set::<H>(other.totals);
    }

    #[inline(always)]
    pub(super) fn first<H: Shape>(&self) -> Sums<S, L> {
        if H::MAKESPAN { Sums::of(self.makespan) } else { self.totals.0[0] }
    }

    #[inline(always)]
    pub(super) fn second(&self) -> &Sums<S, L> {
        &self.totals.0[1]
    }

    /// One lane's point. A bound may be below 0, and is then raised to it.
    #[inline(always)]
    pub(super) fn point<H: Shape>(&self, lane: usize, offsets: Offsets) -> Point {
        let whole = |axis: usize| match H::RELEASES {
            true => self.totals.0[axis].get(lane).wrapping_add(offsets.0[axis]).max(0) as u64,
            false => self.totals.0[axis].get(lane) as u64,
        };
        [if H::MAKESPAN { self.makespan[lane].into() } else { whole(0) }, whole(1)]
    }
}

/// What the first and second objective have beyond the lanes' sums. It is the same for every move:
/// flow time begins at the release dates, and a job may have been late before time 0.
#[derive(Clone, Copy, Default)]
pub(super) struct Offsets(pub(super) [i64; 2]);

impl Offsets {
    pub(super) fn of(instance: &Instance, jobs: &[usize]) -> Self {
        let pair = instance.objective_pair();
        let [first, second] = [0, 1].map(|index| match Axis::both(pair)[index] {
            Axis::Ends if instance.release_dates().is_some() => {
                -jobs.iter().map(|&job| instance.release_date(job) as i64).sum::<i64>()
            }
            Axis::Tallied(tally @ (Tally::Sum | Tally::Count)) => {
                let stakes = jobs.iter().map(|&job| instance.stake(pair.both()[index], job));
                let at_zero = Finished { end: 0, setup: 0 };
                stakes.fold(0_u64, |total, stake| tally.add(total, at_zero, &stake)) as i64
            }
            _ => 0,
        });
        Self([first, if pair.is_alone() { first } else { second }])
    }
}
