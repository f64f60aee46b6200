//! The rules of a line in instance files, settings, result files and timetables.

mod files;
mod hours;
mod replanned;
mod results;
mod settings;

use pfsp_core::Instance;
use pfsp_io::{Reader, Reading};

const PLAN: &str =
    "Job,Cut (min),Weld (min),Paint (min)\nGate,10,40,20\nRail,30,15,25\nPost,5,20,10\n";

#[track_caller]
fn reading(reader: Reader, text: &str) -> Reading {
    reader.parse("shop", text.as_bytes()).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

/// The reading must raise no doubt.
#[track_caller]
fn read(reader: Reader, text: &str) -> Instance {
    reading(reader.strict(true), text).into_instance()
}

#[track_caller]
fn refuses(reader: Reader, text: &str, words: &str) {
    let error = reader.parse("shop", text.as_bytes()).map(drop).unwrap_err().to_string();
    assert!(error.contains(words), "{error}");
}

fn by_machine<T>(shop: &Instance, value: impl Fn(&Instance, usize) -> T) -> Vec<T> {
    (0..shop.machines()).map(|machine| value(shop, machine)).collect()
}
