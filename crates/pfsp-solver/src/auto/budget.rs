//! How a thread's effort is shared among its searches: by usual shares, and by what each has
//! lately added to the front.
//!
//! A search gets from a sixth of its usual share to three times that, by the hypervolume that it has
//! added. The reference point lies just beyond the front, so that the middle counts.

use pfsp_pareto::Point;

/// A search gets between so many times its usual share. Gains are rare late in a run, so none is starved.
const LEAST_MERIT: f64 = 1.0 / 6.0;
const MOST_MERIT: f64 = 3.0;
/// The run ends a little before its limit in the plans, so that the last beams are polished.
const PLANNED_SHARE: f64 = 0.9;

/// What a search has had, and what it can still expect.
#[derive(Clone, Copy)]
pub(super) struct Allowance {
    pub(super) spent: f64,
    pub(super) left: f64,
}

struct Account {
    usual_share: f64,
    share: f64,
    spent: f64,
    /// The effort that it is due, less what it has had.
    credit: f64,
    /// Its gains and its effort, in which a turn counts less the longer ago it was.
    recent_gain: f64,
    recent_effort: f64,
}

pub(super) struct Budget {
    accounts: Vec<Account>,
    spent: f64,
}

impl Budget {
    pub(super) fn new(usual_shares: impl Iterator<Item = f64>) -> Self {
        let account = |share| Account {
            usual_share: share,
            share,
            spent: 0.0,
            credit: 0.0,
            recent_gain: 0.0,
            recent_effort: 0.0,
        };
        let mut budget = Self { accounts: usual_shares.map(account).collect(), spent: 0.0 };
        budget.share_out();
        budget
    }

    /// The search that is furthest behind its share, or the first that has had no turn.
    pub(super) fn next(&self) -> Option<usize> {
        let behind = |index: &usize| self.accounts[*index].credit / self.accounts[*index].share;
        let untried = self.accounts.iter().position(|account| account.spent == 0.0);
        untried
            .or((0..self.accounts.len()).max_by(|one, other| behind(one).total_cmp(&behind(other))))
    }

    /// `now` and `end` are the thread's effort so far and at the run's limit.
    pub(super) fn allowance(&self, index: usize, now: f64, end: f64) -> Allowance {
        let (account, left) =
            (&self.accounts[index], (PLANNED_SHARE * end - now).max((end - now) / 4.0));
        Allowance {
            spent: account.spent,
            left: (account.credit + account.share * (end - now)).min(left).max(0.0),
        }
    }

    /// Books a turn that took `effort`, and added `gain` to the front.
    pub(super) fn book(&mut self, index: usize, effort: f64, gain: f64) {
        // Gains dwindle as a run goes on, so they are set against its age, and so is the past.
        let kept = self.spent / (self.spent + effort);
        self.spent += effort;
        for account in &mut self.accounts {
            account.credit += account.share * effort;
            account.recent_gain *= kept;
            account.recent_effort *= kept;
        }
        let account = &mut self.accounts[index];
        (account.spent, account.credit) = (account.spent + effort, account.credit - effort);
        account.recent_gain += gain * self.spent;
        account.recent_effort += effort;
        self.share_out();
    }

    fn share_out(&mut self) {
        let total = |part: fn(&Account) -> f64| self.accounts.iter().map(part).sum::<f64>();
        let mean_rate =
            total(|account| account.recent_gain) / total(|account| account.recent_effort);
        for account in &mut self.accounts {
            let merit = account.recent_gain / account.recent_effort / mean_rate;
            account.share = account.usual_share
                * if merit.is_finite() { merit.clamp(LEAST_MERIT, MOST_MERIT) } else { 1.0 };
        }
        let total: f64 = self.accounts.iter().map(|account| account.share).sum();
        self.accounts.iter_mut().for_each(|account| account.share /= total);
    }
}

/// The share by which the hypervolume of `after` exceeds that of `before`. The reference point is only
/// just beyond both, or the ends would count for nearly everything.
pub(super) fn gain(before: &[Point], after: &[Point]) -> f64 {
    const MARGIN: f64 = 0.015;
    if before == after {
        return 0.0;
    }
    let worst =
        |axis: usize| before.iter().chain(after).map(|point| point[axis]).max().unwrap_or(0);
    let reference = [0, 1].map(|axis| (1.0 + MARGIN) * worst(axis).max(1) as f64);
    (1.0 - pfsp_pareto::hypervolume(before, reference) / pfsp_pareto::hypervolume(after, reference))
        .max(0.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn effort_moves_to_the_search_that_gains_and_none_is_starved() {
        let (mut budget, mut turns) = (Budget::new([1.0; 3].into_iter()), [0; 3]);
        for turn in 1..=3000 {
            let index = budget.next().unwrap();
            turns[index] += 1;
            budget.book(index, 1.0, if index == 1 { 1.0 / f64::from(turn) } else { 0.0 });
        }
        assert!(turns[1] > 3 * turns[0] && turns[0].min(turns[2]) > 100, "{turns:?}");
    }
}
