//! Tables with a record for each job that also say where the job goes, as those of job shops do.

use std::collections::HashMap;

use super::{Survey, having};
use crate::Error;
use crate::input::table::line::Role;
use crate::input::table::words::{MACHINE, RUN};
use crate::text::{folded, quoted};

impl Survey<'_, '_> {
    /// Pairs of fields such as `Machine, Time, Machine, Time`.
    pub(super) fn find_machine_labels(&mut self) -> Result<(), Error> {
        let is_label = |&field: &usize| {
            let (line, next) = (&self.fields[field], &self.fields[field + 1]);
            (line.is_open() || line.role == Role::Text)
                && MACHINE.is_in(line.name())
                && !RUN.is_in(line.name())
                && next.role == Role::Times
                && (RUN.is_in(next.name()) || next.heading.says_only_time())
        };
        let labels: Vec<usize> =
            (0..self.fields.len().saturating_sub(1)).filter(is_label).collect();
        if labels.len() < 2 {
            return Ok(());
        }
        let mut first_seen = HashMap::new();
        for &field in &labels {
            for cell in self.cells(field).filter(|cell| !cell.is_blank()) {
                if *first_seen.entry(folded(cell.text())).or_insert(field) != field {
                    let message = format!(
                        "the jobs have different routes: machine {} comes at another step here than elsewhere. In a flow shop, all jobs pass the machines in one order.",
                        quoted(cell.text())
                    );
                    let place = self.grid.cell_place(cell.row, cell.column, "");
                    return Err(Error::invalid(message).at(place));
                }
            }
        }
        for field in labels {
            self.fields[field].role = Role::Unused("it names machines");
        }
        Ok(())
    }

    /// A text such as `Paint > Saw`, where the line has the saw first.
    pub(super) fn question_written_routes(&mut self) {
        let line = self.machines_in_order();
        let places: HashMap<String, usize> =
            line.iter().map(|&field| folded(self.fields[field].name())).zip(0..).collect();
        let goes_back = |text: &&str| {
            let stops = text.split(['-', '>', '→', ',', ';', '/']).map(str::trim);
            let stops = stops.filter(|stop| !stop.is_empty()).map(|stop| places.get(&folded(stop)));
            stops.collect::<Option<Vec<_>>>().is_some_and(|stops| !stops.is_sorted())
        };
        for field in having(&self.fields, Role::Text) {
            let Some(route) = self.cells(field).map(|cell| cell.text()).find(goes_back) else {
                continue;
            };
            let line = &self.fields[field];
            let (title, name) = (line.title(self.grid), line.argument(self.grid));
            self.account.warn(format!(
                "{title} has the route {}, but all jobs pass the machines in the line's one order. Give that order with --machines, or confirm it with --ignore {name}.",
                quoted(route)
            ));
        }
    }
}
