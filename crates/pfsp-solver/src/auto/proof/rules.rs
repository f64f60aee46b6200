//! Labels of a line with rules, which take the shared step one at a time.

use pfsp_core::{Bounds, Error, Instance, Prefix};
use pfsp_pareto::Point;

use super::labels::Block;
use super::shape::Shape;
use super::width::{Column, Width, members};

pub(super) struct Stepper<'a> {
    instance: &'a Instance,
    shape: &'a Shape,
    prefix: Prefix<'a>,
    queues: Bounds<'a>,
}

impl<'a> Stepper<'a> {
    pub(super) fn new(instance: &'a Instance, shape: &'a Shape) -> Self {
        Self { instance, shape, prefix: Prefix::new(instance), queues: Bounds::new(instance) }
    }

    /// Writes the label of the prefix in hand, which is at first the empty one, to a lane of a block.
    pub(super) fn store<W: Width>(&mut self, block: &mut [Column<W>], lane: usize) {
        self.prefix.sort_alike_stations();
        let point = self.instance.objective_pair().point(self.prefix.objectives());
        let values = self.shape.objectives.into_iter().zip(point);
        for (column, value) in values.chain(self.prefix.state().iter().copied().enumerate()) {
            block[column][lane] = W::of(value);
        }
    }

    fn load(&mut self, value: impl Fn(usize) -> u64 + Copy) {
        let objectives = self.instance.objective_pair().values(self.shape.objectives.map(value));
        self.prefix.resume((0..).map(value), objectives);
    }

    /// Lets `job` follow each of the `parents`.
    #[inline(never)]
    pub(super) fn append<W: Width>(
        &mut self,
        parents: Block<'_, W>,
        job: usize,
        children: &mut [Column<W>],
    ) -> Result<(), Error> {
        for lane in 0..parents.count {
            self.load(|column| parents.column(column)[lane].into());
            self.prefix.push(job)?;
            self.store(children, lane);
        }
        Ok(())
    }

    /// Bounds that know the stations, skips and downtime, as the tables do not.
    #[inline(never)]
    pub(super) fn bounds<W: Width>(
        &mut self,
        block: &[Column<W>],
        lane: usize,
        waiting: u32,
    ) -> Point {
        self.load(|column| block[column][lane].into());
        self.instance.objective_pair().point(self.queues.after(&self.prefix, members(waiting)))
    }
}
