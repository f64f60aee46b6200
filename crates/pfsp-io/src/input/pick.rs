//! Choosing one of a file's instances or sheets.

use crate::text::{quoted, same_name};
use crate::{Error, Reader};

const MOST_LISTED: usize = 150;

/// The index of the item that `--pick` names: by its name, or else by its number from 1.
pub(super) fn pick(names: &[Option<&str>], options: &Reader, item: &str) -> Result<usize, Error> {
    if let Some(index) = options.picked.filter(|_| item == "instance") {
        return Ok(index.min(names.len() - 1));
    }
    let list = || {
        let entry = |(name, number): (&Option<&str>, usize)| match name {
            Some(name) => format!("{number} {}", quoted(name)),
            None => number.to_string(),
        };
        let entries: Vec<_> = names.iter().zip(1..).take(MOST_LISTED).map(entry).collect();
        entries.join(", ") + if names.len() > MOST_LISTED { ", …" } else { "" }
    };
    let Some(wanted) = &options.pick else {
        let message =
            || format!("it has {} {item}s. Choose one with --pick: {}", names.len(), list());
        return if names.len() == 1 { Ok(0) } else { Err(Error::ambiguous(message())) };
    };
    let by_name = names.iter().position(|name| name.is_some_and(|name| same_name(name, wanted)));
    let by_number =
        || wanted.parse::<usize>().ok()?.checked_sub(1).filter(|&index| index < names.len());
    let missing = || format!("it has no {item} {}. --pick can be: {}", quoted(wanted), list());
    by_name.or_else(by_number).ok_or_else(|| Error::invalid(missing()))
}
