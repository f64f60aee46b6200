//! Choosing one of a file's instances or sheets.

use pfsp_settings::{Doubt, DoubtKind, Error, ErrorKind, Setting};
use pfsp_text::internal::names::{quoted, same_name};

use super::options::Reader;

/// The index of the item that the settings name: by its name, or else by its number from 1.
pub(super) fn pick(names: &[Option<&str>], options: &Reader, item: &str) -> Result<usize, Error> {
    if let Some(index) = options.picked.filter(|_| item == "instance") {
        return Ok(index.min(names.len() - 1));
    }
    let Some(wanted) = &options.settings.reading.pick else {
        let ask = || choose(format!("it has {} {item}s.", names.len()), names).into();
        return if names.len() == 1 { Ok(0) } else { Err(ask()) };
    };
    let by_number =
        || wanted.parse::<usize>().ok()?.checked_sub(1).filter(|&index| index < names.len());
    let missing = || choose(format!("it has no {item} {}.", quoted(wanted)), names);
    position(names, wanted)
        .or_else(by_number)
        .ok_or_else(|| Error::of(ErrorKind::Invalid, missing()))
}

fn position(names: &[Option<&str>], wanted: &str) -> Option<usize> {
    names.iter().position(|name| name.is_some_and(|name| same_name(name, wanted)))
}

/// Offers each item, by its number unless that is another's name.
fn choose(problem: String, names: &[Option<&str>]) -> Doubt {
    /// One more than a message lists.
    const MOST_OFFERED: usize = 151;
    let mut doubt = Doubt::new(DoubtKind::Pick, problem);
    for (index, name) in names.iter().enumerate().take(MOST_OFFERED) {
        let number = (index + 1).to_string();
        let value = name.filter(|_| position(names, &number).is_some()).unwrap_or(&number);
        doubt = doubt.offer("choose one", Setting::Pick.to(value));
        doubt.remedies[index].option =
            Some(name.map_or(number.clone(), |name| format!("{number} {}", quoted(name))));
    }
    doubt
}
