//! What the page's script gets. `data.js` has the same shape as types.

use pfsp_core::{
    Error, Feature, Instance, Lengths, Objective, Objectives, Order, Solution, TimeUnit,
};
use pfsp_pareto::{Point, knee};
use serde_json::{Map, Value, json};

use super::Report;
use super::layers::Layers;
use crate::colours::{colour, families, family_colours};
use crate::labels::{Forms, printable};
use crate::rows::Rows;
use crate::timeline::{Closure, Timeline};

/// `front` is in the order of its first objective.
pub(super) fn data(report: &Report<'_>, front: &[Solution]) -> Result<Value, Error> {
    let &Report { instance, opening, is_by_family, changes_by_point, beside, .. } = report;
    let (lengths, listed) =
        (instance.lengths(), instance.evaluate(&Order::identity(instance.jobs()))?);
    let (jobs, machines) = (|| 0..instance.jobs(), || 0..instance.machines());
    let (mut layers, rows) = (Layers::default(), Rows::of(instance));
    let entry = |solution: &Solution| {
        let by_objective = |text: &dyn Fn(Objective) -> String| {
            instance
                .objectives()
                .map(|one| (one.key().into(), text(one).into()))
                .collect::<Map<_, _>>()
        };
        Ok(json!({
            "values": by_objective(&|one| one.lengths(lengths).format(solution.objectives().get(one))),
            "gains": by_objective(&|one| gain(one, solution.objectives(), listed, one.lengths(lengths))),
            "order": &solution.order()[..],
            "layers": layers.of(instance, solution)?,
        }))
    };
    let entries: Vec<_> = front.iter().map(entry).collect::<Result<_, Error>>()?;
    let names: Vec<String> = jobs().map(|job| instance.job_label(job)).collect();
    let horizon = front.iter().map(Solution::makespan).fold(1, u64::max);
    let knee = knee(&front.iter().map(Solution::point).collect::<Vec<Point>>()).unwrap_or(0);
    let times = |job| {
        let time =
            |machine| instance.visits(job, machine).then(|| instance.job_times(job)[machine]);
        machines().map(time).collect::<Vec<_>>()
    };
    let opening = opening.and_then(|(order, sections)| {
        let exact = front.iter().position(|own| (own.order(), own.sections()) == (order, sections));
        exact.or_else(|| front.iter().position(|own| own.order() == order))
    });
    let windows = |(machine, station)| {
        let shown =
            instance.downtime_on(machine, station).iter().filter(|window| window.start < horizon);
        shown.map(|window| [window.start, window.end.min(horizon)]).collect::<Vec<_>>()
    };
    let by_family = family_colours(instance);
    let opening = opening.unwrap_or(knee);
    let changes = |(point, lines): (usize, &Vec<String>)| {
        (point != opening)
            .then(|| Vec::from_iter(lines.iter().map(|line| printable(line).to_string())))
    };
    Ok(json!({
        "name": instance.name(),
        "labels": Forms::of(&names).into_iter().map(|forms| forms.0).collect::<Vec<_>>(),
        "jobs": names,
        "colours": jobs().map(colour).collect::<Vec<_>>(),
        "familyColours": jobs().map(|job| &by_family[instance.setups().family(job)]).collect::<Vec<_>>(),
        "families": families(instance).into_iter().map(|(family, name)| (name, &by_family[family])).collect::<Vec<_>>(),
        "isByFamily": is_by_family,
        "notes": instance.notes().iter().map(|note| (&note.heading, &note.texts)).collect::<Vec<_>>(),
        "titles": instance.machine_titles(),
        "now": instance.past().map(|past| past.now()),
        "machines": machines().map(|machine| instance.machine_label(machine)).collect::<Vec<_>>(),
        "rows": (0..rows.len()).map(|row| rows.name(row)).collect::<Vec<_>>(),
        "firstRows": rows.first,
        "times": jobs().map(times).collect::<Vec<_>>(),
        "lags": instance.lags().map(|all| all.outer_iter().map(|own| own.to_vec()).collect::<Vec<_>>()),
        "downtime": rows.stations().map(windows).collect::<Vec<_>>(),
        "hasSetups": instance.shows(Feature::SetupTimes),
        "hasBuffers": instance.shows(Feature::Buffers),
        "hasLags": instance.shows(Feature::Lags),
        "hasSequences": instance.allows_overtaking() || front.iter().any(|own| !own.sections().is_empty()),
        "layerRows": layers.rows,
        "releases": instance.release_dates().unwrap_or_default(),
        "ready": instance.machine_ready().unwrap_or_default(),
        "dueDates": instance.due_dates().unwrap_or_default(),
        "weights": instance.weights().unwrap_or_default(),
        "changes": changes_by_point.iter().enumerate().map(changes).collect::<Vec<_>>(),
        "isByHand": !beside.is_empty() && front.len() == 1,
        "unit": notation(instance.unit()),
        "lengths": {"unit": notation(lengths.unit), "factor": lengths.factor, "symbol": lengths.symbol},
        "clock": clock(instance, horizon),
        "horizon": horizon,
        "knee": knee,
        "opening": opening,
        "front": entries,
    }))
}

fn notation(unit: TimeUnit) -> Value {
    let fields = match unit {
        TimeUnit::MINUTES => 1,
        TimeUnit::SECONDS => 2,
        _ => 0,
    };
    json!({"places": unit.places(), "clockFields": fields})
}

/// As in `0:45 (7.7%) less than the 9:45 of the order listed`.
fn gain(objective: Objective, own: Objectives, listed: Objectives, lengths: Lengths) -> String {
    let (own, listed) = (own.get(objective), listed.get(objective));
    let difference = own.abs_diff(listed);
    let share = if listed == 0 {
        String::new()
    } else {
        format!(" ({:.1}%)", 100.0 * difference as f64 / listed as f64)
    };
    match difference {
        0 => "the same as in the order listed".into(),
        _ => format!(
            "{}{share} {} than the {} of the order listed",
            lengths.format(difference),
            if own > listed {
                "more"
            } else if objective.is_count() {
                "fewer"
            } else {
                "less"
            },
            lengths.format(listed)
        ),
    }
}

fn clock(instance: &Instance, horizon: u64) -> Option<Value> {
    let (clock, timeline) = (instance.clock()?, Timeline::new(instance, horizon)?);
    let openings = timeline
        .openings
        .iter()
        .map(|(seconds, moment)| json!([seconds, moment.to_datetime().to_string()]));
    let marks = timeline.marks.iter().map(|mark| {
        json!([
            mark.ticks,
            mark.room,
            mark.time(),
            mark.day(),
            mark.follows.map_or("", |closure| closure.names()[0])
        ])
    });
    Some(json!({
        "unitSeconds": clock.unit().seconds(),
        "openings": openings.collect::<Vec<_>>(),
        "marks": marks.collect::<Vec<_>>(),
        "closed": timeline.narrowed.0,
        "closures": timeline.closures().map(Closure::names).collect::<Vec<_>>(),
        "due": (0..instance.jobs()).map(|job| Some(clock.due_at(job)?.to_string())).collect::<Vec<_>>(),
    }))
}
