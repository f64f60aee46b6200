//! Which machines the changeovers under a title are for.

use std::ops::Range;

use pfsp_settings::{Doubt, DoubtKind, Setting};
use pfsp_text::internal::names::{misspelt, nearest};
use pfsp_text::internal::{Account, folded, quoted, same_name};

use super::sheet::Sheet;
use crate::language::Stated;
use crate::language::words::{self, ALL, FAMILY, FILLER, FROM, MACHINE, RUN, SETUP, SORT, TO};
use crate::model::Role;

/// The machines that the settings give for one of these titles, or else the one that a title names.
pub(super) fn machines_in<'a>(
    corner: &str,
    titles: &[&'a str],
    sheet: &Sheet<'a>,
    account: &mut Account,
) -> Vec<&'a str> {
    let stated = sheet.layout.table.settings().setups_on.iter();
    let stated = stated.filter(|(own, _)| titles.iter().any(|title| same_name(own, title)));
    let names = |(_, list): &'a (String, String)| match sheet.machine(list) {
        Some(_) => vec![list.as_str()],
        None => list.split(',').map(str::trim).collect(),
    };
    let names: Vec<&str> = stated.flat_map(names).collect();
    if names.is_empty() { machines_named(corner, titles, sheet, account) } else { names }
}

/// The parts of a title such as `Changeovers on Paint (min)` that are machines' names; one empty name for every
/// machine. That gets a warning if a title speaks of a machine, or if the `corner` says anything else.
fn machines_named<'a>(
    corner: &str,
    titles: &[&'a str],
    sheet: &Sheet<'a>,
    account: &mut Account,
) -> Vec<&'a str> {
    let (mut mention, labels) = (None, sheet.labels.iter().map(String::as_str));
    let family_heading = sheet.layout.extra(Role::Family).map_or("", |series| series.line.name());
    let unknown_words = |text: &str| {
        let mut others =
            words::without(text, &[SETUP, FILLER, FROM, TO, MACHINE, FAMILY, SORT, RUN]);
        others.retain(|word| {
            Stated::read(word).is_none() && !words::words(family_heading).contains(word)
        });
        others
    };
    // A corner with a stroke names the two sides.
    let says_other = |text: &str| !text.contains(['/', '\\']) && !unknown_words(text).is_empty();
    for &title in titles {
        let (named, rest) = named_parts(title, sheet);
        let own = match named.first() {
            Some(_) if unknown_words(&rest).is_empty() => return named,
            Some(&part) => Some(part),
            None if ALL.is_all_of(title, &[MACHINE, SETUP, FILLER]) => return vec![""],
            None if title == corner && says_other(title) => nearest(title, labels.clone()),
            None => unknown_words(title).iter().find_map(|word| {
                let begins = |name: &&str| name.len() > 3 && word.starts_with(&folded(name));
                labels.clone().find(begins).or(misspelt(word, labels.clone()))
            }),
        };
        mention = mention.or(own.map(|machine| (title, machine)));
    }
    if let Some((title, machine)) = mention.filter(|_| sheet.labels.len() > 1) {
        let name = quoted(&if title.contains(machine) { machine.into() } else { folded(machine) });
        let taken =
            format!("the changeovers under {} were taken for every machine.", quoted(title));
        let problem = format!("{taken} Write {name} or \"all machines\" in its place.");
        let choices = [machine, "all"].map(|machine| format!("{title}={machine}"));
        let doubt = Doubt::new(DoubtKind::Changeovers, problem);
        account.warn(doubt.say_which(Setting::SetupsOn, choices));
    }
    vec![""]
}

/// The machines of a title such as `Mix and Fill`, and the rest of it.
fn named_parts<'a>(title: &'a str, sheet: &Sheet) -> (Vec<&'a str>, String) {
    const JOINS: [&str; 8] = [" and ", " & ", " + ", ", ", " und ", " et ", " y ", " i "];
    let whole = named_part(title, sheet);
    let has_join = whole.is_some_and(|part| JOINS.iter().any(|join| part.contains(join)));
    let mut pieces = vec![title];
    for join in JOINS.iter().filter(|_| !has_join) {
        pieces = pieces.into_iter().flat_map(|piece| piece.split(join)).collect();
    }
    let named: Vec<&str> = pieces.iter().filter_map(|piece| named_part(piece, sheet)).collect();
    let rest = named.iter().fold(pieces.join(" "), |rest, part| rest.replacen(part, " ", 1));
    (named, rest)
}

/// The longest run of a title's words that is a machine's name.
fn named_part<'a>(title: &'a str, sheet: &Sheet) -> Option<&'a str> {
    let breaks = title.char_indices().filter(|&(_, c)| !c.is_alphanumeric()).take(40);
    let starts = [0].into_iter().chain(breaks.clone().map(|(at, c)| at + c.len_utf8()));
    let ends: Vec<usize> = breaks.map(|(at, _)| at).chain([title.len()]).collect();
    let parts = starts
        .flat_map(|start| ends.iter().filter(move |&&end| end > start).map(move |&end| start..end));
    let named = parts.filter(|part| sheet.machines.contains_key(&folded(&title[part.clone()])));
    Some(&title[named.max_by_key(Range::len)?])
}
