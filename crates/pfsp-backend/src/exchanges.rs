use std::ops::Range;

use pfsp_core::Instance;
use pfsp_pareto::Point;

use crate::{BackendError, check_request};

/// The instance's two objectives after each exchange of two jobs of an order.
///
/// ```
/// use pfsp_backend::{Exchanges, Simd, open};
///
/// let shop = pfsp_core::Instance::from_rows(&[[3, 2], [2, 2], [1, 4]])?;
/// let mut table = Exchanges::new(&shop);
/// open(&Simd::new(), &shop)?.exchanges(&[0, 1, 2], 0..3, &mut table)?;
/// assert_eq!(table.iter().min_by_key(|&(_, point)| point), Some(([0, 2], [9, 21])));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone)]
pub struct Exchanges<'a> {
    instance: &'a Instance,
    firsts: Range<usize>,
    /// By first position and then by second. Those where the second is not later are not used.
    points: Vec<Point>,
}

impl<'a> Exchanges<'a> {
    /// An empty table.
    pub fn new(instance: &'a Instance) -> Self {
        Self { instance, firsts: 0..0, points: Vec::new() }
    }

    /// The instance whose orders it is for.
    pub fn instance(&self) -> &'a Instance {
        self.instance
    }

    /// Checks a request, and sizes the table for it. Every entry must then be [set](Exchanges::set).
    pub fn reset(&mut self, order: &[usize], firsts: Range<usize>) -> Result<(), BackendError> {
        self.instance.check_permutation(order)?;
        check_request(self.instance, order, &firsts)?;
        self.points.resize(firsts.len() * order.len(), [0; 2]);
        self.firsts = firsts;
        Ok(())
    }

    /// The objectives once the jobs at two positions have changed places; `None` if that is not in the table.
    #[inline]
    pub fn get(&self, one: usize, other: usize) -> Option<Point> {
        self.index(one, other).map(|index| self.points[index])
    }

    /// Records them. An exchange that is not in the table is ignored.
    #[inline]
    pub fn set(&mut self, one: usize, other: usize, point: Point) {
        if let Some(index) = self.index(one, other) {
            self.points[index] = point;
        }
    }

    /// The two positions of each exchange, the earlier one first, with its objectives.
    pub fn iter(&self) -> impl Iterator<Item = ([usize; 2], Point)> {
        let rows = self.firsts.clone().zip(self.points.chunks(self.instance.jobs()));
        rows.flat_map(|(first, row)| {
            (first + 1..row.len()).map(move |second| ([first, second], row[second]))
        })
    }

    #[inline]
    fn index(&self, one: usize, other: usize) -> Option<usize> {
        let (first, second, jobs) = (one.min(other), one.max(other), self.instance.jobs());
        (self.firsts.contains(&first) && first < second && second < jobs)
            .then(|| (first - self.firsts.start) * jobs + second)
    }
}
