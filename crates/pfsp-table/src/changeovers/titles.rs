//! Which machine the changeovers under a title are for.

use std::ops::Range;

use pfsp_settings::{Doubt, DoubtKind, Setting};
use pfsp_text::account::Account;
use pfsp_text::names::{folded, misspelt, nearest, quoted, same_name};

use super::sheet::Names;
use crate::heading::Stated;
use crate::words::{self, ALL, FAMILY, FILLER, FROM, MACHINE, RUN, SETUP, SORT, TO};

/// The part of a title such as `Changeovers on Paint (min)` that is a machine's name; empty for every
/// machine. That gets a warning if a title speaks of a machine, or if the `corner` says anything else.
pub(super) fn machine_in<'a>(
    corner: &str,
    titles: &[&'a str],
    names: &Names<'a>,
    account: &mut Account,
) -> &'a str {
    let mut stated = names.settings.setups_on.iter().rev();
    if let Some((_, machine)) = stated.find(|(own, _)| titles.iter().any(|it| same_name(own, it))) {
        return machine;
    }
    let (mut mention, labels) = (None, names.labels.iter().map(String::as_str));
    let unknown_words = |text: &str| {
        let mut others =
            words::without(text, &[SETUP, FILLER, FROM, TO, MACHINE, FAMILY, SORT, RUN]);
        others.retain(|it| {
            Stated::read(it).is_none() && !words::words(names.family_heading).contains(it)
        });
        others
    };
    for &title in titles {
        let own = match named_part(title, names) {
            Some(part) if unknown_words(&title.replacen(part, " ", 1)).is_empty() => return part,
            Some(part) => Some(part),
            None if ALL.is_all_of(title, &[MACHINE, SETUP, FILLER]) => return "",
            // A corner with a stroke names the two sides.
            None if title == corner
                && !title.contains(['/', '\\'])
                && !unknown_words(title).is_empty() =>
            {
                nearest(title, labels.clone())
            }
            None => unknown_words(title).iter().find_map(|word| {
                let begins = |name: &&str| name.len() > 3 && word.starts_with(&folded(name));
                labels.clone().find(begins).or(misspelt(word, labels.clone()))
            }),
        };
        mention = mention.or(own.map(|machine| (title, machine)));
    }
    if let Some((title, machine)) = mention.filter(|_| names.labels.len() > 1) {
        let name = quoted(&if title.contains(machine) { machine.into() } else { folded(machine) });
        let problem = format!(
            "the changeovers under {} were taken for every machine. Write {name} or \"all machines\" in its place.",
            quoted(title)
        );
        let choices = [machine, "all"].map(|machine| format!("{title}={machine}"));
        account.warn(Doubt::new(DoubtKind::Changeovers, problem).offer_each(
            "say which",
            Setting::SetupsOn,
            choices,
        ));
    }
    ""
}

/// The longest run of a title's words that is a machine's name.
fn named_part<'a>(title: &'a str, names: &Names<'_>) -> Option<&'a str> {
    let breaks = title.char_indices().filter(|&(_, c)| !c.is_alphanumeric()).take(40);
    let starts = [0].into_iter().chain(breaks.clone().map(|(at, c)| at + c.len_utf8()));
    let ends: Vec<usize> = breaks.map(|(at, _)| at).chain([title.len()]).collect();
    let parts = starts
        .flat_map(|start| ends.iter().filter(move |&&end| end > start).map(move |&end| start..end));
    let named = parts.filter(|part| names.machines.contains_key(&folded(&title[part.clone()])));
    Some(&title[named.max_by_key(Range::len)?])
}
