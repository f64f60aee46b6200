//! The second step: from the cells of a layout to the draft of an instance.

mod dates;
mod families;
mod quantities;
mod weights;

use std::iter::repeat;

use pfsp_core::Instance;
use pfsp_core::internal::parts::Part;
use pfsp_settings::{Error, Result, Rows, Setting, Skip};
use pfsp_text::internal::assemble::matrix::draft_of;
use pfsp_text::internal::machines::MachineNames;
use pfsp_text::internal::units::is_length;
use pfsp_text::internal::{Account, Amount, Draft, Kind, Value, listed, quoted};

use crate::language::heading_name;
use crate::layout::{Layout, Machine, Series};
use crate::model::{Amounts, Measure, Role, no_work};
use crate::scale::Scale;
use crate::stated::called;
use dates::Dates;
use families::Families;
pub use families::NO_FAMILY;
use quantities::Quantities;

pub(crate) fn build(layout: &Layout, account: &mut Account) -> Result<Draft> {
    Instance::check_size(layout.jobs, layout.machines.len()).map_err(Error::model)?;
    let mut times = read_times(layout, account)?;
    let setups = layout.machines.iter().map(|machine| machine.setups.as_ref());
    let mut setups = read_lengths("set-ups", setups, account)?;
    let mut lags = read_lengths("lags", lag_series(layout)?.iter().map(Option::as_ref), account)?;
    let mut dates =
        |role| layout.extra(role).map(|series| Dates::read(series, layout, account)).transpose();
    let (mut release, mut due) = (dates(Role::Release)?, dates(Role::Due)?);
    let weights = weights::read(layout, account)?;
    let mut families = Families::read(layout, account)?;

    let lengths = setups
        .iter_mut()
        .chain(&mut lags)
        .flatten()
        .chain(families.changeovers.iter_mut().map(|changeovers| &mut changeovers.amounts));
    let dates = release.iter_mut().chain(&mut due).map(|dates| &mut dates.amounts);
    let scale = Scale::find(&mut times, lengths.collect(), dates.collect(), layout, account)?;
    if let Some(due) = &due {
        due.check_size(&times, &scale)?;
    }

    let mut draft = draft_of_times(layout, &times, &scale)?;
    let name =
        |own: &Machine| if scale.converts { heading_name(&own.name) } else { own.name.clone() };
    draft.machine_names =
        layout.has_machine_names.then(|| layout.machines.iter().map(name).collect());
    (draft.job_names, draft.unit) = (layout.job_names.clone(), scale.plain);
    for note in &layout.notes {
        let texts = note.cells().map(|cell| cell.text().into()).collect();
        draft.notes.push((note.line.heading.text.clone(), texts));
    }

    draft.lags_listed = Some(lags.iter().map(Option::is_some).collect());
    for (part, what, all) in
        [(Part::JobSetups, "the set-ups", setups), (Part::Lags, "the lags", lags)]
    {
        for (machine, amounts) in all.iter().enumerate() {
            for (job, length) in amounts.iter().flat_map(Amounts::all).enumerate() {
                draft
                    .set(part, &[job, machine], scale.amount(length))
                    .map_err(|error| error.at(what))?;
            }
        }
    }
    if let Some(Dates { amounts, .. }) = release {
        let dates = amounts.all().map(|date| scale.amount(date));
        draft.fill(Part::ReleaseDates, dates).map_err(|error| error.at(&*amounts.title))?;
    }
    if let Some(Dates { amounts, given, moments, .. }) = due {
        let date = |(date, is_given): (Measure, bool)| {
            is_given.then(|| Value::signed(scale.amount(date), date.value < 0.0))
        };
        let dates = amounts.all().zip(given).map(date);
        draft.fill(Part::DueDates, dates).map_err(|error| error.at(&*amounts.title))?;
        draft.due_moments = Some(moments);
    }
    draft.fill(Part::Weights, weights.into_iter().flatten().map(|weight| weight as usize))?;
    families.add_to(&mut draft, layout, &scale).map(|()| draft)
}

/// A job cannot use a station whose cell is blank. With all of them blank, it has no work on the machine.
fn draft_of_times(layout: &Layout, times: &[Amounts], scale: &Scale) -> Result<Draft> {
    let mut columns = times.iter();
    let machines: Vec<Vec<(&Series, &Amounts)>> = layout
        .machines
        .iter()
        .map(|machine| machine.stations().zip(&mut columns).collect())
        .collect();
    let given = |job, (series, amounts): &(&Series, &Amounts)| {
        (!series.cell(job).is_blank()).then(|| scale.amount(amounts.get(job)))
    };
    let any =
        |job, machine: usize| machines[machine].iter().find_map(|station| given(job, station));
    let skips_blanks = layout.table.settings().skip.contains(&Skip::Empty);
    let time = |job, machine| Ok(any(job, machine).or((!skips_blanks).then_some(Amount::ZERO)));
    let place = |job, machine: usize| {
        let series = &layout.machines[machine].times;
        series.place(series.cell(job))
    };
    let mut draft = draft_of((layout.jobs, machines.len()), Rows::Jobs, time, place)?;
    for (machine, stations) in
        machines.iter().enumerate().filter(|(_, stations)| stations.len() > 1)
    {
        draft.set(Part::Stations, &[machine], stations.len())?;
        for job in (0..layout.jobs).filter(|&job| any(job, machine).is_some()) {
            for (station, own @ (series, _)) in stations.iter().enumerate() {
                let set = draft.set_station_time([job, machine, station], given(job, own));
                set.map_err(|error| error.at(series.place(series.cell(job))))?;
            }
        }
    }
    Ok(draft)
}

/// By machine, and by station where those have their own.
fn read_times(layout: &Layout, account: &mut Account) -> Result<Vec<Amounts>> {
    let table = layout.table;
    if let Some(record) = table.records.iter().find(|record| record.role == Role::Setups) {
        account.source(format!("a set-up before every job from {}", record.title()));
    }
    let quantities = Quantities::read(layout, account)?;
    let read = |(machine, series): (&Machine, &Series)| {
        let has_a_station = |job| machine.stations().any(|own| !own.cell(job).is_blank());
        series.amounts(|job, cell| match cell.text() {
            "" if table.grid.spaced => Err(Error::invalid("the line has too few times.")),
            text if !cell.is_blank() => {
                Ok(series.measure(cell, text)?.times(quantities.factor(series, job)?))
            }
            _ if table.takes_blanks() || has_a_station(job) => Ok(Measure::ZERO),
            _ if !machine.other_stations.is_empty() => {
                Err(no_work(format!("no station of {} can take the job.", quoted(&machine.name)))
                    .into())
            }
            "" => Err(no_work("the cell is empty.".into()).into()),
            text => Err(no_work(format!("{} is not a time.", quoted(text))).into()),
        })
    };
    let all = || layout.machines.iter().flat_map(|machine| repeat(machine).zip(machine.stations()));
    let merged =
        all().flat_map(|(_, series)| series.cells()).filter(|cell| cell.kind() == Kind::MergedDown);
    let merged = listed(merged.map(|cell| cell.place().to_string()));
    if !merged.is_empty() {
        account.note(format!("a merged time counts in each of its rows ({merged})"));
    }
    all().map(read).collect()
}

/// By machine, the field of its lags. The settings have the last word.
fn lag_series<'t>(layout: &Layout<'t>) -> Result<Vec<Option<Series<'t>>>> {
    let (table, machines) = (layout.table, &layout.machines);
    let names =
        MachineNames::new(machines.iter().map(|machine| machine.name.clone()), heading_name);
    let field = |text: &str| Ok(called(table, text, false).1.pop().filter(|_| !is_length(text)));
    let mut all: Vec<_> = machines.iter().map(|_| None).collect();
    for field in table.fields.iter().filter(|field| field.role == Role::Lags) {
        let before =
            || table.fields[..field.index].iter().rfind(|earlier| earlier.role == Role::Times);
        let is_named = table.context.lags.iter().any(|lag| {
            called(table, &lag.value, false).1.contains(&field.index) && !is_length(&lag.value)
        });
        let owner = table.lagged_machine(field).or_else(before).filter(|_| !is_named);
        let own = |machine: &Machine| {
            machine.stations().any(|own| Some(own.line.index) == owner.map(|owner| owner.index))
        };
        if let Some(machine) = machines.iter().position(own) {
            all[machine] = Some(machines[machine].times.beside(field));
        }
    }
    for (machine, field) in names.values(Setting::Lag, table.context.lags, field)? {
        let field = field
            .and_then(|index| table.fields.get(index))
            .filter(|field| field.role == Role::Lags);
        all[machine] = field.map(|field| machines[machine].times.beside(field));
    }
    Ok(all)
}

/// Set-ups or lags, by machine. A blank cell is none.
fn read_lengths<'s>(
    what: &str,
    all: impl Iterator<Item = Option<&'s Series<'s>>> + Clone,
    account: &mut Account,
) -> Result<Vec<Option<Amounts>>> {
    let own = all.clone().flatten().filter(|series| series.line.role != Role::Times);
    let mut titles: Vec<String> = own.map(|series| series.line.title()).collect();
    titles.dedup();
    if !titles.is_empty() {
        account.source(format!("{what} from {}", listed(titles)));
    }
    let read = |series: &Series| {
        series.amounts(|_, cell| {
            if cell.is_blank() { Ok(Measure::ZERO) } else { series.measure(cell, cell.text()) }
        })
    };
    all.map(|series| series.map(read).transpose()).collect()
}
