//! What a kernel has to know of its shop. Each [`Shape`] is a type, so that one source compiles to
//! kernels without the features that they do not need.

use std::marker::PhantomData;

use fearless_simd::prelude::*;
use pfsp_core::{Instance, Objective, ObjectivePair};
use pfsp_pareto::Point;

use super::lane::{Lane, Mask, Sums, Vector, splat, zero};

pub(super) trait Shape: Copy + Send + 'static {
    const SETUPS: bool;
    const RELEASES: bool;
    /// Which two objectives are the pair. Tardiness stands for the weighted one too.
    const FLOWTIME: bool;
    const TARDINESS: bool;
    const MAKESPAN: bool = !(Self::FLOWTIME && Self::TARDINESS);

    /// One `T` if there are set-ups, and else none.
    type Setup<T: Copy + Send>: AsRef<[T]> + Copy + Send;

    fn setup<T: Copy + Send>(value: T) -> Self::Setup<T>;

    /// One of a row of set-ups in every lane. The row is not read if the shape has none.
    #[inline(always)]
    fn setup_at<S: Simd, L: Lane>(simd: S, setups: &[L], machine: usize) -> Vector<S, L> {
        if Self::SETUPS { splat(simd, setups[machine]) } else { zero::<S, L>(simd) }
    }
}

/// Release dates cost little, so only the plain shop is compiled without them.
pub(super) type Plain = Shop<MakespanFlowtime, 0, false>;
pub(super) type Released<P> = Shop<P, 0, true>;
pub(super) type WithSetups<P> = Shop<P, 1, true>;
/// Keeps both sums, and so can hold any pair of objectives: see [`Values::of_pair`].
pub(super) type AnyPair = Released<FlowtimeTardiness>;

pub(super) type MakespanFlowtime = Kept<true, false>;
pub(super) type MakespanTardiness = Kept<false, true>;
pub(super) type FlowtimeTardiness = Kept<true, true>;

/// The sums that a pair of objectives needs.
#[derive(Clone, Copy)]
pub(super) struct Kept<const FLOWTIME: bool, const TARDINESS: bool>;

#[derive(Clone, Copy)]
pub(super) struct Shop<P, const SETUPS: usize, const RELEASES: bool>(PhantomData<P>);

impl<const SETUPS: usize, const FLOWTIME: bool, const TARDINESS: bool, const RELEASES: bool> Shape
    for Shop<Kept<FLOWTIME, TARDINESS>, SETUPS, RELEASES>
{
    const SETUPS: bool = SETUPS > 0;
    const RELEASES: bool = RELEASES;
    const FLOWTIME: bool = FLOWTIME;
    const TARDINESS: bool = TARDINESS;
    type Setup<T: Copy + Send> = [T; SETUPS];

    #[inline(always)]
    fn setup<T: Copy + Send>(value: T) -> [T; SETUPS] {
        [value; SETUPS]
    }
}

/// In each lane, one job on one machine.
#[derive(Clone, Copy)]
pub(super) struct Operation<S: Simd, L: Lane, H: Shape> {
    setup: H::Setup<Vector<S, L>>,
    pub(super) time: Vector<S, L>,
}

impl<S: Simd, L: Lane, H: Shape> Operation<S, L, H> {
    #[inline(always)]
    pub(super) fn new(setup: Vector<S, L>, time: Vector<S, L>) -> Self {
        Self { setup: H::setup(setup), time }
    }

    /// One of this `time`, after a job whose set-ups are `setups`.
    #[inline(always)]
    pub(super) fn after(setups: &[Vector<S, L>], machine: usize, time: Vector<S, L>) -> Self {
        Self::new(if H::SETUPS { setups[machine] } else { time }, time)
    }

    /// The same operation after such a job.
    #[inline(always)]
    pub(super) fn with_setup(self, setups: &[Vector<S, L>], machine: usize) -> Self {
        Self::after(setups, machine, self.time)
    }

    #[inline(always)]
    pub(super) fn plus_setup(self, time: Vector<S, L>) -> Vector<S, L> {
        match self.setup.as_ref() {
            [setup] => time + *setup,
            _ => time,
        }
    }

    /// The paper's equation (10), and the vector twin of `Prefix::push`: when the operation ends,
    /// if its machine is `free` and its job has `arrived` at these times.
    #[inline(always)]
    pub(super) fn end(self, free: Vector<S, L>, arrived: Vector<S, L>) -> Vector<S, L> {
        self.plus_setup(free).max(arrived) + self.time
    }
}

/// A job's release date, its due date and the weight of its tardiness.
#[derive(Clone, Copy)]
pub(super) struct Terms<T> {
    pub(super) release: T,
    pub(super) due: T,
    pub(super) weight: T,
}

impl<L: Lane> Terms<L> {
    /// A due date below 0 counts as 0, and [`Offsets`] makes up for it.
    pub(super) fn of(instance: &Instance, job: usize) -> Self {
        Self {
            release: L::saturating(instance.release_date(job)),
            due: L::saturating(instance.due_date(job).unwrap_or(0).max(0) as u64),
            weight: L::saturating(instance.tardiness_weight(job).into()),
        }
    }

    #[inline(always)]
    pub(super) fn splat<S: Simd>(self, simd: S) -> Terms<Vector<S, L>> {
        Terms {
            release: splat(simd, self.release),
            due: splat(simd, self.due),
            weight: splat(simd, self.weight),
        }
    }

    /// These terms in the lanes of `mask`, and `other` in the rest.
    #[inline(always)]
    pub(super) fn select<S: Simd>(
        self,
        simd: S,
        mask: Mask<S, L>,
        other: Self,
    ) -> Terms<Vector<S, L>> {
        let (own, other) = (self.splat(simd), other.splat(simd));
        Terms {
            release: mask.select(own.release, other.release),
            due: mask.select(own.due, other.due),
            weight: mask.select(own.weight, other.weight),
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
    pub(super) fn set_lane<S: Simd, L: Lane>(&mut self, lane: usize, terms: Terms<L>)
    where
        V: SimdBase<S, Element = L>,
    {
        (self.release[lane], self.due[lane]) = (terms.release, terms.due);
        self.weight[lane] = terms.weight;
    }

    /// Copies the terms that the shape has.
    #[inline(always)]
    pub(super) fn set<H: Shape>(&mut self, other: Self) {
        if H::RELEASES {
            self.release = other.release;
        }
        if H::TARDINESS {
            (self.due, self.weight) = (other.due, other.weight);
        }
    }
}

/// The objectives that are sums over jobs. One that the shape does not have stays 0.
#[derive(Clone, Copy)]
pub(super) struct Totals<S: Simd, L: Lane> {
    pub(super) ends: Sums<S, L>,
    pub(super) tardiness: Sums<S, L>,
}

impl<S: Simd, L: Lane> Totals<S, L> {
    #[inline(always)]
    pub(super) fn none(simd: S) -> Self {
        let none = Sums::of(zero::<S, L>(simd));
        Self { ends: none, tardiness: none }
    }

    /// Counts a job that ends at `end`.
    #[inline(always)]
    pub(super) fn add<H: Shape>(&mut self, end: Vector<S, L>, terms: &Terms<Vector<S, L>>) {
        if H::FLOWTIME {
            self.ends = self.ends + Sums::of(end);
        }
        if H::TARDINESS {
            self.tardiness =
                self.tardiness + Sums::of(end.saturating_sub(terms.due)).times(terms.weight);
        }
    }

    /// Copies the sums that the shape has.
    #[inline(always)]
    pub(super) fn set<H: Shape>(&mut self, other: Self) {
        if H::FLOWTIME {
            self.ends = other.ends;
        }
        if H::TARDINESS {
            self.tardiness = other.tardiness;
        }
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

    /// From values that have all objectives: those of `pair`, where [`AnyPair`] has its two.
    #[inline(always)]
    pub(super) fn of_pair(self, pair: ObjectivePair) -> Self {
        let Totals { ends, tardiness } = self.totals;
        let first =
            if pair.first() == Objective::Makespan { Sums::of(self.makespan) } else { ends };
        let second = if pair.second().needs_due_dates() { tardiness } else { ends };
        Self { totals: Totals { ends: first, tardiness: second }, ..self }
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
        if H::MAKESPAN { Sums::of(self.makespan) } else { self.totals.ends }
    }

    #[inline(always)]
    pub(super) fn second<H: Shape>(&self) -> &Sums<S, L> {
        if H::TARDINESS { &self.totals.tardiness } else { &self.totals.ends }
    }

    /// One lane's point. A bound may be below 0, and is then raised to it.
    #[inline(always)]
    pub(super) fn point<H: Shape>(&self, lane: usize, offsets: Offsets) -> Point {
        let whole = |sums: &Sums<S, L>, offset: i64| match H::RELEASES || H::TARDINESS {
            true => sums.get(lane).wrapping_add(offset).max(0) as u64,
            false => sums.get(lane) as u64,
        };
        let first = if H::MAKESPAN {
            self.makespan[lane].into()
        } else {
            whole(&self.totals.ends, offsets.0[0])
        };
        [first, whole(self.second::<H>(), offsets.0[1])]
    }
}

/// What the first and second objective have beyond the lanes' sums. It is the same for every move:
/// flow time begins at the release dates, and tardiness may have begun before time 0.
#[derive(Clone, Copy, Default)]
pub(super) struct Offsets(pub(super) [i64; 2]);

impl Offsets {
    pub(super) fn of(instance: &Instance, jobs: &[usize]) -> Self {
        let total = |term: &dyn Fn(usize) -> u64| {
            jobs.iter().fold(0_i64, |sum, &job| sum.wrapping_add(term(job) as i64))
        };
        Self(instance.objective_pair().both().map(|objective| match objective {
            Objective::Flowtime if instance.release_dates().is_some() => {
                -total(&|job| instance.release_date(job))
            }
            _ if objective.needs_due_dates() => {
                total(&|job| instance.tardiness(job, 0) * u64::from(instance.tardiness_weight(job)))
            }
            _ => 0,
        }))
    }
}
