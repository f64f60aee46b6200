//! The weights in a forward beam's guide, and how they change with the depth.
//!
//! With a the share of all jobs that is placed, a node's guide is
//! a·(cost so far + prices of the waiting jobs) + w·(idle time) + b·(bound on the makespan).
//! The cost says little early on, when idle time says most (Libralesso et al., 2022). The weight w
//! follows what a delay still costs, and so fades towards the end.

use pfsp_core::{Objective, ObjectivePair, Prefix};
use pfsp_step::internal::{Finished, Tally, Total};

use super::goal::Goal;
use super::lateness::Lateness;
use super::prices::{Position, Prices};
use super::race::{Knob, guide};
use super::shop::Shop;
use crate::auto::component::Component;
use crate::auto::score::Score;

guide! {
    /// Of a unit of idle time on every machine, in units of what a delay costs.
    idle: Knob::new(0.7, 2.0),
    /// How many times more idle time counts on the first machine than on the last, less one.
    tilt: Knob::new(2.0, 2.5),
    /// How strongly idle time is counted on the machines with the most work.
    bottleneck: Knob::new(4.0, 2.5),
    /// Of the makespan's bound, in units of the makespan's weight.
    bound: Knob::new(0.7, 3.0),
    /// The power by which idle time loses its weight as delays get cheaper.
    fade: Knob::new(0.8, 1.3).neutral_at(1.0),
    /// The power of a by which the cost gains its weight.
    rise: Knob::new(0.9, 1.3).neutral_at(1.0),
    /// The share of its cheapest set-ups that a job is credited with, lest it be left to the end.
    credit: Knob::new(0.6, 1.6),
    /// Of the prices, in units of what a delay of one operation costs.
    temperature: Knob::new(0.3, 2.5).neutral_at(1.0),
    /// Of a unit of idle time on every machine, in units of the makespan's weight.
    makespan_idle: Knob::new(6.0, 2.0),
    /// With rules: the share of its work that a job is credited with. Above 1, long jobs go first.
    length: Knob::new(1.0, 1.12).neutral_at(1.0),
    /// And the share of its balancing price.
    balance: Knob::new(0.7, 1.3),
    /// And the share of the mean times that the next job is taken to need, so that a station which it
    /// cannot reach in time counts as idle already.
    foresight: Knob::new(0.4, 1.8),
}

/// Those with which a race begins. For the flow time alone, races end with less weight on idle time,
/// and more of that on the first machines.
pub(super) fn first_knobs(pair: ObjectivePair, left_out: &[Component]) -> [Knob; COUNT] {
    let mut knobs = KNOBS;
    if pair == ObjectivePair::alone(Objective::Flowtime) {
        let [idle, tilt, ..] = &mut knobs;
        (idle.usual, tilt.usual) = (0.42, 4.0);
    }
    for (knob, name) in knobs.iter_mut().zip(NAMES) {
        if left_out.contains(&Component::Weight(name)) {
            knob.leave_out();
        }
    }
    knobs
}

/// The weights at one depth.
#[derive(Clone, Copy, Default)]
pub(super) struct Depth {
    pub(super) cost: f32,
    pub(super) idle: f32,
    pub(super) bound: f32,
}

/// What a node knows of the jobs that it has placed.
#[derive(Clone, Copy, Default)]
pub(super) struct Placed {
    pub(super) score: Score,
    /// In the direction, apart from the makespan.
    pub(super) cost: f32,
}

/// A guide for one segment of one order, in one direction.
pub(super) struct Plan<'a> {
    shop: &'a Shop<'a>,
    guide: Guide,
    /// The direction's weights, which add up to 1.
    pub(super) makespan: f32,
    pub(super) flowtime: f32,
    pub(super) setups: f32,
    pub(super) lateness: Vec<Lateness<'a>>,
    /// Of the whole order.
    positions: Vec<Position>,
    segment: std::ops::Range<usize>,
    prices: Option<Prices>,
    pub(super) machine_shares: Vec<f32>,
    /// By job, in idle time: what placing it is worth. It is empty if that is the same for all.
    credits: Vec<f32>,
}

impl<'a> Plan<'a> {
    /// With rules, each job has a price in the `balance`.
    pub(super) fn new(shop: &'a Shop<'a>, goal: &Goal, guide: Guide, balance: &[f32]) -> Self {
        let (order, segment, weights) =
            (&goal.known.order()[..], goal.segment.clone(), goal.weights);
        let (instance, total) =
            (shop.instance, weights.both().iter().map(|&weight| weight as f32).sum::<f32>());
        let [makespan, flowtime, setups] =
            [Objective::Makespan, Objective::Flowtime, Objective::SetupTime]
                .map(|one| weights.get(one) as f32 / total);
        let shares = weights.both().map(|weight| weight as f32 / total);
        let lateness = Lateness::each(instance, &shop.scorer, goal, shares);
        let tardiness: f32 = lateness.iter().map(Lateness::usual_slope).sum();
        let mut prefix = Prefix::new(instance);
        let ends: Vec<u64> = order.iter().map(|&job| prefix.push(job).unwrap_or(0)).collect();
        let mut positions = vec![Position { end: 0.0, delay_cost: 0.0 }; order.len()];
        let mut delay_cost = 0.0;
        for ((position, &job), &end) in positions.iter_mut().zip(order).zip(&ends).rev() {
            *position = Position { end: end as f32, delay_cost };
            let slopes = lateness.iter().map(|one| one.slope(job, end as f32));
            delay_cost += flowtime + slopes.sum::<f32>();
        }
        let prices = (tardiness > 0.0).then(|| {
            let (jobs, positions) = (&order[segment.clone()], &positions[segment.clone()]);
            let mean_size =
                jobs.iter().map(|&job| shop.sizes[job]).sum::<f32>() / jobs.len() as f32;
            let usual_cost = positions[jobs.len() / 2].delay_cost + makespan + tardiness;
            let temperature = guide.temperature * mean_size * usual_cost;
            Prices::new(shop, jobs, positions, &lateness, temperature)
        });
        let machine_shares = machine_shares(shop, guide);
        // A sum asks for an order of its own, such as short jobs first, which the balance would upset.
        let for_makespan =
            makespan / (makespan + setups + (flowtime + tardiness) * order.len() as f32 / 4.0);
        let credit = |job: usize| match instance.has_rules() {
            false => guide.credit * shop.least_setups[job],
            true => {
                let times = shop.times(job).iter().zip(&machine_shares).enumerate();
                let work = times.map(|(machine, (time, share))| {
                    time * share / instance.stations(machine) as f32
                });
                guide.length * work.sum::<f32>() + guide.balance * for_makespan * balance[job]
            }
        };
        let has_credits = instance.has_rules() || !instance.setups().is_empty();
        let credits = (0..order.len()).filter(|_| has_credits).map(credit).collect();
        Self {
            shop,
            guide,
            makespan,
            flowtime,
            setups,
            lateness,
            positions,
            segment,
            prices,
            machine_shares,
            credits,
        }
    }

    /// Estimated cycles that it takes, apart from the beam.
    pub(super) fn effort(&self) -> u64 {
        10 * self.shop.instance.times().len() as u64
            + self.prices.as_ref().map_or(0, |_| Prices::effort(self.segment.len()))
    }

    /// `placed` with one more job.
    #[inline(always)]
    pub(super) fn add(&self, placed: Placed, job: usize, finished: Finished<f32>) -> Placed {
        let mut cost = placed.cost + self.flowtime * finished.end + self.setups * finished.setup;
        for lateness in &self.lateness {
            cost += lateness.cost(job, finished.end);
        }
        Placed { score: self.shop.scorer.add(placed.score, job, finished), cost }
    }

    /// What a tick's delay of all jobs from position `start` on adds to each objective that is a sum.
    pub(super) fn delay_from(&self, order: &[usize], start: usize) -> [f32; 2] {
        let scorer = &self.shop.scorer;
        [0, 1].map(|axis| {
            let later = order.iter().zip(&self.positions).skip(start);
            let stakes = later.map(|(&job, position)| (&scorer.stakes[job][axis], position.end));
            let counting = stakes.filter(|&(stake, end)| f32::excess(end, stake) > 0.0);
            let weight: f32 = counting.map(|(stake, _)| stake.weight).sum();
            if scorer.tallies[axis] == Tally::Sum { weight } else { 0.0 }
        })
    }

    /// The objectives of a finished node, but for a constant each. The jobs of a fixed end add
    /// `end_weights` for each tick by which the machines are `free` later on average.
    pub(super) fn outlook(
        &self,
        score: Score,
        makespan: f32,
        end_weights: [f32; 2],
        free: f32,
    ) -> Score {
        let objectives = self.shop.instance.objective_pair().both();
        [0, 1].map(|axis| match objectives[axis] {
            Objective::Makespan => makespan,
            _ => score[axis] + end_weights[axis] * free,
        })
    }

    /// For the children of the nodes that have `placed` jobs of the segment.
    pub(super) fn depth(&self, placed: usize) -> Depth {
        let (guide, position) = (self.guide, self.segment.start + placed);
        let progress = (position + 1) as f32 / self.positions.len() as f32;
        let (first, now) = (self.positions[0].delay_cost, self.positions[position].delay_cost);
        let sums = if first > 0.0 { first * libm::powf(now / first, guide.fade) } else { 0.0 };
        let idle = guide.idle * sums
            + guide.makespan_idle * self.makespan * libm::powf(1.0 - progress, guide.fade);
        Depth { cost: libm::powf(progress, guide.rise), idle, bound: guide.bound * self.makespan }
    }

    /// By machine: the time that the next job is taken to need.
    pub(super) fn next_times(&self) -> impl Iterator<Item = f32> {
        let (instance, jobs) = (self.shop.instance, self.positions.len());
        let loads = self.shop.loads(0..jobs).into_iter().enumerate();
        loads.map(move |(machine, load)| {
            self.guide.foresight * load * instance.stations(machine) as f32 / jobs as f32
        })
    }

    /// Whether [`Plan::prices`] can be anything but 0.
    pub(super) fn has_prices(&self) -> bool {
        self.prices.is_some() || !self.credits.is_empty()
    }

    /// What each of `jobs` adds to the guide of a child in which it is still waiting.
    pub(super) fn prices(&self, placed: usize, jobs: &[usize], out: &mut [f32]) {
        let depth = self.depth(placed);
        let price = self.prices.as_ref().map(|prices| prices.after(placed + 1));
        let machines = self.shop.instance.machines() as f32;
        for (out, &job) in out.iter_mut().zip(jobs) {
            let own = price.as_ref().map_or(0.0, |price| price(job));
            let setups = self.setups * self.guide.credit * self.shop.least_setups[job] * machines;
            *out = depth.cost * (own + setups) + depth.idle * self.credits.get(job).unwrap_or(&0.0);
        }
        // Every node of a depth has as many jobs waiting, so this changes nothing but the rounding.
        let mean = out[..jobs.len()].iter().sum::<f32>() / jobs.len() as f32;
        out[..jobs.len()].iter_mut().for_each(|price| *price -= mean);
    }
}

/// The share of the idle weight that each machine has.
fn machine_shares(shop: &Shop<'_>, guide: Guide) -> Vec<f32> {
    let jobs = shop.instance.jobs();
    let mut loads = shop.loads(0..jobs);
    loads.iter_mut().zip(&shop.usual_setups).for_each(|(load, setup)| *load += setup * jobs as f32);
    let (heaviest, last) =
        (loads.iter().copied().fold(1.0, f32::max), (loads.len() - 1).max(1) as f32);
    let share = |(machine, load): (usize, &f32)| {
        (1.0 + guide.tilt * (1.0 - machine as f32 / last))
            * libm::expf(guide.bottleneck * (load / heaviest - 1.0))
    };
    let shares: Vec<f32> = loads.iter().enumerate().map(share).collect();
    let total: f32 = shares.iter().sum();
    shop.padded(shares.iter().map(|share| share / total), 0.0)
}
