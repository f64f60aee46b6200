//! Means by size, wins and losses, and tests.

use std::collections::BTreeMap;

use super::{Campaigns, Trial};
use crate::Scores;
use crate::statistics::{SignedRanks, holm, mean, wilcoxon};

/// Means that differ by less than this differ only by the rounding of their sums.
const TIE: f64 = 1e-12;

/// What decides which of two campaigns is better on an instance. All are normalised by its bounds.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Indicator {
    /// [`Scores::min_max`]. Higher is better.
    #[default]
    Hypervolume,
    /// [`Scores::normalised_epsilon`]. Lower is better.
    Epsilon,
    /// [`Scores::normalised_igd_plus`]. Lower is better.
    IgdPlus,
}

/// A campaign's means over the runs of an instance, or over such means.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "named as in `Scores`")]
pub struct Means {
    /// How many runs there are in all.
    pub runs: usize,
    pub points: f64,
    pub hypervolume: f64,
    pub min_max: f64,
    pub normalised_epsilon: f64,
    pub multiplicative_epsilon: f64,
    pub normalised_igd_plus: f64,
}

/// One campaign against another, on some instances.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Contest {
    /// The places of the two campaigns.
    pub campaigns: [usize; 2],
    /// The instances on which the first has the better mean.
    pub wins: usize,
    /// Those on which the means are equal.
    pub ties: usize,
    /// Those on which the second has the better mean.
    pub losses: usize,
    /// Of the differences of the means, paired by instance.
    pub test: SignedRanks,
    /// The test's p-value, corrected for all the tests of the study.
    pub p_holm: f64,
}

/// The instances of one size, or all of them.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Group {
    /// As in `50x20`; or `unknown`, or `all`.
    pub size: String,
    /// How many instances it has.
    pub instances: usize,
    /// One for each campaign.
    pub means: Vec<Means>,
    /// One for each pair of campaigns.
    pub contests: Vec<Contest>,
}

/// Campaigns side by side.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Study {
    /// For each trial, each campaign's means over its runs.
    pub instances: Vec<Vec<Means>>,
    /// By size and then, if there are several sizes, all together.
    pub groups: Vec<Group>,
}

impl Means {
    fn of_run(points: usize, scores: Scores) -> Self {
        Self {
            runs: 1,
            points: points as f64,
            hypervolume: scores.hypervolume,
            min_max: scores.min_max,
            normalised_epsilon: scores.normalised_epsilon.unwrap_or(f64::NAN),
            multiplicative_epsilon: scores.multiplicative_epsilon.unwrap_or(f64::NAN),
            normalised_igd_plus: scores.normalised_igd_plus.unwrap_or(f64::NAN),
        }
    }

    fn over(parts: impl Iterator<Item = Self>) -> Self {
        let parts: Vec<Self> = parts.collect();
        let of = |figure: fn(&Self) -> f64| {
            mean(&parts.iter().map(figure).collect::<Vec<_>>()).unwrap_or(f64::NAN)
        };
        Self {
            runs: parts.iter().map(|part| part.runs).sum(),
            points: of(|part| part.points),
            hypervolume: of(|part| part.hypervolume),
            min_max: of(|part| part.min_max),
            normalised_epsilon: of(|part| part.normalised_epsilon),
            multiplicative_epsilon: of(|part| part.multiplicative_epsilon),
            normalised_igd_plus: of(|part| part.normalised_igd_plus),
        }
    }

    /// Higher is better.
    fn merit(&self, indicator: Indicator) -> f64 {
        match indicator {
            Indicator::Hypervolume => self.min_max,
            Indicator::Epsilon => -self.normalised_epsilon,
            Indicator::IgdPlus => -self.normalised_igd_plus,
        }
    }
}

impl Campaigns {
    /// Scores every run. An instance counts once, however many runs it has.
    pub fn study(&self, indicator: Indicator) -> Study {
        let means = |trial: &Trial| -> Vec<Means> {
            let run = |front: &Vec<_>| Means::of_run(front.len(), trial.yardstick.score(front));
            trial.entries.iter().map(|entry| Means::over(entry.runs.iter().map(run))).collect()
        };
        let instances: Vec<Vec<Means>> = self.trials.iter().map(means).collect();
        let mut by_size: BTreeMap<_, Vec<&[Means]>> = BTreeMap::new();
        for (trial, means) in self.trials.iter().zip(&instances) {
            by_size.entry(trial.size).or_default().push(means);
        }
        let label = |size: Option<_>| {
            size.map_or("unknown".into(), |(jobs, machines)| format!("{jobs}x{machines}"))
        };
        let mut groups: Vec<Group> =
            by_size.iter().map(|(&size, members)| group(label(size), members, indicator)).collect();
        if groups.len() > 1 {
            groups.push(group(
                "all".into(),
                &instances.iter().map(Vec::as_slice).collect::<Vec<_>>(),
                indicator,
            ));
        }
        let p_values: Vec<f64> = groups
            .iter()
            .flat_map(|group| &group.contests)
            .map(|contest| contest.test.p_value)
            .collect();
        for (contest, corrected) in
            groups.iter_mut().flat_map(|group| &mut group.contests).zip(holm(&p_values))
        {
            contest.p_holm = corrected;
        }
        Study { instances, groups }
    }
}

fn group(size: String, members: &[&[Means]], indicator: Indicator) -> Group {
    let count = members.iter().map(|means| means.len()).min().unwrap_or(0);
    let contest = |campaigns: [usize; 2]| {
        let difference = |means: &&[Means]| {
            let [one, other] = campaigns.map(|campaign| means[campaign].merit(indicator));
            ((one - other) / TIE).round() * TIE
        };
        let differences: Vec<f64> = members.iter().map(difference).collect();
        let [wins, losses] = [1.0, -1.0]
            .map(|sign| differences.iter().filter(|&&difference| sign * difference > 0.0).count());
        let test = wilcoxon(&differences);
        Contest {
            campaigns,
            wins,
            ties: members.len() - wins - losses,
            losses,
            test,
            p_holm: test.p_value,
        }
    };
    Group {
        size,
        instances: members.len(),
        means: (0..count)
            .map(|campaign| Means::over(members.iter().map(|means| means[campaign])))
            .collect(),
        contests: (0..count)
            .flat_map(|one| (one + 1..count).map(move |other| [one, other]))
            .map(contest)
            .collect(),
    }
}
