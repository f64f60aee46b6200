//! xlsx and ods files: which sheet is the plan, and which hold its changeovers.

mod cells;
mod ods;
mod ods_styles;
pub(super) mod settings;
mod values;
mod xlsx;
mod xml;

use std::panic::{AssertUnwindSafe, catch_unwind};

use pfsp_settings::{Doubt, DoubtKind, Error, Place, ReadOrSkip, Setting, Settings, phrase};
use pfsp_table::internal::{
    ChangeoverSheet, heads_plan, holds_changeovers, speaks_of_setups, why_it_may_matter,
};
use pfsp_text::internal::grid::{Grid, too_large};
use pfsp_text::internal::names::same_name;
use pfsp_text::internal::{Account, Draft};

use super::content::JobTable;
use super::options::Reader;
use super::pick::pick;
use xml::damaged;

/// The memory for all sheets together. A few far cells can stand for many empty ones.
const MOST_BYTES: usize = 192 << 20;

struct Sheet {
    name: String,
    is_visible: bool,
    grid: Result<Grid, Error>,
}

pub(super) fn is_workbook(bytes: &[u8]) -> Result<bool, Error> {
    if bytes.starts_with(b"\xD0\xCF\x11\xE0") {
        return Err(Error::invalid(
            "this is an old .xls file, or one with a password. Save it as xlsx or CSV.",
        ));
    }
    Ok(bytes.starts_with(b"PK\x03\x04"))
}

/// What a workbook's sheets of settings say, if it is a workbook and has one that is not `ignored`.
pub(super) fn settings(
    bytes: &[u8],
    ignored: &[String],
    account: &mut Account,
) -> Result<Option<Settings>, Error> {
    let is_among = |all: &[&str], name: &str| all.iter().any(|own| same_name(own, name));
    let ignored: Vec<&str> = ignored.iter().map(String::as_str).collect();
    let is_needed = |name: &str| is_among(&settings::SHEETS, name) && !is_among(&ignored, name);
    let mut all = None;
    // Reading the plan says what is wrong with a file.
    let sheets = is_workbook(bytes)
        .ok()
        .filter(|&is_workbook| is_workbook)
        .and_then(|_| load_some(bytes, None, is_needed).ok());
    for sheet in sheets.iter().flatten().filter(|sheet| sheet.has_settings()) {
        if let Ok(grid) = &sheet.grid {
            settings::read(&sheet.name, grid, all.get_or_insert_default(), account)?;
        }
    }
    Ok(all)
}

pub(super) fn read(
    bytes: &[u8],
    options: &Reader,
    account: &mut Account,
) -> Result<Box<JobTable>, Error> {
    let (said, mut sheets) =
        (&options.settings.reading, load(bytes, options.settings.reading.pick.as_deref())?);
    let is_ignored = |sheet: &Sheet| said.ignore.iter().any(|name| same_name(name, &sheet.name));
    let plan = sheets.remove(choose(&sheets, is_ignored, options, account)?);
    let place = plan.place();
    let mut table = JobTable::new(plan.grid.map_err(|error| error.at(place.clone()))?);
    (table.place, table.others) = (place, sheets.iter().map(|sheet| sheet.name.clone()).collect());
    for sheet in sheets.into_iter().filter(|sheet| !sheet.has_settings() || is_ignored(sheet)) {
        let place = sheet.place();
        let why = match sheet.has_changeovers() {
            _ if is_ignored(&sheet) => "as asked",
            true if options.setups.is_some() => "replaced by the file of changeovers",
            true if sheet.is_visible || said.hidden == Some(ReadOrSkip::Read) => {
                table.changeovers.push(sheet.into_changeovers()?);
                continue;
            }
            true => "hidden",
            false => {
                let has_numbers = sheet.grid.as_ref().map_or(true, Grid::has_numbers);
                let is_replaced = options.setups.is_some() && speaks_of_setups(&sheet.name);
                if let Some(grid) = sheet.grid.ok().filter(|_| sheet.is_visible && !is_replaced) {
                    table.left_out.push((sheet.name, grid));
                }
                if has_numbers { "not the plan, with numbers" } else { continue }
            }
        };
        if why == "hidden" && said.hidden.is_none() {
            let problem = format!("{place} has changeovers, but is hidden and was left out.");
            let doubt = Doubt::new(DoubtKind::Hidden, problem).about(place.clone());
            account.warn(doubt.offer_each("settle it", Setting::Hidden, ["read", "skip"]));
        }
        account.leave_out(place.to_string(), why);
    }
    Ok(table)
}

/// About the sheets that were left out, once the plan's jobs and machines are known.
pub(super) fn doubt_other_sheets(table: &JobTable, draft: &Draft, account: &mut Account) {
    /// A workbook can have thousands.
    const MOST_DOUBTED: usize = 10;
    let doubt = |(name, grid): &(String, Grid)| {
        let (what, place) =
            (why_it_may_matter(name, grid, &table.grid, draft)?, Place::of_sheet(name));
        let doubt = Doubt::new(
            DoubtKind::LeftOut,
            format!("{place} was left out, but seems to have {what}."),
        );
        let doubt = doubt.about(place).offer("confirm it", Setting::Ignore.to(name));
        Some(match what {
            "settings" | "more about the machines" => doubt.remark(settings::FORM),
            _ => doubt,
        })
    };
    account.warnings.extend(table.left_out.iter().filter_map(doubt).take(MOST_DOUBTED));
}

/// The sheets of a file of changeovers that hold them. If none seems to, those with numbers.
pub(super) fn changeover_sheets(bytes: &[u8]) -> Result<Vec<ChangeoverSheet>, Error> {
    let (mut sheets, others): (Vec<_>, Vec<_>) =
        load(bytes, None)?.into_iter().partition(Sheet::has_changeovers);
    if sheets.is_empty() {
        sheets.extend(others.into_iter().filter(|sheet| {
            sheet.is_visible && sheet.grid.as_ref().map_or(true, Grid::has_numbers)
        }));
    }
    if sheets.is_empty() {
        return Err(Error::invalid("it has no changeovers."));
    }
    sheets.into_iter().map(Sheet::into_changeovers).collect()
}

/// Whether it has a sheet of changeovers, and neither a plan nor settings.
pub(super) fn has_only_changeovers(bytes: &[u8]) -> bool {
    let sheets = load(bytes, None).unwrap_or_default();
    let is_other = |sheet: &&Sheet| sheet.holds_times() || sheet.is_empty_plan();
    sheets.iter().any(Sheet::has_changeovers)
        && sheets.iter().filter(is_other).all(Sheet::has_changeovers)
}

/// All sheets. Past the limit on memory, only the one that is `wanted` has its cells.
fn load(bytes: &[u8], wanted: Option<&str>) -> Result<Vec<Sheet>, Error> {
    load_some(bytes, wanted, |_| true)
}

/// The same, but only those that are needed have their cells.
fn load_some(
    bytes: &[u8],
    wanted: Option<&str>,
    is_needed: impl Fn(&str) -> bool,
) -> Result<Vec<Sheet>, Error> {
    let (mut sheets, mut used) = (Vec::new(), 0);
    let mut take = |name: &str, is_visible, read: &mut dyn FnMut() -> Result<Grid, Error>| {
        let is_wanted = wanted.is_some_and(|wanted| {
            same_name(wanted, name) || wanted.parse() == Ok(sheets.len() + 1)
        });
        let grid = if is_needed(name) && (used < MOST_BYTES || is_wanted) {
            read()
        } else {
            Err(too_large())
        };
        used += grid.as_ref().map_or(0, Grid::bytes);
        sheets.push(Sheet { name: name.into(), is_visible, grid });
    };
    // calamine can panic on a damaged file, and this library must not.
    let loaded = catch_unwind(AssertUnwindSafe(|| match xml::open(bytes)? {
        (archive, _) if archive.index_for_name("content.xml").is_some() => {
            ods::for_each_sheet(archive, &mut take)
        }
        (archive, _) if !archive.file_names().flatten().any(|part| may_be_of_a_workbook(&part)) => {
            Err(damaged(
                "it has no sheets, and may be a text document, slides or some other archive",
            ))
        }
        (archive, lengths) => xlsx::for_each_sheet(bytes, archive, &lengths, &mut take),
    }));
    loaded.unwrap_or_else(|_| Err(damaged("it could not be parsed")))?;
    if sheets.is_empty() { Err(damaged("it has no sheets")) } else { Ok(sheets) }
}

fn may_be_of_a_workbook(part: &str) -> bool {
    let part = part.to_lowercase();
    part.contains("workbook") || part.contains("sheet") || part.starts_with("xl")
}

/// The sheet that the settings name, or else the only visible one with times on it.
fn choose(
    sheets: &[Sheet],
    is_ignored: impl Fn(&Sheet) -> bool,
    options: &Reader,
    account: &mut Account,
) -> Result<usize, Error> {
    let mut tables: Vec<usize> = (0..sheets.len())
        .filter(|&index| sheets[index].is_visible && !is_ignored(&sheets[index]))
        .filter(|&index| sheets[index].holds_times() && !sheets[index].has_settings())
        .collect();
    if tables.len() > 1 {
        tables.retain(|&index| !sheets[index].has_changeovers());
    }
    let names: Vec<_> = sheets.iter().map(|sheet| Some(sheet.name.as_str())).collect();
    let (index, why) = match (&options.settings.reading.pick, &tables[..]) {
        (None, &[only]) => (only, phrase![" (", Setting::Pick, " chooses another)"]),
        _ => (pick(&names, options, "sheet")?, "".into()),
    };
    let empty = sheets.iter().find(|sheet| sheet.is_empty_plan() && !is_ignored(sheet));
    if let Some(empty) = empty.filter(|_| options.settings.reading.pick.is_none()) {
        let (chosen, place) = (&sheets[index], empty.place());
        let doubt = |rest: String| {
            Doubt::new(
                DoubtKind::Contradiction,
                format!("{place} seems to be the plan, but has {rest}"),
            )
            .about(place.clone())
        };
        let pick = Setting::Pick.to(&chosen.name);
        if chosen.has_changeovers() {
            let doubt = doubt(format!(
                "too few jobs to put in order, and {} seems to have changeovers.",
                chosen.place()
            ));
            return Err(doubt.offer("if that is the plan", pick).into());
        }
        account.warn(
            doubt(format!("too few jobs, so {} was read.", chosen.place()))
                .offer("confirm it", pick),
        );
    }
    if sheets.len() > 1 {
        account.note(sheets[index].place().phrase().and(why));
    }
    Ok(index)
}

impl Sheet {
    fn place(&self) -> Place {
        Place::of_sheet(&self.name)
    }

    /// Whether it has enough numbers to be the one that is meant.
    fn holds_times(&self) -> bool {
        let has_two_rows = |grid: &Grid| {
            (0..grid.height()).filter(|&row| grid.numeric_cells(row) > 0).nth(1).is_some()
        };
        self.grid.as_ref().map_or(true, has_two_rows)
    }

    /// Whether it has a plan's name or header, but no times.
    fn is_empty_plan(&self) -> bool {
        // A long text below a header is a page of help.
        let is_headed = |grid: &Grid| {
            (grid.height().saturating_sub(3)..grid.height())
                .any(|row| heads_plan(grid.filled(row).map(|(_, text)| text)))
        };
        self.is_visible
            && !self.has_settings()
            && !self.holds_times()
            && (same_name(&self.name, "plan") || self.grid.as_ref().is_ok_and(is_headed))
    }

    fn has_settings(&self) -> bool {
        self.grid.as_ref().is_ok_and(|grid| settings::has_settings(&self.name, grid))
    }

    fn has_changeovers(&self) -> bool {
        self.grid.as_ref().is_ok_and(|grid| holds_changeovers(grid, &self.name))
    }

    fn into_changeovers(self) -> Result<ChangeoverSheet, Error> {
        let place = self.place();
        let grid = self.grid.map_err(|error| error.at(place.clone()))?;
        Ok(ChangeoverSheet { place, name: self.name, grid })
    }
}
