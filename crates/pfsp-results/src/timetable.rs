use pfsp_core::{Feature, Instance, Operation, Schedule};
use pfsp_text::csv_text;
use serde_json::json;

use crate::fingerprint;

/// The schedule as CSV: a row for each operation, with its start and end in the instance's unit.
/// Positions and stations count from 1. More columns follow where they apply:
///
/// | Column | What it has |
/// |---|---|
/// | `setup` | The length of the set-up that ends at `start` |
/// | `due`, `lateness` | The job's due date, and in its last row how late it is, which is 0 if it is on time |
/// | `station` | Which of the machine's stations does the work |
/// | `sequence` | Where jobs may overtake, the operation's place in its machine's own sequence |
/// | `leave` | With buffers, when the job leaves the station |
/// | `done` | With lags, when the job can go on |
/// | `start_at`, `end_at`, `leave_at`, `done_at` | With a calendar, the same moments as `2027-01-08 14:30` |
pub fn timetable_csv(instance: &Instance, schedule: &Schedule) -> String {
    // An operation's cell, given whether it is the last of its job.
    type Cell<'a> = &'a dyn Fn(&Operation, bool) -> String;
    let (unit, clock, has) = (instance.unit(), instance.clock(), |feature| instance.shows(feature));
    let due = |operation: &Operation| instance.due_date(operation.job);
    let lateness =
        |operation: &Operation| unit.format(instance.tardiness(operation.job, operation.done));
    let date = |operation: &Operation, end, which: usize| {
        let span = clock.and_then(|clock| clock.span_of(operation.job, operation.start, end));
        span.map(|both| both[which].to_string()).unwrap_or_default()
    };
    let (has_buffers, has_lags) = (has(Feature::Buffers), has(Feature::Lags));
    let columns: [(bool, &str, Cell<'_>); 16] = [
        (true, "position", &|operation, _| (operation.position + 1).to_string()),
        (true, "job", &|operation, _| csv_text(&instance.job_label(operation.job))),
        (true, "machine", &|operation, _| csv_text(&instance.machine_label(operation.machine))),
        (true, "start", &|operation, _| unit.format(operation.start)),
        (true, "end", &|operation, _| unit.format(operation.end)),
        (has(Feature::SetupTimes), "setup", &|operation, _| unit.format(operation.setup)),
        (has(Feature::DueDates), "due", &|operation, _| {
            due(operation).map(|due| unit.format_signed(due)).unwrap_or_default()
        }),
        (has(Feature::DueDates), "lateness", &|operation, is_last| {
            due(operation).filter(|_| is_last).map(|_| lateness(operation)).unwrap_or_default()
        }),
        (has(Feature::Stations), "station", &|operation, _| (operation.station + 1).to_string()),
        (schedule.has_own_sequences(instance), "sequence", &|own, _| {
            (own.sequence + 1).to_string()
        }),
        (has_buffers, "leave", &|operation, _| unit.format(operation.leave)),
        (has_lags, "done", &|operation, _| unit.format(operation.done)),
        (clock.is_some(), "start_at", &|operation, _| date(operation, operation.end, 0)),
        (clock.is_some(), "end_at", &|operation, _| date(operation, operation.end, 1)),
        (clock.is_some() && has_buffers, "leave_at", &|operation, _| {
            date(operation, operation.leave, 1)
        }),
        (clock.is_some() && has_lags, "done_at", &|operation, _| {
            date(operation, operation.done, 1)
        }),
    ];
    let columns: Vec<_> = columns.into_iter().filter(|column| column.0).collect();
    let mut csv = columns.iter().map(|column| column.1).collect::<Vec<_>>().join(",") + "\n";
    for route in schedule.by_job() {
        for (operation, number) in route.iter().zip(1..) {
            let cells = columns.iter().map(|(.., cell)| cell(operation, number == route.len()));
            csv += &(cells.collect::<Vec<_>>().join(",") + "\n");
        }
    }
    csv
}

/// The schedule as JSON: the instance's fingerprint, the order, and a line for each operation. Its numbers
/// count as in a result file.
pub fn timetable_json(instance: &Instance, schedule: &Schedule) -> String {
    let shown = [Feature::Stations, Feature::SetupTimes, Feature::Buffers, Feature::Lags];
    let [has_stations, has_setups, has_buffers, has_lags] = shown.map(|own| instance.shows(own));
    let unit = instance.unit();
    let has_sequences = schedule.has_own_sequences(instance);
    let entry = |own: &Operation| {
        let number = |index: usize| Some((index + 1).to_string());
        let name =
            |names: Option<&[String]>, index: usize| Some(json!(names?.get(index)?).to_string());
        let time = |applies: bool, ticks: u64| applies.then(|| unit.number(ticks));
        let dates = instance.clock().and_then(|clock| clock.span_of(own.job, own.start, own.end));
        let date = |which: usize| dates.map(|both| json!(both[which].to_string()).to_string());
        let fields = [
            ("position", number(own.position)),
            ("job", number(own.job)),
            ("machine", number(own.machine)),
            ("station", number(own.station).filter(|_| has_stations)),
            ("sequence", number(own.sequence).filter(|_| has_sequences)),
            ("start", time(true, own.start)),
            ("end", time(true, own.end)),
            ("setup", time(has_setups || own.setup > 0, own.setup)),
            ("leave", time(has_buffers || own.leave != own.end, own.leave)),
            ("done", time(has_lags, own.done)),
            ("job_name", name(instance.job_names(), own.job)),
            ("machine_name", name(instance.machine_names(), own.machine)),
            ("start_at", date(0)),
            ("end_at", date(1)),
        ];
        let fields =
            fields.into_iter().filter_map(|(key, value)| Some(format!("\"{key}\": {}", value?)));
        format!("    {{{}}}", fields.collect::<Vec<_>>().join(", "))
    };
    let order: Vec<usize> = schedule.by_job().map(|route| route[0].job + 1).collect();
    let stated =
        instance.clock_unit().map_or(String::new(), |unit| format!("  \"unit\": \"{unit}\",\n"));
    format!(
        "{{\n  \"fingerprint\": \"{}\",\n{stated}  \"order\": {},\n  \"operations\": [\n{}\n  ]\n}}\n",
        fingerprint(instance),
        json!(order),
        schedule.operations().iter().map(entry).collect::<Vec<_>>().join(",\n")
    )
}
