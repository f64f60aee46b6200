//! Lags in fields of their own.

use super::line::TableLine;
use super::table::Table;
use crate::language::words::{self, FILLER, LAG, Words, number_in};
use crate::role::Role;

impl<'a> Table<'a> {
    /// The machine whose lags a field has, by its heading: `Paint lag`, or a bare `Lag` right after `Paint`.
    pub(crate) fn lagged_machine(&self, field: &TableLine) -> Option<&TableLine<'a>> {
        let core =
            |name: &str| (words::without(name, &[LAG, FILLER, Words("after")]), number_in(name));
        let mut machines =
            self.fields.iter().filter(|line| line.role == Role::Times && !LAG.is_in(line.name()));
        match LAG.is_in(field.name()).then(|| core(field.name()))? {
            (words, None) if words.is_empty() => {
                machines.find(|machine| machine.index + 1 == field.index)
            }
            own => machines.clone().find(|machine| core(machine.name()) == own).or_else(|| {
                let owner = |station: &TableLine| self.machine_of_station(station.name());
                machines.find(|station| owner(station).is_some_and(|name| core(&name) == own))
            }),
        }
    }
}
