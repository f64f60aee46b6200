//! How wide the next beam of a series is.

use super::super::budget::Allowance;

/// While guides race, a beam may take one part in so many of the effort that its series has had.
/// So beams begin at width 1 and widen steadily, and there is a good front at any time.
const RACING_PARTS: f64 = 40.0;
/// After this share of its effort, a series stops racing, and runs its widest beams.
const RACING_SHARE: f64 = 0.3;

pub(super) struct Pace {
    widest: usize,
    /// The effort for each node of width, as last measured.
    cost: f64,
    pub(super) width: usize,
}

impl Pace {
    pub(super) fn new(widest: usize, estimated_cost: u64) -> Self {
        Self { widest, cost: estimated_cost as f64, width: 1 }
    }

    /// Sets the width of a heat, in a series whose last beams take one in so many `parts`.
    pub(super) fn begin_heat(&mut self, allowance: Allowance, parts: f64) {
        self.set_effort((allowance.spent / racing_parts(parts)).min(allowance.left / 8.0));
    }

    /// Sets the width of one of the last few beams, if it is time for them. At the widest that
    /// memory allows, racing goes on instead.
    pub(super) fn begin_final(&mut self, allowance: Allowance, parts: f64) -> bool {
        let (spent, left) = (allowance.spent, allowance.left);
        let usual = spent / parts;
        let effort = if left < 1.8 * usual { left } else { usual };
        let is_time = spent > RACING_SHARE * (spent + left) && effort > spent / racing_parts(parts);
        is_time && self.width < self.widest && {
            self.set_effort(effort);
            true
        }
    }

    fn set_effort(&mut self, effort: f64) {
        self.width = ((effort / self.cost) as usize).clamp(1, self.widest);
    }

    /// Takes the effort of a beam that placed all its jobs.
    pub(super) fn measure(&mut self, effort: f64) {
        self.cost = (self.cost + (effort / self.width as f64).max(1.0)) / 2.0;
    }
}

/// A heat's beams are narrower than the last ones.
fn racing_parts(parts: f64) -> f64 {
    RACING_PARTS.max(1.5 * parts)
}
