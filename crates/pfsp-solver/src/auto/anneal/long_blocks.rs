//! Moves of long blocks, which are runs of consecutive jobs, on a line without buffers.
//!
//! Such a line soon forgets how it began. So carrying a block changes the makespan by about what
//! its three new arcs cost, and the cost of joining any head to any tail takes O(m). That proposes
//! the moves, as it would for a travelling salesman, and each is then evaluated exactly.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, i16x32};
use rand::RngExt;

use super::neighbourhood::{Change, Draw, any_of, in_turn, makespan_only};
use crate::auto::coarse::Coarse;
use crate::auto::context::Random;
use crate::auto::vectors::{GROUP, first_lanes};

/// The first arcs that one draw tries.
const TRIES: usize = 4;

/// A cut lies before each position, and after the last.
pub(super) struct LongBlocks<'a> {
    coarse: &'a Coarse<'a>,
    machines: usize,
    /// By cut and machine: when the jobs before it have left, and the longest path from there on.
    heads: Vec<i32>,
    tails: Vec<i32>,
    /// The same by group of cuts and machine, less what makes each cut's own arc cost 0.
    shapes: [Vec<[i16; GROUP]>; 2],
    /// The order that those are for.
    known: Vec<usize>,
    /// By group of cuts.
    first_arcs: Vec<[i16; GROUP]>,
    last_arcs: Vec<[i16; GROUP]>,
    free: Vec<i32>,
}

impl<'a> LongBlocks<'a> {
    pub(super) fn new(coarse: &'a Coarse<'a>) -> Self {
        let (jobs, machines) = coarse.instance.times().dim();
        let (tails, groups) = (vec![0; (jobs + 1) * machines], (jobs + 1).div_ceil(GROUP));
        let mut heads = tails.clone();
        heads
            .iter_mut()
            .zip(&coarse.first_state[..machines])
            .for_each(|(head, &ready)| *head = ready as i32);
        let (shapes, arcs) =
            ([(); 2].map(|()| vec![[0; GROUP]; groups * machines]), vec![[0; GROUP]; groups]);
        let (known, free) = (vec![usize::MAX; jobs], vec![0; machines]);
        Self {
            coarse,
            machines,
            heads,
            tails,
            shapes,
            known,
            first_arcs: arcs.clone(),
            last_arcs: arcs,
            free,
        }
    }

    /// Returns the effort.
    fn learn(&mut self, order: &[usize]) -> usize {
        let (machines, differs) = (self.machines, |(known, job): (&usize, &usize)| known != job);
        let Some(first) = self.known.iter().zip(order).position(differs) else { return 0 };
        let last = self.known.iter().zip(order).rposition(differs).unwrap_or(first);
        self.known.copy_from_slice(order);
        for (position, &job) in order.iter().enumerate().skip(first) {
            let (before, after) =
                self.heads[position * machines..][..2 * machines].split_at_mut(machines);
            after.copy_from_slice(before);
            leave(after, self.coarse.times(job));
        }
        for (position, &job) in order[..=last].iter().enumerate().rev() {
            let (own, later) =
                self.tails[position * machines..][..2 * machines].split_at_mut(machines);
            let mut tail = later[machines - 1];
            for (machine, &time) in self.coarse.times(job).iter().enumerate().rev() {
                tail =
                    (tail + i32::from(time)).max(if machine > 0 { later[machine - 1] } else { 0 });
                own[machine] = tail;
            }
        }
        let (makespan, narrow) = (self.makespan(), |time: i32| time.clamp(-5_000, 5_000) as i16);
        for (cut, (heads, tails)) in
            self.heads.chunks_exact(machines).zip(self.tails.chunks_exact(machines)).enumerate()
        {
            let level = heads.iter().sum::<i32>() / machines as i32;
            let [head_shapes, tail_shapes] =
                self.shapes.each_mut().map(|all| &mut all[cut / GROUP * machines..][..machines]);
            for machine in 0..machines {
                head_shapes[machine][cut % GROUP] = narrow(heads[machine] - level);
                tail_shapes[machine][cut % GROUP] = narrow(tails[machine] + level - makespan);
            }
        }
        8 * self.heads.len()
    }

    fn makespan(&self) -> i32 {
        self.heads[self.heads.len() - 1]
    }

    /// What it costs to join the head of `cut` to each tail of a group, or with `FROM_TAIL` its tail to each head.
    #[inline(always)]
    fn arcs<S: Simd, const FROM_TAIL: bool>(&self, simd: S, cut: usize, group: usize) -> i16x32<S> {
        let own =
            &self.shapes[usize::from(FROM_TAIL)][cut / GROUP * self.machines..][..self.machines];
        let others =
            &self.shapes[usize::from(!FROM_TAIL)][group * self.machines..][..self.machines];
        let mut longest = i16x32::splat(simd, i16::MIN);
        for (own, others) in own.iter().zip(others) {
            longest = longest.max(i16x32::load_array_ref(simd, others) + own[cut % GROUP]);
        }
        longest
    }

    /// Three cuts whose new arcs cost at most `room` together. Of any such three, one arc costs at
    /// most a third of that, so only those are tried first.
    #[inline(always)]
    fn propose<S: Simd>(&mut self, simd: S, room: i16, random: &mut Random) -> Option<[usize; 3]> {
        let (cuts, groups) = (self.known.len() + 1, self.first_arcs.len());
        let one = random.random_range(0..cuts);
        let before = |cut: usize, group: usize| first_lanes(cut.saturating_sub(group * GROUP));
        for group in 0..groups {
            self.first_arcs[group] = self.arcs::<S, false>(simd, one, group).to_array();
            self.last_arcs[group] = self.arcs::<S, true>(simd, one, group).to_array();
        }
        for _ in 0..TRIES {
            let group = random.random_range(0..groups);
            let cheap = i16x32::load_array_ref(simd, &self.first_arcs[group]).simd_le(room / 3);
            let lanes = cheap.to_bitmask() as u32
                & before(cuts, group)
                & !(before(one, group) ^ before(one + 1, group));
            if lanes == 0 {
                continue;
            }
            let lane = any_of(lanes, random);
            let (two, room) = (group * GROUP + lane, room - self.first_arcs[group][lane]);
            for group in (group..groups).chain(0..group) {
                let total = self.arcs::<S, false>(simd, two, group)
                    + i16x32::load_array_ref(simd, &self.last_arcs[group]);
                let (after_two, before_one) =
                    (before(cuts, group) & !before(two + 1, group), before(one, group));
                let lanes = total.simd_le(room).to_bitmask() as u32
                    & if one < two { after_two | before_one } else { after_two & before_one };
                if lanes != 0 {
                    return in_turn([one, two, group * GROUP + any_of(lanes, random)]);
                }
            }
        }
        None
    }

    pub(super) fn draw(
        &mut self,
        order: &mut [usize],
        threshold: f32,
        random: &mut Random,
    ) -> Draw {
        let (machines, limit) = (self.machines, (threshold / self.coarse.unit) as i32);
        let mut effort = self.learn(order) + order.len() / 4 + 5 * self.shapes[0].len() + 150;
        let room = (limit - self.makespan()).clamp(0, 5_000) as i16;
        let after = dispatch!(Level::new(), simd => self.propose(simd, room, random)).and_then(
            |cuts @ [start, middle, end]| {
                self.free.copy_from_slice(&self.heads[start * machines..][..machines]);
                order[middle..end]
                    .iter()
                    .chain(&order[start..middle])
                    .for_each(|&job| leave(&mut self.free, self.coarse.times(job)));
                effort += 3 * (end - start) * machines;
                let paths = self
                    .free
                    .iter()
                    .zip(&self.tails[end * machines..])
                    .map(|(free, tail)| free + tail);
                let makespan = paths.max().filter(|&makespan| makespan <= limit)?;
                Change::Pass(cuts).apply(order);
                Some(makespan_only(makespan as f32 * self.coarse.unit))
            },
        );
        Draw { after, effort: effort as u64 }
    }
}

/// From when the job before left each machine to when this one does.
#[inline(always)]
fn leave(free: &mut [i32], times: &[u16]) {
    let mut left = free[0];
    for (machine, &time) in times.iter().enumerate() {
        left = (left + i32::from(time)).max(free.get(machine + 1).copied().unwrap_or(0));
        free[machine] = left;
    }
}
