//! A campaign's folder: one result file for each run.
//!
//! Each file names its own settings. So shards need no lock, and a file copied in from another
//! campaign is noticed.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use pfsp_core::Instance;
use pfsp_io::{FrontFile, OutputFile, RunInfo};
use pfsp_plan::{Output, Plan, Planned};
use pfsp_solver::Front;

use crate::console;

/// The extension of a run that is going on or was cut short. Its front is kept, but not counted.
const UNFINISHED: &str = "unfinished";
const TRACE: &str = "trace.csv";

pub(super) struct Run {
    pub(super) number: u32,
    pub(super) front: Front,
    pub(super) info: RunInfo,
}

pub(super) struct Store<'a> {
    folder: &'a Path,
    settings: &'a str,
}

impl<'a> Store<'a> {
    /// Makes the folder, or checks that all runs in it have these settings.
    pub(super) fn open(folder: &'a Path, settings: &'a str) -> Result<Self> {
        let cannot = || format!("{}: cannot use it as a folder", folder.display());
        fs::create_dir_all(folder).with_context(cannot)?;
        let store = Self { folder, settings };
        for entry in fs::read_dir(folder).with_context(cannot)? {
            let path = entry.with_context(cannot)?.path();
            if is_run(&path) && path.extension().is_some_and(|extension| extension == "json") {
                store.read(&path)?;
            }
        }
        Ok(store)
    }

    pub(super) fn has(&self, stem: &str, run: u32) -> bool {
        self.path(stem, run).exists()
    }

    /// A finished run.
    pub(super) fn load(&self, plan: &Plan, number: u32) -> Result<Option<Run>> {
        let path = self.path(&file_stem(plan.instance()), number);
        let Some(file) = path.exists().then(|| self.read(&path)).transpose()? else {
            return Ok(None);
        };
        let Planned { front, run: info, notes, .. } = plan.open(&file)?;
        notes.iter().for_each(console::note);
        Ok(Some(Run { number, front, info }))
    }

    pub(super) fn save_trace(file: &OutputFile, planned: &Planned) -> Result<()> {
        let file = OutputFile::prepare(file.path().with_extension(TRACE), &[])?;
        Ok(file.write(planned.output(Output::Trace)?)?)
    }

    pub(super) fn prepare(&self, plan: &Plan, run: u32) -> Result<OutputFile> {
        Ok(OutputFile::prepare(self.path(&file_stem(plan.instance()), run), &[])?)
    }

    pub(super) fn save(&self, file: &OutputFile, planned: &Planned, finished: bool) -> Result<()> {
        let mut planned = planned.clone();
        planned.run.campaign = Some(self.settings.into());
        let content = planned.output(Output::ResultJson)?;
        let unfinished = file.path().with_extension(UNFINISHED);
        if !finished {
            return Ok(OutputFile::prepare(unfinished, &[])?.write(content)?);
        }
        file.write(content)?;
        // Usually there is none, and one left behind does no harm.
        let _ = fs::remove_file(unfinished);
        Ok(())
    }

    fn read(&self, path: &Path) -> Result<FrontFile> {
        let file = FrontFile::read_file(path)
            .context("a saved run is damaged, and is made again if you delete it")?;
        let theirs = file.run().and_then(|run| run.campaign.as_deref()).unwrap_or("none");
        ensure!(
            theirs == self.settings,
            "{} was made with other settings ({theirs}) than these ({}). Use the same, or another --output.",
            path.display(),
            self.settings
        );
        Ok(file)
    }

    fn path(&self, stem: &str, run: u32) -> PathBuf {
        self.folder.join(format!("{stem}.run{run}.json"))
    }
}

/// Whether a file is named as a run is, finished or not, or as its trace.
pub(super) fn is_run(path: &Path) -> bool {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    stem.trim_end_matches(".trace")
        .rsplit_once(".run")
        .is_some_and(|(_, number)| number.parse::<u32>().is_ok())
}

/// The instance's name, made safe as a part of a file name.
pub(super) fn file_stem(instance: &Instance) -> String {
    let safe = |c: char| if c.is_alphanumeric() || "-_.".contains(c) { c } else { '_' };
    instance.name().trim_start_matches('.').chars().take(60).map(safe).collect()
}
