//! Cells of `times` that are lists, with a time for each station.

use pfsp_core::internal::parts::Part;
use pfsp_settings::{Cause, Error, Rows};
use pfsp_text::internal::{Amount, Draft};
use serde_json::value::RawValue;

use super::lists::wrong_length;
use super::text::{in_times, is_null, parse};

/// Each with its row and its column.
pub(super) struct ByStation<'a>(Vec<([usize; 2], Vec<&'a RawValue>)>);

impl<'a> ByStation<'a> {
    /// Leaves one of each list's times in its place.
    pub(super) fn take_from(times: &mut [Vec<&'a RawValue>]) -> Result<Self, Error> {
        let mut cells = Vec::new();
        for (row, times) in times.iter_mut().enumerate() {
            for (column, cell) in times.iter_mut().enumerate() {
                if cell.get().starts_with('[') {
                    let list: Vec<&RawValue> = parse(cell.get())?;
                    *cell = list.iter().find(|time| !is_null(time)).ok_or_else(|| {
                        let problem = "no station can take the job. Give it a time on one, or null in the place of the list if it skips the machine.";
                        Error::invalid(problem).because(Cause::Value).at(in_times(row, Some(column)))
                    })?;
                    cells.push(([row, column], list));
                }
            }
        }
        Ok(Self(cells))
    }

    pub(super) fn times(&self) -> impl Iterator<Item = &'a RawValue> + Clone {
        self.0.iter().flat_map(|(_, list)| list).copied()
    }

    /// A machine's first list says how many stations it has, unless the draft does.
    pub(super) fn add_to(
        &self,
        draft: &mut Draft,
        rows: Rows,
        read: impl Fn(&RawValue) -> Result<Option<Amount>, Error>,
    ) -> Result<(), Error> {
        let mut is_counted = vec![draft.lists(Part::Stations); draft.size.machines];
        for &([row, column], ref list) in &self.0 {
            let [job, machine] = if rows == Rows::Machines { [column, row] } else { [row, column] };
            let mut add = || {
                if !std::mem::replace(&mut is_counted[machine], true) {
                    draft.set(Part::Stations, &[machine], list.len())?;
                }
                if list.len() != draft.stations(machine) {
                    return Err(wrong_length(list.len(), ("station", draft.stations(machine))));
                }
                let mut times = list.iter().enumerate();
                times.try_for_each(|(station, time)| {
                    draft.set_station_time([job, machine, station], read(time)?)
                })
            };
            add().map_err(|error| error.at(in_times(row, Some(column))))?;
        }
        Ok(())
    }
}
