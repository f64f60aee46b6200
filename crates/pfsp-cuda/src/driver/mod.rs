//! The GPU itself, through NVIDIA's driver.

mod gpu;
mod queue;
mod raw;
mod status;
mod stream;

use std::sync::{Arc, Mutex, PoisonError, Weak};

use pfsp_backend::{Backend, BackendError, Evaluator, Supported};
use pfsp_core::{Feature, Instance};

use crate::evaluator::GpuEvaluator;
use crate::{CudaError, shop};
use gpu::Gpu;
use queue::{Queue, Uploaded};
use raw::Status;
use status::failed;
use stream::Stream;

/// Evaluates moves on an NVIDIA GPU. Each evaluator has a stream of its own.
///
/// It uses the device's primary context, which other libraries of the process share. It changes
/// neither that context's flags nor which context is current. Threads that wait for the GPU sleep.
#[derive(Debug)]
pub struct Cuda {
    gpu: Arc<Gpu>,
    /// The last instance uploaded, for as long as an evaluator uses it.
    uploaded: Mutex<Weak<Uploaded>>,
}

impl Cuda {
    /// Opens the driver and the first GPU, and loads the kernels.
    pub fn new() -> Result<Self, CudaError> {
        Self::on_device(0)
    }

    /// Opens the GPU with this number, counted from 0.
    pub fn on_device(ordinal: u32) -> Result<Self, CudaError> {
        Ok(Self { gpu: Arc::new(Gpu::open(ordinal)?), uploaded: Mutex::default() })
    }

    /// The GPU's model, as its driver names it.
    pub fn device_name(&self) -> Result<String, CudaError> {
        self.gpu.name().map_err(failed("asking for the GPU's name"))
    }

    /// The GPU's compute capability, as major and minor.
    pub fn compute_capability(&self) -> (i32, i32) {
        self.gpu.capability
    }

    fn upload(&self, instance: &Instance, stream: &Stream) -> Result<Arc<Uploaded>, Status> {
        let mut last = self.uploaded.lock().unwrap_or_else(PoisonError::into_inner);
        let words = shop::words(instance);
        if let Some(same) = last.upgrade().filter(|uploaded| uploaded.words == words) {
            return Ok(same);
        }
        let uploaded = Arc::new(Uploaded::new(&self.gpu, words, stream)?);
        *last = Arc::downgrade(&uploaded);
        Ok(uploaded)
    }

    fn queue(&self, instance: &Instance) -> Result<Queue, Status> {
        let _current = self.gpu.enter()?;
        let stream = Stream::new()?;
        Queue::new(self.upload(instance, &stream)?, stream)
    }
}

impl Backend for Cuda {
    fn name(&self) -> &str {
        "cuda"
    }

    fn evaluator<'a>(
        &self,
        instance: Supported<'a>,
    ) -> Result<Box<dyn Evaluator + 'a>, BackendError> {
        let queue = self.queue(instance.get()).map_err(failed("uploading the instance"))?;
        Ok(Box::new(GpuEvaluator::new(instance.get(), queue)?))
    }

    fn supports(&self, feature: Feature) -> bool {
        shop::supports(feature)
    }

    fn is_offloaded(&self) -> bool {
        true
    }
}
