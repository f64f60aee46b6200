//! The changes that a draw tries, one in each lane.

use rand::RngExt;

use super::decoder::Decoder;
use super::layout::Layout;
use crate::auto::anneal::neighbourhood::Change;
use crate::auto::context::Random;
use crate::auto::vectors::GROUP;

/// The share of the moves that exchange two jobs.
const EXCHANGES: f64 = 0.5;
/// The share of the other moves in the first order that carry several jobs, and the most of those.
const BLOCKS: f64 = 0.3;
const LONGEST: usize = 4;
/// The mean distance of a move, where later sections adapt to it, and where they do not.
const FAR: f32 = 15.0;
const NEAR: f32 = 3.0;
/// The share of the moves on some sections that reach the line's beginning; and likewise its end.
const TO_THE_END: f64 = 0.4;

/// The orders in hand: of the first section alone, or of all.
pub(super) struct Moves {
    orders: Vec<Vec<usize>>,
    /// By section and job: its position.
    positions: Vec<Vec<usize>>,
    /// Each with its lane and its section.
    changes: Vec<(usize, usize, Change)>,
}

impl Moves {
    pub(super) fn new(orders: Vec<Vec<usize>>) -> Self {
        let mut positions = orders.clone();
        for (order, positions) in orders.iter().zip(&mut positions) {
            locate(order, positions);
        }
        Self { orders, positions, changes: Vec::new() }
    }

    /// Gives every lane the orders as they are.
    pub(super) fn load(&mut self, decoder: &mut Decoder<'_>) {
        self.changes.clear();
        decoder.load(&self.orders);
    }

    /// Gives each lane another neighbour of them.
    pub(super) fn draw(&mut self, decoder: &mut Decoder<'_>, layout: &Layout, random: &mut Random) {
        self.load(decoder);
        for lane in 0..GROUP {
            match self.orders.len() {
                1 => self.change_the_first(lane, layout, random),
                _ => self.change_some(lane, layout, random),
            }
        }
        for (lane, section, change) in &self.changes {
            decoder.change(*lane, *section, &self.orders[*section], change);
        }
    }

    /// Makes one lane's move.
    pub(super) fn take(&mut self, lane: usize) {
        for (_, section, change) in self.changes.iter().filter(|(own, ..)| *own == lane) {
            change.apply(&mut self.orders[*section]);
            locate(&self.orders[*section], &mut self.positions[*section]);
        }
    }

    /// Exchanges two jobs, or carries a block of them elsewhere.
    fn change_the_first(&mut self, lane: usize, layout: &Layout, random: &mut Random) {
        let Some([from, to]) = self.two_positions(layout.leading[0], FAR, random) else { return };
        let change = if random.random_bool(EXCHANGES) {
            Change::Exchange(from, to)
        } else {
            let length =
                if random.random_bool(BLOCKS) { random.random_range(2..=LONGEST) } else { 1 };
            let length = length.min(self.orders[0].len() - from.max(to));
            Change::carrying(from..from + length, to)
        };
        self.changes.push((lane, 0, change));
    }

    /// On some sections that follow each other, exchanges two jobs, or lets one pass the other.
    fn change_some(&mut self, lane: usize, layout: &Layout, random: &mut Random) {
        let count = self.orders.len();
        let ends = [random.random_range(0..count), random.random_range(0..count)];
        let first = if random.random_bool(TO_THE_END) { 0 } else { ends[0].min(ends[1]) };
        let last = if random.random_bool(TO_THE_END) { count - 1 } else { ends[0].max(ends[1]) };
        let model = random.random_range(first..=last);
        let Some(both) = self.two_positions(layout.leading[model], NEAR, random) else { return };
        let (jobs, is_exchange) =
            (both.map(|at| self.orders[model][at]), random.random_bool(EXCHANGES));
        for section in first..=last {
            let [from, to] = jobs.map(|job| self.positions[section][job]);
            let change = match is_exchange {
                _ if from.min(to) < layout.leading[section] => continue,
                true => Change::Exchange(from, to),
                false if (from < to) == (both[0] < both[1]) => Change::carrying(from..from + 1, to),
                false => continue,
            };
            self.changes.push((lane, section, change));
        }
    }

    /// Behind the `leading` jobs, and on average about `reach` apart. There are none if fewer jobs are left.
    fn two_positions(&self, leading: usize, reach: f32, random: &mut Random) -> Option<[usize; 2]> {
        let free = self.orders[0].len().checked_sub(leading).filter(|&free| free > 1)?;
        let distance =
            1 + (-reach * libm::logf(random.random::<f32>().max(1e-9))) as usize % (free - 1);
        let near = leading + random.random_range(0..free - distance);
        Some(if random.random() { [near, near + distance] } else { [near + distance, near] })
    }
}

fn locate(order: &[usize], positions: &mut [usize]) {
    order.iter().enumerate().for_each(|(position, &job)| positions[job] = position);
}
