//! One pass through the levels, from no job to all, in parts where a level does not fit in memory.

use std::sync::{Mutex, PoisonError};

use pfsp_backend::BackendError;
use pfsp_core::Order;
use pfsp_pareto::Point;
use pfsp_search::{Front, SearchError, in_parallel, offer_order};

use super::edges::Edges;
use super::grow::{Grower, Growth};
use super::labels::{Chunk, Code, Group, Key, Level};
use super::ledger::{Goal, Ledger};
use super::rules::Stepper;
use super::sieve::MOST_LABELS;
use super::staircase::Staircase;
use super::terms::Terms;
use super::width::{Column, Width};

/// The weight of one task: about a millisecond's work.
const USUAL_TASK: u64 = 1 << 16;
/// Less is not worth a thread.
const LEAST_TASK: u64 = 1 << 10;
/// A part of a level may take this share of the free memory. The rest is for the levels after it.
const SHARE_OF_A_PART: f64 = 0.4;
/// A level grows by about this share of the factor by which the level before it grew.
const FADING: f64 = 0.7;

pub(super) struct Pass<'p, 'a, 'l, 'r, W: Width> {
    terms: &'a Terms<'a, W>,
    growers: &'p mut [Grower<'a, W>],
    goal: Goal,
    front: &'p mut Front,
    ledger: &'p mut Ledger<'l, 'r>,
    /// The bytes that are free for levels.
    free: usize,
    /// The most labels along the edges of one task.
    largest_task: usize,
}

/// The tasks of one part of a level. They are handed out in order, and count in that order, so that
/// no result depends on which thread is quicker.
struct Tasks<'a, W> {
    edges: Edges<'a>,
    /// With the effort, and the edges that are left after it.
    done: Vec<Option<(Chunk<W>, u64, Edges<'a>)>>,
    bytes: usize,
    effort: u64,
}

impl<'p, 'a, 'l, 'r, W: Width> Pass<'p, 'a, 'l, 'r, W> {
    pub(super) fn new(
        terms: &'a Terms<'a, W>,
        growers: &'p mut [Grower<'a, W>],
        goal: Goal,
        front: &'p mut Front,
        ledger: &'p mut Ledger<'l, 'r>,
        memory: usize,
    ) -> Self {
        // An eighth is for the threads, which hold each of a task's labels up to four times.
        let label = terms.shape.columns * size_of::<W>() + size_of::<Code>();
        let largest_task = (memory / 8 / (4 * growers.len() * label)).min(MOST_LABELS);
        Self { terms, growers, goal, front, ledger, free: memory / 8 * 7, largest_task }
    }

    /// Offers the front all that the goal asks for. Returns `false` if it has to stop first.
    pub(super) fn run(mut self) -> Result<bool, SearchError> {
        let (instance, shape) = (self.terms.instance, self.terms.shape);
        let mut block = vec![Column::default(); shape.columns];
        Stepper::new(instance, shape).store(&mut block, 0);
        let key = Key { waiting: (1 << instance.jobs()) - 1, kind: shape.samples.len() as u32 };
        let (mut chunk, mut root) = (Chunk::default(), Level::default());
        chunk.push(key, shape.columns, [Code::default()].into_iter(), &block);
        root.push(chunk.take());
        self.complete(root, 1.0, instance.jobs() as f64)
    }

    /// Follows these labels to their ends, which is about this `share` of the pass. There are
    /// `factor` times as many as in the level before.
    fn complete(&mut self, level: Level<W>, share: f64, factor: f64) -> Result<bool, SearchError> {
        let instance = self.terms.instance;
        let waiting = level.groups.first().map_or(0, |group| group.key.waiting.count_ones());
        if waiting == 0 {
            for code in level.groups.iter().flat_map(|group| level.codes(group)) {
                let order = Order::new(code.order(instance.jobs()));
                order
                    .and_then(|order| offer_order(instance, order, self.front))
                    .map_err(BackendError::from)?;
            }
            self.ledger.share += share;
            return Ok(true);
        }
        if !self.ledger.may_go_on() {
            return Ok(false);
        }
        let held = level.bytes.min(self.free);
        self.free -= held;
        let mut edges = Edges::new(&level.groups, self.terms.shape);
        let (own, all) = (share_of_level(factor, waiting), edges.left() as f64);
        loop {
            let before = edges.left();
            let Some(part) = self.grow(&level, &mut edges, share * own / all)? else {
                return Ok(false);
            };
            let taken = (before - edges.left()) as f64;
            let share = share * (1.0 - own) * taken / all;
            let factor = part.groups.iter().map(Group::weight).sum::<u64>() as f64
                * f64::from(waiting)
                / taken;
            if edges.left() == 0 {
                drop(level);
                self.free += held;
                return self.complete(part, share, factor);
            }
            if !self.complete(part, share, factor)? {
                return Ok(false);
            }
        }
    }

    /// Makes as much of the next level as there is room for; or `None` if the pass has to stop.
    fn grow<'e>(
        &mut self,
        parents: &Level<W>,
        edges: &mut Edges<'e>,
        share_by_weight: f64,
    ) -> Result<Option<Level<W>>, SearchError> {
        let (ledger, threads, most) = (&*self.ledger, self.growers.len(), self.largest_task);
        let (run, room) = (ledger.run, (self.free as f64 * SHARE_OF_A_PART) as usize);
        let growth = Growth {
            parents,
            staircase: Staircase::new(self.steps()),
            has_second: self.goal == Goal::Front,
            run,
        };
        let is_full = |bytes, effort| bytes > room || !ledger.allows(effort);
        let (all, front) = (edges.left(), &*self.front);
        let tasks =
            Mutex::new(Tasks { edges: edges.clone(), done: Vec::new(), bytes: 0, effort: 0 });
        let lock = || tasks.lock().unwrap_or_else(PoisonError::into_inner);
        let usual = USUAL_TASK.min(all / (8 * threads as u64)).max(LEAST_TASK);
        let helpers = threads.min(1 + (all / LEAST_TASK) as usize);
        in_parallel(&mut self.growers[..helpers], run, |grower| {
            let mut task = Vec::new();
            loop {
                let mut tasks = lock();
                if tasks.edges.left() == 0 || is_full(tasks.bytes, tasks.effort) || run.is_over() {
                    return Ok(());
                }
                tasks.edges.take(usual, most, &mut task);
                let (number, left) = (tasks.done.len(), tasks.edges.clone());
                tasks.done.push(None);
                drop(tasks);
                let (chunk, effort) = grower.grow(&growth, &task).map_err(BackendError::from)?;
                let mut tasks = lock();
                (tasks.bytes, tasks.effort) = (tasks.bytes + chunk.bytes(), tasks.effort + effort);
                let more = share_by_weight * (all - tasks.edges.left()) as f64;
                tasks.done[number] = Some((chunk, effort, left));
                ledger.report(front, more);
            }
        })?;
        let (mut level, mut effort) = (Level::default(), 0);
        for (chunk, own, left) in std::mem::take(&mut lock().done).into_iter().flatten() {
            level.push(chunk);
            (effort, *edges) = (effort + own, left);
            if is_full(level.bytes, effort) {
                break;
            }
        }
        self.ledger.effort += effort;
        self.ledger.share += share_by_weight * (all - edges.left()) as f64;
        Ok((self.ledger.allows(0) && !run.is_over()).then_some(level))
    }

    /// What a label's bounds must not reach.
    fn steps(&self) -> impl Iterator<Item = Point> {
        let (end, others) = self.front.points().split_first().unzip();
        let (end, others) = match self.goal {
            Goal::FirstEnd => (end.map(|end| [end[0], 0]), None),
            // No order is better in the first objective than that end.
            Goal::Front => (end.map(|end| [0, end[1]]), others),
        };
        end.into_iter().chain(others.into_iter().flatten().copied())
    }
}

/// A level's share of the work that is left, if it has grown by this `factor` and so many jobs are `waiting`.
fn share_of_level(mut factor: f64, waiting: u32) -> f64 {
    let (mut size, mut all) = (1.0, 1.0);
    for _ in 1..waiting {
        factor *= FADING;
        size *= factor;
        all += size;
    }
    1.0 / all
}
