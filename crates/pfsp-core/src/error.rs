use crate::{
    MAX_DATE, MAX_JOBS, MAX_MACHINES, MAX_PLACES, MAX_SETUP_ENTRIES, MAX_STATIONS, MAX_WEIGHT,
    MAX_WINDOWS, Objective,
};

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
    #[error("{found} {what} were given, but {expected} are needed")]
    Length { what: &'static str, expected: usize, found: usize },
    #[error("the {what} have the shape {found:?}, but need {expected:?}")]
    Shape { what: &'static str, expected: Vec<usize>, found: Vec<usize> },
    #[error(
        "job {job} is of family {family}, but there are {families} families; both count from 0"
    )]
    UnknownFamily { job: usize, family: usize, families: usize },
    #[error("an instance can have at most {MAX_JOBS} families, not {families}")]
    FamilyCount { families: usize },
    #[error(
        "changeovers between {families} families or jobs on {machines} machines are more than the limit of {MAX_SETUP_ENTRIES} times. Group the jobs into fewer families"
    )]
    SetupCount { families: usize, machines: usize },
    #[error("entry {index} of the {what}, counted from 0, is more than {MAX_DATE} ticks from 0")]
    Date { what: &'static str, index: usize },
    #[error("job {job}, counted from 0, has the weight {weight}, and the limit is {MAX_WEIGHT}")]
    Weight { job: usize, weight: u32 },
    #[error(
        "weights that add up to {total}, on a plan that may span {span} ticks, could take the weighted tardiness past 2^62. Use smaller weights or a larger unit"
    )]
    WeightedTardinessRange { total: u64, span: u64 },
    #[error("{} needs due dates, and no job has one", objective.noun())]
    NoDueDates { objective: Objective },
    #[error("{name:?} is not an objective: they are {}", Objective::all_names())]
    UnknownObjective { name: String },
    #[error(
        "{names:?} is not a pair of objectives: give two different ones, as in makespan,tardiness, or one alone"
    )]
    UnknownPair { names: String },
    #[error("job {job}, counted from 0, skips every machine, and needs at least one operation")]
    NoOperation { job: usize },
    #[error(
        "machine {machine}, counted from 0, needs 1 to {MAX_STATIONS} stations, not {stations}"
    )]
    StationCount { machine: usize, stations: usize },
    #[error(
        "the buffers have {places} places in all, and the limit is {MAX_PLACES}. Give no limit for those that never fill"
    )]
    PlaceCount { places: usize },
    #[error(
        "window {window} of machine {machine}, both counted from 0, lasts from {from} to {to}. It cannot end before it begins, or after {MAX_DATE}"
    )]
    Window { machine: usize, window: usize, from: u64, to: u64 },
    #[error(
        "machine {machine}, counted from 0, has {windows} windows of downtime, and the limit is {MAX_WINDOWS}"
    )]
    WindowCount { machine: usize, windows: usize },
    /// Nothing returns this. It stays for the programs that name it.
    #[error("longest waits do not go with downtime")]
    WaitsWithDowntime,
    #[error(
        "{jobs} jobs on a line whose plan may span {span} ticks could take the flow time past 2^60. Use a larger unit"
    )]
    FlowtimeRange { jobs: usize, span: u64 },
    #[error("the timetable of the jobs that have begun does not fit the shop: {why}")]
    Past { why: String },
    #[error("machine {machine} does not exist: there are {machines} machines, counted from 0")]
    UnknownMachine { machine: usize, machines: usize },
    #[error(
        "station {station} does not exist: machine {machine} has {stations}, and both count from 0"
    )]
    UnknownStation { machine: usize, station: usize, stations: usize },
    #[error("no station of machine {machine} can take job {job}; both count from 0")]
    NoStation { job: usize, machine: usize },
    #[error(
        "the {stations} stations of machine {machine}, counted from 0, differ, so their number cannot change"
    )]
    StationsDiffer { machine: usize, stations: usize },
    #[error(
        "a section cannot begin at machine {machine}, counted from 0. The first begins at 0, and each other at a later machine in front of which jobs can change their order"
    )]
    Section { machine: usize },
    #[error("job {job}, counted from 0, has a time that remains, but is on no machine")]
    NotBegun { job: usize },
}
