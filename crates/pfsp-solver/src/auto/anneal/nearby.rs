//! Changes among a few jobs side by side. Where a sum counts, nearly all changes that a walk takes are
//! such, so it pays to fill all lanes with them.

use std::ops::RangeInclusive;
use std::sync::Arc;

use rand::RngExt;
use rand::seq::SliceRandom;

use super::neighbourhood::Change;
use crate::auto::context::Random;
use crate::auto::vectors::GROUP;

/// The jobs among which the changes lie.
const LENGTHS: RangeInclusive<usize> = 6..=12;
/// The sets of changes that are kept for each length.
const SETS: usize = 12;
/// The lanes of a set that exchange jobs. The others carry one or two jobs.
const EXCHANGES: RangeInclusive<usize> = 10..=20;

/// A change for each lane. Its positions count from the first of the jobs.
#[derive(Debug)]
pub(super) struct Nearby {
    pub(super) length: usize,
    pub(super) changes: Vec<Change>,
    /// Each position in turn, with the lanes that run its job.
    pub(super) ticks: Vec<(usize, u32)>,
}

/// Those made so far, by length. They suit any order, and making one takes longer than running it.
#[derive(Default)]
pub(super) struct Stock([Vec<Arc<Nearby>>; *LENGTHS.end() + 1]);

impl Stock {
    /// One for at most so many `jobs`, which are two or more.
    pub(super) fn any(&mut self, jobs: usize, random: &mut Random) -> Arc<Nearby> {
        let length = random.random_range(LENGTHS).min(jobs);
        let sets = &mut self.0[length];
        if sets.len() < SETS {
            sets.push(Nearby::any(length, random).into());
        }
        sets[random.random_range(0..sets.len())].clone()
    }
}

impl Nearby {
    fn any(length: usize, random: &mut Random) -> Self {
        let (mut changes, mut passes) = (Vec::new(), Vec::new());
        for start in 0..length {
            changes.extend((start + 2..length).map(|other| Change::Exchange(start, other)));
            for middle in start + 1..length {
                let ends =
                    (middle + 1..=length).filter(|end| (end - middle).min(middle - start) <= 2);
                passes.extend(ends.map(|end| Change::Pass([start, middle, end])));
            }
        }
        changes.shuffle(random);
        changes.truncate(random.random_range(EXCHANGES));
        passes.shuffle(random);
        changes.extend(passes);
        changes.truncate(GROUP);
        Self { length, ticks: ticks(length, &changes), changes }
    }
}

/// A changed order is at most three rising runs of positions, so three rounds serve all lanes.
fn ticks(length: usize, changes: &[Change]) -> Vec<(usize, u32)> {
    let mut lanes = vec![0; 3 * length];
    for (lane, change) in changes.iter().enumerate() {
        let mut positions: Vec<usize> = (0..length).collect();
        change.apply(&mut positions);
        for (round, run) in positions.chunk_by(|one, next| one < next).enumerate() {
            run.iter().for_each(|position| lanes[round * length + position] |= 1 << lane);
        }
    }
    (0..length).cycle().zip(lanes).filter(|&(_, lanes)| lanes != 0).collect()
}
