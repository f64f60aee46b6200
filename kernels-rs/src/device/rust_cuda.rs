//! The layer for rust-cuda, on `cuda_std`.

use cuda_std::shared::dynamic_shared_mem;
pub(super) use cuda_std::thread::{
    block_dim_x as block_size, block_idx_x as block_index, thread_idx_x as thread_index,
};

macro_rules! entry_point {
    ($name:ident, $body:expr) => {
        /// # Safety
        /// The buffers, the grid and the shared memory must be as `abi` and the request say.
        #[cuda_std::kernel]
        pub unsafe fn $name(shop: *const u32, request: *mut u64, work: *mut u64, answer: *mut u64) {
            $body(&DeviceBlock { shop, request, work, answer })
        }
    };
}

macro_rules! shared_access {
    ($load:ident, $store:ident, $type:ty) => {
        #[inline(always)]
        pub(super) unsafe fn $load(offset: u32) -> $type {
            // SAFETY: the caller passes an aligned offset within shared memory.
            unsafe { *dynamic_shared_mem::<u8>().add(offset as usize).cast() }
        }

        #[inline(always)]
        pub(super) unsafe fn $store(offset: u32, value: $type) {
            // SAFETY: the caller passes an aligned offset within shared memory.
            unsafe { *dynamic_shared_mem::<u8>().add(offset as usize).cast() = value }
        }
    };
}

shared_access!(load_shared_32, store_shared_32, u32);
shared_access!(load_shared_64, store_shared_64, u64);
