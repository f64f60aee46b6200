//! From names, ranges, sizes, files and folders to instances.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use pfsp_core::taillard::Benchmark;
use pfsp_plan::{Plan, Settings};

use super::store::{file_stem, is_run};
use crate::console::{self, count};
use crate::input::ReadArgs;

/// Replaces each folder by its files, in the order of their names. The campaign's `own_files` may lie among them.
pub(super) fn open_folders(arguments: &[PathBuf], own_files: &[&Path]) -> Result<Vec<PathBuf>> {
    let own_files: Vec<PathBuf> =
        own_files.iter().filter_map(|path| path.canonicalize().ok()).collect();
    let is_own = |path: &Path| path.canonicalize().is_ok_and(|path| own_files.contains(&path));
    let mut opened = Vec::new();
    for argument in arguments {
        // A campaign's folder is often named for its size, and must not hide that size.
        if !argument.is_dir() || names_benchmarks(argument) {
            opened.push(argument.clone());
            continue;
        }
        let entries = fs::read_dir(argument)
            .and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
        let mut entries: Vec<PathBuf> =
            entries.with_context(|| format!("{}: cannot read the folder", argument.display()))?;
        entries.retain(|path| !is_own(path) && !is_aside(path));
        entries.sort();
        let (folders, files): (Vec<_>, Vec<_>) =
            entries.into_iter().partition(|path| path.is_dir());
        if let Some(first) = folders.first() {
            console::note(format_args!(
                "{}: left out {} within it, such as {}",
                argument.display(),
                count(folders.len(), "folder"),
                first.display()
            ));
        }
        ensure!(!files.is_empty(), "{}: the folder has no instance files", argument.display());
        opened.extend(files);
    }
    Ok(opened)
}

fn names_benchmarks(argument: &Path) -> bool {
    argument.to_string_lossy().split(',').all(|word| matches!(benchmarks(word), Ok(Some(_))))
}

/// Hidden files, an editor's locks and copies, notes, and saved runs.
fn is_aside(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    [".", "~$", "readme", "license", "licence"].iter().any(|start| name.starts_with(start))
        || [".md", "~", "thumbs.db", "desktop.ini"].iter().any(|end| name.ends_with(end))
        || is_run(path)
}

/// Each instance once, in the order of the arguments.
pub(super) fn load(
    arguments: &[PathBuf],
    read: &ReadArgs,
    settings: &Settings,
) -> Result<Vec<Plan>> {
    let mut named = Vec::new();
    for argument in arguments {
        if argument.is_file() {
            named.extend(read.load_all(argument, settings)?);
            continue;
        }
        for word in argument.to_string_lossy().split(',') {
            match benchmarks(word)? {
                Some(benchmarks) => {
                    for benchmark in benchmarks {
                        named.push(Plan::read(benchmark.instance(), settings)?);
                    }
                }
                None => named.extend(read.load_all(word.as_ref(), settings)?),
            }
        }
    }
    let mut plans: Vec<Plan> = Vec::new();
    let mut stems = HashMap::new();
    for plan in named {
        let instance = plan.instance();
        // Some file systems ignore case.
        let index = *stems.entry(file_stem(instance).to_lowercase()).or_insert(plans.len());
        match plans.get(index) {
            Some(earlier) => ensure!(
                earlier.instance() == instance,
                "two different instances are called {}. Rename one file.",
                instance.name()
            ),
            None => plans.push(plan),
        }
    }
    Ok(plans)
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
