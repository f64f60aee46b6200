//! Annealing where jobs may overtake. A walk changes either the first section's order, while each later
//! section serves the jobs as they come, or the orders of all sections.
//!
//! ```text
//! for each walk, from a point of the front, as the temperature falls:
//!     decode 32 neighbours at once, and offer them to the front
//!     take the best of those that stay below cost + temperature * a random number of their own
//! ```
//!
//! The first kind finds most, since the later sections adapt to each move. The second polishes, and can
//! keep a job waiting. Each thread takes an end of the front, and then makes short walks in its middle.
//! The temperature has a falling floor, and rises above that until enough steps go uphill.

mod agenda;
mod decoder;
mod gathered;
mod layout;
mod moves;
mod walk;

use pfsp_backend::BackendError;
use pfsp_pareto::Archive;

use super::neighbourhood::in_delays;
use crate::auto::coarse::Coarse;
use crate::auto::context::Context;
use crate::auto::score::point;
use crate::auto::vectors::GROUP;
use agenda::{Freedom, Task};
use decoder::Decoder;
use layout::Layout;
pub(crate) use layout::led_by;
use moves::Moves;
use walk::Walk;

pub(in crate::auto) struct Overtaking<'a> {
    /// The jobs that must begin first.
    first: &'a [usize],
    layout: Layout,
    decoder: Decoder<'a>,
    agenda: Vec<Task>,
    walk: Option<Walk>,
    /// The rounded values of the plans that were offered, which may be better than their true ones.
    offered: Archive<()>,
}

impl<'a> Overtaking<'a> {
    pub(in crate::auto) fn new(coarse: &'a Coarse<'a>, first: &'a [usize]) -> Self {
        let layout = Layout::new(coarse.instance, first);
        let decoder = Decoder::new(coarse, &layout);
        Self { first, layout, decoder, agenda: Vec::new(), walk: None, offered: Archive::new() }
    }

    pub(in crate::auto) fn anneal(
        &mut self,
        context: &mut Context<'_, '_>,
        until: u64,
    ) -> Result<(), BackendError> {
        let (instance, now) = (context.instance, context.clock());
        let mut walk = match self.walk.take().filter(|walk| now < walk.life.end) {
            Some(walk) => walk,
            None => self.begin_walk(context, now)?,
        };
        walk.cool(now);
        let (operations, mut found) = (instance.times().len(), Archive::new());
        let effort_of_a_draw = (130 + 25 * instance.line().work()) * operations + 200 * GROUP;
        while context.effort < until {
            walk.moves.draw(&mut self.decoder, &self.layout, &mut context.random);
            let scores = self.decoder.run(&self.layout, walk.weights);
            context.effort += effort_of_a_draw as u64;
            for lane in 0..GROUP {
                let point = point(scores.of(lane));
                if !context.front.covers(point) && self.offered.insert(point, ()) {
                    found.insert(point, self.decoder.orders(lane));
                }
            }
            walk.step(&scores, &mut context.random);
        }
        for orders in found.items().iter().take_while(|_| !context.run.is_over()) {
            let solution = led_by(instance, self.first, self.layout.with_orders(orders))?;
            context.effort += 100 * operations as u64;
            context.front.insert(solution.point(), solution);
        }
        self.walk = Some(walk);
        Ok(())
    }

    fn begin_walk(
        &mut self,
        context: &mut Context<'_, '_>,
        now: f64,
    ) -> Result<Walk, BackendError> {
        self.agenda.retain(|task| now < task.end);
        if self.agenda.is_empty() {
            self.agenda = agenda::round(context, now);
        }
        let (instance, task) = (context.instance, self.agenda[0]);
        let (index, weights) = context.pick_goal(task.aim)?;
        let mut orders = self.layout.orders_of(&context.front.items()[index]);
        if task.freedom == Freedom::FirstOrder {
            orders.truncate(1);
        }
        let (mut moves, weights) = (Moves::new(orders), in_delays(weights, instance));
        moves.load(&mut self.decoder);
        let cost = self.decoder.run(&self.layout, weights).cost[0];
        Ok(Walk::new(task, now, moves, weights, cost, (instance.mean_time() as f32).max(1.0)))
    }
}

#[cfg(test)]
mod tests {
    use pfsp_backend::conformance::Lines;
    use rand::SeedableRng;

    use super::*;
    use crate::auto::context::Random;

    #[test]
    fn every_lane_has_the_values_of_its_orders_under_every_rule() {
        let (lines, mut random) = (Lines::new(9, 4), Random::seed_from_u64(1));
        let shops = lines.each_with_rules(1).chain(lines.each_with_unlike_stations(2));
        for (index, shop) in shops.chain(lines.each_objective(3)).map(Result::unwrap).enumerate() {
            let (coarse, first) = (Coarse::new(&shop), &[0, 1, 2][..index % 4]);
            let Overtaking { layout, mut decoder, .. } = Overtaking::new(&coarse, first);
            for given in [1, layout.sections.len()] {
                let mut moves = Moves::new(vec![(0..shop.jobs()).collect(); given]);
                for lane in 0..8 {
                    moves.draw(&mut decoder, &layout, &mut random);
                    let scores = decoder.run(&layout, [1.0, 1.0]);
                    let exact = led_by(&shop, first, layout.with_orders(&decoder.orders(lane)));
                    assert_eq!(point(scores.of(lane)), exact.unwrap().point(), "{shop:?}");
                    moves.take(lane);
                }
            }
        }
    }
}
