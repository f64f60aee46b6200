//! The driver's library, which is opened when it is first needed, and its functions.
//!
//! cust manages memory. The other functions are called directly, because cust takes a status as an enum
//! of CUDA 11's, in which a newer one is undefined, and reports several that users do meet as "unknown".
//! It also hands the module loader dangling pointers, and makes every stream wait for the default one.
#![allow(non_snake_case, clippy::too_many_arguments, reason = "the interface is NVIDIA's")]

use std::error::Error;
use std::ffi::{c_char, c_int, c_uint, c_void};
use std::sync::LazyLock;

use libloading::Library;

const LIBRARY: &str = if cfg!(windows) { "nvcuda.dll" } else { "libcuda.so.1" };

/// A `CUresult`, of any version of the driver.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[must_use]
#[repr(transparent)]
pub(super) struct Status(pub(super) u32);

impl Status {
    pub(super) const INVALID_VALUE: Self = Self(1);
    pub(super) const OUT_OF_MEMORY: Self = Self(2);
    pub(super) const NOT_INITIALIZED: Self = Self(3);

    pub(super) fn check(self) -> Result<(), Self> {
        if self.0 == 0 { Ok(()) } else { Err(self) }
    }
}

/// A context, a module, a function, a stream or an event.
#[derive(Debug, Clone, Copy, Default)]
#[repr(transparent)]
pub(super) struct Handle(*mut c_void);

// SAFETY: only the driver looks behind a handle, and it may be called from any thread.
unsafe impl Send for Handle {}
// SAFETY: likewise.
unsafe impl Sync for Handle {}

// cuda.h's numbers for attributes and flags.
pub(super) const DEVICE_MOST_THREADS: c_uint = 1;
pub(super) const DEVICE_MOST_SHARED_BYTES: c_uint = 8;
pub(super) const DEVICE_HAS_WATCHDOG: c_uint = 17;
pub(super) const DEVICE_CAPABILITY_MAJOR: c_uint = 75;
pub(super) const DEVICE_CAPABILITY_MINOR: c_uint = 76;
pub(super) const FUNCTION_MOST_THREADS: c_uint = 0;
pub(super) const STREAM_NON_BLOCKING: c_uint = 1;
pub(super) const EVENT_BLOCKING_SYNC: c_uint = 1;
pub(super) const EVENT_DISABLE_TIMING: c_uint = 2;

static DRIVER: LazyLock<Result<Driver, String>> = LazyLock::new(Driver::open);

/// Opens the library, or says why it cannot be used.
pub(super) fn open() -> Result<(), String> {
    DRIVER.as_ref().map(drop).map_err(String::clone)
}

fn missing(error: libloading::Error) -> String {
    let why = error.source().map_or_else(|| error.to_string(), ToString::to_string);
    format!("NVIDIA's driver is not installed, or cannot be opened: {why}")
}

fn too_old(function: &str) -> String {
    format!("the driver is too old, and lacks {function}: install one for CUDA 11 or later")
}

/// Declares the table of the driver's functions, and for each a function of that name that calls it.
macro_rules! functions {
    ($([$($qualifier:tt)*] $name:ident($($argument:ident: $type:ty),*);)+) => {
        struct Driver {
            $($name: unsafe extern "system" fn($($type),*) -> Status,)+
            _library: Library,
        }

        impl Driver {
            fn open() -> Result<Self, String> {
                // SAFETY: the driver's library is made to be opened at any time.
                let library = unsafe { Library::new(LIBRARY) }.map_err(missing)?;
                Ok(Self {
                    // SAFETY: the signature is cuda.h's, and the library is never closed.
                    $($name: *unsafe { library.get(stringify!($name)) }.map_err(|_| too_old(stringify!($name)))?,)+
                    _library: library,
                })
            }
        }

        $($($qualifier)* fn $name($($argument: $type),*) -> Status {
            match &*DRIVER {
                // SAFETY: a safe function takes only numbers and references, and the others' callers vouch.
                Ok(driver) => unsafe { (driver.$name)($($argument),*) },
                Err(_) => Status::NOT_INITIALIZED,
            }
        })+
    };
}

functions! {
    [pub(super)] cuInit(flags: c_uint);
    [pub(super)] cuGetErrorString(status: Status, text: &mut *const c_char);
    [pub(super)] cuDeviceGet(device: &mut c_int, ordinal: c_int);
    [pub(super) unsafe] cuDeviceGetName(name: *mut c_char, length: c_int, device: c_int);
    [pub(super)] cuDeviceGetAttribute(value: &mut c_int, attribute: c_uint, device: c_int);
    [pub(super)] cuDevicePrimaryCtxRetain(context: &mut Handle, device: c_int);
    [pub(super) unsafe] cuDevicePrimaryCtxRelease_v2(device: c_int);
    [pub(super) unsafe] cuCtxPushCurrent_v2(context: Handle);
    [pub(super)] cuCtxPopCurrent_v2(context: &mut Handle);
    [pub(super) unsafe] cuModuleLoadDataEx(
        module: &mut Handle, ptx: *const c_char, options: c_uint, keys: *mut c_uint, values: *mut *mut c_void
    );
    [pub(super) unsafe] cuModuleUnload(module: Handle);
    [pub(super) unsafe] cuModuleGetFunction(function: &mut Handle, module: Handle, name: *const c_char);
    [pub(super) unsafe] cuFuncGetAttribute(value: &mut c_int, attribute: c_uint, function: Handle);
    [pub(super) unsafe] cuLaunchKernel(
        function: Handle, grid_x: c_uint, grid_y: c_uint, grid_z: c_uint,
        block_x: c_uint, block_y: c_uint, block_z: c_uint, shared_bytes: c_uint,
        stream: Handle, arguments: *mut *mut c_void, extra: *mut *mut c_void
    );
    [pub(super)] cuStreamCreateWithPriority(stream: &mut Handle, flags: c_uint, priority: c_int);
    [pub(super) unsafe] cuStreamDestroy_v2(stream: Handle);
    [pub(super) unsafe] cuMemcpyHtoDAsync_v2(to: u64, from: *const c_void, bytes: usize, stream: Handle);
    [pub(super) unsafe] cuMemcpyDtoHAsync_v2(to: *mut c_void, from: u64, bytes: usize, stream: Handle);
    [pub(super)] cuEventCreate(event: &mut Handle, flags: c_uint);
    [pub(super) unsafe] cuEventDestroy_v2(event: Handle);
    [pub(super) unsafe] cuEventRecord(event: Handle, stream: Handle);
    [pub(super) unsafe] cuEventSynchronize(event: Handle);

    // These are all that cust calls for pfsp. The linker finds them here, and so needs no driver. They
    // open the library by themselves, so they serve a program's own use of cust too.
    [#[unsafe(no_mangle)] unsafe extern "system"] cuMemAlloc_v2(address: *mut u64, bytes: usize);
    [#[unsafe(no_mangle)] unsafe extern "system"] cuMemFree_v2(address: u64);
    [#[unsafe(no_mangle)] unsafe extern "system"] cuMemAllocHost_v2(address: *mut *mut c_void, bytes: usize);
    [#[unsafe(no_mangle)] unsafe extern "system"] cuMemFreeHost(address: *mut c_void);
}

// A shared library such as Python's would export them, and other libraries would take them for the driver's.
#[cfg(target_os = "linux")]
std::arch::global_asm!(".hidden cuMemAlloc_v2, cuMemFree_v2, cuMemAllocHost_v2, cuMemFreeHost");
