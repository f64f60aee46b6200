use pfsp_core::{Instance, Schedule};

use crate::csv_text;

/// The schedule as CSV: a row for each job on each machine, with its start and end in the
/// instance's unit. Positions count from 1.
pub fn timetable_csv(instance: &Instance, schedule: &Schedule) -> String {
    let mut csv = String::from("position,job,machine,start,end\n");
    for operation in schedule.operations() {
        csv += &format!(
            "{},{},{},{},{}\n",
            operation.position + 1,
            csv_text(&instance.job_label(operation.job)),
            csv_text(&instance.machine_label(operation.machine)),
            instance.unit().format(operation.start),
            instance.unit().format(operation.end),
        );
    }
    csv
}
