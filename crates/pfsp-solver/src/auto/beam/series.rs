//! How wide a beam is, and which guide it has.

use super::super::budget::Allowance;
use super::super::context::Context;
use super::lanes::GROUP;
use super::pace::Pace;
use super::race::{Knob, Race};
use super::shop::Shop;
use super::tree::{Expansion, Tree};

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
    pub(super) fn new<E: Expansion>(knobs: [Knob; KNOBS], shop: &Shop<'_>, memory: usize) -> Self {
        let jobs = shop.instance.jobs();
        let pace = Pace::new(
            Tree::widest(memory, jobs, E::state_len(shop)),
            cost_of_width::<E>(jobs, shop),
        );
        Self { race: Race::new(knobs), pace }
    }

    /// The next beam's guide, and whether it is part of a heat. After the heats, a beam takes one in
    /// so many `parts` of the effort that the series has had.
    pub(super) fn next(
        &mut self,
        context: &mut Context<'_, '_>,
        allowance: Allowance,
        parts: f64,
    ) -> ([f32; KNOBS], bool) {
        if self.race.is_between_heats() {
            if self.pace.begin_final(allowance, parts) {
                return (self.race.favourite(0.3, &mut context.random), false);
            }
            self.pace.begin_heat(allowance);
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

/// The width for a window of `length` jobs, where one of all jobs would get `effort`.
pub(super) fn window_width<E: Expansion>(
    shop: &Shop<'_>,
    memory: usize,
    length: usize,
    effort: f64,
) -> usize {
    let effort = effort * length as f64 / shop.instance.jobs() as f64;
    let width = (effort / cost_of_width::<E>(length, shop) as f64) as usize;
    width.clamp(1, Tree::widest(memory, length, E::state_len(shop)))
}

/// The estimated effort of a beam over `jobs` jobs, for each node of its width.
fn cost_of_width<E: Expansion>(jobs: usize, shop: &Shop<'_>) -> u64 {
    // On average, about two thirds of the jobs are waiting in some node.
    jobs as u64 * Tree::node_effort::<E>((jobs * 2 / 3).div_ceil(GROUP), shop.instance.machines())
}
