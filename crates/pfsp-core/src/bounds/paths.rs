//! A bound on flow time from paths through the grid of positions and machines.
//!
//! The job at a position ends no sooner than any path to it is long. So take a mixture of paths to each
//! position, and count how much of them passes each cell. Whichever job stands at a position then
//! costs its times, weighed by those counts, and the cheapest assignment of jobs to positions is a
//! bound. Every mixture gives one, and rounds improve it: they take the paths that are critical for
//! the average of the assignments so far. This is the dual of the positional linear programme.
//!
//! Paths count the shortest set-ups, lags, release dates and ready times too. Buffers, longest waits
//! and downtime only delay, so the bound holds with them. With stations or skips it does not, since jobs
//! can overtake. A round takes O(n³), so larger shops get fewer.

use ndarray::Array2;

use crate::Instance;
use crate::assignment::assign;

/// A round takes about n²(n + m) steps. This many for each operation are about a fortieth of a default
/// run, and the most are some tenths of a second.
const STEPS_FOR_AN_OPERATION: u64 = 70_000;
const MOST_STEPS: u64 = 300_000_000;
/// Fewer rounds do not beat the queues' bound, and more gain little.
const LEAST_ROUNDS: u64 = 8;
const MOST_ROUNDS: u64 = 150;
/// The greatest cost, as an integer. Thousands of them add up without overflow.
const FULL_SCALE: f64 = (1_u64 << 40) as f64;
/// Far more than all rounding can have added.
const MARGIN: f64 = 1e-9;

/// A job has these three lengths at each machine. A path takes the work of each cell that it passes,
/// the set-up if it comes from the position before, and the delay if it comes from the machine before.
const WORK: usize = 0;
const SETUP: usize = 1;
const DELAY: usize = 2;
const KINDS: usize = 3;

/// For `jobs` on single machines that are `free` from these moments. It is 0 for a shop that is too large.
pub(super) fn least_flowtime(instance: &Instance, jobs: &[usize], free: &[u64]) -> u64 {
    let machines = instance.machines();
    let (count, operations) = (jobs.len() as u64, (jobs.len() * machines) as u64);
    let steps = (STEPS_FOR_AN_OPERATION * operations).min(MOST_STEPS);
    let rounds = (steps / (count.pow(3) + count * operations).max(1)).min(MOST_ROUNDS);
    if rounds < LEAST_ROUNDS {
        return 0;
    }
    let length = |(column, place): (usize, usize)| {
        let (job, machine) = (jobs[place], column / KINDS);
        (match (column % KINDS, machine.checked_sub(1)) {
            (WORK, _) => instance.job_times(job)[machine].into(),
            (SETUP, _) => instance.setups().range_after_another(machine, job).0,
            (_, Some(before)) => instance.lag(job, before),
            (_, None) => instance.release_date(job),
        }) as f64
    };
    let lengths = Array2::from_shape_fn((KINDS * machines, jobs.len()), length);
    let free: Vec<f64> = free.iter().map(|&moment| moment as f64).collect();
    let total = |length: &dyn Fn(usize) -> u64| jobs.iter().map(|&job| length(job)).sum::<u64>();
    let ends =
        least_sum_of_ends(&lengths, &free, rounds) + total(&|job| instance.lag(job, machines - 1));
    ends.saturating_sub(total(&|job| instance.release_date(job)))
}

/// `lengths` has a column for each job.
fn least_sum_of_ends(lengths: &Array2<f64>, free: &[f64], rounds: u64) -> u64 {
    let (columns, jobs) = lengths.dim();
    let mean = |column: usize| lengths.row(column).iter().sum::<f64>() / jobs as f64;
    let mean_work = (WORK..columns).step_by(KINDS).map(mean).sum::<f64>() / free.len() as f64;
    // By position: the average of the lengths that were assigned to it.
    let mut placed = Array2::from_shape_fn((jobs, columns), |(_, column)| mean(column));
    let mut mixture = Paths { counts: Array2::zeros((jobs, columns)), waits: 0.0 };
    let (mut prices, mut best) = (vec![0; jobs], 0.0_f64);
    for round in (1..=rounds).map(|round| round as f64) {
        let critical = Paths::critical(&placed, free, 3.0 * mean_work.max(1.0) / round.sqrt());
        // Later paths are better, so they count for more than in a plain average.
        let share = 2.5 / (round + 1.5);
        mixture.counts.zip_mut_with(&critical.counts, |old, new| *old += share * (new - *old));
        mixture.waits += share * (critical.waits - mixture.waits);
        let (cost, positions) = cheapest(&mixture.counts, lengths, &mut prices);
        best = best.max(cost + mixture.waits);
        for (job, position) in positions.into_iter().enumerate() {
            let mut own = placed.row_mut(position);
            own.zip_mut_with(&lengths.column(job), |old, new| *old += (new - *old) / (round + 1.0));
        }
    }
    (best * (1.0 - MARGIN)).ceil() as u64
}

/// The least cost of any assignment, and each job's position in it.
fn cheapest(counts: &Array2<f64>, lengths: &Array2<f64>, prices: &mut [i64]) -> (f64, Vec<usize>) {
    let jobs = prices.len();
    let mut costs = Array2::<f64>::zeros((jobs, jobs));
    let mut scale = 1.0;
    for (counts, lengths) in counts.columns().into_iter().zip(lengths.rows()) {
        let longest = lengths.fold(0.0, |longest: f64, &length| longest.max(length));
        scale += longest * jobs as f64;
        if longest > 0.0 {
            for (mut costs, &count) in costs.rows_mut().into_iter().zip(counts) {
                costs.scaled_add(count, &lengths);
            }
        }
    }
    // Rounded down, so that the bound holds.
    let factor = FULL_SCALE / scale;
    let costs: Vec<i64> = costs.iter().map(|cost| (cost * factor) as i64).collect();
    let cost = |position: usize, job: usize| costs[position * jobs + job];
    let positions: Vec<usize> = assign(prices, cost, || false).into_iter().flatten().collect();
    let total: i64 = positions.iter().enumerate().map(|(job, &position)| cost(position, job)).sum();
    (total as f64 / factor, positions)
}

/// A mixture of paths, of which one in all ends at each position's last machine.
struct Paths {
    /// By position: how much of them takes each of the lengths.
    counts: Array2<f64>,
    /// The sum of their times before they begin, at a machine that comes free.
    waits: f64,
}

impl Paths {
    /// The longest for these lengths. Ways that differ by less than about `softness` share the paths.
    fn critical(placed: &Array2<f64>, free: &[f64], softness: f64) -> Self {
        let (jobs, machines) = (placed.nrows(), free.len());
        let (mut ends, mut from_above) = (free.to_vec(), Array2::zeros((jobs, machines)));
        for (position, lengths) in placed.rows().into_iter().enumerate() {
            let mut end = 0.0;
            for machine in 0..machines {
                let length = |kind| lengths[KINDS * machine + kind];
                // The first position's set-up is not one after another job.
                let above = ends[machine] + if position > 0 { length(SETUP) } else { 0.0 };
                let (start, share) = soft_maximum(above, end + length(DELAY), softness);
                end = start + length(WORK);
                (ends[machine], from_above[(position, machine)]) = (end, share);
            }
        }
        let (mut counts, mut upward) = (Array2::zeros(placed.dim()), vec![0.0; machines]);
        for position in (0..jobs).rev() {
            let mut leftward = 1.0;
            for machine in (0..machines).rev() {
                let through = leftward + upward[machine];
                upward[machine] = through * from_above[(position, machine)];
                leftward = through - upward[machine];
                let setups = if position > 0 { upward[machine] } else { 0.0 };
                for (kind, count) in [(WORK, through), (SETUP, setups), (DELAY, leftward)] {
                    counts[(position, KINDS * machine + kind)] = count;
                }
            }
        }
        Self { counts, waits: upward.iter().zip(free).map(|(count, free)| count * free).sum() }
    }
}

/// With the share that `one` has in it. It takes only operations that round alike on every platform.
fn soft_maximum(one: f64, other: f64, softness: f64) -> (f64, f64) {
    let lead = (one - other) / softness;
    let near = (1.0 - lead.abs()).max(0.0);
    let behind = near * near / 2.0;
    (
        one.max(other) + softness * near * behind / 3.0,
        if lead > 0.0 { 1.0 - behind } else { behind },
    )
}
