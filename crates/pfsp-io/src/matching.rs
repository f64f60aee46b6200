//! Which of today's jobs each job of an earlier plan is, after rows were sorted, added, removed or edited.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};
use std::hash::Hash;

use pfsp_core::Instance;
use pfsp_text::internal::Amount;
use pfsp_text::internal::names::{NameIndex, folded};

/// The jobs of one side.
pub(crate) struct Jobs<'a> {
    pub(crate) count: usize,
    pub(crate) names: Option<&'a [String]>,
    /// A job's times as [`time_key`] writes them, if the side has any.
    pub(crate) times: Option<&'a dyn Fn(usize) -> Vec<String>>,
}

pub(crate) struct Matching {
    /// For each earlier job, today's.
    pub(crate) jobs: Vec<Option<usize>>,
    /// Today's jobs that share their name, and that their times do not tell from the others.
    pub(crate) unsure: Vec<usize>,
    is_taken: Vec<bool>,
    /// By earlier job: the higher, the sooner it is taken to be still there.
    staying: Vec<u64>,
}

impl Matching {
    /// By name, and by times among jobs that share a name or have none. Of earlier jobs that cannot be
    /// told apart, those with the latest `ends` are still there. `passed` says for each on how many
    /// machines its times may not be those of its sheet.
    pub(crate) fn new(earlier: &Jobs, today: &Jobs, ends: &[u64], passed: &[usize]) -> Self {
        let mut matching = Self {
            jobs: vec![None; earlier.count],
            unsure: Vec::new(),
            is_taken: vec![false; today.count],
            staying: (0..earlier.count).map(|job| ends.get(job).copied().unwrap_or(0)).collect(),
        };
        let times = earlier.times.zip(today.times).map(<[_; 2]>::from);
        match (earlier.names.zip(today.names), times) {
            (Some(names), _) => matching.by_names(names.into(), times),
            (None, Some(times)) => {
                let mut counts: Vec<usize> = passed.iter().copied().chain([0]).collect();
                counts.sort_unstable();
                counts.dedup();
                for count in counts {
                    let is_meant = |side, job| side == 1 || passed.get(job).unwrap_or(&0) == &count;
                    matching.pair_by(|side, job| {
                        is_meant(side, job)
                            .then(|| Vec::from_iter(times[side](job).into_iter().skip(count)))
                    });
                }
            }
            (None, None) => matching.jobs.clear(),
        }
        matching
    }

    fn by_names(
        &mut self,
        names: [&[String]; 2],
        times: Option<[&dyn Fn(usize) -> Vec<String>; 2]>,
    ) {
        let index = NameIndex::new(names[0].iter().map(|name| without_number(name).into()));
        let group = |name: &String| index.find(without_number(name));
        let groups = names.map(|all| all.iter().map(group).collect::<Vec<_>>());
        let mut sizes = vec![[0; 2]; names[0].len()];
        for (side, all) in groups.iter().enumerate() {
            all.iter().flatten().for_each(|&group| sizes[group][side] += 1);
        }
        // A reader numbers the repeats of a name. Numbers that it would not give are the user's own.
        let plain: HashSet<&str> = names[1].iter().map(String::as_str).collect();
        let mut are_own = vec![false; sizes.len()];
        for (name, group) in names[1].iter().zip(&groups[1]) {
            group.inspect(|&group| are_own[group] |= !plain.contains(without_number(name)));
        }

        let name = |side: usize, job: usize| &names[side][job];
        let is_alone =
            |side: usize, job: usize| groups[side][job].filter(|&own| sizes[own] == [1, 1]);
        self.pair_by(|side, job| Some((is_alone(side, job)?, folded(name(side, job)))));
        if let Some(times) = times {
            let keeps_numbers = |&group: &usize| sizes[group][0] <= sizes[group][1];
            self.pair_by(|side, job| {
                groups[side][job].filter(keeps_numbers).map(|_| (name(side, job), times[side](job)))
            });
            self.pair_by(|side, job| {
                Some((groups[side][job].filter(|&own| !are_own[own])?, times[side](job)))
            });
        }
        let were_taken = self.is_taken.clone();
        self.pair_by(|side, job| Some(name(side, job)));
        self.pair_by(|side, job| Some(folded(name(side, job))));
        let has_shrunk = |own: usize| !are_own[own] && sizes[own][0] > sizes[own][1];
        let is_unsure = |&job: &usize| !were_taken[job] && groups[1][job].is_some_and(has_shrunk);
        self.unsure = (0..were_taken.len()).filter(is_unsure).collect();
    }

    /// Pairs the jobs that are left and have one key, in the order of their rows. The earlier side is 0.
    fn pair_by<Key: Hash + Eq>(&mut self, key: impl Fn(usize, usize) -> Option<Key>) {
        let mut alike: HashMap<Key, [Vec<usize>; 2]> = HashMap::new();
        let earlier = (0..self.jobs.len()).filter(|&job| self.jobs[job].is_none());
        let today = (0..self.is_taken.len()).filter(|&job| !self.is_taken[job]);
        for (side, job) in earlier.map(|job| (0, job)).chain(today.map(|job| (1, job))) {
            key(side, job)
                .into_iter()
                .for_each(|key| alike.entry(key).or_default()[side].push(job));
        }
        for [mut earlier, today] in alike.into_values() {
            earlier.sort_by_key(|&job| Reverse(self.staying[job]));
            earlier.truncate(today.len());
            earlier.sort_unstable();
            for (old, new) in earlier.into_iter().zip(today) {
                (self.jobs[old], self.is_taken[new]) = (Some(new), true);
            }
        }
    }
}

/// `Racer` for `Racer (2)`.
fn without_number(name: &str) -> &str {
    let numbered = name.strip_suffix(')').and_then(|rest| rest.rsplit_once(" ("));
    numbered.filter(|(_, number)| number.parse::<u16>().is_ok()).map_or(name, |(name, _)| name)
}

pub(crate) fn times_of(shop: &Instance, job: usize) -> Vec<String> {
    let amount = |&time: &u32| Amount { digits: time.into(), unit: shop.unit() };
    shop.job_times(job).iter().map(amount).map(time_key).collect()
}

/// In a form that is the same in any unit's ticks.
pub(crate) fn time_key(time: Amount) -> String {
    match time.is_duration().then(|| time.size() as u64) {
        Some(seconds) if seconds % 60 == 0 => (seconds / 60).to_string(),
        _ => time.to_string(),
    }
}
