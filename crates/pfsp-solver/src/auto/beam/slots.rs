//! The jobs that some node of a beam has yet to place, packed into vectors.

use pfsp_core::Instance;

use crate::auto::vectors::{GROUP, Lanes};

pub(super) struct Slots {
    jobs: Vec<usize>,
    machines: usize,
    /// The groups at the start, which is the length of each node's bit set.
    stride: usize,
    /// By table, group and machine.
    tables: Vec<Lanes>,
    /// By the [`trace`] of a job: the table of the set-ups after it.
    setups_after: Vec<TableIndex>,
}

/// Of a table with a value for each job and machine. The default is the first, which has the times.
#[derive(Clone, Copy, Default)]
pub(super) struct TableIndex(u32);

/// What a machine keeps of its last job, as in the shared step: its family from 1, or 0 for no job.
#[inline(always)]
pub(super) fn trace(instance: &Instance, job: usize) -> usize {
    1 + if instance.setups().depends_on_sequence() { instance.setups().family(job) } else { 0 }
}

impl Slots {
    /// With the times, and the set-ups after any of `jobs` or of the `earlier` traces, in `units`.
    pub(super) fn new(
        instance: &Instance,
        jobs: &[usize],
        earlier: &[usize],
        units: impl Fn(u64) -> u16,
    ) -> Self {
        let (machines, stride, setups) =
            (instance.machines(), jobs.len().div_ceil(GROUP), instance.setups());
        let own = jobs.iter().map(|&job| trace(instance, job));
        let mut traces: Vec<usize> =
            own.chain(earlier.iter().copied()).filter(|_| !setups.is_empty()).collect();
        traces.sort_unstable();
        traces.dedup();
        let mut slots = Self {
            jobs: jobs.to_vec(),
            machines,
            stride,
            // Growing by doubling would take three times the memory.
            tables: Vec::with_capacity((1 + traces.len()) * stride * machines),
            setups_after: vec![TableIndex::default(); traces.last().map_or(0, |last| last + 1)],
        };
        slots.add_table(|job| instance.job_times(job).iter().map(|&time| units(time.into())));
        for trace in traces {
            slots.setups_after[trace] = slots.add_table(|job| {
                let (parts, units) = (setups.parts_after_family(trace.checked_sub(1), job), &units);
                (0..machines).map(move |machine| {
                    units(
                        parts
                            .iter()
                            .map(|part| part.get(machine).map_or(0, |&time| u64::from(time)))
                            .sum(),
                    )
                })
            });
        }
        slots
    }

    /// `values` gives those of a job, by machine.
    pub(super) fn add_table<Row: IntoIterator<Item = u16>>(
        &mut self,
        values: impl Fn(usize) -> Row,
    ) -> TableIndex {
        let (start, length) = (self.tables.len(), self.stride * self.machines);
        self.tables.reserve_exact(length);
        self.tables.resize(start + length, Lanes::default());
        for (slot, &job) in self.jobs.iter().enumerate() {
            let rows = &mut self.tables[start + slot / GROUP * self.machines..][..self.machines];
            rows.iter_mut()
                .zip(values(job))
                .for_each(|(lanes, value)| lanes.0[slot % GROUP] = value);
        }
        TableIndex((start / length) as u32)
    }

    /// The times that are copied to make the slots, and again as they are dropped.
    pub(super) fn cells(&self) -> usize {
        self.tables.len() * GROUP
    }

    pub(super) fn stride(&self) -> usize {
        self.stride
    }

    pub(super) fn groups(&self) -> usize {
        self.jobs.len().div_ceil(GROUP)
    }

    /// The job in each slot.
    pub(super) fn jobs(&self) -> &[usize] {
        &self.jobs
    }

    #[inline(always)]
    pub(super) fn get(&self, table: TableIndex, group: usize) -> &[Lanes] {
        &self.tables[(table.0 as usize * self.stride + group) * self.machines..][..self.machines]
    }

    #[inline(always)]
    pub(super) fn times(&self, group: usize) -> &[Lanes] {
        self.get(TableIndex::default(), group)
    }

    /// The set-ups after a job with this [`trace`].
    #[inline(always)]
    pub(super) fn setups(&self, trace: usize, group: usize) -> &[Lanes] {
        self.get(self.setups_after[trace], group)
    }

    /// The bit set of a node that has placed nothing.
    pub(super) fn all_waiting(&self) -> Vec<u32> {
        self.jobs.chunks(GROUP).map(|group| u32::MAX >> (GROUP - group.len())).collect()
    }

    /// Moves the last slot into each one whose job every node has placed, in `waiting` too. That
    /// waits until it frees a group.
    pub(super) fn drop_placed(&mut self, waiting: &mut [u32]) {
        let mut wanted = vec![0; self.stride];
        for node in waiting.chunks_exact(self.stride) {
            wanted.iter_mut().zip(node).for_each(|(wanted, bits)| *wanted |= bits);
        }
        let kept: usize = wanted.iter().map(|bits| bits.count_ones() as usize).sum();
        if kept == 0 || kept.div_ceil(GROUP) == self.groups() {
            return;
        }
        let is_wanted = |slot: &usize| wanted[slot / GROUP] >> (slot % GROUP) & 1 == 1;
        let holes = (0..kept).filter(|slot| !is_wanted(slot));
        let moves: Vec<(usize, usize)> =
            (kept..self.jobs.len()).filter(is_wanted).zip(holes).collect();
        for table in self.tables.chunks_exact_mut(self.stride * self.machines) {
            for &(from, to) in &moves {
                for machine in 0..self.machines {
                    table[to / GROUP * self.machines + machine].0[to % GROUP] =
                        table[from / GROUP * self.machines + machine].0[from % GROUP];
                }
            }
        }
        for node in waiting.chunks_exact_mut(self.stride) {
            for &(from, to) in &moves {
                let bit = node[from / GROUP] >> (from % GROUP) & 1;
                node[from / GROUP] ^= bit << (from % GROUP);
                node[to / GROUP] |= bit << (to % GROUP);
            }
        }
        moves.iter().for_each(|&(from, to)| self.jobs[to] = self.jobs[from]);
        self.jobs.truncate(kept);
    }
}
