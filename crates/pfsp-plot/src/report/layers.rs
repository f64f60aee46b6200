//! The timetables of a front, in a form that is small enough for a page.
//!
//! Each [`Schedule`](pfsp_core::Schedule) is sent as its difference from a simple guess: that an operation
//! starts when its job has come, and its station is set up after the job listed before. The differences are
//! *layers* of a number for each operation. A plain shop has none, and equal rows of a layer are sent once.

use std::collections::{BTreeMap, HashMap};

use pfsp_core::{Error, Instance, Operation, Solution};

use crate::rows::Rows;

/// `data.js` has the same names, and says what each adds.
const NAMES: [&str; 9] =
    ["station", "setup", "setupPause", "delay", "slower", "pause", "hold", "passed", "lag"];

#[derive(Default)]
pub(super) struct Layers {
    /// Each has a number for each machine, without the zeros at its end.
    pub(super) rows: Vec<Vec<i64>>,
    indices: HashMap<Vec<i64>, usize>,
}

impl Layers {
    /// For each layer that is not all 0, the index of its row for each position.
    pub(super) fn of(
        &mut self,
        instance: &Instance,
        solution: &Solution,
    ) -> Result<BTreeMap<&'static str, Vec<usize>>, Error> {
        let overtakes = instance.allows_overtaking() || !solution.sections().is_empty();
        if !overtakes && !instance.has_rules() && instance.setups().is_empty() {
            return Ok(BTreeMap::new());
        }
        let chart = Rows::of(instance);
        let mut free: Vec<u64> =
            chart.stations().map(|(machine, _)| instance.ready_time(machine)).collect();
        let mut layers = NAMES.map(|_| Vec::new());
        for route in solution.schedule(instance)?.by_job() {
            let mut arrival = instance.release_date(route[0].job);
            let mut rows = NAMES.map(|_| Vec::new());
            for operation in route {
                let free = &mut free[chart.first[operation.machine] + operation.station];
                let own = numbers(instance, operation, arrival.max(*free + operation.setup));
                for (row, number) in rows.iter_mut().zip(own).filter(|(_, number)| *number != 0) {
                    row.resize(operation.machine, 0);
                    row.push(number);
                }
                (arrival, *free) = (operation.done, operation.leave);
            }
            layers.iter_mut().zip(rows).for_each(|(layer, row)| layer.push(self.index(row)));
        }
        let is_used = |layer: &Vec<usize>| layer.iter().any(|&row| !self.rows[row].is_empty());
        Ok(NAMES.into_iter().zip(layers).filter(|(_, layer)| is_used(layer)).collect())
    }

    fn index(&mut self, row: Vec<i64>) -> usize {
        *self.indices.entry(row).or_insert_with_key(|row| {
            self.rows.push(row.clone());
            self.rows.len() - 1
        })
    }
}

/// In the order of [`NAMES`]. The script would start the operation at `earliest`.
fn numbers(instance: &Instance, own: &Operation, earliest: u64) -> [i64; 9] {
    let (time, least) = (own.time(instance), instance.job_times(own.job)[own.machine].into());
    let differences = [
        (own.station as u64, 0),
        (own.setup, 0),
        (own.start - own.setup_start, own.setup),
        (own.start, earliest),
        (time, least),
        (own.end - own.start, time),
        (own.leave, own.end),
        (own.sequence as u64, own.position as u64),
        (own.done - own.end, instance.lag(own.job, own.machine)),
    ];
    differences.map(|(value, guess)| value as i64 - guess as i64)
}
