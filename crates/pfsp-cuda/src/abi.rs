//! What the host and the kernels agree on. `kernels-rs` compiles this same file.
//!
//! Every kernel takes four buffers: the shop (`u32` words, of which the first are the times by
//! job), and the request, the work space and the answer (all `u64` words).

/// Gives `$user` the list of kernels: each one's variant, its entry point, and its body in `kernels-rs`.
///
/// A *line* has dates, set-ups or other objectives, and *rule* kernels run the shared step. Those that end
/// in `on_N` keep the free times of N machines in registers, and know no set-ups. The others keep
/// times of 32 or 64 bits in shared memory.
macro_rules! with_kernels {
    ($user:ident) => {
        $user! {
            Choose = choose: select::choose;
            MovesOn8 = moves_on_8: moves::evaluate::<_, Fast<InRegisters<8>, false>>;
            LineMovesOn8 = line_moves_on_8: moves::evaluate::<_, Fast<InRegisters<8>, true>>;
            LineOrdersOn8 = line_orders_on_8: orders::evaluate::<_, Fast<InRegisters<8>, true>>;
            MovesOn12 = moves_on_12: moves::evaluate::<_, Fast<InRegisters<12>, false>>;
            LineMovesOn12 = line_moves_on_12: moves::evaluate::<_, Fast<InRegisters<12>, true>>;
            LineOrdersOn12 = line_orders_on_12: orders::evaluate::<_, Fast<InRegisters<12>, true>>;
            MovesOn20 = moves_on_20: moves::evaluate::<_, Fast<InRegisters<20>, false>>;
            LineMovesOn20 = line_moves_on_20: moves::evaluate::<_, Fast<InRegisters<20>, true>>;
            LineOrdersOn20 = line_orders_on_20: orders::evaluate::<_, Fast<InRegisters<20>, true>>;
            MovesOn32 = moves_on_32: moves::evaluate::<_, Fast<InRegisters<32>, false>>;
            LineMovesOn32 = line_moves_on_32: moves::evaluate::<_, Fast<InRegisters<32>, true>>;
            LineOrdersOn32 = line_orders_on_32: orders::evaluate::<_, Fast<InRegisters<32>, true>>;
            MovesOn48 = moves_on_48: moves::evaluate::<_, Fast<InRegisters<48>, false>>;
            LineMovesOn48 = line_moves_on_48: moves::evaluate::<_, Fast<InRegisters<48>, true>>;
            LineOrdersOn48 = line_orders_on_48: orders::evaluate::<_, Fast<InRegisters<48>, true>>;
            MovesOn64 = moves_on_64: moves::evaluate::<_, Fast<InRegisters<64>, false>>;
            LineMovesOn64 = line_moves_on_64: moves::evaluate::<_, Fast<InRegisters<64>, true>>;
            LineOrdersOn64 = line_orders_on_64: orders::evaluate::<_, Fast<InRegisters<64>, true>>;
            Moves32 = moves_32: moves::evaluate::<_, Fast<InShared<u32>, false>>;
            LineMoves32 = line_moves_32: moves::evaluate::<_, Fast<InShared<u32>, true>>;
            LineOrders32 = line_orders_32: orders::evaluate::<_, Fast<InShared<u32>, true>>;
            RuleMoves32 = rule_moves_32: moves::evaluate::<_, Ruled<u32>>;
            RuleOrders32 = rule_orders_32: orders::evaluate::<_, Ruled<u32>>;
            Moves64 = moves_64: moves::evaluate::<_, Fast<InShared<u64>, false>>;
            LineMoves64 = line_moves_64: moves::evaluate::<_, Fast<InShared<u64>, true>>;
            LineOrders64 = line_orders_64: orders::evaluate::<_, Fast<InShared<u64>, true>>;
            RuleMoves64 = rule_moves_64: moves::evaluate::<_, Ruled<u64>>;
            RuleOrders64 = rule_orders_64: orders::evaluate::<_, Ruled<u64>>;
        }
    };
}

macro_rules! declare_kernels {
    ($($variant:ident = $name:ident: $body:expr;)+) => {
        /// The kernels. A scan launches one for the moves, and then the choice among its blocks.
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub enum Kernel {
            $(#[doc = concat!("`", stringify!($name), "`")] $variant,)+
        }

        impl Kernel {
            /// Each with the name of its entry point, in the order of the variants.
            pub const ALL: [(Self, &str); [$(Self::$variant),+].len()] =
                [$((Self::$variant, stringify!($name))),+];
        }
    };
}

with_kernels!(declare_kernels);

/// The words of a job's record in the shop. Dates take two words, the low one first.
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
    /// Four words for its stake in each objective: the date from which its end counts, and the time
    /// by which it is overdue at 0.
    pub const STAKES: u32 = 4;
    /// Its weight in each objective.
    pub const WEIGHTS: u32 = 12;
    /// A changeover's row is this word of the job before, plus [`CHANGE_TO`] of the job after.
    pub const CHANGE_FROM: u32 = 14;
    /// See [`CHANGE_FROM`].
    pub const CHANGE_TO: u32 = 15;
    /// The length of a record. The kernels read four words at a time.
    pub const WORDS: u32 = 16;
}

/// The words that begin the rules in the shop. The last five say where a table begins. Times that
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
    /// By machine, a record of [`super::machine`].
    pub const MACHINES: u32 = 5;
    /// By job, its first machine and its trace.
    pub const ROUTES: u32 = 6;
    /// By job and machine, the lag; only if there are any.
    pub const LAGS: u32 = 7;
    /// By job and machine, whether it is skipped; only if any is.
    pub const SKIPS: u32 = 8;
    /// The length of this header.
    pub const WORDS: u32 = 9;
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
    /// Two places, or zeros if its stations are alike: where a pair such as [`WINDOWS`] begins for each
    /// station; and where their times do, by job and station, with two words each.
    pub const UNLIKE: u32 = 8;
    /// 1 if its work cannot pause, and a word to spare.
    pub const UNBROKEN: u32 = 10;
    /// The length of a record.
    pub const WORDS: u32 = 12;
    /// A buffer with room for all jobs.
    pub const NO_LIMIT: u32 = u32::MAX;
}

/// The words at the start of a request. Its positions follow, then any staircase, and then the heads.
pub mod request {
    /// The length of the sequence.
    pub const JOBS: u32 = 0;
    /// The number of machines, with any that pad the rows of times.
    pub const MACHINES: u32 = 1;
    /// The first source position. The orders of a population count as the sources of one target.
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
    /// Where the jobs' [`super::terms`] begin in the shop, and in the upper half the [`super::rules`].
    pub const TERMS: u32 = 13;
    /// The first target position.
    pub const FIRST_TARGET: u32 = 14;
    /// The number of target positions.
    pub const TARGETS: u32 = 15;
    /// Where the first row of [`super::head`]s begins, which is that before any job.
    pub const HEADS: u32 = 16;
    /// The length of such a row.
    pub const HEAD_WORDS: u32 = 17;
    /// The jobs from one row to the next.
    pub const HEAD_STRIDE: u32 = 18;
    /// For moves, a word for each position: its job, its first allowed target and the end of its targets.
    /// For orders, [`FIELDS`] jobs in each word, and each order begins a new word.
    pub const POSITIONS: u32 = 19;
    /// The width of each of those, and of each half of a move.
    pub const FIELD_BITS: u32 = 16;
    /// The fields of a word.
    pub const FIELDS: u32 = u64::BITS / FIELD_BITS;
}

/// The words of a row of heads: the line after the first jobs of the sequence.
pub mod head {
    /// The two objectives so far.
    pub const VALUES: u32 = 0;
    /// The last of those jobs, or [`NO_JOB`].
    pub const LAST_JOB: u32 = 2;
    /// When each machine is free; with rules, the lasting part of the step's state.
    pub const STATE: u32 = 3;
    /// Stands for the job before the first.
    pub const NO_JOB: u32 = u32::MAX;
}

/// What a request asks for.
pub mod flag {
    /// Write every move's two objectives to the answer, by target and then by source.
    pub const TABLE: u64 = 1;
    /// There is one order, in which each source changes places with each later target.
    pub const EXCHANGES: u64 = 2;
    /// Staying in place is a move.
    pub const STAYING: u64 = 4;
    /// Collect the moves that pass the staircase.
    pub const ENTRANTS: u64 = 8;
    /// Write each job's end to the answer, by order and then by job, in place of the objectives.
    pub const ENDS: u64 = 16;
    /// From this bit on, two bits for the first objective's tally and two for the second's.
    pub const TALLIES_AT: u32 = 5;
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
