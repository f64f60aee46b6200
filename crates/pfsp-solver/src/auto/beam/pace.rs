//! How wide the next beam of a series is.

use crate::auto::budget::Allowance;

/// While guides race, a beam may take one part in so many of the effort that its series has had.
/// So beams begin at width 1 and widen steadily, and there is a good front at any time.
const RACING_PARTS: f64 = 40.0;
/// After this share of its effort, a series stops racing, and runs its widest beams.
const RACING_SHARE: f64 = 0.3;
/// For one objective alone, a series also runs wide beams between its generations, for this share of its effort.
/// They find a good value early, and the generations stay narrow and many.
const EARLY_SHARE: f64 = 0.5;

pub(super) struct Pace {
    widest: usize,
    /// The effort for each node of width, as last measured.
    cost: f64,
    /// The share of the effort for wide beams between the generations, and the effort that they have had.
    early_share: f64,
    early_effort: f64,
    pub(super) width: usize,
}

impl Pace {
    pub(super) fn new(widest: usize, estimated_cost: u64, is_alone: bool) -> Self {
        let early_share = if is_alone { EARLY_SHARE } else { 0.0 };
        Self { widest, cost: estimated_cost as f64, early_share, early_effort: 0.0, width: 1 }
    }

    /// Sets the width of a generation, in a series whose last beams take one in so many `parts`.
    pub(super) fn begin_generation(&mut self, allowance: Allowance, parts: f64) {
        let raced = allowance.spent - self.early_effort;
        self.set_effort((raced / racing_parts(parts)).min(allowance.left / 8.0));
    }

    /// Sets the width of a wide beam, if it is time for one. At the widest that memory allows, racing
    /// goes on instead.
    pub(super) fn begin_wide(&mut self, allowance: Allowance, parts: f64) -> bool {
        let (spent, left) = (allowance.spent, allowance.left);
        let usual = spent / parts;
        let effort = if left < 1.8 * usual { left } else { usual };
        let is_late = spent > RACING_SHARE * (spent + left);
        let is_due = is_late || self.early_effort < self.early_share * spent;
        if !is_due || effort <= spent / racing_parts(parts) || self.width >= self.widest {
            return false;
        }
        self.early_effort += if is_late { 0.0 } else { effort };
        self.set_effort(effort);
        true
    }

    fn set_effort(&mut self, effort: f64) {
        self.width = ((effort / self.cost) as usize).clamp(1, self.widest);
    }

    /// Takes the effort of a beam that placed all its jobs.
    pub(super) fn measure(&mut self, effort: f64) {
        self.cost = (self.cost + (effort / self.width as f64).max(1.0)) / 2.0;
    }
}

/// A generation's beams are narrower than the last ones.
fn racing_parts(parts: f64) -> f64 {
    RACING_PARTS.max(1.5 * parts)
}
