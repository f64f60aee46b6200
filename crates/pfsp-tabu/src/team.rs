//! The evaluators that share one neighbourhood.

use std::ops::Range;

use pfsp_backend::{Backend, BackendError, Evaluator, Query, Scan, open};
use pfsp_core::Instance;
use pfsp_search::Run;

/// Shares begin at multiples of this, so that vectors of sources stay full.
const SHARE_GRAIN: usize = 16;

pub(crate) struct Team<'a> {
    members: Vec<Member<'a>>,
}

struct Member<'a> {
    evaluator: Box<dyn Evaluator + 'a>,
    sources: Range<usize>,
    scan: Scan,
}

impl<'a> Team<'a> {
    /// A team of `size`, or fewer if the instance has too little work for them.
    pub(crate) fn new(
        backend: &dyn Backend,
        instance: &'a Instance,
        size: usize,
    ) -> Result<Self, BackendError> {
        let grains = instance.jobs().div_ceil(SHARE_GRAIN);
        let size = size.min(grains);
        let edge =
            |member: usize| ((grains * member).div_ceil(size) * SHARE_GRAIN).min(instance.jobs());
        let members = (0..size).map(|member| {
            let sources = edge(member)..edge(member + 1);
            Ok(Member { evaluator: open(backend, instance)?, sources, scan: Scan::new() })
        });
        Ok(Self { members: members.collect::<Result<_, BackendError>>()? })
    }

    pub(crate) fn size(&self) -> usize {
        self.members.len()
    }

    pub(crate) fn leader(&mut self) -> &mut dyn Evaluator {
        &mut *self.members[0].evaluator
    }

    /// Scans all moves, or those for which there is time; says which.
    pub(crate) fn scan(
        &mut self,
        order: &[usize],
        query: &Query<'_>,
        run: &Run<'_>,
    ) -> Result<(&Scan, bool), BackendError> {
        let whole = scan_shares(&mut self.members, order, query, run)?;
        let (leader, others) = self.members.split_at_mut(1);
        for other in others {
            leader[0].scan.merge(query, &other.scan);
        }
        Ok((&leader[0].scan, whole))
    }
}

/// Returns whether there was time for all their moves.
fn scan_shares(
    members: &mut [Member<'_>],
    order: &[usize],
    query: &Query<'_>,
    run: &Run<'_>,
) -> Result<bool, BackendError> {
    if let [Member { evaluator, sources, scan }] = members {
        return run.scan(&mut **evaluator, order, sources.clone(), query, scan);
    }
    let (front, back) = members.split_at_mut(members.len() / 2);
    let half = |members| scan_shares(members, order, query, run);
    let (front, back) = rayon_core::join(|| half(front), || half(back));
    Ok(front? & back?)
}
