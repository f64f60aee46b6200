//! What the host and the kernels agree on. `kernels-rs` compiles this same file.
//!
//! Every kernel takes four buffers: the times (`u32`, by job), and the request, the work space and
//! the answer (all `u64` words).

/// The kernels, in the order of their launch.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kernel {
    /// One block works out the completion times of the sequence itself.
    Heads,
    /// A block for each target and tile of sources evaluates the moves, in 32 bits.
    Moves32,
    /// The same in 64 bits.
    Moves64,
    /// One block finds the best of the blocks' best moves.
    Choose,
}

/// The words at the start of a request. A word for each position follows, and then the staircase.
pub mod request {
    /// The length of the sequence.
    pub const JOBS: u32 = 0;
    /// The number of machines.
    pub const MACHINES: u32 = 1;
    /// The first source position.
    pub const FIRST_SOURCE: u32 = 2;
    /// The number of source positions.
    pub const SOURCES: u32 = 3;
    /// The bits of [`super::flag`].
    pub const FLAGS: u32 = 4;
    /// The weight of the makespan.
    pub const MAKESPAN_WEIGHT: u32 = 5;
    /// The weight of the flow time.
    pub const FLOWTIME_WEIGHT: u32 = 6;
    /// The aspiration level, without its lowest 32 bits.
    pub const ASPIRATION_HIGH: u32 = 7;
    /// Those 32 bits.
    pub const ASPIRATION_LOW: u32 = 8;
    /// The records in the staircase.
    pub const STAIRS: u32 = 9;
    /// The candidates that the answer has room for.
    pub const CAPACITY: u32 = 10;
    /// The blocks of the launch that evaluates the moves.
    pub const BLOCKS: u32 = 11;
    /// Uploaded as 0; the device counts the candidates here.
    pub const CANDIDATES: u32 = 12;
    /// The first position's word: its job, its first allowed target and the end of its targets.
    pub const POSITIONS: u32 = 13;
    /// The width of each of those three, and of each half of a move.
    pub const FIELD_BITS: u32 = 16;
}

/// What a request asks for.
pub mod flag {
    /// Write every move's makespan and flow time to the answer, by target and then by source.
    pub const TABLE: u64 = 1;
    /// The work space holds the heads.
    pub const HEADS: u64 = 2;
    /// Staying in place is a move.
    pub const STAYING: u64 = 4;
    /// Collect the moves that pass the staircase.
    pub const ENTRANTS: u64 = 8;
}

/// The answer to a scan.
pub mod answer {
    /// The record of the best move.
    pub const BEST: u32 = 0;
    /// How many candidates there were. Those past the capacity were not stored.
    pub const COUNT: u32 = super::RECORD;
    /// The first candidate's record.
    pub const CANDIDATES: u32 = COUNT + 1;
}

/// The words of a record: makespan, flow time, and the move with its source in the upper field.
pub const RECORD: u32 = 3;
/// The move of a record that holds none.
pub const NO_MOVE: u64 = u64::MAX;

/// Where the blocks' best moves begin in the work space. Before them is a row for each length of
/// prefix: when each machine is free, and the flow time.
#[inline(always)]
pub const fn block_bests(jobs: u32, machines: u32) -> u32 {
    (jobs + 1) * (machines + 1)
}
