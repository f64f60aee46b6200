//! One end of a partial order, on a shop without rules: when each machine is free, and how long it
//! has been idle. At the back, time and the machines both run the other way.

use fearless_simd::f32x8;
use fearless_simd::prelude::*;

use super::sweep::{CHUNK, chunk};

/// Both rows are padded with zeros to whole vectors.
#[derive(Clone, Copy)]
pub(super) struct End<'a, const BACK: bool> {
    pub(super) free: &'a [f32],
    /// Set-ups count as idle time.
    pub(super) idle: &'a [f32],
}

/// A job that is added to an [`End`].
pub(super) struct Added<'a> {
    pub(super) times: &'a [f32],
    pub(super) release: f32,
    /// When each machine is free and set up for it.
    pub(super) ready: &'a [f32],
    /// 1 for each machine, and 0 for the padding.
    pub(super) is_machine: &'a [f32],
}

impl<'a, const BACK: bool> End<'a, BACK> {
    /// `rows` has the two, one after the other.
    #[inline(always)]
    pub(super) fn of(rows: &'a [f32]) -> Self {
        let (free, idle) = rows.split_at(rows.len() / 2);
        Self { free, idle: &idle[..free.len()] }
    }

    /// For the machines from `at` on: how much later each is free than the one that a job passes
    /// before it. No machine is before the first, whose gap means nothing.
    #[inline(always)]
    pub(super) fn gaps<S: Simd>(&self, simd: S, at: usize) -> f32x8<S> {
        let own = chunk(simd, self.free, at);
        own - match BACK {
            false if at == 0 => own.shift_elements_right::<1>(0.0),
            false => chunk(simd, self.free, at - 1),
            true if at + CHUNK == self.free.len() => own.shift_elements_left::<1>(0.0),
            true => chunk(simd, self.free, at + 1),
        }
    }

    /// Writes the rows after one more job, and returns when that ends. The recurrence runs along the
    /// machines, but a running sum and a running maximum do it for a vector of them at a time:
    ///
    /// ```text
    /// work[k] = the job's times up to machine k
    /// free[k] = work[k] + max(release, ready[i] - work[i - 1] for each i up to k)
    /// ```
    #[inline(always)]
    pub(super) fn add<S: Simd>(&self, simd: S, job: &Added<'_>, rows: &mut [f32]) -> f32 {
        let (length, last) = (self.free.len(), if BACK { 0 } else { CHUNK - 1 });
        let (new_free, new_idle) = rows.split_at_mut(length);
        let (mut worked, mut begun) = (f32x8::splat(simd, 0.0), f32x8::splat(simd, job.release));
        for step in (0..length).step_by(CHUNK) {
            let at = if BACK { length - CHUNK - step } else { step };
            let times = chunk(simd, job.times, at);
            let mut work = times + shifted::<S, BACK, 1>(times);
            work += shifted::<S, BACK, 2>(work);
            work += shifted::<S, BACK, 4>(work) + worked;
            // No start is below 0, so the zeros that are shifted in change no maximum.
            let mut starts = chunk(simd, job.ready, at) - (work - times);
            starts = starts.max(shifted::<S, BACK, 1>(starts));
            starts = starts.max(shifted::<S, BACK, 2>(starts));
            starts = starts.max(shifted::<S, BACK, 4>(starts)).max(begun);
            let free = (work + starts) * chunk(simd, job.is_machine, at);
            let idle = chunk(simd, self.idle, at) + (free - times - chunk(simd, self.free, at));
            free.store_slice(&mut new_free[at..at + CHUNK]);
            idle.store_slice(&mut new_idle[at..at + CHUNK]);
            (worked, begun) = (f32x8::splat(simd, work[last]), f32x8::splat(simd, starts[last]));
        }
        worked[0] + begun[0]
    }
}

/// Each machine gets the value of the one that a job passes `BY` machines before it.
#[inline(always)]
fn shifted<S: Simd, const BACK: bool, const BY: usize>(values: f32x8<S>) -> f32x8<S> {
    if BACK {
        values.shift_elements_left::<BY>(0.0)
    } else {
        values.shift_elements_right::<BY>(0.0)
    }
}

#[cfg(test)]
mod tests {
    use fearless_simd::{Level, dispatch};
    use rand::{RngExt, SeedableRng};

    use super::*;
    use crate::auto::context::Random;

    fn check<const BACK: bool>(machines: usize, random: &mut Random) {
        let length = machines.next_multiple_of(CHUNK);
        let mut row =
            |range: std::ops::Range<u16>| -> Vec<f32> {
                (0..length)
                    .map(|at| {
                        if at < machines { random.random_range(range.clone()).into() } else { 0.0 }
                    })
                    .collect()
            };
        let (rows, times, setups, is_machine) =
            ([row(0..900), row(0..99)].concat(), row(0..99), row(0..30), row(1..2));
        let ready: Vec<f32> = rows.iter().zip(&setups).map(|(free, setup)| free + setup).collect();
        let job = Added {
            times: &times,
            release: row(0..900)[0],
            ready: &ready,
            is_machine: &is_machine,
        };

        let (mut expected, mut done) = (rows.clone(), job.release);
        for step in 0..machines {
            let machine = if BACK { machines - 1 - step } else { step };
            let start = done.max(ready[machine]);
            done = start + times[machine];
            expected[length + machine] += start - rows[machine];
            expected[machine] = done;
        }
        let mut found = vec![f32::NAN; rows.len()];
        let end =
            dispatch!(Level::new(), simd => End::<BACK>::of(&rows).add(simd, &job, &mut found));
        assert_eq!((found, end), (expected, done));
    }

    #[test]
    fn adding_a_job_equals_the_plain_recurrence() {
        let mut random = Random::seed_from_u64(1);
        for machines in 1..40 {
            check::<false>(machines, &mut random);
            check::<true>(machines, &mut random);
        }
    }
}
