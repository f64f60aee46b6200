//! The narrowest lanes in which nothing wraps.

use pfsp_core::{Instance, Objective, Prefix};

use super::shop::Shop;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Width {
    Bits16,
    Bits32,
    Bits64,
}

impl Width {
    /// The sieve keeps a lane's highest value for what no move reaches.
    fn holding(value: u64) -> Self {
        match value {
            ..0xffff => Self::Bits16,
            0xffff..0xffff_ffff => Self::Bits32,
            _ => Self::Bits64,
        }
    }
}

/// The most that the maximum tardiness, if it is an objective, adds to a job's end.
pub(super) fn most_overdue(instance: &Instance) -> u64 {
    let jobs =
        (0..instance.jobs()).filter(|_| instance.objective_pair().has(Objective::MaxTardiness));
    jobs.map(|job| instance.tardiness(job, 0)).max().unwrap_or(0)
}

pub(super) struct Widths<'a> {
    /// What any sequence needs at least, and at most.
    least: Width,
    most: Width,
    /// The most by which a move lengthens any path.
    ///
    /// Taking a job out adds one set-up to a path. Putting it back adds two, the job's total time,
    /// and perhaps the wait for its release date. This includes [`most_overdue`].
    reach: u64,
    shop: Shop<'a>,
    prefix: Prefix<'a>,
}

impl<'a> Widths<'a> {
    pub(super) fn new(shop: Shop<'a>) -> Self {
        let (instance, has_rules) = (shop.instance, shop.has_rules);
        let (jobs, setups) = (|| 0..instance.jobs(), instance.setups());
        let longest_job = jobs()
            .map(|job| instance.release_date(job) + instance.job_total(job))
            .max()
            .unwrap_or(0);
        let longest_before =
            |job| (0..instance.machines()).map(move |machine| setups.range(machine, job).1);
        let longest_setup =
            jobs().filter(|_| !setups.is_empty()).flat_map(longest_before).max().unwrap_or(0);
        let (reach, overdue) = (longest_job + 3 * longest_setup, most_overdue(instance));
        let pair = instance.objective_pair();
        // Sums of weighted times need a sign bit, and so do the delays that set-ups make negative.
        let weights = |objective| jobs().map(|job| instance.stake(objective, job).weight).sum();
        let weights: u64 = pair.each().map(weights).max().unwrap_or(0);
        let has_delays = !setups.is_empty() && !has_rules;
        let mut least = Width::holding(2 * weights.max(if has_delays { reach } else { 0 }));
        if pair.has(Objective::SetupTime) {
            least = least.max(Width::holding(instance.machines() as u64 * longest_setup));
        }
        let most = least.max(Width::holding(instance.makespan_ceiling() + overdue));
        let reach = reach + overdue;
        Self {
            least,
            most,
            reach,
            shop,
            prefix: Prefix::on(instance, has_rules.then_some(shop.line)),
        }
    }

    /// For the moves of `jobs`. With rules, a move can change the makespan by more than its reach. So
    /// it is 16 bits, which saturate, if they are likely to do; and otherwise [`Widths::surest`].
    /// It is `None` if the moves may reach past the time for which the shop holds.
    pub(super) fn narrowest(&mut self, jobs: &[usize]) -> Option<Width> {
        if self.least == self.most && self.shop.holds_until == u64::MAX {
            return Some(self.most);
        }
        let longest = self.prefix.run(jobs).map_or(u64::MAX - 1, |now| now.makespan + self.reach);
        (longest < self.shop.holds_until).then(|| {
            match Width::holding(longest).clamp(self.least, self.most) {
                Width::Bits32 if self.shop.has_rules => self.most,
                width => width,
            }
        })
    }

    /// What holds any sequence.
    pub(super) fn surest(&self) -> Width {
        self.most
    }
}
