//! Which machine the changeovers under a title are for.

use std::ops::Range;

use pfsp_settings::{Doubt, DoubtKind, Setting};
use pfsp_text::names::{misspelt, nearest};
use pfsp_text::{Account, folded, quoted, same_name};

use super::sheet::Sheet;
use crate::language::Stated;
use crate::language::words::{self, ALL, FAMILY, FILLER, FROM, MACHINE, RUN, SETUP, SORT, TO};
use crate::model::Role;

/// The part of a title such as `Changeovers on Paint (min)` that is a machine's name; empty for every
/// machine. That gets a warning if a title speaks of a machine, or if the `corner` says anything else.
pub(super) fn machine_in<'a>(
    corner: &str,
    titles: &[&'a str],
    sheet: &Sheet<'a>,
    account: &mut Account,
) -> &'a str {
    let mut stated = sheet.layout.table.settings().setups_on.iter().rev();
    if let Some((_, machine)) = stated.find(|(own, _)| titles.iter().any(|it| same_name(own, it))) {
        return machine;
    }
    let (mut mention, labels) = (None, sheet.labels.iter().map(String::as_str));
    let family_heading = sheet.layout.extra(Role::Family).map_or("", |it| it.line.name());
    let unknown_words = |text: &str| {
        let mut others =
            words::without(text, &[SETUP, FILLER, FROM, TO, MACHINE, FAMILY, SORT, RUN]);
        others
            .retain(|it| Stated::read(it).is_none() && !words::words(family_heading).contains(it));
        others
    };
    // A corner with a stroke names the two sides.
    let says_other = |it: &str| !it.contains(['/', '\\']) && !unknown_words(it).is_empty();
    for &title in titles {
        let own = match named_part(title, sheet) {
            Some(part) if unknown_words(&title.replacen(part, " ", 1)).is_empty() => return part,
            Some(part) => Some(part),
            None if ALL.is_all_of(title, &[MACHINE, SETUP, FILLER]) => return "",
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
    ""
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
