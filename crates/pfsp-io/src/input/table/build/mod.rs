//! The second step: from the cells of a layout to an instance.

mod dates;
mod scale;

use std::collections::HashMap;

use pfsp_core::Instance;

use super::cell::{Cell, Measure};
use super::changeovers::{ChangeoverSheet, Changeovers};
use super::heading_name;
use super::layout::{Layout, Series};
use crate::input::account::{Account, listed};
use crate::input::extras::{self, DueDates, Extras, ticks_for};
use crate::input::grid::Kind;
use crate::input::matrix::Matrix;
use crate::number::{self, usual_mark};
use crate::text::{folded, quoted};
use crate::{Error, Reader, Rows};
use dates::Dates;
pub(in crate::input) use dates::time_of_day;
pub(super) use scale::Amounts;
use scale::Scale;

/// The jobs' families, numbered in the order in which they first appear.
pub(super) struct Families {
    pub(super) of_job: Vec<usize>,
    pub(super) names: Vec<String>,
}

pub(super) fn build(
    layout: &Layout<'_>,
    sheets: &[ChangeoverSheet],
    options: &Reader,
    account: &mut Account,
) -> Result<Instance, Error> {
    Instance::check_size(layout.jobs, layout.machines.len()).map_err(Error::model)?;
    let mut times = read_times(layout, options, account)?;
    let mut setups = read_setups(layout, account)?;
    let mut release =
        layout.release.as_ref().map(|it| Dates::read(it, layout, options, account)).transpose()?;
    let mut due =
        layout.due.as_ref().map(|it| Dates::read(it, layout, options, account)).transpose()?;
    let weights = layout.weight.as_ref().map(|it| read_weights(it, account)).transpose()?;
    let families = read_families(layout, sheets, account)?;
    let mut changeovers = match (&families, sheets) {
        (Some(families), [_, ..]) => Some(
            Changeovers::read(sheets, families, layout, options, account)
                .map_err(Error::elsewhere)?,
        ),
        _ => None,
    };

    let lengths =
        setups.iter_mut().flatten().chain(changeovers.iter_mut().map(|it| &mut it.amounts));
    let dates = release.iter_mut().chain(&mut due).map(|dates| &mut dates.amounts);
    let scale =
        Scale::find(&mut times, lengths.collect(), dates.collect(), layout, options, account)?;
    if let Some(due) = &due {
        due.check_size(&times, &scale)?;
    }

    let mut matrix = Matrix::unnamed((layout.jobs, layout.machines.len()), Rows::Jobs);
    let name = |own: &String| if scale.converts { heading_name(own) } else { own.clone() };
    matrix.column_names =
        layout.has_machine_names.then(|| layout.machines.iter().map(|it| name(&it.name)).collect());
    matrix.row_names.clone_from(&layout.job_names);
    let place = |job: usize, machine: usize| {
        let series = &layout.machines[machine].times;
        series.place(series.cell(job))
    };
    let instance =
        matrix.build(|job, machine| Ok(scale.amount(times[machine].measures[job])), place)?;

    let mut extras = Extras { weights, ..Extras::default() };
    if setups.iter().any(Option::is_some) {
        let ticks = extras.job_setups.insert(ticks_for(&instance, layout.jobs * setups.len()));
        for (job, setups) in
            (0..layout.jobs).flat_map(|job| setups.iter().map(move |setups| (job, setups)))
        {
            let setup = setups.as_ref().map_or(Measure::ZERO, |setups| setups.measures[job]);
            ticks.push(scale.amount(setup)).map_err(|error| error.at("the set-ups"))?;
        }
    }
    if let Some(dates) = release {
        let ticks = extras.release_dates.insert(ticks_for(&instance, layout.jobs));
        let mut measures = dates.amounts.measures.iter();
        measures
            .try_for_each(|&date| ticks.push(scale.amount(date)))
            .map_err(|error| error.at(&dates.amounts.title))?;
    }
    if let Some(dates) = due {
        let ticks = extras.due_dates.insert(DueDates::new(&instance));
        for (&date, &is_given) in dates.amounts.measures.iter().zip(&dates.given) {
            let signed = is_given.then(|| (scale.amount(date), date.value < 0.0));
            ticks.push_signed(signed).map_err(|error| error.at(&dates.amounts.title))?;
        }
        extras.due_moments = Some(dates.moments);
    }
    if let Some(changeovers) = changeovers {
        changeovers.add_to(&mut extras, &instance, |measure| scale.amount(measure))?;
    }
    if let Some(Families { of_job, names }) = families {
        (extras.family_count, extras.families, extras.family_names) =
            (names.len(), Some(of_job), Some(names));
    }
    extras.add_to(instance)
}

/// By machine.
fn read_times(
    layout: &Layout<'_>,
    options: &Reader,
    account: &mut Account,
) -> Result<Vec<Amounts>, Error> {
    let quantity = |cell: Cell<'_>| {
        cell.check_is_saved()?;
        let no_quantity =
            |_| Error::invalid(format_args!("{} is not a quantity.", quoted(cell.text())));
        number::value(
            cell.text(),
            cell.mark(layout.mark)
                .or(usual_mark(cell.text()).filter(|_| !cell.text().contains('.'))),
        )
        .map_err(|error| match cell.is_numeric() {
            true => error,
            false => no_quantity(error),
        })
    };
    let quantities = layout.quantity.as_ref().map(|series| series.read(quantity)).transpose()?;
    account
        .sources
        .extend(layout.quantity.as_ref().map(|it| format!("times multiplied by {}", it.title())));
    let mut all = Vec::new();
    for series in layout.machines.iter().map(|machine| &machine.times) {
        let mut amounts = Amounts::read(series, |cell| match cell.text() {
            "" if series.grid.spaced => Err(Error::invalid("the line has too few times.")),
            _ if cell.is_blank() && options.empty_as_zero => Ok(Measure::ZERO),
            "" => Err(Error::ambiguous(
                "the cell is empty. If the job needs no work there, write 0 or use --empty-as-zero. It still waits its turn at that machine.",
            )),
            text if cell.is_blank() => Err(Error::ambiguous(format_args!(
                "{} is not a time. Write 0 if the job needs no work there, or use --empty-as-zero. It still waits its turn at that machine.",
                quoted(text)
            ))),
            _ => cell.measure(layout.mark, series.stated(cell)),
        })?;
        for (measure, quantity) in amounts.measures.iter_mut().zip(quantities.iter().flatten()) {
            measure.value *= quantity;
        }
        all.push(amounts);
    }
    let cells = layout
        .machines
        .iter()
        .flat_map(|machine| machine.times.cells().map(move |cell| (&machine.times, cell)));
    let merged = listed(
        cells
            .filter(|(_, cell)| cell.kind() == Kind::MergedDown)
            .map(|(series, cell)| series.grid.cell_place(cell.row, cell.column, "")),
    );
    if !merged.is_empty() {
        account.layout.push(format!("a merged time counts in each of its rows ({merged})"));
    }
    Ok(all)
}

/// By machine. A blank cell is no set-up.
fn read_setups(layout: &Layout<'_>, account: &mut Account) -> Result<Vec<Option<Amounts>>, Error> {
    let all = || layout.machines.iter().map(|machine| machine.setups.as_ref());
    let own = layout.machines.iter().filter_map(|it| {
        it.setups.as_ref().filter(|setups| setups.line.index != it.times.line.index)
    });
    let mut titles: Vec<String> = own.map(Series::title).collect();
    titles.dedup();
    account
        .sources
        .extend((!titles.is_empty()).then(|| format!("set-ups from {}", listed(titles))));
    let read = |series: &Series<'_>| {
        Amounts::read(series, |cell| match cell.is_blank() {
            true => Ok(Measure::ZERO),
            false => cell.measure(layout.mark, series.stated(cell)),
        })
    };
    all().map(|series| series.map(read).transpose()).collect()
}

fn read_weights(series: &Series<'_>, account: &mut Account) -> Result<Vec<u32>, Error> {
    account.sources.push(format!("weights from {}", series.title()));
    series.read(|cell| {
        cell.check_is_saved()?;
        if cell.is_blank() { Ok(1) } else { extras::weight(cell.text()) }
    })
}

/// Changeovers between the jobs themselves make each job its own family.
fn read_families(
    layout: &Layout<'_>,
    sheets: &[ChangeoverSheet],
    account: &mut Account,
) -> Result<Option<Families>, Error> {
    let labels: Vec<String> = match (&layout.family, sheets.first()) {
        (None, None) => return Ok(None),
        (Some(series), sheet) => {
            let unused =
                if sheet.is_none() { ", which need changeovers (--setups) to matter" } else { "" };
            account.sources.push(format!("families from {}{unused}", series.title()));
            if sheet.is_none() && series.cells().any(|cell| cell.text().is_empty()) {
                return Ok(None);
            }
            series.read(|cell| match cell.text() {
                "" => {
                    Err(Error::invalid("the job has no family, so its changeovers are not known."))
                }
                text => cell.check_is_saved().map(|()| text.to_owned()),
            })?
        }
        (None, Some(sheet)) => {
            let names = layout
                .job_names
                .clone()
                .unwrap_or_else(|| (1..=layout.jobs).map(|job| job.to_string()).collect());
            let known: Vec<String> = sheets.iter().flat_map(ChangeoverSheet::labels).collect();
            if 2 * names.iter().filter(|name| known.contains(&folded(name))).count() <= names.len()
            {
                return Err(Error::ambiguous(format_args!(
                    "{} has changeovers, but no column of the plan has its families. Name that column with --family{}.",
                    sheet.place,
                    if sheet.name.is_empty() {
                        String::new()
                    } else {
                        format!(", or leave the sheet out with --ignore {}", quoted(&sheet.name))
                    }
                )));
            }
            names
        }
    };
    let (mut names, mut numbers) = (Vec::new(), HashMap::new());
    let number = |label: String| {
        *numbers.entry(folded(&label)).or_insert_with(|| {
            names.push(label);
            names.len() - 1
        })
    };
    let of_job = labels.into_iter().map(number).collect();
    Ok(Some(Families { of_job, names }))
}
