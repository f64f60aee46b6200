//! The part of a forward beam's guide that comes from the jobs themselves: their prices while they
//! wait, and their cost once they are placed.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, mask32x16};

use super::guide::{Depth, Plan};
use crate::auto::score::{Totals, smooth};
use crate::auto::vectors::GROUP;

/// The lists are by slot. Those that the shop or the direction does not have are empty.
pub(super) struct Waiting<'a> {
    pub(super) plan: Plan<'a>,
    /// That of the children in hand.
    pub(super) depth: Depth,
    prices: Vec<f32>,
    /// For each of the plan's [`Lateness`](super::lateness::Lateness): the due dates and the weights.
    terms: Vec<[Vec<f32>; 2]>,
}

impl<'a> Waiting<'a> {
    pub(super) fn new(plan: Plan<'a>, jobs: usize) -> Self {
        let list =
            |is_needed: bool| vec![0.0; usize::from(is_needed) * jobs.next_multiple_of(GROUP)];
        let (prices, terms) =
            (list(plan.has_prices()), vec![[list(true), list(true)]; plan.lateness.len()]);
        Self { plan, depth: Depth::default(), prices, terms }
    }

    /// For the nodes that have `placed` jobs, with these in the slots.
    pub(super) fn enter(&mut self, placed: usize, jobs: &[usize]) {
        self.depth = self.plan.depth(placed);
        if !self.prices.is_empty() {
            self.plan.prices(placed, jobs, &mut self.prices);
        }
        for ([due_dates, weights], lateness) in self.terms.iter_mut().zip(&self.plan.lateness) {
            for ((due, weight), &job) in due_dates.iter_mut().zip(weights).zip(jobs) {
                [*due, *weight] = lateness.terms(job);
                *weight *= self.depth.cost;
            }
        }
    }

    /// What all of a node's children share: its cost so far, and the prices of its `waiting` jobs.
    #[inline(always)]
    pub(super) fn of_node<S: Simd>(&self, simd: S, cost: f32, waiting: &[u32]) -> f32 {
        if self.prices.is_empty() {
            return self.depth.cost * cost;
        }
        let none = f32x16::splat(simd, 0.0);
        let mut prices = none;
        for (group, &lanes) in waiting.iter().enumerate() {
            let [low, high] = halves(simd, &self.prices, group);
            prices += mask32x16::from_bitmask(simd, lanes.into()).select(low, none)
                + mask32x16::from_bitmask(simd, (lanes >> 16).into()).select(high, none);
        }
        self.depth.cost * cost + prices.reduce_sum()
    }

    /// What half a group of children add, whose jobs `end` then: their cost, less their price.
    #[inline(always)]
    pub(super) fn of_children<S: Simd>(
        &self,
        simd: S,
        group: usize,
        half: usize,
        end: f32x16<S>,
    ) -> f32x16<S> {
        let mut guides = end * (self.depth.cost * self.plan.flowtime);
        for ([due_dates, weights], lateness) in self.terms.iter().zip(&self.plan.lateness) {
            let mut excess = (end - halves(simd, due_dates, group)[half]).max(0.0);
            if let Some(near) = lateness.near() {
                excess = smooth::<Totals<S>>(excess, near);
            }
            guides += excess * halves(simd, weights, group)[half];
        }
        if !self.prices.is_empty() {
            guides -= halves(simd, &self.prices, group)[half];
        }
        guides
    }
}

/// The first and the last 16 of a group's values in a list by slot.
#[inline(always)]
pub(super) fn halves<S: Simd>(simd: S, by_slot: &[f32], group: usize) -> [f32x16<S>; 2] {
    let (low, high) = by_slot[group * GROUP..][..GROUP].split_at(GROUP / 2);
    [f32x16::from_slice(simd, low), f32x16::from_slice(simd, high)]
}
