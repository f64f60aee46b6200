//! Changeovers between families, from further sheets or a file: as [`matrix`]es or as a [`list`].

mod list;
mod matrix;
mod sheet;
mod titles;

use std::collections::BTreeMap;
use std::iter::repeat;

use pfsp_core::Setups;
use pfsp_core::internal::parts::Part;
use pfsp_settings::{Doubt, DoubtKind, Error, Result, Setting};
use pfsp_text::internal::{Account, Draft, Grid, folded, listed, quoted, same_name};

use crate::language::heading_name;
use crate::language::words::{ALL, MACHINE, START, is_total};
use crate::layout::Layout;
use crate::model::{Amounts, Measure, shown_mark};
use crate::scale::Scale;
use sheet::{Entry, Sheet};

/// Whether a sheet beside the plan is laid out as changeovers are.
pub fn holds_changeovers(grid: &Grid, name: &str) -> bool {
    list::is_evident(grid) || matrix::is_evident(grid, name)
}

/// A machine or all of them, the family before or the start, and the family after.
type Pair = (Option<usize>, Option<usize>, usize);

pub(crate) struct Changeovers {
    pub(crate) amounts: Amounts,
    /// The place of each pair's time among the amounts.
    places: BTreeMap<Pair, usize>,
    families: usize,
}

impl Changeovers {
    pub(crate) fn read(
        layout: &Layout,
        families: &[String],
        account: &mut Account,
    ) -> Result<Self> {
        let labels: &[String] = &match layout.has_machine_names {
            true => layout.machines.iter().map(|machine| heading_name(&machine.name)).collect(),
            false => {
                (1..=layout.machines.len()).map(|number| format!("M{number}")).collect::<Vec<_>>()
            }
        };
        let index = |names: &[String]| names.iter().map(|name| folded(name)).zip(0..).collect();
        let (sheets, indices) = (layout.table.context.changeovers, [families, labels].map(index));
        Setups::check_size(families.len(), labels.len()).map_err(Error::model)?;
        let source = listed(sheets.iter().map(|sheet| sheet.place.to_string()));
        let amounts = Amounts::new(format!("the changeovers in {source}"), 0);
        let mut all = Self { amounts, places: BTreeMap::new(), families: families.len() };
        for own in sheets {
            let ([families, machines], first) = (&indices, account.warnings.len());
            let sheet = Sheet { own, layout, families, machines, labels };
            all.take(&sheet, account).map_err(|error| error.at(own.place.clone()))?;
            account.place_warnings(first, &own.place);
        }
        let here = |error: Error| error.at(&*source).at(sheets[0].place.clone().unspoken());
        all.check_complete(families, labels).map_err(here)?;

        let served = labels
            .iter()
            .zip(0..)
            .filter(|&(_, machine)| all.serves(machine))
            .map(|(label, _)| label);
        let on = match served.clone().count() {
            0 => "no machine".into(),
            count if count == labels.len() => "every machine".into(),
            _ => format!("{} only", listed(served)),
        };
        let among = match all.families {
            1 => "within 1 family".into(),
            count => format!("between {count} families"),
        };
        account.source(format!("changeovers {among} on {on}, from {source}"));
        Ok(all)
    }

    fn take(&mut self, sheet: &Sheet, account: &mut Account) -> Result<()> {
        let (own, settings) = (sheet.own, sheet.layout.table.settings());
        let mut entries = list::entries(sheet, true, account)?;
        if entries.is_empty() {
            entries = matrix::entries(sheet, account);
        }
        if entries.is_empty() {
            entries = list::entries(sheet, false, account)?;
        }
        if entries.is_empty() {
            return Err(Error::invalid(
                "it has no changeovers between the plan's families. Give a matrix with the family before at the side and the family after on top, or a list with the columns Machine, From, To and Time.",
            ));
        }
        let mark = settings.decimal.or_else(|| shown_mark(entries.iter().map(|entry| entry.cell)));
        let mut unknown = BTreeMap::new();
        for Entry { machine, from, to, cell, unit } in entries {
            let is_for_all = ["", "*"].contains(&machine) || ALL.is_all_of(machine, &[MACHINE]);
            let machine = match sheet.machine(machine) {
                None if is_total(machine) => continue,
                None if settings.ignore.iter().any(|name| same_name(name, machine)) => continue,
                None if !is_for_all => {
                    let (name, all) = (quoted(machine), listed(sheet.labels));
                    let problem =
                        format!("{name} is not one of the plan's machines, which are {all}.");
                    let doubt =
                        Doubt::new(DoubtKind::Changeovers, problem + " Its name may need mending.");
                    let doubt = doubt.offer("leave it out", Setting::Ignore.to(machine));
                    return Err(doubt.at(cell.grid.place(cell.row)).invalid());
                }
                own => own,
            };
            let is_start = ["", "-"].contains(&from) || START.is_all_of(from, &[]);
            let (before, Some(after)) = (sheet.family(from), sheet.family(to)) else {
                unknown.insert(folded(to), to);
                continue;
            };
            let is_unknown = before.is_none() && !is_start;
            unknown.extend(is_unknown.then(|| (folded(from), from)));
            if is_unknown || cell.is_blank() && (before == Some(after) || !settings.empty_as_zero) {
                continue;
            }
            let measure =
                if cell.is_blank() { Ok(Measure::ZERO) } else { cell.measure(mark, unit) };
            let measure = measure.map_err(|error| error.at(cell.place()))?;
            let push =
                || self.amounts.push(measure, cell, || cell.place().within(own.place.clone()));
            let own = *self.places.entry((machine, before, after)).or_insert_with(push);
            if self.amounts.get(own).value != measure.value {
                let [from, to] = [from, to].map(quoted);
                let problem =
                    format!("the changeover from {from} to {to} has another time already.");
                let advice = " If this one is for a certain machine, write that machine's name in the corner of the matrix, or beside it in the list.";
                return Err(Error::invalid(problem + advice).at(cell.place()));
            }
        }
        for family in unknown.into_values().map(quoted) {
            account.leave_out(format!("the changeovers of {family}"), "no job is of that family");
        }
        Ok(())
    }

    fn place(&self, machine: usize, before: Option<usize>, after: usize) -> Option<usize> {
        let find = |machine| self.places.get(&(machine, before, after)).copied();
        find(Some(machine)).or_else(|| find(None))
    }

    pub(crate) fn serves(&self, machine: usize) -> bool {
        let has = |machine| {
            self.places.range((machine, Some(0), 0)..=(machine, Some(usize::MAX), 0)).next()
        };
        has(Some(machine)).or(has(None)).is_some()
    }

    /// A machine that has changeovers needs every pair of different families.
    fn check_complete(&self, families: &[String], labels: &[String]) -> Result<()> {
        let has_any = (0..labels.len()).any(|machine| self.serves(machine));
        let is_shared = self.places.keys().all(|pair| pair.0.is_none());
        let served = (0..labels.len()).filter(|&machine| self.serves(machine) || !has_any);
        for machine in served.take(if is_shared { 1 } else { usize::MAX }) {
            let pairs = (0..self.families)
                .flat_map(|before| (0..self.families).map(move |after| (before, after)));
            let mut missing = pairs.filter(|&(before, after)| {
                before != after && self.place(machine, Some(before), after).is_none()
            });
            if let Some((before, after)) = missing.next() {
                let [from, to] = [before, after].map(|family| quoted(&families[family]));
                let on = if is_shared { "" } else { &format!(" on {}", quoted(&labels[machine])) };
                let count = missing.count();
                let more = if count == 0 { "" } else { &format!(", and so are {count} more") };
                let problem = format!("the changeover from {from} to {to}{on} is missing{more}.");
                return Err(Error::invalid(problem + " Write 0 where there is none."));
            }
        }
        Ok(())
    }

    pub(crate) fn add_to(&self, draft: &mut Draft, scale: &Scale) -> Result<()> {
        let families = draft.size.families;
        let befores = (0..families).map(Some).chain([None]);
        for (machine, before) in
            (0..draft.size.machines).flat_map(|own| repeat(own).zip(befores.clone()))
        {
            let part = if before.is_some() { Part::Changeovers } else { Part::InitialSetups };
            for after in 0..families {
                let time = self.place(machine, before, after).map(|at| self.amounts.get(at));
                draft.push(part, scale.amount(time.unwrap_or(Measure::ZERO)))?;
            }
        }
        Ok(())
    }
}
