//! Partial orders in memory. A *label* is all that matters about one: the line's state after it,
//! and its objectives so far.

use super::width::{Column, Width, members};

/// What the labels of a group have in common.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Key {
    /// The jobs that they lack.
    pub(super) waiting: u32,
    /// The kind of their last job.
    pub(super) kind: u32,
}

#[derive(Clone, Copy)]
pub(super) struct Group {
    pub(super) key: Key,
    pub(super) count: u32,
    /// Its chunk, and the number of its first label there.
    chunk: u32,
    first: u32,
}

/// Groups of labels that one thread has made.
///
/// A group lies in blocks of one label for each lane, of which the last may be narrower. A block
/// has the labels' first values side by side, then their second values, and so on.
#[derive(Clone, Default)]
pub(super) struct Chunk<W> {
    values: Vec<W>,
    codes: Vec<Code>,
    groups: Vec<Group>,
}

/// Up to a vector of labels.
#[derive(Clone, Copy)]
pub(super) struct Block<'a, W> {
    pub(super) count: usize,
    values: &'a [W],
}

impl<W> Block<'_, W> {
    /// One value of each label. At least a vector more follows, which means nothing.
    #[inline(always)]
    pub(super) fn column(&self, column: usize) -> &[W] {
        &self.values[column * self.count..]
    }
}

/// Labels with equally many jobs, in the order of their waiting sets.
#[derive(Default)]
pub(super) struct Level<W> {
    chunks: Vec<Chunk<W>>,
    pub(super) groups: Vec<Group>,
    pub(super) bytes: usize,
}

impl Group {
    /// The work of letting one job follow it, in labels. A group costs something however small it is.
    pub(super) fn weight(&self) -> u64 {
        u64::from(self.count) + 16
    }
}

impl<W: Width> Chunk<W> {
    /// Adds a group, with a code for each of the labels of these `blocks`.
    #[inline(always)]
    pub(super) fn push(
        &mut self,
        key: Key,
        columns: usize,
        codes: impl ExactSizeIterator<Item = Code>,
        blocks: &[Column<W>],
    ) {
        let (count, first) = (codes.len(), self.codes.len() as u32);
        if count == 0 {
            return;
        }
        self.groups.push(Group { key, count: count as u32, chunk: 0, first });
        self.codes.extend(codes);
        for (block, first) in blocks.chunks(columns).zip((0..count).step_by(W::LANES)) {
            for column in block {
                // A copy of a fixed length is quicker than one of the labels alone.
                let end = self.values.len() + W::LANES.min(count - first);
                self.values.extend_from_slice(column);
                self.values.truncate(end);
            }
        }
    }

    /// Moves the labels to a chunk that has no room to spare.
    pub(super) fn take(&mut self) -> Self {
        self.values.resize(self.values.len() + W::LANES, W::of(0));
        let taken = self.clone();
        self.values.clear();
        self.codes.clear();
        self.groups.clear();
        taken
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.values[..])
            + size_of_val(&self.codes[..])
            + 2 * size_of_val(&self.groups[..])
    }
}

impl<W: Width> Level<W> {
    pub(super) fn push(&mut self, mut chunk: Chunk<W>) {
        self.bytes += chunk.bytes();
        let (number, groups) = (self.chunks.len() as u32, std::mem::take(&mut chunk.groups));
        self.groups.extend(groups.into_iter().map(|group| Group { chunk: number, ..group }));
        self.chunks.push(chunk);
    }

    #[inline(always)]
    pub(super) fn codes(&self, group: &Group) -> &[Code] {
        &self.chunks[group.chunk as usize].codes[group.first as usize..][..group.count as usize]
    }

    /// The block that begins with the group's label of this number.
    #[inline(always)]
    pub(super) fn block(&self, group: &Group, label: usize, columns: usize) -> Block<'_, W> {
        let values = &self.chunks[group.chunk as usize].values;
        Block {
            count: W::LANES.min(group.count as usize - label),
            values: &values[(group.first as usize + label) * columns..],
        }
    }
}

/// A partial order as one number. Each job is a digit: its place among those that were waiting.
#[derive(Clone, Copy, Default)]
pub(super) struct Code(u128);

impl Code {
    #[inline(always)]
    pub(super) fn then(self, job: usize, waiting: u32) -> Self {
        let place = (waiting & ((1 << job) - 1)).count_ones();
        Self(self.0 * u128::from(waiting.count_ones()) + u128::from(place))
    }

    /// The order of the shop's `jobs` that it stands for, once none is waiting.
    pub(super) fn order(mut self, jobs: usize) -> Vec<usize> {
        let mut order = vec![0; jobs];
        for (place, base) in order.iter_mut().rev().zip(1..) {
            (*place, self.0) = ((self.0 % base) as usize, self.0 / base);
        }
        let mut waiting = (1 << jobs) - 1;
        for place in &mut order {
            *place = members(waiting).nth(*place).unwrap_or(0);
            waiting ^= 1 << *place;
        }
        order
    }
}
