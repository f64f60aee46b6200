//! The list of all settings. One that is added here is a field, a JSON key, a flag and a keyword.
//!
//! It takes the next free number, wherever it stands, since a program may cast a [`Setting`].

use std::time::Duration;

use pfsp_core::ObjectivePair;
use pfsp_core::calendar::{ClockUnit, DateOrder, Hours, Timing};

use crate::catalog::catalog;
use crate::value::Slot;
use crate::{
    AlgorithmName, Arity, BackendName, Bytes, ColourBy, DecimalMark, Form, OrderBy, PerMachine,
    ReadOrSkip, Rows, Skip, WhichPoint,
};

catalog! {
    /// Reading a file
    Reading reading: ReadSettings {
        /// Which of the file's instances or sheets to read
        0 Pick pick: Option<String> = "NAME|NUMBER",
        /// Make every warning an error
        1 Strict strict: bool = "",
        /// The machines' columns in the order of the line, such as Cut,Weld or Cut..Paint
        2 Machines machines: Vec<String> = "COLUMNS",
        /// The column of the jobs' names
        3 Names names: Option<String> = "COLUMN",
        /// The column of due dates
        4 Due due: Option<String> = "COLUMN",
        /// The column of release dates
        5 Release release: Option<String> = "COLUMN",
        /// The column that says how many times each job counts if it is late
        6 Weight weight: Option<String> = "COLUMN",
        /// The column of priorities: high, medium and low, or numbers from 1 as the most urgent
        7 Priority priority: Option<String> = "COLUMN",
        /// The column of the families, between which there are changeovers
        8 Family family: Option<String> = "COLUMN",
        /// A column of quantities; times are then for each piece
        9 Quantity quantity: Option<String> = "COLUMN",
        /// Leave out a column (by heading or number), a row (by any text in it), a sheet or a key
        10 Ignore ignore: Vec<String> = "COLUMN",
        /// Leave out what a workbook or an earlier result's calendar says for a setting: all of it, or one
        /// value, as in closed=2027-01-11
        59 Unset unset: Vec<String> = "SETTING[=VALUE]",
        /// Take a column or row as times, whatever it is called
        11 Keep keep: Vec<String> = "COLUMN",
        /// Give a column or row any role, such as "Prep=setup of Cut" or "row 3=header"
        12 Role role: Vec<(String, String)> = "COLUMN=ROLE",
        /// The machine that the changeovers under a title are for, or all
        13 SetupsOn setups_on: Vec<(String, String)> = "TITLE=MACHINE",
        /// What to do with a workbook's hidden and filtered rows and columns; by default they are
        /// skipped, with a warning
        14 Hidden hidden: Option<ReadOrSkip> = "WHAT",
        /// What to do with rows and columns that are struck through; by default they are read, with
        /// a warning
        15 Struck struck: Option<ReadOrSkip> = "WHAT",
        /// What the rows are
        16 Rows rows: Option<Rows> = "ROWS",
        /// What a time of 1 is where the file does not say: seconds, minutes or hours
        17 Unit unit: Option<ClockUnit> = "UNIT",
        /// Whether the day or the month comes first in dates such as 01/02/2027
        18 Dates dates: Option<DateOrder> = "ORDER",
        /// Whether dates such as 46399 are a spreadsheet's numbers of days
        19 DayNumbers day_numbers: Option<bool> = "ANSWER",
        /// The decimal mark
        20 Decimal decimal: Option<DecimalMark> = "MARK",
        /// The text's encoding, such as windows-1250
        21 Encoding encoding: Option<String> = "NAME",
        /// Whether the first row of numbers is a header
        22 Header header: Option<bool> = "ANSWER",
        /// Whether the first column of numbers holds ids
        23 Ids ids: Option<bool> = "ANSWER",
        /// Whether a last row or column of sums holds totals
        24 Totals totals: Option<bool> = "ANSWER",
        /// Where a job does not visit a machine: at empty cells, "-", "x" and "n/a", or at times of 0
        25 Skip skip: Vec<Skip> = "WHERE",
        /// Read empty cells, "-", "x" and "n/a" as times of 0. The job still waits its turn there
        26 EmptyAsZero empty_as_zero: bool = "",
    }
    /// Clock times (local, without time zones)
    Calendar calendar: CalendarSettings {
        /// When the plan begins, such as "2027-01-08 09:00"
        27 Start start: Option<String> = "DATE",
        /// When the line is open, such as "Mon-Fri 08:00-12:00,12:30-16:00"; by default always.
        /// A date can have its own, as in "2027-01-09 08:00-12:00", and so can a machine, as in
        /// "Paint=Mon-Fri 08:00-12:00"
        28 Hours hours: Vec<Hours> = "HOURS",
        /// A day on which no shift begins, or FIRST..LAST
        29 Closed closed: Vec<String> = "DATE",
        /// What lags, waits, lateness and all other lengths of time count: working, the default, is the
        /// hours in which the line is open; with clock, nights and days off count too
        60 Timing timing: Option<Timing> = "TIMING",
    }
    /// The line (a value without a machine holds for all others)
    Line line: LineSettings {
        /// When a machine comes free: after a time such as 1:30, or with a start at a date or a
        /// time of the first day
        30 Ready ready: Vec<(String, String)> = "MACHINE=TIME",
        /// How many stations of a machine work side by side, at most 16
        31 Stations stations: Vec<PerMachine> = "[MACHINE=]N",
        /// The time after a machine's work until the job can go on, as for drying or transport; or
        /// the heading of a column that has it for each job
        32 Lag lag: Vec<PerMachine> = "[MACHINE=]TIME",
        /// The places in front of a machine, or "unlimited". A job that finds no place blocks its last
        /// machine
        33 Buffers buffers: Vec<PerMachine> = "[MACHINE=]N",
        /// How long a job may wait in front of a machine, or "unlimited"
        34 MaxWait max_wait: Vec<PerMachine> = "[MACHINE=]TIME",
        /// When a machine is down, or one station such as Weld/2. Each end is a time as for a machine
        /// that comes free, and a date alone is that whole day. "none" calls off what a workbook or an
        /// earlier plan says
        35 Down down: Vec<PerMachine> = "[MACHINE=]FROM..TO",
        /// A machine whose work cannot pause, and so waits until it fits between downtime and closed
        /// hours; or "all" or "none"
        61 Unbroken unbroken: Vec<String> = "MACHINE",
        /// How fast a station works, as in Laser/2=1.5. The jobs' times are divided by it
        62 Speed speed: Vec<PerMachine> = "MACHINE/STATION=FACTOR",
        /// Whether jobs may change their order while they wait in front of a machine; by default they
        /// keep one order on the whole line
        63 Overtaking overtaking: Option<bool> = "ANSWER",
    }
    /// Objectives
    Front front: FrontSettings {
        /// Any two, or one alone, of makespan, flowtime, tardiness, weighted-tardiness, late-jobs,
        /// weighted-late-jobs, max-tardiness and setup-time; by default makespan,flowtime, or those of the
        /// result files. A workbook with due dates and a sheet of settings has makespan and tardiness
        36 Objectives objectives: Option<ObjectivePair> = "A,B",
    }
    /// Search
    Search search: SearchSettings {
        /// How to search: auto, the default, combines beam search, local search and an exact
        /// method; tabu is Żelazny and Pempera's multi-start tabu search
        37 Algorithm algorithm: Option<AlgorithmName> = "ALGORITHM",
        /// What evaluates the moves: auto, the default, is simd, the processor's vector
        /// instructions; scalar is the plain baseline; cuda needs a build with that feature
        38 Backend backend: Option<BackendName> = "BACKEND",
        /// Stop after this long; by default 5 ms x jobs x machines, from 0.5 to 60
        39 TimeLimit time_limit: Option<Duration> = "SECONDS",
        /// Stop after this many iterations, which makes the run repeatable. For tabu, moves of each
        /// start; for auto, about a millisecond of each thread's work
        40 Iterations iterations: Option<u64> = "N",
        /// Stop once the front has gained no point for this long, with no default time limit
        41 StallLimit stall_limit: Option<Duration> = "SECONDS",
        /// Complete the front and prove it, however long that takes; by default only if it fits
        /// into the time. For shops of up to 20 jobs, and a few more where they fit into memory
        42 Prove prove: bool = "",
        /// The most memory that a proof takes, such as 500MB; by default 2GB
        43 MemoryLimit memory_limit: Option<Bytes> = "SIZE",
        /// The number of starts of tabu; by default 10
        44 Starts starts: Option<usize> = "N",
        /// The seed of all random choices; by default 0
        45 Seed seed: Option<u64> = "N",
        /// The number of threads; by default all cores
        46 Threads threads: Option<usize> = "N",
    }
    /// Planning again
    Replanning replanning: ReplanningSettings {
        /// The moment until which the earlier plan was followed: a date and time, or without a
        /// calendar the time since its start
        47 At at: Option<String> = "MOMENT",
        /// The number of the point that was handed out; by default the one that the result chose
        48 Followed followed: Option<usize> = "POINT",
        /// Jobs that are done, whatever the earlier plan says; a column "Status" can say so too
        49 Done done: Vec<String> = "A,B,C",
        /// The last machine that a job has finished, or "none"; a column "Passed" can say so too. It needs
        /// no earlier plan
        64 Passed passed: Vec<(String, String)> = "JOB=MACHINE",
        /// The time that a job still needs on the machine where it is; a column "Remaining" can
        /// say so too
        50 Remaining remaining: Vec<(String, String)> = "JOB[@MACHINE]=TIME",
        /// Keep these jobs at the head, in this order, such as those that have started
        51 First first: Option<String> = "A,B,C",
        /// What a list of jobs gives, where their names are numbers too
        52 OrderBy order_by: Option<OrderBy> = "WHAT",
    }
    /// One schedule
    Choice choice: ChoiceSettings {
        /// The point of the front: an objective for its best, its number, or by default the knee
        53 Point point: Option<WhichPoint> = "WHICH",
        /// Choose instead the best in the other objective among the points whose makespan is at most this
        54 MaxMakespan max_makespan: Option<String> = "TIME",
    }
    /// Charts
    Chart chart: ChartSettings {
        /// What the colours of Gantt bars tell apart; by default families, where there are some
        55 Colours colours: Option<ColourBy> = "WHAT",
    }
    ; elsewhere {
        /// Plan again after this result. Its calendar, objectives and rules hold, unless they are given anew
        56 Replan replan,
        /// A file of changeovers between families: from/to matrices, or a list of machine, from, to and time
        57 Setups setups,
        /// A front whose bare columns have the second objective first
        58 Swap swap,
    }
}

impl Setting {
    /// Those that [`Settings`] has.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        Group::ALL.iter().flat_map(|group| group.settings()).copied()
    }

    /// The one with this [key](Setting::key).
    pub fn named(key: &str) -> Option<Self> {
        Self::all().find(|setting| setting.key() == key)
    }

    /// Why it would refuse this value, if it would.
    pub fn refusal(self, text: &str) -> Option<String> {
        Settings::default().put(self, text).err()
    }
}

#[cfg(test)]
mod tests {
    use super::Setting::{Down, Keep, Objectives, Pick, Swap, Unset};

    #[test]
    fn a_new_setting_leaves_the_others_their_numbers() {
        let numbers = [Pick, Unset, Keep, Down, Objectives, Swap].map(|setting| setting as usize);
        assert_eq!(numbers, [0, 59, 11, 35, 36, 58]);
    }
}
