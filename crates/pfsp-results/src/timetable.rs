use pfsp_core::{Feature, Instance, Operation, Schedule};
use pfsp_text::csv_text;

/// The schedule as CSV: a row for each operation, with its start and end in the instance's unit.
/// Positions and stations count from 1. More columns follow where they apply:
///
/// | Column | What it has |
/// |---|---|
/// | `setup` | The length of the set-up that ends at `start` |
/// | `due`, `lateness` | The job's due date, and in its last row how late it is, which is 0 if it is on time |
/// | `station` | Which of the machine's stations does the work |
/// | `leave` | With buffers, when the job leaves the station |
/// | `done` | With lags, when the job can go on |
/// | `start_at`, `end_at`, `leave_at`, `done_at` | With a calendar, the same moments as `2027-01-08 14:30` |
pub fn timetable_csv(instance: &Instance, schedule: &Schedule) -> String {
    // An operation's cell, given whether it is the last of its job.
    type Cell<'a> = &'a dyn Fn(&Operation, bool) -> String;
    let (unit, clock, has) = (instance.unit(), instance.clock(), |feature| instance.has(feature));
    let due = |it: &Operation| instance.due_date(it.job);
    let lateness = |it: &Operation| unit.format(instance.tardiness(it.job, it.done));
    let date = |it: &Operation, end, which: usize| {
        let span = clock.and_then(|clock| clock.span_of(it.job, it.start, end));
        span.map(|both| both[which].to_string()).unwrap_or_default()
    };
    let (has_buffers, has_lags) = (has(Feature::Buffers), has(Feature::Lags));
    let columns: [(bool, &str, Cell<'_>); 15] = [
        (true, "position", &|it, _| (it.position + 1).to_string()),
        (true, "job", &|it, _| csv_text(&instance.job_label(it.job))),
        (true, "machine", &|it, _| csv_text(&instance.machine_label(it.machine))),
        (true, "start", &|it, _| unit.format(it.start)),
        (true, "end", &|it, _| unit.format(it.end)),
        (has(Feature::SetupTimes), "setup", &|it, _| unit.format(it.setup)),
        (has(Feature::DueDates), "due", &|it, _| {
            due(it).map(|due| unit.format_signed(due)).unwrap_or_default()
        }),
        (has(Feature::DueDates), "lateness", &|it, is_last| {
            due(it).filter(|_| is_last).map(|_| lateness(it)).unwrap_or_default()
        }),
        (has(Feature::Stations), "station", &|it, _| (it.station + 1).to_string()),
        (has_buffers, "leave", &|it, _| unit.format(it.leave)),
        (has_lags, "done", &|it, _| unit.format(it.done)),
        (clock.is_some(), "start_at", &|it, _| date(it, it.end, 0)),
        (clock.is_some(), "end_at", &|it, _| date(it, it.end, 1)),
        (clock.is_some() && has_buffers, "leave_at", &|it, _| date(it, it.leave, 1)),
        (clock.is_some() && has_lags, "done_at", &|it, _| date(it, it.done, 1)),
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
