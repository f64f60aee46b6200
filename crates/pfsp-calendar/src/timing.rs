/// What a plan's lengths of time count.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Timing {
    /// Only the hours in which the line is open. Time stops at night.
    #[default]
    Working,
    /// Every hour. Machines stand still while they are closed, and lags and waits go on.
    Clock,
}
