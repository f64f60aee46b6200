//! The jobs that some node of a beam has yet to place, packed into vectors.

use pfsp_core::Instance;

use super::lanes::{GROUP, Lanes, Scale};

pub(super) struct Slots {
    jobs: Vec<usize>,
    machines: usize,
    /// The groups at the start, which is the length of each node's bit set.
    stride: usize,
    /// Tables by group and then by machine: the times, and the set-ups after each kind of job.
    tables: Vec<Lanes>,
    /// By job: the table of the set-ups after it.
    table_after: Vec<u16>,
}

impl Slots {
    /// `before` is the job that comes before all of `jobs`.
    pub(super) fn new(
        instance: &Instance,
        scale: Scale,
        before: Option<usize>,
        jobs: &[usize],
    ) -> Self {
        let (machines, stride, setups) =
            (instance.machines(), jobs.len().div_ceil(GROUP), instance.setups());
        // Growing by doubling would take three times the memory.
        let kinds = if setups.depends_on_sequence() { setups.family_count() } else { 1 };
        let mut slots = Self {
            jobs: jobs.to_vec(),
            machines,
            stride,
            tables: Vec::with_capacity((2 + kinds.min(jobs.len())) * stride * machines),
            table_after: Vec::new(),
        };
        slots.add_table(scale, |job| [instance.job_times(job), &[]]);
        if setups.is_empty() {
            return slots;
        }
        slots.add_table(scale, |job| setups.parts(before, job));
        let mut by_family = vec![None; setups.family_count()];
        slots.table_after = vec![0; instance.jobs()];
        for &before in jobs {
            let family = if setups.depends_on_sequence() { setups.family(before) } else { 0 };
            slots.table_after[before] = *by_family[family].get_or_insert_with(|| {
                slots.add_table(scale, |job| setups.parts(Some(before), job))
            });
        }
        slots
    }

    /// Adds up each job's two parts, and returns the table's number.
    fn add_table<'a>(&mut self, scale: Scale, parts: impl Fn(usize) -> [&'a [u32]; 2]) -> u16 {
        let (start, length) = (self.tables.len(), self.stride * self.machines);
        self.tables.resize(start + length, Lanes::default());
        for (slot, &job) in self.jobs.iter().enumerate() {
            let rows = &mut self.tables[start + slot / GROUP * self.machines..][..self.machines];
            let [one, other] = parts(job);
            for (machine, lanes) in rows.iter_mut().enumerate() {
                let time = |part: &[u32]| u64::from(part.get(machine).copied().unwrap_or(0));
                lanes.0[slot % GROUP] = scale.units(time(one) + time(other));
            }
        }
        (start / length) as u16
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
    pub(super) fn times(&self, group: usize) -> &[Lanes] {
        &self.tables[group * self.machines..][..self.machines]
    }

    /// The set-ups after a node's `last` job, or at the root.
    #[inline(always)]
    pub(super) fn setups(&self, last: Option<usize>, group: usize) -> &[Lanes] {
        self.times(last.map_or(1, |job| self.table_after[job].into()) * self.stride + group)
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
