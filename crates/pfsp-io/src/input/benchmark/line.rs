//! One line of a benchmark file.

use pfsp_settings::DecimalMark;
use pfsp_text::internal::delimited::{Delimiter, is_comment};
use pfsp_text::internal::number::looks_numeric;

/// Taillard's header has the size, the seed and two bounds.
pub(super) const TAILLARD_HEADER: usize = 5;

#[derive(Clone, Copy)]
pub(super) struct TextLine<'a> {
    pub(super) number: usize,
    pub(super) text: &'a str,
    delimiter: Delimiter,
    /// Its tokens; 0 if it is prose.
    pub(super) width: usize,
}

impl<'a> TextLine<'a> {
    pub(super) fn new(text: &'a str, number: usize, delimiter: Delimiter) -> Self {
        let mut line = Self { number, text, delimiter, width: 0 };
        let (all, numeric) = line.tokens().fold((0, 0), |(all, numeric), token| {
            (all + 1, numeric + usize::from(token.parse::<u64>().is_ok() || looks_numeric(token)))
        });
        // A row with a slip in it is still a row, so that the error can point to the slip.
        let leads = line.tokens().next().is_some_and(looks_numeric);
        if !is_comment(text) && 2 * numeric + usize::from(leads) > all {
            line.width = all;
        }
        line
    }

    pub(super) fn tokens(&self) -> impl Iterator<Item = &'a str> + Clone + use<'a> {
        let cells = self.delimiter.tokens(self.text);
        cells.take_while(|token| *token != "#")
    }

    /// Its values, if it is a few whole numbers.
    pub(super) fn integers(&self) -> Option<Vec<u64>> {
        // A number too long for 64 bits is still a size, and is refused as one.
        let integer = |token: &str| {
            token.bytes().all(|b| b.is_ascii_digit()).then(|| token.parse().unwrap_or(u64::MAX))
        };
        (1..=TAILLARD_HEADER).contains(&self.width).then(|| self.tokens().map(integer).collect())?
    }
}

/// The file's decimal mark; if no number shows it, the point for one that has no comma.
pub(super) fn mark_for(token: &str, mark: Option<DecimalMark>) -> Option<DecimalMark> {
    mark.or((!token.contains(',')).then_some(DecimalMark::Point))
}

pub(super) fn speaks_of_size(text: &str) -> bool {
    let text = text.to_lowercase();
    (text.contains("jobs") && text.contains("machines"))
        || text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).eq(["n", "m"])
}
