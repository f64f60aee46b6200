//! The scan's reduction: the best allowed move, and the candidates for the front.

use crate::abi::request::{
    ASPIRATION_HIGH, ASPIRATION_LOW, BLOCKS, CANDIDATES, CAPACITY, FIELD_BITS, FIRST_WEIGHT,
    POSITIONS, SECOND_WEIGHT, STAIRS,
};
use crate::abi::{NO_MOVE, RECORD, answer, flag};
use crate::request::Request;
use crate::{Block, Buffer};

const LOW_HALF: u64 = 0xffff_ffff;

#[derive(Clone, Copy)]
pub(crate) struct Record {
    first: u64,
    second: u64,
    step: u64,
}

/// The shared memory for one record of each thread. It comes first.
#[inline(always)]
pub(crate) fn shared_bytes<B: Block>(block: &B) -> u32 {
    RECORD * 8 * block.threads()
}

impl Record {
    pub(crate) const NONE: Self = Self { first: 0, second: 0, step: NO_MOVE };

    #[inline(always)]
    fn load<B: Block>(block: &B, buffer: Buffer, at: u32) -> Self {
        Self {
            first: block.load(buffer, at),
            second: block.load(buffer, at + 1),
            step: block.load(buffer, at + 2),
        }
    }

    #[inline(always)]
    fn store<B: Block>(self, block: &B, buffer: Buffer, at: u32) {
        block.store(buffer, at, self.first);
        block.store(buffer, at + 1, self.second);
        block.store(buffer, at + 2, self.step);
    }

    /// Field by field, so that neighbouring threads use neighbouring banks.
    #[inline(always)]
    pub(crate) fn share<B: Block>(self, block: &B, thread: u32) {
        block.store_shared_64(8 * thread, self.first);
        block.store_shared_64(8 * (block.threads() + thread), self.second);
        block.store_shared_64(8 * (2 * block.threads() + thread), self.step);
    }

    #[inline(always)]
    fn shared<B: Block>(block: &B, thread: u32) -> Self {
        Self {
            first: block.load_shared_64(8 * thread),
            second: block.load_shared_64(8 * (block.threads() + thread)),
            step: block.load_shared_64(8 * (2 * block.threads() + thread)),
        }
    }

    /// The weighted cost has up to 95 bits: this is all but the lowest 32, and those.
    #[inline(always)]
    fn cost<B: Block>(self, request: &Request<'_, B>) -> (u64, u64) {
        let (first_weight, second_weight) =
            (request.word(FIRST_WEIGHT), request.word(SECOND_WEIGHT));
        let (one, other) =
            (first_weight * (self.first & LOW_HALF), second_weight * (self.second & LOW_HALF));
        let low = (one & LOW_HALF) + (other & LOW_HALF);
        let high = first_weight * (self.first >> 32) + second_weight * (self.second >> 32);
        (high + (one >> 32) + (other >> 32) + (low >> 32), low & LOW_HALF)
    }

    /// By cost, second objective, first objective, source and target, as on every backend.
    #[inline(always)]
    fn or_better<B: Block>(self, other: Self, request: &Request<'_, B>) -> Self {
        let (own_cost, other_cost) = (self.cost(request), other.cost(request));
        let later_keys = before(
            other.second,
            self.second,
            before(other.first, self.first, other.step < self.step),
        );
        let is_better =
            before(other_cost.0, own_cost.0, before(other_cost.1, own_cost.1, later_keys));
        if self.step == NO_MOVE || (other.step != NO_MOVE && is_better) { other } else { self }
    }

    /// Whether it lies under the staircase, or on one of its corners with a lower move.
    #[inline(always)]
    fn passes<B: Block>(self, request: &Request<'_, B>) -> bool {
        let stairs = POSITIONS + request.jobs;
        let (mut low, mut high) = (0, request.word(STAIRS) as u32);
        while low < high {
            let middle = (low + high) / 2;
            if request.word(stairs + middle * RECORD) <= self.first {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        low == 0 || {
            let corner = Self::load(request.block, Buffer::Request, stairs + (low - 1) * RECORD);
            before(
                self.second,
                corner.second,
                self.first == corner.first && self.step < corner.step,
            )
        }
    }
}

#[inline(always)]
fn before(one: u64, other: u64, if_equal: bool) -> bool {
    one < other || (one == other && if_equal)
}

/// Stores the move if it is a candidate for the front. Returns it if it may be chosen.
#[inline(always)]
pub(crate) fn offer<B: Block>(
    request: &Request<'_, B>,
    source: u32,
    target: u32,
    [first, second]: [u64; 2],
) -> Record {
    if source == target && !request.has(flag::STAYING) {
        return Record::NONE;
    }
    let record = Record { first, second, step: u64::from(source << FIELD_BITS | target) };
    if request.has(flag::ENTRANTS) && record.passes(request) {
        let slot = request.block.count(Buffer::Request, CANDIDATES);
        if slot < request.word(CAPACITY) {
            record.store(request.block, Buffer::Answer, answer::CANDIDATES + slot as u32 * RECORD);
        }
    }
    let (high, low) = record.cost(request);
    if request.allows(source, target)
        || before(high, request.word(ASPIRATION_HIGH), low < request.word(ASPIRATION_LOW))
    {
        record
    } else {
        Record::NONE
    }
}

/// Writes the best of the threads' shared records to the work space.
#[inline(always)]
pub(crate) fn keep_block_best<B: Block>(request: &Request<'_, B>) {
    reduce(request, Buffer::Work, request.block.index() * RECORD);
}

/// The last kernel of a scan: the best of the blocks' bests, and the count of candidates.
#[inline(always)]
pub(crate) fn choose<B: Block>(block: &B) {
    let request = Request::new(block);
    let blocks = request.word(BLOCKS) as u32;
    block.each_thread(
        #[inline(always)]
        |thread| {
            let (mut best, mut index) = (Record::NONE, thread);
            while index < blocks {
                best = best.or_better(Record::load(block, Buffer::Work, index * RECORD), &request);
                index += block.threads();
            }
            best.share(block, thread);
            if thread == 0 {
                block.store(Buffer::Answer, answer::COUNT, request.word(CANDIDATES));
            }
        },
    );
    reduce(&request, Buffer::Answer, answer::BEST);
}

/// Halves the shared records until one is left, and stores it.
#[inline(always)]
fn reduce<B: Block>(request: &Request<'_, B>, buffer: Buffer, at: u32) {
    let block = request.block;
    let mut left = block.threads();
    while left > 1 {
        let kept = left - left / 2;
        block.each_thread(
            #[inline(always)]
            |thread| {
                if thread + kept < left {
                    Record::shared(block, thread)
                        .or_better(Record::shared(block, thread + kept), request)
                        .share(block, thread);
                }
            },
        );
        left = kept;
    }
    block.each_thread(
        #[inline(always)]
        |thread| {
            if thread == 0 {
                Record::shared(block, 0).store(block, buffer, at);
            }
        },
    );
}
