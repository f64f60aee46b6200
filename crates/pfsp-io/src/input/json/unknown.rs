//! Keys that are left out. One that may belong to the instance gets a warning.

use pfsp_core::internal::parts::Size;
use pfsp_results::internal::instance::{keys, parse};
use pfsp_settings::{Doubt, DoubtKind, Place, ReadSettings, Rows, Setting};
use pfsp_table::Role;
use pfsp_table::internal::{counted_in, role_in};
use pfsp_text::internal::Account;
use pfsp_text::internal::names::{misspelt, nearest, quoted, same_name};
use serde_json::value::RawValue;

use super::keys::{STATED, is_rule};

/// Lists under keys that have one of these are somebody's answer, and no part of the question.
const ANSWERS: [&str; 7] =
    ["solution", "permutation", "sequence", "best", "optim", "bound", "front"];

/// Without the shop's `size`, a count cannot be checked.
pub(super) fn leave_out(
    fields: &[(&str, &RawValue)],
    size: Option<Size>,
    settings: &ReadSettings,
    account: &mut Account,
) {
    for &(key, value) in fields {
        if settings.ignore.iter().any(|name| same_name(name, key)) {
            account.leave_out(quoted(key), "as asked");
            continue;
        }
        let has_numbers = value.get().contains(|c: char| c.is_ascii_digit());
        account.leave_out(
            quoted(key),
            if has_numbers { "not a known key, with numbers" } else { "not a known key" },
        );
        let doubt = wrong_count(key, value, size).or_else(|| unexplained(key, value, size));
        let doubt = doubt.map(|doubt| doubt.offer("confirm it", Setting::Ignore.to(key)));
        account.warnings.extend(doubt.map(|doubt| doubt.about(Place::of_key(key))));
    }
}

fn wrong_count(key: &str, value: &RawValue, size: Option<Size>) -> Option<Doubt> {
    let (found, noun) = match counted_in(key)? {
        Rows::Jobs => (size?.jobs, "jobs"),
        _ => (size?.machines, "machines"),
    };
    let stated = parse::<usize>(value.get()).ok().filter(|&count| count != found)?;
    let problem = format!(
        "{} is {stated}, but the times are those of {found} {noun}. It was left out.",
        quoted(key)
    );
    Some(Doubt::new(DoubtKind::Contradiction, problem))
}

/// A single number or a text describes the instance, as a seed or an author does.
fn unexplained(key: &str, value: &RawValue, size: Option<Size>) -> Option<Doubt> {
    let (text, lower) = (value.get(), key.to_lowercase());
    if key == "stations" && size.is_some() {
        let problem = "\"stations\" may count the machines, and was left out. For parallel stations, write a list with a number for each machine.";
        return parse::<f64>(text).is_ok().then(|| Doubt::new(DoubtKind::LeftOut, problem));
    }
    let is_number = |item: &str| {
        item.trim_start_matches(['"', '-', '.', ' ', '\n', '\r', '\t'])
            .starts_with(|c: char| c.is_ascii_digit())
    };
    let is_spoken_of = role_in(key).is_some();
    let has_numbers = match text.split_once('[') {
        Some((_, list)) if !text.starts_with('"') => list.split(['[', ',', ':']).any(is_number),
        _ => is_spoken_of && text.contains(|c: char| c.is_ascii_digit()),
    };
    // A rule's key has numbers, and "tags" is no slip for "lags".
    let is_misspelt = misspelt(key, keys())
        .filter(|own| has_numbers || !is_rule(own))
        .is_some_and(|own| text.starts_with(['[', '{']) || ["unit", "decimals"].contains(&own));
    if !is_misspelt && (!has_numbers || ANSWERS.iter().any(|word| lower.contains(word))) {
        return None;
    }
    let by_meaning = [Role::Due, Role::Release, Role::Weight]
        .iter()
        .position(|&role| role_in(key) == Some(role));
    let near = by_meaning.map(|at| STATED[at].1).or_else(|| nearest(key, keys()))?;

    let problem = match near == key {
        true => format!(
            "{} was left out: it does not stand beside \"times\" in one object.",
            quoted(key)
        ),
        false => format!(
            "{} is not a known key, and was left out. The nearest is \"{near}\".",
            quoted(key)
        ),
    };
    let fits = parse::<Vec<&RawValue>>(text)
        .is_ok_and(|all| Some(all.len()) == size.map(|size| size.jobs));
    let stated = STATED.iter().filter(|&&(_, own)| own == near && fits);
    Some(stated.fold(Doubt::new(DoubtKind::LeftOut, problem), |doubt, (setting, _)| {
        doubt.offer("take it as that", setting.to(key))
    }))
}
