//! The numbers of an instance, as one table of *parts*. Files, fingerprints, arrays and shops of
//! fewer jobs all follow it, so a new part is a row here, and its two conversions in `convert.rs`.

mod convert;

use crate::MAX_DATE;

/// A part's values in turn, with the last axis running fastest. Times are in ticks.
pub type Values<'a> = Box<dyn Iterator<Item = Option<i64>> + 'a>;

/// What a part has a value for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Axis {
    /// Each job.
    Job,
    /// Each machine.
    Machine,
    /// Each family.
    Family,
    /// Each entry of a list of any length. Where each machine has such a list, an entry's first
    /// field is its machine.
    Entry,
}

/// What a value is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Measure {
    /// A length of time that fits into 32 bits.
    Length,
    /// A length of time that may be as long as a plan.
    Span,
    /// A time from the start of the plan.
    Moment,
    /// A moment that may lie before the start.
    Deadline,
    /// How many times a job's tardiness counts.
    Weight,
    /// A family, counted from 0.
    Family,
    /// Yes or no, as 1 or 0.
    Answer,
    /// A whole number of these.
    Count(&'static str),
}

impl Measure {
    /// For a time, the most ticks that it can have.
    pub fn most_ticks(self) -> Option<u64> {
        match self {
            Self::Length => Some(u32::MAX.into()),
            Self::Span | Self::Moment | Self::Deadline => Some(MAX_DATE),
            Self::Weight | Self::Family | Self::Answer | Self::Count(_) => None,
        }
    }
}

/// What a part belongs to.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Topic {
    /// The work, and when it can begin.
    Work,
    /// What bears on tardiness alone.
    Lateness,
    /// The rules of the line.
    Rules,
    /// The [`Past`](crate::Past).
    Past,
}

/// The row of one [`Part`].
#[derive(Debug)]
pub struct Form {
    /// Its name in JSON and in Python.
    pub key: &'static str,
    /// What it belongs to.
    pub topic: Topic,
    /// What it has a value for.
    pub axes: &'static [Axis],
    /// Each value is a record of these fields, and mostly of one.
    pub fields: &'static [Measure],
    /// The value that holds where nothing is said, unless that is a case of its own.
    pub blank: Option<i64>,
}

macro_rules! parts {
    ($($Part:ident $key:literal: $topic:ident, $axes:expr, $fields:expr, $blank:expr;)+) => {
        /// A table or a list of an instance's numbers.
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub enum Part {
            $(#[doc = $key] $Part,)+
        }

        impl Part {
            /// In the order of result files, on which their fingerprints depend.
            pub const ALL: [Self; [$($key),+].len()] = [$(Self::$Part),+];

            /// Its row of the table.
            pub fn form(self) -> &'static Form {
                use Axis::{Entry, Family, Job, Machine};
                use Measure::{Count, Deadline, Length, Moment, Span, Weight};
                match self {
                    $(Self::$Part => &Form {
                        key: $key,
                        topic: Topic::$topic,
                        axes: &$axes,
                        fields: &$fields,
                        blank: $blank,
                    },)+
                }
            }
        }
    };
}

parts! {
    // A job skips a machine where it has no time.
    Times "times": Work, [Job, Machine], [Length], None;
    DueDates "due_dates": Lateness, [Job], [Deadline], None;
    Weights "weights": Lateness, [Job], [Weight], Some(1);
    ReleaseDates "release_dates": Work, [Job], [Moment], Some(0);
    MachineReady "machine_ready": Work, [Machine], [Moment], Some(0);
    Families "families": Work, [Job], [Measure::Family], Some(0);
    InitialSetups "initial_setups": Work, [Machine, Family], [Length], Some(0);
    JobSetups "job_setups": Work, [Job, Machine], [Length], Some(0);
    Changeovers "setup_times": Work, [Machine, Family, Family], [Length], Some(0);
    Stations "stations": Rules, [Machine], [Count("stations")], Some(1);
    Lags "lags": Rules, [Job, Machine], [Length], Some(0);
    Buffers "buffers": Rules, [Machine], [Count("places")], None;
    MaxWaits "max_waits": Rules, [Machine], [Span], None;
    // A window of the whole machine has no station.
    Downtime "downtime": Rules, [Machine, Entry],
        [Count("machines"), Moment, Moment, Count("stations")], None;
    // It is 1 where work cannot pause.
    Unbroken "unbroken": Rules, [Machine], [Measure::Answer], Some(0);
    // Where they differ from the job's time on the machine. It has none where it cannot go.
    StationTimes "station_times": Rules, [Entry],
        [Count("jobs"), Count("machines"), Count("stations"), Length], None;
    Now "now": Past, [], [Moment], None;
    LastFamilies "last_families": Past, [Entry], [Measure::Family], None;
    Fixed "fixed": Past, [Entry],
        [Count("jobs"), Count("machines"), Count("stations"), Span, Moment, Moment], None;
    // The start of the set-up, the end and the end of the lag, where they are not as the rules give them.
    Recorded "recorded": Past, [Entry], [Count("jobs"), Count("machines"), Moment, Moment, Moment], None;
    MachinesPassed "machines_passed": Past, [Job], [Count("machines")], Some(0);
    PartlyDone "partly_done": Past, [Entry], [Count("jobs"), Count("machines")], None;
}

impl Part {
    /// Its name in JSON and in Python.
    pub fn key(self) -> &'static str {
        self.form().key
    }

    /// The one with this key.
    pub fn named(key: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|part| part.key() == key)
    }

    /// Whether JSON has it in the cells of `times`.
    pub fn is_of_times(self) -> bool {
        matches!(self, Self::Times | Self::StationTimes)
    }

    /// Those of one topic.
    pub fn of(topic: Topic) -> impl Iterator<Item = Self> + Clone {
        Self::ALL.into_iter().filter(move |part| part.form().topic == topic)
    }
}

/// How many there are of what the parts have values for.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Size {
    /// The jobs.
    pub jobs: usize,
    /// The machines.
    pub machines: usize,
    /// The families, which are the jobs unless those are given families.
    pub families: usize,
}

impl Size {
    /// The length of each of a part's axes, without that of any entries.
    pub fn shape(self, part: Part) -> Vec<usize> {
        let length = |axis: &Axis| match axis {
            Axis::Job => Some(self.jobs),
            Axis::Machine => Some(self.machines),
            Axis::Family => Some(self.families),
            Axis::Entry => None,
        };
        part.form().axes.iter().filter_map(length).collect()
    }
}
