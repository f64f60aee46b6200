//! The timetables of a front, in a form that is small enough for a page.
//!
//! The script starts each operation when its job has come and its station is set up, and knows no
//! other rule. All else comes from the library's timetable, as *layers* of a number for each
//! operation. A plain shop has none, and equal rows of a layer are sent once.

use std::collections::{BTreeMap, HashMap};

use pfsp_core::{Error, Instance, Operation, Order, Schedule};

use crate::rows::Rows;

/// `data.js` has the same names, and says what each adds.
const NAMES: [&str; 6] = ["station", "setup", "setupPause", "delay", "pause", "hold"];

#[derive(Default)]
pub(super) struct Layers {
    /// Each has a number for each machine, without the zeros at its end.
    pub(super) rows: Vec<Vec<u64>>,
    indices: HashMap<Vec<u64>, usize>,
}

impl Layers {
    /// For each layer that is not all 0, the index of its row for each position.
    pub(super) fn of(
        &mut self,
        instance: &Instance,
        order: &Order,
    ) -> Result<BTreeMap<&'static str, Vec<usize>>, Error> {
        if !instance.has_rules() && instance.setups().is_empty() {
            return Ok(BTreeMap::new());
        }
        let first_row = Rows::of(instance).first;
        let ready = |it| std::iter::repeat_n(instance.ready_time(it), instance.stations(it));
        let mut free: Vec<u64> = (0..instance.machines()).flat_map(ready).collect();
        let mut layers = NAMES.map(|_| Vec::new());
        Schedule::for_each_job(instance, order, |route| {
            let mut arrival = instance.release_date(route[0].job);
            let mut rows = NAMES.map(|_| Vec::new());
            for it in route {
                let free = &mut free[first_row[it.machine] + it.station];
                let own = numbers(instance, it, arrival.max(*free + it.setup));
                for (row, number) in rows.iter_mut().zip(own).filter(|(_, number)| *number > 0) {
                    row.resize(it.machine, 0);
                    row.push(number);
                }
                (arrival, *free) = (it.done, it.leave);
            }
            layers.iter_mut().zip(rows).for_each(|(layer, row)| layer.push(self.index(row)));
        })?;
        let is_used = |layer: &Vec<usize>| layer.iter().any(|&row| !self.rows[row].is_empty());
        Ok(NAMES.into_iter().zip(layers).filter(|(_, layer)| is_used(layer)).collect())
    }

    fn index(&mut self, row: Vec<u64>) -> usize {
        *self.indices.entry(row).or_insert_with_key(|row| {
            self.rows.push(row.clone());
            self.rows.len() - 1
        })
    }
}

/// In the order of [`NAMES`]. The script would start the operation at `earliest`.
fn numbers(instance: &Instance, it: &Operation, earliest: u64) -> [u64; 6] {
    let time = u64::from(instance.job_times(it.job)[it.machine]);
    let setup_pause = it.start - it.setup_start - it.setup;
    let (delay, pause, hold) = (it.start - earliest, it.end - it.start - time, it.leave - it.end);
    [it.station as u64, it.setup, setup_pause, delay, pause, hold]
}
