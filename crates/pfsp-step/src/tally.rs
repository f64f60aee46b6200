//! How a finished job adds to an objective. Like the step, it is written once, over an abstract number.

/// How an objective is made of its jobs. A job's *excess* is the time by which it ends after its
/// [`Stake::from`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Tally {
    /// The weighted sum of the excesses.
    Sum,
    /// The weight of the jobs that have an excess.
    Count,
    /// The greatest excess.
    Greatest,
    /// The sum of the set-ups.
    Setups,
}

/// What one job has to do with one objective.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Stake<T> {
    /// The moment from which its end counts: 0, its release date, its due date, or never.
    pub from: T,
    /// How long before 0 that moment lies. If this is not 0, `from` is.
    pub overdue: T,
    /// How many times it counts in a sum or a count.
    pub weight: T,
}

/// When a job is done, and how long its set-ups took on all machines together.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Finished<T> {
    /// When it is done.
    pub end: T,
    /// Its set-ups.
    pub setup: T,
}

/// The value of an objective, or one in each lane. It may be wider than a time.
pub trait Total: Copy {
    /// A time, or one in each lane.
    type Time: Copy;

    /// `end + overdue - from`, or 0 if that is negative.
    fn excess(end: Self::Time, stake: &Stake<Self::Time>) -> Self::Time;
    /// The lesser of `time` and 1.
    fn at_most_one(time: Self::Time) -> Self::Time;
    /// With `term × weight` added.
    fn plus(self, term: Self::Time, weight: Self::Time) -> Self;
    /// The greater of the two.
    fn at_least(self, term: Self::Time) -> Self;
}

impl Tally {
    /// The one that is the lowest two bits as a number.
    #[inline(always)]
    pub fn from_bits(bits: u8) -> Self {
        match bits & 3 {
            0 => Self::Sum,
            1 => Self::Count,
            2 => Self::Greatest,
            _ => Self::Setups,
        }
    }

    /// `total` with one more job. It never falls, and a later end or a longer set-up never lowers it.
    #[inline(always)]
    pub fn add<T: Total>(self, total: T, job: Finished<T::Time>, stake: &Stake<T::Time>) -> T {
        match self {
            Self::Sum => total.plus(T::excess(job.end, stake), stake.weight),
            Self::Count => total.plus(T::at_most_one(T::excess(job.end, stake)), stake.weight),
            Self::Greatest => total.at_least(T::excess(job.end, stake)),
            Self::Setups => total.plus(job.setup, stake.weight),
        }
    }
}

impl<T: Copy> Stake<T> {
    /// The same in another number.
    #[inline(always)]
    pub fn map<U>(self, convert: impl Fn(T) -> U) -> Stake<U> {
        Stake {
            from: convert(self.from),
            overdue: convert(self.overdue),
            weight: convert(self.weight),
        }
    }
}

/// Only a sequence that repeats jobs could wrap.
impl Total for u64 {
    type Time = Self;

    #[inline(always)]
    fn excess(end: Self, stake: &Stake<Self>) -> Self {
        end.wrapping_add(stake.overdue).saturating_sub(stake.from)
    }

    #[inline(always)]
    fn at_most_one(time: Self) -> Self {
        time.min(1)
    }

    #[inline(always)]
    fn plus(self, term: Self, weight: Self) -> Self {
        self.wrapping_add(term.wrapping_mul(weight))
    }

    #[inline(always)]
    fn at_least(self, term: Self) -> Self {
        self.max(term)
    }
}

/// For searches that round, and evaluate their orders exactly afterwards.
impl Total for f32 {
    type Time = Self;

    #[inline(always)]
    fn excess(end: Self, stake: &Stake<Self>) -> Self {
        (end + stake.overdue - stake.from).max(0.0)
    }

    #[inline(always)]
    fn at_most_one(time: Self) -> Self {
        time.min(1.0)
    }

    #[inline(always)]
    fn plus(self, term: Self, weight: Self) -> Self {
        self + term * weight
    }

    #[inline(always)]
    fn at_least(self, term: Self) -> Self {
        self.max(term)
    }
}
