//! The sheets of an ods file. A cell, a row or a space can say that it is repeated a million times,
//! so the XML is read here as it comes, and only cells with a value are ever copied.

use std::io::{BufRead, BufReader};
use std::ops::Range;

use pfsp_settings::Error;
use pfsp_text::internal::grid::{Grid, Kind, MOST_CELLS, too_large};
use pfsp_text::internal::source::MAX_INPUT_BYTES;
use quick_xml::events::BytesStart;

use super::cells::{Cell, Filler, TakeSheet};
use super::ods_styles::Styles;
use super::values;
use super::xml::{Archive, Document, Node, attribute, count, damaged, too_large_unpacked};

/// No spreadsheet has more rows. It keeps the positions small.
const MOST_REPEATS: usize = 1 << 24;
/// Cells hold no longer texts than this, so more spaces in a row are not made.
const MOST_SPACES: usize = 32_767;

pub(super) fn for_each_sheet(
    mut archive: Archive<'_>,
    take: &mut TakeSheet<'_>,
) -> Result<(), Error> {
    let mut styles = Styles::default();
    if let Ok(shared) = archive.by_name("styles.xml") {
        Document::new(BufReader::new(shared)).for_each(|node| styles.take(&node))?;
    }
    let mut content =
        Document::new(BufReader::new(archive.by_name("content.xml").map_err(damaged)?));
    let mut room = Room { cells: MOST_CELLS, bytes: MAX_INPUT_BYTES as usize };
    loop {
        let sheet = content.until(|node| {
            styles.take(&node);
            let Node::Open("table", tag) = node else { return None };
            // A table without a name is the cache of a link.
            Some((attribute(tag, "name")?, attribute(tag, "style-name").unwrap_or_default()))
        })?;
        let Some((name, style)) = sheet else { return Ok(()) };
        take(&name, !styles.hides_sheet(&style), &mut || {
            Sheet::new(&styles, &mut room).read(&mut content)
        });
    }
}

/// What all sheets together may still take.
struct Room {
    cells: usize,
    bytes: usize,
}

struct Sheet<'a> {
    styles: &'a Styles,
    room: &'a mut Room,
    filler: Filler,
    /// The columns that have a style for their cells, in order.
    column_styles: Vec<(Range<usize>, String)>,
    rows: Range<usize>,
    row_style: Option<String>,
    columns: Range<usize>,
    /// The row's cells that have a value, each with its columns.
    row: Vec<(Range<usize>, Cell)>,
    /// The cell that is being read, with its paragraphs so far if they are its value.
    cell: Option<(Cell, Option<String>)>,
    is_in_paragraph: bool,
    /// How deep in a comment or a drawing, whose text is not the cell's.
    aside: usize,
}

impl<'a> Sheet<'a> {
    fn new(styles: &'a Styles, room: &'a mut Room) -> Self {
        let (column_styles, rows, row_style, columns, row, cell, is_in_paragraph, aside) =
            Default::default();
        Self {
            styles,
            room,
            filler: Filler::new(),
            column_styles,
            rows,
            row_style,
            columns,
            row,
            cell,
            is_in_paragraph,
            aside,
        }
    }

    fn read(mut self, content: &mut Document<impl BufRead>) -> Result<Grid, Error> {
        let end = content.until(|node| match node {
            Node::Close("table") if self.aside == 0 => Some(Ok(())),
            _ => self.take(node).err().map(Err),
        })?;
        end.unwrap_or_else(|| Err(damaged("it is cut short")))?;
        self.filler.finish()
    }

    fn take(&mut self, node: Node<'_>) -> Result<(), Error> {
        let is_hidden = |tag: &BytesStart<'_>| {
            attribute(tag, "visibility").is_some_and(|visibility| visibility != "visible")
        };
        let next = |after: &Range<usize>, tag: &BytesStart<'_>, name| {
            after.end
                ..after.end.saturating_add(count(tag, name).unwrap_or(1).clamp(1, MOST_REPEATS))
        };
        match node {
            Node::Open(..) if self.aside > 0 => self.aside += 1,
            Node::Close(_) if self.aside > 0 => self.aside -= 1,
            _ if self.aside > 0 => {}
            Node::Open("table-column", tag) => {
                self.columns = next(&self.columns, tag, "number-columns-repeated");
                self.filler.hidden_columns.extend(is_hidden(tag).then(|| self.columns.clone()));
                let style = attribute(tag, "default-cell-style-name");
                self.column_styles.extend(style.map(|style| (self.columns.clone(), style)));
            }
            Node::Open("table-row", tag) => {
                (self.rows, self.columns) = (next(&self.rows, tag, "number-rows-repeated"), 0..0);
                self.filler.hidden_rows.extend(is_hidden(tag).then(|| self.rows.clone()));
                self.row_style = attribute(tag, "default-cell-style-name");
            }
            Node::Close("table-row") => self.end_row()?,
            Node::Open(name @ ("table-cell" | "covered-table-cell"), tag) => {
                self.columns = next(&self.columns, tag, "number-columns-repeated");
                self.cell = (name == "table-cell").then(|| self.begin_cell(tag));
            }
            Node::Close("table-cell") => self.end_cell()?,
            Node::Open("p", _) if self.cell.is_some() => {
                self.is_in_paragraph = true;
                self.write("\n")?;
            }
            Node::Close("p") => self.is_in_paragraph = false,
            Node::Text(text) => self.write(text)?,
            Node::Open("s", tag) => {
                self.write(&" ".repeat(count(tag, "c").unwrap_or(1).min(MOST_SPACES)))?
            }
            Node::Open("tab" | "line-break", _) => self.write(" ")?,
            Node::Open(..) if self.cell.is_some() && !self.is_in_paragraph => self.aside = 1,
            _ => {}
        }
        Ok(())
    }

    fn begin_cell(&self, tag: &BytesStart<'_>) -> (Cell, Option<String>) {
        let of_column = || {
            let next = self.column_styles.partition_point(|(own, _)| own.end <= self.columns.start);
            Some(
                self.column_styles
                    .get(next)
                    .filter(|(own, _)| own.contains(&self.columns.start))?
                    .1
                    .clone(),
            )
        };
        let style =
            attribute(tag, "style-name").or_else(|| self.row_style.clone()).or_else(of_column);
        let mut look = style.map(|style| self.styles.look(&style)).unwrap_or_default();
        let mut types = tag
            .attributes()
            .flatten()
            .filter(|attribute| attribute.key.local_name().into_inner() == "value-type");
        let is_error = types.any(|attribute| attribute.value == "error");
        look.kind = match attribute(tag, "value-type").as_deref() {
            Some("percentage") => Some(Kind::Percent),
            Some("currency") => Some(Kind::Money),
            _ => look.kind,
        };
        let number =
            attribute(tag, "value").and_then(|value| value.parse().ok()).map(values::number);
        let moment = || {
            attribute(tag, "date-value")
                .or_else(|| attribute(tag, "time-value"))
                .map(|text| values::iso(&text))
        };
        let other = || attribute(tag, "boolean-value").or_else(|| attribute(tag, "string-value"));
        let [down, across] = ["number-rows-spanned", "number-columns-spanned"]
            .map(|name| count(tag, name).unwrap_or(1).max(1) - 1);
        let cell = Cell {
            is_number: number.is_some() && !is_error,
            text: number.or_else(moment).or_else(other).filter(|_| !is_error),
            is_formula: attribute(tag, "formula").is_some(),
            look,
            merged_to: (down + across > 0).then(|| {
                (self.rows.start.saturating_add(down), self.columns.start.saturating_add(across))
            }),
        };
        let is_text =
            cell.text.is_none() && (attribute(tag, "value-type").is_some() || !cell.is_formula);
        (cell, is_text.then(String::new))
    }

    fn write(&mut self, text: &str) -> Result<(), Error> {
        if let (Some((_, Some(paragraphs))), true) = (&mut self.cell, self.is_in_paragraph) {
            self.room.bytes =
                self.room.bytes.checked_sub(text.len()).ok_or_else(too_large_unpacked)?;
            *paragraphs += text;
        }
        Ok(())
    }

    fn end_cell(&mut self) -> Result<(), Error> {
        let Some((mut cell, paragraphs)) = self.cell.take() else { return Ok(()) };
        cell.text = cell.text.or(paragraphs.map(|text| text.trim().into()));
        let length = cell.text.as_ref().map_or(1, String::len);
        let copies = self.rows.len().saturating_mul(self.columns.len());
        if length > 0 {
            self.room.bytes = self
                .room
                .bytes
                .checked_sub(length.saturating_mul(copies))
                .ok_or_else(too_large_unpacked)?;
            self.row.push((self.columns.clone(), cell));
        }
        Ok(())
    }

    fn end_row(&mut self) -> Result<(), Error> {
        let cells = std::mem::take(&mut self.row);
        let Some((last, _)) = cells.last() else { return Ok(()) };
        self.room.cells = self
            .room
            .cells
            .checked_sub(last.end.saturating_mul(self.rows.len()))
            .ok_or_else(too_large)?;
        for row in self.rows.clone() {
            for (columns, cell) in &cells {
                columns.clone().try_for_each(|column| self.filler.add((row, column), cell))?;
            }
        }
        Ok(())
    }
}
