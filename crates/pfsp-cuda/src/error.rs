use pfsp_backend::BackendError;

/// Why the GPU could not be used. In a search it arrives inside [`BackendError::Device`].
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message explains its fields")]
pub enum CudaError {
    #[error(
        "no usable CUDA device was found ({cause}). Check the GPU and its driver with nvidia-smi, or use the simd backend"
    )]
    NoDevice { cause: String },
    #[error("the GPU has compute capability {major}.{minor}, and the kernels need 5.0 or later")]
    TooOld { major: i32, minor: i32 },
    #[error("CUDA ran out of memory while {action}. Free some on the GPU, or use fewer starts")]
    OutOfMemory { action: &'static str },
    #[error("a CUDA kernel failed to run ({cause})")]
    Launch { cause: String },
    #[error(
        "a thread needs {needed} bytes of shared memory for this many machines, and the GPU has {available} for a block"
    )]
    SharedMemory { needed: usize, available: usize },
    #[error("the GPU returned an impossible answer")]
    BadAnswer,
    #[error("the CUDA driver failed while {action} ({cause})")]
    Driver { action: &'static str, cause: String },
}

impl From<CudaError> for BackendError {
    fn from(error: CudaError) -> Self {
        Self::device(error)
    }
}
