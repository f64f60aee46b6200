//! One walk: its plan in hand, and how it cools.

use std::ops::Range;

use rand::RngExt;

use super::agenda::{Freedom, Task};
use super::moves::Moves;
use crate::auto::anneal::tallies::Scores;
use crate::auto::context::{Aim, Random};
use crate::auto::vectors::GROUP;

/// How quickly the temperature follows the share of the steps that go uphill.
const ADAPTATION: f32 = 0.03;

/// Each falls from its start to its end in the course of a walk.
struct Cooling {
    /// The least temperature, in mean operations.
    floor: Range<f32>,
    /// The share of the steps that should raise the cost. A makespan with changeovers moves in large
    /// steps, and would freeze at the floor.
    uphill: Range<f32>,
}

/// For a long walk that may leave its start behind, and for one that polishes it.
const HOT: Cooling = Cooling { floor: 0.09..0.006, uphill: 0.15..0.02 };
const COOL: Cooling = Cooling { floor: 0.02..0.003, uphill: 0.03..0.003 };

pub(super) struct Walk {
    pub(super) moves: Moves,
    pub(super) weights: [f32; 2],
    /// By the thread's clock.
    pub(super) life: Range<f64>,
    cost: f32,
    cooling: Cooling,
    /// A mean operation.
    scale: f32,
    temperature: f32,
    uphill: f32,
}

impl Walk {
    /// It has to [cool](Walk::cool) before its first step.
    pub(super) fn new(
        task: Task,
        now: f64,
        moves: Moves,
        weights: [f32; 2],
        cost: f32,
        scale: f32,
    ) -> Self {
        let is_long = task.freedom == Freedom::FirstOrder && task.aim != Aim::Middle;
        let cooling = if is_long { HOT } else { COOL };
        Self {
            moves,
            weights,
            life: now..task.end,
            cost,
            cooling,
            scale,
            temperature: 0.0,
            uphill: 0.0,
        }
    }

    pub(super) fn cool(&mut self, now: f64) {
        let age = ((now - self.life.start) / (self.life.end - self.life.start)) as f32;
        let at_this_age =
            |range: &Range<f32>| range.start * libm::powf(range.end / range.start, age);
        let floor = self.scale * at_this_age(&self.cooling.floor);
        (self.temperature, self.uphill) =
            (self.temperature.max(floor), at_this_age(&self.cooling.uphill));
    }

    /// Takes the best of the moves that pass their own random threshold.
    pub(super) fn step(&mut self, scores: &Scores, random: &mut Random) {
        /// In temperatures: a rise that next to never passes.
        const HOPELESS: f32 = 12.0;
        let (cost, temperature) = (self.cost, self.temperature);
        let passes = |&lane: &usize| {
            let rise = (scores.cost[lane] - cost) / temperature;
            rise <= 0.0 || rise < HOPELESS && random.random::<f32>() < libm::expf(-rise)
        };
        // A move that changes no cost is the last resort, since there nearly always is one.
        let rank = |&lane: &usize| (scores.cost[lane] == cost, scores.cost[lane].to_bits());
        if let Some(lane) = (0..GROUP).filter(passes).min_by_key(rank) {
            self.moves.take(lane);
            self.cost = scores.cost[lane];
        }
        if self.cost >= cost {
            let change = 1.0 + ADAPTATION * (self.uphill - f32::from(self.cost > cost));
            // Where no move changes the cost, no temperature will.
            self.temperature = (temperature * change).min(1e3 * self.scale);
        }
    }
}
