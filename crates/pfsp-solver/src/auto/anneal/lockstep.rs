//! Changes under any rule. The lanes run the shared step on 32 neighbours in lock step: all run the
//! same job, but for those in which it is a blank.

use std::ops::Range;
use std::sync::Arc;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};
use pfsp_step::compiled_for;
use pfsp_step::internal::{Line, Near, Tally, Total, WithWindows, step};
use rand::RngExt;

use super::nearby::{Nearby, Stock};
use super::neighbourhood::{Change, Draw, Neighbourhood, any_of};
use super::tallies::{Scores, Tallies};
use crate::auto::coarse::Coarse;
use crate::auto::context::Random;
use crate::auto::score::{Score, smooth};
use crate::auto::vectors::{GROUP, Lanes, Lines, apart, each, first_lanes, spread, which};

/// Where the second objective is a sum that counts, the share of the draws whose changes are all nearby.
const NEARBY: f64 = 0.6;
/// The share of the others that exchange two jobs, which leaves the load between them much as it was.
const EXCHANGES: f64 = 0.65;
/// The most jobs in a block.
const LONGEST: usize = 4;
/// Of a walk, in mean operations.
const TEMPERATURES: Range<f32> = 0.025..0.006;

pub(super) struct Lockstep<'a> {
    coarse: &'a Coarse<'a>,
    weights: [f32; 2],
    /// It sweeps along the order, and changes only what lies from here on.
    position: usize,
    /// The line before that position.
    head: Vec<u32>,
    /// Its objectives, and those of them that are counts made smooth.
    so_far: Score,
    smooth_so_far: Score,
    lanes: Vec<Lanes>,
    nearby: Stock,
    /// Each job in turn, with the lanes that run it.
    ticks: Vec<(usize, u32)>,
    /// The last draw: its changes, their objectives, and the lane that it took.
    last: Option<(Fan, Scores, Option<usize>)>,
}

/// A change for each lane.
#[derive(Debug, Clone)]
enum Fan {
    /// The job at a position is exchanged with those at others.
    Exchanges(usize, Range<usize>),
    /// A block is carried to where it begins at these positions.
    Targets(Range<usize>, Range<usize>),
    /// Among the jobs from a position on.
    Nearby(usize, Arc<Nearby>),
}

impl Fan {
    /// One that changes nothing before `start`, which is not the last position.
    fn any(start: usize, jobs: usize, random: &mut Random) -> Self {
        let far = random.random_range(start..jobs);
        let around = |first: usize, end: usize| {
            let from = far.saturating_sub(GROUP / 2).min(end.saturating_sub(GROUP)).max(first);
            from..end.min(from + GROUP)
        };
        if random.random_bool(EXCHANGES) {
            return Self::Exchanges(start, around(start + 1, jobs));
        }
        let length = if random.random_bool(0.5) { 1 } else { random.random_range(1..=LONGEST) };
        let length = length.min(jobs - start - 1);
        let last = jobs - length;
        match random.random_bool(0.5) {
            true => Self::Targets(start..start + length, around(start + 1, last + 1)),
            false => Self::Targets(
                far.min(last)..far.min(last) + length,
                start..(last + 1).min(start + GROUP),
            ),
        }
    }

    /// Those that change something.
    fn lanes(&self) -> u32 {
        match self {
            Self::Exchanges(_, others) => first_lanes(others.len()),
            Self::Targets(block, targets) if targets.contains(&block.start) => {
                first_lanes(targets.len()) ^ 1 << (block.start - targets.start)
            }
            Self::Targets(_, targets) => first_lanes(targets.len()),
            Self::Nearby(_, nearby) => first_lanes(nearby.changes.len()),
        }
    }

    fn change(&self, lane: usize) -> Change {
        match self {
            Self::Exchanges(own, others) => Change::Exchange(*own, others.start + lane),
            Self::Targets(block, targets) => Change::carrying(block.clone(), targets.start + lane),
            Self::Nearby(start, nearby) => nearby.changes[lane].later(*start),
        }
    }

    /// ```text
    /// exchanges: each lane's other job; the jobs before it; the one job; the jobs after it
    /// targets:   the jobs before each lane's target; the block; the jobs after the target
    /// ```
    fn write_ticks(&self, order: &[usize], start: usize, ticks: &mut Vec<(usize, u32)>) {
        let all = |&job: &usize| (job, u32::MAX);
        ticks.clear();
        match self {
            Self::Exchanges(own, others) => {
                let lanes = || order[others.clone()].iter().copied().zip(0..);
                ticks.extend(lanes().map(|(job, lane)| (job, 1 << lane)));
                ticks.extend(order[own + 1..others.start].iter().map(all));
                ticks.extend(lanes().map(|(job, lane)| (job, !first_lanes(lane + 1))));
                ticks.push(all(&order[*own]));
                ticks.extend(lanes().map(|(job, lane)| (job, first_lanes(lane))));
                ticks.extend(order[others.end..].iter().map(all));
            }
            Self::Targets(block, targets) => {
                let rest = || order[start..block.start].iter().chain(&order[block.end..]);
                let (first, count) = (targets.start - start, targets.len() - 1);
                let lanes = || rest().copied().skip(first).take(count).zip(1..);
                ticks.extend(rest().take(first).map(all));
                ticks.extend(lanes().map(|(job, passed)| (job, !first_lanes(passed))));
                ticks.extend(order[block.clone()].iter().map(all));
                ticks.extend(lanes().map(|(job, passed)| (job, first_lanes(passed))));
                ticks.extend(rest().skip(first + count).map(all));
            }
            Self::Nearby(_, nearby) => {
                ticks.extend(
                    nearby.ticks.iter().map(|&(place, lanes)| (order[start + place], lanes)),
                );
                ticks.extend(order[start + nearby.length..].iter().map(all));
            }
        }
    }
}

impl<'a> Lockstep<'a> {
    pub(super) fn new(coarse: &'a Coarse<'a>) -> Self {
        let ([weights, so_far, smooth_so_far], nearby, ticks) = Default::default();
        let (head, lanes) =
            (coarse.first_state.clone(), vec![Lanes::default(); coarse.layout().size()]);
        Self {
            coarse,
            weights,
            position: 0,
            head,
            so_far,
            smooth_so_far,
            lanes,
            nearby,
            ticks,
            last: None,
        }
    }

    fn rewind(&mut self) {
        self.head.copy_from_slice(&self.coarse.first_state);
        (self.position, self.so_far, self.smooth_so_far) = Default::default();
    }

    /// Adds the job at the position to the head.
    fn advance(&mut self, job: usize) {
        let (finished, scorer) = (self.coarse.place(&mut self.head, job), &self.coarse.scorer);
        self.so_far = scorer.add(self.so_far, job, finished);
        for (total, stake) in self.smooth_so_far.iter_mut().zip(&scorer.stakes[job]) {
            *total += smooth::<f32>(f32::excess(finished.end, stake), scorer.near) * stake.weight;
        }
        self.position += 1;
    }

    /// Runs the ticks. Returns the lanes whose cost is below `threshold`, and all objectives.
    fn run(&mut self, threshold: f32) -> (u32, Scores) {
        dispatch!(Level::new(), simd => compiled_for!(self.coarse.rules(), RULES => {
            apart(simd, #[inline(always)] || self.run_on::<_, RULES>(simd, threshold))
        }))
    }

    #[inline(always)]
    fn run_on<S: Simd, const RULES: u16>(&mut self, simd: S, threshold: f32) -> (u32, Scores) {
        let (coarse, zero) = (self.coarse, each(simd, 0));
        spread(simd, &self.head[..coarse.layout().lasting()], &mut self.lanes);
        let mut windows = vec![Near::none(zero); coarse.layout().windows()];
        let lines = Lines(simd, coarse.layout().slices::<RULES, _>(&mut self.lanes));
        let mut lines = WithWindows(lines, &mut windows);
        let mut tallies = Tallies::new(simd, coarse, self.so_far, self.smooth_so_far);
        for &(job, lanes) in &self.ticks {
            let runs = which(simd, lanes);
            tallies.add(
                job,
                runs,
                step::<RULES, _>(coarse, &coarse.job(job, zero, runs), &mut lines),
            );
        }
        tallies.finish(self.weights, threshold)
    }
}

impl Neighbourhood for Lockstep<'_> {
    fn begin(&mut self, order: &[usize], weights: [f32; 2]) -> f32 {
        self.weights = weights;
        self.rewind();
        self.ticks = order.iter().map(|&job| (job, u32::MAX)).collect();
        self.run(0.0).1.cost[0]
    }

    fn draw(&mut self, order: &mut [usize], threshold: f32, random: &mut Random) -> Draw {
        if self.position + 1 >= order.len() {
            self.rewind();
        }
        let (start, jobs) = (self.position, order.len());
        let has_sum = self.weights[1] > 0.0 && self.coarse.scorer.tallies[1] == Tally::Sum;
        let fan = match has_sum && random.random_bool(NEARBY) {
            true => Fan::Nearby(start, self.nearby.any(jobs - start, random)),
            false => Fan::any(start, jobs, random),
        };
        fan.write_ticks(order, start, &mut self.ticks);
        let (lanes, all) = self.run(threshold);
        let taken = Some(lanes & fan.lanes())
            .filter(|&lanes| lanes != 0)
            .map(|lanes| any_of(lanes, random));
        taken.inspect(|&lane| fan.change(lane).apply(order));
        let after = taken.map(|lane| (all.cost[lane], all.of(lane)));
        self.last = Some((fan, all, taken));
        self.advance(order[self.position]);
        let tick = 5 * self.coarse.instance.line().work() * self.coarse.machines() + 20;
        Draw { after, effort: ((self.ticks.len() + 4) * tick + 20 * GROUP) as u64 }
    }

    fn others(&self, order: &[usize], are_wanted: &dyn Fn(Score) -> bool) -> Vec<Vec<usize>> {
        let Some((fan, all, taken)) = &self.last else { return Vec::new() };
        let (lanes, neighbour) = (fan.lanes(), |lane| {
            let mut order = order.to_vec();
            taken.inspect(|&taken| fan.change(taken).undo(&mut order));
            fan.change(lane).apply(&mut order);
            order
        });
        let others = (0..GROUP).filter(|&lane| lanes >> lane & 1 == 1 && Some(lane) != *taken);
        others.filter(|&lane| are_wanted(all.of(lane))).map(neighbour).collect()
    }

    fn temperatures(&self) -> Range<f32> {
        let scale = self.coarse.instance.mean_time() as f32;
        TEMPERATURES.start * scale..TEMPERATURES.end * scale
    }
}
