//! From an INSTANCE argument to a plan.

use std::fmt;
use std::path::{Path, PathBuf};

use anyhow::Result;
use pfsp_plan::settings::{Error, Flags, Group, ReadSettings, Skip};
use pfsp_plan::{InputFile, Inputs, Plan, Setting, Settings, Source};

use crate::paths::Paths;
use crate::{console, settings_file};

#[derive(clap::Args)]
pub(crate) struct ReadArgs {
    #[arg(long, value_name = "FILE", help = Setting::Setups.help(), help_heading = Group::Reading.title())]
    setups: Option<PathBuf>,
    /// Take the settings that no flag gives from this file, or from this workbook's sheets Settings and Line
    #[arg(long, value_name = "FILE.json|xlsx", help_heading = "Settings in a file")]
    settings: Option<PathBuf>,
    /// Save the settings of this run, with those of a workbook, for --settings
    #[arg(long, value_name = "FILE.json", help_heading = "Settings in a file")]
    save_settings: Option<PathBuf>,
}

/// A flag needs another, and no input has that setting.
#[derive(Debug)]
pub(crate) struct MissingFlag;

impl fmt::Display for MissingFlag {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a flag is missing")
    }
}

impl ReadArgs {
    /// Loads a benchmark by name, a file, or standard input, and says what was understood.
    pub(crate) fn load<'r>(
        &self,
        instance: &Path,
        settings: &Settings,
        complete: impl FnOnce(Inputs<'r>) -> Inputs<'r>,
    ) -> Result<Plan> {
        let (inputs, file) = self.inputs(instance, settings)?;
        let plan = Plan::read(complete(inputs), settings).map_err(|error| {
            let is_flags_own = |own: Error| {
                error.doubts().iter().any(|doubt| doubt.problem == own.doubts()[0].problem)
            };
            let lacks_start = settings.calendar.start.is_none()
                && settings.to_calendar().is_err_and(is_flags_own);
            if lacks_start { anyhow::Error::from(error).context(MissingFlag) } else { error.into() }
        })?;
        if let Some(name) = file.as_deref().or(plan.earlier().map(|_| plan.instance().name())) {
            console::note(format_args!("{name}: {}", plan.notes()[0]));
            plan.summary(&Flags).iter().for_each(|line| console::note(format_args!("  {line}")));
        }
        warn(file.as_deref().unwrap_or(plan.instance().name()), &plan);
        Ok(plan)
    }

    /// Every instance of a file, for commands that read many.
    pub(crate) fn load_all(&self, file: &Path, settings: &Settings) -> Result<Vec<Plan>> {
        Ok(Plan::read_all(self.inputs(file, settings)?.0, settings)?)
    }

    /// Begins a command's outputs, with the `settings` if they are to be saved. No output may replace
    /// one of the `inputs`, which come last, or a file that these flags name. Only saved settings
    /// may take the place of those that they were read from.
    pub(crate) fn begin_outputs<'a>(
        &'a self,
        inputs: impl IntoIterator<Item = &'a PathBuf>,
        settings: &Settings,
    ) -> Result<Paths<'a>> {
        let inputs: Vec<&Path> = self.setups.iter().chain(inputs).map(PathBuf::as_path).collect();
        if let Some(path) = &self.save_settings {
            settings_file::save(path, settings, inputs.iter().copied())?;
        }
        let own = self.settings.iter().chain(&self.save_settings).map(PathBuf::as_path);
        Ok(Paths::new(own.chain(inputs)))
    }

    /// With the file's name; a built-in instance has none.
    fn inputs(
        &self,
        instance: &Path,
        settings: &Settings,
    ) -> Result<(Inputs<'static>, Option<String>)> {
        let source = match instance == Path::new("-") {
            true => InputFile::read("stdin", std::io::stdin().lock())?.into(),
            false => Source::open(instance)?,
        };
        let Source::File(InputFile { name, .. }) = &source else {
            let mut for_files = settings.reading.clone();
            (for_files.unit, for_files.dates) = (None, None);
            for_files.skip.retain(|&skip| skip != Skip::Zero);
            if for_files != ReadSettings::default() || self.setups.is_some() {
                let name = instance.display();
                console::note(format_args!(
                    "{name} is built in, so the flags for reading a file are not used"
                ));
            }
            return Ok((source.into(), None));
        };
        let (name, setups) = (name.clone(), self.setups.as_ref().map(InputFile::open).transpose()?);
        let mut inputs: Inputs<'static> = source.into();
        if let Some(setups) = setups {
            inputs = inputs.setups(setups);
        }
        Ok((inputs, Some(name)))
    }
}

/// Says in one line each what was understood of a file's instances.
pub(crate) fn describe(file: &Path, plans: &[Plan]) {
    for plan in plans {
        let name = if plans.len() > 1 {
            plan.instance().name().into()
        } else {
            file.display().to_string()
        };
        console::note(format_args!("{name}: {}", plan.notes().join("; ")));
        warn(&name, plan);
    }
}

fn warn(name: &str, plan: &Plan) {
    plan.warnings(&Flags)
        .iter()
        .for_each(|warning| console::note(format_args!("warning: {name}: {warning}")));
}
