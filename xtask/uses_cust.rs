//! A program that uses cust itself, and pfsp too. `cargo xtask gpu-check` builds and runs it.

use std::error::Error;

use cust::context::{Context, ContextFlags, CurrentContext};
use cust::device::Device;
use cust::memory::{DeviceBuffer, LockedBuffer};
use pfsp_backend::conformance::check_instance;

fn main() -> Result<(), Box<dyn Error>> {
    cust::init(cust::CudaFlags::empty())?;
    let context = Context::new(Device::get_device(0)?)?;
    context.set_flags(ContextFlags::SCHED_YIELD)?;
    // These go through pfsp's functions, before pfsp has opened the driver.
    // SAFETY: nothing reads it.
    let on_device = unsafe { DeviceBuffer::<u32>::uninitialized(8) }?;
    let locked = LockedBuffer::new(&7_u32, 8)?;

    let shop = pfsp_core::taillard::generate(5, 3, 1)?;
    let use_pfsp = || check_instance(&pfsp_cuda::Cuda::new().unwrap(), &shop, 0).unwrap();
    use_pfsp();
    assert_eq!(CurrentContext::get_flags()?, ContextFlags::SCHED_YIELD);
    assert_eq!(locked.as_slice(), [7; 8]);
    DeviceBuffer::drop(on_device).map_err(|(error, _)| error)?;

    let on_another_thread = || {
        use_pfsp();
        let mut current = std::ptr::dangling_mut();
        // SAFETY: it writes one handle.
        unsafe { cust::sys::cuCtxGetCurrent(&mut current) };
        assert!(current.is_null(), "a thread without a context is left without one");
    };
    std::thread::scope(|scope| _ = scope.spawn(on_another_thread));
    Ok(())
}
