//! What one forward beam is asked to do.

use std::ops::Range;

use pfsp_backend::{BackendError, Weights};
use pfsp_core::{Objective, Solution};
use rand::RngExt;

use crate::auto::context::{Aim, Context};

/// The share of the segments in the middle of the front that have a limit.
const CAPPED_SEGMENTS: f64 = 0.35;
/// Shorter ones are nearly always as good as they can be.
const SHORTEST_SEGMENT: f64 = 20.0;

/// Order the `segment` of a known order afresh, at the least cost.
pub(super) struct Goal {
    pub(super) known: Solution,
    pub(super) segment: Range<usize>,
    pub(super) weights: Weights,
    /// The longest makespan that is of use.
    pub(super) limit: Option<u64>,
}

impl Goal {
    pub(super) fn whole(context: &mut Context<'_, '_>, aim: Aim) -> Result<Self, BackendError> {
        let (index, weights) = context.pick_goal(aim)?;
        let known = context.front.items()[index].clone();
        Ok(Self { segment: 0..known.order().len(), known, weights, limit: None })
    }

    pub(super) fn segment(context: &mut Context<'_, '_>, aim: Aim) -> Result<Self, BackendError> {
        let mut goal = Self::whole(context, aim)?;
        goal.segment = any_segment(context);
        if aim == Aim::Middle && context.random.random_bool(CAPPED_SEGMENTS) {
            goal.cap(context)?;
        }
        Ok(goal)
    }

    /// All but the two ends of an order, under a limit. A short makespan comes mostly from the
    /// ends, which a forward beam is poor at finding; between them there is much to gain.
    pub(super) fn between_ends(context: &mut Context<'_, '_>) -> Result<Self, BackendError> {
        let (mut goal, jobs) = (Self::whole(context, Aim::Middle)?, context.instance.jobs());
        let longest = 1.0 + jobs as f64 / 3.0;
        let (start, end) = (
            context.log_uniform(0.3..longest) as usize,
            context.log_uniform(1.0..longest) as usize,
        );
        goal.segment = start.min(jobs - 1)..jobs.saturating_sub(end).max(start + 1).min(jobs);
        goal.cap(context)?;
        Ok(goal)
    }

    /// Holds the makespan by a limit instead of by its weight.
    fn cap(&mut self, context: &mut Context<'_, '_>) -> Result<(), BackendError> {
        // With rules, a beam has no bound that could keep it.
        if self.weights.pair().first() == Objective::Makespan && !context.instance.has_rules() {
            let (points, own) = (context.front.points(), self.known.makespan());
            let next = points
                .iter()
                .map(|point| point[0])
                .find(|&makespan| makespan > own)
                .unwrap_or(own + 1);
            self.limit = Some(context.random.random_range(own..next));
            let [makespan, second] = self.weights.both();
            // Some weight stays, lest the beam use up its room early and die.
            let steepest = second.saturating_mul(context.instance.jobs() as u32);
            self.weights =
                Weights::of(self.weights.pair(), [makespan.min(steepest) / 5 * 2, second])?;
        }
        Ok(())
    }
}

/// Of any length, anywhere.
pub(super) fn any_segment(context: &mut Context<'_, '_>) -> Range<usize> {
    let jobs = context.instance.jobs();
    let length = (context.log_uniform(SHORTEST_SEGMENT..jobs as f64) as usize).clamp(1, jobs);
    // A segment that would stick out lies against the end instead, where most is to be gained.
    let start = context.random.random_range(0..jobs).saturating_sub(length / 2).min(jobs - length);
    start..start + length
}
