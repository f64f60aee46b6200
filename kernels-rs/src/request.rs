//! Reads the request.

use pfsp_step::Tally;

use crate::abi::request::{FIELD_BITS, FLAGS, JOBS, MACHINES, POSITIONS};
use crate::abi::{flag, heads_row};
use crate::{Block, Buffer};

const FIELD: u64 = (1 << FIELD_BITS) - 1;

pub(crate) struct Request<'a, B> {
    pub(crate) block: &'a B,
    pub(crate) jobs: u32,
    pub(crate) machines: u32,
    flags: u64,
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

    /// The index in the work space of the heads after `count` jobs.
    #[inline(always)]
    pub(crate) fn heads_row(&self, count: u32) -> u32 {
        count * heads_row(self.machines)
    }
}
