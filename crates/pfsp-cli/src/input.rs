//! From an INSTANCE argument to a plan.

use std::path::{Path, PathBuf};

use anyhow::Result;
use pfsp_plan::settings::{Flags, Group, ReadSettings, Skip};
use pfsp_plan::{FrontFile, InputFile, Inputs, Plan, Setting, Settings, Source};

use crate::console;

#[derive(clap::Args)]
pub(crate) struct ReadArgs {
    #[arg(long, value_name = "FILE", help = Setting::Setups.help(), help_heading = Group::Reading.title())]
    setups: Option<PathBuf>,
}

impl ReadArgs {
    /// Loads a benchmark by name, a file, or standard input, and says what was understood.
    pub(crate) fn load(
        &self,
        instance: &Path,
        settings: &Settings,
        results: &[FrontFile],
    ) -> Result<Plan> {
        let (inputs, file) = self.inputs(instance, settings)?;
        let plan = Plan::read(inputs.for_results(results), settings)?;
        if let Some(name) = &file {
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

    /// The files behind an INSTANCE argument, which no output may replace.
    pub(crate) fn files<'a>(&'a self, instance: &'a Path) -> impl Iterator<Item = &'a Path> {
        [instance].into_iter().chain(self.setups.as_deref())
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
        Ok((setups.into_iter().fold(source.into(), Inputs::setups), Some(name)))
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
        .for_each(|it| console::note(format_args!("warning: {name}: {it}")));
}
