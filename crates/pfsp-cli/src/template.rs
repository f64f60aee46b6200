use std::path::PathBuf;

use anyhow::{Result, ensure};
use pfsp_io::{OutputFile, template_with};
use pfsp_plan::{InputFile, Plan, Settings};

use crate::console;
use crate::interrupt::handle_signals;
use crate::paths::has_ending;

/// Write a small workbook with every extra, to fill in with your own jobs. Any flags go into its settings
#[derive(clap::Args)]
#[command(after_help = "Example:\n  pfsp template plan.xlsx")]
pub(crate) struct Args {
    /// The new file
    #[arg(value_name = "FILE.xlsx")]
    file: PathBuf,
}

pub(crate) fn run(args: &Args, settings: &Settings) -> Result<()> {
    let name = args.file.display();
    ensure!(
        has_ending(&args.file, "xlsx"),
        "{name}: the template is a workbook, so its name must end in .xlsx"
    );
    // It may be a plan that someone has filled in.
    ensure!(!args.file.exists(), "{name}: it exists already. Choose another name.");
    let workbook = template_with(settings)?;
    // It must be a plan that can be solved as it is.
    Plan::read(InputFile::new(name.to_string(), &workbook[..]), &Settings::default())?;
    handle_signals()?;
    OutputFile::prepare(&args.file, &[])?.write(workbook)?;
    console::note(format_args!("wrote {name}. Try: pfsp solve {name}"));
    Ok(())
}
