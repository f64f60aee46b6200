//! The entry points, and [`Block`] on a GPU. The two compilers differ only in `layer`.
//!
//! Accesses are not checked here. The host sizes every buffer as `abi` says, and the same body
//! runs with checks on the host and in the PTX interpreter.

#[cfg_attr(feature = "rust-cuda", path = "rust_cuda.rs")]
#[cfg_attr(not(feature = "rust-cuda"), path = "nvptx.rs")]
#[macro_use]
mod layer;

use core::sync::atomic::{AtomicU64, Ordering};

use crate::column::InShared;
use crate::fast::Fast;
use crate::registers::InRegisters;
use crate::rules::Ruled;
use crate::{Block, Buffer, moves, orders, select};

/// Its alignment lets one instruction load it.
#[derive(Clone, Copy)]
#[repr(C, align(16))]
struct Quad([u32; 4]);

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
        // To the optimiser, `cuda_std`'s barrier is an ordinary function, which it copies into branches.
        #[cfg(target_os = "cuda")]
        // SAFETY: code outside `work` cannot tell the threads apart, so all of them come here together.
        unsafe {
            core::arch::nvptx::_syncthreads();
        }
    }

    #[inline(always)]
    fn shop(&self, index: u32) -> u32 {
        // SAFETY: the entry point's contract puts the index within the shop, which nothing writes.
        unsafe { *self.shop.add(index as usize) }
    }

    #[inline(always)]
    fn shop_quad(&self, row: u32, offset: usize) -> [u32; 4] {
        // SAFETY: as for one word. The driver aligns the shop to more than four words.
        unsafe { (*self.shop.add(row as usize).add(offset).cast::<Quad>()).0 }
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
        // `cuda_std`'s atomics have a scope, which compute capability 5.0 lacks.
        // SAFETY: in bounds by the entry point's contract; this launch uses the word only atomically.
        unsafe { AtomicU64::from_ptr(self.word(buffer, index)) }.fetch_add(1, Ordering::Relaxed)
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

macro_rules! entry_points {
    ($($variant:ident = $name:ident: $body:expr;)+) => { $(entry_point!($name, $body);)+ };
}

with_kernels!(entry_points);
