//! An instance's parts as text, for result files and their fingerprints.

use std::fmt::Write;
use std::iter::Peekable;

use pfsp_core::internal::parts::{Axis, Measure, Part, Values};
use pfsp_core::{Instance, TimeUnit};

use super::lists::join;

/// The values of one part that are still to be written.
pub(super) struct PartText<'a> {
    part: Part,
    shape: Vec<usize>,
    unit: TimeUnit,
    values: Peekable<Values<'a>>,
}

impl<'a> PartText<'a> {
    pub(super) fn of(instance: &'a Instance, part: Part) -> Option<Self> {
        let (shape, values) = (instance.size().shape(part), instance.part(part)?.peekable());
        Some(Self { part, shape, unit: instance.unit(), values })
    }

    /// Calls `take` with each innermost list, its values joined by spaces.
    pub(super) fn for_each_row(mut self, mut take: impl FnMut(&str)) {
        let mut text = String::new();
        for _ in 0..self.shape.iter().rev().skip(1).product() {
            text.clear();
            self.write_row(' ', &mut text);
            take(&text);
        }
    }

    /// Appends it as JSON, with a line for each innermost list.
    pub(super) fn write_json(mut self, indent: usize, json: &mut String) {
        match self.part.form().axes {
            [] => self.write_row(',', json),
            _ => self.write_lists(0, indent, json),
        }
    }

    fn write_lists(&mut self, axis: usize, indent: usize, json: &mut String) {
        json.push('[');
        if axis + 1 >= self.shape.len() {
            self.write_row(',', json);
            return json.push(']');
        }
        for index in 0..self.shape[axis] {
            _ = write!(json, "{}\n{:2$}", if index == 0 { "" } else { "," }, "", indent + 2);
            self.write_lists(axis + 1, indent + 2, json);
        }
        _ = write!(json, "\n{:indent$}]", "");
    }

    fn write_row(&mut self, separator: char, text: &mut String) {
        let form = self.part.form();
        if form.axes == [Axis::Entry] {
            return self.write_entries(None, separator, text);
        }
        for index in 0..self.shape.last().map_or(1, |&length| length) {
            text.extend((index > 0).then_some(separator));
            if let [_, Axis::Entry] = form.axes {
                text.push('[');
                self.write_entries(Some(index as i64), ',', text);
                text.push(']');
            } else {
                self.write_record(form.fields, text);
            }
        }
    }

    /// All that are left, or those of one `machine`.
    fn write_entries(&mut self, machine: Option<i64>, separator: char, text: &mut String) {
        let (fields, mut is_first) = (self.part.form().fields, true);
        while self.values.peek().is_some_and(|&first| machine.is_none() || first == machine) {
            text.extend((!std::mem::take(&mut is_first)).then_some(separator));
            let owner = machine.and_then(|_| self.values.next());
            self.write_record(&fields[usize::from(owner.is_some())..], text);
        }
    }

    fn write_record(&mut self, fields: &[Measure], text: &mut String) {
        for (index, measure) in fields.iter().enumerate() {
            let value = self.values.next().flatten();
            if self.part == Part::Downtime && value.is_none() {
                continue;
            }
            text.extend((fields.len() > 1).then_some(if index == 0 { '[' } else { ',' }));
            match value {
                None => text.push_str("null"),
                Some(ticks) if self.unit.places() > 0 && measure.most_ticks().is_some() => {
                    text.extend((ticks < 0).then_some('-'));
                    text.push_str(&self.unit.number(ticks.unsigned_abs()));
                }
                Some(whole) => _ = write!(text, "{whole}"),
            }
        }
        text.extend((fields.len() > 1).then_some(']'));
    }
}

/// Appends the times as JSON, with a list for each cell of a machine whose stations differ.
pub(super) fn write_times_by_station(instance: &Instance, json: &mut String) {
    let number =
        |time: Option<u32>| time.map_or("null".into(), |time| instance.unit().number(time.into()));
    let row = |job| {
        let cell = |machine| match instance.station_times(machine) {
            _ if !instance.visits(job, machine) => number(None),
            Some(times) => format!("[{}]", join(times.row(job).iter().copied().map(number), ",")),
            None => number(instance.time_on(job, machine, 0)),
        };
        format!("      [{}]", join((0..instance.machines()).map(cell), ","))
    };
    _ = write!(json, "[\n{}\n    ]", join((0..instance.jobs()).map(row), ",\n"));
}
