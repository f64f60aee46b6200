//! Tables with a record for each job that also say where the job goes, as those of job shops do.

use std::collections::HashMap;

use pfsp_settings::{DoubtKind, Error, Setting};
use pfsp_text::internal::{folded, quoted};

use crate::language::words::{MACHINE, RUN};
use crate::model::{Cell, Clue, Role, Table, TableLine, Weight};

/// Pairs of fields such as `Machine, Time, Machine, Time`.
pub(super) fn machine_labels<'a>(table: &Table<'a>) -> Vec<Clue> {
    let is_label = |pair: &&[TableLine]| {
        let (field, next) = (&pair[0], &pair[1]);
        (field.is_open() || field.role == Role::Text)
            && MACHINE.is_in(field.name())
            && !RUN.is_in(field.name())
            && next.role == Role::Times
            && (RUN.is_in(next.name()) || next.heading.says_only_time())
    };
    let labels: Vec<&TableLine<'a>> =
        table.fields.windows(2).filter(is_label).map(|pair| &pair[0]).collect();
    let mut first_seen = HashMap::new();
    let clue = |&field: &&TableLine<'a>| {
        let mut cells = table.cells(field).filter(|cell| !cell.is_blank());
        let mut first_in = |text| *first_seen.entry(folded(text)).or_insert(field.index);
        let Some(cell) = cells.find(|cell| first_in(cell.text()) != field.index) else {
            return Clue::sure(field, Role::LeftOut("it names machines"), Weight::Final);
        };
        let problem = format!(
            "the jobs have different routes: machine {} comes at another step here than elsewhere. In a flow shop, all jobs pass the machines in one order.",
            quoted(cell.text())
        );
        Clue::stop(field, Error::invalid(problem).at(cell.place())).weighing(Weight::Final)
    };
    labels.iter().filter(|_| labels.len() > 1).map(clue).collect()
}

/// A text such as `Paint > Saw`, where the line has the saw first.
pub(super) fn written_routes<'a>(table: &Table<'a>) -> Vec<Clue> {
    let places: HashMap<String, usize> =
        table.machines_in_order().iter().map(|field| folded(field.name())).zip(0..).collect();
    let goes_back = |text: &&str| {
        let stops = text.split(['-', '>', '→', ',', ';', '/']).map(str::trim);
        let stops = stops.filter(|stop| !stop.is_empty()).map(|stop| places.get(&folded(stop)));
        stops.collect::<Option<Vec<_>>>().is_some_and(|stops| !stops.is_sorted())
    };
    let clue = |field: &TableLine<'a>| {
        let route = quoted(table.cells(field).map(Cell::text).find(goes_back)?);
        let rule = "all jobs pass the machines in the line's one order.";
        let doubt =
            field.says(DoubtKind::MachineOrder, &format!("has the route {route}, but {rule}"));
        let doubt = doubt.offer("give that order", Setting::Machines);
        Some(Clue::warning(field, doubt.offer("confirm it", field.to(Role::IGNORED))))
    };
    table.fields.iter().filter(|field| field.role == Role::Text).filter_map(clue).collect()
}
