//! What a sheet says about its cells that calamine's values do not.

use std::collections::HashMap;
use std::io::BufRead;
use std::ops::Range;

use pfsp_settings::Error;
use pfsp_text::grid::{Grid, Kind};
use quick_xml::events::{BytesStart, Event};

/// A row and a column, from 0.
pub(super) type Position = (usize, usize);

#[derive(Default)]
pub(super) struct Marks {
    /// Both from 0.
    pub(super) hidden_rows: Vec<Range<usize>>,
    pub(super) hidden_columns: Vec<Range<usize>>,
    /// The last cell of each merged area, by its first.
    pub(super) merges: HashMap<Position, Position>,
    /// The cells whose format tells what their number is.
    pub(super) formats: HashMap<Position, Kind>,
    /// Whether the file says that its formulas' saved values cannot be trusted.
    pub(super) is_stale: bool,
}

/// Calls `take` with the name, without its prefix, of each tag that opens an element.
pub(super) fn for_each_tag(
    xml: impl BufRead,
    mut take: impl FnMut(&str, &BytesStart<'_>),
) -> Result<(), Error> {
    let (mut reader, mut buffer) = (quick_xml::Reader::from_reader(xml), Vec::new());
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Eof => return Ok(()),
            Event::Start(tag) | Event::Empty(tag) => take(tag.local_name().into_inner(), &tag),
            _ => {}
        }
    }
}

/// By its name without a prefix.
pub(super) fn attribute(tag: &BytesStart<'_>, name: &str) -> Option<String> {
    let mut attributes = tag.attributes().flatten();
    Some(attributes.find(|one| one.key.local_name().into_inner() == name)?.value.into_owned())
}

pub(super) fn count(tag: &BytesStart<'_>, name: &str) -> Option<usize> {
    attribute(tag, name)?.parse::<u32>().ok().map(|count| count as usize)
}

pub(super) fn damaged(why: impl std::fmt::Display) -> Error {
    Error::invalid(format_args!("this is not a sound xlsx or ods file: {why}"))
}

/// Takes a sheet's name, whether it is a visible worksheet, and the way to read it.
pub(super) type TakeSheet<'a> = dyn FnMut(&str, bool, &mut dyn FnMut() -> Result<Grid, Error>) + 'a;
