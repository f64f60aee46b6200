use std::sync::OnceLock;

use ndarray::{ArrayView, ArrayView2, ArrayView3, Dimension};

use super::Setups;

/// The checked set-up times of an instance. Those of one job on all machines lie side by side.
///
/// Asked about a job, family or machine that does not exist, it answers with nothing or 0.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct SetupTable {
    jobs: usize,
    machines: usize,
    family_count: usize,
    families: Option<Vec<usize>>,
    family_names: Option<Vec<String>>,
    // Each of these three is empty if all its times are 0.
    /// By family before, family after and machine.
    changeovers: Vec<u32>,
    /// By family and machine.
    initial: Vec<u32>,
    /// By job and machine.
    by_job: Vec<u32>,
    /// By family and machine: the shortest and longest changeover into it that an order can have.
    extremes: Vec<(u32, u32)>,
    /// The changeovers by family after, family before and machine.
    transposed: Derived<u32>,
    /// By family before and family after: the changeovers on all machines together.
    changeover_totals: Derived<u64>,
    /// By job: its own set-ups on all machines together.
    own_totals: Derived<u64>,
}

/// A list that is made at first use, once for all threads, and says nothing new.
#[derive(Debug, Clone, Default)]
struct Derived<T>(OnceLock<Vec<T>>);

impl<T> PartialEq for Derived<T> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl<T> Eq for Derived<T> {}

impl SetupTable {
    pub(crate) fn none(jobs: usize, machines: usize) -> Self {
        Self { jobs, machines, family_count: jobs, ..Self::default() }
    }

    pub(super) fn new(setups: Setups, jobs: usize, machines: usize, family_count: usize) -> Self {
        let Setups { families, family_names, changeovers, initial, by_job } = setups;
        let mut table = Self {
            family_count,
            families,
            family_names,
            changeovers: flatten(
                changeovers.as_ref().map(|all| all.view().permuted_axes([1, 2, 0])),
            ),
            initial: flatten(initial.as_ref().map(|all| all.t())),
            by_job: flatten(by_job.as_ref().map(|all| all.view())),
            ..Self::none(jobs, machines)
        };
        if table.depends_on_sequence() {
            table.extremes = table.find_extremes();
        }
        table
    }

    /// A family follows itself only if it has two jobs, and one with none follows nothing. Files
    /// often have a placeholder in those entries.
    fn find_extremes(&self) -> Vec<(u32, u32)> {
        let mut sizes = vec![0; self.family_count];
        (0..self.jobs).for_each(|job| sizes[self.family(job)] += 1);
        let mut extremes = vec![(u32::MAX, 0); self.family_count * self.machines];
        for before in (0..self.family_count).filter(|&before| sizes[before] > 0) {
            let rows = self.changeovers_from(before).chunks(self.machines);
            for (after, (row, extremes)) in rows.zip(extremes.chunks_mut(self.machines)).enumerate()
            {
                if after != before || sizes[before] > 1 {
                    for (&time, (least, most)) in row.iter().zip(extremes) {
                        (*least, *most) = (time.min(*least), time.max(*most));
                    }
                }
            }
        }
        extremes.into_iter().map(|(least, most)| (least.min(most), most)).collect()
    }

    /// Whether no job ever needs a set-up.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.changeovers.is_empty() && self.initial.is_empty() && self.by_job.is_empty()
    }

    /// Whether there are changeovers, whose time depends on the job before.
    #[inline]
    pub fn depends_on_sequence(&self) -> bool {
        !self.changeovers.is_empty()
    }

    /// The number of families.
    #[inline]
    pub fn family_count(&self) -> usize {
        self.family_count
    }

    /// Each job's family, unless each job is its own.
    pub fn families(&self) -> Option<&[usize]> {
        self.families.as_deref()
    }

    /// The families' names, if they have any.
    pub fn family_names(&self) -> Option<&[String]> {
        self.family_names.as_deref()
    }

    /// One job's family.
    #[inline]
    pub fn family(&self, job: usize) -> usize {
        self.families.as_ref().and_then(|families| families.get(job).copied()).unwrap_or(job)
    }

    /// The times of [`Setups::changeovers`], unless all are 0.
    pub fn changeovers(&self) -> Option<ArrayView3<'_, u32>> {
        let shape = (self.family_count, self.family_count, self.machines);
        Some(ArrayView::from_shape(shape, &self.changeovers).ok()?.permuted_axes([2, 0, 1]))
    }

    /// The times of [`Setups::initial`], unless all are 0.
    pub fn initial(&self) -> Option<ArrayView2<'_, u32>> {
        let shape = (self.family_count, self.machines);
        Some(ArrayView::from_shape(shape, &self.initial).ok()?.reversed_axes())
    }

    /// The times of [`Setups::by_job`], unless all are 0.
    pub fn by_job(&self) -> Option<ArrayView2<'_, u32>> {
        ArrayView::from_shape((self.jobs, self.machines), &self.by_job).ok()
    }

    /// The two parts of the set-up of `job` after `before`, or as the first job: its family's and
    /// its own. Each has a time for every machine, or is empty.
    #[inline]
    pub fn parts(&self, before: Option<usize>, job: usize) -> [&[u32]; 2] {
        self.parts_after_family(before.map(|job| self.family(job)), job)
    }

    /// The same after a job of the family `before`.
    #[doc(hidden)]
    #[inline]
    pub fn parts_after_family(&self, before: Option<usize>, job: usize) -> [&[u32]; 2] {
        let by_family = before.map_or(&self.initial[..], |family| self.changeovers_from(family));
        [row(by_family, self.family(job), self.machines), row(&self.by_job, job, self.machines)]
    }

    /// The whole set-up on one machine of `job` after `before`, or as the first job.
    #[inline]
    pub fn time(&self, machine: usize, before: Option<usize>, job: usize) -> u64 {
        self.parts(before, job).iter().map(|part| at(part, machine)).sum()
    }

    /// What the step keeps of a station's last family: its number from 1, or 0 for none. Without
    /// changeovers, all families leave the same.
    #[inline(always)]
    pub(crate) fn trace(&self, family: Option<usize>) -> u64 {
        family.map_or(0, |family| 1 + if self.depends_on_sequence() { family as u64 } else { 0 })
    }

    /// The whole set-up on one machine of `job` after one of the family `before`.
    #[doc(hidden)]
    #[inline(always)]
    pub fn time_after_family(&self, machine: usize, before: Option<usize>, job: usize) -> u64 {
        self.between_families(machine, before, self.family(job))
            + at(&self.by_job, job * self.machines + machine)
    }

    /// The part of that which is not the job's own.
    #[doc(hidden)]
    #[inline(always)]
    pub fn between_families(&self, machine: usize, before: Option<usize>, family: usize) -> u64 {
        let (by_family, first) = match before {
            Some(before) => (&self.changeovers, before * self.family_count),
            None => (&self.initial, 0),
        };
        at(by_family, (first + family) * self.machines + machine)
    }

    /// The set-ups on all machines together of `job` after one of the family `before`, in O(1).
    #[doc(hidden)]
    #[inline]
    pub fn total_after_family(&self, before: Option<usize>, job: usize) -> u64 {
        let sum = |row: &[u32]| row.iter().copied().map(u64::from).sum::<u64>();
        let total = |totals: &Derived<u64>, times: &[u32], index: usize| {
            let by_row = || times.chunks(self.machines).map(sum).collect();
            totals.0.get_or_init(by_row).get(index).copied().unwrap_or(0)
        };
        let family = self.family(job);
        let by_family = match before {
            Some(before) => {
                let index = before * self.family_count + family;
                total(&self.changeover_totals, &self.changeovers, index)
            }
            None => sum(row(&self.initial, family, self.machines)),
        };
        by_family + total(&self.own_totals, &self.by_job, job)
    }

    /// By family before, family after and machine.
    #[doc(hidden)]
    #[inline]
    pub fn all_changeovers(&self) -> &[u32] {
        &self.changeovers
    }

    /// The changeovers from a family, by the family after and then by machine.
    #[doc(hidden)]
    #[inline]
    pub fn changeovers_from(&self, family: usize) -> &[u32] {
        row(&self.changeovers, family, self.family_count * self.machines)
    }

    /// The changeovers into a family, by the family before and then by machine. The first call
    /// makes a copy of all changeovers.
    #[doc(hidden)]
    pub fn changeovers_into(&self, family: usize) -> &[u32] {
        let transpose = || flatten(self.changeovers().map(|all| all.permuted_axes([2, 1, 0])));
        row(self.transposed.0.get_or_init(transpose), family, self.family_count * self.machines)
    }

    /// The shortest and the longest set-up on one machine of `job` after any other job.
    #[doc(hidden)]
    pub fn range_after_another(&self, machine: usize, job: usize) -> (u64, u64) {
        let extremes = row(&self.extremes, self.family(job), self.machines);
        let (least, most) = extremes.get(machine).copied().unwrap_or_default();
        let own = at(row(&self.by_job, job, self.machines), machine);
        (own + u64::from(least), own + u64::from(most))
    }

    /// The shortest and the longest set-up on one machine of `job` at any place in an order.
    pub fn range(&self, machine: usize, job: usize) -> (u64, u64) {
        let ((least, most), first) =
            (self.range_after_another(machine, job), self.time(machine, None, job));
        (least.min(first), most.max(first))
    }
}

fn flatten<D: Dimension>(times: Option<ArrayView<'_, u32, D>>) -> Vec<u32> {
    let Some(times) = times.filter(|times| times.fold(0, |any, time| any | time) != 0) else {
        return Vec::new();
    };
    let mut flat = Vec::with_capacity(times.len());
    times.iter().for_each(|&time| flat.push(time));
    flat
}

#[inline]
fn row<T>(matrix: &[T], index: usize, length: usize) -> &[T] {
    matrix
        .get(index.saturating_mul(length)..)
        .and_then(|rest| rest.get(..length))
        .unwrap_or_default()
}

#[inline]
fn at(times: &[u32], machine: usize) -> u64 {
    times.get(machine).map_or(0, |&time| time.into())
}
