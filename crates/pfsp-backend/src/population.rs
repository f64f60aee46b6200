use pfsp_core::Instance;

use crate::BackendError;

/// Any number of whole orders of one instance, which need have nothing to do with each other. Each is
/// checked as it is added.
///
/// ```
/// use pfsp_backend::{Population, Simd, open};
///
/// let shop = pfsp_core::Instance::from_rows(&[[3, 2], [1, 4]])?;
/// let population = Population::of(&shop, [[0, 1], [1, 0]])?;
/// let mut evaluator = open(&Simd::new(), &shop)?;
/// assert_eq!(evaluator.points(&population)?, [[9, 14], [7, 12]]);
/// assert_eq!(evaluator.ends(&population)?.row(1).to_vec(), [7, 5]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone)]
pub struct Population<'a> {
    instance: &'a Instance,
    /// One order after another.
    jobs: Vec<usize>,
}

impl<'a> Population<'a> {
    /// With no orders yet.
    pub fn new(instance: &'a Instance) -> Self {
        Self { instance, jobs: Vec::new() }
    }

    /// With these orders.
    pub fn of(
        instance: &'a Instance,
        orders: impl IntoIterator<Item: AsRef<[usize]>>,
    ) -> Result<Self, BackendError> {
        let (mut population, mut orders) = (Self::new(instance), orders.into_iter());
        _ = population.jobs.try_reserve(orders.size_hint().0.saturating_mul(instance.jobs()));
        orders.try_for_each(|order| population.push(order.as_ref()))?;
        Ok(population)
    }

    /// Adds an order, unless it does not have each job once.
    pub fn push(&mut self, order: &[usize]) -> Result<(), BackendError> {
        let checked = self.instance.check_permutation(order);
        checked.map_err(|fault| BackendError::Order { row: self.len(), fault })?;
        self.jobs.extend_from_slice(order);
        Ok(())
    }

    /// `order` has been checked.
    pub(crate) fn push_exchanged(&mut self, order: &[usize], first: usize, second: usize) {
        let start = self.jobs.len();
        self.jobs.extend_from_slice(order);
        self.jobs.swap(start + first, start + second);
    }

    /// Removes all orders, and keeps the memory.
    pub fn clear(&mut self) {
        self.jobs.clear();
    }

    /// The instance whose orders these are.
    pub fn instance(&self) -> &'a Instance {
        self.instance
    }

    /// The number of orders.
    pub fn len(&self) -> usize {
        self.jobs.len() / self.instance.jobs()
    }

    /// Whether there are no orders.
    pub fn is_empty(&self) -> bool {
        self.jobs.is_empty()
    }

    /// Each order in turn.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[usize]> + Clone {
        self.jobs.chunks_exact(self.instance.jobs())
    }

    /// The jobs of one order after another.
    pub fn as_flat(&self) -> &[usize] {
        &self.jobs
    }
}
