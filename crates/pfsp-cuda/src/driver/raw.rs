//! The driver's functions that are called without cust.
//!
//! cust takes a status as an enum of CUDA 11's, in which a newer one is undefined, and reports several
//! that users do meet as "unknown". It hands the module loader dangling pointers, and makes
//! every stream wait for the default one. cust still links
//! the library, and manages memory.

use std::ffi::{c_char, c_int, c_uint, c_void};

use super::status::Status;

/// A context, a module, a function or a stream.
#[derive(Debug, Clone, Copy, Default)]
#[repr(transparent)]
pub(super) struct Handle(*mut c_void);

// SAFETY: only the driver looks behind a handle, and it may be called from any thread.
unsafe impl Send for Handle {}
// SAFETY: likewise.
unsafe impl Sync for Handle {}

// cuda.h's numbers for the attributes of a device, for that of a function, and for a context's and a stream's flag.
pub(super) const DEVICE_MOST_THREADS: c_uint = 1;
pub(super) const DEVICE_MOST_SHARED_BYTES: c_uint = 8;
pub(super) const DEVICE_CAPABILITY_MAJOR: c_uint = 75;
pub(super) const DEVICE_CAPABILITY_MINOR: c_uint = 76;
pub(super) const FUNCTION_MOST_THREADS: c_uint = 0;
pub(super) const BLOCKING_SYNC: c_uint = 4;
pub(super) const NON_BLOCKING: c_uint = 1;

// SAFETY: these are cuda.h's signatures. Those marked safe take only numbers and references.
unsafe extern "system" {
    pub(super) safe fn cuInit(flags: c_uint) -> Status;
    pub(super) safe fn cuGetErrorString(status: Status, text: &mut *const c_char) -> Status;
    pub(super) safe fn cuDeviceGet(device: &mut c_int, ordinal: c_int) -> Status;
    pub(super) fn cuDeviceGetName(name: *mut c_char, length: c_int, device: c_int) -> Status;
    pub(super) safe fn cuDeviceGetAttribute(
        value: &mut c_int,
        attribute: c_uint,
        device: c_int,
    ) -> Status;
    pub(super) safe fn cuDevicePrimaryCtxSetFlags_v2(device: c_int, flags: c_uint) -> Status;
    pub(super) safe fn cuDevicePrimaryCtxRetain(context: &mut Handle, device: c_int) -> Status;
    pub(super) fn cuDevicePrimaryCtxRelease_v2(device: c_int) -> Status;
    pub(super) fn cuCtxSetCurrent(context: Handle) -> Status;
    pub(super) fn cuModuleLoadDataEx(
        module: &mut Handle,
        ptx: *const c_char,
        options: c_uint,
        keys: *mut c_uint,
        values: *mut *mut c_void,
    ) -> Status;
    pub(super) fn cuModuleUnload(module: Handle) -> Status;
    pub(super) fn cuModuleGetFunction(
        function: &mut Handle,
        module: Handle,
        name: *const c_char,
    ) -> Status;
    pub(super) fn cuFuncGetAttribute(
        value: &mut c_int,
        attribute: c_uint,
        function: Handle,
    ) -> Status;
    pub(super) fn cuLaunchKernel(
        function: Handle,
        grid_x: c_uint,
        grid_y: c_uint,
        grid_z: c_uint,
        block_x: c_uint,
        block_y: c_uint,
        block_z: c_uint,
        shared_bytes: c_uint,
        stream: Handle,
        arguments: *mut *mut c_void,
        extra: *mut *mut c_void,
    ) -> Status;
    pub(super) safe fn cuStreamCreateWithPriority(
        stream: &mut Handle,
        flags: c_uint,
        priority: c_int,
    ) -> Status;
    pub(super) fn cuStreamDestroy_v2(stream: Handle) -> Status;
    pub(super) fn cuMemcpyHtoDAsync_v2(
        to: u64,
        from: *const c_void,
        bytes: usize,
        stream: Handle,
    ) -> Status;
    pub(super) fn cuMemcpyDtoHAsync_v2(
        to: *mut c_void,
        from: u64,
        bytes: usize,
        stream: Handle,
    ) -> Status;
    pub(super) fn cuStreamSynchronize(stream: Handle) -> Status;
}
