//! Section V and Figure 2 of the paper: a block for each target, a thread for each source.

use core::mem::size_of;

use pfsp_step::Number;

use crate::abi::flag;
use crate::abi::request::{FIRST_SOURCE, FIRST_TARGET, SOURCES, TARGETS};
use crate::request::Request;
use crate::select::{self, Record};
use crate::{Block, Buffer};

const WARP: u32 = 32;

/// A completion time in shared memory.
pub(crate) trait Time: Number<Mask = bool> + Ord + From<u32> + Into<u64> {
    fn narrow(value: u64) -> Self;
    fn load<B: Block>(block: &B, offset: u32) -> Self;
    fn store<B: Block>(self, block: &B, offset: u32);
}

macro_rules! time {
    ($type:ty, $load:ident, $store:ident) => {
        impl Time for $type {
            #[inline(always)]
            fn narrow(value: u64) -> Self {
                value as Self
            }

            #[inline(always)]
            fn load<B: Block>(block: &B, offset: u32) -> Self {
                block.$load(offset)
            }

            #[inline(always)]
            fn store<B: Block>(self, block: &B, offset: u32) {
                block.$store(offset, self)
            }
        }
    };
}

time!(u32, load_shared_32, store_shared_32);
time!(u64, load_shared_64, store_shared_64);

/// One thread's part of shared memory. The paper's vectors C_k lie there one after another, with an
/// element for each thread. So a warp reads consecutive words, which lie in different banks.
#[derive(Clone, Copy)]
pub(crate) struct Column {
    first_offset: u32,
    stride: u32,
}

impl Column {
    #[inline(always)]
    pub(crate) fn of<B: Block, T: Time>(block: &B, thread: u32) -> Self {
        let bytes = size_of::<T>() as u32;
        Self {
            first_offset: select::shared_bytes(block) + thread * bytes,
            stride: block.threads() * bytes,
        }
    }

    #[inline(always)]
    pub(crate) fn offset(self, index: u32) -> u32 {
        self.first_offset + index * self.stride
    }
}

/// One thread's neighbour, evaluated up to some position.
pub(crate) trait Neighbour {
    /// After the first `count` jobs of the sequence, which are 0 unless there are heads.
    fn after_prefix<B: Block>(request: &Request<'_, B>, thread: u32, count: u32) -> Self;
    /// Runs the job at `position`.
    fn run<B: Block>(&mut self, request: &Request<'_, B>, position: u32);
    /// The two objectives of the jobs so far.
    fn values(self) -> [u64; 2];
}

#[inline(always)]
pub(crate) fn evaluate<B: Block, N: Neighbour>(block: &B) {
    let request = Request::new(block);
    let targets = (request.word(TARGETS) as u32).max(1);
    let (tile, row) = (block.index() / targets, block.index() % targets);
    let target = request.word(FIRST_TARGET) as u32 + row;
    let (first_source, sources) = (request.word(FIRST_SOURCE) as u32, request.word(SOURCES) as u32);
    block.each_thread(
        #[inline(always)]
        |thread| {
            let slot = tile * block.threads() + thread;
            let mut record = Record::NONE;
            if slot < sources {
                let source = first_source + slot;
                // A warp moves in lock step, so it begins where the first of its neighbours changes.
                let shared_prefix =
                    if request.has(flag::HEADS) { target.min(source - thread % WARP) } else { 0 };
                let mut neighbour = N::after_prefix(&request, thread, shared_prefix);
                run_neighbour(&mut neighbour, &request, shared_prefix, source, target);
                let [first, second] = neighbour.values();
                if request.has(flag::TABLE) {
                    block.store(Buffer::Answer, 2 * (row * sources + slot), first);
                    block.store(Buffer::Answer, 2 * (row * sources + slot) + 1, second);
                } else {
                    record = select::offer(&request, source, target, first, second);
                }
            }
            record.share(block, thread);
        },
    );
    if !request.has(flag::TABLE) {
        select::keep_block_best(&request);
    }
}

/// The five phases of Figure 2. In all but the third, every thread runs the same job or waits.
#[inline(always)]
fn run_neighbour<B: Block>(
    neighbour: &mut impl Neighbour,
    request: &Request<'_, B>,
    start: u32,
    source: u32,
    target: u32,
) {
    // One loop for all phases, so that the step is compiled once. The target has three ticks.
    for tick in start..request.jobs + 2 {
        let (position, runs) = match tick {
            _ if tick < target => (tick, tick != source),
            _ if tick == target => (target, source < target),
            _ if tick == target + 1 => (source, true),
            _ if tick == target + 2 => (target, source > target),
            _ => (tick - 2, tick - 2 != source),
        };
        if runs {
            neighbour.run(request, position);
        }
    }
}
