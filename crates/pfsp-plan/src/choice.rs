//! Which point of a front is meant.

use pfsp_core::{Instance, Objective, Solution};
use pfsp_io::parse_time_limit;
use pfsp_settings::{ChoiceSettings, Error, Setting, WhichPoint, phrase};
use pfsp_solver::Front;
use pfsp_solver::pareto::knee;
use pfsp_text::internal::names::count;

#[derive(Debug, Clone, Copy)]
pub(crate) enum Choice {
    Point(WhichPoint),
    /// The best other objective up to this makespan.
    Within(u64),
}

impl Choice {
    /// Refuses at once what no front could satisfy, so that no search is made in vain.
    pub(crate) fn new(settings: &ChoiceSettings, instance: &Instance) -> Result<Self, Error> {
        if let Some(WhichPoint::Best(objective)) = settings.point
            && let Some(part) = lacking(instance, objective)
        {
            let refusal = Error::invalid(format!("the instance has no {part}"));
            return Err(refusal.in_setting(Setting::Point.to(objective.to_string())));
        }
        match (settings.point, &settings.max_makespan) {
            (Some(_), Some(_)) => Err(Error::invalid(phrase![
                Setting::Point,
                " and ",
                Setting::MaxMakespan,
                " both choose the point. Give one."
            ])),
            (_, Some(text)) => {
                let limit = parse_time_limit(text, instance.unit());
                limit.map(Self::Within).map_err(|error| error.in_setting(Setting::MaxMakespan))
            }
            (point, None) => Ok(Self::Point(point.unwrap_or(WhichPoint::Knee))),
        }
    }

    /// The place of the point in the front.
    pub(crate) fn find(self, instance: &Instance, front: &Front) -> Result<usize, Error> {
        let solutions = front.items();
        let index = match self {
            Self::Point(WhichPoint::Best(objective)) => (0..solutions.len())
                .min_by_key(|&at| solutions[at].objectives().get(objective))
                .unwrap_or(0),
            Self::Point(WhichPoint::Number(number)) => number.wrapping_sub(1),
            Self::Point(_) => knee(front.points()).unwrap_or(0),
            Self::Within(limit) => {
                let other = usize::from(instance.objective_pair().second() != Objective::Makespan);
                let within = (0..solutions.len()).filter(|&at| solutions[at].makespan() <= limit);
                within.min_by_key(|&at| solutions[at].point()[other]).ok_or_else(|| {
                    let best = solutions.iter().map(Solution::makespan).min().unwrap_or(0);
                    let [limit, best] = [limit, best].map(|ticks| instance.unit().format(ticks));
                    Error::invalid(format!(
                        "no point has a makespan of at most {limit}: the shortest found is {best}"
                    ))
                })?
            }
        };
        let missing = || {
            format!(
                "there is no point {}: the front has {}",
                index.wrapping_add(1),
                count(front.len(), "point")
            )
        };
        if index < front.len() { Ok(index) } else { Err(Error::invalid(missing())) }
    }
}

/// What an objective needs that the instance does not have, so that it is 0 for every order.
pub(crate) fn lacking(instance: &Instance, objective: Objective) -> Option<&'static str> {
    match objective {
        Objective::SetupTime => instance.setups().is_empty().then_some("set-ups"),
        _ => (objective.needs_due_dates() && instance.due_dates().is_none()).then_some("due dates"),
    }
}
