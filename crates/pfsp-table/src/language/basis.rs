//! What a time is for: each piece, so many pieces, or the whole batch.

use pfsp_text::Unit;

use super::words::{self, BASIS, BATCH, FILLER, PER, PIECE, QUANTITY, Words};

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Basis {
    Pieces(u32),
    Batch,
}

impl Basis {
    pub(crate) const PIECE: Self = Self::Pieces(1);

    /// The one that a heading or a title states, as in `Mix (min/100 pcs)` or `Minutes per batch`.
    pub(crate) fn stated_in(text: &str) -> Option<Self> {
        let spaced: String = text.chars().take(200).collect::<String>().replace('/', " / ");
        let tokens: Vec<&str> =
            spaced.split([' ', '_', '\n', '(', '[', '（', ';']).filter(|own| !own.is_empty()).collect();
        (0..tokens.len()).find_map(|at| {
            // In `Pack/Load` and `Drill 8/10`, a stroke is no "per".
            let follows_unit = at > 0 && Unit::named(tokens[at - 1]).is_some();
            let is_per = PER.is_all_of(tokens[at], &[]) || tokens[at] == "/" && follows_unit;
            let rest = is_per.then(|| tokens[at + 1..].join(" "))?;
            let rest = rest.split([')', ']', '）']).next()?;
            Self::named(rest).or_else(|| Self::named(rest.split(' ').next()?))
        })
    }

    /// Reads `100`, `1,000 pcs`, `piece` or `per batch`.
    pub(crate) fn named(text: &str) -> Option<Self> {
        let count = words::number_in(text).and_then(|count| u32::try_from(count).ok());
        let is_fraction = text
            .split(['.', ','])
            .skip(1)
            .any(|part| ![0, 3].contains(&part.bytes().take_while(u8::is_ascii_digit).count()));
        match count {
            Some(count @ 1..) if !is_fraction && words::without(text, &[PER, PIECE]).is_empty() => {
                Some(Self::Pieces(count))
            }
            Some(_) => None,
            None if PIECE.is_all_of(text, &[PER]) => Some(Self::PIECE),
            None => BATCH.is_all_of(text, &[PER]).then_some(Self::Batch),
        }
    }

    /// How many times a job of this `quantity` needs the time.
    pub(crate) fn factor(self, quantity: f64) -> f64 {
        match self {
            Self::Pieces(count) => quantity / f64::from(count),
            Self::Batch => 1.0,
        }
    }
}

/// `Per`, `Basis` or `Base quantity`. `Base` alone may be a coat of paint.
pub(crate) fn heads_bases(heading: &str) -> bool {
    let has_base = Words("base").is_all_of(heading, &[QUANTITY]) && QUANTITY.is_in(heading);
    !words::has_digit(heading)
        && (has_base || BASIS.ends(heading) && BASIS.is_all_of(heading, &[FILLER]))
}

/// The number of a quantity such as `10 pcs` or `4x`, and its unit, which is empty for pieces.
pub(crate) fn split_quantity(text: &str) -> Option<(&str, &str)> {
    let text = text.trim_start_matches(['x', '×', ' ']);
    let (number, unit) = text.split_at(text.rfind(|c: char| c.is_ascii_digit())? + 1);
    let unit = unit.trim_matches([' ', '.', '\u{a0}']);
    let is_pieces = ["x", "×"].contains(&unit) || PIECE.is_all_of(unit, &[]);
    pfsp_text::number::looks_numeric(number).then_some((number, if is_pieces { "" } else { unit }))
}
