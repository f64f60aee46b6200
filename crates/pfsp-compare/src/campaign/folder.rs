//! Which files of a folder are fronts, and of which instance.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use pfsp_core::taillard::Benchmark;

use crate::Error;

/// By the instance's name in lower case: its name as written, and its files.
pub(super) type Listing = BTreeMap<String, (String, Vec<PathBuf>)>;

/// Lists each folder. A file `NAME_3` is a run of `NAME` only if that is known as an instance, since
/// many instances' own names end in a number.
pub(super) fn list(folders: &[&Path], notes: &mut Vec<String>) -> Result<Vec<Listing>, Error> {
    let named: Vec<_> =
        folders.iter().map(|folder| named_files(folder, notes)).collect::<Result<_, _>>()?;
    let known: BTreeSet<String> = named.iter().flatten().map(|(name, _)| key(name)).collect();
    let listing = |files: Vec<(String, PathBuf)>| {
        let mut listing = Listing::new();
        for (name, path) in files {
            let shorter = without_number(&name, &[""]);
            let shorter =
                shorter.filter(|stem| known.contains(&key(stem)) || Benchmark::named(stem).is_ok());
            let name = shorter.unwrap_or(&name);
            listing.entry(key(name)).or_insert_with(|| (name.into(), Vec::new())).1.push(path);
        }
        listing
    };
    Ok(named.into_iter().map(listing).collect())
}

pub(super) fn key(name: &str) -> String {
    Benchmark::named(name).map_or(name.to_lowercase(), |benchmark| benchmark.name())
}

/// The files of a folder within count as runs of the instance that it is named for.
fn named_files(folder: &Path, notes: &mut Vec<String>) -> Result<Vec<(String, PathBuf)>, Error> {
    let (mut files, mut unfinished) = (Vec::new(), 0);
    for path in entries(folder)? {
        let name = |part: Option<&std::ffi::OsStr>| {
            part.unwrap_or_default().to_string_lossy().into_owned()
        };
        if path.is_dir() {
            let runs = entries(&path)?.into_iter().filter(|run| run.is_file());
            files.extend(runs.map(|run| (name(path.file_name()), run)));
        } else if path.extension().is_some_and(|ending| ending == "unfinished") {
            unfinished += 1;
        } else {
            let stem = name(path.file_stem());
            files.push((
                without_number(&stem, &["run", "seed", "rep", "r"]).unwrap_or(&stem).into(),
                path,
            ));
        }
    }
    if unfinished > 0 {
        notes.push(format!("{}: {unfinished} unfinished runs left out", folder.display()));
    }
    if files.is_empty() {
        return Err(Error::Folder {
            folder: folder.display().to_string(),
            why: "it has no fronts".into(),
        });
    }
    Ok(files)
}

/// In order, without hidden files, notes, traces, and the decision variables that jMetal saves.
fn entries(folder: &Path) -> Result<Vec<PathBuf>, Error> {
    let all = fs::read_dir(folder).and_then(|all| all.map(|entry| Ok(entry?.path())).collect());
    let mut paths: Vec<PathBuf> = all.map_err(|error| Error::Folder {
        folder: folder.display().to_string(),
        why: format!("cannot read the folder: {error}"),
    })?;
    paths.retain(|path| {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let is_variables = name.starts_with("VAR") && !name[3..].starts_with(char::is_alphabetic);
        let name = name.to_lowercase();
        !is_variables
            && ![".", "~$", "readme", "licen"].iter().any(|start| name.starts_with(start))
            && ![".md", "~", ".trace.csv", ".log", ".svg", ".png", ".pdf", ".html", ".db", ".ini"]
                .iter()
                .any(|end| name.ends_with(end))
    });
    paths.sort();
    Ok(paths)
}

/// `ta001` of `ta001.run3` or `ta001_seed-3`.
fn without_number<'a>(stem: &'a str, words: &[&str]) -> Option<&'a str> {
    const SEPARATORS: [char; 3] = ['.', '_', '-'];
    let before = Some(stem.trim_end_matches(|c: char| c.is_ascii_digit()))
        .filter(|rest| rest.len() < stem.len())?;
    words.iter().find_map(|word| {
        let before = if word.is_empty() { before } else { before.trim_end_matches(SEPARATORS) };
        let (name, ending) = before.split_at_checked(before.len().checked_sub(word.len())?)?;
        name.strip_suffix(SEPARATORS)
            .filter(|name| ending.eq_ignore_ascii_case(word) && !name.is_empty())
    })
}

/// That of Taillard's instance, or in a name such as `shop_50x20` or `VFR100_20_1`.
pub(super) fn size_in(name: &str) -> Option<(usize, usize)> {
    let pair = |text: &str, separator| {
        let mut numbers = text.split(separator).map(|number: &str| number.parse().ok());
        numbers.next()?.zip(numbers.next()?)
    };
    let lower = name.to_lowercase();
    let mut parts = lower.split(|c: char| !c.is_ascii_digit() && c != 'x');
    (Benchmark::named(name).ok().map(Benchmark::size))
        .or_else(|| ["vfr", "tai"].iter().find_map(|family| pair(lower.strip_prefix(family)?, '_')))
        .or_else(|| parts.find_map(|part| pair(part, 'x')))
}
