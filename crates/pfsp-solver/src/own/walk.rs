//! One walk of annealing. It knows nothing of the objectives' scales: its direction comes from the front,
//! and its temperature from the share of the worse orders that it is to accept.
//!
//! A step tries 32 changes as one population: exchanges, and moves of up to eight jobs. A function of
//! the whole timetable gets four. Walks grow longer as the run goes on.

use std::ops::Range;

use pfsp_pareto::Point;
use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus as Random;

/// The share of the walks that aim at each end of the front.
const AT_AN_END: f64 = 0.05;
/// A walk's steps, as a share of all steps so far. So there is a front early, and long walks later.
const LENGTHS: Range<f64> = 0.05..0.5;
const FEWEST_STEPS: f64 = 40.0;
/// The share of the worse orders that a walk accepts at first, and at last.
const FIRST_RATES: Range<f64> = 0.005..0.06;
const LAST_RATE: f64 = 0.0003;
/// The factor by which the temperature follows that, in one step.
const ADJUSTMENT: f64 = 1.03;
/// The most jobs that move together.
const LONGEST_STRETCH: usize = 8;

pub(super) struct Walk {
    order: Vec<usize>,
    point: Point,
    weights: [f64; 2],
    /// 0 until a worse order has been seen.
    temperature: f64,
    rate: f64,
    cooling: f64,
    pub(super) steps_left: u64,
}

/// A point of the front to begin at, and weights that point roughly square to the front there.
pub(super) fn pick_goal(points: &[Point], random: &mut Random) -> (usize, [f64; 2]) {
    let last = points.len() - 1;
    let index = match random.random::<f64>() {
        ..AT_AN_END => return (0, [1.0, 0.0]),
        draw if draw > 1.0 - AT_AN_END => return (last, [0.0, 1.0]),
        _ => random.random_range(0..=last),
    };
    let reach = random.random_range(1..=1 + last / 3);
    let (left, right) = (points[index.saturating_sub(reach)], points[(index + reach).min(last)]);
    let spans = if left == right { left } else { [right[0] - left[0], left[1] - right[1]] };
    let [first, second] = spans.map(|span| 1.0 / span.max(1) as f64);
    (index, [first * log_uniform(0.3..3.0, random), second])
}

impl Walk {
    pub(super) fn new(
        (order, point): (Vec<usize>, Point),
        weights: [f64; 2],
        steps_so_far: u64,
        random: &mut Random,
    ) -> Self {
        let steps = (steps_so_far as f64 * log_uniform(LENGTHS, random)).max(FEWEST_STEPS);
        let rate = log_uniform(FIRST_RATES, random);
        let cooling = libm::pow(LAST_RATE / rate, 1.0 / steps);
        Self { order, point, weights, temperature: 0.0, rate, cooling, steps_left: steps as u64 }
    }

    /// Writes its order with one random change: two jobs change places, or a block moves.
    pub(super) fn propose(&self, jobs: &mut Vec<usize>, random: &mut Random) {
        jobs.clone_from(&self.order);
        let last = jobs.len() - 1;
        // Short moves are accepted most often, and long ones change most.
        let reach = (last >> (2 * random.random_range(0..2))).max(1);
        let one = random.random_range(0..=last);
        let mut other = random.random_range(one.saturating_sub(reach)..=last.min(one + reach));
        if other == one {
            other = (one + 1) % jobs.len();
        }
        let between = &mut jobs[one.min(other)..=one.max(other)];
        let length = match random.random_range(0..4) {
            0 => return between.swap(0, between.len() - 1),
            1 => random.random_range(2..=LONGEST_STRETCH),
            _ => 1,
        };
        let length = length.min(between.len() - 1);
        if one < other { between.rotate_left(length) } else { between.rotate_right(length) }
    }

    /// Goes on to the best of the proposals that are accepted, each of which comes with its point.
    pub(super) fn step<'p>(
        &mut self,
        proposals: impl Iterator<Item = (&'p [usize], Point)>,
        random: &mut Random,
    ) {
        let (mut chosen, mut least) = (None, f64::INFINITY);
        let (mut worse, mut chances, mut slightest) = (0.0, 0.0, f64::INFINITY);
        for (order, point) in proposals {
            let worsening = self.worsening(point);
            if worsening > 0.0 {
                let chance = self.chance(worsening);
                (worse, chances, slightest) =
                    (worse + 1.0, chances + chance, slightest.min(worsening));
                if chance == 0.0 || random.random::<f64>() >= chance {
                    continue;
                }
            }
            // An order of the same cost is nearly always at hand, and would keep the walk on its plateau.
            let rank = if worsening == 0.0 { f64::MAX } else { worsening };
            if rank < least {
                (chosen, least) = (Some((order, point)), rank);
            }
        }
        if let Some((order, point)) = chosen {
            order.clone_into(&mut self.order);
            self.point = point;
        }
        if worse > 0.0 {
            self.temperature = match chances < self.rate * worse {
                _ if self.temperature == 0.0 => slightest / 4.0,
                true => self.temperature * ADJUSTMENT,
                false => self.temperature / ADJUSTMENT,
            };
        }
        (self.rate, self.steps_left) = (self.rate * self.cooling, self.steps_left - 1);
    }

    fn worsening(&self, point: Point) -> f64 {
        // Values may be too large for a float to tell apart, but their differences are not.
        let change = |axis: usize| match point[axis].checked_sub(self.point[axis]) {
            Some(more) => more as f64,
            None => -((self.point[axis] - point[axis]) as f64),
        };
        self.weights[0] * change(0) + self.weights[1] * change(1)
    }

    fn chance(&self, worsening: f64) -> f64 {
        const HOPELESS: f64 = 10.0;
        if worsening < HOPELESS * self.temperature {
            libm::exp(-worsening / self.temperature)
        } else {
            0.0
        }
    }
}

fn log_uniform(range: Range<f64>, random: &mut Random) -> f64 {
    range.start * libm::pow(range.end / range.start, random.random())
}
