//! Prices for the waiting jobs of a line with rules.
//!
//! A beam takes the jobs that fit easily first, and is left with the awkward ones. No formula says
//! which those are under every rule, so narrow beams find out: a job that comes late gets dearer to
//! leave waiting, and one that comes early cheaper, until none is always left to the end.

use pfsp_backend::{BackendError, Weights};

use super::appending::Appending;
use super::goal::Goal;
use super::guide::{Guide, Plan};
use super::shop::Shop;
use super::stepped::Stepped;
use super::tree::Tree;
use crate::auto::context::{Aim, Context};

const ROUNDS: usize = 300;
const WIDTH: usize = 2;
/// The first round's step, in mean operations. It has halved after so many rounds.
const FIRST_STEP: f32 = 0.1;
const HALVING_ROUNDS: f32 = 10.0;

pub(super) struct Balance {
    /// By job, in idle time.
    pub(super) prices: Vec<f32>,
    rounds: usize,
}

impl Balance {
    pub(super) fn new(jobs: usize) -> Self {
        Self { prices: vec![0.0; jobs], rounds: 0 }
    }

    /// Makes one more round, if it is of use. The prices serve only a search for the makespan.
    pub(super) fn learn<'a>(
        &mut self,
        shop: &'a Shop<'a>,
        guide: Guide,
        context: &mut Context<'_, '_>,
    ) -> Result<(), BackendError> {
        let is_for_makespan = Weights::first_of(shop.instance.objective_pair()).makespan() > 0;
        if !shop.instance.has_rules() || !is_for_makespan || self.rounds == ROUNDS {
            return Ok(());
        }
        let goal = Goal::whole(context, Aim::First)?;
        let (mut beam, slots) =
            Stepped::new(shop, &goal, Plan::new(shop, &goal, guide, &self.prices));
        let tree = Tree::grow(&mut beam, slots, (WIDTH, Stepped::cost(shop)), context);
        if tree.unplaced == 0 {
            let mean_time = shop.sizes.iter().sum::<f32>() / self.prices.len() as f32;
            let step = FIRST_STEP * mean_time / (1.0 + self.rounds as f32 / HALVING_ROUNDS);
            let order = tree.sequence(0);
            for (position, &job) in order.iter().enumerate() {
                self.prices[job] += step * ((position as f32 + 0.5) / order.len() as f32 - 0.5);
            }
            self.rounds += 1;
            context.offer(order)?;
        }
        Ok(())
    }
}
