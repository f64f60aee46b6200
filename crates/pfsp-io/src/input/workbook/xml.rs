//! What the readers of both formats need of a workbook's archive and its XML.

use std::io::{self, BufRead, Cursor, Read};

use pfsp_settings::Error;
use pfsp_text::internal::source::MAX_INPUT_BYTES;
use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

pub(super) type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

pub(super) fn damaged(why: impl std::fmt::Display) -> Error {
    Error::invalid(format_args!("this is not a sound xlsx or ods file: {why}"))
}

pub(super) fn too_large_unpacked() -> Error {
    Error::too_large(format_args!(
        "unpacked, it is larger than the limit of {} MiB",
        MAX_INPUT_BYTES >> 20
    ))
}

/// A few kilobytes can unpack to gigabytes, and the sizes that an archive states may be false. So
/// the bytes of each part are counted first, and returned.
pub(super) fn open(bytes: &[u8]) -> Result<(Archive<'_>, Vec<u64>), Error> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let (mut room, mut lengths) = (MAX_INPUT_BYTES, Vec::new());
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(damaged)?;
        let length = io::copy(&mut entry.take(room + 1), &mut io::sink()).map_err(damaged)?;
        room = room.checked_sub(length).ok_or_else(too_large_unpacked)?;
        lengths.push(length);
    }
    Ok((archive, lengths))
}

/// A step through a document. Names are without their prefixes.
pub(super) enum Node<'a> {
    Open(&'a str, &'a BytesStart<'a>),
    Close(&'a str),
    Text(&'a str),
}

pub(super) struct Document<R> {
    reader: quick_xml::Reader<R>,
    buffer: Vec<u8>,
}

impl<R: BufRead> Document<R> {
    pub(super) fn new(xml: R) -> Self {
        let mut reader = quick_xml::Reader::from_reader(xml);
        reader.config_mut().expand_empty_elements = true;
        Self { reader, buffer: Vec::new() }
    }

    /// Goes on until `take` gives a value; `None` at the end of the document.
    pub(super) fn until<T>(
        &mut self,
        mut take: impl FnMut(Node<'_>) -> Option<T>,
    ) -> Result<Option<T>, Error> {
        loop {
            self.buffer.clear();
            let found = match self.reader.read_event_into(&mut self.buffer).map_err(damaged)? {
                Event::Eof => return Ok(None),
                Event::Start(tag) => take(Node::Open(tag.local_name().into_inner(), &tag)),
                Event::End(tag) => take(Node::Close(tag.local_name().into_inner())),
                Event::Text(text) => take(Node::Text(&text.xml10_content())),
                Event::CData(text) => take(Node::Text(&text.xml10_content())),
                Event::GeneralRef(name) => {
                    let escaped = format!("&{};", name.xml10_content());
                    take(Node::Text(&quick_xml::escape::unescape(&escaped).map_err(damaged)?))
                }
                _ => None,
            };
            if found.is_some() {
                return Ok(found);
            }
        }
    }

    pub(super) fn for_each(mut self, mut take: impl FnMut(Node<'_>)) -> Result<(), Error> {
        let step = |node: Node<'_>| {
            take(node);
            None::<()>
        };
        self.until(step).map(drop)
    }
}

/// By its name without a prefix.
pub(super) fn attribute(tag: &BytesStart<'_>, name: &str) -> Option<String> {
    let mut attributes = tag.attributes().flatten();
    let found = attributes.find(|one| one.key.local_name().into_inner() == name)?;
    Some(found.normalized_value(XmlVersion::Implicit1_0).ok()?.into_owned())
}

pub(super) fn count(tag: &BytesStart<'_>, name: &str) -> Option<usize> {
    attribute(tag, name)?.parse::<u32>().ok().map(|count| count as usize)
}
