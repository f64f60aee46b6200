//! Changeovers between families, from further sheets or a file: as [`matrix`]es or as a [`list`].

mod list;
mod matrix;

use std::collections::{BTreeMap, HashMap};
use std::path::Path;

use pfsp_core::{Instance, Setups};

use super::build::{Amounts, Families};
use super::cell::{Cell, Measure, shown_mark};
use super::heading::Stated;
use super::heading_name;
use super::layout::Layout;
use super::words::{ALL, MACHINE, START, is_total};
use crate::input::account::{Account, listed};
use crate::input::delimited::{self, Delimiter};
use crate::input::extras::{Extras, ticks_for};
use crate::input::grid::Grid;
use crate::input::workbook;
use crate::number::Amount;
use crate::source::{self, MAX_INPUT_BYTES};
use crate::text::{folded, quoted, same_name};
use crate::{Error, Reader};

pub(in crate::input) struct ChangeoverSheet {
    /// For messages.
    pub(in crate::input) place: String,
    /// Empty unless it is a workbook's.
    pub(in crate::input) name: String,
    pub(in crate::input) grid: Grid,
}

/// Whether a sheet beside the plan is laid out as changeovers are.
pub(in crate::input) fn holds_changeovers(grid: &Grid, name: &str) -> bool {
    list::is_evident(grid) || matrix::is_evident(grid, name)
}

impl ChangeoverSheet {
    pub(super) fn read_file(path: &Path, options: &Reader) -> Result<Vec<Self>, Error> {
        let file = path.display().to_string();
        let read = || {
            let bytes = source::read_file(path, MAX_INPUT_BYTES)?;
            if workbook::is_workbook(&bytes)? {
                let in_file =
                    |sheet: Self| Self { place: format!("{file}, {}", sheet.place), ..sheet };
                return Ok(workbook::changeover_sheets(&bytes)?.into_iter().map(in_file).collect());
            }
            let text =
                source::tidy(source::decode(&bytes, options.encoding.as_deref(), &mut Vec::new())?);
            let grid = delimited::split_table(&text, Delimiter::detect(&text), |_| true)?;
            Ok(vec![Self { place: file.clone(), name: String::new(), grid }])
        };
        let sheets: Result<Vec<Self>, Error> = read();
        let empty = || Error::invalid("it has no changeovers.");
        sheets
            .and_then(|sheets| if sheets.is_empty() { Err(empty()) } else { Ok(sheets) })
            .map_err(|error| error.at(&file))
    }

    /// The texts that may be families, as names are compared.
    pub(super) fn labels(&self) -> Vec<String> {
        let mut labels: Vec<String> = (0..self.grid.height())
            .flat_map(|row| self.grid.filled(row).take(4))
            .map(|(_, text)| folded(text))
            .collect();
        labels.sort_unstable();
        labels.dedup();
        labels
    }
}

/// One time, as a sheet gives it.
struct Entry<'a> {
    /// Empty for every machine.
    machine: &'a str,
    from: &'a str,
    to: &'a str,
    cell: Cell<'a>,
    unit: Stated,
}

/// The plan's names, which a sheet must use.
struct Names {
    families: HashMap<String, usize>,
    machines: HashMap<String, usize>,
}

impl Names {
    fn family(&self, text: &str) -> Option<usize> {
        self.families.get(&folded(text)).copied()
    }

    fn machine(&self, text: &str) -> Option<usize> {
        [text, &heading_name(text)]
            .iter()
            .find_map(|text| self.machines.get(&folded(text)).copied())
    }
}

/// A machine or all of them, the family before or the start, and the family after.
type Pair = (Option<usize>, Option<usize>, usize);

pub(super) struct Changeovers {
    pub(super) amounts: Amounts,
    /// The place of each pair's time among the amounts.
    places: BTreeMap<Pair, usize>,
    families: usize,
}

impl Changeovers {
    pub(super) fn read(
        sheets: &[ChangeoverSheet],
        families: &Families,
        layout: &Layout<'_>,
        options: &Reader,
        account: &mut Account,
    ) -> Result<Self, Error> {
        Setups::check_size(families.names.len(), layout.machines.len()).map_err(Error::model)?;
        let labels: Vec<String> = match layout.has_machine_names {
            true => layout.machines.iter().map(|machine| heading_name(&machine.name)).collect(),
            false => (1..=layout.machines.len()).map(|number| format!("M{number}")).collect(),
        };
        let numbered = |names: &[String]| names.iter().map(|name| folded(name)).zip(0..).collect();
        let names = Names { families: numbered(&families.names), machines: numbered(&labels) };
        let source = listed(sheets.iter().map(|sheet| &sheet.place));
        let amounts = Amounts::new(format!("the changeovers in {source}"));
        let mut all = Self { amounts, places: BTreeMap::new(), families: families.names.len() };
        for sheet in sheets {
            all.take(sheet, &names, &labels, options, account)
                .map_err(|error| error.at(&sheet.place))?;
        }
        all.check_complete(families, &labels).map_err(|error| error.at(&source))?;

        let served = (0..labels.len())
            .filter(|&machine| all.serves(machine))
            .map(|machine| &labels[machine]);
        let machines = if served.clone().count() == labels.len() {
            "every machine".into()
        } else {
            format!("{} only", listed(served))
        };
        account.sources.push(format!(
            "changeovers between {} families on {machines}, from {source}",
            all.families
        ));
        Ok(all)
    }

    fn take(
        &mut self,
        sheet: &ChangeoverSheet,
        names: &Names,
        labels: &[String],
        options: &Reader,
        account: &mut Account,
    ) -> Result<(), Error> {
        let mut entries = list::entries(&sheet.grid, &sheet.name, names, true)?;
        if entries.is_empty() {
            entries = matrix::entries(&sheet.grid, &sheet.name, names, account);
        }
        if entries.is_empty() {
            entries = list::entries(&sheet.grid, &sheet.name, names, false)?;
        }
        if entries.is_empty() {
            return Err(Error::invalid(
                "it has no changeovers between the plan's families. Give a matrix with the family before at the side and the family after on top, or a list with the columns Machine, From, To and Time.",
            ));
        }
        let mark = options.decimal.or_else(|| shown_mark(entries.iter().map(|entry| entry.cell)));
        let mut unknown = BTreeMap::new();
        for Entry { machine, from, to, cell, unit } in entries {
            let place = || sheet.grid.cell_place(cell.row, cell.column, "");
            let is_for_all = ["", "*"].contains(&machine) || ALL.is_all_of(machine, &[MACHINE]);
            let machine = match names.machine(machine) {
                None if is_total(machine) => continue,
                None if options.ignore.iter().any(|name| same_name(name, machine)) => continue,
                None if !is_for_all => {
                    return Err(Error::invalid(format_args!(
                        "{0} is not one of the plan's machines, which are {1}. Mend its name, or leave it out with --ignore {0}.",
                        quoted(machine),
                        listed(labels)
                    )).at(sheet.grid.place(cell.row)));
                }
                own => own,
            };
            let is_start = ["", "-"].contains(&from) || START.is_all_of(from, &[]);
            let (before, Some(after)) = (names.family(from), names.family(to)) else {
                unknown.insert(folded(to), to);
                continue;
            };
            if (before.is_none() && !is_start)
                || cell.is_blank() && (before == Some(after) || !options.empty_as_zero)
            {
                unknown.extend((before.is_none() && !is_start).then(|| (folded(from), from)));
                continue;
            }
            let measure = if cell.is_blank() {
                Measure::ZERO
            } else {
                cell.measure(mark, unit).map_err(|error| error.at(place()))?
            };
            let next = self.amounts.measures.len();
            match *self.places.entry((machine, before, after)).or_insert(next) {
                own if own == next => {
                    self.amounts.push(measure, cell, || format!("{}, {}", sheet.place, place()))
                }
                earlier if self.amounts.measures[earlier].value == measure.value => {}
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
    fn check_complete(&self, families: &Families, labels: &[String]) -> Result<(), Error> {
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
                let [from, to] = [before, after].map(|family| quoted(&families.names[family]));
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

    pub(super) fn add_to(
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
                    let time =
                        place.map_or(Amount::ZERO, |place| amount(self.amounts.measures[place]));
                    ticks.push(time).map_err(|error| error.at("the changeovers"))?;
                }
            }
        }
        (extras.changeovers, extras.initial_setups) = (Some(between), Some(initial));
        Ok(())
    }
}
