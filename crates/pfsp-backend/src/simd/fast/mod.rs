//! The fast path for shops without rules, compiled for each [`Shape`].
//!
//! [`block`] holds the sequences without each lane's job. [`exact`] evaluates all moves to a target,
//! [`bounds`] bounds them, and [`lockstep`] evaluates unrelated ones by their [`ticks`].

mod block;
mod bounds;
mod changeovers;
mod exact;
mod lockstep;
mod ticks;

use std::ops::Range;

use fearless_simd::prelude::*;
use pfsp_core::{Instance, Move};

use super::lane::{Lane, lanes};
use super::moves::Moves;
use super::shape::Shape;
use super::values::Values;
use block::Block;
use bounds::Bounds;
use exact::Exact;
use lockstep::Lockstep;

pub(super) struct Fast<'a, S: Simd, L: Lane, H: Shape> {
    block: Block<'a, S, L, H>,
    bounds: Bounds<S, L>,
    lockstep: Lockstep<S, L>,
    exact: Exact<S, L>,
}

impl<'a, S: Simd, L: Lane, H: Shape> Fast<'a, S, L, H> {
    pub(super) fn new(simd: S, instance: &'a Instance) -> Self {
        Self {
            block: Block::new(simd, instance),
            bounds: Bounds::new(simd, instance),
            lockstep: Lockstep::new(simd, instance.jobs(), instance.machines()),
            exact: Exact::new(simd, instance.machines()),
        }
    }
}

impl<S: Simd, L: Lane, H: Shape> Moves<S, L> for Fast<'_, S, L, H> {
    type Shape = H::Alike;

    fn begin(&mut self, jobs: &[usize]) {
        self.block.begin(jobs);
    }

    fn load(&mut self, jobs: &[usize], sources: Range<usize>) {
        self.block.load(jobs, sources);
    }

    fn bound(&mut self, _: &[usize], needs_sums: bool) {
        if const { H::MAKESPAN || H::AXES.is_none() } && !needs_sums {
            self.bounds.compute_makespans(&self.block, &mut self.exact);
        } else {
            self.bounds.compute(&self.block, &mut self.exact);
        }
    }

    fn bounds(&self) -> &[Values<S, L>] {
        &self.bounds.by_target
    }

    fn at_target(&mut self, to: usize) -> Values<S, L> {
        self.exact.at_target(&self.block, to)
    }

    fn evaluate(&mut self, jobs: &[usize], moves: &[Move]) -> Values<S, L> {
        self.lockstep.evaluate(&self.block, jobs, moves)
    }

    fn moves_per_row(&self, jobs: usize) -> f32 {
        // A tick takes about twice as long as such a row, and each move has ticks of its own.
        let (lanes, own_ticks) = (lanes::<S, L>(), if H::SETUPS { 3 } else { 1 });
        lanes as f32 / (2 * (jobs + own_ticks * lanes)) as f32
    }
}
