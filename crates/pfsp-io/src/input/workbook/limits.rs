//! Measures a workbook before it is parsed. A few kilobytes can unpack to gigabytes.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use super::marks::damaged;
use pfsp_settings::Error;
use pfsp_text::grid::{MOST_CELLS, too_large};
use pfsp_text::source::MAX_INPUT_BYTES;

pub(super) enum Kind {
    Xlsx,
    Ods,
}

pub(super) fn check(bytes: &[u8]) -> Result<Kind, Error> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    // The sizes that the archive states may be false, so the bytes are counted.
    let mut room = MAX_INPUT_BYTES;
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(damaged)?;
        let length = io::copy(&mut entry.take(room + 1), &mut io::sink()).map_err(damaged)?;
        room = room.checked_sub(length).ok_or_else(too_large_unpacked)?;
    }
    match archive.by_name("content.xml") {
        Ok(content) => check_repeats(BufReader::new(content)).map(|()| Kind::Ods),
        Err(_) => Ok(Kind::Xlsx),
    }
}

fn too_large_unpacked() -> Error {
    Error::too_large(format_args!(
        "unpacked, it is larger than the limit of {} MiB",
        MAX_INPUT_BYTES >> 20
    ))
}

/// An ods cell, row or space can say that it is repeated, and each copy would be stored.
fn check_repeats(content: impl BufRead) -> Result<(), Error> {
    let mut reader = quick_xml::Reader::from_reader(content);
    let mut buffer = Vec::new();
    let (mut earlier_cells, mut text_bytes) = (0_u64, 0_u64);
    let (mut rows, mut columns, mut width) = (0_u64, 0_u64, 0_u64);
    let (mut row_copies, mut cell_copies, mut height) = (1, 1, 0);
    loop {
        buffer.clear();
        let mut stored = 0;
        match reader.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Eof => return Ok(()),
            Event::Text(text) => stored = text.len() as u64,
            Event::Start(tag) | Event::Empty(tag) => match tag.name().into_inner() {
                "table:table" => {
                    (earlier_cells, rows, width, height) = (earlier_cells + width * height, 0, 0, 0)
                }
                "table:table-row" => {
                    row_copies = repeats(&tag, "table:number-rows-repeated");
                    (rows, columns) = (rows + row_copies, 0);
                }
                "table:table-cell" | "table:covered-table-cell" => {
                    cell_copies = repeats(&tag, "table:number-columns-repeated");
                    columns += cell_copies;
                    let is_content =
                        |key: &str| key.starts_with("office:") || key == "table:formula";
                    if tag
                        .attributes()
                        .flatten()
                        .any(|attribute| is_content(attribute.key.into_inner()))
                    {
                        (width, height) = (width.max(columns), rows);
                        stored = ["office:string-value", "table:formula"]
                            .iter()
                            .filter_map(|key| tag.try_get_attribute(key).ok()?)
                            .map(|attribute| attribute.value.len() as u64)
                            .sum();
                    }
                }
                "text:s" => stored = repeats(&tag, "text:c"),
                _ => {}
            },
            _ => {}
        }
        text_bytes = text_bytes.saturating_add(stored.saturating_mul(row_copies * cell_copies));
        if width.saturating_mul(height).saturating_add(earlier_cells) > MOST_CELLS as u64 {
            return Err(too_large());
        }
        if text_bytes > MAX_INPUT_BYTES {
            return Err(too_large_unpacked());
        }
    }
}

fn repeats(tag: &BytesStart<'_>, key: &str) -> u64 {
    let count = tag
        .try_get_attribute(key)
        .ok()
        .flatten()
        .map(|attribute| attribute.value.parse().unwrap_or(u32::MAX));
    count.unwrap_or(1).into()
}
