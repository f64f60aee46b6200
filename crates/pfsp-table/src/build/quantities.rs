//! How many times each job needs its times: by its quantity, and by what each time is for.

use pfsp_settings::{Doubt, DoubtKind, Error, Result, Setting};
use pfsp_text::internal::number::{self, usual_mark};
use pfsp_text::internal::{Account, listed, quoted};

use crate::language::words::words;
use crate::language::{Basis, Stated, has_unclear_basis, is_same_unit, split_quantity};
use crate::layout::{Layout, Machine, Series};
use crate::model::{Cell, Role, TableLine};

pub(super) struct Quantities<'a> {
    by_job: Option<Vec<f64>>,
    /// The column that has each row's basis.
    bases: Option<&'a TableLine<'a>>,
}

impl<'a> Quantities<'a> {
    pub(super) fn read(layout: &'a Layout, account: &mut Account) -> Result<Self> {
        let bases = layout.table.field_with(Role::Basis);
        let others = |is_other: fn(Basis) -> bool| {
            let has_other = |machine: &&Machine| {
                (0..layout.jobs).any(|job| basis(&machine.times, bases, job).is_ok_and(is_other))
            };
            listed(layout.machines.iter().filter(has_other).map(|machine| quoted(&machine.name)))
        };
        let for_several = others(|basis| matches!(basis, Basis::Pieces(2..)));
        let Some(series) = layout.extra(Role::Quantity) else {
            let is_vouched_for = layout.machines.iter().any(|machine| machine.times.line.is_kept);
            if !for_several.is_empty() && !is_vouched_for {
                let problem = format!(
                    "the times of {for_several} are for several pieces, but were taken as each job's, since no column gives its quantity."
                );
                let line = &layout.machines[0].times.line;
                let doubt = line
                    .doubt(DoubtKind::Extra, problem)
                    .offer("name that column", Setting::Quantity);
                account.warn(doubt.offer("confirm it", line.to(Role::Times)));
            }
            return Ok(Self { by_job: None, bases });
        };
        let exceptions = [
            ("for the batch", others(|basis| basis == Basis::Batch)),
            ("for several pieces", for_several),
        ];
        let exceptions = exceptions.iter().filter(|(_, machines)| !machines.is_empty());
        let exceptions: String = exceptions
            .map(|(what, machines)| format!(", with those {what} on {machines}"))
            .collect();
        account.source(format!("times multiplied by {}{exceptions}", series.line.title()));

        let mut first_unit = None;
        let quantity = |cell: Cell<'_>| {
            let text = cell.check_is_saved().map(|()| cell.text())?;
            let (number, unit) = split_quantity(text)
                .ok_or_else(|| Error::invalid(format!("{} is not a quantity.", quoted(text))))?;
            let (first, first_text) =
                first_unit.get_or_insert_with(|| (unit.to_owned(), quoted(text)));
            if !is_same_unit(unit, first) {
                let problem = format!("{} is in another unit than {first_text}.", quoted(text));
                return Err(Error::invalid(
                    problem + " Write all quantities in the unit that the times are for.",
                ));
            }
            let usual = usual_mark(number).filter(|_| !number.contains('.'));
            number::value(number, cell.mark(layout.table.mark).or(usual))
        };
        let by_job = Some(series.read(quantity)?);
        let is_bare = series.cells().all(|cell| cell.is_numeric());
        let heading = &series.line.heading;
        let stated =
            (heading.unit == Stated::Measure).then(|| words(&heading.text).pop()).flatten();
        let unit = first_unit.filter(|_| !is_bare).map(|(unit, _)| unit).or(stated);
        let lines = layout.machines.iter().map(|machine| &machine.times.line);
        let mut unclear = lines.filter(|line| {
            !line.is_kept && has_unclear_basis(&line.heading.text, &heading.text, unit.as_deref())
        });
        if let Some(line) = unclear.next() {
            account.warnings.push(doubt_basis(line, &series.line));
        }
        Ok(Self { by_job, bases })
    }

    /// By which a job's time in this series is multiplied.
    pub(super) fn factor(&self, times: &Series, job: usize) -> Result<f64> {
        self.by_job
            .as_ref()
            .map_or(Ok(1.0), |all| Ok(basis(times, self.bases, job)?.factor(all[job])))
    }
}

fn doubt_basis(times: &TableLine, quantities: &TableLine) -> Doubt {
    let taken = match times.heading.basis.unwrap_or(Basis::PIECE) {
        Basis::Batch => "the whole job".into(),
        Basis::PIECE => format!("each one of {}", quantities.title()),
        Basis::Pieces(count) => format!("every {count} of {}", quantities.title()),
    };
    let predicate = format!(
        "was taken as the time for {taken}, but its heading may say otherwise. Write it as in \"(min/pc)\", \"(min/100 pcs)\" or \"(min/batch)\"."
    );
    times.says(DoubtKind::Extra, &predicate).offer("confirm it", times.to(Role::Times))
}

/// The nearest that is stated: in the job's row, in the heading, or in a title.
fn basis(times: &Series, bases: Option<&TableLine>, job: usize) -> Result<Basis> {
    let (table, cell) = (times.table, times.cell(job));
    // A batch's time has no number of pieces.
    let bases = bases.filter(|_| times.line.heading.basis != Some(Basis::Batch));
    let own = bases.map(|field| times.beside(field).cell(job));
    if let Some(own) = own.filter(|own| !own.is_blank()) {
        let problem = || {
            format!(
                "{} is not what a time is for, such as piece, 100 or batch.",
                quoted(own.text())
            )
        };
        return Basis::named(own.text()).ok_or_else(|| Error::invalid(problem()));
    }
    let units = table.units_of(&times.line).map(|column| Cell { column, ..cell }.text());
    let stated = units.and_then(Basis::stated_in).or(times.line.heading.basis);
    Ok(stated.or(table.title_basis).unwrap_or(Basis::PIECE))
}
