use super::goal::Goal;
use super::guide::Plan;
use super::shop::Shop;
use super::slots::Slots;
use super::tree::{Expansion, Node, NodeCost};
use crate::auto::score::Score;

/// A beam that appends jobs, between a fixed beginning and a fixed end of the order. [`guide`](super::guide) has
/// its guide.
pub(super) trait Appending<'a>: Expansion {
    fn cost(shop: &Shop<'_>) -> NodeCost;

    fn new(shop: &'a Shop<'a>, goal: &Goal, plan: Plan<'a>) -> (Self, Slots);

    /// The objectives of a finished node's order, but for a constant each. With a fixed end, they
    /// are estimates.
    fn outlook(&mut self, leaf: Node<'_, Self>) -> Score;
}
