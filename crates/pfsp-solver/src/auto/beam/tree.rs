//! What all beams share: the nodes of one depth, and the step to the next.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};

use super::children::Children;
use super::history::{History, Link, MOST_NODES, Side};
use super::slots::Slots;
use crate::auto::context::Context;
use crate::auto::vectors::GROUP;

/// One kind of beam.
pub(super) trait Expansion: Sized {
    /// A node has the same number of these throughout a beam, such as some for each machine.
    type Time: Copy + Default;
    /// What else it knows of its jobs.
    type Summary: Copy + Default;

    /// Whether only the best node of each set of jobs with the same last job is kept. Else a beam
    /// fills up with near copies of one beginning.
    const MERGES: bool;

    /// The node before any job is placed.
    fn root(&self) -> (Vec<Self::Time>, Self::Summary);

    /// Called before the nodes that have `placed` jobs are expanded.
    fn enter(&mut self, placed: usize, slots: &Slots);

    /// Gives the guide of each child of a node to `children`.
    fn expand<S: Simd>(
        &mut self,
        simd: S,
        node: Node<'_, Self>,
        slots: &Slots,
        children: &mut Children,
    );

    /// Writes the `times` of a child, and returns its summary.
    fn place<S: Simd>(
        &mut self,
        simd: S,
        parent: Node<'_, Self>,
        job: usize,
        side: Side,
        times: &mut [Self::Time],
    ) -> Self::Summary;
}

/// A partial order.
pub(super) struct Node<'a, E: Expansion> {
    pub(super) times: &'a [E::Time],
    pub(super) summary: E::Summary,
    /// A bit for each slot whose job it has yet to place.
    pub(super) waiting: &'a [u32],
}

/// What a node of one kind of beam costs.
#[derive(Clone, Copy)]
pub(super) struct NodeCost {
    pub(super) bytes: usize,
    /// Estimated cycles for each group of waiting jobs, and for the rest.
    pub(super) group_effort: usize,
    pub(super) own_effort: usize,
}

impl NodeCost {
    /// The greatest width that `memory` allows.
    pub(super) fn widest(self, memory: usize, jobs: usize) -> usize {
        let node = 2 * (self.bytes + jobs / 8 + 12) + 4 * History::LINKS_A_NODE + 64;
        (memory / node).clamp(1, MOST_NODES)
    }

    fn effort(self, groups: usize) -> u64 {
        (groups * self.group_effort + self.own_effort) as u64
    }

    /// The estimated effort of a beam over `jobs` jobs, for each node of its width.
    pub(super) fn of_width(self, jobs: usize) -> u64 {
        // On average, about two thirds of the jobs are waiting in some node.
        jobs as u64 * self.effort((jobs * 2 / 3).div_ceil(GROUP))
    }
}

/// The nodes of one depth. The lists may be longer than they need.
struct Nodes<E: Expansion> {
    count: usize,
    /// How many of the next two each node has.
    lengths: (usize, usize),
    times: Vec<E::Time>,
    waiting: Vec<u32>,
    summaries: Vec<E::Summary>,
    /// A hash of each node's set of placed jobs.
    sets: Vec<u64>,
}

impl<E: Expansion> Nodes<E> {
    fn root((times, summary): (Vec<E::Time>, E::Summary), waiting: Vec<u32>) -> Self {
        Self {
            count: 1,
            lengths: (times.len(), waiting.len()),
            times,
            waiting,
            summaries: vec![summary],
            sets: vec![0],
        }
    }

    #[inline(always)]
    fn get(&self, index: usize, groups: usize) -> Node<'_, E> {
        let (times, stride) = self.lengths;
        let waiting = &self.waiting[index * stride..][..groups];
        Node {
            times: &self.times[index * times..][..times],
            summary: self.summaries[index],
            waiting,
        }
    }

    fn make_room(&mut self, count: usize) {
        fn grow<T: Copy + Default>(list: &mut Vec<T>, length: usize) {
            // Exactly, because doubling could take twice the memory that the width allows.
            list.reserve_exact(length.saturating_sub(list.len()));
            list.resize(length.max(list.len()), T::default());
        }
        grow(&mut self.times, count * self.lengths.0);
        grow(&mut self.waiting, count * self.lengths.1);
        grow(&mut self.summaries, count);
        grow(&mut self.sets, count);
    }
}

/// A beam that has grown as far as it could.
pub(super) struct Tree<E: Expansion> {
    nodes: Nodes<E>,
    history: History,
    /// The jobs that it could not place, because no node survived or the run ended.
    pub(super) unplaced: usize,
    /// Whether it had room for every child.
    pub(super) is_complete: bool,
}

/// The buffers that only growing needs.
struct Growth<E: Expansion> {
    next: Nodes<E>,
    children: Children,
    seen: Vec<u32>,
}

impl<E: Expansion> Tree<E> {
    /// Places the jobs of `slots`.
    ///
    /// ```text
    /// for each depth:
    ///     give every child of every node a guide
    ///     make nodes of the `width` children with the lowest
    /// ```
    pub(super) fn grow(
        expansion: &mut E,
        mut slots: Slots,
        (width, cost): (usize, NodeCost),
        context: &mut Context<'_, '_>,
    ) -> Self {
        let [nodes, next] = [(); 2].map(|()| Nodes::root(expansion.root(), slots.all_waiting()));
        let (jobs, level) = (slots.jobs().len(), Level::new());
        let mut tree =
            Self { nodes, history: History::default(), unplaced: jobs, is_complete: true };
        let mut growth = Growth { next, children: Children::default(), seen: Vec::new() };
        context.effort += 6 * slots.cells() as u64;
        for placed in 0..jobs {
            expansion.enter(placed, &slots);
            context.effort += tree.nodes.count as u64 * cost.effort(slots.groups())
                + 8 * slots.jobs().len() as u64;
            if !dispatch!(level, simd => tree.expand_all(simd, expansion, &slots, width, &mut growth.children, context))
            {
                tree.is_complete = false;
                break;
            }
            dispatch!(level, simd => tree.keep_best(simd, expansion, &slots, width, &mut growth));
            tree.is_complete &= growth.children.has_all() && tree.nodes.count < width;
            if tree.nodes.count == 0 {
                break;
            }
            tree.unplaced -= 1;
            slots.drop_placed(&mut tree.nodes.waiting[..tree.nodes.count * slots.stride()]);
        }
        tree
    }

    /// The finished nodes, best guide first.
    pub(super) fn leaves(&self) -> impl Iterator<Item = Node<'_, E>> {
        (0..if self.unplaced == 0 { self.nodes.count } else { 0 })
            .map(|leaf| self.nodes.get(leaf, 0))
    }

    /// The jobs of a finished node, in order.
    pub(super) fn sequence(&self, leaf: usize) -> Vec<usize> {
        self.history.sequence(leaf)
    }

    /// Returns `false` if the run ends.
    #[inline(always)]
    fn expand_all<S: Simd>(
        &self,
        simd: S,
        expansion: &mut E,
        slots: &Slots,
        width: usize,
        children: &mut Children,
        context: &Context<'_, '_>,
    ) -> bool {
        const NODES_BETWEEN_CLOCKS: usize = 64;
        let wanted = if E::MERGES { width + width.div_ceil(2) } else { width };
        for (part, parents) in children.begin(wanted, self.nodes.count).into_iter().enumerate() {
            for (parent, done) in parents.zip(0..) {
                if done % NODES_BETWEEN_CLOCKS == 0 && context.run.is_over() {
                    return false;
                }
                children.parent = parent;
                expansion.expand(simd, self.nodes.get(parent, slots.groups()), slots, children);
            }
            if part == 0 {
                children.end_sample(wanted);
            }
        }
        true
    }

    #[inline(always)]
    fn keep_best<S: Simd>(
        &mut self,
        simd: S,
        expansion: &mut E,
        slots: &Slots,
        width: usize,
        growth: &mut Growth<E>,
    ) {
        let (nodes, Growth { next, children, seen }) = (&mut self.nodes, growth);
        let (room, (length, stride)) = (width.min(nodes.count * slots.jobs().len()), nodes.lengths);
        let mut links = Vec::with_capacity(room);
        next.make_room(room);
        seen.clear();
        seen.resize(if E::MERGES { (8 * room).next_power_of_two() } else { 0 }, 0);
        for link in children.best_first() {
            let (job, child) = (slots.jobs()[link.item()], links.len());
            let (own, before) = (scramble(job), nodes.sets[link.parent()]);
            if E::MERGES && !is_new(seen, (before ^ own).wrapping_add(own.rotate_left(17))) {
                continue;
            }
            let (parent, group) = (nodes.get(link.parent(), stride), link.item() / GROUP);
            for (index, (left, waiting)) in
                next.waiting[child * stride..].iter_mut().zip(parent.waiting).enumerate()
            {
                *left = waiting & !(u32::from(index == group) << (link.item() % GROUP));
            }
            let times = &mut next.times[child * length..][..length];
            next.summaries[child] = expansion.place(simd, parent, job, link.side(), times);
            next.sets[child] = before ^ own;
            links.push(Link::new(link.parent(), link.side(), job));
            if links.len() == width {
                break;
            }
        }
        next.count = links.len();
        std::mem::swap(nodes, next);
        self.history.push(links);
    }
}

/// The node after `jobs` are added to `root` at one side.
pub(super) fn placing<E: Expansion>(
    expansion: &mut E,
    root: (Vec<E::Time>, E::Summary),
    jobs: impl Iterator<Item = usize>,
    side: Side,
) -> (Vec<E::Time>, E::Summary) {
    let (mut next, (mut times, mut summary)) = (root.0.clone(), root);
    dispatch!(Level::new(), simd => for job in jobs {
        summary = expansion.place(simd, Node { times: &times, summary, waiting: &[] }, job, side, &mut next);
        std::mem::swap(&mut times, &mut next);
    });
    (times, summary)
}

/// Enters `key` in a table whose length is a power of two. A key that another has pushed out counts as
/// new again, which costs only a place in the beam.
#[inline(always)]
fn is_new(table: &mut [u32], key: u64) -> bool {
    std::mem::replace(&mut table[(key >> 32) as usize & (table.len() - 1)], key as u32)
        != key as u32
}

/// A fixed random number for each job: SplitMix64's output function.
#[inline(always)]
fn scramble(job: usize) -> u64 {
    let bits = (job as u64 + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    let bits = (bits ^ bits >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let bits = (bits ^ bits >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    bits ^ bits >> 31
}
