//! The entry points, and [`Block`] on a GPU. The two compilers differ only in `layer`.
//!
//! Accesses are not checked here. The host sizes every buffer as `abi` says, and the same body
//! runs with checks on the host and in the PTX interpreter.

#[cfg_attr(feature = "rust-cuda", path = "rust_cuda.rs")]
#[cfg_attr(not(feature = "rust-cuda"), path = "nvptx.rs")]
#[macro_use]
mod layer;

use crate::fast::Fast;
use crate::rules::Ruled;
use crate::{Block, Buffer, heads, moves, select};

struct DeviceBlock {
    shop: *const u32,
    request: *mut u64,
    work: *mut u64,
    answer: *mut u64,
}

impl DeviceBlock {
    #[inline(always)]
    fn word(&self, buffer: Buffer, index: u32) -> *mut u64 {
        let start = match buffer {
            Buffer::Request => self.request,
            Buffer::Work => self.work,
            Buffer::Answer => self.answer,
        };
        start.wrapping_add(index as usize)
    }
}

impl Block for DeviceBlock {
    #[inline(always)]
    fn index(&self) -> u32 {
        layer::block_index()
    }

    #[inline(always)]
    fn threads(&self) -> u32 {
        layer::block_size()
    }

    #[inline(always)]
    fn each_thread<F: Fn(u32)>(&self, work: F) {
        work(layer::thread_index());
        layer::barrier();
    }

    #[inline(always)]
    fn shop(&self, index: u32) -> u32 {
        // SAFETY: the entry point's contract puts the index within the shop, which nothing writes.
        unsafe { *self.shop.add(index as usize) }
    }

    #[inline(always)]
    fn load(&self, buffer: Buffer, index: u32) -> u64 {
        // SAFETY: in bounds by the entry point's contract; a barrier or a launch follows each write.
        unsafe { *self.word(buffer, index) }
    }

    #[inline(always)]
    fn store(&self, buffer: Buffer, index: u32, value: u64) {
        // SAFETY: in bounds by the entry point's contract; each word has one writer.
        unsafe { *self.word(buffer, index) = value }
    }

    #[inline(always)]
    fn count(&self, buffer: Buffer, index: u32) -> u64 {
        // SAFETY: in bounds by the entry point's contract; this launch uses the word only atomically.
        unsafe { layer::atomic_increment(self.word(buffer, index)) }
    }

    #[inline(always)]
    fn load_shared_32(&self, offset: u32) -> u32 {
        // SAFETY: aligned, and within the launch's shared memory by the entry point's contract.
        unsafe { layer::load_shared_32(offset) }
    }

    #[inline(always)]
    fn store_shared_32(&self, offset: u32, value: u32) {
        // SAFETY: as for the load.
        unsafe { layer::store_shared_32(offset, value) }
    }

    #[inline(always)]
    fn load_shared_64(&self, offset: u32) -> u64 {
        // SAFETY: as for 32 bits.
        unsafe { layer::load_shared_64(offset) }
    }

    #[inline(always)]
    fn store_shared_64(&self, offset: u32, value: u64) {
        // SAFETY: as for 32 bits.
        unsafe { layer::store_shared_64(offset, value) }
    }
}

entry_point!(heads, heads::compute::<_, false>);
entry_point!(moves_32, moves::evaluate::<_, Fast<u32, false>>);
entry_point!(moves_64, moves::evaluate::<_, Fast<u64, false>>);
entry_point!(choose, select::choose);
entry_point!(line_heads, heads::compute::<_, true>);
entry_point!(line_moves_32, moves::evaluate::<_, Fast<u32, true>>);
entry_point!(line_moves_64, moves::evaluate::<_, Fast<u64, true>>);
entry_point!(rule_moves_32, moves::evaluate::<_, Ruled<u32>>);
entry_point!(rule_moves_64, moves::evaluate::<_, Ruled<u64>>);
