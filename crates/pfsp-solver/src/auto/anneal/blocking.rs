//! The makespan of a blocking flow shop. Heads and tails give each move of a block in O(m) for each
//! of its jobs (Wang et al., 2010). A lane is a block, and all are tried at every target.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, u16x32};
use pfsp_core::{Feature, Instance};
use rand::RngExt;

use super::long_blocks::LongBlocks;
use super::neighbourhood::{Change, Draw, Neighbourhood, any_of, makespan_only};
use crate::auto::coarse::Coarse;
use crate::auto::context::Random;
use crate::auto::vectors::{GROUP, Lanes, first_lanes, which};

/// The chance that a block has one job more.
const LONGER: f64 = 0.55;
/// Long blocks get as much effort as short ones on so many machines, and less on more: a longer
/// line forgets more slowly.
const EQUAL_MACHINES: u64 = 8;
/// Of a walk, in mean operations.
const TEMPERATURES: Range<f32> = 0.07..0.023;
/// The heads then take 16 MB.
const MOST_OPERATIONS: usize = 1 << 18;

pub(super) struct Blocking<'a> {
    coarse: &'a Coarse<'a>,
    machines: usize,
    /// Row t: when the first t jobs that stay have left each machine.
    heads: Vec<Lanes>,
    /// By machine: the longest path from when it is free to the end.
    tails: Vec<Lanes>,
    /// By machine, the times of the jobs from the first block on.
    moved: Vec<[u16; 2 * GROUP]>,
    scratch: Vec<Lanes>,
    /// By target: the makespans, and the lanes that are within the limit.
    makespans: Vec<Lanes>,
    within: Vec<u32>,
    /// The moves of long blocks, and the effort that they are owed.
    long_blocks: LongBlocks<'a>,
    owed: i64,
}

impl<'a> Blocking<'a> {
    pub(super) fn suits(instance: &Instance) -> bool {
        instance.requires_only(&[
            &[Feature::Buffers, Feature::MachineReadyTimes],
            Feature::OF_OBJECTIVES,
        ]) && (1..instance.machines()).all(|machine| instance.buffer(machine) == Some(0))
            && instance.times().len() <= MOST_OPERATIONS
    }

    pub(super) fn new(coarse: &'a Coarse<'a>) -> Self {
        let (jobs, machines) = coarse.instance.times().dim();
        let rows = |count| vec![Lanes::default(); count];
        let mut heads = rows(jobs * machines);
        heads
            .iter_mut()
            .zip(&coarse.first_state[..machines])
            .for_each(|(lanes, &ready)| lanes.0.fill(ready as u16));
        let moved = vec![[0; 2 * GROUP]; machines];
        Self {
            coarse,
            machines,
            heads,
            tails: rows(machines),
            moved,
            scratch: rows(2 * machines),
            makespans: rows(jobs),
            within: vec![0; jobs],
            long_blocks: LongBlocks::new(coarse),
            owed: 0,
        }
    }

    /// Lane i moves the `length` jobs from `first + i` on.
    ///
    /// ```text
    /// a job leaves machine k at  max(when it left k - 1 + its time, when the job before left k + 1)
    /// heads: that for the jobs that stay, from the first on; tails: its mirror image, from the last
    /// for each target: run the block after the heads; makespan = max over k of leaving time + tail
    /// ```
    #[inline(always)]
    fn evaluate<S: Simd>(
        &mut self,
        simd: S,
        order: &[usize],
        first: usize,
        length: usize,
        limit: u16,
    ) {
        let (machines, staying) = (self.machines, order.len() - length);
        for (place, &job) in order[first..].iter().take(GROUP + length - 1).enumerate() {
            self.moved
                .iter_mut()
                .zip(self.coarse.times(job))
                .for_each(|(row, &time)| row[place] = time);
        }
        let (moved, tails) = (&self.moved[..machines], &mut self.tails[..machines]);
        let (scratch, spare) = self.scratch[..2 * machines].split_at_mut(machines);
        for position in 0..staying {
            let job = Staying::at(simd, self.coarse, order, position, first, length);
            let (before, after) = self.heads[position * machines..].split_at_mut(machines);
            let after = &mut after[..machines];
            follow(
                simd,
                before,
                #[inline(always)]
                |machine| job.time(machine),
                #[inline(always)]
                |machine, left| left.store_array(&mut after[machine].0),
            );
        }
        tails.fill(Lanes::default());
        for target in (0..=staying).rev() {
            if target < staying {
                let job = Staying::at(simd, self.coarse, order, target, first, length);
                let mut tail = tails[machines - 1].load(simd);
                for machine in (1..machines).rev() {
                    tail =
                        tail.saturating_add(job.time(machine)).max(tails[machine - 1].load(simd));
                    tail.store_array(&mut tails[machine].0);
                }
                tail.saturating_add(job.time(0)).store_array(&mut tails[0].0);
            }
            let heads = &self.heads[target * machines..][..machines];

            if length > 1 {
                follow(
                    simd,
                    heads,
                    #[inline(always)]
                    |machine| u16x32::from_slice(simd, &moved[machine][..GROUP]),
                    #[inline(always)]
                    |machine, left| left.store_array(&mut scratch[machine].0),
                );
            }
            let (mut scratch, mut spare) = (&mut *scratch, &mut *spare);
            for place in 1..length - 1 {
                follow(
                    simd,
                    scratch,
                    #[inline(always)]
                    |machine| u16x32::from_slice(simd, &moved[machine][place % GROUP..][..GROUP]),
                    #[inline(always)]
                    |machine, left| left.store_array(&mut spare[machine].0),
                );
                std::mem::swap(&mut scratch, &mut spare);
            }
            let mut makespan = u16x32::splat(simd, 0);
            follow(
                simd,
                if length > 1 { scratch } else { heads },
                #[inline(always)]
                |machine| {
                    u16x32::from_slice(simd, &moved[machine][(length - 1) % GROUP..][..GROUP])
                },
                #[inline(always)]
                |machine, left| {
                    makespan = makespan.max(left.saturating_add(tails[machine].load(simd)));
                },
            );
            makespan.store_array(&mut self.makespans[target].0);
            self.within[target] = makespan.simd_le(limit).to_bitmask() as u32;
        }
    }
}

/// Tells when a job `leaves` each machine, if the one `before` it left them then.
#[inline(always)]
fn follow<S: Simd>(
    simd: S,
    before: &[Lanes],
    time: impl Fn(usize) -> u16x32<S>,
    mut leaves: impl FnMut(usize, u16x32<S>),
) {
    let (last, mut left) = (before.len() - 1, before[0].load(simd));
    for machine in 0..last {
        left = left.saturating_add(time(machine)).max(before[machine + 1].load(simd));
        leaves(machine, left);
    }
    leaves(last, left.saturating_add(time(last)));
}

/// In each lane, the job at one position of the order without that lane's block.
struct Staying<'a, S: Simd> {
    simd: S,
    /// The lanes whose block begins later keep the position's `own` job, and the others have a `later` one.
    keeps: fearless_simd::mask16x32<S>,
    own: &'a [u16],
    later: &'a [u16],
}

impl<'a, S: Simd> Staying<'a, S> {
    #[inline(always)]
    fn at(
        simd: S,
        coarse: &'a Coarse<'a>,
        order: &[usize],
        position: usize,
        first: usize,
        length: usize,
    ) -> Self {
        let keeps = which(simd, !first_lanes((position + 1).saturating_sub(first))).0;
        Self {
            simd,
            keeps,
            own: coarse.times(order[position]),
            later: coarse.times(order[position + length]),
        }
    }

    #[inline(always)]
    fn time(&self, machine: usize) -> u16x32<S> {
        self.keeps.select(
            u16x32::splat(self.simd, self.own[machine]),
            u16x32::splat(self.simd, self.later[machine]),
        )
    }
}

impl Neighbourhood for Blocking<'_> {
    fn begin(&mut self, order: &[usize], _: [f32; 2]) -> f32 {
        let mut state = self.coarse.first_state.clone();
        order.iter().map(|&job| self.coarse.place(&mut state, job).end).fold(0.0, f32::max)
    }

    fn draw(&mut self, order: &mut [usize], threshold: f32, random: &mut Random) -> Draw {
        if self.owed > 0 {
            let draw = self.long_blocks.draw(order, threshold, random);
            self.owed -= draw.effort as i64;
            return draw;
        }
        let mut length = 1;
        while random.random_bool(LONGER) && length < (GROUP / 2).min(order.len() - 1) {
            length += 1;
        }
        let (unit, places) = (self.coarse.unit, order.len() - length + 1);
        // A block that would stick out lies against the end instead.
        let first = random
            .random_range(0..places)
            .saturating_sub(GROUP / 2)
            .min(places.saturating_sub(GROUP));
        let limit = (threshold / unit) as u16;
        dispatch!(Level::new(), simd => self.evaluate(simd, order, first, length, limit));
        let within = &mut self.within[..places];
        within.iter_mut().for_each(|lanes| *lanes &= first_lanes(places - first));
        (0..GROUP.min(places - first)).for_each(|lane| within[first + lane] &= !(1 << lane));
        let effort = (places * (self.machines * (5 + 2 * length) + 10)) as u64;
        self.owed += (effort * (EQUAL_MACHINES * EQUAL_MACHINES)
            / (self.machines as u64).max(5).pow(2)) as i64;
        let count: u32 = within.iter().map(|lanes| lanes.count_ones()).sum();
        let mut left = random.random_range(0..count.max(1));
        let is_drawn =
            |lanes: &u32| left.checked_sub(lanes.count_ones()).map(|rest| left = rest).is_none();
        let after = within.iter().position(is_drawn).map(|target| {
            let lane = any_of(within[target], random);
            Change::carrying(first + lane..first + lane + length, target).apply(order);
            makespan_only(f32::from(self.makespans[target].0[lane]) * unit)
        });
        Draw { after, effort }
    }

    fn temperatures(&self) -> Range<f32> {
        let scale = self.coarse.instance.mean_time() as f32;
        TEMPERATURES.start * scale..TEMPERATURES.end * scale
    }
}
