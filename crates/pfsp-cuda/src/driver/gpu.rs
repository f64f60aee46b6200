//! An open GPU: its context, its kernels and its limits.

use std::ffi::{CStr, CString, c_int};
use std::ptr::{self, null_mut};

use super::raw::{self, Handle, Status};
use super::status::{failed, no_device};
use super::stream::Stream;
use crate::CudaError;
use crate::abi::Kernel;
use crate::device::{Launch, Limits};

const PTX: &str = concat!(include_str!("../../kernels.ptx"), "\0");
const LEAST_CAPABILITY: (i32, i32) = (5, 0);

#[derive(Debug)]
pub(super) struct Gpu {
    device: c_int,
    context: Handle,
    module: Option<Handle>,
    kernels: [Handle; Kernel::ALL.len()],
    pub(super) capability: (i32, i32),
    pub(super) limits: Limits,
    pub(super) has_watchdog: bool,
}

/// While it lives, the GPU's context is this thread's current one. Then the one before is again.
#[derive(Debug)]
#[must_use]
pub(super) struct Current(());

impl Drop for Current {
    fn drop(&mut self) {
        let _ = raw::cuCtxPopCurrent_v2(&mut Handle::default());
    }
}

impl Gpu {
    pub(super) fn open(ordinal: u32) -> Result<Self, CudaError> {
        let mut device = 0;
        raw::open().map_err(|cause| CudaError::NoDevice { cause })?;
        raw::cuInit(0).check().map_err(no_device)?;
        let ordinal = ordinal.try_into().unwrap_or(c_int::MAX);
        raw::cuDeviceGet(&mut device, ordinal).check().map_err(no_device)?;
        let ask = |attribute| {
            let mut value = 0;
            let asked = raw::cuDeviceGetAttribute(&mut value, attribute, device).check();
            asked.map(|()| value).map_err(failed("asking for the GPU's limits"))
        };
        let (major, minor) =
            (ask(raw::DEVICE_CAPABILITY_MAJOR)?, ask(raw::DEVICE_CAPABILITY_MINOR)?);
        if (major, minor) < LEAST_CAPABILITY {
            return Err(CudaError::TooOld { major, minor });
        }
        let limits = Limits {
            threads: ask(raw::DEVICE_MOST_THREADS)?.max(1) as usize,
            shared_bytes: ask(raw::DEVICE_MOST_SHARED_BYTES)?.max(0) as usize,
        };
        let has_watchdog = ask(raw::DEVICE_HAS_WATCHDOG)? != 0;
        let mut context = Handle::default();
        raw::cuDevicePrimaryCtxRetain(&mut context, device)
            .check()
            .map_err(failed("opening the GPU"))?;
        let (capability, kernels) = ((major, minor), [Handle::default(); Kernel::ALL.len()]);
        let mut gpu =
            Self { device, context, module: None, kernels, capability, limits, has_watchdog };
        gpu.load_kernels().map_err(failed("loading the kernels"))?;
        Ok(gpu)
    }

    fn load_kernels(&mut self) -> Result<(), Status> {
        let _current = self.enter()?;
        let mut module = Handle::default();
        // SAFETY: the text ends in a zero, and without options the two arrays are null.
        unsafe {
            raw::cuModuleLoadDataEx(&mut module, PTX.as_ptr().cast(), 0, null_mut(), null_mut())
        }
        .check()?;
        self.module = Some(module);
        for (kernel, (_, name)) in self.kernels.iter_mut().zip(Kernel::ALL) {
            let (name, mut threads) = (CString::new(name).unwrap_or_default(), 0);
            // SAFETY: the module is loaded, and the name is a C string.
            unsafe { raw::cuModuleGetFunction(kernel, module, name.as_ptr()) }.check()?;
            // SAFETY: the function is that module's.
            unsafe { raw::cuFuncGetAttribute(&mut threads, raw::FUNCTION_MOST_THREADS, *kernel) }
                .check()?;
            self.limits.threads = self.limits.threads.min(threads.max(1) as usize);
        }
        Ok(())
    }

    pub(super) fn name(&self) -> Result<String, Status> {
        let mut name = [0u8; 256];
        // SAFETY: the buffer is longer than the length given, so it also keeps a last zero.
        unsafe { raw::cuDeviceGetName(name.as_mut_ptr().cast(), 255, self.device) }.check()?;
        Ok(CStr::from_bytes_until_nul(&name).unwrap_or_default().to_string_lossy().into_owned())
    }

    /// The current context belongs to a thread, and evaluators move between threads.
    pub(super) fn enter(&self) -> Result<Current, Status> {
        // SAFETY: the context is retained until the drop.
        unsafe { raw::cuCtxPushCurrent_v2(self.context) }.check().map(Current)
    }

    /// # Safety
    /// `buffers` must be the addresses of a shop, a request, a work space and an answer that suit the
    /// launch, and that stay until the stream has finished.
    pub(super) unsafe fn launch(
        &self,
        launch: Launch,
        stream: &Stream,
        mut buffers: [u64; 4],
    ) -> Result<(), Status> {
        let mut arguments = buffers.each_mut().map(|address| ptr::from_mut(address).cast());
        let [blocks, threads, shared] =
            [launch.blocks, launch.threads, launch.shared_bytes].map(|count| count as u32);
        let (kernel, stream, arguments) =
            (self.kernels[launch.kernel as usize], stream.handle, arguments.as_mut_ptr());
        // SAFETY: every kernel takes these four addresses, which the driver copies before it returns.
        unsafe {
            raw::cuLaunchKernel(
                kernel,
                blocks,
                1,
                1,
                threads,
                1,
                1,
                shared,
                stream,
                arguments,
                null_mut(),
            )
        }
        .check()
    }
}

impl Drop for Gpu {
    /// A drop cannot report an error. After one, the context is lost and takes its memory with it.
    fn drop(&mut self) {
        if let Some(module) = self.module
            && let Ok(_current) = self.enter()
        {
            // SAFETY: every queue holds the GPU, so no launch is left that uses the module.
            let _ = unsafe { raw::cuModuleUnload(module) };
        }
        // SAFETY: this undoes our own retain, and the context is not used again.
        let _ = unsafe { raw::cuDevicePrimaryCtxRelease_v2(self.device) };
    }
}
