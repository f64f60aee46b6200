//! The C entry points. Handles are numbers, and are checked.
#![allow(non_snake_case, clippy::too_many_arguments, reason = "the interface is NVIDIA's")]

use std::cell::RefCell;
use std::ffi::{CStr, c_char};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use crate::driver::{
    Driver, Failure, INVALID_VALUE, capability, has_watchdog, most_shared_bytes, most_threads,
};
use crate::execute::Grid;

const INVALID_DEVICE: u32 = 101;
const INVALID_CONTEXT: u32 = 201;
const EVENT_BLOCKING_SYNC: u32 = 1;
const CONTEXT: usize = 0xc0;

thread_local! {
    /// The last is the current one.
    static CONTEXTS: RefCell<Vec<usize>> = const { RefCell::new(Vec::new()) };
}

fn current_context() -> usize {
    CONTEXTS.with_borrow(|stack| stack.last().copied().unwrap_or(0))
}

unsafe extern "C" {
    safe fn atexit(callback: extern "C" fn()) -> i32;
}

fn lock() -> MutexGuard<'static, Driver> {
    extern "C" fn print_ledger() {
        eprintln!("stand-in: {}", lock().ledger());
    }
    static DRIVER: LazyLock<Mutex<Driver>> = LazyLock::new(|| {
        atexit(print_ledger);
        Mutex::default()
    });
    DRIVER.lock().unwrap_or_else(PoisonError::into_inner)
}

fn serve(
    name: &'static str,
    needs_context: bool,
    call: impl FnOnce(&mut Driver) -> Result<(), Failure>,
) -> u32 {
    let driver = &mut *lock();
    let result = match driver.injected(name) {
        Some(code) => return code,
        None if needs_context && (current_context() != CONTEXT || driver.contexts == 0) => {
            Err((INVALID_CONTEXT, "this thread has no current context".into()))
        }
        None => call(driver),
    };
    result.map_or_else(
        |(code, why)| {
            eprintln!("stand-in: {name}: {why}");
            driver.faults += usize::from(code != INVALID_DEVICE);
            code
        },
        |()| 0,
    )
}

/// Declares entry points. `&mut` parameters are the interface's pointers to results.
macro_rules! entry_points {
    ($driver:ident, needs_context: $needs_context:literal, $(fn $name:ident($($argument:ident: $type:ty),*) $body:block)*) => {$(
        #[unsafe(no_mangle)]
        unsafe extern "C" fn $name($($argument: $type),*) -> u32 {
            serve(stringify!($name), $needs_context, |$driver| {
                let _ = &$driver;
                $body;
                Ok(())
            })
        }
    )*};
}

entry_points! {
    driver, needs_context: false,

    fn cuInit(_flags: u32) {}
    fn cuDeviceGet(device: &mut i32, ordinal: i32) {
        *device = (ordinal == 0).then_some(0).ok_or((INVALID_DEVICE, "there is one device".into()))?;
    }
    fn cuDeviceGetAttribute(value: &mut u32, attribute: u32, _device: i32) {
        // CU_DEVICE_ATTRIBUTE_: threads and shared memory of a block, the watchdog, and the compute capability.
        let known = [(1, most_threads()), (8, most_shared_bytes()), (17, has_watchdog()), (75, capability() / 10), (76, capability() % 10)];
        *value = known.iter().find(|known| known.0 == attribute).ok_or((INVALID_VALUE, format!("attribute {attribute}")))?.1;
    }
    fn cuDeviceGetName(name: *mut c_char, length: i32, _device: i32) {
        let own = c"pfsp's stand-in";
        let fits = usize::try_from(length).is_ok_and(|length| own.count_bytes() < length);
        fits.then_some(()).ok_or((INVALID_VALUE, "the name's buffer is too short".into()))?;
        // SAFETY: the interface takes a buffer of that length, which the name and its zero fit.
        unsafe { name.copy_from(own.as_ptr(), own.count_bytes() + 1) };
    }
    fn cuDevicePrimaryCtxSetFlags_v2(_device: i32, flags: u32) {
        driver.context_flags = flags;
    }
    fn cuDevicePrimaryCtxRetain(context: &mut usize, _device: i32) {
        (*context, driver.contexts) = (CONTEXT, driver.contexts + 1);
    }
    fn cuDevicePrimaryCtxRelease_v2(_device: i32) {
        driver.contexts = driver.contexts.checked_sub(1).ok_or((INVALID_CONTEXT, "released twice".into()))?;
    }
    fn cuCtxSetCurrent(context: usize) {
        CONTEXTS.with_borrow_mut(|stack| {
            stack.pop();
            stack.extend((context != 0).then_some(context));
        });
    }
    fn cuCtxGetCurrent(context: &mut usize) {
        *context = current_context();
    }
    fn cuCtxPushCurrent_v2(context: usize) {
        CONTEXTS.with_borrow_mut(|stack| stack.push(context));
        driver.pushed += 1;
    }
    fn cuCtxPopCurrent_v2(context: &mut usize) {
        let popped = CONTEXTS.with_borrow_mut(Vec::pop).zip(driver.pushed.checked_sub(1));
        (*context, driver.pushed) = popped.ok_or((INVALID_CONTEXT, "no context was pushed".into()))?;
    }
    fn cuGetErrorString(_code: u32, text: &mut *const c_char) {
        *text = c"an error of the stand-in".as_ptr();
    }
}

entry_points! {
    driver, needs_context: true,

    fn cuCtxGetFlags(flags: &mut u32) {
        *flags = driver.context_flags;
    }
    fn cuModuleLoadDataEx(module: &mut usize, ptx: *const c_char, options: u32, keys: usize, values: usize) {
        if (options, keys, values) != (0, 0, 0) {
            return Err((INVALID_VALUE, "no options are known, so their arrays must be null".into()));
        }
        // SAFETY: the interface takes a C string.
        *module = driver.load(&unsafe { CStr::from_ptr(ptx) }.to_string_lossy())?;
    }
    fn cuModuleUnload(module: usize) {
        driver.unload(module)?;
    }
    fn cuModuleGetFunction(function: &mut usize, module: usize, name: *const c_char) {
        // SAFETY: the interface takes a C string.
        *function = driver.function(module, &unsafe { CStr::from_ptr(name) }.to_string_lossy())?;
    }
    fn cuFuncGetAttribute(value: &mut u32, attribute: u32, function: usize) {
        driver.kernel(function)?;
        *value = (attribute == 0).then(most_threads).ok_or((INVALID_VALUE, format!("attribute {attribute}")))?;
    }
    fn cuMemAlloc_v2(address: &mut u64, length: usize) {
        *address = driver.memory.allocate(length);
    }
    fn cuMemFree_v2(address: u64) {
        driver.memory.free(address).map_err(|why| (INVALID_VALUE, why))?;
    }
    fn cuMemAllocHost_v2(address: &mut *mut u64, length: usize) {
        let mut words = vec![0; length.div_ceil(8)];
        *address = words.as_mut_ptr();
        driver.pinned.insert(address.addr(), words);
    }
    fn cuMemFreeHost(address: usize) {
        driver.pinned.remove(&address).ok_or((INVALID_VALUE, "not page-locked memory".into()))?;
    }
    fn cuStreamCreateWithPriority(stream: &mut usize, flags: u32, _priority: i32) {
        if flags != 1 {
            return Err((INVALID_VALUE, "this stream would wait for the default one".into()));
        }
        *stream = driver.create_stream();
    }
    fn cuStreamDestroy_v2(stream: usize) {
        driver.destroy_stream(stream)?;
    }
    fn cuEventCreate(event: &mut usize, flags: u32) {
        *event = driver.create_event(flags & EVENT_BLOCKING_SYNC != 0);
    }
    fn cuEventDestroy_v2(event: usize) {
        driver.destroy_event(event)?;
    }
    fn cuEventRecord(event: usize, stream: usize) {
        driver.record(event, stream)?;
    }
    fn cuMemcpyHtoDAsync_v2(to: u64, from: usize, length: usize, stream: usize) {
        driver.uploaded += length;
        driver.enqueue(stream, Box::new(move |memory| {
            let (region, offset) = memory.locate(to)?;
            // SAFETY: the interface requires the host's buffer to stay valid until the copy has run.
            region.write(offset, unsafe { std::slice::from_raw_parts(from as *const u8, length) })
        }))?;
    }
    fn cuMemcpyDtoHAsync_v2(to: usize, from: u64, length: usize, stream: usize) {
        driver.downloaded += length;
        driver.enqueue(stream, Box::new(move |memory| {
            let (region, offset) = memory.locate(from)?;
            let bytes = region.read(offset, length)?;
            // SAFETY: the interface requires the host's buffer to stay valid until the copy has run.
            unsafe { (to as *mut u8).copy_from(bytes.as_ptr(), length) };
            Ok(())
        }))?;
    }
    fn cuLaunchKernel(
        function: usize, blocks: u32, grid_y: u32, grid_z: u32, threads: u32, block_y: u32, block_z: u32,
        shared_bytes: u32, stream: usize, arguments: *const *const u64, _extra: usize
    ) {
        if [grid_y, grid_z, block_y, block_z] != [1; 4] {
            return Err((INVALID_VALUE, "only one-dimensional launches are known".into()));
        }
        let kernel = driver.kernel(function)?;
        // SAFETY: the interface takes a pointer to each of the kernel's parameters.
        let arguments = (0..kernel.parameters).map(|index| unsafe { **arguments.add(index) }).collect();
        driver.launch(kernel, Grid { blocks, threads, shared_bytes, arguments }, stream)?;
    }
}

#[unsafe(no_mangle)]
extern "C" fn cuEventSynchronize(event: usize) -> u32 {
    let code = serve("cuEventSynchronize", true, |driver| driver.synchronize(event));
    if code != 0 {
        let _ = lock().take_work(event);
    }
    code
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_context_is_current_only_on_the_thread_that_set_it() {
        // SAFETY: these calls take no pointers but references.
        let allocate = || unsafe { cuMemAlloc_v2(&mut 0, 8) };
        // SAFETY: likewise.
        let opened = unsafe { [cuDevicePrimaryCtxRetain(&mut 0, 0), cuCtxSetCurrent(CONTEXT)] };
        assert_eq!(opened, [0, 0]);
        assert_eq!(allocate(), 0);
        assert_eq!(std::thread::spawn(allocate).join().unwrap(), INVALID_CONTEXT);
    }

    #[test]
    fn dangling_options_and_ptx_for_a_newer_gpu_or_driver_are_refused() {
        // SAFETY: these calls take no pointers but references.
        let opened = unsafe { [cuDevicePrimaryCtxRetain(&mut 0, 0), cuCtxSetCurrent(CONTEXT)] };
        assert_eq!(opened, [0, 0]);
        // SAFETY: the text is a C string, and the options are never read.
        let load = |ptx: &CStr, options| unsafe {
            cuModuleLoadDataEx(&mut 0, ptx.as_ptr(), 0, options, options)
        };
        assert_eq!(load(c".version 7.0\n.target sm_50", 0), 0);
        assert_eq!(load(c".version 7.0\n.target sm_50", 8), INVALID_VALUE);
        assert_eq!(load(c".version 7.0\n.target sm_75", 0), 218);
        assert_eq!(load(c".version 7.1\n.target sm_50", 0), 222);
    }
}
