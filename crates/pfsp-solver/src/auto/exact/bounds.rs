//! What a set of jobs adds to the objectives at least, in whatever order it follows a prefix.

use pfsp_core::{Feature, Instance, Objective, Objectives, Prefix};
use pfsp_search::Run;

use super::members;

/// With more entries than this, the tables do not tell the jobs before a set apart.
const MOST_ENTRIES: usize = 1 << 21;

pub(super) struct RestBounds<'a> {
    instance: &'a Instance,
    /// The number of jobs if the tables depend on the job before the set; else 1, and they have the
    /// shortest set-ups.
    befores: usize,
    /// By set, job before and machine k: the least makespan, and the least sum of ends, that the set
    /// could have if k were free at time 0 and the other machines always had been. The best first
    /// job is chosen for each machine on its own, which makes these lower bounds.
    makespans: Vec<u64>,
    totals: Vec<u64>,
    /// By set: the earliest that release dates let it end.
    released_ends: Vec<u64>,
    /// By subset: the working space of [`RestBounds::by_subsets`].
    subsets: Vec<Subset>,
    /// By job, at hand for that method's inner loop.
    terms: Vec<Terms>,
}

#[derive(Clone, Copy)]
struct Terms {
    last_time: u64,
    release: u64,
    due: i64,
    weight: u64,
}

#[derive(Clone, Copy, Default)]
struct Subset {
    end: u64,
    flowtime: u64,
    tardiness: u64,
}

impl<'a> RestBounds<'a> {
    /// Every job must pass every machine, one at a time. The other rules only make jobs later.
    pub(super) fn suit(instance: &Instance) -> bool {
        use Feature::{Buffers, Downtime, Lags, MaxWaits};
        instance.requires_only(&[Feature::SETUPS_AND_DATES, &[Lags, Buffers, MaxWaits, Downtime]])
    }

    /// `None` if the run ends first.
    pub(super) fn new(instance: &'a Instance, run: &Run<'_>) -> Option<Self> {
        let (jobs, machines, sets) =
            (instance.jobs(), instance.machines(), 1_usize << instance.jobs());
        let has_room = sets * jobs * machines <= MOST_ENTRIES;
        let befores = if instance.setups().depends_on_sequence() && has_room { jobs } else { 1 };
        let terms = |job| Terms {
            last_time: instance.job_times(job)[machines - 1].into(),
            release: instance.release_date(job),
            due: instance.due_date(job).unwrap_or(0),
            weight: instance.tardiness_weight(job).into(),
        };
        let mut bounds = Self {
            instance,
            befores,
            makespans: vec![u64::MAX; sets * befores * machines],
            totals: vec![u64::MAX; sets * befores * machines],
            released_ends: released_ends(instance),
            subsets: vec![Subset::default(); sets],
            terms: (0..jobs).map(terms).collect(),
        };
        bounds.makespans[..befores * machines].fill(0);
        bounds.totals[..befores * machines].fill(0);
        let setups = bounds.setups();
        for set in 1..sets {
            if run.is_over() {
                return None;
            }
            members(set).for_each(|first| bounds.try_first(set, first, &setups));
        }
        Some(bounds)
    }

    /// By job, job before and machine.
    fn setups(&self) -> Vec<u64> {
        let (table, machines) = (self.instance.setups(), self.instance.machines());
        let time = |index: usize| {
            let (job, before) = (index / machines / self.befores, index / machines % self.befores);
            match self.befores {
                1 => table.range_after_another(index % machines, job).0,
                _ => table.time(index % machines, Some(before), job),
            }
        };
        (0..self.instance.jobs() * self.befores * machines).map(time).collect()
    }

    fn try_first(&mut self, set: usize, first: usize, setups: &[u64]) {
        let (rest, count) = (self.row(set ^ 1 << first, first), u64::from(set.count_ones()));
        for before in (0..self.befores).filter(|before| self.befores == 1 || set >> before & 1 == 0)
        {
            let (own, setups) = (self.row(set, before), &setups[self.row(first, before)..]);
            let (mut makespan, mut others_total, mut own_end) = (0, 0, 0);
            for (machine, &time) in self.instance.job_times(first).iter().enumerate().rev() {
                let (time, setup) = (u64::from(time), setups[machine]);
                makespan = self.makespans[rest + machine].max(makespan) + time;
                others_total = self.totals[rest + machine].max(others_total) + (count - 1) * time;
                own_end += time;
                let (least_makespan, least_total) =
                    (&mut self.makespans[own + machine], &mut self.totals[own + machine]);
                *least_makespan = (setup + makespan).min(*least_makespan);
                *least_total = (count * setup + own_end + others_total).min(*least_total);
            }
        }
    }

    fn row(&self, set: usize, before: usize) -> usize {
        (set * self.befores + before.min(self.befores - 1)) * self.instance.machines()
    }

    /// The earliest end of `set`, if it follows `state` directly.
    fn end(&self, state: &Prefix<'_>, set: usize) -> u64 {
        let makespans = &self.makespans[self.row(set, state.last().unwrap_or(0))..];
        state
            .free()
            .iter()
            .zip(makespans)
            .map(|(free, rest)| free + rest)
            .fold(self.released_ends[set], u64::max)
    }

    /// Bounds the makespan and the flow time of all orders in which `rest` follows `state`, in O(m).
    pub(super) fn quick(&self, state: &Prefix<'_>, rest: usize) -> Objectives {
        let (totals, count) = (
            &self.totals[self.row(rest, state.last().unwrap_or(0))..],
            u64::from(rest.count_ones()),
        );
        let total = state
            .free()
            .iter()
            .zip(totals)
            .map(|(free, rest)| count * free + rest)
            .fold(0, u64::max);
        let releases = self
            .instance
            .release_dates()
            .map_or(0, |dates| members(rest).map(|job| dates[job]).sum());
        let flowtime = state.objectives().flowtime + total.saturating_sub(releases);
        state
            .objectives()
            .with(Objective::Makespan, self.end(state, rest))
            .with(Objective::Flowtime, flowtime)
    }

    /// Tightens `quick`, and bounds the tardiness. Whichever job is the last of a subset ends no
    /// earlier than that subset can, so a recursion over the subsets finds the cheapest such ends.
    pub(super) fn by_subsets(
        &mut self,
        state: &Prefix<'_>,
        rest: usize,
        quick: Objectives,
    ) -> Objectives {
        let mut set = 0;
        while set != rest {
            set = set.wrapping_sub(rest) & rest;
            let earliest = self.end(state, set);
            let mut best = Subset { end: u64::MAX, flowtime: u64::MAX, tardiness: u64::MAX };
            for last in members(set) {
                let (before, terms) = (self.subsets[set ^ 1 << last], self.terms[last]);
                let end = earliest.max(before.end + terms.last_time);
                let tardiness = (end as i64 - terms.due).max(0) as u64 * terms.weight;
                best.end = best.end.min(end);
                best.flowtime = best.flowtime.min(before.flowtime + end - terms.release);
                best.tardiness = best.tardiness.min(before.tardiness + tardiness);
            }
            self.subsets[set] = best;
        }
        let (whole, so_far, second) =
            (self.subsets[rest], state.objectives(), self.instance.objective_pair().second());
        quick
            .with(second, so_far.get(second) + whole.tardiness)
            .with(Objective::Makespan, quick.makespan.max(whole.end))
            .with(Objective::Flowtime, quick.flowtime.max(so_far.flowtime + whole.flowtime))
    }
}

/// For each set, the least end on each machine over its possible last jobs, with no set-ups. Other
/// jobs before it or within it can only make it later.
fn released_ends(instance: &Instance) -> Vec<u64> {
    let (sets, machines) = (1_usize << instance.jobs(), instance.machines());
    if instance.release_dates().is_none() {
        return vec![0; sets];
    }
    let mut ends = vec![0; machines];
    ends.resize(sets * machines, u64::MAX);
    for set in 1..sets {
        for last in members(set) {
            let mut done = instance.release_date(last);
            for (machine, &time) in instance.job_times(last).iter().enumerate() {
                done = done.max(ends[(set ^ 1 << last) * machines + machine]) + u64::from(time);
                ends[set * machines + machine] = done.min(ends[set * machines + machine]);
            }
        }
    }
    ends.into_iter().skip(machines - 1).step_by(machines).collect()
}
