//! The front that the workers have found, and what is shown and downloaded of it.

use pfsp_core::{Order, Solution};
use pfsp_plan::{Output, Plan, Planned, RunInfo};
use pfsp_plot::FrontChart;
use pfsp_text::names::count;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::error::Error;
use crate::orders::Orders;
use crate::words::{Labels, capitalised};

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

    /// The orders that no other beats, and their chart.
    pub(crate) fn gathered(self, plan: &Plan) -> Result<Value, Error> {
        let planned = self.planned(plan)?;
        let (instance, front) = (plan.instance(), &planned.front);
        let best = |(objective, end): (pfsp_core::Objective, Option<&Solution>)| {
            let lengths = objective.lengths(instance.lengths());
            let value = end.map(|best| lengths.with_unit(best.objectives().get(objective)));
            (format!("Best {}", objective.noun()), value)
        };
        let ends = [front.items().first(), front.items().last()];
        Ok(json!({
            "orders": front.items().iter().map(Orders::of).collect::<Vec<_>>(),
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
    /// An order that was made by hand from that point.
    own: Option<Vec<usize>>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) enum Kind {
    Workbook,
    Report,
    Result,
}

impl Shown {
    /// The front with its chosen point, and the order made by hand.
    fn planned(self, plan: &Plan) -> Result<(Planned, Option<Planned>), Error> {
        let front = self.found.planned(plan)?;
        // If no point keeps to a limit, the first comes closest.
        let point = self.point.or(front.chosen().ok()).unwrap_or(0);
        let mut own = self.own.map(|jobs| plan.evaluate(Order::new(jobs)?)).transpose()?;
        own.iter_mut().for_each(|it| it.beside = front.front.points().into());
        Ok((front.choosing(point), own))
    }

    pub(crate) fn view(self, plan: &Plan) -> Result<Value, Error> {
        let (front, own) = self.planned(plan)?;
        let report = own.as_ref().unwrap_or(&front).output_worded(Output::Report, &Labels)?;
        let plans = count(front.front.len(), "plan");
        let (headline, assurance) = match front.run.proved {
            true => {
                (format!("{plans}, proved best"), "No order of the jobs beats any of them.".into())
            }
            false => (format!("{plans} found"), front.assurance()),
        };
        Ok(json!({
            "headline": headline,
            "assurance": assurance,
            "point": front.chosen()?,
            "report": String::from_utf8_lossy(&report),
            "cost": own.map(|own| cost(own.solution()?, &front)).transpose()?,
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

/// How an order compares with the chosen point, and with the whole front.
fn cost(own: &Solution, front: &Planned) -> Result<Vec<String>, pfsp_plan::Error> {
    let (instance, chosen, number) =
        (front.plan.instance(), front.solution()?, front.chosen()? + 1);
    let against = |objective: pfsp_core::Objective| {
        let length = |ticks| objective.lengths(instance.lengths()).with_unit(ticks);
        let [mine, theirs] = [own, chosen].map(|it| it.objectives().get(objective));
        let change = match mine.abs_diff(theirs) {
            0 => "the same as".into(),
            by => format!("{} {} than", length(by), if mine > theirs { "more" } else { "less" }),
        };
        format!("{} {}: {change} point {number}.", capitalised(&objective.noun()), length(mine))
    };
    let beats =
        |it: &[u64; 2]| *it != own.point() && it[0] <= own.point()[0] && it[1] <= own.point()[1];
    let points = front.front.points();
    let better =
        Some(number - 1).filter(|&at| beats(&points[at])).or_else(|| points.iter().position(beats));
    let verdict = match better {
        Some(at) => format!("Point {} is better in one, and no worse in the other.", at + 1),
        None => "No point of the front beats it.".into(),
    };
    let pair = instance.objective_pair();
    Ok(pair.each().map(against).chain((!pair.is_alone()).then_some(verdict)).collect())
}
