//! Settings in a file of their own, for inputs that cannot hold them as a workbook does.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::ArgMatches;
use pfsp_io::read_settings;
use pfsp_plan::settings::Group;
use pfsp_plan::{InputFile, Settings};

use crate::console;
use crate::paths::Paths;

/// The `flags`, with what they leave open from the file that `--settings` names.
pub(crate) fn add_to(flags: Settings, matches: &ArgMatches) -> Result<Settings> {
    let Ok(Some(path)) = matches.try_get_one::<PathBuf>("settings") else { return Ok(flags) };
    let (stored, doubts) = read_settings(&InputFile::open(path)?)?;
    doubts
        .iter()
        .for_each(|doubt| console::note(format_args!("warning: {}: {doubt}", path.display())));
    Ok(flags.or(&stored))
}

/// What holds for just one day's replanning is not saved.
pub(crate) fn save<'a>(
    path: &Path,
    settings: &Settings,
    inputs: impl Iterator<Item = &'a Path>,
) -> Result<()> {
    let mut paths = Paths::new(inputs);
    let file = paths.prepare(Some(path), &["json"]);
    paths.finish()?;
    let json = serde_json::to_string_pretty(&settings.without(Group::Replanning))?;
    Ok(file.context("--save-settings needs a file")?.write(json + "\n")?)
}
