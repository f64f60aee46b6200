//! Which objectives there are. Each is one row of [`Objective::row`].

use std::fmt;
use std::str::FromStr;

use pfsp_step::internal::{Stake, Tally};

use crate::{Error, Instance, Lengths, TimeUnit};

/// Something to minimise.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Objective {
    /// When the last job ends.
    Makespan,
    /// The sum of the times from each job's release to its end.
    Flowtime,
    /// The sum of the times by which jobs end after their due dates.
    Tardiness,
    /// The same, with each job's time multiplied by its weight.
    WeightedTardiness,
    /// The number of jobs that end after their due dates.
    LateJobs,
    /// The sum of those jobs' weights.
    WeightedLateJobs,
    /// The longest time by which a job ends after its due date; 0 if none does.
    MaxTardiness,
    /// All set-ups that are made, added up.
    SetupTime,
}

struct Row {
    /// In flags, in files and in sentences.
    names: [&'static str; 3],
    tally: Tally,
    from: Moment,
    is_weighted: bool,
}

/// From when a job's end counts.
enum Moment {
    Start,
    Release,
    DueDate,
}

impl Objective {
    /// Every objective, in order.
    pub const ALL: &'static [Self] = &[
        Self::Makespan,
        Self::Flowtime,
        Self::Tardiness,
        Self::WeightedTardiness,
        Self::LateJobs,
        Self::WeightedLateJobs,
        Self::MaxTardiness,
        Self::SetupTime,
    ];

    #[inline(always)]
    #[rustfmt::skip]
    const fn row(self) -> Row {
        use Moment::{DueDate, Release, Start};
        use Tally::{Count, Greatest, Setups, Sum};
        let (tally, from, is_weighted, names) = match self {
            Self::Makespan          => (Greatest, Start,   false, ["makespan"; 3]),
            Self::Flowtime          => (Sum,      Release, false, ["flowtime", "flowtime", "flow time"]),
            Self::Tardiness         => (Sum,      DueDate, false, ["tardiness"; 3]),
            Self::WeightedTardiness => (Sum,      DueDate, true,  ["weighted-tardiness", "weighted_tardiness", "weighted tardiness"]),
            Self::LateJobs          => (Count,    DueDate, false, ["late-jobs", "late_jobs", "late jobs"]),
            Self::WeightedLateJobs  => (Count,    DueDate, true,  ["weighted-late-jobs", "weighted_late_jobs", "weighted late jobs"]),
            Self::MaxTardiness      => (Greatest, DueDate, false, ["max-tardiness", "max_tardiness", "maximum tardiness"]),
            Self::SetupTime         => (Setups,   Start,   false, ["setup-time", "setup_time", "set-up time"]),
        };
        Row { names, tally, from, is_weighted }
    }

    /// The name in flags, such as `weighted-tardiness`.
    pub fn name(self) -> &'static str {
        self.row().names[0]
    }

    /// The key in JSON and CSV, such as `weighted_tardiness`.
    pub fn key(self) -> &'static str {
        self.row().names[1]
    }

    /// The words in a sentence, such as `flow time`.
    pub fn label(self) -> &'static str {
        self.row().names[2]
    }

    /// Whether it is about jobs that are late.
    #[inline]
    pub fn needs_due_dates(self) -> bool {
        matches!(self.row().from, Moment::DueDate)
    }

    /// Whether each job counts as many times as its weight.
    pub fn is_weighted(self) -> bool {
        self.row().is_weighted
    }

    /// Whether its values count jobs. Those of the others are times, in ticks.
    pub fn is_count(self) -> bool {
        self.tally() == Tally::Count
    }

    /// The unit of its values on a shop whose times have this one.
    pub fn unit(self, of_times: TimeUnit) -> TimeUnit {
        if self.is_count() { TimeUnit::WHOLE } else { of_times }
    }

    /// How to show its values on a shop whose times are shown so.
    pub fn lengths(self, of_times: Lengths) -> Lengths {
        if self.is_count() { Lengths::COUNT } else { of_times }
    }

    /// Its label as something that has a value, such as `count of late jobs`.
    #[doc(hidden)]
    pub fn noun(self) -> String {
        format!("{}{}", if self.is_count() { "count of " } else { "" }, self.label())
    }

    /// How it is made of the jobs' [stakes](Instance::stake).
    #[doc(hidden)]
    #[inline(always)]
    pub const fn tally(self) -> Tally {
        self.row().tally
    }

    /// All names, as in `makespan, flowtime, … and setup-time`.
    #[doc(hidden)]
    pub fn all_names() -> String {
        let names: Vec<&str> = Self::ALL.iter().map(|objective| objective.name()).collect();
        format!("{} and {}", names[..names.len() - 1].join(", "), names[names.len() - 1])
    }
}

impl Instance {
    /// What a job has to do with an objective.
    #[doc(hidden)]
    #[inline(always)]
    pub fn stake(&self, objective: Objective, job: usize) -> Stake<u64> {
        let row = objective.row();
        let weight = if row.is_weighted { self.weight(job).into() } else { 1 };
        let from = match row.from {
            Moment::Start => return Stake { from: 0, overdue: 0, weight },
            Moment::Release => return Stake { from: self.release_date(job), overdue: 0, weight },
            Moment::DueDate => self.due_date(job),
        };
        match from {
            Some(due @ 0..) => Stake { from: due.unsigned_abs(), overdue: 0, weight },
            Some(due) => Stake { from: 0, overdue: due.unsigned_abs(), weight },
            None => Stake { from: u64::MAX, overdue: 0, weight: 0 },
        }
    }

    /// Roughly what a tick's delay in the middle of an order adds to an objective. It lets a search weigh
    /// objectives of unlike scale.
    #[doc(hidden)]
    pub fn cost_of_delay(&self, objective: Objective) -> f64 {
        /// The jobs that are pushed past their due dates by a delay of one operation.
        const MADE_LATE: f64 = 5.0;
        let (jobs, operation) = (self.jobs() as f64, self.mean_time().max(1.0));
        match objective.tally() {
            Tally::Greatest => 1.0,
            Tally::Sum => jobs / 2.0,
            Tally::Count => {
                let weights = (0..self.jobs()).map(|job| self.stake(objective, job).weight);
                MADE_LATE * (weights.sum::<u64>() as f64 / jobs).max(1.0) / operation
            }
            Tally::Setups => self.machines() as f64,
        }
    }
}

impl fmt::Display for Objective {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.name())
    }
}

/// Takes the name, the key or the label, in any case and with any spaces, hyphens and underscores.
impl FromStr for Objective {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let bare = |name: &str| name.trim().to_lowercase().replace([' ', '-', '_'], "");
        let is_meant = |objective: &Self| objective.row().names.map(bare).contains(&bare(text));
        let unknown = || Error::UnknownObjective { name: text.to_owned() };
        Self::ALL.iter().copied().find(is_meant).ok_or_else(unknown)
    }
}
