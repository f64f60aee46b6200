//! What each set of jobs adds to the objectives at least, in whatever order it comes last.
//!
//! For a set S of r jobs, both bounds count from the moment at which machine k is free. With
//! P(j, k, l) the times of job j on the machines k to l:
//!
//! ```text
//! span[S][k]  = min over j of                 max over l ≥ k of         P(j, k, l) + span[S − j][l]
//! total[S][k] = min over j of P(j, k, last) + max over l ≥ k of (r − 1)·P(j, k, l) + total[S − j][l]
//! ```
//!
//! Each machine chooses its own first job, which makes these lower bounds. The machines lie in the
//! lanes, where P is a difference of running sums, and the inner maximum a running one.

use std::sync::Mutex;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};
use pfsp_core::Instance;
use pfsp_search::{Run, SearchError, in_parallel};

use super::shape::Shape;
use super::width::{Column, Vector, Width, members};

/// The sets are kept in shelves, by so many of their highest jobs. Shelves with equally many of
/// those jobs do not need each other, and are filled side by side.
const SHELF_JOBS: usize = 7;
/// A shelf with fewer entries is not worth a thread.
const LEAST_SHELF: usize = 1 << 12;

/// A set's bounds, by machine: on the time until its last job ends, and on the sum of those of all.
#[derive(Clone, Copy, Default)]
pub(super) struct Row<'a, W> {
    pub(super) spans: &'a [W],
    pub(super) totals: &'a [W],
}

pub(super) struct Tables<W> {
    /// By the set's high jobs; then by its low jobs, row, table and machine. Each has a vector to spare.
    shelves: Vec<Vec<W>>,
    low_jobs: usize,
    /// One for each kind of job before the set; or just one, with the shortest set-ups.
    rows: usize,
    machines: usize,
    /// By set. It is empty without release dates.
    released_ends: Vec<W>,
}

/// A job as the first of a set.
struct First<W: Width> {
    /// By machine: the time from its start until its work there ends. Spare lanes have 0.
    ends: Vec<Column<W>>,
    /// By row and machine: its set-up, less the time from its start until its work there begins.
    offsets: Vec<Column<W>>,
    length: W,
    /// The row that it leaves for the others.
    row: usize,
}

impl<W: Width> Tables<W> {
    /// If the run ends first, they are incomplete.
    pub(super) fn new(
        instance: &Instance,
        shape: &Shape,
        rows: usize,
        threads: usize,
        run: &Run<'_>,
    ) -> Result<Self, SearchError> {
        let (jobs, machines) = (instance.jobs(), instance.machines());
        let is_worth = |low: &usize| (rows * machines) << low >= LEAST_SHELF;
        let low_jobs = (jobs.saturating_sub(SHELF_JOBS)..jobs).find(is_worth).unwrap_or(jobs);
        let shelves = vec![Vec::new(); 1 << (jobs - low_jobs)];
        let released_ends = released_ends(instance, run);
        let mut tables = Self { shelves, low_jobs, rows, machines, released_ends };
        let firsts: Vec<_> = (0..jobs).map(|job| First::new(instance, shape, rows, job)).collect();
        for count in 0..=(jobs - low_jobs) as u32 {
            let wave = (0..tables.shelves.len()).filter(|high| high.count_ones() == count);
            let mut filled: Vec<_> = wave.map(|high| (high, Vec::new())).collect();
            let (threads, queue) = (threads.min(filled.len()), Mutex::new(filled.iter_mut()));
            in_parallel(0..threads, run, |_| {
                while let Some((high, shelf)) =
                    queue.lock().ok().and_then(|mut shelves| shelves.next())
                {
                    *shelf =
                        dispatch!(Level::new(), simd => tables.fill(simd, *high, &firsts, run));
                }
                Ok(())
            })?;
            if run.is_over() {
                break;
            }
            filled.into_iter().for_each(|(high, shelf)| tables.shelves[high] = shelf);
        }
        Ok(tables)
    }

    /// The bounds of a set that follows a job of this kind.
    #[inline(always)]
    pub(super) fn row(&self, set: u32, kind: usize) -> Row<'_, W> {
        let shelf = &self.shelves[set as usize >> self.low_jobs];
        let (spans, totals) =
            shelf[self.start(set, kind.min(self.rows - 1))..].split_at(self.machines);
        Row { spans, totals: &totals[..self.machines] }
    }

    /// The earliest that release dates let a set end.
    #[inline(always)]
    pub(super) fn released_end(&self, set: u32) -> W {
        self.released_ends.get(set as usize).copied().unwrap_or_default()
    }

    #[inline(always)]
    fn start(&self, set: u32, row: usize) -> usize {
        ((set as usize & ((1 << self.low_jobs) - 1)) * self.rows + row) * 2 * self.machines
    }

    /// One shelf.
    #[inline(always)]
    fn fill<S: Simd>(&self, simd: S, high: usize, firsts: &[First<W>], run: &Run<'_>) -> Vec<W> {
        let (machines, vectors) = (self.machines, self.machines.div_ceil(W::LANES));
        let mut shelf = vec![W::of(0); ((2 * self.rows * machines) << self.low_jobs) + W::LANES];
        let in_use = columns::<W>((0..machines).map(|_| u64::MAX));
        // By row and vector: the least spans and totals so far.
        let mut least = vec![[Column::<W>::default(); 2]; self.rows * vectors];
        for set in (high << self.low_jobs..(high + 1) << self.low_jobs).map(|set| set as u32) {
            if set % 256 == 0 && run.is_over() {
                break;
            }
            least
                .fill([Column::of::<S>(W::of(if set == 0 { 0 } else { u64::MAX }).splat(simd)); 2]);
            let count = W::of(set.count_ones().into()).splat(simd);
            for job in members(set) {
                let (first, others) = (&firsts[job], set ^ 1 << job);
                let source = if job < self.low_jobs {
                    &shelf
                } else {
                    &self.shelves[others as usize >> self.low_jobs]
                };
                let rest = &source[self.start(others, first.row)..];
                let mut later = [W::of(0); 2];
                for (vector, (ends, in_use)) in first.ends.iter().zip(&in_use).enumerate().rev() {
                    let (ends, in_use, rest) =
                        (ends.load(simd), in_use.load(simd), &rest[vector * W::LANES..]);
                    let spans = (W::load(simd, rest) & in_use) + ends;
                    let totals = (W::load(simd, &rest[machines..]) & in_use) + ends * count - ends;
                    let spans = greatest_from_here::<S, W>(spans, machines).max(later[0]);
                    let totals = greatest_from_here::<S, W>(totals, machines).max(later[1]);
                    later = [spans[0], totals[0]];
                    for index in (0..self.rows).map(|row| row * vectors + vector) {
                        let (offset, [span, total]) =
                            (first.offsets[index].load(simd), &mut least[index]);
                        *span = Column::of::<S>(span.load(simd).min(spans + offset));
                        *total = Column::of::<S>(
                            total.load(simd).min(totals + offset * count + first.length),
                        );
                    }
                }
            }
            // Spare lanes spill into what is written next.
            for (row, least) in least.chunks_exact(vectors).enumerate() {
                for table in 0..2 {
                    let to =
                        shelf[self.start(set, row) + table * machines..].chunks_exact_mut(W::LANES);
                    to.zip(least).for_each(|(to, least)| to.copy_from_slice(&least[table]));
                }
            }
        }
        shelf
    }
}

/// For each lane, the greatest of it and the later ones. Only the first `count` can be above 0.
#[inline(always)]
fn greatest_from_here<S: Simd, W: Width>(mut values: Vector<S, W>, count: usize) -> Vector<S, W> {
    macro_rules! look_ahead {
        ($($lanes:literal)+) => {$(
            if $lanes < count.min(W::LANES) {
                values = values.max(values.shift_elements_left::<$lanes>(W::of(0)));
            }
        )+};
    }
    look_ahead!(1 2 4 8 16);
    values
}

/// The values' low bits, so that negative ones can be added.
fn columns<W: Width>(values: impl Iterator<Item = u64>) -> Vec<Column<W>> {
    let (mut columns, mask) = (Vec::new(), W::of(u64::MAX).into());
    for (index, value) in values.enumerate() {
        columns.resize(index / W::LANES + 1, Column::default());
        columns[index / W::LANES][index % W::LANES] = W::of(value & mask);
    }
    columns
}

impl<W: Width> First<W> {
    fn new(instance: &Instance, shape: &Shape, rows: usize, job: usize) -> Self {
        let (mut work, mut start, mut end) = (Vec::new(), 0, 0);
        for (machine, &time) in instance.job_times(job).iter().enumerate() {
            end = start + u64::from(time);
            work.push(start..end);
            start = end + instance.lag(job, machine);
        }
        let setup = |row: usize, machine| match rows {
            1 => instance.setups().range_after_another(machine, job).0,
            _ => instance.setups().time(machine, Some(shape.samples[row]), job),
        };
        let offsets = |row| {
            columns(
                work.iter()
                    .zip(0..)
                    .map(|(own, machine)| setup(row, machine).wrapping_sub(own.start)),
            )
        };
        Self {
            ends: columns(work.iter().map(|own| own.end)),
            offsets: (0..rows).flat_map(offsets).collect(),
            length: W::of(end),
            row: shape.kinds[job].min(rows - 1),
        }
    }
}

/// A set ends no earlier than one of its jobs can, and that job's time after all the others can.
fn released_ends<W: Width>(instance: &Instance, run: &Run<'_>) -> Vec<W> {
    let Some(dates) = instance.release_dates() else { return Vec::new() };
    let terms = |job| {
        let last_time = instance.job_times(job)[instance.machines() - 1];
        (dates[job] + instance.job_total(job), u64::from(last_time))
    };
    let terms: Vec<_> = (0..instance.jobs()).map(terms).collect();
    let mut ends = vec![W::of(0); 1 << instance.jobs()];
    for set in (1..ends.len()).take_while(|set| set % 4096 != 0 || !run.is_over()) {
        let end = |last: usize| terms[last].0.max(ends[set ^ 1 << last].into() + terms[last].1);
        ends[set] = W::of(members(set as u32).map(end).min().unwrap_or(0));
    }
    ends
}
