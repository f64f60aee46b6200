//! Whether a file bears out the proof that it claims. A script or a hand may have changed it since.

use std::collections::BTreeMap;

use pfsp_core::{ObjectivePair, Order, TimeUnit};
use pfsp_pareto::Point;
use pfsp_settings::DecimalMark;
use pfsp_text::internal::number;
use serde::Deserialize;
use serde_json::value::RawValue;

use super::run::RunInfo;

/// The reasons for which a search ends before its proof does.
const UNFINISHED: [&str; 6] =
    ["running", "time_limit", "iterations", "stall_limit", "cancelled", "backend_failed"];

#[derive(Deserialize)]
struct StoredEnd<'a> {
    #[serde(borrow)]
    best: &'a RawValue,
    lower_bound: &'a RawValue,
}

/// What a file says of its front, beside the points.
pub(super) struct Claims<'a> {
    pub(super) run: &'a RunInfo,
    pub(super) pair: ObjectivePair,
    pub(super) unit: TimeUnit,
    pub(super) ends: Option<&'a RawValue>,
    pub(super) points: Option<&'a RawValue>,
}

impl Claims<'_> {
    /// The first that the file's `points` and `orders` do not fit.
    pub(super) fn contradiction(
        &self,
        mut points: Vec<Point>,
        orders: &[Order],
    ) -> Option<&'static str> {
        let run = self.run;
        points.sort_unstable();
        let is_front = points.windows(2).all(|two| two[0][0] < two[1][0] && two[0][1] > two[1][1]);
        let is_counted = self.points.is_none_or(|count| count.get().parse() == Ok(points.len()));
        let keeps_first = orders.iter().all(|order| {
            order.iter().take(run.first.len()).map(|job| job + 1).eq(run.first.iter().copied())
        });
        let least = [points.first()?[0], points.last()?[1]];
        let faults = [
            (run.proved && UNFINISHED.contains(&&*run.stopped_by), "its search was cut short"),
            (!is_front, "one of its points is no better than another"),
            (!self.has_ends(least), "its \"ends\" are not those of its points"),
            (!is_counted || run.chosen > Some(points.len()), "points were taken out or added"),
            (!keeps_first, "an order does not begin with the jobs that were to be first"),
        ];
        faults.into_iter().find_map(|(is_so, fault)| is_so.then_some(fault))
    }

    fn has_ends(&self, least: [u64; 2]) -> bool {
        let Some(ends) = self.ends else { return true };
        let ends: BTreeMap<String, StoredEnd<'_>> =
            serde_json::from_str(ends.get()).unwrap_or_default();
        let pair = self.pair.both();
        let mut both = pair.into_iter().zip(least).zip([true, self.run.proved]);
        both.all(|((objective, least), is_proved)| {
            let ticks = |raw: &RawValue| {
                number::parse(raw.get(), Some(DecimalMark::Point))
                    .ok()?
                    .ticks(objective.unit(self.unit))
            };
            ends.get(objective.key()).is_some_and(|end| {
                ticks(end.best) == Some(least)
                    && (!is_proved || ticks(end.lower_bound) == Some(least))
            })
        })
    }
}
