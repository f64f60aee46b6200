//! From a file to bytes within a limit, and from bytes to text.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::Error;

/// The largest instance file, also once unpacked.
pub(crate) const MAX_INPUT_BYTES: u64 = 64 << 20;

pub(crate) fn read_file(path: &Path, limit: u64) -> Result<Vec<u8>, Error> {
    let file = File::open(path).map_err(Error::io)?;
    check_length(file.metadata().map_err(Error::io)?.len(), limit)?;
    read_stream(file, limit)
}

pub(crate) fn read_stream(stream: impl Read, limit: u64) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    stream.take(limit + 1).read_to_end(&mut bytes).map_err(Error::io)?;
    check_length(bytes.len() as u64, limit)?;
    Ok(bytes)
}

pub(crate) fn check_length(length: u64, limit: u64) -> Result<(), Error> {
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
pub(crate) fn decode(
    bytes: &[u8],
    label: Option<&str>,
    notes: &mut Vec<String>,
) -> Result<String, Error> {
    let (encoding, bytes) = match (Encoding::for_bom(bytes), label) {
        (Some((encoding, mark)), _) => (encoding, &bytes[mark..]),
        (None, Some(label)) => {
            let unknown = || {
                Error::invalid(format_args!(
                    "--encoding {label} is unknown. Try windows-1250 or utf-8."
                ))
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
        let message =
            format!("this is not {} text. Name its encoding with --encoding.", encoding.name());
        return Err(Error::invalid(message).at_line(line));
    }
    Ok(text.into_owned())
}

/// Ends lines with `\n` alone, and drops invisible marks. JSON needs neither, and keeps its strings.
pub(crate) fn tidy(text: String) -> String {
    // A text-mode copy doubles the CR, DOS ends a file with Ctrl-Z, and joined files repeat the mark.
    const LINE_ENDS: [&str; 4] = ["\r\r\n", "\r\n", "\r", "\u{85}"];
    const INVISIBLE: [&str; 3] = ["\u{1a}", "\u{feff}", "\u{200b}"];
    let changes =
        LINE_ENDS.map(|end| (end, "\n")).into_iter().chain(INVISIBLE.map(|mark| (mark, "")));
    changes.fold(
        text,
        |text, (old, new)| if text.contains(old) { text.replace(old, new) } else { text },
    )
}

fn guess_encoding(bytes: &[u8], notes: &mut Vec<String>) -> &'static Encoding {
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
    notes.push(format!("text read as {} (if names look wrong, use --encoding)", encoding.name()));
    encoding
}
