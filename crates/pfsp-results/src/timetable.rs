use pfsp_core::{Instance, Schedule};
use pfsp_text::csv_text;

/// The schedule as CSV: a row for each job on each machine, with its start and end in the
/// instance's unit. Positions count from 1.
///
/// Where they apply, three columns follow: `setup`, the length of the set-up that ends at `start`;
/// the job's `due` date; and in its last row its `lateness`, which is 0 if it is on time. With a
/// calendar, `start_at` and `end_at` come last, as `2027-01-08 14:30`.
pub fn timetable_csv(instance: &Instance, schedule: &Schedule) -> String {
    let (unit, has_setups, has_dates) =
        (instance.unit(), !instance.setups().is_empty(), instance.due_dates().is_some());
    let (setup, dates) =
        (if has_setups { ",setup" } else { "" }, if has_dates { ",due,lateness" } else { "" });
    let moments = if instance.clock().is_some() { ",start_at,end_at" } else { "" };
    let mut csv = format!("position,job,machine,start,end{setup}{dates}{moments}\n");
    for operation in schedule.operations() {
        csv += &format!(
            "{},{},{},{},{}",
            operation.position + 1,
            csv_text(&instance.job_label(operation.job)),
            csv_text(&instance.machine_label(operation.machine)),
            unit.format(operation.start),
            unit.format(operation.end),
        );
        if has_setups {
            csv += &format!(",{}", unit.format(operation.setup));
        }
        if has_dates {
            let due = instance.due_date(operation.job);
            let lateness = due
                .filter(|_| operation.machine + 1 == instance.machines())
                .map(|_| unit.format(instance.tardiness(operation.job, operation.end)));
            let due = due.map(|due| unit.format_signed(due));
            csv += &format!(",{},{}", due.unwrap_or_default(), lateness.unwrap_or_default());
        }
        if let Some(clock) = instance.clock() {
            let span = clock.span(operation.start, operation.end);
            csv += &span.map_or(",,".into(), |[start, end]| format!(",{start},{end}"));
        }
        csv.push('\n');
    }
    csv
}
