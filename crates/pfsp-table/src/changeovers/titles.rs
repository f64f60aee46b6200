//! Which machine the changeovers under a title are for.

use std::ops::Range;

use pfsp_settings::{Doubt, DoubtKind, Setting};
use pfsp_text::account::Account;
use pfsp_text::names::{folded, nearest, quoted, same_name};

use super::sheet::Names;
use crate::heading::{Stated, heading_name};
use crate::words::{self, ALL, FAMILY, FILLER, FROM, MACHINE, SETUP, TO};

/// The part of a title such as `Changeovers on Paint (min)` that is a machine's name; empty if none is.
pub(super) fn machine_in<'a>(
    titles: &[&'a str],
    names: &Names<'a>,
    account: &mut Account,
) -> &'a str {
    let mut stated = names.settings.setups_on.iter().rev();
    if let Some((_, machine)) = stated.find(|(own, _)| titles.iter().any(|it| same_name(own, it))) {
        return machine;
    }
    let mut mention = None;
    for title in titles {
        let is_break = |c: char| !c.is_alphanumeric();
        let breaks = title.char_indices().filter(|&(_, c)| is_break(c)).take(40);
        let starts = [0].into_iter().chain(breaks.clone().map(|(at, c)| at + c.len_utf8()));
        let ends: Vec<usize> = breaks.map(|(at, _)| at).chain([title.len()]).collect();
        let parts = starts.flat_map(|start| {
            ends.iter().filter(move |&&end| end > start).map(move |&end| start..end)
        });
        let named = parts.filter(|part| names.machines.contains_key(&folded(&title[part.clone()])));
        let Some(part) = named.max_by_key(Range::len) else {
            if ALL.is_all_of(title, &[MACHINE]) {
                return "";
            }
            mention = mention.or_else(|| Some((title, misspelt_machine(title, names)?)));
            continue;
        };
        let rest = format!("{} {}", &title[..part.start], &title[part.end..]);
        let others = words::without(&rest, &[SETUP, FILLER, FROM, TO, MACHINE, FAMILY]);
        if others.iter().all(|word| Stated::read(word).is_some()) {
            return &title[part];
        }
        mention = mention.or(Some((title, title[part].to_owned())));
    }
    if let Some((title, machine)) = mention {
        let (under, name) = (quoted(title), quoted(&machine));
        let problem = format!(
            "the changeovers under {under} were taken for every machine. Write {name} or \"all machines\" in their corner."
        );
        let choices = [&machine, "all"].map(|machine| format!("{title}={machine}"));
        account.warn(Doubt::new(DoubtKind::Changeovers, problem).offer_each(
            "say which",
            Setting::SetupsOn,
            choices,
        ));
    }
    ""
}

/// The machine whose name a title is, but for a slip.
fn misspelt_machine(title: &str, names: &Names<'_>) -> Option<String> {
    nearest(&heading_name(title), names.machines.keys().map(String::as_str)).map(String::from)
}
