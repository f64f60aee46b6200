//! xlsx and ods files: which sheet is the plan, and which hold its changeovers.

mod cells;
mod limits;
mod marks;
mod ods;
mod xlsx;

use std::panic::{AssertUnwindSafe, catch_unwind};

use pfsp_core::Instance;

use super::account::Account;
use super::grid::{Grid, too_large};
use super::table::{self, ChangeoverSheet};
use super::{Reader, pick};
use crate::Error;
use crate::text::{quoted, same_name};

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

pub(super) fn read(
    bytes: &[u8],
    options: &Reader,
    account: &mut Account,
) -> Result<Instance, Error> {
    let sheets = load(bytes, options.pick.as_deref())?;
    let is_ignored = |sheet: &Sheet| options.ignore.iter().any(|name| same_name(name, &sheet.name));
    let plan = &sheets[choose(&sheets, is_ignored, options, account)?];
    let mut changeovers = Vec::new();
    for sheet in sheets.iter().filter(|sheet| sheet.name != plan.name) {
        let title = sheet.title();
        match sheet.changeovers() {
            _ if is_ignored(sheet) => account.leave_out(title, "by --ignore"),
            Some(_) if options.setups.is_some() => account.leave_out(title, "replaced by --setups"),
            Some(own) if sheet.is_visible || options.hidden == Some(true) => changeovers.push(own),
            Some(_) => {
                if options.hidden.is_none() {
                    account.warn(format!(
                        "{title} has changeovers, but is hidden and was left out. Settle it with --hidden read or --hidden skip."
                    ));
                }
                account.leave_out(title, "hidden");
            }
            None if sheet.grid.as_ref().is_ok_and(|grid| !grid.has_numbers()) => {}
            None => account.leave_out(title, "not the plan, with numbers"),
        }
    }
    let mut options = options.clone();
    options.ignore.retain(|name| {
        !sheets.iter().any(|sheet| sheet.name != plan.name && same_name(name, &sheet.name))
    });
    let grid = plan.grid.as_ref().map_err(|error| error.clone().at(plan.title()))?;
    table::read(grid, changeovers, &options, account).map_err(|error| error.within(plan.title()))
}

/// The sheets of a `--setups` file that hold changeovers. If none seems to, those with numbers.
pub(super) fn changeover_sheets(bytes: &[u8]) -> Result<Vec<ChangeoverSheet>, Error> {
    let sheets = load(bytes, None)?;
    let evident: Vec<_> = sheets.iter().filter_map(Sheet::changeovers).collect();
    if !evident.is_empty() {
        return Ok(evident);
    }
    let mut others = Vec::new();
    for sheet in sheets.into_iter().filter(|sheet| sheet.is_visible) {
        let place = sheet.title();
        let grid = sheet.grid.map_err(|error| error.at(&place))?;
        if grid.has_numbers() {
            others.push(ChangeoverSheet { place, name: sheet.name, grid });
        }
    }
    Ok(others)
}

fn damaged(why: impl std::fmt::Display) -> Error {
    Error::invalid(format_args!("this is not a sound xlsx or ods file: {why}"))
}

/// All sheets. Past the limit on memory, only the one that is `wanted` has its cells.
fn load(bytes: &[u8], wanted: Option<&str>) -> Result<Vec<Sheet>, Error> {
    let (mut sheets, mut used) = (Vec::new(), 0);
    let mut take = |name: &str, is_visible, read: &mut dyn FnMut() -> Result<Grid, Error>| {
        let is_wanted = wanted.is_some_and(|wanted| {
            same_name(wanted, name) || wanted.parse() == Ok(sheets.len() + 1)
        });
        let grid = if used < MOST_BYTES || is_wanted { read() } else { Err(too_large()) };
        used += grid.as_ref().map_or(0, Grid::bytes);
        sheets.push(Sheet { name: name.into(), is_visible, grid });
    };
    // calamine can panic on a damaged file, and this library must not.
    let loaded = catch_unwind(AssertUnwindSafe(|| match limits::check(bytes)? {
        limits::Kind::Ods => ods::for_each_sheet(bytes, &mut take),
        limits::Kind::Xlsx => xlsx::for_each_sheet(bytes, &mut take),
    }));
    loaded.unwrap_or_else(|_| Err(damaged("it could not be parsed")))?;
    if sheets.is_empty() { Err(damaged("it has no sheets")) } else { Ok(sheets) }
}

/// Takes a sheet's name, whether it is a visible worksheet, and the way to read it.
type TakeSheet<'a> = dyn FnMut(&str, bool, &mut dyn FnMut() -> Result<Grid, Error>) + 'a;

/// The sheet that `--pick` names, or else the only visible one with times on it.
fn choose(
    sheets: &[Sheet],
    is_ignored: impl Fn(&Sheet) -> bool,
    options: &Reader,
    account: &mut Account,
) -> Result<usize, Error> {
    let mut tables: Vec<usize> = (0..sheets.len())
        .filter(|&index| sheets[index].is_visible && !is_ignored(&sheets[index]))
        .filter(|&index| sheets[index].grid.as_ref().map_or(true, table::holds_times))
        .collect();
    if tables.len() > 1 {
        tables.retain(|&index| sheets[index].changeover_grid().is_none());
    }
    let names: Vec<_> = sheets.iter().map(|sheet| Some(sheet.name.as_str())).collect();
    let (index, why) = match (&options.pick, &tables[..]) {
        (None, &[only]) => (only, " (--pick chooses another)"),
        _ => (pick(&names, options, "sheet")?, ""),
    };
    if sheets.len() > 1 {
        account.layout.push(format!("{}{why}", sheets[index].title()));
    }
    Ok(index)
}

impl Sheet {
    fn title(&self) -> String {
        format!("sheet {}", quoted(&self.name))
    }

    fn changeover_grid(&self) -> Option<&Grid> {
        self.grid.as_ref().ok().filter(|grid| table::holds_changeovers(grid, &self.name))
    }

    fn changeovers(&self) -> Option<ChangeoverSheet> {
        let grid = self.changeover_grid()?.clone();
        Some(ChangeoverSheet { place: self.title(), name: self.name.clone(), grid })
    }
}
