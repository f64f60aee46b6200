//! Names cut to fit a bar, so that what is left still tells the jobs apart.

use std::collections::HashMap;

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// The widths to which a name's beginning is cut.
const CUTS: [usize; 7] = [40, 28, 20, 14, 10, 7, 5];

/// A name's forms, from the widest to the narrowest, with the pixels that each needs on a bar. No
/// shortened form is also that of a job with another name.
pub(crate) struct Forms(pub(crate) Vec<(String, usize)>);

impl Forms {
    pub(crate) fn of(names: &[String]) -> Vec<Self> {
        let names: Vec<String> = names.iter().map(|name| printable(name)).collect();
        let candidates: Vec<Vec<String>> = names
            .iter()
            .zip(telling_points(&names))
            .map(|(name, at)| shortened(name, at))
            .collect();
        let mut owners: HashMap<&str, Option<&str>> = HashMap::new();
        for (name, form) in names
            .iter()
            .zip(&candidates)
            .flat_map(|(name, forms)| forms.iter().map(move |form| (name, form)))
        {
            let owner = owners.entry(form).or_insert(Some(name));
            *owner = owner.filter(|owner| owner == name);
        }
        let forms = |(name, own): (&String, &Vec<String>)| {
            let unique = own
                .iter()
                .filter(|form| owners[form.as_str()].is_some() && pixels(form) < pixels(name));
            let mut forms: Vec<_> =
                [name].into_iter().chain(unique).map(|form| (form.clone(), pixels(form))).collect();
            // The first letter is added only where the rest does not tell the jobs apart.
            let others: Vec<String> = forms.iter().map(|(form, _)| form.clone()).collect();
            forms.retain(|(form, _)| {
                let rest = form.find('…').filter(|&at| at > 0).map(|at| &form[at..]);
                !others.iter().any(|other| Some(other.as_str()) == rest)
            });
            forms.sort_by_key(|&(_, width)| std::cmp::Reverse(width));
            forms.dedup_by_key(|&mut (_, width)| width);
            Self(forms)
        };
        names.iter().zip(&candidates).map(forms).collect()
    }

    pub(crate) fn within(&self, room: usize) -> Option<&str> {
        self.0.iter().find(|&&(_, width)| width <= room).map(|(form, _)| form.as_str())
    }
}

/// The width of a label in the widest of the usual 11-pixel fonts, with a margin.
fn pixels(label: &str) -> usize {
    let width = |c: char| match c {
        '…' | 'W' | 'M' | 'm' | 'w' | '@' | '%' => 11,
        'i' | 'j' | 'l' | 'I' | ' ' | '.' | ',' | '-' | 't' | 'f' | 'r' => 5,
        _ if c.is_uppercase() || c.is_ascii_punctuation() => 9,
        _ => [0, 7, 12][c.width().unwrap_or(0).min(2)],
    };
    3 + label.chars().map(width).sum::<usize>()
}

/// For each name, the first byte in which it differs from the name that is most like it.
fn telling_points(names: &[String]) -> Vec<usize> {
    let mut sorted: Vec<usize> = (0..names.len()).collect();
    sorted.sort_by_key(|&job| &names[job]);
    let mut points = vec![0; names.len()];
    for pair in sorted.windows(2) {
        let same = names[pair[0]]
            .chars()
            .zip(names[pair[1]].chars())
            .take_while(|(one, other)| one == other);
        let shared: usize = same.map(|(c, _)| c.len_utf8()).sum();
        pair.iter().for_each(|&job| points[job] = shared.max(points[job]));
    }
    points
}

fn shortened(name: &str, telling: usize) -> Vec<String> {
    let is_break = |c: char| !c.is_alphanumeric();
    // The word that tells it apart. A name that is another's beginning is told by its last word.
    let before =
        if telling == name.len() { name.trim_end_matches(is_break) } else { &name[..telling] };
    let start = before.trim_end_matches(|c| !is_break(c)).len();
    let end = name[telling..]
        .char_indices()
        .skip(1)
        .find(|&(_, c)| is_break(c))
        .map_or(name.len(), |(at, _)| telling + at);
    let part = |start: usize, end: usize| {
        let dots = |is_cut: bool| if is_cut { "…" } else { "" };
        format!("{}{}{}", dots(start > 0), &name[start..end], dots(end < name.len()))
    };
    let beginnings =
        CUTS.iter().map(|&width| beginning(name, width - 1)).filter(|&cut| cut > telling);
    let mut forms: Vec<String> = beginnings.map(|cut| part(0, cut)).collect();
    if let Some(initial) = name.chars().next().filter(|_| start > 0) {
        forms.extend([
            part(start, name.len()),
            part(start, end),
            format!("{initial}{}", part(start, end)),
        ]);
    }
    // Of a long number or word, the last few characters from the telling one on.
    let places = name[..end].char_indices().rev().skip(1).take(4).map(|(at, _)| at);
    forms.extend(
        places.filter(|&at| at <= telling && at > start && telling > 2).map(|at| part(at, end)),
    );
    forms
}

/// The bytes at the beginning of `text` that fit in `width`.
fn beginning(text: &str, width: usize) -> usize {
    let mut used = 0;
    let overflow = text.char_indices().find(|(_, c)| {
        used += c.width().unwrap_or(0);
        used > width
    });
    overflow.map_or(text.len(), |(at, _)| at)
}

/// The beginning of a label that need not be told from others.
pub(crate) fn shorten(label: &str, width: usize) -> String {
    if label.width() <= width {
        label.into()
    } else {
        format!("{}…", &label[..beginning(label, width.saturating_sub(1))])
    }
}

/// XML has no way to write most control characters, even escaped.
pub(crate) fn printable(content: &str) -> String {
    content.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " ")
}
