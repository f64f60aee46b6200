//! What the jobs that a beam has not placed will cost for being late.
//!
//! Without this, a beam would put off every late job, and see no urgency in one that is nearly due.
//! A good order says when each position ends, and what a delay there costs. That gives each job a
//! cost at each position. Sinkhorn's method then gives each position a dual price, so that the jobs,
//! each drawn to its cheap positions, fill all of them evenly. A waiting job's price is the soft
//! minimum of its cost and the dual price over the positions that are left.

use super::lateness::Lateness;
use super::shop::Shop;

/// Neighbouring positions are lumped into at most this many buckets.
const BUCKETS: usize = 48;
const ROUNDS: usize = 40;
/// Keeps every product within the range of `f64`.
const LARGEST_EXPONENT: f64 = 200.0;

/// A position in the order that is known already.
#[derive(Clone, Copy)]
pub(super) struct Position {
    pub(super) end: f32,
    /// What a unit of delay there adds to the cost of the later jobs.
    pub(super) delay_cost: f32,
}

pub(super) struct Prices {
    jobs: usize,
    buckets: usize,
    temperature: f64,
    /// By job: its row in the next two.
    rows: Vec<usize>,
    /// The job's least cost, before dual prices.
    least: Vec<f64>,
    /// By row, then bucket and one more: its discounted affinities to the buckets from there on, added up.
    tail_sums: Vec<f64>,
}

impl Prices {
    /// Costs that differ by `temperature` are about as good.
    pub(super) fn new(
        shop: &Shop<'_>,
        jobs: &[usize],
        positions: &[Position],
        lateness: &[Lateness<'_>],
        temperature: f32,
    ) -> Self {
        let (instance, buckets, temperature) =
            (shop.instance, BUCKETS.min(jobs.len()), f64::from(temperature).max(1e-9));
        let (mut rows, mut least, mut affinities) =
            (vec![0; instance.jobs()], Vec::new(), Vec::with_capacity(jobs.len() * buckets));
        for (row, &job) in jobs.iter().enumerate() {
            let earliest = (instance.release_date(job) + instance.job_total(job)) as f32;
            let costs = (0..buckets).map(|bucket| {
                let Position { end, delay_cost } =
                    positions[(2 * bucket + 1) * jobs.len() / (2 * buckets)];
                let delay = (earliest - end).max(0.0) * f32::from(instance.release_date(job) > 0);
                let own: f32 = lateness.iter().map(|one| one.cost(job, end)).sum();
                f64::from(own + delay * delay_cost)
            });
            let lowest = costs.clone().fold(f64::INFINITY, f64::min);
            affinities.extend(
                costs.map(|cost| libm::exp(-((cost - lowest) / temperature).min(LARGEST_EXPONENT))),
            );
            rows[job] = row;
            least.push(lowest);
        }
        let discounts = balance(&affinities, buckets);
        let mut tail_sums = vec![0.0; jobs.len() * (buckets + 1)];
        for (tail_sums, affinities) in
            tail_sums.chunks_exact_mut(buckets + 1).zip(affinities.chunks_exact(buckets))
        {
            for bucket in (0..buckets).rev() {
                tail_sums[bucket] = tail_sums[bucket + 1] + affinities[bucket] * discounts[bucket];
            }
        }
        Self { jobs: jobs.len(), buckets, temperature, rows, least, tail_sums }
    }

    /// Estimated cycles to make the prices of so many jobs, and to ask for them at every depth.
    pub(super) fn effort(jobs: usize) -> u64 {
        (jobs * (BUCKETS.min(jobs) * (40 + 2 * ROUNDS) + 12 * jobs)) as u64
    }

    /// The price of a job that is still waiting after `placed` jobs.
    pub(super) fn after(&self, placed: usize) -> impl Fn(usize) -> f32 {
        let place = placed.min(self.jobs - 1) as f64 * self.buckets as f64 / self.jobs as f64;
        let (bucket, passed) = (place as usize, place.fract());
        move |job| {
            let tail_sums = &self.tail_sums[self.rows[job] * (self.buckets + 1) + bucket..];
            let tail_sum = tail_sums[0] * (1.0 - passed) + tail_sums[1] * passed;
            (self.least[self.rows[job]]
                - self.temperature * libm::log(tail_sum.max(f64::MIN_POSITIVE))) as f32
        }
    }
}

/// Sinkhorn's method: for each bucket, the factor on all jobs' affinity to it that fills it evenly.
fn balance(affinities: &[f64], buckets: usize) -> Vec<f64> {
    let (mut discounts, share) =
        (vec![1.0; buckets], (affinities.len() / buckets) as f64 / buckets as f64);
    for _ in 0..ROUNDS {
        let mut demand = vec![0.0; buckets];
        for row in affinities.chunks_exact(buckets) {
            let part = 1.0
                / row
                    .iter()
                    .zip(&discounts)
                    .map(|(affinity, discount)| affinity * discount)
                    .sum::<f64>();
            demand.iter_mut().zip(row).for_each(|(demand, affinity)| *demand += affinity * part);
        }
        let range = libm::exp(-LARGEST_EXPONENT)..libm::exp(LARGEST_EXPONENT);
        for (discount, demand) in discounts.iter_mut().zip(demand) {
            *discount = (share / demand).clamp(range.start, range.end);
        }
    }
    discounts
}
