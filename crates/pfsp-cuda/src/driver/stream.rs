//! A stream that does not wait for the default one, which another library of the process may keep busy.

use cust::memory::{DeviceBuffer, DeviceCopy};

use super::raw::{self, Handle, Status};

pub(super) struct Stream {
    pub(super) handle: Handle,
    /// A thread that waits for the stream itself spins, unless the flags of the context say otherwise,
    /// which other libraries share. One that waits for this event sleeps.
    event: Option<Handle>,
}

impl Stream {
    pub(super) fn new() -> Result<Self, Status> {
        let (mut handle, mut event) = Default::default();
        raw::cuStreamCreateWithPriority(&mut handle, raw::STREAM_NON_BLOCKING, 0).check()?;
        let mut stream = Self { handle, event: None };
        raw::cuEventCreate(&mut event, raw::EVENT_BLOCKING_SYNC | raw::EVENT_DISABLE_TIMING)
            .check()?;
        stream.event = Some(event);
        Ok(stream)
    }

    /// Queues a copy to the start of a buffer.
    ///
    /// # Safety
    /// Both sides must be left alone until the stream has finished.
    pub(super) unsafe fn upload<T: DeviceCopy>(
        &self,
        from: &[T],
        to: &mut DeviceBuffer<T>,
    ) -> Result<(), Status> {
        let to = address(to, 0, from.len())?;
        // SAFETY: both sides have so many bytes, and the caller keeps them.
        unsafe {
            raw::cuMemcpyHtoDAsync_v2(to, from.as_ptr().cast(), size_of_val(from), self.handle)
        }
        .check()
    }

    /// Queues a copy of a buffer's values from `start` on.
    ///
    /// # Safety
    /// As for [`Stream::upload`].
    pub(super) unsafe fn download<T: DeviceCopy>(
        &self,
        from: &DeviceBuffer<T>,
        start: usize,
        to: &mut [T],
    ) -> Result<(), Status> {
        let from = address(from, start, to.len())?;
        // SAFETY: both sides have so many bytes, and the caller keeps them.
        unsafe {
            raw::cuMemcpyDtoHAsync_v2(to.as_mut_ptr().cast(), from, size_of_val(to), self.handle)
        }
        .check()
    }

    /// Sleeps until it has finished.
    pub(super) fn synchronize(&self) -> Result<(), Status> {
        let event = self.event.ok_or(Status::INVALID_VALUE)?;
        // SAFETY: the stream and the event are alive.
        unsafe { raw::cuEventRecord(event, self.handle) }.check()?;
        // SAFETY: likewise.
        unsafe { raw::cuEventSynchronize(event) }.check()
    }
}

fn address<T: DeviceCopy>(
    buffer: &DeviceBuffer<T>,
    start: usize,
    count: usize,
) -> Result<u64, Status> {
    let address = buffer.as_device_ptr().as_raw() + (start * size_of::<T>()) as u64;
    if start + count <= buffer.len() { Ok(address) } else { Err(Status::INVALID_VALUE) }
}

impl Drop for Stream {
    fn drop(&mut self) {
        if let Some(event) = self.event {
            // SAFETY: it is not used again.
            let _ = unsafe { raw::cuEventDestroy_v2(event) };
        }
        // SAFETY: it is not used again, and the driver lets queued work finish.
        let _ = unsafe { raw::cuStreamDestroy_v2(self.handle) };
    }
}
