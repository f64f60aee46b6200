//! What the step reads: the line, which all lanes share, and the job, which may differ by lane.

use crate::downtime::Windows;
use crate::number::Number;

/// The bits of a set of rules. The step is compiled for a set, and leaves out the code of the others.
pub mod rule {
    /// Machines need time before jobs.
    pub const SETUPS: u16 = 1;
    /// Some jobs do not visit some machines.
    pub const SKIPS: u16 = 2;
    /// Some machines have several stations.
    pub const STATIONS: u16 = 4;
    /// Time passes after some operations.
    pub const LAGS: u16 = 8;
    /// Some machines have limited room in front of them, or none.
    pub const BUFFERS: u16 = 16;
    /// Some of those do have places.
    pub const PLACES: u16 = 32;
    /// Jobs may wait only so long in front of some machines.
    pub const MAX_WAITS: u16 = 64;
    /// Some machines are down at times.
    pub const DOWNTIME: u16 = 128;
    /// The stations of some machine differ, in their times or in their downtime.
    pub const UNLIKE: u16 = 256;
    /// Work on some machine that is down at times cannot pause.
    pub const UNBROKEN: u16 = 512;

    /// Any line.
    pub const ALL: u16 = u16::MAX;
    /// Lags and blocking. The state is then one time for each machine, and the step is linear in
    /// (max, +), so a schedule has critical paths.
    pub const LINEAR: u16 = LAGS | BUFFERS;
    /// Stations, skips and lags. Nothing then tells a machine's stations apart, and a step that is
    /// compiled for just these keeps them sorted by when they are free.
    pub const QUEUES: u16 = STATIONS | SKIPS | LAGS;
    /// Lags and downtime, which is all that a plain line has in clock time.
    pub const PAUSES: u16 = LAGS | DOWNTIME;
}

/// Evaluates `body` with a constant that is the narrowest of the compiled sets that has these rules.
#[macro_export]
macro_rules! compiled_for {
    ($rules:expr, $RULES:ident => $body:expr) => {
        match $rules {
            rules if rules & !$crate::internal::rule::LINEAR == 0 => {
                const $RULES: u16 = $crate::internal::rule::LINEAR;
                $body
            }
            rules if rules & !$crate::internal::rule::QUEUES == 0 => {
                const $RULES: u16 = $crate::internal::rule::QUEUES;
                $body
            }
            rules if rules & !$crate::internal::rule::PAUSES == 0 => {
                const $RULES: u16 = $crate::internal::rule::PAUSES;
                $body
            }
            _ => {
                const $RULES: u16 = $crate::internal::rule::ALL;
                $body
            }
        }
    };
}

/// A run of the line's stations or places.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Span {
    /// The index of the first.
    pub first: usize,
    /// How many there are.
    pub count: usize,
}

/// The rules of one machine.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Machine {
    /// Its stations; at least one.
    pub stations: Span,
    /// The places in front of it, unless there is room for all jobs.
    pub places: Option<Span>,
    /// How long a job may wait in front of it; `u64::MAX` for no limit.
    pub max_wait: u64,
    /// Whether its stations differ, in their times or in their downtime.
    pub is_unlike: bool,
    /// Whether its work cannot pause. Set-ups always can.
    pub is_unbroken: bool,
}

/// The machines.
pub trait Line {
    /// The bits of the [`rule`]s that it has.
    fn rules(&self) -> u16;
    /// The number of machines.
    fn machines(&self) -> usize;
    /// One machine's rules.
    fn machine(&self, machine: usize) -> Machine;
    /// When a whole machine is down; or one `station` of an unlike machine, alone or with the others.
    fn downtime(&self, machine: usize, station: Option<usize>) -> impl Windows;
}

/// The job that is placed next. In a lane that does not run it, it is a blank that changes nothing.
pub trait Job<T: Number> {
    /// The lanes that run it.
    fn runs(&self) -> T::Mask;
    /// Whether it visits the machine in any lane. Yes is never wrong.
    fn may_visit(&self, machine: usize) -> bool;
    /// The lanes in which it does, if it may.
    fn visits(&self, machine: usize) -> T::Mask;
    /// The first machine that it visits.
    fn first_machine(&self) -> T;
    /// When it can begin.
    fn release(&self) -> T;
    /// Its time on the machine.
    fn time(&self, machine: usize) -> T;
    /// Its time on one station of an unlike machine, or the most that a lane holds if it cannot go there.
    fn time_on(&self, machine: usize, station: usize) -> T;
    /// The time after its work there, until it can go on.
    fn lag(&self, machine: usize) -> T;
    /// What a station keeps of it for the next changeover; never 0, which stands for no job yet.
    fn trace(&self) -> T;
    /// Its set-up on a station of the machine that has the `last` job's trace.
    fn setup(&self, machine: usize, last: T) -> T;
}
