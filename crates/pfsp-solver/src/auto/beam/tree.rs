//! What all beams share: the nodes of one depth, and the step to the next.
//!
//! A node's times are `f32`, which serves every magnitude. Rounding can only misguide a beam: the
//! orders that it finds are evaluated exactly afterwards.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};

use super::super::context::Context;
use super::children::Children;
use super::history::{History, Link, MOST_NODES, Side};
use super::lanes::GROUP;
use super::shop::Shop;
use super::slots::Slots;

/// One kind of beam.
pub(super) trait Expansion {
    /// Estimated cycles for each machine and each group of jobs, in [`Expansion::expand`].
    const EFFORT: usize;

    /// Whether only the best node of each set of jobs with the same last job is kept. Else a beam
    /// fills up with near copies of one beginning.
    const MERGES: bool;

    /// The length of a node's state.
    fn state_len(shop: &Shop<'_>) -> usize;

    /// The state before any job is placed.
    fn root(&self) -> Vec<f32>;

    /// Called before the nodes that have `placed` jobs are expanded.
    fn enter(&mut self, placed: usize, slots: &Slots);

    /// Gives the guide of each child of a node to `children`.
    fn expand<S: Simd>(
        &mut self,
        simd: S,
        state: &[f32],
        slots: &Slots,
        waiting: &[u32],
        children: &mut Children,
    );

    /// Turns a copy of the parent's state into the child's.
    fn place(&self, state: &mut [f32], job: usize, side: Side);
}

#[derive(Default)]
struct Nodes {
    states: Vec<f32>,
    /// For each node, a bit for each slot whose job it has yet to place.
    waiting: Vec<u32>,
    /// A hash of each node's set of placed jobs.
    sets: Vec<u64>,
}

/// A beam that has grown as far as it could.
pub(super) struct Tree {
    nodes: Nodes,
    history: History,
    state_len: usize,
    /// The jobs that it could not place, because no node survived or the run ended.
    pub(super) unplaced: usize,
    /// Whether it had room for every child.
    pub(super) is_complete: bool,
}

/// The buffers that only growing needs.
#[derive(Default)]
struct Growth {
    next: Nodes,
    children: Children,
    seen: Vec<u64>,
}

impl Tree {
    /// The greatest width that `bytes` of memory allow.
    pub(super) fn widest(bytes: usize, jobs: usize, state_len: usize) -> usize {
        let node = 2 * (4 * state_len + jobs / 8 + 12) + 4 * History::LINKS_A_NODE + 64;
        (bytes / node).clamp(1, MOST_NODES)
    }

    /// Estimated cycles to expand a node that has `groups` groups of jobs waiting.
    pub(super) fn node_effort<E: Expansion>(groups: usize, machines: usize) -> u64 {
        (groups * (machines * E::EFFORT + 30) + 10 * machines + 350) as u64
    }

    /// Places the jobs of `slots`, keeping `width` nodes at each depth.
    pub(super) fn grow<E: Expansion>(
        expansion: &mut E,
        mut slots: Slots,
        width: usize,
        context: &mut Context<'_, '_>,
    ) -> Self {
        let nodes = Nodes { states: expansion.root(), waiting: slots.all_waiting(), sets: vec![0] };
        let (jobs, state_len) = (slots.jobs().len(), nodes.states.len());
        let mut tree = Self {
            nodes,
            history: History::default(),
            state_len,
            unplaced: jobs,
            is_complete: true,
        };
        let (mut growth, level) = (Growth::default(), Level::new());
        context.effort += 6 * slots.cells() as u64;
        for placed in 0..jobs {
            expansion.enter(placed, &slots);
            growth.children.clear(if E::MERGES { 2 * width } else { width });
            let node_effort = Self::node_effort::<E>(slots.groups(), context.instance.machines());
            context.effort +=
                tree.nodes.sets.len() as u64 * node_effort + 8 * slots.jobs().len() as u64;
            if !dispatch!(level, simd => tree.expand_all(simd, expansion, &slots, &mut growth.children, context))
            {
                tree.is_complete = false;
                break;
            }
            tree.keep_best(expansion, &slots, width, &mut growth);
            tree.is_complete &= tree.nodes.sets.len() < width;
            if tree.nodes.sets.is_empty() {
                break;
            }
            tree.unplaced -= 1;
            slots.drop_placed(&mut tree.nodes.waiting);
        }
        tree
    }

    /// The states of the finished nodes, best guide first.
    pub(super) fn leaves(&self) -> impl Iterator<Item = &[f32]> {
        self.nodes.states.chunks_exact(self.state_len).filter(|_| self.unplaced == 0)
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
        expansion: &mut impl Expansion,
        slots: &Slots,
        children: &mut Children,
        context: &Context<'_, '_>,
    ) -> bool {
        const NODES_BETWEEN_CLOCKS: usize = 64;
        let states = self.nodes.states.chunks_exact(self.state_len);
        for (parent, (state, waiting)) in
            states.zip(self.nodes.waiting.chunks_exact(slots.stride())).enumerate()
        {
            if parent % NODES_BETWEEN_CLOCKS == 0 && context.run.is_over() {
                return false;
            }
            children.parent = parent;
            expansion.expand(simd, state, slots, &waiting[..slots.groups()], children);
        }
        true
    }

    #[inline(never)]
    fn keep_best<E: Expansion>(
        &mut self,
        expansion: &E,
        slots: &Slots,
        width: usize,
        growth: &mut Growth,
    ) {
        let (Self { nodes, state_len, .. }, Growth { next, children, seen }) = (&mut *self, growth);
        next.states.clear();
        next.waiting.clear();
        next.sets.clear();
        let mut links = Vec::with_capacity(width.min(nodes.sets.len() * slots.jobs().len()));
        // Exactly, because doubling could take twice the memory that the width allows.
        next.states.reserve_exact(links.capacity() * *state_len);
        seen.clear();
        seen.resize(if E::MERGES { (2 * links.capacity()).next_power_of_two() } else { 0 }, 0);
        for link in children.best_first() {
            let (parent, job) = (link.parent(), slots.jobs()[link.item()]);
            let set = nodes.sets[parent] ^ scramble(job);
            if E::MERGES && !is_new(seen, set.wrapping_add(scramble(job).rotate_left(17))) {
                continue;
            }
            let (state, waiting) = (next.states.len(), next.waiting.len());
            next.states.extend_from_slice(&nodes.states[parent * *state_len..][..*state_len]);
            expansion.place(&mut next.states[state..], job, link.side());
            next.waiting
                .extend_from_slice(&nodes.waiting[parent * slots.stride()..][..slots.stride()]);
            next.waiting[waiting + link.item() / GROUP] &= !(1 << (link.item() % GROUP));
            next.sets.push(set);
            links.push(Link::new(parent, link.side(), job));
            if links.len() == width {
                break;
            }
        }
        std::mem::swap(nodes, next);
        self.history.push(links);
    }
}

/// Enters `key` in an open-addressed table whose length is a power of two.
fn is_new(table: &mut [u64], key: u64) -> bool {
    let (mask, home) = (table.len() - 1, (key >> 32) as usize);
    let slot = (home..home + table.len())
        .map(|index| index & mask)
        .find(|&index| [0, key].contains(&table[index]));
    slot.is_none_or(|index| std::mem::replace(&mut table[index], key) != key)
}

/// A fixed random number for each job: SplitMix64's output function.
fn scramble(job: usize) -> u64 {
    let bits = (job as u64 + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    let bits = (bits ^ bits >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let bits = (bits ^ bits >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    bits ^ bits >> 31
}
