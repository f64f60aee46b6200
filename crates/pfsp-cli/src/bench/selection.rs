//! From names, ranges, sizes and files to instances.

use std::collections::HashMap;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use pfsp_core::taillard::Benchmark;
use pfsp_core::{Instance, ObjectivePair};

use super::store::file_stem;
use crate::input::ReadArgs;

/// Each instance once, in the order of the arguments.
pub(super) fn load(
    arguments: &[PathBuf],
    read: &ReadArgs,
    pair: ObjectivePair,
) -> Result<Vec<Instance>> {
    let mut named = Vec::new();
    for argument in arguments {
        if argument.is_file() {
            named.push(read.load(argument, pair)?);
            continue;
        }
        for word in argument.to_string_lossy().split(',') {
            match benchmarks(word)? {
                Some(benchmarks) => {
                    for benchmark in benchmarks {
                        named.push(
                            benchmark.instance().with_objectives(pair).context(benchmark.name())?,
                        );
                    }
                }
                None => named.push(read.load(word.as_ref(), pair)?),
            }
        }
    }
    let mut instances: Vec<Instance> = Vec::new();
    let mut stems = HashMap::new();
    for instance in named {
        // Some file systems ignore case.
        let index = *stems.entry(file_stem(&instance).to_lowercase()).or_insert(instances.len());
        match instances.get(index) {
            Some(earlier) => ensure!(
                *earlier == instance,
                "two different instances are called {}. Rename one file.",
                instance.name()
            ),
            None => instances.push(instance),
        }
    }
    Ok(instances)
}

/// `None` if `word` is not a name, a range or a size.
fn benchmarks(word: &str) -> Result<Option<Vec<Benchmark>>> {
    let (first, last) = word.split_once("..").unwrap_or((word, word));
    if let Ok(first) = Benchmark::named(first) {
        let last = Benchmark::named(last)?;
        ensure!(first <= last, "the range {word} is empty");
        return Ok(Some(
            Benchmark::all().filter(|benchmark| (first..=last).contains(benchmark)).collect(),
        ));
    }
    let Some(size) = word
        .split_once('x')
        .and_then(|(jobs, machines)| Some((jobs.parse().ok()?, machines.parse().ok()?)))
    else {
        return Ok(None);
    };
    let found: Vec<Benchmark> =
        Benchmark::all().filter(|benchmark| benchmark.size() == size).collect();
    let mut sizes: Vec<String> = Benchmark::all()
        .map(Benchmark::size)
        .map(|(jobs, machines)| format!("{jobs}x{machines}"))
        .collect();
    sizes.dedup();
    ensure!(
        !found.is_empty(),
        "Taillard has no instances of {word}. His sizes are {}.",
        sizes.join(", ")
    );
    Ok(Some(found))
}
