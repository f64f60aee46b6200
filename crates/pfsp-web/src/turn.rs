//! One worker's turn at the search.
//!
//! Workers share no memory, and hear nothing while they search. So worker 0 makes one whole run, as
//! the command does on one thread, and the others make short ones, each from the front of them all.
//! Of equal new plans, the whole run's is kept. So after a helper's proof, it gets a moment to end too.

use std::collections::HashSet;
use std::time::Duration;

use pfsp_plan::settings::SearchSettings;
use pfsp_plan::{Plan, Planned, Search};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::error::Error;
use crate::orders::Orders;

/// A helper has about so many turns in a run.
const TURNS: u32 = 4;
const SHORTEST_TURN: Duration = Duration::from_millis(250);
/// Where the run has no time limit.
const USUAL_TURN: Duration = Duration::from_secs(2);
/// A browser is slower than the command, so its default time is longer.
const SLOWER: u32 = 2;
const SHORTEST_RUN: Duration = Duration::from_secs(2);

/// The settings of worker 0.
pub(crate) fn whole_run(plan: &Plan) -> Result<SearchSettings, Error> {
    let mut settings = plan.settings().search.clone();
    let default = Search::new(&settings)?.time_limit_for(plan);
    settings.time_limit =
        settings.time_limit.or(default.map(|limit| limit.saturating_mul(SLOWER).max(SHORTEST_RUN)));
    settings.threads = Some(1);
    Ok(settings)
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Turn {
    /// It is added to the seed.
    number: u64,
    is_whole: bool,
    /// The front to begin with.
    orders: Vec<Orders>,
}

impl Turn {
    /// Each report, the last one too, has only the orders that are new.
    pub(crate) fn take(
        self,
        plan: &Plan,
        mut progress: impl FnMut(&str) + Send,
    ) -> Result<Value, Error> {
        let mut settings = whole_run(plan)?;
        settings.seed = Some(settings.seed.unwrap_or(0).wrapping_add(self.number));
        if !self.is_whole {
            let whole = settings.time_limit;
            settings.time_limit =
                Some(whole.map_or(USUAL_TURN, |limit| (limit / TURNS).max(SHORTEST_TURN)));
            (settings.iterations, settings.prove) = (None, false);
        }
        let mut told = HashSet::new();
        let mut report = |planned: &Planned, share: f64| {
            let new = planned.front.items().iter().filter(|plan| told.insert(plan.point()));
            let orders: Vec<Orders> = new.map(Orders::of).collect();
            json!({"orders": orders, "run": serde_json::to_string(&planned.run).ok(), "share": share, "isProved": planned.run.proved})
        };
        let (orders, sections) = self.orders.into_iter().map(Orders::into_parts).unzip();
        let search = Search::new(&settings)?.begin_with(orders).begin_in_sections(sections);
        let planned = search.run(plan, |so_far| {
            progress(&report(&so_far.to_planned(), so_far.share).to_string());
        })?;
        Ok(report(&planned, 1.0))
    }
}
