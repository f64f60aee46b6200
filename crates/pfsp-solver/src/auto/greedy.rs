//! Iterated greedy (Ruiz and Stützle, 2007) on a weighted cost: take some jobs out, put each back
//! at its best place, descend, and accept the result as in annealing.

use pfsp_backend::{BackendError, Weights};
use pfsp_core::{Objectives, Order};
use rand::RngExt;

use super::context::{BLOCK, Context};
use crate::knob;

/// The flow time's weight in the middle, so that slopes down to its inverse can be told apart.
const WEIGHT_SCALE: f64 = 16.0;

/// The part of the front that a walker works on.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Aim {
    Makespan,
    Middle,
    Flowtime,
}

/// Makes one walk after another, each from a point of the front. It can pause at any scan.
pub(super) struct Walker {
    aim: Aim,
    walk: Option<Walk>,
}

struct Walk {
    weights: Weights,
    temperature: f64,
    rounds_left: u32,
    hugs: bool,
    accepted: (Order, Objectives),
    trial: (Order, Objectives),
    /// The descent's next block of sources, and how many blocks in a row had no better move.
    block: usize,
    quiet_blocks: usize,
}

impl Walker {
    pub(super) fn new(aim: Aim) -> Self {
        Self { aim, walk: None }
    }

    pub(super) fn walk(
        &mut self,
        context: &mut Context<'_, '_>,
        until: u64,
    ) -> Result<(), BackendError> {
        while context.effort < until && !context.run.is_over() {
            let walk = match &mut self.walk {
                Some(walk) if walk.rounds_left > 0 => walk,
                over => over.insert(Walk::begin(self.aim, context)?),
            };
            if !walk.descend(context)? {
                walk.judge(context);
                walk.rebuild(context)?;
            }
        }
        Ok(())
    }
}

impl Walk {
    fn begin(aim: Aim, context: &mut Context<'_, '_>) -> Result<Self, BackendError> {
        let (index, weights, rounds) = match aim {
            Aim::Makespan => (0, Weights::MAKESPAN, knob!("RM", 1000.0)),
            Aim::Flowtime => (context.front.len() - 1, Weights::FLOWTIME, knob!("RE", 200.0)),
            Aim::Middle => {
                let index = context.pick_point();
                let slope = context.slope_at(index)
                    * context.log_uniform(1.0 / knob!("SLN", 2.0)..knob!("SLN", 2.0));
                (
                    index,
                    Weights::new((slope * WEIGHT_SCALE) as u32, WEIGHT_SCALE as u32)?,
                    knob!("RG", 30.0),
                )
            }
        };
        let start = &context.front.items()[index];
        let mut start = (start.order().clone(), start.objectives());
        if context.random.random_bool(knob!("RST", 0.0)) {
            use rand::seq::SliceRandom;
            let mut jobs = start.0.to_vec();
            jobs.shuffle(&mut context.random);
            let s = context.offer(jobs)?;
            start = (s.order().clone(), s.objectives());
        }
        // A delay moves the makespan by one, and the flow time by about n/2.
        let delay_cost = f64::from(weights.makespan()) * knob!("TM", 1.0)
            + f64::from(weights.flowtime()) * context.instance.jobs() as f64 / 2.0
                * knob!("TF", 1.0);
        Ok(Self {
            weights,
            temperature: delay_cost
                * context.mean_time
                * context.log_uniform(knob!("T0", 0.02)..knob!("T1", 0.08)),
            rounds_left: rounds as u32,
            hugs: aim == Aim::Middle && context.random.random_bool(knob!("HUG", 0.0)),
            accepted: start.clone(),
            trial: start,
            block: 0,
            quiet_blocks: 0,
        })
    }

    /// Makes the best move of the next block, if it improves. Returns `false` at a local optimum.
    fn descend(&mut self, context: &mut Context<'_, '_>) -> Result<bool, BackendError> {
        let (order, objectives) = &mut self.trial;
        let blocks = order.len().div_ceil(BLOCK);
        if self.quiet_blocks == blocks {
            return Ok(false);
        }
        self.block = (self.block + 1) % blocks;
        let sources = self.block * BLOCK..order.len().min((self.block + 1) * BLOCK);
        // On the makespan's wide plateaus, polishing the flow time would take most of the time.
        let flowtime = if self.weights.flowtime() == 0 && knob!("POL", 0.0) == 0.0 {
            0
        } else {
            objectives.flowtime
        };
        let cutoff = Objectives::new(objectives.makespan, flowtime);
        match context.improve(order, sources, self.weights, cutoff)? {
            Some((step, after)) => {
                order.apply(step)?;
                (*objectives, self.quiet_blocks) = (after, 0);
            }
            None => self.quiet_blocks += 1,
        }
        Ok(true)
    }

    fn judge(&mut self, context: &mut Context<'_, '_>) {
        let worsening = if self.hugs {
            let d = |o: Objectives| {
                context
                    .front
                    .points()
                    .iter()
                    .map(|p| {
                        (o.makespan.saturating_sub(p[0]) as u128 * self.weights.makespan() as u128)
                            .min(
                                o.flowtime.saturating_sub(p[1]) as u128
                                    * self.weights.flowtime() as u128,
                            )
                    })
                    .max()
                    .unwrap_or(0)
            };
            2 * d(self.trial.1).saturating_sub(d(self.accepted.1))
        } else {
            self.weights.cost(self.trial.1).saturating_sub(self.weights.cost(self.accepted.1))
        };
        if self.hugs {
            let mk = self.trial.1.makespan;
            let i = context.front.best_within(mk).unwrap_or(0);
            let slope = context.slope_at(i) * context.log_uniform(0.2..5.0);
            self.weights = Weights::new((slope * WEIGHT_SCALE) as u32, 16).unwrap();
        }
        if worsening == 0
            || context.random.random::<f64>() < (-(worsening as f64) / self.temperature).exp()
        {
            self.accepted.clone_from(&self.trial);
        }
        self.rounds_left -= 1;
    }

    fn rebuild(&mut self, context: &mut Context<'_, '_>) -> Result<(), BackendError> {
        let mut sequence = self.accepted.0.to_vec();
        let count = context
            .random
            .random_range(knob!("D0", 2.0) as usize..=knob!("D1", 8.0) as usize)
            .min(sequence.len());
        let mut removed = Vec::with_capacity(count);
        for _ in 0..count {
            removed.push(sequence.remove(context.random.random_range(0..sequence.len())));
        }
        for job in removed {
            if context.run.is_over() {
                return Ok(());
            }
            context.insert(&mut sequence, job, self.weights)?;
        }
        let rebuilt = context.offer(sequence)?;
        self.trial = (rebuilt.order().clone(), rebuilt.objectives());
        // The accepted order is a local optimum already.
        self.quiet_blocks = if self.trial.1 == self.accepted.1 && self.trial.0 == self.accepted.0 {
            self.trial.0.len().div_ceil(BLOCK)
        } else {
            0
        };
        Ok(())
    }
}
