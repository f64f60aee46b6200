//! The GPU itself, through cust.

use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError, Weak};

use cust::context::{Context, CurrentContext};
use cust::device::DeviceAttribute;
use cust::error::CudaError as Status;
use cust::function::FunctionAttribute;
use cust::memory::{AsyncCopyDestination, DeviceBuffer, LockedBuffer};
use cust::module::Module;
use cust::stream::{Stream, StreamFlags};
use cust::{CudaFlags, launch};
use pfsp_backend::{Backend, BackendError, Evaluator, Supported};
use pfsp_core::{Feature, Instance};

use crate::abi::Kernel;
use crate::device::{Device, Launch, Limits};
use crate::evaluator::GpuEvaluator;
use crate::{CudaError, shop};

const PTX: &str = include_str!("../kernels.ptx");
const KERNELS: [Kernel; 7] = [
    Kernel::Heads,
    Kernel::Moves32,
    Kernel::Moves64,
    Kernel::Choose,
    Kernel::LineHeads,
    Kernel::LineMoves32,
    Kernel::LineMoves64,
];
const LEAST_CAPABILITY: (i32, i32) = (7, 5);

/// Evaluates moves on an NVIDIA GPU. Each evaluator has a stream of its own.
#[derive(Debug)]
pub struct Cuda {
    gpu: Arc<Gpu>,
    /// The last instance uploaded, for as long as an evaluator uses it.
    uploaded: Mutex<Weak<Uploaded>>,
}

// In these three types, the fields are dropped in order, after `drop` has made the context current.

#[derive(Debug)]
struct Gpu {
    module: Module,
    context: Context,
    limits: Limits,
}

#[derive(Debug)]
struct Uploaded {
    on_device: DeviceBuffer<u32>,
    words: Vec<u32>,
    gpu: Arc<Gpu>,
}

struct Queue {
    stream: Stream,
    request: DeviceBuffer<u64>,
    work: DeviceBuffer<u64>,
    answer: DeviceBuffer<u64>,
    /// Page-locked, so that copies of one stream overlap the kernels of another.
    staged_request: LockedBuffer<u64>,
    staged_answer: LockedBuffer<u64>,
    /// Whether queued work may still use the staged buffers.
    in_flight: bool,
    instance: Arc<Uploaded>,
}

impl Cuda {
    /// Opens the first GPU, and loads the kernels.
    pub fn new() -> Result<Self, CudaError> {
        Self::on_device(0)
    }

    /// Opens the GPU with this number, counted from 0.
    pub fn on_device(ordinal: u32) -> Result<Self, CudaError> {
        let no_device = |status| CudaError::NoDevice { cause: cause(status) };
        cust::init(CudaFlags::empty()).map_err(no_device)?;
        let device = cust::device::Device::get_device(ordinal).map_err(no_device)?;
        let ask = |attribute| {
            device.get_attribute(attribute).map_err(failed("asking for the GPU's limits"))
        };
        let (major, minor) = (
            ask(DeviceAttribute::ComputeCapabilityMajor)?,
            ask(DeviceAttribute::ComputeCapabilityMinor)?,
        );
        if (major, minor) < LEAST_CAPABILITY {
            return Err(CudaError::TooOld { major, minor });
        }
        let (mut threads, shared_bytes) = (
            ask(DeviceAttribute::MaxThreadsPerBlock)?,
            ask(DeviceAttribute::MaxSharedMemoryPerBlock)?,
        );

        let context = Context::new(device).map_err(failed("opening the GPU"))?;
        // cust misaligns the driver's arrays for some options, so it gets none.
        let module = Module::from_ptx(PTX, &[]).map_err(failed("loading the kernels"))?;
        for kernel in KERNELS {
            let own = module
                .get_function(name(kernel))
                .and_then(|kernel| kernel.get_attribute(FunctionAttribute::MaxThreadsPerBlock));
            threads = threads.min(own.map_err(failed("loading the kernels"))?);
        }
        let limits =
            Limits { threads: threads.max(1) as usize, shared_bytes: shared_bytes.max(0) as usize };
        Ok(Self { gpu: Arc::new(Gpu { module, context, limits }), uploaded: Mutex::default() })
    }

    fn upload(&self, instance: &Instance, stream: &Stream) -> Result<Arc<Uploaded>, Status> {
        let mut last = self.uploaded.lock().unwrap_or_else(PoisonError::into_inner);
        let words = shop::words(instance);
        if let Some(same) = last.upgrade().filter(|uploaded| uploaded.words == words) {
            return Ok(same);
        }
        // SAFETY: the copy below fills it before anything reads it.
        let mut on_device = unsafe { DeviceBuffer::uninitialized(words.len()) }?;
        // SAFETY: both sides are left alone until the stream has finished, on the next line.
        unsafe { on_device.async_copy_from(&words, stream) }?;
        stream.synchronize()?;
        let uploaded = Arc::new(Uploaded { on_device, words, gpu: Arc::clone(&self.gpu) });
        *last = Arc::downgrade(&uploaded);
        Ok(uploaded)
    }

    fn queue(&self, instance: &Instance) -> Result<Queue, Status> {
        self.gpu.enter()?;
        let stream = Stream::new(StreamFlags::NON_BLOCKING, None)?;
        let empty = || DeviceBuffer::from_slice(&[]);
        Ok(Queue {
            instance: self.upload(instance, &stream)?,
            stream,
            request: empty()?,
            work: empty()?,
            answer: empty()?,
            staged_request: LockedBuffer::new(&0, 0)?,
            staged_answer: LockedBuffer::new(&0, 0)?,
            in_flight: false,
        })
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

impl Gpu {
    /// The current context belongs to a thread, and evaluators move between threads.
    fn enter(&self) -> Result<(), Status> {
        CurrentContext::set_current(&self.context)
    }
}

impl Queue {
    fn finish(&mut self) -> Result<(), CudaError> {
        if self.in_flight {
            // A fault inside a kernel shows only here.
            self.stream.synchronize().map_err(launch_failed)?;
            self.in_flight = false;
        }
        Ok(())
    }

    fn grow(&mut self, request: usize, work: usize, answer: usize) -> Result<(), Status> {
        let buffers = [
            (&mut self.request, Some(&mut self.staged_request), request),
            (&mut self.work, None, work),
            (&mut self.answer, Some(&mut self.staged_answer), answer),
        ];
        for (buffer, staged, words) in
            buffers.into_iter().filter(|(buffer, _, words)| buffer.len() < *words)
        {
            let words = words.next_power_of_two();
            // SAFETY: the kernels write what they read of the work space. The others are filled below.
            let mut grown = unsafe { DeviceBuffer::uninitialized(words) }?;
            if let Some(staged) = staged {
                *staged = LockedBuffer::new(&0, words)?;
                // SAFETY: both sides are left alone until the stream has finished, on the next line.
                unsafe { grown.async_copy_from(staged.as_slice(), &self.stream) }?;
                self.stream.synchronize()?;
            }
            *buffer = grown;
        }
        Ok(())
    }
}

impl Device for Queue {
    fn limits(&self) -> Limits {
        self.instance.gpu.limits
    }

    fn reserve(&mut self, request: usize, work: usize, answer: usize) -> Result<(), CudaError> {
        self.instance.gpu.enter().map_err(failed("selecting the GPU"))?;
        self.finish()?;
        self.grow(request, work, answer).map_err(failed("allocating buffers"))
    }

    fn submit(
        &mut self,
        request: &[u64],
        launches: &mut dyn Iterator<Item = Launch>,
    ) -> Result<(), CudaError> {
        self.finish()?;
        self.in_flight = true;
        let (stream, staged) =
            (&self.stream, &mut self.staged_request.as_mut_slice()[..request.len()]);
        staged.copy_from_slice(request);
        // SAFETY: while `in_flight` is set, the staged request is neither changed nor freed.
        unsafe { self.request.index(0..request.len()).async_copy_from(staged, stream) }
            .map_err(failed("uploading an order"))?;
        let [request, work, answer] =
            [&self.request, &self.work, &self.answer].map(|buffer| buffer.as_device_ptr());
        let shop = self.instance.on_device.as_device_ptr();
        for Launch { kernel, blocks, threads, shared_bytes } in launches {
            let kernel =
                self.instance.gpu.module.get_function(name(kernel)).map_err(launch_failed)?;
            let (blocks, threads, shared_bytes) =
                (blocks as u32, threads as u32, shared_bytes as u32);
            // SAFETY: every kernel takes these four pointers, and the evaluator has sized the
            // buffers, the grid and the shared memory for this checked request.
            let launched = unsafe {
                launch!(kernel<<<blocks, threads, shared_bytes, stream>>>(shop, request, work, answer))
            };
            launched.map_err(launch_failed)?;
        }
        Ok(())
    }

    fn answer(&mut self, words: Range<usize>) -> Result<&[u64], CudaError> {
        self.in_flight = true;
        let staged = &mut self.staged_answer.as_mut_slice()[words.clone()];
        // SAFETY: the staged answer is not read before `finish`, nor freed while `in_flight` is set.
        unsafe { self.answer.index(words.clone()).async_copy_to(staged, &self.stream) }
            .map_err(failed("downloading the moves"))?;
        self.finish()?;
        Ok(&self.staged_answer.as_slice()[words])
    }
}

// A drop cannot report an error. After one, the context is lost and takes its memory with it.

impl Drop for Queue {
    fn drop(&mut self) {
        let _ = self.instance.gpu.enter();
        let _ = self.finish();
    }
}

impl Drop for Uploaded {
    fn drop(&mut self) {
        let _ = self.gpu.enter();
    }
}

impl Drop for Gpu {
    fn drop(&mut self) {
        let _ = self.enter();
    }
}

fn name(kernel: Kernel) -> &'static str {
    match kernel {
        Kernel::Heads => "heads",
        Kernel::Moves32 => "moves_32",
        Kernel::Moves64 => "moves_64",
        Kernel::Choose => "choose",
        Kernel::LineHeads => "line_heads",
        Kernel::LineMoves32 => "line_moves_32",
        Kernel::LineMoves64 => "line_moves_64",
    }
}

/// cust's `Display` calls the driver, and can itself fail.
fn cause(status: Status) -> String {
    format!("{status:?}")
}

fn failed(action: &'static str) -> impl Fn(Status) -> CudaError {
    move |status| match status {
        Status::OutOfMemory => CudaError::OutOfMemory { action },
        _ => CudaError::Driver { action, cause: cause(status) },
    }
}

fn launch_failed(status: Status) -> CudaError {
    match status {
        Status::OutOfMemory => CudaError::OutOfMemory { action: "running a kernel" },
        _ => CudaError::Launch { cause: cause(status) },
    }
}
