/// A buffer of `u64` words in device memory.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Buffer {
    /// What the host uploaded.
    Request,
    /// What the kernels pass to each other.
    Work,
    /// What the host downloads.
    Answer,
}

/// One block of threads, and the memory that it sees.
pub trait Block {
    /// The block's place in the grid.
    fn index(&self) -> u32;
    /// Its number of threads.
    fn threads(&self) -> u32;
    /// Every thread runs `work` with its own number, and then waits for the others.
    ///
    /// This is the only barrier, and code outside `work` cannot tell the threads apart, so no
    /// barrier can diverge. The host needs no threads for it: it loops.
    fn each_thread<F: Fn(u32)>(&self, work: F);
    /// Reads a word of the shop.
    fn shop(&self, index: u32) -> u32;
    /// Reads four words of the shop at once, from `row + offset`. Both are multiples of 4.
    fn shop_quad(&self, row: u32, offset: usize) -> [u32; 4];
    /// Reads a word of device memory.
    fn load(&self, buffer: Buffer, index: u32) -> u64;
    /// Writes a word of device memory.
    fn store(&self, buffer: Buffer, index: u32, value: u64);
    /// Adds 1 to a word of device memory atomically, and returns what it was.
    fn count(&self, buffer: Buffer, index: u32) -> u64;
    /// Reads shared memory at a byte offset.
    fn load_shared_32(&self, offset: u32) -> u32;
    /// Writes shared memory at a byte offset.
    fn store_shared_32(&self, offset: u32, value: u32);
    /// Reads shared memory at a byte offset.
    fn load_shared_64(&self, offset: u32) -> u64;
    /// Writes shared memory at a byte offset.
    fn store_shared_64(&self, offset: u32, value: u64);
}
