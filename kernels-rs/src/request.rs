//! Reads the request.

use pfsp_step::internal::Tally;

use crate::abi::request::{
    FIELD_BITS, FIELDS, FIRST_SOURCE, FIRST_TARGET, FLAGS, HEAD_STRIDE, HEAD_WORDS, HEADS, JOBS,
    MACHINES, POSITIONS, SOURCES, TARGETS,
};
use crate::abi::{flag, head};
use crate::{Block, Buffer};

const FIELD: u64 = (1 << FIELD_BITS) - 1;
const WARP: u32 = 32;

pub(crate) struct Request<'a, B> {
    pub(crate) block: &'a B,
    pub(crate) jobs: u32,
    pub(crate) machines: u32,
    flags: u64,
}

/// A thread's place in the grid, which has a block for each target and tile of sources.
pub(crate) struct Place {
    pub(crate) source: u32,
    pub(crate) target: u32,
    /// Among those of the launch, by target and then by source.
    index: u32,
    /// The first position at which any order of its warp differs from the sequence.
    first_change: u32,
}

/// The line after the first `jobs` jobs of the sequence, as the host has worked it out.
pub(crate) struct Head<'a, B> {
    pub(crate) block: &'a B,
    pub(crate) jobs: u32,
    start: u32,
    words: u32,
}

impl<'a, B: Block> Request<'a, B> {
    #[inline(always)]
    pub(crate) fn new(block: &'a B) -> Self {
        let (jobs, machines) =
            (block.load(Buffer::Request, JOBS), block.load(Buffer::Request, MACHINES));
        Self {
            block,
            jobs: jobs as u32,
            machines: machines as u32,
            flags: block.load(Buffer::Request, FLAGS),
        }
    }

    #[inline(always)]
    pub(crate) fn word(&self, index: u32) -> u64 {
        self.block.load(Buffer::Request, index)
    }

    #[inline(always)]
    pub(crate) fn has(&self, flag: u64) -> bool {
        self.flags & flag != 0
    }

    /// On a line: those of the two objectives.
    #[inline(always)]
    pub(crate) fn tallies(&self) -> [Tally; 2] {
        let bits = (self.flags >> flag::TALLIES_AT) as u8;
        [Tally::from_bits(bits), Tally::from_bits(bits >> 2)]
    }

    #[inline(always)]
    pub(crate) fn job_at(&self, position: u32) -> u32 {
        (self.word(POSITIONS + position) & FIELD) as u32
    }

    #[inline(always)]
    pub(crate) fn allows(&self, source: u32, target: u32) -> bool {
        let word = self.word(POSITIONS + source);
        (word >> FIELD_BITS & FIELD) as u32 <= target && target < (word >> (2 * FIELD_BITS)) as u32
    }

    /// The job at a position of one of the request's orders.
    #[inline(always)]
    pub(crate) fn job_of(&self, order: u32, position: u32) -> u32 {
        let word = self.word(POSITIONS + order * self.jobs.div_ceil(FIELDS) + position / FIELDS);
        (word >> (position % FIELDS * FIELD_BITS) & FIELD) as u32
    }

    /// `None` for the threads that the last tile has to spare.
    #[inline(always)]
    pub(crate) fn place(&self, thread: u32) -> Option<Place> {
        let (sources, targets) = (self.word(SOURCES) as u32, self.word(TARGETS) as u32);
        let tile = self.block.index().checked_div(targets)?;
        let (row, slot) =
            (self.block.index() - tile * targets, tile * self.block.threads() + thread);
        let source = self.word(FIRST_SOURCE) as u32 + slot;
        let target = self.word(FIRST_TARGET) as u32 + row;
        let first_change = target.min(source - thread % WARP);
        (slot < sources).then_some(Place {
            source,
            target,
            index: row * sources + slot,
            first_change,
        })
    }

    /// A warp moves in lock step, so all its threads begin at the last head before its first change.
    #[inline(always)]
    pub(crate) fn head(&self, place: &Place) -> Head<'a, B> {
        let (stride, words) = (self.word(HEAD_STRIDE) as u32, self.word(HEAD_WORDS) as u32);
        let row = place.first_change.checked_div(stride).unwrap_or(0);
        let start = self.word(HEADS) as u32 + row * words;
        Head { block: self.block, jobs: row * stride, start, words }
    }

    /// Writes a thread's entry of the table.
    #[inline(always)]
    pub(crate) fn answer(&self, place: &Place, [first, second]: [u64; 2]) {
        self.block.store(Buffer::Answer, 2 * place.index, first);
        self.block.store(Buffer::Answer, 2 * place.index + 1, second);
    }
}

impl<B: Block> Head<'_, B> {
    #[inline(always)]
    fn word(&self, index: u32) -> u64 {
        self.block.load(Buffer::Request, self.start + index)
    }

    #[inline(always)]
    pub(crate) fn values(&self) -> [u64; 2] {
        [self.word(head::VALUES), self.word(head::VALUES + 1)]
    }

    #[inline(always)]
    pub(crate) fn last_job(&self) -> u32 {
        self.word(head::LAST_JOB) as u32
    }

    #[inline(always)]
    pub(crate) fn state_words(&self) -> u32 {
        self.words - head::STATE
    }

    #[inline(always)]
    pub(crate) fn state(&self, index: u32) -> u64 {
        self.word(head::STATE + index)
    }
}
