use std::path::PathBuf;

use anyhow::{Result, ensure};
use pfsp_io::{OutputFile, template_xlsx};

use crate::console;
use crate::paths::has_ending;

/// Write a small workbook with every extra, to fill in with your own jobs
#[derive(clap::Args)]
#[command(after_help = "Example:\n  pfsp template plan.xlsx")]
pub(crate) struct Args {
    /// The new file
    #[arg(value_name = "FILE.xlsx")]
    file: PathBuf,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let name = args.file.display();
    ensure!(
        has_ending(&args.file, "xlsx"),
        "{name}: the template is a workbook, so its name must end in .xlsx"
    );
    // It may be a plan that someone has filled in.
    ensure!(!args.file.exists(), "{name}: it exists already. Choose another name.");
    OutputFile::prepare(&args.file, &[])?.write(template_xlsx()?)?;
    console::note(format_args!(
        "wrote {name}. Try: pfsp solve {name} --objectives makespan,weighted-tardiness"
    ));
    Ok(())
}
