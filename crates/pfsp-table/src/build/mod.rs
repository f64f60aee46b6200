//! The second step: from the cells of a layout to an instance.

mod dates;
mod scale;

use std::collections::HashMap;

use pfsp_core::Instance;
use pfsp_settings::{Doubt, DoubtKind, Error, Phrase, Rows, Setting, phrase};
use pfsp_text::account::{Account, listed};
use pfsp_text::assemble::extras::{self, DueDates, Extras, ticks_for};
use pfsp_text::assemble::matrix::Matrix;
use pfsp_text::grid::Kind;
use pfsp_text::names::{folded, quoted};
use pfsp_text::number::{self, usual_mark};

use crate::amounts::Amounts;
use crate::cell::{Cell, Measure, no_work};
use crate::changeovers::{ChangeoverSheet, Changeovers, Names};
use crate::heading::heading_name;
use crate::layout::{Layout, Series};
use crate::role::Role;
use crate::table::Table;
use dates::Dates;
use scale::Scale;

/// The jobs' families, numbered in the order in which they first appear.
struct Families {
    of_job: Vec<usize>,
    names: Vec<String>,
}

pub(crate) fn build(
    layout: &Layout<'_>,
    table: &Table<'_>,
    account: &mut Account,
) -> Result<Instance, Error> {
    Instance::check_size(layout.jobs, layout.machines.len()).map_err(Error::model)?;
    let mut times = read_times(layout, table, account)?;
    let mut setups = read_setups(layout, account)?;
    let mut dates =
        |role| layout.extra(role).map(|it| Dates::read(it, layout, table, account)).transpose();
    let (mut release, mut due) = (dates(Role::Release)?, dates(Role::Due)?);
    let weights = layout.extra(Role::Weight).map(|it| read_weights(it, account)).transpose()?;
    let sheets = table.context.changeovers;
    let families = read_families(layout, sheets, account)?;
    let machines: Vec<String> = match layout.has_machine_names {
        true => layout.machines.iter().map(|machine| heading_name(&machine.name)).collect(),
        false => (1..=layout.machines.len()).map(|number| format!("M{number}")).collect(),
    };
    let heading = layout.extra(Role::Family).map_or("", |series| series.line.name());
    let changeovers = families.as_ref().filter(|_| !sheets.is_empty());
    let changeovers = changeovers.map(|it| {
        Changeovers::read(
            sheets,
            &Names::new(&it.names, &machines, heading, table.settings()),
            account,
        )
    });
    let mut changeovers = changeovers.transpose()?;

    let lengths =
        setups.iter_mut().flatten().chain(changeovers.iter_mut().map(|it| &mut it.amounts));
    let dates = release.iter_mut().chain(&mut due).map(|dates| &mut dates.amounts);
    let scale =
        Scale::find(&mut times, lengths.collect(), dates.collect(), layout, table, account)?;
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
    let instance = matrix.build(|job, machine| Ok(scale.amount(times[machine].get(job))), place)?;

    let mut extras = Extras { weights, ..Extras::default() };
    if setups.iter().any(Option::is_some) {
        let ticks = extras.job_setups.insert(ticks_for(&instance, layout.jobs * setups.len()));
        for (job, setups) in
            (0..layout.jobs).flat_map(|job| setups.iter().map(move |setups| (job, setups)))
        {
            let setup = setups.as_ref().map_or(Measure::ZERO, |setups| setups.get(job));
            ticks.push(scale.amount(setup)).map_err(|error| error.at("the set-ups"))?;
        }
    }
    if let Some(dates) = release {
        let ticks = extras.release_dates.insert(ticks_for(&instance, layout.jobs));
        let pushed = dates.amounts.all().try_for_each(|date| ticks.push(scale.amount(date)));
        pushed.map_err(|error| error.at(&*dates.amounts.title))?;
    }
    if let Some(dates) = due {
        let ticks = extras.due_dates.insert(DueDates::new(&instance));
        for (date, &is_given) in dates.amounts.all().zip(&dates.given) {
            let signed = is_given.then(|| (scale.amount(date), date.value < 0.0));
            ticks.push_signed(signed).map_err(|error| error.at(&*dates.amounts.title))?;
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
    table: &Table<'_>,
    account: &mut Account,
) -> Result<Vec<Amounts>, Error> {
    let quantity = |cell: Cell<'_>| {
        cell.check_is_saved()?;
        let text = cell.text();
        match cell.is_numeric() {
            true => number::value(
                text,
                cell.mark(table.mark).or(usual_mark(text).filter(|_| !text.contains('.'))),
            ),
            false => Err(Error::invalid(format!("{} is not a quantity.", quoted(text)))),
        }
    };
    let series = layout.extra(Role::Quantity);
    account
        .sources
        .extend(series.map(|it| format!("times multiplied by {}", it.line.title()).into()));
    let quantities = series.map(|series| series.read(quantity)).transpose()?;
    let read = |series: &Series<'_>| {
        series.amounts(|job, cell| match cell.text() {
            "" if table.grid.spaced => Err(Error::invalid("the line has too few times.")),
            _ if cell.is_blank() && table.settings().empty_as_zero => Ok(Measure::ZERO),
            "" => Err(no_work("the cell is empty.".into()).into()),
            text if cell.is_blank() => {
                Err(no_work(format!("{} is not a time.", quoted(text))).into())
            }
            text => {
                let (each, pieces) =
                    (series.measure(cell, text)?, quantities.as_ref().map_or(1.0, |all| all[job]));
                Ok(Measure { value: each.value * pieces, ..each })
            }
        })
    };
    let all = || layout.machines.iter().map(|machine| &machine.times);
    let merged = all().flat_map(Series::cells).filter(|cell| cell.kind() == Kind::MergedDown);
    let merged =
        listed(merged.map(|cell| table.grid.cell_place(cell.row, cell.column, "").to_string()));
    if !merged.is_empty() {
        account.note(format!("a merged time counts in each of its rows ({merged})"));
    }
    all().map(read).collect()
}

/// By machine. A blank cell is no set-up.
fn read_setups(layout: &Layout<'_>, account: &mut Account) -> Result<Vec<Option<Amounts>>, Error> {
    let all = || layout.machines.iter().map(|machine| machine.setups.as_ref());
    let own = all().flatten().filter(|setups| setups.line.role != Role::Times);
    let mut titles: Vec<String> = own.map(|setups| setups.line.title()).collect();
    titles.dedup();
    account
        .sources
        .extend((!titles.is_empty()).then(|| format!("set-ups from {}", listed(titles)).into()));
    let read = |series: &Series<'_>| {
        series.amounts(|_, cell| {
            if cell.is_blank() { Ok(Measure::ZERO) } else { series.measure(cell, cell.text()) }
        })
    };
    all().map(|series| series.map(read).transpose()).collect()
}

fn read_weights(series: &Series<'_>, account: &mut Account) -> Result<Vec<u32>, Error> {
    account.sources.push(format!("weights from {}", series.line.title()).into());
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
    let labels: Vec<String> = match (layout.extra(Role::Family), sheets.first()) {
        (None, None) => return Ok(None),
        (Some(series), sheet) => {
            let unused = phrase![", which need changeovers (", Setting::Setups, ") to matter"];
            let unused = if sheet.is_none() { unused } else { Phrase::default() };
            account.sources.push(phrase!["families from ", series.line.title(), unused]);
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
                let problem = format!(
                    "{} has changeovers, but no column of the plan has its families.",
                    sheet.place
                );
                let doubt = Doubt::new(DoubtKind::Extra, problem)
                    .offer("name that column", Setting::Family);
                let sheet = Some(&sheet.name).filter(|name| !name.is_empty());
                return Err(doubt.offer_each("leave the sheet out", Setting::Ignore, sheet).into());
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
