//! Nested lists, read item by item, because set-ups can be millions.

use std::fmt;

use pfsp_settings::{Cause, Error, Place};
use pfsp_text::internal::names::quoted;
use serde::de::{Deserializer, SeqAccess, Visitor};
use serde_json::value::RawValue;

/// One level of a nested list: what an item stands for, and how many there must be.
pub(super) type Level = (&'static str, usize);

/// Checks the shape of a nested list, and calls `take` with each value in it, which may be a list too.
pub(super) fn for_each_leaf(
    key: &str,
    list: &RawValue,
    levels: &[Level],
    mut take: impl FnMut(&RawValue) -> Result<(), Error>,
) -> Result<(), Error> {
    fn walk(
        value: &RawValue,
        levels: &[Level],
        depth: usize,
        take: &mut impl FnMut(&RawValue) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let Some((&(item_name, expected), inner)) = levels.split_first() else {
            return take(value);
        };
        // Families are numbered from 0 in the file itself, so their places are too.
        let first = usize::from(!item_name.starts_with("family"));
        let found = for_each_item(value, |index, item| match index < expected {
            true => walk(item, inner, depth + 1, take).map_err(|error| {
                let [row, column] = [0, 1].map(|level| (level == depth).then_some(index + 1));
                error.at(Place::in_table(row, column, format!("{item_name} {}", index + first)))
            }),
            false => Ok(()),
        })?;
        if found == expected { Ok(()) } else { Err(wrong_length(found, (item_name, expected))) }
    }
    walk(list, levels, 0, &mut take).map_err(|error| error.at(Place::of_key(key)))
}

pub(super) fn wrong_length(found: usize, (item_name, expected): Level) -> Error {
    Error::invalid(format_args!(
        "it has {found} entries, but needs {expected}: one for each {item_name}."
    ))
    .because(Cause::Shape)
}

/// Returns the number of items.
pub(super) fn for_each_item<'a>(
    list: &'a RawValue,
    take: impl FnMut(usize, &'a RawValue) -> Result<(), Error>,
) -> Result<usize, Error> {
    let mut items = Items { take, failure: None };
    let count = serde_json::Deserializer::from_str(list.get()).deserialize_seq(&mut items);
    let no_list = || {
        Error::invalid(format_args!("{} is not a list.", quoted(list.get()))).because(Cause::Shape)
    };
    count.map_err(|_| items.failure.unwrap_or_else(no_list))
}

struct Items<F> {
    take: F,
    failure: Option<Error>,
}

impl<'de, F: FnMut(usize, &'de RawValue) -> Result<(), Error>> Visitor<'de> for &mut Items<F> {
    type Value = usize;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a list")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<usize, A::Error> {
        let mut count = 0;
        while let Some(item) = items.next_element()? {
            if let Err(failure) = (self.take)(count, item) {
                return Err(serde::de::Error::custom(self.failure.insert(failure)));
            }
            count += 1;
        }
        Ok(count)
    }
}
