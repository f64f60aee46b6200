//! What the host and the kernels agree on. `kernels-rs` compiles this same file.
//!
//! Every kernel takes four buffers: the shop (`u32` words, of which the first are the times by
//! job), and the request, the work space and the answer (all `u64` words).

/// The kernels. A scan launches one for the heads, one for the moves, and then the choice.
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
    /// [`Kernel::Heads`] for a line: a shop with set-ups, dates or other objectives.
    LineHeads,
    /// [`Kernel::Moves32`] for a line.
    LineMoves32,
    /// [`Kernel::Moves64`] for a line.
    LineMoves64,
    /// [`Kernel::Moves32`] for a line with rules, by the shared step. It takes no heads.
    RuleMoves32,
    /// The same in 64 bits.
    RuleMoves64,
}

impl Kernel {
    /// Each with the name of its entry point, in the order above.
    pub const ALL: [(Self, &core::ffi::CStr); 9] = [
        (Self::Heads, c"heads"),
        (Self::Moves32, c"moves_32"),
        (Self::Moves64, c"moves_64"),
        (Self::Choose, c"choose"),
        (Self::LineHeads, c"line_heads"),
        (Self::LineMoves32, c"line_moves_32"),
        (Self::LineMoves64, c"line_moves_64"),
        (Self::RuleMoves32, c"rule_moves_32"),
        (Self::RuleMoves64, c"rule_moves_64"),
    ];
}

/// The words of a job's record in the shop of a line. Dates take two words, the low one first.
///
/// A set-up is the sum of two rows of the shop, with a word for each machine. A part that the
/// instance does not have is a row of zeros.
pub mod terms {
    /// The release date.
    pub const RELEASE: u32 = 0;
    /// The row of the job's own set-ups.
    pub const OWN_SETUPS: u32 = 2;
    /// The row of its set-ups as the first job.
    pub const INITIAL_SETUPS: u32 = 3;
    /// A changeover's row is this word of the job before, plus [`CHANGE_TO`] of the job after.
    pub const CHANGE_FROM: u32 = 4;
    /// See [`CHANGE_FROM`].
    pub const CHANGE_TO: u32 = 5;
    /// Its stake in the first objective, and then that in the second. Each is the date from which
    /// its end counts, in two's complement, and then its weight.
    pub const STAKES: u32 = 6;
    /// The length of a stake.
    pub const STAKE_WORDS: u32 = 3;
    /// The length of a record.
    pub const WORDS: u32 = STAKES + 2 * STAKE_WORDS;
}

/// The words that begin the rules in the shop. The last six say where a table begins. Times that
/// can pass 32 bits take two words, the low one first.
pub mod rules {
    /// The bits of the step's rules.
    pub const BITS: u32 = 0;
    /// The number of all stations.
    pub const STATIONS: u32 = 1;
    /// The number of all places.
    pub const PLACES: u32 = 2;
    /// The words from one family's changeovers to the next's.
    pub const FAMILY_STRIDE: u32 = 3;
    /// The changeovers from the first family.
    pub const CHANGEOVERS: u32 = 4;
    /// The state before any job.
    pub const STATE: u32 = 5;
    /// By machine, a record of [`super::machine`].
    pub const MACHINES: u32 = 6;
    /// By job, its first machine and its trace.
    pub const ROUTES: u32 = 7;
    /// By job and machine, the lag; only if there are any.
    pub const LAGS: u32 = 8;
    /// By job and machine, whether it is skipped; only if any is.
    pub const SKIPS: u32 = 9;
    /// The length of this header.
    pub const WORDS: u32 = 10;
}

/// The words of a machine's record among the rules.
pub mod machine {
    /// Its first station, and then their number.
    pub const STATIONS: u32 = 0;
    /// Its first place, and then their number or [`NO_LIMIT`].
    pub const PLACES: u32 = 2;
    /// The longest wait.
    pub const MAX_WAIT: u32 = 4;
    /// Where its windows begin, with four words each, and then their number.
    pub const WINDOWS: u32 = 6;
    /// The length of a record.
    pub const WORDS: u32 = 8;
    /// A buffer with room for all jobs.
    pub const NO_LIMIT: u32 = u32::MAX;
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
    /// The weight of the first objective.
    pub const FIRST_WEIGHT: u32 = 5;
    /// The weight of the second.
    pub const SECOND_WEIGHT: u32 = 6;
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
    /// For a line: where the jobs' [`super::terms`] begin in the shop. Just before them are the
    /// machines' ready times, in two words each. The upper half says where the [`super::rules`] begin.
    pub const TERMS: u32 = 13;
    /// The first target position.
    pub const FIRST_TARGET: u32 = 14;
    /// The number of target positions.
    pub const TARGETS: u32 = 15;
    /// The first position's word: its job, its first allowed target and the end of its targets.
    pub const POSITIONS: u32 = 16;
    /// The width of each of those three, and of each half of a move.
    pub const FIELD_BITS: u32 = 16;
}

/// What a request asks for.
pub mod flag {
    /// Write every move's two objectives to the answer, by target and then by source.
    pub const TABLE: u64 = 1;
    /// The work space holds the heads.
    pub const HEADS: u64 = 2;
    /// Staying in place is a move.
    pub const STAYING: u64 = 4;
    /// Collect the moves that pass the staircase.
    pub const ENTRANTS: u64 = 8;
    /// On a line: from this bit on, two bits for the first objective's tally and two for the second's.
    pub const TALLIES_AT: u32 = 4;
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

/// The words of a record: the two objectives, and the move with its source in the upper field.
pub const RECORD: u32 = 3;
/// The move of a record that holds none.
pub const NO_MOVE: u64 = u64::MAX;

/// The words of a row of heads: when each machine is free, and the two objectives.
#[inline(always)]
pub const fn heads_row(machines: u32) -> u32 {
    machines + 2
}

/// Where the blocks' best moves begin in the work space. Before them is a row of heads for each
/// length of prefix.
#[inline(always)]
pub const fn block_bests(jobs: u32, machines: u32) -> u32 {
    (jobs + 1) * heads_row(machines)
}
