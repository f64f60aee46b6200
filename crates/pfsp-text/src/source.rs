//! From a file to bytes within a limit, and from bytes to text.

use std::borrow::Cow;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use pfsp_settings::{Doubt, DoubtKind, Error, ErrorKind, Phrase, Setting, phrase};

/// The largest instance file, also once unpacked.
pub const MAX_INPUT_BYTES: u64 = 64 << 20;

/// A file's name for messages, and its content.
pub fn read_file(path: &Path, limit: u64) -> Result<(String, Vec<u8>), Error> {
    let name = path.display().to_string();
    let bytes = content(path, limit).map_err(|error| error.in_file(&name))?;
    Ok((name, bytes))
}

fn content(path: &Path, limit: u64) -> Result<Vec<u8>, Error> {
    let file = File::open(path).map_err(Error::io)?;
    let length = file.metadata().map_err(Error::io)?.len();
    check_length(length, limit)?;
    read_into(Vec::with_capacity(length as usize + 1), file, limit)
}

pub fn read_stream(stream: impl Read, limit: u64) -> Result<Vec<u8>, Error> {
    read_into(Vec::new(), stream, limit)
}

fn read_into(mut bytes: Vec<u8>, stream: impl Read, limit: u64) -> Result<Vec<u8>, Error> {
    stream.take(limit + 1).read_to_end(&mut bytes).map_err(Error::io)?;
    check_length(bytes.len() as u64, limit)?;
    Ok(bytes)
}

pub fn check_length(length: u64, limit: u64) -> Result<(), Error> {
    if length > limit {
        return Err(Error::too_large(format_args!(
            "it is larger than the limit of {} MiB",
            limit >> 20
        )));
    }
    Ok(())
}

/// Decodes text. A code page is guessed unless `label` names it. A wrong guess can only garble
/// names, so it gets a note.
pub fn decode<'a>(
    bytes: &'a [u8],
    label: Option<&str>,
    notes: &mut Vec<Phrase>,
) -> Result<Cow<'a, str>, Error> {
    let (encoding, bytes) = match (Encoding::for_bom(bytes), label) {
        (Some((encoding, mark)), _) => (encoding, &bytes[mark..]),
        (None, Some(label)) => {
            let unknown = || {
                let name = Setting::Encoding.to(label);
                Error::invalid(phrase![name, " is unknown. Try windows-1250 or utf-8."])
            };
            (Encoding::for_label(label.as_bytes()).ok_or_else(unknown)?, bytes)
        }
        (None, None) => (guess_encoding(bytes, notes), bytes),
    };
    let (text, malformed) = encoding.decode_without_bom_handling(bytes);
    if text.contains('\0') {
        return Err(Error::invalid("this is not text, xlsx or ods. Save it as CSV in UTF-8."));
    }
    if malformed {
        let line = text.split('\u{fffd}').next().unwrap_or_default().matches('\n').count() + 1;
        let doubt =
            Doubt::new(DoubtKind::Encoding, format!("this is not {} text.", encoding.name()));
        let doubt = doubt.offer("name its encoding", Setting::Encoding);
        return Err(Error::of(ErrorKind::Invalid, doubt).at_line(line));
    }
    Ok(text)
}

/// Ends lines with `\n` alone, and drops invisible marks. JSON needs neither, and keeps its strings.
pub fn tidy(text: Cow<'_, str>) -> Cow<'_, str> {
    // DOS ends a file with Ctrl-Z, and joined files repeat the byte-order mark.
    const MARKS: [char; 5] = ['\r', '\u{85}', '\u{1a}', '\u{feff}', '\u{200b}'];
    if !MARKS.iter().any(|&mark| text.contains(mark)) {
        return text;
    }
    let (mut tidied, mut rest) = (String::with_capacity(text.len()), &*text);
    while let Some((at, mark)) = rest.match_indices(MARKS).next() {
        tidied += &rest[..at];
        rest = &rest[at + mark.len()..];
        // A text-mode copy doubles the CR.
        let ends_anyway = rest.starts_with('\n') || rest.starts_with("\r\n");
        if mark == "\u{85}" || (mark == "\r" && !ends_anyway) {
            tidied.push('\n');
        }
    }
    Cow::Owned(tidied + rest)
}

fn guess_encoding(bytes: &[u8], notes: &mut Vec<Phrase>) -> &'static Encoding {
    // In UTF-16 without a mark, every digit has a zero byte on the same side.
    let zeros = |side: usize| bytes.iter().skip(side).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0) > bytes.len() / 4, zeros(1) > bytes.len() / 4) {
        (true, false) => return UTF_16BE,
        (false, true) => return UTF_16LE,
        _ if std::str::from_utf8(bytes).is_ok() => return UTF_8,
        _ => {}
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&bytes[..bytes.len().min(1 << 20)], bytes.len() <= 1 << 20);
    let encoding = detector.guess(None, Utf8Detection::Deny);
    notes.push(phrase![
        "text read as ",
        encoding.name(),
        " (if names look wrong, use ",
        Setting::Encoding,
        ")"
    ]);
    encoding
}
