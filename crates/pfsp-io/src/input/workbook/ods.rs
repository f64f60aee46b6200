//! The sheets of an ods file.

use std::collections::BTreeMap;
use std::io::{BufReader, Cursor};

use calamine::{Data, Ods, Reader as _, SheetVisible};
use quick_xml::events::BytesStart;
use zip::ZipArchive;

use super::cells::Filler;
use super::marks::{Marks, attribute, count, for_each_tag};
use super::marks::{TakeSheet, damaged};
use pfsp_settings::Error;
use pfsp_text::grid::Kind;

pub(super) fn for_each_sheet(bytes: &[u8], take: &mut TakeSheet<'_>) -> Result<(), Error> {
    let mut ods = Ods::new(Cursor::new(bytes)).map_err(damaged)?;
    for (sheet, mut marks) in ods.sheets_metadata().to_vec().into_iter().zip(marks(bytes)?) {
        let mut read = || {
            let values = ods.worksheet_range(&sheet.name).map_err(damaged)?;
            let formulas = ods.worksheet_formula(&sheet.name).map_err(damaged)?;
            let place = |start: Option<(u32, u32)>, row: usize, column: usize| {
                start.map_or((row, column), |at| (at.0 as usize + row, at.1 as usize + column))
            };
            let mut cells = BTreeMap::new();
            for (row, column, value) in values.used_cells() {
                cells.insert(place(values.start(), row, column), (value, false));
            }
            for (row, column, _) in formulas.used_cells() {
                cells
                    .entry(place(formulas.start(), row, column))
                    .or_insert((&Data::Empty, true))
                    .1 = true;
            }
            let mut filler = Filler::new(std::mem::take(&mut marks));
            for (position, (value, is_formula)) in cells {
                filler.add(position, value, is_formula)?;
            }
            filler.finish()
        };
        take(&sheet.name, sheet.visible == SheetVisible::Visible, &mut read);
    }
    Ok(())
}

/// One for each sheet.
fn marks(bytes: &[u8]) -> Result<Vec<Marks>, Error> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let content = BufReader::new(archive.by_name("content.xml").map_err(damaged)?);
    let mut sheets: Vec<Marks> = Vec::new();
    let (mut rows, mut columns) = (0..0, 0..0);
    let is_hidden =
        |tag: &BytesStart<'_>| attribute(tag, "visibility").is_some_and(|state| state != "visible");
    for_each_tag(content, |name, tag| {
        if name == "table" {
            sheets.push(Marks::default());
            (rows, columns) = (0..0, 0..0);
        }
        let Some(marks) = sheets.last_mut() else { return };
        let copies = |name| count(tag, name).unwrap_or(1).max(1);
        if ["table-column", "table-cell", "covered-table-cell"].contains(&name) {
            columns = columns.end..columns.end + copies("number-columns-repeated");
        }
        match name {
            "table-column" => marks.hidden_columns.extend(is_hidden(tag).then(|| columns.clone())),
            "table-row" => {
                (rows, columns) = (rows.end..rows.end + copies("number-rows-repeated"), 0..0);
                marks.hidden_rows.extend(is_hidden(tag).then(|| rows.clone()));
            }
            "table-cell" => {
                let first = (rows.start, columns.start);
                let [down, across] = ["number-rows-spanned", "number-columns-spanned"].map(copies);
                if down > 1 || across > 1 {
                    marks.merges.insert(first, (first.0 + down - 1, first.1 + across - 1));
                }
                let kind = match attribute(tag, "value-type").as_deref() {
                    Some("percentage") => Kind::Percent,
                    Some("currency") => Kind::Money,
                    _ => return,
                };
                // The limits have been checked, so cells with values have few copies.
                for row in rows.clone() {
                    marks.formats.extend(columns.clone().map(|column| ((row, column), kind)));
                }
            }
            _ => {}
        }
    })?;
    Ok(sheets)
}
