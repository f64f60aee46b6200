//! From names, ranges, sizes, files and folders to instances.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use pfsp_core::taillard::Benchmark;
use pfsp_io::{due_fingerprint, fingerprint};
use pfsp_plan::{Plan, Settings};

use super::store::{file_stem, is_run};
use crate::console::{self, count};
use crate::input::{ReadArgs, describe};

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

/// A campaign's instances, each once and in the order of the arguments. A whole family can be
/// gigabytes, so only one file's are open at a time.
pub(super) struct Selection<'a> {
    sources: Vec<Source>,
    read: &'a ReadArgs,
    settings: &'a Settings,
    /// By the stem of its runs' files: each instance's number and its fingerprints.
    known: HashMap<String, (usize, (String, Option<String>))>,
}

enum Source {
    Benchmark(Benchmark),
    File(PathBuf),
    /// Those of a pipe, which cannot be read again.
    Kept(Vec<Plan>),
}

impl<'a> Selection<'a> {
    /// Reads them all once, so that a bad file is found before the first run, and lets `inspect` see each.
    pub(super) fn new(
        arguments: &[PathBuf],
        read: &'a ReadArgs,
        settings: &'a Settings,
        mut inspect: impl FnMut(&Plan) -> Result<()>,
    ) -> Result<Self> {
        let mut selection = Self { sources: Vec::new(), read, settings, known: HashMap::new() };
        for mut source in arguments
            .iter()
            .map(|argument| sources(argument))
            .collect::<Result<Vec<_>>>()?
            .into_iter()
            .flatten()
        {
            let plans = selection.open(&source)?;
            if let Source::File(path) = &source {
                describe(path, &plans);
                source = if path.is_file() { source } else { Source::Kept(plans.clone()) };
            }
            selection.sources.push(source);
            for plan in plans {
                let (instance, count) = (plan.instance(), selection.known.len());
                let own = (fingerprint(instance), due_fingerprint(instance));
                let (number, first) =
                    selection.known.entry(key(&plan)).or_insert((count, own.clone()));
                ensure!(
                    *first == own,
                    "two different instances are called {}. Rename one file.",
                    instance.name()
                );
                if *number == count {
                    inspect(&plan)?;
                }
            }
        }
        Ok(selection)
    }

    /// Opens them again, and gives each to `take` with its number from 0.
    pub(super) fn for_each(&self, mut take: impl FnMut(usize, &Plan) -> Result<()>) -> Result<()> {
        let mut next = 0;
        for source in &self.sources {
            for plan in self.open(source)? {
                let known = self
                    .known
                    .get(&key(&plan))
                    .filter(|(_, own)| own.0 == fingerprint(plan.instance()));
                let changed =
                    || format!("{} has changed since the campaign began", plan.instance().name());
                if known.with_context(changed)?.0 == next {
                    take(next, &plan)?;
                    next += 1;
                }
            }
        }
        Ok(())
    }

    fn open(&self, source: &Source) -> Result<Vec<Plan>> {
        match source {
            Source::Benchmark(benchmark) => {
                Ok(vec![Plan::read(benchmark.instance(), self.settings)?])
            }
            Source::File(path) => self.read.load_all(path, self.settings),
            Source::Kept(plans) => Ok(plans.clone()),
        }
    }
}

/// Some file systems ignore case.
fn key(plan: &Plan) -> String {
    file_stem(plan.instance()).to_lowercase()
}

fn sources(argument: &Path) -> Result<Vec<Source>> {
    if argument.is_file() {
        return Ok(vec![Source::File(argument.into())]);
    }
    let mut sources = Vec::new();
    for word in argument.to_string_lossy().split(',') {
        match benchmarks(word)? {
            Some(benchmarks) => sources.extend(benchmarks.into_iter().map(Source::Benchmark)),
            None => sources.push(Source::File(word.into())),
        }
    }
    Ok(sources)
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
