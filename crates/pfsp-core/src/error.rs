use crate::{MAX_JOBS, MAX_MACHINES};

/// Why an instance, an order or a move was refused. Jobs and positions count from 0.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message explains its fields")]
pub enum Error {
    #[error("an instance needs 1 to {MAX_JOBS} jobs, not {jobs}")]
    JobCount { jobs: usize },
    #[error("an instance needs 1 to {MAX_MACHINES} machines, not {machines}")]
    MachineCount { machines: usize },
    #[error("row {row} has {found} times, but the first row has {expected}")]
    RaggedRow { row: usize, expected: usize, found: usize },
    #[error("{found} names were given, but {expected} are needed")]
    NameCount { expected: usize, found: usize },
    #[error("the order has {found} jobs, but the instance has {expected}")]
    OrderLength { expected: usize, found: usize },
    #[error("job {job} does not exist: there are {jobs} jobs, counted from 0")]
    UnknownJob { job: usize, jobs: usize },
    #[error("job {job} is in the order twice")]
    RepeatedJob { job: usize },
    #[error("position {position} does not exist: there are {jobs} jobs, counted from 0")]
    UnknownPosition { position: usize, jobs: usize },
    #[error("{name:?} is not one of Taillard's instances, ta001 to ta120")]
    UnknownBenchmark { name: String },
    #[error("a seed of Taillard's generator lies between 1 and 2^31 - 2, and {seed} does not")]
    Seed { seed: u32 },
    #[error("times can have at most 9 decimal places, not {places}")]
    DecimalPlaces { places: u32 },
}
