//! Iterated greedy (Ruiz and Stützle, 2007) on a weighted cost: take some jobs out, put each back
//! at its best place, descend, and accept the result as in annealing.

use pfsp_backend::{BackendError, Query, Weights};
use pfsp_core::{Objective, Objectives, Order};
use rand::RngExt;

use super::context::{BLOCK, Context};

/// The jobs taken out in a round.
const REMOVALS: std::ops::RangeInclusive<usize> = 2..=8;
/// On the makespan's wide plateaus, polishing the flow time takes most of a walk's time. But it is
/// what finds a good flow time for the best makespan, so this share of those walks does it.
const POLISHING_RATE: f64 = 0.25;
/// A temperature, as a share of what a delay of one operation costs. Ruiz and Stützle's is 0.04.
const COLDEST: f64 = 0.02;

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
    /// Whether a move that keeps the makespan and lowers the flow time counts as better.
    polishes: bool,
    temperature: f64,
    rounds_left: u32,
    accepted: (Order, Objectives),
    trial: (Order, Objectives),
    /// The descent's last block of sources, and how many blocks in a row had no better move.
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
        // The ends are single hard problems, and get long walks. The middle is many.
        let pair = context.instance.objective_pair();
        let ((index, weights), rounds_left) = match aim {
            Aim::Makespan => ((0, Weights::first_of(pair)), 1000),
            Aim::Flowtime => ((context.front.len() - 1, Weights::second_of(pair)), 200),
            Aim::Middle => (context.pick_direction()?, 30),
        };
        let start = &context.front.items()[index];
        let start = (start.order().clone(), start.objectives());
        let jobs = context.instance.jobs() as f64;
        // A delay moves the makespan by one, and the flow time by about n/2.
        let delay_cost = pair
            .both()
            .map(|objective| {
                f64::from(weights.get(objective))
                    * if objective == Objective::Makespan { 1.0 } else { jobs / 2.0 }
            })
            .iter()
            .sum::<f64>();
        // With few jobs the near valleys are soon searched, and the walks have to climb further.
        let hottest = (6.0 / jobs).max(0.05);
        Ok(Self {
            weights,
            polishes: aim != Aim::Makespan || context.random.random_bool(POLISHING_RATE),
            temperature: delay_cost * context.mean_time * context.log_uniform(COLDEST..hottest),
            rounds_left,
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
        if self.quiet_blocks >= blocks {
            return Ok(false);
        }
        self.block = (self.block + 1) % blocks;
        let sources = self.block * BLOCK..order.len().min((self.block + 1) * BLOCK);
        let cutoff = if self.polishes {
            *objectives
        } else {
            objectives.with(self.weights.pair().second(), 0)
        };
        match context.scan(order, sources, Query::new(self.weights).with_cutoff(cutoff))? {
            Some((step, after)) => {
                order.apply(step)?;
                (*objectives, self.quiet_blocks) = (after, 0);
            }
            None => self.quiet_blocks += 1,
        }
        Ok(true)
    }

    fn judge(&mut self, context: &mut Context<'_, '_>) {
        let worsening =
            self.weights.cost(self.trial.1).saturating_sub(self.weights.cost(self.accepted.1));
        if worsening == 0
            || context.random.random::<f64>() < (-(worsening as f64) / self.temperature).exp()
        {
            self.accepted.clone_from(&self.trial);
        }
        self.rounds_left -= 1;
    }

    fn rebuild(&mut self, context: &mut Context<'_, '_>) -> Result<(), BackendError> {
        let mut sequence = self.accepted.0.to_vec();
        let count = context.random.random_range(REMOVALS).min(sequence.len());
        let take_one = |_| sequence.remove(context.random.random_range(0..sequence.len()));
        for job in (0..count).map(take_one).collect::<Vec<_>>() {
            if context.run.is_over() {
                return Ok(());
            }
            context.insert(&mut sequence, job, self.weights)?;
        }
        let rebuilt = context.offer(sequence)?;
        self.trial = (rebuilt.order().clone(), rebuilt.objectives());
        // The accepted order is a local optimum already.
        self.quiet_blocks = if self.trial.0 == self.accepted.0 { usize::MAX } else { 0 };
        Ok(())
    }
}
