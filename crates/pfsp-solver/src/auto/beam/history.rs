//! How each node of a beam was reached.

/// The end of the partial order at which a job is added.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Side {
    Front,
    Back,
}

const ITEM_BITS: u32 = 13;
/// The parents that fit in a [`Link`] beside a side and a job.
pub(super) const MOST_NODES: usize = 1 << (31 - ITEM_BITS);

/// Which node a job was added to, and at which side.
#[derive(Clone, Copy, Default)]
pub(super) struct Link(pub(super) u32);

impl Link {
    #[inline(always)]
    pub(super) fn new(parent: usize, side: Side, item: usize) -> Self {
        Self(((parent << 1 | usize::from(side == Side::Back)) << ITEM_BITS | item) as u32)
    }

    pub(super) fn parent(self) -> usize {
        (self.0 >> (ITEM_BITS + 1)) as usize
    }

    pub(super) fn side(self) -> Side {
        if self.0 >> ITEM_BITS & 1 == 0 { Side::Front } else { Side::Back }
    }

    /// A slot while the link belongs to a child, and a job in the history.
    pub(super) fn item(self) -> usize {
        (self.0 % (1 << ITEM_BITS)) as usize
    }
}

/// The links of the nodes at each depth.
#[derive(Default)]
pub(super) struct History {
    depths: Vec<Vec<Link>>,
    /// Links that were added since dead ones were last dropped.
    fresh: usize,
}

impl History {
    /// About this many links are kept for each node of a beam's width, however deep it is.
    pub(super) const LINKS_A_NODE: usize = 48;

    pub(super) fn push(&mut self, links: Vec<Link>) {
        const NOT_WORTH_IT: usize = 1 << 18;
        self.fresh += links.len();
        let is_due = self.fresh > NOT_WORTH_IT.max(links.len() * Self::LINKS_A_NODE * 2 / 3);
        self.depths.push(links);
        if is_due {
            self.drop_dead();
        }
    }

    /// Most nodes leave no descendants after a few depths.
    fn drop_dead(&mut self) {
        self.fresh = 0;
        for depth in (1..self.depths.len()).rev() {
            let (parents, children) = self.depths.split_at_mut(depth);
            let (parents, children) = (&mut parents[depth - 1], &mut children[0]);
            let (mut places, mut living) = (vec![None; parents.len()], Vec::new());
            for link in children {
                let place = *places[link.parent()].get_or_insert_with(|| {
                    living.push(parents[link.parent()]);
                    living.len() as u32 - 1
                });
                *link = Link::new(place as usize, link.side(), link.item());
            }
            living.shrink_to_fit();
            *parents = living;
        }
    }

    /// The jobs of a node at the last depth, in order.
    pub(super) fn sequence(&self, mut node: usize) -> Vec<usize> {
        let mut jobs = std::collections::VecDeque::with_capacity(self.depths.len());
        for links in self.depths.iter().rev() {
            let link = links[node];
            match link.side() {
                Side::Front => jobs.push_front(link.item()),
                Side::Back => jobs.push_back(link.item()),
            }
            node = link.parent();
        }
        jobs.into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dropping_dead_links_changes_no_sequence() {
        let mut history = History::default();
        for depth in 0..9 {
            let side = |node: usize| {
                if (node + depth).is_multiple_of(3) { Side::Back } else { Side::Front }
            };
            let link = |node: usize| {
                Link::new(
                    if depth == 0 { 0 } else { node * node % 7 },
                    side(node),
                    10 * depth + node,
                )
            };
            history.push((0..8).map(link).collect());
        }
        let sequences =
            |history: &History| (0..8).map(|node| history.sequence(node)).collect::<Vec<_>>();
        let before = sequences(&history);
        history.drop_dead();
        assert_eq!(sequences(&history), before);
        assert_eq!(history.depths[0].len(), 4);
    }
}
