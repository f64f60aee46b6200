//! What all beams share: the nodes of one depth, the choice of the best children, and the way back.
//!
//! Times are `f32`, which serves every magnitude in one kernel. Rounding can only misguide a beam:
//! the orders that it finds are evaluated exactly afterwards.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16};
use pfsp_core::Instance;

use super::super::context::Context;
use super::slots::{GROUP, Slots};

/// The end of the partial order at which a job is added.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Side {
    Front,
    Back,
}

/// One kind of beam.
pub(super) trait Expansion {
    /// Estimated cycles for each machine and each group of jobs, in [`Expansion::expand`].
    const EFFORT: usize;

    /// Whether only the best node of each set of jobs with the same last job is kept. Else a beam
    /// fills up with near copies of one beginning.
    const MERGES: bool;

    fn state_len(machines: usize) -> usize;

    /// The state before any job is placed.
    fn root(&self) -> Vec<f32>;

    /// Called before the nodes that have `placed` jobs are expanded.
    fn enter(&mut self, placed: usize);

    /// Gives the guide of each child of a node to `children`.
    fn expand<S: Simd>(
        &mut self,
        simd: S,
        state: &[f32],
        slots: &Slots,
        waiting: &[u16],
        children: &mut Children,
    );

    /// Turns a copy of the parent's state into the child's.
    fn place(&self, state: &mut [f32], times: &[u32], side: Side);
}

/// A child as one sortable number: its guide, then its parent, side and slot.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Child(u64);

const SLOT_BITS: u32 = 13;
/// The parents that fit in a [`Child`] beside a side and a slot.
const MOST_NODES: usize = 1 << (31 - SLOT_BITS);

/// Which node a job was added to, and at which side.
#[derive(Clone, Copy)]
struct Link(u32);

impl Link {
    fn parent(self) -> usize {
        (self.0 >> (SLOT_BITS + 1)) as usize
    }

    fn side(self) -> Side {
        if self.0 >> SLOT_BITS & 1 == 0 { Side::Front } else { Side::Back }
    }

    /// A slot while the link belongs to a [`Child`], and a job in the history.
    fn item(self) -> usize {
        (self.0 % (1 << SLOT_BITS)) as usize
    }

    fn with_item(self, item: usize) -> Self {
        Self(self.0 >> SLOT_BITS << SLOT_BITS | item as u32)
    }
}

/// The children with the lowest guides so far.
#[derive(Default)]
pub(super) struct Children {
    best: Vec<Child>,
    wanted: usize,
    /// No child with a guide from here up is among the wanted.
    threshold: f32,
    parent: u32,
}

impl Children {
    /// Takes those children of one group that are in `lanes`. Guides must not be negative.
    #[inline(always)]
    pub(super) fn offer<S: Simd>(
        &mut self,
        guides: f32x16<S>,
        group: usize,
        lanes: u16,
        side: Side,
    ) {
        let mut lanes = guides.simd_lt(self.threshold).to_bitmask() as u16 & lanes;
        while lanes != 0 {
            let lane = lanes.trailing_zeros() as usize;
            lanes &= lanes - 1;
            let link = (self.parent << 1 | u32::from(side == Side::Back)) << SLOT_BITS
                | (group * GROUP + lane) as u32;
            self.best
                .push(Child(u64::from(guides[lane].max(0.0).to_bits()) << 32 | u64::from(link)));
        }
    }

    fn trim(&mut self) {
        if self.best.len() > self.wanted {
            let (_, first_out, _) = self.best.select_nth_unstable(self.wanted);
            self.threshold = f32::from_bits((first_out.0 >> 32) as u32);
            self.best.truncate(self.wanted);
        }
    }
}

#[derive(Default)]
struct Nodes {
    states: Vec<f32>,
    /// For each node, a bit for each slot whose job it has yet to place.
    waiting: Vec<u16>,
    /// A hash of each node's set of placed jobs.
    sets: Vec<u64>,
}

#[derive(Default)]
pub(super) struct Tree {
    nodes: Nodes,
    next: Nodes,
    children: Children,
    seen: Vec<u64>,
    /// The links of all nodes, depth after depth, and where each depth begins.
    history: Vec<Link>,
    depths: Vec<usize>,
    state_len: usize,
}

impl Tree {
    /// The greatest width that `bytes` of memory allow.
    pub(super) fn widest(bytes: usize, jobs: usize, state_len: usize) -> usize {
        let node = 4 * jobs + 2 * (4 * state_len + jobs / 8 + 10) + 96;
        (bytes / node).clamp(1, MOST_NODES)
    }

    /// Estimated cycles to expand a node that has `groups` groups of jobs waiting.
    pub(super) fn node_effort<E: Expansion>(groups: usize, machines: usize) -> u64 {
        (groups * (machines * E::EFFORT + 20) + 8 * machines + 350) as u64
    }

    /// Places all of `jobs`, keeping `width` nodes at each depth. Returns `false` if no node
    /// survives or the run ends.
    pub(super) fn grow<E: Expansion>(
        &mut self,
        expansion: &mut E,
        jobs: &[usize],
        width: usize,
        context: &mut Context<'_, '_>,
    ) -> bool {
        let instance = context.instance;
        let mut slots = Slots::new(instance, jobs);
        self.nodes =
            Nodes { states: expansion.root(), waiting: slots.all_waiting(), sets: vec![0] };
        self.state_len = self.nodes.states.len();
        // Buffers are made anew, because the last beam may have had another shape.
        self.next = Nodes::default();
        self.history = Vec::with_capacity(jobs.len() * width);
        self.depths.clear();
        let level = Level::new();
        for placed in 0..jobs.len() {
            expansion.enter(placed);
            self.children.best.clear();
            self.children.wanted = if E::MERGES { 2 * width } else { width };
            self.children.threshold = f32::INFINITY;
            context.effort += self.nodes.sets.len() as u64
                * Self::node_effort::<E>(slots.groups(), instance.machines());
            if !dispatch!(level, simd => self.expand_all(simd, expansion, &slots, context)) {
                return false;
            }
            self.keep_best(expansion, &slots, width, instance);
            if self.nodes.sets.is_empty() {
                return false;
            }
            slots.drop_placed(&mut self.nodes.waiting);
        }
        true
    }

    /// The states of the finished nodes, best guide first.
    pub(super) fn leaves(&self) -> impl Iterator<Item = &[f32]> {
        self.nodes.states.chunks_exact(self.state_len)
    }

    /// The jobs of a finished node, in order.
    pub(super) fn sequence(&self, mut node: usize) -> Vec<usize> {
        let mut jobs = std::collections::VecDeque::with_capacity(self.depths.len());
        for &start in self.depths.iter().rev() {
            let link = self.history[start + node];
            match link.side() {
                Side::Front => jobs.push_front(link.item()),
                Side::Back => jobs.push_back(link.item()),
            }
            node = link.parent();
        }
        jobs.into()
    }

    #[inline(always)]
    fn expand_all<S: Simd>(
        &mut self,
        simd: S,
        expansion: &mut impl Expansion,
        slots: &Slots,
        context: &Context<'_, '_>,
    ) -> bool {
        const NODES_BETWEEN_CLOCKS: u32 = 64;
        let states = self.nodes.states.chunks_exact(self.state_len);
        for ((state, waiting), parent) in
            states.zip(self.nodes.waiting.chunks_exact(slots.stride())).zip(0..)
        {
            if parent % NODES_BETWEEN_CLOCKS == 0 && context.run.is_over() {
                return false;
            }
            self.children.parent = parent;
            expansion.expand(simd, state, slots, &waiting[..slots.groups()], &mut self.children);
            if self.children.best.len() > 2 * self.children.wanted {
                self.children.trim();
            }
        }
        true
    }

    fn keep_best<E: Expansion>(
        &mut self,
        expansion: &E,
        slots: &Slots,
        width: usize,
        instance: &Instance,
    ) {
        self.children.trim();
        // With the best parents first, the next depth's threshold falls quickly.
        self.children.best.sort_unstable();
        let Self { nodes, next, state_len, .. } = self;
        next.states.clear();
        next.waiting.clear();
        next.sets.clear();
        self.seen.clear();
        self.seen.resize((2 * width).next_power_of_two(), 0);
        self.depths.push(self.history.len());
        for child in &self.children.best {
            let link = Link(child.0 as u32);
            let (parent, job) = (link.parent(), slots.job(link.item()));
            let set = nodes.sets[parent] ^ scramble(job);
            if E::MERGES && !is_new(&mut self.seen, set.wrapping_add(scramble(job).rotate_left(17)))
            {
                continue;
            }
            let (state, waiting) = (next.states.len(), next.waiting.len());
            next.states.extend_from_slice(&nodes.states[parent * *state_len..][..*state_len]);
            expansion.place(&mut next.states[state..], instance.job_times(job), link.side());
            next.waiting
                .extend_from_slice(&nodes.waiting[parent * slots.stride()..][..slots.stride()]);
            next.waiting[waiting + link.item() / GROUP] &= !(1 << (link.item() % GROUP));
            next.sets.push(set);
            self.history.push(link.with_item(job));
            if next.sets.len() == width {
                break;
            }
        }
        std::mem::swap(nodes, next);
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
