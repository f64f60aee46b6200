//! Iterated greedy (Ruiz and Stützle, 2007) on a weighted cost: disturb the order, descend, and
//! accept the result as in annealing.
//!
//! A round takes 2 to 5 jobs out, and puts each back at its best place. Where a sum counts, half of the
//! rounds exchange jobs instead. The temperature is a share of how much worse the rounds end on average.
//!
//! One walk aims at each end of the front, and one at random points. Restarts add nothing measurable
//! on most shops, since the beams give varied orders. But under rules, all points of a small shop's
//! front can lie in one valley. There some walks begin from new orders.

use std::ops::{Range, RangeInclusive};

use pfsp_backend::{BackendError, Query, Weights};
use pfsp_core::{Objectives, Order};
use rand::RngExt;
use rand::seq::SliceRandom;

use super::context::{Aim, BLOCK, Context};

/// The jobs taken out in a round.
const REMOVALS: RangeInclusive<usize> = 2..=5;
/// The scans that improve the rest before they are put back (Dubois-Lacoste et al., 2017).
const SCANS_OF_THE_REST: usize = 2;
/// Where a sum counts, this share of the rounds exchanges pairs of jobs instead. That leaves the
/// jobs between them about as late as they were, which no one insertion does.
const EXCHANGE_RATE: f64 = 0.5;
const EXCHANGES: RangeInclusive<usize> = 1..=3;
/// On the makespan's wide plateaus, polishing the second objective takes most of a walk's time. But it is
/// what finds a good value of it for the best makespan, so this share of those walks does it.
const POLISHING_RATE: f64 = 0.5;
/// A walk's temperature, as a share of how much worse its rounds end on average. Ruiz and
/// Stützle's fixed one is near the low end of that on Taillard's instances.
const TEMPERATURES: Range<f64> = 0.06..0.5;
/// The rounds over which that average is taken.
const MEMORY: f64 = 20.0;
/// A walk that begins afresh has a long way down, so it is longer and colder than the others.
const FRESH_ROUNDS: u32 = 400;
const FRESH_HEAT: f64 = 0.6;

/// Makes one walk after another, each from a point of the front. It can pause at any scan.
pub(super) struct Walker {
    aim: Aim,
    is_fresh: bool,
    walk: Option<Walk>,
}

struct Walk {
    weights: Weights,
    /// Whether a move that keeps the makespan and lowers the second objective counts as better,
    /// and whether the moves are offered to the front.
    polishes: bool,
    temperature: f64,
    usual_worsening: Option<f64>,
    rounds_left: u32,
    accepted: (Order, Objectives),
    trial: (Order, Objectives),
    /// The descent's last block of sources, and how many blocks in a row had no better move.
    block: usize,
    quiet_blocks: usize,
}

impl Walker {
    pub(super) fn new(aim: Aim) -> Self {
        Self { aim, is_fresh: false, walk: None }
    }

    /// One whose walks begin at new orders. All points of a front can lie in one valley, which no walk from them leaves.
    pub(super) fn fresh(aim: Aim) -> Self {
        Self { is_fresh: true, ..Self::new(aim) }
    }

    pub(super) fn walk(
        &mut self,
        context: &mut Context<'_, '_>,
        until: u64,
    ) -> Result<(), BackendError> {
        while context.effort < until && !context.run.is_over() {
            let walk = match &mut self.walk {
                Some(walk) if walk.rounds_left > 0 => walk,
                over if self.is_fresh => over.insert(Walk::begin_afresh(self.aim, context)?),
                over => over.insert(Walk::begin(self.aim, context)?),
            };
            if !walk.descend(context)? {
                walk.judge(context)?;
                walk.disturb(context)?;
            }
        }
        Ok(())
    }
}

impl Walk {
    fn begin(aim: Aim, context: &mut Context<'_, '_>) -> Result<Self, BackendError> {
        let (index, weights) = context.pick_goal(aim)?;
        let start = &context.front.items()[index];
        let start = (start.order().clone(), start.objectives());
        // The ends are single hard problems, and get long walks. The middle is many.
        let rounds_left = match aim {
            Aim::Middle => 30,
            _ if is_for_makespan(weights) => 1000,
            _ => 200,
        };
        Ok(Self {
            weights,
            polishes: !is_for_makespan(weights)
                || weights.pair().is_alone()
                || context.is_makespan_settled
                || context.random.random_bool(POLISHING_RATE),
            temperature: context.log_uniform(TEMPERATURES),
            usual_worsening: None,
            rounds_left,
            accepted: start.clone(),
            trial: start,
            block: 0,
            quiet_blocks: 0,
        })
    }

    /// Puts the jobs in one by one, in a random order.
    fn begin_afresh(aim: Aim, context: &mut Context<'_, '_>) -> Result<Self, BackendError> {
        let (walk, mut sequence) = (Self::begin(aim, context)?, Vec::new());
        let mut jobs = walk.accepted.0.to_vec();
        jobs.shuffle(&mut context.random);
        for job in jobs {
            context.insert(&mut sequence, job, walk.weights)?;
        }
        let start = context.offer(sequence)?;
        let start = (start.order().clone(), start.objectives());
        Ok(Self {
            temperature: FRESH_HEAT * walk.temperature,
            rounds_left: FRESH_ROUNDS,
            accepted: start.clone(),
            trial: start,
            ..walk
        })
    }

    /// Makes the best move of the next block, if it improves. Returns `false` at a local optimum.
    fn descend(&mut self, context: &mut Context<'_, '_>) -> Result<bool, BackendError> {
        let query = self.to_beat(self.trial.1);
        let (order, objectives) = &mut self.trial;
        let blocks = order.len().div_ceil(BLOCK);
        if self.quiet_blocks >= blocks {
            return Ok(false);
        }
        self.block = (self.block + 1) % blocks;
        let sources = sources_of(self.block, order.len());
        let best = if self.polishes {
            context.scan(order, sources, query)?
        } else {
            context.best_move(order, sources, query)?
        };
        match best {
            Some((step, after)) => {
                order.apply(step)?;
                (*objectives, self.quiet_blocks) = (after, 0);
            }
            None => self.quiet_blocks += 1,
        }
        Ok(true)
    }

    fn judge(&mut self, context: &mut Context<'_, '_>) -> Result<(), BackendError> {
        if !self.polishes && self.trial.1.makespan <= context.front.points()[0][0] {
            context.offer(self.trial.0.to_vec())?;
        }
        let worsening =
            self.weights.cost(self.trial.1).saturating_sub(self.weights.cost(self.accepted.1))
                as f64;
        let is_accepted = worsening == 0.0 || {
            let usual = self.usual_worsening.get_or_insert(worsening);
            *usual += (worsening - *usual) / MEMORY;
            context.random.random::<f64>() < libm::exp(-worsening / (self.temperature * *usual))
        };
        if is_accepted {
            self.accepted.clone_from(&self.trial);
        }
        self.rounds_left -= 1;
        Ok(())
    }

    fn disturb(&mut self, context: &mut Context<'_, '_>) -> Result<(), BackendError> {
        let mut sequence = self.accepted.0.to_vec();
        let (jobs, random) = (sequence.len(), &mut context.random);
        if !is_for_makespan(self.weights) && random.random_bool(EXCHANGE_RATE) {
            for _ in 0..random.random_range(EXCHANGES) {
                sequence.swap(random.random_range(0..jobs), random.random_range(0..jobs));
            }
        } else {
            let count = random.random_range(REMOVALS).min(jobs - 1);
            let take_one = |_| sequence.remove(random.random_range(0..sequence.len()));
            let removed: Vec<usize> = (0..count).map(take_one).collect();
            self.improve_rest(&mut sequence, context)?;
            for job in removed {
                if context.run.is_over() {
                    return Ok(());
                }
                context.insert(&mut sequence, job, self.weights)?;
            }
        }
        let disturbed = context.offer(sequence)?;
        self.trial = (disturbed.order().clone(), disturbed.objectives());
        // The accepted order is a local optimum already.
        self.quiet_blocks = if self.trial.0 == self.accepted.0 { usize::MAX } else { 0 };
        Ok(())
    }

    fn improve_rest(
        &self,
        rest: &mut [usize],
        context: &mut Context<'_, '_>,
    ) -> Result<(), BackendError> {
        let mut objectives = context.instance.evaluate_partial(rest)?;
        let blocks = rest.len().div_ceil(BLOCK);
        let first = context.random.random_range(0..blocks);
        for block in first..first + SCANS_OF_THE_REST.min(blocks) {
            let sources = sources_of(block % blocks, rest.len());
            if let Some((step, after)) =
                context.best_move(rest, sources, self.to_beat(objectives))?
            {
                step.apply_to(rest)?;
                objectives = after;
            }
        }
        Ok(())
    }

    /// Asks for the moves that this walk counts as better.
    fn to_beat(&self, objectives: Objectives) -> Query<'static> {
        let second = self.weights.pair().second();
        let cutoff = if self.polishes { objectives } else { objectives.with(second, 0) };
        Query::new(self.weights).with_cutoff(cutoff)
    }
}

fn is_for_makespan(weights: Weights) -> bool {
    weights.both() == [weights.makespan(), 0]
}

fn sources_of(block: usize, jobs: usize) -> Range<usize> {
    block * BLOCK..jobs.min((block + 1) * BLOCK)
}
