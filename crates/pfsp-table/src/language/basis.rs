//! What a time is for: each piece, so many pieces, or the whole batch.

use pfsp_text::internal::Unit;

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
        after_per(text)
            .find_map(|rest| Self::named(&rest).or_else(|| Self::named(rest.split(' ').next()?)))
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

/// What follows each "per" of a text.
fn after_per(text: &str) -> impl Iterator<Item = String> {
    let spaced: String = text.chars().take(200).collect::<String>().replace('/', " / ");
    let tokens = spaced.split([' ', '_', '\n', '(', '[', '（', ';']).filter(|own| !own.is_empty());
    let tokens: Vec<String> = tokens.map(String::from).collect();
    (0..tokens.len()).filter_map(move |at| {
        // In `Pack/Load` and `Drill 8/10`, a stroke is no "per".
        let follows_unit = at > 0 && Unit::named(&tokens[at - 1]).is_some();
        let is_per = PER.is_all_of(&tokens[at], &[]) || tokens[at] == "/" && follows_unit;
        let rest = is_per.then(|| tokens[at + 1..].join(" "))?;
        rest.split([')', ']', '）']).next().map(String::from)
    })
}

/// Whether a heading speaks of a basis that is not understood, or that does not go with the
/// `quantities`, whose heading this is. Their `unit` is `None` if they have none, and empty for pieces.
pub(crate) fn has_unclear_basis(heading: &str, quantities: &str, unit: Option<&str>) -> bool {
    let Some(per) = after_per(heading).next() else {
        let is_count = |text: &str| matches!(Basis::named(text), Some(Basis::Pieces(10..)));
        let follows =
            |mark| heading.rsplit_once(mark).filter(|(before, _)| !words::has_digit(before));
        let mut ends = ["/", "for ", "für "].into_iter().filter_map(follows);
        return Words("batch chargenzeit pauschal").is_in(heading)
            || ends.any(|(_, end)| is_count(end.trim_end_matches([')', ']'])));
    };
    let is_counted =
        |own: &str| words::words(quantities).iter().any(|word| is_same_unit(own, word));
    match (Basis::named(&per), &words::words(&per)[..], unit) {
        (Some(Basis::Batch), ..) => false,
        (Some(_), ..) => PIECE.is_in(&per) && unit.is_some_and(|unit| !unit.is_empty()),
        (None, [own], Some(unit)) => !is_same_unit(own, unit),
        (None, [own], None) => !words::is_measure_unit(own) && own != "m" && !is_counted(own),
        (None, ..) => true,
    }
}

/// Singular or plural.
pub(crate) fn is_same_unit(one: &str, other: &str) -> bool {
    let [one, other] = [one, other].map(pfsp_text::internal::folded);
    let is_plural = |long: &str, short| {
        long.strip_prefix(short).is_some_and(|end| ["", "s", "es", "e", "n", "en"].contains(&end))
    };
    one.is_empty() == other.is_empty() && (is_plural(&one, &other) || is_plural(&other, &one))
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
    // `12.01.` is a date, and `2k` no number of things called k.
    if unit == "." || Words("k dozen dz hundred thousand dutzend tsd").is_in(unit) {
        return None;
    }
    let unit = unit.trim_matches([' ', '.', '\u{a0}']);
    let is_pieces = ["x", "×"].contains(&unit) || PIECE.is_all_of(unit, &[]);
    pfsp_text::internal::number::looks_numeric(number)
        .then_some((number, if is_pieces { "" } else { unit }))
}
