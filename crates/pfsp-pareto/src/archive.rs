/// The values of two objectives, both to be minimised.
pub type Point = [u64; 2];

/// Whether `point` is no worse than `other` in both objectives, and better in one.
pub fn dominates(point: Point, other: Point) -> bool {
    point[0] <= other[0] && point[1] <= other[1] && point != other
}

/// Points of which none dominates another, each with an item, sorted by the first objective.
///
/// Of equal points, the first to arrive stays.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Archive<T> {
    points: Vec<Point>,
    items: Vec<T>,
}

impl<T> Default for Archive<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> Archive<T> {
    /// An empty archive.
    pub const fn new() -> Self {
        Self { points: Vec::new(), items: Vec::new() }
    }

    /// The points: the first objective rises, and the second falls.
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// The items, in the order of their points.
    pub fn items(&self) -> &[T] {
        &self.items
    }

    /// Each point with its item.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (Point, &T)> {
        self.points.iter().copied().zip(&self.items)
    }

    /// The number of points.
    pub fn len(&self) -> usize {
        self.points.len()
    }

    /// Whether there are no points.
    pub fn is_empty(&self) -> bool {
        self.points.is_empty()
    }

    /// Removes all points, and keeps the memory.
    pub fn clear(&mut self) {
        self.points.clear();
        self.items.clear();
    }

    /// The index of the point with the best second objective among those whose first is at most
    /// `limit`.
    #[inline]
    pub fn best_within(&self, limit: u64) -> Option<usize> {
        self.points.partition_point(|point| point[0] <= limit).checked_sub(1)
    }

    /// Whether a point here equals or dominates `point`.
    #[inline]
    pub fn covers(&self, point: Point) -> bool {
        self.best_within(point[0]).is_some_and(|index| self.points[index][1] <= point[1])
    }

    /// The item of exactly this point.
    pub fn get_mut(&mut self, point: Point) -> Option<&mut T> {
        let index = self.points.binary_search(&point).ok()?;
        self.items.get_mut(index)
    }

    /// Adds the point unless it is covered, and drops those that it dominates. Returns whether it
    /// was added.
    pub fn insert(&mut self, point: Point, item: T) -> bool {
        if self.covers(point) {
            return false;
        }
        let start = self.points.partition_point(|other| other[0] < point[0]);
        let end = start + self.points[start..].partition_point(|other| other[1] >= point[1]);
        self.points.splice(start..end, [point]);
        self.items.splice(start..end, [item]);
        true
    }

    /// Offers every point of `other`.
    pub fn merge(&mut self, other: &Self)
    where
        T: Clone,
    {
        for (point, item) in other.iter() {
            if !self.covers(point) {
                self.insert(point, item.clone());
            }
        }
    }
}

impl<T> AsRef<[Point]> for Archive<T> {
    fn as_ref(&self) -> &[Point] {
        self.points()
    }
}

impl<T> Extend<(Point, T)> for Archive<T> {
    fn extend<I: IntoIterator<Item = (Point, T)>>(&mut self, entries: I) {
        for (point, item) in entries {
            self.insert(point, item);
        }
    }
}

impl<T> FromIterator<(Point, T)> for Archive<T> {
    fn from_iter<I: IntoIterator<Item = (Point, T)>>(entries: I) -> Self {
        let mut entries: Vec<_> = entries.into_iter().collect();
        // Sorted, every insertion is at the end. The sort is stable, so the first of equals stays.
        entries.sort_by_key(|(point, _)| *point);
        let mut archive = Self::new();
        archive.extend(entries);
        archive
    }
}

pub(crate) fn non_dominated<'a>(points: impl IntoIterator<Item = &'a Point>) -> Archive<()> {
    points.into_iter().map(|&point| (point, ())).collect()
}
