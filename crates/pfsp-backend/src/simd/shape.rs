//! What a kernel has to know of its shop. Each [`Shape`] is a type, so that one source compiles to
//! kernels without the features that they do not need.

use std::marker::PhantomData;

use fearless_simd::prelude::*;
use pfsp_step::internal::Tally;

use super::axis::{Axes, Axis};
use super::lane::{Lane, Vector, splat, zero};

pub(super) trait Shape: Copy + Send + 'static {
    const SETUPS: bool;
    const RELEASES: bool;
    /// `None` if the kernel serves any objectives, and looks them up as it runs.
    const AXES: Option<Axes>;
    /// Whether the first objective is known to be the makespan, which needs no wide sum.
    const MAKESPAN: bool = matches!(Self::AXES, Some([Axis::Makespan, _]));
    /// Whether the set-up time can be an objective.
    const MAY_COUNT_SETUPS: bool = Self::SETUPS && Self::AXES.is_none();

    /// The one that stands for all whose values are read in the same way.
    type Alike: Shape;
    /// One `T` if there are set-ups, and else none.
    type Setup<T: Copy + Send>: AsRef<[T]> + Copy + Send;

    fn setup<T: Copy + Send>(value: T) -> Self::Setup<T>;

    /// Those of the instance, as a constant where the shape knows them.
    #[inline(always)]
    fn axes(of_instance: Axes) -> Axes {
        Self::AXES.unwrap_or(of_instance)
    }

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

/// The objectives that a kernel is compiled for.
pub(super) trait Pair: Copy + Send + 'static {
    const AXES: Option<Axes>;
    /// The one that stands for all that begin with the makespan, or for all others.
    type Alike: Pair;
}

macro_rules! pairs {
    ($($Pair:ident like $Alike:ident = $axes:expr;)+) => {$(
        #[derive(Clone, Copy)]
        pub(super) struct $Pair;

        impl Pair for $Pair {
            const AXES: Option<Axes> = $axes;
            type Alike = $Alike;
        }
    )+};
}

// Tardiness stands for the weighted one too.
pairs! {
    MakespanFlowtime like MakespanFlowtime = Some([Axis::Makespan, Axis::Ends]);
    MakespanTardiness like MakespanFlowtime = Some([Axis::Makespan, Axis::Tallied(Tally::Sum)]);
    FlowtimeTardiness like AnyPair = Some([Axis::Ends, Axis::Tallied(Tally::Sum)]);
    AnyPair like AnyPair = None;
}

#[derive(Clone, Copy)]
pub(super) struct Shop<P, const SETUPS: usize, const RELEASES: bool>(PhantomData<P>);

impl<P: Pair, const SETUPS: usize, const RELEASES: bool> Shape for Shop<P, SETUPS, RELEASES> {
    const SETUPS: bool = SETUPS > 0;
    const RELEASES: bool = RELEASES;
    const AXES: Option<Axes> = P::AXES;
    type Alike = Shop<P::Alike, 0, RELEASES>;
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
