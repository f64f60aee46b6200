use pfsp_core::internal::parts::Part;
use pfsp_core::{Feature, Instance, Objective, ObjectivePair, Solution, TimeUnit};
use pfsp_text::csv_text;
use serde_json::{Value, json};

use super::ends::End;
use super::fingerprint::{due_fingerprint, fingerprint};
use super::lists::{join, numbers};
use super::parts::{PartText, write_times_by_station};
use super::run::RunInfo;
use super::sections::{sections_cell, sections_json};
use crate::instance::StoredCalendar;

/// A result file in JSON. It holds the instance too, so that it can be merged and drawn on its own.
///
/// Each point and each job's times take one line, which keeps large files readable.
pub fn result_json(instance: &Instance, front: &[Solution], run: &RunInfo) -> String {
    result_json_with_ends(instance, front, run, End::both(instance, front, run))
}

/// The same with ends that have been worked out already.
pub fn result_json_with_ends(
    instance: &Instance,
    front: &[Solution],
    run: &RunInfo,
    ends: [End; 2],
) -> String {
    let unit = instance.unit();
    let end = |end: End| {
        let unit = end.objective.unit(unit);
        let [best, bound, gap] =
            [end.best, end.lower_bound, end.gap()].map(|ticks| unit.number(ticks));
        let key = end.objective.key();
        format!("\"{key}\": {{\"best\": {best}, \"lower_bound\": {bound}, \"gap\": {gap}}}")
    };
    let pair = instance.objective_pair();
    let ends = join(pair.each().zip(ends).map(|(_, own)| end(own)), ", ");
    // Without the count, a proved front that lost a point between its ends would still seem whole.
    let count = if run.proved && front.len() > 2 {
        format!("  \"points\": {},\n", front.len())
    } else {
        String::new()
    };
    let version = format_version(instance, front);
    let front = join(
        front.iter().map(|solution| format!("    {}", solution_json(instance, solution))),
        ",\n",
    );
    let run = serde_json::to_string(run).unwrap_or_else(|_| Value::Null.to_string());
    let objectives = match version {
        1 => String::new(),
        _ => format!("  \"objectives\": {},\n", objectives_list(pair)),
    };
    let mut json = format!(
        "{{\n  \"format_version\": {version},\n{objectives}  \"run\": {run},\n  \"ends\": {{{ends}}},\n{count}  \"front\": [\n{front}\n  ],\n  \
         \"instance\": {{\n"
    );
    write_fields(instance, &mut json);
    json + "\n  }\n}\n"
}

/// An instance on its own, with its objectives.
pub fn instance_json(instance: &Instance) -> String {
    let mut json =
        format!("{{\n    \"objectives\": {},\n", objectives_list(instance.objective_pair()));
    write_fields(instance, &mut json);
    json + "\n}"
}

/// One entry of a result's `front`.
pub fn solution_json(instance: &Instance, solution: &Solution) -> String {
    let value = |objective: Objective| {
        let number = objective.unit(instance.unit()).number(solution.objectives().get(objective));
        format!("\"{}\": {number}", objective.key())
    };
    let sections =
        sections_json(solution).map_or(String::new(), |all| format!(", \"sections\": {all}"));
    format!(
        "{{{}, \"order\": [{}]{sections}}}",
        join(instance.objectives().map(value), ", "),
        numbers(solution.order(), ",")
    )
}

fn objectives_list(pair: ObjectivePair) -> String {
    format!("[{}]", join(pair.each().map(|objective| format!("\"{}\"", objective.key())), ", "))
}

/// What stands between the braces of an instance.
fn write_fields(instance: &Instance, json: &mut String) {
    let unit = instance.unit();
    let mut fields = vec![
        ("name", json!(instance.name())),
        ("jobs", json!(instance.jobs())),
        ("machines", json!(instance.machines())),
        ("fingerprint", json!(fingerprint(instance))),
    ];
    fields.extend(due_fingerprint(instance).map(|own| ("due_fingerprint", json!(own))));
    fields.extend(match unit {
        TimeUnit::WHOLE => None,
        TimeUnit::MINUTES => Some(("unit", json!("minutes"))),
        TimeUnit::SECONDS => Some(("unit", json!("seconds"))),
        _ => Some(("decimals", json!(unit.places()))),
    });
    fields.extend(instance.job_names().map(|names| ("job_names", json!(names))));
    fields.extend(instance.machine_names().map(|names| ("machine_names", json!(names))));
    fields.extend(instance.setups().family_names().map(|names| ("family_names", json!(names))));
    let stated =
        instance.clock_unit().filter(|_| instance.clock().is_none() && unit.clock_unit().is_none());
    fields.extend(stated.map(|unit| ("clock_unit", json!(unit.to_string()))));
    fields.extend(instance.plain_unit().map(|unit| ("plain_unit", json!(unit.to_string()))));
    let notes: Vec<_> = instance.notes().iter().map(|note| (&note.heading, &note.texts)).collect();
    fields.extend((!notes.is_empty()).then(|| ("job_notes", json!(notes))));
    fields.extend(StoredCalendar::of(instance).map(|calendar| ("calendar", json!(calendar))));
    fields.extend(instance.overtaking().map(|is_allowed| ("overtaking", json!(is_allowed))));
    let speeds = Vec::from_iter(instance.speeds_used());
    fields.extend((!speeds.is_empty()).then(|| ("speeds_used", json!(speeds))));
    let set_aside = instance.set_aside().iter().map(|job| (&job.name, job.passed, &job.times));
    fields.extend((set_aside.len() > 0).then(|| ("set_aside", json!(Vec::from_iter(set_aside)))));
    *json += &join(fields.iter().map(|(key, value)| format!("    \"{key}\": {value}")), ",\n");
    for part in Part::ALL.into_iter().filter(|&part| part != Part::StationTimes) {
        if let Some(text) = PartText::of(instance, part) {
            *json += &format!(",\n    \"{}\": ", part.key());
            match part {
                Part::Times if instance.has(Feature::UnlikeStations) => {
                    write_times_by_station(instance, json)
                }
                _ => text.write_json(4, json),
            }
        }
    }
}

/// An older reader would skip what it does not know, and take the result for one of a simpler shop.
fn format_version(instance: &Instance, front: &[Solution]) -> u32 {
    let has_newer_rules =
        Feature::OF_STATIONS.iter().chain(Feature::OF_FITTING).any(|&own| instance.has(own))
            || instance.part(Part::Unbroken).is_some();
    let calendar = instance.clock().map(|clock| clock.calendar());
    let has_newer_calendar =
        calendar.is_some_and(|own| own.has_clock_time() || !own.earlier().is_empty());
    if !instance.objective_pair().is_basic()
        || has_newer_rules
        || overtakes(front)
        || has_newer_calendar
        || !instance.has_regular_past()
    {
        return 4;
    }
    1 + u32::from(instance.features().next().is_some()) + u32::from(instance.has_rules())
}

fn overtakes(front: &[Solution]) -> bool {
    front.iter().any(|solution| !solution.sections().is_empty())
}

/// The cell of a column `objectives`, such as `makespan late_jobs`.
pub fn objectives_cell(pair: ObjectivePair) -> String {
    join(pair.each().map(|objective| objective.key().into()), " ")
}

/// A result file in CSV: a row for each point. Each row says how many there are, so that a file
/// that was cut short is noticed.
pub fn result_csv(instance: &Instance, front: &[Solution]) -> String {
    let (unit, name, fingerprint) =
        (instance.unit(), csv_text(instance.name()), fingerprint(instance));
    // The columns of version 1 keep their places.
    let mut csv = String::from(
        "makespan,flowtime,order,job_names,instance,fingerprint,points,format_version",
    );
    let (version, others) = (format_version(instance, front), instance.objectives().skip(2));
    let due = due_fingerprint(instance).map(|own| ("due_fingerprint", own));
    let pair = (version > 1).then(|| ("objectives", objectives_cell(instance.objective_pair())));
    let calendar = StoredCalendar::of(instance).map(|calendar| {
        let [hours, closed] =
            [calendar.hours, calendar.closed].map(|all| csv_text(&all.join(" | ")));
        let usual = [
            ("start", calendar.start),
            ("hours", hours),
            ("closed", closed),
            ("unit", calendar.unit),
        ];
        usual.into_iter().chain(calendar.timing.map(|word| ("timing", word)))
    });
    // The objectives stay last: a row that was cut short then lacks them.
    let constants: Vec<_> =
        due.into_iter().chain(calendar.into_iter().flatten()).chain(pair).collect();
    let sections = overtakes(front).then_some("sections");
    let keys = others
        .clone()
        .map(Objective::key)
        .chain(sections)
        .chain(constants.iter().map(|(key, _)| *key));
    csv.extend(keys.flat_map(|key| [",", key]).chain(["\n"]));
    for solution in front {
        let labels = instance
            .job_names()
            .map(|_| join(solution.order().iter().map(|&job| instance.job_label(job)), " > "));
        csv += &format!(
            "{},{},{},{},{name},{fingerprint},{},{version}",
            unit.format(solution.makespan()),
            unit.format(solution.flowtime()),
            numbers(solution.order(), " "),
            csv_text(&labels.unwrap_or_default()),
            front.len(),
        );
        let values = others
            .clone()
            .map(|objective| objective.unit(unit).format(solution.objectives().get(objective)));
        csv.extend(
            values
                .chain(sections.map(|_| sections_cell(solution)))
                .chain(constants.iter().map(|(_, value)| value.clone()))
                .map(|value| format!(",{value}")),
        );
        csv.push('\n');
    }
    csv
}
