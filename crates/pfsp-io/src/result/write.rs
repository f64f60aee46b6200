use pfsp_core::{Instance, Solution, TimeUnit};
use serde_json::{Value, json};

use super::{FORMAT_VERSION, RunInfo, fingerprint};
use crate::csv_text;

/// A result file in JSON. It holds the instance too, so that it can be merged and drawn on its own.
///
/// Each point and each job's times take one line, which keeps large files readable.
pub fn result_json(instance: &Instance, front: &[Solution], run: &RunInfo) -> String {
    let unit = instance.unit();
    let mut fields = vec![
        ("name", json!(instance.name())),
        ("jobs", json!(instance.jobs())),
        ("machines", json!(instance.machines())),
        ("fingerprint", json!(fingerprint(instance))),
    ];
    fields.extend(match unit {
        TimeUnit::WHOLE => None,
        TimeUnit::MINUTES => Some(("unit", json!("minutes"))),
        TimeUnit::SECONDS => Some(("unit", json!("seconds"))),
        _ => Some(("decimals", json!(unit.places()))),
    });
    fields.extend(instance.job_names().map(|names| ("job_names", json!(names))));
    fields.extend(instance.machine_names().map(|names| ("machine_names", json!(names))));
    let fields = join(fields.iter().map(|(key, value)| format!("    \"{key}\": {value},\n")), "");

    let row = |job| join(instance.job_times(job).iter().map(|&time| unit.number(time.into())), ",");
    let times = join((0..instance.jobs()).map(|job| format!("      [{}]", row(job))), ",\n");
    let point = |solution: &Solution| {
        let (makespan, flowtime) =
            (unit.number(solution.makespan()), unit.number(solution.flowtime()));
        format!(
            "    {{\"makespan\": {makespan}, \"flowtime\": {flowtime}, \"order\": [{}]}}",
            numbers(solution, ",")
        )
    };
    let front = join(front.iter().map(point), ",\n");
    let run = serde_json::to_string(run).unwrap_or_else(|_| Value::Null.to_string());
    format!(
        "{{\n  \"format_version\": {FORMAT_VERSION},\n  \"run\": {run},\n  \"front\": [\n{front}\n  ],\n  \
         \"instance\": {{\n{fields}    \"times\": [\n{times}\n    ]\n  }}\n}}\n"
    )
}

/// A result file in CSV: a row for each point. Each row says how many there are, so that a file
/// that was cut short is noticed.
pub fn result_csv(instance: &Instance, front: &[Solution]) -> String {
    let (unit, name, fingerprint) =
        (instance.unit(), csv_text(instance.name()), fingerprint(instance));
    let mut csv = String::from(
        "makespan,flowtime,order,job_names,instance,fingerprint,points,format_version\n",
    );
    for solution in front {
        let labels = instance
            .job_names()
            .map(|_| join(solution.order().iter().map(|&job| instance.job_label(job)), " > "));
        csv += &format!(
            "{},{},{},{},{name},{fingerprint},{},{FORMAT_VERSION}\n",
            unit.format(solution.makespan()),
            unit.format(solution.flowtime()),
            numbers(solution, " "),
            csv_text(&labels.unwrap_or_default()),
            front.len(),
        );
    }
    csv
}

fn numbers(solution: &Solution, separator: &str) -> String {
    join(solution.order().iter().map(|job| (job + 1).to_string()), separator)
}

fn join(parts: impl Iterator<Item = String>, separator: &str) -> String {
    parts.collect::<Vec<_>>().join(separator)
}
