//! How wide a beam is, and which guide it has.

use super::pace::Pace;
use super::race::{Knob, Race};
use super::shop::Shop;
use super::tree::NodeCost;
use crate::auto::budget::Allowance;
use crate::auto::context::Context;

/// The memory of all threads' beams together, less what a large instance takes itself.
const MEMORY: usize = 96 << 20;
/// But more threads must not make each one's beams narrow.
const LEAST_THREAD_MEMORY: usize = 8 << 20;
/// What is left however large the instance. Its beams are slow, and so narrow anyway.
const RESERVE: usize = 2 << 20;

/// Ever wider beams with one goal.
pub(super) struct Series<const KNOBS: usize> {
    pub(super) race: Race<KNOBS>,
    pub(super) pace: Pace,
}

impl<const KNOBS: usize> Series<KNOBS> {
    pub(super) fn new(
        knobs: [Knob; KNOBS],
        cost: NodeCost,
        shop: &Shop<'_>,
        memory: usize,
    ) -> Self {
        let (jobs, is_alone) = (shop.instance.jobs(), shop.instance.objective_pair().is_alone());
        Self {
            race: Race::new(knobs),
            pace: Pace::new(cost.widest(memory, jobs), cost.of_width(jobs), is_alone),
        }
    }

    /// The next beam's guide, and whether it is part of a generation. Any other takes one in
    /// so many `parts` of the effort that the series has had.
    pub(super) fn next(
        &mut self,
        context: &mut Context<'_, '_>,
        allowance: Allowance,
        parts: f64,
    ) -> ([f32; KNOBS], bool) {
        if self.race.is_between_generations() {
            if self.pace.begin_wide(allowance, parts) {
                return (self.race.favourite(0.4, &mut context.random), false);
            }
            self.pace.begin_generation(allowance, parts);
        }
        (self.race.entrant(&mut context.random), true)
    }
}

/// The bytes that one thread's beam may take.
pub(super) fn thread_memory(shop: &Shop<'_>, threads: usize) -> usize {
    let changeovers = shop.instance.setups().changeovers().map_or(0, |times| times.len());
    let taken = 1000 * shop.instance.times().len() + 16 * changeovers;
    (MEMORY / threads).max(LEAST_THREAD_MEMORY).saturating_sub(taken / threads).max(RESERVE)
}

/// The width for a segment of `length` of the `jobs`, where one of all would get `effort`.
pub(super) fn segment_width(
    cost: NodeCost,
    memory: usize,
    [length, jobs]: [usize; 2],
    effort: f64,
) -> usize {
    let width = effort * length as f64 / jobs as f64 / cost.of_width(length) as f64;
    (width as usize).clamp(1, cost.widest(memory, length))
}
