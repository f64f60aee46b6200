//! Changeovers between families, from further sheets or a file: as [`matrix`]es or as a [`list`].

mod list;
mod matrix;
mod sheet;
mod titles;

use std::collections::BTreeMap;

use pfsp_core::{Instance, Setups};
use pfsp_settings::{Doubt, DoubtKind, Error, ErrorKind, Setting};
use pfsp_text::account::{Account, listed};
use pfsp_text::assemble::extras::{Extras, ticks_for};
use pfsp_text::grid::Grid;
use pfsp_text::names::{folded, quoted, same_name};
use pfsp_text::number::Amount;

use crate::amounts::Amounts;
use crate::cell::{Measure, shown_mark};
use crate::words::{ALL, MACHINE, START, is_total};
pub use sheet::ChangeoverSheet;
use sheet::Entry;
pub(crate) use sheet::Names;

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
        sheets: &[ChangeoverSheet],
        names: &Names<'_>,
        account: &mut Account,
    ) -> Result<Self, Error> {
        let (families, labels) = (names.family_names, names.labels);
        Setups::check_size(families.len(), labels.len()).map_err(Error::model)?;
        let source = listed(sheets.iter().map(|sheet| sheet.place.to_string()));
        let amounts = Amounts::new(format!("the changeovers in {source}"), 0);
        let mut all = Self { amounts, places: BTreeMap::new(), families: families.len() };
        for sheet in sheets {
            let first = account.warnings.len();
            all.take(sheet, names, account).map_err(|error| error.at(sheet.place.clone()))?;
            account.place_warnings(first, &sheet.place);
        }
        let here = |error: Error| error.at(&*source).at(sheets[0].place.clone().unspoken());
        all.check_complete(families, labels).map_err(here)?;

        let served = (0..labels.len())
            .filter(|&machine| all.serves(machine))
            .map(|machine| &labels[machine]);
        let machines = if served.clone().count() == labels.len() {
            "every machine".into()
        } else {
            format!("{} only", listed(served))
        };
        account.sources.push(
            format!("changeovers between {} families on {machines}, from {source}", all.families)
                .into(),
        );
        Ok(all)
    }

    fn take(
        &mut self,
        sheet: &ChangeoverSheet,
        names: &Names<'_>,
        account: &mut Account,
    ) -> Result<(), Error> {
        let settings = names.settings;
        let mut entries = list::entries(sheet, names, true, account)?;
        if entries.is_empty() {
            entries = matrix::entries(&sheet.grid, &sheet.name, names, account);
        }
        if entries.is_empty() {
            entries = list::entries(sheet, names, false, account)?;
        }
        if entries.is_empty() {
            return Err(Error::invalid(
                "it has no changeovers between the plan's families. Give a matrix with the family before at the side and the family after on top, or a list with the columns Machine, From, To and Time.",
            ));
        }
        let mark = settings.decimal.or_else(|| shown_mark(entries.iter().map(|entry| entry.cell)));
        let mut unknown = BTreeMap::new();
        for Entry { machine, from, to, cell, unit } in entries {
            let place = || sheet.grid.cell_place(cell.row, cell.column, "");
            let is_for_all = ["", "*"].contains(&machine) || ALL.is_all_of(machine, &[MACHINE]);
            let machine = match names.machine(machine) {
                None if is_total(machine) => continue,
                None if settings.ignore.iter().any(|name| same_name(name, machine)) => continue,
                None if !is_for_all => {
                    let problem = format!(
                        "{} is not one of the plan's machines, which are {}. Its name may need mending.",
                        quoted(machine),
                        listed(names.labels)
                    );
                    let doubt = Doubt::new(DoubtKind::Changeovers, problem)
                        .offer("leave it out", Setting::Ignore.to(machine));
                    return Err(Error::of(
                        ErrorKind::Invalid,
                        doubt.at(sheet.grid.place(cell.row)),
                    ));
                }
                own => own,
            };
            let is_start = ["", "-"].contains(&from) || START.is_all_of(from, &[]);
            let (before, Some(after)) = (names.family(from), names.family(to)) else {
                unknown.insert(folded(to), to);
                continue;
            };
            if (before.is_none() && !is_start)
                || cell.is_blank() && (before == Some(after) || !settings.empty_as_zero)
            {
                unknown.extend((before.is_none() && !is_start).then(|| (folded(from), from)));
                continue;
            }
            let measure = if cell.is_blank() {
                Measure::ZERO
            } else {
                cell.measure(mark, unit).map_err(|error| error.at(place()))?
            };
            let push = || self.amounts.push(measure, cell, || place().within(sheet.place.clone()));
            match *self.places.entry((machine, before, after)).or_insert_with(push) {
                own if self.amounts.get(own).value == measure.value => {}
                _ => {
                    let message = format!(
                        "the changeover from {} to {} has another time already. If this one is for a certain machine, write that machine's name in the corner of the matrix, or beside it in the list.",
                        quoted(from),
                        quoted(to)
                    );
                    return Err(Error::invalid(message).at(place()));
                }
            }
        }
        for family in unknown.into_values() {
            account.leave_out(
                format!("the changeovers of {}", quoted(family)),
                "no job is of that family",
            );
        }
        Ok(())
    }

    fn place(&self, machine: usize, before: Option<usize>, after: usize) -> Option<usize> {
        [Some(machine), None]
            .iter()
            .find_map(|&machine| self.places.get(&(machine, before, after)).copied())
    }

    fn serves(&self, machine: usize) -> bool {
        let has = |machine| {
            self.places
                .range((machine, Some(0), 0)..)
                .next()
                .is_some_and(|(pair, _)| pair.0 == machine)
        };
        has(Some(machine)) || has(None)
    }

    /// A machine that has changeovers needs every pair of different families.
    fn check_complete(&self, families: &[String], labels: &[String]) -> Result<(), Error> {
        let has_any = (0..labels.len()).any(|machine| self.serves(machine));
        let is_shared = self.places.keys().all(|pair| pair.0.is_none());
        for machine in (0..labels.len())
            .filter(|&machine| self.serves(machine) || !has_any)
            .take(if is_shared { 1 } else { usize::MAX })
        {
            let pairs = (0..self.families)
                .flat_map(|before| (0..self.families).map(move |after| (before, after)));
            let mut missing = pairs.filter(|&(before, after)| {
                before != after && self.place(machine, Some(before), after).is_none()
            });
            if let Some((before, after)) = missing.next() {
                let [from, to] = [before, after].map(|family| quoted(&families[family]));
                let on = if is_shared {
                    String::new()
                } else {
                    format!(" on {}", quoted(&labels[machine]))
                };
                let more = Some(missing.count())
                    .filter(|&count| count > 0)
                    .map_or(String::new(), |count| format!(", and so are {count} more"));
                return Err(Error::invalid(format_args!(
                    "the changeover from {from} to {to}{on} is missing{more}. Write 0 where there is none."
                )));
            }
        }
        Ok(())
    }

    pub(crate) fn add_to(
        &self,
        extras: &mut Extras,
        instance: &Instance,
        amount: impl Fn(Measure) -> Amount,
    ) -> Result<(), Error> {
        let mut between = ticks_for(instance, instance.machines() * self.families * self.families);
        let mut initial = ticks_for(instance, instance.machines() * self.families);
        for machine in 0..instance.machines() {
            for before in [None].into_iter().chain((0..self.families).map(Some)) {
                let ticks = if before.is_some() { &mut between } else { &mut initial };
                for after in 0..self.families {
                    let place = self.place(machine, before, after);
                    let time = place.map_or(Amount::ZERO, |place| amount(self.amounts.get(place)));
                    ticks.push(time).map_err(|error| error.at("the changeovers"))?;
                }
            }
        }
        (extras.changeovers, extras.initial_setups) = (Some(between), Some(initial));
        Ok(())
    }
}
