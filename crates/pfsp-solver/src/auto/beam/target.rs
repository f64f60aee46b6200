//! The limit on the makespan of the two-ended beams.
//!
//! Such a beam tends to use up all the room that its limit leaves, so the limit has to ask for more
//! than has been found. It asks for more after a success, and for less after a failure.

/// The first and the least step, as shares of the makespan.
const FIRST_STEP: f64 = 0.01;
const LEAST_STEP: f64 = 0.0002;

pub(super) struct Target {
    lower_bound: u64,
    /// The beams' own best. Under a limit that only other searches can meet, they would die early
    /// and learn little.
    best: u64,
    step: f64,
    has_succeeded: bool,
    pub(super) limit: u64,
}

impl Target {
    pub(super) fn new(lower_bound: u64) -> Self {
        Self {
            lower_bound,
            best: u64::MAX,
            step: FIRST_STEP,
            has_succeeded: false,
            limit: u64::MAX,
        }
    }

    /// Sets the next limit, below the beams' own best and below `to_beat`.
    pub(super) fn advance(&mut self, to_beat: u64) {
        let factor = if std::mem::take(&mut self.has_succeeded) { 3.0 } else { 0.5 };
        self.step = (self.step * factor).clamp(LEAST_STEP, FIRST_STEP);
        let best = self.best.min(to_beat);
        let step =
            ((best as f64 * self.step) as u64).min(best.saturating_sub(self.lower_bound) / 2);
        self.limit = best.saturating_sub(step.max(1));
    }

    pub(super) fn record(&mut self, makespan: u64) {
        (self.best, self.has_succeeded) = (self.best.min(makespan), true);
    }

    /// A beam has tried every order under the limit, and found none.
    pub(super) fn rule_out(&mut self) {
        self.lower_bound = self.lower_bound.max(self.limit + 1);
    }

    /// Whether nothing below `makespan` is left to find.
    pub(super) fn is_settled_at(&self, makespan: u64) -> bool {
        makespan <= self.lower_bound
    }
}
