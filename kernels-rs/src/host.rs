//! Runs the kernels on the host, with every access checked, so that their logic is tested anywhere.

extern crate alloc;

use alloc::vec;
use alloc::vec::Vec;
use core::cell::Cell;

use crate::abi::Kernel;
use crate::column::InShared;
use crate::fast::Fast;
use crate::registers::InRegisters;
use crate::rules::Ruled;
use crate::{Block, Buffer, moves, orders, select};

/// The device's memory.
#[derive(Debug, Default)]
pub struct Memory {
    /// The times by job, and all else that the instance has.
    pub shop: Vec<u32>,
    /// The words of each [`Buffer`].
    pub buffers: [Vec<Cell<u64>>; 3],
}

struct HostBlock<'a> {
    memory: &'a Memory,
    index: u32,
    threads: u32,
    /// `None` until it is written.
    shared: Vec<Cell<Option<u32>>>,
}

/// Runs a grid, one block after another.
///
/// # Panics
/// If the kernel reaches outside a buffer, or reads shared memory that it has not written.
pub fn launch(kernel: Kernel, memory: &Memory, blocks: u32, threads: u32, shared_bytes: u32) {
    for index in 0..blocks {
        let block = HostBlock {
            memory,
            index,
            threads,
            shared: vec![Cell::new(None); shared_bytes as usize / 4],
        };
        macro_rules! run_body {
            ($($variant:ident = $name:ident: $body:expr;)+) => {
                match kernel { $(Kernel::$variant => $body(&block),)+ }
            };
        }
        with_kernels!(run_body);
    }
}

impl Block for HostBlock<'_> {
    fn index(&self) -> u32 {
        self.index
    }

    fn threads(&self) -> u32 {
        self.threads
    }

    /// Odd blocks run backwards, so that nothing can rely on one order.
    fn each_thread<F: Fn(u32)>(&self, work: F) {
        if self.index & 1 == 0 {
            (0..self.threads).for_each(work);
        } else {
            (0..self.threads).rev().for_each(work);
        }
    }

    fn shop(&self, index: u32) -> u32 {
        self.memory.shop[index as usize]
    }

    fn shop_quad(&self, row: u32, offset: usize) -> [u32; 4] {
        let first = row as usize + offset;
        assert!(first.is_multiple_of(4), "four words are read from a multiple of 4");
        self.memory.shop.as_chunks().0[first / 4]
    }

    fn load(&self, buffer: Buffer, index: u32) -> u64 {
        self.memory.buffers[buffer as usize][index as usize].get()
    }

    fn store(&self, buffer: Buffer, index: u32, value: u64) {
        self.memory.buffers[buffer as usize][index as usize].set(value);
    }

    fn count(&self, buffer: Buffer, index: u32) -> u64 {
        let before = self.load(buffer, index);
        self.store(buffer, index, before + 1);
        before
    }

    fn load_shared_32(&self, offset: u32) -> u32 {
        self.shared[offset as usize / 4].get().expect("shared memory is written before it is read")
    }

    fn store_shared_32(&self, offset: u32, value: u32) {
        self.shared[offset as usize / 4].set(Some(value));
    }

    fn load_shared_64(&self, offset: u32) -> u64 {
        u64::from(self.load_shared_32(offset)) | u64::from(self.load_shared_32(offset + 4)) << 32
    }

    fn store_shared_64(&self, offset: u32, value: u64) {
        self.store_shared_32(offset, value as u32);
        self.store_shared_32(offset + 4, (value >> 32) as u32);
    }
}
