//! The sheets of an xlsx file.

use std::collections::HashMap;
use std::io::{BufReader, Cursor};

use calamine::{Reader as _, SheetType, SheetVisible, Style, Xlsx};
use quick_xml::events::BytesStart;
use zip::ZipArchive;

use super::cells::Filler;
use super::marks::{Marks, attribute, count, for_each_tag};
use super::marks::{TakeSheet, damaged};
use pfsp_settings::Error;
use pfsp_table::internal::is_measure_unit;
use pfsp_text::grid::{Grid, Kind};
use pfsp_text::units::Unit;

type Bytes<'a> = Cursor<&'a [u8]>;

pub(super) fn for_each_sheet(bytes: &[u8], take: &mut TakeSheet<'_>) -> Result<(), Error> {
    let mut xlsx = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut parts = Parts::new(bytes)?;
    for (index, sheet) in xlsx.sheets_metadata().to_vec().into_iter().enumerate() {
        if sheet.typ == SheetType::WorkSheet {
            let mut read = || grid(&mut xlsx, &sheet.name, parts.marks(index)?);
            take(&sheet.name, sheet.visible == SheetVisible::Visible, &mut read);
        } else {
            take(&sheet.name, false, &mut || Filler::new(Marks::default()).finish());
        }
    }
    Ok(())
}

/// Cell by cell, because a range is dense: one far cell would take gigabytes.
fn grid(xlsx: &mut Xlsx<Bytes<'_>>, sheet: &str, mut marks: Marks) -> Result<Grid, Error> {
    for area in xlsx.merge_cells_by_sheet_name(sheet).map_err(damaged)? {
        let [first, last] = [area.start, area.end].map(|at| (at.0 as usize, at.1 as usize));
        marks.merges.insert(first, last);
    }
    let mut cells = xlsx.worksheet_cells_reader(sheet).map_err(damaged)?;
    let kinds: Vec<Option<Kind>> = cells.styles().iter().map(format_kind).collect();
    if kinds.iter().any(Option::is_some) {
        while let Some((row, column, style)) = cells.next_style_id().map_err(damaged)? {
            marks.formats.extend(kinds[style].map(|kind| ((row as usize, column as usize), kind)));
        }
    }
    drop(cells);

    let mut filler = Filler::new(marks);
    let mut cells = xlsx.worksheet_cells_reader(sheet).map_err(damaged)?;
    while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
        let position = (cell.pos.0 as usize, cell.pos.1 as usize);
        filler.add(position, &cell.value.into(), cell.formula.is_some())?;
    }
    filler.finish()
}

fn format_kind(style: &Style) -> Option<Kind> {
    let format = style.number_format.as_ref()?;
    let code = format.format_code.replace('\\', "");
    let words = || code.split(|c: char| !c.is_alphabetic());
    // `[$-409]` names a language, and `[$€-407]` a currency.
    let has_currency = code.replace("[$-", "").contains(['$', '€', '£', '¥', '₹', '₽', '₩', '¤']);
    match format.format_id {
        Some(9 | 10) => Some(Kind::Percent),
        Some(5..=8 | 42 | 44) => Some(Kind::Money),
        _ if code.contains('%') => Some(Kind::Percent),
        _ if has_currency => Some(Kind::Money),
        // Only formats that have a digit show a number, and not a date.
        _ if !code.contains(['0', '#']) && !code.starts_with("General") => None,
        _ if words().any(is_measure_unit) => Some(Kind::Measure),
        _ => words().filter(|&word| word != "m").find_map(Unit::named).map(Kind::In),
    }
}

/// The archive itself, for what calamine does not tell: what is hidden, and whether values are stale.
struct Parts<'a> {
    archive: ZipArchive<Bytes<'a>>,
    sheet_paths: Vec<String>,
    is_stale: bool,
}

impl<'a> Parts<'a> {
    fn new(bytes: &'a [u8]) -> Result<Self, Error> {
        let archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        let mut parts = Self { archive, sheet_paths: Vec::new(), is_stale: false };
        let mut workbook = String::from("xl/workbook.xml");
        parts.scan("_rels/.rels", |_, tag| {
            if attribute(tag, "Type").is_some_and(|kind| kind.ends_with("/officeDocument")) {
                workbook = attribute(tag, "Target").unwrap_or_default();
            }
        })?;
        let (folder, file) = workbook.rsplit_once('/').unwrap_or(("", &workbook));
        let mut targets = HashMap::new();
        parts.scan(&format!("{folder}/_rels/{file}.rels"), |_, tag| {
            targets.extend(attribute(tag, "Id").zip(attribute(tag, "Target")));
        })?;
        let (mut paths, mut is_stale) = (Vec::new(), false);
        parts.scan(&workbook, |name, tag| match name {
            "sheet" => paths.push(match attribute(tag, "id").and_then(|id| targets.get(&id)) {
                Some(target) if !target.starts_with('/') => format!("{folder}/{target}"),
                target => target.cloned().unwrap_or_default(),
            }),
            "calcPr" => is_stale = is_set(tag, "fullCalcOnLoad"),
            _ => {}
        })?;
        Ok(Self { sheet_paths: paths, is_stale, ..parts })
    }

    fn marks(&mut self, sheet: usize) -> Result<Marks, Error> {
        let mut marks = Marks { is_stale: self.is_stale, ..Marks::default() };
        let (path, mut row) = (self.sheet_paths.get(sheet).cloned().unwrap_or_default(), 0);
        self.scan(&path, |name, tag| match name {
            "row" => {
                row = count(tag, "r").unwrap_or(row + 1).max(1);
                marks.hidden_rows.extend(is_set(tag, "hidden").then_some(row - 1..row));
            }
            "col" if is_set(tag, "hidden") => {
                let span = count(tag, "min").zip(count(tag, "max"));
                marks.hidden_columns.extend(span.map(|(first, last)| first.max(1) - 1..last));
            }
            _ => {}
        })?;
        Ok(marks)
    }

    /// A part that is missing has no tags. Some programs get the case or the slashes of a name wrong.
    fn scan(&mut self, path: &str, take: impl FnMut(&str, &BytesStart<'_>)) -> Result<(), Error> {
        let plain = |path: &str| path.replace('\\', "/").trim_start_matches('/').to_lowercase();
        let index = self
            .archive
            .file_names()
            .position(|name| name.is_ok_and(|name| plain(&name) == plain(path)));
        let Some(index) = index else { return Ok(()) };
        for_each_tag(BufReader::new(self.archive.by_index(index).map_err(damaged)?), take)
    }
}

fn is_set(tag: &BytesStart<'_>, name: &str) -> bool {
    attribute(tag, name).is_some_and(|value| value == "1" || value == "true")
}
