//! A stream with its buffers, and the shop on the device.

use std::ops::Range;
use std::sync::Arc;

use cust::memory::{DeviceBuffer, LockedBuffer};

use super::gpu::{Current, Gpu};
use super::raw::Status;
use super::status::{failed, launch_failed};
use super::stream::Stream;
use crate::CudaError;
use crate::device::{Device, Launch, Limits};

// In both types, `drop` makes the context current, and it stays so for the fields before `dropping`.

#[derive(Debug)]
pub(super) struct Uploaded {
    on_device: DeviceBuffer<u32>,
    pub(super) words: Vec<u32>,
    dropping: Option<Current>,
    gpu: Arc<Gpu>,
}

pub(super) struct Queue {
    stream: Stream,
    request: DeviceBuffer<u64>,
    work: DeviceBuffer<u64>,
    answer: DeviceBuffer<u64>,
    /// Page-locked, so that copies of one stream overlap the kernels of another.
    staged_request: LockedBuffer<u64>,
    staged_answer: LockedBuffer<u64>,
    /// Whether queued work may still use the staged buffers.
    in_flight: bool,
    dropping: Option<Current>,
    instance: Arc<Uploaded>,
}

impl Uploaded {
    pub(super) fn new(gpu: &Arc<Gpu>, words: Vec<u32>, stream: &Stream) -> Result<Self, Status> {
        // SAFETY: the copy below fills it before anything reads it.
        let mut on_device = unsafe { DeviceBuffer::uninitialized(words.len()) }?;
        // SAFETY: both sides are left alone until the stream has finished, on the next line.
        unsafe { stream.upload(&words, &mut on_device) }?;
        stream.synchronize()?;
        Ok(Self { on_device, words, dropping: None, gpu: Arc::clone(gpu) })
    }
}

impl Queue {
    pub(super) fn new(instance: Arc<Uploaded>, stream: Stream) -> Result<Self, Status> {
        // SAFETY: it has no words.
        let empty = || unsafe { DeviceBuffer::uninitialized(0) };
        Ok(Self {
            instance,
            stream,
            request: empty()?,
            work: empty()?,
            answer: empty()?,
            staged_request: LockedBuffer::new(&0, 0)?,
            staged_answer: LockedBuffer::new(&0, 0)?,
            in_flight: false,
            dropping: None,
        })
    }

    fn enter(&self) -> Result<Current, CudaError> {
        self.instance.gpu.enter().map_err(failed("selecting the GPU"))
    }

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
                unsafe { self.stream.upload(staged.as_slice(), &mut grown) }?;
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

    fn has_watchdog(&self) -> bool {
        self.instance.gpu.has_watchdog
    }

    fn reserve(&mut self, request: usize, work: usize, answer: usize) -> Result<(), CudaError> {
        let _current = self.enter()?;
        self.finish()?;
        self.grow(request, work, answer).map_err(failed("allocating buffers"))
    }

    fn submit(
        &mut self,
        request: &[u64],
        launches: &mut dyn Iterator<Item = Launch>,
    ) -> Result<(), CudaError> {
        let _current = self.enter()?;
        self.finish()?;
        self.in_flight = true;
        let (stream, staged) =
            (&self.stream, &mut self.staged_request.as_mut_slice()[..request.len()]);
        staged.copy_from_slice(request);
        // SAFETY: while `in_flight` is set, the staged request is neither changed nor freed.
        unsafe { stream.upload(staged, &mut self.request) }
            .map_err(failed("uploading an order"))?;
        let [request, work, answer] =
            [&self.request, &self.work, &self.answer].map(|buffer| buffer.as_device_ptr().as_raw());
        let buffers = [self.instance.on_device.as_device_ptr().as_raw(), request, work, answer];
        for launch in launches {
            // SAFETY: the evaluator has sized the buffers, the grid and the shared memory for this
            // checked request, and while `in_flight` is set the buffers are not freed.
            unsafe { self.instance.gpu.launch(launch, stream, buffers) }.map_err(launch_failed)?;
        }
        Ok(())
    }

    fn answer(&mut self, words: Range<usize>) -> Result<&[u64], CudaError> {
        let _current = self.enter()?;
        self.in_flight = true;
        let staged = &mut self.staged_answer.as_mut_slice()[words.clone()];
        // SAFETY: the staged answer is not read before `finish`, nor freed while `in_flight` is set.
        unsafe { self.stream.download(&self.answer, words.start, staged) }
            .map_err(failed("downloading the moves"))?;
        self.finish()?;
        Ok(&self.staged_answer.as_slice()[words])
    }
}

// A drop cannot report an error. After one, the context is lost and takes its memory with it.

impl Drop for Queue {
    fn drop(&mut self) {
        self.dropping = self.enter().ok();
        let _ = self.finish();
    }
}

impl Drop for Uploaded {
    fn drop(&mut self) {
        self.dropping = self.gpu.enter().ok();
    }
}
