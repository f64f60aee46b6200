//! The sheets of an xlsx file.

use std::collections::HashMap;
use std::io::{BufReader, Cursor};

use calamine::{Data, Reader as _, SheetType, SheetVisible, Style, Xlsx};
use pfsp_settings::Error;
use pfsp_text::internal::grid::{Grid, Kind};
use pfsp_text::internal::source::MAX_INPUT_BYTES;
use quick_xml::events::BytesStart;

use super::cells::{Cell, Filler, Look, TakeSheet};
use super::values::{self, FIRST_DATE};
use super::xml::{Archive, Document, Node, attribute, count, damaged, too_large_unpacked};

/// The days from the usual first day to that of workbooks from old Macs.
const DAYS_TO_1904: f64 = 1462.0;

pub(super) fn for_each_sheet(
    bytes: &[u8],
    archive: Archive<'_>,
    lengths: &[u64],
    take: &mut TakeSheet<'_>,
) -> Result<(), Error> {
    let mut xlsx = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut parts = Parts::new(archive)?;
    // Any number of sheets can name one part, which is then unpacked for each.
    let length = |path: &String| parts.index_of(path).map_or(0, |part| lengths[part]);
    if parts.sheet_paths.iter().map(length).sum::<u64>() > MAX_INPUT_BYTES {
        return Err(too_large_unpacked());
    }
    for (index, sheet) in xlsx.sheets_metadata().to_vec().into_iter().enumerate() {
        if sheet.typ == SheetType::WorkSheet {
            let mut read = || grid(&mut xlsx, &sheet.name, parts.filler(index)?);
            take(&sheet.name, sheet.visible == SheetVisible::Visible, &mut read);
        } else {
            take(&sheet.name, false, &mut || Filler::new().finish());
        }
    }
    Ok(())
}

/// Cell by cell, because a range is dense: one far cell would take gigabytes.
fn grid(xlsx: &mut Xlsx<Cursor<&[u8]>>, sheet: &str, mut filler: Filler) -> Result<Grid, Error> {
    let position = |(row, column): (u32, u32)| (row as usize, column as usize);
    let areas = xlsx.merge_cells_by_sheet_name(sheet).map_err(damaged)?;
    let merges: HashMap<_, _> = areas.iter().map(|area| (area.start, position(area.end))).collect();
    let first_day = if xlsx.has_1904_epoch() { DAYS_TO_1904 } else { 0.0 };
    let mut cells = xlsx.worksheet_cells_reader(sheet).map_err(damaged)?;
    let looks: Vec<Look> = cells.styles().iter().map(look).collect();
    let mut styled = Vec::new();
    if looks.iter().any(|&look| look != Look::default()) {
        while let Some((row, column, style)) = cells.next_style_id().map_err(damaged)? {
            styled.extend(
                looks
                    .get(style)
                    .filter(|&&look| look != Look::default())
                    .map(|&look| ((row, column), look)),
            );
        }
    }
    drop(cells);
    styled.sort_unstable_by_key(|&(at, _)| at);

    let mut cells = xlsx.worksheet_cells_reader(sheet).map_err(damaged)?;
    while let Some(stored) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
        let value = Data::from(stored.value);
        let cell = Cell {
            is_number: matches!(value, Data::Int(_) | Data::Float(_)),
            text: text(value, first_day),
            is_formula: stored.formula.is_some(),
            look: styled
                .binary_search_by_key(&stored.pos, |&(at, _)| at)
                .map_or(Look::default(), |at| styled[at].1),
            merged_to: merges.get(&stored.pos).copied(),
        };
        filler.add(position(stored.pos), &cell)?;
    }
    filler.finish()
}

fn text(value: Data, first_day: f64) -> Option<String> {
    Some(match value {
        Data::Empty => return None,
        Data::Float(number) => values::number(number),
        Data::DateTime(time) if time.is_duration() || time.as_f64() < FIRST_DATE => {
            values::duration(time.as_f64())
        }
        Data::DateTime(date) => values::date(date.as_f64() + first_day),
        Data::DateTimeIso(text) | Data::DurationIso(text) => values::iso(&text),
        other => other.to_string(),
    })
}

fn look(style: &Style) -> Look {
    let kind = style.number_format.as_ref().and_then(|format| {
        let code = values::without_padding(&format.format_code);
        match format.format_id {
            Some(9 | 10) => Some(Kind::Percent),
            Some(5..=8 | 42 | 44) => Some(Kind::Money),
            // Only formats that have a digit show a number, and not a date.
            _ if !code.contains(['0', '#']) && !code.starts_with("General") => None,
            _ => values::shown_as(&code),
        }
    });
    Look { kind, is_struck: style.font.as_ref().is_some_and(|font| font.strikethrough) }
}

/// The archive itself, for what calamine does not tell: what is hidden, and whether values are stale.
struct Parts<'a> {
    archive: Archive<'a>,
    /// By the [`plain`] form of a part's name.
    indices: HashMap<String, usize>,
    sheet_paths: Vec<String>,
    is_stale: bool,
}

impl<'a> Parts<'a> {
    fn new(archive: Archive<'a>) -> Result<Self, Error> {
        let mut indices = HashMap::new();
        for (index, name) in archive.file_names().enumerate() {
            // Which of the two calamine would read is not known, so neither is its size.
            if indices.insert(plain(&name.map_err(damaged)?), index).is_some() {
                return Err(damaged("two of its parts have the same name"));
            }
        }
        let mut parts = Self { archive, indices, sheet_paths: Vec::new(), is_stale: false };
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

    /// One that knows what the sheet hides. A row or column that is shrunk to nothing is hidden too.
    fn filler(&mut self, sheet: usize) -> Result<Filler, Error> {
        let mut filler = Filler::new();
        filler.is_stale = self.is_stale;
        let is_hidden = |tag: &BytesStart<'_>, size| {
            is_set(tag, "hidden")
                || attribute(tag, size).is_some_and(|extent| extent.parse() == Ok(0.0))
        };
        let (path, mut row) = (self.sheet_paths.get(sheet).cloned().unwrap_or_default(), 0);
        self.scan(&path, |name, tag| match name {
            "row" => {
                row = count(tag, "r").unwrap_or(row + 1).max(1);
                filler.hidden_rows.extend(is_hidden(tag, "ht").then_some(row - 1..row));
            }
            "col" if is_hidden(tag, "width") => {
                let span = count(tag, "min").zip(count(tag, "max"));
                filler.hidden_columns.extend(span.map(|(first, last)| first.max(1) - 1..last));
            }
            _ => {}
        })?;
        Ok(filler)
    }

    fn index_of(&self, path: &str) -> Option<usize> {
        self.indices.get(&plain(path)).copied()
    }

    /// A part that is missing has no tags.
    fn scan(
        &mut self,
        path: &str,
        mut take: impl FnMut(&str, &BytesStart<'_>),
    ) -> Result<(), Error> {
        let Some(index) = self.index_of(path) else { return Ok(()) };
        Document::new(BufReader::new(self.archive.by_index(index).map_err(damaged)?)).for_each(
            |node| {
                if let Node::Open(name, tag) = node {
                    take(name, tag);
                }
            },
        )
    }
}

/// Some programs get the case or the slashes of a name wrong.
fn plain(path: &str) -> String {
    path.replace('\\', "/").trim_start_matches('/').to_lowercase()
}

fn is_set(tag: &BytesStart<'_>, name: &str) -> bool {
    attribute(tag, name).is_some_and(|value| value == "1" || value == "true")
}
