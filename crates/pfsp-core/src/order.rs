use std::ops::Deref;

use crate::Error;

/// An insert move: the job at position `from` is taken out, and lands at position `to`.
///
/// Moves sort by `from`, then by `to`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Move {
    /// The job's position before the move.
    pub from: usize,
    /// The job's position after the move.
    pub to: usize,
}

impl Move {
    /// The move of the job at `from` to `to`.
    #[inline]
    pub const fn new(from: usize, to: usize) -> Self {
        Self { from, to }
    }

    /// Makes the move in any sequence, such as an order that is still being built.
    #[inline]
    pub fn apply_to<T>(self, sequence: &mut [T]) -> Result<(), Error> {
        let position = self.from.max(self.to);
        if position >= sequence.len() {
            return Err(Error::UnknownPosition { position, jobs: sequence.len() });
        }
        if self.from < self.to {
            sequence[self.from..=self.to].rotate_left(1);
        } else {
            sequence[self.to..=self.from].rotate_right(1);
        }
        Ok(())
    }
}

/// A permutation of the jobs `0..n`. It reads as a slice of jobs.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Order(Vec<usize>);

impl Order {
    /// Checks that `jobs` holds each of `0..jobs.len()` once.
    pub fn new(jobs: Vec<usize>) -> Result<Self, Error> {
        check_distinct(&jobs, &mut vec![false; jobs.len()])?;
        Ok(Self(jobs))
    }

    /// The jobs as they are listed.
    pub fn identity(jobs: usize) -> Self {
        Self((0..jobs).collect())
    }

    /// Makes an insert move.
    pub fn apply(&mut self, step: Move) -> Result<(), Error> {
        step.apply_to(&mut self.0)
    }
}

/// Marks each of `jobs` in `seen`, which has a place for each job of the shop.
#[inline]
pub(crate) fn check_distinct(jobs: &[usize], seen: &mut [bool]) -> Result<(), Error> {
    for &job in jobs {
        match seen.get_mut(job) {
            None => return Err(Error::UnknownJob { job, jobs: seen.len() }),
            Some(true) => return Err(Error::RepeatedJob { job }),
            Some(seen) => *seen = true,
        }
    }
    Ok(())
}

impl AsRef<[usize]> for Order {
    fn as_ref(&self) -> &[usize] {
        self
    }
}

impl Deref for Order {
    type Target = [usize];

    #[inline]
    fn deref(&self) -> &[usize] {
        &self.0
    }
}
