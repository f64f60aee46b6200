//! The driver's state: what is allocated, and what waits in each stream.
//!
//! Work is done only when an event after it is awaited, so a result that is read too early is stale.

use std::collections::HashMap;
use std::sync::Arc;

use crate::execute::{self, Grid, Schedule};
use crate::memory::DeviceMemory;
use crate::parse::{self, Kernel};

/// A `CUresult` other than success, and the reason for it.
pub(crate) type Failure = (u32, String);

pub(crate) const INVALID_VALUE: u32 = 1;
const INVALID_PTX: u32 = 218;
const UNSUPPORTED_PTX_VERSION: u32 = 222;
const INVALID_HANDLE: u32 = 400;
const NOT_FOUND: u32 = 500;
const LAUNCH_FAILED: u32 = 719;

/// Work in a stream. A copy touches the host's memory only when it runs.
pub(crate) type Work = Box<dyn FnOnce(&mut DeviceMemory) -> Result<(), String> + Send>;

struct Event {
    /// Whether a thread that waits for it sleeps.
    is_blocking: bool,
    /// Its stream, and how much of that stream's work comes before it.
    recorded: Option<(usize, usize)>,
}

#[derive(Default)]
pub(crate) struct Driver {
    pub(crate) memory: DeviceMemory,
    pub(crate) contexts: usize,
    /// The contexts that threads have pushed and not popped.
    pub(crate) pushed: usize,
    /// Those of the primary context. Whoever sets them last has them.
    pub(crate) context_flags: u32,
    pub(crate) pinned: HashMap<usize, Vec<u64>>,
    modules: HashMap<usize, Vec<(usize, Arc<Kernel>)>>,
    streams: HashMap<usize, Vec<Work>>,
    events: HashMap<usize, Event>,
    handles: usize,
    calls: HashMap<&'static str, u64>,
    launches: usize,
    /// The most threads in a launch of several blocks.
    largest: u64,
    /// How often a thread has waited without sleeping.
    spins: usize,
    pub(crate) uploaded: usize,
    pub(crate) downloaded: usize,
    /// Misuses of the interface and faults in kernels; injected errors are not among them.
    pub(crate) faults: usize,
}

fn setting(name: &str, default: u32) -> u32 {
    std::env::var(name).map_or(default, |value| value.parse().expect("a limit is a number"))
}

pub(crate) fn most_threads() -> u32 {
    setting("STAND_IN_THREADS", 1024)
}

pub(crate) fn most_shared_bytes() -> u32 {
    setting("STAND_IN_SHARED", 48 << 10)
}

pub(crate) fn has_watchdog() -> u32 {
    setting("STAND_IN_WATCHDOG", 1)
}

pub(crate) fn capability() -> u32 {
    setting("STAND_IN_CAPABILITY", 50)
}

/// The stand-in is the oldest driver that pfsp supports, that of CUDA 11.0, which knows PTX 7.0.
fn check_header(ptx: &str) -> Result<(), Failure> {
    let number = |directive: &str| {
        let rest = ptx.lines().find_map(|line| line.strip_prefix(directive))?;
        rest.trim().replace('.', "").parse::<u32>().ok()
    };
    if number(".version ").is_some_and(|version| version > 70) {
        return Err((UNSUPPORTED_PTX_VERSION, "the PTX is newer than the driver".into()));
    }
    if number(".target sm_").is_some_and(|target| target > capability()) {
        return Err((INVALID_PTX, "the PTX is for a newer GPU".into()));
    }
    Ok(())
}

fn unknown(handle: &str) -> Failure {
    (INVALID_HANDLE, format!("unknown {handle}"))
}

impl Driver {
    /// Counts a call, and returns the error that is to be injected into it, if any.
    pub(crate) fn injected(&mut self, call: &'static str) -> Option<u32> {
        let count = self.calls.entry(call).and_modify(|count| *count += 1).or_insert(1);
        std::env::var("STAND_IN_FAIL").ok()?.strip_prefix(&format!("{call}:{count}:"))?.parse().ok()
    }

    fn handle(&mut self) -> usize {
        self.handles += 1;
        self.handles
    }

    pub(crate) fn load(&mut self, ptx: &str) -> Result<usize, Failure> {
        let replacement = std::env::var_os("STAND_IN_PTX")
            .map(|path| std::fs::read_to_string(path).expect("STAND_IN_PTX is a file"));
        let ptx = replacement.as_deref().unwrap_or(ptx);
        check_header(ptx)?;
        let kernels = parse::module(ptx).map_err(|why| (INVALID_PTX, why))?;
        let (module, kernels) = (
            self.handle(),
            kernels.into_iter().map(|kernel| (self.handle(), Arc::new(kernel))).collect(),
        );
        self.modules.insert(module, kernels);
        Ok(module)
    }

    pub(crate) fn unload(&mut self, module: usize) -> Result<(), Failure> {
        self.modules.remove(&module).map(drop).ok_or_else(|| unknown("module"))
    }

    pub(crate) fn function(&self, module: usize, name: &str) -> Result<usize, Failure> {
        let kernels = self.modules.get(&module).ok_or_else(|| unknown("module"))?;
        let found = kernels.iter().find(|(_, kernel)| kernel.name == name);
        found.map(|(handle, _)| *handle).ok_or_else(|| (NOT_FOUND, format!("no kernel {name}")))
    }

    pub(crate) fn kernel(&self, function: usize) -> Result<Arc<Kernel>, Failure> {
        let found = self.modules.values().flatten().find(|(handle, _)| *handle == function);
        found.map(|(_, kernel)| Arc::clone(kernel)).ok_or_else(|| unknown("function"))
    }

    pub(crate) fn create_stream(&mut self) -> usize {
        let stream = self.handle();
        self.streams.insert(stream, Vec::new());
        stream
    }

    pub(crate) fn destroy_stream(&mut self, stream: usize) -> Result<(), Failure> {
        match self.streams.remove(&stream).ok_or_else(|| unknown("stream"))?.len() {
            0 => Ok(()),
            _ => Err((
                INVALID_VALUE,
                "a stream is destroyed while its work may still use buffers".into(),
            )),
        }
    }

    pub(crate) fn enqueue(&mut self, stream: usize, work: Work) -> Result<(), Failure> {
        self.streams.get_mut(&stream).map(|queue| queue.push(work)).ok_or_else(|| unknown("stream"))
    }

    pub(crate) fn create_event(&mut self, is_blocking: bool) -> usize {
        let event = self.handle();
        self.events.insert(event, Event { is_blocking, recorded: None });
        event
    }

    pub(crate) fn destroy_event(&mut self, event: usize) -> Result<(), Failure> {
        self.events.remove(&event).map(drop).ok_or_else(|| unknown("event"))
    }

    pub(crate) fn record(&mut self, event: usize, stream: usize) -> Result<(), Failure> {
        let before = self.streams.get(&stream).ok_or_else(|| unknown("stream"))?.len();
        self.events.get_mut(&event).ok_or_else(|| unknown("event"))?.recorded =
            Some((stream, before));
        Ok(())
    }

    /// Takes the work before an event out of its stream. A fault, or an injected one, loses the rest of it.
    pub(crate) fn take_work(&mut self, event: usize) -> Result<Vec<Work>, Failure> {
        let event = self.events.get_mut(&event).ok_or_else(|| unknown("event"))?;
        self.spins += usize::from(!event.is_blocking);
        let Some((stream, before)) = event.recorded.take() else { return Ok(Vec::new()) };
        let queue = self.streams.get_mut(&stream).ok_or_else(|| unknown("stream"))?;
        Ok(queue.drain(..before).collect())
    }

    pub(crate) fn synchronize(&mut self, event: usize) -> Result<(), Failure> {
        self.take_work(event)?
            .into_iter()
            .try_for_each(|work| work(&mut self.memory))
            .map_err(|why| (LAUNCH_FAILED, why))
    }

    pub(crate) fn launch(
        &mut self,
        kernel: Arc<Kernel>,
        grid: Grid,
        stream: usize,
    ) -> Result<(), Failure> {
        let Grid { blocks, threads, shared_bytes, .. } = grid;
        if !(1..1 << 31).contains(&blocks)
            || !(1..=most_threads()).contains(&threads)
            || shared_bytes > most_shared_bytes()
        {
            return Err((
                INVALID_VALUE,
                format!(
                    "{blocks} blocks of {threads} threads and {shared_bytes} shared bytes are past the limits"
                ),
            ));
        }
        self.launches += 1;
        if blocks > 1 {
            self.largest = self.largest.max(u64::from(blocks) * u64::from(threads));
        }
        if setting("STAND_IN_DRY", 0) != 0 {
            return Ok(());
        }
        let schedule = Schedule::ALL[self.launches % Schedule::ALL.len()];
        self.enqueue(
            stream,
            Box::new(move |memory| execute::launch(&kernel, &grid, schedule, memory)),
        )
    }

    pub(crate) fn ledger(&self) -> String {
        let leaked = self.memory.allocations()
            + self.pinned.len()
            + self.modules.len()
            + self.streams.len()
            + self.events.len()
            + self.pushed
            + self.contexts;
        let streams = self.calls.get("cuStreamCreateWithPriority").unwrap_or(&0);
        let Self { faults, spins, launches, largest, uploaded, downloaded, .. } = self;
        format!(
            "leaked={leaked} faults={faults} spins={spins} streams={streams} launches={launches} largest={largest} uploaded={uploaded} downloaded={downloaded}"
        )
    }
}
