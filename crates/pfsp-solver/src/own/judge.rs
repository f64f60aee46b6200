//! From orders of the jobs that are free to move, to the user's values.

use pfsp_backend::{BackendError, Evaluator, Population};
use pfsp_core::{Error, Order, Schedule};
use pfsp_pareto::{Archive, Point};

use super::OwnObjective;
use crate::head::Head;

pub(super) struct Judge<'a> {
    pub(super) head: &'a Head<'a>,
    objectives: &'a [OwnObjective<'a>],
    /// By job of the whole shop. Those of the head's jobs are the same in every order.
    ends: Vec<u64>,
}

impl<'a> Judge<'a> {
    pub(super) fn new(
        head: &'a Head<'a>,
        objectives: &'a [OwnObjective<'a>],
    ) -> Result<Self, Error> {
        let mut judge = Self { head, objectives, ends: vec![0; head.whole.jobs()] };
        judge.plainly(&head.lengthen(&Order::identity(head.rest.jobs()))?)?;
        Ok(judge)
    }

    pub(super) fn needs_schedules(&self) -> bool {
        self.objectives.iter().any(OwnObjective::needs_schedule)
    }

    /// Replaces `points` with those of the `population`, which is of the head's smaller shop.
    pub(super) fn points(
        &mut self,
        evaluator: &mut dyn Evaluator,
        population: &Population<'_>,
        points: &mut Vec<Point>,
    ) -> Result<(), BackendError> {
        points.clear();
        if self.needs_schedules() {
            for jobs in population.iter() {
                points.push(self.plainly(&self.head.lengthen(jobs)?)?);
            }
            return Ok(());
        }
        for row in evaluator.ends(population)?.rows().into_iter().take(population.len()) {
            self.head.others.iter().zip(row).for_each(|(&job, &end)| self.ends[job] = end);
            points.push(self.point(None));
        }
        Ok(())
    }

    /// Offers an order to a front. It is evaluated again, so that no backend can put wrong values there.
    pub(super) fn offer(
        &mut self,
        jobs: &[usize],
        front: &mut Archive<Order>,
    ) -> Result<(), Error> {
        let order = self.head.lengthen(jobs)?;
        front.insert(self.plainly(&order)?, order);
        Ok(())
    }

    fn plainly(&mut self, order: &Order) -> Result<Point, Error> {
        let schedule = Schedule::new(self.head.whole, order)?;
        for last in schedule.by_job().filter_map(<[_]>::last) {
            self.ends[last.job] = last.done;
        }
        Ok(self.point(Some(&schedule)))
    }

    /// One objective alone is both values.
    fn point(&self, schedule: Option<&Schedule>) -> Point {
        let value = |own: &OwnObjective<'_>| own.value(self.head.whole, &self.ends, schedule);
        let first = value(&self.objectives[0]);
        [first, self.objectives.get(1).map_or(first, value)]
    }
}
