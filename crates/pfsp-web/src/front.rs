//! The front that the workers have found, and what is shown and downloaded of it.

use pfsp_core::{Order, Solution};
use pfsp_plan::{Output, Plan, Planned, RunInfo};
use pfsp_plot::FrontChart;
use pfsp_text::internal::names::count;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::by_hand::{broken_promise, cost};
use crate::error::Error;
use crate::orders::Orders;
use crate::words::Labels;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Found {
    orders: Vec<Orders>,
    /// A turn's account in JSON. It travels as text, since JavaScript would round a large seed.
    run: String,
    workers: usize,
    was_stopped: bool,
}

impl Found {
    fn planned(self, plan: &Plan) -> Result<Planned, Error> {
        let mut run: RunInfo = serde_json::from_str(&self.run)?;
        run.threads = self.workers;
        if self.was_stopped {
            run.stopped_by = "cancelled".into();
        }
        let plans = self.orders.into_iter().map(Orders::into_parts);
        let plans = plans.map(|(order, sections)| Order::new(order).map(|order| (order, sections)));
        Ok(plan.gather_in_sections(plans.collect::<Result<Vec<_>, _>>()?, run)?)
    }
}

/// A saved result's front, as if it had just been found.
pub(crate) fn opened(planned: &Planned) -> Result<Value, Error> {
    let orders: Vec<Orders> = planned.front.items().iter().map(Orders::of).collect();
    let (run, workers) = (serde_json::to_string(&planned.run)?, planned.run.threads);
    Ok(json!({"orders": orders, "run": run, "workers": workers, "wasStopped": false}))
}

#[derive(Deserialize)]
pub(crate) struct Gather {
    #[serde(flatten)]
    found: Found,
    /// The plan that was chosen before the search went on.
    chosen: Option<Orders>,
}

impl Gather {
    /// The orders that no other beats, their chart, and the point that equals or beats the one chosen before.
    pub(crate) fn front(self, plan: &Plan) -> Result<Value, Error> {
        let planned = self.found.planned(plan)?;
        let (instance, front) = (plan.instance(), &planned.front);
        let chosen = self.chosen.map(|chosen| chosen.on(instance)).transpose()?;
        let best = |(objective, end): (pfsp_core::Objective, Option<&Solution>)| {
            let lengths = objective.lengths(instance.lengths());
            let value = end.map(|best| lengths.with_unit(best.objectives().get(objective)));
            (format!("Best {}", objective.noun()), value)
        };
        let ends = [front.items().first(), front.items().last()];
        Ok(json!({
            "orders": front.items().iter().map(Orders::of).collect::<Vec<_>>(),
            "point": chosen.and_then(|chosen| front.best_within(chosen.point()[0])),
            "chart": FrontChart::of(instance, "The best plans so far", front.points()).svg(),
            "ends": instance.objective_pair().each().zip(ends).map(best).collect::<Vec<_>>(),
        }))
    }
}

/// What the planner is looking at.
#[derive(Deserialize)]
pub(crate) struct Shown {
    found: Found,
    /// From 0; at first, that which the settings choose.
    point: Option<usize>,
    /// A plan that was made by hand, and is compared with that point.
    own: Option<Orders>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) enum Kind {
    Workbook,
    Report,
    Result,
}

impl Shown {
    /// The front with its chosen point, and the plan made by hand.
    fn planned(self, plan: &Plan) -> Result<(Planned, Option<Planned>), Error> {
        let front = self.found.planned(plan)?;
        // If no point keeps to a limit, the first comes closest.
        let point = self.point.or(front.chosen().ok()).unwrap_or(0);
        let mut own = None;
        if let Some((order, sections)) = self.own.map(Orders::into_parts) {
            let mut alone =
                plan.gather_in_sections([(Order::new(order)?, sections)], RunInfo::default())?;
            alone.beside = front.front.points().into();
            own = Some(alone.choosing(0));
        }
        Ok((front.choosing(point), own))
    }

    pub(crate) fn view(self, plan: &Plan) -> Result<Value, Error> {
        let (front, own) = self.planned(plan)?;
        let (instance, shown) = (plan.instance(), own.as_ref().unwrap_or(&front));
        let report = shown.output_worded(Output::Report, &Labels)?;
        let plans = count(front.front.len(), "plan");
        let (headline, assurance) = match (&own, front.run.proved, &*front.run.stopped_by) {
            (Some(_), ..) => {
                ("Your order".into(), format!("You made it by hand. The search found {plans}."))
            }
            (_, true, _) => {
                (format!("{plans}, proved best"), "No order of the jobs beats any of them.".into())
            }
            (.., "cancelled") => (
                format!("{plans} found"),
                format!("The search was stopped early. {}", front.assurance()),
            ),
            _ => (format!("{plans} found"), front.assurance()),
        };
        let own = own.as_ref().map(Planned::solution).transpose()?;
        let mut as_asked = front.clone();
        as_asked.plan = plan.clone();
        let asked_for = as_asked.chosen().err().map(|error| Error::from(error).to_string());
        Ok(json!({
            "headline": headline,
            "assurance": assurance,
            "isProved": front.run.proved,
            "point": front.chosen()?,
            "report": String::from_utf8_lossy(&report),
            "cost": own.map(|own| cost(own, &front)).transpose()?,
            "warnings": asked_for.into_iter().chain(own.and_then(|own| broken_promise(own, &front))).collect::<Vec<_>>(),
            "jobs": (0..instance.jobs()).map(|job| instance.job_label(job)).collect::<Vec<_>>(),
            "fixedJobs": instance.past().map_or(0, |past| past.jobs().count()),
            "machines": instance.allows_overtaking().then(|| instance.machine_titles()),
        }))
    }

    pub(crate) fn file(self, plan: &Plan, kind: Kind) -> Result<Vec<u8>, Error> {
        let (front, own) = self.planned(plan)?;
        let output = match kind {
            Kind::Workbook => Output::TimetableXlsx,
            Kind::Report => Output::Report,
            Kind::Result => Output::ResultJson,
        };
        Ok(own.unwrap_or(front).output_worded(output, &Labels)?)
    }
}
