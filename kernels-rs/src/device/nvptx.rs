//! The layer for rustc's own NVPTX target.

use core::arch::{asm, global_asm, nvptx};

global_asm!(".extern .shared .align 16 .b8 shared_memory[];");

macro_rules! entry_point {
    ($name:ident, $body:expr) => {
        /// # Safety
        /// The buffers, the grid and the shared memory must be as `abi` and the request say.
        #[unsafe(no_mangle)]
        pub unsafe extern "ptx-kernel" fn $name(
            shop: *const u32,
            request: *mut u64,
            work: *mut u64,
            answer: *mut u64,
        ) {
            $body(&DeviceBlock { shop, request, work, answer })
        }
    };
}

#[inline(always)]
pub(super) fn thread_index() -> u32 {
    // SAFETY: it reads a special register.
    unsafe { nvptx::_thread_idx_x() as u32 }
}

#[inline(always)]
pub(super) fn block_index() -> u32 {
    // SAFETY: it reads a special register.
    unsafe { nvptx::_block_idx_x() as u32 }
}

#[inline(always)]
pub(super) fn block_size() -> u32 {
    // SAFETY: it reads a special register.
    unsafe { nvptx::_block_dim_x() as u32 }
}

#[inline(always)]
fn shared_address(offset: u32) -> u32 {
    let start: u32;
    // SAFETY: it takes the address of a symbol.
    unsafe { asm!("mov.u32 {}, shared_memory;", out(reg32) start, options(pure, nomem, nostack)) };
    start + offset
}

/// Through a Rust pointer these would be generic accesses, which are slower.
macro_rules! shared_access {
    ($load:ident, $store:ident, $type:ty, $class:ident, $suffix:literal) => {
        #[inline(always)]
        pub(super) unsafe fn $load(offset: u32) -> $type {
            let value;
            // SAFETY: the caller passes an aligned offset within shared memory.
            unsafe {
                asm!(concat!("ld.shared.", $suffix, " {}, [{}];"), out($class) value, in(reg32) shared_address(offset), options(readonly, nostack));
            }
            value
        }

        #[inline(always)]
        pub(super) unsafe fn $store(offset: u32, value: $type) {
            // SAFETY: the caller passes an aligned offset within shared memory.
            unsafe {
                asm!(concat!("st.shared.", $suffix, " [{}], {};"), in(reg32) shared_address(offset), in($class) value, options(nostack));
            }
        }
    };
}

shared_access!(load_shared_32, store_shared_32, u32, reg32, "u32");
shared_access!(load_shared_64, store_shared_64, u64, reg64, "u64");

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    // SAFETY: it ends the launch with an error.
    unsafe { nvptx::trap() }
}
