//! The line after the first jobs of a sequence, which its neighbours share up to their first change.

use pfsp_core::{Error, Instance, ObjectivePair, Prefix};

use crate::abi::head;

/// With so many, a thread repeats a hundredth of the sequence on average, and the upload stays small.
const MOST_ROWS: usize = 48;

pub(crate) struct Heads<'a> {
    prefix: Prefix<'a>,
    pair: ObjectivePair,
    /// The sequence of `rows`. A scan in several parts works them out once.
    jobs: Vec<usize>,
    pub(crate) rows: Vec<u64>,
    pub(crate) row_words: usize,
}

impl<'a> Heads<'a> {
    /// `machines` includes any that pad the rows of times.
    pub(crate) fn new(instance: &'a Instance, machines: usize) -> Self {
        let (prefix, pair) = (Prefix::new(instance), instance.objective_pair());
        let row_words = head::STATE as usize + prefix.state().len().max(machines);
        let mut heads = Self { prefix, pair, jobs: Vec::new(), rows: Vec::new(), row_words };
        heads.add_row();
        heads
    }

    /// The jobs from one row to the next.
    pub(crate) fn stride(&self) -> usize {
        self.jobs.len().div_ceil(MOST_ROWS).max(1)
    }

    pub(crate) fn follow(&mut self, jobs: &[usize]) -> Result<(), Error> {
        if self.jobs == jobs {
            return Ok(());
        }
        jobs.clone_into(&mut self.jobs);
        self.prefix.clear();
        self.rows.truncate(self.row_words);
        for run in jobs.chunks(self.stride()) {
            run.iter().try_for_each(|&job| self.prefix.push(job).map(drop))?;
            self.add_row();
        }
        Ok(())
    }

    fn add_row(&mut self) {
        let start = self.rows.len();
        self.rows.resize(start + self.row_words, 0);
        let (row, state) = (&mut self.rows[start..], self.prefix.state());
        row[head::VALUES as usize..][..2]
            .copy_from_slice(&self.pair.point(self.prefix.objectives()));
        row[head::LAST_JOB as usize] =
            self.prefix.last().map_or(head::NO_JOB.into(), |job| job as u64);
        row[head::STATE as usize..][..state.len()].copy_from_slice(state);
    }
}
