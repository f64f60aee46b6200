//! Shops with rules. Every lane runs the shared step, so all that is here is the paper's Figure 2:
//! which lanes run which job, and when.
//!
//! No shortcut holds for all rules, so as a rule every move is evaluated. Where the step is
//! [linear](rule::LINEAR), [`paths`] gives bounds that spare most of them.
//!
//! Lanes begin with 16 bits, whose sums saturate. A scan that reaches their limit is made again in wider ones.

mod jobs;
mod moved;
mod paths;
mod pauses;
mod run;
pub(crate) mod times;
pub(super) mod whole;

use std::ops::Range;

use fearless_simd::prelude::*;
use pfsp_core::Move;
use pfsp_step::internal::{Line, rule};

use super::lane::{Lane, bits, lanes};
use super::level::is_rare;
use super::moves::{Moves, first_change};
use super::shape::{AnyPair, Released};
use super::shop::Shop;
use super::values::Values;
use jobs::{Jobs, Tick};
use moved::Moved;
use paths::Paths;
use run::{Compiled, Run};

/// The jobs that are run after an inserted one, before the rest are bounded.
const LOOK_AHEAD: usize = 4;

pub(super) struct Ruled<'a, S: Simd, L: Lane> {
    simd: S,
    jobs: Jobs<'a, L>,
    sources: Range<usize>,
    moved: Moved<'a, S, L>,
    /// By position: its job, in every lane but the one that moves it.
    rest: Vec<Tick>,
    /// The line before any job; before the first `reached` of the rest; and the run in hand.
    first: Run<'a, S, L>,
    heads: Run<'a, S, L>,
    reached: usize,
    run: Run<'a, S, L>,
    /// With a linear step. It has the heads at every position.
    paths: Option<Paths<'a, S, L>>,
    bounds: Vec<Values<S, L>>,
    /// By position: the lanes whose job is taken from there, and those whose job is put before it.
    edits: Vec<(u64, u64)>,
    ticks: Vec<Tick>,
    has_overflowed: bool,
}

impl<'a, S: Simd, L: Lane> Ruled<'a, S, L> {
    pub(super) fn new(simd: S, shop: Shop<'a>) -> Self {
        let (instance, mut jobs) = (shop.instance, Jobs::<L>::new(shop.instance));
        jobs.too_long = L::saturating(shop.holds_until.min(jobs.too_long.into()));
        let step = Compiled::for_moves(shop.line.rules());
        let first = Run::new(simd, step, shop.line, jobs.axes);
        Self {
            simd,
            sources: 0..0,
            moved: Moved::new(simd, &jobs),
            jobs,
            rest: Vec::new(),
            heads: first.clone(),
            reached: 0,
            run: first.clone(),
            first,
            paths: (step.rules == rule::LINEAR).then(|| Paths::new(simd, instance)),
            bounds: vec![Values::none(simd); instance.jobs()],
            edits: vec![(0, 0); instance.jobs() + 1],
            ticks: Vec::new(),
            has_overflowed: false,
        }
    }

    /// Begins a run after the rest of the jobs before `position`.
    #[inline(always)]
    fn begin_at(&mut self, position: usize) {
        if let Some(paths) = &self.paths {
            let (state, values) = paths.heads(position);
            return self.run.restore(state, values);
        }
        if position < self.reached {
            self.rewind();
        }
        self.heads.ticks(&self.jobs, &self.rest[self.reached..position]);
        self.reached = position;
        self.run.restore(self.heads.state(), &self.heads.values);
    }

    fn rewind(&mut self) {
        self.heads.restore(self.first.state(), &self.first.values);
        self.reached = 0;
    }

    /// The five phases of Figure 2, for the moves to `to` and up to the position `end`.
    #[inline(always)]
    fn run_neighbours(&mut self, to: usize, end: usize) {
        self.begin_at(to);
        // A job that moves on lands after the one at its target, and one that moves back before it.
        let moving_on = (1 << to.saturating_sub(self.sources.start).min(self.sources.len())) - 1;
        let own = self.rest[to];
        if moving_on == 0 {
            self.run.insert(&self.moved);
            return self.run.ticks(&self.jobs, &self.rest[to..end]);
        }
        if to >= self.sources.end {
            self.run.ticks(&self.jobs, &[own]);
            self.run.insert(&self.moved);
        } else {
            self.run.ticks(&self.jobs, &[Tick { lanes: moving_on, ..own }]);
            self.run.insert(&self.moved);
            self.run.ticks(&self.jobs, &[Tick { lanes: own.lanes & !moving_on, ..own }]);
        }
        self.run.ticks(&self.jobs, &self.rest[to + 1..end]);
    }

    #[inline(always)]
    fn finish(&mut self) -> Values<S, L> {
        let (values, has_overflowed) = self.run.finish(self.jobs.too_long);
        self.has_overflowed |= has_overflowed;
        values
    }
}

impl<S: Simd, L: Lane> Moves<S, L> for Ruled<'_, S, L> {
    type Shape = Released<AnyPair>;

    fn begin(&mut self, _: &[usize]) {
        self.has_overflowed = false;
    }

    fn load(&mut self, jobs: &[usize], sources: Range<usize>) {
        self.moved.load(&jobs[sources.clone()]);
        self.rest.clear();
        self.rest.extend(jobs.iter().map(|&job| Tick { job, lanes: (1 << lanes::<S, L>()) - 1 }));
        for (lane, tick) in self.rest[sources.clone()].iter_mut().enumerate() {
            tick.lanes ^= 1 << lane;
        }
        self.sources = sources;
        self.rewind();
        if let Some(paths) = &mut self.paths {
            paths.find_heads(&mut self.heads, &self.jobs, &self.rest);
        }
    }

    fn bound(&mut self, jobs: &[usize], needs_sums: bool) {
        if const { is_rare::<S, L>() } || self.paths.is_none() {
            // The sieve is fitted around the sequence's own values, which staying in place has.
            self.bounds[..jobs.len()].fill(Values::none(self.simd));
            self.bounds[self.sources.start] = self.at_target(self.sources.start);
            return;
        }
        let look_ahead = if needs_sums { LOOK_AHEAD } else { 1 };
        for to in (0..jobs.len()).rev() {
            let end = jobs.len().min(to + look_ahead);
            self.run_neighbours(to, end);
            if let Some(paths) = &mut self.paths {
                paths.reach_back(end, &self.jobs, &self.rest, needs_sums);
                self.bounds[to] = paths.bound(self.run.state(), &self.run.values, needs_sums);
            }
        }
    }

    fn bounds(&self) -> &[Values<S, L>] {
        &self.bounds
    }

    #[inline(never)]
    fn at_target(&mut self, to: usize) -> Values<S, L> {
        self.run_neighbours(to, self.rest.len());
        self.finish()
    }

    /// All lanes walk the sequence together. A lane has a blank where its own job was, and where
    /// another lane's job is put in.
    #[inline(never)]
    fn evaluate(&mut self, jobs: &[usize], moves: &[Move]) -> Values<S, L> {
        let start = first_change(moves, &self.sources);
        for (lane, step) in moves.iter().enumerate().filter(|(_, step)| step.from != step.to) {
            self.edits[step.from].0 |= 1 << lane;
            self.edits[step.to + usize::from(step.from < step.to)].1 |= 1 << lane;
        }
        self.ticks.clear();
        for position in start..=jobs.len() {
            let (taken, put) = std::mem::take(&mut self.edits[position]);
            let inserted = |lane: usize| Tick { job: jobs[moves[lane].from], lanes: 1 << lane };
            self.ticks.extend(bits(put).map(inserted));
            self.ticks.extend(jobs.get(position).map(|&job| Tick { job, lanes: !taken }));
        }
        self.begin_at(start);
        self.run.ticks(&self.jobs, &self.ticks);
        self.finish()
    }

    fn moves_per_row(&self, jobs: usize) -> f32 {
        lanes::<S, L>() as f32 / (jobs + lanes::<S, L>()) as f32
    }

    fn has_overflowed(&self) -> bool {
        self.has_overflowed
    }
}
