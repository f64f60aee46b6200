//! How large an instance can be.

/// The most jobs in an instance. With the other limits, it keeps every flow time and tardiness
/// below 2^60.
pub const MAX_JOBS: usize = 5_000;
/// The most machines in an instance.
pub const MAX_MACHINES: usize = 1_000;
/// The latest release date, ready time or due date, in ticks. A due date may be as far below 0.
pub const MAX_DATE: u64 = (1 << 44) - 1;
/// The greatest weight of a job.
pub const MAX_WEIGHT: u32 = 1_000_000;
/// The most changeover times in an instance: machines × families². That is 64 MiB, and enough for
/// 915 jobs on 20 machines if each job is its own family.
pub const MAX_SETUP_ENTRIES: usize = 1 << 24;
/// The most stations of a machine.
pub const MAX_STATIONS: usize = 16;
/// The most places in all buffers together. A buffer with room for all jobs does not count.
pub const MAX_PLACES: usize = 1 << 16;
/// The most windows of downtime of a station, once those that overlap are joined.
pub const MAX_WINDOWS: usize = 4_096;
