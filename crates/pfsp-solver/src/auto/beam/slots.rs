//! The jobs that some node of a beam has yet to place, packed into vectors.

use pfsp_core::Instance;

/// Jobs in one vector.
pub(super) const GROUP: usize = 16;

pub(super) struct Slots {
    jobs: Vec<usize>,
    machines: usize,
    /// By group, then by machine.
    times: Vec<[f32; GROUP]>,
    /// The groups at the start, which is the length of each node's bit set.
    stride: usize,
}

impl Slots {
    pub(super) fn new(instance: &Instance, jobs: &[usize]) -> Self {
        let (machines, stride) = (instance.machines(), jobs.len().div_ceil(GROUP));
        let mut times = vec![[0.0; GROUP]; stride * machines];
        for (slot, &job) in jobs.iter().enumerate() {
            for (machine, &time) in instance.job_times(job).iter().enumerate() {
                times[slot / GROUP * machines + machine][slot % GROUP] = time as f32;
            }
        }
        Self { jobs: jobs.to_vec(), machines, times, stride }
    }

    pub(super) fn stride(&self) -> usize {
        self.stride
    }

    pub(super) fn groups(&self) -> usize {
        self.jobs.len().div_ceil(GROUP)
    }

    pub(super) fn job(&self, slot: usize) -> usize {
        self.jobs[slot]
    }

    #[inline(always)]
    pub(super) fn times(&self, group: usize) -> &[[f32; GROUP]] {
        &self.times[group * self.machines..][..self.machines]
    }

    /// The bit set of a node that has placed nothing.
    pub(super) fn all_waiting(&self) -> Vec<u16> {
        self.jobs.chunks(GROUP).map(|group| u16::MAX >> (GROUP - group.len())).collect()
    }

    /// Moves the last slot into each one whose job every node has placed, in `waiting` too.
    pub(super) fn drop_placed(&mut self, waiting: &mut [u16]) {
        let mut wanted = vec![0; self.stride];
        for node in waiting.chunks_exact(self.stride) {
            wanted.iter_mut().zip(node).for_each(|(wanted, bits)| *wanted |= bits);
        }
        for slot in (0..self.jobs.len())
            .rev()
            .filter(|slot| wanted[slot / GROUP] >> (slot % GROUP) & 1 == 0)
        {
            self.jobs.swap_remove(slot);
            let last = self.jobs.len();
            for machine in 0..self.machines {
                self.times[slot / GROUP * self.machines + machine][slot % GROUP] =
                    self.times[last / GROUP * self.machines + machine][last % GROUP];
            }
            for node in waiting.chunks_exact_mut(self.stride) {
                let bit = node[last / GROUP] >> (last % GROUP) & 1;
                node[last / GROUP] ^= bit << (last % GROUP);
                node[slot / GROUP] |= bit << (slot % GROUP);
            }
        }
    }
}
