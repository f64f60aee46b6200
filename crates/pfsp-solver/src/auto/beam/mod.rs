//! Beam searches: which one to run next, how wide, and with which guide.

mod forward;
mod slots;
mod tree;
mod two_ended;

use std::ops::Range;

use pfsp_backend::BackendError;
use pfsp_pareto::{Archive, Point};
use rand::RngExt;
use rand::seq::IndexedRandom;

use super::context::Context;
use forward::{Forward, Guide};
use slots::GROUP;
use tree::{Expansion, Tree};
use two_ended::TwoEnded;

/// The memory of all threads' beams together.
const MEMORY: usize = 64 << 20;
/// But more threads must not make each one's beams narrow.
const LEAST_THREAD_MEMORY: usize = 8 << 20;

// A beam may take one part in so many of the effort that its kind has had. So beams begin at
// width 1 and widen steadily, and little is lost with the one that the time limit cuts off.
const FORWARD_PARTS: u64 = 16;
const WINDOW_PARTS: u64 = 100;
const TWO_ENDED_PARTS: u64 = 3;

const SHORTEST_WINDOW: f64 = 12.0;
/// How often a guide is a variation of a good one, and by what factor a weight may then change.
const VARIATION_RATE: f64 = 0.75;
const VARIATION: f64 = 1.6;
/// The finished nodes of a two-ended beam that are evaluated. They differ in flow time.
const TWO_ENDED_LEAVES: usize = 8;

pub(super) struct Beams {
    tree: Tree,
    memory: usize,
    /// The guides whose own results no other forward beam has beaten.
    good_guides: Archive<Guide>,
    /// The least makespan that a two-ended beam has found, and that beam's idle weight.
    two_ended_best: Option<(u64, f32)>,
}

impl Beams {
    pub(super) fn new(context: &Context<'_, '_>) -> Self {
        Self {
            tree: Tree::default(),
            memory: (MEMORY / context.threads).max(LEAST_THREAD_MEMORY),
            good_guides: Archive::new(),
            two_ended_best: None,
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
        for point in self.fill(context, [&[], &jobs, &[]], guide, spent / FORWARD_PARTS)? {
            self.good_guides.insert(point, guide);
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
        let (order, jobs) = (solution.order(), solution.order().len());
        let length = (context.log_uniform(SHORTEST_WINDOW..jobs as f64) as usize).clamp(1, jobs);
        // A window that would stick out lies against the end instead, where most is to be gained.
        let start =
            context.random.random_range(0..jobs).saturating_sub(length / 2).min(jobs - length);
        let mut guide = self.next_guide(context);
        if context.random.random_bool(0.5) {
            guide.makespan = (context.slope_at(index) * 2.0 / jobs as f64
                * context.log_uniform(0.5..4.0)) as f32;
        }
        let parts = [&order[..start], &order[start..start + length], &order[start + length..]];
        self.fill(context, parts, guide, spent / WINDOW_PARTS / jobs as u64 * length as u64)
            .map(drop)
    }

    /// Looks for a shorter makespan than such a beam has found. Its own best is the limit, and not
    /// the front's, because under a limit that is out of its reach it dies and learns nothing.
    pub(super) fn two_ended(
        &mut self,
        context: &mut Context<'_, '_>,
        spent: u64,
    ) -> Result<(), BackendError> {
        let instance = context.instance;
        let (jobs, machines) = (instance.jobs(), instance.machines());
        // Fitted on 50 to 500 jobs: the more jobs, the less idle time tells about the makespan.
        let size = jobs as f64 / 100.0;
        let usual = 1.0 / machines as f64 / size.powf(if size > 1.0 { 3.0 } else { 1.5 });
        let good = self
            .two_ended_best
            .map(|(_, weight)| weight)
            .filter(|_| context.random.random_bool(0.4));
        let idle_weight = draw(context, good, 0.08 * usual..0.8 * usual);
        let loosest = context.front.items()[0].makespan() * 11 / 10 + 1;
        let limit = self
            .two_ended_best
            .map_or(loosest, |(makespan, _)| makespan.min(loosest))
            .saturating_sub(1);

        let width = self.width::<TwoEnded>(jobs, machines, spent / TWO_ENDED_PARTS);
        let all: Vec<usize> = (0..jobs).collect();
        if self.tree.grow(&mut TwoEnded::new(instance, limit, idle_weight), &all, width, context) {
            for leaf in 0..self.tree.leaves().count().min(TWO_ENDED_LEAVES) {
                let makespan = context.offer(self.tree.sequence(leaf))?.makespan();
                if self.two_ended_best.is_none_or(|(best, _)| makespan < best) {
                    self.two_ended_best = Some((makespan, idle_weight));
                }
            }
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
    ) -> Result<Vec<Point>, BackendError> {
        let mut beam = Forward::new(context.instance, parts, guide);
        context.effort += 10 * context.instance.times().len() as u64;
        let width = self.width::<Forward>(parts[1].len(), context.instance.machines(), effort);
        if !self.tree.grow(&mut beam, parts[1], width, context) {
            return Ok(Vec::new());
        }
        let promising: Archive<usize> =
            self.tree.leaves().map(|state| beam.outlook(state)).zip(0..).collect();
        let offer = |&leaf: &usize| {
            let order = [parts[0], &self.tree.sequence(leaf), parts[2]].concat();
            Ok(context.offer(order)?.point())
        };
        promising.items().iter().map(offer).collect()
    }

    /// The width at which a beam over `jobs` jobs takes about `effort`.
    fn width<E: Expansion>(&self, jobs: usize, machines: usize, effort: u64) -> usize {
        // On average, about two thirds of the jobs are waiting in some node.
        let each = jobs as u64 * Tree::node_effort::<E>((jobs * 2 / 3).div_ceil(GROUP), machines);
        (effort / each).clamp(1, Tree::widest(self.memory, jobs, E::state_len(machines)) as u64)
            as usize
    }

    /// What makes a good guide differs from shop to shop, so good ones are varied and new ones tried.
    fn next_guide(&self, context: &mut Context<'_, '_>) -> Guide {
        let good = self.good_guides.items().choose(&mut context.random);
        let good = good.filter(|_| context.random.random_bool(VARIATION_RATE));
        Guide {
            idle: draw(context, good.map(|guide| guide.idle), 0.5..20.0),
            tilt: draw(context, good.map(|guide| guide.tilt), 0.3..10.0),
            bottleneck: draw(context, good.map(|guide| guide.bottleneck), 0.5..15.0),
            makespan: draw(context, good.map(|guide| guide.makespan), 0.02..4.0),
            fade: draw(context, good.map(|guide| guide.fade), 0.5..1.2),
        }
    }
}

/// A weight near a good one, which may wander somewhat outside `usual`; or else one from `usual`.
fn draw(context: &mut Context<'_, '_>, good: Option<f32>, usual: Range<f64>) -> f32 {
    let Some(good) = good else { return context.log_uniform(usual) as f32 };
    (f64::from(good) * context.log_uniform(1.0 / VARIATION..VARIATION))
        .clamp(usual.start / 4.0, usual.end * 4.0) as f32
}

/// The greater of two times. Unlike `f32::max`, it spends nothing on NaN.
#[inline(always)]
fn later(one: f32, other: f32) -> f32 {
    if one > other { one } else { other }
}

/// Each machine's work on `jobs`.
fn loads(instance: &pfsp_core::Instance, jobs: impl IntoIterator<Item = usize>) -> Vec<f32> {
    let mut loads = vec![0.0; instance.machines()];
    for job in jobs {
        loads
            .iter_mut()
            .zip(instance.job_times(job))
            .for_each(|(load, &time)| *load += time as f32);
    }
    loads
}
