//! One unit for all of a table's times.
//!
//! Numbers that share a unit stay as they are, so results read like the input. Where units are
//! mixed, or cells have their own, all become durations.

use std::collections::BTreeSet;

use pfsp_core::TimeUnit;
use pfsp_settings::Result;
use pfsp_text::internal::assemble::rounding::{Precision, TYPED_PLACES, places_of};
use pfsp_text::internal::units::{ask_unit, clock_unit, doubt_days};
use pfsp_text::internal::{Account, Amount, Unit, listed};

use crate::layout::{Layout, Machine};
use crate::model::{Amounts, Form, Measure, median};

pub(crate) struct Scale {
    /// What the instance's numbers count; `None` if nothing has a unit.
    unit: Option<Unit>,
    /// What a plain number in a setting counts, if the table says.
    pub(crate) plain: Option<Unit>,
    precision: Precision,
    /// Whether some times are now in another unit than their headings say.
    pub(crate) converts: bool,
}

impl Scale {
    /// `times` are the machines', and `lengths` the set-ups.
    pub(crate) fn find<'a>(
        times: &'a mut [Amounts],
        lengths: Vec<&'a mut Amounts>,
        dates: Vec<&'a mut Amounts>,
        layout: &Layout,
        account: &mut Account,
    ) -> Result<Self> {
        let (table, machines, first_date) =
            (layout.table, times.len(), times.len() + lengths.len());
        let mut all: Vec<&mut Amounts> = times.iter_mut().chain(lengths).chain(dates).collect();
        let plain = match table.settings().unit.and_then(Unit::of).or(table.title_unit) {
            Some(unit) => Some(unit),
            None => plain_unit(&all, layout, account)?,
        };
        for amounts in &mut all {
            plain.inspect(|&unit| amounts.take_plain_as(unit));
        }

        let given =
            |range: std::ops::Range<usize>| all[range].iter().flat_map(|amounts| amounts.given());
        let everything = || given(0..all.len());
        let units = stated_units(everything());
        let has_durations = everything()
            .any(|measure| matches!(measure.form, Form::Clock { .. } | Form::Worded(_)));
        let dated = || everything().filter(|measure| measure.form == Form::Dated);
        let shared = units.first().copied().or(plain);
        if !has_durations && dated().next().is_some() {
            clock_unit(shared)?;
        }
        let is_exact =
            |unit: Unit| dated().all(|date| places_of(date.value / unit.seconds()) <= TYPED_PLACES);
        let converts = has_durations || units.len() > 1 || !shared.is_none_or(is_exact);
        let are_whole = |unit: Unit| {
            everything().all(|measure| places_of(measure.seconds(unit) / unit.seconds()) == 0)
        };
        let has_seconds =
            everything().any(|measure| measure.form == Form::Clock { has_seconds: true });
        let (unit, duration) = match converts {
            false => (shared, None),
            true if !has_seconds && are_whole(Unit::Minutes) => {
                (Some(Unit::Minutes), Some(TimeUnit::MINUTES))
            }
            true if are_whole(Unit::Seconds) => (Some(Unit::Seconds), Some(TimeUnit::SECONDS)),
            true if everything().any(|measure| measure.form == Form::Worded(Unit::Seconds)) => {
                (Some(Unit::Seconds), None)
            }
            true => (Some(Unit::Minutes), None),
        };
        let plain =
            duration.map_or(unit, |_| unit_of_settings(given(0..machines), table.title_unit));
        let precision = Precision::exact(TimeUnit::WHOLE);
        let mut scale = Self { unit, plain, precision, converts: converts && !units.is_empty() };
        let values = |range| given(range).map(|measure| scale.value(measure));
        let fitting = || Precision::of(values(0..first_date), values(first_date..all.len()));
        scale.precision = duration.map_or_else(fitting, Precision::exact);

        let worded = everything().filter_map(|measure| {
            if let Form::Worded(unit) = measure.form { Some(unit) } else { None }
        });
        let from: BTreeSet<Unit> = units.into_iter().chain(worded).collect();
        if converts && !from.is_empty() {
            let name =
                |&unit: &Unit| if unit == Unit::Days { "days of 24 hours" } else { unit.name() };
            account.conversions.push(format!("converted from {}", listed(from.iter().map(name))));
        }
        let is_in_days = |length: Measure| {
            matches!(length.form, Form::In(Unit::Days) | Form::Worded(Unit::Days))
        };
        if let Some(amounts) =
            all[..first_date].iter().find(|own| converts && own.given().any(is_in_days))
        {
            account.warnings.extend(doubt_days(&*amounts.title, table.context.calendar));
        }
        scale.precision.note(account);
        Ok(scale)
    }

    pub(crate) fn value(&self, measure: Measure) -> f64 {
        match (self.unit, measure.form) {
            (Some(unit), form) if form != Form::In(unit) => measure.seconds(unit) / unit.seconds(),
            _ => measure.value,
        }
    }

    pub(crate) fn amount(&self, measure: Measure) -> Amount {
        self.precision.amount(self.value(measure))
    }
}

/// Beside durations, a plain number counts what the machines' own do, or else minutes. How a single
/// time is written plays no part. `None` if all are written to the second.
fn unit_of_settings(
    mut times: impl Iterator<Item = Measure> + Clone,
    titled: Option<Unit>,
) -> Option<Unit> {
    let units = stated_units(times.clone());
    let shared = units.first().copied().filter(|&unit| units.len() == 1 && unit != Unit::Days);
    let is_in_seconds = |time: Measure| {
        matches!(time.form, Form::Clock { has_seconds: true } | Form::Worded(Unit::Seconds))
    };
    shared.or(titled).or((!times.all(is_in_seconds)).then_some(Unit::Minutes))
}

/// Those of headings and formats.
fn stated_units(measures: impl Iterator<Item = Measure>) -> BTreeSet<Unit> {
    measures
        .filter_map(|measure| if let Form::In(unit) = measure.form { Some(unit) } else { None })
        .collect()
}

/// The unit of plain numbers where others have one, and no option or title says.
fn plain_unit(
    all: &[&mut Amounts],
    layout: &Layout,
    account: &mut Account,
) -> Result<Option<Unit>> {
    let ((times, extras), all) =
        (all.split_at(layout.machines.iter().flat_map(Machine::stations).count()), || all.iter());
    let has_unit = |measure: &Measure| !matches!(measure.form, Form::Plain | Form::Dated);
    let with_units: Vec<Measure> =
        all().flat_map(|amounts| amounts.given()).filter(has_unit).collect();
    let example = |kind: usize| all().find_map(|amounts| amounts.examples[kind].as_ref());
    let (Some((place, text)), [_, ..]) = (example(0), &with_units[..]) else { return Ok(None) };
    let timed = || times.iter().flat_map(|amounts| amounts.given());
    let is_clock = |measure: &Measure| matches!(measure.form, Form::Clock { .. });
    let times_are_clocks = timed().all(|measure| is_clock(&measure)) && timed().next().is_some();
    if with_units.iter().all(is_clock) || times_are_clocks {
        let problem = format!("{text} mixes durations with plain numbers, ")
            + "and all times should be written one way.";
        return Err(ask_unit(problem).at(place.clone()).into());
    }
    // Minutes are what planners count. A table that does not even name its jobs may count anything.
    if let (Some((place, text)), None) = (example(1), &layout.job_names) {
        let problem = format!("{text} is not a time like those beside it, which have no unit.");
        return Err(ask_unit(problem).at(place.clone()).into());
    }
    let titles =
        listed(all().filter(|amounts| amounts.examples[0].is_some()).map(|amounts| &amounts.title));
    let plain =
        median(timed().filter(|measure| measure.form == Form::Plain).map(|measure| measure.value));
    let stated = median(timed().filter(has_unit).map(|measure| measure.seconds(Unit::Minutes)));
    let units = stated_units(timed());
    let only = units.first().copied().filter(|_| units.len() == 1);
    let is_in_minutes = |measure: &Measure| {
        matches!(measure.form, Form::In(Unit::Minutes) | Form::Worded(Unit::Minutes))
    };
    let (unit, is_sure) = match (plain, stated) {
        // Only set-ups or dates lack a unit.
        (None, _) => (only.unwrap_or(Unit::Minutes), units.len() <= 1),
        (Some(plain), Some(stated)) => {
            let distance = |unit: Unit| (plain * unit.seconds() / stated).ln().abs();
            let rival = only.unwrap_or(Unit::Hours);
            // A machine that alone has its unit in hours is a slow one.
            let minutes_fit = (-30_f64.ln()..8_f64.ln()).contains(&(plain * 60.0 / stated).ln());
            match distance(rival) < distance(Unit::Minutes) && rival != Unit::Minutes {
                true if only.is_some() || distance(rival) < 4_f64.ln() && !minutes_fit => {
                    (rival, false)
                }
                true => (Unit::Minutes, distance(rival) > 4_f64.ln()),
                false => (Unit::Minutes, minutes_fit || rival == Unit::Minutes),
            }
        }
        (Some(_), None) if with_units.iter().all(is_in_minutes) => (Unit::Minutes, false),
        (Some(_), None) => {
            let other =
                extras.iter().find(|amounts| amounts.given().any(|measure| has_unit(&measure)));
            let other = other.map_or("", |amounts| &amounts.title);
            let problem = format!("there is a unit in {other}, but the machines' times have none.");
            return Err(ask_unit(problem).into());
        }
    };
    account.conversions.push(format!("{titles} taken as {}", unit.name()));
    if !is_sure {
        let taken = format!("the plain numbers of {titles} were taken as {}", unit.name());
        account.warn(ask_unit(taken + ", since others have a unit."));
    }
    Ok(Some(unit))
}
