//! Bounds that know due dates and release dates. Whichever job is the last of a subset of the waiting
//! jobs ends no earlier than that subset can, so a recursion over the subsets finds the cheapest such ends.

use fearless_simd::prelude::*;

use super::labels::Key;
use super::tables::Tables;
use super::terms::Terms;
use super::width::{Column, Vector, Width, members};

/// Up to how many waiting jobs the bounds pay, for a block of so many labels. The work doubles with each job.
pub(super) fn most_waiting(labels: usize) -> u32 {
    7 + labels.max(1).ilog2()
}

#[derive(Default)]
pub(super) struct Subsets<W: Width> {
    /// By subset: its least end, and the least of each objective.
    least: Vec<[Column<W>; 3]>,
}

impl<W: Width> Subsets<W> {
    /// The bounds of a whole block of labels.
    #[inline(always)]
    pub(super) fn bounds<S: Simd>(
        &mut self,
        simd: S,
        (terms, tables): (&Terms<'_, W>, &Tables<W>),
        key: Key,
        block: &[Column<W>],
    ) -> [Vector<S, W>; 2] {
        let (axes, columns) = (terms.axes(), terms.shape.objectives);
        let jobs: Vec<_> = members(key.waiting).map(|job| &terms.jobs[job]).collect();
        self.least.clear();
        self.least.push([Column::default(), block[columns[0]], block[columns[1]]]);
        let mut set = 0_u32;
        for subset in 1..1_usize << jobs.len() {
            set = set.wrapping_sub(key.waiting) & key.waiting;
            let mut earliest = tables.released_end(set).splat(simd);
            for (free, &span) in block.iter().zip(tables.row(set, key.kind as usize).spans) {
                earliest = earliest.max(free.load(simd) + span);
            }
            let mut least = [W::of(u64::MAX).splat(simd); 3];
            for last in members(subset as u32) {
                let (job, [end, first, second]) = (jobs[last], &self.least[subset ^ 1 << last]);
                let end = earliest.max(end.load(simd) + job.last_time);
                let first = job.add::<S>(axes[0], first.load(simd), end, job.least_setup);
                let second = job.add::<S>(axes[1], second.load(simd), end, job.least_setup);
                least = [least[0].min(end), least[1].min(first), least[2].min(second)];
            }
            self.least.push([
                Column::of::<S>(least[0]),
                Column::of::<S>(least[1]),
                Column::of::<S>(least[2]),
            ]);
        }
        let [_, first, second] = &self.least[self.least.len() - 1];
        [first.load(simd), second.load(simd)]
    }
}
