//! An instance's lists of numbers as text, for result files and their fingerprints.

use std::fmt::Write;
use std::ops::Range;

use pfsp_core::ndarray::{ArrayViewD, Axis};
use pfsp_core::{Feature, Instance, Operation, TimeUnit};

pub(super) enum Part<'a> {
    /// With those that are `null`, if any is.
    Times(ArrayViewD<'a, u32>, Option<ArrayViewD<'a, bool>>),
    List(Vec<String>),
    One(String),
}

pub(super) fn times(instance: &Instance) -> Part<'_> {
    Part::Times(instance.times().into_dyn(), instance.skips().map(|skips| skips.into_dyn()))
}

/// By key, what bears on makespan and flow time beside the times.
pub(super) fn timing(instance: &Instance) -> Vec<(&'static str, Part<'_>)> {
    let setups = instance.setups();
    let dates = |dates: &[u64]| list(dates, |&date| instance.unit().number(date));
    let by_machine = |feature, text: &dyn Fn(usize) -> Option<String>| {
        let text = |machine| text(machine).unwrap_or_else(|| "null".into());
        instance.has(feature).then(|| Part::List((0..instance.machines()).map(text).collect()))
    };
    let number = |time| instance.unit().number(time);
    let windows = |machine| {
        let window = |it: &Range<u64>| format!("[{},{}]", number(it.start), number(it.end));
        let all: Vec<String> = instance.downtime(machine).iter().map(window).collect();
        Some(format!("[{}]", all.join(",")))
    };
    let (past, or_null) =
        (instance.past(), |it: &Option<usize>| it.map_or("null".into(), |it| it.to_string()));
    let fixed = |it: &Operation| {
        let [setup, start, leave] = [it.setup, it.start, it.leave].map(number);
        format!("[{},{},{},{setup},{start},{leave}]", it.job, it.machine, it.station)
    };
    let parts = [
        ("release_dates", instance.release_dates().map(dates)),
        ("machine_ready", instance.machine_ready().map(dates)),
        ("families", setups.families().map(|families| list(families, usize::to_string))),
        ("initial_setups", setups.initial().map(|times| Part::Times(times.into_dyn(), None))),
        ("job_setups", setups.by_job().map(|times| Part::Times(times.into_dyn(), None))),
        ("setup_times", setups.changeovers().map(|times| Part::Times(times.into_dyn(), None))),
        ("stations", by_machine(Feature::Stations, &|it| Some(instance.stations(it).to_string()))),
        ("lags", instance.lags().map(|lags| Part::Times(lags.into_dyn(), None))),
        ("buffers", by_machine(Feature::Buffers, &|it| Some(instance.buffer(it)?.to_string()))),
        ("max_waits", by_machine(Feature::MaxWaits, &|it| instance.max_wait(it).map(number))),
        ("downtime", by_machine(Feature::Downtime, &windows)),
        ("now", past.map(|past| Part::One(number(past.now())))),
        ("last_families", past.map(|past| list(past.last_families(), or_null))),
        ("fixed", past.map(|past| list(past.operations(), fixed))),
    ];
    parts.into_iter().filter_map(|(key, part)| Some((key, part?))).collect()
}

/// By key, what bears on tardiness alone.
pub(super) fn lateness(instance: &Instance) -> Vec<(&'static str, Part<'_>)> {
    let date = |date: &Option<i64>| match *date {
        Some(date) => format!(
            "{}{}",
            if date < 0 { "-" } else { "" },
            instance.unit().number(date.unsigned_abs())
        ),
        None => "null".into(),
    };
    let parts = [
        ("due_dates", instance.due_dates().map(|dates| list(dates, date))),
        ("weights", instance.weights().map(|weights| list(weights, u32::to_string))),
    ];
    parts.into_iter().filter_map(|(key, part)| Some((key, part?))).collect()
}

fn list<'a, T>(values: &[T], text: impl Fn(&T) -> String) -> Part<'a> {
    Part::List(values.iter().map(text).collect())
}

impl Part<'_> {
    /// Calls `take` with each innermost list, its values joined by `separator`.
    pub(super) fn for_each_row(&self, unit: TimeUnit, separator: &str, mut take: impl FnMut(&str)) {
        let (times, mut nulls) = match self {
            Self::List(values) => return take(&values.join(separator)),
            Self::One(value) => return take(value),
            Self::Times(times, nulls) => (times, nulls.iter().flatten()),
        };
        let mut text = String::new();
        for row in times.rows() {
            text.clear();
            for &time in row {
                text += separator;
                match unit.places() {
                    _ if nulls.next() == Some(&true) => text += "null",
                    0 => _ = write!(text, "{time}"),
                    _ => text += &unit.number(time.into()),
                }
            }
            take(text.get(separator.len()..).unwrap_or_default());
        }
    }

    /// Appends it as JSON, with a line for each innermost list.
    pub(super) fn write_json(&self, unit: TimeUnit, indent: usize, json: &mut String) {
        let (times, nulls) = match self {
            Self::Times(times, nulls) if times.ndim() > 1 => (times, nulls),
            Self::One(value) => return json.push_str(value),
            row => return row.for_each_row(unit, ",", |values| json.extend(["[", values, "]"])),
        };
        for (index, inner) in times.axis_iter(Axis(0)).enumerate() {
            _ = write!(json, "{}\n{:2$}", if index == 0 { '[' } else { ',' }, "", indent + 2);
            let nulls = nulls.as_ref().map(|all| all.index_axis(Axis(0), index));
            Part::Times(inner, nulls).write_json(unit, indent + 2, json);
        }
        _ = write!(json, "\n{:indent$}]", "");
    }
}
