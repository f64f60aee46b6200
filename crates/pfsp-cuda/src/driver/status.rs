//! What the driver's statuses mean to a user.

use std::ffi::CStr;
use std::fmt;

use super::raw::{self, Status};
use crate::CudaError;

impl Status {
    /// For those that a user can mend. A stub or a mismatched driver may not describe its own status.
    fn explanation(self) -> Option<&'static str> {
        Some(match self.0 {
            34 => {
                "the stub library of the CUDA toolkit was loaded in place of the driver: take its stubs folder out of LD_LIBRARY_PATH"
            }
            46 => {
                "the device is busy or unavailable: another process may hold it in exclusive mode"
            }
            100 => "the driver sees no GPU, or CUDA_VISIBLE_DEVICES hides it",
            101 => "no GPU has that number",
            221 => "the driver's JIT compiler is missing: install libnvidia-ptxjitcompiler",
            222 => "the driver is too old for this version of PTX: update it",
            223 => "the driver's JIT compiler is switched off: unset CUDA_DISABLE_PTX_JIT",
            700 => "IllegalAddress: a kernel reached outside its memory",
            702 => "the display's watchdog ended a launch: use a GPU that drives no display",
            803 => {
                "a driver mismatch: its library and its kernel module are of different versions, as after an update without a restart"
            }
            804 => {
                "a driver mismatch: this GPU cannot use the forward compatibility library, so take cuda-compat out of the library path"
            }
            _ => return None,
        })
    }

    fn drivers_text(self) -> Option<String> {
        let mut text = std::ptr::null();
        raw::cuGetErrorString(self, &mut text).check().ok().filter(|()| !text.is_null())?;
        // SAFETY: on success it points to a static C string.
        Some(unsafe { CStr::from_ptr(text) }.to_string_lossy().into_owned())
    }
}

impl From<cust::error::CudaError> for Status {
    fn from(error: cust::error::CudaError) -> Self {
        Self(error as u32)
    }
}

impl fmt::Display for Status {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "status {}", self.0)?;
        let text = self.explanation().map(String::from).or_else(|| self.drivers_text());
        text.map_or(Ok(()), |text| write!(formatter, ", {text}"))
    }
}

pub(super) fn no_device(status: Status) -> CudaError {
    CudaError::NoDevice { cause: status.to_string() }
}

pub(super) fn failed<S: Into<Status>>(action: &'static str) -> impl Fn(S) -> CudaError {
    move |status| match status.into() {
        Status::OUT_OF_MEMORY => CudaError::OutOfMemory { action },
        status => CudaError::Driver { action, cause: status.to_string() },
    }
}

pub(super) fn launch_failed(status: Status) -> CudaError {
    match status {
        Status::OUT_OF_MEMORY => CudaError::OutOfMemory { action: "running a kernel" },
        _ => CudaError::Launch { cause: status.to_string() },
    }
}
