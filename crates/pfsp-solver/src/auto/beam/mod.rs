//! Beam searches: which one to run next, how wide, and with which guide.

mod forward;
mod slots;
mod tree;
mod two_ended;

use pfsp_backend::BackendError;
use pfsp_pareto::Archive;
use rand::RngExt;
use rand::seq::IndexedRandom;

use super::context::Context;
use crate::knob;
use forward::{Forward, Guide};
use slots::GROUP;
use tree::{Expansion, Tree};
use two_ended::TwoEnded;

/// The memory of all threads' beams together.
const MEMORY: usize = 192 << 20;

pub(super) struct Beams {
    tree: Tree,
    memory: usize,
    /// The guides whose own results no other forward beam has beaten.
    good_guides: Archive<Guide>,
    /// The least makespan that a two-ended beam has found.
    two_ended_best: u64,
}

impl Beams {
    pub(super) fn new(context: &Context<'_, '_>) -> Self {
        Self {
            tree: Tree::default(),
            memory: MEMORY / context.threads,
            good_guides: Archive::new(),
            two_ended_best: u64::MAX,
        }
    }

    /// Builds whole orders. `spent` is the effort of such beams so far.
    pub(super) fn forward(
        &mut self,
        context: &mut Context<'_, '_>,
        spent: u64,
    ) -> Result<(), BackendError> {
        let guide = self.next_guide(context);
        let jobs: Vec<usize> = (0..context.instance.jobs()).collect();
        let effort = (spent as f64 / knob!("GF", 16.0)) as u64;
        for point in self.fill(context, [&[], &jobs, &[]], guide, effort)? {
            self.good_guides.insert(point, guide);
        }
        if knob!("V", 0.0) > 1.0 && context.run.is_over() {
            for (p, g) in self.good_guides.iter() {
                eprintln!("{p:?} {g:.2?}");
            }
        }
        Ok(())
    }

    /// Orders a stretch of a point of the front afresh.
    pub(super) fn window(
        &mut self,
        context: &mut Context<'_, '_>,
        spent: u64,
    ) -> Result<(), BackendError> {
        let index = context.pick_point();
        let solution = context.front.items()[index].clone();
        let order = solution.order();
        let jobs = order.len();
        let length = (context.log_uniform(knob!("W0", 15.0)..knob!("W1", 1.0) * jobs as f64)
            as usize)
            .clamp(1, jobs);
        // Windows that would stick out lie against the end instead, where most is to be gained.
        let middle = context.random.random_range(0..jobs);
        let start = middle.saturating_sub(length / 2).min(jobs - length);
        let mut guide = self.next_guide(context);
        if context.random.random_bool(knob!("WS", 0.5)) {
            guide.makespan = (context.slope_at(index) * 2.0 / jobs as f64
                * context.log_uniform(0.5..4.0)) as f32;
        }
        let parts = [&order[..start], &order[start..start + length], &order[start + length..]];
        let effort = (spent as f64 / knob!("GW", 100.0) * length as f64 / jobs as f64) as u64;
        self.fill(context, parts, guide, effort).map(drop)
    }

    pub(super) fn two_ended(
        &mut self,
        context: &mut Context<'_, '_>,
        spent: u64,
    ) -> Result<(), BackendError> {
        let instance = context.instance;
        let idle_weight = context.log_uniform(knob!("I0", 0.1)..knob!("I1", 0.8)) as f32
            / instance.machines() as f32
            * (100.0 / instance.jobs() as f32).powf(if instance.jobs() > 100 {
                knob!("EXP", 2.7) as f32
            } else {
                1.5
            });
        let limit = if knob!("LIM", 0.0) > 0.0 {
            context.front.points()[0][0]
        } else {
            self.two_ended_best.min(context.front.points()[0][0] * 11 / 10)
        } - 1;
        let mut beam = TwoEnded::new(instance, limit, idle_weight);
        let jobs: Vec<usize> = (0..instance.jobs()).collect();
        let width = self.width::<TwoEnded>(
            context,
            jobs.len(),
            TwoEnded::state_len(instance.machines()),
            (spent as f64 / knob!("GT", 3.0)) as u64,
        );
        let before = context.front.points()[0][0];
        let mut got = 0;
        if self.tree.grow(&mut beam, &jobs, width, context) {
            for leaf in 0..self.tree.leaves().count().min(8) {
                got = context.offer(self.tree.sequence(leaf))?.makespan();
                self.two_ended_best = self.two_ended_best.min(got);
            }
        }
        if knob!("V", 0.0) > 2.0 && width > 30 {
            eprintln!(
                "two w{width} i{:.2} {got} (front {before})",
                idle_weight * instance.machines() as f32
            );
        }
        Ok(())
    }

    /// Orders the middle one of `parts`, offers the promising results, and returns their points.
    fn fill(
        &mut self,
        context: &mut Context<'_, '_>,
        parts: [&[usize]; 3],
        guide: Guide,
        effort: u64,
    ) -> Result<Vec<[u64; 2]>, BackendError> {
        let mut beam = Forward::new(context.instance, parts, guide);
        context.effort += 10 * context.instance.times().len() as u64;
        let width = self.width::<Forward>(
            context,
            parts[1].len(),
            Forward::state_len(context.instance.machines()),
            effort,
        );
        if !self.tree.grow(&mut beam, parts[1], width, context) {
            return Ok(Vec::new());
        }
        let promising: Archive<usize> =
            self.tree.leaves().map(|state| beam.outlook(state)).zip(0..).collect();
        let offer = |&leaf: &usize| {
            let order = [parts[0], &self.tree.sequence(leaf), parts[2]].concat();
            Ok(context.offer(order)?.objectives().point())
        };
        promising.items().iter().map(offer).collect()
    }

    /// The width at which a beam over `jobs` jobs takes about `effort`.
    fn width<E: Expansion>(
        &self,
        context: &Context<'_, '_>,
        jobs: usize,
        state_len: usize,
        effort: u64,
    ) -> usize {
        let groups = (jobs * 2 / 3).div_ceil(GROUP);
        let each = jobs as u64 * Tree::node_effort::<E>(groups, context.instance.machines());
        (effort / each).clamp(1, Tree::widest(self.memory, jobs, state_len) as u64) as usize
    }

    /// What makes a good guide differs from shop to shop, so good ones are varied and new ones tried.
    fn next_guide(&self, context: &mut Context<'_, '_>) -> Guide {
        let parent = self.good_guides.items().choose(&mut context.random).copied();
        let parent = parent.filter(|_| context.random.random_bool(knob!("PM", 0.75)));
        let mut draw = |old: Option<f32>, range: std::ops::Range<f64>| match old {
            Some(old) => (f64::from(old)
                * context.log_uniform(1.0 / knob!("MU", 1.6)..knob!("MU", 1.6)))
            .clamp(range.start / 4.0, range.end * 4.0) as f32,
            None => context.log_uniform(range) as f32,
        };
        Guide {
            idle: draw(parent.map(|guide| guide.idle), knob!("G0", 0.5)..knob!("G1", 20.0)),
            tilt: draw(parent.map(|guide| guide.tilt), 0.3..10.0),
            bottleneck: draw(parent.map(|guide| guide.bottleneck), 0.5..15.0),
            makespan: draw(parent.map(|guide| guide.makespan), 0.02..4.0),
            fade: draw(parent.map(|guide| guide.fade), 0.5..1.2),
        }
    }
}

/// The greater of two times. Unlike `f32::max`, it spends nothing on NaN.
#[inline(always)]
fn later(one: f32, other: f32) -> f32 {
    if one > other { one } else { other }
}
